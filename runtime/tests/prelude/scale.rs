//! Long sequences on a small stack. A quadratic function would take minutes here.

use datatt::{BigUint, List, Str};

datatt::datatt! {
    pub fn sorted(l: List<u32>) -> List<u32> { l.sort_by(|a, b| a.cmp(b)) }

    pub fn pipeline(n: Nat) -> Nat {
        let l = range(0, n).filter(|i| i % 2 == 0).flat_map(|i| [i, i + 1]).enumerate().map(|pair| pair.1);
        let v = l.fold(List::Nil, |all: List<Nat>, i| all.push(i)).to_vect().reverse();
        v.to_list().to_stack().reverse().to_list().to_snoc_list().map(|i| i + 1).to_list().sum()
    }

    pub fn fields(s: Str) -> Str { s.split(',').map(|field| field.trim().to_ascii_uppercase()).join(";") }
    pub fn evens(n: Nat) -> Bytes { Bytes::repeat(1, n).map(|b| b * 2).filter(|b| b == 2) }
}

#[test]
fn long_sequences_take_linear_time_and_little_stack() {
    const LENGTH: usize = 100_000;
    let work = || {
        let mut random = fastrand::Rng::with_seed(4);
        let mut items: Vec<u32> = (0..LENGTH / 10).map(|_| random.u32(..)).collect();
        let result = sorted(List::from(items.clone()));
        items.sort_unstable();
        assert_eq!(result, items);
        assert_eq!(pipeline(LENGTH.into()), BigUint::from(LENGTH as u64 * (LENGTH as u64 + 1) / 2));
        assert_eq!(fields(Str::from(" aé,".repeat(LENGTH))), "Aé;".repeat(LENGTH));
        assert_eq!(evens(LENGTH.into()), vec![2; LENGTH]);
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}
