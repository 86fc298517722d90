//! Taking a value apart, in whichever way its type is represented.

use datatt_checker::kernel::{Branch, DataType, Effort, Frames, GlobalId, Match, Split, Subject, Term, Value};

use super::Slot;
use super::body::{Translator, binding};
use super::constructors::Scheme;
use super::layout::sole_component;
use crate::ir::flat::Role;
use crate::ir::{Arm, Constructor, DataId, Expression, Head, Intrinsic, Local, Type};

/// A lowered branch.
struct Case {
    constructor: usize,
    /// One for each field that is not ghost. That of an irrelevant field is never used.
    fields: Vec<Option<Local>>,
    body: Expression,
}

/// A match whose parts are lowered.
struct Choice {
    scrutinee: Expression,
    cases: Vec<Case>,
    default: Option<Expression>,
    result: Type,
}

impl Choice {
    /// A match of the IR. `arm` gives a case's constructor there and the locals of its fields.
    fn into_match(self, ty: Type, mut arm: impl FnMut(&Case) -> (Constructor, Vec<Local>)) -> Expression {
        let arms = self.cases.into_iter().map(|case| {
            let (constructor, fields) = arm(&case);
            Arm { constructor, fields, body: case.body }
        });
        let (scrutinee, default) = (Box::new(self.scrutinee), self.default.map(Box::new));
        Expression::Match { scrutinee, ty, arms: arms.collect(), default, result: self.result }
    }
}

impl Case {
    fn locals(&self) -> Vec<Local> {
        self.fields.iter().flatten().copied().collect()
    }
}

impl Translator<'_, '_> {
    pub(super) fn cases(&mut self, cases: &Match, result: &Value, scope: &Frames) -> Option<Expression> {
        let split = self.split(&cases.scrutinee, scope)?;
        if cases.erased || cases.subject == Subject::Equation {
            return match (cases.branches.first(), &cases.default) {
                (Some(only), _) => Some(self.branch(only, &split, None, result, scope)?.body),
                (None, Some(default)) => self.lower(default, result, scope),
                (None, None) => Some(Expression::Unreachable),
            };
        }
        let (scrutinee, is_known) = self.watching(&cases.scrutinee, &split.ty, scope)?;
        let branches = cases.branches.iter().map(|branch| self.branch(branch, &split, Some(is_known), result, scope));
        let lowered = branches.collect::<Option<Vec<_>>>()?;
        let default = match &cases.default {
            Some(default) if lowered.len() < split.constructors() => Some(self.lower(default, result, scope)?),
            _ => None,
        };
        if lowered.is_empty() {
            return Some(self.after(vec![scrutinee], default.unwrap_or(Expression::Unreachable)));
        }
        let result = self.layout(result);
        self.choose(&split, Choice { scrutinee, cases: lowered, default, result })
    }

    pub(super) fn projection(&mut self, whole: &Term, field: usize, ty: &Value, scope: &Frames) -> Option<Expression> {
        let split = self.split(whole, scope)?;
        let scrutinee = self.lower(whole, &split.ty, scope)?;
        let fields = self.field_locals(&split, 0, false);
        let body = fields.get(field)?.map_or(Expression::Unreachable, Expression::Local);
        let result = self.layout(ty);
        self.choose(
            &split,
            Choice { scrutinee, cases: vec![Case { constructor: 0, fields, body }], default: None, result },
        )
    }

    fn split(&self, scrutinee: &Term, scope: &Frames) -> Option<Split> {
        self.machine.split(self.machine.delay(scrutinee, scope), &self.type_of(scrutinee, scope)?)
    }

    fn field_locals(&mut self, split: &Split, constructor: usize, is_known: bool) -> Vec<Option<Local>> {
        let binders = split.fields(constructor).telescope;
        binders.iter().map(|binder| (!binder.mode.is_ghost()).then(|| self.fresh(is_known))).collect()
    }

