//! Turns a loop that rebuilds a path through its argument into one that walks down that path.
//!
//! `Node(insert(left), key, right)` then changes nothing in the node, and just moves to its `left`. A branch that does
//! anything else takes the value out of its place, and goes on as it would have.

use super::Simple;
use crate::ir::flat::{Block, Exit, Label, Module, Motion, Names, Operation, Statement, Step, Variable};
use crate::ir::{Constructor, Cursor, Head, Layouts};

/// The loop's last parameter must be a hole.
pub(super) fn run(simple: Simple, module: &Module, layouts: &Layouts) -> Option<()> {
    let Simple { names, prologue, case, arguments } = simple;
    let (&hole, others) = case.parameters.split_last()?;
    let ty = names[hole].arguments()[0].clone();
    let (search, plan) =
        others.iter().enumerate().filter(|(_, it)| names[**it] == ty).find_map(|(position, &value)| {
            let search = Search { module, layouts, names, value, position, hole };
            let plan = search.plan(&case.body, None, &mut Vec::new());
            (!matches!(plan, Plan::Vacate)).then_some(((value, position), plan))
        })?;
    let ((value, position), place) = (search, names.variable(Cursor::Place.to(&ty)));
    let constant = Operation::Construct(layouts.constants(&ty)[0]);
    let mut writer = Writer { names, label: case.label, value, position, hole, place, constant, unpacks: Vec::new() };
    writer.block(&mut case.body, plan);
    case.body.statements.insert(0, Statement::step(vec![value], Operation::Cursor(Motion::Peek), vec![place]));
    case.parameters.pop();
    case.parameters[position] = place;

    // The argument takes over from the constant as the root.
    let root = prologue[0].results()[0];
    *prologue = vec![Statement::step(vec![root], Operation::Alias, vec![arguments[position]])];
    arguments.pop();
    arguments[position] = names.step(prologue, Operation::Cursor(Motion::Root), vec![root], Cursor::Place.to(&ty));
    Some(())
}

/// What to do with a block.
enum Plan {
    /// It rebuilds the value around the recursion on one field, with new values for some others.
    Enter {
        constructor: Constructor,
        field: usize,
        changes: Vec<(usize, Variable)>,
    },
    /// It only reads the value, and some of its branches enter it.
    Branches(Vec<Plan>),
    Vacate,
}

struct Search<'a> {
    module: &'a Module,
    layouts: &'a Layouts<'a>,
    names: &'a Names,
    /// The parameter that may be updated, and its position.
    value: Variable,
    position: usize,
    hole: Variable,
}

impl Search<'_> {
    /// `unpack` is the step on the way here that unpacks the value, and `used` is what that way uses.
    fn plan<'b>(&self, block: &'b Block, mut unpack: Option<&'b Step>, used: &mut Vec<Variable>) -> Plan {
        let mark = used.len();
        let mut stays = true;
        for statement in &block.statements {
            match statement {
                Statement::Step(step)
                    if matches!(step.operation, Operation::Unpack(_)) && step.operands == [self.value] =>
                {
                    unpack = Some(step)
                }
                Statement::Step(step) => used.extend(&step.operands),
                Statement::Scope(scope) => {
                    stays &= statement.is_pure(self.module);
                    scope.body.each_use(&mut |variable| used.push(variable));
                }
            }
        }
        let branches: Vec<_> = block.exit.blocks().into_iter().map(|inner| self.plan(inner, unpack, used)).collect();
        let enters = branches.iter().any(|plan| !matches!(plan, Plan::Vacate));
        let plan =
            if enters { Some(Plan::Branches(branches)) } else { unpack.and_then(|it| self.entry(block, it, used)) };
        used.truncate(mark);
        plan.filter(|_| stays).unwrap_or(Plan::Vacate)
    }

    fn entry(&self, block: &Block, unpack: &Step, used: &[Variable]) -> Option<Plan> {
        let [.., Statement::Step(built), Statement::Step(moved)] = &block.statements[..] else { return None };
        let Operation::Cursor(Motion::Descend(constructor, field)) = moved.operation else { return None };
        let (old, new, arguments) = (&unpack.results, &built.operands, block.exit.operands());
        let is_same = unpack.operation == Operation::Unpack(constructor) && moved.operands[0] == self.hole;
        (is_same && old[field] == arguments[self.position]).then_some(())?;
        let changed = (0..old.len()).filter(|&at| at != field && new[at] != old[at]);

        // A field that is replaced could be moved out of a value that is owned, but not out of its place.
        let is_cheap = |old: Variable| self.names[old].head == Head::Nat || self.layouts.is_copy(&self.names[old]);
        let is_used = |old: Variable| used.contains(&old) || arguments.contains(&old);
        let change = |at: usize| (is_cheap(old[at]) || !is_used(old[at])).then_some((at, new[at]));
        Some(Plan::Enter { constructor, field, changes: changed.map(change).collect::<Option<_>>()? })
    }
}

