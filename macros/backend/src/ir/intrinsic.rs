//! The operations of the built-in carriers that the passes understand.

use super::{DataId, Head, Type, Word};

/// An operation on a carrier `C`. All are total. Anything else is an extern function, which LLVM can still inline;
/// the gain of an intrinsic is that it folds, reassociates, and works on borrowed and unboxed operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Intrinsic {
    /// `(C, C) -> C` on `Nat`, and wrapping on words.
    Add,
    /// `(C, C) -> C`. It stops at 0 on `Nat` and wraps on words.
    Subtract,
    /// `(C, C) -> C` on `Nat`: a `Subtract` that seldom stops at 0. Only passes make it.
    SubtractSize,
    /// `(C, C) -> C` on `Nat`, and wrapping on words.
    Multiply,
    /// `(C, C) -> C` on `Nat` and unsigned words, with `n / 0 == 0`.
    Divide,
    /// `(C, C) -> C` on `Nat` and unsigned words, with `n % 0 == n`.
    Remainder,
    /// `(C, C) -> C` on `Nat` and words.
    BitAnd,
    /// `(C, C) -> C` on `Nat` and words.
    BitOr,
    /// `(C, C) -> C` on `Nat` and words.
    BitXor,
    /// `(C, C) -> bool` on `Nat`, words and `char`.
    Equal,
    /// `(C, C) -> bool` on `Nat`, words and `char`, in Rust's order.
    Less,
    /// `(C, C) -> bool` on `Nat`, words and `char`, in Rust's order.
    LessEqual,
    /// `(C) -> Nat`: the bit pattern of a word, or the code point of a `char`.
    ToNat,
    /// `(Nat) -> C`: the word with the low bits of a number.
    FromNat,
    /// `(C) -> Nat` on arrays and bytes.
    Length,
    /// `(C, Nat) -> element` on arrays and bytes. The position was proved to be in range.
    Index,
    /// `(C, Nat) -> C` on arrays and bytes: the first elements, or all if there are fewer.
    Take,
    /// `(C, Nat) -> C` on arrays and bytes: what `Take` leaves.
    Drop,
    /// `(C, C) -> C` on arrays, bytes and text.
    Append,
    /// `(C, element) -> C` on arrays, bytes and text: the constructor `Snoc`.
    Push,
    /// `(C, Nat, element) -> C` on arrays. A position that is out of range changes nothing.
    Set,
    /// `(C, Nat, bool) -> Nat` on bytes: the number in so many, which were proved to be there. `true` is big-endian.
    ReadNumber,
    /// `(Bytes, bool) -> C` on arrays of words: those that fill the bytes, in that byte order.
    ReadWords,
    /// `(C) -> Option<Bytes>` on arrays: the bytes that it is read from, if it is read in place. Fusion removes it.
    Encoding,
    /// `(C, Nat, Bytes) -> C` on arrays: `Drop`, given the `Encoding` of its result. Fusion removes it.
    Resume,
    /// `(C, bool) -> Nat` on bytes: how many a flat layout's length prefix takes.
    PrefixWidth,
    /// `(C, bool) -> Nat` on bytes: the length that such a prefix gives, but no more than there are bytes.
    PrefixLength,
    /// `(C) -> bool` on bytes.
    IsUtf8,
    /// `(C, u8, bool) -> Bytes` on `Nat`: so many of its low bytes. `true` is big-endian.
    Digits,
    /// `(C, bool) -> C` on bytes: the same, after a flat layout's length prefix.
    Framed,
    /// `(C) -> Bytes` on text: its UTF-8.
    AsBytes,
    /// `(C) -> Nat` on bytes and text: how much room a prefix needs to take them in. Only passes make this.
    Room,
}

