//! The differences between two rule sets, as one finding for each group of edits.

use std::collections::HashMap;

use serde::Serialize;

use super::alone::Alone;
use super::blame::MismatchPart;
use super::diff::Comparison;
use super::difference::Difference;
use super::edits::{EditGroup, EditSet, Edits, Trial};
use super::impact::{Impact, Scope};
use super::sides::Side;
use crate::region::NotProved;
use crate::rules::RuleSet;
use crate::rules::outline::Section;

/// A group of edits, and everything that follows from it.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Change {
    /// What was edited, with its old and new wording.
    #[serde(flatten)]
    pub edit: EditGroup,
    /// Empty if other edits cancel this one, or if it acts only on soils that cannot be compared.
    #[serde(flatten)]
    pub(crate) impact: Impact,
    /// The numbers, from 1, of the other findings that change some of the same soils.
    pub interacts_with: Vec<usize>,
    /// What it does without those others. Only a report of a comparison works this out.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) alone: Option<Alone>,
    /// The old rules with only this group made, and the new rules with only this group undone.
    /// `None` where the group is all the edits, or changes nothing.
    #[serde(skip)]
    pub(crate) trial: Option<[RuleSet; 2]>,
}

impl Change {
    /// The soil that shows the change best. `None` if other edits cancel this one, or if it acts
    /// only on soils that cannot be compared.
    pub fn example(&self) -> Option<&Difference> {
        self.impact.example.as_ref().map(|it| &it.difference)
    }

    /// One for each pair of an old and a new symbol, one for all the other changes of class,
    /// and one for each pair of an old and a new value of a rating. Each has the region of all the
    /// soils that it stands for, and the names and ratings of its witness.
    pub fn effects(&self) -> impl Iterator<Item = &Difference> {
        self.impact.effects.iter().map(|it| &it.difference)
    }
}

/// The edits between two rule sets, sorted by whether they matter. See [`RuleSet::edits`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Changes {
    /// Changes of symbol first. Undoing them all is proved to give the old results.
    pub findings: Vec<Change>,
    /// The edits that change no result. Empty if the two have mostly different nodes.
    pub harmless: Vec<EditGroup>,
    /// Each way in which the two may differ that the comparison does not cover. They are proved
    /// to classify every soil alike only if this and `findings` are both empty.
    pub limits: Vec<String>,
    /// Whether every soil is proved to have the same class under both, so that at most the ratings differ.
    pub same_classes: bool,
}

/// A group of edits, with the soils that it is responsible for.
struct Cause<'a, 'r> {
    edits: EditSet,
    /// `None` where the group is all the edits, or is responsible for nothing.
    trial: Option<&'r Trial>,
    parts: Vec<MismatchPart<'a, 'r>>,
}

impl Cause<'_, '_> {
    fn without_effect(edits: EditSet) -> Self {
        Cause {
            edits,
            trial: None,
            parts: Vec::new(),
        }
    }
}

impl Comparison<'_, '_> {
    /// What was edited, and what each edit does within `scope`.
    pub fn changes(&self, scope: Scope) -> Result<Changes, NotProved> {
        let outlines = self.pair.originals.map(|rules| rules.outline());
        let edits = Edits::new(self.pair, outlines.as_ref());
        let is_one_system = self.pair.shares_most_nodes();
        if self.mismatches.is_empty() {
            let groups = if is_one_system {
                edits.groups()
            } else {
                Vec::new()
            };
            return Ok(self.without_differences(groups.iter().map(|group| edits.quote(group))));
        }
        let trials = if is_one_system {
            edits.trials()
        } else {
            Vec::new()
        };
        let (mut causes, idle) = self.causes(&edits, &trials)?;
        let (cancelled, harmless) = self.split_idle(&edits, idle)?;
        causes.extend(cancelled.into_iter().map(Cause::without_effect));

        if scope.symbol.is_some() {
            for cause in &mut causes {
                cause.parts.retain(|part| scope.includes(part.mismatch));
            }
            causes.retain(|cause| !cause.parts.is_empty());
        }
        causes.sort_by_key(|cause| {
            std::cmp::Reverse(cause.parts.iter().map(|part| part.share.rank()).max())
        });
        let mut changes = self.without_differences(harmless.iter().map(|group| edits.quote(group)));
        let findings = self.findings(&edits, &causes, scope)?;
        changes.findings.splice(0..0, findings);
        Ok(changes)
    }

