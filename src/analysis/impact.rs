//! Describes what one group of edits does: which soils it affects, and what they become.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use indexmap::IndexMap;
use serde::Serialize;

use super::blame::{MismatchPart, Responsibility};
use super::diff::{Comparison, Mismatch};
use super::edits::Trial;
use super::minimize::{Clause, cover, hull, join_neighbours};
use super::phrase::Phrasing;
use super::sides::{Side, Sides};
use super::{Difference, zones};
use crate::region::{Fault, NotProved};
use crate::rules::Outcome;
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
        let symbols = mismatch.outcomes.as_ref().map(Outcome::symbol);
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
    /// The soil that shows the change best.
    pub example: Option<Example>,
    /// One for each pair of symbols, and one for all changes of wording alone. Each has the region
    /// of all the soils that it stands for, and the outcomes of its witness.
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

/// A difference, with what its two outcomes are called.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Example {
    #[serde(flatten)]
    pub difference: Difference,
    /// The old and the new symbol, or why there is none.
    #[serde(skip)]
    pub labels: [String; 2],
}

/// What a group does to a soil, in the order in which effects are listed.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Effect {
    Symbols(Sides<String>),
    Wording,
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
            by_effect.entry(self.effect(part)).or_default().push(part);
        }
        let phrasing =
            self.phrasing_with(trial.iter().flat_map(|it| [&it.rules.old, &it.rules.new]));
        let region_of = |members: &[&MismatchPart<'_, 'r>], effect: Option<&Effect>| {
            let belongs = |part: &MismatchPart| {
                part.share > Responsibility::Nothing
                    && scope.includes(part.mismatch)
                    && effect.is_none_or(|effect| self.effect(part) == *effect)
            };
            let pieces = members.iter().map(|part| &part.piece);
            let is_inside = |region| self.all_shares(trial, region, belongs);
            cover(&self.every_soil, pieces, is_inside, self.budget)
        };

        let mut effects = Vec::new();
        for (effect, members) in by_effect.iter().filter(|_| scope.with_effects) {
            let region = phrasing.phrase(&region_of(members, Some(effect))?);
            effects.push(self.example(members, &is_alone, region)?);
        }
        let everything: Vec<&MismatchPart> = parts.iter().collect();
        let clauses =
            join_neighbours(&self.every_soil, region_of(&everything, None)?, self.budget)?;
        let (affects, affects_all) = self.short_condition(&clauses, &phrasing)?;
        let outcome_pairs: HashSet<_> = parts.iter().map(|it| &it.mismatch.outcomes).collect();
        let reworded = by_effect.get(&Effect::Wording).into_iter().flatten();
        let reworded: BTreeSet<String> = reworded
            .filter(|part| Responsibility::of_all(part.mismatch) == Responsibility::Wording)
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
            example: Some(self.example(&everything, &is_alone, phrasing.phrase(&clauses))?),
            effects,
            areas: zones::areas(&clauses),
        })
    }

    fn effect(&self, part: &MismatchPart) -> Effect {
        if part.share == Responsibility::Symbol {
            Effect::Symbols(Sides::from_fn(|side| self.label(part.mismatch, side)))
        } else {
            Effect::Wording
        }
    }

    /// A side's symbol, or why it has none.
    fn label(&self, mismatch: &Mismatch, side: Side) -> String {
        let Some((node, fault)) = mismatch.faults[side] else {
            let symbol = mismatch.outcomes[side].symbol();
            return symbol.unwrap_or("unclassified").to_owned();
        };
        let node = &self.walkers[side].rules.nodes[node].name;
        match fault {
            Fault::Gap => format!("unclassified (a gap in node `{node}`)"),
            Fault::Overlap(..) => format!("unclassified (an overlap in node `{node}`)"),
        }
    }

    /// A witness from the parts with the greatest share, and if possible with no other cause.
    fn example(
        &self,
        parts: &[&MismatchPart<'_, 'r>],
        is_alone: impl Fn(&MismatchPart) -> bool,
        region: String,
    ) -> Result<Example, NotProved> {
        let rank = |part: &MismatchPart| (part.share, is_alone(part));
        let best = parts.iter().map(|part| rank(part)).max();
        let candidates: Vec<_> = parts
            .iter()
            .filter(|part| Some(rank(part)) == best)
            .map(|part| (part.mismatch, &part.piece))
            .collect();
        let (mismatch, witness) = self.witness(&candidates)?;
        Ok(Example {
            labels: Side::BOTH.map(|side| self.label(mismatch, side)),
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
