//! Hidden rows and columns. They are read like any others, so the user is told of them.

use std::ops::RangeInclusive;

use crate::message::Message;
use crate::read::position::column_name;

/// The hidden parts of a sheet, counted from 0.
#[derive(Default)]
pub struct Hidden {
    pub rows: Vec<RangeInclusive<u32>>,
    pub columns: Vec<RangeInclusive<u32>>,
}

impl Hidden {
    /// Notes on those that are among the filled `rows` and `columns`, which are in order.
    pub fn notes(self, rows: &[u32], columns: &[u32]) -> Vec<Message> {
        let row_number = |row| (u64::from(row) + 1).to_string();
        let column_letters = |column| column_name(column as usize);
        let on_rows = note("row", &among(self.rows, rows), row_number);
        let on_columns = note("column", &among(self.columns, columns), column_letters);
        on_rows.into_iter().chain(on_columns).collect()
    }
}

fn among(mut hidden: Vec<RangeInclusive<u32>>, filled: &[u32]) -> Vec<u32> {
    hidden.sort_by_key(|range| *range.start());
    let mut ranges = hidden.iter().peekable();
    let mut found = Vec::new();
    for index in filled {
        while ranges.next_if(|range| range.end() < index).is_some() {}
        if ranges.peek().is_some_and(|range| range.contains(index)) {
            found.push(*index);
        }
    }
    found
}

fn note(noun: &str, hidden: &[u32], name: impl Fn(u32) -> String) -> Option<Message> {
    const LISTED: usize = 10;
    let names: Vec<String> = hidden.iter().copied().take(LISTED).map(name).collect();
    let names = names.join(", ");
    let text = match hidden.len() {
        0 => return None,
        1 => format!("{noun} {names} is hidden, and was read"),
        2..=LISTED => format!("{noun}s {names} are hidden, and were read"),
        count => format!(
            "{noun}s {names} and {} more are hidden, and were read",
            count - LISTED
        ),
    };
    Some(text.into())
}
