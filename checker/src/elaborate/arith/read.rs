//! From types and values to claims. Whatever is not arithmetic becomes an unknown.

use super::claim::{Claim, Expression, Form};
use super::shape::{Conditional, Shape, Stepper, relies_on_context};
use super::site::Site;
use crate::kernel::arith::Sort;
use crate::kernel::*;
use std::collections::HashMap;

/// A `let` variable whose definition is larger stays an unknown, so that what is shared is not copied.
const LARGEST_INLINED: usize = 24;
/// Past this many, an `if` is not looked into.
const MOST_UNKNOWNS: usize = 500;
/// The longest chain of `else if` that is followed.
const MOST_CONDITIONS: usize = 64;

pub struct Unknown {
    pub ty: GlobalId,
    /// As it was first met.
    pub value: Value,
    pub term: Term,
    /// Hypotheses give its value in terms of other unknowns.
    pub is_defined: bool,
    /// It is a call that does not reduce, and which the user may not think of as a plain number.
    pub is_opaque: bool,
}

pub enum Evidence {
    Proof {
        proof: Value,
        ty: Value,
    },
    /// It holds by `refl`, once its conditions are matched on.
    Computation,
}

pub struct Hypothesis {
    pub claim: Claim,
    pub evidence: Evidence,
}

/// A call that is outside linear arithmetic, and the unknowns in it.
pub struct NotLinear {
    pub call: Value,
    pub operation: Primitive,
    pub unknowns: Vec<usize>,
}

pub struct Reader<'s, 'a> {
    pub site: &'s Site<'s, 'a>,
    pub scope: &'s Frames,
    pub stepper: Stepper<'s, 'a>,
    pub unknowns: Vec<Unknown>,
    pub hypotheses: Vec<Hypothesis>,
    pub not_linear: Vec<NotLinear>,
    /// The normal forms of the unknowns that are not defined, by type and [`fingerprint`].
    normal_forms: HashMap<(GlobalId, Fingerprint), Vec<(Value, Expression)>>,
    /// What each variable, or field of one, was read as. The value keeps its address in use.
    places: HashMap<Fingerprint, (Value, Expression)>,
    /// Whether this is within an arm whose proofs would not check at the place where the law is used.
    is_guarded: bool,
}

/// The head of a value, and the fields taken of it. Equal normal forms have the same one.
type Fingerprint = Vec<usize>;

fn fingerprint(machine: &Machine, value: &Value) -> Fingerprint {
    let value = machine.resolve(value);
    match value.kind() {
        ValueKind::Variable(_) => vec![value.address()],
        ValueKind::Global(id, _) => vec![id.unit.0 as usize, id.index as usize],
        ValueKind::Apply(function, _) => fingerprint(machine, function),
        ValueKind::Project(whole, field) => [fingerprint(machine, whole), vec![*field]].concat(),
        _ => Vec::new(),
    }
}

/// What the value is a field of, or of a field of.
fn root(machine: &Machine, value: &Value) -> Value {
    let value = machine.resolve(value);
    match value.kind() {
        ValueKind::Project(whole, _) => root(machine, whole),
        _ => value,
    }
}

impl<'s, 'a> Reader<'s, 'a> {
    pub fn new(site: &'s Site<'s, 'a>, scope: &'s Frames) -> Reader<'s, 'a> {
        Reader {
            site,
            scope,
            stepper: Stepper::new(site),
            unknowns: Vec::new(),
            hypotheses: Vec::new(),
            not_linear: Vec::new(),
            normal_forms: HashMap::new(),
            places: HashMap::new(),
            is_guarded: false,
        }
    }

    pub fn claim(&mut self, ty: &Value) -> Option<Claim> {
        let machine = self.site.machine;
        let ty = machine.whnf_with(ty, Effort::Brief)?;
        match ty.kind() {
            ValueKind::Equation { ty, left, right } => self.equation(ty, left, right),
            ValueKind::TupleType(binders) => self.claims(&mut binders.clone()).map(Claim::All),
            ValueKind::FunctionType(binders, result) => {
                let mut binders = binders.clone();
                let conditions = self.claims(&mut binders)?;
                Some(Claim::Implies(conditions, Box::new(self.claim(&machine.evaluate(result, &binders.frames))?)))
            }
            _ => self.site.empty_type(&ty).map(Claim::Absurd),
        }
    }

