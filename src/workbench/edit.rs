//! Makes an edit of the form in the text of the rule file.

use std::num::NonZero;

use serde::Deserialize;
use toml_edit::{Array, DocumentMut, InlineTable, Item, Table, TableLike, Value};

use super::draft::RuleSource;
use super::error::Refusal;
use super::form::{Contents, Files, OTHERWISE, Section};
use super::layout::{Line, keep_comments_of, number_or_text, place_last, put, rearrange};
use super::sample::{Cells, keep_as_example};
use crate::rules::key::{Shape, VALUE_KEY};
use crate::rules::{format_of_spelling, newer_keys};

#[derive(Deserialize, schemars::JsonSchema)]
#[serde(tag = "do", rename_all = "snake_case")]
pub(super) enum Edit {
    KeepExample {
        sample: Cells,
    },
    #[serde(untagged)]
    Entry {
        section: Section,
        name: String,
        #[serde(flatten)]
        action: Action,
    },
}

/// What is done to one entry.
#[derive(Deserialize, schemars::JsonSchema)]
#[serde(tag = "do", rename_all = "snake_case")]
pub(super) enum Action {
    Set {
        row: Option<usize>,
        key: String,
        value: String,
    },
    Add {
        value: String,
    },
    Remove,
    AddRow,
    RemoveRow {
        row: usize,
    },
    MoveRow {
        row: usize,
        to: usize,
    },
}

/// The text after the edit. It need not load: the verdict says what is wrong with it.
pub(super) fn apply(source: &RuleSource, edit: &Edit) -> Result<String, Refusal> {
    let mut files = Files::parse(source).ok_or(Refusal::NotToml)?;
    match edit {
        Edit::Entry {
            section,
            name,
            action,
        } => change_entry(&mut files, *section, name, action)?,
        Edit::KeepExample { sample } => keep_as_example(files.own(), &source.load()?, sample)?,
    }
    let definitions = files.definition_names();
    let own = files.own();
    if let Some(format) = newer_format_needed(own, &definitions) {
        put(own.as_table_mut(), "format", i64::from(format).into());
    }
    Ok(own.to_string())
}

/// The format that the file's keys and conditions need, if it says that it has an older one.
fn newer_format_needed(document: &DocumentMut, definitions: &[String]) -> Option<u32> {
    let format = NonZero::new(u32::try_from(document.get("format")?.as_integer()?).ok()?)?;
    let text = document.to_string();
    let file = toml::de::DeTable::parse(&text).ok()?;
    let keys = newer_keys(file.get_ref(), format.get());
    let is_defined = |name: &str| definitions.iter().any(|it| it == name);
    let spelling = format_of_spelling(file.get_ref(), &is_defined).filter(|it| *it > format.get());
    keys.iter().map(|(key, _)| key.since).chain(spelling).max()
}

fn change_entry(
    files: &mut Files,
    section: Section,
    name: &str,
    action: &Action,
) -> Result<(), Refusal> {
    let inherited = files.inherited(section, name).cloned();
    let captured = files.name_captured_by_copy(section, name);
    let own = files.own();
    let is_own = section
        .table(own)
        .is_some_and(|table| table.contains_key(name));
    let changed = match action {
        Action::Add { .. } if name.trim().is_empty() => return Err(Refusal::NoName),
        Action::Add { .. } if is_own || inherited.is_some() => {
            return Err(Refusal::NameTaken(name.to_owned()));
        }
        Action::Add { value } => insert(own, section, name.trim(), new_entry(section, name, value)),
        Action::Remove => remove(own, section, name),
        Action::Set { key, value, .. } if key.is_empty() && value.is_empty() => {
            remove(own, section, name).or(Some(()))
        }
        Action::Set { key, value, .. } if key.is_empty() => {
            set_single_value(own, section, name, value)
        }
        _ => {
            if let Some(parents) = inherited.as_ref().filter(|_| !is_own) {
                if let Some(word) = captured {
                    return Err(Refusal::NameCaptured(word));
                }
                insert(own, section, name, copy_of(parents));
            }
            let entry = table_mut(own, section).and_then(|table| table.get_mut(name));
            entry.and_then(|entry| change_within(entry, section, action))
        }
    };
    changed.ok_or_else(|| Refusal::NoSuchEntry(name.to_owned()))?;

    let entry = section.table(own).and_then(|table| table.get(name));
    if entry
        .zip(inherited.as_ref())
        .is_some_and(|(ours, theirs)| adds_nothing(section, ours, theirs))
    {
        remove(own, section, name);
    }
    Ok(())
}

