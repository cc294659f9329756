//! The rows of an open table one at a time, for other programs.

use super::sample_table::SampleTable;
use crate::read::error::ReadError;
use crate::read::grid::Batch;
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

impl SampleTable {
    /// The rows, in the order of the file.
    pub fn into_rows(self) -> SampleRows {
        SampleRows {
            table: self,
            batch: Batch::default(),
            next: 0,
            has_ended: false,
        }
    }
}

impl SampleRows {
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
