//! The typing rules, in two directions: a tuple, `refl` or a plain match is checked, and the rest is inferred.

use super::{Checked, Checker, Problem};
use crate::kernel::core::*;
use std::rc::Rc;

impl Checker<'_> {
    pub fn infer(&mut self, term: &Term, scope: &Frames) -> Checked<Value> {
        if !self.machine.descend() {
            return Err(self.malformed("too deep"));
        }
        let mark = self.mark();
        let ty = self.infer_node(term, scope);
        self.machine.ascend();
        let ty = ty?;
        self.erase_if_irrelevant(mark, &ty);
        Ok(ty)
    }

    pub fn check(&mut self, term: &Term, expected: &Value, scope: &Frames) -> Checked<()> {
        if !self.machine.descend() {
            return Err(self.malformed("too deep"));
        }
        let mark = self.mark();
        let outcome = self.check_node(term, expected, scope);
        self.machine.ascend();
        outcome?;
        self.erase_if_irrelevant(mark, expected);
        Ok(())
    }

    fn check_node(&mut self, term: &Term, expected: &Value, scope: &Frames) -> Checked<()> {
        match term.kind() {
            TermKind::Tuple(components) => match self.machine.whnf(expected).kind() {
                ValueKind::TupleType(binders) => {
                    self.check_arguments(components, &mut binders.clone(), scope).map(drop)
                }
                _ => Err(self.malformed("a tuple where none is expected")),
            },
            TermKind::Refl => match self.machine.whnf(expected).kind() {
                ValueKind::Equation { left, right, .. } if self.machine.equal(left, right) => Ok(()),
                ValueKind::Equation { left, right, .. } => Err(self.mismatch(left, right, scope)),
                _ => Err(self.malformed("`refl` where no equation is expected")),
            },
            TermKind::Lambda(telescope, body) => self.check_lambda(telescope, body, expected, scope),
            TermKind::Match(cases) if cases.result.is_none() => self.check_match(cases, expected, scope),
            TermKind::Let { name, mode, value, body } => {
                let inner = self.bind_let(name, *mode, value, scope)?;
                self.check(body, expected, &inner)
            }
            _ => {
                let found = self.infer_node(term, scope)?;
                self.require_subtype(&found, expected, scope)
            }
        }
    }

    pub(super) fn require_subtype(&self, found: &Value, expected: &Value, scope: &Frames) -> Checked<()> {
        if self.machine.subtype(found, expected) { Ok(()) } else { Err(self.mismatch(found, expected, scope)) }
    }

    fn mismatch(&self, found: &Value, expected: &Value, scope: &Frames) -> super::Error {
        self.error(Problem::Mismatch { expected: self.excerpt(expected, scope), found: self.excerpt(found, scope) })
    }

    fn infer_node(&mut self, term: &Term, scope: &Frames) -> Checked<Value> {
        match term.kind() {
            TermKind::Variable(index, origin) => {
                let ty = self.variable_type(*index, *origin, scope)?;
                self.touch(term, true, scope);
                Ok(ty)
            }
            TermKind::Global(id, levels, origin) => {
                let ty = self.global_type(*id, levels, *origin)?;
                self.use_global(*id, &ty, false)?;
                self.record_call(*id, None, None, scope);
                Ok(ty)
            }
            TermKind::Apply(function, arguments) => self.infer_call(function, arguments, None, scope),
            TermKind::Construct(id, arguments) => self.infer_construct(*id, arguments, scope),
            _ => self.infer_rarer(term, scope),
        }
    }

    fn infer_rarer(&mut self, term: &Term, scope: &Frames) -> Checked<Value> {
        let universe = |level| Ok(Value::new(ValueKind::Universe(level)));
        match term.kind() {
            TermKind::Universe(level) => {
                let above = self.fresh_level();
                self.machine.constrain(*level, 1, above);
                universe(above)
            }
            TermKind::FunctionType(telescope, result) => {
                let level = self.fresh_level();
                let inner = self.check_telescope(telescope, Some(level), scope)?;
                let result_level = self.check_type(result, &inner)?;
                self.machine.constrain(result_level, 0, level);
                universe(level)
            }
            TermKind::TupleType(telescope) => {
                let level = self.fresh_level();
                self.check_telescope(telescope, Some(level), scope)?;
                universe(level)
            }
            TermKind::Equation { ty, left, right } => {
                let level = self.check_type(ty, scope)?;
                let ty = self.machine.evaluate(ty, scope);
                self.check(left, &ty, scope)?;
                self.check(right, &ty, scope)?;
                universe(level)
            }
            TermKind::ReprType(ty) => universe(self.check_type(ty, scope)?),
            TermKind::Cross { direction, ty, term } => {
                self.check_type(ty, scope)?;
                let plain = self.machine.evaluate(ty, scope);
                let represented = plain.clone().repr_type();
                let (from, to) =
                    if *direction == Direction::Repr { (plain, represented) } else { (represented, plain) };
                self.check(term, &from, scope).map(|()| to)
            }
            TermKind::Lambda(telescope, body) => self.infer_lambda(telescope, body, scope),
            TermKind::Tuple(components) => {
                let types = components.iter().map(|component| self.infer(component, scope)).collect::<Checked<_>>()?;
                Ok(Value::plain_tuple_type(types))
            }
            TermKind::Project(..) => {
                let ty = self.infer_in_place(term, scope)?;
                self.touch(term, true, scope);
                Ok(ty)
            }
            TermKind::Numeral { data, count, base } => {
                self.infer_numeral(*data, count.bits() == 0, base.as_ref(), scope)
            }
            TermKind::Match(cases) => {
                let result = cases.result.as_ref().ok_or_else(|| self.malformed("a match without a type"))?;
                self.check_type(result, scope)?;
                let result = self.machine.evaluate(result, scope);
                self.check_match(cases, &result, scope).map(|()| result)
            }
            TermKind::Let { name, mode, value, body } => {
                let inner = self.bind_let(name, *mode, value, scope)?;
                self.infer(body, &inner)
            }
            TermKind::Annotated { term, ty } => {
                self.check_type(ty, scope)?;
                let ty = self.machine.evaluate(ty, scope);
                self.check(term, &ty, scope).map(|()| ty)
            }
            TermKind::Descent { call, comparison, proof } => match call.kind() {
                TermKind::Apply(function, arguments) => {
                    self.infer_call(function, arguments, Some((*comparison, proof)), scope)
                }
                _ => self.infer(call, scope),
            },
            TermKind::Refl => Err(self.malformed("`refl` without a type")),
            TermKind::Hole(..) => Err(self.malformed("a hole")),
            TermKind::Variable(..) | TermKind::Global(..) | TermKind::Apply(..) | TermKind::Construct(..) => {
                self.infer_node(term, scope)
            }
        }
    }

    /// As [`Checker::infer`], but a variable or a field of one is only looked at, and not moved.
    pub(super) fn infer_in_place(&mut self, term: &Term, scope: &Frames) -> Checked<Value> {
        let mark = self.mark();
        let ty = match term.kind() {
            TermKind::Variable(index, origin) => self.variable_type(*index, *origin, scope)?,
            TermKind::Project(whole, field, origin) => {
                let ty = self.infer_in_place(whole, scope)?;
                self.pass(*origin);
                let binders = self.machine.component(&self.machine.delay(whole, scope), &ty, *field);
                let binders = binders.ok_or_else(|| self.malformed("a projection of a field that is not there"))?;
                self.use_field(&ty, &binders.telescope[*field]);
                binders.next_type(&self.machine).ok_or_else(|| self.malformed("a field without a type"))?
            }
            _ => return self.infer(term, scope),
        };
        self.erase_if_irrelevant(mark, &ty);
        Ok(ty)
    }

    pub(super) fn pass(&mut self, origin: Origin) {
        if origin != Origin::NONE {
            self.origin = origin;
        }
    }

    fn variable_type(&mut self, index: Index, origin: Origin, scope: &Frames) -> Checked<Value> {
        self.pass(origin);
        let variable = scope.get(index).and_then(Value::as_variable);
        let variable = variable.ok_or_else(|| self.malformed("a variable that is not in scope"))?;
        self.use_variable(variable);
        Ok(variable.ty.clone())
    }

    pub fn declaration(&self, id: GlobalId) -> Checked<Rc<Declaration>> {
        self.machine.declaration(id).ok_or_else(|| self.malformed("a name that is not declared"))
    }

    pub fn global_type(&mut self, id: GlobalId, levels: &Levels, origin: Origin) -> Checked<Value> {
        self.pass(origin);
        let declaration = self.declaration(id)?;
        let levels = self.instantiate(id, &declaration.universes, levels);
        Ok(self.machine.declared_type(&declaration, &levels))
    }

    fn infer_call(
        &mut self,
        function: &Term,
        arguments: &[Term],
        descent: Option<(GlobalId, &Term)>,
        scope: &Frames,
    ) -> Checked<Value> {
        let (ty, callee) = match function.kind() {
            TermKind::Global(id, levels, origin) => {
                let ty = self.global_type(*id, levels, *origin)?;
                self.use_global(*id, &ty, true)?;
                (ty, Some(*id))
            }
            _ => (self.infer(function, scope)?, None),
        };
        let (ty, origin) = (self.machine.whnf(&ty), self.origin);
        let ValueKind::FunctionType(binders, result) = ty.kind() else {
            return Err(self.malformed("a call of something that is not a function"));
        };
        let mut binders = binders.clone();
        let values = self.check_arguments(arguments, &mut binders, scope)?;
        if let Some(callee) = callee {
            self.pass(origin);
            self.pass_arguments(callee, arguments, scope);
            let descent = self.check_descent(callee, &values, descent, scope)?;
            self.origin = origin;
            self.record_call(callee, Some(&values), descent, scope);
        }
        Ok(self.machine.evaluate(result, &binders.frames))
    }

    /// Checks a spine against a telescope, and returns its values.
    pub fn check_arguments(
        &mut self,
        arguments: &[Term],
        binders: &mut Binders,
        scope: &Frames,
    ) -> Checked<Vec<Value>> {
        if binders.telescope.len() - binders.position != arguments.len() {
            return Err(self.malformed("the wrong number of arguments"));
        }
        self.check_leading_arguments(arguments, binders, false, scope)
    }

    fn check_leading_arguments(
        &mut self,
        arguments: &[Term],
        binders: &mut Binders,
        erased: bool,
        scope: &Frames,
    ) -> Checked<Vec<Value>> {
        let mut values = Vec::with_capacity(arguments.len());
        for argument in arguments {
            let ty = binders.next_type(&self.machine).ok_or_else(|| self.malformed("too many arguments"))?;
            let (binder, mark) = (&binders.telescope[binders.position], self.mark());
            self.check(argument, &ty, scope)?;
            if erased || binder.mode.is_ghost() {
                self.erase(mark);
            } else if binder.borrowed {
                self.lend(argument, mark, scope);
            }
            let value = self.machine.delay(argument, scope);
            binders.push(&self.machine, value.clone());
            values.push(value);
        }
        Ok(values)
    }

    fn infer_construct(&mut self, id: ConstructorId, arguments: &[Term], scope: &Frames) -> Checked<Value> {
        let declaration = self.declaration(id.data)?;
        let data = declaration.data().filter(|data| data.successor.is_none() && data.parameters <= arguments.len());
        let Some((data, constructor)) = data.and_then(|data| Some((data, data.constructors.get(id.index)?))) else {
            return Err(self.malformed("a constructor that is not declared"));
        };
        let levels = self.instantiate(id.data, &declaration.universes, &Levels::NONE);
        let (parameters, fields) = arguments.split_at(data.parameters);
        let mut header = Binders::new(data.header.clone(), Frames::with_levels(levels.clone()));
        let mut values = self.check_leading_arguments(parameters, &mut header, true, scope)?;
        values.extend(self.check_arguments(
            fields,
            &mut Binders::new(constructor.fields.clone(), header.frames),
            scope,
        )?);
        self.use_data(id.data);
        let ty = self.machine.constructed_type(id, &values.into(), levels);
        ty.ok_or_else(|| self.malformed("a constructor without a type"))
    }

    fn infer_numeral(&mut self, data: GlobalId, is_zero: bool, base: Option<&Term>, scope: &Frames) -> Checked<Value> {
        if self.declaration(data)?.data().and_then(|data| data.successor).is_none() || is_zero && base.is_some() {
            return Err(self.malformed("a numeral of a type that is not shaped like `Nat`"));
        }
        let ty = Value::global(data);
        if let Some(base) = base {
            self.check(base, &ty, scope)?;
        }
        self.use_data(data);
        Ok(ty)
    }

    /// Checks that a term is a type, and returns its level.
    pub fn check_type(&mut self, term: &Term, scope: &Frames) -> Checked<Level> {
        let sort = match term.kind() {
            // The branches of a match may be types, and then nothing outside it says so.
            TermKind::Match(_) | TermKind::Let { .. } => {
                let sort = Value::new(ValueKind::Universe(self.fresh_level()));
                self.check(term, &sort, scope).map(|()| sort)?
            }
            _ => self.infer(term, scope)?,
        };
        match self.machine.whnf(&sort).kind() {
            ValueKind::Universe(level) => Ok(*level),
            _ => Err(self.malformed("a value where a type is expected")),
        }
    }

    /// Checks that each binder's type is a type, of level at most `bound`, and returns the scope within them all.
    pub fn check_telescope(&mut self, telescope: &[Binder], bound: Option<Level>, scope: &Frames) -> Checked<Frames> {
        let mut scope = scope.clone();
        for binder in telescope {
            let level = self.check_type(&binder.ty, &scope)?;
            if let Some(bound) = bound {
                self.machine.constrain(level, 0, bound);
            }
            let ty = self.machine.evaluate(&binder.ty, &scope);
            scope = scope.push(Value::variable(binder.name.clone(), binder.mode, ty, scope.size()));
        }
        Ok(scope)
    }

    fn infer_lambda(&mut self, telescope: &Telescope, body: &Term, scope: &Frames) -> Checked<Value> {
        let inner = self.check_telescope(telescope, None, scope)?;
        let result = self.within_closure(scope, &inner, |checker| checker.infer(body, &inner))?;
        let result = self.machine.quote(&result, &inner).map_err(|_| self.malformed("a type that leaves its scope"))?;
        Ok(Value::new(ValueKind::FunctionType(Binders::new(telescope.clone(), scope.clone()), result)))
    }

    fn check_lambda(&mut self, telescope: &Telescope, body: &Term, expected: &Value, scope: &Frames) -> Checked<()> {
        let expected = self.machine.whnf(expected);
        let (mut binders, result) = match expected.kind() {
            ValueKind::FunctionType(binders, result) if binders.telescope.len() == telescope.len() => {
                (binders.clone(), result)
            }
            _ => return Err(self.malformed("a closure where none with as many parameters is expected")),
        };
        let inner = self.check_telescope(telescope, None, scope)?;
        while let Some(given) = binders.next_type(&self.machine) {
            let bound = inner.at_depth(scope.size() + binders.position).cloned();
            let bound = bound.ok_or_else(|| self.malformed("a parameter that is not in scope"))?;
            let is_ghost = binders.telescope[binders.position].mode.is_ghost();
            let variable = bound.as_variable().filter(|variable| variable.mode.is_ghost() == is_ghost);
            let variable = variable.ok_or_else(|| self.malformed("a parameter that is erased on one side only"))?;
            self.require_subtype(&given, &variable.ty, &inner)?;
            binders.push(&self.machine, bound);
        }
        let result = self.machine.evaluate(result, &binders.frames);
        self.within_closure(scope, &inner, |checker| checker.check(body, &result, &inner))
    }

    fn bind_let(&mut self, name: &Name, mode: Mode, value: &Term, scope: &Frames) -> Checked<Frames> {
        let mark = self.mark();
        let place = if mode == Mode::Once { None } else { self.place_of(value, scope) };
        let ty = if place.is_some() { self.infer_in_place(value, scope)? } else { self.infer(value, scope)? };
        if mode.is_ghost() {
            self.erase(mark);
        }
        let variable = Value::defined(name.clone(), mode, ty, scope.size(), self.machine.delay(value, scope));
        self.track(&variable, place);
        Ok(scope.push(variable))
    }
}
