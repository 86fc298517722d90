//! How values are laid out: their constructors, their fields, which fields are boxed, and what is `Copy`.

use super::graph::Components;
use super::{Constructor, Data, DataId, Head, Program, Threads, Type};

pub struct Layouts<'a> {
    pub program: &'a Program,
    /// Data types that contain one another with no array or closure in between.
    groups: Components,
    /// For each data type, whether it is `Copy` when its arguments are.
    copies: Vec<Copies>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Copies {
    Never,
    /// Only rustc knows.
    IfExternsDo,
    Always,
}

impl<'a> Layouts<'a> {
    pub fn new(program: &'a Program) -> Self {
        let contained = |data: &Data| {
            let mut found = Vec::new();
            data.variants.iter().flat_map(|variant| &variant.fields).for_each(|field| inline(&field.ty, &mut found));
            found
        };
        let groups = Components::of(&program.data.iter().map(contained).collect::<Vec<_>>());
        let order = groups.members.concat();
        let mut layouts = Layouts { program, copies: vec![Copies::Never; order.len()], groups };
        for index in order {
            if !layouts.groups.cyclic[index] {
                let fields = program.data[index].variants.iter().flat_map(|variant| &variant.fields);
                let copies = fields.map(|field| layouts.copies(&field.ty, Copies::Always));
                layouts.copies[index] = copies.fold(Copies::Always, Copies::min);
            }
        }
        layouts
    }

    pub fn data(&self, id: DataId) -> &'a Data {
        &self.program.data[id.0]
    }

    /// Whether the field is kept in a `Shared` box.
    pub fn is_boxed(&self, constructor: Constructor, field: usize) -> bool {
        let Constructor::Variant(id, variant) = constructor else { return false };
        let mut found = Vec::new();
        if self.groups.cyclic[id.0] {
            inline(&self.data(id).variants[variant].fields[field].ty, &mut found);
        }
        found.iter().any(|&other| self.groups.together(id.0, other))
    }

    /// Whether the type is a sequence or has boxed fields.
    pub fn has_spine(&self, ty: &Type) -> bool {
        ty.is_sequence() || matches!(ty.head, Head::Data(id) if self.groups.cyclic[id.0])
    }

    pub fn is_copy(&self, ty: &Type) -> bool {
        self.copies(ty, Copies::Never) == Copies::Always
    }

    /// Whether a data type is `Copy` when its arguments and the extern types in it are.
    pub fn can_copy(&self, id: DataId) -> bool {
        self.copies[id.0] != Copies::Never
    }

    /// Whether a value of this type may hold a dynamic value or a closure that must stay on its thread.
    pub fn is_confined(&self, ty: &Type) -> bool {
        self.holds(ty, false, &mut |part| matches!(part.head, Head::Dynamic | Head::Function(Threads::One)))
    }

    /// Whether a value of this type may hold an array or a box.
    pub fn allocates(&self, ty: &Type) -> bool {
        self.holds(ty, false, &mut |part| self.has_spine(part) && !matches!(part.head, Head::Bytes | Head::Str))
    }

    /// Whether `test` holds for the type or for that of any part, which may be `in_closures` or not.
    pub fn holds(&self, ty: &Type, in_closures: bool, test: &mut dyn FnMut(&Type) -> bool) -> bool {
        let (mut seen, mut pending) = (Vec::new(), vec![ty.clone()]);
        while let Some(ty) = pending.pop() {
            match ty.head {
                _ if test(&ty) => return true,
                Head::Function(_) if !in_closures => {}
                Head::Data(_) if seen.contains(&ty) => {}
                Head::Data(_) => {
                    pending.extend(self.constructors(&ty).into_iter().filter_map(|it| self.fields(it, &ty)).flatten());
                    seen.push(ty);
                }
                _ => pending.extend_from_slice(ty.arguments()),
            }
        }
        false
    }

    fn copies(&self, ty: &Type, parameters: Copies) -> Copies {
        let own = match ty.head {
            Head::Word(_) | Head::Char | Head::Tuple => Copies::Always,
            Head::Parameter(_) => parameters,
            // A generic one is nearly always a container, and if its path is wrong, a `Copy` impl adds a second error.
            Head::Extern(_) if ty.arguments().is_empty() => Copies::IfExternsDo,
            Head::Data(id) => self.copies[id.0],
            _ => return Copies::Never,
        };
        ty.arguments().iter().map(|argument| self.copies(argument, parameters)).fold(own, Copies::min)
    }

    /// How many ways a match on this type can go.
    pub fn constructor_count(&self, ty: &Type) -> usize {
        match ty.head {
            Head::Data(id) => self.data(id).variants.len(),
            Head::Tuple => 1,
            _ => 2,
        }
    }

    /// The constructors that a match on this type tells apart.
    pub fn constructors(&self, ty: &Type) -> Vec<Constructor> {
        match ty.head {
            Head::Data(id) => (0..self.data(id).variants.len()).map(|index| Constructor::Variant(id, index)).collect(),
            Head::Tuple => vec![Constructor::Tuple],
            Head::Nat => vec![Constructor::Zero, Constructor::Succ],
            Head::Array | Head::Bytes | Head::Str => vec![Constructor::Empty, Constructor::Cons],
            _ => Vec::new(),
        }
    }

    /// The variants of a data type that have no fields. A box needs no allocation to hold one.
    pub fn constants(&self, ty: &Type) -> Vec<Constructor> {
        let Head::Data(id) = ty.head else { return Vec::new() };
        let variants = self.data(id).variants.iter().enumerate();
        variants.filter(|(_, variant)| variant.fields.is_empty()).map(|(at, _)| Constructor::Variant(id, at)).collect()
    }

    /// The types of the fields, if `constructor` builds values of type `ty`.
    pub fn fields(&self, constructor: Constructor, ty: &Type) -> Option<Vec<Type>> {
        Some(match (constructor, ty.head) {
            (Constructor::Tuple, Head::Tuple) => ty.arguments().to_vec(),
            (Constructor::Variant(id, variant), Head::Data(own)) if id == own => {
                let data = self.data(id);
                let fields = data.variants.get(variant)?.fields.iter();
                fields.map(|field| field.ty.instantiate(ty.arguments(), data.threads)).collect()
            }
            (Constructor::Zero, Head::Nat) => Vec::new(),
            (Constructor::Succ, Head::Nat) => vec![Type::NAT],
            (Constructor::Empty, _) if ty.is_sequence() => Vec::new(),
            (Constructor::Cons, _) => vec![ty.element()?, ty.clone()],
            (Constructor::Snoc, _) => vec![ty.clone(), ty.element()?],
            _ => return None,
        })
    }
}

/// Collects the data types that a value of type `ty` may hold with no pointer in between.
fn inline(ty: &Type, found: &mut Vec<usize>) {
    match ty.head {
        Head::Data(id) => found.push(id.0),
        Head::Tuple => {}
        _ => return,
    }
    ty.arguments().iter().for_each(|argument| inline(argument, found));
}
