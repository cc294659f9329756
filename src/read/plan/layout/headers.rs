//! Puts a table's headers together from the rows that they are spread over.

use std::ops::Range;

use super::header_row::distinct_labels;
use super::transposed::is_result;
use super::two_rows::RowPair;
use crate::read::cells::Grid;
use crate::read::error::ReadError;
use crate::read::headers::{Context, Label, is_dash, is_in_microns, is_unit, with_unit};
use crate::read::limits::MAX_COLUMNS;
use crate::read::text::{is_number, number_repeats};
use crate::sample::Cells;

/// The headers of a table.
#[derive(Clone)]
pub struct Headers {
    /// One for each column.
    pub names: Vec<String>,
    /// The texts above the sieve columns, nearest first, such as "Percent passing".
    pub titles: Vec<String>,
    /// The rows that they are on. The data starts at the end of this range.
    pub rows: Range<usize>,
}

impl Headers {
    /// The headers on `row`, joined with any units or further headers above and below it.
    pub fn around(grid: &Grid, row: usize, context: &Context) -> Headers {
        let mut headers = Headers::on_one_or_two_rows(grid, row, context);
        headers.take_keys_from_above(grid, context);
        if headers.is_restated_by(grid.cells(headers.rows.end), context) {
            headers.rows.end += 1;
        }
        let next_row = grid.cells(headers.rows.end);
        if headers.is_row_of_units(next_row, context) {
            headers.add_units(next_row, context);
        }
        headers.titles = headers.titles_above_sieves(grid, row, context);
        headers
    }

    /// The headers on `row` alone, with any units below it.
    pub fn on_row(grid: &Grid, row: usize, context: &Context) -> Headers {
        let names = grid.cells(row).iter().map(|cell| cell.trim().to_owned());
        let mut headers = Headers {
            names: names.collect(),
            titles: Vec::new(),
            rows: row..row + 1,
        };
        headers.take_keys_from_above(grid, context);
        let next_row = grid.cells(row + 1);
        if has_only_units(next_row) || headers.is_row_of_units(next_row, context) {
            headers.add_units(next_row, context);
        }
        headers
    }

    /// Adds empty headers for any cells to the right of the last one.
    pub fn widen_to_data(&mut self, grid: &Grid) {
        let width = grid.width(self.rows.end..grid.len()).max(self.names.len());
        self.names.resize(width, String::new());
    }

    /// Makes the names all different, and checks that they are usable and include the mapped ones.
    pub fn finish(mut self, context: &Context) -> Result<Headers, ReadError> {
        if self.names.len() > MAX_COLUMNS {
            return Err(ReadError::too_large(format!(
                "the table has over {MAX_COLUMNS} columns; check its line endings"
            )));
        }
        self.names = number_repeats(self.names);
        context.check_mappings(&self.names)?;
        Ok(self)
    }

    /// Joins `row` to the row below or above it, if that gives more known headers.
    fn on_one_or_two_rows(grid: &Grid, row: usize, context: &Context) -> Headers {
        let count_known =
            |names: &[String]| distinct_labels(names.iter().map(String::as_str), context).len();
        let alone: Vec<String> = grid
            .cells(row)
            .iter()
            .map(|cell| cell.trim().to_owned())
            .collect();
        let mut candidates = Vec::new();
        for upper in [Some(row), row.checked_sub(1)].into_iter().flatten() {
            let pair = RowPair::new(grid.cells(upper), grid.cells(upper + 1), context);
            let Some(names) = pair.join() else { continue };
            // What stands between the headers and their units is not a sample.
            let is_over_units = upper == row
                && has_only_units(grid.cells(row + 2))
                && !has_only_units(grid.cells(row + 1))
                && !grid.cells(row + 1).iter().any(is_number);
            let gain = count_known(&names).cmp(&count_known(&alone));
            if pair.splits_a_test || gain.is_gt() || (is_over_units && gain.is_eq()) {
                candidates.push((names, upper..upper + 2));
            }
        }
        let best = candidates
            .into_iter()
            .max_by_key(|(names, _)| count_known(names));
        let (names, rows) = best.unwrap_or((alone, row..row + 1));
        Headers {
            names,
            titles: Vec::new(),
            rows,
        }
    }

