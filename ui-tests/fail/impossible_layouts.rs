datatt::datatt! {
    struct Wide { a: u64, b: u64, c: bool }
    repr Wide by packed;

    struct Named { name: Str }
    repr Named by packed;

    data Chain { End, Link(bool, Chain) }
    repr Chain by packed;

    struct Sized { count: u8, chosen: Fin<count as Nat> }
    repr Sized by packed;

    struct Callback { run: fn(u8) -> u8 }
    struct Handler { id: u8, callback: Option<Callback> }
    repr Handler by flat;

    struct Counter { total: Nat }
    repr Counter by flat;

    struct Pair<T> { first: T, second: T }
    repr Pair<T> by flat;

    struct Halves<n: Nat> { front: Vect<u8, n>, back: Vect<u8, n> }
    repr Halves<n> by flat;

    struct Secret { ghost size: Nat, byte: u8 }
    repr Secret by flat;

    struct Bounded { limit: u8, ghost above: fn(n: Nat) -> n <= limit as Nat }
    repr Bounded by flat;

    ghost fn is_lucky(byte: u8) -> bool { byte == 7 }
    struct Ticket { number: u8, ghost lucky: is_lucky(number) }
    repr Ticket by flat;

    struct Units { count: u64, all: Vect<Vect<bool, count as Nat>, count as Nat> }
    repr Units by flat;

    data Kind { Round, Square }
    data Figure<kind: Kind> { Circle(u8) -> Figure<Round>, Tile(u8) -> Figure<Square> }
    repr Figure<kind> by flat;

    data Other { Only }
    data Counted<n: Nat> { Stop -> Counted<0>, More(Counted<n>) -> Counted<n + 1> }
    repr Counted<n> by refinement(Other);

    data Words<n: Nat> { Nil -> Words<0>, Cons(u16, Words<n>) -> Words<n + 1> }
    repr Words<n> by refinement(List<u8>);

    data Short<n: Nat> { Nil -> Short<0>, Cons(Short<n>) -> Short<n + 1> }
    repr Short<n> by refinement(List<u8>);

    fn Row(n: Nat) -> Type { match n { 0 => (), m + 1 => (u8, Row(m)) } }
    struct Table { width: u8, row: Row(width as Nat) }
    repr Table by flat;

    struct Amount { exact: bool, value: if exact { Nat } else { u8 } }
    repr Amount by flat;

    struct Blanks { all: List<()> }
    repr Blanks by flat;

    data Guess<n: Nat> { Zero, Succ<m: Nat>(Guess<m>) }
    repr Guess<n> by refinement(Nat);
    fn guess(n: Nat) -> bool { Guess::decide(0, n).is_some() }
}

fn main() {}
