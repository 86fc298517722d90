//! The postulates that each module and item rests on, in its documentation and under `deny_postulates`.

use std::collections::{BTreeMap, HashMap, HashSet};

use datatt_checker::diagnostic::{self, Diagnostic};
use datatt_checker::elaborate::print;
use datatt_checker::kernel::{GlobalId, UnitId};
use datatt_checker::module::{Library, Meaning, NamespaceId};
use proc_macro2::TokenStream;
use quote::quote;

use super::{Kind, Postulate, laws, reach, supports};
use crate::export::Context;
use crate::lower::{Lowering, Site};
use crate::source::{Item, Source, code_span, enclosing};

/// What a declaration rests on, without looking into the prelude.
fn outside_prelude<'l>(library: &'l Library, site: &'l Site) -> impl Fn(GlobalId) -> Vec<GlobalId> + 'l {
    |id| {
        let mut next = library.environment.get(id).map(|declaration| supports(&declaration)).unwrap_or_default();
        next.retain(|id| !site.is_prelude(id.unit));
        next
    }
}

/// The postulate that an item states, if it is one.
pub(super) fn stated_by(library: &Library, item: &Item) -> Option<Postulate> {
    let is_repr = |kind| matches!(kind, Kind::Representation | Kind::Replacement);
    Postulate::about(library, item.id?).into_iter().find(|it| is_repr(it.kind) == item.syntax.name().is_none())
}

/// One error for each postulate that is stated or used where `deny_postulates` is in force.
pub fn refusals(source: &Source, library: &Library, site: &Site) -> Vec<Diagnostic> {
    let denying = || source.items.iter().filter(|item| item.options.deny_postulates && item.id.is_some());
    let (mut diagnostics, mut refused, mut seen) = (Vec::new(), HashSet::new(), HashSet::new());
    let mut refuse = |item: &Item, postulate: Postulate, subject: String| {
        if refused.insert(postulate) {
            let location = item.syntax.name().map_or(item.syntax.location, |name| name.location);
            let message =
                format!("{subject} the postulate `{}`, which `deny_postulates` refuses", postulate.title(library));
            diagnostics.push(Diagnostic::new(diagnostic::Kind::Postulate, location, message));
        }
    };
    for item in denying() {
        if let Some(postulate) = stated_by(library, item) {
            refuse(item, postulate, "this is".to_owned());
        }
    }
    for item in denying() {
        for id in reach(item.id, &mut seen, outside_prelude(library, site)) {
            let subject = item.syntax.name().map_or("this".to_owned(), |name| format!("`{name}`"));
            Postulate::about(library, id).into_iter().for_each(|it| refuse(item, it, format!("{subject} rests on")));
        }
    }
    diagnostics
}

/// Sections for rustdoc.
#[derive(Default)]
pub struct Documentation {
    pub modules: BTreeMap<u32, TokenStream>,
    /// For the items outside every module, which have no page to share. It leaves the prelude's postulates out.
    pub items: HashMap<GlobalId, TokenStream>,
}

