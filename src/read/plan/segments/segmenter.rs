//! Finds where each table of a sheet ends and the next begins, with its titles and headers.
//!
//! It needs only the rows near the one that it looks at, so it works in the same way on a whole sheet
//! and on rows that stream past.

use std::collections::HashSet;
use std::ops::Range;

use super::block::title;
use super::open_table::OpenTable;
use crate::read::cells::Grid;
use crate::read::error::ReadError;
use crate::read::headers::{Context, Label, speaks_of_amounts, tokens};
use crate::read::plan::columns::says_non_plastic;
use crate::read::plan::survey::{Headers, count_tests, distinct_labels, names_curve};
use crate::read::text::{is_number, is_plain_number, shorten};
use crate::sample::Cells;

/// How many rows above or below a row of headers can be a part of them.
pub const ROWS_AROUND_HEADERS: usize = 3;
/// How many rows above a table's headers can be its titles.
pub const MAX_TITLE_ROWS: usize = 50;

/// Follows a sheet whose tables have one row per sample, or one per sieve.
pub struct Segmenter {
    context: Context,
    /// The words that start each row above the first table.
    first_titles: Vec<Vec<String>>,
    table: CurrentTable,
}

/// The table whose end is being looked for.
struct CurrentTable {
    /// Its first row, which may be a title.
    start: usize,
    headers: Headers,
    /// The line under its headers.
    next_line: u64,
    /// The first cell of its first sample.
    first_name: String,
    /// The columns of tests, sizes and amounts.
    result_columns: Vec<usize>,
    key_columns: Vec<usize>,
    size_column: Option<usize>,
    rows: OpenTable,
}

impl CurrentTable {
    fn new(grid: &Grid, start: usize, headers: Headers, context: &Context) -> CurrentTable {
        let labels: Vec<_> = headers.names.iter().map(|it| context.label(it)).collect();
        let columns = |is_wanted: fn(&Label) -> bool| -> Vec<usize> {
            let is_wanted = |column: &usize| labels[*column].as_ref().is_some_and(is_wanted);
            (0..labels.len()).filter(is_wanted).collect()
        };
        let result_columns = columns(Label::holds_results);
        let has_amounts = !columns(|label| label.amount().is_some()).is_empty();
        let sizes = columns(|label| *label == Label::Size);
        CurrentTable {
            rows: OpenTable::new(grid, &headers, result_columns.clone(), context),
            start,
            next_line: headers
                .rows
                .clone()
                .last()
                .map_or(0, |row| grid.line(row) + 1),
            first_name: first_cell(grid.cells(headers.rows.end)).to_owned(),
            result_columns,
            key_columns: columns(Label::is_key),
            size_column: sizes.first().copied().filter(|_| has_amounts),
            headers,
        }
    }
}

impl Segmenter {
    /// Starts at the first table of a grid.
    pub fn new(grid: &Grid, headers: &Headers, context: &Context) -> Segmenter {
        let titles = (0..headers.rows.start).map(|row| tokens(first_cell(grid.cells(row))));
        Segmenter {
            context: context.clone(),
            first_titles: titles.collect(),
            table: CurrentTable::new(grid, 0, headers.clone(), context),
        }
    }

    /// For each table of a whole grid, its first row and the first row of its headers.
    pub fn starts(mut self, grid: &Grid) -> Result<Vec<(usize, usize)>, ReadError> {
        let mut starts = vec![(0, self.table.headers.rows.start)];
        while let Some((start, headers)) =
            self.next_table(grid, self.table.headers.rows.end..grid.len())
        {
            if start == headers.rows.start {
                self.check_no_loose_test(grid, start)?;
            }
            starts.push((start, headers.rows.start));
            self.table = CurrentTable::new(grid, start, headers, &self.context);
        }
        if starts.len() > 1 {
            self.check_names_are_above(grid)?;
        }
        Ok(starts)
    }

    /// The first row and the headers of the next table, if those are among these rows.
    pub fn next_table(&self, grid: &Grid, rows: Range<usize>) -> Option<(usize, Headers)> {
        // The rows before this one are known to be data, or headers that have been seen.
        let mut top = rows.start;
        for row in rows {
            if row < top
                || self.is_plainly_data(grid.cells(row))
                || !self.is_header_row(grid.cells(row))
            {
                continue;
            }
            let headers = self.headers_at(grid, row, top);
            let header_row = headers.rows.start;
            let above = top.max(header_row.saturating_sub(MAX_TITLE_ROWS))..header_row;
            top = headers.rows.end;
            // Headers right under others may be their second row, and are left to be reported.
            if grid.line(header_row) == self.table.next_line {
                continue;
            }
            let start = self.first_title_row(grid, above);
            let is_repeat = self.table.rows.is_repeat(grid.cells(row));
            if self.starts_table(grid, start..header_row, &headers, is_repeat) {
                return Some((start, headers));
            }
        }
        None
    }

