//! A case that no arm covers: showing that it cannot arise, or else writing the pattern that is missing.

use super::Compilation;
use crate::elaborate::Outcome;
use crate::elaborate::terms::{Context, Elaborator};
use crate::kernel::*;

/// How many constructors deep a value is opened in search of a contradiction.
const SEARCH_DEPTH: u32 = 3;
/// Past this many missing cases the match is wrong anyway, and no more contradictions are sought by arithmetic.
const MOST_MISSING_SEARCHED: usize = 4;

impl<'s, 'e> Elaborator<'s, 'e> {
    pub(super) fn no_arm(&mut self, compilation: &mut Compilation<'_, 's, 'e>, context: &Context) -> Outcome<Term> {
        let fields = compilation.path.iter().flat_map(|step| step.fields.iter());
        let is_whole = |variable: &&Value| compilation.path.iter().all(|step| !step.variable.is(variable));
        let untouched: Vec<Value> = compilation.roots.iter().chain(fields).filter(is_whole).cloned().collect();
        for variable in &untouched {
            self.expose_if_possible(&variable.as_variable().map_or(variable.clone(), |it| it.ty.clone()))
                .ok_or(crate::elaborate::Failed)?;
            if let Some(term) = self.refute_variable(compilation, context, variable, SEARCH_DEPTH) {
                return Ok(term);
            }
        }
        let location = compilation.location;
        if compilation.missing.len() < MOST_MISSING_SEARCHED
            && let Ok(term) = self.attempt(|this| this.contradiction(context, compilation))
        {
            return Ok(term);
        }
        let types: Vec<Value> =
            untouched.iter().filter_map(|variable| Some(variable.as_variable()?.ty.clone())).collect();
        if !self.follows_from_mistake(&types.iter().collect::<Vec<_>>()) {
            let patterns = self.missing_patterns(compilation, context);
            compilation.missing.extend(patterns);
            compilation.missing.dedup();
        }
        Ok(self.mistake(location).term)
    }

    /// The hypotheses in scope may contradict one another by arithmetic.
    fn contradiction(&mut self, context: &Context, compilation: &Compilation) -> Outcome<Term> {
        let (empty, ghost_uses) = (self.prelude(None, "Empty", compilation.location)?, self.ghost_uses);
        let scrutinee =
            self.check_arith(context, &Value::global(empty), compilation.location)?.annotated(Term::global(empty));
        self.ghost_uses = ghost_uses;
        Ok(Match::on(Subject::Data(empty), scrutinee).erased().into())
    }

    /// A match with no way out, if the variable has no possible constructor, or just one with such a field.
    fn refute_variable(
        &mut self,
        compilation: &Compilation,
        context: &Context,
        variable: &Value,
        depth: u32,
    ) -> Option<Term> {
        let split = self.machine.split(variable.clone(), &variable.as_variable()?.ty)?;
        let mut cases = self.empty_match(context, &split, compilation).ok()?.erased();
        let mut possible = (0..split.constructors()).filter_map(|constructor| {
            let opened = self.machine.open(&split, constructor, &[], true, context.depth());
            Some((constructor, self.machine.learn(&split, &opened, Effort::Brief)?, opened.fields))
        });
        match (possible.next(), possible.next()) {
            (None, _) => {}
            (Some((constructor, learned, fields)), None) if depth > 1 => {
                let (outer, inner) = (self.machine.enter(learned), context.extend(fields.clone()));
                let body = fields.iter().find_map(|field| self.refute_variable(compilation, &inner, field, depth - 1));
                self.machine.enter(outer);
                cases = cases.with_branch(constructor, fields.len(), body?);
            }
            _ => return None,
        }
        Some(cases.into())
    }

    fn missing_patterns(&self, compilation: &Compilation, context: &Context) -> Vec<String> {
        if let ([root], [], []) = (&compilation.roots[..], &compilation.path[..], &compilation.guards[..])
            && let Some(split) = root.as_variable().and_then(|variable| self.machine.split(root.clone(), &variable.ty))
        {
            let opened = (0..split.constructors())
                .map(|constructor| self.machine.open(&split, constructor, &[], true, context.depth()));
            let possible = opened.filter(|opened| self.machine.learn(&split, opened, Effort::Brief).is_some());
            return possible.map(|opened| self.pattern_text(context, &opened.pattern)).collect();
        }
        let patterns: Vec<String> =
            compilation.roots.iter().map(|root| self.pattern_text(context, &compilation.shape(root))).collect();
        vec![if patterns.len() == 1 { patterns.concat() } else { format!("({})", patterns.join(", ")) }]
    }

    fn pattern_text(&self, context: &Context, shape: &Value) -> String {
        let list = |parts: &mut dyn Iterator<Item = &Value>| {
            parts.map(|part| self.pattern_text(context, part)).collect::<Vec<_>>().join(", ")
        };
        match shape.kind() {
            ValueKind::Refl => "refl".into(),
            ValueKind::Tuple(components) => format!("({})", list(&mut components.iter())),
            ValueKind::Numeral { count, base: None, .. } => count.to_string(),
            ValueKind::Numeral { count, .. } => format!("_ + {count}"),
            ValueKind::Construct(id, _) => {
                let declaration = self.machine.declaration(id.data);
                let Some(constructor) = declaration.as_ref().and_then(|it| it.data()?.constructors.get(id.index))
                else {
                    return "_".into();
                };
                let fields = self.machine.fields(shape).unwrap_or(&[]).iter().zip(constructor.fields.iter());
                match list(&mut fields.filter(|(_, field)| !field.implicit).map(|(value, _)| value)) {
                    fields
                        if fields.is_empty()
                            && self.agenda.names.is_prelude(id.data)
                            && matches!(&*constructor.name, "True" | "False") =>
                    {
                        self.show(&context.frames, shape).replace('`', "")
                    }
                    fields if fields.is_empty() => constructor.name.to_string(),
                    fields => format!("{}({fields})", constructor.name),
                }
            }
            ValueKind::Delayed(..) => self.show(&context.frames, shape).replace('`', ""),
            _ => "_".into(),
        }
    }
}
