//! One walk over a routine that replaces each use of an encoded value.

use std::collections::HashMap;
use std::mem::take;

use super::cost::parts;
use super::decoder::{Encoded, Value};
use super::{Fusion, Job};
use crate::ir::Constructor;
use crate::ir::flat::{Block, Branch, Exit, Label, Names, Operation, Routine, Scope, Statement, Step, Variable};

pub fn routine(fusion: &mut Fusion, job: &Job) -> Routine {
    let mut routine = fusion.module[job.id].clone();
    let mut writer = Writer { fusion, names: take(&mut routine.names) };
    let (staying, encoded, opened) = Default::default();
    let body = Rewriter { writer: &mut writer, job, staying, encoded, opened }.block(take(&mut routine.body));
    Routine { body, names: writer.names, ..routine }
}

/// Writes operations on encoded values.
pub struct Writer<'w, 'a> {
    pub fusion: &'w mut Fusion<'a>,
    pub names: Names,
}

/// Where a decoder goes instead of building a constructor.
pub struct Target {
    /// Absent for all that no other target takes.
    pub constructor: Option<Constructor>,
    pub label: Label,
    pub fields: Vec<Value>,
}

impl Writer<'_, '_> {
    pub fn decode(&mut self, value: &Encoded, out: &mut Vec<Statement>) -> Variable {
        let ty = self.fusion.originals[value.decoder.0].result.clone();
        self.names.step(out, Operation::Call(value.decoder), value.arguments.clone(), ty)
    }

    pub fn target(&mut self, value: &Encoded, constructor: Option<Constructor>) -> Target {
        let decoder = &self.fusion.decoders[value.decoder];
        let fields = constructor.and_then(|it| decoder.outcome(it)).map_or(&[][..], |outcome| &outcome.fields);
        let mut fresh = |old: Variable| self.names.variable(decoder.routine.names[old].clone());
        let fields = fields.iter().map(|field| field.map(&mut fresh)).collect();
        Target { constructor, label: self.names.label(), fields }
    }

    /// One layer of the decoder, which goes on with the block of the constructor that it finds.
    pub fn branch(&mut self, value: &Encoded, cases: Vec<(Target, Block)>) -> Block {
        let decoder = &self.fusion.decoders[value.decoder];
        self.fusion.spent += decoder.routine.body.size();
        let (mut layer, renamed) = self.names.import_body(&decoder.routine);
        layer.each_block_mut(&mut |block| {
            let Exit::Return(result) = block.exit else { return };
            let outcome = decoder.outcomes.iter().find(|outcome| renamed(outcome.value) == result);
            let jump = outcome.and_then(|outcome| {
                let mut targets = cases.iter().map(|(target, _)| target);
                let target = targets.find(|target| target.constructor.is_none_or(|it| it == outcome.constructor))?;
                let fields = outcome.fields.iter().take(target.fields.len()).flat_map(Value::variables);
                Some(Exit::Jump(target.label, fields.copied().map(renamed).collect()))
            });
            block.exit = jump.unwrap_or_default();
        });
        let parameters = decoder.routine.parameters.iter().zip(&value.arguments);
        let alias = |(&(own, _), &given)| Statement::step(vec![renamed(own)], Operation::Alias, vec![given]);
        layer.statements.splice(0..0, parameters.map(alias));

        cases.into_iter().fold(layer, |body, (Target { label, fields, .. }, mut rest)| {
            let results = fields.iter().flat_map(Value::variables).copied().collect();
            rest.statements.insert(0, Statement::Scope(Scope { label, results, body }));
            rest
        })
    }

    /// The fields of a value that is known to have this constructor.
    pub fn unpack(&mut self, value: &Encoded, constructor: Constructor, out: &mut Vec<Statement>) -> Vec<Value> {
        let target = self.target(value, Some(constructor));
        let fields = target.fields.clone();
        out.extend(self.branch(value, vec![(target, Block::default())]).statements);
        fields
    }
}

struct Rewriter<'r, 'w, 'a> {
    writer: &'r mut Writer<'w, 'a>,
    job: &'r Job,
    staying: Vec<Variable>,
    encoded: HashMap<usize, Encoded>,
    /// The constructor and the fields of each value that an enclosing branch has matched.
    opened: Vec<(Variable, Constructor, Vec<Value>)>,
}

