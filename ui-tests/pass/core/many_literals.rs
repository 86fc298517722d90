//! A match with many literals is halved by comparisons. The arms keep their order, and signs keep theirs.
use datatt::datatt;

datatt! {
    pub fn classify(n: i8, flag: bool) -> u8 {
        match (n, flag) {
            (-128 | -100 | -90 | -80 | -70 | -60 | -50 | -40 | -30 | -20 | -10 | -1, true) => 1,
            (-45..=45, false) => 2,
            (0 | 1 | 10 | 20 | 30 | 40 | 50 | 60 | 70 | 80 | 90 | 100 | 110 | 127 | -100, _) => 3,
            _ => 4,
        }
    }
}

#[test]
fn agrees_with_rust() {
    for (n, flag) in (i8::MIN..=i8::MAX).flat_map(|n| [(n, true), (n, false)]) {
        let expected = match (n, flag) {
            (-128 | -100 | -90 | -80 | -70 | -60 | -50 | -40 | -30 | -20 | -10 | -1, true) => 1,
            (-45..=45, false) => 2,
            (0 | 1 | 10 | 20 | 30 | 40 | 50 | 60 | 70 | 80 | 90 | 100 | 110 | 127 | -100, _) => 3,
            _ => 4,
        };
        assert_eq!(classify(n, flag), expected, "{n} {flag}");
    }
}
