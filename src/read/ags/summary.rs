//! Summaries of a grading (GRAG), one to a record.

use super::ags4::Record;
use super::headings::FRACTIONS;
use super::record::{new_test, result};
use crate::read::exchange::SpecimenTest;
use crate::read::plan::Role;
use crate::sample::is_missing;

pub fn read(record: Record<'_>) -> SpecimenTest<'_> {
    let cells = FRACTIONS
        .map(|(fraction, heading)| result(record, Role::SummaryFraction(fraction), heading));
    let results = cells.into_iter().filter(|result| !is_missing(&result.text));
    let mut test = new_test(record);
    test.add(Ok(results.collect()));
    test
}
