//! Writes or renews a variant's `[based_on]`.

use std::ops::Range;

use indexmap::IndexMap;
use toml_edit::{Document, InlineTable, Item, Key, Table};

use crate::render::count;
use crate::rules::{Cond, Place, RuleError, RuleSet, Section};

/// The format that brought `[based_on]`.
fn format_needed() -> u32 {
    Section::BasedOn.key().since
}

/// What [`pin`] made of a variant.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Pinned {
    /// The new text of the variant's own file, with every line ending as LF.
    pub text: String,
    /// What was pinned, renewed and removed, for people.
    pub summary: String,
}

/// Why a rule set cannot be pinned.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum PinError {
    /// The rule set with this id has no parent.
    #[error("`{0}` extends nothing, so there is nothing to pin")]
    NoParent(String),
    /// The file would not load in the format that pinning needs.
    #[error("pinning needs format {}, in which this file would not load:\n\n{error}", format_needed(), error = .0)]
    WouldNotLoad(#[from] RuleError),
    /// In that format, a condition or an output would have another meaning.
    #[error(
        "pinning needs format {}, in which `{text}` at {location} would mean something else; \
         rename the definition that it uses",
        format_needed()
    )]
    #[non_exhaustive]
    WouldChange {
        /// The condition or the formula.
        text: String,
        /// Its `file:line`.
        location: String,
    },
    /// The file loads, but its `format` or `[based_on]` could not be found in its text.
    #[error(
        "the file is laid out in a way that cannot be edited; write `format` on a line of its own"
    )]
    Uneditable,
}

/// The text of a variant with a digest in `[based_on]` of each parent entry that it replaces, and
/// in format 3. Nothing else in it changes. [`RuleSet::check`] then reports a parent that changes.
///
/// # Errors
/// When the rules extend nothing, or format 3 would refuse the file or change its meaning.
pub fn pin(rules: &RuleSet) -> Result<Pinned, PinError> {
    if rules.parent.is_none() {
        return Err(PinError::NoParent(rules.id().to_owned()));
    }
    // This moves no line, so that any message points into the file as it is now.
    let text = in_format_needed(rules.files[0].text()).ok_or(PinError::Uneditable)?;
    refuse_new_meaning(rules, &rules.with_own_text(&text)?)?;

    let entries = rules.own_entries().into_iter();
    let digests: Digests = entries
        .filter_map(|entry| Some((entry.key, entry.inherited?.digest)))
        .collect();
    let document = Document::parse(text.as_str()).or(Err(PinError::Uneditable))?;
    let old_table = document.get(Section::BasedOn.key().name);
    let edits = table_edits(&text, old_table, &digests).ok_or(PinError::Uneditable)?;
    let pinned = Pinned {
        text: edited(&text, edits),
        summary: summary(old_table, &digests),
    };
    rules.with_own_text(&pinned.text)?;
    Ok(pinned)
}

/// By their keys in `[based_on]`.
type Digests = IndexMap<String, String>;

/// A stretch of text, and what takes its place. To print a whole document again would regroup its
/// dotted keys, so only these stretches are touched.
type Edit = (Range<usize>, String);

fn edited(text: &str, mut edits: Vec<Edit>) -> String {
    edits.sort_by_key(|(span, _)| (span.start, span.end));
    let mut text = text.to_owned();
    for (span, new) in edits.into_iter().rev() {
        text.replace_range(span, &new);
    }
    text
}

fn in_format_needed(text: &str) -> Option<String> {
    let document = Document::parse(text).ok()?;
    let format = document.get("format")?;
    let needed = format.as_integer()?.max(format_needed().into());
    Some(edited(text, vec![(format.span()?, needed.to_string())]))
}

/// `old` and `new` come from one text in two formats, so their parts are in the same order.
fn refuse_new_meaning(old: &RuleSet, new: &RuleSet) -> Result<(), PinError> {
    let changed = |text: &str, place: &Place| PinError::WouldChange {
        text: text.to_owned(),
        location: old.locate(place),
    };
    for (ours, theirs) in old.conditions().zip(new.conditions()) {
        if !is_same(&ours.cond, &theirs.cond) {
            return Err(changed(&ours.text, &ours.place));
        }
    }
    for (ours, theirs) in old.outputs().zip(new.outputs()) {
        if ours.expanded != theirs.expanded {
            return Err(changed(&ours.text, &ours.place));
        }
    }
    Ok(())
}

