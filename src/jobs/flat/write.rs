//! Lays out the flat file, keeping the comments of each entry.

use toml_edit::{ArrayOfTables, DocumentMut, Item, Key, Table, value};

use super::merge::{Entries, FlatFile};
use crate::rules::{RuleSet, Section};

pub(super) fn text(file: &FlatFile, rules: &RuleSet) -> String {
    let mut document = DocumentMut::new();
    for section in Section::ALL.iter().copied() {
        let name = section.key().name;
        let nearest = file.layers_of(section).iter().find_map(|it| it.get(name));
        let item = match (section, file.tables.get(name)) {
            (Section::Format, _) => Some(value(i64::from(file.format))),
            (Section::Extends, _) => None,
            (Section::Examples, _) => nearest.and_then(examples),
            (_, Some(entries)) => (!entries.is_empty()).then(|| table(section, entries)),
            (_, None) => nearest.cloned(),
        };
        if let Some(item) = item {
            document.insert(name, item);
        }
    }
    format!("{}\n{document}", heading(file, rules))
}

/// Comments that say what the file was made from, with the source of each parent.
fn heading(file: &FlatFile, rules: &RuleSet) -> String {
    let mut lines = vec![
        format!(
            "Written as one file by `uscs rules show --flat`, from {}",
            rules.id()
        ),
        format!("with sha256 {}.", rules.hash()),
    ];
    for parent in &file.layers[1..] {
        let text = |key: &str| parent.get(key).and_then(Item::as_str);
        lines.extend(text("id").map(|id| format!("It includes what it inherits from {id}.")));
        for about in ["title", "source"].into_iter().filter_map(text) {
            lines.extend(about.lines().map(|line| format!("  {line}")));
        }
    }
    let comment = |line: &String| format!("# {}\n", line.replace(char::is_control, " "));
    lines.iter().map(comment).collect()
}

/// Within a section, either every entry has a heading or none has, so that their order is kept.
fn table(section: Section, entries: &Entries) -> Item {
    let mut table = Table::new();
    table.set_implicit(true);
    for (name, (key, item)) in entries {
        match item.clone().into_table() {
            Ok(entry) if section != Section::Definitions => {
                table.insert(name, Item::Table(under_heading(&entry)));
            }
            _ => add_line(&mut table, key, item),
        }
    }
    Item::Table(table)
}

fn examples(item: &Item) -> Option<Item> {
    let written = item.clone().into_array_of_tables().ok()?;
    let examples = ArrayOfTables::from_iter(written.iter().map(under_heading));
    Some(Item::ArrayOfTables(examples))
}

/// A copy of a table that does not remember its position in another file.
fn under_heading(written: &Table) -> Table {
    let mut table = Table::new();
    *table.decor_mut() = written.decor().clone();
    for (key, item) in written
        .iter()
        .filter_map(|(name, _)| written.get_key_value(name))
    {
        add_line(&mut table, key, item);
    }
    table
}

/// Adds an item as `key = value`, even if it was written under a heading.
fn add_line(table: &mut Table, key: &Key, item: &Item) {
    if item.is_value() {
        table.insert_formatted(key, item.clone());
        return;
    }
    let mut item = item.clone();
    item.make_value();
    if let Some(rows) = item.as_array_mut() {
        for row in rows.iter_mut() {
            row.decor_mut().set_prefix("\n  ");
        }
        rows.set_trailing_comma(true);
        rows.set_trailing("\n");
    }
    table.insert(key.get(), item);
}
