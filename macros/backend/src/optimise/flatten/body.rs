//! Flattens the body of one instance: names every operand, makes coercions explicit and lifts closures out.

use std::rc::Rc;

use super::{Instances, LARGEST_TYPE};
use crate::ir::flat::{Block, Branch, Exit, Label, Names, Operation, Role, Routine, Scope, Statement, Variable};
use crate::ir::{Arm, Body, Constructor, Expression, FunctionId, Head, Intrinsic, Literal, Local, Mode, Threads, Type};

pub(super) fn flatten(instances: &mut Instances, instance: usize) {
    let (id, source) = (instances.all[instance].routine, instances.all[instance].function);
    let function = &instances.layouts.program.functions[source.0];
    let routine = instances.module[id].clone();
    let (parameters, result) = (routine.parameter_variables(), routine.result.clone());
    let levels = vec![Level { routine, captured: Vec::new() }];
    let mut flattener = Flattener { instances, instance, levels, locals: Vec::new() };
    for (parameter, variable) in function.parameters.iter().zip(parameters) {
        flattener.bind(parameter.local, variable);
    }
    let body = match &function.body {
        Body::Expression(expression) => flattener.block(expression, None, &result),
        Body::Extern(_) => {
            let call = Expression::Call {
                function: source,
                type_arguments: Type::parameters(function.generics),
                arguments: function.parameters.iter().map(|parameter| Expression::Local(parameter.local)).collect(),
            };
            flattener.block(&call, None, &result)
        }
    };
    let routine = flattener.levels.swap_remove(0).routine;
    instances.module.routines[id.0] = Rc::new(Routine { body, ..routine });
}

/// The instance itself, or a closure inside it.
struct Level {
    routine: Routine,
    /// Variables of the level outside, each with its name in this one.
    captured: Vec<(Variable, Variable)>,
}

#[derive(Clone, Copy)]
struct Binding {
    level: usize,
    variable: Variable,
    used: bool,
}

/// Methods that give a variable give `None` when the code after them cannot be reached.
struct Flattener<'a, 'b> {
    instances: &'a mut Instances<'b>,
    instance: usize,
    levels: Vec<Level>,
    locals: Vec<Option<Binding>>,
}

type Out = Vec<Statement>;

impl Flattener<'_, '_> {
    fn names(&mut self) -> &mut Names {
        let innermost = self.levels.len() - 1;
        &mut self.levels[innermost].routine.names
    }

    fn threads(&self) -> Threads {
        self.instances.layouts.program.threads
    }

    fn ty(&self, ty: &Type) -> Type {
        let ty = ty.instantiate(&self.instances.all[self.instance].type_arguments, self.threads());
        self.instances.uniform.ty(self.instances.layouts, ty)
    }

    fn bind(&mut self, local: Local, variable: Variable) {
        if self.locals.len() <= local.0 {
            self.locals.resize(local.0 + 1, None);
        }
        self.locals[local.0] = Some(Binding { level: self.levels.len() - 1, variable, used: false });
    }

    /// The variable for a local, which each closure on the way in captures.
    fn local(&mut self, local: Local) -> Variable {
        let binding = self.locals[local.0].as_mut().expect("lowering binds a local before it uses it");
        binding.used = true;
        let mut variable = binding.variable;
        for inner in binding.level + 1..self.levels.len() {
            let ty = self.levels[inner - 1].routine.names[variable].clone();
            let Level { routine, captured } = &mut self.levels[inner];
            variable = captured.iter().find(|pair| pair.0 == variable).map(|pair| pair.1).unwrap_or_else(|| {
                captured.push((variable, routine.add_parameter(ty, Mode::Plain)));
                captured[captured.len() - 1].1
            });
        }
        variable
    }

    /// A block that leaves the scope `label`, or else the routine, with the value of `expression`.
    fn block(&mut self, expression: &Expression, label: Option<Label>, ty: &Type) -> Block {
        let mut statements = Vec::new();
        let exit = self.tail(expression, label, ty, &mut statements).unwrap_or_default();
        Block { statements, exit }
    }