    fn claims(&mut self, binders: &mut Binders) -> Option<Vec<(Mode, Claim)>> {
        let proofs = binders.open_anywhere(self.site.machine);
        let proofs = proofs.iter().filter_map(Value::as_variable);
        proofs.map(|proof| Some((proof.mode, self.claim(&proof.ty)?))).collect()
    }

    pub fn equation(&mut self, ty: &Value, left: &Value, right: &Value) -> Option<Claim> {
        let (ty, sort) = self.site.sort(ty)?;
        let read = if sort == Sort::Word { Reader::word } else { Reader::expression };
        Some(Claim::Equal { ty, sides: [read(self, ty, left)?, read(self, ty, right)?] })
    }

    fn word(&mut self, ty: GlobalId, word: &Value) -> Option<Expression> {
        let machine = self.site.machine;
        let (number, _) = self.site.sort(&machine.components(&Value::global(ty))?.next_type(machine)?)?;
        let content = self.expression(number, &machine.project(word, 0))?;
        let unknown = self.unknown(ty, word, true)?;
        self.computes(Claim::Equal { ty: number, sides: [Expression::new(Form::Content(unknown)), content] });
        Some(Expression::new(Form::Unknown(unknown)))
    }

    pub fn computes(&mut self, claim: Claim) {
        self.hypotheses.push(Hypothesis { claim, evidence: Evidence::Computation });
    }

    fn unknown(&mut self, ty: GlobalId, value: &Value, is_defined: bool) -> Option<usize> {
        let term = self.site.write(value, self.scope).filter(|term| !self.is_guarded || !relies_on_context(term))?;
        self.unknowns.push(Unknown { ty, value: value.clone(), term, is_defined, is_opaque: false });
        Some(self.unknowns.len() - 1)
    }

    /// `ty` is a type of numbers or of truths.
    pub fn expression(&mut self, ty: GlobalId, value: &Value) -> Option<Expression> {
        if root(self.site.machine, value).as_variable().is_none() {
            return self.reduced(ty, value);
        }
        let key = fingerprint(self.site.machine, value);
        if let Some((_, known)) = self.places.get(&key) {
            return Some(known.clone());
        }
        // A variable in scope was checked outside any arm.
        let was_guarded = std::mem::replace(&mut self.is_guarded, false);
        let definition = self.reduced(ty, value);
        self.is_guarded = was_guarded;
        let expression = match definition {
            Some(definition) if definition.size() <= LARGEST_INLINED => definition,
            definition => {
                let unknown = Expression::new(Form::Unknown(self.unknown(ty, value, definition.is_some())?));
                if let Some(definition) = definition {
                    self.computes(Claim::Equal { ty, sides: [unknown.clone(), definition] });
                }
                unknown
            }
        };
        self.places.insert(key, (value.clone(), expression.clone()));
        Some(expression)
    }

    fn reduced(&mut self, ty: GlobalId, value: &Value) -> Option<Expression> {
        match self.stepper.shape(value)? {
            Shape::Built(built) => Some(Expression::new(match built.kind() {
                ValueKind::Construct(constructor, _) => Form::Truth(*constructor),
                ValueKind::Numeral { data, count, base: None } => {
                    Form::Numeral { data: *data, count: count.clone(), base: None }
                }
                ValueKind::Numeral { data, count, base: Some(base) } => {
                    Form::Numeral { data: *data, count: count.clone(), base: Some(self.expression(ty, base)?) }
                }
                _ => return None,
            })),
            Shape::Operation { function, operation, call } => self.operation(function, operation, call),
            Shape::Conditional(_) if self.unknowns.len() > MOST_UNKNOWNS => self.stuck(ty, value, value.clone()),
            Shape::Conditional(conditional) => self.conditional(ty, value, conditional),
            Shape::Stuck(normal) => self.stuck(ty, value, normal),
        }
    }

    fn operation(&mut self, function: GlobalId, operation: Primitive, call: Value) -> Option<Expression> {
        let machine = self.site.machine;
        let (_, _, [left, right]) = call.as_call()? else { return None };
        let declaration = machine.declaration(function)?;
        let (ty, _) = self.site.sort(&machine.evaluate(&declaration.parameters()?.first()?.ty, &Frames::default()))?;
        let operands = [self.expression(ty, left)?, self.expression(ty, right)?];
        let [left, right] = operands.each_ref().map(Expression::is_constant);
        let is_linear = match operation {
            Primitive::Multiply | Primitive::And | Primitive::Or | Primitive::Xor => left || right,
            Primitive::Divide | Primitive::Remainder => right,
            Primitive::Power => left && right,
            _ => true,
        };
        let expression = Expression::new(Form::Operation { function, operands });
        if !is_linear {
            self.not_linear.push(NotLinear { call, operation, unknowns: expression.unknowns() });
        }
        Some(expression)
    }

