//! A million levels on a stack of 256 KiB.

use datatt::__private::stack;
use datatt::{Array, Closure, Dynamic, Shared};
use std::cell::Cell;
use std::hash::{BuildHasher, RandomState};
use std::rc::Rc;

const DEPTH: usize = 1_000_000;

fn on_small_stack(work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Nest {
    End(u8),
    Boxed(Shared<Nest>),
    Listed(Array<Nest>),
}

/// Half boxes and half arrays, so that either half alone overflows if it has no guard.
fn nest(end: u8) -> Nest {
    let boxed = (0..DEPTH / 2).fold(Nest::End(end), |inner, _| Nest::Boxed(inner.into()));
    (0..DEPTH / 2).fold(boxed, |inner, _| Nest::Listed([inner].into()))
}

#[test]
fn data_is_cloned_compared_hashed_printed_and_dropped() {
    on_small_stack(|| {
        let (low, high, hasher) = (nest(0), nest(1), RandomState::new());
        assert!(low != high && low.clone() < high);
        assert_ne!(hasher.hash_one(&low), hasher.hash_one(&high));
        assert!(format!("{high:?}").contains("Boxed(End(1))"));
    });
}

#[test]
fn pretty_printing_indents_the_outer_levels_only() {
    on_small_stack(|| {
        let deep = format!("{:#?}", (0..50_000).fold(Nest::End(1), |inner, _| Nest::Boxed(inner.into())));
        assert!(deep.starts_with("Boxed(\n    Boxed(\n") && deep.contains("Boxed(Boxed(End(1)))"));
        assert_eq!(deep.matches("Boxed").count(), 50_000);
        let shallow = Nest::Listed([Nest::End(255)].into());
        assert_eq!(format!("{shallow:#x?}"), "Listed(\n    [\n        End(\n            0xff,\n        ),\n    ],\n)");
    });
}

#[test]
fn closures_and_dynamic_values_are_chained_and_dropped() {
    type Function = Closure<dyn Fn(usize) -> usize>;
    on_small_stack(|| {
        let link = |inner: Function, _| Function::new(Rc::new(move |x| stack::guard(|| inner(x) + 1)));
        assert_eq!((0..DEPTH).fold(Function::new(Rc::new(|x| x)), link)(0), DEPTH);
        let chain = (0..DEPTH).fold(Dynamic::new(()), |inner, level| Dynamic::new((level, inner)));
        assert_eq!(chain.get::<(usize, Dynamic)>().0, DEPTH - 1);
    });
}

fn descend(levels: usize, bottom: fn() -> usize) -> usize {
    stack::guard(|| if levels == 0 { bottom() } else { std::hint::black_box(descend(levels - 1, bottom)) + 1 })
}

#[test]
fn a_panic_crosses_segments_and_leaves_the_guard_working() {
    on_small_stack(|| {
        assert!(std::panic::catch_unwind(|| descend(5_000, || panic!("at the bottom"))).is_err());
        assert_eq!(descend(DEPTH, || 0), DEPTH);
    });
}

#[test]
fn a_loop_at_a_boundary_keeps_its_segment() {
    fn local_address() -> usize {
        let local = 0u8;
        std::hint::black_box(&raw const local).addr()
    }
    on_small_stack(|| {
        let cross = || descend(5_000, || stack::grow(local_address));
        let first = cross();
        // This would take the place of a segment that had been freed.
        let _occupant = std::hint::black_box(vec![0u8; 8 << 20]);
        assert_eq!(cross(), first);
    });
}

#[test]
fn deep_data_is_dropped_while_its_thread_shuts_down() {
    thread_local!(static KEPT: Cell<Option<Nest>> = const { Cell::new(None) });
    on_small_stack(|| {
        KEPT.set(Some((0..20_000).fold(Nest::End(0), |inner, _| Nest::Boxed(inner.into()))));
        assert_eq!(descend(20_000, || 0), 20_000);
    });
}
