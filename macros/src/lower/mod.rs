//! From core terms to the typed IR: the paper's translation R, applied until nothing is represented, and erasure.
//!
//! ```text
//! R(D<..>) = R(D's carrier)      R(C(fields)) = R(C's operation)(fields)      R(repr(a)) = R(unrepr(a)) = R(a)
//! R(f) = R(f's replacement)      R(match x { .. }) = R(D's eliminator)(a method for each arm, x)
//! ```
//!
//! Lowering starts from the functions that someone asks for and follows their calls, into imports too.

mod body;
mod calls;
mod constants;
mod constructors;
mod data;
mod eagerness;
mod functions;
mod identity;
mod layout;
mod matches;
mod numerals;
mod rebuilding;
mod shape;
mod signature;
mod site;
mod types;

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use datatt_checker::diagnostic::Kind;
use datatt_checker::kernel::{Declaration, GlobalId, Limits, Machine, Origin};
use datatt_checker::module::Library;

use crate::ir::{DataId, Expression, FunctionId, Head, Program, Type};
use crate::source::{Natives, Source};

pub use body::trivial;
pub use constants::remembered_name;
pub use data::{DataLayout, parameter_names};
pub use functions::{rust_adaptor_name, rust_body_name};
pub use layout::{Generics, is_sort, sole_component};
pub use shape::{Shape, Shapes};
pub use signature::{Signature, Slot};
pub use site::{ImportedUnit, Site};

pub struct Lowering<'a> {
    pub library: &'a Library,
    pub site: &'a Site,
    pub program: Program,
    source: &'a Source<'a>,
    natives: &'a Natives<'a>,
    /// The declarations of this block whose Rust code is emitted. That of a failed item is not.
    rust_bodies: HashSet<GlobalId>,
    /// The declaration behind each function that is Rust code.
    pub rust_declarations: HashMap<FunctionId, GlobalId>,
    data: HashMap<GlobalId, Rc<DataLayout>>,
    /// The data types of this block that have been given an enum or a struct, in that order.
    local_data: Vec<(GlobalId, DataId)>,
    extern_types: Vec<(GlobalId, Head)>,
    /// The layouts of represented types that take no arguments.
    carriers: HashMap<GlobalId, Type>,
    signatures: HashMap<GlobalId, Rc<Signature>>,
    functions: HashMap<(GlobalId, functions::Version), FunctionId>,
    /// Whether each function that was asked about only changes its argument's type.
    casts: HashMap<GlobalId, bool>,
    /// Whether each eliminator that was asked about calls its methods only in tail position.
    tail_calling: HashMap<GlobalId, bool>,
    /// Whether each declaration that a constant uses is cheap.
    cheap: HashMap<GlobalId, bool>,
    constants: HashMap<(GlobalId, bool), Expression>,
    remembered: Vec<FunctionId>,
    pending: Vec<functions::Pending>,
    complaints: Vec<Complaint>,
}

/// A mistake that shows only when a function is lowered.
pub struct Complaint {
    /// The declaration that it is in.
    pub item: Option<GlobalId>,
    pub origin: Origin,
    pub kind: Kind,
    pub message: String,
}

impl<'a> Lowering<'a> {
    pub fn new(library: &'a Library, source: &'a Source<'a>, natives: &'a Natives<'a>, site: &'a Site) -> Self {
        Lowering {
            library,
            site,
            program: Program::new(site.runtime.clone(), source.options.threads),
            source,
            natives,
            rust_bodies: source.rust_bodies(library).iter().map(|body| body.id).collect(),
            rust_declarations: HashMap::new(),
            data: HashMap::new(),
            local_data: Vec::new(),
            extern_types: Vec::new(),
            carriers: HashMap::new(),
            signatures: HashMap::new(),
            functions: HashMap::new(),
            casts: HashMap::new(),
            tail_calling: HashMap::new(),
            cheap: HashMap::new(),
            constants: HashMap::new(),
            remembered: Vec::new(),
            pending: Vec::new(),
            complaints: Vec::new(),
        }
    }

    /// A machine with no assumptions. Its limits are never below the usual ones, which imports were checked within.
    pub fn machine(&self) -> Machine<'a> {
        let (own, usual) = (self.source.options.limits, Limits::default());
        let limits = Limits {
            // Lowering repeats the checker's walk, and works out layouts besides.
            steps: own.steps.max(usual.steps).saturating_mul(2),
            depth: own.depth.max(usual.depth),
            numeral_bits: own.numeral_bits.max(usual.numeral_bits),
        };
        Machine::new(&self.library.environment, limits)
    }

    /// Lowers the body of every function that has been asked for, and of those that they call.
    pub fn finish(&mut self) -> Vec<Complaint> {
        while let Some(pending) = self.pending.pop() {
            self.define(pending);
        }
        std::mem::take(&mut self.complaints)
    }

    /// # Panics
    ///
    /// If `id` comes from no checked term or item.
    fn declaration(&self, id: GlobalId) -> Rc<Declaration> {
        self.library.environment.get(id).expect("checked terms name only declarations")
    }
}
