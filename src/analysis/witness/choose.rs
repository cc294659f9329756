//! Chooses realistic, round values within a region. Nothing here affects a classification.

use super::values::Values;
use crate::exact::{Interval, Num};
use crate::region::{Budget, NotProved, Piece, Region, Walker};
use crate::sample::{Constraint, Input, Linear};

/// How many pieces are searched for the one with the most realistic soils.
const MAX_PIECES: usize = 40;
/// How many attempts are made to find values that are all finite decimals.
const MAX_ATTEMPTS: i64 = 12;

/// Everyday values to aim for, in the order in which they are chosen.
const TYPICAL: [(Input, Num); 8] = [
    (Input::Fines, Num::int(35)),
    (Input::Gravel, Num::int(10)),
    (Input::Sand, Num::int(40)),
    (Input::Ll, Num::int(40)),
    (Input::Pi, Num::int(18)),
    (Input::LlOven, Num::int(24)),
    (Input::Cu, Num::int(9)),
    (Input::Cc, Num::int(2)),
];

/// A region that has been narrowed towards real soils.
pub(in crate::analysis) struct Candidate {
    pub region: Region,
    /// For each preference, most important first, whether the region could not meet it.
    pub unmet: Vec<bool>,
}

impl Candidate {
    pub fn new(walker: Walker, region: Region) -> Result<Candidate, NotProved> {
        let mut candidate = Candidate {
            region,
            unmet: Vec::new(),
        };
        for flag in walker.rules.scheme.inputs().filter(|input| input.is_flag()) {
            candidate.prefer(&Linear::from(flag).equals(Num::ZERO), walker.budget)?;
        }
        let unchanged_by_drying = Linear::from(Input::Ll).equals(Input::LlOven);
        candidate.prefer(&unchanged_by_drying, walker.budget)?;
        candidate.prefer_no_warnings(walker)?;
        for proportion in usual_proportions() {
            candidate.prefer(&proportion, walker.budget)?;
        }
        Ok(candidate)
    }

    pub fn prefer(&mut self, constraint: &Constraint, budget: &Budget) -> Result<(), NotProved> {
        let is_met = self.region.require(constraint, budget)?;
        self.unmet.push(!is_met);
        Ok(())
    }

    fn prefer_no_warnings(&mut self, walker: Walker) -> Result<(), NotProved> {
        let mut is_warned = false;
        for warning in &walker.rules.warnings {
            let mut unwarned =
                walker.where_fails(self.region.clone().into(), &warning.when.cond)?;
            match unwarned.pop() {
                Some(piece) => self.region = piece.region,
                None => is_warned = true,
            }
        }
        self.unmet.push(is_warned);
        Ok(())
    }
}

/// What holds for most real soils, most important first.
fn usual_proportions() -> [Constraint; 5] {
    let ll = || Linear::from(Input::Ll);
    let plastic_limit = ll().minus(Input::Pi);
    [
        plastic_limit.at_least(Num::int(12)),
        ll().times(&Num::ratio(6, 10)).at_least(Input::Pi),
        Linear::from(Input::Cu).at_least(Input::Cc),
        Linear::from(Input::LlOven).at_least(ll().times(&Num::ratio(1, 2))),
        ll().at_least(Input::LlOven),
    ]
}

/// The index of the piece with the most realistic soils, and those soils.
pub(super) fn most_realistic<'a, 'r: 'a>(
    walker: Walker<'r, '_>,
    pieces: impl IntoIterator<Item = &'a Piece<'r>>,
) -> Result<Option<(usize, Region)>, NotProved> {
    let mut best: Option<(usize, Candidate)> = None;
    for (index, piece) in pieces.into_iter().enumerate().take(MAX_PIECES) {
        let candidate = Candidate::new(walker, piece.region.clone())?;
        if !candidate.unmet.contains(&true) {
            return Ok(Some((index, candidate.region)));
        }
        if best
            .as_ref()
            .is_none_or(|(_, best)| candidate.unmet < best.unmet)
        {
            best = Some((index, candidate));
        }
    }
    Ok(best.map(|(index, candidate)| (index, candidate.region)))
}

/// A point of the region, in finite decimals if any attempt finds one.
pub(super) fn short_decimals(region: &Region, budget: &Budget) -> Result<Values, NotProved> {
    let mut values = Values::new();
    for attempt in 0..MAX_ATTEMPTS {
        values = fix_inputs(region.clone(), attempt, budget)?;
        if values.iter().all(|(_, value)| value.decimal().is_some()) {
            break;
        }
    }
    Ok(values)
}

/// Fixes each input in turn at its simplest value. Attempts differ in their order and their aim.
fn fix_inputs(mut region: Region, attempt: i64, budget: &Budget) -> Result<Values, NotProved> {
    let mut order: Vec<Input> = TYPICAL.map(|(input, _)| input).into();
    order.extend(
        region
            .inputs()
            .filter(|input| typical_value(*input).is_none()),
    );
    if attempt % 2 == 1 {
        order.reverse();
    }
    let offset = Num::int(attempt / 2);

    let mut values = Values::new();
    for input in order {
        let range = region.range(input, budget)?;
        let aim = if input.is_flag() {
            Num::ZERO
        } else {
            aim_within(&range, typical_value(input)) + &offset
        };
        let value = range.simplest(&aim);
        region.require(&Linear::from(input).equals(value.clone()), budget)?;
        values.push((input.field(), value));
    }
    values.retain(|(field, value)| !(field.is_flag() && value.is_zero()));
    values.sort();
    Ok(values)
}

fn typical_value(input: Input) -> Option<Num> {
    let (_, value) = TYPICAL.into_iter().find(|(other, _)| *other == input)?;
    Some(value)
}

/// The typical value if it is in the range. Otherwise a point a little inside the nearer end, but
/// not past the middle.
fn aim_within(range: &Interval, typical: Option<Num>) -> Num {
    let low = range.low.as_ref().map(|end| &end.at);
    let high = range.high.as_ref().map(|end| &end.at);
    let middle = low.zip(high).map(|(low, high)| (low + high) / Num::int(2));
    let Some(typical) = typical else {
        return middle.unwrap_or(Num::ZERO);
    };
    if range.contains(&typical) {
        return typical;
    }
    let margin = &typical / Num::int(4);
    match (low, high) {
        (Some(low), _) if *low >= typical => middle.into_iter().fold(low + margin, Num::min),
        (_, Some(high)) => middle.into_iter().fold(high - margin, Num::max),
        _ => typical,
    }
}
