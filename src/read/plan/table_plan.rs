//! The plan itself: plain data that says how each cell of a sheet is read.

use std::borrow::Cow;

use super::columns::{ColumnPlan, Role, UnreadColumn};
use super::segments::{OpenTable, Segmenter};
use crate::read::cells::{CellBuffer, Grid};
use crate::read::headers::is_bound_sign;
use crate::read::options::Layout;
use crate::read::position::{CellAddress, CellRange};
use crate::read::text::is_number;
use crate::sample::is_missing;

/// How one sheet, or one text file, is read.
pub struct ReadingPlan {
    /// From the top down, or from left to right. There is at least one.
    pub tables: Vec<TablePlan>,
}

/// How one table is read.
pub struct TablePlan {
    /// Its cells, with the titles above it.
    pub grid: Grid,
    /// The headers of its samples' cells. They all differ, apart from empty ones.
    pub headers: Vec<String>,
    /// What the cell under each of those is read as.
    pub columns: ColumnPlan,
    pub shape: Shape,
    /// The hole that a title names.
    pub hole_above: Option<String>,
    pub outline: Outline,
}

/// Where the cells of each sample are.
pub enum Shape {
    /// Each row from `first_row` down is a sample.
    Rows {
        first_row: usize,
        /// Tells those rows from repeats of the headers.
        table: Box<OpenTable>,
        /// Finds the next table among rows that have not been read yet, unless the user said that there is none.
        segmenter: Option<Box<Segmenter>>,
    },
    /// Each sample is a column, which is a row of `samples`. `lines` has the line of each header.
    Columns { samples: Grid, lines: Vec<u64> },
    /// Each sample has several rows, with one value in each.
    Groups(Box<Groups>),
}

/// A table with one row per sieve or per test.
pub struct Groups {
    /// The headers of the grid's own columns.
    pub headers: Vec<String>,
    /// The column that names the sieve or test of each row.
    pub name: usize,
    /// The column that has its value.
    pub value: usize,
    pub values: RowValues,
    /// The grid's columns that are not read.
    pub unread: Vec<UnreadColumn>,
    /// Where each part of a sample's key goes among its cells.
    pub key_places: Vec<usize>,
    pub samples: Vec<RowGroup>,
}

/// What the value is, for each row of the grid.
pub enum RowValues {
    /// Its role and power of ten, if the row names a sieve or a test.
    Sieves(Vec<Option<(Role, i32)>>),
    /// Its place among the sample's cells.
    Tests(Vec<usize>),
}

/// The rows of one sample.
pub struct RowGroup {
    pub key: CellBuffer,
    pub rows: Vec<usize>,
}

/// The plan as it is shown and saved, with cells named as the spreadsheet names them.
#[derive(Clone)]
pub struct Outline {
    pub layout: Layout,
    /// It is open below if the table is streamed.
    pub range: CellRange,
    pub header_rows: usize,
    /// Each column of the table, or each row if its tests are named down a column.
    pub fields: Vec<ListedField>,
    /// Every filled cell that none of those accounts for.
    pub cells: Vec<ListedCell>,
    /// The headers, and the labels of the cells that the user named. They show that the cells have not moved.
    pub landmarks: Vec<(CellAddress, String)>,
}

/// A column or a row of a table.
#[derive(Clone, serde::Serialize)]
pub struct ListedField {
    /// The letters of a column, or the number of a row.
    pub position: String,
    pub header: String,
    pub read_as: Option<String>,
}

/// A cell by itself.
#[derive(Clone, serde::Serialize)]
pub struct ListedCell {
    pub cell: CellAddress,
    pub text: String,
    pub read_as: Option<String>,
    /// Whether it gives an input, and is not just the label or the unit of one.
    #[serde(skip)]
    pub is_value: bool,
    /// Why it could change a class, though it is not read.
    pub caution: Option<String>,
}

impl ListedCell {
    /// A cell that is not read, and is of no concern.
    pub(super) fn of(grid: &Grid, row: usize, column: usize) -> ListedCell {
        ListedCell {
            cell: grid.address(row, column),
            text: grid.cell(row, column).trim().to_owned(),
            read_as: None,
            is_value: false,
            caution: None,
        }
    }
}

impl Groups {
    /// The cells of one sample under the plan's headers, of which there are `width`.
    pub fn cells_of<'t>(
        &self,
        sample: &'t RowGroup,
        grid: &'t Grid,
        width: usize,
    ) -> Vec<Cow<'t, str>> {
        let mut cells = vec![Cow::Borrowed(""); width];
        match &self.values {
            RowValues::Tests(places) => {
                for &row in &sample.rows {
                    let cell = &mut cells[places[row]];
                    let value = self.value_in(grid, row);
                    if cell.is_empty() || (is_missing(cell) && !is_missing(&value)) {
                        *cell = value;
                    }
                }
            }
            // A column has its one value for the sample, or else all of its values in order.
            RowValues::Sieves(_) => {
                for (column, cell) in cells.iter_mut().enumerate() {
                    let texts =
                        Vec::from_iter(sample.rows.iter().map(|row| grid.cell(*row, column)));
                    let mut filled = texts.iter().copied().filter(|text| !text.is_empty());
                    let first = filled.next().unwrap_or_default();
                    *cell = if filled.all(|text| text == first) {
                        first.into()
                    } else {
                        texts.join("; ").into()
                    };
                }
            }
        }
        for (place, text) in self.key_places.iter().zip(sample.key.cells().iter()) {
            cells[*place] = text.into();
        }
        cells
    }

    /// The value of a row. A sign such as `>` in a column of its own makes it a bound.
    pub fn value_in<'t>(&self, grid: &'t Grid, row: usize) -> Cow<'t, str> {
        let value = grid.cell(row, self.value);
        let mut unread = self
            .unread
            .iter()
            .map(|it| grid.cells(row).trimmed(it.index));
        match unread.find(|text| is_bound_sign(text)) {
            Some(sign) if is_number(value) => format!("{sign}{}", value.trim()).into(),
            _ => value.into(),
        }
    }
}
