//! What a name means in an expression: a variable, a constructor, an item or a built-in word.

use super::{Argument, Call, Context, Elaborator, Head, Typed};
use crate::diagnostic::{Kind, Location};
use crate::elaborate::names::suggest;
use crate::elaborate::{Failed, Outcome};
use crate::kernel::*;
use crate::module::{Form, Meaning, NamespaceId};
use crate::syntax::{self, Expression, ExpressionKind, Path};

const BUILT_IN: [&str; 7] = ["Type", "refl", "arith", "Repr", "repr", "unrepr", "repr_ctor"];

/// What a path was found to name.
pub(super) enum Resolved {
    Head(Head),
    BuiltIn(&'static str),
    /// Functions of one name from several modules. The type of the first argument chooses.
    Overloaded(Vec<GlobalId>),
}

fn globals(meanings: &[Meaning]) -> Vec<GlobalId> {
    meanings.iter().filter_map(|meaning| if let Meaning::Global(id) = meaning { Some(*id) } else { None }).collect()
}

/// The expression without its `::<..>`, and those arguments.
pub(super) fn split_instantiation(expression: &Expression) -> (&Expression, &[Expression]) {
    match &expression.kind {
        ExpressionKind::Instantiate { head, arguments } => (head, arguments),
        _ => (expression, &[]),
    }
}

impl<'e> Elaborator<'_, 'e> {
    pub fn form(&self, id: GlobalId) -> Option<Form> {
        self.agenda.library.notes(id).map(|notes| notes.form)
    }

    /// Whether it is a constructor that several types have, or a call of one.
    pub(super) fn is_ambiguous_constructor(&self, context: &Context, expression: &Expression) -> bool {
        let head = if let ExpressionKind::Call { function, .. } = &expression.kind { function } else { expression };
        let Some(name) = head.as_name().filter(|name| name.text.starts_with(char::is_uppercase)) else { return false };
        let names = &self.agenda.names;
        let mut candidates = names.constructors(&name.text, self.namespace);
        candidates.extend(names.prelude_constructors(&name.text));
        candidates.iter().any(|candidate| *candidate != candidates[0])
            && context.lookup(&name.text).is_none()
            && names.in_scope(&name.text, self.namespace).is_empty()
    }

    /// The constructor of that name of the expected type, or of its result if it is a function type.
    fn expected_constructor(&self, name: &str, expected: &Value, called: bool) -> Option<ConstructorId> {
        let ty = self.machine.whnf(expected);
        let ty = match ty.kind() {
            ValueKind::FunctionType(binders, result) if !called => {
                let mut binders = binders.clone();
                binders.open_anywhere(&self.machine);
                self.machine.evaluate(result, &binders.frames)
            }
            ValueKind::TupleType(_) => self.subset_base(&ty)?,
            _ => ty,
        };
        let ty = self.machine.data_type(&ty)?;
        let index = ty.data().constructors.iter().position(|constructor| *constructor.name == *name)?;
        Some(ConstructorId { data: ty.id, index })
    }

    pub(super) fn resolve(
        &mut self,
        context: &Context,
        path: &Path,
        expected: Option<&Value>,
        called: bool,
    ) -> Outcome<Resolved> {
        let Some(name) = path.as_name() else { return self.resolve_path(path) };
        if let Some(value) = context.lookup(&name.text) {
            let typed = context.mention(value, self.agenda.origin(name.location)).ok_or_else(|| self.fail_quietly())?;
            self.ghost_uses += u32::from(value.as_variable().is_some_and(|variable| variable.mode.is_ghost()));
            return Ok(Resolved::Head(Head::Term(typed)));
        }
        if let Some(id) = expected.and_then(|expected| self.expected_constructor(&name.text, expected, called)) {
            return Ok(Resolved::Head(Head::Constructor(id)));
        }
        if let Some(id) = self.own_eliminator.filter(|_| *name.text == *"elim") {
            return self.global(id, name.location).map(Resolved::Head);
        }
        let names = &self.agenda.names;
        let mut found = names.in_scope(&name.text, self.namespace);
        found.retain(|meaning| !matches!(meaning, Meaning::Namespace(_)));
        if let Some(word) = BUILT_IN.iter().find(|word| found.is_empty() && **word == &*name.text) {
            return Ok(Resolved::BuiltIn(word));
        }
        if found.is_empty() {
            // The block's own constructor hides a type of the prelude, except where a type could be meant.
            let wants_type = expected.is_some_and(|expected| self.is_universe(expected));
            let (items, constructors) =
                (globals(&names.in_prelude(&name.text)), names.constructors(&name.text, self.namespace));
            // The prelude has many short names. One that cannot be what is wanted was probably not meant.
            let wants_value = expected.is_some_and(|expected| self.machine.data_type(expected).is_some());
            let is_function = |id: &GlobalId| self.form(*id) == Some(Form::Function);
            let is_item = !items.is_empty()
                && (called || !wants_value || !items.iter().all(is_function))
                && (constructors.is_empty() || wants_type || !called);
            found = if is_item { items.into_iter().map(Meaning::Global).collect() } else { constructors };
        }
        if expected.is_some_and(|expected| self.holes.is_error(&self.machine.whnf(expected))) && found.len() > 1 {
            return Err(self.fail_quietly());
        }
        match found.is_empty() {
            true => Err(self.unknown_name(context, name)),
            false => self.choose(&found, name),
        }
    }

