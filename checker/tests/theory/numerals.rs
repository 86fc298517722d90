//! Each shortcut on numerals, against the definitions in the prelude's `nat` and `fin`.

use crate::fixture::{Fixture, refl, with_block};
use datatt_checker::kernel::Primitive::*;
use datatt_checker::kernel::*;
use num_bigint::BigUint;
use std::rc::Rc;

const OPERATIONS: [Primitive; 12] =
    [Add, Subtract, Multiply, Divide, Remainder, Power, And, Or, Xor, Less, LessEqual, Equal];

struct Operation<'a> {
    block: &'a Fixture,
    kind: Primitive,
    function: Value,
    nat: GlobalId,
}

fn for_each_operation(test: impl Fn(&Operation) + Sync) {
    with_block("", |block| {
        for kind in OPERATIONS {
            let id = block.find(|it| matches!(it.role(), Role::Primitive { operation, .. } if operation == kind));
            test(&Operation { block, kind, function: Value::global(id), nat: block.id("Nat") });
        }
    });
}

impl Operation<'_> {
    fn machine(&self, shortcuts: bool) -> Machine<'_> {
        let mut machine = Machine::new(self.block.kernel().environment, Limits::default());
        machine.shortcuts = shortcuts;
        machine
    }

    fn number(&self, count: impl Into<BigUint>) -> Value {
        Value::numeral(self.nat, count.into(), None)
    }

    /// New each time, since a value remembers what it reduced to.
    fn call(&self, left: &Value, right: &Value) -> Value {
        Value::new(ValueKind::Apply(self.function.clone(), Rc::new([left.clone(), right.clone()])))
    }

    /// The number that a closed value is, or the position of its constructor.
    fn outcome(&self, value: &Value, shortcuts: bool) -> BigUint {
        let Offset { count, base } = self.machine(shortcuts).offset(value);
        match base.as_ref().map(Value::kind) {
            None => count,
            Some(ValueKind::Construct(constructor, _)) => constructor.index.into(),
            Some(_) => panic!("{:?} is stuck on closed arguments", self.kind),
        }
    }
}

#[test]
fn small_numbers_agree_with_counting() {
    for_each_operation(|operation| {
        let most: u32 = if operation.kind == Power { 4 } else { 9 };
        for (a, b) in (0..=most).flat_map(|a| (0..=most).map(move |b| (a, b))) {
            let call = || operation.call(&operation.number(a), &operation.number(b));
            assert_eq!(
                operation.outcome(&call(), true),
                operation.outcome(&call(), false),
                "{:?} {a} {b}",
                operation.kind
            );
        }
    });
}

/// One unfolding, with shortcuts for the calls in the body, is the induction step at that number.
#[test]
fn large_numbers_meet_the_defining_equations() {
    for_each_operation(|operation| {
        let powers = [0, 6, 32, 64, 200].map(|bits: u32| BigUint::from(1u32) << bits);
        let numbers: Vec<BigUint> = powers.iter().flat_map(|n| [n - 1u32, n.clone(), n + 1u32, n * 3u32]).collect();
        for (a, b) in numbers.iter().flat_map(|a| numbers.iter().map(move |b| (a, b))) {
            if operation.kind == Power && a.bits() > 1 && b.bits() > 8 {
                continue;
            }
            let call = operation.call(&operation.number(a.clone()), &operation.number(b.clone()));
            let body = operation.machine(true).unfold(&call).unwrap();
            assert_eq!(operation.outcome(&call, true), operation.outcome(&body, true), "{:?} {a} {b}", operation.kind);
        }
    });
}

/// Whatever a shortcut makes of `x + j` and `y + k` is right at each `x` and `y`, and is what the definition makes.
#[test]
fn open_terms_agree_at_every_instance() {
    for_each_operation(|operation| {
        let variable = |depth| Value::variable("x".into(), Mode::Runtime, Value::global(operation.nat), depth);
        let scope = Frames::default().extend(Rc::new([variable(0), variable(1)]));
        let operands = |depth| {
            let bases = [None, scope.at_depth(depth).cloned()].into_iter();
            bases.flat_map(|base| (0..3u32).map(move |count| Value::numeral(operation.nat, count.into(), base.clone())))
        };
        for (left, right) in operands(0).flat_map(|left| operands(1).map(move |right| (left.clone(), right))) {
            let (fast, slow) = (operation.machine(true), operation.machine(false));
            let call = || operation.call(&left, &right);
            let written = fast.quote(&call(), &scope).ok().unwrap();
            let [shortened, counted] =
                [&fast, &slow].map(|machine| machine.quote(&machine.whnf(&call()), &scope).ok().unwrap());
            assert!(fast.equal(&call(), &fast.evaluate(&counted, &scope)), "{:?} {written:?}", operation.kind);
            for (x, y) in [(0u32, 0u32), (0, 1), (1, 0), (2, 1), (1, 1)] {
                let instance = Frames::default().extend(Rc::new([operation.number(x), operation.number(y)]));
                let outcome = |term| operation.outcome(&slow.evaluate(term, &instance), false);
                assert_eq!(outcome(&shortened), outcome(&written), "{:?} {written:?} at {x}, {y}", operation.kind);
            }
        }
    });
}

/// `to_nat`, conversion and unification, on literals of `Fin<4>`.
#[test]
fn finite_literals_agree_with_counting() {
    with_block("", |block| {
        let [from, to] =
            [Role::FromNumber, Role::ToNumber].map(|role| Term::global(block.find(|it| it.role() == role)));
        let literal = |number| from.clone().apply(vec![block.number(4), block.number(number), refl()]);
        for shortcuts in [true, false] {
            let mut machine = Machine::new(block.kernel().environment, Limits::default());
            machine.shortcuts = shortcuts;
            let evaluate = |term| machine.evaluate(&term, &Frames::default());
            for (i, j) in (0..4).flat_map(|i| (0..4).map(move |j| (i, j))) {
                let counted = machine.offset(&evaluate(to.clone().apply(vec![block.number(4), literal(i)])));
                assert!(counted.base.is_none() && counted.count == i.into());
                let equality = || Equality { left: evaluate(literal(i)), right: evaluate(literal(j)) };
                assert_eq!(machine.assume(&[equality()], Effort::Full).is_some(), i == j);
                assert_eq!(machine.equal(&evaluate(literal(i)), &evaluate(literal(j))), i == j);
            }
        }
    });
}
