//! Compares two rule sets on typed fractions that do not sum to 100, which proofs leave out.

use super::blame::MismatchPart;
use super::diff::Comparison;
use super::impact::Example;
use crate::region::{NotProved, every_typed_sample};

/// How many sets of soils are searched for a sample that the interpreter confirms.
const MAX_SEARCHED: usize = 40;

impl Comparison<'_, '_> {
    /// For rule sets that are equivalent, a sample that they accept and yet classify differently.
    pub fn example_with_another_sum(&self) -> Result<Option<Example>, NotProved> {
        // Fractions that are read from a curve always sum to 100.
        if self.pair.compares_curves() {
            return Ok(None);
        }
        let scheme = &self.pair.aligned.new.scheme;
        let samples = every_typed_sample(scheme, &self.pair.passing_sizes(), self.budget)?;
        let comparison = Comparison::over(samples, self.pair, self.budget)?;
        let mut unconfirmed = None;
        for mismatch in comparison.mismatches.iter().take(MAX_SEARCHED) {
            let part = MismatchPart::whole(mismatch);
            match comparison.example(&[&part], |_| true, String::new()) {
                Err(reason @ NotProved::NotReplayed(_)) => unconfirmed = Some(reason),
                outcome => return outcome.map(Some),
            }
        }
        unconfirmed.map_or(Ok(None), Err)
    }
}
