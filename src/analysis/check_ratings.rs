//! Proves that each rating has exactly one answer for every soil that has a class.

use std::collections::{BTreeMap, HashSet};

use indexmap::{IndexMap, IndexSet};

use super::minimize::{Clause, cover};
use super::phrase::Phrasing;
use super::question::Question;
use super::{Finding, FindingKind, Witness};
use crate::region::{Ending, Fault, NotProved, Piece, Region, Walker};
use crate::rules::{Rating, nearest};
use crate::sample::Sample;

/// How many symbols are searched for one that a listed symbol may be a misspelling of.
const MAX_SYMBOLS_SEARCHED: usize = 500;

/// Some soils, under their symbols.
type BySymbol<'r> = IndexMap<&'r str, Vec<Piece<'r>>>;

/// The faults of every rating.
pub(super) fn check(walker: Walker, every_soil: &Region) -> Result<Vec<Finding>, NotProved> {
    let mut findings = Vec::new();
    if walker.rules.ratings.is_empty() {
        return Ok(findings);
    }
    let classified = classified_soils(walker, every_soil)?;
    for rating in &walker.rules.ratings {
        let proof = RatingProof {
            walker,
            every_soil,
            rating,
            question: Question::of_rating(walker.rules, rating),
        };
        findings.extend(proof.findings(&classified)?);
    }
    Ok(findings)
}

/// Every soil that has a class.
fn classified_soils<'r>(
    walker: Walker<'r, '_>,
    every_soil: &Region,
) -> Result<BySymbol<'r>, NotProved> {
    let mut classified = BySymbol::new();
    let mut held = 0;
    walker.groups(every_soil.clone().into(), |cell| {
        if let Ending::Leaf(leaf, _) = cell.ending {
            classified.entry(&leaf.symbol).or_default().push(cell.piece);
            held += 1;
        }
        walker.budget.hold(held)
    })?;
    Ok(classified)
}

/// The check of one rating.
struct RatingProof<'a, 'r> {
    walker: Walker<'r, 'a>,
    every_soil: &'a Region,
    rating: &'r Rating,
    question: Question<'r>,
}

