//! Counts the results of a table's rows.

use std::collections::BTreeMap;

use crate::engine::{Assessment, Audit};
use crate::message::{Message, Setting, message};
use crate::render::{count, thousands};

/// How many rows had each kind of result. Every row is in exactly one of the first four counts.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tally {
    /// Rows with a symbol and a name.
    pub classified: usize,
    /// Rows with a symbol, whose name needs another test.
    pub symbol_only: usize,
    /// Rows whose symbol needs another test.
    pub incomplete: usize,
    /// Rows in error.
    pub errors: usize,
    /// The incomplete rows that have no tests at all.
    pub untested: usize,
    /// The rows that lack a symbol or a name, and that an estimate from the curve would complete.
    pub estimable: usize,
    /// Rows with a warning.
    pub warned: usize,
    /// Rows with a borderline symbol.
    pub borderline: usize,
    /// Rows whose result was changed by rounding.
    pub changed_by_rounding: usize,
    /// Logged labels that were checked against the tests.
    pub labels_checked: usize,
    /// The checked labels that the tests rule out.
    pub labels_ruled_out: usize,
    /// Logged labels that are not a symbol of the rules, and so were not checked.
    pub labels_unknown: usize,
    /// The rows for which a default was assumed, by the name of its input.
    pub(super) defaults: BTreeMap<String, usize>,
}

impl Tally {
    /// The number of rows.
    pub fn samples(&self) -> usize {
        self.classified + self.symbol_only + self.incomplete + self.errors
    }

    /// Whether any row is in error, or has a label that the tests rule out.
    pub fn has_findings(&self) -> bool {
        self.errors > 0 || self.labels_ruled_out > 0
    }

    pub(crate) fn record(&mut self, assessment: &Assessment) {
        let Ok(result) = &assessment.result else {
            self.errors += 1;
            return;
        };
        if result.is_complete() {
            self.classified += 1;
        } else if result.symbol().is_some() && !assessment.is_untested {
            self.symbol_only += 1;
        } else {
            self.incomplete += 1;
        }
        self.untested += usize::from(assessment.is_untested);
        self.estimable += usize::from(assessment.estimate_hint.is_some());
        self.warned += usize::from(!result.warnings().is_empty());
        self.borderline += usize::from(assessment.borderline.is_some());
        self.changed_by_rounding += usize::from(assessment.unrounded.is_some());
        for declaration in &assessment.defaults {
            *self.defaults.entry(declaration.name.clone()).or_default() += 1;
        }
        match &assessment.audit {
            None => {}
            Some(Audit::NotASymbol) => self.labels_unknown += 1,
            Some(audit) => {
                self.labels_checked += 1;
                self.labels_ruled_out += usize::from(matches!(audit, Audit::RuledOut(_)));
            }
        }
    }

    pub(super) fn add(&mut self, other: &Tally) {
        self.classified += other.classified;
        self.symbol_only += other.symbol_only;
        self.incomplete += other.incomplete;
        self.errors += other.errors;
        self.untested += other.untested;
        self.estimable += other.estimable;
        self.warned += other.warned;
        self.borderline += other.borderline;
        self.changed_by_rounding += other.changed_by_rounding;
        self.labels_checked += other.labels_checked;
        self.labels_ruled_out += other.labels_ruled_out;
        self.labels_unknown += other.labels_unknown;
        for (name, rows) in &other.defaults {
            *self.defaults.entry(name.clone()).or_default() += rows;
        }
    }

    /// The results in one line.
    pub(crate) fn summary(&self) -> String {
        let mut line = format!(
            "{}: {} classified, {} with a symbol only, {} incomplete",
            count(self.samples(), "sample"),
            thousands(self.classified),
            thousands(self.symbol_only),
            thousands(self.incomplete),
        );
        if self.untested > 0 {
            line += &format!(" ({} with no tests)", thousands(self.untested));
        }
        line += &format!(", {} in error", thousands(self.errors));
        let remarks = [
            (self.warned, "with warnings"),
            (self.borderline, "borderline"),
            (self.changed_by_rounding, "changed by rounding"),
        ];
        for (number, remark) in remarks {
            if number > 0 {
                line += &format!("; {} {remark}", thousands(number));
            }
        }
        line
    }

    /// The note that an estimate would complete some rows, if it would.
    pub(crate) fn estimate_note(&self) -> Option<Message> {
        (self.estimable > 0).then(|| {
            let samples = count(self.estimable, "sample");
            message![
                "note: ",
                Setting::Estimate,
                format!(" would settle {samples}, by reading the curve where it has no sieve")
            ]
        })
    }

    /// The check of the logged labels in one line.
    pub(super) fn label_summary(&self) -> String {
        let mut line = format!(
            "the tests rule out {} of {}",
            thousands(self.labels_ruled_out),
            count(self.labels_checked, "label")
        );
        if self.labels_unknown > 0 {
            let unknown = thousands(self.labels_unknown);
            line += &format!("; {unknown} more not checked (not a symbol of these rules)");
        }
        line
    }
}
