//! Which parts of a soil's change are due to a group of edits.

use std::collections::BTreeSet;

use super::rated::RatedOutcome;
use super::sides::{Side, Sides};

/// How far a class changes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum ClassChange {
    #[default]
    Nothing,
    /// The name, the designation or an output.
    Wording,
    Symbol,
}

/// How much of a soil's change is due to a group of edits. The default is none of it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Responsibility {
    pub class: ClassChange,
    /// The names of the ratings that it changes.
    pub ratings: BTreeSet<String>,
}

impl Responsibility {
    /// The share of all the edits together.
    pub fn of_all(outcomes: &Sides<RatedOutcome>) -> Responsibility {
        let mut all = Responsibility::between(&outcomes.old, &outcomes.new);
        // It goes without saying that ratings come and go with the class.
        if outcomes.old.outcome.class().is_none() || outcomes.new.outcome.class().is_none() {
            all.ratings.clear();
        }
        all
    }

    /// The share of a group that turns the outcome of one side into `trial`.
    pub fn of_trial(
        outcomes: &Sides<RatedOutcome>,
        side: Side,
        trial: &RatedOutcome,
    ) -> Responsibility {
        let all = Responsibility::of_all(outcomes);
        let mut share = Responsibility::between(&outcomes[side], trial).shared_with(&all);
        // A rating that only one side has is due to the edit that adds or removes it, whatever its value.
        share.ratings.retain(|name| {
            let is_in_both = outcomes.old.has_rating(name) && outcomes.new.has_rating(name);
            let comes_or_goes = trial.has_rating(name) != outcomes[side].has_rating(name);
            is_in_both || (comes_or_goes && trial.outcome.class().is_some())
        });
        share
    }

    fn between(a: &RatedOutcome, b: &RatedOutcome) -> Responsibility {
        let class = if a.outcome == b.outcome {
            ClassChange::Nothing
        } else if a.outcome.has_symbol_of(&b.outcome) {
            ClassChange::Wording
        } else {
            ClassChange::Symbol
        };
        Responsibility {
            class,
            ratings: a.ratings_unlike(b),
        }
    }

    pub fn is_nothing(&self) -> bool {
        self.class == ClassChange::Nothing && self.ratings.is_empty()
    }

    /// Greater for a change that matters more.
    pub fn rank(&self) -> (ClassChange, bool) {
        (self.class, !self.ratings.is_empty())
    }

    /// What is in both.
    pub fn shared_with(&self, other: &Responsibility) -> Responsibility {
        Responsibility {
            class: self.class.min(other.class),
            ratings: &self.ratings & &other.ratings,
        }
    }

    /// What is in either.
    pub fn joined_with(&self, other: &Responsibility) -> Responsibility {
        Responsibility {
            class: self.class.max(other.class),
            ratings: &self.ratings | &other.ratings,
        }
    }
}