/// Whether two conditions make the same comparisons, joined in the same way.
pub(super) fn is_same(ours: &Cond, theirs: &Cond) -> bool {
    match (ours, theirs) {
        (Cond::Named(ours), theirs) => is_same(ours, theirs),
        (ours, Cond::Named(theirs)) => is_same(ours, theirs),
        (Cond::Const(ours), Cond::Const(theirs)) => ours == theirs,
        (Cond::Atom(ours), Cond::Atom(theirs)) => ours.constraint == theirs.constraint,
        (Cond::Not(ours), Cond::Not(theirs)) => is_same(ours, theirs),
        (Cond::All(ours), Cond::All(theirs)) | (Cond::Any(ours), Cond::Any(theirs)) => {
            ours.len() == theirs.len() && ours.iter().zip(theirs).all(|(a, b)| is_same(a, b))
        }
        _ => false,
    }
}

fn table_edits(text: &str, old_table: Option<&Item>, digests: &Digests) -> Option<Vec<Edit>> {
    match old_table {
        Some(Item::Table(table)) => line_edits(text, table, digests),
        Some(inline) => {
            let table =
                InlineTable::from_iter(digests.iter().map(|(key, digest)| (key.as_str(), digest)));
            Some(vec![(inline.span()?, table.to_string())])
        }
        None if digests.is_empty() => Some(Vec::new()),
        None => {
            let mut table = format!(
                "{}\n[{}]\n",
                missing_line_end(text),
                Section::BasedOn.key().name
            );
            table.extend(digests.iter().map(|(key, digest)| line(key, digest)));
            Some(vec![(text.len()..text.len(), table)])
        }
    }
}

/// Renews a table that has one key to a line, and keeps its comments.
fn line_edits(text: &str, table: &Table, digests: &Digests) -> Option<Vec<Edit>> {
    let mut edits = Vec::new();
    let mut end = table
        .span()
        .map_or(0, |header| whole_lines(text, header).end);
    for (key, old_digest) in table {
        let value = old_digest.span()?;
        let lines = whole_lines(text, value.clone());
        end = end.max(lines.end);
        edits.push(match digests.get(key) {
            Some(digest) => (value, format!("\"{digest}\"")),
            None => (lines, String::new()),
        });
    }
    let mut added = String::new();
    for (key, digest) in digests.iter().filter(|(key, _)| !table.contains_key(key)) {
        if table.is_dotted() {
            added += &format!("{}.", Section::BasedOn.key().name);
        }
        added += &line(key, digest);
    }
    if !added.is_empty() {
        edits.push((end..end, missing_line_end(&text[..end]).to_owned() + &added));
    }
    Some(edits)
}

fn line(key: &str, digest: &str) -> String {
    format!("{} = \"{digest}\"\n", Key::new(key))
}

fn missing_line_end(text: &str) -> &'static str {
    if text.ends_with('\n') { "" } else { "\n" }
}

/// The lines that `span` is on, with the last one's ending.
fn whole_lines(text: &str, span: Range<usize>) -> Range<usize> {
    let start = text[..span.start].rfind('\n').map_or(0, |at| at + 1);
    let end = text[span.end..]
        .find('\n')
        .map_or(text.len(), |at| span.end + at + 1);
    start..end
}

fn summary(old_table: Option<&Item>, digests: &Digests) -> String {
    let mut summary = format!("pinned {}", count(digests.len(), "replacement"));
    let old_table = old_table.and_then(Item::as_table_like);
    for (key, old_digest) in old_table.into_iter().flat_map(|table| table.iter()) {
        match digests.get(key) {
            None => summary += &format!("\nremoved `{key}`, which replaces nothing now"),
            Some(digest) if old_digest.as_str() != Some(digest) => {
                summary += &format!("\nrenewed `{key}`, which the parent has changed");
            }
            Some(_) => {}
        }
    }
    summary
}