/// A definition that is a table in this file keeps its other keys. Nothing is copied from an
/// inherited one, as its citation and reason are not those of the new value.
fn set_single_value(
    document: &mut DocumentMut,
    section: Section,
    name: &str,
    text: &str,
) -> Option<()> {
    let value = single_value(section, name, text);
    let entry = table_mut(document, section).and_then(|table| table.get_mut(name));
    match entry.and_then(Item::as_table_like_mut) {
        Some(table) if section == Section::Define => put(table, VALUE_KEY, value),
        _ => insert(document, section, name, Item::Value(value))?,
    }
    Some(())
}

/// Whether an override has neither a value nor a comment that the inherited entry lacks.
fn adds_nothing(section: Section, ours: &Item, inherited: &Item) -> bool {
    let our_text = ours.to_string();
    let their_text = inherited.to_string();
    let mut comments = our_text.lines().filter_map(|line| line.split_once('#'));
    let (ours, inherited) = (
        Contents::of(section, ours),
        Contents::of(section, inherited),
    );
    (ours == inherited || ours.is_only_value_of(&inherited))
        && comments.all(|(_, comment)| their_text.contains(comment))
}

fn table_mut(document: &mut DocumentMut, section: Section) -> Option<&mut dyn TableLike> {
    match section.key() {
        Some(key) => document.get_mut(key)?.as_table_like_mut(),
        None => Some(document.as_table_mut()),
    }
}

/// Adds or replaces an entry. New tables go at the end of the file.
fn insert(document: &mut DocumentMut, section: Section, name: &str, mut entry: Item) -> Option<()> {
    if let Some(key) = section.key().filter(|key| !document.contains_key(key)) {
        let mut table = Table::new();
        if entry.is_table() {
            table.set_implicit(true);
        } else {
            place_last(document, &mut table);
        }
        document.insert(key, Item::Table(table));
    }
    let is_inline = section.key().is_some_and(|key| document[key].is_value());
    if let Some(table) = entry.as_table_mut().filter(|_| !is_inline) {
        place_last(document, table);
    }
    let table = table_mut(document, section)?;
    match entry {
        Item::Value(value) => put(table, name, value),
        entry => drop(table.insert(name, entry)),
    }
    Some(())
}

/// Removes an entry, and its section if that leaves nothing there, not even a comment.
fn remove(document: &mut DocumentMut, section: Section, name: &str) -> Option<()> {
    if let Item::Table(removed) = table_mut(document, section)?.remove(name)? {
        keep_comments_of(document, &removed);
    }
    let is_bare = |table: &Table| {
        let prefix = table.decor().prefix().and_then(|prefix| prefix.as_str());
        let above = prefix.unwrap_or_default().rsplit("\n\n").next();
        table.is_empty() && !above.is_some_and(|text| text.contains('#'))
    };
    if let Some(key) = section.key()
        && document[key].as_table().is_some_and(is_bare)
        && let Some(Item::Table(removed)) = document.remove(key)
    {
        keep_comments_of(document, &removed);
    }
    Some(())
}

/// An inherited entry as a table for this file, without the comments that stood above it.
fn copy_of(inherited: &Item) -> Item {
    let mut copy = Table::new();
    for (key, item) in inherited
        .as_table_like()
        .into_iter()
        .flat_map(TableLike::iter)
    {
        let Ok(mut value) = item.clone().into_value() else {
            continue;
        };
        if !inherited.is_table() || !item.is_value() {
            value.decor_mut().clear();
        }
        if let Some(list) = value.as_array_mut().filter(|_| !item.is_value()) {
            rearrange(list, |_| ());
        }
        copy.insert(key, Item::Value(value));
    }
    Item::Table(copy)
}

fn new_entry(section: Section, name: &str, value: &str) -> Item {
    let mut table = Table::new();
    match (section, section.list_key()) {
        (_, Some(key)) => {
            let mut rows = Array::new();
            rearrange(&mut rows, |lines| lines.push(Line::new(blank_row().into())));
            put(&mut table, key, rows.into());
        }
        (Section::Inputs, _) => put(&mut table, "label", name.trim().replace('_', " ").into()),
        (Section::Claims, _) => put(&mut table, "when", "".into()),
        _ => return Item::Value(single_value(section, name, value)),
    }
    Item::Table(table)
}

fn blank_row() -> InlineTable {
    InlineTable::from_iter([("when", "")])
}

