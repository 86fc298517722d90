//! Comparing two values by their representations.

use std::collections::HashMap;

use datatt_checker::kernel::GlobalId;

use super::code::{self, Locals, NONE, SOME, arm};
use super::context::Context;
use crate::ir::{Body, Constructor, Expression, FunctionId, Head, Intrinsic, Layouts, Local, Type};

#[derive(Default)]
pub struct Comparisons {
    functions: HashMap<Type, FunctionId>,
    /// The types whose carrier is an extern type, which their views can compare if Rust cannot.
    views: Vec<(Head, GlobalId)>,
    /// What decides for an extern type that has neither `PartialEq` nor a view.
    last_resort: Option<Expression>,
}

impl Context<'_, '_> {
    /// Lets values of the extern type `carrier` be compared through the `view` of `data`.
    pub fn compare_through_view(&mut self, carrier: &Type, data: GlobalId) {
        if matches!(carrier.head, Head::Extern(_)) && self.view_of(carrier).is_none() {
            self.comparisons.views.push((carrier.head, data));
        }
    }

    /// Lets every extern type be compared, with `verdict` for one that turns out to have no means to.
    pub fn compare_all_externs(&mut self, verdict: Expression) {
        self.comparisons.last_resort = Some(verdict);
    }

    /// The data type whose `extern repr` has this carrier.
    pub fn view_of(&self, carrier: &Type) -> Option<GlobalId> {
        self.comparisons.views.iter().find(|(head, _)| *head == carrier.head).map(|(_, data)| *data)
    }

    /// `None` if values of the type cannot be compared.
    pub fn equality(&mut self, ty: &Type, left: Expression, right: Expression) -> Option<Expression> {
        let arguments = vec![left, right];
        if Intrinsic::Equal.signature(ty).is_some() {
            return Some(Expression::Intrinsic { intrinsic: Intrinsic::Equal, ty: ty.clone(), arguments });
        }
        if code::has_standard_traits(&self.lowering.program, ty) {
            return Some(code::call(self.support.equal, vec![ty.clone()], arguments));
        }
        Some(code::call(self.comparison(ty)?, Vec::new(), arguments))
    }

    fn comparison(&mut self, ty: &Type) -> Option<FunctionId> {
        if let Some(known) = self.comparisons.functions.get(ty) {
            return Some(*known);
        }
        let is_opaque = |ty: &Type| matches!(ty.head, Head::Parameter(_) | Head::Dynamic | Head::Function(_));
        if code::may_hold(&self.lowering.program, ty, is_opaque) {
            return None;
        }
        let mut locals = Locals::default();
        let sides = [locals.fresh(), locals.fresh()];
        let parameters = sides.map(|side| code::parameter(side, ty.clone())).into();
        let function =
            self.lowering.add_function(code::function("equal", 0, parameters, Type::BOOL, Expression::Unreachable));
        let before = self.comparisons.functions.clone();
        self.comparisons.functions.insert(ty.clone(), function);
        let body = match ty.head {
            Head::Extern(_) => self.compare_externs(ty, sides, &mut locals),
            _ => self.compare_layers(ty, sides, &mut locals),
        };
        let Some(body) = body else {
            self.comparisons.functions = before;
            return None;
        };
        self.lowering.program.functions[function.0].body = Body::Expression(body);
        Some(function)
    }

    fn compare_externs(&mut self, ty: &Type, sides: [Local; 2], locals: &mut Locals) -> Option<Expression> {
        let otherwise = match self.view_of(ty).and_then(|data| self.view_at(data, ty)) {
            Some((view, type_arguments, layer)) => {
                let [left, right] = sides.map(|side| code::call(view, type_arguments.clone(), code::read(&[side])));
                self.equality(&layer, left, right)?
            }
            None => self.comparisons.last_resort.clone()?,
        };
        let (verdict, attempt) = (locals.fresh(), self.support.try_equal(self.lowering, ty));
        let arms = vec![arm(SOME, vec![verdict], Expression::Local(verdict)), arm(NONE, Vec::new(), otherwise)];
        let attempt = code::call(attempt, Vec::new(), code::read(&sides));
        Some(code::matching(attempt, &code::option_of(Type::BOOL), arms, &Type::BOOL))
    }

    /// The view of `data`, the type arguments at which it takes `carrier`, and its result at those.
    fn view_at(&mut self, data: GlobalId, carrier: &Type) -> Option<(FunctionId, Vec<Type>, Type)> {
        let signature = self.lowering.view_signature(data);
        let type_arguments = code::type_arguments(signature.generics.len(), &signature.parameters[0].ty, carrier)?;
        let layer = signature.result.instantiate(&type_arguments, Default::default());
        Some((self.lowering.rust_view(data), type_arguments, layer))
    }

    fn compare_layers(&mut self, ty: &Type, [left, right]: [Local; 2], locals: &mut Locals) -> Option<Expression> {
        let layouts = Layouts::new(&self.lowering.program);
        let with_fields = |constructor| Some((constructor, layouts.fields(constructor, ty)?));
        let shapes: Vec<(Constructor, Vec<Type>)> =
            layouts.constructors(ty).into_iter().filter_map(with_fields).collect();
        let mut arms = Vec::new();
        for (constructor, types) in &shapes {
            let (own, other) = (locals.several(types.len()), locals.several(types.len()));
            let pairs = types.iter().zip(code::read(&own).into_iter().zip(code::read(&other)));
            let tests = pairs.map(|(ty, (own, other))| self.equality(ty, own, other)).collect::<Option<_>>()?;
            let inner = Expression::Match {
                scrutinee: Box::new(Expression::Local(right)),
                ty: ty.clone(),
                arms: vec![arm(*constructor, other, code::all(tests))],
                default: (shapes.len() > 1).then(|| Box::new(code::boolean(false))),
                result: Type::BOOL,
            };
            arms.push(arm(*constructor, own, inner));
        }
        Some(code::matching(Expression::Local(left), ty, arms, &Type::BOOL))
    }
}
