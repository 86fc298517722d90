//! What all the exports of one block share.

use std::collections::HashMap;
use std::rc::Rc;

use datatt_checker::kernel::{GlobalId, UnitId};

use super::cases::Cases;
use super::entries::Entry;
use super::equality::Comparisons;
use super::invariants::Invariants;
use super::support::Support;
use super::wrappers::Wrapper;
use crate::lower::Lowering;
use crate::source::Source;

pub struct Context<'c, 'a> {
    pub source: &'c Source<'c>,
    pub lowering: &'c mut Lowering<'a>,
    pub invariants: Invariants,
    pub support: Support,
    pub(super) comparisons: Comparisons,
    pub(super) wrappers: HashMap<GlobalId, Option<Rc<Wrapper>>>,
    pub(super) conversions: HashMap<GlobalId, Option<Rc<Entry>>>,
    cases: HashMap<GlobalId, Option<Rc<Cases>>>,
}

impl<'c, 'a> Context<'c, 'a> {
    pub fn new(source: &'c Source<'c>, lowering: &'c mut Lowering<'a>) -> Self {
        Context {
            source,
            support: Support::new(lowering),
            lowering,
            invariants: Invariants::default(),
            comparisons: Comparisons::default(),
            wrappers: HashMap::new(),
            conversions: HashMap::new(),
            cases: HashMap::new(),
        }
    }

    pub fn is_prelude(&self, unit: UnitId) -> bool {
        if unit == UnitId::LOCAL { self.source.prelude } else { self.lowering.site.is_prelude(unit) }
    }

    pub fn cases(&mut self, data: GlobalId) -> Option<Rc<Cases>> {
        self.cases.entry(data).or_insert_with(|| Cases::new(self.lowering, data).map(Rc::new)).clone()
    }
}
