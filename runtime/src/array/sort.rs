//! The merge sort behind the prelude's `sort_by`.
//!
//! It makes the merges that the definition makes, and each in the same way, so the two agree even on a comparison that
//! is no order. Rust's own sort would not.

use std::cmp::Ordering;
use std::hint::select_unpredictable;

type Compare<'c, T> = &'c dyn Fn(T, T) -> Ordering;

/// A stable sort. It clones the elements that it compares.
#[inline]
pub fn merge_sort<T: Clone>(elements: &mut [T], compare: Compare<'_, T>) {
    if elements.len() > 1 {
        let mut halves = elements.to_vec();
        sort_halves(&mut halves, elements, compare);
        Merge::new(&halves, elements).finish(compare);
    }
}

/// Sorts each half of `target`. `spare` starts with the same elements.
fn sort_halves<T: Clone>(target: &mut [T], spare: &mut [T], compare: Compare<'_, T>) {
    let half = target.len() / 2;
    let ((left, right), (left_spare, right_spare)) = (target.split_at_mut(half), spare.split_at_mut(half));
    if left.len() > 2 {
        sort_halves(left_spare, left, compare);
    }
    if right.len() > 2 {
        sort_halves(right_spare, right, compare);
    }
    // Each step of a merge waits for the one before it, so the processor is given two merges at once.
    let (mut left, mut right) = (Merge::new(left_spare, left), Merge::new(right_spare, right));
    while left.goes_on() && right.goes_on() {
        left.step(compare);
        right.step(compare);
    }
    left.finish(compare);
    right.finish(compare);
}

/// Two sorted runs, and how many elements of each have gone to the target.
struct Merge<'m, T> {
    front: &'m [T],
    back: &'m [T],
    target: &'m mut [T],
    from_front: usize,
    from_back: usize,
}

impl<'m, T: Clone> Merge<'m, T> {
    #[inline(always)]
    fn new(halves: &'m [T], target: &'m mut [T]) -> Self {
        let (front, back) = halves.split_at(halves.len() / 2);
        Merge { front, back, target, from_front: 0, from_back: 0 }
    }

    #[inline(always)]
    fn goes_on(&self) -> bool {
        self.from_front < self.front.len() && self.from_back < self.back.len()
    }

    #[inline(always)]
    fn step(&mut self, compare: Compare<'_, T>) {
        let (first, second) = (&self.front[self.from_front], &self.back[self.from_back]);
        let is_in_order = compare(first.clone(), second.clone()).is_le();
        self.target[self.from_front + self.from_back] = select_unpredictable(is_in_order, first, second).clone();
        self.from_front += usize::from(is_in_order);
        self.from_back += usize::from(!is_in_order);
    }

    #[inline(always)]
    fn finish(mut self, compare: Compare<'_, T>) {
        while self.goes_on() {
            self.step(compare);
        }
        let (front, back) = (&self.front[self.from_front..], &self.back[self.from_back..]);
        let rest = select_unpredictable(front.is_empty(), back, front);
        self.target[self.from_front + self.from_back..].clone_from_slice(rest);
    }
}
