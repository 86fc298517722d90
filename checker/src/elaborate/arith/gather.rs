//! The hypotheses at a place: what its variables' types say, what its branches have learned, and lemmas about calls.

use super::read::{Evidence, Hypothesis, Reader};
use super::shape::{Lead, Shape};
use super::site::{Comparison, LEMMA_OF_TYPE};
use crate::kernel::*;
use std::collections::HashMap;
use std::rc::Rc;

/// How far into records, tuples and arguments to look.
const DEEPEST: usize = 6;
/// What is assumed can bring up more calls and records. This many rounds of them are followed.
const ROUNDS: usize = 4;
const MOST_HYPOTHESES: usize = 2_000;
/// The function `f_bound` beside a function `f` states what is known of its result.
const LEMMA_SUFFIX: &str = "_bound";
/// Relates `to_nat` to the number in a representation.
const CARRIER_LEMMA: &str = "to_nat_repr";

/// Values by their addresses, which holding them keeps in use.
#[derive(Default)]
struct Seen(HashMap<usize, Value>);

impl Seen {
    fn is_new(&mut self, value: &Value) -> bool {
        self.0.insert(value.address(), value.clone()).is_none()
    }
}

struct Gatherer<'r, 's, 'a> {
    reader: &'r mut Reader<'s, 'a>,
    typed_values: Seen,
    calls: Seen,
    decisions: Seen,
    lemma_calls: Vec<Value>,
    obstacles: Vec<Value>,
}

/// Adds the hypotheses to the reader. Returns the values on which a `match` would tell more.
pub fn gather(reader: &mut Reader) -> Vec<Value> {
    let (variables, assumptions) = (reader.scope.values(), reader.site.machine.assumptions());
    let (typed_values, calls, decisions, lemma_calls, obstacles) = Default::default();
    let mut gatherer = Gatherer { reader, typed_values, calls, decisions, lemma_calls, obstacles };
    for Equality { left, right } in assumptions.facts.iter().rev() {
        gatherer.fact(left, right, 0);
    }
    variables.iter().rev().for_each(|variable| gatherer.value(variable));
    for _ in 0..ROUNDS {
        for lead in std::mem::take(&mut gatherer.reader.stepper.leads) {
            match lead {
                Lead::Whole(whole) => gatherer.value(&whole),
                Lead::Call(call) => gatherer.call(&call, 0),
                Lead::Obstacle(obstacle) => gatherer.obstacles.push(obstacle),
            }
        }
        gatherer.decisions();
    }
    gatherer.obstacles
}

