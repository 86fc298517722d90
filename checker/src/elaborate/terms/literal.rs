//! Literals, which take whatever form their expected type has: numbers, characters, text and lists.

use super::{Argument, Call, Context, Elaborator, Head, Typed};
use crate::diagnostic::{Kind, Location};
use crate::elaborate::Outcome;
use crate::kernel::*;
use crate::syntax::{Expression, Integer, Literal};
use num_bigint::BigUint;

/// A literal of an indexed type, such as `Fin<n>`, is written out in constructors up to this size.
pub(in crate::elaborate) const SMALL_NUMBER: u32 = 16;
/// Each element of a literal is one more level of every tree that holds it.
const LONGEST_LITERAL: usize = 10_000;

/// One of the prelude's machine integers.
#[derive(Clone, Copy)]
pub(in crate::elaborate) struct Word {
    bits: u32,
    signed: bool,
}

/// A data type with one constructor that ends a chain, and one that extends it.
#[derive(Clone, Copy)]
pub(in crate::elaborate) struct ListShape {
    pub end: ConstructorId,
    pub link: ConstructorId,
    /// The element comes after the rest, as in a snoc list.
    pub grows_at_back: bool,
}

impl<'e> Elaborator<'_, 'e> {
    pub fn word(&self, ty: &DataType) -> Option<Word> {
        let (sign, bits) = ty.declaration.name.split_at_checked(1)?;
        let word = Word { bits: bits.parse().ok()?, signed: sign == "i" };
        (matches!(sign, "u" | "i") && self.agenda.names.is_prelude(ty.id)).then_some(word)
    }

    /// The shape of a type whose linking constructor has `elements` explicit fields besides the recursive one.
    pub fn chain_shape(&self, ty: &DataType, elements: usize) -> Option<ListShape> {
        let explicit = |constructor: &Constructor| -> Vec<bool> {
            let fields = constructor.fields.iter().zip(&constructor.recursion).filter(|(field, _)| !field.implicit);
            fields.map(|(_, recursion)| *recursion == Recursion::Direct).collect()
        };
        let [first, second] = &ty.data().constructors[..] else { return None };
        let (end, link) = if explicit(first).is_empty() { (first, second) } else { (second, first) };
        let (index, fields) = (usize::from(std::ptr::eq(link, second)), explicit(link));
        let id = |index| ConstructorId { data: ty.id, index };
        (explicit(end).is_empty() && fields.len() == elements + 1 && fields.iter().filter(|it| **it).count() == 1)
            .then(|| ListShape { end: id(1 - index), link: id(index), grows_at_back: fields[0] })
    }

    pub(super) fn takes_integers(&self, ty: &Value) -> bool {
        self.machine.data_type(ty).is_some_and(|ty| self.word(&ty).is_some() || ty.data().successor.is_some())
    }

    /// The type that a literal should take: the expected one if it is known, or the one inside an expected subset.
    pub(super) fn literal_target(&mut self, expected: Option<&Value>) -> Outcome<Option<Value>> {
        let Some(expected) = expected else { return Ok(None) };
        let (normal, blocked) = self.machine.whnf_or_blocked(expected);
        match self.subset_base(&normal) {
            _ if self.holes.is_error(&normal) => Err(self.fail_quietly()),
            Some(base) => self.literal_target(Some(&base)),
            None => Ok((!blocked).then(|| expected.clone())),
        }
    }

    pub fn elaborate_literal(
        &mut self,
        context: &Context,
        literal: &Literal,
        expected: Option<&Value>,
        location: Location,
    ) -> Outcome<Typed> {
        let target = self.literal_target(expected)?;
        match literal {
            Literal::Bool(holds) => {
                Ok(Typed { term: self.truth(*holds, location)?, ty: self.prelude_type("bool", location)? })
            }
            Literal::Integer(integer) => self.integer(context, integer, target, location),
            Literal::Char(character) => {
                let data = self.prelude(None, "char", location)?;
                Ok(Typed { term: self.bounded(data, u32::from(*character).into(), location)?, ty: Value::global(data) })
            }
            Literal::String(text) => {
                self.text(text.chars().map(u32::from).collect(), ["Str", "char"], target, location)
            }
            Literal::ByteString(bytes) => {
                self.text(bytes.iter().map(|byte| u32::from(*byte)).collect(), ["Bytes", "u8"], target, location)
            }
        }
    }

    /// A word or a character: a number, and a proof that it is in range.
    fn bounded(&mut self, data: GlobalId, count: BigUint, location: Location) -> Outcome<Term> {
        let number = Term::new(TermKind::Numeral { data: self.prelude(None, "Nat", location)?, count, base: None });
        Ok(Term::new(TermKind::Construct(ConstructorId { data, index: 0 }, vec![number, Term::new(TermKind::Refl)])))
    }

    fn integer(
        &mut self,
        context: &Context,
        integer: &Integer,
        target: Option<Value>,
        location: Location,
    ) -> Outcome<Typed> {
        let is_numeric = |ty: &DataType| self.word(ty).is_some() || self.chain_shape(ty, 0).is_some();
        let target = target.filter(|ty| self.machine.data_type(ty).is_some_and(|ty| is_numeric(&ty)));
        let ty = match (&integer.suffix, target) {
            (Some(suffix), _) => self.prelude_type(suffix, location)?,
            (None, Some(ty)) => ty,
            (None, None) => self.prelude_type(if integer.negative { "i32" } else { "Nat" }, location)?,
        };
        let data = self.machine.data_type(&ty).ok_or_else(|| self.fail_quietly())?;
        let (magnitude, is_negative) = (&integer.magnitude, integer.negative && integer.magnitude.bits() > 0);
        if magnitude.bits() > self.agenda.kernel.limits.numeral_bits {
            return Err(self.error(
                Kind::Limit,
                location,
                "this number is too large; raise the limit with `#![datatt(numeral_bits = ..)]`",
            ));
        }
        let bits = match self.word(&data) {
            Some(Word { bits, signed }) => {
                let (modulus, bound) = (BigUint::ONE << bits, BigUint::ONE << (bits - u32::from(signed)));
                match is_negative {
                    true => (signed && *magnitude <= bound).then(|| modulus - magnitude),
                    false => (*magnitude < bound).then(|| magnitude.clone()),
                }
            }
            None if is_negative => None,
            None => return self.count_up(context, magnitude, &ty, location),
        };
        match bits {
            Some(bits) => Ok(Typed { term: self.bounded(data.id, bits, location)?, ty }),
            None => Err(self.out_of_range(
                context,
                &format!("{}{magnitude}", if is_negative { "-" } else { "" }),
                &ty,
                location,
            )),
        }
    }

    fn out_of_range(&mut self, context: &Context, number: &str, ty: &Value, location: Location) -> super::Failed {
        self.error(Kind::Type, location, format!("`{number}` is out of range for {}", self.show(&context.frames, ty)))
    }

    /// A number in a type shaped like `Nat` or `Fin`.
    pub(super) fn count_up(
        &mut self,
        context: &Context,
        number: &BigUint,
        ty: &Value,
        location: Location,
    ) -> Outcome<Typed> {
        let data = self.machine.data_type(ty).ok_or_else(|| self.fail_quietly())?;
        if data.data().successor.is_some() {
            let term = Term::new(TermKind::Numeral { data: data.id, count: number.clone(), base: None });
            return Ok(Typed { term, ty: ty.clone() });
        }
        let call = |explicit| Call { implicit: &[], explicit, expected: Some(ty), location };
        if self.is_prelude_type(&data, "Fin") {
            let bound = self.machine.offset(&data.arguments[0]);
            if bound.base.is_none() && bound.count <= *number {
                return Err(self.out_of_range(context, &number.to_string(), ty, location));
            }
            if *number > SMALL_NUMBER.into() || bound.count <= *number && !self.has_holes(ty) {
                let function = self.prelude(Some("fin"), "from_nat", location)?;
                let head = self.global(function, location)?;
                return self.call(context, head, call(vec![Argument::Number(number.clone()), Argument::Proved]));
            }
        }
        let shape = self.chain_shape(&data, 0).ok_or_else(|| self.fail_quietly())?;
        self.require_short(usize::try_from(number).unwrap_or(usize::MAX), location)?;
        match number.bits() {
            0 => self.call(context, Head::Constructor(shape.end), call(Vec::new())),
            _ => self.call(context, Head::Constructor(shape.link), call(vec![Argument::Number(number - 1u32)])),
        }
    }

    pub fn require_short(&mut self, length: usize, location: Location) -> Outcome<()> {
        match length <= LONGEST_LITERAL {
            true => Ok(()),
            false => Err(self.error(
                Kind::Limit,
                location,
                format!("this literal stands for more than {LONGEST_LITERAL} constructors"),
            )),
        }
    }

    /// Text is a `Str` or `Bytes`, unless a `List` of its elements is expected.
    fn text(
        &mut self,
        codes: Vec<u32>,
        [usual, element]: [&str; 2],
        target: Option<Value>,
        location: Location,
    ) -> Outcome<Typed> {
        self.require_short(codes.len(), location)?;
        let element = self.prelude(None, element, location)?;
        let list = target.and_then(|ty| self.machine.data_type(&ty)).filter(|ty| self.is_prelude_type(ty, "List"));
        let (data, parameters) = match list {
            Some(list) => (list.id, vec![Term::global(element)]),
            None => (self.prelude(None, usual, location)?, Vec::new()),
        };
        let ty = Value::global(data).family(parameters.iter().map(|_| Value::global(element)).collect());
        let shape =
            self.machine.data_type(&ty).and_then(|ty| self.chain_shape(&ty, 1)).ok_or_else(|| self.fail_quietly())?;
        let mut term = Term::new(TermKind::Construct(shape.end, parameters.clone()));
        for code in codes.into_iter().rev() {
            let fields = [self.bounded(element, code.into(), location)?, term];
            term = Term::new(TermKind::Construct(shape.link, parameters.iter().cloned().chain(fields).collect()));
        }
        Ok(Typed { term, ty })
    }

    /// Compares a literal with a vector's length as a whole, since the last element alone would make a poor message.
    fn require_length(
        &mut self,
        context: &Context,
        expected: &Value,
        length: usize,
        location: Location,
    ) -> Outcome<()> {
        let Some(ty) = self.machine.data_type(expected).filter(|ty| self.is_prelude_type(ty, "Vect")) else {
            return Ok(());
        };
        let wanted = self.machine.offset(&ty.arguments[1]);
        if wanted.base.is_some() || wanted.count == length.into() {
            return Ok(());
        }
        let length = Value::numeral(self.prelude(None, "Nat", location)?, length.into(), None);
        Err(self.mismatch(
            &context.frames,
            &Value::global(ty.id).family(vec![ty.arguments[0].clone(), length]),
            expected,
            location,
        ))
    }

    pub(super) fn elaborate_list(
        &mut self,
        context: &Context,
        elements: &'e [Expression],
        rest: Option<&'e Expression>,
        expected: Option<&Value>,
        location: Location,
    ) -> Outcome<Typed> {
        self.require_short(elements.len(), location)?;
        let target = self.literal_target(expected);
        let target =
            target.inspect_err(|_| elements.iter().chain(rest).for_each(|element| self.skim(context, element)))?;
        let shape = target.as_ref().and_then(|ty| self.chain_shape(&self.machine.data_type(ty)?, 1));
        if let (Some(ty), None) = (&target, rest) {
            self.require_length(context, ty, elements.len(), location)?;
        }
        let (shape, tail) = match (shape, rest) {
            (Some(shape), _) => (shape, rest.map(Argument::Written)),
            (None, Some(rest)) => {
                let (typed, tail) = self.operand(context, rest);
                let ty = self.expose(&typed.ty, "this list", rest.location)?;
                let shape = self.machine.data_type(&ty).and_then(|ty| self.chain_shape(&ty, 1));
                let message = format!("{} is not shaped like a list", self.show(&context.frames, &ty));
                (shape.ok_or_else(|| self.error(Kind::Type, rest.location, message))?, Some(tail))
            }
            (None, None) => {
                let list = self.prelude_type("List", location)?.family(vec![Value::universe()]);
                (
                    self.machine
                        .data_type(&list)
                        .and_then(|ty| self.chain_shape(&ty, 1))
                        .ok_or_else(|| self.fail_quietly())?,
                    None,
                )
            }
        };
        if shape.grows_at_back && rest.is_some() {
            return Err(self.error(
                Kind::Type,
                location,
                "`..rest` comes last, and this kind of list grows at the back",
            ));
        }
        let call = |explicit| Call { implicit: &[], explicit, expected: target.as_ref(), location };
        let explicit = match (elements, tail) {
            ([], None) => return self.call(context, Head::Constructor(shape.end), call(Vec::new())),
            ([], Some(tail)) => {
                let ty = target.clone().unwrap_or_else(|| self.unknown_type(context, location));
                return Ok(Typed { term: self.argument(context, &tail, &ty, location), ty });
            }
            ([front @ .., last], _) if shape.grows_at_back => {
                vec![Argument::List(front, None), Argument::Written(last)]
            }
            ([only], Some(tail)) => vec![Argument::Written(only), tail],
            ([first, others @ ..], _) => vec![Argument::Written(first), Argument::List(others, rest)],
        };
        self.call(context, Head::Constructor(shape.link), call(explicit))
    }
}
