//! Core terms in the notation that the user writes: no implicit arguments, operators infix, literals as literals.

mod sugar;

use crate::kernel::*;
use crate::module::{Form, Library};
use crate::syntax::Precedence;
use std::rc::Rc;

/// A term is cut after about this many nodes.
const MOST_NODES: usize = 120;

type Declarations<'p> = dyn Fn(GlobalId) -> Option<Rc<Declaration>> + 'p;

/// `names` are those of the variables in scope, the outermost first.
pub fn show(library: &Library, term: &Term, names: &[Name]) -> String {
    show_with(library, &|id| library.environment.get(id), term, names)
}

pub(super) fn show_with(library: &Library, declarations: &Declarations, term: &Term, names: &[Name]) -> String {
    Printer { library, declarations, typing: None, names: names.to_vec(), budget: MOST_NODES }
        .term(term, Precedence::Open)
}

/// In a scope whose types are known, so that fields can be shown by name.
pub(super) fn show_in(library: &Library, machine: &Machine, scope: &Frames, term: &Term) -> String {
    let names = scope.values().iter().filter_map(|value| Some(value.as_variable()?.name.clone())).collect();
    let (declarations, typing) = (&|id| machine.declaration(id), Some((machine, scope)));
    Printer { library, declarations, typing, names, budget: MOST_NODES }.term(term, Precedence::Open)
}

struct Printer<'p> {
    library: &'p Library,
    declarations: &'p Declarations<'p>,
    typing: Option<(&'p Machine<'p>, &'p Frames)>,
    names: Vec<Name>,
    budget: usize,
}

/// Text, and how tightly it holds together.
struct Shown(String, Precedence);

fn atom(text: impl Into<String>) -> Shown {
    Shown(text.into(), Precedence::Postfix)
}

fn mentions(term: &Term, index: usize) -> bool {
    let mut found = matches!(term.kind(), TermKind::Variable(variable, _) if variable.0 == index);
    term.visit(&mut |child, position| found = found || mentions(child, index + position.binders));
    found
}

