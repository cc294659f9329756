//! Decides whether to use values that are estimated across a gap in a grading curve. They are used
//! only where the tests leave the result open, and the estimates narrow it.

use super::Classification;
use crate::rules::RuleSet;
use crate::sample::Sample;

impl RuleSet {
    /// The sample to classify in place of `sample`, with its warning, if that allows estimates and
    /// they narrow its result. `sample` was derived for these rules.
    pub(super) fn with_estimates(&self, sample: &Sample) -> Option<Sample> {
        if !sample.allows_estimates() {
            return None;
        }
        let mut estimated = sample.estimated()?;
        let before = self.classify_as_it_is(sample).ok()?;
        if before.is_complete() && before.needs().is_empty() {
            return None;
        }
        let after = self.classify_as_it_is(&estimated).ok()?;
        if says_the_same(&before, &after) {
            return None;
        }
        estimated.warn_of_estimates(sample, &self.passing_sizes);
        Some(estimated)
    }

    /// Whether estimates, which `sample` does not allow, would complete its incomplete `result`.
    pub(super) fn estimates_would_settle(&self, sample: &Sample, result: &Classification) -> bool {
        if sample.allows_estimates() {
            return false;
        }
        let Some(estimated) = sample.estimated() else {
            return false;
        };
        let gives_a_need = result
            .needs()
            .iter()
            .any(|it| estimated.value(it).is_some());
        gives_a_need
            && self
                .classify_as_it_is(&estimated)
                .is_ok_and(|it| it.is_complete())
    }
}

fn says_the_same(one: &Classification, other: &Classification) -> bool {
    one.is_complete() == other.is_complete()
        && one.candidates() == other.candidates()
        && one.designation() == other.designation()
        && one.exact_outputs() == other.exact_outputs()
        && one.ratings().eq(other.ratings())
}