    /// Edits that change no soil that was compared. A change of size may still change the others.
    fn without_differences(&self, edits: impl Iterator<Item = EditGroup>) -> Changes {
        let limits = self.pair.limits();
        let mut changes = Changes {
            same_classes: limits.is_empty() && !self.found_a_change_of_class(),
            limits,
            ..Changes::default()
        };
        let is_partial = !changes.limits.is_empty();
        for edit in edits {
            if is_partial && edit.entries.iter().any(|it| it.section == Section::Sizes) {
                changes.findings.push(Change {
                    edit,
                    impact: Impact::default(),
                    interacts_with: Vec::new(),
                    alone: None,
                    trial: None,
                });
            } else {
                changes.harmless.push(edit);
            }
        }
        changes
    }
}

impl<'r> Comparison<'r, '_> {
    /// The groups that are responsible for some soil, and those that are not.
    fn causes(
        &self,
        edits: &Edits,
        trials: &'r [Trial],
    ) -> Result<(Vec<Cause<'_, 'r>>, Vec<&'r Trial>), NotProved> {
        let mut causes = Vec::new();
        let mut idle = Vec::new();
        for trial in trials {
            let parts = self.blamed_on(Some(trial))?;
            if parts.is_empty() {
                idle.push(trial);
            } else {
                causes.push(Cause {
                    edits: trial.edits.clone(),
                    trial: Some(trial),
                    parts,
                });
            }
        }
        let active: Vec<&Trial> = causes.iter().filter_map(|cause| cause.trial).collect();
        if self.is_explained_by(&active)? {
            return Ok((causes, idle));
        }
        let all_together = Cause {
            edits: edits.all(),
            trial: None,
            parts: self.blamed_on(None)?,
        };
        Ok((vec![all_together], Vec::new()))
    }

    /// Of the groups that are responsible for nothing, those that only other edits keep from
    /// changing a result, and those that are proved harmless together.
    fn split_idle(
        &self,
        edits: &Edits,
        idle: Vec<&Trial>,
    ) -> Result<(Vec<EditSet>, Vec<EditSet>), NotProved> {
        let mut cancelled = Vec::new();
        let mut harmless = Vec::new();
        for trial in idle {
            harmless.push(trial.edits.clone());
            let is_harmless = match edits.mix(Side::Old, &harmless.concat()) {
                Some(rules) => self.old_rules_equal(&rules)?,
                None => false,
            };
            if !is_harmless {
                cancelled.extend(harmless.pop());
            }
        }
        Ok((cancelled, harmless))
    }

    fn findings(
        &self,
        edits: &Edits,
        causes: &[Cause<'_, 'r>],
        scope: Scope,
    ) -> Result<Vec<Change>, NotProved> {
        let mut causes_of: HashMap<usize, Vec<usize>> = HashMap::new();
        for (index, cause) in causes.iter().enumerate() {
            for part in &cause.parts {
                let indices = causes_of.entry(part.mismatch.number).or_default();
                if indices.last() != Some(&index) {
                    indices.push(index);
                }
            }
        }
        let mut findings = Vec::new();
        for (index, cause) in causes.iter().enumerate() {
            let causes_of = |part: &MismatchPart| &causes_of[&part.mismatch.number];
            let mut interacts_with = Vec::new();
            for (other, theirs) in causes.iter().enumerate() {
                let shared = cause.parts.iter();
                let shared = shared.filter(|part| causes_of(part).contains(&other));
                if other != index && self.has_a_share(theirs.trial, shared)? {
                    interacts_with.push(other + 1);
                }
            }
            let is_alone = |part: &MismatchPart| causes_of(part).len() == 1;
            findings.push(Change {
                edit: edits.quote(&cause.edits),
                impact: self.impact(cause.trial, &cause.parts, is_alone, scope)?,
                interacts_with,
                alone: None,
                trial: cause
                    .trial
                    .map(|it| Side::BOTH.map(|side| it.rules[side].clone())),
            });
        }
        Ok(findings)
    }

    fn has_a_share<'a>(
        &self,
        trial: Option<&'r Trial>,
        parts: impl Iterator<Item = &'a MismatchPart<'a, 'r>>,
    ) -> Result<bool, NotProved>
    where
        'r: 'a,
    {
        for part in parts {
            let shares = self.shares(trial, part)?;
            // Edits to different ratings of one soil have nothing to do with each other.
            let overlaps = |it: &MismatchPart| !it.share.shared_with(&part.share).is_nothing();
            if shares.iter().any(overlaps) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
