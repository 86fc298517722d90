//! Pugh's Omega test: whether linear inequalities have a solution in the integers.
//!
//! Columns are eliminated one at a time. An equation is solved for a column whose coefficient is 1, after a change of
//! variables if it has none. Otherwise each lower bound is set against each upper one, which gives the real shadow.
//! Where that can have solutions that the rows lack, the bounds of one side are split: each is either met exactly
//! (a splinter, which has a new equation), or is moved inwards until the shadow is the dark one.

use super::proof::Refutation;
use super::row::{Ancestry, Column, Model, Row, System, Terms, combination};
use super::{Open, Outcome, Work};
use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use std::collections::BTreeMap;
use std::rc::Rc;

/// A brief attempt gives up rather than go through a number of splinters that has more bits.
const BRIEF_SPLINTER_BITS: u64 = 4;

/// The rows that mention a column: those that bound it from below, then those that bound it from above.
struct Bounds {
    column: Column,
    sides: [Vec<Row>; 2],
}

impl Bounds {
    fn new(column: Column, rows: Vec<Row>) -> Bounds {
        let is_lower = |row: &Row| row.coefficient(column).is_some_and(|factor| factor.sign() == Sign::Plus);
        Bounds { column, sides: <[_; 2]>::from(rows.into_iter().partition::<Vec<_>, _>(is_lower)) }
    }

    /// Gives the column a value between its bounds, if the other columns leave room for one.
    fn extend(&self, mut model: Model) -> Option<Model> {
        model.set(self.column, BigInt::ZERO);
        let room =
            |row: &Row| Some(row.value(&model).div_floor(&row.coefficient(self.column)?.magnitude().clone().into()));
        let [below, above] = self.sides.each_ref().map(|side| side.iter().filter_map(room).min());
        let value = match (below, above) {
            (Some(below), Some(above)) if -&below > above => return None,
            (Some(below), _) => -below,
            (None, above) => above.unwrap_or_default().min(BigInt::ZERO),
        };
        model.set(self.column, value);
        Some(model)
    }

    /// For a shadow whose every solution leaves room.
    fn complete(&self, open: Open) -> Open {
        open.then(|model| self.extend(model).map_or(Open::Exhausted, Open::Model))
    }

    /// How many times each bound of a side is to be split.
    fn splits(&self, side: usize) -> Vec<(Row, BigUint)> {
        let sizes = self.sides.each_ref().map(|rows| {
            rows.iter().filter_map(|row| Some(row.coefficient(self.column)?.magnitude())).collect::<Vec<_>>()
        });
        self.sides[side].iter().cloned().zip(splinters(&sizes, side)).collect()
    }
}

/// `sizes` are the coefficients of a column in its lower and its upper bounds. Against a largest opposite one `m`,
/// a bound with `b` has `(m * b - m - b) / m + 1` splinters.
fn splinters<'s>(sizes: &'s [Vec<&BigUint>; 2], side: usize) -> impl Iterator<Item = BigUint> + 's {
    let largest = sizes[1 - side].iter().max();
    sizes[side].iter().map(move |size| largest.map_or(BigUint::ZERO, |largest| *size - size.div_ceil(largest)))
}

/// The column that is cheapest to eliminate, and how many splinters it has on its cheaper side.
struct Choice {
    column: Column,
    side: usize,
    splinters: BigUint,
}

fn choose(system: &System) -> Option<Choice> {
    let mut columns: BTreeMap<Column, [Vec<&BigUint>; 2]> = BTreeMap::new();
    for (column, factor) in system.rows().flat_map(|row| row.terms.iter()) {
        columns.entry(*column).or_default()[usize::from(factor.sign() == Sign::Minus)].push(factor.magnitude());
    }
    let cost = |(column, sizes): (&Column, &[Vec<&BigUint>; 2])| {
        let is_exact = sizes.iter().any(|side| side.iter().all(|size| size.bits() == 1));
        let count = |side| (splinters(sizes, side).sum::<BigUint>(), side);
        let (splinters, side) = if is_exact { (BigUint::ZERO, 0) } else { count(0).min(count(1)) };
        (splinters, sizes[0].len() * sizes[1].len(), *column, side)
    };
    columns.iter().map(cost).min().map(|(splinters, _, column, side)| Choice { column, side, splinters })
}

/// The equation with the smallest coefficient, as two rows, and that coefficient's column.
fn simplest_equation(system: &System) -> Option<(Column, [Row; 2])> {
    let equations = system.bands().filter_map(|band| band.closed().filter(|(width, _)| width.bits() == 0));
    let candidates = equations.flat_map(|(_, rows)| rows[0].terms.iter().map(move |term| (term, rows)));
    let (term, rows) = candidates.min_by_key(|(term, _)| term.1.magnitude())?;
    Some((term.0, rows.map(Row::clone)))
}

impl Work {
    pub(super) fn solve(&self, mut system: System) -> Outcome {
        self.spend(system.size())?;
        if let Some((column, equation)) = simplest_equation(&system) {
            return self.solve_equation(system, column, equation);
        }
        let Some(choice) = choose(&system) else { return Err(Open::Model(Model::default())) };
        let whole = (choice.splinters.bits() > 0).then(|| system.clone());
        let bounds = Bounds::new(choice.column, system.take(choice.column));
        match (self.solve_shadow(system, &bounds), whole) {
            (Err(Open::Model(model)), Some(whole)) => match bounds.extend(model) {
                Some(model) => Err(Open::Model(model)),
                None => self.solve_inexact(whole, &bounds, &choice),
            },
            (outcome, _) => outcome.map_err(|open| bounds.complete(open)),
        }
    }

