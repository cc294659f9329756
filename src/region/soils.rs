//! Where a walk starts: every soil there is, or every soil that fits a sample's tests.

use super::{Budget, NotProved, Region};
use crate::exact::{Interval, Num};
use crate::sample::{Constraint, Field, Input, Linear, Origin, SUM_SLACK, Sample, Scheme, Size};

/// How far to let known values move, to see what lies near a sample.
#[derive(Default)]
pub(crate) struct Leeway {
    /// The range that an input takes in place of its value.
    pub ranges: Vec<(Input, Interval)>,
    /// What must stay true as they move.
    pub ties: Vec<Constraint>,
}

impl Leeway {
    fn of(&self, input: Input) -> Option<&Interval> {
        self.ranges
            .iter()
            .find(|(other, _)| *other == input)
            .map(|(_, range)| range)
    }
}

/// Every axis of a region, in order.
fn inputs(scheme: &Scheme, passing_sizes: &[Size]) -> impl Iterator<Item = Input> {
    let passing = passing_sizes.iter().copied().map(Input::Passing);
    scheme.inputs().chain(passing)
}

/// Each input within its own range, whether or not a soil could have those values together.
pub(crate) fn any_values(scheme: &Scheme, passing_sizes: &[Size]) -> Region {
    let inputs = inputs(scheme, passing_sizes);
    Region::new(inputs.map(|input| (input, scheme.range(input).clone())))
}

/// Every soil that can exist. `passing_sizes` are those of `passing(mm)`, smallest first.
pub(crate) fn every_soil(
    scheme: &Scheme,
    passing_sizes: &[Size],
    budget: &Budget,
) -> Result<Region, NotProved> {
    with_total(
        &Interval::point(Num::HUNDRED),
        scheme,
        passing_sizes,
        budget,
    )
}

/// Every soil, and every sample whose typed fractions are accepted though they do not sum to 100.
pub(crate) fn every_typed_sample(
    scheme: &Scheme,
    passing_sizes: &[Size],
    budget: &Budget,
) -> Result<Region, NotProved> {
    let total = Interval::closed(Num::HUNDRED - SUM_SLACK, Num::HUNDRED + SUM_SLACK);
    with_total(&total, scheme, passing_sizes, budget)
}

fn with_total(
    total: &Interval,
    scheme: &Scheme,
    passing_sizes: &[Size],
    budget: &Budget,
) -> Result<Region, NotProved> {
    let mut region = any_values(scheme, passing_sizes);
    for law in physical_laws(scheme, passing_sizes, total) {
        region.require(&law, budget)?;
    }
    Ok(region)
}

/// What is true of any soil whose fractions add up to `total`.
fn physical_laws(scheme: &Scheme, passing_sizes: &[Size], total: &Interval) -> Vec<Constraint> {
    let fractions = Linear::from(Input::Gravel)
        .plus(Input::Sand)
        .plus(Input::Fines);
    let mut laws = vec![
        fractions.within(total),
        Linear::from(Input::Ll).at_least(Input::Pi),
    ];
    if !passing_sizes.is_empty() {
        let mut sizes = [passing_sizes, &[scheme.sizes.fines, scheme.sizes.gravel]].concat();
        sizes.sort();
        for pair in sizes.windows(2) {
            let finer = scheme.passing(pair[0]);
            let coarser = scheme.passing(pair[1]);
            laws.push(coarser.at_least(finer));
        }
    }
    laws
}

/// The soils that would give the sample's results. There is no region if its bounds contradict one
/// another, and there are two if it may or may not be plastic.
pub(crate) fn soils_like(
    sample: &Sample,
    scheme: &Scheme,
    passing_sizes: &[Size],
    leeway: &Leeway,
    budget: &Budget,
) -> Result<Vec<Region>, NotProved> {
    let facts = sample.facts();
    let passing_sizes = with_sizes_of_facts(passing_sizes, &facts);
    let inputs = inputs(scheme, &passing_sizes);
    let mut region =
        Region::new(inputs.map(|input| (input, possible_values(input, scheme, sample, leeway))));

    // A law that the typed values already break is skipped. Rounding, for example, can make the
    // clay slightly more than the fines.
    for law in physical_laws(scheme, &passing_sizes, &sample.possible_totals()) {
        region.require(&law, budget)?;
    }

    let same_after_drying =
        oven_follows_ll(sample, leeway).then(|| Linear::from(Input::Ll).equals(Input::LlOven));
    for fact in facts.iter().chain(&leeway.ties).chain(&same_after_drying) {
        if !region.require(fact, budget)? {
            return Ok(Vec::new());
        }
    }
    match &sample.loose_pl {
        Some(pl) => with_plastic_limit(&region, pl, budget),
        None => Ok(vec![region]),
    }
}

fn with_sizes_of_facts(passing_sizes: &[Size], facts: &[Constraint]) -> Vec<Size> {
    let mut sizes = passing_sizes.to_vec();
    for fact in facts {
        sizes.extend(fact.form.inputs().filter_map(Input::size));
    }
    sizes.sort();
    sizes.dedup();
    sizes
}

/// Whether the oven-dried liquid limit is only assumed to equal the liquid limit, and so moves with it.
fn oven_follows_ll(sample: &Sample, leeway: &Leeway) -> bool {
    sample.origin(Field::LlOven) == Origin::Assumed && leeway.of(Input::LlOven).is_none()
}

/// The values that one input may have, before it is linked to the others.
fn possible_values(input: Input, scheme: &Scheme, sample: &Sample, leeway: &Leeway) -> Interval {
    let mut range = scheme.range(input).clone();
    if let Some(allowed) = leeway.of(input) {
        range.narrow(allowed);
        return range;
    }
    if input == Input::LlOven && oven_follows_ll(sample, leeway) && leeway.of(Input::Ll).is_some() {
        return range;
    }
    if let Some(value) = sample.input(input) {
        return Interval::point(value);
    }
    if let (Some(size), Some(curve)) = (input.size(), &sample.curve) {
        range.narrow(&curve.passing(size));
    }
    range
}

/// The soils whose plastic limit lies in `pl`: the plastic ones, and those that are non-plastic
/// because it is at or above their liquid limit.
fn with_plastic_limit(
    region: &Region,
    pl: &Interval,
    budget: &Budget,
) -> Result<Vec<Region>, NotProved> {
    let plastic = [Linear::from(Input::Ll).minus(Input::Pi).within(pl)];
    let up_to_pl = Interval {
        low: None,
        high: pl.high.clone(),
    };
    let non_plastic = [
        Linear::from(Input::Pi).equals(Num::ZERO),
        Constraint::on(Input::Ll, up_to_pl),
    ];
    let mut parts = Vec::new();
    parts.extend(region.satisfying(&plastic, budget)?);
    parts.extend(region.satisfying(&non_plastic, budget)?);
    Ok(parts)
}
