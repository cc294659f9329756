//! The notes of `diff`: differences that change the class of no fully tested soil, such as citations
//! and examples. The description of each key says whether it gets a note, and of which kind.

use indexmap::{IndexMap, IndexSet};

use super::sides::{Side, Sides};
use super::{Comparison, Witness};
use crate::region::{NotProved, Region, Walker};
use crate::rules::key::{Content, Effect, NoteKind};
use crate::rules::outline::{Entry, EntryName, Outline, Row};
use crate::rules::{Cond, RuleSet, Section};

/// The keys whose notes are clear without the name of the key.
const SELF_EXPLAINING_KEYS: [&str; 5] = ["", "cite", "ask", "when", "why"];

/// One such difference. A side is `None` when that rule set has nothing there.
#[derive(Clone, serde::Serialize)]
#[cfg_attr(feature = "render", derive(schemars::JsonSchema))]
pub(crate) struct Note {
    #[cfg_attr(feature = "render", schemars(with = "String"))]
    pub kind: NoteKind,
    pub subject: String,
    pub old: Option<String>,
    pub new: Option<String>,
    /// The sample of a note of kind `sum`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "render", schemars(skip))]
    pub witness: Option<Witness>,
}

impl Note {
    fn new(kind: NoteKind, subject: &str, key: &str, texts: Sides<Option<String>>) -> Note {
        let mut subject = subject.to_owned();
        if !SELF_EXPLAINING_KEYS.contains(&key) {
            subject += &format!(", `{key}`");
        }
        Note {
            kind,
            subject,
            old: texts.old,
            new: texts.new,
            witness: None,
        }
    }
}

impl Comparison<'_, '_> {
    /// What differs without changing the outcome of any fully tested soil.
    pub fn notes(&self) -> Result<Vec<Note>, NotProved> {
        let rules = self.walkers.map(|walker| walker.rules);
        let outlines = rules.map(RuleSet::whole_outline);
        let rows = Sides::from_fn(|side| named_rows(rules[side], &outlines[side]));
        let mut notes = Vec::new();
        let mut spellings = Vec::new();
        for (subject, &old) in &rows.old {
            // A row that only one side has is a change of shape, which the findings already cover.
            if let Some(&new) = rows.new.get(subject) {
                notes.extend(changed_remarks(subject, Sides { old, new }));
                spellings.extend(changed_spellings(subject, Sides { old, new }));
            }
        }
        notes.sort_by_key(|note| note.kind);
        notes.extend(spellings);

        let names: IndexSet<&EntryName> = outlines.old.keys().chain(outlines.new.keys()).collect();
        for name in names {
            if let Effect::Note(kind) = name.effect()
                && let Some(texts) =
                    self.changed_entry(name, outlines.as_ref().map(|it| it.get(name)))?
            {
                notes.push(Note::new(
                    kind,
                    &name.section.key().title(&[&name.name]),
                    "",
                    texts,
                ));
            }
        }
        Ok(notes)
    }

    /// The two versions of an entry that changes no class, if they differ.
    fn changed_entry(
        &self,
        name: &EntryName,
        versions: Sides<Option<&Entry>>,
    ) -> Result<Option<Sides<Option<String>>>, NotProved> {
        let rules = self.walkers.map(|walker| walker.rules);
        // Rule sets with different ids are expected to describe themselves differently.
        if name.effect() == Effect::Note(NoteKind::Description) && rules.old.id() != rules.new.id()
        {
            return Ok(None);
        }
        // A variant has not removed what it could not inherit.
        let is_left_to_parent = |side: Side| {
            let mut parents = rules[side].files.iter().skip(1);
            versions[side].is_none()
                && parents.any(|it| it.text == rules[side.other()].files[0].text)
        };
        if Side::BOTH.into_iter().any(is_left_to_parent) {
            return Ok(None);
        }
        let versions = versions.map(|entry| entry.filter(|it| !it.is_false()));
        let mut texts =
            Sides::from_fn(|side| versions[side].map(|entry| entry_text(rules[side], name, entry)));
        if !texts.are_equal() {
            return Ok(Some(texts));
        }
        let conds = rules.map(|rules| condition(rules, name));
        let (Some(old), Some(new)) = (conds.old, conds.new) else {
            return Ok(None);
        };
        if hold_for_same_soils(self.walkers.old, &self.every_soil, Sides { old, new })? {
            return Ok(None);
        }
        texts.new = texts
            .new
            .map(|text| text + " (with its definitions changed)");
        Ok(Some(texts))
    }
}

fn changed_remarks(subject: &str, rows: Sides<&Row>) -> Vec<Note> {
    let remarks = rows.old.remarks.iter().chain(&rows.new.remarks);
    let kinds: IndexMap<&String, NoteKind> = remarks.map(|(key, (kind, _))| (key, *kind)).collect();
    let changed = kinds.into_iter().filter_map(|(key, kind)| {
        let texts = rows.map(|row| row.remarks.get(key).map(|(_, text)| text.clone()));
        (!texts.are_equal()).then(|| Note::new(kind, subject, key, texts))
    });
    changed.collect()
}

