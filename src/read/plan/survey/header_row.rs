//! Finds the row of headers among titles and data.

use std::collections::HashSet;

use crate::read::cells::Grid;
use crate::read::headers::{Context, Cue, Label, SieveName, is_result_header, look_like_sieves};
use crate::read::plan::columns::says_non_plastic;
use crate::read::text::is_number;
use crate::sample::Cells;

/// How many rows, or columns, are searched for the names of the tests.
pub const SEARCH_LIMIT: usize = 60;
/// How many cells of a row or column are looked up.
const MAX_CELLS: usize = 2000;

/// The row that is most likely to hold the headers.
pub struct HeaderRow {
    pub index: usize,
    pub known_headers: usize,
    pub names_a_test: bool,
    /// Whether it is certainly a row of headers, so that numbers below it are its data.
    is_certain: bool,
}

/// The row with the most known headers. One with numbers in it is likely to be data, so it is taken
/// only on strong evidence, and only if no row above it names a test.
pub fn find_header_row(grid: &Grid, context: &Context) -> Option<HeaderRow> {
    let mut best: Option<HeaderRow> = None;
    for (index, cells) in grid.rows_from(0).take(SEARCH_LIMIT).enumerate() {
        let has_numbers = cells.iter().any(is_number);
        match &best {
            // Once headers have data under them, a later and fuller row must not hide that data.
            Some(above) if has_numbers && above.is_certain => break,
            Some(above) if has_numbers && above.names_a_test => continue,
            _ => {}
        }
        let mut labels = distinct_labels(cells.iter(), context);
        if labels.iter().any(Label::is_key)
            && !has_numbers
            && !labels.contains(&Label::Result)
            && cells.iter().any(|cell| is_result_header(cell, context))
        {
            labels.push(Label::Result);
        }
        let rests_on_numbers = labels.iter().all(Label::is_weak_sieve)
            || (best.is_some() && labels.iter().any(Label::is_weak_sieve));
        if rests_on_numbers && is_row_of_data(grid, index) {
            continue;
        }
        if has_numbers
            && !labels.iter().any(Label::is_weak_sieve)
            && is_line_of_form(cells, context)
        {
            continue;
        }
        let may_be_data = has_numbers && best.is_some();
        let has_strong_evidence = labels.iter().any(Label::is_weak_sieve)
            || count_tests(&labels) >= 3
            || names_curve(&labels);
        if may_be_data && !has_strong_evidence {
            continue;
        }
        if labels.len() > best.as_ref().map_or(0, |row| row.known_headers) {
            let names_a_test = count_tests(&labels) > 0 || labels.contains(&Label::Size);
            let has_results = names_a_test || labels.contains(&Label::Result);
            best = Some(HeaderRow {
                index,
                known_headers: labels.len(),
                names_a_test,
                is_certain: has_results && labels.len() > 1 && !has_numbers,
            });
        }
    }
    best
}

/// Whether a row names several tests and has a result after each, as in `LL, 44, PL, 21`.
fn is_line_of_form(cells: Cells, context: &Context) -> bool {
    let is_test =
        |column: &usize| matches!(context.label(cells.get(*column)), Some(Label::Test(_)));
    let tests: Vec<usize> = (0..cells.len().min(MAX_CELLS)).filter(is_test).collect();
    let has_result = |column: &usize| {
        let next = cells.get(column + 1);
        is_number(next) || says_non_plastic(next) == Some(true)
    };
    tests.len() > 1 && tests.iter().all(has_result)
}

/// Whether a row's numbers are data, however much they look like sieves: the row above has numbers
/// in the same columns, or a header of its own for each, or there is nothing below them.
fn is_row_of_data(grid: &Grid, row: usize) -> bool {
    let Some(row_above) = row.checked_sub(1) else {
        return false;
    };
    let columns = (0..grid.cells(row).len()).filter(|column| is_number(grid.cell(row, *column)));
    let above: Vec<&str> = columns
        .map(|column| grid.cell(row_above, column).trim())
        .collect();
    if above.is_empty() {
        return false;
    }
    let numbers_above = above.iter().filter(|cell| is_number(cell)).count();
    let different: HashSet<&str> = above
        .iter()
        .copied()
        .filter(|cell| !cell.is_empty())
        .collect();
    numbers_above * 2 > above.len() || different.len() == above.len() || row + 1 == grid.len()
}

/// The different labels among `cells`. Bare numbers count only as a whole set of sieves.
pub fn distinct_labels<'c>(cells: impl Iterator<Item = &'c str>, context: &Context) -> Vec<Label> {
    let mut labels = Vec::new();
    let mut numbers = Vec::new();
    let mut has_lettered_number = false;
    for cell in cells.filter(|cell| !cell.is_empty()).take(MAX_CELLS) {
        match context.label(cell) {
            Some(Label::Sieve(SieveName::Bare(number, Cue::Weak), _)) => {
                has_lettered_number |= !is_number(cell);
                numbers.push(number);
            }
            Some(Label::LookAlike(_) | Label::Project | Label::OtherTotal) | None => {}
            Some(label) if labels.contains(&label) => {}
            Some(label) => labels.push(label),
        }
    }
    // One with a letter, such as `P200`, needs no others beside it.
    let are_enough = numbers.len() > 2 || has_lettered_number;
    if are_enough && look_like_sieves(&numbers, context.sizes()) {
        for number in numbers {
            labels.push(Label::Sieve(SieveName::Bare(number, Cue::Weak), None));
        }
    }
    labels
}

pub fn count_tests(labels: &[Label]) -> usize {
    labels.iter().filter(|label| label.is_test()).count()
}

/// Whether the labels have a column of sizes and one of amounts.
pub fn names_curve(labels: &[Label]) -> bool {
    labels.contains(&Label::Size) && labels.iter().any(|label| label.amount().is_some())
}
