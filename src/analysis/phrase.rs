//! Writes a set of soils as a condition, in the terms of the rule files.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexMap;

use super::minimize::Clause;
use crate::exact::Interval;
use crate::region::Literal;
use crate::rules::{Relation, RuleSet, Term, names};
use crate::sample::{Input, Scheme};

/// Comparisons, as text, that all hold.
type Alternative = Vec<String>;

/// For each laboratory test, named by its first input, the alternatives of which one must hold.
type ByTest = BTreeMap<Input, Vec<Alternative>>;

/// How the soils of one rule set, or of two with one scheme, are put into words.
pub(super) struct Phrasing<'r> {
    pub scheme: &'r Scheme,
    /// Definitions that mean different things in two files, so that their formulas are written out.
    pub ambiguous: Vec<&'r str>,
    /// Flags whose "no" is left unsaid, as it would otherwise begin nearly every condition.
    pub obvious: Vec<Input>,
}

impl Phrasing<'_> {
    pub fn of(rules: &RuleSet) -> Phrasing<'_> {
        Phrasing {
            scheme: &rules.scheme,
            ambiguous: Vec::new(),
            obvious: rules.opening_flags(),
        }
    }

    /// Whether the cut only says "no" to a flag that is taken to be so.
    pub fn goes_without_saying(&self, cut: Literal) -> bool {
        self.obvious.contains(&test_of(cut)) && !cut.holds()
    }

    /// A condition that a rule file can read back, unless it is "any soil".
    pub fn phrase(&self, clauses: &[Clause]) -> String {
        match &self.merged(clauses)[..] {
            [only] => all_of(only),
            several => any_of(several),
        }
    }

    /// The parts of a phrase, of which one must hold.
    pub fn alternatives(&self, clauses: &[Clause]) -> Vec<String> {
        self.merged(clauses).iter().map(|it| all_of(it)).collect()
    }

    fn merged(&self, clauses: &[Clause]) -> Vec<Alternative> {
        let mut clauses: Vec<ByTest> = clauses.iter().map(|clause| by_test(clause, self)).collect();
        let tests: BTreeSet<Input> = clauses.iter().flat_map(ByTest::keys).copied().collect();
        for test in tests.into_iter().rev() {
            clauses = merge_on(test, clauses);
        }
        clauses.iter().map(requirements).collect()
    }
}

/// Clauses that differ only in what they require of `test` become one, with an "or".
fn merge_on(test: Input, clauses: Vec<ByTest>) -> Vec<ByTest> {
    let mut by_remainder: IndexMap<ByTest, Vec<Alternative>> = IndexMap::new();
    for mut clause in clauses {
        let no_requirement = || vec![Alternative::new()];
        let alternatives = clause.remove(&test).unwrap_or_else(no_requirement);
        by_remainder.entry(clause).or_default().extend(alternatives);
    }
    let mut merged = Vec::new();
    for (mut clause, alternatives) in by_remainder {
        let always_holds = alternatives.iter().any(Alternative::is_empty);
        if !always_holds {
            clause.insert(test, alternatives);
        }
        merged.push(clause);
    }
    merged
}

fn requirements(clause: &ByTest) -> Alternative {
    let tests = clause.values();
    tests
        .flat_map(|alternatives| factored(alternatives))
        .collect()
}

fn all_of(parts: &[String]) -> String {
    if parts.is_empty() {
        "any soil".to_owned()
    } else {
        parts.join(" and ")
    }
}

/// An alternative of several parts has brackets, as `and` beside `or` needs them.
fn any_of(alternatives: &[Alternative]) -> String {
    let bracketed = |parts: &Alternative| match parts.len() {
        0 | 1 => all_of(parts),
        _ => format!("({})", all_of(parts)),
    };
    Vec::from_iter(alternatives.iter().map(bracketed)).join(" or ")
}

/// The comparisons that all the alternatives share, and then the rest in one pair of brackets.
fn factored(alternatives: &[Alternative]) -> Vec<String> {
    let mut shared = alternatives.first().cloned().unwrap_or_default();
    shared.retain(|part| alternatives.iter().all(|other| other.contains(part)));

    let mut remainders = Vec::new();
    for alternative in alternatives {
        let mut remainder = alternative.clone();
        remainder.retain(|part| !shared.contains(part));
        if remainder.is_empty() {
            // This alternative holds whenever the shared part does.
            return shared;
        }
        remainders.push(remainder);
    }
    shared.push(format!("({})", any_of(&remainders)));
    shared
}

