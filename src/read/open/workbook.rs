//! A workbook: finds its sheet, and reads that as a grid.

use std::ops::Range;

use super::format::Source;
use super::grid::open_sheet;
use crate::read::cells::Grid;
use crate::read::cells::workbook::{self, Merge, fill_merges};
use crate::read::error::ReadError;
use crate::read::grid::Table;
use crate::read::headers::Context;
use crate::read::plan::{Layout, layout};

pub fn workbook(source: Source, context: &Context) -> Result<Table, ReadError> {
    let wanted = context.options.sheet.as_deref();
    let sheet = workbook::read(source, wanted, |head| layout::has_tests(head, context))?;
    let merges = merges_over_samples(&sheet.grid, &sheet.merges, context);
    let mut table = fill_merges(sheet.grid, &merges)
        .and_then(|grid| open_sheet(grid, context))
        .map_err(|error| error.in_sheet(&sheet.name))?;
    let name = format!("sheet `{}`", sheet.name);
    let notes = std::iter::once(name.into()).chain(sheet.notes);
    table.columns.notes.splice(0..0, notes);
    Ok(table)
}

/// The parts of merged cells that give one value to several samples. A merged header stays one cell,
/// and so does a value that is merged over several tests.
fn merges_over_samples(grid: &Grid, merges: &[Merge], context: &Context) -> Vec<Merge> {
    if merges.is_empty() {
        return Vec::new();
    }
    let context = &context.for_grid(grid);
    match layout::find(grid, context) {
        Some(Layout::Wide(headers) | Layout::Long(headers)) => merges
            .iter()
            .filter(|merge| merge.rows.len() > 1 && is_data(merge, grid, &headers.rows))
            .map(Merge::first_column)
            .collect(),
        Some(Layout::Transposed { name_column }) => {
            let is_test_value = |merge: &&Merge| {
                let label = context.label(grid.cell(merge.rows.start, name_column));
                merge.columns.start > name_column && label.is_some_and(|label| label.is_test())
            };
            let values = merges.iter().filter(is_test_value);
            values.map(Merge::first_row).collect()
        }
        _ => Vec::new(),
    }
}

/// Whether a merged cell is below the headers, and does not repeat one of them.
fn is_data(merge: &Merge, grid: &Grid, header_rows: &Range<usize>) -> bool {
    let is_repeated = |row| grid.cell(row, merge.columns.start) == merge.text(grid);
    merge.rows.start >= header_rows.end && !header_rows.clone().any(is_repeated)
}
