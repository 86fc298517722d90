//! The cases of a `match`: what each binds, and the equations that hold in it.

use super::{Assumptions, DataType, Effort, Equality, Machine};
use crate::kernel::core::*;
use std::rc::Rc;

/// A scrutinee whose type can be taken apart.
pub struct Split {
    pub scrutinee: Value,
    /// In normal form.
    pub ty: Value,
    pub data: Option<DataType>,
}

/// One case, entered.
pub struct Opened {
    pub fields: Rc<[Value]>,
    /// The constructor applied to the fields.
    pub pattern: Value,
    /// The constructor's indices against the type's.
    pub indices: Vec<Equality>,
}

impl Split {
    pub fn subject(&self) -> Subject {
        match (&self.data, self.ty.kind()) {
            (Some(data), _) => Subject::Data(data.id),
            (None, ValueKind::TupleType(_)) => Subject::Tuple,
            (None, _) => Subject::Equation,
        }
    }

    pub fn constructors(&self) -> usize {
        self.data.as_ref().map_or(1, |ty| ty.data().constructors.len())
    }

    pub fn fields(&self, constructor: usize) -> Binders {
        match (&self.data, self.ty.kind()) {
            (Some(data), _) => data.fields(constructor),
            (None, ValueKind::TupleType(binders)) => binders.clone(),
            (None, _) => Binders::new(Rc::new([]), Frames::default()),
        }
    }
}

impl Machine<'_> {
    pub fn split(&self, scrutinee: Value, ty: &Value) -> Option<Split> {
        let ty = self.whnf(ty);
        let data = match ty.kind() {
            ValueKind::TupleType(_) | ValueKind::Equation { .. } => None,
            _ => Some(self.data_type(&ty)?),
        };
        Some(Split { scrutinee, ty, data })
    }

    /// Binds a constructor's fields, from `depth` on. Those that `names` does not reach keep their declared names.
    pub fn open(&self, split: &Split, constructor: usize, names: &[Name], erased: bool, depth: usize) -> Opened {
        let mut binders = split.fields(constructor);
        let mut fields = Vec::with_capacity(binders.telescope.len());
        while let Some(ty) = binders.next_type(self) {
            let binder = &binders.telescope[binders.position];
            let name = names.get(fields.len()).unwrap_or(&binder.name).clone();
            let mode = if erased || binder.mode.is_ghost() { Mode::Ghost } else { Mode::Runtime };
            let variable = Value::variable(name, mode, ty, depth + fields.len());
            fields.push(variable.clone());
            binders.push(self, variable);
        }
        let fields: Rc<[Value]> = fields.into();
        let (pattern, indices) = match (&split.data, split.ty.kind()) {
            (Some(ty), _) => {
                let built = self.evaluate_all(&ty.data().constructors[constructor].indices, &binders.frames);
                let equate = |(left, right): (&Value, &Value)| Equality { left: left.clone(), right: right.clone() };
                (ty.construct(constructor, &fields), ty.indices().iter().zip(&*built).map(equate).collect())
            }
            (None, ValueKind::Equation { left, right, .. }) => {
                (Value::new(ValueKind::Refl), vec![Equality { left: left.clone(), right: right.clone() }])
            }
            (None, _) => (Value::new(ValueKind::Tuple(fields.clone())), Vec::new()),
        };
        Opened { fields, pattern, indices }
    }

    /// What holds in a case, or `None` if it is impossible. `effort` bounds the evaluation of the scrutinee.
    pub fn learn(&self, split: &Split, opened: &Opened, effort: Effort) -> Option<Rc<Assumptions>> {
        let by_indices = self.assume(&opened.indices, Effort::Full)?;
        if split.subject() == Subject::Equation {
            return Some(by_indices);
        }
        let shape = Equality { left: split.scrutinee.clone(), right: opened.pattern.clone() };
        self.assuming(by_indices, || self.assume(&[shape], effort))
    }
}
