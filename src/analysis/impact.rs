//! Describes what one group of edits does: which soils it affects, and what they become.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use indexmap::IndexMap;
use serde::Serialize;

use super::blame::MismatchPart;
use super::diff::{Comparison, Mismatch};
use super::edits::Trial;
use super::minimize::{Clause, cover, hull, join_neighbours};
use super::phrase::Phrasing;
use super::responsibility::{ClassChange, Responsibility};
use super::sides::{Side, Sides};
use super::{Difference, formulas, zones};
use crate::region::{Fault, NotProved};
use crate::sample::Constraint;

/// A condition longer than this is too long to take in, so a wider and shorter one is given.
const MAX_CONDITION_LENGTH: usize = 160;

/// Which changes to describe, and how fully.
#[derive(Clone, Copy, Default)]
pub(crate) struct Scope<'s> {
    /// Only the changes from or to this symbol.
    pub symbol: Option<&'s str>,
    /// Whether to give [`Impact::effects`].
    pub with_effects: bool,
}

impl Scope<'_> {
    pub(super) fn includes(&self, mismatch: &Mismatch) -> bool {
        let symbols = mismatch.outcomes.as_ref().map(|it| it.outcome.symbol());
        self.symbol.is_none() || symbols.old == self.symbol || symbols.new == self.symbol
    }
}

/// What a group of edits does. Every statement is true of the two rule sets as they are.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Impact {
    pub changes_symbols: bool,
    /// How many pairs of outcomes it accounts for.
    pub pairs: usize,
    /// A condition that every affected soil meets; `None` if no short one is worth stating.
    pub affects: Option<String>,
    /// Whether every soil that meets `affects` is affected.
    pub affects_all: bool,
    /// The changes of symbol, with the old symbols that have the same fate merged.
    pub symbols: Vec<SymbolChange>,
    /// The symbols of the soils whose name, designation or outputs it changes, and nothing else.
    pub reworded: Vec<String>,
    /// Each pair of an old and a new value of a rating.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub ratings: Vec<RatingChange>,
    /// The soil that shows the change best.
    pub example: Option<Example>,
    /// One for each pair of symbols, one for all changes of wording alone, and one for each of
    /// `ratings`. Each has the region of all the soils that it stands for, and the outcomes of its witness.
    pub effects: Vec<Example>,
    /// The changed areas of the plasticity chart; empty unless all of the change lies there.
    #[serde(skip)]
    pub areas: Vec<Vec<Constraint>>,
}

/// Some soils of each of the symbols in `from` get each of the symbols in `to`.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct SymbolChange {
    pub from: Vec<String>,
    pub to: Vec<String>,
}

/// The value of a rating on one side: `None` if there is no such rating, and `Some(None)` in a gap
/// or an overlap.
type RatingValue = Option<Option<String>>;

/// A rating goes from one value to another for some soils of each of `symbols`, which are the new ones.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct RatingChange {
    pub rating: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub from: RatingValue,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub to: RatingValue,
    pub symbols: Vec<String>,
}

/// A difference, with what its two outcomes are called.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Example {
    #[serde(flatten)]
    pub difference: Difference,
    /// The old and the new symbol, or why there is none.
    #[serde(skip)]
    pub labels: [String; 2],
    /// The names of the ratings whose change it is an example of.
    #[serde(skip)]
    pub ratings: Vec<String>,
    /// Whether only formulas differ, and no soil was found whose values do.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub only_as_written: bool,
}

/// What a group does to a soil, in the order in which effects are listed.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Effect {
    Symbols(Sides<String>),
    Wording,
    /// The name of a rating, and its values.
    Rating(String, Sides<RatingValue>),
}

