//! A table that only describes its samples, such as a log. It is of use only in a join.

use super::header_row::{count_tests, distinct_labels, find_header_row};
use super::headers::Headers;
use super::transposed::is_result;
use crate::read::cells::Grid;
use crate::read::headers::{Context, Label, likely_mappings};
use crate::read::text::is_number;
use crate::sample::is_missing;

/// Its headers, if it has a key and a column of words, and nothing that may be a test.
pub fn label_headers(grid: &Grid, context: &Context) -> Option<Headers> {
    if !context.options.may_lack_tests {
        return None;
    }
    let headers = Headers::on_row(grid, find_header_row(grid, context)?.index, context);
    let names = &headers.names;
    let labels = distinct_labels(names.iter().map(String::as_str), context);
    let has_words = |column: usize| {
        let cells = grid.column(column).skip(headers.rows.end);
        let mut filled = cells.filter(|cell| !is_missing(cell)).peekable();
        context.label(&names[column]).is_none() && filled.peek().is_some() && !filled.any(is_number)
    };
    let fits = count_tests(&labels) == 0
        && labels.iter().any(Label::is_key)
        && (0..names.len()).any(has_words)
        && likely_mappings(names, &context.scheme)
            .into_iter()
            .next()
            .is_none();
    fits.then_some(headers)
}

/// Whether any cell beside the keys could be the result of a test. If not, soils that are described
/// as `Clay` and `Sand` down a column are not the names of tests.
pub fn has_results(grid: &Grid, headers: &Headers, context: &Context) -> bool {
    let is_key = |name: &String| context.label(name).is_some_and(|label| label.is_key());
    let keys = Vec::from_iter(headers.names.iter().map(is_key));
    grid.rows_from(headers.rows.end).any(|cells| {
        let mut cells = cells.iter().enumerate();
        cells.any(|(column, cell)| keys.get(column) != Some(&true) && is_result(cell, context))
    })
}
