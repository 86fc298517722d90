//! Which constructor a pattern asks for, and what it asks of each field.

use super::row::{Goal, Test};
use crate::diagnostic::{Kind, Location};
use crate::elaborate::names::suggest;
use crate::elaborate::terms::{Context, Elaborator};
use crate::elaborate::{Failed, Outcome};
use crate::kernel::*;
use crate::module::Meaning;
use crate::syntax::{Literal, Path, Pattern, PatternKind, Positional};
use num_bigint::BigUint;

pub(super) struct Case<'e> {
    pub constructor: usize,
    pub fields: Vec<FieldTest<'e>>,
}

pub(super) struct FieldTest<'e> {
    /// Among all the constructor's fields, the implicit ones included.
    pub position: usize,
    pub test: Test<'e>,
    pub location: Location,
    pub is_implicit: bool,
}

fn positions(fields: &[Binder], implicit: bool) -> Vec<usize> {
    (0..fields.len()).filter(|position| fields[*position].implicit == implicit).collect()
}

fn written(position: usize, pattern: &Pattern, is_implicit: bool) -> FieldTest<'_> {
    FieldTest { position, test: Test::Written(pattern), location: pattern.location, is_implicit }
}

impl<'e> Elaborator<'_, 'e> {
    pub(super) fn case(&mut self, context: &Context, split: &Split, goal: &Goal<'e>) -> Outcome<Case<'e>> {
        let location = goal.location;
        let is_pair = matches!(goal.test, Test::Written(Pattern { kind: PatternKind::Tuple(_), .. }));
        if !is_pair && self.subset_base(&split.ty).is_some() {
            let value = FieldTest { position: 0, test: goal.test.clone(), location, is_implicit: false };
            return Ok(Case { constructor: 0, fields: vec![value] });
        }
        let pattern = match &goal.test {
            Test::Written(pattern) => *pattern,
            Test::List(elements, rest) => return self.list_case(context, split, elements, *rest, location),
            Test::Number(count, base) => return self.number_case(context, split, count, *base, location),
        };
        let plain = |constructor| Ok(Case { constructor, fields: Vec::new() });
        match (&pattern.kind, split.subject()) {
            (PatternKind::Name(name), Subject::Equation) if *name.text == *"refl" => plain(0),
            (PatternKind::Name(name), _) if *name.text != *"refl" => {
                let constructor = self.constructor_index(context, split, &name.clone().into())?;
                self.positional(split, constructor, &Positional::default(), &name.text, location)
                    .map(|_| Case { constructor, fields: Vec::new() })
            }
            (PatternKind::Constructor { path, implicit, fields }, _) => {
                let constructor = self.constructor_index(context, split, path)?;
                let mut tests = self.implicit_tests(split, constructor, implicit, path)?;
                tests.extend(self.positional(split, constructor, fields, &path.last().text, location)?);
                Ok(Case { constructor, fields: tests })
            }
            (PatternKind::Struct { path, implicit, fields, open }, _) => {
                let constructor = self.constructor_index(context, split, path)?;
                let declared = split.fields(constructor).telescope;
                self.check_field_names(&declared, fields.iter().map(|(name, _)| name), path)?;
                let mut tests = self.implicit_tests(split, constructor, implicit, path)?;
                for position in positions(&declared, false) {
                    match fields.iter().find(|(name, _)| name.text == declared[position].name) {
                        Some((_, pattern)) => tests.push(written(position, pattern, false)),
                        None if *open => {}
                        None => {
                            let message = format!(
                                "this pattern leaves out the field `{}`; name it, or end with `..`",
                                declared[position].name
                            );
                            return Err(self.error(Kind::Type, location, message));
                        }
                    }
                }
                Ok(Case { constructor, fields: tests })
            }
            (PatternKind::Tuple(parts), Subject::Tuple) => {
                Ok(Case { constructor: 0, fields: self.positional(split, 0, parts, "", location)? })
            }
            (PatternKind::Literal(Literal::Bool(holds)), _)
                if split.data.as_ref().is_some_and(|ty| self.is_prelude_type(ty, "bool")) =>
            {
                plain(usize::from(*holds))
            }
            (PatternKind::Literal(Literal::Integer(integer)), _) if !integer.negative && integer.suffix.is_none() => {
                self.number_case(context, split, &integer.magnitude, None, location)
            }
            _ => Err(self.wrong_pattern(context, &split.ty, location)),
        }
    }

    pub(super) fn wrong_pattern(&mut self, context: &Context, ty: &Value, location: Location) -> Failed {
        if self.follows_from_mistake(&[ty]) {
            return self.fail_quietly();
        }
        let message = format!("this pattern does not fit a value of type {}", self.show(&context.frames, ty));
        self.error(Kind::Type, location, message)
    }

    fn constructor_index(&mut self, context: &Context, split: &Split, path: &Path) -> Outcome<usize> {
        let (name, names) = (path.last(), &self.agenda.names);
        let constructors = split.data.as_ref().map_or(&[][..], |ty| &ty.data().constructors);
        let own = constructors.iter().position(|constructor| constructor.name == name.text);
        if let (Some(index), Some(_)) = (own, path.as_name()) {
            return Ok(index);
        }
        let found = match path.as_name() {
            Some(_) => {
                [names.in_scope(&name.text, self.namespace), names.constructors(&name.text, self.namespace)].concat()
            }
            None => self.resolve_item(path)?,
        };
        for meaning in &found {
            match (meaning, split.subject()) {
                (Meaning::Constructor(id), Subject::Data(data)) if id.data == data => return Ok(id.index),
                (Meaning::Global(id), Subject::Data(data))
                    if *id == data && self.form(data) == Some(crate::module::Form::Struct) =>
                {
                    return Ok(0);
                }
                _ => {}
            }
        }
        if self.follows_from_mistake(&[&split.ty]) {
            return Err(self.fail_quietly());
        }
        let hint = match (found.first(), suggest(&name.text, constructors.iter().map(|it| it.name.clone()))) {
            (Some(Meaning::Constructor(_)), _) if split.data.is_none() => {
                return Err(self.wrong_pattern(context, &split.ty, path.location()));
            }
            (Some(Meaning::Global(_)), _) => "; to compare with a constant, use a guard: `x if x == ..`".to_string(),
            (None, hint) if hint.is_empty() => "; a variable's name starts with a lower-case letter".to_string(),
            (_, hint) => hint,
        };
        let kind = if matches!(found.first(), Some(Meaning::Constructor(_))) { Kind::Type } else { Kind::Scope };
        let ty = self.show(&context.frames, &split.ty);
        Err(self.error(kind, path.location(), format!("`{}` is not a constructor of {ty}{hint}", name.text)))
    }

    /// `C::<..>` binds the constructor's own implicit fields. The data's parameters may come first, as `_`.
    fn implicit_tests(
        &mut self,
        split: &Split,
        constructor: usize,
        patterns: &'e [Pattern],
        path: &Path,
    ) -> Outcome<Vec<FieldTest<'e>>> {
        let own = positions(&split.fields(constructor).telescope, true);
        let parameters = split.data.as_ref().map_or(0, |ty| ty.data().parameters);
        let skipped = if patterns.len() > own.len() { parameters.min(patterns.len()) } else { 0 };
        let is_wildcard = |pattern: &Pattern| matches!(pattern.kind, PatternKind::Wildcard | PatternKind::Name(_));
        if patterns.len() - skipped > own.len() || !patterns[..skipped].iter().all(is_wildcard) {
            let message = format!(
                "`{}` has {} implicit fields to bind, but this pattern has {}",
                path.last().text,
                own.len(),
                patterns.len()
            );
            return Err(self.error(Kind::Type, path.location(), message));
        }
        Ok(own
            .into_iter()
            .zip(&patterns[skipped..])
            .map(|(position, pattern)| written(position, pattern, true))
            .collect())
    }

    fn positional<'p>(
        &mut self,
        split: &Split,
        constructor: usize,
        parts: &'p Positional,
        name: &str,
        location: Location,
    ) -> Outcome<Vec<FieldTest<'p>>> {
        let (explicit, given) = (positions(&split.fields(constructor).telescope, false), parts.patterns.len());
        if given > explicit.len() || given < explicit.len() && parts.gap.is_none() {
            let owner = if name.is_empty() { "the tuple".to_string() } else { format!("`{name}`") };
            let plural = if explicit.len() == 1 { "" } else { "s" };
            return Err(self.error(
                Kind::Type,
                location,
                format!("{owner} has {} field{plural}, but this pattern has {given}", explicit.len()),
            ));
        }
        let after_gap =
            |index: usize| if parts.gap.is_some_and(|gap| index >= gap) { explicit.len() - given } else { 0 };
        Ok(parts
            .patterns
            .iter()
            .enumerate()
            .map(|(index, pattern)| written(explicit[index + after_gap(index)], pattern, false))
            .collect())
    }

    fn number_case(
        &mut self,
        context: &Context,
        split: &Split,
        count: &BigUint,
        base: Option<&'e Pattern>,
        location: Location,
    ) -> Outcome<Case<'e>> {
        let Some(shape) = split.data.as_ref().and_then(|ty| self.chain_shape(ty, 0)) else {
            return Err(self.wrong_pattern(context, &split.ty, location));
        };
        self.require_short(usize::try_from(count).unwrap_or(usize::MAX), location)?;
        if count.bits() == 0 {
            return Ok(Case { constructor: shape.end.index, fields: Vec::new() });
        }
        let position = positions(&split.fields(shape.link.index).telescope, false)[0];
        let fields = vec![FieldTest { position, test: Test::Number(count - 1u32, base), location, is_implicit: false }];
        Ok(Case { constructor: shape.link.index, fields })
    }

    fn list_case(
        &mut self,
        context: &Context,
        split: &Split,
        elements: &'e [Pattern],
        rest: Option<&'e Pattern>,
        location: Location,
    ) -> Outcome<Case<'e>> {
        let shape = split.data.as_ref().and_then(|ty| self.chain_shape(ty, 1));
        let Some(shape) = shape.filter(|shape| !shape.grows_at_back || rest.is_none()) else {
            return Err(self.wrong_pattern(context, &split.ty, location));
        };
        self.require_short(elements.len(), location)?;
        let Some((element, others)) =
            (if shape.grows_at_back { elements.split_last() } else { elements.split_first() })
        else {
            return Ok(Case { constructor: shape.end.index, fields: Vec::new() });
        };
        let explicit = positions(&split.fields(shape.link.index).telescope, false);
        let (at_element, at_others) =
            if shape.grows_at_back { (explicit[1], explicit[0]) } else { (explicit[0], explicit[1]) };
        let others = FieldTest { position: at_others, test: Test::List(others, rest), location, is_implicit: false };
        Ok(Case { constructor: shape.link.index, fields: vec![written(at_element, element, false), others] })
    }
}
