//! The entries of a rule set as they are written, so that two can be compared key by key.

use std::collections::BTreeSet;
use std::ops::Range;

use indexmap::IndexMap;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

pub(crate) use super::Section;
use super::expression::plain;
use super::key::{Content, Effect, Key, NoteKind, VALUE_KEY};
use super::measures::FORMAT_1_CURVES;
use super::parse::parse_toml;
use super::{Document, Place, RuleSet, RuleText, canonical, names};
use crate::exact::Num;

/// What a variant replaces whole: a node, a footnote, a definition and so on.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct EntryName {
    pub section: Section,
    pub name: String,
}

impl EntryName {
    fn new(section: Section, name: &str) -> EntryName {
        EntryName {
            section,
            name: name.to_owned(),
        }
    }

    /// What a change to this entry does.
    pub fn effect(&self) -> Effect {
        self.section.key_of_entry(&self.name).effect
    }
}

/// One value of a rule file.
#[derive(Debug)]
pub(crate) struct Written {
    /// As TOML. An expression has its plain spelling, whatever the format of its file.
    pub(super) source: String,
    /// Without quotes or brackets; one item, unless it is a list.
    pub items: Vec<String>,
    /// Equal for two values that differ only in spelling; empty where it is as if the key were left out.
    pub meaning: Vec<String>,
    /// As a note of `diff` shows it.
    pub text: String,
    pub content: Content,
    /// The lines that it is on, with its key.
    pub lines: BTreeSet<usize>,
}

/// A branch, a case, or the keys of an entry apart from those.
#[derive(Debug)]
pub(crate) struct Row {
    /// By key. The key is empty where the entry is a single value, and dotted for an output.
    pub values: IndexMap<String, Written>,
    /// The values of the keys that get notes of their own, which are not among `values`.
    pub remarks: IndexMap<String, (NoteKind, String)>,
    /// The index of the file that it is in.
    pub file: usize,
    /// Every line that it is on. For the head of an entry, every line of the entry.
    pub lines: BTreeSet<usize>,
    /// Its own citation, or else that of its entry.
    pub cite: Option<String>,
}

impl Row {
    pub fn meaning(&self, key: &str) -> Option<&[String]> {
        let meaning = self.values.get(key)?.meaning.as_slice();
        (!meaning.is_empty()).then_some(meaning)
    }

    pub fn means_the_same(&self, other: &Row) -> bool {
        let mut keys = self.values.keys().chain(other.values.keys());
        keys.all(|key| self.meaning(key) == other.meaning(key))
    }

    /// The entries that it may refer to.
    pub fn mentions(&self) -> Vec<EntryName> {
        let mut mentions = Vec::new();
        for value in self.values.values() {
            for item in &value.items {
                match value.content {
                    Content::Expression => {
                        for name in names(item) {
                            mentions.push(EntryName::new(Section::Definitions, name));
                            mentions.push(EntryName::new(Section::Inputs, name));
                        }
                    }
                    Content::NameIn(table) => {
                        mentions.extend(Section::named(table).map(|it| EntryName::new(it, item)))
                    }
                    _ => {}
                }
            }
        }
        mentions
    }

    /// The name of a row that has none in the file, such as `fines = 60, ll = 40` for an example.
    fn identity(&self) -> String {
        let mut parts = BTreeSet::new();
        for (key, value) in &self.values {
            if value.content == Content::Identity {
                let name = key.split_once('.').map_or(key.as_str(), |(_, name)| name);
                parts.insert(format!("{name} = {}", value.text));
            }
        }
        Vec::from_iter(parts).join(", ")
    }
}

/// An entry, from the nearest file that has it.
#[derive(Debug)]
pub(crate) struct Entry {
    pub head: Row,
    /// Its branches or cases.
    pub rows: Vec<Row>,
}

impl Entry {
    /// Whether it is just `false`, which removes an inherited warning or tolerance.
    pub fn is_false(&self) -> bool {
        let value = self.head.values.get("");
        value.is_some_and(|value| value.source == "false")
    }
}

/// Every entry of a rule set, inherited or not.
pub(crate) type Outline = IndexMap<EntryName, Entry>;

impl RuleSet {
    /// The entries that can change a class.
    pub(crate) fn outline(&self) -> Outline {
        let mut outline = self.whole_outline();
        outline.retain(|name, _| name.effect() == Effect::Class);
        outline
    }

