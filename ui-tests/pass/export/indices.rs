//! Indices are recomputed from the values, and must agree across the parameters.

use crate::nat;
use datatt::{Fin, List, Vect, Violation, datatt};

fn vect<T: Clone + 'static>(items: &[T]) -> Vect<T> {
    items.to_vec().into()
}

fn rows(rows: &[&[u8]]) -> Vect<List<u8>> {
    rows.iter().copied().map(List::from).collect()
}

fn fin(number: u64) -> Fin {
    nat(number).into()
}

fn message<T: std::fmt::Debug>(outcome: Result<T, Violation>) -> String {
    outcome.unwrap_err().to_string()
}

datatt! {
    pub fn pairs<A, B, n: Nat>(a: Vect<A, n>, b: Vect<B, n>) -> Vect<(A, B), n> { a.zip(b) }
    pub fn at<T, n: Nat>(i: Fin<n>, v: Vect<T, n>) -> T { v.get(i) }
    pub fn digit(d: Fin<10>) -> Nat { d.to_nat() }
    pub fn sized(n: Nat, v: Vect<u8, n>) -> Nat { n }

    pub fn length<T, n: Nat>(v: Vect<T, n>) -> Nat { v.len() }
    pub fn both<n: Nat>(i: Fin<n>, j: Fin<n + 1>, more: List<Fin<n>>) -> Nat { i.to_nat() + j.to_nat() + more.len() }

    pub fn at_least<m: Nat>(k: Nat, v: Vect<u8, k + m>, w: Vect<u8, m>) -> Nat { w.len() }
    pub fn even<n: Nat>(v: Vect<u8, 2 * n>) -> Nat { v.len() }
    pub fn grid<columns: Nat>(rows: Nat, v: Vect<u8, rows * columns>) -> Nat { rows }

    pub fn permutation<n: Nat>(v: Vect<Fin<n>, n>) -> Nat { v.len() }
    pub fn height<r: Nat, c: Nat>(m: Vect<Vect<u8, c>, r>) -> Nat { m.len() }
    pub fn times<r: Nat, k: Nat, c: Nat>(a: Vect<Vect<u8, k>, r>, b: Vect<Vect<u8, c>, k>) -> Nat { b.len() }
    pub fn column<r: Nat, c: Nat>(m: Vect<Vect<u8, c>, r>, j: Fin<c>) -> Vect<u8, r> { m.map(|row| row.get(j)) }
    pub fn maybe<n: Nat>(a: Option<Vect<u8, n>>, b: Option<Vect<u8, n>>) -> bool { true }

    pub struct Matrix<r: Nat, c: Nat> { cells: Vect<Vect<u8, c>, r> }
    pub fn square<n: Nat>(m: Matrix<n, n>) -> Nat { m.cells.len() }
    pub fn counted(p: (n: Nat, Vect<u8, n>)) -> Nat { p.0 }
}

#[test]
fn lengths_must_agree() {
    assert_eq!(pairs(vect(&[1]), vect(&['a'])).unwrap().into_repr()[..], [(1, 'a')]);
    let mismatch = message(pairs(vect(&[1, 2]), vect(&['a'])));
    assert_eq!(mismatch, "parameter `b`: expected `l.len() == n`, but l.len() = 1, n = 2");
    assert_eq!(sized(nat(2), vect(&[1, 2])), Ok(nat(2)));
    assert!(sized(nat(3), vect(&[1, 2])).is_err());
    assert!(counted((nat(1), vect(&[7]))).is_ok() && counted((nat(2), vect(&[7]))).is_err());
}

#[test]
fn a_vector_keeps_the_allocation_that_it_is_given() {
    let items = vec![1, 2, 3];
    let address = items.as_ptr();
    let vector = Vect::from(items);
    assert_eq!((vector.as_ptr(), vector.iter().sum::<u8>()), (address, 6));
    assert_eq!(vector.into_iter().collect::<Vec<_>>(), [1, 2, 3]);
}

#[test]
fn a_position_must_be_in_range() {
    assert_eq!(at(fin(1), vect(&['a', 'b'])), Ok('b'));
    assert_eq!(message(at(fin(2), vect(&['a', 'b']))), "parameter `i`: expected `i < n`, but i = 2, n = 2");
    assert!(digit(fin(9)).is_ok() && digit(fin(10)).is_err());
}

#[test]
fn an_index_that_can_always_be_met_needs_no_check() {
    assert_eq!(length(vect(&[1, 2, 3])), nat(3));
    assert_eq!(both(fin(70), fin(800), List::from([nat(9000)])), nat(871));
}

#[test]
fn sums_and_products_are_undone() {
    assert_eq!(at_least(nat(2), vect(&[1, 2, 3]), vect(&[4])), Ok(nat(1)));
    assert!(at_least(nat(4), vect(&[1, 2, 3]), vect(&[])).is_err());
    assert!(at_least(nat(1), vect(&[1, 2, 3]), vect(&[4])).is_err());
    assert!(even(vect(&[1, 2])).is_ok() && even(vect(&[1, 2, 3])).is_err());
    assert!(grid(nat(2), vect(&[0; 6])).is_ok() && grid(nat(4), vect(&[0; 6])).is_err());
    assert!(grid(nat(0), vect(&[])).is_ok() && grid(nat(0), vect(&[1])).is_err());
}

#[test]
fn elements_may_depend_on_the_length() {
    assert_eq!(permutation(vect(&[nat(1), nat(0)])), Ok(nat(2)));
    assert_eq!(permutation(vect(&[nat(1), nat(2)])).unwrap_err().path(), "[1]");
}

#[test]
fn rows_must_be_equally_long() {
    assert_eq!((height(rows(&[&[1, 2], &[3, 4]])), height(rows(&[]))), (Ok(nat(2)), Ok(nat(0))));
    assert_eq!(height(rows(&[&[1, 2], &[3, 4], &[5]])).unwrap_err().path(), "[2]");
    assert!(times(rows(&[&[1, 2]]), rows(&[&[1], &[2]])).is_ok() && times(rows(&[]), rows(&[&[1]])).is_ok());
    assert!(times(rows(&[&[1, 2]]), rows(&[&[1]])).is_err());
    assert_eq!(column(rows(&[&[1, 2], &[3, 4]]), fin(1)).unwrap().into_repr()[..], [2, 4]);
    assert!(column(rows(&[&[1, 2]]), fin(2)).is_err());
    assert!(maybe(None, Some(vect(&[1]))).is_ok() && maybe(Some(vect(&[])), Some(vect(&[1]))).is_err());

    assert!(Matrix::new(rows(&[&[1], &[]])).is_err());
    assert_eq!(square(Matrix::new(rows(&[&[1, 2], &[3, 4]])).unwrap()), Ok(nat(2)));
    assert!(square(Matrix::new(rows(&[&[1, 2]])).unwrap()).is_err());
}
