//! Every way in which two rule sets classify differently.

use std::collections::BTreeMap;

use super::minimize::cover;
use super::phrase::Phrasing;
use super::rated::{RatedOutcome, all_rated};
use super::sides::{Side, Sides};
use super::{Difference, Pair, Witness, formulas};
use crate::region::{Budget, Ending, Fault, NotProved, Piece, Region, Walker, every_soil};
use crate::rules::{NoValue, RuleSet};
use crate::sample::Sample;

/// Soils that all take the same route through each rule set, and to which the two give different outcomes.
pub(super) struct Mismatch<'r> {
    /// Its index among the mismatches of its walk.
    pub number: usize,
    pub piece: Piece<'r>,
    pub outcomes: Sides<RatedOutcome>,
    /// The index of the node, where an outcome is a gap or an overlap.
    pub faults: Sides<Option<(usize, Fault)>>,
    /// The memory that it takes, counted in regions.
    weight: usize,
}

impl Mismatch<'_> {
    /// Whether the interpreter gives the sample these two outcomes, with no output left without its tests.
    fn is_shown_by(&self, sample: &Sample, pair: &Pair) -> bool {
        Side::BOTH.into_iter().all(|side| {
            let expected = &self.outcomes[side];
            let mut outputs = expected
                .outcome
                .class()
                .into_iter()
                .flat_map(|class| &class.outputs);
            // The formulas of the rules as loaded may be in other terms, so they are not compared.
            let is_alike = |it: RatedOutcome| {
                it.outcome.group() == expected.outcome.group() && it.ratings == expected.ratings
            };
            RatedOutcome::of(&pair.aligned[side], sample).as_ref() == Some(expected)
                && RatedOutcome::of(pair.originals[side], sample).is_some_and(is_alike)
                && outputs.all(|output| output.formula.value(sample) != Err(NoValue::MissingTest))
        })
    }
}

/// A finished walk of every soil through two rule sets.
pub(crate) struct Comparison<'r, 'b> {
    pub(super) pair: &'r Pair<'r>,
    pub(super) walkers: Sides<Walker<'r, 'b>>,
    pub(super) mismatches: Vec<Mismatch<'r>>,
    pub(super) every_soil: Region,
    pub(super) budget: &'b Budget,
}

impl<'r, 'b> Comparison<'r, 'b> {
    pub fn new(pair: &'r Pair<'r>, budget: &'b Budget) -> Result<Self, NotProved> {
        let soils = every_soil(&pair.aligned.new.scheme, &pair.passing_sizes(), budget)?;
        Comparison::over(soils, pair, budget)
    }

    /// A comparison that takes `every_soil` to be all the soils that there are.
    pub(super) fn over(
        every_soil: Region,
        pair: &'r Pair<'r>,
        budget: &'b Budget,
    ) -> Result<Self, NotProved> {
        let rules = Sides::from_fn(|side| &*pair.aligned[side]);
        let mut comparison = Comparison {
            pair,
            walkers: rules.map(|rules| Walker { rules, budget }),
            mismatches: Vec::new(),
            every_soil,
            budget,
        };
        comparison.mismatches = comparison.find_mismatches()?;
        Ok(comparison)
    }