impl<'r> RatingProof<'_, 'r> {
    fn findings(&self, classified: &BySymbol<'r>) -> Result<Vec<Finding>, NotProved> {
        let (walker, rating) = (self.walker, self.rating);
        let mut satisfied = HashSet::new();
        let mut faults: BTreeMap<Fault, BySymbol> = BTreeMap::new();
        let mut held = 0;
        for (&symbol, pieces) in classified {
            for piece in pieces {
                let parts = walker.choose(piece.clone(), rating.choices(symbol), rating.first)?;
                for (part, branches) in parts {
                    if let Err(fault) = Fault::single_branch(&branches) {
                        let soils = faults.entry(fault).or_default();
                        soils.entry(symbol).or_default().push(part);
                        held += 1;
                    }
                    satisfied.extend(branches);
                }
                walker.budget.hold(held)?;
            }
        }
        let mut findings = Vec::new();
        for (fault, soils) in &faults {
            findings.push(self.fault_with_evidence(*fault, soils)?);
        }
        findings.extend(self.dead_parts(&satisfied, classified));
        Ok(findings)
    }

    /// The listed symbols that no soil has, and the branches that no soil fits.
    fn dead_parts(&self, satisfied: &HashSet<usize>, classified: &BySymbol) -> Vec<Finding> {
        let mut findings = Vec::new();
        for (index, branch) in self.rating.branches.iter().enumerate() {
            let mut unknown = Vec::from_iter(&branch.symbols);
            unknown.retain(|it| !classified.contains_key(it.symbol.as_str()));
            // A branch that is dead only because all its symbols are is not a second fault.
            let is_explained = !unknown.is_empty() && unknown.len() == branch.symbols.len();
            if !satisfied.contains(&index) && !is_explained {
                findings.push(self.question.dead_branch(index));
            }
            for listed in unknown {
                let message = format!(
                    "no soil has the symbol `{}`, which {} lists",
                    listed.symbol, self.question.title
                );
                let known = classified.keys().copied().take(MAX_SYMBOLS_SEARCHED);
                let help = match nearest(&listed.symbol, known) {
                    Some(other) => format!("did you mean `{other}`? If not, remove it"),
                    None => "correct the symbol, or remove it".to_owned(),
                };
                let kind = FindingKind::Dead;
                findings.push(self.question.finding(kind, &listed.place, message, &help));
            }
        }
        findings
    }

    /// A gap or an overlap, with its symbols, the soils that fall into it and a witness.
    fn fault_with_evidence(
        &self,
        fault: Fault,
        soils: &BySymbol<'r>,
    ) -> Result<Finding, NotProved> {
        let rules = self.walker.rules;
        let phrasing = Phrasing::of(rules);
        let mut whole_symbols = Vec::new();
        let mut by_condition: IndexMap<String, Vec<&str>> = IndexMap::new();
        for (&symbol, pieces) in soils {
            let clauses = self.condition_within(symbol, fault, pieces)?;
            if clauses.iter().any(Clause::is_empty) {
                whole_symbols.push(symbol);
                continue;
            }
            for condition in phrasing.alternatives(&clauses) {
                by_condition.entry(condition).or_default().push(symbol);
            }
        }
        let shows = |_, sample: &Sample| match rules.follow(sample, |_| {}) {
            Some(Ending::Leaf(leaf, _)) => {
                self.rating.rate(&leaf.symbol, sample) == Some(Err(fault))
            }
            _ => false,
        };
        let (_, witness) = Witness::find(self.walker, soils.values().flatten(), shows)?;

        let symbols = symbols_in_words(&whole_symbols, &by_condition);
        Ok(Finding {
            region: Some(region_in_words(&whole_symbols, &by_condition)),
            witness: Some(witness),
            ..self.question.fault(fault, Some(&symbols))
        })
    }

    /// What tells the soils of `symbol` that fall into the fault from the others of that symbol.
    fn condition_within(
        &self,
        symbol: &str,
        fault: Fault,
        pieces: &[Piece<'r>],
    ) -> Result<Vec<Clause<'r>>, NotProved> {
        let walker = self.walker;
        let is_inside = |region: Region| {
            walker.all_groups(region.into(), |cell| match cell.ending {
                Ending::Leaf(leaf, _) if leaf.symbol == symbol => {
                    let parts = walker.rate(cell.piece, self.rating, symbol)?;
                    Ok(parts.iter().all(|(_, answer)| *answer == Err(fault)))
                }
                _ => Ok(true),
            })
        };
        cover(self.every_soil, pieces, is_inside, walker.budget)
    }
}

/// `all of A, B; some of C`.
fn symbols_in_words(whole: &[&str], by_condition: &IndexMap<String, Vec<&str>>) -> String {
    let partial: IndexSet<&str> = by_condition.values().flatten().copied().collect();
    let mut parts = Vec::new();
    for (amount, symbols) in [("all", whole), ("some", &Vec::from_iter(partial))] {
        if !symbols.is_empty() {
            parts.push(format!("{amount} of {}", symbols.join(", ")));
        }
    }
    parts.join("; ")
}

/// `symbol A or B; or symbol C, pi > 15`. A comma parts symbols from their condition.
fn region_in_words(whole: &[&str], by_condition: &IndexMap<String, Vec<&str>>) -> String {
    let mut alternatives = Vec::new();
    if !whole.is_empty() {
        alternatives.push(format!("symbol {}", whole.join(" or ")));
    }
    for (condition, symbols) in by_condition {
        alternatives.push(format!("symbol {}, {condition}", symbols.join(" or ")));
    }
    alternatives.join("; or ")
}
