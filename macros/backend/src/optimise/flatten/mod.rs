//! From nested, generic expressions to flat routines: one instance of a function for each list of type arguments.

mod body;
mod uniform;

pub use uniform::{Uniform, unconvertible};

use std::collections::HashMap;

use crate::ir::flat::{Module, Role, Routine, RoutineId};
use crate::ir::{Body, FunctionId, Head, Layouts, Threads, Type};

/// The most heads that a type argument or a tuple may have. Doubling can outgrow what rustc copes with in a few lines.
const LARGEST_TYPE: usize = 512;

pub fn run(layouts: &Layouts, roots: &[FunctionId], uniform: &Uniform) -> Module {
    let mut instances =
        Instances { layouts, roots, uniform, module: Module::default(), known: HashMap::new(), all: Vec::new() };
    for &root in roots {
        let generics = Type::parameters(layouts.program.functions[root.0].generics);
        let routine = instances.instance(root, generics, None);
        instances.module.entries.push((root, routine));
    }
    let mut next = 0;
    while next < instances.all.len() {
        body::flatten(&mut instances, next);
        next += 1;
    }
    instances.module
}

struct Instance {
    function: FunctionId,
    type_arguments: Vec<Type>,
    routine: RoutineId,
    /// The instance that first called this one.
    parent: Option<usize>,
}

struct Instances<'a> {
    layouts: &'a Layouts<'a>,
    roots: &'a [FunctionId],
    uniform: &'a Uniform,
    module: Module,
    known: HashMap<(FunctionId, Vec<Type>), RoutineId>,
    all: Vec<Instance>,
}

impl Instances<'_> {
    /// The routine for a function at these types. It has its signature at once and its body later.
    fn instance(&mut self, id: FunctionId, type_arguments: Vec<Type>, parent: Option<usize>) -> RoutineId {
        let key = (id, type_arguments);
        if let Some(&routine) = self.known.get(&key) {
            return routine;
        }
        let program = self.layouts.program;
        let function = &program.functions[id.0];
        let role = match function.role {
            Role::Decoder if function.result != Type::DYNAMIC && !self.layouts.allocates(&function.result) => {
                Role::Ordinary
            }
            role => role,
        };
        let instance = |ty: &Type| self.in_signature(id, ty, &key.1, program.threads);
        let mut routine = Routine::new(function.name.as_str().into(), role, instance(&function.result));
        routine.partial = function.partial;
        for parameter in &function.parameters {
            routine.add_parameter(instance(&parameter.ty), parameter.mode);
        }
        let routine = self.module.add(routine);
        self.all.push(Instance { function: id, type_arguments: key.1.clone(), routine, parent });
        self.known.insert(key, routine);
        routine
    }

    /// A type in a function's signature. One that Rust sees stays as it was written.
    fn in_signature(&self, id: FunctionId, ty: &Type, type_arguments: &[Type], threads: Threads) -> Type {
        let ty = ty.instantiate(type_arguments, threads);
        let uniform = self.uniform.ty(self.layouts, ty.clone());
        let is_seen =
            || matches!(self.layouts.program.functions[id.0].body, Body::Extern(_)) || self.roots.contains(&id);
        if uniform != ty && is_seen() { ty } else { uniform }
    }

    /// The type arguments of a call from `caller`. One that grows with each turn of a recursion becomes dynamic.
    fn type_arguments(&self, caller: usize, callee: FunctionId, written: &[Type]) -> Vec<Type> {
        let argument = |(position, ty): (usize, &Type)| {
            let instance = ty.instantiate(&self.all[caller].type_arguments, self.layouts.program.threads);
            let size = instance.size(LARGEST_TYPE);
            let grows = || {
                let mut ancestors =
                    std::iter::successors(Some(caller), |&at| self.all[at].parent).map(|at| &self.all[at]);
                let earlier = ancestors.find(|ancestor| ancestor.function == callee);
                earlier.and_then(|it| it.type_arguments.get(position)).is_some_and(|it| it.size(LARGEST_TYPE) < size)
            };
            let varies = size > 1 && ty.mentions(&mut |head| matches!(head, Head::Parameter(_)));
            if size == LARGEST_TYPE || (varies && grows()) {
                Type::DYNAMIC
            } else {
                self.uniform.ty(self.layouts, instance)
            }
        };
        let (function, types) = (&self.layouts.program.functions[callee.0], written.iter().enumerate().map(argument));
        let signature = function.parameters.iter().map(|parameter| &parameter.ty).chain([&function.result]);
        let fixed = signature.filter(|_| matches!(function.body, Body::Extern(_)));
        self.uniform.arguments(self.layouts, fixed, types.collect())
    }
}
