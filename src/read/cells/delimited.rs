//! Text tables, whose cells are separated by commas, semicolons, tabs or bars.

use super::grid::Grid;
use super::splitter::{Splitter, split_row};
use crate::read::error::ReadError;
use crate::read::limits::{HEAD_BYTES, HEAD_ROWS, MAX_STORED};

/// Among equally good ones the last wins: a comma beside semicolons or tabs is probably a decimal mark.
const DELIMITERS: [u8; 4] = *b"|,;\t";
/// How many rows each delimiter is tried on.
const TRIAL_ROWS: u64 = 40;

/// Settles the delimiter and reads the first rows that are not blank. `count_headers` says how many
/// known headers a way of splitting the text gives.
pub fn read_head(
    text: &mut Splitter,
    count_headers: impl Fn(&Grid) -> usize,
) -> Result<Grid, ReadError> {
    let start = text.ahead();
    text.delimiter =
        stated_delimiter(start).unwrap_or_else(|| best_delimiter(start, count_headers));
    let mut head = Grid::default();
    while head.len() < HEAD_ROWS && head.bytes() < HEAD_BYTES && text.next_row(&mut head)? {
        head.pop_if_blank();
    }
    Ok(head)
}

/// Adds all the remaining rows to `grid`, for a layout that cannot be streamed.
pub fn read_rest(mut text: Splitter, grid: &mut Grid) -> Result<(), ReadError> {
    while text.next_row(grid)? {
        grid.pop_if_blank();
        if grid.bytes() > MAX_STORED {
            return Err(ReadError::too_large(
                "the table is over 1 GB, and only a table with one row per sample can be streamed",
            ));
        }
    }
    Ok(())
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