    /// Binds the `Let`s and the single-constructor matches that an expression starts with, and gives what is left.
    fn prefix<'e>(&mut self, mut expression: &'e Expression, out: &mut Out) -> Option<&'e Expression> {
        loop {
            expression = match expression {
                Expression::Let { local, value, body } => {
                    let variable = self.value(value, out)?;
                    self.bind(*local, variable);
                    body
                }
                Expression::Match { scrutinee, ty, arms, .. } if arms.len() == 1 && self.needs_no_test(ty) => {
                    let scrutinee = self.scrutinee(scrutinee, ty, arms, out)?;
                    self.unpack(scrutinee, &arms[0], out);
                    &arms[0].body
                }
                _ => return Some(expression),
            };
        }
    }

    fn needs_no_test(&self, ty: &Type) -> bool {
        self.instances.layouts.constructor_count(ty) == 1
    }

    fn tail(&mut self, expression: &Expression, label: Option<Label>, ty: &Type, out: &mut Out) -> Option<Exit> {
        let expression = self.prefix(expression, out)?;
        let Expression::Match { scrutinee, ty: matched, arms, default, .. } = expression else {
            let value = self.operand(expression, ty, out)?;
            return Some(label.map_or(Exit::Return(value), |label| Exit::Jump(label, vec![value])));
        };
        let scrutinee = self.scrutinee(scrutinee, matched, arms, out)?;
        if arms.is_empty() {
            return self.tail(default.as_ref()?, label, ty, out);
        }
        let mut branches = Vec::new();
        for arm in arms {
            let mut statements = Vec::new();
            self.unpack(scrutinee, arm, &mut statements);
            let exit = self.tail(&arm.body, label, ty, &mut statements).unwrap_or_default();
            branches.push(Branch { constructor: Some(arm.constructor.test()), body: Block { statements, exit } });
        }
        let layouts = self.instances.layouts;
        let matched = self.names()[scrutinee].clone();
        let missing = layouts.constructor_count(&matched) - arms.len();
        if missing > 0 {
            let is_missing = |own: &Constructor| branches.iter().all(|branch| branch.constructor != Some(*own));
            let constructor = (missing == 1).then(|| layouts.constructors(&matched).into_iter().find(is_missing));
            let body = default.as_ref().map(|default| self.block(default, label, ty)).unwrap_or_default();
            branches.push(Branch { constructor: constructor.flatten(), body });
        }
        Some(Exit::Match(scrutinee, branches))
    }

    /// A value that already has the right head is matched as it is, as converting it would walk all of it.
    fn scrutinee(&mut self, expression: &Expression, ty: &Type, arms: &[Arm], out: &mut Out) -> Option<Variable> {
        let (value, ty) = (self.value(expression, out)?, self.ty(ty));
        let own = &self.names()[value];
        let fits = arms.is_empty() || (own.head == ty.head && own.arguments().len() == ty.arguments().len());
        Some(if fits { value } else { self.names().coerce(out, value, &ty) })
    }

    fn unpack(&mut self, scrutinee: Variable, arm: &Arm, out: &mut Out) {
        let ty = self.names()[scrutinee].clone();
        let fields = self.fields(arm.constructor, &ty);
        let results: Vec<_> = fields.into_iter().map(|field| self.names().variable(field)).collect();
        arm.fields.iter().zip(&results).for_each(|(&local, &variable)| self.bind(local, variable));
        if !results.is_empty() {
            out.push(Statement::step(results, Operation::Unpack(arm.constructor), vec![scrutinee]));
        }
    }

    fn fields(&self, constructor: Constructor, ty: &Type) -> Vec<Type> {
        self.instances.layouts.fields(constructor, ty).expect("lowering uses a constructor at its own type")
    }

    /// The value of `expression` as a `ty`.
    fn operand(&mut self, expression: &Expression, ty: &Type, out: &mut Out) -> Option<Variable> {
        let expression = self.prefix(expression, out)?;
        if !matches!(expression, Expression::Match { .. }) {
            let value = self.value(expression, out)?;
            return Some(self.names().coerce(out, value, ty));
        }
        let (label, result) = (self.names().label(), self.names().variable(ty.clone()));
        let body = self.block(expression, Some(label), ty);
        out.push(Statement::Scope(Scope { label, results: vec![result], body }));
        Some(result)
    }

    fn operands(&mut self, expressions: &[Expression], types: &[Type], out: &mut Out) -> Option<Vec<Variable>> {
        assert_eq!(expressions.len(), types.len(), "lowering saturates calls and constructors");
        expressions.iter().zip(types).map(|(expression, ty)| self.operand(expression, ty, out)).collect()
    }

    fn value(&mut self, expression: &Expression, out: &mut Out) -> Option<Variable> {
        let (operation, operands, ty) = match expression {
            Expression::Local(local) => return Some(self.local(*local)),
            Expression::Unreachable => return None,
            Expression::Coerce(inner, ty) => return self.operand(inner, &self.ty(ty), out),
            Expression::Match { ty, arms, result, .. } if arms.len() != 1 || !self.needs_no_test(ty) => {
                return self.operand(expression, &self.ty(result), out);
            }
            Expression::Let { .. } | Expression::Match { .. } => {
                let rest = self.prefix(expression, out)?;
                return self.value(rest, out);
            }
            Expression::Literal(literal) => (Operation::Literal(literal.clone()), Vec::new(), literal.ty()),
            Expression::Construct { constructor: Constructor::Zero, .. } => {
                (Operation::Literal(Literal::Nat(0u8.into())), Vec::new(), Type::NAT)
            }
            Expression::Construct { constructor, ty, fields } => {
                let ty = self.ty(ty);
                (Operation::Construct(*constructor), self.operands(fields, &self.fields(*constructor, &ty), out)?, ty)
            }
            Expression::Tuple(components) => return self.tuple(components, out),
            Expression::Intrinsic { intrinsic, ty, arguments } => {
                let (parameters, result) = intrinsic.signature(&self.ty(ty)).expect("lowering checks the carrier");
                let operation = match intrinsic {
                    Intrinsic::Push => Operation::Construct(Constructor::Snoc),
                    _ => Operation::Intrinsic(*intrinsic),
                };
                (operation, self.operands(arguments, &parameters, out)?, result)
            }
            Expression::Call { function, type_arguments, arguments } => {
                return self.call(*function, type_arguments, arguments, out);
            }
            Expression::Apply { function, arguments } => return self.apply(function, arguments, out),
            Expression::Closure { parameters, result, body } => {
                return Some(self.closure(parameters, result, body, out));
            }
        };
        Some(self.names().step(out, operation, operands, ty))
    }

    fn tuple(&mut self, components: &[Expression], out: &mut Out) -> Option<Variable> {
        let mut operands = Vec::new();
        for component in components {
            let value = self.value(component, out)?;
            let is_huge = self.names()[value].size(LARGEST_TYPE) == LARGEST_TYPE;
            operands.push(if is_huge { self.names().coerce(out, value, &Type::DYNAMIC) } else { value });
        }
        let names = self.names();
        let ty = Type::new(Head::Tuple, operands.iter().map(|&operand| names[operand].clone()).collect());
        Some(names.step(out, Operation::Construct(Constructor::Tuple), operands, ty))
    }

    fn call(&mut self, id: FunctionId, types: &[Type], arguments: &[Expression], out: &mut Out) -> Option<Variable> {
        let function = &self.instances.layouts.program.functions[id.0];
        assert_eq!(arguments.len(), function.parameters.len(), "lowering saturates calls");
        let types = self.instances.type_arguments(self.instance, id, types);
        let is_extern = matches!(function.body, Body::Extern(_));
        let threads = if is_extern { Threads::One } else { self.threads() };
        let mut operands = Vec::new();
        for (argument, parameter) in arguments.iter().zip(&function.parameters) {
            let ty = self.instances.in_signature(id, &parameter.ty, &types, threads);
            let is_value =
                matches!(argument, Expression::Local(_) | Expression::Literal(_) | Expression::Closure { .. });
            operands.push(if parameter.mode == Mode::Const && !is_value {
                let (routine, captured) = self.lift(Role::Constant, &[], &ty, argument);
                let routine = self.instances.module.add(routine);
                self.names().step(out, Operation::Call(routine), captured, ty)
            } else {
                self.operand(argument, &ty, out)?
            });
        }
        let result = self.instances.in_signature(id, &function.result, &types, threads);
        let operation = if is_extern {
            Operation::Extern(id, types)
        } else {
            Operation::Call(self.instances.instance(id, types, Some(self.instance)))
        };
        Some(self.names().step(out, operation, operands, result))
    }

    fn apply(&mut self, function: &Expression, arguments: &[Expression], out: &mut Out) -> Option<Variable> {
        let function = self.value(function, out)?;
        let mut ty = self.names()[function].clone();
        if ty.signature().is_none_or(|(parameters, _)| parameters.len() != arguments.len()) {
            ty = Type::function(vec![Type::DYNAMIC; arguments.len()], Type::DYNAMIC);
        }
        let (parameters, result) = ty.signature()?;
        let mut operands = vec![self.names().coerce(out, function, &ty)];
        operands.extend(self.operands(arguments, parameters, out)?);
        Some(self.names().step(out, Operation::Apply, operands, result.clone()))
    }

    /// Makes `body` a routine of what it captures and then of those `parameters` that it uses.
    fn lift(
        &mut self,
        role: Role,
        parameters: &[(Local, Type)],
        ty: &Type,
        body: &Expression,
    ) -> (Routine, Vec<Variable>) {
        let routine = Routine::new(self.levels[0].routine.name.clone(), role, ty.clone());
        self.levels.push(Level { routine, captured: Vec::new() });
        for (local, ty) in parameters {
            let ty = self.ty(ty);
            let variable = self.names().variable(ty);
            self.bind(*local, variable);
        }
        let body = self.block(body, None, ty);
        let Level { mut routine, captured } = self.levels.swap_remove(self.levels.len() - 1);
        let used = parameters.iter().filter_map(|(local, _)| self.locals[local.0].filter(|binding| binding.used));
        routine.parameters.extend(used.map(|binding| (binding.variable, Mode::Plain)));
        (Routine { body, ..routine }, captured.into_iter().map(|(outer, _)| outer).collect())
    }

    /// A closure that ignores a parameter becomes a wrapper around a routine without it. Wherever the closure is
    /// known, the wrapper is inlined and the argument, such as the hypothesis of a method, is dead.
    fn closure(&mut self, parameters: &[(Local, Type)], result: &Type, body: &Expression, out: &mut Out) -> Variable {
        let result = self.ty(result);
        let mut types: Vec<_> = parameters.iter().map(|(_, ty)| self.ty(ty)).collect();
        let (mut routine, captured) = self.lift(Role::Unfold, parameters, &result, body);
        if routine.parameters.len() < captured.len() + parameters.len() {
            let mut wrapper = Routine::new(routine.name.clone(), Role::Unfold, result.clone());
            let captures = routine.parameter_types().into_iter().take(captured.len());
            let mut passed: Vec<_> = captures.map(|ty| wrapper.add_parameter(ty, Mode::Plain)).collect();
            for ((local, _), ty) in parameters.iter().zip(&types) {
                let variable = wrapper.add_parameter(ty.clone(), Mode::Plain);
                passed.extend(self.locals[local.0].filter(|binding| binding.used).map(|_| variable));
            }
            let call = Operation::Call(self.instances.module.add(routine));
            let value = wrapper.names.step(&mut wrapper.body.statements, call, passed, result.clone());
            wrapper.body.exit = Exit::Return(value);
            routine = wrapper;
        }
        types.push(result);
        let ty = Type::new(Head::Function(self.threads()), types);
        let routine = self.instances.module.add(routine);
        self.names().step(out, Operation::Closure(routine), captured, ty)
    }
}