    /// Whether a row has a result of the current table, so that it is no title.
    pub fn is_data(&self, cells: Cells) -> bool {
        let has_result = |column: &usize| {
            let cell = cells.get(*column);
            is_number(cell)
                || (!cell.is_empty() && says_non_plastic(cell) == Some(true))
                || cell.trim_start().starts_with(['<', '>'])
                || self.context.is_level(cell)
        };
        match self.table.size_column {
            Some(column) => matches!(
                self.context.label(cells.get(column)),
                Some(Label::Sieve(..) | Label::Pan | Label::Total)
            ),
            None => self.table.result_columns.iter().any(has_result),
        }
    }

    /// A quick look that passes over nearly every row of a long table.
    #[inline(always)]
    fn is_plainly_data(&self, cells: Cells) -> bool {
        let may_be_own_header = |column: &usize| {
            let header = self.table.headers.names[*column].as_bytes();
            cells.bytes(*column).trim_ascii() == header
        };
        (0..cells.len()).any(|column| is_plain_number(cells.bytes(column)))
            && !self.table.key_columns.iter().any(may_be_own_header)
    }

    fn is_header_row(&self, cells: Cells) -> bool {
        let table = &self.table;
        let is_own_header = |column: &usize| cells.trimmed(*column) == table.headers.names[*column];
        let repeats_key = table.key_columns.iter().any(is_own_header);
        // Sieves may be bare numbers. Any other row with a number is passed over at once.
        if (!repeats_key && cells.iter().any(is_number)) || table.rows.has_level(cells) {
            return false;
        }
        if cells.iter().filter(|cell| !cell.is_empty()).count() < 2 {
            return false;
        }
        let words = cells.iter().filter(|cell| !self.context.is_level(cell));
        let labels = distinct_labels(words, &self.context);
        // A sample with no tests may be described as `Sand` and `Clay`, but not in the tests' columns.
        let names_test = |column: &&usize| {
            let label = self.context.label(cells.get(**column));
            label.is_some_and(|label| label.is_test())
        };
        let has_key = labels.iter().any(Label::is_key);
        match count_tests(&labels) {
            _ if names_curve(&labels) => true,
            0 => false,
            1 => has_key && repeats_key,
            _ => has_key || table.result_columns.iter().filter(names_test).count() > 1,
        }
    }

    /// The headers around `row`, with nothing from the rows before `top` or far above it.
    fn headers_at(&self, grid: &Grid, row: usize, top: usize) -> Headers {
        let first = row.saturating_sub(ROWS_AROUND_HEADERS).max(top);
        let near = grid.slice(first..grid.len().min(row + ROWS_AROUND_HEADERS + 1));
        let mut headers = Headers::around(&near, row - first, &self.context);
        headers.rows = headers.rows.start + first..headers.rows.end + first;
        headers
    }

    /// Whether these headers, under these rows of titles, start a table and not just a page.
    fn starts_table(
        &self,
        grid: &Grid,
        titles: Range<usize>,
        headers: &Headers,
        is_repeat: bool,
    ) -> bool {
        let table = &self.table;
        match table.size_column {
            Some(column) if table.key_columns.is_empty() => {
                self.starts_curve(grid, titles, headers, column)
            }
            Some(_) => !is_repeat,
            None => {
                // What is said only above the first table holds for the pages after it.
                let says_amounts = |row: usize| grid.cells(row).iter().any(speaks_of_amounts);
                let needs_first = headers.rows.len() < table.headers.rows.len()
                    || table.headers.titles.iter().any(|it| speaks_of_amounts(it));
                !is_repeat
                    || (titles.start..headers.rows.end - 1).any(says_amounts)
                    || (!titles.is_empty() && !needs_first)
            }
        }
    }

    /// A hydrometer's table goes on from the sieves' one, and is the same sample. Another sample has a
    /// name of its own, or the same sizes again.
    fn starts_curve(
        &self,
        grid: &Grid,
        titles: Range<usize>,
        headers: &Headers,
        size_column: usize,
    ) -> bool {
        let table = &self.table;
        let is_new = |row: usize| {
            let mut earlier = table.start..table.headers.rows.start;
            !earlier.any(|other| grid.cells(other).iter().eq(grid.cells(row).iter()))
        };
        let names_sample = |row: usize| self.starts_with_key(grid.cells(row)) && is_new(row);
        let sizes = |rows: Range<usize>| {
            let rows = rows.map(|row| grid.cells(row));
            let points = rows
                .skip_while(|it| !self.is_data(*it))
                .take_while(|it| self.is_data(*it));
            points.map(move |cells| cells.trimmed(size_column))
        };
        let earlier: HashSet<&str> = sizes(table.headers.rows.end..titles.start).collect();
        let again = sizes(headers.rows.end..grid.len()).filter(|it| earlier.contains(it));
        titles.clone().any(names_sample) || again.count() > 1
    }

