//! Programs that the checker must accept, and lines that it must refuse for the marked reason.

#[path = "../support/mod.rs"]
pub mod support;

macro_rules! programs {
    ($($name:ident)*) => {$(
        #[test]
        fn $name() {
            let file = concat!(stringify!($name), ".datatt");
            support::assert_verdicts(file, include_str!(concat!("programs/", stringify!($name), ".datatt")));
        }
    )*};
}

programs! { inference patterns proofs families modules representations equality mistakes }
