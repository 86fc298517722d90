//! A postulate as functions that try it on one case.
//!
//! A law makes its inputs, rejects them unless they meet the same checks as arguments from Rust would, and then checks
//! its claim. Every type parameter is `Nat`.

use datatt_checker::kernel::{Binders, Frames, Name, Telescope};

use super::sampling::untestable;
use super::trial::Trial;
use super::{Kind, Postulate};
use crate::export::Context;
use crate::export::checks::Obstacle;
use crate::ir::{Expression, FunctionId, Type};

pub struct Law {
    /// What tells it from the postulate's other laws.
    pub part: Option<Name>,
    pub inputs: usize,
    pub check: FunctionId,
    pub describe: FunctionId,
}

/// Why a postulate cannot be run.
pub struct Untestable(pub String);

impl From<Obstacle> for Untestable {
    fn from(obstacle: Obstacle) -> Untestable {
        Untestable(format!("{obstacle} cannot be checked: {}", obstacle.reason))
    }
}

pub(super) type Planned<T> = Result<T, Untestable>;

pub(super) fn given<T>(value: Option<T>, reason: &str) -> Planned<T> {
    value.ok_or_else(|| Untestable(reason.to_owned()))
}

/// The laws of a postulate. An `extern fn` has one only if its result's type says something.
pub fn plan(context: &mut Context, postulate: Postulate) -> Planned<Vec<Law>> {
    let verdict = untestable(context, &Type::BOOL, "an extern type in it has no `PartialEq`");
    context.compare_all_externs(verdict);
    let id = postulate.subject;
    let declaration = given(context.lowering.library.environment.get(id), "it failed to check")?;
    let (none, header) = (Telescope::default(), declaration.parameters().cloned().unwrap_or_default());
    let laws = match (postulate.kind, declaration.data()) {
        (Kind::Representation, Some(data)) => {
            let mut laws = vec![law(context, Some("view".into()), &header, &|trial| trial.carrier_round_trip(id))?];
            for (index, constructor) in data.constructors.iter().enumerate() {
                let binders = [&data.header[..data.parameters], &constructor.fields].concat().into();
                laws.push(law(context, Some(constructor.name.clone()), &binders, &|it| {
                    it.constructor_round_trip(id, index)
                })?);
            }
            laws
        }
        (Kind::Axiom, _) => vec![law(context, None, &none, &|trial| trial.axiom(&declaration.ty))?],
        (Kind::Replacement, _) => vec![law(context, None, &header, &|trial| trial.agreement(id))?],
        _ => law(context, None, &header, &|trial| trial.valid_result(id)).ok().into_iter().collect(),
    };
    Ok(laws)
}

/// An erased input is best learned from the others. If that fails, it is made like them.
fn law(
    context: &mut Context,
    part: Option<Name>,
    binders: &Telescope,
    claim: &dyn Fn(&mut Trial) -> Planned<Expression>,
) -> Planned<Law> {
    let mut attempt = |makes_erased| {
        let mut trial = Trial::new(context, makes_erased);
        let mut opened = Binders::new(binders.clone(), Frames::default());
        trial.take(&mut opened)?;
        trial.frames = opened.frames;
        let claim = claim(&mut trial)?;
        Ok(trial.finish(part.clone(), claim))
    };
    attempt(false).or_else(|_: Untestable| attempt(true))
}