    fn stuck(&mut self, ty: GlobalId, value: &Value, normal: Value) -> Option<Expression> {
        let key = (ty, fingerprint(self.site.machine, &normal));
        let mut alike = self.normal_forms.get(&key).into_iter().flatten();
        if let Some((_, known)) = alike.find(|(other, _)| self.site.are_equal(other, &normal)) {
            return Some(known.clone());
        }
        let position = self.unknown(ty, value, false)?;
        let callee = normal.as_call().and_then(|(id, ..)| self.site.machine.declaration(id));
        let is_size = callee.is_some_and(|callee| matches!(&*callee.name, "len" | "to_nat"));
        self.unknowns[position].is_opaque = matches!(normal.kind(), ValueKind::Apply(..)) && !is_size;
        let unknown = Expression::new(Form::Unknown(position));
        self.normal_forms.entry(key).or_default().push((normal, unknown.clone()));
        Some(unknown)
    }

    /// An unknown, and a hypothesis for each way through the conditions.
    fn conditional(&mut self, ty: GlobalId, value: &Value, conditional: Conditional) -> Option<Expression> {
        let machine = self.site.machine;
        // If only the conditions around it rule an arm out, then it would not check as an argument of the law.
        if let [only] = &conditional.arms[..] {
            let other = Value::new(ValueKind::Construct(only.otherwise(), [].into()));
            if machine
                .assume(&[Equality { left: conditional.condition.clone(), right: other }], Effort::Brief)
                .is_some()
            {
                return self.expression(ty, &only.value);
            }
        }
        let is_same = |other: &Value| machine.briefly(|| machine.identical(other, value)) == Some(true);
        let earlier = self.unknowns.iter().position(|it| it.is_defined && it.ty == ty && is_same(&it.value));
        let unknown = Expression::new(Form::Unknown(earlier.or_else(|| self.unknown(ty, value, true))?));
        if earlier.is_none() {
            self.define(ty, &unknown, conditional, &[]);
        }
        Some(unknown)
    }

    /// What cannot be read is left out, which only says less about the unknown.
    fn define(&mut self, ty: GlobalId, unknown: &Expression, conditional: Conditional, path: &[(Mode, Claim)]) {
        let Some(truth) = conditional.arms.first().map(|arm| arm.when.data) else { return };
        let Some(condition) = self.expression(truth, &conditional.condition) else { return };
        let path_to = |outcome: ConstructorId| {
            let sides = [condition.clone(), Expression::new(Form::Truth(outcome))];
            [path, &[(Mode::Ghost, Claim::Equal { ty: truth, sides })]].concat()
        };
        if let [only] = &conditional.arms[..] {
            self.computes(Claim::Implies(path_to(only.otherwise()), Box::new(Claim::Absurd(self.site.empty))));
        }
        for arm in conditional.arms {
            let path = path_to(arm.when);
            let (was_guarded, leads, decided) = (self.is_guarded, self.stepper.leads.len(), self.stepper.decided.len());
            self.is_guarded |= arm.is_guarded;
            // A call or a variable gets an unknown of its own, which its other uses share.
            let is_inline = matches!(root(self.site.machine, &arm.value).kind(), ValueKind::Match { .. });
            match is_inline.then(|| self.stepper.shape(&arm.value)).flatten() {
                Some(Shape::Conditional(_)) if path.len() == MOST_CONDITIONS => {}
                Some(Shape::Conditional(inner)) => {
                    self.define(ty, unknown, inner, &path);
                }
                _ => {
                    if let Some(outcome) = self.expression(ty, &arm.value) {
                        let result = Claim::Equal { ty, sides: [unknown.clone(), outcome] };
                        self.computes(Claim::Implies(path, Box::new(result)));
                    }
                }
            }
            if self.is_guarded {
                self.stepper.leads.truncate(leads);
                self.stepper.decided.truncate(decided);
            }
            self.is_guarded = was_guarded;
        }
    }
}
