//! From terms to values. This only substitutes: it unfolds no definition and consults no assumption.

use super::Machine;
use crate::kernel::core::*;
use std::cell::OnceCell;
use std::rc::Rc;

impl Machine<'_> {
    pub fn evaluate(&self, term: &Term, frames: &Frames) -> Value {
        if let TermKind::Variable(index, _) = term.kind()
            && let Some(value) = frames.get(*index)
        {
            return value.clone();
        }
        // A term ends by itself. Only calling a closure can go on, and that stops at the limits that this counts to.
        let depth = self.depth.get();
        self.build(1);
        self.depth.set(depth + 1);
        let value = self.evaluate_node(term, frames);
        self.depth.set(depth);
        value
    }

    #[inline(always)]
    fn evaluate_node(&self, term: &Term, frames: &Frames) -> Value {
        Value::new(match term.kind() {
            TermKind::Variable(..) => ValueKind::Invalid,
            TermKind::Global(id, levels, _) if levels.is_empty() => ValueKind::Global(*id, Levels::NONE),
            TermKind::Apply(function, arguments) => {
                return self.apply(&self.evaluate(function, frames), self.evaluate_all(arguments, frames));
            }
            TermKind::Construct(constructor, arguments) => {
                ValueKind::Construct(*constructor, self.evaluate_all(arguments, frames))
            }
            TermKind::Match(cases) => return self.evaluate_match(cases, frames),
            _ => return self.evaluate_rarer(term, frames),
        })
    }

    /// Apart from [`Machine::evaluate`] so that the commonest terms do not pay for a large stack frame.
    fn evaluate_rarer(&self, term: &Term, frames: &Frames) -> Value {
        let evaluate = |term| self.evaluate(term, frames);
        let binders = |telescope: &Telescope| Binders::new(telescope.clone(), frames.clone());
        Value::new(match term.kind() {
            TermKind::Global(id, levels, _) => {
                let levels = levels.as_slice().iter().map(|level| frames.levels().substitute(*level));
                ValueKind::Global(*id, Levels::new(levels.collect()))
            }
            TermKind::Universe(level) => ValueKind::Universe(frames.levels().substitute(*level)),
            TermKind::FunctionType(telescope, result) => ValueKind::FunctionType(binders(telescope), result.clone()),
            TermKind::Lambda(telescope, body) => ValueKind::Lambda(binders(telescope), body.clone()),
            TermKind::TupleType(telescope) => ValueKind::TupleType(binders(telescope)),
            TermKind::Tuple(components) => ValueKind::Tuple(self.evaluate_all(components, frames)),
            TermKind::Project(whole, field, _) => return self.project(&evaluate(whole), *field),
            TermKind::Equation { ty, left, right } => {
                ValueKind::Equation { ty: evaluate(ty), left: evaluate(left), right: evaluate(right) }
            }
            TermKind::Refl => ValueKind::Refl,
            TermKind::Numeral { data, count, base } => {
                self.build_number(count.bits());
                return Value::numeral(*data, count.clone(), base.as_ref().map(evaluate));
            }
            TermKind::Let { value, body, .. } => return self.evaluate(body, &frames.push(evaluate(value))),
            TermKind::Annotated { term, .. } => return evaluate(term),
            TermKind::ReprType(ty) => ValueKind::ReprType(evaluate(ty)),
            TermKind::Cross { direction, ty, term } => {
                ValueKind::Cross { direction: *direction, ty: evaluate(ty), value: evaluate(term) }
            }
            TermKind::Descent { call, comparison, proof } => {
                ValueKind::Descent { call: evaluate(call), comparison: *comparison, proof: self.delay(proof, frames) }
            }
            TermKind::Hole(hole, Some(terms)) => {
                ValueKind::Hole(*hole, Frames::default().extend(self.evaluate_all(terms, frames)))
            }
            TermKind::Hole(hole, None) => match &self.sketch {
                Some(sketch) => ValueKind::Hole(*hole, frames.truncate(sketch.hole_scope(*hole))),
                None => ValueKind::Invalid,
            },
            TermKind::Variable(..) | TermKind::Apply(..) | TermKind::Construct(..) | TermKind::Match(_) => {
                return evaluate(term);
            }
        })
    }

    pub fn evaluate_all(&self, terms: &[Term], frames: &Frames) -> Rc<[Value]> {
        match terms {
            [first] => Rc::new([self.evaluate(first, frames)]),
            [first, second] => Rc::new([self.evaluate(first, frames), self.evaluate(second, frames)]),
            _ => {
                let mut values = Vec::with_capacity(terms.len());
                for term in terms {
                    values.push(self.evaluate(term, frames));
                }
                values.into()
            }
        }
    }

    /// A tuple or `refl` has no inferable type, so a match on one is never left standing to be quoted.
    fn evaluate_match(&self, cases: &Rc<Match>, frames: &Frames) -> Value {
        let scrutinee = self.undelay(self.evaluate(&cases.scrutinee, frames));
        match (scrutinee.kind(), cases.branches.first()) {
            (ValueKind::Tuple(components), Some(branch)) if components.len() == branch.names.len() => {
                self.evaluate(&branch.body, &frames.extend(components.clone()))
            }
            (ValueKind::Refl, Some(branch)) if branch.names.is_empty() => self.evaluate(&branch.body, frames),
            _ => Value::new(ValueKind::Match { scrutinee, cases: cases.clone(), frames: frames.clone() }),
        }
    }

    /// The value of a term that will probably never be looked at, such as an argument on which no type depends.
    pub fn delay(&self, term: &Term, frames: &Frames) -> Value {
        match term.kind() {
            TermKind::Variable(..) | TermKind::Global(..) | TermKind::Hole(_, None) => self.evaluate(term, frames),
            _ => Value::new(ValueKind::Delayed(term.clone(), frames.clone(), OnceCell::new())),
        }
    }

    pub fn undelay(&self, mut value: Value) -> Value {
        while let ValueKind::Delayed(term, frames, result) = value.kind() {
            value = result.get_or_init(|| self.evaluate(term, frames)).clone();
        }
        value
    }

    pub fn apply(&self, function: &Value, arguments: Rc<[Value]>) -> Value {
        match function.kind() {
            ValueKind::Lambda(binders, body) if binders.telescope.len() == arguments.len() && self.descend() => {
                let result = self.evaluate(body, &binders.frames.extend(arguments));
                self.ascend();
                result
            }
            ValueKind::Delayed(..) => self.apply(&self.undelay(function.clone()), arguments),
            _ => Value::new(ValueKind::Apply(function.clone(), arguments)),
        }
    }

    pub fn project(&self, whole: &Value, field: usize) -> Value {
        match whole.kind() {
            ValueKind::Tuple(components) if field < components.len() => components[field].clone(),
            ValueKind::Delayed(..) => self.project(&self.undelay(whole.clone()), field),
            _ => Value::new(ValueKind::Project(whole.clone(), field)),
        }
    }

    /// A declaration's type, at the given levels.
    pub fn declared_type(&self, declaration: &Declaration, levels: &Levels) -> Value {
        self.evaluate(&declaration.ty, &Frames::with_levels(levels.clone()))
    }
}