struct Writer<'a> {
    names: &'a mut Names,
    label: Label,
    value: Variable,
    position: usize,
    hole: Variable,
    place: Variable,
    constant: Operation,
    /// The steps on the way here that unpack the value and its parts.
    unpacks: Vec<Step>,
}

impl Writer<'_> {
    fn block(&mut self, block: &mut Block, plan: Plan) {
        match plan {
            Plan::Enter { constructor, field, changes } => {
                // The last three steps are the constant, the constructor and the move down.
                block.statements.truncate(block.statements.len() - 3);
                let (mut place, ty) = (self.place, self.names[self.place].clone());
                let mut motion = |motion, operands| {
                    self.names.step(&mut block.statements, Operation::Cursor(motion), operands, ty.clone())
                };
                for (at, new) in changes {
                    place = motion(Motion::Assign(constructor, at), vec![place, new]);
                }
                place = motion(Motion::Enter(constructor, field), vec![place]);
                self.go_round(&mut block.exit, place);
            }
            Plan::Branches(plans) => {
                let mark = self.unpacks.len();
                for step in block.steps().filter(|step| matches!(step.operation, Operation::Unpack(_))) {
                    let whole = step.operands[0];
                    if whole == self.value || self.unpacks.iter().any(|earlier| earlier.results.contains(&whole)) {
                        self.unpacks.push(step.clone());
                    }
                }
                block.exit.blocks_mut().into_iter().zip(plans).for_each(|(inner, plan)| self.block(inner, plan));
                self.unpacks.truncate(mark);
            }
            Plan::Vacate => self.vacate(block),
        }
    }

    fn go_round(&self, exit: &mut Exit, place: Variable) {
        if let Exit::Jump(_, arguments) = exit {
            arguments.pop();
            arguments[self.position] = place;
        }
    }

    /// Takes the value out and unpacks it again, so that the block owns its parts.
    fn vacate(&mut self, block: &mut Block) {
        let (mut start, ty) = (Vec::new(), self.names[self.value].clone());
        let constant = self.names.step(&mut start, self.constant.clone(), Vec::new(), ty);
        start.push(Statement::step(
            vec![self.value, self.hole],
            Operation::Cursor(Motion::Vacate),
            vec![self.place, constant],
        ));
        start.extend(self.unpacks.iter().cloned().map(Statement::Step));
        let defined = start[1..].iter().flat_map(Statement::results);
        let renamed: Vec<_> = defined.map(|&old| (old, self.names.variable(self.names[old].clone()))).collect();
        block.statements.splice(0..0, start);
        block.substitute(&renamed);

        block.each_block_mut(&mut |inner| {
            if let Exit::Jump(label, arguments) = &inner.exit
                && *label == self.label
            {
                let (operands, ty) =
                    (vec![arguments[arguments.len() - 1], arguments[self.position]], self.names[self.place].clone());
                let place = self.names.step(&mut inner.statements, Operation::Cursor(Motion::Restock), operands, ty);
                self.go_round(&mut inner.exit, place);
            }
        });
    }
}