    fn choose(&mut self, found: &[Meaning], name: &syntax::Name) -> Outcome<Resolved> {
        let items = globals(found);
        match (found, &items[..]) {
            ([Meaning::Constructor(id)], _) => self.constructor(*id, name.location).map(Resolved::Head),
            (_, [id]) => self.global(*id, name.location).map(Resolved::Head),
            (_, [first, ..]) if self.form(*first) == Some(Form::Function) => Ok(Resolved::Overloaded(items)),
            (_, [first, ..]) => {
                let library = self.agenda.library;
                let module = library.home(*first).and_then(|home| library.namespace(home)).unwrap_or_default();
                let message =
                    format!("several modules have `{0}`; say which, as in `{1}::{0}`", name.text, module.name);
                Err(self.error(Kind::Scope, name.location, message))
            }
            ([Meaning::Constructor(first), ..], _) => {
                // A prelude type comes before those that refine it, and is the one that people mean.
                if self.agenda.names.is_prelude(first.data) {
                    return self.constructor(*first, name.location).map(Resolved::Head);
                }
                let ty = self.require(first.data, name.location)?.name.clone();
                let message =
                    format!("several types have a constructor `{0}`; say which, as in `{ty}::{0}`", name.text);
                Err(self.error(Kind::Scope, name.location, message))
            }
            _ => Err(self.error(Kind::Scope, name.location, format!("`{}` is a module, not a value", name.text))),
        }
    }

    /// What everything but a path's last segment names.
    pub fn resolve_owner(&mut self, path: &Path) -> Outcome<Vec<Meaning>> {
        let (names, segments) = (&self.agenda.names, &path.segments[..path.segments.len() - 1]);
        let local = |index| vec![Meaning::Namespace(NamespaceId { unit: UnitId::LOCAL, index })];
        let mut owners = Vec::new();
        for (position, segment) in segments.iter().enumerate() {
            let module = match owners[..] {
                [Meaning::Namespace(NamespaceId { unit: UnitId::LOCAL, index })] => index,
                _ => self.namespace,
            };
            owners = match &*segment.text {
                "self" if position == 0 => local(module),
                "crate" if position == 0 => local(0),
                "super" => names.parent(module).map(local).unwrap_or_default(),
                _ if position > 0 => {
                    names.member(&owners, segment, self.namespace).map_err(|error| self.report(error))?
                }
                name => [names.in_scope(name, module), names.in_prelude(name)]
                    .into_iter()
                    .find(|it| !it.is_empty())
                    .unwrap_or_default(),
            };
            if owners.is_empty() {
                return Err(self.unknown_name(&Context::default(), segment));
            }
        }
        for owner in &mut owners {
            if let Meaning::Global(id) = owner
                && self.form(*id) != Some(Form::Function)
            {
                *id = self.family_of(*id, path.location())?;
            }
        }
        Ok(owners)
    }

    /// The data type that an alias stands for, or else the item itself.
    fn family_of(&mut self, id: GlobalId, location: Location) -> Outcome<GlobalId> {
        let declaration = self.require(id, location)?;
        let mut ty = Value::global(id);
        if let ValueKind::FunctionType(binders, _) = self.machine.declared_type(&declaration, &Levels::NONE).kind() {
            ty = self.machine.apply(&ty, binders.clone().open_anywhere(&self.machine));
        }
        Ok(self.machine.data_type(&ty).map_or(id, |ty| ty.id))
    }

