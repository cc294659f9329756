//! A comparison of two rule sets, for people.

mod finding;
mod matrix;
mod new_faults;
mod write;

pub(crate) use finding::{Wording, heading, rewrites, test_results, with_signs};
pub(crate) use matrix::{MatrixReport, Verdict};
pub(crate) use new_faults::{NewFault, NewFaults};
use std::collections::BTreeMap;

use serde::Serialize;

use crate::analysis::{Change, Changes, Comparison, Difference, EditGroup, Note, Pair, Scope};
use crate::region::NotProved;
use crate::render::{Stamp, count, thousands};
use crate::rules::RuleSet;
use crate::rules::key::NoteKind;
use crate::sample::FileAndSheet;
use crate::sample::Scheme;

const EQUIVALENT: &str = "Proved equivalent: they classify every fully tested soil the same way.";
const NOT_PROVED: &str =
    "Not proved equivalent: no difference was found, but not every soil could be compared.";

/// The verdict where only ratings differ, with no full stop. `same_classes` says whether that is
/// proved of every soil.
fn only_ratings_differ(same_classes: bool) -> &'static str {
    if same_classes {
        "The classes are the same, but the ratings differ"
    } else {
        "The classes are the same for the soils that could be compared, but the ratings differ"
    }
}

/// What a comparison found. Other programs rely on these keys.
#[derive(Serialize)]
pub(crate) struct Report<'r> {
    pub equivalent: bool,
    /// Whether the classes are proved to be the same. `None` where neither rule set has a rating.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub same_classes: Option<bool>,
    /// Computed only for JSON.
    pub differences: Vec<Difference>,
    pub old: Stamp<'r>,
    pub new: Stamp<'r>,
    /// Not computed for the workbench, which checks the rules itself.
    #[serde(flatten)]
    pub new_faults: NewFaults,
    pub findings: Vec<Change>,
    /// The edits that change no result.
    pub harmless: Vec<EditGroup>,
    pub notes: Vec<Note>,
    /// Why typed fractions that do not sum to 100 could not be compared.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sums_not_proved: Option<String>,
    /// Each way in which the two may differ that the comparison does not cover.
    pub limits: Vec<String>,
    /// Whether soils were compared by their curves, as the fractions mean different things.
    pub compares_curves: bool,
    /// The symbol to which the findings and differences are limited.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub symbol: Option<&'r str>,
    /// Whether any soil that was compared has two different outcomes.
    #[serde(skip)]
    pub differ: bool,
    /// Whether any has two different classes.
    #[serde(skip)]
    pub classes_differ: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub data: Option<EffectOnSamples>,
    /// Whether two equivalent rule sets both leave some soils without a class.
    #[serde(skip)]
    pub has_faults: bool,
    /// The start of the command that explains a witness.
    #[serde(skip)]
    pub command: String,
    /// That of the new rules, under which the command runs.
    #[serde(skip)]
    pub scheme: &'r Scheme,
}

/// What the change does to a laboratory's own samples.
#[derive(Default, Serialize)]
pub(crate) struct EffectOnSamples {
    pub samples: usize,
    /// Rows that could not be read, or that mean different things under the two rule sets.
    pub errors: usize,
    pub changed: Vec<ChangedSample>,
}

/// A sample whose result changes.
#[derive(Serialize)]
pub(crate) struct ChangedSample {
    /// Its position among the samples, from 1.
    #[serde(skip)]
    pub number: u64,
    pub id: String,
    pub location: String,
    pub from: String,
    pub to: String,
    #[serde(flatten)]
    pub source: Option<FileAndSheet>,
}

impl EffectOnSamples {
    pub(crate) fn summary(&self) -> String {
        let changed = thousands(self.changed.len());
        let mut summary = format!(
            "{changed} of {} would change",
            count(self.samples, "sample")
        );
        if self.errors > 0 {
            summary += &format!("; {} could not be compared", thousands(self.errors));
        }
        summary
    }
}

fn note_heading(kind: NoteKind) -> &'static str {
    match kind {
        NoteKind::FinesType => {
            "Fines judged by eye (this can change the result of a sample without limits)"
        }
        NoteKind::Sum => {
            "Typed fractions that do not sum to 100 (the proof does not cover these, and the two differ)"
        }
        NoteKind::Default => "Defaults (this can change the result of a sample without that test)",
        NoteKind::Header => "Headers (this can change which columns of a table are read)",
        NoteKind::Warning => "Warnings",
        NoteKind::Borderline => "Borderline tolerances",
        NoteKind::Spelling => "The same condition, written differently",
        NoteKind::Citation => "Citations",
        NoteKind::Reason => "Reasons",
        NoteKind::Question => "Questions",
        NoteKind::Label => "Labels and units",
        NoteKind::Description => "Title and source",
        NoteKind::Claim => "Claims",
        NoteKind::Example => "Examples",
    }
}

/// The notes of one kind.
#[derive(Serialize, schemars::JsonSchema)]
pub(crate) struct NoteGroup {
    title: &'static str,
    notes: Vec<Note>,
}

