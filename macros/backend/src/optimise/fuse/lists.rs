//! The length of an encoded list, and its parts by position. Elements of one size need no walk.

use super::decoder::{Encoded, Outcome, Value};
use super::rewrite::Writer;
use crate::ir::flat::{Block, Branch, Exit, Names, Operation, Role, Routine, RoutineId, Statement, Step, Variable};
use crate::ir::{Constructor, DataId, Head, Intrinsic, Literal, Mode, Type};

/// The most operations that nest in the size of an element.
const DEEPEST_SIZE: usize = 8;

/// A decoder of a list that goes on with the rest of its bytes, until they end or its count does.
pub struct Elements {
    /// The position of the count among its parameters. The bytes come last, and no other changes between elements.
    count: Option<usize>,
    /// The size of every element.
    stride: Option<Size>,
}

/// A number that follows from the parameters that do not change.
enum Size {
    Parameter(usize),
    Computed(Operation, Vec<Size>, Type),
}

/// A routine that goes through a list.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Walk {
    /// Adds its length to a number.
    Count,
    /// Gives the bytes that are left after that number of elements.
    Skip,
}

/// A decoder, and the step that defines each of its variables.
pub struct Source<'a> {
    pub parameters: Vec<Variable>,
    definitions: Vec<Option<&'a Step>>,
}

impl<'a> Source<'a> {
    pub fn new(routine: &'a Routine) -> Self {
        Source { parameters: routine.parameter_variables(), definitions: routine.definitions() }
    }

    pub fn operands(&self, variable: Variable, operation: &Operation) -> Option<&[Variable]> {
        Some(&self.definitions[variable.0].filter(|step| step.operation == *operation)?.operands)
    }

    pub fn intrinsic(&self, variable: Variable, intrinsic: Intrinsic) -> Option<&[Variable]> {
        self.operands(variable, &Operation::Intrinsic(intrinsic))
    }

    fn is_suffix(&self, part: Variable, whole: Variable) -> bool {
        std::iter::successors(Some(part), |it| Some(self.intrinsic(*it, Intrinsic::Drop)?[0])).any(|it| it == whole)
    }

    /// Whether the variable says that `bytes` are at their end.
    fn is_end(&self, test: Variable, bytes: Variable) -> bool {
        self.intrinsic(test, Intrinsic::Equal).is_some_and(|sides| {
            self.intrinsic(sides[0], Intrinsic::Length) == Some(&[bytes])
                && self.operands(sides[1], &Operation::Literal(Literal::Nat(0u8.into()))).is_some()
        })
    }

    /// `next` is what the decoder passes to itself.
    fn size(&self, variable: Variable, next: &[Variable], names: &Names, depth: usize) -> Option<Size> {
        let Some(step) = self.definitions[variable.0] else {
            return self.parameters.iter().zip(next).position(|it| it == (&variable, &variable)).map(Size::Parameter);
        };
        matches!(step.operation, Operation::Literal(_) | Operation::Intrinsic(_) | Operation::Construct(_))
            .then_some(())?;
        let operands = step.operands.iter().map(|operand| self.size(*operand, next, names, depth.checked_sub(1)?));
        Some(Size::Computed(step.operation.clone(), operands.collect::<Option<_>>()?, names[variable].clone()))
    }
}

