//! The samples of an AGS file: each grading (GRAT, or else GRAG) is paired with the sets of limits
//! (LLPL) that may be of the same soil.

use super::headings::SIZE;
use super::sample_records::SampleRecords;
use super::sample_tests;
use crate::read::exchange::{FileNotes, TestedSample, pairings};
use crate::read::grid::BuiltSample;
use crate::read::headers::Context;
use crate::sample::DecimalMark;

/// One row for each sample, and more for a sample with several curves or sets of limits.
pub fn samples(
    samples: &[SampleRecords],
    context: &Context,
    notes: &mut FileNotes,
) -> Vec<BuiltSample> {
    let mark = decimal_mark(samples, context);
    let tested = samples.iter().map(|sample| TestedSample {
        name: sample.name(),
        level: Some(&sample.level),
        line: sample.line,
        cells: sample.key_cells().to_vec(),
        tests: sample_tests::read(&sample.records, mark, notes),
    });
    pairings::rows(tested.collect(), mark, context)
}

/// The mark that the user states, or else the one that the sizes show.
fn decimal_mark(samples: &[SampleRecords], context: &Context) -> DecimalMark {
    let mut records = samples.iter().flat_map(|sample| &sample.records);
    match context.options.decimal {
        Some(stated) => stated.into(),
        None if records.any(|record| record.get(SIZE).starts_with("0,")) => DecimalMark::SeemsComma,
        None => DecimalMark::Unstated,
    }
}