    /// `is_known` is absent if the scrutinee is erased, and else tells whether it is known at compile time.
    fn branch(
        &mut self,
        branch: &Branch,
        split: &Split,
        is_known: Option<bool>,
        result: &Value,
        scope: &Frames,
    ) -> Option<Case> {
        let constructor = branch.constructor;
        let opened = self.machine.open(split, constructor, &branch.names, is_known.is_none(), scope.size());
        let fields = match is_known {
            Some(is_known) => self.field_locals(split, constructor, is_known),
            None => vec![None; opened.fields.len()],
        };
        // The kernel does not check an impossible branch, so it may be anything.
        let Some(learned) = self.machine.learn(split, &opened, Effort::Brief) else {
            return Some(Case { constructor, fields, body: Expression::Unreachable });
        };
        self.bind(scope, fields.iter().copied());
        let outer = self.machine.enter(learned);
        let body = self.lower(&branch.body, result, &scope.extend(opened.fields));
        self.machine.enter(outer);
        Some(Case { constructor, fields, body: body? })
    }

    fn choose(&mut self, split: &Split, mut choice: Choice) -> Option<Expression> {
        let layout = self.layout(&split.ty);
        let Some(ty) = &split.data else {
            let Some(sole) = sole_component(&split.fields(0).telescope) else {
                return Some(choice.into_match(layout, |case| (Constructor::Tuple, case.locals())));
            };
            let case = choice.cases.pop()?;
            return Some(binding(
                case.fields[sole]?,
                Expression::Coerce(Box::new(choice.scrutinee), layout),
                case.body,
            ));
        };
        Some(match self.scheme(ty, &layout) {
            Scheme::Variants => self.match_variants(ty.id, layout, choice),
            Scheme::Carrier(constructors) => {
                choice.into_match(layout, |case| (constructors[case.constructor], case.locals()))
            }
            Scheme::Bits => {
                let (case, arguments) = (choice.cases.pop()?, vec![choice.scrutinee]);
                let bits = Expression::Intrinsic { intrinsic: Intrinsic::ToNat, ty: layout, arguments };
                binding(*case.locals().first()?, bits, case.body)
            }
            Scheme::View => {
                let (function, signature) = (self.lowering.rust_view(ty.id), self.lowering.view_signature(ty.id));
                let type_arguments = self.type_arguments(&signature, &ty.arguments);
                let view = signature.result.instantiate(&type_arguments, Default::default());
                choice.scrutinee = Expression::Call { function, type_arguments, arguments: vec![choice.scrutinee] };
                self.match_variants(ty.id, view, choice)
            }
            Scheme::Algebra(eliminator) if self.lowering.calls_methods_last(eliminator, ty.arguments.len()) => {
                self.eliminate(ty, eliminator, choice)?
            }
            Scheme::Algebra(eliminator) => self.eliminate_first(ty, eliminator, choice)?,
        })
    }

    fn match_variants(&mut self, id: GlobalId, ty: Type, choice: Choice) -> Expression {
        let data = self.lowering.data(id);
        choice.into_match(ty, |case| {
            let kept = case.fields.iter().zip(&data.fields[case.constructor]).filter(|(_, kept)| kept.is_some());
            (Constructor::Variant(data.id, case.constructor), kept.filter_map(|(local, _)| *local).collect())
        })
    }

    /// For an eliminator that may call any method on any fields: the methods only return their case and fields.
    /// The arm is chosen once the eliminator has returned.
    fn eliminate_first(&mut self, ty: &DataType, eliminator: GlobalId, choice: Choice) -> Option<Expression> {
        let Choice { scrutinee, cases, default, result } = choice;
        let signature = self.lowering.signature(eliminator);
        let mut type_arguments = self.type_arguments(&signature, &ty.arguments);
        type_arguments.resize(signature.generics.len(), Type::UNIT);
        let (mut payloads, mut arms) = (Vec::new(), Vec::new());
        for case in &cases {
            let method =
                signature.parameters.get(case.constructor)?.ty.instantiate(&type_arguments, Default::default());
            payloads.push(Type::new(Head::Tuple, method.signature()?.0.get(..case.locals().len())?.to_vec()));
        }
        payloads.push(Type::UNIT);
        let mut tellers = Vec::new();
        for (position, case) in cases.into_iter().enumerate() {
            let fields: Vec<Local> = case.locals().iter().map(|_| self.fresh(false)).collect();
            let body = inject(&payloads, position, fields.iter().copied().map(Expression::Local).collect());
            tellers.push(Case { constructor: case.constructor, fields: fields.into_iter().map(Some).collect(), body });
            arms.push(Arm { constructor: Constructor::Tuple, fields: case.locals(), body: case.body });
        }
        let (other, body) = (inject(&payloads, arms.len(), Vec::new()), default.unwrap_or(Expression::Unreachable));
        arms.push(Arm { constructor: Constructor::Tuple, fields: Vec::new(), body });
        let telling = Choice { scrutinee, cases: tellers, default: Some(other), result: sum(&payloads) };
        let told = self.eliminate(ty, eliminator, telling)?;
        Some(self.match_sum(told, &payloads, arms, &result))
    }

