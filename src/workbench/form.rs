//! A rule file and its parents as the entries of a form. It needs valid TOML and no more, so that
//! the form stays while a mistake is being corrected.

use indexmap::{IndexMap, IndexSet};
use serde::{Deserialize, Serialize};
use toml::Spanned;
use toml_edit::{DocumentMut, Item, Table, TableLike, Value};

use super::draft::RuleSource;
use crate::rules::key::{Content, Key, Shape, VALUE_KEY};
use crate::rules::{self, Diagnostic, Document, Layer, Place, RuleSet, RuleText};

/// What the form writes in place of a condition, for a branch that has none.
pub(super) const OTHERWISE: &str = "otherwise";

/// A part of the form.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize, schemars::JsonSchema)]
#[serde(rename_all = "snake_case")]
pub(super) enum Section {
    About,
    Sizes,
    Inputs,
    Define,
    Nodes,
    Footnotes,
    Naming,
    Words,
    Claims,
}

impl Section {
    pub const ALL: [Section; 9] = {
        use Section::*;
        [
            About, Sizes, Inputs, Define, Nodes, Footnotes, Naming, Words, Claims,
        ]
    };

    /// The table of the rule format that it shows; `None` for the top level.
    fn in_format(self) -> Option<rules::Section> {
        rules::Section::named(serde_json::to_value(self).ok()?.as_str()?)
    }

    /// The key of its table; `None` for the top level.
    pub fn key(self) -> Option<&'static str> {
        Some(self.in_format()?.key().name)
    }

    /// The top-level keys that it shows.
    fn parts(self) -> Vec<rules::Section> {
        let all = rules::Section::ALL.iter().copied();
        match self.in_format() {
            Some(section) => vec![section],
            None => all
                .filter(|it| matches!(it.key().shape, Shape::Text))
                .collect(),
        }
    }

    /// The keys that its entries and their rows can have.
    pub fn keys(self) -> impl Iterator<Item = &'static Key> {
        let of_entries = self
            .in_format()
            .into_iter()
            .flat_map(|it| it.key().shape.keys());
        of_entries.flat_map(|key| key.shape.keys().iter().chain([key]))
    }

    /// The type of an entry that is a single value.
    pub fn shape_of_entry(self, name: &str) -> &'static Shape {
        match self.in_format().map(|it| &it.key_of_entry(name).shape) {
            Some(Shape::Map(item)) => item.key(VALUE_KEY).map_or(item, |key| &key.shape),
            shape => shape.unwrap_or(&Shape::Text),
        }
    }

    /// The key of the list of rows that each of its entries has.
    pub fn list_key(self) -> Option<&'static str> {
        Some(self.in_format()?.rows_key()?.name)
    }

    pub fn table(self, root: &Table) -> Option<&dyn TableLike> {
        match self.key() {
            Some(key) => root.get(key)?.as_table_like(),
            None => Some(root),
        }
    }

    /// The entries that one file has.
    pub fn entries(self, root: &Table) -> impl Iterator<Item = (&str, &Item)> {
        let entries = self.table(root).into_iter().flat_map(|table| table.iter());
        let parts = self.parts();
        let is_part = move |name: &str| parts.iter().any(|part| part.key().name == name);
        entries.filter(move |(name, _)| self != Section::About || is_part(name))
    }
}

/// A rule file, and as many of those that it extends as can be found and parsed.
pub(super) struct Files(Document<DocumentMut>);

impl Layer for DocumentMut {
    fn parse(text: &str, file: usize) -> Result<DocumentMut, Diagnostic> {
        let place = Place { file, span: 0..0 };
        text.parse()
            .or(Err(Diagnostic::new(place, "this is not valid TOML", "")))
    }

    fn extends(&self) -> Option<Spanned<String>> {
        Some(Spanned::new(
            0..0,
            self.get("extends")?.as_str()?.to_owned(),
        ))
    }
}

impl Files {
    pub fn parse(source: &RuleSource) -> Option<Files> {
        let text = RuleText::new(&source.file.name, &source.file.text).ok()?;
        // The verdict reports any fault, when it loads the rules.
        let (document, _fault) = Document::follow(text, source);
        (!document.files.is_empty()).then_some(Files(document))
    }

    pub fn own(&mut self) -> &mut DocumentMut {
        &mut self.0.files[0]
    }

