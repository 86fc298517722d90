//! Propositions that can be decided: the test, and the proofs that it is right in both directions.

use super::code::Code;
use super::kit::Kit;
use super::template::{Slots, Template, type_of};
use super::{Derived, Refusal};
use crate::elaborate::items::Equating;
use crate::elaborate::terms::Elaborator;
use crate::kernel::*;

pub struct Condition {
    pub ty: Template,
    form: Form,
}

enum Form {
    /// `test == true`
    Holds(Template),
    /// `arguments` are the type's own, if the functions take them, and then the two sides.
    Equal {
        test: GlobalId,
        sound: GlobalId,
        complete: GlobalId,
        arguments: Vec<Template>,
    },
    /// Two vectors are equal just when their lists are. `arguments` are the type's own, and then the two sides.
    Listed {
        lists: Box<Condition>,
        arguments: Vec<Template>,
    },
    All(Vec<Condition>),
    Implies(Box<[Condition; 2]>),
    /// A type with no constructors.
    Never(GlobalId),
}

impl Condition {
    pub fn new(kit: &Kit, proposition: &Value, scope: &Frames) -> Derived<Condition> {
        let machine = &kit.machine;
        let undecided = || Refusal::because(format!("no test can tell whether `{}`", kit.show(proposition, scope)));
        let part = |variable: &Value| Condition::new(kit, &type_of(variable), scope).map_err(|_| undecided());
        let normal = machine.whnf(proposition);
        let form = match normal.kind() {
            ValueKind::Equation { left, right, .. } if kit.is_true(right) => {
                Form::Holds(Template::quote(machine, left, scope)?)
            }
            ValueKind::Equation { ty, left, right } => {
                let sides = [left, right];
                equal(kit, ty, sides, scope).or_else(|| listed(kit, ty, sides, scope)).ok_or_else(undecided)?
            }
            ValueKind::TupleType(binders) => {
                Form::All(binders.clone().open_anywhere(machine).iter().map(part).collect::<Derived<_>>()?)
            }
            ValueKind::FunctionType(binders, result) if binders.telescope.len() == 1 => {
                let mut binders = binders.clone();
                let premise = part(&binders.open_anywhere(machine)[0])?;
                let conclusion = Condition::new(kit, &machine.evaluate(result, &binders.frames), scope);
                Form::Implies(Box::new([premise, conclusion.map_err(|_| undecided())?]))
            }
            _ => match machine.data_type(&normal).filter(|ty| ty.data().constructors.is_empty()) {
                Some(empty) => Form::Never(empty.id),
                None => return Err(undecided()),
            },
        };
        Ok(Condition { ty: Template::quote(machine, proposition, scope)?, form })
    }

    pub fn test(&self, kit: &Kit, slots: &Slots) -> Code {
        match &self.form {
            Form::Holds(test) => slots.fill(test),
            Form::Equal { test, arguments, .. } => Code::call(*test, &slots.fill_all(arguments), []),
            Form::Listed { lists, .. } => lists.test(kit, slots),
            Form::All(parts) => all(kit, slots, parts),
            Form::Implies(sides) => kit.connective("implies", [&sides[0].test(kit, slots), &sides[1].test(kit, slots)]),
            Form::Never(_) => kit.truth(false),
        }
    }

    /// The proposition, from a proof that the test passed.
    pub fn sound(&self, kit: &Kit, slots: &Slots, passed: &Code) -> Code {
        let proof = match &self.form {
            Form::Holds(_) => passed.clone(),
            Form::Equal { sound, arguments, .. } => Code::call(*sound, &slots.fill_all(arguments), [passed]),
            Form::Listed { lists, arguments } => {
                let lemma = kit.item("vect", "to_list_injective");
                Code::call(lemma, &slots.fill_all(arguments), [&lists.sound(kit, slots, passed)])
            }
            Form::All(parts) => {
                let (mut passed, mut proofs) = (passed.clone(), Vec::new());
                for (position, part) in parts.iter().enumerate() {
                    let (first, rest) = (part.test(kit, slots), all(kit, slots, &parts[position + 1..]));
                    proofs.push(part.sound(kit, slots, &kit.connective("and_left", [&first, &rest, &passed])));
                    passed = kit.connective("and_right", [&first, &rest, &passed]);
                }
                Code::tuple(proofs)
            }
            Form::Implies(sides) => Code::closure(&slots.fill(&sides[0].ty), |premise| {
                let (tests, given) =
                    (sides.each_ref().map(|it| it.test(kit, slots)), sides[0].complete(kit, slots, premise));
                sides[1].sound(kit, slots, &kit.connective("implies_then", [&tests[0], &tests[1], passed, &given]))
            }),
            // Conversion knows a proof by its type, which a call has and a match has not.
            Form::Never(_) => kit.call("logic", "absurd", [&slots.fill(&self.ty), &passed.absurd()]),
        };
        proof.typed(&slots.fill(&self.ty))
    }

