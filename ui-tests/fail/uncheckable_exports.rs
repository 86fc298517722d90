//! Each route by which Rust could break a proof, and that no check can close.
datatt::datatt! {
    pub type Percent = { n: u8 | n <= 100 };
    pub data Even<n: Nat> { Nought -> Even<0>, Skip(Even<n>) -> Even<n + 2> }
    pub struct Handler<T> { run: fn(T) -> u8 }
    ghost fn is_small(n: Nat) -> bool { n < 10 }
    fn Value(flag: bool) -> Type { if flag { u8 } else { char } }
    extern type Set<T> = std::rc::Rc<T>;

    pub fn evidence(n: Nat, ghost even: Even<n>) -> Nat { n }
    pub fn ghostly(n: Nat, ghost small: is_small(n)) -> Nat { n }
    pub fn open<n: Nat>(k: Nat, ghost root: n * n * n == k) -> Nat { k }
    pub fn generic<T>(a: T, b: T, ghost same: a == b) -> T { a }
    pub fn computed(flag: bool, value: Value(flag)) -> bool { flag }
    pub fn foreign(set: Set<Percent>) -> bool { true }
    pub fn buried(all: List<fn(u8) -> Percent>) -> Nat { all.len() }
    pub fn callers_choice(f: fn<n: Nat>() -> Vect<u8, n>) -> u8 { f::<1>().first() }
    pub fn leaked() -> Handler<Percent> { Handler(|p| p.0) }
    pub fn callback(f: fn(fn(Percent) -> u8) -> u8) -> u8 { f(|p| p.0) }
}

fn main() {}
