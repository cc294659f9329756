//! A rule file and its parents as the entries of a form. It needs valid TOML and no more, so that
//! the form stays while a mistake is being corrected.

use indexmap::{IndexMap, IndexSet};
use serde::{Deserialize, Serialize};
use toml_edit::{DocumentMut, Item, Table, TableLike, Value};

use super::draft::RuleSource;
use crate::rules::{MAX_EXTENDS, RuleSet, RuleText};

/// The top-level keys that the section [`Section::About`] has.
pub(super) const ABOUT: [&str; 5] = ["id", "title", "source", "extends", "start"];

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

    /// The key of its table; `None` for the top level.
    pub fn key(self) -> Option<&'static str> {
        Some(match self {
            Section::About => return None,
            Section::Sizes => "sizes",
            Section::Inputs => "inputs",
            Section::Define => "define",
            Section::Nodes => "nodes",
            Section::Footnotes => "footnotes",
            Section::Naming => "naming",
            Section::Words => "words",
            Section::Claims => "claims",
        })
    }

    /// The key of the list of rows that each of its entries has.
    pub fn list_key(self) -> Option<&'static str> {
        match self {
            Section::Nodes => Some("branches"),
            Section::Footnotes => Some("cases"),
            _ => None,
        }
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
        entries.filter(move |(name, _)| self != Section::About || ABOUT.contains(name))
    }

    fn is_inherited(self, name: &str) -> bool {
        match self {
            Section::About => name == "start",
            Section::Claims => false,
            _ => true,
        }
    }
}

/// A rule file, and as many of those that it extends as can be found and parsed, nearest first.
pub(super) struct Files {
    pub own: DocumentMut,
    parents: Vec<DocumentMut>,
}

impl Files {
    pub fn parse(source: &RuleSource) -> Option<Files> {
        let mut text = RuleText::new(&source.file.name, &source.file.text).ok()?;
        let mut files = Files {
            own: text.text().parse().ok()?,
            parents: Vec::new(),
        };
        while files.parents.len() < MAX_EXTENDS
            && let Some(extends) = files.parents.last().unwrap_or(&files.own).get("extends")
            && let Some(Ok(parent)) = extends.as_str().map(|name| text.parent(name, source))
            && let Ok(document) = parent.text().parse()
        {
            files.parents.push(document);
            text = parent;
        }
        Some(files)
    }

    /// The entry that the file would have if it did not give its own.
    pub fn inherited(&self, section: Section, name: &str) -> Option<&Item> {
        let mut parents = self.parents.iter().filter(|_| section.is_inherited(name));
        parents.find_map(|parent| section.table(parent)?.get(name))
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
        Contents {
            values: values(table, section.list_key()),
            rows: rows(section, entry)
                .into_iter()
                .map(|row| values(row, None))
                .collect(),
        }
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
        let mut names = defaults(section, rules.as_ref(), &entries);
        for file in files.parents.iter().rev().chain([&files.own]) {
            for (name, _) in section.entries(file) {
                names.entry(name.to_owned()).or_default();
            }
        }
        let names = names.into_iter();
        entries.extend(names.filter_map(|(name, default)| entry(&files, section, name, default)));
    }
    let parent = files.own.get("extends").and_then(Item::as_str);
    Form {
        entries: Some(entries),
        parent: parent.map(str::to_owned),
    }
}

fn entry(files: &Files, section: Section, name: String, default: Option<String>) -> Option<Entry> {
    let own = section.table(&files.own).and_then(|table| table.get(&name));
    let inherited = files.inherited(section, &name);
    let origin = match (own, inherited) {
        (Some(_), Some(_)) => Origin::Override,
        (Some(_), None) => Origin::Own,
        (None, Some(_)) => Origin::Inherited,
        (None, None) => Origin::Default,
    };
    let item = own.or(inherited);
    Some(Entry {
        section,
        origin,
        contents: match item {
            Some(item) => Contents::of(section, item),
            None => Contents::single(default?),
        },
        comment: item.map(comment).unwrap_or_default(),
        name,
    })
}

/// The entries that the form offers although no file may have them, each with its value then.
fn defaults(
    section: Section,
    rules: Option<&RuleSet>,
    earlier: &[Entry],
) -> IndexMap<String, Option<String>> {
    let known = |value: fn(&RuleSet) -> String| rules.map(value).unwrap_or_default();
    let defaults = match section {
        Section::About => ABOUT.map(|key| (key, String::new())).to_vec(),
        Section::Sizes => vec![
            ("boulders", known(|it| it.scheme.sizes.boulders.to_string())),
            ("top", known(|it| it.scheme.sizes.top.to_string())),
            ("gravel", known(|it| it.scheme.sizes.gravel.to_string())),
            ("fines", known(|it| it.scheme.sizes.fines.to_string())),
        ],
        Section::Naming => vec![
            ("with", known(|it| it.naming.with.clone())),
            ("and", known(|it| it.naming.and.clone())),
            ("comma", known(|it| it.naming.comma.clone())),
            (
                "serial_comma",
                known(|it| it.naming.serial_comma.to_string()),
            ),
            ("designation", String::new()),
        ],
        Section::Words => {
            let rows = earlier.iter().flat_map(|entry| &entry.contents.rows);
            let phrases =
                rows.flat_map(|row| ["name", "prefix", "with", "list"].map(|key| row.get(key)));
            let phrases: IndexSet<&String> = phrases.flatten().collect();
            phrases
                .into_iter()
                .map(|it| (it.as_str(), String::new()))
                .collect()
        }
        _ => Vec::new(),
    };
    let defaults = defaults.into_iter();
    defaults
        .map(|(name, value)| (name.to_owned(), Some(value)))
        .collect()
}
