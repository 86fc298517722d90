//! The functions that Rust calls.

use super::Generator;
use super::observe::Observer;
use super::operations::Operation;
use super::types::{Type, fill};
use crate::program::{ENTRY, ROUND_TRIP, shrinkable};

impl Generator {
    /// Some arguments are read again after the call, and so are shared during it. The others are unique.
    pub(super) fn declare_entry(&mut self, name: &str, function: &Operation) {
        let bind = |name: &String| (name.clone(), self.argument_for(name, 0, &[]));
        let bindings: Vec<_> = function.variables.iter().map(bind).collect();
        let (mut body, mut names, observer) = (String::new(), Vec::new(), Observer::default());
        let result = function.result.substitute(&bindings);
        let mut digest = self.digest(&result, "result", &observer);
        for (position, parameter) in function.parameters.iter().enumerate() {
            let (name, ty) = (format!("x{position}"), parameter.substitute(&bindings));
            let seed = if position == 0 { "a".into() } else { format!("mix(b, {position})") };
            body += &format!("    let {name}: {ty} = {};\n", self.sample(&ty, &seed, &observer));
            if self.chance(30) {
                digest = shrinkable(&digest, &format!("mix({digest}, {})", self.digest(&ty, &name, &observer)));
            }
            names.push(name);
        }
        body += &format!("    let result: {result} = {};\n    {digest}", fill(&function.template, &names, &bindings));
        self.add_entry(name, &body);
    }

    /// See [`ROUND_TRIP`].
    pub(super) fn declare_round_trip(&mut self, ty: &Type) {
        let (name, observer) = (self.fresh(ROUND_TRIP), Observer::default());
        let (sample, digest) = (self.sample(ty, "seed", &observer), self.digest(ty, "value", &observer));
        self.paragraphs.push(format!("fn give_{name}(seed: Nat) -> {ty} {{ {sample} }}"));
        self.paragraphs.push(format!("fn take_{name}(value: {ty}) -> Nat {{ {digest} }}"));
        self.add_entry(&name, &format!("    take_{name}(give_{name}(a))"));
    }

    fn add_entry(&mut self, name: &str, body: &str) {
        self.paragraphs.push(shrinkable("", &format!("{ENTRY}{name}(a: Nat, b: Nat) -> Nat {{\n{body}\n}}")));
    }
}
