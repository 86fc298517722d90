//! What a type says beyond its Rust type.

use std::cell::RefCell;
use std::collections::HashMap;

use datatt_checker::kernel::{
    Binders, Body, Data, DataType, Frames, GlobalId, Machine, Opaque, Recursion, Telescope, Term, TermKind, Value,
    ValueKind,
};

use crate::lower::is_sort;

/// Tells which type variables stand for a Rust type parameter, of which every value is valid.
pub type IsGeneric<'f> = &'f dyn Fn(&Value) -> bool;

#[derive(Default)]
pub struct Invariants {
    /// For each data type met so far, whether it has an invariant when its type arguments have none.
    own: RefCell<HashMap<GlobalId, bool>>,
}

impl Invariants {
    /// Whether a value of the type's representation could fail to be a value of the type, or be misused as one.
    pub fn restricts(&self, machine: &Machine, ty: &Value, is_generic: IsGeneric) -> bool {
        if !machine.descend() {
            return true;
        }
        let restricts = self.restricts_normal(machine, &machine.whnf(ty), is_generic);
        machine.ascend();
        restricts
    }

    fn restricts_normal(&self, machine: &Machine, ty: &Value, is_generic: IsGeneric) -> bool {
        match ty.kind() {
            ValueKind::TupleType(binders) => self.any_restricts(machine, &mut binders.clone(), is_generic),
            ValueKind::FunctionType(binders, result) => {
                let mut binders = binders.clone();
                self.any_restricts(machine, &mut binders, is_generic)
                    || machine.is_irrelevant(ty)
                    || self.restricts(machine, &machine.evaluate(result, &binders.frames), is_generic)
            }
            ValueKind::ReprType(inner) => self.restricts(machine, inner, is_generic),
            ValueKind::Variable(_) => !is_generic(ty),
            ValueKind::Apply(function, _) if function.as_variable().is_some() => !is_generic(function),
            ValueKind::Lambda(binders, body) => {
                self.restricts(machine, &open_result(machine, binders, body), is_generic)
            }
            _ => {
                let Some((id, _, arguments)) = ty.as_call() else { return true };
                let Some(declaration) = machine.declaration(id) else { return true };
                let header = declaration.parameters().cloned().unwrap_or_default();
                if arguments.len() < header.len() {
                    let indices = Binders::new(header, Frames::default()).open_anywhere(machine);
                    return self.restricts(machine, &machine.apply(ty, indices), is_generic);
                }
                let own = match declaration.body {
                    Body::Data(_) => self.has_own(machine, id),
                    Body::Opaque(Opaque::Extern) => false,
                    _ => return true,
                };
                own || sorts(machine, &header).into_iter().zip(arguments).any(|(is_sort, argument)| match is_sort {
                    true => self.restricts(machine, argument, is_generic),
                    false => declaration.data().is_none(),
                })
            }
        }
    }

    fn any_restricts(&self, machine: &Machine, binders: &mut Binders, is_generic: IsGeneric) -> bool {
        let variables = binders.open_anywhere(machine);
        (variables.iter().filter_map(Value::as_variable))
            .any(|variable| variable.mode.is_ghost() || self.restricts(machine, &variable.ty, is_generic))
    }

    /// Whether a data type has an invariant even when its type arguments have none.
    pub fn has_own(&self, machine: &Machine, id: GlobalId) -> bool {
        if let Some(known) = self.own.borrow().get(&id) {
            return *known;
        }
        let group = machine.declaration(id).and_then(|declaration| Some(declaration.data()?.group.clone()));
        let group = group.unwrap_or_else(|| vec![id]);
        // Types that contain one another have an invariant together, and the recursion itself adds none.
        self.own.borrow_mut().extend(group.iter().map(|member| (*member, false)));
        let own = group
            .iter()
            .any(|member| generic_instance(machine, *member).is_none_or(|ty| self.adds_invariant(machine, &ty)));
        self.own.borrow_mut().extend(group.iter().map(|member| (*member, own)));
        own
    }

    fn adds_invariant(&self, machine: &Machine, ty: &DataType) -> bool {
        let is_generic: IsGeneric = &|_| true;
        match &ty.declaration.representation {
            // Nothing about a Rust carrier says which indices a value has: only its view can.
            Some(parts) => {
                parts.induction.is_none() && has_value_arguments(machine, ty.data()) || self.in_carrier(machine, ty.id)
            }
            None => {
                !ty.indices().is_empty()
                    || (0..ty.data().constructors.len()).any(|constructor| {
                        self.any_restricts(machine, &mut ty.fields(constructor), is_generic)
                            || grows(machine, ty, constructor)
                    })
            }
        }
    }

    /// Whether a represented type's carrier has an invariant even when the type arguments have none.
    pub fn in_carrier(&self, machine: &Machine, id: GlobalId) -> bool {
        let carrier = generic_instance(machine, id).and_then(|ty| machine.carrier(&family(&ty)));
        carrier.is_some_and(|carrier| self.restricts(machine, &carrier, &|_| true))
    }
}

