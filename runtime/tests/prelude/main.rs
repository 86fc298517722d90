//! The prelude, as the checker computes it and as it runs.

/// Each row must hold by computation in the checker, and at run time.
///
/// Rust sees both sides of a row, so the types need no `eq` of their own.
macro_rules! agree {
    ($name:ident: $Type:ty { $($left:tt => $right:tt),* $(,)? }) => {
        #[test]
        fn $name() {
            datatt::datatt! {
                $(const _: ($left: $Type) == $right = refl;)*

                pub fn rows() -> List<($Type, $Type)> { [$(($left, $right)),*] }
            }
            for ((left, right), row) in rows().iter().zip([$(stringify!($left)),*]) {
                assert_eq!(left, right, "{row}");
            }
        }
    };
}

mod lemmas;
mod numbers;
mod scale;
mod sequences;
mod text;
mod words;
