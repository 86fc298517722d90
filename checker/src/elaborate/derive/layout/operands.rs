//! The values that a failed condition reports: the fields and the lengths that it names.

use super::Planner;
use super::enumeration::is_enumeration;
use crate::elaborate::derive::code::{Arm, Code};
use crate::elaborate::derive::kit::Kit;
use crate::elaborate::derive::template::{Slots, Template};
use crate::kernel::*;
use std::cell::RefCell;

/// The prelude's modules whose `len` is reported.
const SEQUENCES: [&str; 4] = ["list", "snoc_list", "bytes", "text"];

pub struct Operand {
    text: String,
    value: Template,
    notation: Notation,
}

/// How a value is written.
enum Notation {
    Number,
    /// It is a number, with so many bits in two's complement.
    Signed(u32),
    Character,
    /// By the name of its constructor.
    Named(GlobalId),
}

impl Planner<'_, '_> {
    /// In the order of the fields.
    pub fn operands(&self, proposition: &Value, scope: &Frames) -> Vec<Operand> {
        let parts = RefCell::new(Vec::new());
        self.kit.machine.contains(proposition, &|part| {
            parts.borrow_mut().extend((self.is_path(part) || self.is_length(part)).then(|| part.clone()));
            false
        });
        let mut operands: Vec<Operand> = parts.take().iter().filter_map(|part| self.operand(part, scope)).collect();
        operands.sort_by(|a, b| (&a.value.needs, &a.text).cmp(&(&b.value.needs, &b.text)));
        operands.dedup_by(|a, b| a.text == b.text);
        operands
    }

    /// Whether it is a variable, or a field of one that exists at run time. A number is not taken apart.
    fn is_path(&self, value: &Value) -> bool {
        let (machine, value) = (&self.kit.machine, self.kit.machine.resolve(value));
        let ValueKind::Project(whole, field) = value.kind() else { return value.as_variable().is_some() };
        let is_present = |ty: Value| {
            let mode = machine.components(&ty).and_then(|binders| Some(binders.telescope.get(*field)?.mode));
            mode.is_some_and(|mode| !mode.is_ghost()) && !machine.data_type(&ty).is_some_and(|ty| self.is_word(&ty))
        };
        machine.type_of(whole).is_some_and(is_present) && self.is_path(whole)
    }

    fn is_length(&self, value: &Value) -> bool {
        let Some((function, _, [.., sequence])) = value.as_call() else { return false };
        SEQUENCES.iter().any(|module| function == self.kit.item(module, "len")) && self.is_path(sequence)
    }

    fn operand(&self, part: &Value, scope: &Frames) -> Option<Operand> {
        let (kit, machine) = (self.kit, &self.kit.machine);
        let ty = machine.data_type(&machine.type_of(part)?)?;
        let (value, notation) = if ty.id == kit.nat {
            (part.clone(), Notation::Number)
        } else if ty.id == kit.item("fin", "Fin") {
            (self.call("fin", "to_nat", [&ty.arguments[..], std::slice::from_ref(part)].concat()), Notation::Number)
        } else if ty.id == kit.item("char", "char") {
            (part.clone(), Notation::Character)
        } else if self.is_word(&ty) {
            let bits = ty.declaration.name.strip_prefix('i').and_then(|bits| bits.parse().ok());
            (Value::new(ValueKind::Project(part.clone(), 0)), bits.map_or(Notation::Number, Notation::Signed))
        } else {
            is_enumeration(&ty).then(|| (part.clone(), Notation::Named(ty.id)))?
        };
        Some(Operand { value: Template::quote(machine, &value, scope).ok()?, text: kit.show(part, scope), notation })
    }
}

impl Operand {
    /// The fault, with this value added.
    pub fn add_to(&self, kit: &Kit, fault: &Code, slots: &Slots) -> Code {
        let (text, value) = (kit.text(&self.text), slots.fill(&self.value));
        match self.notation {
            Notation::Number => kit.fault("with_value", [fault, &text, &value]),
            Notation::Signed(bits) => kit.fault("with_signed", [fault, &text, &value, &kit.number(bits)]),
            Notation::Character => kit.fault("with_character", [fault, &text, &value]),
            Notation::Named(data) => {
                let declaration = kit.machine.declaration(data);
                let constructors = declaration.iter().flat_map(|it| it.data()).flat_map(|data| &data.constructors);
                let arm = |(constructor, own): (usize, &Constructor)| Arm {
                    constructor,
                    fields: Vec::new(),
                    body: kit.text(&if data == kit.bool { own.name.to_lowercase() } else { own.name.to_string() }),
                };
                let name = value.cases(Subject::Data(data), constructors.enumerate().map(arm).collect(), None);
                kit.fault("with_name", [fault, &text, &name])
            }
        }
    }
}
