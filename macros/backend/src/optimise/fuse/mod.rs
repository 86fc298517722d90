//! Reads lists and trees where they lie in a flat layout, and so builds none of them.
//!
//! The result of a [decoder](Role::Decoder) is not computed. It stays *encoded*: the decoder's arguments stand for it.
//! A match on it runs one layer of the decoder, whose own calls of decoders stay encoded in turn, and a routine that is
//! given it is copied to take those arguments. Any other use decodes it on the spot. [`cost`] makes sure that this
//! repeats no more than a constant amount of work for each step of the program.

mod cost;
mod decoder;
mod lists;
mod rewrite;
mod words;

use std::collections::HashMap;
use std::rc::Rc;

use cost::Costs;
use decoder::Decoders;

use crate::ir::flat::{Module, Operation, Role, Routine, RoutineId, Statement, Step};
use crate::ir::{Constructor, DataId, Intrinsic, Mode};

/// How much code the pass may add.
const BUDGET: usize = 40_000;

/// A routine can need a copy for every mix of encoded and decoded arguments. With more than this, all come decoded.
const MOST_MIXES: usize = 16;

/// Makes ordinary routines of the decoders that this pass cannot use. Says whether there were any.
pub fn release_unfit(module: &mut Module) -> bool {
    let decoders = Decoders::find(module);
    let is_unfit = |id: &RoutineId| module[*id].role == Role::Decoder && decoders.get(*id).is_none();
    let unfit: Vec<_> = module.reachable().into_iter().filter(is_unfit).collect();
    unfit.iter().for_each(|id| module.edit(*id).role = Role::Ordinary);
    !unfit.is_empty()
}

/// Leaves no decoder. Returns the routines that it wrote, unless there was no decoder.
pub fn run(module: &mut Module) -> Option<Vec<RoutineId>> {
    module.routines.iter().any(|routine| routine.role == Role::Decoder).then_some(())?;
    let (reachable, originals) = (module.reachable(), module.routines.clone());
    let decoders = Decoders::find(module);
    let calls_decoder = |id: &RoutineId| {
        decoders.get(*id).is_none() && module[*id].body.has_step(&|step| decoders.called_by(step).is_some())
    };
    let readers: Vec<_> = reachable.iter().copied().filter(calls_decoder).collect();
    let mut refused = Vec::new();
    let mut written = loop {
        let costs = Costs::new(module, &decoders, &originals, &refused);
        let pending = readers.iter().map(|&id| Job { id, original: id }).collect();
        let (copies, mixes, walks, spent) = Default::default();
        let fusion =
            Fusion { module, decoders: &decoders, originals: &originals, costs, copies, mixes, walks, pending, spent };
        let outcome = fusion.run();
        if outcome.is_err() {
            module.routines.clone_from(&originals);
        }
        match outcome {
            Ok(written) => break written,
            Err(Excess::Code) => break Vec::new(),
            Err(Excess::Mixes(routine)) => refused.push(routine),
        }
    };
    for id in reachable.into_iter().filter(|id| originals[id.0].role == Role::Decoder) {
        if let Some(quicker) = decoders.get(id).and_then(words::at_once) {
            *module.edit(id) = quicker;
            written.push(id);
        }
        module.edit(id).role = Role::Ordinary;
    }
    Some(written)
}

/// Gives `Encoding` and `Resume` the meaning that they have on a decoded list.
pub fn drop_hints(module: &mut Module) {
    let is_hint = |step: &Step| matches!(step.operation, Operation::Intrinsic(Intrinsic::Encoding | Intrinsic::Resume));
    for id in module.reachable() {
        if !module[id].body.has_step(&is_hint) {
            continue;
        }
        module.edit(id).body.each_step_mut(&mut |step| {
            let (operation, kept) = match step.operation {
                Operation::Intrinsic(Intrinsic::Resume) => (Operation::Intrinsic(Intrinsic::Drop), 2),
                Operation::Intrinsic(Intrinsic::Encoding) => {
                    (Operation::Construct(Constructor::Variant(DataId::OPTION, 0)), 0)
                }
                _ => return,
            };
            step.operation = operation;
            step.operands.truncate(kept);
        });
    }
}

struct Fusion<'a> {
    module: &'a mut Module,
    decoders: &'a Decoders,
    /// The routines as they were before the pass.
    originals: &'a [Rc<Routine>],
    costs: Costs<'a>,
    copies: HashMap<(RoutineId, Vec<Option<RoutineId>>), RoutineId>,
    /// How many of a routine's copies take several encoded arguments.
    mixes: HashMap<RoutineId, usize>,
    walks: HashMap<(RoutineId, lists::Walk), RoutineId>,
    pending: Vec<Job>,
    spent: usize,
}

/// A routine that is still to be written.
struct Job {
    id: RoutineId,
    original: RoutineId,
}

/// Why an attempt was given up.
enum Excess {
    Code,
    Mixes(RoutineId),
}

impl Fusion<'_> {
    /// Returns the routines that it wrote.
    fn run(mut self) -> Result<Vec<RoutineId>, Excess> {
        let mut written = Vec::new();
        while let Some(job) = self.pending.pop() {
            if self.mixes.get(&job.original).is_some_and(|&count| count > MOST_MIXES) {
                return Err(Excess::Mixes(job.original));
            }
            self.module.routines[job.id.0] = Rc::new(rewrite::routine(&mut self, &job));
            written.push(job.id);
            if self.spent > BUDGET {
                return Err(Excess::Code);
            }
        }
        Ok(written)
    }

    /// The copy of a routine that takes, for each parameter with a decoder, that decoder's arguments.
    fn copy(&mut self, original: RoutineId, parameters: Vec<Option<RoutineId>>) -> RoutineId {
        let key = (original, parameters);
        if let Some(&copy) = self.copies.get(&key) {
            return copy;
        }
        let old = &self.originals[original.0];
        let (mut copy, mut decodings) = (Routine { parameters: Vec::new(), ..Routine::clone(old) }, Vec::new());
        for (&(parameter, mode), decoder) in old.parameters.iter().zip(&key.1) {
            let Some(decoder) = *decoder else {
                copy.parameters.push((parameter, mode));
                continue;
            };
            let types = self.originals[decoder.0].parameter_types();
            let arguments = types.into_iter().map(|ty| copy.add_parameter(ty, Mode::Plain)).collect();
            decodings.push(Statement::step(vec![parameter], Operation::Call(decoder), arguments));
        }
        copy.body.statements.splice(0..0, decodings);
        self.spent += copy.body.size();
        *self.mixes.entry(original).or_default() += usize::from(key.1.iter().flatten().count() > 1);
        let id = self.module.add(copy);
        self.pending.push(Job { id, original });
        self.copies.insert(key, id);
        id
    }
}
