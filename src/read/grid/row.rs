//! The sample in one row, under headers that many rows share. This is the hot path of a long table.

use super::assemble::{assemble_columns, finish, record};
use super::cautions::{warn_if_summary, warn_of_shared_cells, warn_of_unread_cells};
use super::entry::{check_alignment, column_entry, row_entries, shared_entries};
use super::pairs::sized_entries;
use crate::exact::Num;
use crate::read::cells::Grid;
use crate::read::plan::ColumnPlan;
use crate::sample::{Cells, RowError, Sample, SampleBuilder, Scheme};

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
    let mut sample = if plan.has_twins || plan.has_pairs || !plan.shared.results.is_empty() {
        let mut entries = sized_entries(plan, headers, cells, line, scheme)?;
        entries.extend(shared_entries(plan));
        assemble_columns(builder, entries, plan, scheme)
    } else {
        let has_amounts = record_columns(&mut builder, plan, headers, cells, line, scheme)?;
        let entries = row_entries(plan, headers, cells, line);
        finish(builder, entries, has_amounts, plan.style, scheme)
    };
    if let Ok(sample) = &mut sample {
        warn_of_shared_cells(sample, plan);
        warn_of_unread_cells(sample, &plan.unread, headers, cells, |_| line, |_| true);
    }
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
