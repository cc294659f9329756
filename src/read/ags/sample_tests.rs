//! Sorts the records of a sample into its gradings and its sets of limits.

use indexmap::IndexMap;
use indexmap::map::Entry;

use super::ags4::Record;
use super::headings::{CURVE_GROUP, SPECIMEN, SPECIMEN_DEPTH, SUMMARY_GROUP};
use super::sample_records::depth_key;
use super::{curve, limits, summary};
use crate::read::exchange::{FALL_CONE, FileNotes, LoneOvenDried, SampleTests, SpecimenTest};
use crate::sample::DecimalMark;

/// Each record becomes a part of a test, or is named in `notes`.
pub fn read<'g>(
    records: &[Record<'g>],
    mark: DecimalMark,
    notes: &mut FileNotes,
) -> SampleTests<'g> {
    let mut curves: IndexMap<_, SpecimenTest> = IndexMap::new();
    let mut summaries = Vec::new();
    let mut limits = Vec::new();
    for &record in records {
        let group = record.group.name.as_str();
        let test = match group {
            CURVE_GROUP => curve::point(record, mark),
            SUMMARY_GROUP => summary::read(record),
            _ => limits::read(record),
        };
        match group {
            _ if test.is_empty() => notes.add(
                format!(
                    "rows of {} with no result to use are left out",
                    record.group.spell(group)
                ),
                record.line(),
            ),
            CURVE_GROUP => {
                match curves.entry((record.get(SPECIMEN), depth_key(record, SPECIMEN_DEPTH))) {
                    Entry::Occupied(curve) => curve.into_mut().add(test.results),
                    Entry::Vacant(place) => _ = place.insert(test),
                }
            }
            SUMMARY_GROUP => summaries.push(test),
            _ => {
                if limits::used_cone(record) {
                    notes.add(FALL_CONE, record.line());
                }
                limits.push(limits::prepared(test, record));
            }
        }
    }
    let mut tests = SampleTests::new(
        curves.into_values().collect(),
        limits,
        LoneOvenDried::StandsIn,
    );
    add_summaries(&mut tests.gradings, summaries, notes);
    tests
}

/// A summary is used only if no curve could be of the same specimen.
fn add_summaries<'g>(
    gradings: &mut Vec<SpecimenTest<'g>>,
    summaries: Vec<SpecimenTest<'g>>,
    notes: &mut FileNotes,
) {
    let curve_count = gradings.len();
    for summary in summaries {
        let curves = &gradings[..curve_count];
        if curves.iter().all(|curve| curve.is_apart_from(&summary)) {
            gradings.push(summary);
        } else {
            notes.add(
                "rows of GRAG are not used where GRAT has the curve",
                summary.line,
            );
        }
    }
}
