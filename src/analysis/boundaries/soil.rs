//! Chooses a plausible sample with every usual test, well away from the edges of its region.

use super::diameters;
use super::middle::{MARGIN, middle};
use crate::analysis::witness::{Candidate, Values, as_flags, as_reported, read_back, value_of};
use crate::exact::{Interval, Num};
use crate::region::{Budget, NotProved, Region, Walker};
use crate::sample::{Constraint, Field, Input, Linear, Sample, Scheme};

/// Few soils have limits outside these.
const LIQUID_LIMITS: Interval = Interval::closed(Num::int(10), Num::int(120));
const PLASTIC_LIMITS: Interval = Interval::closed(Num::ZERO, Num::int(80));
const USUAL_LIQUID_LIMIT: Num = Num::int(32);

/// The inputs that are chosen first, in order. The others mostly follow from them.
const FIRST: [Input; 3] = [Input::Fines, Input::Gravel, Input::Ll];

/// Where in a region a sample is taken.
#[derive(Clone, Copy)]
pub(super) enum Spot {
    Middle,
    Lowest(Input),
    Highest(Input),
}

/// A row of the table, and the sample that is read from it.
pub(super) struct Soil {
    pub cells: Vec<(Field, String)>,
    pub sample: Sample,
}

/// A sample from the `regions` for each spot. `shows` must confirm it with the interpreter.
pub(super) fn find(
    walker: Walker,
    regions: Vec<Region>,
    spots: &[Spot],
    shows: impl Fn(&Sample) -> bool,
) -> Result<Vec<Soil>, NotProved> {
    let usual_limits = Constraint::on(Input::Ll, LIQUID_LIMITS);
    let plastic_limit = Linear::from(Input::Ll).minus(Input::Pi);
    let usual_plastic_limits = plastic_limit.within(&PLASTIC_LIMITS);
    let mut candidates = Vec::new();
    for mut region in regions {
        let has_usual_limits = region.require(&usual_limits, walker.budget)?;
        let mut candidate = Candidate::new(walker, region)?;
        candidate.unmet.insert(0, !has_usual_limits);
        candidate.prefer(&usual_plastic_limits, walker.budget)?;
        candidates.push(candidate);
    }
    let mut soils = Vec::new();
    for spot in spots {
        let regions = best_first(&candidates, *spot, walker.budget)?;
        soils.push(first_confirmed(walker, regions, &shows)?);
    }
    Ok(soils)
}

/// Each candidate's soils at the spot: the most realistic first, and of those the furthest out.
fn best_first(
    candidates: &[Candidate],
    spot: Spot,
    budget: &Budget,
) -> Result<Vec<Region>, NotProved> {
    let mut ranked = Vec::new();
    for candidate in candidates {
        let mut region = candidate.region.clone();
        let rank = match spot {
            Spot::Middle => Num::ZERO,
            Spot::Lowest(input) => fix(&mut region, input, near_low_end, budget)?,
            Spot::Highest(input) => -&fix(&mut region, input, near_high_end, budget)?,
        };
        ranked.push(((&candidate.unmet, rank), region));
    }
    ranked.sort_by(|(one, _), (other, _)| one.cmp(other));
    Ok(ranked.into_iter().map(|(_, region)| region).collect())
}

