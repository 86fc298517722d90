//! Operators. Where a type is expected some of them form types; otherwise each is a function of its operand's module.

use super::{Argument, Call, Context, Elaborator, Typed};
use crate::diagnostic::{Kind, Location};
use crate::elaborate::Outcome;
use crate::kernel::*;
use crate::syntax::{BinaryOperator, Expression, Precedence, UnaryOperator};

/// The function that an operator stands for. `a > b` is `b < a`, and `a != b` is `!(a == b)`.
pub(in crate::elaborate) fn function_name(operator: BinaryOperator) -> &'static str {
    use BinaryOperator::*;
    match operator {
        Or => "or",
        And => "and",
        Equal | NotEqual => "eq",
        Less | Greater => "lt",
        LessOrEqual | GreaterOrEqual => "le",
        BitOr => "bitor",
        BitXor => "bitxor",
        BitAnd => "bitand",
        ShiftLeft => "shl",
        ShiftRight => "shr",
        Add => "add",
        Subtract => "sub",
        Multiply => "mul",
        Divide => "div",
        Remainder => "rem",
    }
}

/// An operator's arguments, and the type that chooses its function.
pub(super) struct Operands<'e> {
    pub ty: Value,
    pub arguments: Vec<Argument<'e>>,
}

impl<'e> Elaborator<'_, 'e> {
    pub(super) fn elaborate_binary(
        &mut self,
        context: &Context,
        operator: BinaryOperator,
        left: &'e Expression,
        right: &'e Expression,
        expected: Option<&Value>,
        location: Location,
    ) -> Outcome<Typed> {
        use BinaryOperator::*;
        let wants_type = expected.is_some_and(|expected| self.is_universe(expected));
        match operator {
            Equal if wants_type => self.equation_type(context, left, right, location),
            NotEqual if wants_type => {
                let equation = self.equation_type(context, left, right, location)?;
                self.negated_type(equation.term, location)
            }
            And if wants_type => Ok(self.tuple_type(context, [left, right])),
            And | Or => self.short_circuit(context, operator == And, left, right, location),
            _ => {
                let result = expected.filter(|_| operator.precedence() != Precedence::Comparison);
                let operands = self.operands(context, operator, left, right, result)?;
                // Only types have no `eq` and could still be meant as an equation without being told so.
                if operator == Equal && self.is_universe(&operands.ty) {
                    return self.equation_type(context, left, right, location);
                }
                self.apply_operator(context, operator, operands, result, location)
            }
        }
    }

    pub(super) fn apply_operator(
        &mut self,
        context: &Context,
        operator: BinaryOperator,
        Operands { ty, mut arguments }: Operands<'e>,
        expected: Option<&Value>,
        location: Location,
    ) -> Outcome<Typed> {
        if let BinaryOperator::Greater | BinaryOperator::GreaterOrEqual = operator {
            arguments.reverse();
        }
        if let (Precedence::Shift, Argument::Written(amount)) = (operator.precedence(), &arguments[1])
            && !super::expression::is_plain_arithmetic(amount)
        {
            // As in Rust, the amount of a shift may be of any integer type.
            let (ghost_uses, target) = (self.ghost_uses, self.subset_base(&ty).unwrap_or(ty.clone()));
            let converted = self.convert(context, amount, target, amount.location)?;
            arguments[1] = Argument::Done(
                converted,
                amount.location,
                std::mem::replace(&mut self.ghost_uses, ghost_uses) - ghost_uses,
            );
        }
        let typed = self.call_operator(
            context,
            (function_name(operator), operator.symbol()),
            &ty,
            arguments,
            expected,
            location,
        )?;
        if operator != BinaryOperator::NotEqual {
            return Ok(typed);
        }
        let ty = typed.ty.clone();
        self.call_operator(context, ("not", "!"), &ty, vec![Argument::Done(typed, location, 0)], None, location)
    }

    /// A literal takes its type from the other operand, or else from the type expected of the result.
    pub(super) fn operands(
        &mut self,
        context: &Context,
        operator: BinaryOperator,
        left: &'e Expression,
        right: &'e Expression,
        result: Option<&Value>,
    ) -> Outcome<Operands<'e>> {
        let (first, argument) = self.operand(context, left);
        let mut arguments = vec![argument, Argument::Written(right)];
        if self.is_unknown(&first.ty) && operator.precedence() != Precedence::Shift {
            let second;
            (second, arguments[1]) = self.operand(context, right);
            self.unify(context, &first.ty, &self.subset_base(&second.ty).unwrap_or(second.ty), left.location);
        }
        if self.machine.whnf_or_blocked(&first.ty).1
            && let Some(ty) = self.literal_target(result)?.filter(|ty| self.takes_integers(ty))
        {
            self.unify(context, &first.ty, &ty, left.location);
        }
        self.progress();
        let ty = self
            .expose(&first.ty, "this operand", left.location)
            .inspect_err(|_| self.skim_all(context, &arguments))?;
        let is_vector = self.machine.data_type(&ty).is_some_and(|ty| self.is_prelude_type(&ty, "Vect"));
        if is_vector && function_name(operator) == "eq" {
            return self.as_lists(context, Operands { ty, arguments }, left.location);
        }
        Ok(Operands { ty, arguments })
    }

    /// Two vectors are compared as the lists that they are, since no equality is derived for an indexed type.
    fn as_lists(&mut self, context: &Context, vectors: Operands<'e>, location: Location) -> Outcome<Operands<'e>> {
        let mut lists = Operands { ty: vectors.ty.clone(), arguments: Vec::new() };
        for vector in &vectors.arguments {
            let vector = Typed { term: self.argument(context, vector, &vectors.ty, location), ty: vectors.ty.clone() };
            let operand = vec![Argument::Done(vector, location, 0)];
            let list = self.call_operator(context, ("to_list", "=="), &vectors.ty, operand, None, location)?;
            lists.ty = self.expose(&list.ty, "this operand", location)?;
            lists.arguments.push(Argument::Done(list, location, 0));
        }
        Ok(lists)
    }

    fn call_operator(
        &mut self,
        context: &Context,
        (name, symbol): (&str, &str),
        ty: &Value,
        explicit: Vec<Argument<'e>>,
        expected: Option<&Value>,
        location: Location,
    ) -> Outcome<Typed> {
        let Some(function) = self.find_method_within(ty, name, true, location)? else {
            let shown = self.show(&context.frames, ty);
            self.skim_all(context, &explicit);
            let message = format!(
                "`{symbol}` does not apply to {shown}: it needs a function `{name}` that takes that type first"
            );
            let note = "\none is derived only for a type without variables, indices, functions or dependent fields";
            let message = if name == "eq" { message + note } else { message };
            return Err(self.error(Kind::Type, location, message));
        };
        let head = self.global(function, location)?;
        self.call(context, head, Call { implicit: &[], explicit, expected, location })
    }

    fn equation_type(
        &mut self,
        context: &Context,
        left: &'e Expression,
        right: &'e Expression,
        location: Location,
    ) -> Outcome<Typed> {
        use crate::syntax::ExpressionKind::{Closure, Tuple};
        // The side that says more about its type goes first.
        let is_reticent = |side: &Expression| matches!(side.kind, Closure { .. } | Tuple(_));
        let swapped =
            is_reticent(left) && !is_reticent(right) || left.as_name().is_some_and(|name| *name.text == *"refl");
        let (leader, follower) = if swapped { (right, left) } else { (left, right) };
        let Typed { term: first, ty } = self.infer(context, leader);
        let second = self.check(context, follower, &ty);
        self.progress();
        // Two literals are numbers, and nothing outside the equation could say otherwise.
        self.expose_if_possible(&ty);
        let (left, right) = if swapped { (second, first) } else { (first, second) };
        let ty = self.quote(context, &ty, location)?;
        Ok(Typed { term: Term::new(TermKind::Equation { ty, left, right }), ty: Value::universe() })
    }

    pub(super) fn negated_type(&mut self, proposition: Term, location: Location) -> Outcome<Typed> {
        let empty = Term::global(self.prelude(None, "Empty", location)?);
        let binders = [Binder::new("_".into(), Mode::Runtime, proposition)];
        Ok(Typed { term: Term::new(TermKind::FunctionType(binders.into(), empty)), ty: Value::universe() })
    }

    pub(super) fn elaborate_unary(
        &mut self,
        context: &Context,
        operator: UnaryOperator,
        operand: &'e Expression,
        expected: Option<&Value>,
        location: Location,
    ) -> Outcome<Typed> {
        if operator == UnaryOperator::Not && expected.is_some_and(|expected| self.is_universe(expected)) {
            let proposition = self.check_type(context, operand);
            return self.negated_type(proposition, location);
        }
        let (typed, argument) = self.operand(context, operand);
        if let Some(ty) = self.literal_target(expected)?.filter(|_| self.machine.whnf_or_blocked(&typed.ty).1) {
            self.unify(context, &typed.ty, &ty, location);
        }
        let ty = self.expose(&typed.ty, "this operand", location)?;
        match operator {
            UnaryOperator::Not if self.is_universe(&ty) => self.negated_type(typed.term, location),
            UnaryOperator::Not => self.call_operator(context, ("not", "!"), &ty, vec![argument], expected, location),
            UnaryOperator::Negate => self.call_operator(context, ("neg", "-"), &ty, vec![argument], expected, location),
        }
    }

    /// `value as T` is the function `to_t`.
    pub(super) fn elaborate_cast(
        &mut self,
        context: &Context,
        value: &'e Expression,
        target: &'e Expression,
        location: Location,
    ) -> Outcome<Typed> {
        let target = self.check_type(context, target);
        let target = self.expose(&self.evaluate(context, &target), "this", location)?;
        self.convert(context, value, target, location)
    }

    fn convert(
        &mut self,
        context: &Context,
        value: &'e Expression,
        target: Value,
        location: Location,
    ) -> Outcome<Typed> {
        let (typed, argument) = self.operand(context, value);
        let ty = self.expose(&typed.ty, "this value", value.location)?;
        let source = self.subset_base(&ty).unwrap_or(ty);
        if self.machine.passively(|| self.machine.equal(&source, &target)) {
            return Ok(Typed { term: self.argument(context, &argument, &target, location), ty: target });
        }
        let name = self.machine.data_type(&target).map(|data| format!("to_{}", data.declaration.name.to_lowercase()));
        let Some(function) = name.map_or(Ok(None), |name| self.find_method(&source, &name, true, location))? else {
            let (from, to) = (self.show(&context.frames, &typed.ty), self.show(&context.frames, &target));
            return Err(self.error(Kind::Type, location, format!("`as` does not convert {from} to {to}")));
        };
        let head = self.global(function, location)?;
        self.call(context, head, Call { implicit: &[], explicit: vec![argument], expected: None, location })
    }

    /// `v[i]` is `v.index(i, proof)` with the bound proved for the user, or `v.get(i)` for an index that is a `Fin`.
    pub(super) fn elaborate_index(
        &mut self,
        context: &Context,
        base: &'e Expression,
        index: &'e Expression,
        expected: Option<&Value>,
        location: Location,
    ) -> Outcome<Typed> {
        let ((whole, first), (position, second)) = (self.operand(context, base), self.operand(context, index));
        let ty = self.expose(&whole.ty, "this value", base.location)?;
        let is_fin = self.machine.data_type(&position.ty).is_some_and(|ty| self.is_prelude_type(&ty, "Fin"));
        match is_fin {
            true => self.call_operator(context, ("get", "[..]"), &ty, vec![first, second], expected, location),
            false => self.call_operator(
                context,
                ("index", "[..]"),
                &ty,
                vec![first, second, Argument::Proved],
                expected,
                location,
            ),
        }
    }
}
