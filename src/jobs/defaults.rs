//! Says which defaults of declared inputs were assumed for a table's rows.

use super::Tally;
use crate::message::{Setting, Spelling};
use crate::read::Columns;
use crate::render::count;
use crate::rules::RuleSet;

/// One line for each default that was assumed for some row.
pub(crate) fn notes(
    rules: &RuleSet,
    columns: &Columns,
    tally: &Tally,
    spelling: Spelling,
) -> Vec<String> {
    let mut notes = Vec::new();
    for declaration in rules.scheme.declarations() {
        let name = &declaration.name;
        let (Some(&rows), Some(default)) = (tally.defaults.get(name), declaration.default_text())
        else {
            continue;
        };
        let samples = count(rows, "sample");
        let mut note = format!("assumed: {name} is {default}, the rules' default, for {samples}");
        // Some layouts read a test from a row or a key, so a value in any sample also counts.
        let is_never_given = rows == tally.samples() - tally.errors;
        if is_never_given && !has_column(columns, name) {
            note += "; no column was found for it";
            if can_be_mapped(columns) {
                let map = spelling(Setting::Map, Some(&format!("{name}=Header")));
                note += &format!("; if there is one, name it with {map}");
            }
        }
        notes.push(note);
    }
    notes
}

fn has_column(columns: &Columns, name: &str) -> bool {
    columns.test_readings().contains(name)
        || columns.parts.iter().any(|(_, part)| has_column(part, name))
}

fn can_be_mapped(columns: &Columns) -> bool {
    !columns.are_fixed() || columns.parts.iter().any(|(_, part)| can_be_mapped(part))
}
