//! The checker refuses each kind of fault that a pass could leave.

use quote::quote;

use super::check;
use crate::ir::flat::{
    Block, Branch, Exit, Label, Module, Operation, Role, Routine, RoutineId, Scope, Statement, Variable,
};
use crate::ir::{Constructor, FunctionId, Intrinsic, Layouts, Mode, Program, Threads, Type};

const NUMBER: Variable = Variable(0);
const FLAG: Variable = Variable(1);
/// A number that nothing has defined yet.
const FRESH: Variable = Variable(2);

/// The fault in a routine from a `Nat` and a `bool` to a `Nat` with this body.
fn fault(statements: Vec<Statement>, exit: Exit) -> String {
    let mut routine = Routine::new("sample".into(), Role::Ordinary, Type::NAT);
    routine.add_parameter(Type::NAT, Mode::Plain);
    routine.add_parameter(Type::BOOL, Mode::Plain);
    routine.names.variable(Type::NAT);
    routine.body = Block { statements, exit };
    let mut module = Module::default();
    module.entries = vec![(FunctionId(0), module.add(routine))];
    let program = Program::new(quote!(datatt), Threads::One);
    check(&module, &Layouts::new(&program), "test").map_or_else(|fault| fault.problem, |()| String::new())
}

fn define(operation: Operation, operands: &[Variable]) -> Vec<Statement> {
    vec![Statement::step(vec![FRESH], operation, operands.to_vec())]
}

fn returning(constructors: &[Constructor]) -> Exit {
    let branch = |&constructor| Branch { constructor: Some(constructor), body: Block::exit(Exit::Return(NUMBER)) };
    Exit::Match(NUMBER, constructors.iter().map(branch).collect())
}

#[test]
fn accepts_a_sound_routine() {
    let sum = define(Operation::Intrinsic(Intrinsic::Add), &[NUMBER, NUMBER]);
    assert_eq!(fault(sum, returning(&[Constructor::Zero, Constructor::Succ])), "");
}

#[test]
fn refuses_bad_scoping() {
    assert!(fault(vec![], Exit::Return(FRESH)).contains("not in scope"));
    assert!(fault(vec![], Exit::Jump(Label(0), vec![])).contains("not in scope"));

    let alias = || define(Operation::Alias, &[NUMBER]);
    assert!(fault([alias(), alias()].concat(), Exit::Unreachable).contains("defined twice"));

    let body = Block { statements: alias(), exit: Exit::Jump(Label(0), vec![]) };
    let scope = Statement::Scope(Scope { label: Label(0), results: vec![], body });
    assert!(fault(vec![scope], Exit::Return(FRESH)).contains("not in scope"));
}

#[test]
fn refuses_bad_types() {
    assert!(fault(vec![], Exit::Return(FLAG)).contains("an exit gives"));
    for (operation, operands) in [
        (Operation::Intrinsic(Intrinsic::Add), &[NUMBER, FLAG][..]),
        (Operation::Call(RoutineId(0)), &[FLAG, NUMBER]),
        (Operation::Construct(Constructor::Succ), &[FLAG]),
        (Operation::Unpack(Constructor::Cons), &[NUMBER]),
        (Operation::Apply, &[NUMBER]),
    ] {
        assert!(fault(define(operation, operands), Exit::Return(FRESH)).contains("cannot take"));
    }
}

#[test]
fn refuses_bad_matches() {
    assert!(fault(vec![], returning(&[Constructor::Zero])).contains("no branch takes"));
    assert!(fault(vec![], returning(&[Constructor::Zero, Constructor::Zero])).contains("cannot be taken"));
    assert!(fault(vec![], returning(&[Constructor::Empty])).contains("cannot be taken"));
}
