//! The run-time type of a core type.
//!
//! A layout is structural: it depends on which binders are marked ghost, and never on which types are irrelevant. So
//! substituting into a type can only put something in the place of a parameter or of the dynamic type, and the IR's
//! coercions bridge exactly that.

use datatt_checker::kernel::{Binder, Binders, Body, GlobalId, Machine, Value, ValueKind};

use super::Lowering;
use crate::ir::{ExternType, ExternTypeId, Head, Type};
use crate::source::{Native, carrier_head};

/// A type with more parts than this, such as a pair doubled thirty times, keeps only its outermost one.
const MOST_PARTS: usize = 400;
/// What lies deeper is dynamic, as rustc has a recursion limit.
const GREATEST_DEPTH: usize = 48;
/// A type that takes more steps to compute is dynamic.
const MOST_STEPS: u64 = 200_000;

/// The variables that stand for type parameters. A family such as `P: fn(Nat) -> Type` has one layout at all indices.
#[derive(Clone, Default)]
pub struct Generics {
    variables: Vec<(Value, usize)>,
}

impl Generics {
    /// Makes the variable the next parameter.
    pub fn bind(&mut self, variable: Value) -> usize {
        let index = self.variables.len();
        self.bind_as(variable, index);
        index
    }

    pub(super) fn bind_as(&mut self, variable: Value, index: usize) {
        self.variables.push((variable, index));
    }

    /// A branch may learn that a parameter `T` is `{ u: U | .. }` for a `U` of its own. Then `U` is laid out as `T`.
    fn find(&self, machine: &Machine, variable: &Value) -> Option<usize> {
        let direct = self.variables.iter().find(|(generic, _)| generic.is(variable));
        let learned = || {
            let is_it = |generic| machine.assumed(generic).is_some_and(|ty| bare(machine, &ty).is(variable));
            self.variables.iter().find(|(generic, _)| is_it(generic))
        };
        direct.or_else(learned).map(|(_, index)| *index)
    }
}

/// The normal form of a type without the subsets and `Repr`s around it.
fn bare(machine: &Machine, ty: &Value) -> Value {
    let ty = machine.whnf(ty);
    match ty.kind() {
        ValueKind::ReprType(inner) => bare(machine, inner),
        ValueKind::TupleType(binders) => match sole_component(&binders.telescope) {
            Some(position) => {
                let component = binders.clone().open_anywhere(machine)[position].clone();
                component.as_variable().map_or(ty.clone(), |component| bare(machine, &component.ty))
            }
            None => ty,
        },
        _ => ty,
    }
}

/// The one component that is left of a tuple type, such as a subset, which is then no tuple at run time.
pub fn sole_component(binders: &[Binder]) -> Option<usize> {
    let mut kept = binders.iter().enumerate().filter(|(_, binder)| !binder.mode.is_ghost());
    let (position, _) = kept.next()?;
    (binders.len() > 1 && kept.next().is_none()).then_some(position)
}

/// Whether the values of this type are types or families of them.
pub fn is_sort(machine: &Machine, ty: &Value) -> bool {
    match machine.whnf(ty).kind() {
        ValueKind::Universe(_) => true,
        ValueKind::FunctionType(binders, result) => {
            let mut binders = binders.clone();
            binders.open_anywhere(machine);
            is_sort(machine, &machine.evaluate(result, &binders.frames))
        }
        _ => false,
    }
}

/// One computation of a layout.
struct Walk<'w, 'a> {
    lowering: &'w mut Lowering<'a>,
    machine: &'w Machine<'w>,
    generics: &'w Generics,
    parts_left: usize,
}

impl Lowering<'_> {
    /// `ty` may also be a family of types, whose layout is then that of an unknown member.
    pub fn layout(&mut self, machine: &Machine, ty: &Value, generics: &Generics) -> Type {
        let mut walk = Walk { lowering: self, machine, generics, parts_left: MOST_PARTS };
        let whole = walk.layout(ty, GREATEST_DEPTH);
        if walk.parts_left > 0 {
            return whole;
        }
        walk.parts_left = usize::MAX;
        walk.layout(ty, 1)
    }

    /// The positions in an extern type's header that Rust takes as type arguments.
    pub fn extern_generics(&self, id: GlobalId) -> Vec<usize> {
        let (machine, declaration) = (self.machine(), self.declaration(id));
        let Some(header) = declaration.parameters() else { return Vec::new() };
        let variables = Binders::new(header.clone(), Default::default()).open_anywhere(&machine);
        let is_type = |position: &usize| {
            variables.get(*position).and_then(Value::as_variable).is_some_and(|it| is_sort(&machine, &it.ty))
        };
        match self.natives.get(id) {
            Some(Native::Opaque(mentioned)) => mentioned.into_iter().filter(is_type).collect(),
            _ => (0..header.len()).filter(is_type).collect(),
        }
    }

    /// The built-in carrier that an extern type is.
    pub fn carrier_head(&self, id: GlobalId) -> Option<Head> {
        let Native::Carrier(name) = self.natives.get(id)? else { return None };
        carrier_head(&name)
    }

    /// The declaration of an extern type that is no built-in carrier.
    pub fn extern_declaration(&self, head: Head) -> Option<GlobalId> {
        self.extern_types.iter().find(|(_, known)| *known == head).map(|(id, _)| *id)
    }

    fn extern_head(&mut self, id: GlobalId) -> Option<Head> {
        let Native::Opaque(_) = self.natives.get(id)? else { return self.carrier_head(id) };
        if let Some((_, head)) = self.extern_types.iter().find(|(known, _)| *known == id) {
            return Some(*head);
        }
        let head = Head::Extern(ExternTypeId(self.program.extern_types.len()));
        self.program.extern_types.push(ExternType { path: self.site.extern_type(id).path });
        self.extern_types.push((id, head));
        Some(head)
    }
}

