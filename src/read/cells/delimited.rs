//! Text tables, whose cells are separated by commas, semicolons, tabs or bars.

use std::io;
use std::ops::RangeInclusive;

use super::grid::Grid;
use super::splitter::{Splitter, split_row};
use crate::read::error::ReadError;
use crate::read::limits::MAX_STORED;

/// Among equally good ones the last wins: a comma beside semicolons or tabs is probably a decimal mark.
const DELIMITERS: [u8; 4] = *b"|,;\t";
/// How many rows each delimiter is tried on.
const TRIAL_ROWS: u64 = 40;

/// The rows of a text table that have not been read yet.
pub struct TextRows {
    text: Splitter,
    /// The only columns that are wanted, if not all are.
    pub columns: Option<RangeInclusive<usize>>,
    /// Holds a whole row while those are taken from it.
    whole_row: Grid,
}

impl TextRows {
    /// Settles the delimiter. `count_headers` says how many known headers a way of splitting the text gives.
    pub fn new(mut text: Splitter, count_headers: impl Fn(&Grid) -> usize) -> io::Result<TextRows> {
        text.delimiter = match stated_delimiter(text.ahead()) {
            Some(delimiter) => text.skip_line().map(|()| delimiter)?,
            None => best_delimiter(text.ahead(), count_headers),
        };
        Ok(TextRows {
            text,
            columns: None,
            whole_row: Grid::default(),
        })
    }

    pub fn has_semicolons(&self) -> bool {
        self.text.delimiter == b';'
    }

    /// Adds the next row that is not blank to `grid`, and says whether there was one.
    #[inline(always)]
    pub fn next_row(&mut self, grid: &mut Grid) -> io::Result<bool> {
        loop {
            let has_row = match self.columns.clone() {
                None => self.text.next_row(grid)?,
                Some(columns) => self.next_part_of_row(columns, grid)?,
            };
            if !has_row || !grid.pop_if_blank() {
                return Ok(has_row);
            }
        }
    }

    fn next_part_of_row(
        &mut self,
        columns: RangeInclusive<usize>,
        grid: &mut Grid,
    ) -> io::Result<bool> {
        self.whole_row.clear();
        let has_row = self.text.next_row(&mut self.whole_row)?;
        if has_row {
            let cells = columns.map(|column| self.whole_row.cell(0, column));
            grid.push_row_like(&self.whole_row, 0, cells);
        }
        Ok(has_row)
    }

    /// Adds rows to `grid` until it `is_enough`, and says whether there may be more.
    pub fn read_until(
        &mut self,
        grid: &mut Grid,
        is_enough: impl Fn(&Grid) -> bool,
    ) -> Result<bool, ReadError> {
        while !is_enough(grid) {
            if !self.next_row(grid)? {
                return Ok(false);
            }
            if grid.bytes() > MAX_STORED {
                return Err(ReadError::too_large(
                    "the table is over 1 GB, and only a table with one row per sample can be streamed",
                ));
            }
        }
        Ok(true)
    }
}

/// Excel states the delimiter in a first line such as `sep=;`.
fn stated_delimiter(text: &str) -> Option<u8> {
    let rest = text.trim_start_matches('"').strip_prefix("sep=")?;
    let delimiter = rest.bytes().next()?;
    (delimiter.is_ascii() && !b"\"\r\n".contains(&delimiter)).then_some(delimiter)
}

/// The delimiter that gives the most known headers, or failing that splits the most rows.
fn best_delimiter(text: &str, count_headers: impl Fn(&Grid) -> usize) -> u8 {
    let is_present = |delimiter: &u8| memchr::memchr(*delimiter, text.as_bytes()).is_some();
    let mut candidates: Vec<u8> = DELIMITERS.into_iter().filter(is_present).collect();
    // Commas that are not in the first line may be the decimal marks of a table with one column.
    let first_line = text.lines().next().unwrap_or_default();
    if candidates == b"," && !first_line.contains(',') {
        candidates.push(b';');
    }
    if let [only] = candidates[..] {
        return only;
    }
    let score = |delimiter: &u8| {
        let grid = trial_split(text, *delimiter);
        let split_rows = grid.rows_from(0).filter(|cells| cells.len() > 1).count();
        (count_headers(&grid), split_rows)
    };
    candidates.into_iter().max_by_key(score).unwrap_or(b',')
}

fn trial_split(mut text: &str, delimiter: u8) -> Grid {
    let mut grid = Grid::default();
    for number in 1..=TRIAL_ROWS {
        if text.is_empty() {
            break;
        }
        let row = split_row(text, delimiter);
        grid.push_row(number, row.cells);
        text = text[row.length..].trim_start_matches(['\r', '\n']);
    }
    grid
}
