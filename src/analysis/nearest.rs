//! The soil nearest to a sample that has a given symbol.
//!
//! Nearest means the fewest changes to a yes or no, and then the least sum of the other changes,
//! each in its own unit or in levels.

use super::Witness;
use crate::engine::departure::{parts_with_symbol, soils_with_symbol};
use crate::exact::{Interval, Num};
use crate::region::{Budget, Ending, Leeway, NotProved, Piece, Region, Walker};
use crate::rules::RuleSet;
use crate::sample::{Field, Input, Linear, Origin, Sample};

/// How many equally near regions are searched for the most realistic missing tests.
const MAX_TIES: usize = 12;
/// Where a boundary itself has another symbol or is no decimal, the soil may be this much farther.
const PAST_A_BOUNDARY: Num = Num::ONE;

/// A soil with the symbol, and how it differs from the sample.
pub(crate) struct Nearest {
    pub changes: Vec<InputChange>,
    /// Whether it goes against a bound such as `<5`, a lone plastic limit or a judgement by eye.
    pub overrules_bounds: bool,
    pub witness: Witness,
}

/// A value that differs from the sample's, or that the sample lacks.
#[derive(Clone)]
pub(crate) struct InputChange {
    pub input: Input,
    pub from: Option<Num>,
    pub to: Num,
    /// The boundary that `to` is just past, if the boundary itself will not do.
    pub past: Option<Num>,
}

/// `None` proves that no soil has the symbol.
pub(crate) fn nearest(
    walker: Walker,
    sample: &Sample,
    symbol: &str,
) -> Result<Option<Nearest>, NotProved> {
    let mut leeway = Leeway::default();
    for input in walker.every_soil()?.inputs() {
        let follows_ll = input == Input::LlOven && oven_is_assumed(sample);
        if follows_ll || sample.input(input).is_some() {
            leeway.ranges.push((input, Interval::default()));
        }
    }
    let pieces = soils_with_symbol(walker, sample, &leeway, symbol)?;
    if !pieces.is_empty() {
        return nearest_of(walker, sample, symbol, pieces).map(Some);
    }
    let pieces = parts_with_symbol(walker, vec![walker.every_soil()?.into()], symbol)?;
    if pieces.is_empty() {
        return Ok(None);
    }
    let mut nearest = nearest_of(walker, sample, symbol, pieces)?;
    nearest.overrules_bounds = true;
    Ok(Some(nearest))
}

/// The nearest soil of `pieces`, which all have the symbol.
pub(crate) fn nearest_of(
    walker: Walker,
    sample: &Sample,
    symbol: &str,
    pieces: Vec<Piece>,
) -> Result<Nearest, NotProved> {
    let mut candidates = Vec::new();
    for piece in pieces {
        candidates.push(Candidate::new(piece, sample, walker.budget)?);
    }
    let least = candidates.iter().map(|it| it.cost.clone()).min();
    candidates.retain(|it| Some(&it.cost) == least.as_ref());
    candidates.truncate(MAX_TIES);
    let mut settled = Vec::new();
    for candidate in &mut candidates {
        candidate.settle(walker.budget)?;
        settled.push(Piece::from(candidate.region.clone()));
    }
    let confirms = |_, soil: &Sample| has_symbol(walker.rules, soil, symbol);
    let (index, witness) = Witness::find(walker, &settled, confirms)?;
    let changes = candidates
        .swap_remove(index)
        .changes(sample, witness.sample());
    Ok(Nearest {
        changes,
        overrules_bounds: false,
        witness,
    })
}

fn has_symbol(rules: &RuleSet, soil: &Sample, symbol: &str) -> bool {
    match rules.follow(soil, |_| {}) {
        Some(ending) => matches!(ending, Ending::Leaf(leaf, _) if leaf.symbol == symbol),
        None => rules
            .classify(soil)
            .is_ok_and(|it| it.symbol() == Some(symbol)),
    }
}

fn oven_is_assumed(sample: &Sample) -> bool {
    sample.origin(Field::LlOven) == Origin::Assumed
}

/// How far a region is from a sample. The derived order puts the nearest first.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Cost {
    flags: usize,
    distance: Option<Num>,
    /// Whether that distance is only approached.
    is_open: bool,
}

/// A region whose soils have the symbol, on its way to being narrowed to one of them.
#[derive(Clone)]
struct Candidate {
    region: Region,
    /// The inputs that the region was cut along.
    deciding: Vec<Input>,
    /// The sample's numbers, in the order in which they are settled.
    numbers: Vec<(Input, Num)>,
    /// The distances from those numbers that count as the least.
    reach: Interval,
    cost: Cost,
    /// The sample's inputs that have been settled, whether or not they changed.
    settled: Vec<InputChange>,
    oven_follows_ll: bool,
}

