//! Says where something is in the terms of both views: a stretch of the text, and a cell of the form.

use std::ops::Range;

use serde::Serialize;
use toml_edit::{Document, Item, TableLike, Value};

use super::form::{OTHERWISE, Section, rows};
use crate::rules::RuleText;

/// A cell of the form, or a row or an entry.
#[derive(Serialize, schemars::JsonSchema)]
struct Address {
    section: Section,
    name: String,
    row: Option<usize>,
    key: Option<String>,
}

#[derive(Serialize, schemars::JsonSchema)]
pub(super) struct Place {
    file: String,
    line: usize,
    /// In UTF-16 units, as a browser counts; `None` in an inherited file.
    start: Option<usize>,
    end: Option<usize>,
    address: Option<Address>,
}

/// Finds places in a rule set's files, of which the first is being edited.
pub(super) struct Locator<'t> {
    files: &'t [RuleText],
    /// Each file, parsed when it is first needed; `None` inside if it is not TOML.
    documents: Vec<std::cell::OnceCell<Option<Document<&'t str>>>>,
}

impl<'t> Locator<'t> {
    pub fn new(files: &'t [RuleText]) -> Locator<'t> {
        let documents = files.iter().map(|_| Default::default()).collect();
        Locator { files, documents }
    }

    pub fn at_span(&self, file_name: &str, span: Range<usize>) -> Option<Place> {
        let index = self
            .files
            .iter()
            .position(|file| file.name() == file_name)?;
        let file = &self.files[index];
        let text = file.text();
        let units = |offset: usize| {
            text[..text.floor_char_boundary(offset)]
                .encode_utf16()
                .count()
        };
        let document = self.documents[index].get_or_init(|| Document::parse(text).ok());
        Some(Place {
            file: file_name.to_owned(),
            line: file.line(span.start),
            start: (index == 0).then(|| units(span.start)),
            end: (index == 0).then(|| units(span.end)),
            address: document.as_ref().and_then(|it| address(it, span.start)),
        })
    }

    /// A whole line, without its indent.
    pub fn at_line(&self, file_name: &str, line: usize) -> Option<Place> {
        let file = self.files.iter().find(|file| file.name() == file_name)?;
        let earlier = file.text().split_inclusive('\n').take(line - 1);
        let text = file.line_text(line);
        let end = earlier.map(str::len).sum::<usize>() + text.len();
        self.at_span(file_name, end - text.trim_start().len()..end)
    }
}

fn address(document: &Document<&str>, offset: usize) -> Option<Address> {
    let root = document.as_table();
    Section::ALL.into_iter().find_map(|section| {
        let table = section.table(root)?;
        section.entries(root).find_map(|(name, entry)| {
            let at = |row, key| Address {
                section,
                name: name.to_owned(),
                row,
                key,
            };
            for (index, row) in rows(section, entry).into_iter().enumerate() {
                let key = key_at(row, offset);
                if key.is_some() || covers(row_span(section, entry, index), offset) {
                    return Some(at(Some(index), key));
                }
            }
            let key = entry
                .as_table_like()
                .and_then(|entry| key_at(entry, offset));
            let is_here = key.is_some() || has(table, name, offset);
            is_here.then(|| {
                at(
                    None,
                    key.filter(|key| Some(key.as_str()) != section.list_key()),
                )
            })
        })
    })
}

fn row_span(section: Section, entry: &Item, index: usize) -> Option<Range<usize>> {
    match entry.get(section.list_key()?)? {
        Item::ArrayOfTables(tables) => tables.get(index)?.span(),
        list => list.as_array()?.get(index).and_then(Value::span),
    }
}

/// The key whose name or value is at `offset`, as the form names it.
fn key_at(table: &dyn TableLike, offset: usize) -> Option<String> {
    table.iter().find_map(|(key, item)| {
        if let Some(inner) = item.as_table_like().and_then(|inner| key_at(inner, offset)) {
            return Some(format!("{key}.{inner}"));
        }
        let name = if key == OTHERWISE { "when" } else { key };
        has(table, key, offset).then(|| name.to_owned())
    })
}

fn has(table: &dyn TableLike, key: &str, offset: usize) -> bool {
    let entry = table.get_key_value(key);
    entry.is_some_and(|(key, item)| covers(key.span(), offset) || covers(item.span(), offset))
}

fn covers(span: Option<Range<usize>>, offset: usize) -> bool {
    span.is_some_and(|span| span.contains(&offset))
}