fn changed_spellings(subject: &str, rows: Sides<&Row>) -> Vec<Note> {
    let changed = rows.old.values.iter().filter_map(|(key, old)| {
        let new = rows.new.values.get(key)?;
        let is_respelled = old.content == Content::Expression
            && old.meaning == new.meaning
            && old.text != new.text;
        let texts = Sides { old, new }.map(|value| Some(value.text.clone()));
        is_respelled.then(|| Note::new(NoteKind::Spelling, subject, key, texts))
    });
    changed.collect()
}

/// The heads and rows of the entries that can change a class, each under a name for people.
fn named_rows<'o>(rules: &RuleSet, outline: &'o Outline) -> IndexMap<String, &'o Row> {
    let mut named = IndexMap::new();
    for &section in Section::ALL {
        let entries = outline
            .iter()
            .filter(|(name, _)| name.section == section && name.effect() == Effect::Class);
        let mut entries: IndexMap<&str, &Entry> = entries
            .map(|(name, entry)| (name.name.as_str(), entry))
            .collect();
        if let Some(names) = names_in_use(rules, section) {
            entries = names
                .into_iter()
                .filter_map(|name| entries.swap_remove_entry(name))
                .collect();
        }
        let title = |name: &str| section.key().title(&[name]);
        named.extend(
            entries
                .iter()
                .map(|(name, entry)| (title(name), &entry.head)),
        );
        for (name, entry) in entries {
            // Rows are counted by where they lead, so that moving one does not rename it.
            let mut by_kind: IndexMap<(&str, String), Vec<&Row>> = IndexMap::new();
            for row in &entry.rows {
                by_kind.entry(row_kind(section, row)).or_default().push(row);
            }
            for ((noun, target), rows) in by_kind {
                for (index, row) in rows.iter().enumerate() {
                    let position = position(index, rows.len());
                    named.insert(format!("{}, {noun}{position}{target}", title(name)), *row);
                }
            }
        }
    }
    named
}

/// For a section whose inherited entries can fall out of use, the others, in the order of the tree.
fn names_in_use(rules: &RuleSet, section: Section) -> Option<Vec<&str>> {
    Some(match section {
        Section::Definitions => rules.definitions.keys().map(String::as_str).collect(),
        Section::Nodes => rules.nodes.iter().map(|it| it.name.as_str()).collect(),
        Section::Footnotes => rules
            .footnotes
            .iter()
            .map(|it| it.letter.as_str())
            .collect(),
        _ => return None,
    })
}

/// What a row is called, and the words for where it leads.
fn row_kind(section: Section, row: &Row) -> (&'static str, String) {
    let text = |key: &str| row.values.get(key).map(|value| &value.text);
    match (section, text("goto"), text("symbol")) {
        (Section::Footnotes, ..) => ("case", String::new()),
        (_, Some(node), _) => ("branch", format!(" to `{node}`")),
        (_, _, Some(symbol)) => ("branch", format!(" to {symbol}")),
        _ if text("no_class").is_some() => ("branch", " to no class".to_owned()),
        _ => ("branch", String::new()),
    }
}

/// ` 2 of 3`, or nothing for the only one. With the total in its name, a row is not mistaken for
/// another when one is added or removed.
fn position(index: usize, total: usize) -> String {
    match total {
        1 => String::new(),
        _ => format!(" {} of {total}", index + 1),
    }
}

/// A whole entry on one line, with its keys in the order of the format.
fn entry_text(rules: &RuleSet, name: &EntryName, entry: &Entry) -> String {
    let values = &entry.head.values;
    if let Some(single) = values.get("") {
        return single.text.clone();
    }
    if name.section == Section::Warnings
        && let Some(warning) = rules.warnings.iter().find(|it| it.name == name.name)
    {
        return format!("{}: {}", warning.when.text, warning.sentence);
    }
    let mut parts = Vec::new();
    for key in name.section.key().shape.keys() {
        let is_of_key = |path: &str| path.split('.').next() == Some(key.name);
        for (path, value) in values {
            if is_of_key(path) && value.content != Content::Identity {
                parts.push(format!("{path}: {}", value.text));
            }
        }
    }
    parts.join("; ")
}

/// The condition of an entry that is applied to samples, which an edited definition can change.
fn condition<'r>(rules: &'r RuleSet, entry: &EntryName) -> Option<&'r Cond> {
    let name = entry.name.as_str();
    let when = match entry.section {
        Section::FinesType => {
            &rules
                .fines_types
                .iter()
                .find(|(kind, _)| kind.to_string() == name)?
                .1
        }
        Section::Warnings => &rules.warnings.iter().find(|it| it.name == name)?.when,
        _ => return None,
    };
    Some(&when.cond)
}

fn hold_for_same_soils<'r>(
    walker: Walker<'r, '_>,
    every_soil: &Region,
    conds: Sides<&'r Cond>,
) -> Result<bool, NotProved> {
    let (old_holds, old_fails) = walker.divide(&[every_soil.clone().into()], conds.old)?;
    let (_, only_old_holds) = walker.divide(&old_holds, conds.new)?;
    if !only_old_holds.is_empty() {
        return Ok(false);
    }
    let (only_new_holds, _) = walker.divide(&old_fails, conds.new)?;
    Ok(only_new_holds.is_empty())
}
