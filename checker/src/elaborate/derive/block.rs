//! Statements, each of which has the rest as its body.

use super::code::{Arm, Code, Local, Parameter};
use super::kit::Kit;
use crate::kernel::{Mode, Subject};

#[derive(Default)]
pub struct Block {
    statements: Vec<Box<dyn FnOnce(Code) -> Code>>,
}

impl Block {
    pub fn around(&mut self, statement: impl FnOnce(Code) -> Code + 'static) {
        self.statements.push(Box::new(statement));
    }

    /// `let`. The type of the value must be inferable.
    pub fn bind(&mut self, mode: Mode, value: Code) -> Code {
        let local = Local::new("_");
        let variable = local.code();
        self.around(move |rest| Code::bind(local, mode, value, rest));
        variable
    }

    pub fn ghost(&mut self, value: Code) -> Code {
        self.bind(Mode::Ghost, value)
    }

    /// From here on, the equation's two sides are one.
    pub fn rewrite(&mut self, equation: Code) {
        self.around(move |rest| equation.rewrites(rest));
    }

    /// Binds the components of an erased tuple. Unlike those of a `let`, the variables forget where they came from.
    pub fn unpack(&mut self, tuple: Code, fields: Vec<Local>) -> Vec<Code> {
        let variables = fields.iter().map(Local::code).collect();
        self.around(move |body| tuple.erased_case(Subject::Tuple, Some(Arm { constructor: 0, fields, body })));
        variables
    }

    /// Ends the block with `otherwise`, of type `result`, unless the test passes. Returns the proof that it did.
    pub fn require(&mut self, kit: &Kit, result: &Code, test: Code, otherwise: Code) -> Code {
        let passed = Parameter::new("ok", &kit.holds(&test));
        let (variable, when, result) = (passed.code(), kit.item("__connectives", "when"), result.clone());
        self.around(move |rest| {
            Code::call(when, &[], [&result, &test, &Code::lambda(vec![passed], rest), &otherwise.delayed()])
        });
        variable
    }

    pub fn finish(self, result: Code) -> Code {
        self.statements.into_iter().rev().fold(result, |rest, statement| statement(rest))
    }
}