    fn entries(&self, section: Section) -> IndexMap<&str, rules::Entry<'_, Item>> {
        let entries_of = |part: rules::Section| {
            self.0.entries(part, move |file, _| {
                let entries = section.entries(file);
                let in_part = entries
                    .filter(move |(name, _)| section != Section::About || *name == part.key().name);
                in_part.map(|(name, item)| (name, 0..0, item))
            })
        };
        section.parts().into_iter().flat_map(entries_of).collect()
    }

    pub fn definition_names(&self) -> Vec<String> {
        let names = self.entries(Section::Define).into_keys();
        names.map(str::to_owned).collect()
    }

    /// A word such as `LL` that is an input in an inherited entry, and would be a definition of an
    /// older file in a copy of that entry.
    pub fn name_captured_by_copy(&self, section: Section, name: &str) -> Option<String> {
        let entry = self.entries(section).swap_remove(name)?;
        let format = self.0.files[entry.place.file].get("format")?.as_integer()?;
        let format = u32::try_from(format).ok()?;
        let text = entry.value.to_string();
        let is_used = |name: &str| {
            let mut words = text.split(|it: char| !it.is_alphanumeric() && it != '_');
            words.any(|word| word == name)
        };
        let mut definitions = self.definition_names().into_iter();
        definitions.find(|name| rules::is_printed_name(name, format) && is_used(name))
    }

    /// The entry that the file would have if it did not give its own.
    pub fn inherited(&self, section: Section, name: &str) -> Option<&Item> {
        let entry = self.entries(section).swap_remove(name)?;
        if entry.place.is_inherited() {
            Some(entry.value)
        } else {
            Some(entry.replaces?.value)
        }
    }
}

/// Values as text, by key. A single value has the empty key.
pub(super) type Values = IndexMap<String, String>;

/// The values of an entry, and those of each of its branches or cases.
#[derive(Default, PartialEq, Serialize, schemars::JsonSchema)]
pub(super) struct Contents {
    values: Values,
    rows: Vec<Values>,
}

impl Contents {
    pub fn of(section: Section, entry: &Item) -> Contents {
        let Some(table) = entry.as_table_like() else {
            return Contents::single(entry.as_value().map(as_text).unwrap_or_default());
        };
        let mut own_values = values(table, section.list_key());
        if let Some(value) = table.get(VALUE_KEY).and_then(Item::as_value) {
            own_values.shift_remove(VALUE_KEY);
            own_values.insert(String::new(), as_text(value));
        }
        Contents {
            values: own_values,
            rows: rows(section, entry)
                .into_iter()
                .map(|row| values(row, None))
                .collect(),
        }
    }

    /// Whether this is nothing but a single value, which `other` has too.
    pub fn is_only_value_of(&self, other: &Contents) -> bool {
        let value = other.values.get("");
        value.is_some_and(|text| *self == Contents::single(text.clone()))
    }

    fn single(text: String) -> Contents {
        Contents {
            values: Values::from([(String::new(), text)]),
            rows: Vec::new(),
        }
    }
}

/// The branches or cases of an entry, however they are written.
pub(super) fn rows(section: Section, entry: &Item) -> Vec<&dyn TableLike> {
    match section.list_key().and_then(|key| entry.get(key)) {
        Some(Item::ArrayOfTables(tables)) => tables.iter().map(|it| it as _).collect(),
        Some(Item::Value(Value::Array(list))) => {
            // Stopping at a stray value keeps each row at its index in the list.
            list.iter()
                .map_while(|it| Some(it.as_inline_table()? as _))
                .collect()
        }
        _ => Vec::new(),
    }
}

fn values(table: &dyn TableLike, except: Option<&str>) -> Values {
    let mut all = Values::new();
    for (key, item) in table.iter().filter(|(key, _)| Some(*key) != except) {
        if let Some(inner) = item.as_table_like() {
            let inner = values(inner, None).into_iter();
            all.extend(inner.map(|(name, text)| (format!("{key}.{name}"), text)));
        } else if key == OTHERWISE {
            all.entry("when".to_owned())
                .or_insert_with(|| OTHERWISE.to_owned());
        } else if let Some(value) = item.as_value().filter(|it| it.as_bool() != Some(false)) {
            all.insert(key.to_owned(), as_text(value));
        }
    }
    all
}

