//! Only the first block has a mistake, and only it has an error.
datatt::datatt! {
    pub mod broken {
        pub data Shape { Circle(Radius) }
        pub fn unit() -> Shape { Circle(1) }
        pub fn sound(n: Nat) -> Nat { n }
    }
}

datatt::datatt! {
    pub mod user {
        use crate::broken::*;
        pub fn again() -> Shape { unit() }
    }
}

datatt::datatt! {
    use crate::user::*;
    pub fn last() -> Nat { match again() { Circle(r) => r } }
}

fn main() {
    let broken::Shape::Circle(radius) = user::again();
    assert_eq!(broken::sound(radius), last());
}
