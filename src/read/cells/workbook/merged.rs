//! Gives a merged cell to each sample that it spans.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::archive::too_large;
use crate::read::cells::grid::Grid;
use crate::read::error::ReadError;
use crate::read::limits::MAX_STORED;

/// The cells of a grid that one merged cell spans. Only the first has its text. A row with no cell
/// of its own is not in the grid, so a sample that is merged down in every column stays one row.
#[derive(Clone)]
pub struct Merge {
    pub rows: Range<usize>,
    pub columns: Range<usize>,
}

impl Merge {
    pub fn text<'g>(&self, grid: &'g Grid) -> &'g str {
        grid.cell(self.rows.start, self.columns.start)
    }

    /// The part of it that is in its first column.
    pub fn first_column(&self) -> Merge {
        Merge {
            rows: self.rows.clone(),
            columns: self.columns.start..self.columns.start + 1,
        }
    }

    /// The part of it that is in its first row.
    pub fn first_row(&self) -> Merge {
        Merge {
            rows: self.rows.start..self.rows.start + 1,
            columns: self.columns.clone(),
        }
    }
}

/// The grid with the text of each merge in all its cells. `merges` are in order of their first rows.
pub fn fill_merges(grid: Grid, merges: &[Merge]) -> Result<Grid, ReadError> {
    if merges.is_empty() {
        return Ok(grid);
    }
    let used_columns = used_columns(&grid);
    let mut filled = grid.without_rows();
    let mut waiting = merges.iter().peekable();
    let mut by_column: BTreeMap<usize, &Merge> = BTreeMap::new();
    for row in 0..grid.len() {
        while let Some(merge) = waiting.next_if(|merge| merge.rows.start <= row) {
            let columns = merge
                .columns
                .clone()
                .filter(|column| used_columns.contains(column));
            by_column.extend(columns.map(|column| (column, merge)));
        }
        by_column.retain(|_, merge| merge.rows.contains(&row));
        let merged_width = by_column.keys().next_back().map_or(0, |last| last + 1);
        for column in 0..grid.cells(row).len().max(merged_width) {
            filled.push_cell(match by_column.get(&column) {
                Some(merge) => merge.text(&grid),
                None => grid.cell(row, column),
            });
            if filled.bytes() > MAX_STORED {
                return Err(too_large());
            }
        }
        filled.end_row(grid.line(row));
    }
    Ok(filled)
}

/// The columns with some text of their own. To fill any other would make a sample of it.
fn used_columns(grid: &Grid) -> BTreeSet<usize> {
    let mut used = BTreeSet::new();
    for cells in grid.rows_from(0) {
        used.extend((0..cells.len()).filter(|column| !cells.get(*column).is_empty()));
    }
    used
}
