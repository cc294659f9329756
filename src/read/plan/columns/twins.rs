//! Two columns for one test, as when tables with different headers were merged.

use super::evidence::Evidence;
use super::role::{Role, TestColumn};
use crate::exact::Num;
use crate::message::message;
use crate::read::error::ReadError;
use crate::read::headers::remarks::{self, OvenDried};
use crate::read::headers::{Context, Label, LookAlike};
use crate::read::mapping::suggest_mapping;
use crate::read::note::Note;
use crate::read::text::{rough_number, shorten};
use crate::sample::{Field, Scheme};

/// A note for each column that has the test of an earlier one. The error asks which to read, if
/// they are amounts, have different upper headers or mostly disagree, as they are then different things.
pub fn notes(
    tests: &[TestColumn],
    evidence: &Evidence,
    scheme: &Scheme,
) -> Result<Vec<Note>, ReadError> {
    let mut notes = Vec::new();
    for (position, second) in tests.iter().enumerate() {
        let role = second.role;
        let Some(first) = tests[..position].iter().find(|test| test.role == role) else {
            continue;
        };
        let name = role.name(scheme);
        let [one, other] = [first, second].map(|test| shorten(&evidence.headers[test.index]));
        let uppers = [first, second].map(|test| upper_header(evidence, test.index));
        let are_apart = uppers[0] != uppers[1];
        if role == Role::OtherTotal {
            continue;
        }
        if role.is_amount() || are_apart || mostly_disagree([first, second], evidence, scheme) {
            let input = match role {
                Role::Retained(size) => Field::Passing(size).to_string(),
                _ => name.clone(),
            };
            let [one, other] =
                [(&one, uppers[0]), (&other, uppers[1])].map(|(header, upper)| match upper {
                    _ if !are_apart || upper.is_empty() => format!("`{header}`"),
                    _ => format!("`{header}` under `{}`", shorten(upper)),
                });
            return Err(ReadError::unclear(message![
                format!("both {one} and {other} could be {name}; choose with "),
                suggest_mapping(&input, &evidence.headers[first.index]),
            ]));
        }
        notes.push(
            format!("`{one}` and `{other}` are both {name}; the one that is filled is read").into(),
        );
    }
    Ok(notes)
}

fn upper_header<'t>(evidence: &Evidence<'t>, column: usize) -> &'t str {
    evidence
        .upper_headers
        .get(column)
        .map_or("", String::as_str)
}

/// Where a limit has columns for natural and for oven-dried soil, an upper header tells them apart.
/// Only the liquid limit of oven-dried soil is of use, so any other gets a note.
pub fn set_oven_dried_apart(
    labels: &mut [Option<Label>],
    evidence: &Evidence,
    context: &Context,
) -> Vec<Note> {
    let is_dried =
        |column: &usize| remarks::oven_dried(&[upper_header(evidence, *column)]) == OvenDried::Yes;
    let columns = 0..evidence.upper_headers.len().min(labels.len());
    let (dried, natural): (Vec<usize>, Vec<usize>) = columns.partition(is_dried);
    let mut notes = Vec::new();
    for column in dried {
        let header = &evidence.headers[column];
        let has_twin = natural.iter().any(|other| labels[*other] == labels[column]);
        match labels[column] {
            _ if !has_twin || context.is_mapped(header) => {}
            Some(Label::Test(Field::Ll)) => labels[column] = Some(Label::Test(Field::LlOven)),
            Some(Label::Test(Field::Pl | Field::Pi)) => {
                labels[column] = None;
                notes.push(Note::column_not_read(header, LookAlike::OvenDried, ""));
            }
            _ => {}
        }
    }
    notes
}

fn mostly_disagree(twins: [&TestColumn; 2], evidence: &Evidence, scheme: &Scheme) -> bool {
    let mut filled = 0;
    let mut disagreeing = 0;
    for row in evidence.rows {
        let cells = twins.map(|test| {
            let text = row.get(test.index).trim();
            let number = rough_number(text.trim_end_matches('%'));
            let scaled = number.map(|number| number * Num::power_of_ten(test.exponent));
            (!test.role.is_missing(text, scheme)).then(|| scaled.ok_or(text.to_lowercase()))
        });
        filled += usize::from(cells.iter().any(Option::is_some));
        disagreeing += usize::from(matches!(cells, [Some(one), Some(other)] if one != other));
    }
    disagreeing * 2 > filled
}