    fn solve_with(&self, mut system: System, rows: impl IntoIterator<Item = Row>) -> Outcome {
        for row in rows {
            self.spend(1 + row.terms.len() / 2 + row.constant.bits() as usize / 64 + row.surcharge())?;
            if let Err(refutation) = system.insert(row) {
                return Ok(refutation);
            }
        }
        self.solve(system)
    }

    /// Most sums of two bounds are redundant. Those that seem so are left out until a solution breaks one.
    fn solve_shadow(&self, rest: System, Bounds { column, sides: [lowers, uppers] }: &Bounds) -> Outcome {
        let weight = |rows: &[Row]| rows.iter().map(Row::surcharge).sum::<usize>();
        self.spend((lowers.len() + weight(lowers)) * uppers.len() + weight(uppers) * lowers.len())?;
        let sums = lowers.iter().flat_map(|lower| uppers.iter().map(|upper| lower.cancel(upper, *column)));
        let (mut left_out, mut rows): (Vec<Row>, Vec<Row>) = sums.partition(Row::seems_redundant);
        while !left_out.is_empty() {
            let model = match self.solve_with(rest.clone(), rows.iter().cloned()) {
                Err(Open::Model(model)) => model,
                outcome => return outcome,
            };
            let taken = rows.len();
            let broken = left_out.extract_if(.., |row| row.value(&model).sign() == Sign::Minus);
            rows.extend(broken.map(|row| Row { ancestry: Ancestry::default(), ..row }));
            if rows.len() == taken {
                return Err(Open::Model(model));
            }
        }
        self.solve_with(rest, rows)
    }

    fn solve_equation(&self, mut system: System, column: Column, equation: [Row; 2]) -> Outcome {
        let rows = system.take(column);
        let pivot = equation[0].coefficient(column).cloned().unwrap_or_default();
        if pivot.bits() > 1 {
            let others = equation[0].terms.iter().filter(|term| term.0 != column);
            let shift = others.map(|(other, factor)| (*other, -factor.div_floor(&pivot)));
            return self.solve_shifted(system, rows, column, shift.filter(|term| term.1.bits() > 0).collect());
        }
        let sign = |row: &Row| row.coefficient(column).map(BigInt::sign);
        let substitute =
            |row: &Row| row.cancel(&equation[usize::from(sign(row) == Some(pivot.sign()))], column).replacing(row);
        let outcome = self.solve_with(system, rows.iter().map(substitute));
        outcome.map_err(|open| Bounds::new(column, equation.into()).complete(open))
    }

    /// Replaces the column by itself plus `shift`: a step of Euclid's algorithm on an equation's coefficients. This
    /// keeps the greatest common divisor of every sum of rows, so the proofs hold as they are in the old columns.
    fn solve_shifted(&self, rest: System, rows: Vec<Row>, column: Column, shift: Terms) -> Outcome {
        let shifted = rows.into_iter().map(|row| {
            let factor = row.coefficient(column).cloned().unwrap_or_default();
            Row { terms: Rc::new(combination(&1.into(), &row.terms, &factor, &shift)), ..row.clone() }.replacing(&row)
        });
        self.solve_with(rest, shifted).map_err(|open| {
            open.then(|mut model| {
                model.set(column, model.get(column) + model.sum(&shift));
                Open::Model(model)
            })
        })
    }

    /// Goes through the values of a narrow band instead, if they are fewer than the splinters.
    fn solve_inexact(&self, system: System, bounds: &Bounds, choice: &Choice) -> Outcome {
        let narrowest = system.bands().filter_map(|band| band.closed()).min_by(|a, b| a.0.cmp(&b.0));
        let splits = match narrowest.filter(|(width, _)| *width.magnitude() <= choice.splinters) {
            Some((width, [lower, _])) => vec![(lower.clone(), width.magnitude() + 1u32)],
            None => bounds.splits(choice.side),
        };
        if self.is_brief.get() && splits.iter().map(|(_, count)| count).sum::<BigUint>().bits() > BRIEF_SPLINTER_BITS {
            return Err(Open::Exhausted);
        }
        self.splinter(system, bounds, splits)
    }

    fn splinter(&self, mut system: System, bounds: &Bounds, mut splits: Vec<(Row, BigUint)>) -> Outcome {
        splits.retain(|(_, count)| count.bits() > 0);
        let Some((row, count)) = splits.pop() else {
            let moved = Bounds::new(bounds.column, system.take(bounds.column));
            return self.solve_shadow(system, &moved).map_err(|open| bounds.complete(open));
        };
        self.split_at(&row, BigUint::ZERO, |is_above, row| {
            let mut system = system.clone();
            if !is_above {
                return self.solve_with(system, [row]);
            }
            let rest = splits.iter().cloned().chain([(row.clone(), &count - 1u32)]).collect();
            system.insert(row).map_or_else(Ok::<Refutation, Open>, |()| self.splinter(system, bounds, rest))
        })
    }
}
