//! Upper limits on single columns, found by interval arithmetic before the search starts.
//!
//! Each operation on a machine integer has a column that counts how often it wraps, with a huge coefficient, which is
//! the Omega test's worst case. Intervals usually show at once that the count is 0, or at most 1.

use super::columns::{Columns, Known};
use super::row::{Column, Row};
use num_bigint::{BigInt, Sign};
use std::collections::{BTreeMap, BTreeSet};

const PASSES: usize = 6;
/// With no coefficient of more bits than this, the search needs no help.
const HARMLESS_BITS: u64 = 7;

/// For columns that have a large coefficient, a row `limit - column >= 0` if one is found.
pub fn limits(known: &[Known], columns: &Columns) -> BTreeMap<Column, Row> {
    let rows = || known.iter().filter_map(Known::as_row);
    let mut limits = BTreeMap::new();
    let large = rows().flat_map(|row| row.terms.iter()).filter(|(_, factor)| factor.bits() > HARMLESS_BITS);
    let large: BTreeSet<Column> = large.map(|(column, _)| *column).collect();
    for _ in 0..PASSES {
        if large.is_empty() || rows().filter(|row| lower_limits(row, &mut limits, columns)).count() == 0 {
            break;
        }
    }
    limits.retain(|column, _| large.contains(column));
    limits
}

/// Limits each column that the row subtracts, if those that it adds are limited. Returns whether any limit fell.
fn lower_limits(row: &Row, limits: &mut BTreeMap<Column, Row>, columns: &Columns) -> bool {
    let with_sign = |sign| row.terms.iter().filter(move |(_, factor)| factor.sign() == sign);
    let added = with_sign(Sign::Plus).map(|(column, factor)| Some(&limits.get(column)?.constant * factor));
    let largest = added.sum::<Option<BigInt>>().map(|added| added + &row.constant);
    let Some(largest) = largest.filter(|largest| largest.sign() != Sign::Minus) else { return false };
    let mut has_fallen = false;
    for (column, factor) in with_sign(Sign::Minus) {
        if limits.get(column).is_none_or(|limit| &largest / -factor < limit.constant) {
            let others = row.terms.iter().filter(|(other, _)| other != column);
            let limit = others.fold(row.clone(), |rest, (other, factor)| match factor.sign() {
                Sign::Plus => rest.cancel(&limits[other], *other),
                _ => rest.cancel(&columns.natural(*other), *other),
            });
            if limit.constant.sign() != Sign::Minus {
                limits.insert(*column, limit);
                has_fallen = true;
            }
        }
    }
    has_fallen
}
