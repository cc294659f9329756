//! What was edited between two rule sets: `align` finds the edited rows, `group` joins those that
//! are one change, and `quote` puts a group into words.

mod align;
mod group;
mod order;
mod quote;

use align::{AlignedEntry, Edit};
pub use quote::{EditGroup, EditedLine, Rewrite};

use super::Pair;
use super::sides::{Side, Sides};
use crate::rules::RuleSet;
use crate::rules::mixture::Mixture;
use crate::rules::outline::Outline;

/// More groups than this are reported as one.
const MAX_GROUPS: usize = 40;

/// The indices of some edits.
pub(super) type EditSet = Vec<usize>;

/// A group of edits, with the rule sets that show what it does apart from the others.
pub(super) struct Trial {
    pub edits: EditSet,
    /// The old rules with this group made, and the new rules with it undone.
    pub rules: Sides<RuleSet>,
}

/// The edits between two rule sets.
pub(super) struct Edits<'o> {
    pair: &'o Pair<'o>,
    entries: Vec<AlignedEntry<'o>>,
    edits: Vec<Edit<'o>>,
}

impl<'o> Edits<'o> {
    pub fn new(pair: &'o Pair<'o>, outlines: Sides<&'o Outline>) -> Edits<'o> {
        let (entries, edits) = align::align(outlines);
        Edits {
            pair,
            entries,
            edits,
        }
    }

    pub fn all(&self) -> EditSet {
        (0..self.edits.len()).collect()
    }

    pub fn groups(&self) -> Vec<EditSet> {
        group::group(&self.edits)
    }

    /// A trial for each group; or none, if the edits can only be judged all together.
    pub fn trials(&self) -> Vec<Trial> {
        let groups = self.groups();
        if groups.len() < 2 || groups.len() > MAX_GROUPS {
            return Vec::new();
        }
        let mut trials = Vec::new();
        // Groups that do not load without one another.
        let mut inseparable = EditSet::new();
        for group in groups {
            match self.trial(&group) {
                Some(trial) => trials.push(trial),
                None => inseparable.extend(group),
            }
        }
        if !inseparable.is_empty() {
            match self.trial(&inseparable) {
                Some(trial) => trials.push(trial),
                None => trials.clear(),
            }
        }
        trials
    }

    fn trial(&self, edits: &[usize]) -> Option<Trial> {
        Some(Trial {
            edits: edits.to_vec(),
            rules: Sides {
                old: self.mix(Side::Old, edits)?,
                new: self.mix(Side::New, edits)?,
            },
        })
    }

    /// One side's rules, with the other side's version of `edits`; `None` if that does not load.
    pub fn mix(&self, base: Side, edits: &[usize]) -> Option<RuleSet> {
        let mut mixture = Mixture::default();
        for entry in &self.entries {
            let mut rows = entry.rows.iter().map(|(pair, edit)| {
                let is_swapped = edit.is_some_and(|edit| edits.contains(&edit));
                pair[if is_swapped { base.other() } else { base }]
            });
            if let Some(head) = rows.next().flatten() {
                mixture.add(entry.name, head, &Vec::from_iter(rows.flatten()));
            }
        }
        mixture.compile(&self.pair.aligned.new.scheme)
    }

    pub fn quote(&self, edits: &[usize]) -> EditGroup {
        let edits: Vec<&Edit> = edits.iter().map(|index| &self.edits[*index]).collect();
        EditGroup::new(&edits, self.pair.originals)
    }
}