/// A sample from the first region that has one whose D-values fit. Failing that, they need not fit
/// the fines; and failing that, the sample has only Cu and Cc.
fn first_confirmed(
    walker: Walker,
    regions: Vec<Region>,
    shows: impl Fn(&Sample) -> bool,
) -> Result<Soil, NotProved> {
    let Walker { rules, budget } = walker;
    let scheme = &rules.scheme;
    let confirmed = |values: &Values| {
        let sample = read_back(values, scheme).filter(|sample| shows(sample))?;
        let cell = |(field, value): &(Field, Num)| (*field, scheme.cell(*field, value));
        let mut cells = Vec::from_iter(values.iter().map(cell));
        cells.sort();
        Some(Soil { cells, sample })
    };
    let mut ignoring_fines = Vec::new();
    let mut without_diameters = Vec::new();
    for mut region in regions {
        let mut values = all_but_grading(&mut region, scheme, budget)?;
        let cu = region.range(Input::Cu, budget)?;
        let cc = region.range(Input::Cc, budget)?;
        if let Some(grading) = diameters::choose(&values, scheme.sizes, &cu, &cc)
            && let Some(soil) = confirmed(&[values.as_slice(), &grading].concat())
        {
            return Ok(soil);
        }
        let gravel = vec![(Field::Gravel, value_of(&values, Field::Gravel))];
        let grading = diameters::choose(&gravel, scheme.sizes, &cu, &cc);
        ignoring_fines.extend(grading.map(|it| [values.as_slice(), &it].concat()));
        for input in [Input::Cu, Input::Cc] {
            values.push((input.field(), fix(&mut region, input, middle, budget)?));
        }
        without_diameters.push(values);
    }
    let mut lesser = ignoring_fines.iter().chain(&without_diameters);
    lesser.find_map(confirmed).ok_or_else(|| {
        let first = without_diameters.first().map(|it| as_flags(it, scheme));
        NotProved::NotReplayed(first.unwrap_or_default())
    })
}

/// Fixes every input but Cu and Cc, and gives the results that a laboratory would report.
fn all_but_grading(
    region: &mut Region,
    scheme: &Scheme,
    budget: &Budget,
) -> Result<Values, NotProved> {
    let is_later = |input: &Input| !FIRST.contains(input) && input.family() != Input::Cu;
    let later = Vec::from_iter(region.inputs().filter(is_later));
    let mut values = Values::new();
    for input in FIRST.into_iter().chain(later) {
        let choose = match input {
            Input::Ll => usual_liquid_limit,
            _ if input.is_flag() => |range: &Interval| range.simplest(&Num::ZERO),
            _ => middle,
        };
        let value = fix(region, input, choose, budget)?;
        let goes_unsaid = input.is_flag() && value.is_zero() && Input::NAMED.contains(&input);
        if !goes_unsaid {
            values.push((input.field(), value));
        }
    }
    let plastic_limit = value_of(&values, Field::Ll) - value_of(&values, Field::Pi);
    values.push((Field::Pl, plastic_limit));
    Ok(as_reported(values, scheme))
}

/// Gives an input the value that `choose` takes from its range.
fn fix(
    region: &mut Region,
    input: Input,
    choose: fn(&Interval) -> Num,
    budget: &Budget,
) -> Result<Num, NotProved> {
    let value = choose(&region.range(input, budget)?);
    region.require(&Linear::from(input).equals(value.clone()), budget)?;
    Ok(value)
}

fn usual_liquid_limit(range: &Interval) -> Num {
    let around = [USUAL_LIQUID_LIMIT - MARGIN, USUAL_LIQUID_LIMIT + MARGIN];
    if around.iter().all(|value| range.contains(value)) {
        USUAL_LIQUID_LIMIT
    } else {
        middle(range)
    }
}

fn near_low_end(range: &Interval) -> Num {
    let end = range.low.as_ref().map(|end| end.at.clone());
    inside(range).simplest(&end.unwrap_or_else(|| middle(range) - Num::HUNDRED))
}

fn near_high_end(range: &Interval) -> Num {
    let end = range.high.as_ref().map(|end| end.at.clone());
    inside(range).simplest(&end.unwrap_or_else(|| middle(range) + Num::HUNDRED))
}

/// The range without its ends, which lie on other boundaries, unless it has nothing else.
fn inside(range: &Interval) -> Interval {
    let mut inside = range.clone();
    if range.only().is_none() {
        for end in inside.low.iter_mut().chain(&mut inside.high) {
            end.open = true;
        }
    }
    inside
}
