//! One value for a test that has several columns.

use super::assemble::reading;
use super::entry::{Entry, cells_error};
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
        match twin.filter(|_| !entry.role.is_amount()) {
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
                return Err(cells_error(
                    [twin.cell, entry.cell],
                    message![
                        format!("these are two values of {name}; correct one, or choose with "),
                        Setting::Map,
                    ],
                ));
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
        _ => one.cell.text.trim() == other.cell.text.trim(),
    })
}
