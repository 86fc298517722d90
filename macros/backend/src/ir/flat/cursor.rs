//! The operations with which a loop or a routine builds or updates its result where it lies.
//!
//! A cursor is used once on each path: an operation that keeps it gives a new one back.

use crate::ir::{Constructor, Cursor, Head, Layouts, Type};

/// `T` is the type of the result, and `E` that of its elements.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Motion {
    /// `(T) -> Hole` or `Place`. The operand becomes the result, and is not used again until the cursor is spent.
    Root,
    /// `(Hole, T) -> Hole`: puts in a value with this constructor, and moves to that field. It may get a slot too.
    Descend(Constructor, usize),
    /// `(Hole, T)`: puts in the last value.
    Fill,
    /// `(Hole, T) -> Place`: puts in a value that is still to be updated.
    Restock,
    /// `(Place) -> T`: borrows the value.
    Peek,
    /// `(Place, field) -> Place`: changes a field of the value.
    Assign(Constructor, usize),
    /// `(Place) -> Place`: moves to a field of the value.
    Enter(Constructor, usize),
    /// `(Place, T) -> (T, Hole)`: takes the value out, and leaves the constant that is given.
    Vacate,
    /// `(Nat) -> Prefix`, with room for that many elements, or `(T) -> Rewrite`.
    Begin,
    /// `(Prefix, E) -> Prefix`, and the same for a `Rewrite`, which must have had more pops than pushes.
    Push,
    /// `(Prefix, T) -> Prefix`.
    Extend,
    /// `(Prefix, Bytes) -> Prefix`: as `Extend`, with the operand only read. This and the next four build bytes.
    Copy,
    /// `(Prefix, Str) -> Prefix`: adds the UTF-8.
    CopyText,
    /// `(Prefix, Nat, u8, bool) -> Prefix`: adds what the intrinsic `Digits` gives.
    Digits,
    /// `(Prefix) -> (u64, Prefix)`: begins a piece that comes after its length, and marks the place.
    Open,
    /// `(Prefix, u64, bool) -> Prefix`: ends the innermost such piece, as the intrinsic `Framed` would.
    Close,
    /// `(Prefix) -> T`: what was pushed.
    End,
    /// `(Prefix, T) -> T`, and the same for a `Rewrite`: what was pushed, and then the operand.
    Finish,
    /// `(Rewrite) -> bool`: whether every element has been popped.
    IsSpent,
    /// `(Rewrite) -> (E, Rewrite)`.
    Pop,
}

impl Cursor {
    /// The type of this cursor into a `ty`.
    pub fn to(self, ty: &Type) -> Type {
        Type::new(Head::Cursor(self), vec![ty.clone()])
    }
}

impl Motion {
    /// The types of the operands and of the results, for a cursor of the type `cursor`.
    pub fn signature(self, cursor: &Type, layouts: &Layouts) -> Option<(Vec<Type>, Vec<Type>)> {
        use Cursor::{Hole, Place, Prefix, Rewrite};
        let (Head::Cursor(kind), [ty]) = (cursor.head, cursor.arguments()) else { return None };
        let (own, whole) = (|| cursor.clone(), || ty.clone());
        let field = |constructor, position: usize| layouts.fields(constructor, ty)?.get(position).cloned();
        Some(match (self, kind) {
            (Motion::Root, Hole | Place) | (Motion::Begin, Rewrite) => (vec![whole()], vec![own()]),
            (Motion::Descend(constructor, at), Hole) if field(constructor, at)? == *ty => {
                (vec![own(), whole()], vec![own()])
            }
            (Motion::Fill, Hole) => (vec![own(), whole()], Vec::new()),
            (Motion::Restock, Hole) => (vec![own(), whole()], vec![Place.to(ty)]),
            (Motion::Peek, Place) => (vec![own()], vec![whole()]),
            (Motion::Assign(constructor, at), Place) => (vec![own(), field(constructor, at)?], vec![own()]),
            (Motion::Enter(constructor, at), Place) if field(constructor, at)? == *ty => (vec![own()], vec![own()]),
            (Motion::Vacate, Place) => (vec![own(), whole()], vec![whole(), Hole.to(ty)]),
            (Motion::Begin, Prefix) => (vec![Type::NAT], vec![own()]),
            (Motion::Push, Prefix | Rewrite) => (vec![own(), ty.element()?], vec![own()]),
            (Motion::Extend | Motion::Copy, Prefix) => (vec![own(), whole()], vec![own()]),
            (Motion::CopyText, Prefix) => (vec![own(), Type::simple(Head::Str)], vec![own()]),
            (Motion::Digits, Prefix) => (vec![own(), Type::NAT, ty.element()?, Type::BOOL], vec![own()]),
            (Motion::Open, Prefix) => (vec![own()], vec![Type::U64, own()]),
            (Motion::Close, Prefix) => (vec![own(), Type::U64, Type::BOOL], vec![own()]),
            (Motion::End, Prefix) => (vec![own()], vec![whole()]),
            (Motion::Finish, Prefix | Rewrite) => (vec![own(), whole()], vec![whole()]),
            (Motion::IsSpent, Rewrite) => (vec![own()], vec![Type::BOOL]),
            (Motion::Pop, Rewrite) => (vec![own()], vec![ty.element()?, own()]),
            _ => return None,
        })
    }
}
