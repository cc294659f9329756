//! Puts a table's headers together from the rows that they are spread over.

use std::ops::Range;

use super::header_row::{distinct_labels, names_curve};
use super::two_rows::RowPair;
use crate::read::cells::{CellBuffer, Grid};
use crate::read::headers::{Context, Label, is_dash, is_in_microns, is_result, is_unit, with_unit};
use crate::read::text::{is_number, shorten};
use crate::sample::Cells;

/// The headers of a table.
#[derive(Clone, Default)]
pub struct Headers {
    /// One for each column.
    pub names: Vec<String>,
    /// The texts above the sieve columns, nearest first, such as "Percent passing".
    pub titles: Vec<String>,
    /// For each column, the text that spans it in the row above its own header.
    pub upper: Vec<String>,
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
        let mut headers = Headers::plain(grid, row);
        headers.take_keys_from_above(grid, context);
        let next_row = grid.cells(row + 1);
        if has_only_units(next_row) || headers.is_row_of_units(next_row, context) {
            headers.add_units(next_row, context);
        }
        headers
    }

    /// The headers on exactly these rows, which may be none.
    pub fn on_rows(grid: &Grid, rows: Range<usize>, context: &Context) -> Headers {
        let names = vec![String::new(); grid.width(0..grid.len())];
        if rows.is_empty() {
            return Headers {
                names,
                rows,
                ..Headers::default()
            };
        }
        let mut headers = Headers::plain(grid, rows.start);
        for row in rows.start + 1..rows.end {
            let lower = grid.cells(row);
            headers.names.resize(names.len(), String::new());
            if has_only_units(lower) || headers.is_row_of_units(lower, context) {
                headers.add_units(lower, context);
                continue;
            }
            let upper = CellBuffer::from_iter(&headers.names);
            let side_by_side = |column| {
                format!("{} {}", upper.cells().get(column), lower.trimmed(column))
                    .trim()
                    .to_owned()
            };
            let joined = RowPair::new(upper.cells(), lower, context).join();
            headers.names = joined.unwrap_or_else(|| (0..names.len()).map(side_by_side).collect());
            headers.upper = spanning_texts(grid, row);
            headers.rows.end += 1;
        }
        headers.titles = headers.titles_above_sieves(grid, rows.end - 1, context);
        headers
    }

    /// The cells of one row, as they are.
    fn plain(grid: &Grid, row: usize) -> Headers {
        Headers {
            names: grid
                .cells(row)
                .iter()
                .map(|it| it.trim().to_owned())
                .collect(),
            titles: Vec::new(),
            upper: spanning_texts(grid, row),
            rows: row..row + 1,
        }
    }

    /// Joins `row` to the row below or above it, if that gives more known headers.
    fn on_one_or_two_rows(grid: &Grid, row: usize, context: &Context) -> Headers {
        let count_known =
            |names: &[String]| distinct_labels(names.iter().map(String::as_str), context).len();
        let alone = Headers::plain(grid, row);
        let mut candidates = Vec::new();
        let above = row
            .checked_sub(1)
            .filter(|_| may_have_upper_headers(grid, row));
        for upper in [Some(row), above].into_iter().flatten() {
            // A row of numbers that each have a header is the first sieve, even beside a count under `No.`.
            let has_header = |(column, _): (usize, &str)| !grid.cell(upper, column).is_empty();
            let is_first_sieve = grid.cells(upper + 1).iter().any(is_number)
                && grid.filled(upper + 1).all(has_header);
            if is_first_sieve && names_curve(&distinct_labels(grid.cells(upper).iter(), context)) {
                continue;
            }
            let pair = RowPair::new(grid.cells(upper), grid.cells(upper + 1), context);
            let Some(names) = pair.join() else { continue };
            // What stands between the headers and their units is not a sample.
            let is_over_units = upper == row
                && has_only_units(grid.cells(row + 2))
                && !has_only_units(grid.cells(row + 1))
                && !grid.cells(row + 1).iter().any(is_number);
            let gain = count_known(&names).cmp(&count_known(&alone.names));
            if pair.splits_a_test || gain.is_gt() || (is_over_units && gain.is_eq()) {
                candidates.push((names, upper..upper + 2));
            }
        }
        let best = candidates
            .into_iter()
            .max_by_key(|(names, _)| count_known(names));
        match best {
            Some((names, rows)) => Headers {
                names,
                upper: spanning_texts(grid, rows.end - 1),
                rows,
                ..alone
            },
            None => alone,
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
            let has_cells = || {
                grid.column(column)
                    .skip(self.rows.end)
                    .any(|cell| !cell.is_empty())
            };
            if name.is_empty()
                && let Some(text) = above.find(|text| !text.is_empty())
                && context.label(text).is_some_and(|label| label.is_key())
                && !text.ends_with(':')
                && has_cells()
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

/// Whether another row is directly above this one, and is not a line of a form such as `Sample:, A`.
fn may_have_upper_headers(grid: &Grid, row: usize) -> bool {
    let number = |row: usize| grid.address(row, 0).row;
    let is_adjacent = row > 0 && row < grid.len() && number(row) == number(row - 1) + 1;
    is_adjacent && !grid.filled(row - 1).any(|(_, text)| text.ends_with(':'))
}

/// For each cell of a row, the text that spans it in the row above.
fn spanning_texts(grid: &Grid, row: usize) -> Vec<String> {
    let has_upper = may_have_upper_headers(grid, row);
    let mut spanning = "";
    let texts = (0..grid.cells(row).len())
        .filter(|_| has_upper)
        .map(|column| {
            let own = grid.cells(row - 1).trimmed(column);
            spanning = if own.is_empty() { spanning } else { own };
            shorten(spanning)
        });
    texts.collect()
}

fn has_only_units(row: Cells) -> bool {
    let mut filled = row.iter().filter(|cell| !is_dash(cell));
    filled.clone().count() > 1 && filled.all(is_unit)
}

/// Whether a column holds the names of samples or holes, which have no unit.
fn holds_names(header: &str, context: &Context) -> bool {
    matches!(context.label(header), Some(Label::Id(_) | Label::Hole))
}