impl Candidate {
    fn new(piece: Piece, sample: &Sample, budget: &Budget) -> Result<Candidate, NotProved> {
        let deciding = piece
            .cuts
            .iter()
            .flat_map(|cut| cut.form().inputs())
            .collect();
        let mut region = piece.region;
        let same_after_drying = Linear::from(Input::Ll).equals(Input::LlOven);
        let oven_follows_ll =
            oven_is_assumed(sample) && region.require(&same_after_drying, budget)?;
        let mut candidate = Candidate {
            region,
            deciding,
            numbers: Vec::new(),
            reach: Interval::default(),
            cost: Cost::default(),
            settled: Vec::new(),
            oven_follows_ll,
        };
        let mut levels_moved = Num::ZERO;
        for (input, value) in candidate.values_to_approach(sample, budget)? {
            if input.is_numeric() {
                candidate.numbers.push((input, value));
                continue;
            }
            // No condition links a flag or a level to another input.
            let to = candidate.region.range(input, budget)?.simplest(&value);
            if input.is_flag() {
                candidate.cost.flags += usize::from(to != value);
            } else {
                levels_moved = levels_moved + (&to - &value).abs();
            }
            candidate.fix(input, value, to, None, budget)?;
        }
        // Gravel and sand are shares of what the fines leave.
        candidate
            .numbers
            .sort_by_key(|(input, _)| *input != Input::Fines);
        if let Some(least) = candidate.region.distances(&candidate.numbers, budget)?.low {
            let margin = if least.open {
                PAST_A_BOUNDARY
            } else {
                Num::ZERO
            };
            candidate.reach = Interval::below(&least.at + margin, least.open);
            candidate.cost.distance = Some(least.at + levels_moved);
            candidate.cost.is_open = least.open;
        }
        Ok(candidate)
    }

    fn values_to_approach(
        &self,
        sample: &Sample,
        budget: &Budget,
    ) -> Result<Vec<(Input, Num)>, NotProved> {
        let known = |input| Some((input, sample.input(input)?));
        let mut values: Vec<(Input, Num)> = self.region.inputs().filter_map(known).collect();
        if self.oven_follows_ll {
            values.retain(|(input, _)| *input != Input::LlOven);
        }
        // A liquid limit of 0 only stands for one that the test could not give, so it is no guide.
        if sample.get(Field::Ll).is_some_and(Num::is_zero)
            && !self.region.range(Input::Ll, budget)?.contains(&Num::ZERO)
        {
            values.retain(|(input, _)| !matches!(input, Input::Ll | Input::LlOven));
        }
        Ok(values)
    }

    fn fix(
        &mut self,
        input: Input,
        from: Num,
        to: Num,
        past: Option<Num>,
        budget: &Budget,
    ) -> Result<(), NotProved> {
        self.region
            .require(&Linear::from(input).equals(to.clone()), budget)?;
        let from = Some(from);
        self.settled.push(InputChange {
            input,
            from,
            to,
            past,
        });
        Ok(())
    }

    /// Narrows the region to the nearest numbers, or to decimals beside them if they are not decimals.
    fn settle(&mut self, budget: &Budget) -> Result<(), NotProved> {
        let mut roomier = self.clone();
        self.settle_within_reach(budget)?;
        let is_awkward =
            |it: &InputChange| it.from.as_ref() != Some(&it.to) && it.to.decimal().is_none();
        if self.settled.iter().any(is_awkward) && !self.cost.is_open {
            roomier.reach = roomier.reach.widened(&PAST_A_BOUNDARY);
            roomier.settle_within_reach(budget)?;
            *self = roomier;
        }
        Ok(())
    }

    /// Keeps each number that can stay, and then moves each of the others as little as it can.
    fn settle_within_reach(&mut self, budget: &Budget) -> Result<(), NotProved> {
        let mut moving = Vec::new();
        for (input, value) in self.numbers.clone() {
            if self.range_of(input, budget)?.contains(&value) {
                self.fix(input, value.clone(), value, None, budget)?;
            } else {
                moving.push((input, value));
            }
        }
        for (input, value) in moving {
            let (to, past) = nearest_value(self.range_of(input, budget)?, &value);
            self.fix(input, value, to, past, budget)?;
        }
        Ok(())
    }

    fn range_of(&self, input: Input, budget: &Budget) -> Result<Interval, NotProved> {
        self.region
            .range_near(input, &self.numbers, &self.reach, budget)
    }

    /// What was moved, and then what `soil` has for the missing tests that matter.
    fn changes(self, sample: &Sample, soil: &Sample) -> Vec<InputChange> {
        let mut changes = self.settled;
        // If the soil does without a deciding test, it may rely on any of its other values.
        let is_known = |input: &Input| soil.input(*input).or(sample.input(*input)).is_some();
        let has_all_deciding = self.deciding.iter().all(is_known);
        for input in self.region.inputs() {
            let is_implied = input == Input::LlOven && self.oven_follows_ll;
            let matters = !has_all_deciding
                || self.deciding.contains(&input)
                || sample.input(input).is_some();
            if matters
                && !is_implied
                && !changes.iter().any(|it| it.input == input)
                && let Some(to) = soil.input(input)
            {
                changes.push(InputChange {
                    input,
                    from: None,
                    to,
                    past: None,
                });
            }
        }
        // An assumed oven-dried limit would follow the liquid limit, so it must be stated to stay.
        let must_be_stated =
            |it: &InputChange| it.input == Input::LlOven && oven_is_assumed(sample);
        changes.retain(|it| it.from.as_ref() != Some(&it.to) || must_be_stated(it));
        changes.sort_by_key(|it| (it.from.is_none(), it.input));
        changes
    }
}

/// The end of `range` that is nearest to `from`, which lies outside it. If that end is open, it is
/// a short decimal just past the end, and the end itself.
fn nearest_value(mut range: Interval, from: &Num) -> (Num, Option<Num>) {
    let is_upward = range.low.as_ref().is_some_and(|low| low.at >= *from);
    let near_end = if is_upward { &range.low } else { &range.high };
    let Some(end) = near_end.clone() else {
        return (range.simplest(from), None);
    };
    if !end.open && end.at.decimal().is_some() {
        return (end.at, None);
    }
    range.narrow(&Interval::point(end.at.clone()).widened(&Num::ratio(1, 10)));
    (range.simplest(from), end.open.then_some(end.at))
}
