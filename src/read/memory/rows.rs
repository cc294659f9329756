//! Tables that are already in memory, column by column. Every row is a sample, even a blank one.

use crate::read::cells::Grid;
use crate::read::error::ReadError;
use crate::read::error::RowFault;
use crate::read::grid::Batch;
use crate::read::grid::RowSource;
use crate::read::headers::Context;
use crate::read::plan::{ColumnPlan, HeaderDetector, Headers, RowKind};

/// The cells of one column of a table in memory.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Column {
    /// Each float means its shortest decimal, so `0.6` is exactly six tenths. NaN is missing.
    Numbers(Vec<f64>),
    /// The text of each cell, as a file would have it.
    Text(Vec<String>),
}

impl Column {
    pub(super) fn len(&self) -> usize {
        match self {
            Column::Numbers(numbers) => numbers.len(),
            Column::Text(texts) => texts.len(),
        }
    }
}

/// The rows that have not been read yet.
pub struct MemoryRows {
    /// All of one length.
    columns: Vec<Column>,
    next: usize,
    /// Finds a second table under the first.
    detector: HeaderDetector,
    hole_column: Option<usize>,
    /// A hole's name may be on its first row only.
    current_hole: String,
}

impl MemoryRows {
    pub fn new(
        columns: Vec<Column>,
        head: &Grid,
        headers: &Headers,
        plan: &ColumnPlan,
        context: &Context,
    ) -> MemoryRows {
        MemoryRows {
            columns,
            next: 0,
            detector: HeaderDetector::new(head, headers, plan.test_indices(), context),
            hole_column: plan.keys.hole,
            current_hole: String::new(),
        }
    }

    pub fn len(&self) -> usize {
        row_count(&self.columns)
    }
}

impl RowSource for MemoryRows {
    fn fill(&mut self, batch: &mut Batch) -> Result<(), ReadError> {
        while !batch.is_full() && self.next < self.len() {
            copy_row(&self.columns, self.next, &mut batch.grid);
            self.next += 1;
            let row = batch.grid.len() - 1;
            if let RowKind::UnderOtherHeaders = self.detector.inspect(batch.grid.cells(row)) {
                batch.grid.mark_last(RowFault::UnderOtherHeaders);
            }
            let hole = self.hole_column.map(|column| batch.grid.cell(row, column));
            if let Some(hole) = hole.map(str::trim).filter(|hole| !hole.is_empty()) {
                hole.clone_into(&mut self.current_hole);
            }
            batch.push_unbuilt(row, &self.current_hole);
        }
        Ok(())
    }

    fn most_left(&self) -> Option<usize> {
        Some(self.len() - self.next)
    }
}

/// How many rows there are in columns that are all of one length.
pub fn row_count(columns: &[Column]) -> usize {
    columns.first().map_or(0, Column::len)
}

/// Adds a row to `grid`, on the line that it would have in a file under one line of headers.
pub fn copy_row(columns: &[Column], row: usize, grid: &mut Grid) {
    let mut digits = zmij::Buffer::new();
    for column in columns {
        match column {
            Column::Text(texts) => grid.push_cell(&texts[row]),
            Column::Numbers(numbers) if numbers[row].is_nan() => grid.push_cell(""),
            Column::Numbers(numbers) => {
                let text = digits.format(numbers[row]);
                grid.push_cell(text.strip_suffix(".0").unwrap_or(text));
            }
        }
    }
    grid.end_row(row as u64 + 2);
}
