//! An outcome together with its ratings, which is all that `diff` compares.

use std::collections::{BTreeMap, BTreeSet};

use crate::region::{Ending, Fault, NotProved, Piece, Walker};
use crate::rules::{Outcome, Rating, RuleSet};
use crate::sample::Sample;

/// All that a rule set says of a soil.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct RatedOutcome {
    pub outcome: Outcome,
    /// By name; `None` in a gap or an overlap. A soil with no class has no entries.
    pub ratings: BTreeMap<String, Option<String>>,
}

impl RatedOutcome {
    /// What the interpreter says of a sample. `None` means that a missing test was met.
    pub fn of(rules: &RuleSet, sample: &Sample) -> Option<RatedOutcome> {
        let sample = sample.under(&rules.scheme).ok()?;
        let mut rated = RatedOutcome::unrated(rules.outcome(&rules.follow(&sample, |_| {})?));
        for rating in rated.questions(rules) {
            let answer = rating.rate(rated.outcome.symbol()?, &sample)?;
            rated.record(rating, answer);
        }
        Some(rated)
    }

    fn unrated(outcome: Outcome) -> RatedOutcome {
        RatedOutcome {
            outcome,
            ratings: BTreeMap::new(),
        }
    }

    /// The ratings that are asked of such a soil.
    fn questions<'r>(&self, rules: &'r RuleSet) -> &'r [Rating] {
        match self.outcome {
            Outcome::Class(_) => &rules.ratings,
            Outcome::Fault | Outcome::NoClass(_) => &[],
        }
    }

    fn record(&mut self, rating: &Rating, answer: Result<usize, Fault>) {
        let value = answer
            .ok()
            .map(|branch| rating.branches[branch].value.clone());
        self.ratings.insert(rating.name.clone(), value);
    }

    /// The names of the ratings that differ, or that only one of the two has.
    pub fn ratings_unlike(&self, other: &RatedOutcome) -> BTreeSet<String> {
        let names = self.ratings.keys().chain(other.ratings.keys());
        let differs = |name: &&String| self.ratings.get(*name) != other.ratings.get(*name);
        names.filter(differs).cloned().collect()
    }

    pub fn has_rating(&self, name: &str) -> bool {
        self.ratings.contains_key(name)
    }
}

/// Cuts `start` into parts that each have one ending and one value of each rating, and says whether
/// `test` passes for them all. It stops at the first that fails.
pub(super) fn all_rated<'r>(
    walker: Walker<'r, '_>,
    start: Piece<'r>,
    mut test: impl FnMut(Piece<'r>, &Ending<'r>, RatedOutcome) -> Result<bool, NotProved>,
) -> Result<bool, NotProved> {
    walker.all_names(start, |cell| {
        let unrated = RatedOutcome::unrated(walker.rules.outcome(&cell.ending));
        let ratings = unrated.questions(walker.rules);
        let (Ending::Leaf(leaf, _), [_, ..]) = (&cell.ending, ratings) else {
            return test(cell.piece, &cell.ending, unrated);
        };
        let mut parts = vec![(cell.piece, unrated)];
        for rating in ratings {
            for (piece, so_far) in std::mem::take(&mut parts) {
                for (part, answer) in walker.rate(piece, rating, &leaf.symbol)? {
                    walker.budget.spend(1 + so_far.ratings.len())?;
                    let mut rated = so_far.clone();
                    rated.record(rating, answer);
                    parts.push((part, rated));
                }
                walker.budget.hold(parts.len())?;
            }
        }
        for (piece, rated) in parts {
            if !test(piece, &cell.ending, rated)? {
                return Ok(false);
            }
        }
        Ok(true)
    })
}