impl Walk<'_, '_> {
    fn layout(&mut self, ty: &Value, depth: usize) -> Type {
        if depth == 0 || self.parts_left == 0 {
            return Type::DYNAMIC;
        }
        let machine = self.machine;
        let Some(ty) = machine.probe(MOST_STEPS, || machine.whnf(ty)) else { return Type::DYNAMIC };
        match ty.kind() {
            ValueKind::Universe(_) | ValueKind::Equation { .. } => self.compound(Head::Tuple, &[], depth),
            ValueKind::ReprType(inner) => self.layout(inner, depth),
            ValueKind::TupleType(binders) => {
                let components = self.kept_types(&mut binders.clone());
                match sole_component(&binders.telescope) {
                    Some(_) => self.layout(&components[0], depth),
                    None => self.compound(Head::Tuple, &components, depth),
                }
            }
            ValueKind::FunctionType(binders, result) => {
                let mut binders = binders.clone();
                let mut parts = self.kept_types(&mut binders);
                parts.push(machine.evaluate(result, &binders.frames));
                self.compound(Head::Function(Default::default()), &parts, depth)
            }
            ValueKind::Lambda(binders, body) => {
                let mut binders = binders.clone();
                binders.open_anywhere(machine);
                self.layout(&machine.evaluate(body, &binders.frames), depth)
            }
            _ => match ty.as_call() {
                Some((id, _, arguments)) => self.named(&ty, id, arguments, depth),
                None => self.stuck(&ty),
            },
        }
    }

    fn compound(&mut self, head: Head, parts: &[Value], depth: usize) -> Type {
        self.parts_left = self.parts_left.saturating_sub(1);
        Type::new(head, parts.iter().map(|part| self.layout(part, depth - 1)).collect())
    }

    fn kept_types(&self, binders: &mut Binders) -> Vec<Value> {
        let variables = binders.open_anywhere(self.machine);
        let kept = variables.iter().filter_map(Value::as_variable).filter(|variable| !variable.mode.is_ghost());
        kept.map(|variable| variable.ty.clone()).collect()
    }

    fn stuck(&mut self, ty: &Value) -> Type {
        let mut head = ty;
        while let ValueKind::Apply(function, _) = head.kind() {
            head = function;
        }
        self.parts_left -= 1;
        let index = head.as_variable().and_then(|_| self.generics.find(self.machine, head));
        index.map_or(Type::DYNAMIC, |index| Type::simple(Head::Parameter(index)))
    }

    fn named(&mut self, ty: &Value, id: GlobalId, arguments: &[Value], depth: usize) -> Type {
        let declaration = self.lowering.declaration(id);
        if let (ValueKind::Global(..), Some(header)) = (ty.kind(), declaration.parameters()) {
            let indices = Binders::new(header.clone(), Default::default()).open_anywhere(self.machine);
            return self.layout(&self.machine.apply(ty, indices), depth);
        }
        let (head, generics) = match &declaration.body {
            Body::Data(_) => match self.machine.carrier(ty) {
                Some(carrier) if arguments.is_empty() => return self.constant_carrier(id, &carrier),
                Some(carrier) => return self.layout(&carrier, depth),
                None => {
                    let data = self.lowering.data(id);
                    (Head::Data(data.id), data.generics.clone())
                }
            },
            Body::Opaque(_) => match self.lowering.extern_head(id) {
                Some(head) => (head, self.lowering.extern_generics(id)),
                None => return self.stuck(ty),
            },
            Body::Definition(_) => return self.stuck(ty),
        };
        let arguments: Vec<Value> = generics.iter().filter_map(|position| arguments.get(*position).cloned()).collect();
        self.compound(head, &arguments, depth)
    }

    fn constant_carrier(&mut self, id: GlobalId, carrier: &Value) -> Type {
        self.parts_left -= 1;
        if let Some(known) = self.lowering.carriers.get(&id) {
            return known.clone();
        }
        let layout = self.lowering.layout(&self.lowering.machine(), carrier, &Generics::default());
        self.lowering.carriers.insert(id, layout.clone());
        layout
    }
}
