//! The rows of an open table: in batches for the jobs, and one at a time for other programs.

use super::SampleTable;
use crate::read::error::{ReadError, ReadErrorKind};
use crate::read::grid::{Batch, Rows};
use crate::sample::{Row, RowError, Sample};

/// One sample of a table.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SampleRow {
    /// The sample's own id, or else its position among the samples, counted from 1.
    pub id: String,
    /// The hole and depth, as far as the file gives them; otherwise empty.
    pub location: String,
    /// The line of the file or the row of the sheet, counted from 1.
    pub line: Option<u64>,
    /// The text under each of the table's headers, and then any cells that have no header.
    pub cells: Vec<String>,
    /// The test results, or why they could not be read.
    pub sample: Result<Sample, RowError>,
    /// The name of its file, if the tables are stacked.
    pub file: Option<String>,
    /// The name of its sheet, if the tables are stacked and it is from a workbook.
    pub sheet: Option<String>,
}

impl SampleRow {
    fn new(row: Row, width: usize) -> SampleRow {
        let columns = 0..width.max(row.cells.len());
        SampleRow {
            id: row.id().into_owned(),
            location: row.location(),
            line: row.line,
            cells: columns.map(|column| row.cells.get(column).into()).collect(),
            file: row.source.map(|source| source.file.clone()),
            sheet: row.source.and_then(|source| source.sheet.clone()),
            sample: row.sample,
        }
    }
}

/// An iterator over the rows of a table. It ends after an error that stops the file being read.
pub struct SampleRows {
    table: SampleTable,
    batch: Batch,
    /// The index in `batch` of the next row.
    next: usize,
    has_ended: bool,
}

impl SampleRows {
    pub(super) fn new(table: SampleTable) -> SampleRows {
        SampleRows {
            table,
            batch: Batch::default(),
            next: 0,
            has_ended: false,
        }
    }

    fn read_next(&mut self) -> Result<Option<SampleRow>, ReadError> {
        loop {
            if self.next == self.batch.len() {
                self.next = 0;
                if !self.table.batches.fill(&mut self.batch)? {
                    return Ok(None);
                }
            }
            let row = self.table.columns.row(&self.batch, self.next);
            self.next += 1;
            if self.table.selection.includes(&row) {
                return Ok(Some(SampleRow::new(row, self.table.headers().len())));
            }
        }
    }
}

impl Iterator for SampleRows {
    type Item = Result<SampleRow, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.has_ended {
            return None;
        }
        let next = self.read_next().transpose();
        self.has_ended = !matches!(next, Some(Ok(_)));
        next
    }
}

/// The rows that have not been read yet, and who is told as they are.
pub(crate) struct Batches {
    pub rows: Rows,
    pub(super) progress: Box<dyn FnMut(usize) + Send>,
    pub(super) is_cancelled: Box<dyn Fn() -> bool + Send>,
}

impl Batches {
    pub(super) fn new(rows: Rows) -> Batches {
        Batches {
            rows,
            progress: Box::new(|_| {}),
            is_cancelled: Box::new(|| false),
        }
    }

    /// Replaces the contents of `batch` with the next rows, and says whether there were any.
    pub fn fill(&mut self, batch: &mut Batch) -> Result<bool, ReadError> {
        if (self.is_cancelled)() {
            return Err(ReadError::new(ReadErrorKind::Cancelled, "it was cancelled"));
        }
        let has_rows = self.rows.fill(batch)?;
        if has_rows {
            (self.progress)(batch.len());
        }
        Ok(has_rows)
    }
}

/// Which samples of a table are wanted. By default they all are.
#[derive(Default)]
pub(crate) struct Selection {
    pub id: Option<String>,
    pub number: Option<u64>,
}

impl Selection {
    pub fn includes(&self, row: &Row) -> bool {
        let has_id = self.id.as_ref().is_none_or(|id| row.id() == id.trim());
        has_id && self.number.is_none_or(|number| row.number == number)
    }
}
