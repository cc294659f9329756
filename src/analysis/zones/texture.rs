//! The zones of the texture triangle, for a soil that has no gravel.

use super::error::ChartError;
use super::soils::{ChartSoils, Zone, all_passing, depends_on, inputs_off_chart};
use crate::exact::Num;
use crate::region::{Budget, Walker};
use crate::rules::RuleSet;
use crate::sample::{Input, Linear, Size};

const CLAY: Input = Input::Passing(Size::CLAY);

/// Fines and clay fix a point: silt is their difference, and sand is the rest.
fn is_axis(input: Input) -> bool {
    input == Input::Fines || input == CLAY
}

/// The zones of the texture triangle, bounded by constraints on fines and clay.
pub(crate) fn texture_zones<'r>(
    rules: &'r RuleSet,
    budget: &Budget,
) -> Result<Vec<Zone<'r>>, ChartError> {
    let id = rules.id().to_owned();
    let has_silt = Size::CLAY < rules.scheme.sizes.fines;
    if !has_silt || !depends_on(rules, |input| input == CLAY) {
        return Err(ChartError::ClayUnused { id });
    }
    let mut formulas = vec![
        (Input::Gravel, Num::ZERO.into()),
        (Input::Sand, Linear::from(Num::HUNDRED).minus(Input::Fines)),
    ];
    formulas.extend(all_passing(rules, rules.scheme.sizes.gravel));
    let zones = ChartSoils::new(Walker { rules, budget }, formulas)?.zones()?;
    let inputs = inputs_off_chart(rules, &zones, is_axis);
    if !inputs.is_empty() {
        return Err(ChartError::MoreThanTexture { id, inputs });
    }
    Ok(zones)
}