    fn resolve_path(&mut self, path: &Path) -> Outcome<Resolved> {
        let (owners, name) = (self.resolve_owner(path)?, path.last());
        let data = globals(&owners).into_iter().find(|id| matches!(self.form(*id), Some(Form::Data | Form::Struct)));
        if let Some(data) = data.filter(|_| *name.text == *"elim") {
            let Some(id) = self.agenda.eliminator(data) else {
                return Err(self.error(Kind::Positivity, path.location(), "a type cannot use its own eliminator"));
            };
            return self.global(id, path.location()).map(Resolved::Head);
        }
        if let Some(data) = data.filter(|_| *name.text == *"elim_equiv") {
            let id = self.equivalence(data, path.location())?;
            return self.global(id, path.location()).map(Resolved::Head);
        }
        if let Some(member) = data.and_then(|data| self.agenda.derived_member(data, &name.text)) {
            return self.global(member, path.location()).map(Resolved::Head);
        }
        if globals(&owners).iter().any(|id| self.agenda.has_failed(*id)) {
            return Err(self.fail_quietly());
        }
        let found = self.agenda.names.member(&owners, name, self.namespace).map_err(|mut error| {
            let reason = data.and_then(|data| self.agenda.why_not_derived(data, &name.text));
            error.message.extend(reason.map(|reason| format!("\nnote: {reason}")));
            self.report(error)
        })?;
        self.choose(&found, name)
    }

    /// What a path names among the items, for a `repr` or a pattern.
    pub fn resolve_item(&mut self, path: &Path) -> Outcome<Vec<Meaning>> {
        let names = &self.agenda.names;
        let Some(name) = path.as_name() else {
            let owners = self.resolve_owner(path)?;
            return names.member(&owners, path.last(), self.namespace).map_err(|error| self.report(error));
        };
        let found = [names.in_scope(&name.text, self.namespace), names.in_prelude(&name.text)];
        found.into_iter().find(|found| !found.is_empty()).ok_or_else(|| self.unknown_name(&Context::default(), name))
    }

    pub fn unknown_name(&mut self, context: &Context, name: &syntax::Name) -> Failed {
        let (names, text) = (&self.agenda.names, &*name.text);
        if names.is_incomplete(self.namespace) {
            return self.fail_quietly();
        }
        if let Some(module) = names.private_owner(text, self.namespace) {
            return self.error(Kind::Scope, name.location, format!("`{text}` is private to the module `{module}`"));
        }
        let hint = match habitual_name(text) {
            Some(advice) => format!("; {advice}"),
            None => {
                let locals = context.names().map(|(name, _)| name.clone());
                suggest(text, locals.chain(names.everything(self.namespace)).chain(BUILT_IN.map(Name::from)))
            }
        };
        self.error(Kind::Scope, name.location, format!("cannot find `{text}`{hint}"))
    }

    pub fn global(&mut self, id: GlobalId, location: Location) -> Outcome<Head> {
        let declaration = self.require(id, location)?;
        if let Some((term, ty)) = self.agenda.alias_in_recursive_data(id) {
            return Ok(Head::Term(Typed { ty: self.machine.evaluate(&ty, &Frames::default()), term }));
        }
        self.ghost_uses += u32::from(declaration.availability == Availability::Ghost);
        let term = Term::new(TermKind::Global(id, Levels::NONE, self.agenda.origin(location)));
        Ok(Head::Term(Typed { term, ty: self.machine.declared_type(&declaration, &Levels::NONE) }))
    }

    pub fn constructor(&mut self, id: ConstructorId, location: Location) -> Outcome<Head> {
        let declaration = self.require(id.data, location)?;
        if declaration.data().is_none() {
            let message =
                format!("a constructor of `{}` cannot be used in the definition of that type", declaration.name);
            return Err(self.error(Kind::Positivity, location, message));
        }
        Ok(Head::Constructor(id))
    }

    /// A name, perhaps with arguments in angle brackets, that is not being called.
    pub(super) fn elaborate_name(
        &mut self,
        context: &Context,
        expression: &'e Expression,
        expected: Option<&Value>,
    ) -> Outcome<Typed> {
        let (location, (bare, angled)) = (expression.location, split_instantiation(expression));
        let resolved = match &bare.kind {
            ExpressionKind::Path(path) => self.resolve(context, path, expected, false),
            _ => Ok(Resolved::Head(Head::Term(self.infer(context, bare)))),
        };
        let head = match resolved.inspect_err(|_| angled.iter().for_each(|argument| self.skim(context, argument)))? {
            Resolved::Head(head) => head,
            Resolved::Overloaded(candidates) => self.choose_by_expected(&candidates, expected, location)?,
            Resolved::BuiltIn("repr") => Head::Cross(Direction::Repr),
            Resolved::BuiltIn("unrepr") => Head::Cross(Direction::Unrepr),
            Resolved::BuiltIn(word) => return self.built_in(context, word, angled, expected, location),
        };
        let call = |implicit, explicit| Call { implicit, explicit, expected, location };
        match &head {
            Head::Term(typed) if angled.is_empty() => Ok(typed.clone()),
            Head::Term(typed) if !self.has_implicit_parameters(&typed.ty) => {
                self.call(context, head.clone(), call(&[], angled.iter().map(Argument::Written).collect()))
            }
            Head::Constructor(id) if self.explicit_fields(*id).is_empty() => {
                self.call(context, head, call(angled, Vec::new()))
            }
            _ => self.eta_expand(context, head, angled, expected, location),
        }
    }

