//! Says what a group of edits is: its title, the lines that it touches, and the old and new wording.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::{IndexMap, IndexSet};
use serde::Serialize;

use super::align::{Edit, RowPair, changed_keys, is_condition_key};
use crate::analysis::sides::{Side, Sides};
use crate::rules::RuleSet;
use crate::rules::outline::{EntryName, Row, Section};

/// An edited line of a rule file.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct EditedLine {
    /// `file:line`.
    pub(crate) location: String,
    /// The name of the file, which may be one that the rule set extends.
    pub file: String,
    /// Counted from 1.
    pub line: usize,
    /// The clause of the rule that the line belongs to.
    pub cite: Option<String>,
    /// The text of the line.
    pub text: String,
}

/// A part of the rules as it was and as it is now. One that was added or removed lacks a side.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "render", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Rewrite {
    /// The old wording; `None` if it was added.
    pub old: Option<String>,
    /// The new wording; `None` if it was removed.
    pub new: Option<String>,
    /// The rules in which it is, where its own words do not say.
    pub within: Vec<String>,
}

/// Edits that belong together, such as one threshold that is written in several places.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct EditGroup {
    /// The names of what was edited.
    pub cause: String,
    #[serde(skip)]
    pub(crate) entries: Vec<EntryName>,
    /// The clauses that the edited rules carry out.
    pub cites: Vec<String>,
    /// The reasons that the new rules give for the edited entries, in their `why` keys.
    pub why: Option<String>,
    /// The old and the new wording of each part that was edited.
    pub rewrites: Vec<Rewrite>,
    /// The edited lines of the old rules.
    pub old: Vec<EditedLine>,
    /// The edited lines of the new rules.
    pub new: Vec<EditedLine>,
}

impl EditGroup {
    pub(super) fn new(edits: &[&Edit], rules: Sides<&RuleSet>) -> EditGroup {
        let entries: BTreeSet<&EntryName> = edits.iter().map(|edit| edit.entry).collect();
        let cites: IndexSet<&str> = entries
            .iter()
            .flat_map(|entry| match cites(entry, rules.new) {
                none if none.is_empty() => cites(entry, rules.old),
                cites => cites,
            })
            .collect();
        let reasons = entries.iter().filter_map(|entry| why(entry, rules.new));
        let reasons = Vec::from_iter(reasons.collect::<IndexSet<&str>>());
        EditGroup {
            why: (!reasons.is_empty()).then(|| reasons.join(" ")),
            cause: title(&entries),
            cites: cites.into_iter().map(str::to_owned).collect(),
            entries: entries.into_iter().cloned().collect(),
            rewrites: rewrites(edits),
            old: excerpts(edits, Side::Old, rules),
            new: excerpts(edits, Side::New, rules),
        }
    }
}

fn why<'r>(entry: &EntryName, rules: &'r RuleSet) -> Option<&'r str> {
    let name = entry.name.as_str();
    let why = match entry.section {
        Section::Definitions => &rules.definitions.get(name)?.why,
        Section::Nodes => &rules.nodes.iter().find(|it| it.name == name)?.why,
        Section::Footnotes => &rules.footnotes.iter().find(|it| it.letter == name)?.why,
        Section::Ratings => &rules.ratings.iter().find(|it| it.name == name)?.why,
        _ => return None,
    };
    why.as_deref()
}

