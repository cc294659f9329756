//! Proves a rule set's claims, or finds the soils that break them.

use super::finding::finding;
use super::minimize::cover;
use super::phrase::Phrasing;
use super::{Finding, FindingKind, Witness};
use crate::region::{Ending, NotProved, Piece, Region, RegionCell, Walker};
use crate::rules::{Claim, Outcome, RuleSet};
use crate::sample::Sample;

/// The finding for a claim that is broken, or that covers no soil.
pub(super) fn check<'r>(
    walker: Walker<'r, '_>,
    every_soil: &Region,
    claim: &'r Claim,
) -> Result<Option<Finding>, NotProved> {
    let rules = walker.rules;
    let covered = walker.where_holds(every_soil.clone().into(), &claim.when.cond)?;
    if covered.is_empty() {
        let message = format!(
            "claim {} covers no soil, so it proves nothing",
            title(claim)
        );
        return Ok(Some(claim_finding(
            rules,
            claim,
            message,
            "correct its condition",
        )));
    }
    let Some(breach) = breach(walker, every_soil, claim, covered, &Phrasing::of(rules))? else {
        return Ok(None);
    };
    let message = format!("the rules break claim {}: {}", title(claim), breach.fault);
    let help = "correct the rules, or the claim if it misreads the standard";
    let mut finding = claim_finding(rules, claim, message, help);
    finding.region = Some(breach.region);
    finding.witness = Some(breach.witness);
    Ok(Some(finding))
}

/// The soils that break a claim.
pub(super) struct Breach {
    /// What the claim says, and what the witness is instead.
    pub fault: String,
    pub region: String,
    pub witness: Witness,
}

/// The soils that break the claim, if any do. `covered` has all those that meet its condition.
pub(super) fn breach<'r>(
    walker: Walker<'r, '_>,
    every_soil: &Region,
    claim: &'r Claim,
    covered: Vec<Piece<'r>>,
    phrasing: &Phrasing,
) -> Result<Option<Breach>, NotProved> {
    let mut broken = Vec::new();
    for piece in covered {
        all_cells(walker, claim, piece, |cell| {
            if is_broken(walker.rules, claim, &cell.ending) {
                broken.push(cell.piece);
                walker.budget.hold(broken.len())?;
            }
            Ok(true)
        })?;
    }
    if broken.is_empty() {
        return Ok(None);
    }
    evidence(walker, every_soil, claim, &broken, phrasing).map(Some)
}

/// Whether no soil of `covered` breaks the claim, apart from any in a gap or an overlap.
pub(super) fn holds<'r>(
    walker: Walker<'r, '_>,
    claim: &Claim,
    covered: Vec<Piece<'r>>,
) -> Result<bool, NotProved> {
    let is_kept = |cell: RegionCell| {
        let is_fault = matches!(cell.ending, Ending::Fault(..));
        Ok(is_fault || !is_broken(walker.rules, claim, &cell.ending))
    };
    for piece in covered {
        if !all_cells(walker, claim, piece, is_kept)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Footnotes are tried only for a claim that they could break.
fn all_cells<'r>(
    walker: Walker<'r, '_>,
    claim: &Claim,
    piece: Piece<'r>,
    test: impl FnMut(RegionCell<'r>) -> Result<bool, NotProved>,
) -> Result<bool, NotProved> {
    if claim.is_about_names() {
        walker.all_names(piece, test)
    } else {
        walker.all_groups(piece, test)
    }
}

fn is_broken(rules: &RuleSet, claim: &Claim, ending: &Ending) -> bool {
    rules
        .group_of(ending)
        .is_none_or(|group| claim.unmet_by(&group).is_some())
}

fn evidence<'r>(
    walker: Walker<'r, '_>,
    every_soil: &Region,
    claim: &'r Claim,
    broken: &[Piece<'r>],
    phrasing: &Phrasing,
) -> Result<Breach, NotProved> {
    let rules = walker.rules;
    let is_inside = |region: Region| {
        Ok(walker
            .where_fails(region.clone().into(), &claim.when.cond)?
            .is_empty()
            && all_cells(walker, claim, region.into(), |cell| {
                Ok(is_broken(rules, claim, &cell.ending))
            })?)
    };
    let clauses = cover(every_soil, broken, is_inside, walker.budget)?;
    let shows = |_, sample: &Sample| {
        let ending = rules.follow(sample, |_| {});
        claim.when.cond.truth(sample) == Some(true)
            && ending.is_some_and(|ending| is_broken(rules, claim, &ending))
    };
    let (_, witness) = Witness::find(walker, broken, shows)?;

    let outcome = rules
        .follow(witness.sample(), |_| {})
        .map(|ending| rules.outcome(&ending));
    let fault = match outcome.as_ref().and_then(Outcome::group) {
        Some(group) => format!(
            "it says that {}, but the example is {group}",
            claim.unmet_by(group).unwrap_or_default()
        ),
        None => "the example has no class".to_owned(),
    };
    Ok(Breach {
        fault,
        region: phrasing.phrase(&clauses),
        witness,
    })
}

pub(super) fn title(claim: &Claim) -> String {
    match &claim.cite {
        Some(cite) => format!("`{}` ({cite})", claim.name),
        None => format!("`{}`", claim.name),
    }
}

fn claim_finding(rules: &RuleSet, claim: &Claim, message: String, help: &str) -> Finding {
    let mut finding = finding(rules, FindingKind::Claim, &claim.place, message, help);
    finding.claim = Some(claim.name.clone());
    finding
}
