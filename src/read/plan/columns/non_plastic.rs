//! A column that says whether the soil is non-plastic.
//!
//! `NP` is also a result, so it has no label of its own until its row is known to be the headers.

use super::evidence::Evidence;
use crate::read::headers::{Context, Label, Words, is_among, tokens};
use crate::read::note::Note;
use crate::read::text::without_repeat_number;
use crate::sample::{DecimalMark, Field, Reading};

/// What a cell in that column says; `None` if it is neither yes, no nor empty.
pub fn says_non_plastic(cell: &str) -> Option<bool> {
    let read_as = |field| Reading::parse(field, cell, DecimalMark::Unstated);
    // Every yes-or-no test is read in the same way.
    match read_as(Field::Peat) {
        Ok(Reading::Value(flag)) => Some(!flag.is_zero()),
        Ok(_) => Some(false),
        Err(_) => (read_as(Field::Pi) == Ok(Reading::NonPlastic)).then_some(true),
    }
}

/// Labels each such column, and gives a note for one whose cells show that it is something else.
pub fn label_columns(
    labels: &mut [Option<Label>],
    evidence: &Evidence,
    context: &Context,
) -> Vec<Note> {
    let mut notes = Vec::new();
    if context.overrides(&Label::NonPlastic) {
        return notes;
    }
    for (column, header) in evidence.headers.iter().enumerate() {
        if labels[column].is_some() || context.is_mapped(header) || !is_header(header) {
            continue;
        }
        let cells = evidence.rows.iter().map(|row| row.get(column).trim());
        let filled = cells.filter(|cell| !cell.is_empty());
        let others = filled
            .clone()
            .filter(|cell| says_non_plastic(cell).is_none());
        if others.count() * 2 > filled.count() {
            notes.push(Note::column_not_read(
                header,
                "it does not hold yes or no",
                "",
            ));
        } else {
            labels[column] = Some(Label::NonPlastic);
        }
    }
    notes
}

fn is_header(header: &str) -> bool {
    let mut words = tokens(without_repeat_number(header));
    words.retain(|word| !is_among(word, Words::FILLER));
    let is_name = |word: &String| is_among(word, Words::NON_PLASTIC);
    is_name(&words.concat()) || (!words.is_empty() && words.iter().all(is_name))
}
