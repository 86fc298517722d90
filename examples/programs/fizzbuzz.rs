//! Fizzbuzz, in which the type of each answer says why it is the right one.

use datatt::datatt;

datatt! {
    data Answer<n: Nat> {
        FizzBuzz(ghost n % 15 == 0),
        Fizz(ghost n % 3 == 0 && n % 5 != 0),
        Buzz(ghost n % 3 != 0 && n % 5 == 0),
        Number(ghost n % 3 != 0 && n % 5 != 0),
    }

    /// `arith` draws on the conditions of the enclosing branches. Swap two answers, and it finds a counterexample.
    fn answer(n: Nat) -> Answer<n> {
        match (n % 3, n % 5) {
            (0, 0) => FizzBuzz(arith),
            (0, _) => Fizz(arith),
            (_, 0) => Buzz(arith),
            _ => Number(arith),
        }
    }

    fn say(n: Nat) -> Str {
        match answer(n) {
            FizzBuzz(_) => "FizzBuzz",
            Fizz(_) => "Fizz",
            Buzz(_) => "Buzz",
            Number(_) => n.to_string(),
        }
    }

    pub fn fizzbuzz(last: Nat) -> Str { List::range(1, last + 1).map(say).join(" ") }
}

fn main() {
    let game = fizzbuzz(15u32.into());
    println!("{game}");
    assert_eq!(&*game, "1 2 Fizz 4 Buzz Fizz 7 8 Fizz Buzz 11 Fizz 13 14 FizzBuzz");
}
