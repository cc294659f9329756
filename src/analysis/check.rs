//! Proves that every soil has exactly one route through a rule set, and that no rule is unused.
//!
//! A variant is not at fault for a node, definition or footnote that it inherits and no longer uses.

use std::collections::HashSet;

use super::finding::finding;
use super::minimize::cover;
use super::phrase::Phrasing;
use super::question::{Question, with_constant_passing};
use super::survey::Survey;
use super::{
    Finding, FindingKind, Witness, check_ratings, claims, no_effect, parent_changes, words,
};
use crate::region::{Budget, Ending, Fault, NotProved, Piece, Region, Step, Walker};
use crate::rules::{Node, RuleSet, nearest};
use crate::sample::Sample;

/// How many names are searched for one that an unused definition may be a misspelling of.
const MAX_NAMES_SEARCHED: usize = 500;

/// See [`RuleSet::check`].
pub(super) fn check(rules: &RuleSet, budget: &Budget) -> Result<Vec<Finding>, NotProved> {
    let walker = Walker { rules, budget };
    let every_soil = walker.every_soil()?;
    let survey = Survey::of(walker, every_soil.clone())?;

    let mut findings = Vec::new();
    for (&(node, fault), pieces) in &survey.faults {
        findings.push(fault_with_evidence(
            walker,
            &every_soil,
            node,
            fault,
            pieces,
        )?);
    }
    findings.extend(unused_nodes_and_branches(rules, &survey));
    findings.extend(check_ratings::check(walker, &every_soil)?);
    findings.extend(unused_definitions(rules));
    findings.extend(unused_footnotes_and_cases(rules, &survey));
    findings.extend(no_effect::findings(walker, &every_soil)?);
    findings.extend(words::unused_words(rules));
    findings.extend(parent_changes::findings(rules));
    for claim in &rules.claims {
        findings.extend(claims::check(walker, &every_soil, claim)?);
    }
    Ok(findings)
}

/// A gap or an overlap, with the soils that fall into it and a witness.
fn fault_with_evidence<'r>(
    walker: Walker<'r, '_>,
    every_soil: &Region,
    node: usize,
    fault: Fault,
    pieces: &[Piece<'r>],
) -> Result<Finding, NotProved> {
    let rules = walker.rules;
    let is_this_fault =
        |ending: &Ending| matches!(*ending, Ending::Fault(at, kind) if at == node && kind == fault);
    let is_inside =
        |region: Region| walker.all_groups(region.into(), |cell| Ok(is_this_fault(&cell.ending)));
    let clauses = cover(every_soil, pieces, is_inside, walker.budget)?;

    let shows = |_, sample: &Sample| {
        let ending = rules.follow(sample, |_| {});
        ending.is_some_and(|ending| is_this_fault(&ending))
    };
    let (_, witness) = Witness::find(walker, pieces, shows)?;

    let mut finding = Question::of_node(rules, &rules.nodes[node]).fault(fault, None);
    finding.region = Some(Phrasing::of(rules).phrase(&clauses));
    finding.witness = Some(witness);
    Ok(finding)
}

fn unreachable_node(rules: &RuleSet, node: &Node) -> Finding {
    let message = format!("no soil reaches node `{}`", node.name);
    let help = if node.linked {
        "correct the branch that leads to it"
    } else {
        "add a `goto` to it, or remove it"
    };
    Question::of_node(rules, node).finding(FindingKind::Unreachable, &node.place, message, help)
}

fn unused_nodes_and_branches(rules: &RuleSet, survey: &Survey) -> Vec<Finding> {
    // A node that is unreached only because its soils stop at an overlap is not a second fault.
    let satisfied_targets: HashSet<usize> = survey
        .satisfied_branches
        .iter()
        .filter_map(|step| rules.nodes[step.node].branches[step.branch].target.node())
        .collect();
    let mut findings = Vec::new();
    for (index, node) in rules.nodes.iter().enumerate() {
        if survey.reached_nodes.contains(&index) {
            for position in 0..node.branches.len() {
                let step = Step {
                    node: index,
                    branch: position,
                };
                if !survey.satisfied_branches.contains(&step) {
                    findings.push(Question::of_node(rules, node).dead_branch(position));
                }
            }
        } else if !node.place.is_inherited() && !satisfied_targets.contains(&index) {
            findings.push(unreachable_node(rules, node));
        }
    }
    findings
}

fn unused_definitions(rules: &RuleSet) -> Vec<Finding> {
    let used = rules.definitions_in_use();
    let mut findings = Vec::new();
    for (name, definition) in &rules.definitions {
        if definition.place.is_inherited() || used.contains(name.as_str()) {
            continue;
        }
        let message = format!("no condition uses `{name}`");
        let help = match nearest(name, used.iter().copied().take(MAX_NAMES_SEARCHED)) {
            Some(other) => format!("did you mean `{other}`?"),
            None => "use it, or remove it".to_owned(),
        };
        let kind = FindingKind::UnusedDefinition;
        findings.push(finding(rules, kind, &definition.place, message, &help));
    }
    findings
}

fn unused_footnotes_and_cases(rules: &RuleSet, survey: &Survey) -> Vec<Finding> {
    let listed: HashSet<&usize> = rules.leaves().flat_map(|leaf| &leaf.footnotes).collect();
    let mut findings = Vec::new();
    for (index, footnote) in rules.footnotes.iter().enumerate() {
        let letter = &footnote.letter;
        // Where its `symbols` match no leaf, each of them is reported instead.
        let is_unused = !listed.contains(&index) && footnote.listed_symbols.is_empty();
        if is_unused && !footnote.place.is_inherited() {
            let message = format!("no leaf lists footnote `{letter}`");
            let help = "add it to a leaf's `footnotes`, or remove it";
            let kind = FindingKind::UnusedFootnote;
            findings.push(finding(rules, kind, &footnote.place, message, help));
        }
        if !survey.reached_footnotes.contains(&index) {
            continue;
        }
        for case in &footnote.cases {
            if !survey.applied_cases.contains(&case.id) {
                let condition = &case.when.text;
                let (message, help) = if rules.yields_to_earlier(case) {
                    (
                        format!(
                            "no soil gets as far as `{condition}` in footnote `{letter}` and fits it"
                        ),
                        "earlier cases may take all such soils; move it up, correct it, or remove it",
                    )
                } else {
                    (
                        format!("no soil that reaches footnote `{letter}` fits `{condition}`"),
                        "correct the condition, or remove the case",
                    )
                };
                let help = with_constant_passing(rules, [&case.when], help);
                let kind = FindingKind::DeadCase;
                findings.push(finding(rules, kind, &case.when.place, message, &help));
            }
        }
    }
    findings
}
