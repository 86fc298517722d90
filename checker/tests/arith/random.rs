//! Seeded random statements about three small numbers, decided by `arith` and by trying every value.

use crate::messages_by_line;

const NAMES: [&str; 3] = ["a", "b", "c"];
const LIMIT: u64 = 6;
const POINTS: u64 = LIMIT.pow(3);

/// An expression as it is written, and its value at every point. A truth is 0 or 1.
#[derive(Clone)]
struct Table {
    text: String,
    values: Vec<u64>,
}

impl Table {
    fn negated(self) -> Table {
        Table { text: format!("!{}", self.text), values: self.values.iter().map(|truth| 1 - truth).collect() }
    }
}

type Operator = (&'static str, fn(u64, u64) -> u64);

const LINEAR: [Operator; 4] = [("+", |a, b| a + b), ("-", u64::saturating_sub), ("min", u64::min), ("max", u64::max)];
const BY_CONSTANT: [Operator; 6] = [
    ("*", |a, b| a * b),
    ("/", |a, b| a.checked_div(b).unwrap_or(0)),
    ("%", |a, b| a.checked_rem(b).unwrap_or(a)),
    ("&", |a, b| a & b),
    ("|", |a, b| a | b),
    ("^", |a, b| a ^ b),
];
const POWER: Operator = ("pow", |a, b| a.pow(b as u32));
const COMPARISONS: [Operator; 6] = [
    ("<", |a, b| (a < b).into()),
    ("<=", |a, b| (a <= b).into()),
    (">", |a, b| (a > b).into()),
    (">=", |a, b| (a >= b).into()),
    ("==", |a, b| (a == b).into()),
    ("!=", |a, b| (a != b).into()),
];
const CONNECTIVES: [Operator; 2] = [("&&", |a, b| a & b), ("||", |a, b| a | b)];

fn combine((name, compute): Operator, left: Table, right: Table) -> Table {
    let text = match name.starts_with(char::is_alphabetic) {
        true => format!("{name}({}, {})", left.text, right.text),
        false => format!("({} {name} {})", left.text, right.text),
    };
    Table { text, values: left.values.iter().zip(&right.values).map(|(a, b)| compute(*a, *b)).collect() }
}

fn constant(value: u64) -> Table {
    Table { text: value.to_string(), values: vec![value; POINTS as usize] }
}

struct Generator {
    seed: u64,
    is_linear: bool,
}

impl Generator {
    fn below(&mut self, bound: usize) -> usize {
        self.seed = self.seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.seed >> 33) as usize % bound
    }

    fn pick(&mut self, operators: &[Operator]) -> Operator {
        operators[self.below(operators.len())]
    }

    fn variable(&mut self) -> Table {
        let position = self.below(NAMES.len());
        let values = (0..POINTS).map(|point| point / LIMIT.pow(position as u32) % LIMIT).collect();
        Table { text: NAMES[position].into(), values }
    }

    fn number(&mut self, depth: u32) -> Table {
        match self.below(if depth == 0 { 3 } else { 11 }) {
            0 | 1 => self.variable(),
            2 => constant(self.below(8) as u64),
            3..=6 => combine(self.pick(&LINEAR), self.number(depth - 1), self.number(depth - 1)),
            7 if !self.is_linear => combine(POWER, self.number(0), self.variable()),
            8 | 9 if !self.is_linear => combine(self.pick(&BY_CONSTANT), self.number(depth - 1), self.variable()),
            7..=9 => combine(self.pick(&BY_CONSTANT), self.number(depth - 1), constant(self.below(8) as u64)),
            _ => {
                let (test, yes, no) = (self.truth(0, depth - 1), self.number(depth - 1), self.variable());
                let choose = |point: usize| if test.values[point] == 1 { yes.values[point] } else { no.values[point] };
                let text = format!("(if {} {{ {} }} else {{ {} }})", test.text, yes.text, no.text);
                Table { text, values: (0..POINTS as usize).map(choose).collect() }
            }
        }
    }

    fn truth(&mut self, connectives: u32, depth: u32) -> Table {
        match self.below(if connectives == 0 { 1 } else { 4 }) {
            0 => combine(self.pick(&COMPARISONS), self.number(depth), self.number(depth)),
            1 => self.truth(connectives - 1, depth).negated(),
            _ => {
                let operator = self.pick(&CONNECTIVES);
                combine(operator, self.truth(connectives - 1, depth), self.truth(connectives - 1, depth))
            }
        }
    }

    /// A function that proves a goal from a hypothesis, and the points at which that is wrong.
    fn statement(&mut self, name: usize) -> (String, Vec<usize>) {
        let (first, second, goal) = (self.truth(1, 1), self.truth(1, 1), self.truth(1, 2));
        let given = combine(CONNECTIVES[0], first.clone(), second.clone().negated());
        let wrong = (0..POINTS as usize).filter(|point| given.values[*point] > goal.values[*point]).collect();
        let start = format!("fn f{name}(a: Nat, b: Nat, c: Nat, small: a < {LIMIT} && b < {LIMIT} && c < {LIMIT}");
        let (given, goal) = (given.text, goal.text);
        let (first, second) = (first.text, second.text);
        let text = match name % 3 {
            0 => {
                let inner = format!("if {second} {{ None }} else {{ Some(arith) }}");
                format!("{start}) -> Option<{goal}> {{ if {first} {{ {inner} }} else {{ None }} }}")
            }
            1 => format!("{start}, given: {given}) -> {goal} {{ arith }}"),
            _ => format!("{start}) -> Option<{goal}> {{ if {given} {{ Some(arith) }} else {{ None }} }}"),
        };
        (text, wrong)
    }

    /// Half of them are true, and in most of the others few points are wrong.
    fn statements(&mut self, count: usize) -> (Vec<String>, Vec<Vec<usize>>) {
        let wanted = |name: usize| loop {
            let (text, wrong) = self.statement(name);
            if wrong.is_empty() == (name % 4 < 2) && wrong.len() < 20 {
                return (text, wrong);
            }
        };
        (0..count).map(wanted).unzip()
    }
}

/// Whether a point has the values that the message gives.
fn agrees(message: &str, point: usize) -> bool {
    let values = message.split_once("counterexample: ").map_or("", |(_, values)| values.lines().next().unwrap());
    values.split(", ").filter_map(|part| part.split_once(" = ")).all(|(name, value)| {
        let position = NAMES.iter().position(|known| *known == name);
        position.is_none_or(|position| value == (point as u64 / LIMIT.pow(position as u32) % LIMIT).to_string())
    })
}

#[test]
fn linear_statements_are_proved_or_get_a_real_counterexample() {
    let (statements, wrong) = Generator { seed: 1, is_linear: true }.statements(240);
    for ((statement, wrong), message) in statements.iter().zip(wrong).zip(messages_by_line(&statements)) {
        let is_right = match &message {
            None => wrong.is_empty(),
            Some(message) => message.contains("counterexample") && wrong.iter().any(|point| agrees(message, *point)),
        };
        assert!(is_right, "{statement}\n{message:?}");
    }
}

#[test]
fn no_false_statement_with_products_is_proved() {
    let (statements, wrong) = Generator { seed: 2, is_linear: false }.statements(120);
    let mut proved = 0;
    for ((statement, wrong), message) in statements.iter().zip(wrong).zip(messages_by_line(&statements)) {
        let is_right = message.as_ref().map_or(wrong.is_empty(), |message| message.starts_with("datatt[arith]"));
        assert!(is_right, "{statement}\n{message:?}");
        proved += usize::from(message.is_none());
    }
    assert!(proved > 40, "{proved}");
}