impl<'r> Comparison<'r, '_> {
    /// `is_alone` says whether no other group has a share in a part; such a part is the best example.
    pub(super) fn impact(
        &self,
        trial: Option<&'r Trial>,
        parts: &[MismatchPart<'_, 'r>],
        is_alone: impl Fn(&MismatchPart) -> bool,
        scope: Scope,
    ) -> Result<Impact, NotProved> {
        if parts.is_empty() {
            return Ok(Impact::default());
        }
        let mut by_effect: BTreeMap<Effect, Vec<&MismatchPart>> = BTreeMap::new();
        for part in parts {
            for effect in self.effects(part) {
                by_effect.entry(effect).or_default().push(part);
            }
        }
        let phrasing =
            self.phrasing_with(trial.iter().flat_map(|it| [&it.rules.old, &it.rules.new]));
        let region_of = |members: &[&MismatchPart<'_, 'r>], effect: Option<&Effect>| {
            let belongs = |part: &MismatchPart| {
                !part.share.is_nothing()
                    && scope.includes(part.mismatch)
                    && effect.is_none_or(|effect| self.effects(part).contains(effect))
            };
            let pieces = members.iter().map(|part| &part.piece);
            let is_inside = |region| self.all_shares(trial, region, belongs);
            cover(&self.every_soil, pieces, is_inside, self.budget)
        };

        let mut effects = Vec::new();
        for (effect, members) in by_effect.iter().filter(|_| scope.with_effects) {
            let region = phrasing.phrase(&region_of(members, Some(effect))?);
            let mut example = self.example(members, &is_alone, region)?;
            example
                .ratings
                .retain(|name| matches!(effect, Effect::Rating(it, _) if it == name));
            effects.push(example);
        }
        let everything: Vec<&MismatchPart> = parts.iter().collect();
        let clauses =
            join_neighbours(&self.every_soil, region_of(&everything, None)?, self.budget)?;
        let (affects, affects_all) = self.short_condition(&clauses, &phrasing)?;
        let outcome_pairs: HashSet<_> = parts.iter().map(|it| &it.mismatch.outcomes).collect();
        let reworded = by_effect.get(&Effect::Wording).into_iter().flatten();
        let reworded: BTreeSet<String> = reworded
            .filter(|part| {
                Responsibility::of_all(&part.mismatch.outcomes).class == ClassChange::Wording
            })
            .map(|part| self.label(part.mismatch, Side::New))
            .collect();
        let symbols = merged_symbols(by_effect.keys());
        Ok(Impact {
            changes_symbols: !symbols.is_empty(),
            pairs: outcome_pairs.len(),
            affects,
            affects_all,
            symbols,
            reworded: reworded.into_iter().collect(),
            ratings: self.rating_changes(&by_effect),
            example: Some(self.example(&everything, &is_alone, phrasing.phrase(&clauses))?),
            effects,
            areas: zones::areas(&clauses),
        })
    }

    fn effects(&self, part: &MismatchPart) -> Vec<Effect> {
        let mismatch = part.mismatch;
        let mut effects = match part.share.class {
            ClassChange::Nothing => Vec::new(),
            ClassChange::Wording => vec![Effect::Wording],
            ClassChange::Symbol => vec![Effect::Symbols(Sides::from_fn(|side| {
                self.label(mismatch, side)
            }))],
        };
        for name in &part.share.ratings {
            let values = Sides::from_fn(|side| mismatch.outcomes[side].ratings.get(name).cloned());
            effects.push(Effect::Rating(name.clone(), values));
        }
        effects
    }

    fn rating_changes(
        &self,
        by_effect: &BTreeMap<Effect, Vec<&MismatchPart>>,
    ) -> Vec<RatingChange> {
        let mut changes = Vec::new();
        for (effect, members) in by_effect {
            if let Effect::Rating(name, values) = effect {
                let symbols = members.iter().map(|it| self.label(it.mismatch, Side::New));
                changes.push(RatingChange {
                    rating: name.clone(),
                    from: values.old.clone(),
                    to: values.new.clone(),
                    symbols: BTreeSet::from_iter(symbols).into_iter().collect(),
                });
            }
        }
        changes
    }

    /// A side's symbol, or why it has none.
    fn label(&self, mismatch: &Mismatch, side: Side) -> String {
        let Some((node, fault)) = mismatch.faults[side] else {
            let symbol = mismatch.outcomes[side].outcome.symbol();
            return symbol.unwrap_or("unclassified").to_owned();
        };
        let node = &self.walkers[side].rules.nodes[node].name;
        match fault {
            Fault::Gap => format!("unclassified (a gap in node `{node}`)"),
            Fault::Overlap(..) => format!("unclassified (an overlap in node `{node}`)"),
        }
    }

    /// A witness from the parts with the greatest share, and if possible with no other cause.
    pub(super) fn example(
        &self,
        parts: &[&MismatchPart<'_, 'r>],
        is_alone: impl Fn(&MismatchPart) -> bool,
        region: String,
    ) -> Result<Example, NotProved> {
        let rank = |part: &MismatchPart| (part.share.rank(), is_alone(part));
        let best = parts.iter().map(|part| rank(part)).max();
        let mut best_parts = parts.to_vec();
        best_parts.retain(|part| Some(rank(part)) == best);
        let candidates: Vec<_> = best_parts
            .iter()
            .map(|it| (it.mismatch, &it.piece))
            .collect();
        let (index, witness) = self.witness(&candidates)?;
        let MismatchPart {
            mismatch, share, ..
        } = best_parts[index];
        Ok(Example {
            labels: Side::BOTH.map(|side| self.label(mismatch, side)),
            ratings: share.ratings.iter().cloned().collect(),
            only_as_written: formulas::hides_the_change(&mismatch.outcomes, witness.sample()),
            difference: Difference::new(&mismatch.outcomes, region, witness),
        })
    }

    /// The exact condition if it is short, and otherwise what all its alternatives have in common;
    /// and whether it is exact.
    fn short_condition(
        &self,
        clauses: &[Clause<'r>],
        phrasing: &Phrasing,
    ) -> Result<(Option<String>, bool), NotProved> {
        let exact = phrasing.phrase(clauses);
        if exact.len() <= MAX_CONDITION_LENGTH || clauses.len() == 1 {
            let is_every_soil = clauses.iter().all(Vec::is_empty);
            return Ok(((!is_every_soil).then_some(exact), true));
        }
        let mut common = hull(&self.every_soil, clauses, self.budget)?;
        common.retain(|cut| !phrasing.goes_without_saying(*cut));
        Ok((
            (!common.is_empty()).then(|| phrasing.phrase(&[common])),
            false,
        ))
    }
}

fn merged_symbols<'e>(effects: impl Iterator<Item = &'e Effect>) -> Vec<SymbolChange> {
    let mut fates: IndexMap<&String, Vec<String>> = IndexMap::new();
    for effect in effects {
        if let Effect::Symbols(symbols) = effect {
            fates
                .entry(&symbols.old)
                .or_default()
                .push(symbols.new.clone());
        }
    }
    let mut by_fate: IndexMap<Vec<String>, Vec<String>> = IndexMap::new();
    for (from, to) in fates {
        by_fate.entry(to).or_default().push(from.clone());
    }
    let merged = by_fate.into_iter();
    merged.map(|(to, from)| SymbolChange { from, to }).collect()
}
