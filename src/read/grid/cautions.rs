//! Warnings for a sample whose class may not be what it seems: a cell of its own is not read, or it is
//! a row of totals or averages.

use super::entry::PlacedCell;
use crate::message::{Message, message};
use crate::read::headers::{Concern, vocabulary};
use crate::read::mapping::suggest_mapping;
use crate::read::plan::{ColumnPlan, MAX_QUOTED, UnreadColumn};
use crate::read::text::{cut_to, is_plain_number, shorten};
use crate::sample::{Cells, RowError, Sample, Scheme};

/// Passes on the warnings about the cells around the table.
#[inline(always)]
pub fn warn_of_shared_cells(sample: &mut Sample, plan: &ColumnPlan) {
    for (concern, warning) in &plan.shared.warnings {
        if concern.applies_to(sample) {
            sample.warn(warning.clone());
        }
    }
}

/// Warns of each cell in these columns that could change the class, if its concern `is_relevant`.
/// `line_of` gives the line of a column's cell.
#[inline(always)]
pub fn warn_of_unread_cells(
    sample: &mut Sample,
    unread: &[UnreadColumn],
    headers: &[String],
    cells: Cells,
    line_of: impl Fn(usize) -> u64,
    mut is_relevant: impl FnMut(Concern) -> bool,
) {
    let may_matter = |column: &&UnreadColumn| match cells.bytes(column.index) {
        [] => false,
        cell => column.concern.is_some() || !is_plain_number(cell),
    };
    for column in unread.iter().filter(may_matter) {
        let text = cells.get(column.index);
        let by_header = column.concern.filter(|it| it.holds_for(text));
        if let Some(concern) = by_header.or_else(|| Concern::of_remark(text))
            && concern.applies_to(sample)
            && is_relevant(concern)
        {
            let cell = PlacedCell {
                text,
                line: line_of(column.index),
                header: &headers[column.index],
            };
            sample.warn(unread_cell_warning(cell, concern, sample.scheme()));
        }
    }
}

#[cold]
fn unread_cell_warning(cell: PlacedCell, concern: Concern, scheme: &Scheme) -> Message {
    let [header, text] = [cell.header, cell.text].map(|it| cut_to(it, MAX_QUOTED));
    let fact = format!(
        "line {}: `{text}` under `{header}` is not read, but {concern}",
        cell.line
    );
    let leave_out = suggest_mapping("", cell.header);
    match concern {
        _ if cell.header.is_empty() => fact.into(),
        Concern::Test(test) if concern.holds_for(cell.text) => {
            let read = suggest_mapping(&scheme.column(test), cell.header);
            message![
                fact,
                "; read it with ",
                read,
                ", or leave it out with ",
                leave_out
            ]
        }
        _ => message![
            fact,
            "; if that changes nothing, leave it out with ",
            leave_out
        ],
    }
}

/// Warns if one of the texts that name a sample starts or ends with a word such as "average".
#[inline(always)]
pub fn warn_if_summary(sample: &mut Result<Sample, RowError>, names: &[&str]) {
    if let Some(name) = names
        .iter()
        .find(|name| may_be_phrase(name) && is_summary(name))
        && let Ok(sample) = sample
    {
        sample.warn(format!(
            "`{}` looks like totals or averages, and not a sample; if so, remove it",
            shorten(name)
        ));
    }
}

/// Passes over most ids at once: those that end in a digit and have no word before it.
#[inline]
fn may_be_phrase(name: &str) -> bool {
    match name.as_bytes() {
        [_, _, .., last] if !last.is_ascii_digit() => true,
        [_, _, third, ..] if third.is_ascii_alphabetic() => name.contains(' '),
        _ => false,
    }
}

#[inline(never)]
fn is_summary(name: &str) -> bool {
    let mut words = name
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty());
    let ends = [words.next(), words.next_back()];
    ends.into_iter()
        .flatten()
        .any(|word| vocabulary().is_summary_word(word))
}
