//! The claims of a variant's ancestors that no longer hold under the variant.

use serde::Serialize;

use super::{Pair, Witness, claims};
use crate::region::{Budget, NotProved, Walker, every_soil};
use crate::rules::RuleSet;

/// A claim that holds in an ancestor, and not in the variant.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Departure {
    /// The id of the rule set that makes the claim.
    pub ancestor: String,
    pub claim: String,
    pub cite: Option<String>,
    pub message: String,
    #[serde(rename = "where")]
    pub region: String,
    pub witness: Witness,
}

/// What the search for departures found. Other programs rely on these keys.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Departures {
    /// Those from the parent come first.
    #[serde(rename = "departures")]
    pub found: Vec<Departure>,
    /// Why there may be more.
    #[serde(
        rename = "departures_not_proved",
        skip_serializing_if = "Option::is_none"
    )]
    pub not_proved: Option<String>,
}

impl Departures {
    /// It fails only if it is cancelled.
    pub fn of(variant: &RuleSet, budget: &Budget) -> Result<Departures, NotProved> {
        let mut departures = Departures::default();
        for ancestor in variant.ancestors() {
            let ancestor = ancestor.map_err(|error| {
                NotProved::NotComparable(format!("an ancestor does not load by itself: {error}"))
            });
            match ancestor.and_then(|it| departures.add_those_from(&it, variant, budget)) {
                Ok(()) => {}
                Err(reason) => departures.not_proved = Some(reason.unless_cancelled()?),
            }
        }
        Ok(departures)
    }

    fn add_those_from(
        &mut self,
        ancestor: &RuleSet,
        variant: &RuleSet,
        budget: &Budget,
    ) -> Result<(), NotProved> {
        if ancestor.claims.is_empty() {
            return Ok(());
        }
        let pair = Pair::new(ancestor, variant)?;
        let ancestor = &*pair.aligned.old;
        // A claim is written in the ancestor's words, so the variant's soils are named in those.
        let mut variant = RuleSet::clone(&pair.aligned.new);
        variant.naming = ancestor.naming.clone();
        let [before, after] = [ancestor, &variant].map(|rules| Walker { rules, budget });
        let soils = every_soil(&variant.scheme, &pair.passing_sizes(), budget)?;
        let phrasing = pair.phrasing_with([]);
        for claim in &ancestor.claims {
            let covered = after.where_holds(soils.clone().into(), &claim.when.cond)?;
            // A gap or an overlap is reported once as a fault, and not again for every claim.
            if claims::holds(after, claim, covered.clone())?
                || !claims::holds(before, claim, covered.clone())?
            {
                continue;
            }
            if let Some(breach) = claims::breach(after, &soils, claim, covered, &phrasing)? {
                self.found.push(Departure {
                    ancestor: ancestor.id().to_owned(),
                    claim: claim.name.clone(),
                    cite: claim.cite.clone(),
                    message: format!("claim {}: {}", claims::title(claim), breach.fault),
                    region: breach.region,
                    witness: breach.witness,
                });
            }
        }
        let tops = pair.originals.map(|rules| rules.scheme.sizes.top);
        if !tops.are_equal() {
            self.not_proved = Some(format!(
                "not proved: the top sizes differ, so only soils that pass {} mm were covered",
                tops.old.min(tops.new)
            ));
        }
        Ok(())
    }
}
