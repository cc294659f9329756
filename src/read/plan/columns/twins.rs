//! Two columns for one test, as when tables with different headers were merged.

use super::plan::Evidence;
use super::role::{Role, TestColumn};
use crate::exact::Num;
use crate::message::{Setting, message};
use crate::read::error::ReadError;
use crate::read::note::Note;
use crate::read::text::{rough_number, shorten};
use crate::sample::{Field, Scheme};

/// A note for each column that has the test of an earlier one. The error asks which to read, if
/// they are amounts or mostly disagree, as they are then different things.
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
        if role.is_amount() || mostly_disagree([first, second], evidence, scheme) {
            let input = match role {
                Role::Retained(size) => Field::Passing(size).to_string(),
                _ => name.clone(),
            };
            return Err(ReadError::unclear(message![
                format!("both `{one}` and `{other}` could be {name}; choose with "),
                Setting::Map.with_value(format!("{input}={one}")),
            ]));
        }
        notes.push(
            format!("`{one}` and `{other}` are both {name}; the one that is filled is read").into(),
        );
    }
    Ok(notes)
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