/// One comparison in words.
struct Statement {
    subject: String,
    /// The subject's range if it is compared with a constant. Otherwise the subject is the whole statement.
    range: Option<Interval>,
}

/// A clause as text, with the bounds on each subject joined into a range.
fn by_test(clause: &Clause, phrasing: &Phrasing) -> ByTest {
    let mut ranges: IndexMap<(Input, String), Option<Interval>> = IndexMap::new();
    for (cut, relation) in stated_cuts(clause, phrasing) {
        let Statement { subject, range } = statement(cut, relation, phrasing);
        let joined = ranges
            .entry((test_of(cut), subject))
            .or_insert(range.clone());
        if let (Some(joined), Some(range)) = (joined, &range) {
            joined.narrow(range);
        }
    }

    let mut parts: BTreeMap<Input, Alternative> = BTreeMap::new();
    for ((test, subject), range) in ranges {
        let text = match range {
            Some(range) => range.describe(subject),
            None => subject,
        };
        parts.entry(test).or_default().push(text);
    }
    parts
        .into_iter()
        .map(|(test, alternative)| (test, vec![alternative]))
        .collect()
}

/// The cuts worth stating. Two that leave only one value become a single equality.
fn stated_cuts<'r>(clause: &Clause<'r>, phrasing: &Phrasing) -> Vec<(Literal<'r>, Relation)> {
    let mut stated = Vec::new();
    for (index, &cut) in clause.iter().enumerate() {
        if phrasing.goes_without_saying(cut) && clause.len() > 1 {
            continue;
        }
        match clause.iter().position(|other| meet_in_a_point(cut, *other)) {
            Some(partner) if partner < index => {}
            Some(_) => stated.push((cut, Relation::Equal)),
            None => stated.push((cut, cut.relation())),
        }
    }
    stated
}

fn statement(cut: Literal, relation: Relation, phrasing: &Phrasing) -> Statement {
    let left = &cut.atom.left;
    let right = &cut.atom.right;
    let text = |term| term_text(term, phrasing);
    if cut.atom.is_flag() {
        let negation = if cut.holds() { "" } else { "not " };
        Statement {
            subject: format!("{negation}{}", left.text),
            range: None,
        }
    } else if let Some(input) = cut.atom.levels_input() {
        let (level, relation) = if left.step.is_some() {
            (right, relation)
        } else {
            (left, relation.mirrored())
        };
        let level = phrasing.scheme.cell(input.field(), &level.value.constant);
        Statement {
            subject: format!(
                "{} {} \"{level}\"",
                phrasing.scheme.name(input),
                relation.sign()
            ),
            range: None,
        }
    } else if let Some(bound) = right.value.as_constant() {
        Statement {
            subject: text(left),
            range: Some(relation.range(bound.clone())),
        }
    } else if let Some(bound) = left.value.as_constant() {
        Statement {
            subject: text(right),
            range: Some(relation.mirrored().range(bound.clone())),
        }
    } else {
        Statement {
            subject: format!("{} {} {}", text(left), relation.sign(), text(right)),
            range: None,
        }
    }
}

fn term_text(term: &Term, phrasing: &Phrasing) -> String {
    // Where the sizes differ, "gravel" means two things, and only `passing(mm)` is clear.
    let is_fraction =
        |name| Input::named(name).is_some_and(|input| input.family() == Input::Gravel);
    let is_ambiguous = |name| {
        phrasing.ambiguous.contains(&name) || (phrasing.scheme.needs_curves && is_fraction(name))
    };
    if names(&term.text).any(is_ambiguous) {
        term.expanded(phrasing.scheme)
    } else {
        term.text.clone()
    }
}

fn test_of(cut: Literal) -> Input {
    let first_input = cut.form().inputs().next();
    first_input.map_or(Input::Gravel, Input::family)
}

fn meet_in_a_point(a: Literal, b: Literal) -> bool {
    if a.form() != b.form() || a.atom.is_stepped() || b.atom.is_stepped() {
        return false;
    }
    let mut both = a.range().clone();
    both.narrow(b.range());
    both.only().is_some()
}
