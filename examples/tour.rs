//! A first look: `cargo run --example tour`.

use datatt::{BigUint, List, Vect, Violation, datatt};

datatt! {
    /// Written as if numbers were chains of successors. `Nat` is represented by `BigUint`, so that is what runs.
    pub fn factorial(n: Nat) -> Nat {
        match n {
            0 => 1,
            m + 1 => n * factorial(m),
        }
    }

    /// A proof is a function, and induction is recursion.
    fn factorial_is_positive(n: Nat) -> 0 < factorial(n) {
        match n {
            0 => refl,
            m + 1 => { let smaller = factorial_is_positive(m); arith }
        }
    }

    /// Checked while the crate compiles.
    const _: factorial(5) == 120 = refl;

    /// Both vectors have the same length, so the cases in which one ends first need no arm.
    pub fn dot<n: Nat>(a: Vect<u32, n>, b: Vect<u32, n>) -> u32 {
        match (a, b) {
            (Nil, Nil) => 0,
            (Cons(x, xs), Cons(y, ys)) => x * y + dot(xs, ys),
        }
    }

    /// A vector is represented by a list, and the build fails if either conversion does any work.
    #[datatt(zero_cost)]
    pub fn to_list_and_back<T, n: Nat>(v: Vect<T, n>) -> Vect<T, n> {
        let (list, length) = repr(v);
        unrepr((list, length))
    }
}

fn main() -> Result<(), Violation> {
    let thirty = factorial(BigUint::from(30u32));
    println!("30! = {thirty}");
    assert_eq!(thirty.to_string(), "265252859812191058636308480000000");

    let vector = |items: &[u32]| Vect::from(List::from(items));
    let before = vector(&[1, 2, 3]);
    let address = before.as_repr().as_ptr();
    let after = to_list_and_back(before);
    println!("{after:?} became a list and a vector again, and never left {address:p}");
    assert_eq!(after.as_repr().as_ptr(), address);

    // Rust has not read the proofs, so what it passes in is checked at the door.
    assert_eq!(dot(after.clone(), vector(&[4, 5, 6]))?, 32);
    let refusal = dot(after, vector(&[4, 5])).expect_err("the lengths differ");
    println!("with lengths 3 and 2: {refusal}");
    Ok(())
}
