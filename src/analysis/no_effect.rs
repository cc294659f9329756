//! Finds what a file says to no effect: a symbol that no leaf has, an addition to a designation that
//! has no place for it, and a warning that is never given.
//!
//! Only the file's own entries count, as a variant is not at fault for what it no longer uses.

use indexmap::IndexSet;

use super::finding::finding;
use super::{Finding, FindingKind};
use crate::region::{NotProved, Region, Walker};
use crate::rules::{Footnote, RuleSet, TemplatePart, Warning, suggest};
use crate::sample::Input;

/// A file of an earlier format keeps the findings that it always had.
const SINCE_FORMAT: u32 = 3;

/// How many symbols are searched for one that a listed symbol may be a misspelling of.
const MAX_SEARCHED: usize = 500;

pub(super) fn findings(walker: Walker, every_soil: &Region) -> Result<Vec<Finding>, NotProved> {
    let rules = walker.rules;
    let mut findings = Vec::new();
    if rules.format < SINCE_FORMAT {
        return Ok(findings);
    }
    let symbols: IndexSet<&str> = rules.leaves().map(|leaf| leaf.symbol.as_str()).collect();
    for footnote in &rules.footnotes {
        if !footnote.place.is_inherited() {
            findings.extend(unknown_symbols(rules, footnote, &symbols));
            findings.extend(unused_affixes(rules, footnote));
        }
    }
    for warning in &rules.warnings {
        if warning.when.place.is_inherited() || is_about_the_sum(warning) {
            continue;
        }
        let soils = walker.where_holds(every_soil.clone().into(), &warning.when.cond)?;
        if soils.is_empty() {
            let message = format!("no soil can trigger warning `{}`", warning.name);
            let help = "correct the condition, or remove the warning";
            let kind = FindingKind::DeadWarning;
            findings.push(finding(rules, kind, &warning.when.place, message, help));
        }
    }
    Ok(findings)
}

/// Typed fractions need not sum to 100, so such a warning can be given although no soil fits it.
fn is_about_the_sum(warning: &Warning) -> bool {
    let fractions = [Input::Gravel, Input::Sand, Input::Fines];
    let mut atoms = warning.when.cond.atoms().into_iter();
    atoms.any(|atom| {
        fractions
            .iter()
            .all(|it| atom.constraint.form.mentions(*it))
    })
}

fn unknown_symbols(rules: &RuleSet, footnote: &Footnote, known: &IndexSet<&str>) -> Vec<Finding> {
    let mut findings = Vec::new();
    for (symbol, place) in &footnote.listed_symbols {
        if !known.contains(symbol.as_str()) {
            let letter = &footnote.letter;
            let message =
                format!("footnote `{letter}` lists `{symbol}`, but no leaf has that symbol");
            let help = suggest(symbol, "symbols", known.iter().copied().take(MAX_SEARCHED));
            findings.push(finding(rules, FindingKind::Dead, place, message, &help));
        }
    }
    findings
}

fn unused_affixes(rules: &RuleSet, footnote: &Footnote) -> Vec<Finding> {
    let mut findings = Vec::new();
    for case in &footnote.cases {
        for (affix, part, name) in [
            (&case.symbol_prefix, TemplatePart::Prefix, "prefix"),
            (&case.symbol_suffix, TemplatePart::Suffix, "suffix"),
        ] {
            if affix.is_some() && !rules.naming.designation.contains(&part) {
                let message =
                    format!("`symbol_{name}` does nothing, as the designation has no `{{{name}}}`");
                let help = "give it a place in `[naming]`, as in `designation = \"{prefix}{symbol}{suffix}\"`";
                let kind = FindingKind::UnusedAffix;
                findings.push(finding(rules, kind, &case.place, message, help));
            }
        }
    }
    findings
}