/// The clause of a node, a footnote or a rating; for a definition, that of each one that uses it.
fn cites<'r>(entry: &EntryName, rules: &'r RuleSet) -> Vec<&'r str> {
    let name = entry.name.as_str();
    let is_definition = entry.section == Section::Definitions;
    let nodes = rules.nodes.iter().filter(|node| {
        let conditions = node.branches.iter().filter_map(|it| it.when.as_ref());
        (entry.section == Section::Nodes && node.name == name)
            || (is_definition && rules.definitions_behind(conditions).contains(name))
    });
    let footnotes = rules.footnotes.iter().filter(|footnote| {
        let conditions = footnote.cases.iter().map(|case| &case.when);
        (entry.section == Section::Footnotes && footnote.letter == name)
            || (is_definition && rules.definitions_behind(conditions).contains(name))
    });
    let ratings = rules.ratings.iter().filter(|rating| {
        (entry.section == Section::Ratings && rating.name == name)
            || (is_definition && rules.definitions_behind(rating.conditions()).contains(name))
    });
    let cites = nodes.map(|it| &it.cite).chain(footnotes.map(|it| &it.cite));
    let cites = cites.chain(ratings.map(|it| &it.cite));
    cites.filter_map(Option::as_deref).collect()
}

fn title<'e>(entries: impl IntoIterator<Item = &'e &'e EntryName>) -> String {
    let mut by_section: BTreeMap<Section, Vec<&str>> = BTreeMap::new();
    for entry in entries {
        by_section
            .entry(entry.section)
            .or_default()
            .push(&entry.name);
    }
    let titles = by_section
        .iter()
        .map(|(section, names)| section.key().title(names));
    let parts: Vec<String> = titles.collect();
    if parts.is_empty() {
        return "the rules".to_owned();
    }
    parts.join(" and ")
}

/// The edited lines of one side, each once, in the order of the files.
fn excerpts(edits: &[&Edit], side: Side, rules: Sides<&RuleSet>) -> Vec<EditedLine> {
    let mut by_line: BTreeMap<(usize, usize), Option<&str>> = BTreeMap::new();
    for edit in edits {
        for pair in &edit.rows {
            let Some(row) = pair[side] else {
                continue;
            };
            let row_cite = row
                .cite
                .as_deref()
                .or_else(|| cites(edit.entry, rules[side]).into_iter().next());
            for line in edited_lines(*pair, side, rules) {
                by_line.insert((row.file, line), row_cite);
            }
        }
    }
    let excerpt = |((file, line), cite): ((usize, usize), Option<&str>)| {
        let file = &rules[side].files[file];
        EditedLine {
            location: format!("{}:{line}", file.name),
            file: file.name.clone(),
            line,
            cite: cite.map(str::to_owned),
            text: file.line_text(line).trim().to_owned(),
        }
    };
    by_line.into_iter().map(excerpt).collect()
}

/// The lines of one side's row that its counterpart does not have. Keys that are only for people do not count.
fn edited_lines(pair: RowPair, side: Side, rules: Sides<&RuleSet>) -> BTreeSet<usize> {
    let (Some(ours), Some(theirs)) = (pair[side], pair[side.other()]) else {
        return pair[side].map(|row| row.lines.clone()).unwrap_or_default();
    };
    let text =
        |side: Side, row: &Row, line: usize| rules[side].files[row.file].line_text(line).trim();
    let mut lines = BTreeSet::new();
    for key in changed_keys(pair) {
        let our_lines = ours.values.get(key).map(|value| &value.lines);
        let their_lines = theirs.values.get(key).map(|value| &value.lines);
        match (our_lines, their_lines) {
            (Some(our_lines), Some(their_lines)) => {
                let their_texts = their_lines
                    .iter()
                    .map(|line| text(side.other(), theirs, *line));
                let their_texts: BTreeSet<&str> = their_texts.collect();
                let mut differing = our_lines.clone();
                differing.retain(|line| !their_texts.contains(text(side, ours, *line)));
                let is_reordered = differing.is_empty() && our_lines.len() == their_lines.len();
                lines.extend(if is_reordered { our_lines } else { &differing });
            }
            (Some(our_lines), None) => lines.extend(our_lines),
            // A key was added to or removed from a row that is written on one line.
            (None, _) if ours.lines.len() == 1 => lines.extend(&ours.lines),
            (None, _) => {}
        }
    }
    lines
}

