//! Tables that are already in memory, column by column. Every row is a sample, even a blank one.

use crate::read::cells::Grid;
use crate::read::error::ReadError;
use crate::read::grid::{Batch, RowSource, RowTaker};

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
    taker: RowTaker,
}

impl MemoryRows {
    pub fn new(columns: Vec<Column>, taker: RowTaker) -> MemoryRows {
        MemoryRows {
            columns,
            next: 0,
            taker,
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
            self.taker.take(batch, batch.grid.len() - 1, true);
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