    pub(crate) fn whole_outline(&self) -> Outline {
        let mut outline = Outline::new();
        // Every file parsed when the rule set was loaded.
        let Ok(document) = Document::reparse(&self.files, parse_toml) else {
            return outline;
        };
        let source = |file| Source::of(&document, file);
        if document.files.last().map(format_of) == Some(1) {
            outline.extend(format_1_curves().into_iter().flatten());
        }
        for &section in Section::ALL {
            let written = |root, file| source(file).entries_of(section, root);
            for (name, entry) in document.entries(section, written) {
                let name = EntryName { section, name };
                let entry = source(entry.place.file).entry(&name, entry.place.span, entry.value);
                outline.insert(name, entry);
            }
        }
        outline
    }

    /// Where the nearest file that has this key of `[curves]` gives it.
    pub(crate) fn place_of_curve_setting(&self, key: &str) -> Option<Place> {
        let document = Document::reparse(&self.files, parse_toml).ok()?;
        let (value, file) = document.nearest(|root| root.get("curves")?.get_ref().get(key))?;
        Some(Place {
            file,
            span: value.span(),
        })
    }
}

fn format_of(root: &DeTable) -> u32 {
    let number = root.get("format").and_then(|it| it.get_ref().as_integer());
    let format = number.and_then(|it| u32::from_str_radix(it.as_str(), it.radix()).ok());
    format.unwrap_or(super::FORMAT)
}

/// The entries that a format 1 file has without writing them.
fn format_1_curves() -> Option<Outline> {
    let text = &RuleText::new("", FORMAT_1_CURVES).ok()?;
    let mut outline = Outline::new();
    for (key, value) in &parse_toml(&text.text, 0).ok()? {
        let name = EntryName::new(Section::Curves, key.get_ref());
        let entry = Source {
            text,
            file: 0,
            format: 1,
        }
        .entry(&name, key.span(), value);
        outline.insert(name, entry);
    }
    Some(outline)
}

/// A file whose entries are being read.
#[derive(Clone, Copy)]
pub(super) struct Source<'t> {
    pub text: &'t RuleText,
    pub file: usize,
    format: u32,
}

/// A value under its name, with the place of that name.
type NamedValue<'d, 't> = (String, Range<usize>, &'d Spanned<DeValue<'t>>);

