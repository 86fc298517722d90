//! Programs whose marked lines must be refused for the marked reason, and whose other lines must be accepted.

macro_rules! programs {
    ($($name:ident)*) => {$(
        #[test]
        fn $name() {
            let file = concat!(stringify!($name), ".datatt");
            crate::support::assert_verdicts(file, include_str!(concat!(stringify!($name), ".datatt")));
        }
    )*};
}

programs! { martin_lof modality equivalence termination positivity unification universes erasure replacement compact }
