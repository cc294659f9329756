//! Finds which soils each group of edits is responsible for.
//!
//! A group is responsible for the change of a soil if making that group alone changes the soil's
//! old outcome, or undoing it alone changes the new one.

use super::diff::{Comparison, Mismatch};
use super::edits::Trial;
use super::rated::{RatedOutcome, all_rated};
use super::responsibility::Responsibility;
use super::sides::Side;
use crate::region::{NotProved, Piece, Region, Walker};
use crate::rules::RuleSet;

/// Some of the soils of a mismatch, for all of which a group of edits has the same responsibility.
pub(super) struct MismatchPart<'a, 'r> {
    pub mismatch: &'a Mismatch<'r>,
    pub piece: Piece<'r>,
    pub share: Responsibility,
}

impl<'a, 'r> MismatchPart<'a, 'r> {
    /// All of a mismatch, and all of its change.
    pub fn whole(mismatch: &'a Mismatch<'r>) -> MismatchPart<'a, 'r> {
        MismatchPart {
            mismatch,
            piece: mismatch.piece.clone(),
            share: Responsibility::of_all(&mismatch.outcomes),
        }
    }
}

impl<'r> Comparison<'r, '_> {
    /// Cuts a part by the share that a group has in it. With no trial, the group is all the edits.
    pub(super) fn shares<'a>(
        &self,
        trial: Option<&'r Trial>,
        part: &MismatchPart<'a, 'r>,
    ) -> Result<Vec<MismatchPart<'a, 'r>>, NotProved> {
        let mismatch = part.mismatch;
        let most = Responsibility::of_all(&mismatch.outcomes);
        let new_part = |piece, share| MismatchPart {
            mismatch,
            piece,
            share,
        };
        let Some(trial) = trial else {
            return Ok(vec![new_part(part.piece.clone(), most)]);
        };
        let mut parts = vec![new_part(part.piece.clone(), Responsibility::default())];
        for side in Side::BOTH {
            let mut finer = Vec::new();
            for part in parts {
                if part.share == most {
                    finer.push(part);
                    continue;
                }
                let mut cuts = Vec::new();
                self.all_outcomes(&trial.rules[side], part.piece.clone(), |piece, outcome| {
                    let share = Responsibility::of_trial(&mismatch.outcomes, side, &outcome);
                    cuts.push(new_part(piece, share.joined_with(&part.share)));
                    Ok(true)
                })?;
                // Cuts that decide nothing would only lengthen the description.
                match cuts.first().map(|first| first.share.clone()) {
                    Some(share) if cuts.iter().all(|cut| cut.share == share) => {
                        finer.push(new_part(part.piece, share));
                    }
                    _ => finer.extend(cuts),
                }
                self.budget.hold(finer.len())?;
            }
            parts = finer;
        }
        Ok(parts)
    }

    /// The parts of the mismatches in which a group has a share.
    pub(super) fn blamed_on(
        &self,
        trial: Option<&'r Trial>,
    ) -> Result<Vec<MismatchPart<'_, 'r>>, NotProved> {
        let mut parts = Vec::new();
        for mismatch in &self.mismatches {
            let shares = self.shares(trial, &MismatchPart::whole(mismatch))?;
            parts.extend(shares.into_iter().filter(|it| !it.share.is_nothing()));
            self.budget.hold(parts.len())?;
        }
        Ok(parts)
    }

    /// Whether every soil of the region changes, and passes `test` with the group's share in it.
    pub(super) fn all_shares(
        &self,
        trial: Option<&'r Trial>,
        region: Region,
        test: impl Fn(&MismatchPart) -> bool,
    ) -> Result<bool, NotProved> {
        self.all_parts(region, |mismatch| match mismatch {
            Some(mismatch) => Ok(self
                .shares(trial, &MismatchPart::whole(&mismatch))?
                .iter()
                .all(&test)),
            None => Ok(false),
        })
    }

    /// Whether each soil that changes has a group that is responsible for its change of symbol, or
    /// else of wording, and one for each rating. It may not have, where only two groups together make a difference.
    pub(super) fn is_explained_by(&self, trials: &[&'r Trial]) -> Result<bool, NotProved> {
        for mismatch in &self.mismatches {
            let mut whole = MismatchPart::whole(mismatch);
            // From here on, the share of a part is what the groups so far explain of it.
            let wanted = std::mem::take(&mut whole.share);
            let mut unexplained = vec![whole];
            for trial in trials {
                let mut rest = Vec::new();
                for part in &unexplained {
                    for mut finer in self.shares(Some(trial), part)? {
                        finer.share = finer.share.joined_with(&part.share);
                        if finer.share != wanted {
                            rest.push(finer);
                        }
                    }
                }
                unexplained = rest;
            }
            if !unexplained.is_empty() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether `rules`, which must have the scheme of this comparison, classify every soil as the old rules do.
    pub(super) fn old_rules_equal(&self, rules: &RuleSet) -> Result<bool, NotProved> {
        let every_soil = self.every_soil.clone().into();
        self.all_outcomes(self.walkers.old.rules, every_soil, |piece, old| {
            self.all_outcomes(rules, piece, |_, other| Ok(other == old))
        })
    }

    fn all_outcomes<'p>(
        &self,
        rules: &'p RuleSet,
        piece: Piece<'p>,
        mut test: impl FnMut(Piece<'p>, RatedOutcome) -> Result<bool, NotProved>,
    ) -> Result<bool, NotProved> {
        let budget = self.budget;
        all_rated(Walker { rules, budget }, piece, |piece, ending, outcome| {
            budget.spend(ending.weight())?;
            test(piece, outcome)
        })
    }
}
