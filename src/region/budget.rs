//! A limit on the work of an exact analysis, which can grow exponentially with the rules.

use std::cell::Cell;

/// The most regions kept at once, which limits memory as the steps limit time.
const MAX_REGIONS: usize = 60_000;

/// How often a budget asks whether its analysis has been cancelled.
const STEPS_BETWEEN_POLLS: u64 = 4096;

/// An analysis stopped before it finished, so it proves nothing either way.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum NotProved {
    /// It used up its budget, which was this many steps.
    #[error("not proved: the budget of {0} steps ran out")]
    OutOfSteps(u64),
    /// The rules cut the soils into more regions than are kept in memory.
    #[error("not proved: the rules cut the soils into more than {MAX_REGIONS} regions at once")]
    TooManyRegions,
    /// A finding's sample did not give the same result when it was classified.
    #[error("not proved: the witness {0} could not be replayed")]
    NotReplayed(String),
    /// Two rule sets cannot be put in the same terms, for this reason.
    #[error("these rule sets cannot be compared: {0}")]
    NotComparable(String),
    /// Two rule sets agree on the soils that can be compared, but those are not all soils.
    #[error("not proved: no difference was found, but {0}")]
    PartlyCompared(String),
    /// It was cancelled through its [`Budget`].
    #[error("not proved: the analysis was cancelled")]
    Cancelled,
}

impl NotProved {
    /// The reason in words, for a part of a job that may be left unfinished. A cancellation
    /// stays an error, because it ends the whole job.
    pub(crate) fn unless_cancelled(self) -> Result<String, NotProved> {
        match self {
            NotProved::Cancelled => Err(self),
            reason => Ok(reason.to_string()),
        }
    }
}

/// A limit on the work of one analysis, and a way to cancel it.
///
/// A step is one test of a region, or one row of a simplex pivot. The default is 30 million steps.
pub struct Budget {
    total: u64,
    left: Cell<u64>,
    is_cancelled: Option<Box<dyn Fn() -> bool + Send>>,
}

impl Budget {
    /// The steps of [`Budget::default`].
    pub const DEFAULT_STEPS: u64 = 30_000_000;

    /// A budget of this many steps.
    pub fn new(steps: u64) -> Budget {
        Budget {
            total: steps,
            left: Cell::new(steps),
            is_cancelled: None,
        }
    }

    /// Calls `is_cancelled` every few milliseconds of work, and stops the analysis once it returns `true`.
    #[must_use]
    pub fn cancelled_when(self, is_cancelled: impl Fn() -> bool + Send + 'static) -> Budget {
        Budget {
            is_cancelled: Some(Box::new(is_cancelled)),
            ..self
        }
    }

    pub(crate) fn spend(&self, steps: usize) -> Result<(), NotProved> {
        let before = self.left.get();
        let Some(left) = before.checked_sub(steps as u64) else {
            self.left.set(0);
            return Err(NotProved::OutOfSteps(self.total));
        };
        self.left.set(left);
        if let Some(is_cancelled) = &self.is_cancelled
            && left / STEPS_BETWEEN_POLLS != before / STEPS_BETWEEN_POLLS
            && is_cancelled()
        {
            return Err(NotProved::Cancelled);
        }
        Ok(())
    }

    /// Fails if this many regions are too many to keep in memory.
    pub(crate) fn hold(&self, regions: usize) -> Result<(), NotProved> {
        if regions > MAX_REGIONS {
            Err(NotProved::TooManyRegions)
        } else {
            Ok(())
        }
    }
}

impl Default for Budget {
    fn default() -> Budget {
        Budget::new(Budget::DEFAULT_STEPS)
    }
}

impl std::fmt::Debug for Budget {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            f,
            "Budget({} of {} steps left)",
            self.left.get(),
            self.total
        )
    }
}
