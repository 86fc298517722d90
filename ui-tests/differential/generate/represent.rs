//! Random representations, each with an algebra and an eliminator whose laws hold by computation.

use super::data::{Constructor, Data, Field, Level};
use super::declare::{Form, declaration};
use super::types::{Type, fill, holes, list, tuple};
use super::{Generator, pick};

/// A carrier, and for each constructor how its fields are spelled there, as an expression and as a pattern.
struct Encoding {
    carrier: String,
    spellings: Vec<String>,
}

impl Generator {
    /// The `repr` item for `data`, or nothing.
    pub(super) fn represent(&mut self, data: &Data, form: Form) -> String {
        let has_ghosts = data.constructors.iter().flat_map(|it| &it.fields).any(|field| field.is_ghost);
        let encoding = match form {
            Form::Mutual | Form::Nested | Form::Existential => return String::new(),
            _ if self.chance(35) => return String::new(),
            Form::Indexed if self.chance(60) => return self.refinement(data),
            Form::Record | Form::Sum if !has_ghosts && self.chance(70) => self.sum_of_products(data),
            Form::Chain if !has_ghosts && self.chance(80) => self.sequence(data),
            _ => self.mirror(data, form),
        };
        write(data, &encoding)
    }

    fn refinement(&mut self, data: &Data) -> String {
        let variables = data.variables[..data.variables.len() - 1].to_vec();
        let mut plain = Data { name: self.fresh("Plain"), variables, constructors: Vec::new() };
        for (position, constructor) in data.constructors.iter().enumerate() {
            let fields =
                constructor.fields.iter().filter(|it| !it.is_ghost).map(|it| moved(it, data, &plain)).collect();
            plain.constructors.push(Constructor::new(&format!("{}::Case{position}", plain.name), fields, Level::Same));
        }
        let representation = self.represent(&plain, Form::Tree);
        self.paragraphs.push(declaration(&plain) + &representation);
        format!("\nrepr {} by refinement({});", data.ty(), plain.ty())
    }

    /// Another data type, with the constructors and their fields in another order, and perhaps a `repr` of its own.
    fn mirror(&mut self, data: &Data, form: Form) -> Encoding {
        let mut mirror =
            Data { name: self.fresh("Mirror"), variables: data.variables.clone(), constructors: Vec::new() };
        let mut order: Vec<usize> = (0..data.constructors.len()).collect();
        if form != Form::Chain {
            self.random.shuffle(&mut order);
        }
        let mut spellings = vec![String::new(); order.len()];
        for (position, original) in order.into_iter().enumerate() {
            let Constructor { fields, level, .. } = &data.constructors[original];
            let mut places: Vec<usize> = (0..fields.len()).collect();
            self.random.shuffle(&mut places);
            let fields = places.iter().map(|&place| moved(&fields[place], data, &mirror)).collect();
            let constructor = Constructor::new(&format!("{}::Case{position}", mirror.name), fields, *level);
            spellings[original] = constructor.write(&[], &holes(places));
            mirror.constructors.push(constructor);
        }
        let representation = self.represent(&mirror, form);
        self.paragraphs.push(declaration(&mirror) + &representation);
        Encoding { carrier: mirror.ty().to_string(), spellings }
    }

    fn sum_of_products(&mut self, data: &Data) -> Encoding {
        let mut products = data.constructors.iter().rev().map(|constructor| product(constructor, data));
        let (mut carrier, last) = products.next().expect("a type has a constructor");
        let mut spellings = vec![last];
        for (ty, spelling) in products {
            let (sum, first, others) = match self.random.u8(..3) {
                0 | 1 if spelling == "()" && spellings == ["()"] && self.chance(50) => ("bool".into(), "true", "false"),
                0 | 1 if spelling == "()" => (format!("Option<{carrier}>"), "None", "Some($0)"),
                0 => (format!("(first: bool, Pick(first, {ty}, {carrier}))"), "(true, $0)", "(false, $0)"),
                _ => (format!("Result<{ty}, {carrier}>"), "Ok($0)", "Err($0)"),
            };
            carrier = sum;
            spellings = spellings.into_iter().map(|spelling| fill(others, &[spelling], &[])).collect();
            spellings.insert(0, fill(first, &[spelling], &[]));
        }
        Encoding { carrier, spellings }
    }

    fn sequence(&mut self, data: &Data) -> Encoding {
        let link = &data.constructors[1];
        let rest = link.fields.iter().position(|field| field.ty.is(&data.name)).expect("a chain has a rest");
        let (element, spelling) = product(link, data);
        let counters = [("Nat", "0", "Nat::Succ($1)"), ("Tally", "Nought", "Next($1)")];
        let sequences = [
            ("List<$0>", "List::Nil", "List::Cons($0, $1)"),
            ("SnocList<$0>", "Lin", "Snoc($1, $0)"),
            ("Stack<$0>", "Stack::Nil", "Stack::Cons($0, $1)"),
        ];
        let (carrier, end, more) = match &*element {
            "()" if spelling == "()" && self.chance(80) => pick(&mut self.random, &counters),
            "u8" => ("Bytes", "Bytes::Nil", "Bytes::Cons($0, $1)"),
            "char" => ("Str", "Str::Nil", "Str::Cons($0, $1)"),
            _ => pick(&mut self.random, &sequences),
        };
        let more = fill(more, &[spelling, format!("${rest}")], &[]);
        Encoding { carrier: fill(carrier, &[element], &[]), spellings: vec![end.into(), more] }
    }
}

/// `field` of `from`, as a field of `to`.
fn moved(field: &Field, from: &Data, to: &Data) -> Field {
    if field.ty.is(&from.name) { to.ty().into() } else { field.clone() }
}

/// The type and the spelling of the tuple of the fields that are not recursive.
fn product(constructor: &Constructor, data: &Data) -> (String, String) {
    let fields = constructor.fields.iter().enumerate().filter(|(_, field)| !field.ty.is(&data.name));
    let (positions, types): (Vec<usize>, Vec<&Type>) = fields.map(|(position, field)| (position, &field.ty)).unzip();
    match types[..] {
        [only] => (only.to_string(), holes(positions).concat()),
        _ => (tuple(&types), tuple(&holes(positions))),
    }
}

fn write(data: &Data, encoding: &Encoding) -> String {
    let methods = list((0..data.constructors.len()).map(|position| format!("method{position}")));
    let (mut clauses, mut arms) = (String::new(), String::new());
    for (position, (constructor, spelling)) in data.constructors.iter().zip(&encoding.spellings).enumerate() {
        let names: Vec<String> = (0..constructor.fields.len()).map(|place| format!("x{place}")).collect();
        let (head, encoded) = (constructor.write(&[], &names), fill(spelling, &names, &[]));
        clauses += &format!("    {} as {encoded},\n", head.rsplit("::").next().unwrap_or_default());
        let recursive = constructor.fields.iter().zip(&names).filter(|(field, _)| field.ty.is(&data.name));
        let hypotheses = recursive.map(|(_, name)| format!("|| elim(P, {methods}, {name})"));
        arms += &format!("        {encoded} => method{position}({}),\n", list(names.iter().cloned().chain(hypotheses)));
    }
    let (ty, carrier) = (data.ty(), &encoding.carrier);
    format!("\nrepr {ty} as {carrier} {{\n{clauses}    elim(P, {methods}, value) as match value {{\n{arms}    }},\n}}")
}
