//! An index from each cited clause to the nodes, footnotes and other rules that cite it.

use std::collections::BTreeMap;

use serde::Serialize;

use super::text::condition::of_case;
use super::text::{BOLD, DIM, PLAIN, Text};
use super::{Stamp, count, list};
use crate::engine::{NO_CLASS, effect};
use crate::rules::citations::Clause;
use crate::rules::{Branch, Claim, Place, RuleSet, Target};

/// The index. Other programs rely on these keys.
#[derive(Serialize)]
pub(crate) struct ClauseIndex<'r> {
    rules: Stamp<'r>,
    clauses: Vec<CitedClause<'r>>,
    uncited: Vec<Item<'r>>,
}

/// One clause, with everything that cites it.
#[derive(Serialize)]
struct CitedClause<'r> {
    /// With its mark.
    clause: String,
    mark: Option<&'r str>,
    items: Vec<Item<'r>>,
}

/// A part of the rules that can have a citation.
#[derive(Clone, Serialize)]
struct Item<'r> {
    kind: Kind,
    /// That of its definition, node, footnote, rating, warning or claim; an example's number; or a key
    /// of `[curves]`.
    name: String,
    text: String,
    /// The whole citation, which a branch or a case may take from its node, rating or footnote.
    cite: Option<&'r str>,
    /// Null, like `line`, for a default that no file states.
    file: Option<&'r str>,
    line: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
enum Kind {
    Definition,
    Node,
    Branch,
    Footnote,
    Rating,
    Warning,
    Curves,
    Claim,
    Example,
}

impl Kind {
    fn word(self) -> &'static str {
        match self {
            Kind::Definition => "definition",
            Kind::Node => "node",
            Kind::Branch => "branch of",
            Kind::Footnote => "footnote",
            Kind::Rating => "rating",
            Kind::Warning => "warning",
            Kind::Curves => "curves",
            Kind::Claim => "claim",
            Kind::Example => "example",
        }
    }
}

impl<'r> ClauseIndex<'r> {
    pub fn new(rules: &'r RuleSet) -> ClauseIndex<'r> {
        let mut inventory = Inventory {
            rules,
            items: Vec::new(),
        };
        inventory.add_tree();
        inventory.add_definitions();
        inventory.add_ratings();
        inventory.add_curve_settings();
        inventory.add_checks();

        let mut by_clause: BTreeMap<Clause, Vec<Item>> = BTreeMap::new();
        let mut uncited = Vec::new();
        for item in inventory.items {
            let clauses = Clause::all_in(item.cite.unwrap_or_default());
            // A node needs no citation of its own: each branch that lacks one is listed.
            if clauses.is_empty() && item.kind != Kind::Node {
                uncited.push(item.clone());
            }
            for clause in clauses {
                by_clause.entry(clause).or_default().push(item.clone());
            }
        }
        let clauses = by_clause.into_iter().map(|(clause, items)| {
            let with_mark = format!("{} {}", clause.name, clause.mark.unwrap_or_default());
            CitedClause {
                clause: with_mark.trim().to_owned(),
                mark: clause.mark,
                items,
            }
        });
        ClauseIndex {
            rules: rules.stamp(),
            clauses: clauses.collect(),
            uncited,
        }
    }

    pub fn summary(&self) -> String {
        format!(
            "{}: {} cited; {} with no citation",
            self.rules.id,
            count(self.clauses.len(), "clause"),
            count(self.uncited.len(), "item")
        )
    }

    pub fn write(&self, text: &mut Text) {
        text.styled(BOLD, format!("Clauses cited by {}", self.rules));
        for cited in &self.clauses {
            text.heading(&cited.clause);
            cited.items.iter().for_each(|item| item.write(text));
        }
        if !self.uncited.is_empty() {
            text.heading("No citation");
            self.uncited.iter().for_each(|item| item.write(text));
        }
    }
}

impl Item<'_> {
    fn write(&self, text: &mut Text) {
        let location = match self.file.zip(self.line) {
            Some((file, line)) => format!("{file}:{line}"),
            None => "a default of format 1".to_owned(),
        };
        let subject = format!("{} {}", self.kind.word(), self.name);
        text.columns(2, &[vec![(PLAIN, subject), (DIM, format!("({location})"))]]);
        if !self.text.is_empty() {
            text.wrapped(PLAIN, 6, 8, &self.text);
        }
    }
}

/// Gathers the items of a rule set. What no path leads to carries nothing out, and is left out.
struct Inventory<'r> {
    rules: &'r RuleSet,
    items: Vec<Item<'r>>,
}

impl<'r> Inventory<'r> {
    fn add(
        &mut self,
        kind: Kind,
        name: &str,
        text: String,
        cite: Option<&'r str>,
        place: Option<&Place>,
    ) {
        self.items.push(Item {
            kind,
            name: name.to_owned(),
            text,
            cite,
            file: place.map(|place| self.rules.files[place.file].name()),
            line: place.map(|place| self.rules.line(place)),
        });
    }

