//! Whether the rules load, what is wrong with them, and what changed from the base.

use serde::Serialize;

use super::draft::Draft;
use super::error::{Refusal, first_fault, job_failure};
use super::place::{Locator, Place};
use super::sample::{Cells, InputControl, cells_of, controls};
use crate::analysis::{Finding, Rewrite, Scope};
use crate::jobs;
use crate::region::Budget;
use crate::render::count;
use crate::render::text::diff::{NoteGroup, Wording, heading, rewrites, with_signs};
use crate::rules::{RuleError, RuleSet, RuleText};

#[derive(Serialize, schemars::JsonSchema)]
#[serde(rename_all = "snake_case")]
enum ProofState {
    NotLoaded,
    Faults,
    Proved,
    NotProved,
}

/// `kind` is "load" for a mistake that stops the rules from loading, or else the kind of a finding.
#[derive(Serialize, schemars::JsonSchema)]
struct Fault {
    kind: &'static str,
    message: String,
    help: String,
    place: Option<Place>,
    region: Option<String>,
    sample: Option<Cells>,
}

/// `missing_parent` names a file that the user must add. `comparison` is given if the rules load.
#[derive(Serialize, schemars::JsonSchema)]
pub(super) struct Verdict {
    state: ProofState,
    summary: String,
    faults: Vec<Fault>,
    missing_parent: Option<String>,
    comparison: Option<Comparison>,
    inputs: Vec<InputControl>,
    symbols: Vec<String>,
}

pub(super) fn verdict(draft: &Draft, budget: &Budget) -> Verdict {
    let rules = match draft.rules.load() {
        Ok(rules) => rules,
        Err(error) => return not_loaded(draft, &error),
    };
    let locator = Locator::new(&rules.files);
    let (state, summary, findings) = match rules.check_within(budget) {
        Ok(findings) => {
            let state = if findings.is_empty() {
                ProofState::Proved
            } else {
                ProofState::Faults
            };
            (state, jobs::check_verdict(&rules, &findings), findings)
        }
        Err(unfinished) => (
            ProofState::NotProved,
            job_failure(&unfinished.into()),
            Vec::new(),
        ),
    };
    let symbols: indexmap::IndexSet<String> = rules.leaves().map(|it| it.symbol.clone()).collect();
    Verdict {
        state,
        summary,
        faults: findings
            .iter()
            .map(|it| fault(&rules, &locator, it))
            .collect(),
        missing_parent: None,
        comparison: Some(changes(draft, &rules, &locator, budget)),
        inputs: controls(&rules),
        symbols: symbols.into_iter().collect(),
    }
}

fn not_loaded(draft: &Draft, error: &RuleError) -> Verdict {
    let own = &draft.rules.file;
    let files = Vec::from_iter(RuleText::new(&own.name, &own.text));
    let locator = Locator::new(&files);
    let faults = error.faults().iter().map(|fault| {
        let position = fault.position.as_ref();
        let place = position.and_then(|at| locator.at_span(&at.file, at.span.clone()));
        let message = match position.filter(|_| place.is_none()) {
            Some(at) => format!("{} (in {}, line {})", fault.message, at.file, at.line),
            None => fault.message.clone(),
        };
        Fault {
            kind: "load",
            message,
            help: fault.help.clone(),
            place,
            region: None,
            sample: None,
        }
    });
    Verdict {
        state: ProofState::NotLoaded,
        summary: format!(
            "the rules do not load: {}",
            count(error.faults().len(), "mistake")
        ),
        faults: faults.collect(),
        missing_parent: draft.rules.missing_parent(),
        comparison: None,
        inputs: Vec::new(),
        symbols: Vec::new(),
    }
}

fn fault(rules: &RuleSet, locator: &Locator, finding: &Finding) -> Fault {
    let place = &finding.diagnostic.place;
    Fault {
        kind: finding.kind.word(),
        message: finding.message.clone(),
        help: finding.diagnostic.help.clone(),
        place: locator.at_span(rules.files[place.file].name(), place.span.clone()),
        region: finding.region.as_deref().map(with_signs),
        sample: finding.witness.as_ref().map(|it| cells_of(it, rules)),
    }
}

#[derive(Default, Serialize, schemars::JsonSchema)]
#[serde(rename_all = "snake_case")]
enum Equivalence {
    Same,
    Different,
    #[default]
    NotProved,
}

/// One edit and what it does, in the words of `diff`.
#[derive(Serialize, schemars::JsonSchema)]
struct Change {
    #[serde(flatten)]
    words: Wording,
    place: Option<Place>,
    sample: Option<Cells>,
}

/// An edit that changes no result.
#[derive(Serialize, schemars::JsonSchema)]
struct HarmlessEdit {
    heading: String,
    rewrites: Vec<Rewrite>,
}

/// The comparison with the base.
#[derive(Default, Serialize, schemars::JsonSchema)]
struct Comparison {
    state: Equivalence,
    base: String,
    summary: String,
    caveats: Vec<String>,
    findings: Vec<Change>,
    harmless: Vec<HarmlessEdit>,
    sections: Vec<NoteGroup>,
}

fn changes(draft: &Draft, rules: &RuleSet, locator: &Locator, budget: &Budget) -> Comparison {
    let (base_name, base) = draft.base(rules);
    let compared = match base {
        Ok(base) => compare(&base, rules, locator, budget).map_err(|it| it.to_string()),
        Err(error) => Err(format!(
            "not proved: the base does not load: {}",
            first_fault(&error)
        )),
    };
    let changes = compared.unwrap_or_else(|summary| Comparison {
        summary,
        ..Comparison::default()
    });
    Comparison {
        base: base_name,
        ..changes
    }
}

fn compare(
    old: &RuleSet,
    new: &RuleSet,
    locator: &Locator,
    budget: &Budget,
) -> Result<Comparison, Refusal> {
    let report = jobs::compare(old, new, Scope::default(), false, budget)?;
    let findings = report.findings.iter().zip(report.wordings());
    let findings = findings.map(|(change, words)| {
        let first_line = change.edit.new.first();
        let example = change.impact.example.as_ref();
        Change {
            words,
            place: first_line.and_then(|it| locator.at_line(&it.file, it.line)),
            sample: example.map(|it| cells_of(&it.difference.witness, new)),
        }
    });
    let harmless = report.harmless.iter().map(|edit| HarmlessEdit {
        heading: heading(edit),
        rewrites: rewrites(edit),
    });
    Ok(Comparison {
        state: match (report.equivalent, report.differ) {
            (true, _) => Equivalence::Same,
            (false, true) => Equivalence::Different,
            (false, false) => Equivalence::NotProved,
        },
        base: String::new(),
        summary: report.verdict(),
        caveats: report.caveats(),
        findings: findings.collect(),
        harmless: harmless.collect(),
        sections: report.sections(),
    })
}
