//! The rows of an open table in batches, as the jobs take them.

use crate::read::error::{ReadError, ReadErrorKind};
use crate::read::grid::{Batch, Rows};
use crate::sample::Row;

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
