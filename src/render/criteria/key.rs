//! The notes under the table of criteria: how to read it, its footnotes, and what its names mean.

use serde::Serialize;

use crate::engine::effect;
use crate::render::list;
use crate::render::text::condition::{condition, expression, names_left, of_case};
use crate::render::text::explanation::template;
use crate::rules::{Node, Rating, RuleSet};
use crate::sample::{Declaration, InputKind};

/// A list under the table.
#[derive(Serialize)]
pub(super) struct Section<'r> {
    pub title: &'static str,
    pub entries: Vec<Entry<'r>>,
}

/// A footnote case, a definition or the like.
#[derive(Serialize)]
pub(super) struct Entry<'r> {
    pub term: String,
    pub text: String,
    pub clause: Option<&'r str>,
}

impl Entry<'_> {
    fn uncited(term: &str, text: String) -> Self {
        Entry {
            term: term.to_owned(),
            text,
            clause: None,
        }
    }
}

fn linked_nodes(rules: &RuleSet) -> impl Iterator<Item = &Node> {
    rules.nodes.iter().filter(|node| node.linked)
}

/// Sentences on how to read the table.
pub(super) fn remarks(rules: &RuleSet) -> Vec<String> {
    let sizes = rules.scheme.sizes;
    let gravel = if sizes.has_gravel() {
        format!("Gravel is over {} mm", sizes.gravel)
    } else {
        "There is no gravel".to_owned()
    };
    let mut remarks = vec![format!(
        "Percentages are of the part under {} mm. {gravel}, and fines are under {} mm.",
        sizes.top, sizes.fines
    )];
    if linked_nodes(rules).any(|node| node.first) || rules.ratings.iter().any(|it| it.first) {
        remarks.push(
            "Numbered criteria are tried in order, and the first that holds is taken.".into(),
        );
    }
    if !rules.naming.designation.is_empty() {
        remarks.push(format!("The designation is written {}.", template(rules)));
    }
    let is_left_out = |node: &&Node| !node.linked && !node.place.is_inherited();
    let left_out = rules.nodes.iter().filter(is_left_out);
    let left_out: Vec<&str> = left_out.map(|node| node.name.as_str()).collect();
    if !left_out.is_empty() {
        let names = list(&left_out, "and");
        remarks.push(format!("Not shown, as no path leads there: {names}."));
    }
    remarks
}

pub(super) fn sections(rules: &RuleSet) -> Vec<Section<'_>> {
    let declared = rules.scheme.declarations().iter();
    let sections = [
        ("Footnotes", footnotes(rules)),
        ("Definitions", named_formulas(rules)),
        ("Tests", declared.map(test).collect()),
        ("Wording", wording(rules)),
        ("Warnings", warnings(rules)),
    ];
    let sections = sections.map(|(title, entries)| Section { title, entries });
    let filled = sections.into_iter().filter(|it| !it.entries.is_empty());
    filled.collect()
}

fn footnotes(rules: &RuleSet) -> Vec<Entry<'_>> {
    let cases = rules.footnotes_in_use().flat_map(|it| &it.cases);
    let entries = cases.map(|case| Entry {
        term: rules.footnotes[case.footnote].letter.clone(),
        text: format!(
            "If {}: {}",
            of_case(rules, case, &condition(rules, &case.when)),
            effect(rules, case)
        ),
        clause: rules.cite(case),
    });
    entries.collect()
}

/// The definitions that are named anywhere on the page; and then those that the page spells out, if
/// they have a citation, which would otherwise be lost.
fn named_formulas(rules: &RuleSet) -> Vec<Entry<'_>> {
    let branches = linked_nodes(rules).flat_map(|node| &node.branches);
    let cases = rules.footnotes_in_use().flat_map(|it| &it.cases);
    let conditions = branches
        .filter_map(|branch| branch.when.as_ref())
        .chain(cases.map(|case| &case.when))
        .chain(rules.ratings.iter().flat_map(Rating::conditions))
        .chain(rules.warnings.iter().map(|warning| &warning.when));
    let outputs = rules.leaves().flat_map(|leaf| &leaf.outputs);
    let named = names_left(rules, conditions, outputs.map(|it| it.text.as_str()));
    let in_use = rules.definitions_in_use();
    let cited = rules.definitions.iter().filter(|(_, it)| it.cite.is_some());
    let cited = cited.map(|(name, _)| name.as_str());
    let spelled_out = cited.filter(|name| in_use.contains(name) && !named.contains(name));
    let entries = named.iter().copied().chain(spelled_out).map(|name| {
        let definition = &rules.definitions[name];
        Entry {
            term: definition.label.as_deref().unwrap_or(name).to_owned(),
            text: expression(rules, &definition.text),
            clause: definition.cite.as_deref(),
        }
    });
    entries.collect()
}

fn test(declared: &Declaration) -> Entry<'_> {
    let mut values = match declared.kind {
        InputKind::Levels => declared.levels.join(" < "),
        InputKind::Flag => "yes or no".to_owned(),
        InputKind::Number => {
            let range = declared.range.describe(&declared.label).replace("<=", "≤");
            match &declared.unit {
                Some(unit) => format!("{range}, in {unit}"),
                None => range,
            }
        }
    };
    if let Some(default) = &declared.default {
        let value = declared
            .level(default)
            .map_or(default.exact(), str::to_owned);
        values += &format!("; taken as {value} if not tested");
    }
    Entry::uncited(&declared.label, values)
}

fn wording(rules: &RuleSet) -> Vec<Entry<'_>> {
    let words = rules.naming.words.iter();
    words
        .map(|(phrase, to)| Entry::uncited(phrase, format!("is written \"{}\"", to.text)))
        .collect()
}

fn warnings(rules: &RuleSet) -> Vec<Entry<'_>> {
    let entries = rules.warnings.iter().map(|warning| {
        let when = condition(rules, &warning.when);
        Entry::uncited(&warning.name, format!("If {when}: {}", warning.sentence))
    });
    entries.collect()
}