impl Rewriter<'_, '_, '_> {
    fn block(&mut self, Block { statements, mut exit }: Block) -> Block {
        let mut out = Vec::with_capacity(statements.len());
        for statement in statements {
            match statement {
                Statement::Step(step) => self.step(step, &mut out),
                Statement::Scope(scope) => out.push(Statement::Scope(Scope { body: self.block(scope.body), ..scope })),
            }
        }
        if let Exit::Match(scrutinee, branches) = &mut exit
            && let Some(value) = self.encoded.get(&scrutinee.0).cloned()
        {
            let cases = take(branches).into_iter().map(|branch| self.case(*scrutinee, &value, branch)).collect();
            let rest = self.writer.branch(&value, cases);
            out.extend(rest.statements);
            return Block { statements: out, exit: rest.exit };
        }
        exit.operands_mut().iter_mut().for_each(|operand| *operand = self.plain(*operand, &mut out));
        exit.blocks_mut().into_iter().for_each(|inner| *inner = self.block(take(inner)));
        Block { statements: out, exit }
    }

    fn case(&mut self, scrutinee: Variable, value: &Encoded, Branch { constructor, body }: Branch) -> (Target, Block) {
        let (target, outer) = (self.writer.target(value, constructor), self.opened.len());
        self.opened.extend(constructor.map(|constructor| (scrutinee, constructor, target.fields.clone())));
        let body = self.block(body);
        self.opened.truncate(outer);
        (target, body)
    }

    fn plain(&mut self, variable: Variable, out: &mut Vec<Statement>) -> Variable {
        self.encoded.get(&variable.0).map_or(variable, |value| self.writer.decode(value, out))
    }

    fn define(&mut self, variable: Variable, value: Value, out: &mut Vec<Statement>) {
        let (operation, operands) = match value {
            Value::Plain(other) => (Operation::Alias, vec![other]),
            Value::Encoded(value) if !self.staying.contains(&variable) => {
                (Operation::Call(value.decoder), value.arguments)
            }
            Value::Encoded(value) => return drop(self.encoded.insert(variable.0, value)),
        };
        out.push(Statement::step(vec![variable], operation, operands));
    }

    fn step(&mut self, mut step: Step, out: &mut Vec<Statement>) {
        let decoders = self.writer.fusion.decoders;
        let first = step.operands.first().and_then(|first| self.encoded.get(&first.0));
        if let Some(whole) = first.filter(|whole| parts(decoders, whole.decoder, &step).is_some()).cloned() {
            let values = self.project(&step, &whole, out);
            return step.results.iter().zip(values).for_each(|(result, value)| self.define(*result, value, out));
        }
        if let Operation::Call(callee) = step.operation {
            let costs = &mut self.writer.fusion.costs;
            let taken = |(position, operand): (usize, &Variable)| {
                let decoder = self.encoded.get(&operand.0)?.decoder;
                costs.accepts(callee, position, decoder).then_some(decoder)
            };
            let parameters: Vec<_> = step.operands.iter().enumerate().map(taken).collect();
            if parameters.iter().any(Option::is_some) {
                let spread = |(operand, decoder): (&Variable, &Option<_>)| match decoder {
                    Some(_) => self.encoded[&operand.0].arguments.clone(),
                    None => vec![*operand],
                };
                step.operands = step.operands.iter().zip(&parameters).flat_map(spread).collect();
                step.operation = Operation::Call(self.writer.fusion.copy(callee, parameters));
            }
        }
        step.operands.iter_mut().for_each(|operand| *operand = self.plain(*operand, out));
        let Some(decoder) = decoders.called_by(&step) else { return out.push(Statement::Step(step)) };
        self.staying.extend(self.writer.fusion.costs.staying(self.job.original, step.results[0], decoder));
        self.define(step.results[0], Value::Encoded(Encoded { decoder, arguments: step.operands }), out);
    }

    /// The results of a step that takes an encoded value apart.
    fn project(&mut self, step: &Step, whole: &Encoded, out: &mut Vec<Statement>) -> Vec<Value> {
        match step.operation {
            Operation::Unpack(constructor) => {
                let known = self.opened.iter().find(|it| (it.0, it.1) == (step.operands[0], constructor));
                known.map_or_else(|| self.writer.unpack(whole, constructor, out), |(.., fields)| fields.clone())
            }
            Operation::Intrinsic(intrinsic) => vec![self.writer.list_operation(intrinsic, step, whole, out)],
            _ => unreachable!("`parts` allows no other step"),
        }
    }
}