/// `None` if the entry has no such row, or is not of the shape that its section needs.
fn change_within(entry: &mut Item, section: Section, action: &Action) -> Option<()> {
    if let Action::Set {
        row: None,
        key,
        value,
    } = action
    {
        set(entry.as_table_like_mut()?, section, key, value);
        entry.as_inline_table_mut().into_iter().for_each(tidy);
        return Some(());
    }
    let rows = entry.as_table_like_mut()?.get_mut(section.list_key()?)?;
    match (action, rows) {
        (Action::Set { row, key, value }, Item::ArrayOfTables(tables)) => {
            set(tables.get_mut((*row)?)?, section, key, value);
        }
        (Action::Set { row, key, value }, list) => {
            let row = list
                .as_array_mut()?
                .get_mut((*row)?)?
                .as_inline_table_mut()?;
            let keys_before: Vec<String> = row.iter().map(|(key, _)| key.to_owned()).collect();
            set(row, section, key, value);
            if !row.iter().map(|(key, _)| key).eq(keys_before) {
                tidy(row);
            }
        }
        (_, Item::ArrayOfTables(tables)) => {
            let mut rows: Vec<Table> = tables.iter().cloned().collect();
            let positions: Vec<_> = rows.iter().map(Table::position).collect();
            let ends_with_otherwise = rows.last().is_some_and(|row| row.contains_key(OTHERWISE));
            move_rows(
                &mut rows,
                action,
                blank_row().into_table(),
                ends_with_otherwise,
            )?;
            tables.clear();
            for (index, mut row) in rows.into_iter().enumerate() {
                row.set_position(positions.get(index).copied().flatten());
                tables.push(row);
            }
        }
        (_, list) => rearrange(list.as_array_mut()?, |lines| {
            let last = lines.last().and_then(|line| line.value.as_inline_table());
            let ends_with_otherwise = last.is_some_and(|row| row.contains_key(OTHERWISE));
            move_rows(
                lines,
                action,
                Line::new(blank_row().into()),
                ends_with_otherwise,
            )
        })?,
    }
    Some(())
}

/// A new row goes last, or before a last row that has no condition.
fn move_rows<T>(
    rows: &mut Vec<T>,
    action: &Action,
    blank: T,
    ends_with_otherwise: bool,
) -> Option<()> {
    match *action {
        Action::AddRow => rows.insert(rows.len() - usize::from(ends_with_otherwise), blank),
        Action::RemoveRow { row } if row < rows.len() => drop(rows.remove(row)),
        Action::MoveRow { row, to } if row.max(to) < rows.len() => {
            let moved = rows.remove(row);
            rows.insert(to, moved);
        }
        _ => return None,
    }
    Some(())
}

/// Puts the condition first and evens the spacing, unless the table runs over several lines.
fn tidy(table: &mut InlineTable) {
    let mut bare = table.clone();
    bare.decor_mut().clear();
    if !bare.to_string().contains('\n') {
        let is_later = |key: &str| key != "when" && key != OTHERWISE;
        table.sort_values_by(|a, _, b, _| is_later(a).cmp(&is_later(b)));
        table.fmt();
    }
}

/// Sets one key from its text in the form, or removes it if that is empty.
fn set(table: &mut dyn TableLike, section: Section, key: &str, text: &str) {
    let text = text.trim();
    if let Some((outer, inner)) = key.split_once('.') {
        let outputs = table
            .entry(outer)
            .or_insert(Item::Value(InlineTable::new().into()));
        if let Some(formulas) = outputs.as_table_like_mut() {
            match text {
                "" => drop(formulas.remove(inner)),
                _ => put(formulas, inner, number_or_text(text)),
            }
        }
        outputs.as_inline_table_mut().into_iter().for_each(tidy);
        if outputs.as_table_like().is_some_and(TableLike::is_empty) {
            table.remove(outer);
        }
        return;
    }
    if key == "when" {
        table.remove(OTHERWISE);
    }
    let shape = section.keys().find(|it| it.name == key).map(|it| &it.shape);
    match (shape, text) {
        (_, OTHERWISE) if key == "when" => {
            table.remove(key);
            put(table, OTHERWISE, true.into());
        }
        (_, "") | (Some(Shape::Switch), "false") => drop(table.remove(key)),
        (Some(Shape::Switch), _) => put(table, key, true.into()),
        (Some(Shape::List(_)), _) => {
            let separator = if text.contains(';') { ';' } else { ',' };
            let items = text.split(separator).map(str::trim);
            put(table, key, items.filter(|item| !item.is_empty()).collect());
        }
        (Some(Shape::Scalar), _) => put(table, key, number_or_text(text)),
        _ => put(table, key, text.into()),
    }
}

fn single_value(section: Section, name: &str, text: &str) -> Value {
    match (section.shape_of_entry(name), text.trim().parse::<bool>()) {
        (Shape::Scalar, _) => number_or_text(text.trim()),
        (Shape::Switch, Ok(switch)) => switch.into(),
        // A space at the end of a joining word is a part of it.
        _ if section == Section::Naming => text.into(),
        _ => text.trim().into(),
    }
}