    fn find_mismatches(&self) -> Result<Vec<Mismatch<'r>>, NotProved> {
        let mut mismatches = Vec::new();
        let mut weight = 0;
        self.all_parts(self.every_soil.clone(), |mismatch| {
            if let Some(mismatch) = mismatch {
                weight += mismatch.weight;
                self.budget.hold(weight)?;
                mismatches.push(mismatch);
            }
            Ok(true)
        })?;
        Ok(mismatches)
    }

    /// Cuts a region by the old rules and then by the new, and says whether `test` passes for
    /// every part. `test` is given `None` for a part where the two agree.
    pub(super) fn all_parts(
        &self,
        region: Region,
        mut test: impl FnMut(Option<Mismatch<'r>>) -> Result<bool, NotProved>,
    ) -> Result<bool, NotProved> {
        let Sides { old, new } = self.walkers;
        let mut count = 0;
        all_rated(old, region.into(), |old_piece, old_ending, old_outcome| {
            all_rated(new, old_piece, |piece, new_ending, new_outcome| {
                let endings = Sides {
                    old: old_ending,
                    new: new_ending,
                };
                let weights = endings.map(Ending::weight);
                self.budget.spend(weights.old + weights.new)?;
                if new_outcome == old_outcome {
                    return test(None);
                }
                count += 1;
                test(Some(Mismatch {
                    number: count - 1,
                    outcomes: Sides {
                        old: old_outcome.clone(),
                        new: new_outcome,
                    },
                    faults: endings.map(|ending| match ending {
                        Ending::Fault(node, fault) => Some((*node, *fault)),
                        Ending::Leaf(..) | Ending::NoClass(_) => None,
                    }),
                    weight: weights.old.max(weights.new),
                    piece,
                }))
            })
        })
    }

    pub fn is_equivalent(&self) -> bool {
        self.mismatches.is_empty() && self.pair.limits().is_empty()
    }

    pub fn found_a_difference(&self) -> bool {
        !self.mismatches.is_empty()
    }

    /// Whether some soil that was compared differs in more than its ratings.
    pub fn found_a_change_of_class(&self) -> bool {
        let mut outcomes = self.mismatches.iter().map(|it| &it.outcomes);
        outcomes.any(|it| it.old.outcome != it.new.outcome)
    }

    /// Whether the new rules leave some soil without a class.
    pub fn has_faults(&self) -> Result<bool, NotProved> {
        self.walkers.new.has_faults(self.every_soil.clone())
    }

    /// One entry for each pair of outcomes, changes of symbol first. With `symbol`, only those from or to it.
    pub fn differences(&self, symbol: Option<&str>) -> Result<Vec<Difference>, NotProved> {
        let mut by_outcomes: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for mismatch in &self.mismatches {
            let members = by_outcomes.entry(&mismatch.outcomes).or_default();
            members.push((mismatch, &mismatch.piece));
        }
        if symbol.is_some() {
            by_outcomes.retain(|it, _| {
                it.old.outcome.symbol() == symbol || it.new.outcome.symbol() == symbol
            });
        }
        let phrasing = self.phrasing_with([]);
        let mut differences = Vec::new();
        for (outcomes, members) in by_outcomes {
            let is_inside = |region| {
                self.all_parts(region, |mismatch| {
                    Ok(mismatch.is_some_and(|mismatch| mismatch.outcomes == *outcomes))
                })
            };
            let pieces = members.iter().map(|(_, piece)| *piece);
            let clauses = cover(&self.every_soil, pieces, is_inside, self.budget)?;
            let (_, witness) = self.witness(&members)?;
            differences.push(Difference::new(
                outcomes,
                phrasing.phrase(&clauses),
                witness,
            ));
        }
        differences.sort_by_key(|difference| !difference.changes_symbol());
        Ok(differences)
    }

    /// The most realistic soil in any of these pieces of mismatches, and the index of its piece.
    pub(super) fn witness(
        &self,
        candidates: &[(&Mismatch<'r>, &Piece<'r>)],
    ) -> Result<(usize, Witness), NotProved> {
        let pieces = candidates.iter().map(|(_, piece)| *piece);
        let shows =
            |index: usize, sample: &Sample| candidates[index].0.is_shown_by(sample, self.pair);
        let (index, witness) = Witness::find(self.walkers.new, pieces, shows)?;
        if !formulas::hides_the_change(&candidates[index].0.outcomes, witness.sample()) {
            return Ok((index, witness));
        }
        let changes = Vec::from_iter(candidates.iter().map(|(it, piece)| (&it.outcomes, *piece)));
        let better = formulas::find_changed_value(self.walkers.new, &changes, shows)?;
        Ok(better.unwrap_or((index, witness)))
    }

    /// How to word regions that were cut by the two rule sets, and by any `others` with their scheme.
    pub(super) fn phrasing_with(
        &self,
        others: impl IntoIterator<Item = &'r RuleSet>,
    ) -> Phrasing<'r> {
        self.pair.phrasing_with(others)
    }
}
