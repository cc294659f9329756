//! The percent in each range of sizes, turned into percent passing.

use super::entry::{Entry, cells_error};
use crate::exact::Num;
use crate::read::headers::SizeRange;
use crate::read::plan::{RANGES_SLACK, Role};
use crate::sample::{DecimalMark, Field, Reading, RowError, SampleBuilder};

/// How many points the sum may be from 100 through rounding alone.
const ROUNDING: Num = Num::ratio(1, 2);

/// Records the percent passing each bound of the ranges. An empty range has nothing in it, which
/// the sum of the others confirms.
pub fn record_ranges<'t>(
    builder: &mut SampleBuilder,
    entries: impl Iterator<Item = Entry<'t>>,
    mark: DecimalMark,
) -> Result<(), RowError> {
    let mut ranges = Vec::new();
    let mut filled = Vec::new();
    for entry in entries {
        if let Role::Range(range) = entry.role {
            let amount = entry.amount(mark)?;
            filled.extend(amount.is_some().then_some(entry.cell));
            ranges.push((range, amount.unwrap_or(Num::ZERO)));
        }
    }
    let sum = ranges.iter().fold(Num::ZERO, |sum, (_, part)| sum + part);
    if sum.is_zero() {
        return Ok(());
    }
    let difference = (&sum - Num::HUNDRED).abs();
    if difference > RANGES_SLACK {
        let reason = format!("the ranges of sizes add up to {sum} %, not 100");
        return Err(cells_error(filled, reason));
    }
    if difference > ROUNDING {
        builder.warn(format!(
            "the ranges of sizes add up to {sum} %, and are scaled to 100"
        ));
    }
    ranges.sort_by_key(|(range, _)| range.lower);
    let have_gap = |[finer, coarser]: &[(SizeRange, Num); 2]| finer.0.upper != coarser.0.lower;
    if ranges.array_windows().any(have_gap) {
        let reason = "the ranges of sizes do not join up; give each of them once";
        return Err(cells_error(filled, reason));
    }
    let finest_bound = ranges.first().and_then(|(range, _)| range.lower);
    if let Some(size) = finest_bound {
        builder.record(Field::Passing(size), Reading::Value(Num::ZERO));
    }
    let mut finer = Num::ZERO;
    for (range, part) in ranges {
        finer = finer + part;
        if let Some(size) = range.upper {
            let passing = &finer * Num::HUNDRED / &sum;
            builder.record(Field::Passing(size), Reading::Value(passing));
        }
    }
    Ok(())
}
