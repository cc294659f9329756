//! Checks a rule set, and shows each finding at its place in the rule file.

use annotate_snippets::Level;
use indexmap::IndexSet;

use super::JobError;
use crate::analysis::{Departure, Departures, Finding};
use crate::region::Budget;
use crate::render::text::{BAD, BOLD, GOOD, PLAIN, Text};
use crate::render::{Options, count, list};
use crate::rules::RuleSet;

/// What [`check`] found. It serializes as `{"rules", "claims", "findings", "departures"}`.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct CheckResults {
    /// The rule set's stamp.
    rules: serde_json::Value,
    /// How many claims were checked. Each that does not hold is a finding.
    pub claims: usize,
    /// Every fault. If there is none, each soil is proved to take exactly one path.
    pub findings: Vec<Finding>,
    /// The claims of its ancestors that no longer hold. They are not faults.
    #[serde(flatten)]
    departures: Departures,
    /// The findings and the verdict, for people.
    #[serde(skip)]
    pub text: String,
}

/// Proves that `rules` have no gap, overlap, dead branch or broken claim, or lists those that they have.
/// For a variant, it also lists the claims of its ancestors that no longer hold.
///
/// # Errors
/// When the analysis does not finish within `budget`.
pub fn check(
    rules: &RuleSet,
    options: &Options,
    budget: &Budget,
) -> Result<CheckResults, JobError> {
    let findings = rules.check_within(budget)?;
    let mut text = Text::new(options.colour);
    for finding in &findings {
        write_finding(&mut text, rules, finding, &options.witness_prefix);
    }
    let verdict = verdict(rules, &findings);
    let style = if findings.is_empty() { GOOD } else { BAD };
    text.styled(style, format!("{}: {verdict}", rules.id()));
    let departures = Departures::of(rules, budget)?;
    write_departures(&mut text, rules, &departures, &options.witness_prefix);
    Ok(CheckResults {
        rules: serde_json::json!(rules.stamp()),
        claims: rules.claims.len(),
        findings,
        departures,
        text: text.finish(),
    })
}

fn write_finding(text: &mut Text, rules: &RuleSet, finding: &Finding, witness_prefix: &str) {
    let level = Level::ERROR.with_name(finding.kind.word());
    let snippet = finding.diagnostic.render(level, &rules.files);
    let mut lines = snippet.lines();
    text.styled(BAD, lines.next().unwrap_or_default());
    for line in lines {
        text.line(line);
    }
    let last_line = snippet.lines().last().unwrap_or_default();
    let margin = &last_line[..last_line.len() - last_line.trim_start().len()];
    if let (Some(region), Some(witness)) = (&finding.region, &finding.witness) {
        text.line(format!("{margin}= where: {region}"));
        text.line(format!("{margin}= try: {witness_prefix} {witness}"));
    }
    for (title, entry) in [
        ("the parent now has", &finding.parent_entry),
        ("this variant has", &finding.variant_entry),
    ] {
        let Some(entry) = entry else { continue };
        text.line(format!("{margin}= {title}:"));
        for line in entry.lines() {
            text.line(format!("{margin}    {line}"));
        }
    }
    text.line("");
}

fn write_departures(text: &mut Text, rules: &RuleSet, departures: &Departures, command: &str) {
    let id = rules.id();
    for group in departures.found.chunk_by(|a, b| a.ancestor == b.ancestor) {
        let clauses: IndexSet<String> = group.iter().map(last_clause).collect();
        let clauses = list(&Vec::from_iter(clauses), "and");
        let ancestor = &group[0].ancestor;
        text.wrapped(
            BOLD,
            0,
            2,
            &format!("{id}: departs from {clauses} of {ancestor}"),
        );
        for departure in group {
            text.wrapped(PLAIN, 2, 4, &departure.message);
            text.line(format!("    where: {}", departure.region));
            let flags = departure.witness.flags_under(&rules.scheme);
            text.line(format!("    try: {command} {flags}"));
        }
    }
    if let Some(reason) = &departures.not_proved {
        let words = format!("{id}: it may have departures that are not listed ({reason})");
        text.wrapped(BOLD, 0, 2, &words);
    }
}

/// The last clause that the claim cites, which is usually the most specific; or else its name.
fn last_clause(departure: &Departure) -> String {
    let Some(cite) = &departure.cite else {
        return format!("`{}`", departure.claim);
    };
    let last = cite.rsplit([',', ';']).next();
    last.unwrap_or(cite).trim().to_owned()
}

/// What a finished check says of the rules as a whole.
pub(crate) fn verdict(rules: &RuleSet, findings: &[Finding]) -> String {
    let mut verdict = if findings.is_empty() {
        let nodes = count(rules.nodes.len(), "node");
        let branches = rules.nodes.iter().map(|node| node.branches.len()).sum();
        let branches = count(branches, "branch");
        format!("proved for every soil: no gap, overlap or dead branch ({nodes}, {branches})")
    } else {
        count(findings.len(), "fault")
    };
    if !rules.ratings.is_empty() {
        let ratings = count(rules.ratings.len(), "rating");
        let state = if findings.is_empty() {
            "proved"
        } else {
            "checked"
        };
        verdict += &format!("; {ratings} {state}");
    }
    let claims = count(rules.claims.len(), "claim");
    if !rules.claims.is_empty() && findings.is_empty() {
        verdict += &format!("; {claims} proved");
    } else if !rules.claims.is_empty() {
        let failed = findings.iter().filter(|it| it.claim.is_some()).count();
        verdict += &format!("; {} of {claims} proved", rules.claims.len() - failed);
    }
    let unpinned = unpinned_keys(rules);
    if !unpinned.is_empty() {
        let keys = list(&unpinned, "and");
        verdict +=
            &format!("; replaced but not pinned: {keys} (run `uscs rules pin` on this file)");
    }
    verdict
}

/// The replaced entries that a file's `[based_on]` leaves out, in backquotes.
fn unpinned_keys(rules: &RuleSet) -> Vec<String> {
    if !rules.has_based_on() {
        return Vec::new();
    }
    let entries = rules.own_entries().into_iter();
    entries
        .filter(|entry| entry.inherited.is_some() && entry.pinned.is_none())
        .map(|entry| format!("`{}`", entry.key))
        .collect()
}