/// Whether a field has the type itself at a larger argument. Rust cannot name that, so the field is dynamic.
fn grows(machine: &Machine, ty: &DataType, constructor: usize) -> bool {
    let is_larger = |argument: &Value| {
        argument.as_variable().is_none()
            && machine.contains(argument, &|part| ty.arguments.iter().any(|it| it.is(part)))
    };
    let is_larger_instance = |part: &Value| {
        let Some((id, _, arguments)) = part.as_call().filter(|(id, ..)| ty.data().group.contains(id)) else {
            return false;
        };
        let header = machine.declaration(id).and_then(|it| it.parameters().cloned()).unwrap_or_default();
        sorts(machine, &header).into_iter().zip(arguments).any(|(is_sort, argument)| is_sort && is_larger(argument))
    };
    let recursion = &ty.data().constructors[constructor].recursion;
    !all_binders(machine, &ty.fields(constructor), |position, field, _| {
        matches!(recursion[position], Recursion::None | Recursion::Direct)
            || !machine.contains(field, &is_larger_instance)
    })
}

/// For each binder of a header, whether it is a type or a family of types.
pub fn sorts(machine: &Machine, header: &Telescope) -> Vec<bool> {
    let variables = Binders::new(header.clone(), Frames::default()).open_anywhere(machine);
    variables.iter().filter_map(Value::as_variable).map(|variable| is_sort(machine, &variable.ty)).collect()
}

pub fn has_value_arguments(machine: &Machine, data: &Data) -> bool {
    sorts(machine, &data.header).contains(&false)
}

/// A data type at new variables.
pub fn generic_instance(machine: &Machine, id: GlobalId) -> Option<DataType> {
    let header = machine.declaration(id)?.data()?.header.clone();
    let arguments = Binders::new(header, Frames::default()).open_anywhere(machine);
    machine.data_type(&Value::global(id).family(arguments.to_vec()))
}

/// A data type as a value.
pub fn family(ty: &DataType) -> Value {
    Value::new(ValueKind::Global(ty.id, ty.levels.clone())).family(ty.arguments.clone())
}

/// A function type's result, at new variables.
pub fn open_result(machine: &Machine, binders: &Binders, result: &Term) -> Value {
    let mut binders = binders.clone();
    binders.open_anywhere(machine);
    machine.evaluate(result, &binders.frames)
}

fn all_binders(machine: &Machine, binders: &Binders, mut test: impl FnMut(usize, &Value, bool) -> bool) -> bool {
    let variables = binders.clone().open_anywhere(machine);
    (variables.iter().filter_map(Value::as_variable).enumerate())
        .all(|(position, variable)| machine.spend(1) && test(position, &variable.ty, variable.mode.is_ghost()))
}

/// Whether the type plainly has a value. `around` holds the data types whose constructors led here.
pub fn is_inhabited(machine: &Machine, ty: &Value, around: &mut Vec<GlobalId>) -> bool {
    let ty = machine.whnf(ty);
    match ty.kind() {
        ValueKind::Universe(_) => true,
        ValueKind::FunctionType(binders, result) => {
            is_inhabited(machine, &open_result(machine, binders, result), around)
        }
        ValueKind::TupleType(binders) => all_binders(machine, binders, |_, ty, _| is_inhabited(machine, ty, around)),
        _ => {
            let ty = machine.data_type(&ty).filter(|ty| ty.indices().is_empty() && !around.contains(&ty.id));
            let Some(ty) = ty else { return false };
            // A machine integer has a bound that no search here would prove, and a Rust type that vouches for it.
            let is_scalar = ty.arguments.is_empty()
                && ty.declaration.representation.as_ref().is_some_and(|parts| parts.induction.is_none());
            around.push(ty.id);
            let found = (0..ty.data().constructors.len()).any(|constructor| {
                is_scalar || all_binders(machine, &ty.fields(constructor), |_, ty, _| is_inhabited(machine, ty, around))
            });
            around.pop();
            found
        }
    }
}

/// Whether two values of the type are equal as soon as their representations are: nothing erased tells them apart.
pub fn is_identified_by_representation(machine: &Machine, ty: &Value, seen: &mut Vec<GlobalId>) -> bool {
    let ty = machine.whnf(ty);
    let mut part = |ty: &Value, is_ghost: bool| match is_ghost || machine.is_irrelevant(ty) {
        true => machine.is_proposition(ty),
        false => is_identified_by_representation(machine, ty, seen),
    };
    if let ValueKind::TupleType(binders) = ty.kind() {
        return all_binders(machine, binders, |_, ty, is_ghost| part(ty, is_ghost));
    }
    let Some(instance) = machine.data_type(&ty) else { return !ty.is_canonical() };
    let mut header = sorts(machine, &instance.data().header).into_iter().zip(&instance.arguments);
    if !header.all(|(is_sort, ty)| !is_sort || part(ty, false)) {
        return false;
    }
    if seen.contains(&instance.id) {
        return true;
    }
    seen.push(instance.id);
    if let Some(carrier) = machine.carrier(&ty) {
        return is_identified_by_representation(machine, &carrier, seen);
    }
    instance.data().constructors.iter().enumerate().all(|(index, constructor)| {
        all_binders(machine, &instance.fields(index), |position, ty, is_ghost| {
            let field = constructor.fields.len() - 1 - position;
            match is_ghost || machine.is_irrelevant(ty) {
                true => machine.is_proposition(ty) || constructor.indices.iter().any(|index| shows(index, field)),
                false => {
                    constructor.recursion[position] == Recursion::Direct
                        || is_identified_by_representation(machine, ty, seen)
                }
            }
        })
    })
}

/// Whether the variable stands in the term beneath constructors alone.
fn shows(term: &Term, variable: usize) -> bool {
    match term.kind() {
        TermKind::Variable(index, _) => index.0 == variable,
        TermKind::Numeral { base: Some(base), .. } => shows(base, variable),
        TermKind::Construct(_, parts) | TermKind::Tuple(parts) => parts.iter().any(|part| shows(part, variable)),
        _ => false,
    }
}