impl Elements {
    pub fn of(id: RoutineId, routine: &Routine, outcomes: &[Outcome]) -> Option<Elements> {
        let source = Source::new(routine);
        let outcome = |constructor| outcomes.iter().find(|outcome| outcome.constructor == constructor);
        let (empty, cons) = (outcome(Constructor::Empty)?, outcome(Constructor::Cons)?);
        let next = Some(cons.fields[1].variables()).filter(|_| cons.fields[1].decoder() == Some(id))?;

        let (&raw, &rest) = source.parameters.last().zip(next.last())?;
        let mut changing = (0..next.len() - 1).filter(|&position| next[position] != source.parameters[position]);
        let count = changing.next();
        (changing.next().is_none() && routine.names[raw].head == Head::Bytes && source.is_suffix(rest, raw))
            .then_some(())?;

        let Exit::Match(test, branches) = &routine.body.exit else { return None };
        let end = match count {
            None => source.is_end(*test, raw).then_some(Constructor::boolean(true))?,
            Some(count) => {
                let counts_down = source.operands(next[count], &Operation::Unpack(Constructor::Succ)) == Some(&[*test]);
                (counts_down && *test == source.parameters[count]).then_some(Constructor::Zero)?
            }
        };
        let ends = |branch: &Branch| matches!(branch.body.exit, Exit::Return(value) if value == empty.value);
        branches.iter().any(|branch| branch.constructor == Some(end) && ends(branch)).then_some(())?;

        let cut = source.intrinsic(rest, Intrinsic::Drop).filter(|cut| cut[0] == raw);
        Some(Elements { count, stride: cut.and_then(|cut| source.size(cut[1], next, &routine.names, DEEPEST_SIZE)) })
    }

    pub fn must_walk(&self, intrinsic: Intrinsic) -> bool {
        match intrinsic {
            Intrinsic::Encoding | Intrinsic::Resume => false,
            Intrinsic::Length => self.stride.is_none() && self.count.is_none(),
            _ => self.stride.is_none(),
        }
    }
}

impl Encoded {
    fn bytes(&self) -> Variable {
        self.arguments[self.arguments.len() - 1]
    }
}

impl Writer<'_, '_> {
    /// The result of an intrinsic that [`parts`](super::cost::parts) allows.
    pub fn list_operation(
        &mut self,
        intrinsic: Intrinsic,
        step: &Step,
        list: &Encoded,
        out: &mut Vec<Statement>,
    ) -> Value {
        let elements = self.fusion.decoders[list.decoder].elements.as_ref().expect("`parts` asks for the elements");
        let bytes = match intrinsic {
            Intrinsic::Length => return Value::Plain(self.length(list, elements, out)),
            Intrinsic::Encoding => {
                let (some, ty) = (Constructor::Variant(DataId::OPTION, 1), self.names[step.results[0]].clone());
                return Value::Plain(self.names.step(out, Operation::Construct(some), vec![list.bytes()], ty));
            }
            Intrinsic::Resume => step.operands[2],
            _ => {
                let cut = if intrinsic == Intrinsic::Take { intrinsic } else { Intrinsic::Drop };
                let operands = vec![list.bytes(), self.offset(list, elements, step.operands[1], out)];
                self.names.step(out, Operation::Intrinsic(cut), operands, Type::BYTES)
            }
        };
        let mut part = list.clone();
        part.arguments[list.arguments.len() - 1] = bytes;
        if let Some(count) = elements.count.map(|count| &mut part.arguments[count]) {
            let after = self.number(Intrinsic::Subtract, vec![*count, step.operands[1]], out);
            *count = match intrinsic {
                Intrinsic::Take => self.number(Intrinsic::Subtract, vec![*count, after], out),
                _ => after,
            };
        }
        match intrinsic {
            Intrinsic::Index => self.unpack(&part, Constructor::Cons, out).swap_remove(0),
            _ => Value::Encoded(part),
        }
    }

    /// How many bytes come before the element at a position. Past the last, it is all of them or more.
    fn offset(
        &mut self,
        list: &Encoded,
        elements: &Elements,
        position: Variable,
        out: &mut Vec<Statement>,
    ) -> Variable {
        let Some(stride) = &elements.stride else {
            let all = self.number(Intrinsic::Length, vec![list.bytes()], out);
            let left = self.walk(Walk::Skip, list, position, out);
            return self.number(Intrinsic::Subtract, vec![all, left], out);
        };
        let stride = self.size(stride, list, out);
        self.number(Intrinsic::Multiply, vec![position, stride], out)
    }

