//! Reduction to weak head normal form.
//!
//! A call unfolds only if its body gets past its matches. Otherwise the call itself is the normal form, which keeps
//! recursive definitions from unrolling for ever and keeps messages in the user's words.

use super::Machine;
use crate::kernel::core::*;
use std::rc::Rc;

pub(super) enum Step {
    Reduced(Value),
    /// A call became the body of its function.
    Unfolded(Value),
    /// Nothing applies. Its head is normal in the value given, if one is.
    Stuck(Option<Value>),
}

impl Machine<'_> {
    /// Looks through what has no meaning of its own: delays, proofs of descent and solved holes.
    pub fn resolve(&self, value: &Value) -> Value {
        let mut value = value.clone();
        loop {
            value = match value.kind() {
                ValueKind::Delayed(..) => self.undelay(value),
                ValueKind::Descent { call, .. } => call.clone(),
                ValueKind::Hole(hole, frames) => match self.solution(*hole, frames) {
                    Some(solution) => solution,
                    None => return value,
                },
                ValueKind::Apply(function, arguments) if matches!(function.kind(), ValueKind::Hole(..)) => {
                    let solved = self.resolve(function);
                    if solved.is(function) {
                        return value;
                    }
                    self.apply(&solved, arguments.clone())
                }
                _ => return value,
            }
        }
    }

    pub(super) fn solution(&self, hole: HoleId, frames: &Frames) -> Option<Value> {
        let solution = self.sketch.as_ref()?.solution(self, hole, frames)?;
        self.note_contingency();
        Some(solution)
    }

    pub fn whnf(&self, value: &Value) -> Value {
        if value.is_canonical() {
            return value.clone();
        }
        if let Some(assumed) = self.assumed_unreduced(value) {
            return self.whnf(&assumed);
        }
        if let Some(known) = self.remembered(value) {
            return known;
        }
        if !self.descend() {
            return value.clone();
        }
        let (contingencies, blockages, epoch) = (self.contingencies.get(), self.blockages.get(), self.epoch.get());
        let normal = self.reduce(value);
        self.ascend();
        if self.exhausted().is_none() {
            let lasting = contingencies == self.contingencies.get() && normal.is_canonical();
            *value.reduct().borrow_mut() = Some(Reduct {
                value: if normal.is(value) { None } else { Some(normal.clone()) },
                epoch: if lasting { None } else { Some(epoch) },
                blocked: blockages != self.blockages.get() && !normal.is_canonical(),
            });
        }
        normal
    }

    /// The normal form, and whether a hole kept it from going further.
    pub fn whnf_or_blocked(&self, value: &Value) -> (Value, bool) {
        let blockages = self.blockages.get();
        let normal = self.whnf(value);
        let blocked = blockages != self.blockages.get() && !normal.is_canonical();
        (normal, blocked)
    }

    fn remembered(&self, value: &Value) -> Option<Value> {
        let slot = value.reduct().borrow();
        let Some(reduct) = &*slot else { return None };
        if let Some(epoch) = reduct.epoch {
            if epoch != self.epoch.get() {
                return None;
            }
            self.note_contingency();
        }
        if reduct.blocked {
            self.note_blockage();
        }
        Some(reduct.value.as_ref().unwrap_or(value).clone())
    }

    fn reduce(&self, value: &Value) -> Value {
        let mut current = value.clone();
        let mut call = None;
        loop {
            match self.step(&current) {
                Step::Reduced(next) => current = next,
                Step::Unfolded(body) => call = Some(std::mem::replace(&mut current, body)),
                Step::Stuck(normal) => {
                    let stuck = match (current.kind(), call) {
                        (ValueKind::Match { .. }, Some(call)) => call,
                        _ => normal.unwrap_or(current),
                    };
                    return match self.rewrite(&stuck) {
                        Some(assumed) => self.whnf(&assumed),
                        None => stuck,
                    };
                }
            }
            // A tail call loops here. What others can see gets a reduction of its own, to be remembered.
            if current.is_canonical() || current.is_shared() {
                return self.whnf(&current);
            }
            if !self.spend(1) {
                return value.clone();
            }
        }
    }

    fn step(&self, value: &Value) -> Step {
        match value.kind() {
            ValueKind::Variable(variable) => match variable.definition.clone().or_else(|| self.assumed(value)) {
                Some(definition) => Step::Reduced(definition),
                None => Step::Stuck(None),
            },
            ValueKind::Global(id, levels) => self.step_constant(*id, levels),
            ValueKind::Apply(function, arguments) => self.step_call(function, arguments),
            ValueKind::Project(whole, field) => self.step_projection(whole, *field),
            ValueKind::Match { scrutinee, cases, frames } => match self.select(scrutinee, cases, frames) {
                Some(body) => Step::Reduced(body),
                None => Step::Stuck(None),
            },
            ValueKind::ReprType(ty) => self.step_repr_type(ty),
            ValueKind::Cross { direction, ty, value } => self.step_cross(*direction, ty, value),
            ValueKind::Delayed(..) => Step::Reduced(self.undelay(value.clone())),
            ValueKind::Descent { call, .. } => Step::Reduced(call.clone()),
            ValueKind::Hole(hole, frames) => match self.solution(*hole, frames) {
                Some(solution) => Step::Reduced(solution),
                None => {
                    self.note_blockage();
                    Step::Stuck(None)
                }
            },
            _ => Step::Stuck(None),
        }
    }

    fn step_constant(&self, id: GlobalId, levels: &Levels) -> Step {
        let Some(declaration) = self.declaration(id) else { return Step::Stuck(None) };
        let Some(definition) = unfoldable(&declaration, false) else { return Step::Stuck(None) };
        if !levels.is_empty() {
            return Step::Reduced(self.evaluate(&definition.term, &Frames::with_levels(levels.clone())));
        }
        let known = self.constants.borrow().get(&id).cloned();
        let value = known.unwrap_or_else(|| self.evaluate(&definition.term, &Frames::default()));
        self.constants.borrow_mut().insert(id, value.clone());
        Step::Reduced(value)
    }

    fn step_call(&self, function: &Value, arguments: &Rc<[Value]>) -> Step {
        if let ValueKind::Global(id, levels) = function.kind()
            && let Some(declaration) = self.declaration(*id)
        {
            if let Some(definition) = unfoldable(&declaration, true) {
                if let Role::Primitive { operation, result } = definition.role
                    && let Some(step) = self.step_primitive(function, operation, result, arguments)
                {
                    return step;
                }
                if let (Role::ToNumber, [_, finite]) = (definition.role, &**arguments)
                    && let Some((_, number)) = self.finite_literal(finite)
                {
                    return Step::Reduced(number);
                }
                let frames = Frames::with_levels(levels.clone()).extend(arguments.clone());
                return Step::Unfolded(self.evaluate(&definition.term, &frames));
            }
            if declaration.data().is_some() {
                return Step::Stuck(None);
            }
        }
        let head = self.whnf(function);
        match self.apply_crossed(&head, arguments) {
            Some(result) => Step::Reduced(result),
            None if head.is(function) && !head.is_canonical() => Step::Stuck(None),
            None => match head.kind() {
                ValueKind::Lambda(..) | ValueKind::Global(..) => Step::Reduced(self.apply(&head, arguments.clone())),
                _ => Step::Stuck(Some(self.apply(&head, arguments.clone()))),
            },
        }
    }

    fn step_projection(&self, whole: &Value, field: usize) -> Step {
        let whole = self.whnf(whole);
        match self.fields(&whole).and_then(|fields| fields.get(field)) {
            Some(component) => Step::Reduced(component.clone()),
            None => Step::Stuck(Some(Value::new(ValueKind::Project(whole, field)))),
        }
    }

    /// The components of a tuple, or the fields of a constructed value.
    pub fn fields<'v>(&self, value: &'v Value) -> Option<&'v [Value]> {
        match value.kind() {
            ValueKind::Tuple(components) => Some(components),
            ValueKind::Construct(constructor, arguments) => {
                arguments.get(self.declaration(constructor.data)?.data()?.parameters..)
            }
            _ => None,
        }
    }

    /// The branch that a match takes. Proofs are irrelevant, and tuples and records have their η rules, so a match on
    /// one of those never waits for its scrutinee.
    pub fn select(&self, scrutinee: &Value, cases: &Match, frames: &Frames) -> Option<Value> {
        let Subject::Data(id) = cases.subject else { return self.select_only_branch(scrutinee, cases, frames) };
        let scrutinee = self.whnf(scrutinee);
        let declaration = self.declaration(id)?;
        let data = declaration.data()?;
        let (constructor, fields): (usize, Rc<[Value]>) = match scrutinee.kind() {
            ValueKind::Construct(constructor, arguments) if constructor.data == id => match data.parameters {
                0 => (constructor.index, arguments.clone()),
                parameters => (constructor.index, arguments.get(parameters..)?.into()),
            },
            ValueKind::Numeral { data: shape, count, base } if *shape == id => match count.bits() {
                0 => (1 - data.successor?, Rc::new([])),
                bits => {
                    self.build_number(bits);
                    (data.successor?, Rc::new([Value::numeral(id, count - 1u32, base.clone())]))
                }
            },
            _ if data.is_record() && !data.is_recursive() => return self.select_only_branch(&scrutinee, cases, frames),
            _ => return None,
        };
        match cases.branch(constructor) {
            Some(branch) => Some(self.evaluate(&branch.body, &frames.extend(fields))),
            None => Some(self.evaluate(cases.default.as_ref()?, frames)),
        }
    }

    fn select_only_branch(&self, scrutinee: &Value, cases: &Match, frames: &Frames) -> Option<Value> {
        let branch = cases.branches.first()?;
        let fields = (0..branch.names.len()).map(|field| self.project(scrutinee, field));
        Some(self.evaluate(&branch.body, &frames.extend(fields.collect())))
    }

    /// One unfolding of a call, whether or not its body gets stuck.
    pub fn unfold(&self, call: &Value) -> Option<Value> {
        let (id, levels, _) = call.as_call()?;
        let declaration = self.declaration(id)?;
        let frames = Frames::with_levels(levels.clone());
        Some(match call.kind() {
            ValueKind::Apply(_, arguments) => {
                self.evaluate(&unfoldable(&declaration, true)?.term, &frames.extend(arguments.clone()))
            }
            _ => self.evaluate(&unfoldable(&declaration, false)?.term, &frames),
        })
    }

    /// The match on which a stuck call waits.
    pub(super) fn blocking_match(&self, call: &Value) -> Option<Value> {
        let mut body = self.unfold(call)?;
        while let ValueKind::Match { scrutinee, cases, frames } = body.kind() {
            match self.select(scrutinee, cases, frames) {
                Some(next) if self.spend(1) => body = next,
                _ => return Some(body),
            }
        }
        Some(body)
    }
}

fn unfoldable(declaration: &Declaration, is_function: bool) -> Option<&Definition> {
    match (&declaration.body, declaration.availability) {
        (_, Availability::Partial) => None,
        (Body::Definition(definition), _) if definition.is_function == is_function => Some(definition),
        _ => None,
    }
}
