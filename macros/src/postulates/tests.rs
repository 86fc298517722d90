//! The `#[test]` functions of a block's own postulates. They are made only when the block is compiled for testing.

use std::collections::HashSet;

use datatt_checker::kernel::{GlobalId, Value};
use proc_macro2::{Span, TokenStream};
use quote::quote;

use super::laws::{self, Law, Untestable};
use super::listing::stated_by;
use super::{Kind, Postulate, reach, supports};
use crate::emit::entry_name;
use crate::export::Context;
use crate::ir::FunctionId;
use crate::lower::Lowering;
use crate::source::{Source, identifier};

#[derive(Default)]
pub struct Tests {
    tests: Vec<Test>,
}

struct Test {
    postulate: Postulate,
    namespace: u32,
    span: Span,
    law: Result<Law, Untestable>,
}

impl Tests {
    pub fn plan(source: &Source, lowering: &mut Lowering) -> Tests {
        let (library, mut tests) = (lowering.library, Vec::new());
        let stated: Vec<_> = source.items.iter().filter_map(|item| Some((item, stated_by(library, item)?))).collect();
        let mut context = Context::new(source, lowering);
        offer_views(&mut context, stated.iter().map(|(_, postulate)| postulate.subject));
        for (item, postulate) in stated {
            let laws = laws::plan(&mut context, postulate);
            let laws = laws.map_or_else(|reason| vec![Err(reason)], |laws| laws.into_iter().map(Ok).collect());
            let (namespace, span) = (item.namespace, item.syntax.location.first);
            tests.extend(laws.into_iter().map(|law| Test { postulate, namespace, span, law }));
        }
        Tests { tests }
    }

    pub fn roots(&self) -> Vec<FunctionId> {
        self.tests.iter().filter_map(|test| test.law.as_ref().ok()).flat_map(|law| [law.check, law.describe]).collect()
    }

    /// Each test with its namespace. One that cannot be run is an ignored test, which says why.
    pub fn emit(&self, lowering: &Lowering) -> Vec<(u32, TokenStream)> {
        let (site, library, mut taken) = (lowering.site, lowering.library, HashSet::new());
        let (runtime, holder) = (&site.runtime, site.holder().path);
        let write = |test: &Test| {
            let part = test.law.as_ref().ok().and_then(|law| law.part.as_ref());
            let mut name = format!("postulate_{}", test.postulate.path(library).replace("::", "_"));
            name.extend(part.map(|part| format!("_{part}")));
            // Two blocks with no module of their own may stand side by side.
            name.extend((!site.nested).then(|| site.root.to_string()));
            while !taken.insert(name.clone()) {
                name.push('_');
            }
            let (name, title) = (identifier(&name, test.span), test.postulate.title(library));
            let (ignore, body) = match &test.law {
                Ok(Law { inputs, check, describe, .. }) => {
                    let [check, describe] = [check, describe].map(|function| entry_name(*function));
                    let law = quote!(Law { name: #title, inputs: #inputs, check: #holder::#check, describe: #holder::#describe });
                    (None, quote!(#runtime::__private::laws::#law.test();))
                }
                Err(Untestable(reason)) => {
                    let reason = format!("untested: {reason}");
                    (Some(quote!(#[ignore = #reason])), TokenStream::new())
                }
            };
            let function = quote! {
                #[::core::prelude::v1::test] #ignore
                #[allow(dead_code, non_snake_case, clippy::all, clippy::pedantic)]
                fn #name() { #body }
            };
            // A test in a function's body never runs, which is no fault of the user's.
            (test.namespace, quote!(#[allow(unnameable_test_items)] #function))
        };
        self.tests.iter().map(write).collect()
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
