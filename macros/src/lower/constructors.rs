//! Building a value of a data type, in whichever way the type is represented.

use datatt_checker::kernel::{ConstructorId, DataType, Frames, GlobalId, Levels, Recursion, Term, Value};

use super::Slot;
use super::body::Translator;
use crate::ir::{Constructor, Expression, Head, Intrinsic, Literal, Type};
use crate::source::Native;

/// How the constructors of a data type exist at run time.
pub(super) enum Scheme {
    /// As the variants of an enum or as a struct.
    Variants,
    /// Each as this constructor of a built-in carrier, with the same fields.
    Carrier(Vec<Constructor>),
    /// The only one holds a number, which is the bit pattern of a word or a `char`.
    Bits,
    /// As extern operations, told apart by a `view`.
    View,
    /// As the operations of an algebra with this eliminator.
    Algebra(GlobalId),
}

impl Translator<'_, '_> {
    pub(super) fn scheme(&self, ty: &DataType, layout: &Type) -> Scheme {
        let Some(representation) = &ty.declaration.representation else { return Scheme::Variants };
        if let Some(induction) = &representation.induction {
            return Scheme::Algebra(induction.eliminator);
        }
        let native = self.lowering.natives.get(ty.id);
        let is_structural = native == Some(Native::Structural);
        if !(is_structural || native == Some(Native::Counting) && layout.head == Head::Nat) {
            return Scheme::View;
        }
        let constructors = &ty.data().constructors;
        if matches!(layout.head, Head::Word(_) | Head::Char) && constructors.len() == 1 {
            return Scheme::Bits;
        }
        let counterpart = |recursion: &[Recursion]| match (layout.head, recursion) {
            (Head::Nat, []) => Some(Constructor::Zero),
            (Head::Nat, [Recursion::Direct]) => Some(Constructor::Succ),
            _ if layout.element().is_none() => None,
            (_, []) => Some(Constructor::Empty),
            (_, [Recursion::None, Recursion::Direct]) => Some(Constructor::Cons),
            (_, [Recursion::Direct, Recursion::None]) => Some(Constructor::Snoc),
            _ => None,
        };
        let counterparts = constructors.iter().map(|constructor| counterpart(&constructor.recursion));
        counterparts.collect::<Option<_>>().map_or(Scheme::View, Scheme::Carrier)
    }

    pub(super) fn construct(
        &mut self,
        id: ConstructorId,
        arguments: &[Term],
        expected: &Value,
        scope: &Frames,
    ) -> Option<Expression> {
        let values = self.delay_all(arguments, scope);
        let own_type = || self.machine.data_type(&self.machine.constructed_type(id, &values, Levels::NONE)?);
        let ty = self.machine.data_type(expected).filter(|ty| ty.id == id.data).or_else(own_type)?;
        let fields = self.spine(&arguments[ty.data().parameters..], ty.fields(id.index), scope)?;
        self.build(&ty, id.index, &values, fields)
    }

    /// `values` are the parameters and the fields, and `fields` has an expression for each that is not ghost.
    pub(super) fn build(
        &mut self,
        ty: &DataType,
        constructor: usize,
        values: &[Value],
        fields: Vec<Option<Expression>>,
    ) -> Option<Expression> {
        let layout = self.layout(&Value::global(ty.id).family(ty.arguments.clone()));
        match (self.scheme(ty, &layout), layout.head, fields.first()) {
            (Scheme::Variants, ..) => {
                let data = self.lowering.data(ty.id);
                let kept = fields.into_iter().zip(&data.fields[constructor]).filter(|(_, kept)| kept.is_some());
                let (constructor, fields) = (Constructor::Variant(data.id, constructor), kept.filter_map(|it| it.0));
                Some(Expression::Construct { constructor, ty: layout, fields: fields.collect() })
            }
            (Scheme::Carrier(constructors), ..) => {
                Some(carried(constructors[constructor], layout, fields.into_iter().flatten().collect()))
            }
            (Scheme::Bits, Head::Word(word), Some(Some(Expression::Literal(Literal::Nat(bits))))) => {
                Some(Expression::Literal(Literal::Word(word, u128::try_from(bits).ok()?)))
            }
            (Scheme::Bits, Head::Char, Some(Some(Expression::Literal(Literal::Nat(code))))) => {
                let character = u32::try_from(code).ok().and_then(char::from_u32);
                Some(character.map_or(Expression::Unreachable, |it| Expression::Literal(Literal::Char(it))))
            }
            (Scheme::Bits, Head::Word(_), _) => {
                let arguments = fields.into_iter().flatten().take(1).collect();
                Some(Expression::Intrinsic { intrinsic: Intrinsic::FromNat, ty: layout, arguments })
            }
            (Scheme::Bits | Scheme::View | Scheme::Algebra(_), ..) => {
                let operation = ty.declaration.representation.as_ref()?.operations[constructor];
                let signature = self.lowering.signature(operation);
                let slots = signature.slots.get(ty.data().parameters..)?;
                let kept = fields.into_iter().zip(slots).filter(|(_, slot)| matches!(slot, Slot::Value(_)));
                let type_arguments = self.type_arguments(&signature, values);
                Some(self.invoke(operation, type_arguments, kept.filter_map(|(field, _)| field).collect()))
            }
        }
    }
}

/// A built-in carrier's constructor. Text and bytes that are known throughout become one literal.
fn carried(constructor: Constructor, ty: Type, fields: Vec<Expression>) -> Expression {
    use Expression::Literal as Known;
    Known(match (constructor, ty.head, fields.as_slice()) {
        (Constructor::Empty, Head::Str, _) => Literal::Str("".into()),
        (Constructor::Empty, Head::Bytes, _) => Literal::Bytes([].into()),
        (Constructor::Cons, _, [Known(Literal::Char(first)), Known(Literal::Str(rest))]) => {
            Literal::Str(format!("{first}{rest}").into())
        }
        (Constructor::Cons, _, [Known(Literal::Word(_, first)), Known(Literal::Bytes(rest))]) => {
            Literal::Bytes([&first.to_le_bytes()[..1], rest].concat().into())
        }
        _ => return Expression::Construct { constructor, ty, fields },
    })
}
