//! Cells and ranges, named as a spreadsheet names them.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use super::limits::MAX_COLUMNS;

/// One cell, such as `H13`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct CellAddress {
    /// Counted from 1.
    pub row: u64,
    /// Counted from 0.
    pub column: usize,
}

/// A rectangle of cells, parsed from a text such as `A6:D11`. `A6:D` runs to the last row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CellRange {
    pub(super) first: CellAddress,
    pub(super) last_column: usize,
    pub(super) last_row: Option<u64>,
}

/// The text is not a [`CellRange`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "give the top left cell and the bottom right one, as in `A6:D11`; `A6:D` runs to the last row"
)]
#[non_exhaustive]
pub struct RangeError;

/// The letters of a column that is counted from 0.
pub fn column_name(column: usize) -> String {
    let letter = char::from(b'A' + (column % 26) as u8);
    match column / 26 {
        0 => letter.to_string(),
        rounds => format!("{}{letter}", column_name(rounds - 1)),
    }
}

/// The column that has these letters, counted from 0.
pub fn column_named(letters: &str) -> Option<usize> {
    let number = letters.bytes().try_fold(0, |number: usize, letter| {
        let place = usize::from(letter.to_ascii_uppercase().wrapping_sub(b'A'));
        (place < 26 && number < MAX_COLUMNS).then_some(number * 26 + place + 1)
    })?;
    number.checked_sub(1).filter(|column| *column < MAX_COLUMNS)
}

impl CellAddress {
    /// Takes `H13`, `h13` or `$H$13`.
    pub fn parse(text: &str) -> Option<CellAddress> {
        let text = text.trim().replace('$', "");
        let (letters, digits) = text.split_at(text.find(|c: char| c.is_ascii_digit())?);
        Some(CellAddress {
            row: digits.parse().ok().filter(|row| *row > 0)?,
            column: column_named(letters)?,
        })
    }
}

impl CellRange {
    pub(super) fn columns(self) -> RangeInclusive<usize> {
        self.first.column..=self.last_column
    }

    pub(super) fn rows(self) -> RangeInclusive<u64> {
        self.first.row..=self.last_row.unwrap_or(u64::MAX)
    }

    pub(super) fn contains(self, cell: CellAddress) -> bool {
        self.rows().contains(&cell.row) && self.columns().contains(&cell.column)
    }
}

impl FromStr for CellRange {
    type Err = RangeError;

    fn from_str(text: &str) -> Result<CellRange, RangeError> {
        let text = text.replace(['$', ' '], "");
        let (first, last) = text.split_once(':').ok_or(RangeError)?;
        // As in a spreadsheet, `A:D` is the whole of those columns.
        let top = || column_named(first).map(|column| CellAddress { row: 1, column });
        let last_cell = CellAddress::parse(last);
        let last_column = last_cell.map(|cell| cell.column).or(column_named(last));
        let range = CellRange {
            first: CellAddress::parse(first).or_else(top).ok_or(RangeError)?,
            last_column: last_column.ok_or(RangeError)?,
            last_row: last_cell.map(|cell| cell.row),
        };
        range
            .contains(range.first)
            .then_some(range)
            .ok_or(RangeError)
    }
}

impl fmt::Display for CellAddress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", column_name(self.column), self.row)
    }
}

impl serde::Serialize for CellAddress {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl fmt::Display for CellRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.first, column_name(self.last_column))?;
        self.last_row.map_or(Ok(()), |row| write!(f, "{row}"))
    }
}
