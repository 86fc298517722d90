//! Chooses the routines that check for room on the stack: enough that every cycle of calls has one.
//!
//! A frame exists before its routine can check anything, so each check also leaves room for the frames up to and
//! including those of the next routines that check.

use std::collections::HashMap;

use crate::ir::flat::{Module, Operation, Role, Routine, Step};
use crate::ir::graph::Components;
use crate::ir::{Head, Layouts, Type};

/// Frames up to this size fit in the room that the runtime always leaves.
const ORDINARY: usize = 16 << 10;

/// The most room to ask for. A new segment has twice as much.
const MOST_ROOM: usize = 4 << 20;

/// How many copies of each variable an unoptimised frame is taken to have.
const COPIES: usize = 3;

pub fn run(module: &mut Module, layouts: &Layouts) {
    let reachable = module.reachable();
    let calls = module.calls(&reachable);
    let components = Components::of(&calls);

    let (mut applies, mut is_closure, mut frames) =
        (vec![false; calls.len()], vec![false; calls.len()], vec![0; calls.len()]);
    let mut sizes = Sizes { layouts, data: HashMap::new() };
    for &id in &reachable {
        let variables = module[id].names.types.iter().map(|ty| sizes.of(ty));
        frames[id.0] = COPIES * variables.fold(0, usize::saturating_add).min(MOST_ROOM);
        module[id].body.each_step(&mut |step| {
            applies[id.0] |= may_apply(step, &module[id]);
            if let Operation::Closure(target) = step.operation {
                is_closure[target.0] = true;
            }
        });
    }
    for members in &components.members {
        let any = members.iter().any(|&member| applies[member] || calls[member].iter().any(|&next| applies[next]));
        members.iter().for_each(|&member| applies[member] = any);
    }

    // A cycle through an unknown closure passes through the body of a closure that leads to such a call.
    // A cold routine checks for itself, so that its callers need not.
    let roles: Vec<Role> = module.routines.iter().map(|routine| routine.role).collect();
    let checks = |at: usize| match roles[at] {
        Role::Cold => true,
        Role::Unrolled => false,
        _ => components.cyclic[at] || (is_closure[at] && applies[at]),
    };
    let (mut rooms, mut entering) = (vec![0; calls.len()], frames.clone());
    for at in components.members.concat() {
        rooms[at] = frames[at] + calls[at].iter().map(|&next| entering[next]).max().unwrap_or(0);
        if !checks(at) {
            entering[at] = rooms[at];
        }
    }
    let closure_room = reachable.iter().filter(|id| is_closure[id.0]).map(|id| entering[id.0]).max().unwrap_or(0);
    let beyond_ordinary = |room: usize| if room <= ORDINARY { 0 } else { room.min(MOST_ROOM) };
    for id in reachable {
        let extra = if applies[id.0] { closure_room } else { 0 };
        let routine = module.edit(id);
        routine.guard = checks(id.0).then(|| beyond_ordinary(rooms[id.0] + extra));
        routine.entry_room = beyond_ordinary(entering[id.0] + extra);
    }
}

fn may_apply(step: &Step, routine: &Routine) -> bool {
    let mut may_hold_closure =
        |head| matches!(head, Head::Function(_) | Head::Data(_) | Head::Extern(_) | Head::Dynamic);
    match step.operation {
        Operation::Apply => true,
        Operation::Extern(..) => step.operands.iter().any(|&it| routine.names[it].mentions(&mut may_hold_closure)),
        _ => false,
    }
}

/// Estimates the sizes of values in bytes.
struct Sizes<'a> {
    layouts: &'a Layouts<'a>,
    data: HashMap<Type, usize>,
}

impl Sizes<'_> {
    const WORD: usize = 8;

    fn of(&mut self, ty: &Type) -> usize {
        match ty.head {
            Head::Word(_) | Head::Char | Head::Slot => Self::WORD,
            Head::Tuple => ty.arguments().iter().map(|component| self.of(component)).sum::<usize>().min(MOST_ROOM),
            Head::Data(_) => self.data(ty),
            _ => 4 * Self::WORD,
        }
    }

    fn data(&mut self, ty: &Type) -> usize {
        if let Some(&size) = self.data.get(ty) {
            return size;
        }
        let layouts = self.layouts;
        let variant = |constructor| {
            let fields = layouts.fields(constructor, ty).unwrap_or_default();
            let field = |(at, ty)| if layouts.is_boxed(constructor, at) { Self::WORD } else { self.of(ty) };
            fields.iter().enumerate().map(field).sum::<usize>()
        };
        let size = Self::WORD + layouts.constructors(ty).into_iter().map(variant).max().unwrap_or(0).min(MOST_ROOM);
        self.data.insert(ty.clone(), size);
        size
    }
}