impl Gatherer<'_, '_, '_> {
    fn value(&mut self, value: &Value) {
        if self.typed_values.is_new(value)
            && let Some(ty) = self.reader.site.machine.type_of(value)
        {
            self.typed(value, &ty, 0);
        }
    }

    fn typed(&mut self, value: &Value, ty: &Value, depth: usize) {
        let site = self.reader.site;
        let is_wanted = depth <= DEEPEST && self.has_room();
        let Some(ty) = site.machine.whnf_with(ty, Effort::Brief).filter(|_| is_wanted) else { return };
        if let Some(mut binders) = site.machine.components(&ty) {
            // A conjunction nests to the right, however long it is.
            let is_pair = matches!(ty.kind(), ValueKind::TupleType(_)) && site.machine.is_proposition(&ty);
            while let Some(ty) = binders.next_type(site.machine) {
                let field = site.machine.project(value, binders.position);
                self.typed(&field, &ty, depth + usize::from(!is_pair));
                binders.push(site.machine, field);
            }
            return;
        }
        self.reader.stepper.refill();
        match (self.reader.claim(&ty), ty.kind()) {
            (Some(claim), _) => {
                self.reader
                    .hypotheses
                    .push(Hypothesis { claim, evidence: Evidence::Proof { proof: value.clone(), ty: ty.clone() } });
            }
            (None, ValueKind::Equation { left, right, .. }) if !site.are_equal(left, right) => {
                self.obstacles.push(value.clone());
            }
            (None, ValueKind::FunctionType(binders, result)) => drop(self.inequality(value, binders, result)),
            (None, _) => {
                if let Some(data) = site.machine.data_type(&ty).filter(|data| !data.arguments.is_empty()) {
                    self.lemma(data.id, LEMMA_OF_TYPE, [data.arguments, vec![value.clone()]].concat().into());
                }
            }
        }
    }

    /// From `a != b` at a type such as `Fin<n>`, that `eq(a, b)` is not true.
    fn inequality(&mut self, proof: &Value, binders: &Binders, result: &Term) -> Option<()> {
        let site = self.reader.site;
        let equation = site.machine.whnf_with(&binders.next_type(site.machine)?, Effort::Brief)?;
        let (ValueKind::Equation { ty, left, right }, TermKind::Global(..), 1) =
            (equation.kind(), result.kind(), binders.telescope.len())
        else {
            return None;
        };
        let Comparison { sound, arguments, holds } = site.comparison(ty, left, right)?;
        // `|equal| proof(sound(arguments.., equal))`, among the values that it mentions.
        let frames = Frames::default().push(proof.clone()).push(holds).extend(arguments.iter().cloned().collect());
        let binders =
            Binders::new([Binder::new("equal".into(), Mode::Ghost, Term::variable(arguments.len()))].into(), frames);
        let same = Term::global(sound).apply((0..=arguments.len()).rev().map(Term::variable).collect());
        let refutation = ValueKind::Lambda(binders.clone(), Term::variable(arguments.len() + 2).apply(vec![same]));
        self.typed(&Value::new(refutation), &Value::new(ValueKind::FunctionType(binders, result.clone())), DEEPEST);
        Some(())
    }

    /// Applies the lemma of a call's function, and those of the calls among its arguments.
    fn call(&mut self, call: &Value, depth: usize) {
        let machine = self.reader.site.machine;
        let call = machine.resolve(call);
        if depth > DEEPEST || !self.calls.is_new(&call) {
            return;
        }
        match call.kind() {
            ValueKind::Variable(variable) => {
                if let Some(definition) = variable.definition.clone().or_else(|| machine.assumed(&call)) {
                    self.call(&definition, depth);
                }
            }
            ValueKind::Project(whole, _) => {
                self.reader.stepper.leads.push(Lead::Whole(whole.clone()));
                self.call(whole, depth + 1);
            }
            ValueKind::Apply(_, arguments) => {
                let callee = call.as_call().and_then(|(id, ..)| Some((id, machine.declaration(id)?)));
                if let Some((id, callee)) = callee.filter(|(_, callee)| !callee.is_proof && callee.data().is_none()) {
                    self.lemma(id, &format!("{}{LEMMA_SUFFIX}", callee.name), arguments.clone());
                    if *callee.name == *"to_nat" {
                        self.lemma(id, CARRIER_LEMMA, arguments.clone());
                    }
                    arguments.iter().for_each(|argument| self.call(argument, depth + 1));
                }
            }
            _ => {}
        }
    }

    /// Assumes what the function of that name, in the module of `beside`, proves of the arguments, if it takes them.
    fn lemma(&mut self, beside: GlobalId, name: &str, arguments: Rc<[Value]>) {
        let site = self.reader.site;
        let Some(lemma) = site.lemma(beside, name) else { return };
        let call = site.machine.apply(&Value::global(lemma), arguments.clone());
        let is_repeat = |earlier: &Value| site.machine.briefly(|| site.machine.identical(earlier, &call)) == Some(true);
        if self.lemma_calls.iter().any(is_repeat) {
            return;
        }
        if let Some((rest, result)) =
            site.after_arguments(lemma, &arguments).filter(|(rest, _)| rest.binder().is_none())
        {
            self.typed(&call, &site.machine.evaluate(&result, &rest.frames), 0);
        }
        self.lemma_calls.push(call);
    }

    /// A branch learns more than the equations that it is given: where `a && b` is true, that `a` is.
    fn decisions(&mut self) {
        let machine = self.reader.site.machine;
        while let Some(subject) = self.reader.stepper.decided.pop().filter(|_| self.has_room()) {
            if self.decisions.is_new(&subject)
                && let Some(outcome) = machine.whnf_with(&subject, Effort::Brief).filter(Value::is_canonical)
            {
                self.fact(&subject, &outcome, 0);
            }
        }
    }

    fn has_room(&self) -> bool {
        self.reader.hypotheses.len() < MOST_HYPOTHESES
    }

    /// An equation that a branch has learned.
    fn fact(&mut self, left: &Value, right: &Value, depth: usize) -> Option<()> {
        let machine = self.reader.site.machine;
        self.reader.stepper.refill();
        if let Some(ty) = machine.type_of(right).or_else(|| machine.type_of(left))
            && self.reader.site.sort(&ty).is_some()
        {
            let claim = self.reader.equation(&ty, left, right)?;
            self.reader.computes(claim);
            return Some(());
        }
        match (self.reader.stepper.shape(left)?, self.reader.stepper.shape(right)?) {
            (Shape::Built(left), Shape::Built(right)) if !left.is(&right) && depth < DEEPEST => {
                for (left, right) in machine.fields(&left)?.iter().zip(machine.fields(&right)?) {
                    self.fact(left, right, depth + 1);
                }
            }
            (Shape::Conditional(_), Shape::Built(pattern)) => self.observe(left, &pattern)?,
            (Shape::Built(pattern), Shape::Conditional(_)) => self.observe(right, &pattern)?,
            _ => {}
        }
        Some(())
    }

    /// What it means that an `if` came out as this constructor, as `checked_sub(a, b)` does as `Some(c)`: a match on
    /// it takes that arm, and finds those fields.
    fn observe(&mut self, subject: &Value, pattern: &Value) -> Option<()> {
        let site = self.reader.site;
        let ValueKind::Construct(constructor, _) = pattern.kind() else { return None };
        let fields = site.machine.fields(pattern)?;
        let matching = |body: Term, otherwise: Value| {
            let cases = Match {
                default: Some(Term::variable(0)),
                ..Match::on(Subject::Data(constructor.data), Term::variable(0))
            };
            let cases = cases.with_branch(constructor.index, fields.len(), body);
            let frames = Frames::default().push(otherwise);
            Value::new(ValueKind::Match { scrutinee: subject.clone(), cases: Rc::new(cases), frames })
        };
        let truth = |index| Term::new(TermKind::Construct(ConstructorId { data: site.bool, index }, Vec::new()));
        let [no, yes] = [0, 1].map(|index| site.machine.evaluate(&truth(index), &Frames::default()));
        self.fact(&matching(truth(1), no), &yes, DEEPEST);
        for (position, field) in fields.iter().enumerate() {
            if site.machine.type_of(field).and_then(|ty| site.sort(&ty)).is_some() {
                self.fact(&matching(Term::variable(fields.len() - 1 - position), field.clone()), field, DEEPEST);
            }
        }
        Some(())
    }
}