impl Source<'_> {
    pub fn of<'d>(document: &'d Document<DeTable>, file: usize) -> Source<'d> {
        Source {
            text: &document.texts[file],
            file,
            format: format_of(&document.files[file]),
        }
    }

    /// The entries that this file writes in a section.
    pub fn named_values<'d, 't>(
        self,
        section: Section,
        root: &'d DeTable<'t>,
    ) -> Vec<NamedValue<'d, 't>> {
        let named = |(key, value): (&Spanned<toml::de::DeString>, _)| {
            (key.get_ref().to_string(), key.span(), value)
        };
        let Some((key, value)) = root.get_key_value(section.key().name) else {
            return Vec::new();
        };
        match value.get_ref() {
            DeValue::Table(table) => table.iter().map(named).collect(),
            DeValue::Array(list) => {
                let mut counts: IndexMap<String, usize> = IndexMap::new();
                let named_row = |row: &'d Spanned<DeValue<'t>>| {
                    let mut name = self.row(section.key(), row, None).identity();
                    let count = counts.entry(name.clone()).or_default();
                    *count += 1;
                    if *count > 1 {
                        name += &format!(" ({count})");
                    }
                    (name, row.span(), row)
                };
                list.iter().map(named_row).collect()
            }
            _ => vec![named((key, value))],
        }
    }

    /// The same, but a definition's own `label` counts as an entry of `[labels]`.
    pub fn entries_of<'d, 't>(
        self,
        section: Section,
        root: &'d DeTable<'t>,
    ) -> Vec<NamedValue<'d, 't>> {
        let mut values = self.named_values(section, root);
        if section == Section::Labels {
            for (name, span, definition) in self.named_values(Section::Definitions, root) {
                let label = definition.get_ref().get("label");
                values.extend(label.map(|label| (name, span, label)));
            }
        }
        values
    }

    fn entry(self, name: &EntryName, span: Range<usize>, value: &Spanned<DeValue>) -> Entry {
        let mut head = self.row(name.section.key_of_entry(&name.name), value, None);
        head.lines.insert(self.text.line(span.start));
        if name.section == Section::Definitions {
            head.remarks.shift_remove("label");
        }
        let mut rows = Vec::new();
        if let Some(key) = name.section.rows_key() {
            let written = head.values.shift_remove(key.name);
            // The empty list that removes a rating is an edit like any other, and has a line to quote.
            if let Some(mut removal) = written.filter(|it| it.items.is_empty())
                && name.section == Section::Ratings
            {
                removal.meaning = vec![removal.text.clone()];
                head.values.insert(key.name.to_owned(), removal);
            }
            let list = value
                .get_ref()
                .get(key.name)
                .and_then(|it| it.get_ref().as_array());
            rows.extend(
                list.into_iter()
                    .flatten()
                    .map(|row| self.row(key, row, head.cite.as_deref())),
            );
        }
        Entry { head, rows }
    }

    /// Reads a value that `owner` describes.
    fn row(self, owner: &Key, row: &Spanned<DeValue>, entry_cite: Option<&str>) -> Row {
        let mut values = IndexMap::new();
        let mut remarks = IndexMap::new();
        if !row.get_ref().is_table() {
            values.insert(String::new(), self.written(row, owner.content));
        }
        for (name, value) in row.get_ref().as_table().into_iter().flatten() {
            let Some(key) = owner.shape.key(name.get_ref()) else {
                continue;
            };
            if let Effect::Note(kind) = key.effect {
                remarks.insert(
                    key.name.to_owned(),
                    (kind, self.written(value, key.content).text),
                );
            } else if key.name == VALUE_KEY {
                values.insert(String::new(), self.written(value, key.content));
            } else if let Some(table) = value.get_ref().as_table() {
                for (name, value) in table {
                    let name = format!("{}.{}", key.name, name.get_ref());
                    values.insert(name, self.written(value, key.content));
                }
            } else {
                let mut written = self.written(value, key.content);
                if value.get_ref().as_bool() == Some(false) {
                    written.meaning.clear();
                }
                values.insert(key.name.to_owned(), written);
            }
        }
        let own_cite = row.get_ref().get("cite");
        let own_cite = own_cite.and_then(|cite| cite.get_ref().as_str());
        Row {
            values,
            remarks,
            file: self.file,
            lines: self.lines(row),
            cite: own_cite.or(entry_cite).map(str::to_owned),
        }
    }

    fn written(self, value: &Spanned<DeValue>, content: Content) -> Written {
        let is_expression = content == Content::Expression;
        let source = |value: &Spanned<DeValue>| &self.text.text[value.span()];
        let item = |value: &Spanned<DeValue>| {
            let text = value.get_ref().as_str();
            text.unwrap_or_else(|| source(value)).to_owned()
        };
        let items: Vec<String> = match value.get_ref().as_array() {
            Some(list) => list.iter().map(item).collect(),
            None => vec![item(value)],
        };
        let tokens = match &items[..] {
            [text] if is_expression => canonical(&plain(text, self.format)),
            _ => Vec::new(),
        };
        let text = match (value.get_ref(), items.concat()) {
            (DeValue::Array(_), _) => format!("{items:?}"),
            (_, text) if is_expression => Vec::from_iter(text.split_whitespace()).join(" "),
            (DeValue::String(_), text) => text,
            (_, text) => Num::parse(&text).map_or(text, |number| number.exact()),
        };
        Written {
            text,
            source: match value.get_ref().as_str() {
                Some(text) if is_expression => {
                    format!("\"{}\"", escaped(&plain(text, self.format)))
                }
                _ => source(value).to_owned(),
            },
            meaning: if tokens.is_empty() {
                items.clone()
            } else {
                tokens
            },
            items,
            content,
            lines: self.lines(value),
        }
    }

    /// The lines of a value, without the blank lines and comments between its parts.
    pub fn lines(self, value: &Spanned<DeValue>) -> BTreeSet<usize> {
        let span = value.span();
        let first = self.text.line(span.start);
        let last = self.text.line(span.end.saturating_sub(1)).max(first);
        let parts: Vec<&Spanned<DeValue>> = match value.get_ref() {
            DeValue::Table(table) => table.values().collect(),
            DeValue::Array(list) => list.iter().collect(),
            _ => return (first..=last).collect(),
        };
        let within = parts.into_iter().flat_map(|part| self.lines(part));
        within.chain([first, last]).collect()
    }
}

/// Text as it can stand between double quotes in TOML.
pub(super) fn escaped(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        if character.is_control() || matches!(character, '"' | '\\') {
            escaped += &format!("\\u{:04X}", u32::from(character));
        } else {
            escaped.push(character);
        }
    }
    escaped
}
