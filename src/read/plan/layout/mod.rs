//! Where the headers and the samples are among the rows of a file.

pub mod blocks;
pub mod by_test;
pub mod curves;
pub mod header_row;
pub mod headers;
pub mod labels;
pub mod long;
pub mod preamble;
pub mod repeated_headers;
pub mod transposed;
pub mod two_rows;

use std::collections::HashSet;

use crate::message::{Setting, message};
use crate::read::cells::Grid;
use crate::read::error::ReadError;
use crate::read::headers::{Context, Label, likely_mappings};
use crate::read::text::{is_number, number_repeats, shorten};
use curves::PlainCurve;
pub use curves::plain_curve_note;
use header_row::{SEARCH_LIMIT, count_tests, distinct_labels, find_header_row};
use headers::Headers;
pub use labels::{has_results, label_headers};
pub use preamble::{check_one_value_each, hole_above, preamble, unread_preamble_notes};

/// The shape of a table.
pub enum Layout {
    /// One row per sample.
    Wide(Headers),
    /// One row per sieve.
    Long(Headers),
    /// One row per test.
    ByTest {
        headers: Headers,
        /// The column that has the names of the tests.
        name_column: usize,
    },
    /// One column per sample.
    Transposed {
        /// The column that has the names of the tests.
        name_column: usize,
    },
}

/// The layout of a table, from its first rows; `None` if no test is named anywhere.
pub fn find(grid: &Grid, context: &Context) -> Option<Layout> {
    let headers =
        find_header_row(grid, context).map(|row| Headers::around(grid, row.index, context));
    let names = headers.as_ref().map_or(&[][..], |headers| &headers.names);
    let across = distinct_labels(names.iter().map(String::as_str), context);
    let tests_across = count_tests(&across);
    let searched = match &headers {
        Some(headers) if tests_across > 1 => headers.rows.end,
        _ => SEARCH_LIMIT,
    };
    if let Some(headers) = curves::paired_headers(grid, searched, context)
        && !blocks::share_their_sizes(grid, &headers, context)
    {
        return Some(Layout::Wide(headers));
    }
    if across.contains(&Label::Size) && has_one_amount_column(names, context) {
        return headers.map(Layout::Long);
    }
    if tests_across < 2 {
        let mut name_columns: Vec<usize> =
            (0..grid.width(0..grid.len()).min(SEARCH_LIMIT)).collect();
        name_columns.retain(|column| names_tests(grid, *column, &across, context));
        for &name_column in &name_columns {
            if let Some(headers) = by_test::find_headers(grid, name_column, context) {
                return Some(Layout::ByTest {
                    headers,
                    name_column,
                });
            }
            // Only a column of ids or depths, which repeat, can hide the names to its right.
            if !has_repeats(grid.column(name_column)) {
                break;
            }
        }
        if let Some(&name_column) = name_columns.first() {
            return Some(Layout::Transposed { name_column });
        }
    }
    if tests_across == 0 {
        let size_column = || {
            let plain = || PlainCurve::find(grid).filter(|curve| curve.has_sizes(context));
            curves::range_column(grid, context).or_else(|| Some(plain()?.column))
        };
        return curves::range_headers(grid, context)
            .map(Layout::Wide)
            .or_else(|| size_column().map(|name_column| Layout::Transposed { name_column }));
    }
    headers.map(Layout::Wide)
}

fn has_repeats<'c>(cells: impl Iterator<Item = &'c str>) -> bool {
    let mut seen = HashSet::new();
    cells
        .filter(|cell| !cell.is_empty())
        .any(|cell| !seen.insert(cell))
}

/// Whether just one column holds the preferred kind of amount. Several would be several samples.
fn has_one_amount_column(headers: &[String], context: &Context) -> bool {
    let amounts: Vec<_> = headers
        .iter()
        .filter_map(|header| context.label(header)?.amount())
        .collect();
    let preferred = amounts.iter().min();
    amounts
        .iter()
        .filter(|values| Some(*values) == preferred)
        .count()
        == 1
}

/// Whether the names of the tests run down this column, rather than `across` the best row.
fn names_tests(grid: &Grid, column: usize, across: &[Label], context: &Context) -> bool {
    let down = distinct_labels(grid.column(column), context);
    if across
        .iter()
        .any(|label| label.is_test() && !down.contains(label))
    {
        return false;
    }
    let clear_tests = down
        .iter()
        .filter(|label| label.is_test() && !label.is_weak_sieve());
    if clear_tests.count() > 1 {
        return true;
    }
    let has_sizes = down.contains(&Label::Size)
        && grid.column(column).filter(|cell| is_number(cell)).count() > 1;
    count_tests(across) == 0 && (has_sizes || count_tests(&down) > 2)
}

/// Whether there are known tests with data, which is how a workbook's sheet is chosen.
pub fn has_tests(grid: &Grid, context: &Context) -> bool {
    match find(grid, &context.for_grid(grid)) {
        Some(Layout::Wide(headers) | Layout::Long(headers)) => headers.rows.end < grid.len(),
        Some(Layout::ByTest { .. } | Layout::Transposed { .. }) => true,
        None => false,
    }
}

/// The known headers in the best row or the first column, which is how a delimiter is chosen.
pub fn count_headers(grid: &Grid, context: &Context) -> usize {
    let context = &context.for_grid(grid);
    let across = find_header_row(grid, context).map_or(0, |row| row.known_headers);
    let down = distinct_labels(grid.column(0), context).len();
    across.max(down)
}

/// The most useful thing to say about a table in which no test was found.
pub fn no_tests_error(grid: &Grid, context: &Context) -> ReadError {
    const ROWS_SEARCHED: usize = 20;
    const HEADERS_LISTED: usize = 30;
    let filled_cells = |row: usize| grid.cells(row).iter().filter(|cell| !cell.is_empty());
    // Among equally full rows, the top one is taken for the headers.
    let bottom_up = (0..grid.len().min(ROWS_SEARCHED)).rev();
    let Some(fullest) = bottom_up.max_by_key(|row| filled_cells(*row).count()) else {
        return ReadError::no_tests("it is empty");
    };
    if let Some(fault) = grid.fault(0) {
        return ReadError::unclear(fault).on_line(grid.line(0));
    }
    let headers: Vec<String> = filled_cells(fullest).map(str::to_owned).collect();
    if let Err(error) = context.check_mappings(&headers) {
        return error;
    }
    let listed: Vec<String> = headers
        .iter()
        .take(HEADERS_LISTED)
        .map(|header| format!("`{}`", shorten(header)))
        .collect();
    let headers = number_repeats(headers);
    let mut advice = likely_mappings(&headers, &context.scheme).into_iter();
    let first = advice
        .next()
        .unwrap_or_else(|| Setting::Map.with_value("ll=Header"));
    ReadError::no_tests(message![
        "no column is known as a test; say which is which, as in ",
        advice.fold(first, |list, next| message![list, " ", next]),
        format!("; the headers are {}", listed.join(", ")),
    ])
    .with_notes(Vec::from_iter(
        PlainCurve::find(grid).map(|it| it.advice().into()),
    ))
    .with_unknown_headers(headers)
}
