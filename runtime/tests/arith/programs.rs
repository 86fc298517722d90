//! Searching, sorting and parsing, written as they would be in Rust.

use datatt::{BigUint, Bytes, List};

datatt::datatt! {
    fn search(l: &List<u32>, key: u32, low: Nat, high: { high: Nat | high <= l.len() }) -> Option<Nat>
        decreases high - low
    {
        if low >= high {
            None
        } else {
            let middle = low + (high - low) / 2;
            match l[middle].cmp(key) {
                Equal => Some(middle),
                Less => search(l, key, middle + 1, high),
                Greater => search(l, key, low, middle),
            }
        }
    }

    pub fn position_of(l: List<u32>, key: u32) -> Option<Nat> { search(l, key, 0, l.len()) }

    pub fn quicksort(l: List<u32>) -> List<u32> decreases l.len() {
        match l {
            [] => [],
            [pivot, ..rest] => {
                let (small, large) = rest.partition(|x| x < pivot);
                quicksort(small).append(Cons(pivot, quicksort(large)))
            }
        }
    }

    pub fn merge_sort(l: List<u32>) -> List<u32> decreases l.len() {
        if l.len() <= 1 {
            l
        } else {
            let (front, back) = l.split_at(l.len() / 2);
            merge_sort(front).merge_by(merge_sort(back), |a, b| a.cmp(b))
        }
    }

    fn sift(l: List<u32>, i: Nat) -> List<u32> decreases l.len() - i {
        let child = 2 * i + 1;
        if child < l.len() {
            let child = if child + 1 < l.len() && l[child] < l[child + 1] { child + 1 } else { child };
            if l[i] < l[child] { sift(l.swap(i, child), child) } else { l }
        } else {
            l
        }
    }

    pub fn sift_root(l: List<u32>) -> List<u32> { sift(l, 0) }

    fn chunks<T>(l: List<T>, size: { size: Nat | size > 0 }) -> List<List<T>> decreases l.len() {
        if l.is_empty() { [] } else { Cons(l.take(size), chunks(l.drop(size), size)) }
    }

    pub fn in_threes(l: List<u8>) -> List<List<u8>> { chunks(l, 3) }

    fn digits(n: Nat, base: Nat, ghost enough: base >= 2) -> Nat decreases n {
        if n < base { 1 } else { digits(n / base, base, enough) + 1 }
    }

    fn mirrored(b: &Bytes, i: Nat) -> bool decreases b.len() - i {
        i >= b.len() / 2 || b[i] == b[b.len() - 1 - i] && mirrored(b, i + 1)
    }

    pub fn is_palindrome(b: &Bytes) -> bool { mirrored(b, 0) }

    fn word_at(b: &Bytes, at: Nat, ghost fits: at + 2 <= b.len()) -> u16 { (b[at] as u16) << 8 | (b[at + 1] as u16) }

    fn sum_words(b: &Bytes, i: Nat, sum: u16) -> u16 decreases b.len() - i {
        if i < b.len() / 2 { sum_words(b, i + 1, sum + word_at(b, 2 * i, arith)) } else { sum }
    }

    pub fn checksum(b: &Bytes) -> u16 { sum_words(b, 0, 0) }

    /// Each record is a tag, a length and that many bytes.
    pub fn records(b: Bytes) -> Option<List<(u8, Bytes)>> decreases b.len() {
        if b.is_empty() {
            Some([])
        } else if b.len() < 2 || b.len() < 2 + (b[1] as Nat) {
            None
        } else {
            let end = 2 + (b[1] as Nat);
            records(b.drop(end)).map(|rest| Cons((b[0], b.slice(2, end)), rest))
        }
    }

    struct Ring { slots: List<u8>, head: Nat, count: Nat, ghost valid: head < slots.len() && count <= slots.len() }

    fn enqueue(r: Ring, x: u8) -> Ring {
        let slots = r.slots.set((r.head + r.count) % r.slots.len(), x);
        if r.count == slots.len() {
            Ring { slots, head: (r.head + 1) % slots.len(), count: r.count, valid: arith }
        } else {
            Ring { slots, head: r.head, count: r.count + 1, valid: arith }
        }
    }

    fn newest(r: Ring) -> u8 { r.slots[(r.head + r.count - 1) % r.slots.len()] }

    pub fn ends_of_last_three(l: List<u8>) -> (u8, u8) {
        let r = l.fold(Ring { slots: List::repeat(0, 3), head: 0, count: 0, valid: arith }, enqueue);
        (r.slots[r.head], newest(r))
    }

    struct Grid { width: Nat, height: Nat, cells: Vect<u8, width * height> }

    fn cell(g: Grid, x: Fin<g.width>, y: Fin<g.height>) -> u8 { g.cells[y.to_nat() * g.width + x.to_nat()] }

    fn is_even(n: Nat) -> bool decreases n { n == 0 || is_odd(n - 1) }
    fn is_odd(n: Nat) -> bool decreases n { n != 0 && is_even(n - 1) }

    fn power(base: Nat, exponent: Nat) -> Nat decreases exponent {
        match exponent {
            0 => 1,
            _ => if exponent % 2 == 0 { power(base * base, exponent / 2) } else { base * power(base, exponent - 1) },
        }
    }

    fn root(n: Nat, guess: Nat) -> Nat decreases n - guess {
        if (guess + 1) * (guess + 1) <= n { root(n, guess + 1) } else { guess }
    }

    fn smallest_factor(n: Nat, d: Nat) -> Nat decreases n + 1 - d {
        if d * d > n { n } else if n % d == 0 { d } else { smallest_factor(n, d + 1) }
    }

    fn halve(n: Nat) -> { half: Nat | 2 * half <= n } decreases n { if n < 2 { 0 } else { halve(n - 2).0 + 1 } }
}

#[test]
fn searching_and_sorting() {
    let sorted: List<u32> = (0..1000).map(|i| i * 3).collect();
    assert_eq!(position_of(sorted.clone(), 2997), Some(BigUint::from(999u32)));
    assert_eq!(position_of(sorted, 4), None);
    let mixed = List::from(vec![2, 9, 7, 4, 8]);
    assert_eq!(*quicksort(mixed.clone()), [2, 4, 7, 8, 9]);
    assert_eq!(*merge_sort(mixed.clone()), [2, 4, 7, 8, 9]);
    assert_eq!(*sift_root(mixed), [9, 8, 7, 4, 2]);
}

#[test]
fn offsets_and_buffers() {
    let bytes = Bytes::from_static;
    assert!(is_palindrome(&bytes(b"level")) && !is_palindrome(&bytes(b"lever")));
    assert_eq!(checksum(&bytes(&[1, 2, 3, 4, 5])), 0x0406);
    assert_eq!(*records(bytes(&[7, 1, 42, 8, 0])).unwrap(), [(7, bytes(&[42])), (8, bytes(&[]))]);
    assert_eq!(records(bytes(&[7, 2, 42])), None);
    assert_eq!(in_threes((0..7).collect()).iter().map(|chunk| chunk.len()).collect::<Vec<_>>(), [3, 3, 1]);
    assert_eq!(ends_of_last_three((1..=5).collect()), (3, 5));
}
