//! The ratings of one sample.

use super::interpreter;
use crate::region::Fault;
use crate::rules::Rating;
use crate::sample::Sample;

impl Rating {
    /// The branch that a sample with this symbol takes, or the fault that it falls into. `None` means
    /// that a missing test was met.
    pub(crate) fn rate(&self, symbol: &str, sample: &Sample) -> Option<Result<usize, Fault>> {
        interpreter::choose(self.choices(symbol), self.first, sample)
    }
}
