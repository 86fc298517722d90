//! Blocks, scopes and loops.

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};
use syn::Lifetime;

use super::routine::Printer;
use super::types::Types;
use super::value::{Value, name};
use crate::ir::flat::{Block, Case, Exit, Holding, Label, Routine, Statement, Variable};

/// Below this depth, the largest branch of a match is written after it rather than inside it. As no branch falls
/// through, that means the same, and it keeps the nesting logarithmic.
const DEEPEST_NESTING: usize = 12;

/// Prints the body of one routine.
pub(super) struct Body<'a> {
    pub printer: &'a Printer<'a>,
    pub routine: &'a Routine,
    pub types: Types<'a>,
    /// Literals are written where they are used, as rustc nests a scope for every `let`.
    pub literals: Vec<Option<TokenStream>>,
    /// The variable whose name each one has. A value that is changed in place keeps its name, since LLVM often copies
    /// a struct that is moved.
    homes: Vec<Variable>,
    targets: Vec<Target<'a>>,
    pub uses: Vec<usize>,
    depth: usize,
}

/// What a jump to a label does with its arguments.
#[derive(Clone, Copy)]
enum Target<'a> {
    Scope(&'a [Variable]),
    /// The only case of its loop.
    Loop(&'a [Variable]),
    /// One of several cases, which take turns through a variable that says which is next.
    State(&'a [Variable]),
}

fn lifetime(label: Label) -> Lifetime {
    Lifetime::new(&format!("'scope{}", label.0), Span::call_site())
}

/// A tuple, or the item itself if there is one.
fn grouped(items: &[TokenStream]) -> TokenStream {
    if let [item] = items { item.clone() } else { quote!((#(#items),*)) }
}

impl<'a> Body<'a> {
    pub fn new(printer: &'a Printer<'a>, routine: &'a Routine) -> Self {
        let (literals, targets) = (vec![None; routine.holdings.len()], vec![Target::Scope(&[]); routine.names.labels]);
        let homes = (0..literals.len()).map(Variable).collect();
        Body {
            printer,
            routine,
            types: printer.types(),
            literals,
            homes,
            targets,
            uses: routine.use_counts(),
            depth: 0,
        }
    }

    pub fn value(&self, variable: Variable) -> Value<'a> {
        let tokens = self.literals[variable.0].clone().unwrap_or_else(|| {
            let name = name(self.homes[variable.0]);
            quote!(#name)
        });
        Value { tokens, ty: &self.routine.names[variable], holding: self.routine.holdings[variable.0] }
    }

    /// Makes `result` the same Rust variable as `operand`, which has been moved.
    pub fn succeed(&mut self, operand: Variable, result: Variable) {
        self.homes[result.0] = self.homes[operand.0];
    }

    pub fn values(&self, variables: &[Variable]) -> Vec<Value<'a>> {
        variables.iter().map(|&variable| self.value(variable)).collect()
    }

    pub fn held(&self, variable: Variable) -> TokenStream {
        self.types.held(&self.routine.names[variable], self.routine.holdings[variable.0])
    }

    /// The pattern that binds these variables, and its type.
    fn binder(&self, variables: &[Variable]) -> (TokenStream, TokenStream) {
        let names: Vec<_> = variables.iter().map(|&it| self.binding(it)).collect();
        (grouped(&names), grouped(&variables.iter().map(|&it| self.held(it)).collect::<Vec<_>>()))
    }

    pub fn binding(&self, variable: Variable) -> TokenStream {
        let name = name(variable);
        quote!(mut #name)
    }

    fn arguments(&self, arguments: &[Variable], parameters: &[Variable]) -> TokenStream {
        let pass =
            |(&argument, parameter): (_, &Variable)| self.value(argument).passed(self.routine.holdings[parameter.0]);
        grouped(&arguments.iter().zip(parameters).map(pass).collect::<Vec<_>>())
    }

    pub fn block(&mut self, block: &'a Block) -> TokenStream {
        self.depth += 1;
        let (mut tokens, mut next) = (TokenStream::new(), Some(block));
        while let Some(block) = next.take() {
            tokens.extend(block.statements.iter().map(|statement| self.statement(statement)));
            tokens.extend(match &block.exit {
                Exit::Return(_) if self.routine.result.is_prefix() => quote!(return;),
                Exit::Return(value) => {
                    let value = self.value(*value).moved(Holding::Owned);
                    quote!(return #value;)
                }
                Exit::Jump(label, arguments) => self.jump(*label, arguments),
                Exit::Match(scrutinee, branches) => {
                    let (tokens, after) = self.branches(*scrutinee, branches, self.depth > DEEPEST_NESTING);
                    next = after;
                    tokens
                }
                Exit::Loop(cases, arguments) => self.repeat(cases, arguments),
                Exit::Unreachable => quote!(__datatt::impossible()),
            });
        }
        self.depth -= 1;
        tokens
    }

    fn statement(&mut self, statement: &'a Statement) -> TokenStream {
        match statement {
            Statement::Step(step) => self.step(step),
            Statement::Scope(scope) => {
                self.targets[scope.label.0] = Target::Scope(&scope.results);
                let ((pattern, ty), label) = (self.binder(&scope.results), lifetime(scope.label));
                let body = self.block(&scope.body);
                quote!(let #pattern: #ty = #label: { #body };)
            }
        }
    }

    fn jump(&self, label: Label, arguments: &[Variable]) -> TokenStream {
        match self.targets[label.0] {
            Target::Scope(results) => {
                let (label, values) = (lifetime(label), self.arguments(arguments, results));
                quote!(break #label #values;)
            }
            Target::Loop(parameters) => {
                let changed = arguments
                    .iter()
                    .zip(parameters)
                    .filter(|&(&argument, &parameter)| self.homes[argument.0] != parameter);
                let (arguments, parameters): (Vec<Variable>, Vec<Variable>) = changed.unzip();
                let (places, values) = (
                    grouped(&parameters.iter().map(|&it| self.value(it).tokens).collect::<Vec<_>>()),
                    self.arguments(&arguments, &parameters),
                );
                quote!(#places = #values; continue 'turn;)
            }
            Target::State(parameters) => {
                let (state, values) = (format_ident!("Case{}", label.0), self.arguments(arguments, parameters));
                quote!(__next = __Next::#state(#values); continue 'turn;)
            }
        }
    }

    fn repeat(&mut self, cases: &'a [Case], arguments: &[Variable]) -> TokenStream {
        let start = self.arguments(arguments, &cases[0].parameters);
        if let [case] = cases {
            self.targets[case.label.0] = Target::Loop(&case.parameters);
            let ((pattern, ty), body) = (self.binder(&case.parameters), self.block(&case.body));
            return quote!(let #pattern: #ty = #start; 'turn: loop { #body });
        }
        cases.iter().for_each(|case| self.targets[case.label.0] = Target::State(&case.parameters));
        let states: Vec<_> = cases.iter().map(|case| format_ident!("Case{}", case.label.0)).collect();
        let (patterns, types): (Vec<_>, Vec<_>) = cases.iter().map(|case| self.binder(&case.parameters)).unzip();
        let bodies: Vec<_> = cases.iter().map(|case| self.block(&case.body)).collect();
        let first = &states[0];
        quote! {
            enum __Next<#(#states),*> { #(#states(#states)),* }
            let mut __next: __Next<#(#types),*> = __Next::#first(#start);
            'turn: loop {
                match __next { #(__Next::#states(#patterns) => { #bodies })* }
            }
        }
    }
}
