//! Numerals of any type that is shaped like `Nat`. The code for one does not grow with its value.

use datatt_checker::kernel::{DataType, GlobalId, Mode, Value, ValueKind};
use num_bigint::BigUint;

use super::Signature;
use super::body::Translator;
use super::constructors::Scheme;
use super::functions::Version;
use super::layout::sole_component;
use crate::ir::{self, Arm, Body, Constructor, Expression, FunctionId, Intrinsic, Literal, Local, Type};

/// Up to this many successors are written out, so that the optimiser sees them.
const MOST_WRITTEN_OUT: u8 = 4;

/// A representation by numbers of another type: zero is `start`, and the successor adds `step`.
struct Progression {
    carrier: GlobalId,
    start: BigUint,
    step: BigUint,
}

impl Translator<'_, '_> {
    /// `count` successors of `base`, or of zero.
    pub(super) fn numeral(&mut self, data: GlobalId, count: &BigUint, base: Option<Expression>) -> Option<Expression> {
        let ty = self.machine.data_type(&Value::global(data))?;
        let (successor, layout) = (ty.data().successor?, self.layout(&Value::global(data)));
        let literal = || Expression::Literal(Literal::Nat(count.clone()));
        match (self.scheme(&ty, &layout), base) {
            (Scheme::Carrier(_), None) => Some(literal()),
            (Scheme::Carrier(_), Some(base)) if *count != BigUint::ONE => {
                Some(Expression::Intrinsic { intrinsic: Intrinsic::Add, ty: layout, arguments: vec![base, literal()] })
            }
            (_, base) => {
                let few = u8::try_from(count).ok().filter(|count| *count <= MOST_WRITTEN_OUT);
                if let (None, Some(Progression { carrier, start, step })) = (few, self.progression(&ty)) {
                    let count = if base.is_some() { count * step } else { count * step + start };
                    return self.numeral(carrier, &count, base);
                }
                let base = base.or_else(|| self.build(&ty, 1 - successor, &[], Vec::new()))?;
                match few {
                    Some(few) => (0..few).try_fold(base, |below, _| self.build(&ty, successor, &[], vec![Some(below)])),
                    None => {
                        let function = self.counter(&ty, layout)?;
                        Some(Expression::Call {
                            function,
                            type_arguments: Vec::new(),
                            arguments: vec![literal(), base],
                        })
                    }
                }
            }
        }
    }

    fn progression(&self, ty: &DataType) -> Option<Progression> {
        let (machine, successor) = (&self.machine, ty.data().successor?);
        let operations = &ty.declaration.representation.as_ref()?.operations;
        let operate =
            |position: usize, operands: &[Value]| machine.apply(&Value::global(operations[position]), operands.into());
        let mut carrier = machine.carrier(&Value::global(ty.id))?;
        let mut below = Value::variable("below".into(), Mode::Runtime, carrier.clone(), 0);
        let (mut zero, mut above) = (operate(1 - successor, &[]), operate(successor, std::slice::from_ref(&below)));
        while let ValueKind::TupleType(binders) = machine.whnf(&carrier).kind() {
            let field = sole_component(&binders.telescope)?;
            carrier = machine.component(&below, &carrier, field)?.next_type(machine)?;
            [below, zero, above] = [below, zero, above].map(|whole| machine.project(&whole, field));
        }
        let carrier = machine.data_type(&carrier).filter(|carrier| carrier.data().successor.is_some())?.id;
        let (zero, above) = machine.briefly(|| (machine.offset(&zero), machine.offset(&above)))?;
        let adds = zero.base.is_none() && machine.briefly(|| Some(machine.equal(&above.base?, &below))).flatten()?;
        adds.then_some(Progression { carrier, start: zero.count, step: above.count })
    }

    /// `count(k, x)` is `x` if `k` is 0, and else `count(k - 1, Succ(x))`.
    fn counter(&mut self, ty: &DataType, layout: Type) -> Option<FunctionId> {
        if let Some(known) = self.lowering.functions.get(&(ty.id, Version::Counter)) {
            return Some(*known);
        }
        let mut signature = Signature { result: layout.clone(), ..Signature::empty() };
        signature.add_parameter(Type::NAT, ir::Mode::Plain);
        signature.add_parameter(layout.clone(), ir::Mode::Plain);
        let function = self.lowering.declare("count", &signature, Body::Expression(Expression::Unreachable));
        self.lowering.functions.insert((ty.id, Version::Counter), function);

        let [count, base, fewer] = [0, 1, 2].map(Local);
        let next = self.build(ty, ty.data().successor?, &[], vec![Some(Expression::Local(base))])?;
        let again =
            Expression::Call { function, type_arguments: Vec::new(), arguments: vec![Expression::Local(fewer), next] };
        self.lowering.program.functions[function.0].body = Body::Expression(Expression::Match {
            scrutinee: Box::new(Expression::Local(count)),
            ty: Type::NAT,
            arms: vec![
                Arm { constructor: Constructor::Zero, fields: Vec::new(), body: Expression::Local(base) },
                Arm { constructor: Constructor::Succ, fields: vec![fewer], body: again },
            ],
            default: None,
            result: layout,
        });
        Some(function)
    }
}
