//! Sorts the records of a sample into its gradings and its sets of limits.

use indexmap::IndexMap;
use indexmap::map::Entry;

use super::dictionary::{
    CURVE_GROUP, FRACTIONS, LIMITS, PASSING, POINT_TYPE, SEDIMENTATION_TYPES, SIZE, SPECIMEN,
    SPECIMEN_DEPTH, SUMMARY_GROUP,
};
use super::group::Record;
use super::{preparation, significant_figures};
use crate::read::error::line_error;
use crate::read::exchange::{
    FALL_CONE, FileNotes, LoneOvenDried, SampleTests, SpecimenTest, TestResult, TestResults,
    millimetres_in,
};
use crate::read::grid::PlacedCell;
use crate::read::plan::Role;
use crate::sample::{CellError, DecimalMark, Field, Reading, Size, is_missing};

/// Each record becomes a part of a test, or is named in `notes`.
pub fn sample_tests<'g>(
    records: &[Record<'g>],
    mark: DecimalMark,
    notes: &mut FileNotes,
) -> SampleTests<'g> {
    let mut curves: IndexMap<_, SpecimenTest> = IndexMap::new();
    let mut summaries = Vec::new();
    let mut limits = Vec::new();
    for &record in records {
        let test = read_record(record, mark);
        match record.group.name.as_str() {
            group if test.is_empty() => {
                let group = record.group.spell(group);
                let note = format!("rows of {group} with no result to use are left out");
                notes.add(note, test.line);
            }
            CURVE_GROUP => {
                match curves.entry((record.get(SPECIMEN), record.depth_key(SPECIMEN_DEPTH))) {
                    Entry::Occupied(curve) => curve.into_mut().add(test.results),
                    Entry::Vacant(place) => _ = place.insert(test),
                }
            }
            SUMMARY_GROUP => summaries.push(test),
            _ => {
                if preparation::used_cone(record) {
                    notes.add(FALL_CONE, test.line);
                }
                limits.push(preparation::prepared(test, record));
            }
        }
    }
    let curves = curves.into_values().collect();
    let mut tests = SampleTests::new(curves, limits, LoneOvenDried::StandsIn);
    // A summary is used only if no curve could be of the same specimen.
    summaries.retain(|summary| {
        let is_used = tests
            .gradings
            .iter()
            .all(|curve| curve.is_apart_from(summary));
        if !is_used {
            let note = "rows of GRAG are not used where GRAT has the curve";
            notes.add(note, summary.line);
        }
        is_used
    });
    tests.gradings.extend(summaries);
    tests
}

/// One point of a curve, one summary of a grading, or one set of limits.
fn read_record(record: Record<'_>, mark: DecimalMark) -> SpecimenTest<'_> {
    let depth = record.depth(SPECIMEN_DEPTH);
    let mut test = SpecimenTest::new(record.line(), record.get(SPECIMEN), depth);
    if let Some(fault) = record.fault() {
        test.add(Err(line_error(record.line(), fault)));
    }
    match record.group.name.as_str() {
        CURVE_GROUP => {
            let code = record.get(POINT_TYPE).to_uppercase();
            test.is_called_sedimentation = SEDIMENTATION_TYPES.contains(&code.as_str());
            test.add(point(record, mark));
        }
        SUMMARY_GROUP => {
            let columns = FRACTIONS.map(|(part, heading)| (Role::SummaryFraction(part), heading));
            test.add(Ok(results(record, &columns)));
        }
        _ => {
            let columns = LIMITS.map(|(field, heading)| (Role::Test(field), heading));
            test.add(Ok(results(record, &columns)));
            significant_figures::reconcile(&mut test, record.group);
        }
    }
    test
}

/// The cells under these headings that have a value.
fn results<'g>(record: Record<'g>, columns: &[(Role, &'static str)]) -> Vec<TestResult<'g>> {
    let results = columns.iter().map(|&(role, heading)| TestResult {
        role,
        text: record.get(heading).into(),
        line: record.line(),
        heading: record.group.spell(heading),
    });
    results.filter(|result| !is_missing(&result.text)).collect()
}

/// There is none for the pan, or for a sieve that was not used.
fn point(record: Record<'_>, mark: DecimalMark) -> TestResults<'_> {
    if is_missing(record.get(PASSING)) {
        return Ok(Vec::new());
    }
    let cell = PlacedCell {
        text: record.get(SIZE),
        line: record.line(),
        header: record.group.spell(SIZE),
    };
    let unit = record.group.unit(SIZE);
    let number = match Reading::mass(cell.text, mark) {
        Ok(Some(number)) if number.is_zero() => return Ok(Vec::new()),
        Err(error @ CellError::UnclearMark) => return Err(cell.error(error)),
        other => other.ok().flatten(),
    };
    let mm = number.zip(millimetres_in(unit)).map(|(size, mm)| size * mm);
    let Some(size) = mm.as_ref().and_then(Size::from_mm) else {
        return Err(cell.error(format!("this is not a size in {unit}")));
    };
    let role = Role::Test(Field::Passing(size));
    Ok(results(record, &[(role, PASSING)]))
}
