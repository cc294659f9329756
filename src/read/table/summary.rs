//! The lines that say how a table is read, for a table that may have several parts.

use indexmap::{IndexMap, IndexSet};

use super::notes::{self, Line};
use super::sample_table::SampleTable;
use crate::message::Spelling;
use crate::read::grid::Columns;
use crate::read::text::listed;

impl SampleTable {
    /// Lines for people that say how the file is read: what was assumed, which column is read as
    /// which input, and which columns are not read.
    pub fn notes(&self, spelling: Spelling) -> Vec<String> {
        for_each_part(&self.columns, spelling, &|columns| {
            let mut lines = notes::assumptions(columns, spelling);
            lines.extend(notes::read_columns(columns));
            lines.extend(notes::single_cells(columns, true));
            lines.extend(notes::unread_tests(columns, spelling));
            lines.extend(notes::other_unread_columns(columns));
            lines.extend(notes::single_cells(columns, false));
            lines
        })
    }

    /// Those of the [notes](SampleTable::notes) that the user should not miss: what was assumed, and
    /// which unread columns look like tests.
    pub fn cautions(&self, spelling: Spelling) -> Vec<String> {
        for_each_part(&self.columns, spelling, &|columns| {
            let mut lines = notes::assumptions(columns, spelling);
            lines.extend(notes::unread_tests(columns, spelling));
            lines
        })
    }

    pub(crate) fn assumptions(&self, spelling: Spelling) -> Vec<String> {
        let describe = |columns: &Columns| notes::assumptions(columns, spelling);
        for_each_part(&self.columns, spelling, &describe)
    }

    pub(crate) fn notes_on_what_is_read(&self, spelling: Spelling) -> Vec<String> {
        for_each_part(&self.columns, spelling, &|columns| {
            let mut lines = notes::assumptions(columns, spelling);
            lines.extend(notes::read_columns(columns));
            lines.extend(notes::single_cells(columns, true));
            lines
        })
    }
}

/// The lines that `describe` gives of a table, written out.
fn for_each_part(
    columns: &Columns,
    spelling: Spelling,
    describe: &dyn Fn(&Columns) -> Vec<Line>,
) -> Vec<String> {
    let lines = lines_of_parts(columns, spelling, describe).into_iter();
    lines
        .map(|(heading, text)| format!("{heading}: {text}"))
        .collect()
}

/// Each different line of the parts once, with the parts that have it, and then the notes on the whole.
fn lines_of_parts(
    columns: &Columns,
    spelling: Spelling,
    describe: &dyn Fn(&Columns) -> Vec<Line>,
) -> Vec<Line> {
    if columns.parts.is_empty() {
        return describe(columns);
    }
    let mut owners: IndexMap<Line, Vec<String>> = IndexMap::new();
    for (label, part) in &columns.parts {
        for line in IndexSet::<Line>::from_iter(lines_of_parts(part, spelling, describe)) {
            owners.entry(line).or_default().push(label.clone());
        }
    }
    let mut lines = Vec::new();
    for ((heading, text), labels) in owners {
        let owners = match labels.len() {
            count if count > 2 && count == columns.parts.len() => format!("all {count} tables"),
            _ => listed(labels),
        };
        lines.push((heading, format!("{owners}: {text}")));
    }
    let notes = columns.notes.iter();
    lines.extend(notes.map(|note| ("note", note.message.spelled(spelling))));
    lines
}
