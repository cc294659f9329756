//! One value for a test that has several cells.

use super::entry::{Entry, cells_error, reading};
use crate::message::{Setting, message};
use crate::read::plan::Role;
use crate::sample::{DecimalMark, RowError, Scheme};

/// Keeps the filled entry of each test. Two that differ are an error.
pub fn merge_twins<'t>(
    entries: Vec<Entry<'t>>,
    mark: DecimalMark,
    scheme: &Scheme,
) -> Result<Vec<Entry<'t>>, RowError> {
    let is_missing = |entry: &Entry| entry.role.is_missing(entry.cell.text, scheme);
    let mut kept: Vec<Entry> = Vec::new();
    for entry in entries {
        let twin = kept.iter_mut().find(|other| other.role == entry.role);
        match twin.filter(|_| !entry.role.is_total()) {
            None => kept.push(entry),
            // A broken formula says more than an empty cell.
            Some(twin) if is_missing(twin) => {
                if !entry.cell.text.trim().is_empty() {
                    *twin = entry;
                }
            }
            Some(twin) if is_missing(&entry) || agree(twin, &entry, mark, scheme)? => {}
            Some(twin) => {
                let name = entry.role.name(scheme);
                let advice = if twin.cell.line == entry.cell.line {
                    message!["choose with ", Setting::Map]
                } else {
                    message![
                        "name a column that tells the samples apart with ",
                        Setting::Map.with_value("id=Header")
                    ]
                };
                let reason = message![
                    format!("one sample has two values of {name}; correct one, or "),
                    advice
                ];
                return Err(cells_error([twin.cell, entry.cell], reason));
            }
        }
    }
    Ok(kept)
}

fn agree(one: &Entry, other: &Entry, mark: DecimalMark, scheme: &Scheme) -> Result<bool, RowError> {
    Ok(match one.role {
        Role::Test(field) => {
            reading(field, one, mark, scheme)? == reading(field, other, mark, scheme)?
        }
        _ => {
            one.cell.text.trim() == other.cell.text.trim()
                || (one.role != Role::NonPlastic && one.amount(mark)? == other.amount(mark)?)
        }
    })
}