/// A list is joined by commas, or by semicolons if its items have commas.
fn as_text(value: &Value) -> String {
    match value {
        Value::String(text) => text.value().clone(),
        Value::Array(list) => {
            let items: Vec<String> = list.iter().map(as_text).collect();
            if items.iter().any(|item| item.contains(',')) {
                items.join("; ") + ";"
            } else {
                items.join(", ")
            }
        }
        _ => value.clone().decorated("", "").to_string(),
    }
}

/// The comment after a single value.
fn comment(entry: &Item) -> String {
    let suffix = entry
        .as_value()
        .and_then(|it| it.decor().suffix()?.as_str());
    suffix
        .unwrap_or_default()
        .trim()
        .trim_start_matches('#')
        .trim()
        .to_owned()
}

/// Where an entry's value comes from.
#[derive(Serialize, schemars::JsonSchema)]
#[serde(rename_all = "snake_case")]
enum Origin {
    Own,
    Inherited,
    Override,
    /// No file gives it.
    Default,
}

#[derive(Serialize, schemars::JsonSchema)]
struct Entry {
    section: Section,
    name: String,
    origin: Origin,
    #[serde(flatten)]
    contents: Contents,
    comment: String,
}

#[derive(Default, Serialize, schemars::JsonSchema)]
pub(super) struct Form {
    entries: Option<Vec<Entry>>,
    parent: Option<String>,
}

pub(super) fn form(source: &RuleSource) -> Form {
    let Some(files) = Files::parse(source) else {
        return Form::default();
    };
    let rules = source.load().ok();
    let mut entries: Vec<Entry> = Vec::new();
    for section in Section::ALL {
        let mut shown = defaults(section, rules.as_ref(), &entries);
        for (name, entry) in files.entries(section) {
            let origin = match entry.replaces {
                _ if entry.place.is_inherited() => Origin::Inherited,
                Some(_) => Origin::Override,
                None => Origin::Own,
            };
            let entry = Entry {
                section,
                name: name.to_owned(),
                origin,
                contents: Contents::of(section, entry.value),
                comment: comment(entry.value),
            };
            shown.insert(name.to_owned(), entry);
        }
        entries.extend(shown.into_values());
    }
    Form {
        entries: Some(entries),
        parent: files.0.files[0].extends().map(Spanned::into_inner),
    }
}

/// The entries that the form offers although no file may have them.
fn defaults(
    section: Section,
    rules: Option<&RuleSet>,
    earlier: &[Entry],
) -> IndexMap<String, Entry> {
    let names: IndexSet<&str> = match section.in_format().map(|it| &it.key().shape) {
        None => section.parts().iter().map(|part| part.key().name).collect(),
        Some(Shape::Record(keys)) => keys.iter().map(|key| key.name).collect(),
        _ if section == Section::Words => earlier.iter().flat_map(phrases).collect(),
        _ => IndexSet::new(),
    };
    let default = |name: &str| {
        let value = rules.and_then(|rules| default_value(rules, section, name));
        let entry = Entry {
            section,
            name: name.to_owned(),
            origin: Origin::Default,
            contents: Contents::single(value.unwrap_or_default()),
            comment: String::new(),
        };
        (name.to_owned(), entry)
    };
    names.into_iter().map(default).collect()
}

/// The parts of names that the rows of an entry have.
fn phrases(entry: &Entry) -> Vec<&str> {
    let keys = Vec::from_iter(
        entry
            .section
            .keys()
            .filter(|key| key.content == Content::Phrase),
    );
    let rows = entry.contents.rows.iter();
    let phrases = rows.flat_map(|row| keys.iter().filter_map(|key| row.get(key.name)));
    phrases.map(String::as_str).collect()
}

fn default_value(rules: &RuleSet, section: Section, name: &str) -> Option<String> {
    let (sizes, naming) = (&rules.scheme.sizes, &rules.naming);
    Some(match (section, name) {
        (Section::Sizes, "boulders") => sizes.boulders.to_string(),
        (Section::Sizes, "top") => sizes.top.to_string(),
        (Section::Sizes, "gravel") => sizes.gravel.to_string(),
        (Section::Sizes, "fines") => sizes.fines.to_string(),
        (Section::Naming, "with") => naming.with.clone(),
        (Section::Naming, "and") => naming.and.clone(),
        (Section::Naming, "comma") => naming.comma.clone(),
        (Section::Naming, "space") => naming.space.clone(),
        (Section::Naming, "serial_comma") => naming.serial_comma.to_string(),
        _ => return None,
    })
}
