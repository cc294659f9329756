//! Differences between two rule sets that change no group, such as citations and questions.

use indexmap::{IndexMap, IndexSet};

use super::sides::Sides;
use crate::region::{NotProved, Region, Walker};
use crate::rules::{Branch, Case, Cond, RuleSet, Target, canonical};

/// One such difference. A side is `None` when that rule set has nothing there.
#[derive(Clone, serde::Serialize)]
#[cfg_attr(feature = "render", derive(schemars::JsonSchema))]
pub(crate) struct Note {
    /// The [`NoteKind::key`].
    pub kind: &'static str,
    pub subject: String,
    pub old: Option<String>,
    pub new: Option<String>,
}

impl Note {
    fn new(kind: NoteKind, subject: &str, texts: Sides<Option<String>>) -> Note {
        Note {
            kind: kind.key(),
            subject: subject.to_owned(),
            old: texts.old,
            new: texts.new,
        }
    }
}

/// What a note is about.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum NoteKind {
    Citation,
    Question,
    /// The same expression, written differently.
    Spelling,
    FinesType,
    Warning,
    Borderline,
}

impl NoteKind {
    /// Its name in JSON.
    fn key(self) -> &'static str {
        match self {
            NoteKind::Citation => "citation",
            NoteKind::Question => "question",
            NoteKind::Spelling => "spelling",
            NoteKind::FinesType => "fines_type",
            NoteKind::Warning => "warning",
            NoteKind::Borderline => "borderline",
        }
    }
}

/// By subject, its text if it has one.
type Texts<'r> = IndexMap<String, Option<&'r str>>;

fn notes(walkers: Sides<Walker>, every_soil: &Region) -> Result<Vec<Note>, NotProved> {
    let rules = walkers.map(|walker| walker.rules);
    let mut notes = changed_texts(NoteKind::Citation, rules.map(citations));
    notes.extend(changed_texts(NoteKind::Question, rules.map(questions)));
    let rewritten = changed_texts(NoteKind::Spelling, rules.map(expressions));
    notes.extend(rewritten.into_iter().filter(has_same_meaning));
    notes.extend(changed_auxiliary_rules(walkers, every_soil)?);
    Ok(notes)
}

/// A subject that only one side has is part of a change of shape, which the findings already cover.
fn changed_texts(kind: NoteKind, texts: Sides<Texts>) -> Vec<Note> {
    let mut notes = Vec::new();
    for (subject, &old) in &texts.old {
        if let Some(&new) = texts.new.get(subject)
            && new != old
        {
            let texts = Sides { old, new }.map(|text| text.map(str::to_owned));
            notes.push(Note::new(kind, subject, texts));
        }
    }
    notes
}

fn has_same_meaning(note: &Note) -> bool {
    note.old.as_deref().map(canonical) == note.new.as_deref().map(canonical)
}

/// Each branch, under a name that does not depend on its position in the list.
fn named_branches(rules: &RuleSet) -> Vec<(String, &Branch)> {
    let mut named = Vec::new();
    for node in &rules.nodes {
        let mut by_target: IndexMap<String, Vec<&Branch>> = IndexMap::new();
        for branch in &node.branches {
            let target = match &branch.target {
                Target::Node(next) => format!("`{}`", rules.nodes[*next].name),
                Target::Leaf(leaf) => leaf.symbol.clone(),
                Target::NoClass(_) => "no class".to_owned(),
            };
            by_target.entry(target).or_default().push(branch);
        }
        for (target, branches) in by_target {
            for (index, branch) in branches.iter().enumerate() {
                let position = position(index, branches.len());
                let subject = format!("node `{}`, branch{position} to {target}", node.name);
                named.push((subject, *branch));
            }
        }
    }
    named
}

/// ` 2 of 3`, or nothing for the only one. With the total in its name, a row is not mistaken for
/// another when one is added or removed.
fn position(index: usize, total: usize) -> String {
    match total {
        1 => String::new(),
        _ => format!(" {} of {total}", index + 1),
    }
}