    /// Takes apart a [`sum`] of tuples, with an arm for each.
    fn match_sum(&mut self, scrutinee: Expression, types: &[Type], mut arms: Vec<Arm>, result: &Type) -> Expression {
        if types.len() > 1 {
            let (first, second) = types.split_at(types.len() / 2);
            let later = arms.split_off(first.len());
            let half = |(variant, types, arms): (usize, &[Type], Vec<Arm>)| {
                let payload = self.fresh(false);
                let body = self.match_sum(Expression::Local(payload), types, arms, result);
                Arm { constructor: Constructor::Variant(DataId::RESULT, variant), fields: vec![payload], body }
            };
            arms = [(0, first, arms), (1, second, later)].map(half).into();
        }
        Expression::Match {
            scrutinee: Box::new(scrutinee),
            ty: sum(types),
            arms,
            default: None,
            result: result.clone(),
        }
    }

    /// Calls the eliminator with a method for each constructor, which ignores its hypotheses.
    fn eliminate(&mut self, ty: &DataType, eliminator: GlobalId, choice: Choice) -> Option<Expression> {
        let Choice { scrutinee, cases, mut default, result } = choice;
        let (function, signature) = (self.lowering.function(eliminator), self.lowering.signature(eliminator));
        self.lowering.program.functions[function.0].role = Role::Unfold;
        // The binders are the header, the motive, the methods and the value.
        let mut type_arguments = self.type_arguments(&signature, &ty.arguments);
        type_arguments.resize(signature.generics.len(), result.clone());

        let count = ty.data().constructors.len();
        let mut shared = None;
        if let Some(body) = default.take_if(|_| count - cases.len() > 1) {
            let local = self.fresh(false);
            shared = Some((local, Expression::Closure { parameters: Vec::new(), result, body: Box::new(body) }));
            default = Some(Expression::Apply { function: Box::new(Expression::Local(local)), arguments: Vec::new() });
        }
        let mut cases = cases.into_iter().peekable();
        let mut arguments = Vec::with_capacity(count + 1);
        for (constructor, parameter) in signature.parameters.iter().take(count).enumerate() {
            let (fields, body) = match cases.next_if(|case| case.constructor == constructor) {
                Some(case) => (case.locals(), case.body),
                None => (Vec::new(), default.clone().unwrap_or(Expression::Unreachable)),
            };
            let method = parameter.ty.instantiate(&type_arguments, Default::default());
            let ((types, result), mut fields) = (method.signature()?, fields.into_iter());
            let parameters = types.iter().map(|ty| (fields.next().unwrap_or_else(|| self.fresh(false)), ty.clone()));
            let (parameters, result) = (parameters.collect(), result.clone());
            arguments.push(Expression::Closure { parameters, result, body: Box::new(body) });
        }

        let mut unused = Vec::new();
        if matches!(signature.slots.last()?, Slot::Value(_)) { &mut arguments } else { &mut unused }.push(scrutinee);
        let call = self.after(unused, Expression::Call { function, type_arguments, arguments });
        Some(match shared {
            Some((local, closure)) => binding(local, closure, call),
            None => call,
        })
    }
}

/// A value of any one of the types, of which there is at least one, as a balanced tree of `Result`s.
fn sum(types: &[Type]) -> Type {
    match types.split_at(types.len() / 2) {
        ([], only) => only[0].clone(),
        (first, second) => Type::new(Head::Data(DataId::RESULT), vec![sum(first), sum(second)]),
    }
}

/// The tuple of `fields`, as the given case of a [`sum`].
fn inject(types: &[Type], position: usize, fields: Vec<Expression>) -> Expression {
    let (variant, payload) = match types.split_at(types.len() / 2) {
        ([], _) => return Expression::Construct { constructor: Constructor::Tuple, ty: sum(types), fields },
        (first, _) if position < first.len() => (0, inject(first, position, fields)),
        (first, second) => (1, inject(second, position - first.len(), fields)),
    };
    Expression::Construct {
        constructor: Constructor::Variant(DataId::RESULT, variant),
        ty: sum(types),
        fields: vec![payload],
    }
}
