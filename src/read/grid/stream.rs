//! Tables with one row per sample. They are streamed, so they may be of any length.

use super::batch::Batch;
use super::table::RowSource;
use crate::read::cells::{Grid, TextRows};
use crate::read::error::ReadError;
use crate::read::plan::{ColumnPlan, MAX_TITLE_ROWS, OpenTable, ROWS_AROUND_HEADERS, Segmenter};

/// Takes the rows of a table into batches, in their order.
pub struct RowTaker {
    table: OpenTable,
    hole_column: Option<usize>,
    /// A hole's name may be on its first row only.
    current_hole: String,
}

impl RowTaker {
    pub fn new(table: OpenTable, plan: &ColumnPlan) -> RowTaker {
        RowTaker {
            table,
            hole_column: plan.keys.hole,
            current_hole: plan.shared.hole.clone(),
        }
    }

    /// Takes a row of the batch's grid as a sample. A repeat of the headers is one only if it `keeps_all`.
    #[inline]
    pub fn take(&mut self, batch: &mut Batch, row: usize, keeps_all: bool) {
        if !self.table.admits(&mut batch.grid, row) && !keeps_all {
            return;
        }
        let hole = self
            .hole_column
            .map_or("", |it| batch.grid.cells(row).trimmed(it));
        if !hole.is_empty() {
            hole.clone_into(&mut self.current_hole);
        }
        batch.push_unbuilt(row, &self.current_hole);
    }
}

/// The rows of a table that have not been read yet.
pub struct StreamedRows {
    taker: RowTaker,
    /// Rows that are in memory, of which those before `next` have been given.
    waiting: Grid,
    next: usize,
    /// The rows after those, until their end.
    rest: Option<TextRows>,
    /// It is needed only for rows that the plan has not seen.
    segmenter: Option<Segmenter>,
    /// Everything from the start of the next table down, once that is found.
    pub later_tables: Option<Grid>,
}

impl StreamedRows {
    pub fn new(
        taker: RowTaker,
        grid: Grid,
        first_row: usize,
        rest: Option<TextRows>,
        segmenter: Option<Segmenter>,
    ) -> StreamedRows {
        let segmenter = segmenter.filter(|_| rest.is_some());
        StreamedRows {
            taker,
            waiting: grid,
            next: first_row,
            rest,
            segmenter,
            later_tables: None,
        }
    }

    #[inline]
    fn next_row(&mut self, grid: &mut Grid) -> Result<bool, ReadError> {
        if self.next < self.waiting.len() {
            grid.copy_row(&self.waiting, self.next);
            self.next += 1;
            return Ok(true);
        }
        match &mut self.rest {
            Some(text) => Ok(text.next_row(grid)?),
            None => Ok(false),
        }
    }

    /// How many of the rows of `grid` are this table's. Its last rows may be the titles of another, so
    /// this looks a little further, and then puts those rows back.
    fn count_own_rows(
        &mut self,
        grid: &mut Grid,
        segmenter: &Segmenter,
    ) -> Result<usize, ReadError> {
        let count = grid.len();
        let mut data_rows = 0;
        let mut has_more = true;
        while has_more
            && data_rows <= 2 * ROWS_AROUND_HEADERS
            && grid.len() <= count + MAX_TITLE_ROWS + 2 * ROWS_AROUND_HEADERS
        {
            has_more = self.next_row(grid)?;
            data_rows += usize::from(has_more && segmenter.is_data(grid.cells(grid.len() - 1)));
        }
        let end = if has_more {
            grid.len() - ROWS_AROUND_HEADERS
        } else {
            grid.len()
        };
        let start = segmenter.next_table(grid, 0..end).map(|(start, _)| start);
        if start.is_none() && self.next < self.waiting.len() {
            self.next -= grid.len() - count;
            return Ok(count);
        }
        let count = start.unwrap_or(count);
        let mut after = self.waiting.without_rows();
        (count..grid.len()).for_each(|row| after.copy_row(grid, row));
        if start.is_some() {
            (self.next..self.waiting.len()).for_each(|row| after.copy_row(&self.waiting, row));
            if let Some(mut text) = self.rest.take() {
                text.read_until(&mut after, |_| false)?;
            }
            self.later_tables = Some(std::mem::take(&mut after));
        }
        (self.waiting, self.next) = (after, 0);
        Ok(count)
    }
}

impl RowSource for StreamedRows {
    fn fill(&mut self, batch: &mut Batch) -> Result<(), ReadError> {
        // A whole batch may be repeats of the headers.
        let mut has_rows = true;
        while batch.len() == 0 && has_rows {
            batch.grid.clear();
            while batch.has_room_for_cells() && self.next_row(&mut batch.grid)? {}
            let mut count = batch.grid.len();
            if let Some(segmenter) = self.segmenter.take() {
                count = self.count_own_rows(&mut batch.grid, &segmenter)?;
                self.segmenter = Some(segmenter);
            }
            (0..count).for_each(|row| self.taker.take(batch, row, false));
            has_rows = count > 0;
        }
        Ok(())
    }

    fn most_left(&self) -> Option<usize> {
        self.rest
            .is_none()
            .then_some(self.waiting.len() - self.next)
    }
}