    fn add_tree(&mut self) {
        let rules = self.rules;
        for node in rules.nodes.iter().filter(|node| node.linked) {
            let question = node.ask.clone().unwrap_or_default();
            let cite = node.cite.as_deref();
            self.add(Kind::Node, &node.name, question, cite, Some(&node.place));
            for branch in &node.branches {
                let text = format!("{} -> {}", branch.condition(), destination(rules, branch));
                let cite = branch.cite.as_deref().or(cite);
                self.add(Kind::Branch, &node.name, text, cite, Some(&branch.place));
            }
        }
        for footnote in rules.footnotes_in_use() {
            for case in &footnote.cases {
                let when = of_case(rules, case, &case.when.text);
                let text = format!("{when} -> {}", effect(rules, case));
                let cite = rules.cite(case);
                self.add(
                    Kind::Footnote,
                    &footnote.letter,
                    text,
                    cite,
                    Some(&case.place),
                );
            }
        }
    }

    /// A definition needs no citation of its own, as the rules that use it have theirs.
    fn add_definitions(&mut self) {
        let rules = self.rules;
        let in_use = rules.definitions_in_use();
        for (name, definition) in &rules.definitions {
            if definition.cite.is_some() && in_use.contains(name.as_str()) {
                let text = definition.text.clone();
                let cite = definition.cite.as_deref();
                self.add(Kind::Definition, name, text, cite, Some(&definition.place));
            }
        }
    }

    fn add_ratings(&mut self) {
        for rating in &self.rules.ratings {
            let name = &rating.name;
            let cite = rating.cite.as_deref();
            // As with a node, the rating itself is listed only under its own citation.
            if cite.is_some() {
                let label = rating.label.clone().unwrap_or_default();
                self.add(Kind::Rating, name, label, cite, Some(&rating.place));
            }
            for branch in &rating.branches {
                let criterion = branch.condition();
                let text = format!("{criterion} -> {}", branch.value);
                let cite = branch.cite.as_deref().or(cite);
                self.add(Kind::Rating, name, text, cite, Some(&branch.place));
            }
        }
    }

    fn add_curve_settings(&mut self) {
        let cites = &self.rules.curve_citations;
        for (key, subject, cite) in [
            (
                "cite_extrapolation",
                "when D10 is extrapolated",
                &cites.extrapolation,
            ),
            (
                "cite_oversize",
                "the part that is over the top size",
                &cites.oversize,
            ),
            (
                "cite_max_size",
                "the maximum particle size",
                &cites.max_size,
            ),
        ] {
            if let Some(cite) = cite {
                let place = self.rules.place_of_curve_setting(key);
                self.add(
                    Kind::Curves,
                    key,
                    subject.into(),
                    Some(cite),
                    place.as_ref(),
                );
            }
        }
    }

    fn add_checks(&mut self) {
        let rules = self.rules;
        for warning in &rules.warnings {
            let text = format!("{} -> {}", warning.when.text, warning.sentence);
            let cite = warning.cite.as_deref();
            self.add(
                Kind::Warning,
                &warning.name,
                text,
                cite,
                Some(&warning.when.place),
            );
        }
        for claim in &rules.claims {
            let text = format!("{} -> {}", claim.when.text, requirement(claim));
            let cite = claim.cite.as_deref();
            self.add(Kind::Claim, &claim.name, text, cite, Some(&claim.place));
        }
        for (number, example) in (1_usize..).zip(&rules.examples) {
            let mut text = format!(
                "expects {}",
                example.designation.as_ref().unwrap_or(&example.symbol)
            );
            if let Some(name) = &example.name {
                text += &format!(", {name}");
            }
            let cite = example.cite.as_deref();
            self.add(
                Kind::Example,
                &number.to_string(),
                text,
                cite,
                Some(&example.place),
            );
        }
    }
}

fn destination(rules: &RuleSet, branch: &Branch) -> String {
    match &branch.target {
        Target::Node(next) => rules.nodes[*next].name.clone(),
        Target::Leaf(leaf) => rules.group(leaf, &[]).to_string(),
        Target::NoClass(_) => NO_CLASS.to_owned(),
    }
}

fn requirement(claim: &Claim) -> String {
    let mut parts = Vec::new();
    if !claim.symbols.is_empty() {
        parts.push(format!("the symbol is {}", list(&claim.symbols, "or")));
    }
    for (verb, phrases) in [("has", &claim.name_has), ("lacks", &claim.name_lacks)] {
        let quoted: Vec<String> = phrases.iter().map(|it| format!("\"{it}\"")).collect();
        if !quoted.is_empty() {
            parts.push(format!("the name {verb} {}", list(&quoted, "and")));
        }
    }
    parts.join("; ")
}