    /// A cell that is merged down several rows of headers has its text in the top one.
    fn take_keys_from_above(&mut self, grid: &Grid, context: &Context) {
        let rows_above = self.rows.start.saturating_sub(2)..self.rows.start;
        for (column, name) in self.names.iter_mut().enumerate() {
            let mut above = rows_above
                .clone()
                .rev()
                .map(|row| grid.cell(row, column).trim());
            if name.is_empty()
                && let Some(text) = above.find(|text| !text.is_empty())
                && context.label(text).is_some_and(|label| label.is_key())
            {
                *name = text.to_owned();
            }
        }
    }

    /// Whether a row names the same tests again, as symbols do under their names.
    fn is_restated_by(&self, row: Cells, context: &Context) -> bool {
        if row.iter().any(is_number) {
            return false;
        }
        let columns = self.names.iter().zip(row.iter());
        let mut tests = columns
            .filter(|(_, cell)| !is_dash(cell))
            .filter_map(|(name, cell)| {
                Some((context.label(name).filter(Label::is_test)?, name, cell))
            })
            .peekable();
        tests.peek().is_some()
            && tests.all(|(test, name, cell)| {
                context.label(cell) == Some(test) && is_in_microns(name) == is_in_microns(cell)
            })
    }

    fn is_row_of_units(&self, row: Cells, context: &Context) -> bool {
        if row.iter().any(is_number) {
            return false;
        }
        // Dashes alone could be a sample with no tests, but not one that has no id either.
        let has_id_column = self
            .names
            .iter()
            .any(|name| matches!(context.label(name), Some(Label::Id(_))));
        if has_id_column && row.len() > 0 && row.iter().all(is_dash) {
            return true;
        }
        let measured: Vec<&str> = self
            .names
            .iter()
            .zip(row.iter())
            .filter(|(name, _)| context.label(name).is_some() && !holds_names(name, context))
            .map(|(_, cell)| cell)
            .collect();
        // A row with no sample's name may have units that are not known, beside some that are.
        let mut cells = self.names.iter().zip(row.iter());
        let is_unnamed = is_dash(row.get(0))
            && cells.all(|(name, cell)| !holds_names(name, context) || is_dash(cell));
        let fits = |cell: &&str| {
            is_unit(cell) || is_dash(cell) || (is_unnamed && !is_result(cell, context))
        };
        measured.iter().any(|cell| is_unit(cell)) && measured.iter().all(fits)
    }

    fn add_units(&mut self, row: Cells, context: &Context) {
        for (name, unit) in self.names.iter_mut().zip(row.iter()) {
            *name = with_unit(name, unit, context);
        }
        self.rows.end += 1;
    }

    /// The texts that span the first sieve column, on every row before the data but `main_row`.
    fn titles_above_sieves(&self, grid: &Grid, main_row: usize, context: &Context) -> Vec<String> {
        let is_sieve = |name: &String| matches!(context.label(name), Some(Label::Sieve(..)));
        let Some(first_sieve) = self.names.iter().position(is_sieve) else {
            return Vec::new();
        };
        let rows = (0..self.rows.end).rev().filter(|row| *row != main_row);
        rows.filter_map(|row| grid.spanning_cell(row, 0..first_sieve + 1))
            .map(str::to_owned)
            .collect()
    }
}

fn has_only_units(row: Cells) -> bool {
    let mut filled = row.iter().filter(|cell| !is_dash(cell));
    filled.clone().count() > 1 && filled.all(is_unit)
}

/// Whether a column holds the names of samples or holes, which have no unit.
fn holds_names(header: &str, context: &Context) -> bool {
    matches!(context.label(header), Some(Label::Id(_) | Label::Hole))
}
