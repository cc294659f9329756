//! The error for a table in which no test is found.

use crate::message::{Setting, message};
use crate::read::cells::Grid;
use crate::read::error::ReadError;
use crate::read::headers::{Context, likely_mappings};
use crate::read::text::{number_repeats, shorten};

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
        return ReadError::malformed(fault).on_line(grid.line(0));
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
        "\nif this is a printed form, say where its table is with ",
        Setting::Range,
        ", and its other results with ",
        Setting::Cell,
    ])
    .with_unknown_headers(headers)
}
