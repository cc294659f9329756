//! Proofs about rule sets. Each one covers every possible soil, or says that it did not finish.

mod blame;
mod change;
mod check;
mod claims;
mod cosmetic;
mod coverage;
mod diff;
mod difference;
mod edits;
mod finding;
mod impact;
mod matrix;
mod minimize;
pub(crate) mod nearest;
mod pair;
mod paths;
mod phrase;
mod sides;
mod survey;
mod witness;
mod words;
mod zones;

pub(crate) use change::{Change, Changes};
pub(crate) use cosmetic::Note;
pub(crate) use coverage::Coverage;
pub(crate) use diff::Comparison;
pub use difference::{Difference, OutcomeDetails};
pub(crate) use edits::{Excerpt, Quotation, Rewrite};
pub use finding::{Finding, FindingKind};
pub(crate) use impact::{Example, Scope};
pub(crate) use matrix::{Category, Matrix, MatrixCell};
pub(crate) use pair::Pair;
pub(crate) use paths::Path;
pub use witness::Witness;
pub use zones::ChartError;
pub(crate) use zones::{Chart, Zone};

use crate::region::{Budget, NotProved};
use crate::rules::RuleSet;

impl RuleSet {
    /// Every fault of the rule set. An empty list proves that each soil has exactly one outcome,
    /// and that every claim is true.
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
    /// under `new`. An empty list proves that the two classify every soil alike. If their top sizes
    /// differ, the list covers only the soils that pass the smaller one, and is never empty.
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

    /// The paths that some soil takes to the `wanted` symbols, in the order of the file, and
    /// whether some soils end in a gap or an overlap instead. A `no_class` end has no symbol.
    ///
    /// Footnotes on flags only multiply the paths, so they are left out unless `with_flags` is set.
    pub(crate) fn paths(
        &self,
        wanted: impl Fn(Option<&str>) -> bool,
        with_flags: bool,
        budget: &Budget,
    ) -> Result<(Vec<Path<'_>>, bool), NotProved> {
        paths::paths(self, wanted, with_flags, budget)
    }

    /// The zones of the plasticity chart.
    pub(crate) fn chart(&self, budget: &Budget) -> Result<Chart<'_>, ChartError> {
        zones::chart(self, budget)
    }

    /// The zones of the texture triangle, bounded by constraints on fines and clay.
    pub(crate) fn texture_zones(&self, budget: &Budget) -> Result<Vec<Zone<'_>>, ChartError> {
        zones::texture_zones(self, budget)
    }
}

#[cfg(test)]
mod tests;