impl Documentation {
    /// `scratch` is thrown away afterwards: it serves to find out which axioms can be tested.
    pub fn new(source: &Source, scratch: &mut Lowering) -> Documentation {
        let (library, site) = (scratch.library, scratch.site);
        let mut lister = Lister { context: Context::new(source, scratch), lines: HashMap::new() };
        let mut documentation = Documentation::default();
        for namespace in source.items.iter().filter_map(|item| item.opens) {
            let next = |id| library.environment.get(id).map(|declaration| supports(&declaration)).unwrap_or_default();
            let reached = reach(contents(source, library, namespace), &mut HashSet::new(), next);
            let postulates = reached.into_iter().flat_map(|id| Postulate::about(library, id)).collect();
            documentation.modules.insert(namespace, lister.section(postulates));
        }

        let loose = source.items.iter().filter(|item| item.namespace == 0).filter_map(|item| item.id);
        let (next, mut users) = (outside_prelude(library, site), HashMap::<GlobalId, Vec<GlobalId>>::new());
        let reached = reach(loose, &mut HashSet::new(), &next);
        let postulates: Vec<_> = reached.iter().flat_map(|id| Postulate::about(library, *id)).collect();
        for id in reached.into_iter().filter(|_| !postulates.is_empty()) {
            next(id).into_iter().for_each(|support| users.entry(support).or_default().push(id));
        }
        let mut rests_on = BTreeMap::<GlobalId, Vec<Postulate>>::new();
        for postulate in postulates {
            let dependents =
                reach([postulate.subject], &mut HashSet::new(), |id| users.get(&id).cloned().unwrap_or_default());
            let is_loose = |id: &GlobalId| source.item(*id).is_some_and(|item| item.namespace == 0);
            dependents.into_iter().filter(is_loose).for_each(|id| rests_on.entry(id).or_default().push(postulate));
        }
        documentation.items.extend(rests_on.into_iter().map(|(id, postulates)| (id, lister.section(postulates))));
        documentation
    }
}

/// The declarations in a module and in those inside it, and those that it re-exports by name or by glob.
fn contents(source: &Source, library: &Library, namespace: u32) -> Vec<GlobalId> {
    let local = |index| NamespaceId { unit: UnitId::LOCAL, index };
    let is_inside = |item: &&Item| enclosing(library, local(item.namespace)).any(|outer| outer.index == namespace);
    let mut contents: Vec<GlobalId> = source.items.iter().filter(is_inside).filter_map(|item| item.id).collect();
    let (mut pending, mut seen) = (vec![local(namespace)], HashSet::new());
    while let Some(next) = pending.pop() {
        let Some(next) = library.namespace(next).filter(|_| seen.insert(next)) else { continue };
        pending.extend(&next.globs);
        contents.extend(next.entries.iter().filter(|entry| entry.public).filter_map(|entry| match entry.meaning {
            Meaning::Global(id) => Some(id),
            _ => None,
        }));
    }
    contents
}

struct Lister<'c, 'a> {
    context: Context<'c, 'a>,
    lines: HashMap<Postulate, String>,
}

impl Lister<'_, '_> {
    fn section(&mut self, mut postulates: Vec<Postulate>) -> TokenStream {
        postulates.sort_unstable();
        let (library, site) = (self.context.lowering.library, self.context.lowering.site);
        let (prelude, others): (Vec<_>, Vec<_>) =
            postulates.into_iter().partition(|it| site.is_prelude(it.subject.unit));
        let mut text = "\n# Postulates\n\n".to_owned();
        match (others.is_empty(), prelude.is_empty()) {
            (true, true) => text += "This rests on none.\n",
            (true, false) => text += "This rests only on postulates of the prelude.\n",
            (false, _) => text += "What is proved here holds if these do:\n\n",
        }
        text.extend(others.into_iter().map(|postulate| self.line(postulate)));
        if !prelude.is_empty() {
            let titles: Vec<String> =
                prelude.into_iter().map(|postulate| code_span(&postulate.title(library))).collect();
            text += &format!("\nFrom the prelude: {}.", titles.join(", "));
        }
        quote!(#[doc = #text])
    }

    fn line(&mut self, postulate: Postulate) -> String {
        let (library, context) = (self.context.lowering.library, &mut self.context);
        let write = || {
            let title = code_span(&postulate.title(library));
            let declaration = library.environment.get(postulate.subject).filter(|_| postulate.kind == Kind::Axiom);
            let Some(declaration) = declaration else { return format!("- {title}\n") };
            let status = if laws::plan(context, postulate).is_ok() { "" } else { " (untested: it cannot be run)" };
            format!("- {title}: {}{status}\n", code_span(&print::show(library, &declaration.ty, &[])))
        };
        self.lines.entry(postulate).or_insert_with(write).clone()
    }
}