    /// The built-in words that are called like functions, but have no type of their own.
    pub(super) fn built_in_function(&self, context: &Context, function: &Expression) -> Option<&'static str> {
        let name = &*function.as_name()?.text;
        let word = ["repr_ctor", "Repr"].into_iter().find(|word| *word == name)?;
        (context.lookup(word).is_none() && self.agenda.names.in_scope(word, self.namespace).is_empty()).then_some(word)
    }

    pub(super) fn built_in(
        &mut self,
        context: &Context,
        word: &str,
        arguments: &'e [Expression],
        expected: Option<&Value>,
        location: Location,
    ) -> Outcome<Typed> {
        let a_type = |term| Ok(Typed { term, ty: Value::universe() });
        match (word, arguments, expected) {
            ("Type", [], _) => a_type(Term::universe()),
            ("Repr", [ty], _) => a_type(Term::new(TermKind::ReprType(self.check_type(context, ty)))),
            ("refl", [], Some(ty)) => Ok(Typed { term: self.check_refl(context, ty, location)?, ty: ty.clone() }),
            ("arith", [], Some(ty)) => Ok(Typed { term: self.check_arith(context, ty, location)?, ty: ty.clone() }),
            ("repr_ctor", [built], _) => self.constructor_law(context, built),
            ("refl" | "arith", [], None) => Err(self.error(
                Kind::Type,
                location,
                format!("`{word}` needs to be told what it proves: give it a type"),
            )),
            ("Repr" | "repr_ctor", ..) => Err(self.error(Kind::Type, location, format!("`{word}` takes one argument"))),
            _ => Err(self.error(Kind::Type, location, format!("`{word}` takes no arguments"))),
        }
    }

    fn constructor_law(&mut self, context: &Context, built: &'e Expression) -> Outcome<Typed> {
        let typed = self.infer(context, built);
        let (ty, value) = (self.expose(&typed.ty, "this", built.location)?, self.evaluate(context, &typed.term));
        self.settle(&[&value]);
        let value = self.machine.whnf(&value);
        let application = self.machine.data_type(&ty).and_then(|ty| {
            let (index, arguments) = match value.kind() {
                ValueKind::Construct(id, arguments) => (id.index, arguments.to_vec()),
                ValueKind::Numeral { count, .. } if count.bits() == 0 => (1 - ty.data().successor?, Vec::new()),
                ValueKind::Numeral { data, count, base } => {
                    (ty.data().successor?, vec![Value::numeral(*data, count - 1u32, base.clone())])
                }
                _ => return None,
            };
            let law = ty.declaration.representation.as_ref()?.constructor_laws[index];
            Some(self.machine.apply(&Value::global(law), arguments.into()))
        });
        match application.and_then(|application| Some((self.machine.type_of(&application)?, application))) {
            Some((ty, application)) => Ok(Typed { term: self.quote(context, &application, built.location)?, ty }),
            None if self.lacks_representation(&ty) => Err(self.fail_quietly()),
            None => Err(self.error(
                Kind::Repr,
                built.location,
                "`repr_ctor` takes a constructor of a type that has a `repr`",
            )),
        }
    }
}

/// What to write for a name that Rust, Idris, Agda or Lean would know.
fn habitual_name(name: &str) -> Option<&'static str> {
    Some(match name {
        "Vec" => "write `List<T>` for a growable array, or `Vect<T, n>` for one of known length",
        "String" | "str" => "write `Str`",
        "usize" | "BigUint" | "u128" | "ℕ" => "write `Nat`, or a machine integer from `u8` to `u64`",
        "isize" | "Int" | "Integer" | "i128" => "write a machine integer from `i8` to `i64`",
        "f32" | "f64" => "declare a floating-point type with `extern type`",
        "Box" | "Rc" | "Arc" => "leave it out: recursive fields are boxed and shared for you",
        "Clone" | "Copy" | "Debug" | "Eq" | "PartialEq" | "Ord" | "PartialOrd" | "Hash" | "Default" => {
            "there are no traits: a type parameter needs no bounds, and what it must do is passed as a function"
        }
        "Bool" => "write `bool`",
        "Maybe" => "write `Option<T>`",
        "Either" => "write `Result<T, E>`, or a `data` type of your own",
        "Void" | "Never" => "write `Empty`",
        "Unit" => "write `()`",
        "Set" | "Prop" | "Sort" => "write `Type`",
        "Refl" | "rfl" => "write `refl`",
        "omega" | "lia" | "linarith" => "write `arith`",
        "sorry" | "admit" | "todo" | "undefined" => "write a hole such as `?goal` to see what is needed",
        "Self" | "self" => "there is no `impl`: name the type, and take the value as the first parameter",
        _ => return None,
    })
}