const NAMES: &[(Intrinsic, &str)] = &[
    (Intrinsic::Add, "add"),
    (Intrinsic::Subtract, "sub"),
    (Intrinsic::SubtractSize, "sub_size"),
    (Intrinsic::Multiply, "mul"),
    (Intrinsic::Divide, "div"),
    (Intrinsic::Remainder, "rem"),
    (Intrinsic::BitAnd, "bitand"),
    (Intrinsic::BitOr, "bitor"),
    (Intrinsic::BitXor, "bitxor"),
    (Intrinsic::Equal, "eq"),
    (Intrinsic::Less, "lt"),
    (Intrinsic::LessEqual, "le"),
    (Intrinsic::ToNat, "to_nat"),
    (Intrinsic::FromNat, "from_nat"),
    (Intrinsic::Length, "len"),
    (Intrinsic::Index, "index"),
    (Intrinsic::Take, "take"),
    (Intrinsic::Drop, "drop"),
    (Intrinsic::Append, "append"),
    (Intrinsic::Push, "push"),
    (Intrinsic::Set, "set"),
    (Intrinsic::ReadNumber, "read_number"),
    (Intrinsic::ReadWords, "read_words"),
    (Intrinsic::PrefixWidth, "prefix_width"),
    (Intrinsic::PrefixLength, "prefix_length"),
    (Intrinsic::IsUtf8, "is_utf8"),
    (Intrinsic::Digits, "few_digits"),
    (Intrinsic::Framed, "framed"),
    (Intrinsic::AsBytes, "as_bytes"),
];

impl Intrinsic {
    /// The intrinsic that the prelude calls `name`.
    pub fn named(name: &str) -> Option<Intrinsic> {
        NAMES.iter().find(|entry| entry.1 == name).map(|entry| entry.0)
    }

    /// Its name in the prelude and in the runtime.
    pub fn name(self) -> &'static str {
        NAMES.iter().find(|entry| entry.0 == self).map_or("", |entry| entry.1)
    }

    /// The types of the operands and of the result, if `carrier` has this operation.
    pub fn signature(self, carrier: &Type) -> Option<(Vec<Type>, Type)> {
        use Intrinsic::*;
        let own = || carrier.clone();
        Some(match (self, carrier.head) {
            (Add | Subtract | Multiply | BitAnd | BitOr | BitXor, Head::Nat | Head::Word(_))
            | (SubtractSize, Head::Nat)
            | (Divide | Remainder, Head::Nat | Head::Word(Word { signed: false, .. }))
            | (Append, Head::Array | Head::Bytes | Head::Str) => (vec![own(), own()], own()),
            (Equal | Less | LessEqual, Head::Nat | Head::Word(_) | Head::Char) => (vec![own(), own()], Type::BOOL),
            (ToNat, Head::Word(_) | Head::Char) | (Length, Head::Array | Head::Bytes) => (vec![own()], Type::NAT),
            (FromNat, Head::Word(_)) => (vec![Type::NAT], own()),
            (Index, Head::Array | Head::Bytes) => (vec![own(), Type::NAT], carrier.element()?),
            (Take | Drop, Head::Array | Head::Bytes) => (vec![own(), Type::NAT], own()),
            (Push, _) => (vec![own(), carrier.element()?], own()),
            (Set, Head::Array) => (vec![own(), Type::NAT, carrier.element()?], own()),
            (ReadNumber, Head::Bytes) => (vec![own(), Type::NAT, Type::BOOL], Type::NAT),
            (ReadWords, Head::Array) => (vec![Type::BYTES, Type::BOOL], own()),
            (Encoding, Head::Array) => (vec![own()], Type::new(Head::Data(DataId::OPTION), vec![Type::BYTES])),
            (Resume, Head::Array) => (vec![own(), Type::NAT, Type::BYTES], own()),
            (PrefixWidth | PrefixLength, Head::Bytes) => (vec![own(), Type::BOOL], Type::NAT),
            (IsUtf8, Head::Bytes) => (vec![own()], Type::BOOL),
            (Digits, Head::Nat) => (vec![own(), Type::simple(Head::Word(Word::BYTE)), Type::BOOL], Type::BYTES),
            (Framed, Head::Bytes) => (vec![own(), Type::BOOL], own()),
            (AsBytes, Head::Str) => (vec![own()], Type::BYTES),
            (Room, Head::Bytes | Head::Str) => (vec![own()], Type::NAT),
            _ => return None,
        })
    }
}
