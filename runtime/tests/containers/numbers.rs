//! The one-word paths against `BigUint`'s own arithmetic, around every boundary.

use datatt::__private::nat;
use datatt::BigUint;

fn samples() -> Vec<BigUint> {
    let powers = [0, 1, 6, 32, 63, 64, 65, 128, 200].map(|bits| BigUint::ONE << bits as usize);
    powers.iter().flat_map(|power| [power - 1u8, power.clone(), power + 1u8]).collect()
}

/// Checks an operation with its operands owned, borrowed and as words.
macro_rules! agree {
    ($operation:ident($a:ident, $b:ident), $expected:expr) => {{
        let mut results = vec![
            nat::$operation($a, $b),
            nat::$operation($a.clone(), $b),
            nat::$operation($a, $b.clone()),
            nat::$operation($a.clone(), $b.clone()),
        ];
        results.extend(nat::word($a).map(|word| nat::$operation(word, $b)));
        results.extend(nat::word($b).map(|word| nat::$operation($a, word)));
        assert!(results.iter().all(|result| *result == $expected), "{}({}, {})", stringify!($operation), $a, $b);
    }};
}

#[test]
fn arithmetic_agrees_in_every_form() {
    let zero = &BigUint::ZERO;
    for (a, b) in samples().iter().flat_map(|a| samples().into_iter().map(move |b| (a, b))) {
        let b = &b;
        agree!(add(a, b), a + b);
        agree!(sub(a, b), a.max(b) - b);
        agree!(mul(a, b), a * b);
        agree!(div(a, b), if b == zero { zero.clone() } else { a / b });
        agree!(rem(a, b), if b == zero { a.clone() } else { a % b });
        agree!(bitand(a, b), a & b);
        agree!(bitor(a, b), a | b);
        agree!(bitxor(a, b), a ^ b);
        agree!(cmp(a, b), a.cmp(b));
        if let Ok(small) = u8::try_from(b) {
            agree!(pow(a, b), a.pow(small.into()));
            agree!(shl(a, b), a << small);
            agree!(shr(a, b), a >> small);
        }
    }
}

#[test]
fn a_huge_exponent_is_fine_where_the_result_is_small() {
    let huge = BigUint::ONE << 100usize;
    assert_eq!([nat::pow(0, &huge), nat::shl(0, &huge), nat::shr(&huge, &huge)], [BigUint::ZERO; 3]);
    assert_eq!(nat::pow(1, &huge), BigUint::ONE);
    assert_eq!((nat::index(&huge), nat::low_word(huge + 7u8)), (usize::MAX, 7));
}
