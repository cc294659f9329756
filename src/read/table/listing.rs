//! What became of each column of a file, and what an unread one may be.

use std::collections::HashSet;

use serde::Serialize;

use crate::message::Message;
use crate::read::grid::Columns;
use crate::read::headers::{likely_test, why_unused};
use crate::read::mapping::suggest_mapping;
use crate::read::note::Note;
use crate::sample::Scheme;

/// One column that has a header.
#[derive(Serialize)]
#[cfg_attr(feature = "render", derive(schemars::JsonSchema))]
pub(crate) struct ListedColumn {
    pub header: String,
    /// `None` if it is not read.
    pub read_as: Option<String>,
    pub why_not: Option<String>,
    /// The input that it seems to hold, if it is not read and no other column gives that.
    pub likely: Option<String>,
}

impl ListedColumn {
    /// The setting that reads it as what it seems to be.
    pub fn suggestion(&self) -> Option<Message> {
        let input = self.likely.as_ref()?;
        Some(suggest_mapping(input, &self.header))
    }
}

/// The columns of an open table. A joined one has those of its parts, under their own headers.
pub(crate) fn of_table(columns: &Columns) -> Vec<ListedColumn> {
    if !columns.parts.is_empty() {
        let all = columns.parts.iter().flat_map(|(_, part)| of_table(part));
        let mut seen = HashSet::new();
        let is_new = |it: &ListedColumn| seen.insert((it.header.clone(), it.read_as.clone()));
        return all.filter(is_new).collect();
    }
    let mut readings = vec![None; columns.headers.len()];
    for (index, input) in &columns.readings {
        readings[*index] = Some(input.as_str());
    }
    let is_taken = |input: &String| columns.readings.iter().any(|(_, read)| read == input);
    let mut listed = Vec::new();
    for (header, reading) in columns.headers.iter().zip(readings) {
        if header.is_empty() {
            continue;
        }
        let mut column = match reading {
            Some(input) => read(header, input),
            None if columns.are_fixed() => read(header, "the format defines it"),
            None => unread(header, &columns.notes, &columns.scheme),
        };
        if column.likely.as_ref().is_some_and(is_taken) {
            let input = column.likely.take().unwrap_or_default();
            column.why_not = Some(format!("another column is read as {input}"));
        }
        listed.push(column);
    }
    listed
}

/// The columns of a file in which no test was found.
pub(crate) fn of_refused(
    error: &crate::read::error::ReadError,
    scheme: &Scheme,
) -> Vec<ListedColumn> {
    let headers = error.unknown_headers().iter();
    headers
        .map(|it| unread(it, error.notes(), scheme))
        .collect()
}

fn read(header: &str, input: &str) -> ListedColumn {
    ListedColumn {
        header: header.to_owned(),
        read_as: Some(input.to_owned()),
        why_not: None,
        likely: None,
    }
}

fn unread(header: &str, notes: &[Note], scheme: &Scheme) -> ListedColumn {
    let reason = notes.iter().find_map(|note| note.why_not_read(header));
    let likely = likely_test(header, scheme).filter(|_| reason.is_none());
    ListedColumn {
        header: header.to_owned(),
        read_as: None,
        why_not: Some(
            reason
                .unwrap_or_else(|| why_unused(header, &scheme.sizes))
                .to_owned(),
        ),
        likely: likely.map(|field| scheme.column(field)),
    }
}
