//! The functions that Rust calls.

use super::data::{Constructor, Field};
use super::functions::Marker;
use super::observe::Observer;
use super::operations::Operation;
use super::types::{Type, fill, is_index, list};
use super::{Generator, pick};
use crate::program::{ENTRY, IN_RUST, shrinkable};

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
            let sample = self.sample(&ty, &seed, &observer);
            body += &format!("    let {name}: {ty} = {};\n", self.stored(&ty, sample, 80));
            if self.chance(30) {
                digest = shrinkable(&digest, &format!("mix({digest}, {})", self.digest(&ty, &name, &observer)));
            }
            names.push(name);
        }
        body += &format!("    let result: {result} = {};\n    {digest}", fill(&function.template, &names, &bindings));
        self.add_entry(name, &body);
    }

    /// A value goes out to Rust and comes back.
    pub(super) fn declare_round_trip(&mut self, ty: &Type) {
        let (give, take, name) = (self.giver(ty), self.taker(ty), self.fresh("trip"));
        self.add_entry(&name, &format!("{IN_RUST}{take}({give}(a)).accepted()\n    {take}({give}(a))"));
    }

    /// Rust calls the function itself, which for a generic one means code with type parameters.
    pub(super) fn declare_direct_call(&mut self, name: &str, function: &Operation, markers: &[Marker]) {
        // Deep in a signature Rust sees bare representations, so a type argument must be one that has no wrapper.
        let bind = |name: &String| match is_index(name) {
            true => (name.clone(), self.argument_for(name, 0, &[])),
            false => (name.clone(), Type::parse(pick(&mut self.random, &["Nat", "u8", "List<Nat>", "(bool, Str)"]))),
        };
        let bindings: Vec<_> = function.variables.iter().map(bind).collect();
        let (mut arguments, mut rust) = (Vec::new(), Vec::new());
        for (position, (parameter, marker)) in function.parameters.iter().zip(markers).enumerate() {
            let (give, seed) = (self.giver(&parameter.substitute(&bindings)), ["a", "b"][position % 2]);
            arguments.push(format!("{give}({seed})"));
            match marker {
                Marker::Plain => rust.push(format!("{give}({seed}.clone())")),
                Marker::Borrowed => rust.push(format!("&{give}({seed}.clone())")),
                Marker::Ghost => {}
            }
        }
        let take = self.taker(&function.result.substitute(&bindings));
        let (rust, call) = (list(rust), fill(&function.template, &arguments, &bindings));
        let body = format!("{IN_RUST}{take}({name}({rust}).accepted()).accepted()\n    {take}({call})");
        self.add_entry(&format!("direct_{name}"), &body);
    }

    /// Rust goes through a list field of a flat record with an iterator.
    pub(super) fn declare_iteration(&mut self, record: &Type, field: usize, element: &Type) {
        let (give, take, name) = (self.giver(record), self.taker(element), self.fresh("iteration"));
        let digest = format!("Outcome::<BigUint>::accepted({take}(x))");
        let rust = format!("{give}(a).iter_field{field}().fold(b, |sum, x| sum * 3u8 + {digest})");
        let own = format!("{give}(a).field{field}.fold(b, |sum, x| sum * 3 + {take}(x))");
        self.add_entry(&name, &format!("{IN_RUST}{rust}\n    {own}"));
    }

    /// Rust damages the bytes of a flat value. What is still accepted is read, and built again from its fields.
    pub(super) fn declare_damage(&mut self, ty: &Type) {
        let (give, take, rebuild) = (self.giver(ty), self.taker(ty), self.fresh("take_apart"));
        let arm = |constructor: &Constructor| {
            let names: Vec<_> = (0..constructor.fields.len()).map(|place| format!("x{place}")).collect();
            let again =
                |(field, x): (&Field, &String)| if field.ty == *ty { format!("{rebuild}({x})") } else { x.clone() };
            let fields: Vec<_> = constructor.fields.iter().zip(&names).map(again).collect();
            format!("{} => {}", constructor.write(&[], &names), constructor.write(&[], &fields))
        };
        let arms = list(self.data_of(ty).expect("a flat type is data").constructors.iter().map(arm));
        self.paragraphs.push(format!("fn {rebuild}(value: {ty}) -> {ty} {{ match value {{ {arms} }} }}"));
        let read = format!("|bytes| {ty}::try_from(bytes).map(|it| ({take}(it.clone()), {rebuild}(it).into_repr()))");
        let body = format!("{IN_RUST}damaged({give}(a).into_repr(), {read})\n    {take}({rebuild}({give}(a)))");
        self.add_entry(&format!("damage_{ty}"), &body);
    }

    fn giver(&mut self, ty: &Type) -> String {
        let (name, sample) = (self.fresh("give"), self.sample(ty, "seed", &Observer::default()));
        self.paragraphs.push(format!("fn {name}(seed: Nat) -> {ty} {{ {sample} }}"));
        name
    }

    fn taker(&mut self, ty: &Type) -> String {
        let (name, digest) = (self.fresh("take"), self.digest(ty, "value", &Observer::default()));
        self.paragraphs.push(format!("fn {name}(value: {ty}) -> Nat {{ {digest} }}"));
        name
    }

    fn add_entry(&mut self, name: &str, body: &str) {
        self.paragraphs.push(shrinkable("", &format!("{ENTRY}{name}(a: Nat, b: Nat) -> Nat {{\n{body}\n}}")));
    }
}
