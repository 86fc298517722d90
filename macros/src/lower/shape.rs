//! The types of an extern function as its Rust body sees them.

use datatt_checker::kernel::{Binders, Frames, GlobalId, Machine, Value, ValueKind};

use super::signature::split_type;
use super::{Lowering, Signature, Slot};
use crate::ir::Type;

/// A layout, with the parameters of its closures that are types or proofs. Generated code passes those, and a Rust
/// body does not.
pub struct Shape {
    pub ty: Type,
    pub is_erased: bool,
    /// The parameters and then the result, if it is a closure.
    pub parts: Vec<Shape>,
}

/// The shapes of an extern function's parameters and result.
pub struct Shapes {
    pub parameters: Vec<Shape>,
    pub result: Shape,
}

impl Shape {
    /// `core` is the type that has this layout, where that is known.
    fn new(machine: &Machine, ty: &Type, core: Option<&Value>) -> Shape {
        let mut parts = Vec::new();
        if ty.signature().is_some() {
            let inner = core.map(|core| parts_of(machine, core)).unwrap_or_default();
            for (position, ty) in ty.arguments().iter().enumerate() {
                let is_erased = position + 1 < inner.len() && machine.is_irrelevant(&inner[position]);
                parts.push(Shape { is_erased, ..Shape::new(machine, ty, inner.get(position)) });
            }
        }
        Shape { ty: ty.clone(), is_erased: false, parts }
    }
}

/// The types of a function type's parameters that are not ghost, and of its result.
fn parts_of(machine: &Machine, ty: &Value) -> Vec<Value> {
    let ty = machine.whnf(ty);
    let ValueKind::FunctionType(binders, result) = ty.kind() else { return Vec::new() };
    let mut binders = binders.clone();
    let variables = binders.open_anywhere(machine);
    let kept = variables.iter().filter_map(Value::as_variable).filter(|variable| !variable.mode.is_ghost());
    kept.map(|variable| variable.ty.clone()).chain([machine.evaluate(result, &binders.frames)]).collect()
}

impl Shapes {
    /// Whether some closure is not the same to the body as to generated code.
    pub fn need_adapting(&self) -> bool {
        let mut parts = self.parameters.iter().chain([&self.result]).flat_map(|shape| &shape.parts);
        parts.any(|part| part.is_erased || !part.parts.is_empty())
    }
}

impl Lowering<'_> {
    /// `signature` is that of the extern function `id`, or of the view of the data type `id`.
    pub fn shapes(&self, id: GlobalId, signature: &Signature) -> Shapes {
        let (machine, declaration) = (self.machine(), self.declaration(id));
        let (telescope, result) = split_type(&declaration);
        let mut binders = Binders::new(telescope, Frames::default());
        let variables = binders.open(&machine, 0);
        let kept = variables.iter().zip(&signature.slots).filter(|(_, slot)| matches!(slot, Slot::Value(_)));
        let mut types = kept.filter_map(|(variable, _)| Some(&variable.as_variable()?.ty));
        Shapes {
            parameters: signature.parameters.iter().map(|it| Shape::new(&machine, &it.ty, types.next())).collect(),
            result: Shape::new(&machine, &signature.result, Some(&machine.evaluate(&result, &binders.frames))),
        }
    }
}
