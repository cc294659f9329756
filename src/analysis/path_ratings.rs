//! The ratings that the soils of one decision path can have.

use std::collections::BTreeSet;

use indexmap::IndexSet;
use serde::Serializer;

use crate::region::{Ending, NotProved, RegionCell, Walker};
use crate::rules::RuleSet;

/// What one rating can be on a [`DecisionPath`](crate::DecisionPath).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PathRating<'r> {
    /// Its name in `[ratings]`.
    pub name: &'r str,
    /// Its label, or else its name.
    pub label: &'r str,
    /// Each value that some soil on the path has, in the order of the file.
    pub values: Vec<&'r str>,
    /// Whether some soil on the path falls into a gap or an overlap of the rating.
    pub has_faults: bool,
}

/// The branches that some soil takes, by the index of the rating and then of the branch. A gap or
/// an overlap has no branch.
#[derive(Default)]
pub(super) struct BranchesTaken(BTreeSet<(usize, Option<usize>)>);

impl BranchesTaken {
    pub fn add<'r>(
        &mut self,
        walker: Walker<'r, '_>,
        cell: &RegionCell<'r>,
    ) -> Result<(), NotProved> {
        let Ending::Leaf(leaf, _) = cell.ending else {
            return Ok(());
        };
        for (index, rating) in walker.rules.ratings.iter().enumerate() {
            for (_, branch) in walker.rate(cell.piece.clone(), rating, &leaf.symbol)? {
                self.0.insert((index, branch.ok()));
            }
        }
        Ok(())
    }

    /// Empty if no soil had a class.
    pub fn ratings<'r>(&self, rules: &'r RuleSet) -> Vec<PathRating<'r>> {
        if self.0.is_empty() {
            return Vec::new();
        }
        let ratings = rules.ratings.iter().enumerate().map(|(index, rating)| {
            let branches = rating.branches.iter().enumerate();
            let taken = branches.filter(|(branch, _)| self.0.contains(&(index, Some(*branch))));
            let values: IndexSet<&str> = taken.map(|(_, branch)| branch.value.as_str()).collect();
            PathRating {
                name: &rating.name,
                label: rating.title(),
                values: values.into_iter().collect(),
                has_faults: self.0.contains(&(index, None)),
            }
        });
        ratings.collect()
    }
}

/// In JSON each rating is a list of its values, which ends in null if some soil has none.
pub(super) fn values_by_name<S: Serializer>(
    ratings: &[PathRating],
    to: S,
) -> Result<S::Ok, S::Error> {
    to.collect_map(ratings.iter().map(|rating| {
        let mut values = Vec::from_iter(rating.values.iter().map(Some));
        if rating.has_faults {
            values.push(None);
        }
        (rating.name, values)
    }))
}
