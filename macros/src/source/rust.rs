//! The Rust bodies that `extern` items give to declarations.

use datatt_checker::kernel::{Binder, GlobalId};
use datatt_checker::module::Library;
use datatt_checker::syntax::{self, FunctionBody, ItemKind, Name, ReprDefinition, RustClause, RustCode};
use proc_macro2::{Spacing, TokenStream, TokenTree};

use super::{Item, Source};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RustRole {
    /// An `extern fn`, which other bodies may call by its name.
    Function,
    /// The body of an `extern repr fn`.
    Replacement,
    /// The clause of an `extern repr` for the constructor at this position.
    Operation(usize),
    /// The `view` of an `extern repr`.
    View,
}

pub struct RustBody<'b> {
    /// The extern function that it defines or, for a view, the data type.
    pub id: GlobalId,
    pub role: RustRole,
    pub namespace: u32,
    /// The name of the function, the constructor or the clause.
    pub name: &'b Name,
    /// The names written for the explicit parameters.
    pub parameters: Vec<Option<&'b Name>>,
    /// The names that a `repr` gives to the leading binders, which come from its type's header.
    pub header: &'b [Name],
    pub code: &'b RustCode,
}

impl<'b> Source<'b> {
    pub fn rust_bodies(&self, library: &Library) -> Vec<RustBody<'b>> {
        let checked = self.items.iter().filter(|item| !item.failed);
        checked.flat_map(|item| item.rust_bodies(library).unwrap_or_default()).collect()
    }
}

impl<'b> Item<'b> {
    pub(super) fn rust_bodies(&self, library: &Library) -> Option<Vec<RustBody<'b>>> {
        let (id, namespace) = (self.id?, self.namespace);
        let body =
            |id, role, name, parameters, header, code| RustBody { id, role, namespace, name, parameters, header, code };
        match &self.syntax.kind {
            ItemKind::Function(syntax::Function { name, signature, body: FunctionBody::Extern(code), .. }) => {
                let parameters = signature.explicit.iter().map(|binder| binder.name.as_ref()).collect();
                Some(vec![body(id, RustRole::Function, name, parameters, &[], code)])
            }
            ItemKind::ExternReprFunction(item) => {
                let function = library.environment.get(id)?.replacement?.function;
                let parameters = item.parameters.iter().map(Some).collect();
                Some(vec![body(function, RustRole::Replacement, item.function.last(), parameters, &[], &item.body)])
            }
            ItemKind::Repr(syntax::Repr {
                header,
                definition: ReprDefinition::Extern { operations, view, .. },
                ..
            }) => {
                let declaration = library.environment.get(id)?;
                let parameters = header.get(..declaration.data()?.parameters).unwrap_or_default();
                let clause = |id, role, clause: &'b RustClause| {
                    let header = if role == RustRole::View { header } else { parameters };
                    body(id, role, &clause.name, clause.parameters.iter().map(Some).collect(), header, &clause.body)
                };
                let mut bodies = vec![clause(id, RustRole::View, view.as_ref()?)];
                for (position, constructor) in declaration.data()?.constructors.iter().enumerate() {
                    let written = operations.iter().find(|clause| clause.name.text == constructor.name)?;
                    let operation = declaration.representation.as_ref()?.operations[position];
                    bodies.push(clause(operation, RustRole::Operation(position), written));
                }
                Some(bodies)
            }
            _ => None,
        }
    }
}

impl<'b> RustBody<'b> {
    /// The name written for each binder of the declaration's type.
    pub fn names_of(&self, binders: &[Binder]) -> Vec<Option<&'b Name>> {
        let mut written = self.parameters.iter().copied();
        binders.iter().map(|binder| if binder.implicit { None } else { written.next().flatten() }).collect()
    }
}

/// The identifiers that could name something in scope: those that do not follow `.` or `::`.
pub fn mentioned_names(tokens: &TokenStream) -> Vec<String> {
    let (mut names, mut pending) = (Vec::new(), vec![tokens.clone()]);
    while let Some(tokens) = pending.pop() {
        let (mut qualified, mut joined) = (false, None);
        for token in tokens {
            let previous = joined.take();
            let was_qualified = std::mem::take(&mut qualified);
            match token {
                TokenTree::Group(group) => pending.push(group.stream()),
                TokenTree::Ident(name) if !was_qualified => {
                    names.push(name.to_string().trim_start_matches("r#").to_owned());
                }
                TokenTree::Punct(punct) => {
                    qualified = matches!((previous, punct.as_char()), (Some(':'), ':') | (None, '.'));
                    joined = (punct.spacing() == Spacing::Joint).then_some(punct.as_char());
                }
                TokenTree::Ident(_) | TokenTree::Literal(_) => {}
            }
        }
    }
    names.sort_unstable();
    names.dedup();
    names
}