    fn number(&mut self, intrinsic: Intrinsic, operands: Vec<Variable>, out: &mut Vec<Statement>) -> Variable {
        self.names.step(out, Operation::Intrinsic(intrinsic), operands, Type::NAT)
    }

    fn size(&mut self, size: &Size, list: &Encoded, out: &mut Vec<Statement>) -> Variable {
        match size {
            Size::Parameter(position) => list.arguments[*position],
            Size::Computed(operation, operands, ty) => {
                let operands = operands.iter().map(|operand| self.size(operand, list, out)).collect();
                self.names.step(out, operation.clone(), operands, ty.clone())
            }
        }
    }

    fn length(&mut self, list: &Encoded, elements: &Elements, out: &mut Vec<Statement>) -> Variable {
        match (elements.count, &elements.stride) {
            (Some(count), _) => list.arguments[count],
            // The bytes are valid, so they hold a whole number of elements.
            (None, Some(stride)) => {
                let all = self.number(Intrinsic::Length, vec![list.bytes()], out);
                let stride = self.size(stride, list, out);
                self.number(Intrinsic::Divide, vec![all, stride], out)
            }
            (None, None) => {
                let zero = self.names.step(out, Operation::Literal(Literal::Nat(0u8.into())), Vec::new(), Type::NAT);
                self.walk(Walk::Count, list, zero, out)
            }
        }
    }

    fn walk(&mut self, walk: Walk, list: &Encoded, number: Variable, out: &mut Vec<Statement>) -> Variable {
        let known = self.fusion.walks.get(&(list.decoder, walk)).copied();
        let id = known.unwrap_or_else(|| self.define_walk(walk, list.decoder));
        self.names.step(out, Operation::Call(id), [&list.arguments[..], &[number]].concat(), Type::NAT)
    }

    fn define_walk(&mut self, walk: Walk, decoder: RoutineId) -> RoutineId {
        let mut routine = Routine::new("walk".into(), Role::Ordinary, Type::NAT);
        let types = self.fusion.originals[decoder.0].parameter_types();
        let list = Encoded {
            decoder,
            arguments: types.into_iter().map(|ty| routine.add_parameter(ty, Mode::Plain)).collect(),
        };
        let number = routine.add_parameter(Type::NAT, Mode::Plain);
        let id = self.fusion.module.add(routine.clone());
        self.fusion.walks.insert((decoder, walk), id);
        let mut writer = Writer { fusion: self.fusion, names: routine.names };
        routine.body = writer.walking(walk, &list, number);
        routine.names = writer.names;
        *self.fusion.module.edit(id) = routine;
        id
    }

    fn walking(&mut self, walk: Walk, list: &Encoded, number: Variable) -> Block {
        let [empty, cons] = [Constructor::Empty, Constructor::Cons].map(|it| self.target(list, Some(it)));
        let rest = Encoded { decoder: list.decoder, arguments: cons.fields[1].variables().to_vec() };
        let mut statements = Vec::new();
        let change = if walk == Walk::Count { Operation::Construct } else { Operation::Unpack };
        let changed = self.names.step(&mut statements, change(Constructor::Succ), vec![number], Type::NAT);
        let exit = Exit::Return(self.walk(walk, &rest, changed, &mut statements));
        let going_on = (cons, Block { statements, exit });
        if walk == Walk::Count {
            return self.branch(list, vec![(empty, Block::exit(Exit::Return(number))), going_on]);
        }
        let (mut statements, raw) = (Vec::new(), list.bytes());
        let stop = Block::exit(Exit::Return(self.number(Intrinsic::Length, vec![raw], &mut statements)));
        let further = self.branch(list, vec![(empty, stop.clone()), going_on]);
        let branches = [(Constructor::Zero, stop), (Constructor::Succ, further)];
        Block {
            statements,
            exit: Exit::Match(number, branches.map(|(it, body)| Branch { constructor: Some(it), body }).into()),
        }
    }
}
