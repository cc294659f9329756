//! Tells a quoted cell from two stray quotes, such as ditto marks or inch marks, that happen to
//! pair up and would swallow the cells between them.

use crate::read::text::is_number;

const LINE_BREAKS: [char; 2] = ['\n', '\r'];
/// With fewer cells than this, a line of prose is too easily taken for a row.
const FEWEST_CELLS: usize = 3;

/// Whether `text`, which splits into `cells`, is better explained by stray quotes. `width` is the
/// number of cells in the row above.
pub fn has_stray_quotes(text: &str, cells: &[String], delimiter: char, width: usize) -> bool {
    // Rows of test results have numbers. Without any, the quotes are taken at their word.
    if !text.bytes().any(|byte| byte.is_ascii_digit()) {
        return false;
    }
    let mut suspects = cells.iter().filter(|cell| cell.contains(delimiter));
    suspects.any(|cell| {
        if cell.contains(LINE_BREAKS) {
            swallows_rows(text, cell, delimiter)
        } else {
            let is_between_dittos = cell.starts_with(delimiter) && cell.ends_with(delimiter);
            is_between_dittos && cells.len() < width
        }
    })
}

/// Whether a cell that runs over several lines of `text` holds parts of other rows.
fn swallows_rows(text: &str, cell: &str, delimiter: char) -> bool {
    let mut widths = text
        .split(LINE_BREAKS)
        .map(|line| count_cells(line, delimiter));
    let first_width = widths.next().unwrap_or(0);
    let has_lines_like_rows = first_width > 1 && widths.any(|width| width == first_width);

    let content = cell.trim_matches(' ');
    let opens_with_ditto = content.starts_with(delimiter) || content.starts_with(LINE_BREAKS);
    if opens_with_ditto && (has_lines_like_rows || content.ends_with(delimiter)) {
        return true;
    }
    let holds_a_row = cell.split(delimiter).count() >= first_width.max(FEWEST_CELLS);
    has_lines_like_rows && holds_a_row && cell.split(delimiter).any(is_number)
}

/// The number of cells in one line, where a quote that has no partner is only text.
fn count_cells(line: &str, delimiter: char) -> usize {
    let mut count = 0;
    // The count when a quote was opened that is not yet closed.
    let mut opened_at = None;
    for piece in line.split(delimiter).map(str::trim) {
        count += 1;
        match (piece.starts_with('"'), piece.ends_with('"')) {
            (true, false) => opened_at = Some(count),
            (false, true) => count = opened_at.take().unwrap_or(count),
            _ => {}
        }
    }
    count
}
