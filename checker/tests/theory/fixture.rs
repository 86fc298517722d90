//! A checked block to which core terms can be added directly, and short ways to write those.

use crate::support;
use datatt_checker::kernel::*;
use datatt_checker::module::Library;
use std::rc::Rc;

pub type Verdict = Result<(), Error>;

/// Fails unless the kernel refused for the given reason.
macro_rules! refused {
    ($verdict:expr, $problem:pat $(if $guard:expr)?) => {{
        let problem = $verdict.err().map(|error| *error.problem);
        assert!(matches!(&problem, Some($problem) $(if $guard)?), "{problem:?}");
    }};
}
pub(crate) use refused;

#[track_caller]
pub fn malformed(verdict: Verdict, words: &str) {
    refused!(verdict, Problem::Malformed(reason) if reason.contains(words));
}

pub struct Fixture {
    library: Library,
}

pub fn with_block(source: &str, test: impl FnOnce(&Fixture) + Send) {
    support::on_large_stack(|| {
        let checked = support::check(source);
        assert!(checked.diagnostics.is_empty(), "{:?}", checked.diagnostics);
        test(&Fixture { library: checked.library });
    });
}

impl Fixture {
    pub fn kernel(&self) -> Kernel<'_> {
        Kernel { environment: &self.library.environment, limits: Limits::default() }
    }

    pub fn reserve(&self) -> GlobalId {
        self.library.environment.reserve()
    }

    /// The first declaration that passes the test, the block's own before the prelude's.
    pub fn find(&self, test: impl Fn(&Declaration) -> bool) -> GlobalId {
        let environment = &self.library.environment;
        let in_unit = |unit| (0..1_000).map(move |index| GlobalId { unit: UnitId(unit), index });
        let mut all = (0..environment.next_unit().0).flat_map(in_unit);
        all.find(|id| environment.get(*id).is_some_and(|declaration| test(&declaration))).expect("it is declared")
    }

    pub fn id(&self, name: &str) -> GlobalId {
        self.find(|declaration| *declaration.name == *name)
    }

    pub fn global(&self, name: &str) -> Term {
        Term::global(self.id(name))
    }

    pub fn number(&self, count: u32) -> Term {
        Term::new(TermKind::Numeral { data: self.id("Nat"), count: count.into(), base: None })
    }

    pub fn construct(&self, data: &str, index: usize, arguments: Vec<Term>) -> Term {
        Term::new(TermKind::Construct(ConstructorId { data: self.id(data), index }, arguments))
    }

    pub fn truth(&self, value: bool) -> Term {
        self.construct("bool", value.into(), Vec::new())
    }

    /// A function if `ty` is written as a function type, with `term` under its binders.
    pub fn source(&self, ty: Term, term: Term) -> DefinitionSource {
        DefinitionSource {
            id: self.reserve(),
            name: "tested".into(),
            is_function: matches!(ty.kind(), TermKind::FunctionType(..)),
            ty,
            term,
            availability: Availability::Runtime,
            measure: None,
            primitive: None,
        }
    }

    pub fn admit(&self, source: DefinitionSource) -> Verdict {
        self.kernel().admit_definitions(&[source])
    }

    pub fn define(&self, ty: Term, term: Term) -> Verdict {
        self.admit(self.source(ty, term))
    }
}

pub fn variable(index: usize) -> Term {
    Term::variable(index)
}

pub fn binder(mode: Mode, ty: Term) -> Binder {
    Binder::new("x".into(), mode, ty)
}

pub fn telescope<const N: usize>(types: [Term; N]) -> Telescope {
    types.map(|ty| binder(Mode::Runtime, ty)).into()
}

pub fn function<const N: usize>(parameters: [Term; N], result: Term) -> Term {
    Term::new(TermKind::FunctionType(telescope(parameters), result))
}

pub fn function_of(mode: Mode, parameter: Term, result: Term) -> Term {
    Term::new(TermKind::FunctionType(Rc::new([binder(mode, parameter)]), result))
}

pub fn lambda<const N: usize>(parameters: [Term; N], body: Term) -> Term {
    Term::new(TermKind::Lambda(telescope(parameters), body))
}

pub fn tuple_type<const N: usize>(components: [Term; N]) -> Term {
    Term::new(TermKind::TupleType(telescope(components)))
}

pub fn tuple<const N: usize>(components: [Term; N]) -> Term {
    Term::new(TermKind::Tuple(components.into()))
}

pub fn project(whole: Term, field: usize) -> Term {
    Term::new(TermKind::Project(whole, field, Origin::NONE))
}

pub fn equation(ty: Term, left: Term, right: Term) -> Term {
    Term::new(TermKind::Equation { ty, left, right })
}

pub fn refl() -> Term {
    Term::new(TermKind::Refl)
}

/// Each branch is a constructor, the number of variables that it binds, and its body.
pub fn cases<const N: usize>(subject: Subject, scrutinee: Term, branches: [(usize, usize, Term); N]) -> Match {
    let branch = |(constructor, fields, body)| Branch { constructor, names: vec!["field".into(); fields], body };
    let branches = branches.map(branch).into();
    Match { subject, scrutinee, erased: false, result: None, branches, default: None, origin: Origin::NONE }
}

pub fn matching(cases: Match) -> Term {
    Term::new(TermKind::Match(Rc::new(cases)))
}
