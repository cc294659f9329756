//! The filled cells of one sheet, whatever the kind of workbook. Rows and columns count from 0.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::{Range, RangeInclusive};

use super::archive::{damaged, too_large};
use super::hidden::Hidden;
use super::merged::Merge;
use crate::message::Message;
use crate::read::cells::grid::Grid;
use crate::read::error::ReadError;
use crate::read::limits::{MAX_COLUMNS, MAX_STORED};

/// A longer run of empty columns is cut to this length, so that a stray cell costs little.
const MAX_GAP: usize = 64;

/// The rows of one sheet that are not blank.
#[derive(Clone)]
pub struct Sheet {
    pub name: String,
    pub grid: Grid,
    /// Its merged cells, in order of their first rows.
    pub merges: Vec<Merge>,
    /// What is hidden from a user who opens the workbook.
    pub notes: Vec<Message>,
}

/// A rectangle of cells.
pub struct Area {
    pub rows: RangeInclusive<u32>,
    pub columns: RangeInclusive<u32>,
}

struct SheetCell {
    row: u32,
    column: u32,
    text: Range<u32>,
}

/// Collects a sheet's cells, in any order.
#[derive(Default)]
pub struct SheetBuilder {
    text: String,
    cells: Vec<SheetCell>,
    row_count: usize,
    /// How many filled rows are wanted, if not all.
    enough: Option<usize>,
    pub merged: Vec<Area>,
    pub hidden: Hidden,
}

impl SheetBuilder {
    pub fn new(enough: Option<usize>) -> SheetBuilder {
        SheetBuilder {
            enough,
            ..SheetBuilder::default()
        }
    }

    /// Whether reading may stop.
    pub fn has_enough(&self) -> bool {
        self.enough.is_some_and(|enough| self.row_count > enough)
    }

    pub fn push(&mut self, row: u32, column: u32, text: &str) -> Result<(), ReadError> {
        if text.is_empty() {
            return Ok(());
        }
        if column as usize >= MAX_COLUMNS {
            return Err(damaged("a cell is beyond the last column"));
        }
        if self.text.len() + text.len() + self.cells.len() * size_of::<SheetCell>() > MAX_STORED {
            return Err(too_large());
        }
        if self.cells.last().is_none_or(|last| last.row != row) {
            self.row_count += 1;
        }
        let start = self.text.len() as u32;
        self.text.push_str(text);
        let text = start..self.text.len() as u32;
        self.cells.push(SheetCell { row, column, text });
        Ok(())
    }

    pub fn finish(mut self, name: &str) -> Result<Sheet, ReadError> {
        let position = |cell: &SheetCell| (cell.row, cell.column);
        self.cells.sort_unstable_by_key(position);
        if !self.cells.is_sorted_by(|a, b| position(a) < position(b)) {
            return Err(damaged("a cell has two values"));
        }
        self.merged.sort_by_key(|area| *area.rows.start());
        self.remove_covered_cells();

        let filled: BTreeSet<u32> = self.cells.iter().map(|cell| cell.column).collect();
        let columns = grid_columns(&filled);
        let grid = self.grid(&columns)?;
        let rows: Vec<u32> = (0..grid.len())
            .map(|row| (grid.line(row) - 1) as u32)
            .collect();
        let merges = self.merged.iter();
        let merges = merges.filter_map(|area| place_merge(area, &rows, &columns));
        Ok(Sheet {
            name: name.to_owned(),
            grid,
            merges: merges.collect(),
            notes: self.hidden.notes(&rows, &Vec::from_iter(filled)),
        })
    }

    /// A merged area shows its first cell only, though the others may still hold old values.
    fn remove_covered_cells(&mut self) {
        let mut waiting = self.merged.iter().peekable();
        let mut by_first_column: BTreeMap<u32, &Area> = BTreeMap::new();
        self.cells.retain(|cell| {
            while let Some(area) = waiting.next_if(|area| *area.rows.start() <= cell.row) {
                by_first_column.insert(*area.columns.start(), area);
            }
            while let Some((&left, &area)) = by_first_column.range(..=cell.column).next_back() {
                if area.rows.contains(&cell.row) {
                    let is_first = cell.row == *area.rows.start() && cell.column == left;
                    return is_first || !area.columns.contains(&cell.column);
                }
                by_first_column.remove(&left);
            }
            true
        });
    }

    fn grid(&self, columns: &BTreeMap<u32, usize>) -> Result<Grid, ReadError> {
        let mut grid = Grid::default();
        let mut sheet_columns = Vec::new();
        for (&in_sheet, &in_grid) in columns {
            let gap = in_grid - sheet_columns.len();
            sheet_columns.extend(in_sheet as usize - gap..=in_sheet as usize);
        }
        grid.set_sheet_columns(sheet_columns);
        for row in self.cells.chunk_by(|a, b| a.row == b.row) {
            let mut next_column = 0;
            for cell in row {
                let column = columns[&cell.column];
                for _ in next_column..column {
                    grid.push_cell("");
                }
                grid.push_cell(&self.text[cell.text.start as usize..cell.text.end as usize]);
                next_column = column + 1;
            }
            grid.end_row(u64::from(row[0].row) + 1);
            grid.pop_if_blank();
            if grid.bytes() > MAX_STORED {
                return Err(too_large());
            }
        }
        Ok(grid)
    }
}

/// The grid's column for each filled column of the sheet.
fn grid_columns(filled: &BTreeSet<u32>) -> BTreeMap<u32, usize> {
    let mut columns = BTreeMap::new();
    let mut next_in_sheet = 0;
    let mut next_in_grid = 0;
    for &column in filled {
        let gap = (column - next_in_sheet) as usize;
        let in_grid = next_in_grid + gap.min(MAX_GAP);
        columns.insert(column, in_grid);
        next_in_sheet = column + 1;
        next_in_grid = in_grid + 1;
    }
    columns
}

/// Where a merged area is among the filled rows and columns; `None` if its first cell is not there.
fn place_merge(area: &Area, rows: &[u32], columns: &BTreeMap<u32, usize>) -> Option<Merge> {
    let top = rows.binary_search(area.rows.start()).ok()?;
    let left = *columns.get(area.columns.start())?;
    let (_, right) = columns.range(..=*area.columns.end()).next_back()?;
    Some(Merge {
        rows: top..rows.partition_point(|row| row <= area.rows.end()),
        columns: left..right + 1,
    })
}
