//! The encoding of each type, stated once for writing and reading.
//!
//! Every field and variant must be listed, or this does not compile. A change here after a release needs a new
//! version of the crate, which is what tells one format from another.

use super::wire::{Codec, Reader, Writer};
use crate::derivation::{Codec as LayoutCodec, Derivation, Extent, Layout, Medium, Member, Search};
use crate::kernel::{
    Availability, Binder, Body, Branch, Constraint, Constructor, ConstructorId, Data, Declaration, Definition,
    Direction, GlobalId, HoleId, Index, Induction, Level, Levels, Match, Mode, Opaque, Origin, Primitive, Recursion,
    Replacement, Representation, Role, Subject, TermKind, Universes,
};
use crate::module::{Entry, Form, Meaning, Namespace, NamespaceId, Notes};

/// A struct is its fields in order. An enum is the number of its variant, and then that variant's fields.
macro_rules! codec {
    (struct $ty:ident $fields:tt) => {
        impl Codec for $ty {
            fn write(&self, writer: &mut Writer) {
                let $ty $fields = self;
                codec!(@write writer $fields);
            }

            fn read(reader: &mut Reader<'_>) -> Option<$ty> {
                codec!(@read reader $fields);
                Some($ty $fields)
            }
        }
    };
    (enum $ty:ident { $($tag:literal $variant:ident $(($($positional:ident),*))? $({ $($named:ident),* })?,)* }) => {
        impl Codec for $ty {
            fn write(&self, writer: &mut Writer) {
                match self {$(
                    $ty::$variant $(($($positional),*))? $({ $($named),* })? => {
                        writer.number($tag);
                        codec!(@write writer ($($($positional),*)? $($($named),*)?));
                    }
                )*}
            }

            fn read(reader: &mut Reader<'_>) -> Option<$ty> {
                match reader.number() {
                    $(Some($tag) => {
                        codec!(@read reader ($($($positional),*)? $($($named),*)?));
                        Some($ty::$variant $(($($positional),*))? $({ $($named),* })?)
                    })*
                    _ => None,
                }
            }
        }
    };
    (@$direction:ident $stream:ident { $($field:ident),* $(,)? }) => { codec!(@$direction $stream ($($field),*)) };
    (@write $writer:ident ($($field:ident),*)) => { $($field.write($writer);)* };
    (@read $reader:ident ($($field:ident),*)) => { $(let $field = Codec::read($reader)?;)* };
}
pub(super) use codec;

/// A place in one block's source means nothing in another.
impl Codec for Origin {
    fn write(&self, _: &mut Writer) {}

    fn read(_: &mut Reader<'_>) -> Option<Origin> {
        Some(Origin::NONE)
    }
}

impl Codec for Levels {
    fn write(&self, writer: &mut Writer) {
        self.as_slice().to_vec().write(writer);
    }

    fn read(reader: &mut Reader<'_>) -> Option<Levels> {
        Vec::read(reader).map(Levels::new)
    }
}

codec! { struct Index(index) }
codec! { struct HoleId(index) }
codec! { struct GlobalId { unit, index } }
codec! { struct ConstructorId { data, index } }
codec! { enum Level { 0 Parameter(index), 1 Local(index), 2 Unknown, } }
codec! { struct Constraint { lower, gap, upper } }
codec! { struct Universes { parameters, relevant, constraints } }

codec! { enum Mode { 0 Ghost, 1 Runtime, 2 Once, 3 Const, } }
codec! { struct Binder { name, mode, implicit, borrowed, ty } }
codec! { enum Direction { 0 Repr, 1 Unrepr, } }
codec! { enum Subject { 0 Data(data), 1 Tuple, 2 Equation, } }
codec! { struct Branch { constructor, names, body } }
codec! { struct Match { subject, scrutinee, erased, result, branches, default, origin } }
codec! {
    enum TermKind {
        0 Variable(index, origin),
        1 Global(id, levels, origin),
        2 Universe(level),
        3 FunctionType(binders, result),
        4 Lambda(binders, body),
        5 Apply(function, arguments),
        6 TupleType(binders),
        7 Tuple(components),
        8 Project(tuple, position, origin),
        9 Equation { ty, left, right },
        10 Refl,
        11 Construct(constructor, arguments),
        12 Numeral { data, count, base },
        13 Match(cases),
        14 Let { name, mode, value, body },
        15 Annotated { term, ty },
        16 ReprType(ty),
        17 Cross { direction, ty, term },
        18 Descent { call, comparison, proof },
        19 Hole(id, arguments),
    }
}

codec! { enum Availability { 0 Runtime, 1 Ghost, 2 Partial, } }
codec! { enum Opaque { 0 Axiom, 1 Extern, 2 Law, 3 Unfinished, } }
codec! {
    enum Primitive {
        0 Add, 1 Subtract, 2 Multiply, 3 Divide, 4 Remainder, 5 Power, 6 And, 7 Or, 8 Xor, 9 Less, 10 LessEqual,
        11 Equal,
    }
}
codec! { enum Role { 0 Plain, 1 Eliminator(data), 2 Primitive { operation, result }, 3 FromNumber, 4 ToNumber, } }
codec! { struct Definition { term, is_function, recursive, role } }
codec! { enum Recursion { 0 None, 1 Direct, 2 Nested, 3 Mutual, 4 Infinitary, } }
codec! { struct Constructor { name, fields, indices, recursion } }
codec! { struct Data { header, parameters, constructors, group, positive, cumulative, successor } }
codec! { enum Body { 0 Data(data), 1 Definition(definition), 2 Opaque(reason), } }
codec! { struct Induction { eliminator, coherence } }
codec! { struct Representation { carrier, carrier_levels, operations, induction, constructor_laws } }
codec! { struct Replacement { function, proof } }
codec! {
    struct Declaration {
        name, ty, body, availability, universes, is_proof, mentions, runtime_uses, representation, replacement,
    }
}

codec! { struct NamespaceId { unit, index } }
codec! { enum Meaning { 0 Global(id), 1 Constructor(id), 2 Namespace(id), } }
codec! { struct Entry { name, meaning, public } }
codec! { struct Namespace { name, parent, is_prelude, entries, constructors, globs } }
codec! { enum Form { 0 Data, 1 Struct, 2 Type, 3 Function, 4 Const, } }
codec! { struct Notes { form, home, braced, derivation } }

codec! { enum Derivation { 0 Layout(layout), 1 Refinement { members, search }, } }
codec! { struct Search { function, is_given, can_fail } }
codec! { struct Member { name, function } }
codec! { struct Layout { medium, codec, report, search } }
codec! { enum Medium { 0 Packed, 1 Flat, } }
codec! { struct LayoutCodec { valid, encode, parse, accepts, inverts, bound, explain, extent, finders } }
codec! { enum Extent { 0 Known { size, is_total }, 1 Measured { least, left, skips }, 2 Open { least }, } }
