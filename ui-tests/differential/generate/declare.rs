//! Random data types.

use super::data::{Constructor, Data, Field, Level};
use super::types::{Type, generics, list};
use super::{Generator, pick};

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Record,
    Sum,
    /// One constructor with no fields, and one with one recursive field.
    Chain,
    Tree,
    Indexed,
    Mutual,
    /// It recurs inside another type, or at other arguments.
    Nested,
    Existential,
    /// A pair whose first half tells the type of the second.
    Computed,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    Packed,
    Flat,
    /// It has no `repr`, and a flat type can hold it.
    Nested,
}

impl Generator {
    pub(super) fn declare_data(&mut self) {
        use Form::*;
        let form = match self.chance(50) {
            true => pick(&mut self.random, &[Record, Sum, Chain, Tree]),
            false => pick(&mut self.random, &[Sum, Tree, Indexed, Indexed, Mutual, Nested, Existential, Computed]),
        };
        let layout = match (form, self.random.u8(..10)) {
            (Record | Sum, 0..3) => Some(Layout::Packed),
            (Record | Sum | Chain | Tree, 3..5) => Some(Layout::Flat),
            _ => None,
        };
        self.declare_data_of(form, layout);
    }

    pub(super) fn declare_data_of(&mut self, form: Form, layout: Option<Layout>) {
        use Form::*;
        let mut variables = Vec::new();
        if layout.is_none() && self.chance(40) {
            variables.push("A".to_owned());
        }
        if form == Indexed {
            variables.push("n".to_owned());
        }
        let mut group = Vec::new();
        for _ in 0..if form == Mutual { 2 } else { 1 } {
            group.push(Data { name: self.fresh("Data"), variables: variables.clone(), constructors: Vec::new() });
        }
        let members: Vec<Type> = group.iter().map(Data::ty).collect();
        for data in &mut group {
            if form == Computed {
                self.declare_computed(data, layout);
                continue;
            }
            data.constructors = self.constructors(form, layout, data, &members);
            let representation = match layout {
                Some(layout) => self.derived_layout(data, layout),
                None => self.represent(data, form),
            };
            self.paragraphs.push(declaration(data) + &representation);
        }
        for member in &members {
            let favourite = self.instance(member, 1, &[]);
            self.favourites.push(favourite);
        }
        self.admit(group);
    }

    fn constructors(&mut self, form: Form, layout: Option<Layout>, data: &Data, members: &[Type]) -> Vec<Constructor> {
        let parameters: Vec<_> = data.variables.iter().filter(|name| *name == "A").map(|_| Type::parse("A")).collect();
        let count = match form {
            Form::Record => 1,
            Form::Chain => 2,
            Form::Existential => self.random.usize(1..=4),
            _ => self.random.usize(2..=4),
        };
        let constructor = |position: usize| {
            let width = match (form, position) {
                (Form::Record, _) => self.random.usize(1..=4),
                (Form::Chain, 0) => 0,
                _ => self.random.usize(..=2),
            };
            let mut fields: Vec<Field> = (0..width).map(|_| self.field(layout, &parameters)).collect();
            let recursive = match form {
                Form::Record | Form::Sum => 0,
                _ if position == 0 => 0,
                Form::Chain => 1,
                Form::Existential => self.random.usize(..=1),
                _ => self.random.usize(usize::from(position == 1)..=2),
            };
            for _ in 0..recursive {
                let member = pick(&mut self.random, members);
                let ty = if form == Form::Nested { self.nest(member) } else { member };
                fields.insert(self.random.usize(..=fields.len()), ty.into());
            }
            let is_existential = form == Form::Existential && position < 2;
            if is_existential {
                let more = self.random_type(2, &[Type::parse("X")]);
                fields.splice(..0, [Type::parse("X"), Type::parse("fn(X) -> Nat"), more].map(Field::from));
            }
            let level = match (form, position) {
                (Form::Indexed, 0) => Level::Zero,
                (Form::Indexed, _) if position == 1 || self.chance(60) => Level::Next,
                _ => Level::Same,
            };
            let path = if form == Form::Record { data.name.clone() } else { format!("{}::Case{position}", data.name) };
            Constructor { is_existential, ..Constructor::new(&path, fields, level) }
        };
        (0..count).map(constructor).collect()
    }

    fn field(&mut self, layout: Option<Layout>, parameters: &[Type]) -> Field {
        match layout {
            Some(layout) => self.storable(layout, 2).into(),
            None => Field { ty: self.random_type(1, parameters), is_ghost: self.chance(8) },
        }
    }

    fn nest(&mut self, ty: Type) -> Type {
        let mut nests = vec!["List<B>", "Option<B>", "(Nat, B)", "Stack<B>", "fn(bool) -> B", "SnocList<(B, u8)>"];
        if !ty.variables().is_empty() {
            nests.extend(["(A, A)", "List<A>", "Option<A>"]);
        }
        let nest = Type::parse(pick::<&str>(&mut self.random, &nests));
        match &*nest.variables()[0] {
            "A" => ty.substitute(&[("A".into(), nest)]),
            _ => nest.substitute(&[("B".into(), ty)]),
        }
    }

    fn declare_computed(&mut self, data: &mut Data, layout: Option<Layout>) {
        let parameters: Vec<_> = data.variables.iter().map(|name| Type::variable(name)).collect();
        let sides = [(); 2].map(|()| self.field(layout, &parameters).ty);
        self.laid_out.extend(layout.map(|layout| (data.ty(), layout)));
        let shape = loop {
            let shape = match layout {
                Some(_) => Type::parse(pick(&mut self.random, &["X", "X", "X", "List<X>", "(X, u8)"])),
                None => self.random_type(2, &[Type::parse("X")]),
            };
            if !shape.variables().is_empty() {
                break shape;
            }
        };
        let with = |ty: Type| shape.substitute(&[("X".into(), ty)]);
        let second = with(Type::named(&format!("Pick(first, {})", list(&sides))));
        self.paragraphs.push(format!("type {}{} = (first: bool, {second});", data.name, generics(&data.variables)));
        let cases = ["(true, $0)", "(false, $0)"].into_iter().zip(sides);
        data.constructors = cases.map(|(spelling, side)| Constructor::spelled(spelling, [with(side)])).collect();
    }
}

pub fn declaration(data: &Data) -> String {
    let header = format!("{}{}", data.name, generics(&data.variables));
    let marker = |field: &Field| if field.is_ghost { "ghost " } else { "" };
    if data.is_struct() {
        let fields = data.constructors[0].fields.iter().enumerate();
        let fields = fields.map(|(position, field)| format!("pub {}field{position}: {}", marker(field), field.ty));
        return format!("struct {header} {{ {} }}", list(fields));
    }
    let constructor = |(position, constructor): (usize, &Constructor)| {
        let fields = list(constructor.fields.iter().map(|field| format!("{}{}", marker(field), field.ty)));
        let hidden = if constructor.is_existential { "<X>" } else { "" };
        let fields = if fields.is_empty() { fields } else { format!("({fields})") };
        let result = if data.is_indexed() { format!(" -> {}", data.result(constructor)) } else { String::new() };
        format!("    Case{position}{hidden}{fields}{result},\n")
    };
    format!("data {header} {{\n{}}}", data.constructors.iter().enumerate().map(constructor).collect::<String>())
}
