//! Which symbols of one system correspond to each symbol of another, as text.

use unicode_width::UnicodeWidthStr;

use super::write::write_samples;
use super::{EQUIVALENT, EffectOnSamples, NOT_PROVED, NewFaults, caveats, only_ratings_differ};
use crate::analysis::{Category, Matrix, MatrixCell, Witness};
use crate::message::{Setting, Spelling, message};
use crate::render::text::{BAD, BOLD, DIM, GOOD, PLAIN, Text, plain};
use crate::render::{Stamp, list};
use crate::rules::RuleSet;

/// Said in place of a witness that the interpreter did not confirm.
const NO_WITNESS: &str = "no example was confirmed; the pair may be impossible";

/// How far two rule sets agree.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Verdict {
    Equivalent,
    /// No difference was found, but some soils could not be compared.
    NotProved,
    /// They differ, and no soil was found that changes its class.
    RatingsDiffer,
    /// They differ, and no soil was found that changes its symbol.
    DetailsDiffer,
    SymbolsDiffer,
}

/// A matrix, and what its reader must know.
pub(crate) struct MatrixReport<'r> {
    pub old: &'r RuleSet,
    pub new: &'r RuleSet,
    pub matrix: Matrix<'r>,
    pub verdict: Verdict,
    pub new_faults: NewFaults,
    /// Each way in which the two may differ that the comparison does not cover.
    pub limits: Vec<String>,
    pub compares_curves: bool,
    /// The symbol to which the matrix is limited.
    pub symbol: Option<&'r str>,
    pub data: Option<EffectOnSamples>,
    /// Whether it is shown in place of the findings that were asked for.
    pub replaces_findings: bool,
    /// If so, and it replaces the findings, that is because the two use different tests.
    pub shares_most_nodes: bool,
    /// The start of the command that explains a witness.
    pub command: &'r str,
    pub spelling: Spelling,
}

impl MatrixReport<'_> {
    pub fn stamps(&self) -> [Stamp<'_>; 2] {
        [self.old.stamp(), self.new.stamp()]
    }

    /// The conclusion, in a sentence.
    pub fn conclusion(&self) -> String {
        match self.verdict {
            Verdict::Equivalent => EQUIVALENT.into(),
            Verdict::NotProved => NOT_PROVED.into(),
            Verdict::RatingsDiffer => {
                let verdict = only_ratings_differ(self.limits.is_empty());
                format!("{verdict}, which this table does not show.")
            }
            Verdict::DetailsDiffer => {
                "They classify differently, in names or details that this table does not show."
                    .into()
            }
            Verdict::SymbolsDiffer => "They classify differently.".into(),
        }
    }

    /// Whether the classes are proved to be the same. `None` where neither rule set has a rating.
    pub fn same_classes(&self) -> Option<bool> {
        let has_ratings = !(self.old.ratings.is_empty() && self.new.ratings.is_empty());
        let is_alike = matches!(self.verdict, Verdict::Equivalent | Verdict::RatingsDiffer);
        has_ratings.then_some(is_alike && self.limits.is_empty())
    }

    /// Why the reader has a matrix without asking for one.
    pub fn reason(&self) -> Option<String> {
        self.replaces_findings.then(|| {
            let cause = if self.shares_most_nodes {
                "They use different tests"
            } else {
                "Most of their nodes have different names"
            };
            let message = message![
                format!("{cause}, so they are compared as two systems; "),
                Setting::Full,
                " gives the findings instead."
            ];
            message.spelled(self.spelling)
        })
    }

    /// How to read the matrix.
    pub fn title(&self) -> String {
        let old = self.old.id();
        let new = self.new.id();
        match self.symbol {
            None => format!("The symbols of {new} that each symbol of {old} can become"),
            Some(symbol) => format!("The pairs from {old} to {new} that have {symbol}"),
        }
    }

    /// What the matrix proves, and what it does not.
    pub fn caveats(&self) -> Vec<String> {
        let mut caveats = caveats(&self.limits, self.compares_curves);
        caveats.push(
            "The proof treats Cu and Cc as independent of the sieves, so it may list a pair that \
             no real curve gives. It never omits one."
                .into(),
        );
        let schemes = [&self.old.scheme, &self.new.scheme];
        if schemes.iter().any(|it| !it.declarations().is_empty()) {
            caveats.push(
                "It also treats each test that the rules declare as independent of every other \
                 test."
                    .into(),
            );
        }
        let mut cells = self.matrix.cells.iter();
        if cells.any(|cell| [cell.from, cell.to].contains(&Category::NoClass)) {
            let name = Category::NoClass.name();
            caveats.push(format!(
                "“{name}” stands for soils that the rules leave out on purpose."
            ));
        }
        caveats
    }

    /// A cell's witness as `describe` gives it, or that there is none.
    pub fn example(cell: &MatrixCell, describe: impl Fn(&Witness) -> String) -> String {
        cell.witness.as_ref().map_or(NO_WITNESS.into(), describe)
    }

    /// One line for each row; and with `full`, the witness of each cell under it.
    pub fn write(&self, text: &mut Text, full: bool) {
        let [old, new] = self.stamps().map(|stamp| stamp.to_string());
        text.columns(0, &[plain(["old".into(), old]), plain(["new".into(), new])]);
        text.line("");
        let is_equivalent = self.verdict == Verdict::Equivalent;
        text.wrapped(
            if is_equivalent { GOOD } else { BAD },
            0,
            0,
            &self.conclusion(),
        );
        if let Some(reason) = self.reason() {
            text.wrapped(PLAIN, 0, 0, &reason);
        }
        self.new_faults.write(text);
        text.line("");
        text.wrapped(BOLD, 0, 0, &self.title());
        self.write_rows(text, full);
        text.line("");
        for caveat in self.caveats() {
            text.wrapped(PLAIN, 0, 0, &caveat);
        }
        if let Some(data) = &self.data {
            write_samples(text, data);
        }
    }

    fn write_rows(&self, text: &mut Text, full: bool) {
        let widths = self.matrix.cells.iter().map(|it| it.from.name().width());
        let Some(width) = widths.max() else {
            return text.line("  No soil that was compared has that symbol.");
        };
        for row in self.matrix.rows() {
            let from = row[0].from.name();
            let names: Vec<&str> = row.iter().map(|cell| cell.to.name()).collect();
            let padding = width - from.width();
            let line = format!("{from}{:padding$}  {}", "", list(&names, "or"));
            text.flowed(PLAIN, 2, width + 4, line.split_inclusive(", "));
            for cell in row.iter().filter(|_| full) {
                let command = Self::example(cell, |witness| {
                    format!("{} {}", self.command, witness.flags_under(&self.new.scheme))
                });
                text.styled(DIM, format!("    {}: {command}", cell.to.name()));
            }
        }
    }
}