    /// A proof that the test passes, from one of the proposition.
    pub fn complete(&self, kit: &Kit, slots: &Slots, proof: &Code) -> Code {
        match &self.form {
            Form::Holds(_) => proof.clone(),
            Form::Equal { complete, arguments, .. } => Code::call(*complete, &slots.fill_all(arguments), [proof]),
            Form::Listed { lists, .. } => {
                lists.complete(kit, slots, &proof.rewrites(Code::refl()).typed(&slots.fill(&lists.ty)))
            }
            Form::All(parts) => parts.iter().enumerate().rfold(Code::refl(), |rest_holds, (position, part)| {
                let (first, rest) = (part.test(kit, slots), all(kit, slots, &parts[position + 1..]));
                kit.connective(
                    "and_holds",
                    [&first, &rest, &part.complete(kit, slots, &proof.part(position)), &rest_holds],
                )
            }),
            Form::Implies(sides) => {
                let [premise, conclusion] = sides.each_ref().map(|side| side.test(kit, slots));
                let rule = Code::closure(&kit.holds(&premise), |given| {
                    sides[1].complete(kit, slots, &proof.apply(vec![sides[0].sound(kit, slots, given)]))
                });
                kit.connective("implies_holds", [&premise, &conclusion, &rule])
            }
            Form::Never(empty) => proof.erased_case(Subject::Data(*empty), None),
        }
    }
}

fn all(kit: &Kit, slots: &Slots, parts: &[Condition]) -> Code {
    parts.iter().rfold(kit.truth(true), |rest, part| kit.connective("and", [&part.test(kit, slots), &rest]))
}

fn listed(kit: &Kit, ty: &Value, sides: [&Value; 2], scope: &Frames) -> Option<Form> {
    let machine = &kit.machine;
    let header = machine.data_type(ty).filter(|ty| ty.id == kit.item("vect", "Vect"))?.arguments;
    let [left, right] = sides
        .map(|side| Value::global(kit.item("vect", "to_list")).family(header.iter().chain([side]).cloned().collect()));
    let lists = Condition::new(kit, &Value::equation(machine.type_of(&left)?, left, right), scope).ok()?;
    let arguments = Template::quote_all(machine, &[header, sides.map(Value::clone).into()].concat(), scope).ok()?;
    Some(Form::Listed { lists: Box::new(lists), arguments })
}

fn equal(kit: &Kit, ty: &Value, sides: [&Value; 2], scope: &Frames) -> Option<Form> {
    // The elaborator has a machine of its own, and values remember what one machine found.
    let mut elaborator = Elaborator::new(kit.agenda, kit.namespace);
    let copy = elaborator.machine.evaluate(&kit.machine.quote(ty, scope).ok()?, scope);
    let mut find = |equating| elaborator.equality(&copy, equating, kit.location).ok().flatten();
    let (test, sound, complete) = (find(Equating::Test)?, find(Equating::Sound)?, find(Equating::Complete)?);
    let leading = kit.machine.declaration(test)?.parameters()?.len().checked_sub(sides.len())?;
    let mut arguments = kit.machine.data_type(ty).map(|ty| ty.arguments).filter(|_| leading > 0).unwrap_or_default();
    (arguments.len() == leading).then_some(())?;
    arguments.extend(sides.map(Value::clone));
    Some(Form::Equal { test, sound, complete, arguments: Template::quote_all(&kit.machine, &arguments, scope).ok()? })
}