/// Each distinct change of wording once, with all the rules in which it is made.
fn rewrites(edits: &[&Edit]) -> Vec<Rewrite> {
    let mut within: IndexMap<Sides<Option<String>>, IndexSet<String>> = IndexMap::new();
    for edit in edits {
        for pair in &edit.rows {
            for (texts, place) in row_rewrites(edit.entry, *pair) {
                within.entry(texts).or_default().extend(place);
            }
        }
    }
    let rewrite = |(texts, within): (Sides<Option<String>>, IndexSet<String>)| Rewrite {
        old: texts.old,
        new: texts.new,
        within: within.into_iter().collect(),
    };
    within.into_iter().map(rewrite).collect()
}

fn row_rewrites(entry: &EntryName, pair: RowPair) -> Vec<(Sides<Option<String>>, Option<String>)> {
    let keys = changed_keys(pair);
    if keys.contains(&"branches") {
        // The branches that go with a removed rating say it all.
        return Vec::new();
    }
    let has_list = entry.section.rows_key().is_some();
    let entry_title = has_list.then(|| title(&[entry]));
    let (Some(old), Some(_)) = (pair.old, pair.new) else {
        let texts = pair.map(|row| row.map(|row| describe_whole(entry, row, &keys)));
        return Vec::from_iter((!keys.is_empty()).then_some((texts, entry_title)));
    };
    let (condition, target): (Vec<&str>, Vec<&str>) =
        keys.into_iter().partition(|key| is_condition_key(key));
    let symbol = old.values.get("symbol").map(|it| it.items.concat());
    let mut rewrites = Vec::new();
    for (keys, place) in [(condition, None), (target, symbol.or(entry_title))] {
        if !keys.is_empty() {
            let texts = pair.map(|row| row.map(|row| describe(entry, row, &keys)));
            rewrites.push((texts, place.filter(|_| !keys.contains(&"symbol"))));
        }
    }
    rewrites
}

/// A row that only one side has. Its default is listed here, since notes compare only shared rows.
fn describe_whole(entry: &EntryName, row: &Row, keys: &[&str]) -> String {
    let words = describe(entry, row, keys);
    match row.remarks.get("default") {
        Some((_, default)) => format!("{words}; {} default {default}", entry.name),
        None => words,
    }
}

/// Some keys of a row, in words.
fn describe(entry: &EntryName, row: &Row, keys: &[&str]) -> String {
    let mut parts = Vec::new();
    for &key in keys {
        let Some(value) = row.values.get(key).filter(|it| !it.meaning.is_empty()) else {
            continue;
        };
        let words = value.items.join(", ");
        let words = Vec::from_iter(words.split_whitespace()).join(" ");
        parts.push(match (key, entry.section) {
            ("", Section::Words) => format!("\"{}\" reads \"{words}\"", entry.name),
            ("", Section::Naming) => format!("{} = \"{}\"", entry.name, value.items.concat()),
            ("", _) => format!("{} = {words}", entry.name),
            ("when", _) => words,
            ("otherwise", _) => key.to_owned(),
            ("first", Section::Footnotes) => "only the first case that holds applies".to_owned(),
            ("symbols", Section::Footnotes) => format!("for symbols: {words}"),
            ("first", _) => "the first branch that holds is taken".to_owned(),
            ("goto", _) => format!("go to `{words}`"),
            ("symbol" | "symbols" | "footnotes", _) => format!("{key} {words}"),
            (_, Section::Inputs) => format!("{} {key} {words}", entry.name),
            _ => match key.strip_prefix("outputs.") {
                Some(output) => format!("{output} = {words}"),
                None => format!("{} \"{words}\"", key.replace('_', " ")),
            },
        });
    }
    match keys {
        _ if !parts.is_empty() => parts.join("; "),
        ["first"] if entry.section == Section::Footnotes => {
            "every case that holds applies".to_owned()
        }
        ["first"] => "exactly one branch holds".to_owned(),
        _ => format!("no {}", keys.join(" or ").replace('_', " ")),
    }
}
