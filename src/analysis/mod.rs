//! Proofs about rule sets. Each one covers every possible soil, or says that it did not finish.

mod alone;
mod blame;
mod boundaries;
mod change;
mod check;
mod check_ratings;
mod claims;
mod cosmetic;
mod coverage;
mod departures;
mod diff;
mod difference;
mod edits;
mod finding;
mod formulas;
mod impact;
mod matrix;
mod minimize;
pub(crate) mod nearest;
mod no_effect;
mod pair;
mod parent_changes;
mod path_ratings;
mod paths;
mod phrase;
mod question;
mod rated;
mod responsibility;
mod sides;
mod sums;
mod survey;
mod witness;
mod words;
mod zones;

pub(crate) use alone::Alone;
pub(crate) use boundaries::{BoundaryCase, boundary_cases};
pub use change::{Change, Changes};
pub(crate) use cosmetic::Note;
pub(crate) use coverage::Coverage;
pub(crate) use departures::{Departure, Departures};
pub(crate) use diff::Comparison;
pub use difference::{Difference, OutcomeDetails};
pub use edits::{EditGroup, EditedLine, Rewrite};
pub use finding::{Finding, FindingKind};
pub(crate) use impact::{Example, Impact, RatingChange, Scope};
pub(crate) use matrix::{Category, Matrix, MatrixCell};
pub(crate) use pair::Pair;
pub use path_ratings::PathRating;
pub(crate) use paths::paths_to;
pub use paths::{DecisionPath, DecisionPaths, PathStep};
pub use witness::Witness;
pub use zones::ChartError;
pub(crate) use zones::{Chart, Zone, chart, texture_zones};

use crate::region::{Budget, NotProved};
use crate::rules::RuleSet;

impl RuleSet {
    /// Every fault of the rule set. An empty list proves that each soil has exactly one outcome
    /// and one value of each rating, and that every claim is true.
    ///
    /// # Errors
    /// When the rules are too complex for the analysis to finish within the default [`Budget`].
    pub fn check(&self) -> Result<Vec<Finding>, NotProved> {
        self.check_within(&Budget::default())
    }

    /// [`RuleSet::check`] with your own limit on the work, or a way to cancel it.
    ///
    /// # Errors
    /// When the budget runs out, or the analysis is cancelled or cannot finish.
    pub fn check_within(&self, budget: &Budget) -> Result<Vec<Finding>, NotProved> {
        check::check(self, budget)
    }

    /// One entry for each pair of different outcomes that some soil has under these rules and
    /// under `new`. An empty list proves that the two classify and rate every soil alike. If their
    /// top sizes differ, the list covers only the soils that pass the smaller one, and is never empty.
    ///
    /// # Errors
    /// When the rules are too complex for the analysis to finish within the default [`Budget`]; when
    /// they declare one input differently; or when they agree on some soils and cannot be compared on the rest.
    pub fn diff(&self, new: &RuleSet) -> Result<Vec<Difference>, NotProved> {
        self.diff_within(new, &Budget::default())
    }

    /// [`RuleSet::diff`] with your own limit on the work, or a way to cancel it.
    ///
    /// # Errors
    /// When the budget runs out, or the analysis is cancelled or cannot finish.
    pub fn diff_within(
        &self,
        new: &RuleSet,
        budget: &Budget,
    ) -> Result<Vec<Difference>, NotProved> {
        let pair = Pair::new(self, new)?;
        let differences = Comparison::new(&pair, budget)?.differences(None)?;
        let limits = pair.limits();
        if differences.is_empty() && !limits.is_empty() {
            return Err(NotProved::PartlyCompared(limits.join("; and ")));
        }
        Ok(differences)
    }

    /// What was edited from these rules to `new`, and which soils each edit changes.
    ///
    /// It covers what decides the class and ratings of a fully tested soil. Other edits, such as
    /// those to citations, warnings or the judging of fines by eye, are not listed.
    ///
    /// ```
    /// use uscs::RuleSet;
    ///
    /// let old = RuleSet::load("d2487-17")?;
    /// let text = r#"
    ///     format = 1
    ///     id = "county"
    ///     extends = "d2487-17"
    ///     define.high_ll = 45
    /// "#;
    /// let changes = old.edits(&RuleSet::parse("county.toml", text)?)?;
    /// let change = &changes.findings[0];
    /// assert_eq!(change.edit.new[0].line, 5);
    /// assert!(change.edit.rewrites[0].new.as_ref().is_some_and(|it| it.contains("45")));
    /// let example = change.example().ok_or("it changes no soil")?;
    /// assert_eq!(old.decide(example.witness.sample()), example.from.as_ref());
    /// assert!(change.effects().any(|it| it.to.as_ref().is_some_and(|to| to.symbol == "CH")));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// When the rules are too complex for the analysis to finish within the default [`Budget`], or
    /// when they declare one input differently.
    pub fn edits(&self, new: &RuleSet) -> Result<Changes, NotProved> {
        let pair = Pair::new(self, new)?;
        let scope = Scope {
            symbol: None,
            with_effects: true,
        };
        Comparison::new(&pair, &Budget::default())?.changes(scope)
    }

    /// Every decision path that some soil takes, with its conditions, its clauses and a sample.
    /// Paths that differ only in a yes or no, such as cobbles, are listed separately.
    ///
    /// ```
    /// let rules = uscs::RuleSet::load("d2487-17")?;
    /// let found = rules.paths()?;
    /// assert!(!found.has_faults);
    /// for path in &found.paths {
    ///     assert!(path.steps.iter().all(|step| step.cite.is_some()));
    ///     assert_eq!(rules.classify(path.witness.sample())?.name(), path.name.as_deref());
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// When the rules are too complex for the analysis to finish within the default [`Budget`].
    pub fn paths(&self) -> Result<DecisionPaths<'_>, NotProved> {
        paths_to(self, |_| true, true, &Budget::default())
    }
}

#[cfg(test)]
mod tests;
