//! The specimen and the cells of one record.

use super::ags4::Record;
use super::headings::{SPECIMEN, SPECIMEN_DEPTH};
use super::sample_records::{depth_in_mm, length_unit};
use crate::read::error::line_error;
use crate::read::exchange::{Depth, SpecimenTest, TestResult};
use crate::read::grid::Cell;
use crate::read::plan::Role;

/// A test with no results yet, or with the fault of a record whose cells cannot be trusted.
pub fn new_test(record: Record<'_>) -> SpecimenTest<'_> {
    let depth = Depth {
        value: depth_in_mm(record, SPECIMEN_DEPTH),
        text: record.get(SPECIMEN_DEPTH),
        unit: length_unit(record.group, SPECIMEN_DEPTH),
    };
    let mut test = SpecimenTest::new(record.line(), record.get(SPECIMEN), depth);
    if let Some(fault) = record.fault() {
        test.add(Err(line_error(record.line(), fault)));
    }
    test
}

pub fn result<'g>(record: Record<'g>, role: Role, heading: &'static str) -> TestResult<'g> {
    TestResult {
        role,
        text: record.get(heading).into(),
        line: record.line(),
        heading: record.group.spell(heading),
    }
}

pub fn cell<'g>(record: Record<'g>, heading: &'static str) -> Cell<'g> {
    Cell {
        text: record.get(heading),
        line: record.line(),
        header: record.group.spell(heading),
    }
}
