//! `[based_on]`: the digests by which a variant learns that its parent has changed an entry which
//! the variant replaces.

use std::collections::BTreeSet;
use std::ops::Range;

use sha2::{Digest, Sha256};
use toml::Spanned;
use toml::de::DeValue;

use super::key::{Content, Key, VALUE_KEY};
use super::outline::Source;
use super::parse::parse_toml;
use super::{Diagnostic, Document, Place, RuleSet, Section};
use crate::exact::Num;

const DIGEST_DIGITS: usize = 8;

/// An entry of a variant's own file, of a kind that is inherited.
pub(crate) struct OwnEntry {
    /// Its key in `[based_on]`, such as `define.high_ll`.
    pub key: String,
    pub written: Excerpt,
    /// What `[based_on]` has for it.
    pub pinned: Option<String>,
    /// The entry that it replaces.
    pub inherited: Option<InheritedEntry>,
}

/// An entry as the parent has it now.
pub(crate) struct InheritedEntry {
    pub digest: String,
    pub written: Excerpt,
}

/// Where an entry is written.
pub(crate) struct Excerpt {
    /// The place of its name.
    pub place: Place,
    /// Its lines, without the blank lines and comments between them.
    pub lines: BTreeSet<usize>,
}

impl Excerpt {
    fn new(source: Source, name: Range<usize>, value: &Spanned<DeValue>) -> Excerpt {
        let mut lines = source.lines(value);
        lines.insert(source.text.line(name.start));
        let place = Place {
            file: source.file,
            span: name,
        };
        Excerpt { place, lines }
    }
}

impl RuleSet {
    /// Whether its own file has a `[based_on]`, even an empty one.
    pub(crate) fn has_based_on(&self) -> bool {
        let name = Section::BasedOn.key().name;
        Document::reparse(&self.files, parse_toml).is_ok_and(|it| it.files[0].get(name).is_some())
    }

    /// The entries of its own file that could replace a parent's.
    pub(crate) fn own_entries(&self) -> Vec<OwnEntry> {
        // Every file parsed when the rule set was loaded.
        let Ok(document) = Document::reparse(&self.files, parse_toml) else {
            return Vec::new();
        };
        let source = |file| Source::of(&document, file);
        let own_file = &document.files[0];
        let pins = own_file.get(Section::BasedOn.key().name);
        let pinned = |key: &str| Some(pins?.get_ref().get(key)?.get_ref().as_str()?.to_owned());

        let mut entries = Vec::new();
        for &section in Section::ALL.iter().filter(|it| it.key().is_inherited) {
            let of_parents = document.entries(section, |root, file| match file {
                0 => Vec::new(),
                _ => source(file).entries_of(section, root),
            });
            for (name, span, value) in source(0).named_values(section, own_file) {
                let inherited = of_parents.get(&name).map(|entry| InheritedEntry {
                    digest: digest(entry.value.get_ref(), section.key_of_entry(&name)),
                    written: Excerpt::new(
                        source(entry.place.file),
                        entry.place.span.clone(),
                        entry.value,
                    ),
                });
                let key = if section.key().shape.is_table() {
                    format!("{}.{name}", section.key().name)
                } else {
                    name
                };
                entries.push(OwnEntry {
                    pinned: pinned(&key),
                    key,
                    written: Excerpt::new(source(0), span, value),
                    inherited,
                });
            }
        }
        entries
    }
}

/// The mistakes in the `[based_on]` of the document's own file. A key that is only out of date is none.
pub(super) fn mistakes(document: &Document) -> Vec<Diagnostic> {
    let own_file = &document.files[0];
    let help = "remove this line; `uscs rules pin` writes the table for a variant";
    let mut mistakes = Vec::new();
    for (key, digest) in &own_file.based_on {
        let section = Section::named(key.split('.').next().unwrap_or_default());
        let is_digest =
            digest.len() == DIGEST_DIGITS && digest.bytes().all(|it| it.is_ascii_hexdigit());
        if own_file.extends.is_none() {
            let message = "this file extends nothing, so it is based on nothing";
            mistakes.push(Diagnostic::new(key.place(0), message, help));
        } else if !section.is_some_and(|it| it.key().is_inherited) {
            let message = format!("`{}` names nothing that a variant inherits", **key);
            mistakes.push(Diagnostic::new(key.place(0), message, help));
        } else if !is_digest {
            let message = format!("a digest is {DIGEST_DIGITS} hexadecimal digits");
            mistakes.push(Diagnostic::new(digest.place(0), message, help));
        }
    }
    mistakes
}

/// Saved files hold these digests, so nothing that goes into one may ever change. That is why this
/// shares no code with `diff`, whose idea of "the same" may improve.
fn digest(entry: &DeValue, key: &Key) -> String {
    let hash = Sha256::digest(uniform(entry, key));
    let bytes = hash.iter().take(DIGEST_DIGITS / 2);
    bytes.map(|byte| format!("{byte:02x}")).collect()
}

/// A value that `key` describes, in one spelling whatever its layout.
fn uniform(value: &DeValue, key: &Key) -> String {
    let text = match value {
        DeValue::Table(table) => {
            let mut parts = BTreeSet::new();
            for (name, value) in table {
                let (name, value) = (name.get_ref().as_ref(), value.get_ref());
                let own_key = key.shape.key(name);
                // A switch that is off is the same as one that is left out.
                let is_off = name != VALUE_KEY && value.as_bool() == Some(false);
                if own_key.is_none() || !(name == "why" || is_off) {
                    parts.insert((name, uniform(value, own_key.unwrap_or(key))));
                }
            }
            return match &Vec::from_iter(parts)[..] {
                [(VALUE_KEY, value)] if key.shape.key(VALUE_KEY).is_some() => value.clone(),
                parts => {
                    let parts = parts.iter().map(|(name, value)| counted(name) + value);
                    format!("{{{}}}", String::from_iter(parts))
                }
            };
        }
        DeValue::Array(list) => {
            let items = list.iter().map(|item| uniform(item.get_ref(), key));
            return format!("[{}]", String::from_iter(items));
        }
        DeValue::String(text) if key.content == Content::Expression => {
            as_decimal(&without_spaces(text))
        }
        DeValue::String(text) => text.to_string(),
        DeValue::Integer(number) => as_decimal(number.as_str()),
        DeValue::Float(number) => as_decimal(number.as_str()),
        DeValue::Boolean(switch) => switch.to_string(),
        DeValue::Datetime(time) => time.to_string(),
    };
    counted(&text)
}

/// Text after its length, so that it cannot run into what follows.
fn counted(text: &str) -> String {
    format!("{}:{text}", text.len())
}

/// `45` for `45.0`. Text that is no number stays as it is.
fn as_decimal(text: &str) -> String {
    Num::parse(text).map_or(text.to_owned(), |number| number.exact())
}

/// An expression with spaces only in its quoted levels.
fn without_spaces(expression: &str) -> String {
    let mut is_quoted = false;
    let characters = expression.chars().filter(|&character| {
        is_quoted ^= character == '"';
        is_quoted || !character.is_whitespace()
    });
    characters.collect()
}