impl<'r> Report<'r> {
    /// What `comparison` found, with no differences, no samples and no command.
    pub fn new(
        old: &'r RuleSet,
        new: &'r RuleSet,
        pair: &Pair,
        comparison: &Comparison,
        scope: Scope<'r>,
    ) -> Result<Report<'r>, NotProved> {
        let Changes {
            findings,
            harmless,
            limits,
            same_classes,
        } = comparison.changes(scope)?;
        let equivalent = comparison.is_equivalent();
        Ok(Report {
            equivalent,
            same_classes: pair.has_ratings().then_some(same_classes),
            classes_differ: comparison.found_a_change_of_class(),
            differ: comparison.found_a_difference(),
            has_faults: equivalent && comparison.has_faults()?,
            differences: Vec::new(),
            new_faults: NewFaults::default(),
            sums_not_proved: None,
            old: old.stamp(),
            new: new.stamp(),
            findings,
            harmless,
            notes: comparison.notes()?,
            limits,
            compares_curves: pair.compares_curves(),
            symbol: scope.symbol,
            data: None,
            command: String::new(),
            scheme: &new.scheme,
        })
    }

    /// Adds a note, if equivalent rules differ on typed fractions that do not sum to 100.
    pub fn note_sums(&mut self, pair: &Pair, comparison: &Comparison) -> Result<(), NotProved> {
        let is_unedited = self.harmless.is_empty() && pair.shares_most_nodes();
        if !self.equivalent || is_unedited {
            return Ok(());
        }
        match comparison.example_with_another_sum() {
            Ok(None) => {}
            Ok(Some(example)) => {
                let [old, new] = finding::outcomes(&example).map(Some);
                let witness = example.difference.witness;
                let note = Note {
                    kind: NoteKind::Sum,
                    subject: test_results(&witness),
                    old,
                    new,
                    witness: Some(witness),
                };
                self.notes.insert(0, note);
            }
            Err(reason) => self.sums_not_proved = Some(reason.unless_cancelled()?),
        }
        Ok(())
    }

    /// The conclusion, in a sentence or two.
    pub(crate) fn verdict(&self) -> String {
        if self.equivalent {
            return EQUIVALENT.into();
        }
        if !self.differ {
            return NOT_PROVED.into();
        }
        let findings = count(self.findings.len(), "finding");
        if !self.classes_differ {
            let verdict = only_ratings_differ(self.limits.is_empty());
            return match self.symbol {
                None => format!("{verdict}: {findings}."),
                Some(symbol) => format!("{verdict}. For {symbol}: {findings}."),
            };
        }
        let is_wording =
            |change: &&Change| !change.impact.changes_symbols && change.impact.pairs > 0;
        let of_wording = match self.findings.iter().filter(is_wording).count() {
            0 => String::new(),
            all if all == self.findings.len() => ", and no change of symbol".to_owned(),
            some => format!(", {some} of them with no change of symbol"),
        };
        match self.symbol {
            None => format!("They classify differently: {findings}{of_wording}."),
            Some(symbol) if self.findings.is_empty() => {
                format!("They classify differently, but no soil changes from or to {symbol}.")
            }
            Some(symbol) => {
                format!("They classify differently. From or to {symbol}: {findings}{of_wording}.")
            }
        }
    }

    /// What the reader must know about how the two were compared.
    pub(crate) fn caveats(&self) -> Vec<String> {
        let mut caveats = caveats(&self.limits, self.compares_curves);
        if self.notes.iter().any(|note| note.kind == NoteKind::Sum) {
            caveats.push(
                "But they differ on some typed fractions that do not sum to 100: see the note below."
                    .into(),
            );
        }
        if let Some(reason) = &self.sums_not_proved {
            caveats.push(format!(
                "They may differ on typed fractions that do not sum to 100 ({reason})."
            ));
        }
        if self.has_faults {
            caveats.push(
                "But some soils have no class in either: a check of the rules shows which.".into(),
            );
        }
        caveats
    }

    /// Each finding in words.
    pub(crate) fn wordings(&self) -> Vec<Wording> {
        let command = |difference: &Difference| {
            if self.command.is_empty() {
                return String::new();
            }
            format!(
                "{} {}",
                self.command,
                difference.witness.flags_under(self.scheme)
            )
        };
        let findings = self.findings.iter();
        findings
            .map(|change| Wording::new(change, command))
            .collect()
    }

    /// The notes under their headings.
    pub(crate) fn sections(&self) -> Vec<NoteGroup> {
        let mut by_kind: BTreeMap<NoteKind, Vec<Note>> = BTreeMap::new();
        for note in &self.notes {
            by_kind.entry(note.kind).or_default().push(note.clone());
        }
        let section = |(kind, notes)| NoteGroup {
            title: note_heading(kind),
            notes,
        };
        by_kind.into_iter().map(section).collect()
    }
}

fn caveats(limits: &[String], compares_curves: bool) -> Vec<String> {
    let limits = limits.iter();
    let mut caveats: Vec<String> = limits.map(|limit| format!("Note that {limit}.")).collect();
    if compares_curves {
        caveats.push(
            "They split the fractions at different sizes, so soils are compared by their curves, \
             not by typed fractions."
                .into(),
        );
    }
    caveats
}
