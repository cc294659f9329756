//! Says how a file is read, so that the user can see a wrong guess.

use super::listing;
use crate::message::{Message, Spelling};
use crate::read::grid::Columns;
use crate::read::plan::ListedCell;
use crate::read::text::listed;
use crate::sample::Sizes;

/// More unread columns than this are counted, not listed.
const MAX_LISTED: usize = 12;

/// A line for people: the words before its colon, such as `note`, and the rest.
pub(super) type Line = (&'static str, String);

/// What the reader found out or assumed.
pub(super) fn assumptions(columns: &Columns, spelling: Spelling) -> Vec<Line> {
    let encoding = columns.guessed_encoding.note();
    let fractions = typed_fractions(columns);
    let notes = columns
        .notes
        .iter()
        .map(|note| &note.message)
        .chain(&encoding)
        .chain(&fractions);
    notes.map(|note| ("note", note.spelled(spelling))).collect()
}

/// Says what typed fractions are taken to mean, unless that is what they usually mean.
fn typed_fractions(columns: &Columns) -> Option<Message> {
    let sizes = &columns.scheme.sizes;
    let Sizes {
        top, gravel, fines, ..
    } = *sizes;
    let usual = Sizes::DEFAULT;
    let are_usual = [top, gravel, fines] == [usual.top, usual.gravel, usual.fines];
    if are_usual || !columns.has_typed_fractions() {
        return None;
    }
    let mut note = "typed fractions are taken at the sizes of these rules: ".to_owned();
    if sizes.has_gravel() {
        note += &format!("gravel {gravel} to {top} mm, ");
    }
    note += &format!("sand {fines} to {gravel} mm, fines under {fines} mm");
    Some(note.into())
}

/// Which column is read as which input. A format with fixed headings has no such line.
pub(super) fn read_columns(columns: &Columns) -> Option<Line> {
    if columns.readings.is_empty() {
        return None;
    }
    let mut read = Vec::new();
    for (index, input) in &columns.readings {
        let header = &columns.headers[*index];
        if header == input {
            read.push(input.clone());
        } else {
            read.push(format!("`{header}` as {input}"));
        }
    }
    Some(("read", read.join(", ")))
}

/// A line for each unread column that looks like a test, with the setting that reads it.
pub(super) fn unread_tests(columns: &Columns, spelling: Spelling) -> Vec<Line> {
    let line = |column: listing::ListedColumn| {
        let (input, setting) = column.likely.as_ref().zip(column.suggestion())?;
        Some((
            "not read",
            format!(
                "`{}`, which may be {input}; if so, add {}",
                column.header,
                setting.spelled(spelling)
            ),
        ))
    };
    listing::of_table(columns)
        .into_iter()
        .filter_map(line)
        .collect()
}

/// The other columns that have a header and are not read.
pub(super) fn other_unread_columns(columns: &Columns) -> Option<Line> {
    let mut others: Vec<String> = listing::of_table(columns)
        .iter()
        .filter(|column| column.read_as.is_none() && column.suggestion().is_none())
        .map(|column| format!("`{}`", column.header))
        .collect();
    // With one row per test, the file's own columns are not those of the samples.
    let fields = columns.outlines.iter().flat_map(|outline| &outline.fields);
    let unread = fields.filter(|field| field.read_as.is_none() && !field.header.is_empty());
    for field in unread.filter(|field| !columns.headers.contains(&field.header)) {
        others.push(format!("`{}`", field.header));
    }
    if others.len() > MAX_LISTED {
        let more = others.split_off(MAX_LISTED).len();
        others.push(format!("and {more} more"));
    }
    (!others.is_empty()).then(|| ("not read", others.join(", ")))
}

/// The cells outside the tables that are read, or else those that are not.
pub(super) fn single_cells(columns: &Columns, are_read: bool) -> Option<Line> {
    let cells = columns.outlines.iter().flat_map(|outline| &outline.cells);
    let describe = |it: &ListedCell| match &it.read_as {
        Some(input) if are_read && it.is_value => Some(format!("{} as {input}", it.cell)),
        None if !are_read => Some(it.cell.to_string()),
        _ => None,
    };
    let cells = Vec::from_iter(cells.filter_map(describe));
    let heading = if are_read { "read" } else { "not read" };
    let noun = if cells.len() == 1 { "cell" } else { "cells" };
    (!cells.is_empty()).then(|| (heading, format!("{noun} {}", listed(cells))))
}
