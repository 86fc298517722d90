//! Improves a loop that builds a sequence from the front: it writes over an array that it reads once from the front,
//! or else reserves the room that it is sure to need.

use std::mem::take;

use super::Simple;
use crate::ir::flat::{Block, Exit, Label, Motion, Names, Operation, Statement, Variable};
use crate::ir::{Constructor, Cursor, Head, Intrinsic, Type};

/// The loop's last parameter must be a prefix.
pub(super) fn run(mut simple: Simple) {
    let positions = 0..simple.case.parameters.len() - 1;
    if positions.clone().any(|position| overwrite(&mut simple, position).is_some()) {
        return;
    }
    let Some(position) = positions.into_iter().find(|&position| counts_elements(&simple, position)) else { return };
    let (mut count, begin) = (simple.arguments[position], simple.prologue.pop());
    if simple.names[count] != Type::NAT {
        count = simple.names.step(simple.prologue, Operation::Intrinsic(Intrinsic::Length), vec![count], Type::NAT);
    }
    let results = begin.map(|begin| begin.results().to_vec()).unwrap_or_default();
    simple.prologue.push(Statement::step(results, Operation::Cursor(Motion::Begin), vec![count]));
}

/// Whether the loop goes round once for each unit of this parameter, and pushes an element each time.
fn counts_elements(simple: &Simple, position: usize) -> bool {
    let (counter, case) = (simple.case.parameters[position], &*simple.case);
    let Exit::Match(scrutinee, branches) = &case.body.exit else { return false };
    let is_more = |constructor| matches!(constructor, Some(Constructor::Succ | Constructor::Cons));
    let Some(more) = branches.iter().find(|branch| is_more(branch.constructor)) else { return false };
    let (mut rests, mut is_sure) = (Vec::new(), *scrutinee == counter && simple.names[counter].head != Head::Str);
    more.body.each_block(&mut |block| {
        let unpacks =
            block.steps().filter(|step| matches!(step.operation, Operation::Unpack(_)) && step.operands == [counter]);
        rests.extend(unpacks.flat_map(|step| &step.results));
        is_sure &= match &block.exit {
            Exit::Return(_) => false,
            Exit::Jump(label, arguments) if *label == case.label => {
                rests.contains(&arguments[position]) && arguments.last() != case.parameters.last()
            }
            _ => true,
        };
    });
    is_sure
}

fn overwrite(simple: &mut Simple, position: usize) -> Option<()> {
    let (source, prefix) = (simple.case.parameters[position], *simple.case.parameters.last()?);
    let ty = simple.names[source].clone();
    (ty.head == Head::Array && simple.names[prefix] == Cursor::Prefix.to(&ty)).then_some(())?;
    let cursor = simple.names.variable(Cursor::Rewrite.to(&ty));
    let (mut body, label) = (simple.case.body.clone(), simple.case.label);
    let mut writer = Writer { names: simple.names, label, position, sources: vec![source] };
    writer.block(&mut body, State { rest: source, cursor, room: 0 })?;

    let begin = Operation::Cursor(Motion::Begin);
    simple.prologue.clear();
    simple.arguments[position] =
        simple.names.step(simple.prologue, begin, vec![simple.arguments[position]], Cursor::Rewrite.to(&ty));
    simple.arguments.pop();
    simple.case.parameters[position] = cursor;
    simple.case.parameters.pop();
    simple.case.body = body;
    Some(())
}

struct Writer<'a> {
    names: &'a mut Names,
    label: Label,
    position: usize,
    /// The array and its tails, none of which exists any more.
    sources: Vec<Variable>,
}

#[derive(Clone, Copy)]
struct State {
    /// The tail that has not been popped.
    rest: Variable,
    cursor: Variable,
    /// How many more elements have been popped than pushed in this turn.
    room: usize,
}

impl Writer<'_> {
    /// Fails if the block needs the array for anything but its next element, or may write more than it has read.
    fn block(&mut self, block: &mut Block, mut state: State) -> Option<()> {
        let cursor_type = self.names[state.cursor].clone();
        for statement in take(&mut block.statements) {
            let uses_source = statement.uses_any(&self.sources);
            let out = &mut block.statements;
            match statement {
                Statement::Step(step)
                    if step.operation == Operation::Unpack(Constructor::Cons) && step.operands == [state.rest] =>
                {
                    let (before, cursor) = (state.cursor, self.names.variable(cursor_type.clone()));
                    out.push(Statement::step(
                        vec![step.results[0], cursor],
                        Operation::Cursor(Motion::Pop),
                        vec![before],
                    ));
                    state = State { rest: step.results[1], cursor, room: state.room + 1 };
                    self.sources.push(state.rest);
                }
                _ if uses_source => return None,
                Statement::Step(mut step) if matches!(step.operation, Operation::Cursor(_)) => {
                    step.operands[0] = state.cursor;
                    if step.operation != Operation::Cursor(Motion::Finish) {
                        state.room =
                            state.room.checked_sub(1).filter(|_| step.operation == Operation::Cursor(Motion::Push))?;
                        state.cursor = self.names.variable(cursor_type.clone());
                        step.results = vec![state.cursor];
                    }
                    out.push(Statement::Step(step));
                }
                Statement::Scope(scope) if self.leaves(&scope.body) => return None,
                other => out.push(other),
            }
        }
        match &mut block.exit {
            Exit::Jump(_, arguments) => {
                arguments.pop();
                (std::mem::replace(&mut arguments[self.position], state.cursor) == state.rest).then_some(())?;
            }
            Exit::Match(scrutinee, branches) if *scrutinee == state.rest => {
                let test = Operation::Cursor(Motion::IsSpent);
                *scrutinee = self.names.step(&mut block.statements, test, vec![state.cursor], Type::BOOL);
                for branch in branches {
                    branch.constructor = branch.constructor.map(|own| Constructor::boolean(own == Constructor::Empty));
                }
            }
            _ => {}
        }
        block.exit.operands().iter().all(|operand| !self.sources.contains(operand)).then_some(())?;
        block.exit.blocks_mut().into_iter().try_for_each(|inner| self.block(inner, state))
    }

    /// Whether the block returns or goes round the loop.
    fn leaves(&self, block: &Block) -> bool {
        let mut found = false;
        block.each_block(&mut |inner| {
            found |=
                matches!(inner.exit, Exit::Return(_)) || matches!(inner.exit, Exit::Jump(to, _) if to == self.label);
        });
        found
    }
}
