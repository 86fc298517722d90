//! Fields of tuples and structs, and struct literals.

use super::head::Resolved;
use super::{Argument, Call, Context, Elaborator, Head, Typed};
use crate::diagnostic::{Kind, Location};
use crate::elaborate::Outcome;
use crate::elaborate::names::suggest;
use crate::kernel::*;
use crate::module::Form;
use crate::syntax::{self, Expression, Member, Path};

impl<'e> Elaborator<'_, 'e> {
    pub(super) fn field_position(&self, ty: &Value, name: &str) -> Option<usize> {
        self.machine.data_type(ty)?;
        self.machine.components(ty)?.telescope.iter().position(|field| *field.name == *name)
    }

    pub(super) fn elaborate_field(
        &mut self,
        context: &Context,
        base: &'e Expression,
        member: &Member,
        location: Location,
    ) -> Outcome<Typed> {
        let whole = self.infer(context, base);
        self.project_member(context, whole, member, location)
    }

    pub(super) fn project_member(
        &mut self,
        context: &Context,
        whole: Typed,
        member: &Member,
        location: Location,
    ) -> Outcome<Typed> {
        let ty = self.expose(&whole.ty, "this value", location)?;
        let fields = self.machine.components(&ty).map(|binders| binders.telescope).unwrap_or_default();
        let position = match member {
            Member::Position(wanted) => (0..fields.len()).filter(|field| !fields[*field].implicit).nth(*wanted),
            Member::Named(name) => self.field_position(&ty, &name.text),
        };
        if let Some(position) = position {
            return self.project(context, whole, position, location);
        }
        if self.subset_base(&ty).is_some() && matches!(member, Member::Named(_)) {
            let inner = self.project(context, whole, 0, location)?;
            return self.project_member(context, inner, member, location);
        }
        let shown = self.show(&context.frames, &whole.ty);
        Err(match member {
            Member::Position(position) => {
                self.error(Kind::Type, location, format!("{shown} has no field `{position}`"))
            }
            Member::Named(name) => {
                let hint = match self.find_method(&ty, &name.text, true, location) {
                    Ok(Some(_)) => format!("; to call the function, write `.{}()`", name.text),
                    _ => suggest(&name.text, fields.iter().map(|field| field.name.clone())),
                };
                self.error(Kind::Scope, name.location, format!("{shown} has no field `{}`{hint}", name.text))
            }
        })
    }

    fn project(&mut self, context: &Context, whole: Typed, position: usize, location: Location) -> Outcome<Typed> {
        let binders = self.machine.component(&self.evaluate(context, &whole.term), &whole.ty, position);
        let binders = binders.ok_or_else(|| self.fail_quietly())?;
        self.ghost_uses += u32::from(binders.telescope[position].mode.is_ghost());
        let ty = binders.next_type(&self.machine).ok_or_else(|| self.fail_quietly())?;
        Ok(Typed { term: Term::new(TermKind::Project(whole.term, position, self.agenda.origin(location))), ty })
    }

    pub(super) fn elaborate_struct(
        &mut self,
        context: &Context,
        path: &Path,
        implicit: &'e [Expression],
        written: &'e [(syntax::Name, Expression)],
        base: Option<&'e Expression>,
        expected: Option<&Value>,
    ) -> Outcome<Typed> {
        let location = path.location();
        let id = self.named_constructor(context, path, expected);
        let id = id.inspect_err(|_| written.iter().for_each(|(_, value)| self.skim(context, value)))?;
        let fields = self.explicit_fields(id);
        self.check_field_names(&fields, written.iter().map(|(name, _)| name), path)?;
        // The base is computed once, before the fields.
        let base = base.map(|base| self.infer(context, base));
        let (inner, source) = match &base {
            Some(base) => {
                let (inner, variable) = self.define(context, "base".into(), Mode::Runtime, base);
                let source = inner.mention(&variable, Origin::NONE);
                (inner, source)
            }
            None => (context.clone(), None),
        };
        let (mut explicit, mut missing) = (Vec::new(), Vec::new());
        for field in &fields {
            match (written.iter().find(|(name, _)| name.text == field.name), &source) {
                (Some((_, value)), _) => explicit.push(Argument::Written(value)),
                (None, Some(source)) => {
                    let (member, ghost_uses) =
                        (Member::Named(syntax::Name::new(field.name.clone(), location)), self.ghost_uses);
                    explicit.push(Argument::Done(
                        self.project_member(&inner, source.clone(), &member, location)?,
                        location,
                        0,
                    ));
                    self.ghost_uses = ghost_uses;
                }
                (None, None) => missing.push(format!("`{}`", field.name)),
            }
        }
        if !missing.is_empty() {
            return Err(self.error(
                Kind::Type,
                location,
                format!("`{}` needs a value for {}", path.last().text, missing.join(", ")),
            ));
        }
        let built = self.call(&inner, Head::Constructor(id), Call { implicit, explicit, expected, location })?;
        let Some(base) = base else { return Ok(built) };
        let term =
            Term::new(TermKind::Let { name: "base".into(), mode: Mode::Runtime, value: base.term, body: built.term });
        Ok(Typed { term, ty: built.ty })
    }

    fn named_constructor(
        &mut self,
        context: &Context,
        path: &Path,
        expected: Option<&Value>,
    ) -> Outcome<ConstructorId> {
        match self.resolve(context, path, expected, true)? {
            Resolved::Head(Head::Constructor(id)) => return Ok(id),
            Resolved::Head(Head::Term(typed)) => {
                if let TermKind::Global(data, ..) = typed.term.kind()
                    && self.form(*data) == Some(Form::Struct)
                {
                    let id = ConstructorId { data: *data, index: 0 };
                    return self.constructor(id, path.location()).map(|_| id);
                }
            }
            _ => {}
        }
        Err(self.error(Kind::Type, path.location(), format!("`{}` is not a struct or a constructor", path.last().text)))
    }

    /// Each name must be one of the fields, and come once.
    pub fn check_field_names<'n>(
        &mut self,
        fields: &[Binder],
        names: impl Iterator<Item = &'n syntax::Name>,
        owner: &Path,
    ) -> Outcome<()> {
        let mut seen = Vec::new();
        for name in names {
            if fields.iter().all(|field| field.name != name.text) {
                let hint = suggest(&name.text, fields.iter().map(|field| field.name.clone()));
                let message = format!("`{}` has no field `{}`{hint}", owner.last().text, name.text);
                return Err(self.error(Kind::Scope, name.location, message));
            }
            if seen.contains(&&name.text) {
                return Err(self.error(
                    Kind::Scope,
                    name.location,
                    format!("the field `{}` is given more than once", name.text),
                ));
            }
            seen.push(&name.text);
        }
        Ok(())
    }
}
