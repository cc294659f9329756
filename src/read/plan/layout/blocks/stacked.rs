//! Tables one under another.

use std::collections::HashSet;
use std::ops::Range;

use super::{Block, title, titles_above};
use crate::read::cells::Grid;
use crate::read::error::ReadError;
use crate::read::headers::{Context, Label, speaks_of_amounts, tokens};
use crate::read::plan::columns::non_plastic::says_non_plastic;
use crate::read::plan::layout::Layout;
use crate::read::plan::layout::header_row::{count_tests, distinct_labels};
use crate::read::plan::layout::headers::Headers;
use crate::read::plan::layout::repeated_headers::{HeaderDetector, RowKind};
use crate::read::text::{is_number, shorten};
use crate::sample::Cells;

/// Where a block starts, and where its headers do.
#[derive(Clone, Copy)]
struct Start {
    row: usize,
    header_row: usize,
}

/// A block for each table, if there is more than one.
pub fn split(grid: &Grid, layout: &Layout, context: &Context) -> Result<Vec<Block>, ReadError> {
    let starts = match layout {
        Layout::Wide(headers) | Layout::Long(headers) => {
            Sheet::new(grid, headers, context).starts()?
        }
        Layout::Transposed { name_column } => transposed_starts(grid, *name_column, context),
        Layout::ByTest { .. } => Vec::new(),
    };
    if starts.len() < 2 {
        return Ok(Vec::new());
    }
    let ends = starts.iter().skip(1).map(|start| start.row);
    let block = |(start, end): (&Start, usize)| {
        let mut own = Grid::default();
        for row in start.row..end {
            own.copy_row(grid, row);
        }
        Block {
            titles: titles_above(&own, start.header_row - start.row, context),
            grid: own,
        }
    };
    Ok(starts
        .iter()
        .zip(ends.chain([grid.len()]))
        .map(block)
        .collect())
}

/// With one column per sample, a block starts at each row that names new samples. The same sieves
/// under no names, or under the same ones, are some other quantity.
fn transposed_starts(grid: &Grid, name_column: usize, context: &Context) -> Vec<Start> {
    let label = |row: usize| context.label(grid.cell(row, name_column));
    let is_test = |row: &usize| label(*row).is_some_and(|label| label.is_test());
    let first_test = (0..grid.len()).find(is_test).unwrap_or(0);
    let names_samples = |row: &usize| matches!(label(*row), Some(Label::Id(_) | Label::Size));
    let Some(first) = (0..first_test).find(names_samples) else {
        return Vec::new();
    };
    let name = |row: usize| grid.cell(row, name_column).trim();
    let samples = |row: usize| -> Vec<&str> {
        let cells = grid.cells(row).iter().skip(name_column + 1);
        cells.filter(|cell| !cell.is_empty()).collect()
    };
    let keys_above: Vec<&str> = (0..first)
        .filter(|row| label(*row).is_some_and(|label| label.is_key()))
        .map(name)
        .collect();
    let mut seen = HashSet::from([samples(first)]);
    let mut starts = vec![Start {
        row: 0,
        header_row: 0,
    }];
    for row in (first_test..grid.len()).filter(|row| name(*row) == name(first)) {
        let is_id = label(row) != Some(Label::Size);
        if !samples(row).is_empty() && (seen.insert(samples(row)) || is_id) {
            let above = (first_test..row).rev();
            let keys = above.take_while(|row| keys_above.contains(&name(*row)));
            let row = keys.last().unwrap_or(row);
            starts.push(Start {
                row,
                header_row: row,
            });
        }
    }
    starts
}

/// A grid whose first table has one row per sample, or one per sieve.
struct Sheet<'t> {
    grid: &'t Grid,
    first: &'t Headers,
    context: &'t Context,
    /// The words that start each row above the first table.
    preamble_names: Vec<Vec<String>>,
}