fn named_cases(rules: &RuleSet) -> Vec<(String, &Case)> {
    let mut named = Vec::new();
    for footnote in &rules.footnotes {
        for (index, case) in footnote.cases.iter().enumerate() {
            let position = position(index, footnote.cases.len());
            named.push((
                format!("footnote {}, case{position}", footnote.letter),
                case,
            ));
        }
    }
    named
}

fn citations(rules: &RuleSet) -> Texts<'_> {
    let mut texts = Texts::new();
    for node in &rules.nodes {
        texts.insert(format!("node `{}`", node.name), node.cite.as_deref());
    }
    for (subject, branch) in named_branches(rules) {
        texts.insert(subject, branch.cite.as_deref());
    }
    for footnote in &rules.footnotes {
        let subject = format!("footnote {}", footnote.letter);
        texts.insert(subject, footnote.cite.as_deref());
    }
    for (subject, case) in named_cases(rules) {
        texts.insert(subject, case.cite.as_deref());
    }
    texts
}

fn questions(rules: &RuleSet) -> Texts<'_> {
    let nodes = rules.nodes.iter();
    nodes
        .map(|node| (format!("node `{}`", node.name), node.ask.as_deref()))
        .collect()
}

fn expressions(rules: &RuleSet) -> Texts<'_> {
    let mut texts = Texts::new();
    for (name, definition) in &rules.definitions {
        texts.insert(format!("definition `{name}`"), Some(&definition.text));
    }
    for (subject, branch) in named_branches(rules) {
        texts.insert(subject, Some(branch.condition()));
    }
    for (subject, case) in named_cases(rules) {
        texts.insert(subject, Some(&case.when.text));
    }
    texts
}

/// A rule outside the tree: a type of fines, a warning or a tolerance.
struct AuxiliaryRule<'r> {
    text: String,
    cond: Option<&'r Cond>,
}

/// By kind and subject.
fn auxiliary_rules(rules: &RuleSet) -> IndexMap<(NoteKind, String), AuxiliaryRule<'_>> {
    let mut found = IndexMap::new();
    let mut add = |kind, subject, text, cond| {
        found.insert((kind, subject), AuxiliaryRule { text, cond });
    };
    for (fines_type, when) in &rules.fines_types {
        let subject = format!("{fines_type} by eye");
        add(
            NoteKind::FinesType,
            subject,
            when.text.clone(),
            Some(&when.cond),
        );
    }
    for warning in &rules.warnings {
        let subject = format!("`{}`", warning.name);
        let text = format!("{}: {}", warning.when.text, warning.sentence);
        add(NoteKind::Warning, subject, text, Some(&warning.when.cond));
    }
    for (input, tolerance) in &rules.borderline {
        let subject = format!("tolerance of {}", rules.scheme.name(*input));
        add(NoteKind::Borderline, subject, tolerance.exact(), None);
    }
    found
}

fn changed_auxiliary_rules(
    walkers: Sides<Walker>,
    every_soil: &Region,
) -> Result<Vec<Note>, NotProved> {
    let tables = walkers.map(|walker| auxiliary_rules(walker.rules));
    let keys: IndexSet<_> = tables.old.keys().chain(tables.new.keys()).collect();
    let mut notes = Vec::new();
    for key @ (kind, subject) in keys {
        let versions = tables.as_ref().map(|table| table.get(key));
        let mut texts = versions.map(|rule| rule.map(|rule| rule.text.clone()));
        if texts.are_equal() {
            let conds = versions.map(|rule| rule?.cond);
            let (Some(old), Some(new)) = (conds.old, conds.new) else {
                continue;
            };
            if hold_for_same_soils(walkers.old, every_soil, Sides { old, new })? {
                continue;
            }
            texts.new = texts
                .new
                .map(|text| text + " (with its definitions changed)");
        }
        notes.push(Note::new(*kind, subject, texts));
    }
    Ok(notes)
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

impl super::Comparison<'_, '_> {
    /// What differs without changing the outcome of any fully tested soil.
    pub fn notes(&self) -> Result<Vec<Note>, NotProved> {
        notes(self.walkers, &self.every_soil)
    }
}
