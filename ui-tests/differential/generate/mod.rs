//! Random well-typed programs. Each is a pure function of its seed.
//!
//! A program declares data types with representations (`declare`, `represent`), then functions over them (`functions`,
//! `expressions`, `calls`, `patterns`), and for each function an entry that feeds it values made from two numbers
//! and digests its result (`entries`, `observe`). The numbers arrive at run time, so the optimiser cannot fold the
//! program away. Half of the programs are about derived layouts (`stored`).

mod calls;
mod data;
mod declare;
mod entries;
mod expressions;
mod functions;
mod observe;
mod operations;
mod patterns;
mod represent;
mod scalars;
mod scope;
mod stored;
mod types;

use std::sync::LazyLock;

use fastrand::Rng;

use crate::program::Program;
use data::Data;
use declare::Layout;
use operations::Operation;
pub use scalars::number;
use types::Type;

static OPERATIONS: LazyLock<Vec<Vec<Operation>>> = LazyLock::new(operations::standard);

struct Generator {
    random: Rng,
    /// The standard types, and then the program's own.
    data: Vec<Data>,
    /// The program is about a few types, so that its functions fit one another.
    favourites: Vec<Type>,
    /// Those with a derived layout, which can be fields of another.
    laid_out: Vec<(Type, Layout)>,
    /// Types that a flat record holds, each with a template that sends a value through that record.
    held: Vec<(Type, String)>,
    functions: Vec<Operation>,
    /// The signature and the name of each.
    helpers: Vec<(String, String)>,
    paragraphs: Vec<String>,
    names: usize,
}

pub fn program(seed: u64) -> Program {
    let mut generator = Generator {
        random: Rng::with_seed(seed),
        data: Vec::new(),
        favourites: Vec::new(),
        laid_out: Vec::new(),
        held: Vec::new(),
        functions: Vec::new(),
        helpers: Vec::new(),
        paragraphs: vec![include_str!("library.datatt").trim().to_owned()],
        names: 0,
    };
    data::standard().into_iter().for_each(|data| generator.admit(vec![data]));
    if seed % 4 >= 2 {
        generator.declare_stored_types();
    } else {
        (0..generator.random.usize(1..=3)).for_each(|_| generator.declare_data());
        let sequence = generator.container(1, &[]);
        generator.favourites.push(sequence);
    }
    for _ in 0..generator.random.usize(4..=7) {
        generator.declare_functions();
    }
    for ty in generator.favourites.clone() {
        generator.declare_round_trip(&ty);
    }
    Program::new(generator.paragraphs.join("\n\n"))
}

fn pick<T: Clone>(random: &mut Rng, items: &[T]) -> T {
    items[random.usize(..items.len())].clone()
}

impl Generator {
    fn chance(&mut self, percent: u8) -> bool {
        self.random.u8(..100) < percent
    }

    fn fresh(&mut self, prefix: &str) -> String {
        self.names += 1;
        format!("{prefix}{}", self.names)
    }

    fn data_of(&self, ty: &Type) -> Option<&Data> {
        self.data.iter().find(|data| ty.is(&data.name))
    }

    /// A type built from the known ones and from `extra`.
    fn random_type(&mut self, depth: usize, extra: &[Type]) -> Type {
        match self.random.u8(..20) {
            0..6 if !extra.is_empty() => pick(&mut self.random, extra),
            0..9 if !self.favourites.is_empty() => pick(&mut self.random, &self.favourites),
            9..12 if depth > 0 => self.container(depth, extra),
            12..14 if depth > 0 => {
                let length = pick(&mut self.random, &[2, 2, 2, 2, 3, 1, 0]);
                Type::Tuple((0..length).map(|_| self.random_type(depth - 1, extra)).collect())
            }
            14 if depth > 0 => {
                let length = pick(&mut self.random, &[1, 1, 1, 2, 0]);
                let parameters = (0..length).map(|_| self.random_type(depth - 1, extra)).collect();
                Type::Function(parameters, self.random_type(depth - 1, extra).into())
            }
            _ => scalars::random_scalar(&mut self.random),
        }
    }

    fn container(&mut self, depth: usize, extra: &[Type]) -> Type {
        let any = self.data[self.random.usize(..self.data.len())].ty();
        let family = if self.chance(30) { Type::parse("List<A>") } else { any };
        self.instance(&family, depth - 1, extra)
    }

    /// `generic` with random arguments for its variables.
    fn instance(&mut self, generic: &Type, depth: usize, extra: &[Type]) -> Type {
        let bind = |name: String| {
            let argument = self.argument_for(&name, depth, extra);
            (name, argument)
        };
        generic.substitute(&generic.variables().into_iter().map(bind).collect::<Vec<_>>())
    }

    fn argument_for(&mut self, variable: &str, depth: usize, extra: &[Type]) -> Type {
        if types::is_index(variable) {
            Type::Index(None, self.random.usize(..4))
        } else {
            self.random_type(depth, extra)
        }
    }
}
