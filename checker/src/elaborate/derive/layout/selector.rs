//! Telling a constructor by the index alone.

use crate::elaborate::derive::code::{Arm, Code, Local};
use crate::elaborate::derive::kit::Kit;
use crate::kernel::*;
use num_bigint::BigUint;

/// A decision that takes more tests in a row than this is left to a tag.
const DEEPEST: usize = 200;

/// Positions count the indices, and then the fields that the tests so far have bound.
pub enum Decision {
    Chosen(usize),
    /// Each case is a constructor of the index, its number of fields, and what follows.
    Split {
        position: usize,
        data: GlobalId,
        cases: Vec<(usize, usize, Decision)>,
        is_complete: bool,
    },
    Compare {
        position: usize,
        cases: Vec<(BigUint, Decision)>,
    },
}

/// A constructor, and what it gives each position. One that has been tested is `None`.
#[derive(Clone)]
struct Row {
    constructor: usize,
    patterns: Vec<Option<Value>>,
}

/// A pattern's data type, constructor and fields.
fn outermost(machine: &Machine, pattern: &Value) -> Option<(GlobalId, usize, Vec<Value>)> {
    let normal = machine.whnf(pattern);
    match normal.kind() {
        ValueKind::Construct(id, _) => Some((id.data, id.index, machine.fields(&normal)?.to_vec())),
        ValueKind::Numeral { data, count, base } => {
            let successor = machine.declaration(*data)?.data()?.successor?;
            Some(match count.bits() {
                0 => (*data, 1 - successor, Vec::new()),
                _ => (*data, successor, vec![Value::numeral(*data, count - 1u32, base.clone())]),
            })
        }
        _ => None,
    }
}

/// Sorts rows by a key, in the keys' order.
fn group<Key: Ord>(keyed: Vec<(Key, Row)>) -> Vec<(Key, Vec<Row>)> {
    let mut groups = std::collections::BTreeMap::<Key, Vec<Row>>::new();
    keyed.into_iter().for_each(|(key, row)| groups.entry(key).or_default().push(row));
    groups.into_iter().collect()
}

impl Decision {
    /// `indices` has those of each constructor.
    pub fn new(kit: &Kit, indices: &[Vec<Value>]) -> Option<Decision> {
        let row = |(constructor, own): (usize, &Vec<Value>)| Row {
            constructor,
            patterns: own.iter().cloned().map(Some).collect(),
        };
        Decision::among(kit, indices.iter().enumerate().map(row).collect(), DEEPEST)
    }

    fn among(kit: &Kit, rows: Vec<Row>, depth: usize) -> Option<Decision> {
        let (machine, depth) = (&kit.machine, depth.checked_sub(1)?);
        if let [only] = &rows[..] {
            return Some(Decision::Chosen(only.constructor));
        }
        let column =
            |position: usize| rows.iter().map(|row| outermost(machine, row.patterns[position].as_ref()?)).collect();
        let (position, heads): (usize, Vec<_>) =
            (0..rows.first()?.patterns.len()).find_map(|position| Some(position).zip(column(position)))?;
        let data = heads[0].0;
        let literal = |row: &Row| {
            let number = machine.offset(row.patterns[position].as_ref()?);
            (data == kit.nat && number.base.is_none()).then_some(number.count)
        };
        let literals: Option<Vec<BigUint>> = rows.iter().map(literal).collect();
        let rows = rows.into_iter().map(|mut row| {
            row.patterns[position] = None;
            row
        });
        if let Some(literals) = literals {
            let case = |(literal, rows)| Some((literal, Decision::among(kit, rows, depth)?));
            let cases = group(literals.into_iter().zip(rows).collect()).into_iter().map(case).collect::<Option<_>>()?;
            return Some(Decision::Compare { position, cases });
        }
        let open = |(mut row, (_, constructor, fields)): (Row, (GlobalId, usize, Vec<Value>))| {
            let key = (constructor, fields.len());
            row.patterns.extend(fields.into_iter().map(Some));
            (key, row)
        };
        let case = |((constructor, arity), rows)| Some((constructor, arity, Decision::among(kit, rows, depth)?));
        let cases: Vec<_> = group(rows.zip(heads).map(open).collect()).into_iter().map(case).collect::<Option<_>>()?;
        let is_complete = cases.len() == machine.declaration(data)?.data()?.constructors.len();
        Some(Decision::Split { position, data, cases, is_complete })
    }

    /// The constructor's number. If none fits it is some other, whose own test then fails.
    pub fn code(&self, kit: &Kit, positions: &[Code]) -> Code {
        match self {
            Decision::Chosen(constructor) => kit.number(*constructor),
            Decision::Split { position, data, cases, is_complete } => {
                let arm = |(constructor, arity, rest): &(usize, usize, Decision)| {
                    let fields = Local::several(*arity);
                    let positions: Vec<Code> =
                        positions.iter().cloned().chain(fields.iter().map(Local::code)).collect();
                    Arm { constructor: *constructor, fields, body: rest.code(kit, &positions) }
                };
                let default = (!is_complete).then(|| kit.number(0u8));
                positions[*position].cases(Subject::Data(*data), cases.iter().map(arm).collect(), default)
            }
            Decision::Compare { position, cases } => {
                cases.iter().rfold(kit.number(0u8), |otherwise, (literal, rest)| {
                    kit.connective(
                        "pick",
                        [&positions[*position], &kit.number(literal.clone()), &rest.code(kit, positions), &otherwise],
                    )
                })
            }
        }
    }
}