    /// The first of these rows that belongs to the table below them, or else their end.
    fn first_title_row(&self, grid: &Grid, rows: Range<usize>) -> usize {
        let mut start = rows.end;
        for row in rows.rev() {
            if self.is_line_of_form(grid.cells(row)) {
                start = row;
            } else if self.is_data(grid.cells(row)) {
                break;
            } else if self.is_title(grid, row) {
                start = row;
            }
        }
        start
    }

    /// Whether a row names a sample, or starts as one above the first table does.
    fn is_line_of_form(&self, cells: Cells) -> bool {
        let name = first_cell(cells);
        let numbers = cells.iter().filter(|cell| is_number(cell));
        // A hole may be called `BH`, which is also a word for one.
        if self.table.size_column.is_none() && numbers.count() > 1 && !name.contains(':') {
            return false;
        }
        let is_name = || self.context.label(name).is_some() || name.ends_with(':');
        let is_known = self.first_titles.contains(&tokens(name)) && !is_number(name);
        self.starts_with_key(cells) || (is_known && (is_name() || !self.is_data(cells)))
    }

    /// Whether a row that has no results is certainly not a sample that was not tested.
    fn is_title(&self, grid: &Grid, row: usize) -> bool {
        let (cells, table) = (grid.cells(row), &self.table);
        let is_alone = title(grid, row, &self.context).is_some();
        if table.size_column.is_some() {
            return is_alone && self.context.label(first_cell(cells)).is_none();
        }
        let follows_gap = row > 0 && grid.line(row) > grid.line(row - 1) + 1;
        let is_empty = |column: &usize| cells.trimmed(*column).is_empty();
        let has_no_key = !table.key_columns.is_empty() && table.key_columns.iter().all(is_empty);
        // As `Borehole 2` is worded like `Borehole 1`, unless the samples are too.
        let letters = |words: &[String]| words.concat().replace(|c: char| !c.is_alphabetic(), "");
        let own = letters(&tokens(first_cell(cells)));
        let is_like_title = self.first_titles.iter().any(|name| letters(name) == own);
        let stands_out = if own == letters(&tokens(&table.first_name)) {
            follows_gap && is_like_title
        } else {
            follows_gap || is_like_title
        };
        (is_alone && stands_out) || has_no_key || cells.iter().any(speaks_of_amounts)
    }

    /// As in `Sample, A` or `Sample: A`.
    fn starts_with_key(&self, cells: Cells) -> bool {
        let name = first_cell(cells).split(':').next();
        let label = name.and_then(|name| self.context.label(name));
        label.is_some_and(|label| label.is_key())
    }

    /// The rows between the last point of the current curve and row `end`, from the bottom up.
    fn rows_under_curve(&self, grid: &Grid, end: usize) -> impl Iterator<Item = usize> {
        let rows = (self.table.headers.rows.end..end).rev();
        rows.take_while(|row| self.table.size_column.is_some() && !self.is_data(grid.cells(*row)))
    }

    /// Fails if the names of the samples are under their curves, as each would go to the next curve.
    fn check_names_are_above(&self, grid: &Grid) -> Result<(), ReadError> {
        let is_misplaced = |row: &usize| {
            let cells = grid.cells(*row);
            self.starts_with_key(cells) && !self.first_titles.contains(&tokens(first_cell(cells)))
        };
        let Some(row) = self.rows_under_curve(grid, grid.len()).find(is_misplaced) else {
            return Ok(());
        };
        let reason = "a sample is named under its table; with several tables, name each above it";
        Err(ReadError::unclear(reason).on_line(grid.line(row)))
    }

    /// Fails for a test between two curves that could belong to either: one with nothing to part it
    /// from the headers at `header_row`, in a file that has none under its last curve.
    fn check_no_loose_test(&self, grid: &Grid, header_row: usize) -> Result<(), ReadError> {
        let name = |row: usize| first_cell(grid.cells(row));
        let names_test =
            |row: &usize| matches!(self.context.label(name(*row)), Some(Label::Test(_)));
        let test_above = |end: usize| self.rows_under_curve(grid, end).find(names_test);
        let Some(row) = test_above(header_row).filter(|_| test_above(grid.len()).is_none()) else {
            return Ok(());
        };
        let reason = format!(
            "`{}` could belong to the table above it or the one below; \
             start each sample with a row such as `Sample, A`",
            shorten(name(row))
        );
        Err(ReadError::unclear(reason).on_line(grid.line(row)))
    }
}

fn first_cell(cells: Cells<'_>) -> &str {
    let mut texts = cells.iter().map(str::trim);
    texts.find(|cell| !cell.is_empty()).unwrap_or_default()
}
