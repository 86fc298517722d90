//! The `#[test]` functions of a block's own postulates. They are made only when the block is compiled for testing.

use std::collections::HashSet;

use datatt_checker::kernel::{GlobalId, Value};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::laws::{self, Law, Untestable};
use super::listing::stated_by;
use super::{Kind, Postulate, reach, supports};
use crate::emit::entry_name;
use crate::export::Context;
use crate::ir::FunctionId;
use crate::lower::Lowering;
use crate::source::{Item, Source, identifier, is_for_tests};

#[derive(Default)]
pub struct Tests<'s> {
    tests: Vec<Test<'s>>,
}

struct Test<'s> {
    item: &'s Item<'s>,
    postulate: Postulate,
    laws: Result<Vec<Law>, Untestable>,
}

impl<'s> Tests<'s> {
    pub fn plan(source: &'s Source<'s>, lowering: &mut Lowering) -> Tests<'s> {
        let library = lowering.library;
        let stated: Vec<_> = source.items.iter().filter_map(|item| Some((item, stated_by(library, item)?))).collect();
        let mut context = Context::new(source, lowering);
        offer_views(&mut context, stated.iter().map(|(_, postulate)| postulate.subject));
        let test = |(item, postulate)| Test { item, postulate, laws: laws::plan(&mut context, postulate) };
        let has_claim = |test: &Test| !test.laws.as_ref().is_ok_and(Vec::is_empty);
        Tests { tests: stated.into_iter().map(test).filter(has_claim).collect() }
    }

    pub fn roots(&self) -> Vec<FunctionId> {
        let laws = self.tests.iter().flat_map(|test| test.laws.iter().flatten());
        laws.flat_map(|law| [law.check, law.describe]).collect()
    }

    /// Each test with its namespace.
    pub fn emit(&self, lowering: &Lowering) -> Vec<(u32, TokenStream)> {
        let mut taken = HashSet::new();
        let named = |test: &Test| {
            let mut name = format!("postulate_{}", test.postulate.path(lowering.library).replace("::", "_"));
            // Two blocks with no module of their own may stand side by side.
            name.extend((!lowering.site.nested).then(|| lowering.site.root.to_string()));
            while !taken.insert(name.clone()) {
                name.push('_');
            }
            (test.item.namespace, test.write(&identifier(&name, test.item.syntax.location.first), lowering))
        };
        self.tests.iter().map(named).collect()
    }
}

impl Test<'_> {
    /// One that cannot be run is an ignored test, which says why.
    fn write(&self, name: &Ident, lowering: &Lowering) -> TokenStream {
        let (runtime, holder) = (&lowering.site.runtime, lowering.site.test_holder().path);
        let title = self.postulate.title(lowering.library);
        let run = |Law { part, inputs, check, describe }: &Law| {
            let [check, describe] = [check, describe].map(|function| entry_name(*function));
            let name = part.as_ref().map_or(format!("`{title}`"), |part| format!("`{title}`, in its clause `{part}`,"));
            quote! {
                #runtime::__private::laws::Law {
                    name: #name, inputs: #inputs, check: #holder::#check, describe: #holder::#describe,
                }
                .test();
            }
        };
        let (attributes, body) = match &self.laws {
            Ok(laws) => {
                let attributes = self.item.attributes.iter().filter(|attribute| is_for_tests(attribute));
                (quote!(#(#attributes)*), laws.iter().map(run).collect())
            }
            Err(Untestable(reason)) => {
                let reason = format!("untested: {reason}");
                (quote!(#[ignore = #reason]), TokenStream::new())
            }
        };
        // A test in a function's body never runs, which is no fault of the user's.
        quote! {
            #[allow(dead_code, non_snake_case, unnameable_test_items, clippy::all, clippy::pedantic)]
            #[::core::prelude::v1::test] #attributes
            fn #name() { #body }
        }
    }
}

/// Lets the extern carriers that the postulates mention be built and compared through their `extern repr`s.
fn offer_views(context: &mut Context, subjects: impl Iterator<Item = GlobalId>) {
    let (library, machine) = (context.lowering.library, context.lowering.machine());
    let next = |id| library.environment.get(id).map(|declaration| supports(&declaration)).unwrap_or_default();
    let reached = reach(subjects, &mut HashSet::new(), next);
    for postulate in reached.into_iter().flat_map(|id| Postulate::about(library, id)) {
        if postulate.kind == Kind::Representation {
            let carrier = context.lowering.layout(&machine, &Value::global(postulate.subject), &Default::default());
            context.compare_through_view(&carrier, postulate.subject);
        }
    }
}
