//! Programs about derived layouts. They read values where those lie in bytes, and join sequences.

use super::data::{Constructor, Data, Field, Level};
use super::declare::{Form, Layout, declaration};
use super::scope::{Descent, Scope, Variable};
use super::types::{Type, fill, is_index};
use super::{Generator, pick};

/// A list cannot hold what may take no bytes, as an empty vector does.
const VECTOR: &str = "(bool, Vect<A, n>)";

/// What can be read of the list `$0` without decoding it: the type and the template.
const READINGS: [(&str, &str); 5] = [
    ("Nat", "$0.len()"),
    ("List<A>", "$0.take($1)"),
    ("List<A>", "$0.drop($1 % 3)"),
    ("Option<A>", "$0.get($1 % 4)"),
    ("Option<A>", "$0.last()"),
];

impl Generator {
    /// Types that hold one another, and the parts and the sequences that the functions are to be about.
    pub(super) fn declare_stored_types(&mut self) {
        use Form::*;
        for _ in 0..self.random.usize(..=2) {
            let form = pick(&mut self.random, &[Record, Sum, Sum, Chain, Tree, Tree, Computed]);
            let layout = match self.random.u8(..4) {
                0 if matches!(form, Record | Sum) => Layout::Packed,
                1 if form != Computed => Layout::Flat,
                _ => Layout::Nested,
            };
            self.declare_data_of(form, Some(layout));
        }
        let form = pick(&mut self.random, &[Record, Sum, Chain, Tree, Tree]);
        self.declare_data_of(form, Some(Layout::Flat));
        let mut parts = self.favourites.clone();
        let (list, element) =
            (pick(&mut self.random, &["List<A>", "List<A>", "Vect<A, n>"]), self.storable(Layout::Flat, 1));
        parts.push(Type::parse(list).substitute(&[("A".into(), element), ("n".into(), Type::Index(None, 3))]));
        parts.push(self.storable(Layout::Flat, 2));
        self.declare_holder(&parts);
        parts.push(Type::named(pick(&mut self.random, &["Bytes", "Bytes", "Str"])));
        self.favourites = parts;
        for (ty, _) in self.laid_out.clone().into_iter().filter(|(_, layout)| *layout == Layout::Flat) {
            self.declare_damage(&ty);
        }
    }

    /// A flat record, through whose fields any value of these types can be sent.
    fn declare_holder(&mut self, parts: &[Type]) {
        let mut data = Data { name: self.fresh("Holder"), variables: Vec::new(), constructors: Vec::new() };
        let mut parts = parts.to_vec();
        self.random.shuffle(&mut parts);
        let fields = parts.iter().cloned().map(Field::from).collect();
        data.constructors.push(Constructor::new(&data.name, fields, Level::Same));
        let layout = self.derived_layout(&data, Layout::Flat);
        self.paragraphs.push(format!("#[datatt(iterators)]\n{}{layout}", declaration(&data)));
        self.admit(vec![data.clone()]);
        for (position, ty) in parts.iter().enumerate() {
            let mut fields: Vec<_> = parts.iter().map(|ty| self.expression(ty, &Scope::default(), 0)).collect();
            fields[position] = "value".into();
            let (name, whole) = (self.fresh("hold"), data.constructors[0].write(&[], &fields));
            self.paragraphs.push(format!("fn {name}(value: {ty}) -> {} {{ {whole} }}", data.name));
            self.held.push((ty.clone(), format!("{name}($0).field{position}")));
            if ty.is("List") || ty.is("Vect") {
                self.declare_iteration(&data.ty(), position, ty.parts()[0]);
            }
        }
    }

    /// The same value, which is often read from a flat record if one can hold it.
    pub(super) fn stored(&mut self, ty: &Type, value: String, percent: u8) -> String {
        match self.held.iter().find(|(held, _)| held == ty).cloned() {
            Some((_, template)) if self.chance(percent) => fill(&template, &[value], &[]),
            _ => value,
        }
    }

    /// A tree of joins, if the goal is a sequence.
    pub(super) fn join(&mut self, goal: &Type, scope: &Scope, size: usize) -> Option<String> {
        ["Bytes", "Str", "List"].iter().any(|name| goal.is(name)).then_some(())?;
        let mut piece = || {
            let call = self.chance(40).then(|| self.recursive_call(goal, scope, size / 3)).flatten();
            call.map_or_else(|| self.inferred(goal, scope, size / 2), |call| format!("({call}: {goal})"))
        };
        Some(format!("{}.append({})", piece(), piece()))
    }

    /// Names a part of a list that is in scope, and goes on with that.
    pub(super) fn inspect(&mut self, goal: &Type, scope: &Scope, size: usize) -> Option<String> {
        let lists: Vec<_> = scope.variables.iter().filter(|it| it.ty.is("List") || it.ty.is("Vect")).collect();
        let Variable { name, ty, .. } = self.random.choice(lists)?;
        let (result, template) = pick(&mut self.random, &READINGS);
        let list = if ty.is("Vect") { format!("{name}.to_list()") } else { name.clone() };
        let value = fill(template, &[list, self.inferred(&Type::named("Nat"), scope, 0)], &[]);
        let (part, mut scope) = (self.fresh("x"), scope.clone());
        scope.bind(&part, &Type::parse(result).substitute(&[("A".into(), ty.parts()[0].clone())]), Descent::Unrelated);
        let subject = &scope.variables[scope.variables.len() - 1..];
        Some(format!("({{ let {part} = {value}; {} }})", self.match_on(subject, goal, &scope, size * 2 / 3, false)))
    }

    pub(super) fn derived_layout(&mut self, data: &Data, layout: Layout) -> String {
        self.laid_out.push((data.ty(), layout));
        match layout {
            Layout::Nested => String::new(),
            Layout::Packed => format!("\nrepr {} by packed;", data.name),
            Layout::Flat if self.chance(40) => format!("\n#[datatt(big_endian)] repr {} by flat;", data.name),
            Layout::Flat => format!("\nrepr {} by flat;", data.name),
        }
    }

    /// A type that the layout can hold.
    pub(super) fn storable(&mut self, layout: Layout, depth: usize) -> Type {
        let earlier = self.laid_out.iter().filter(|(_, own)| *own == Layout::Packed || layout != Layout::Packed);
        let earlier: Vec<Type> = earlier.map(|(ty, _)| ty.clone()).collect();
        if !earlier.is_empty() && self.chance(if layout == Layout::Packed { 15 } else { 30 }) {
            return pick(&mut self.random, &earlier);
        }
        let mut choices = vec!["bool", "Five", "u8", "u8", "i8", "u16", "i16"];
        if layout != Layout::Packed {
            choices.extend(["u32", "i64", "char", "Str", "Str", "Bytes"]);
        }
        match layout {
            _ if depth == 0 => {}
            Layout::Packed => choices.extend(["Option<A>", "(A, B)"]),
            _ => choices.extend(["Option<A>", "(A, B)", "Result<A, B>", "List<A>", "List<A>", "List<A>", VECTOR]),
        }
        let ty = Type::parse(pick(&mut self.random, &choices));
        let bind = |name: String| {
            let argument =
                if is_index(&name) { self.argument_for(&name, 0, &[]) } else { self.storable(layout, depth - 1) };
            (name, argument)
        };
        ty.substitute(&ty.variables().into_iter().map(bind).collect::<Vec<_>>())
    }
}