impl Printer<'_> {
    fn term(&mut self, term: &Term, least: Precedence) -> String {
        let Some(budget) = self.budget.checked_sub(1) else { return "..".into() };
        self.budget = budget;
        let Shown(text, precedence) = self.shown(term);
        if precedence < least { format!("({text})") } else { text }
    }

    fn shown(&mut self, term: &Term) -> Shown {
        self.sugar(term).unwrap_or_else(|| self.plain(term))
    }

    fn list<'t>(&mut self, terms: impl IntoIterator<Item = &'t Term>, least: Precedence) -> String {
        let mut parts = Vec::new();
        for term in terms {
            if parts.last().is_none_or(|last| last != "..") {
                parts.push(self.term(term, least));
            }
        }
        parts.join(", ")
    }

    fn under<T>(&mut self, names: impl IntoIterator<Item = Name>, print: impl FnOnce(&mut Self) -> T) -> T {
        let depth = self.names.len();
        self.names.extend(names);
        let result = print(self);
        self.names.truncate(depth);
        result
    }

    /// A variable that a later one of its name hides gets a prime for each.
    fn variable(&self, index: usize) -> String {
        let Some(depth) = self.names.len().checked_sub(index + 1) else { return "_".into() };
        match &*self.names[depth] {
            "" | "_" => "_".into(),
            name => format!(
                "{name}{}",
                "'".repeat(self.names[depth + 1..].iter().filter(|later| ***later == *name).count().min(3))
            ),
        }
    }

    fn name(&self, id: GlobalId) -> Name {
        (self.declarations)(id).map_or("_".into(), |declaration| declaration.name.clone())
    }

    fn plain(&mut self, term: &Term) -> Shown {
        use Precedence::*;
        match term.kind() {
            TermKind::Variable(index, _) => atom(self.variable(index.0)),
            TermKind::Global(id, ..) => atom(&*self.name(*id)),
            TermKind::Universe(_) => atom("Type"),
            TermKind::Refl => atom("refl"),
            TermKind::Hole(..) => atom("_"),
            TermKind::FunctionType(binders, result) => self.function_type(binders, result),
            TermKind::Lambda(binders, body) => {
                let names: Vec<&str> =
                    binders.iter().filter(|binder| !binder.implicit).map(|binder| &*binder.name).collect();
                let body = self.under(binders.iter().map(|binder| binder.name.clone()), |this| this.term(body, Open));
                Shown(format!("|{}| {body}", names.join(", ")), Open)
            }
            TermKind::Apply(function, arguments) => atom(self.call(function, arguments)),
            TermKind::TupleType(binders) => self.under([], |this| {
                let parts: Vec<String> = binders.iter().map(|binder| this.binder(binder)).collect();
                atom(format!("({}{})", parts.join(", "), if parts.len() == 1 { "," } else { "" }))
            }),
            TermKind::Tuple(parts) => {
                atom(format!("({}{})", self.list(parts, Open), if parts.len() == 1 { "," } else { "" }))
            }
            TermKind::Project(whole, field, _) => {
                let name = self.field_name(whole, *field).unwrap_or_else(|| field.to_string().into());
                atom(format!("{}.{name}", self.term(whole, Postfix)))
            }
            TermKind::Equation { left, right, .. } => {
                Shown(format!("{} == {}", self.term(left, BitOr), self.term(right, BitOr)), Comparison)
            }
            TermKind::Construct(id, arguments) => atom(self.construction(*id, arguments)),
            TermKind::Numeral { count, base: None, .. } => atom(sugar::digits(count)),
            TermKind::Numeral { count, base: Some(base), .. } => {
                Shown(format!("{} + {}", self.term(base, Sum), sugar::digits(count)), Sum)
            }
            TermKind::Match(cases) => Shown(self.cases(cases), Open),
            TermKind::Let { name, value, body, .. } => {
                let value = self.term(value, Open);
                atom(format!(
                    "{{ let {name} = {value}; {} }}",
                    self.under([name.clone()], |this| this.term(body, Open))
                ))
            }
            TermKind::Annotated { term, .. } | TermKind::Descent { call: term, .. } => self.shown(term),
            TermKind::ReprType(ty) => atom(format!("Repr<{}>", self.term(ty, Shift))),
            TermKind::Cross { direction: Direction::Repr, term, .. } => {
                atom(format!("repr({})", self.term(term, Open)))
            }
            TermKind::Cross { direction: Direction::Unrepr, term, .. } => {
                atom(format!("unrepr({})", self.term(term, Open)))
            }
        }
    }

    fn field_name(&self, whole: &Term, field: usize) -> Option<Name> {
        let (machine, scope) = self.typing?;
        let unknown = (scope.size()..self.names.len()).map(|_| Value::new(ValueKind::Invalid));
        let whole = machine.evaluate(whole, &scope.extend(unknown.collect()));
        let ty = machine.briefly(|| machine.data_type(&machine.type_of(&whole)?))??;
        Some(ty.data().constructors.first()?.fields.get(field)?.name.clone()).filter(|name| **name != *"_")
    }

    /// Shows a binder, and brings it into scope.
    fn binder(&mut self, binder: &Binder) -> String {
        let ty = self.term(&binder.ty, Precedence::Open);
        self.names.push(binder.name.clone());
        let marker = match binder.mode {
            Mode::Ghost if !binder.implicit => "ghost ",
            Mode::Once => "once ",
            Mode::Const => "const ",
            _ => "",
        };
        match (&*binder.name, binder.ty.kind()) {
            (name, TermKind::Universe(_)) if binder.implicit => name.into(),
            ("_", _) => format!("{marker}{ty}"),
            (name, _) => format!("{marker}{name}: {ty}"),
        }
    }

    fn function_type(&mut self, binders: &[Binder], result: &Term) -> Shown {
        self.under([], |this| {
            let (implicit, explicit): (Vec<_>, Vec<_>) =
                binders.iter().map(|binder| (binder.implicit, this.binder(binder))).partition(|it| it.0);
            let join =
                |parts: Vec<(bool, String)>| parts.into_iter().map(|(_, text)| text).collect::<Vec<_>>().join(", ");
            let implicit = if implicit.is_empty() { String::new() } else { format!("<{}>", join(implicit)) };
            Shown(
                format!("fn{implicit}({}) -> {}", join(explicit), this.term(result, Precedence::Open)),
                Precedence::Open,
            )
        })
    }

    fn call(&mut self, function: &Term, arguments: &[Term]) -> String {
        let TermKind::Global(id, ..) = function.kind() else {
            return format!("{}({})", self.term(function, Precedence::Postfix), self.list(arguments, Precedence::Open));
        };
        let (name, declaration) = (self.name(*id), (self.declarations)(*id));
        if *name == *"arith" && self.library.notes(*id).is_none() {
            return name.to_string();
        }
        if let Some(family) = name.strip_prefix("Repr<").and_then(|rest| rest.strip_suffix('>')) {
            return format!("Repr<{family}<{}>>", self.list(arguments, Precedence::Shift));
        }
        if matches!(self.library.notes(*id).map(|notes| notes.form), Some(Form::Data | Form::Struct | Form::Type)) {
            return format!("{name}<{}>", self.list(arguments, Precedence::Open));
        }
        let binders =
            declaration.as_ref().and_then(|declaration| declaration.parameters()).cloned().unwrap_or_default();
        let is_explicit = |(position, _): &(usize, &Term)| binders.get(*position).is_none_or(|binder| !binder.implicit);
        let explicit: Vec<&Term> =
            arguments.iter().enumerate().filter(is_explicit).map(|(_, argument)| argument).collect();
        match &explicit[..] {
            // A constructor's clause in a `repr`.
            [] if name.starts_with(char::is_uppercase) && self.library.notes(*id).is_none() => name.to_string(),
            [receiver] if matches!(&*name, "len" | "to_nat" | "is_empty") && self.is_prelude(*id) => {
                format!("{}.{name}()", self.term(receiver, Precedence::Postfix))
            }
            _ => format!("{name}({})", self.list(explicit, Precedence::Open)),
        }
    }

    fn constructor(&self, id: ConstructorId) -> Option<(Constructor, usize)> {
        let declaration = (self.declarations)(id.data)?;
        let data = declaration.data()?;
        Some((data.constructors.get(id.index)?.clone(), data.parameters))
    }

    fn construction(&mut self, id: ConstructorId, arguments: &[Term]) -> String {
        let Some((constructor, parameters)) = self.constructor(id) else { return "_".into() };
        let fields = constructor.fields.iter().zip(arguments.iter().skip(parameters));
        match self.list(fields.filter(|(field, _)| !field.implicit).map(|(_, argument)| argument), Precedence::Open) {
            fields if fields.is_empty() => constructor.name.to_string(),
            fields => format!("{}({fields})", constructor.name),
        }
    }

    fn cases(&mut self, cases: &Match) -> String {
        let mut arms = Vec::new();
        for branch in &cases.branches {
            let constructor = match cases.subject {
                Subject::Data(data) => {
                    self.constructor(ConstructorId { data, index: branch.constructor }).map(|(it, _)| it)
                }
                _ => None,
            };
            let is_explicit = |position: &usize| constructor.as_ref().is_none_or(|it| !it.fields[*position].implicit);
            let fields: Vec<&str> =
                (0..branch.names.len()).filter(is_explicit).map(|position| &*branch.names[position]).collect();
            let pattern = match (&constructor, cases.subject) {
                (Some(constructor), _) if fields.is_empty() => constructor.name.to_string(),
                (_, Subject::Equation) => "refl".into(),
                _ => format!("{}({})", constructor.as_ref().map_or("", |it| &it.name), fields.join(", ")),
            };
            arms.push(format!(
                "{pattern} => {}",
                self.under(branch.names.iter().cloned(), |this| this.term(&branch.body, Precedence::Open))
            ));
        }
        arms.extend(cases.default.iter().map(|default| format!("_ => {}", self.term(default, Precedence::Open))));
        format!("match {} {{ {} }}", self.term(&cases.scrutinee, Precedence::Or), arms.join(", "))
    }
}
