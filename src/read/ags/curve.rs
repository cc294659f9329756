//! Grading curves (GRAT), one point to a record.

use super::ags4::Record;
use super::headings as ags4;
use super::headings::{PASSING, SIZE};
use super::record::{cell, new_test, result};
use super::sample_records::length_unit;
use crate::read::exchange::millimetres_in;
use crate::read::exchange::{SpecimenTest, TestResults};
use crate::read::plan::Role;
use crate::sample::{CellError, DecimalMark, Field, Reading, Size, is_missing};

/// The point in a record. There is none for the pan, or for a sieve that was not used.
pub fn point(record: Record<'_>, mark: DecimalMark) -> SpecimenTest<'_> {
    let mut test = new_test(record);
    let code = record.get(ags4::POINT_TYPE).to_uppercase();
    test.is_called_sedimentation = ags4::SEDIMENTATION_TYPES.contains(&code.as_str());
    test.add(read_point(record, mark));
    test
}

fn read_point(record: Record<'_>, mark: DecimalMark) -> TestResults<'_> {
    if is_missing(record.get(PASSING)) {
        return Ok(Vec::new());
    }
    let size_cell = cell(record, SIZE);
    let unit = length_unit(record.group, SIZE);
    let number = match Reading::mass(size_cell.text, mark) {
        Ok(Some(number)) if number.is_zero() => return Ok(Vec::new()),
        Err(error @ CellError::UnclearMark) => return Err(size_cell.error(error)),
        other => other.ok().flatten(),
    };
    let mm = number
        .zip(millimetres_in(unit))
        .map(|(number, unit)| number * unit);
    let Some(size) = mm.as_ref().and_then(Size::from_mm) else {
        return Err(size_cell.error(format!("this is not a size in {unit}")));
    };
    Ok(vec![result(
        record,
        Role::Test(Field::Passing(size)),
        PASSING,
    )])
}