impl Binders {
    pub fn binder(&self) -> Option<&Binder> {
        self.telescope.get(self.position)
    }

    /// The type of the next binder, if one is left.
    pub fn next_type(&self, machine: &Machine) -> Option<Value> {
        let mut ty = machine.evaluate(&self.binder()?.ty, &self.frames);
        for _ in 0..self.represented {
            ty = ty.repr_type();
        }
        Some(ty)
    }

    /// Gives the next binder its value. Under `Repr`, later types see that value as it was before `repr`.
    pub fn push(&mut self, machine: &Machine, mut value: Value) {
        if self.represented > 0 {
            let mut layer = self.clone();
            while layer.represented > 0 {
                layer.represented -= 1;
                if let Some(ty) = layer.next_type(machine) {
                    value = Value::cross(Direction::Unrepr, ty, value);
                }
            }
        }
        self.frames = self.frames.push(value);
        self.position += 1;
    }

    /// Gives each remaining binder a new variable, numbered from `depth`.
    pub fn open(&mut self, machine: &Machine, depth: usize) -> Rc<[Value]> {
        let mut variables = Vec::with_capacity(self.telescope.len());
        while let Some(ty) = self.next_type(machine) {
            let binder = &self.telescope[self.position];
            let variable = Value::variable(binder.name.clone(), binder.mode, ty, depth + variables.len());
            variables.push(variable.clone());
            self.push(machine, variable);
        }
        variables.into()
    }

    /// As [`Binders::open`], for variables that belong to no scope.
    pub fn open_anywhere(&mut self, machine: &Machine) -> Rc<[Value]> {
        self.open(machine, usize::MAX / 2)
    }
}
