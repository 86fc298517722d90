//! Turns coercions into code, until only the boxing and unboxing of dynamic values is left.
//!
//! A dynamic value always holds the uniform type of its head, such as `Array<Dynamic>`, so that code which knows more
//! about a type and code which knows less agree on what is in the box.

use std::collections::HashMap;

use crate::ir::flat::{Block, Branch, Exit, Module, Names, Operation, Role, Routine, RoutineId, Statement, Variable};
use crate::ir::{Constructor, Head, Layouts, Mode, Threads, Type};

/// The routines that convert between two types with the same head.
#[derive(Default)]
pub struct Conversions {
    known: HashMap<(Type, Type), RoutineId>,
}

fn uniform(ty: &Type) -> Type {
    match ty.head {
        Head::Function(_) => Type::new(Head::Function(Threads::One), vec![Type::DYNAMIC; ty.arguments().len()]),
        _ => ty.map(|_| Type::DYNAMIC),
    }
}

/// A type that Rust chose cannot be looked into, so it is checked to be exactly the other one.
fn is_primitive(from: &Type, to: &Type) -> bool {
    let is_opaque = |ty: &Type| matches!(ty.head, Head::Parameter(_) | Head::Extern(_));
    let is_direct = |one: &Type, other: &Type| is_opaque(one) || (*one == Type::DYNAMIC && uniform(other) == *other);
    *to != Type::UNIT && (is_direct(from, to) || is_direct(to, from))
}

impl Conversions {
    /// Expands the coercions of every reachable routine, and says whether there were any.
    pub fn expand(&mut self, module: &mut Module, layouts: &Layouts) -> bool {
        let mut pending = module.reachable();
        let mut seen = vec![false; module.routines.len()];
        pending.iter().for_each(|id| seen[id.0] = true);
        let mut changed = false;
        while let Some(id) = pending.pop() {
            let names = &module[id].names;
            let found = module[id].body.has_step(&|step| {
                step.operation == Operation::Coerce && !is_primitive(&names[step.operands[0]], &names[step.results[0]])
            });
            if found {
                changed = true;
                let Routine { mut names, mut body, .. } = module[id].clone();
                body.each_block_mut(&mut |block| self.block(module, layouts, &mut names, block));
                (module.edit(id).names, module.edit(id).body) = (names, body);
                seen.resize(module.routines.len(), false);
            }
            module[id].body.each_step(&mut |step| {
                pending.extend(step.operation.routine().filter(|next| !std::mem::replace(&mut seen[next.0], true)));
            });
        }
        changed
    }

    fn block(&mut self, module: &mut Module, layouts: &Layouts, names: &mut Names, block: &mut Block) {
        for statement in std::mem::take(&mut block.statements) {
            match statement {
                Statement::Step(step) if step.operation == Operation::Coerce => {
                    let to = names[step.results[0]].clone();
                    let out = &mut block.statements;
                    let Some(value) = self.convert(module, layouts, names, step.operands[0], &to, out) else {
                        block.exit = Exit::Unreachable;
                        return;
                    };
                    out.push(Statement::step(step.results, Operation::Alias, vec![value]));
                }
                _ => block.statements.push(statement),
            }
        }
    }

    /// `value` as a `to`, or `None` if no value has both types.
    fn convert(
        &mut self,
        module: &mut Module,
        layouts: &Layouts,
        names: &mut Names,
        value: Variable,
        to: &Type,
        out: &mut Vec<Statement>,
    ) -> Option<Variable> {
        let from = names[value].clone();
        let middle = if from == *to {
            return Some(value);
        } else if *to == Type::UNIT {
            return Some(names.step(out, Operation::Construct(Constructor::Tuple), Vec::new(), Type::UNIT));
        } else if is_primitive(&from, to) {
            return Some(names.coerce(out, value, to));
        } else if from == Type::DYNAMIC {
            uniform(to)
        } else if *to == Type::DYNAMIC {
            uniform(&from)
        } else {
            let operation = self.operation(module, layouts, &from, to)?;
            return Some(names.step(out, operation, vec![value], to.clone()));
        };
        let halfway = self.convert(module, layouts, names, value, &middle, out)?;
        self.convert(module, layouts, names, halfway, to, out)
    }

    /// The operation that converts the parts of a value, if the two types have the same head.
    pub fn operation(&mut self, module: &mut Module, layouts: &Layouts, from: &Type, to: &Type) -> Option<Operation> {
        let are_closures = from.signature().is_some() && to.signature().is_some();
        if !(are_closures || from.head == to.head) || from.arguments().len() != to.arguments().len() {
            return None;
        }
        let routine = *self.known.entry((from.clone(), to.clone())).or_insert_with(|| {
            module.add(match (from.signature(), to.signature()) {
                (Some(inner), Some(outer)) => adapter(from, inner, outer),
                _ => rebuilder(layouts, from, to),
            })
        });
        Some(if are_closures { Operation::Closure(routine) } else { Operation::Call(routine) })
    }
}

/// The body of a closure with the signature `outer` that calls one with the signature `inner`.
fn adapter(from: &Type, inner: (&[Type], &Type), outer: (&[Type], &Type)) -> Routine {
    let mut routine = Routine::new("adapt".into(), Role::Unfold, outer.1.clone());
    let mut operands = vec![routine.add_parameter(from.clone(), Mode::Plain)];
    let mut statements = Vec::new();
    for (given, wanted) in outer.0.iter().zip(inner.0) {
        let parameter = routine.add_parameter(given.clone(), Mode::Plain);
        operands.push(routine.names.coerce(&mut statements, parameter, wanted));
    }
    let result = routine.names.step(&mut statements, Operation::Apply, operands, inner.1.clone());
    let exit = Exit::Return(routine.names.coerce(&mut statements, result, outer.1));
    Routine { body: Block { statements, exit }, ..routine }
}

/// A routine that takes one layer of a value apart, coerces the fields, and builds it again.
fn rebuilder(layouts: &Layouts, from: &Type, to: &Type) -> Routine {
    let mut routine = Routine::new("convert".into(), Role::Unfold, to.clone());
    let value = routine.add_parameter(from.clone(), Mode::Plain);
    let names = &mut routine.names;
    let branch = |constructor| {
        let types = |ty| layouts.fields(constructor, ty).unwrap_or_default();
        let fields: Vec<_> = types(from).into_iter().map(|ty| names.variable(ty)).collect();
        let mut statements = Vec::new();
        if !fields.is_empty() {
            statements.push(Statement::step(fields.clone(), Operation::Unpack(constructor), vec![value]));
        }
        let fields =
            fields.iter().zip(types(to)).map(|(&field, ty)| names.coerce(&mut statements, field, &ty)).collect();
        let exit = Exit::Return(names.step(&mut statements, Operation::Construct(constructor), fields, to.clone()));
        Branch { constructor: Some(constructor), body: Block { statements, exit } }
    };
    let mut branches: Vec<_> = layouts.constructors(from).into_iter().map(branch).collect();
    routine.body = match branches.len() {
        0 => Block::default(),
        1 => branches.remove(0).body,
        _ => Block::exit(Exit::Match(value, branches)),
    };
    routine
}
