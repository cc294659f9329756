//! Whether a table writes its decimals with a comma.

use crate::message::Setting;
use crate::read::error::ReadError;
use crate::read::headers::Label;
use crate::read::options::Decimal;
use crate::read::text::{rough_number, shorten};
use crate::sample::{Cells, DecimalMark};

/// The mark that the first rows show, in the columns that are read.
pub fn infer(labels: &[Option<Label>], rows: &[Cells]) -> DecimalMark {
    if numeric_cells(labels, rows).any(|cell| has_decimal_mark(cell, ',')) {
        DecimalMark::SeemsComma
    } else {
        DecimalMark::Unstated
    }
}

/// The numbers that a stated decimal mark is checked against.
#[derive(Default)]
pub struct MarkEvidence<'t>(Vec<&'t str>);

impl<'t> MarkEvidence<'t> {
    pub fn add(&mut self, labels: &[Option<Label>], rows: &[Cells<'t>]) {
        self.0.extend(numeric_cells(labels, rows));
    }

    /// Fails if no number has the stated mark, and some number clearly has the other.
    pub fn check(&self, stated: Option<Decimal>) -> Result<(), ReadError> {
        let (mark, other) = match stated {
            None => return Ok(()),
            Some(Decimal::Point) => ('.', ','),
            Some(Decimal::Comma) => (',', '.'),
        };
        if self.0.iter().any(|cell| cell.contains(mark)) {
            return Ok(());
        }
        match self.0.iter().find(|cell| has_decimal_mark(cell, other)) {
            Some(cell) => Err(ReadError::does_not_fit(
                Setting::Decimal,
                format!("its numbers are written like `{}`", shorten(cell)),
            )),
            None => Ok(()),
        }
    }
}

fn numeric_cells<'t>(
    labels: &[Option<Label>],
    rows: &[Cells<'t>],
) -> impl Iterator<Item = &'t str> {
    let holds_numbers = |label: &Label| {
        label.is_test()
            || matches!(
                label,
                Label::Size | Label::Amount(_) | Label::Pan | Label::Total
            )
    };
    let columns =
        (0..labels.len()).filter(move |column| labels[*column].as_ref().is_some_and(holds_numbers));
    columns.flat_map(move |column| rows.iter().map(move |row| row.get(column)))
}

fn has_decimal_mark(cell: &str, mark: char) -> bool {
    let Some((whole, places)) = cell.trim().split_once(mark) else {
        return false;
    };
    let could_be_thousands = places.len() == 3 && whole != "0";
    !could_be_thousands && rough_number(cell).is_some()
}
