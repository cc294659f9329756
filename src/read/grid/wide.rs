//! Tables with one row per sample. They are streamed, so they may be of any length.

use std::io;
use std::ops::Range;

use super::assemble::{assemble_columns, finish, record};
use super::batch::Batch;
use super::entry::{check_alignment, column_entry, row_entries};
use super::pairs::sized_entries;
use super::summary::warn_if_summary;
use super::table::RowSource;
use crate::exact::Num;
use crate::read::cells::{Grid, Splitter};
use crate::read::error::ReadError;
use crate::read::error::RowFault;
use crate::read::headers::Context;
use crate::read::plan::{ColumnPlan, HeaderDetector, Headers, RowKind};
use crate::sample::{Cells, RowError, Sample, SampleBuilder, Scheme};

/// The rows of a table that have not been read yet.
pub struct WideRows {
    /// The rows that were read to find the layout; for a sheet, all of them.
    head: Grid,
    unread_head: Range<usize>,
    rest: Option<Splitter>,
    detector: HeaderDetector,
    hole_column: Option<usize>,
    /// A hole's name may be on its first row only.
    current_hole: String,
}

impl WideRows {
    pub fn new(
        head: Grid,
        rest: Option<Splitter>,
        headers: &Headers,
        plan: &ColumnPlan,
        context: &Context,
    ) -> WideRows {
        WideRows {
            detector: HeaderDetector::new(&head, headers, plan.test_indices(), context),
            unread_head: headers.rows.end..head.len(),
            head,
            rest,
            hole_column: plan.keys.hole,
            current_hole: String::new(),
        }
    }

    fn next_row(&mut self, grid: &mut Grid) -> io::Result<bool> {
        if let Some(row) = self.unread_head.next() {
            grid.copy_row(&self.head, row);
            return Ok(true);
        }
        match &mut self.rest {
            Some(text) => text.next_row(grid),
            None => Ok(false),
        }
    }
}

impl RowSource for WideRows {
    fn fill(&mut self, batch: &mut Batch) -> Result<(), ReadError> {
        while !batch.is_full() && self.next_row(&mut batch.grid)? {
            let grid = &mut batch.grid;
            if grid.pop_if_blank() {
                continue;
            }
            let row = grid.len() - 1;
            match self.detector.inspect(grid.cells(row)) {
                RowKind::Data => {}
                RowKind::UnderOtherHeaders => grid.mark_last(RowFault::UnderOtherHeaders),
                RowKind::RepeatedHeaders => {
                    grid.pop();
                    continue;
                }
            }
            let hole = self
                .hole_column
                .map_or("", |column| grid.cell(row, column).trim());
            if !hole.is_empty() {
                hole.clone_into(&mut self.current_hole);
            }
            batch.push_unbuilt(row, &self.current_hole);
        }
        Ok(())
    }

    fn most_left(&self) -> Option<usize> {
        self.rest.is_none().then_some(self.unread_head.len())
    }
}

/// The sample in one row.
#[inline(always)]
pub fn wide_sample(
    grid: &Grid,
    row: usize,
    headers: &[String],
    plan: &ColumnPlan,
    scheme: &Scheme,
) -> Result<Sample, RowError> {
    check_alignment(grid, row, headers.len())?;
    row_sample(plan, headers, grid.cells(row), grid.line(row), scheme)
}

/// The sample in cells that are known to be under their headers.
#[inline(always)]
pub fn row_sample(
    plan: &ColumnPlan,
    headers: &[String],
    cells: Cells,
    line: u64,
    scheme: &Scheme,
) -> Result<Sample, RowError> {
    let mut builder = Sample::builder();
    if let Some(warning) = plan.late_value_warning(cells) {
        builder.warn(warning);
    }
    let mut sample = if plan.has_twins || plan.has_pairs {
        let entries = sized_entries(plan, headers, cells, line, scheme)?;
        assemble_columns(builder, entries, plan, scheme)
    } else {
        let has_amounts = record_columns(&mut builder, plan, headers, cells, line, scheme)?;
        let entries = row_entries(plan, headers, cells, line);
        finish(builder, entries, has_amounts, plan.style, scheme)
    };
    let key = plan.keys.read(cells);
    // With no id, the word is usually in the first column.
    let first_cell = if key.id.is_empty() { cells.get(0) } else { "" };
    warn_if_summary(&mut sample, &[key.id, key.hole, key.depth, first_cell]);
    sample
}

/// Records the cell of each test, and says whether any is an amount, which is still to be added up.
#[inline(always)]
fn record_columns(
    builder: &mut SampleBuilder,
    plan: &ColumnPlan,
    headers: &[String],
    cells: Cells,
    line: u64,
    scheme: &Scheme,
) -> Result<bool, RowError> {
    let mut has_amounts = false;
    let point_is_decimal = plan.style.mark.point_is_decimal();
    for test in &plan.tests {
        // Most cells are only digits and a point. Reading them apart makes a long table much faster.
        if point_is_decimal
            && let Some(field) = test.plain_field()
            && let Some(number) = Num::parse_plain(cells.bytes(test.index))
        {
            builder.record_number(field, number);
        } else {
            let entry = column_entry(plan, test, headers, cells, line);
            record(builder, &entry, plan.style, scheme)?;
            has_amounts |= test.role.is_amount();
        }
    }
    Ok(has_amounts)
}