/// The table whose end is being looked for.
struct OpenTable {
    /// Its first row, which may be a title.
    start: usize,
    headers: Headers,
    /// The columns of tests, sizes and amounts.
    result_columns: Vec<usize>,
    key_columns: Vec<usize>,
    size_column: Option<usize>,
    detector: HeaderDetector,
}

impl OpenTable {
    fn new(grid: &Grid, start: usize, headers: Headers, context: &Context) -> OpenTable {
        let labels: Vec<_> = headers.names.iter().map(|it| context.label(it)).collect();
        let columns = |is_wanted: fn(&Label) -> bool| -> Vec<usize> {
            let is_wanted = |column: &usize| labels[*column].as_ref().is_some_and(is_wanted);
            (0..labels.len()).filter(is_wanted).collect()
        };
        let result_columns = columns(|label| !label.is_key());
        let has_amounts = !columns(|label| label.amount().is_some()).is_empty();
        let sizes = columns(|label| *label == Label::Size);
        OpenTable {
            detector: HeaderDetector::new(grid, &headers, result_columns.clone(), context),
            start,
            result_columns,
            key_columns: columns(Label::is_key),
            size_column: sizes.first().copied().filter(|_| has_amounts),
            headers,
        }
    }
}

impl<'t> Sheet<'t> {
    fn new(grid: &'t Grid, first: &'t Headers, context: &'t Context) -> Sheet<'t> {
        let names = (0..first.rows.start).map(|row| tokens(first_cell(grid.cells(row))));
        Sheet {
            grid,
            first,
            context,
            preamble_names: names.collect(),
        }
    }

    fn starts(&self) -> Result<Vec<Start>, ReadError> {
        let mut starts = vec![Start {
            row: 0,
            header_row: self.first.rows.start,
        }];
        let mut table = OpenTable::new(self.grid, 0, self.first.clone(), self.context);
        let mut data_start = table.headers.rows.end;
        for row in self.first.rows.end..self.grid.len() {
            if row < data_start || !self.is_header_row(row, &table) {
                continue;
            }
            let kind = table.detector.inspect(self.grid.cells(row));
            let is_repeat = matches!(kind, RowKind::RepeatedHeaders);
            let headers = self.headers_at(row, data_start);
            let header_row = headers.rows.start;
            let above = data_start..header_row;
            data_start = headers.rows.end;
            // Headers right under others may be their second row, and are left to be reported.
            let is_adjacent = self.grid.line(header_row) == self.grid.line(header_row - 1) + 1;
            if header_row == table.headers.rows.end && is_adjacent {
                continue;
            }
            let start = self.first_title_row(above.clone(), &table);
            if self.starts_table(start..header_row, &headers, is_repeat, &table) {
                self.check_no_loose_tests(above.start..start, header_row, &table)?;
                starts.push(Start {
                    row: start,
                    header_row,
                });
                table = OpenTable::new(self.grid, start, headers, self.context);
            }
        }
        if starts.len() > 1 {
            self.check_names_are_above(&table)?;
        }
        Ok(starts)
    }

    /// Fails if the names of the samples are under their curves, as each would go to the next curve.
    fn check_names_are_above(&self, last: &OpenTable) -> Result<(), ReadError> {
        let name = |row: usize| tokens(first_cell(self.grid.cells(row)));
        let mut below = (0..self.grid.len())
            .rev()
            .take_while(|row| !self.is_data(*row, last));
        let is_misplaced =
            |row: &usize| self.starts_with_key(*row) && !self.preamble_names.contains(&name(*row));
        match below.find(is_misplaced) {
            Some(row) if last.size_column.is_some() => Err(ReadError::unclear(
                "a sample is named under its table; with several tables, name each above it",
            )
            .on_line(self.grid.line(row))),
            _ => Ok(()),
        }
    }

    /// The headers around `row`, with nothing from the rows before `top` or far above it.
    fn headers_at(&self, row: usize, top: usize) -> Headers {
        const ROWS_AROUND: usize = 3;
        let first = row.saturating_sub(ROWS_AROUND).max(top);
        let mut near = Grid::default();
        for row in first..self.grid.len().min(row + ROWS_AROUND + 1) {
            near.copy_row(self.grid, row);
        }
        let mut headers = Headers::around(&near, row - first, self.context);
        headers.rows = headers.rows.start + first..headers.rows.end + first;
        headers
    }

    fn is_header_row(&self, row: usize, table: &OpenTable) -> bool {
        let cells = self.grid.cells(row);
        let repeats = |column: &usize| cells.get(*column).trim() == table.headers.names[*column];
        // Sieves may be bare numbers. Any other row with a number is passed over at once.
        if cells.iter().any(is_number) && !table.key_columns.iter().any(repeats) {
            return false;
        }
        let words = cells.iter().filter(|cell| !self.context.is_level(cell));
        let labels = distinct_labels(words, self.context);
        if labels.contains(&Label::Size) && labels.iter().any(|it| it.amount().is_some()) {
            return true;
        }
        // A sample with no tests may be described as `Sand` and `Clay`, but not in the tests' columns.
        let names_test = |column: &&usize| {
            let label = self.context.label(cells.get(**column));
            label.is_some_and(|label| label.is_test())
        };
        let has_key = labels.iter().any(Label::is_key);
        let is_over_results = table.result_columns.iter().filter(names_test).count() > 1;
        count_tests(&labels) > 1 && (has_key || is_over_results)
            || count_tests(&labels) == 1 && has_key && table.key_columns.iter().any(repeats)
    }

    /// Whether these headers, under these rows of titles, start a table and not just a page.
    fn starts_table(
        &self,
        titles: Range<usize>,
        headers: &Headers,
        is_repeat: bool,
        table: &OpenTable,
    ) -> bool {
        if let Some(size_column) = table.size_column {
            if !table.key_columns.is_empty() {
                return !is_repeat;
            }
            // A hydrometer's table goes on from the sieves' one, and is the same sample.
            let is_new = |row: usize| {
                let cells = || self.grid.cells(row).iter();
                let mut earlier = table.start..table.headers.rows.start;
                !earlier.any(|other| self.grid.cells(other).iter().eq(cells()))
            };
            let names_sample = titles
                .clone()
                .any(|row| self.starts_with_key(row) && is_new(row));
            let sizes = |rows: Range<usize>| {
                let is_point = |row: &usize| self.is_data(*row, table);
                let points = rows.skip_while(move |row| !is_point(row));
                let points = points.take_while(move |row| is_point(row));
                points.map(move |row| self.grid.cell(row, size_column).trim())
            };
            let earlier: HashSet<&str> = sizes(table.headers.rows.end..titles.start).collect();
            let again = sizes(headers.rows.end..self.grid.len()).filter(|it| earlier.contains(it));
            return names_sample || again.count() > 1;
        }
        // What is said only above the first table holds for the pages after it.
        let says_amounts = |row: usize| self.grid.cells(row).iter().any(speaks_of_amounts);
        let needs_first = headers.rows.len() < table.headers.rows.len()
            || table.headers.titles.iter().any(|it| speaks_of_amounts(it));
        !is_repeat
            || (titles.start..headers.rows.end - 1).any(says_amounts)
            || (!titles.is_empty() && !needs_first)
    }

    /// The first of these rows that belongs to the table below them, or else their end.
    fn first_title_row(&self, rows: Range<usize>, table: &OpenTable) -> usize {
        let is_field = |row: usize| {
            let name = first_cell(self.grid.cells(row));
            let is_name = || self.context.label(name).is_some() || name.ends_with(':');
            let numbers = self.grid.cells(row).iter().filter(|cell| is_number(cell));
            // A hole may be called `BH`, which is also a word for one.
            if table.size_column.is_none() && numbers.count() > 1 && !name.contains(':') {
                return false;
            }
            let is_known = self.preamble_names.contains(&tokens(name));
            self.starts_with_key(row)
                || (is_known && !is_number(name) && (is_name() || !self.is_data(row, table)))
        };
        let mut start = rows.end;
        for row in rows.rev() {
            if is_field(row) {
                start = row;
            } else if self.is_data(row, table) {
                break;
            } else if self.is_title(row, table) {
                start = row;
            }
        }
        start
    }

    /// Whether a row that has no results is certainly not a sample that was not tested.
    fn is_title(&self, row: usize, table: &OpenTable) -> bool {
        let cells = self.grid.cells(row);
        let is_alone = title(self.grid, row, self.context).is_some();
        if table.size_column.is_some() {
            return is_alone && self.context.label(first_cell(cells)).is_none();
        }
        let follows_gap = row > 0 && self.grid.line(row) > self.grid.line(row - 1) + 1;
        let is_empty = |column: &usize| cells.get(*column).trim().is_empty();
        let has_no_key = !table.key_columns.is_empty() && table.key_columns.iter().all(is_empty);
        // As `Borehole 2` is worded like `Borehole 1`, unless the samples are too.
        let letters = |words: &[String]| -> String {
            words
                .concat()
                .chars()
                .filter(|c| c.is_alphabetic())
                .collect()
        };
        let own = letters(&tokens(first_cell(cells)));
        let first_sample = first_cell(self.grid.cells(table.headers.rows.end));
        let is_like_title = self.preamble_names.iter().any(|name| letters(name) == own);
        let is_like_sample = own == letters(&tokens(first_sample));
        let stands_out = if is_like_sample {
            follows_gap && is_like_title
        } else {
            follows_gap || is_like_title
        };
        (is_alone && stands_out) || has_no_key || cells.iter().any(speaks_of_amounts)
    }

    fn is_data(&self, row: usize, table: &OpenTable) -> bool {
        let cells = self.grid.cells(row);
        let has_result = |column: &usize| {
            let cell = cells.get(*column);
            is_number(cell)
                || says_non_plastic(cell) == Some(true)
                || cell.trim_start().starts_with(['<', '>'])
                || self.context.is_level(cell)
        };
        match table.size_column {
            Some(column) => matches!(
                self.context.label(cells.get(column)),
                Some(Label::Sieve(..) | Label::Pan | Label::Total)
            ),
            None => table.result_columns.iter().any(has_result),
        }
    }

    /// As in `Sample, A` or `Sample: A`.
    fn starts_with_key(&self, row: usize) -> bool {
        let name = first_cell(self.grid.cells(row)).split(':').next();
        let label = name.and_then(|name| self.context.label(name));
        label.is_some_and(|label| label.is_key())
    }

    /// Fails for a test between two curves that could belong to either: one that ends these rows,
    /// with nothing to part it from the next headers, in a file that has none under its last curve.
    fn check_no_loose_tests(
        &self,
        rows: Range<usize>,
        header_row: usize,
        table: &OpenTable,
    ) -> Result<(), ReadError> {
        let loose_test = |rows: Range<usize>| {
            let mut below_curve = rows.rev().take_while(|row| !self.is_data(*row, table));
            below_curve.find(|row| {
                let label = self.context.label(first_cell(self.grid.cells(*row)));
                matches!(label, Some(Label::Test(_)))
            })
        };
        if table.size_column.is_some()
            && rows.end == header_row
            && let Some(row) = loose_test(rows)
            && loose_test(0..self.grid.len()).is_none()
        {
            let name = shorten(first_cell(self.grid.cells(row)));
            return Err(ReadError::unclear(format!(
                "`{name}` could belong to the table above it or the one below; \
                 start each sample with a row such as `Sample, A`"
            ))
            .on_line(self.grid.line(row)));
        }
        Ok(())
    }
}

fn first_cell(cells: Cells<'_>) -> &str {
    let mut texts = cells.iter().map(str::trim);
    texts.find(|cell| !cell.is_empty()).unwrap_or_default()
}
