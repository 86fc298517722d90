//! The module below stands for one that another version of datatt compiled.
mod old {
    macro_rules! module {
        ([{$($next:tt)*} $($later:tt)*] $($request:tt)*) => {
            $($next)*! { [$($later)*] $($request)* (1 "datatt 0.0.1 contents") }
        };
    }
    pub(crate) use module as __datatt_module;
}

datatt::datatt! {
    use crate::old::*;
    pub fn one() -> Nat { 1 }
}

fn main() {
    one();
}
