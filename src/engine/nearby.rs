//! The classes close to a sample: its borderline symbol, and the distance to each boundary.

use std::collections::BTreeSet;

use super::classification::NO_CLASS;
use super::incomplete::{SAMPLE_BUDGET, soils_that_fit};
use crate::exact::{Interval, Num};
use crate::region::{Budget, Ending, Leeway, NotProved, Region, Walker};
use crate::rules::RuleSet;
use crate::sample::{Field, Input, Linear, Origin, Sample};

/// How often the tolerances are halved in search of the nearest of several groups.
const HALVINGS: usize = 8;

/// The nearest change of symbol as one input moves one way.
pub(crate) struct Boundary<'r> {
    pub input: Input,
    /// The input's value there.
    pub at: Num,
    pub distance: Num,
    pub upward: bool,
    /// Whether the new symbol starts only past that value.
    pub beyond: bool,
    /// More than one if a missing test would choose.
    pub symbols: Vec<&'r str>,
    /// The distance as a share of the rule set's tolerance, if it has one.
    pub share: Option<Num>,
}

/// Soils near a sample that have another symbol.
struct Neighbour<'r> {
    /// [`NO_CLASS`] for soils that have none.
    symbol: &'r str,
    region: Region,
}

/// Where a line through a sample enters a neighbour. The derived order puts the nearest first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Crossing<'r> {
    upward: bool,
    distance: Num,
    beyond: bool,
    at: Num,
    symbol: &'r str,
}

/// `symbol`, a slash, and the nearest other symbol that a change within the tolerances reaches.
/// Others that are just as near, or that a missing test would choose between, are all given.
pub(super) fn borderline(
    rules: &RuleSet,
    sample: &Sample,
    symbol: &str,
) -> Result<Option<String>, NotProved> {
    let budget = Budget::new(SAMPLE_BUDGET);
    let walker = Walker {
        rules,
        budget: &budget,
    };
    let symbols_within = |share: &Num| {
        let neighbours = neighbours(walker, sample, symbol, &tolerances(rules, sample, share))?;
        let symbols = neighbours.iter().map(|neighbour| neighbour.symbol);
        Ok::<_, NotProved>(distinct(symbols.filter(|symbol| *symbol != NO_CLASS)))
    };
    // The shares of the tolerances that are known to reach nothing, and to reach `nearest`.
    let mut too_small = Num::ZERO;
    let mut enough = Num::ONE;
    let mut nearest = symbols_within(&enough)?;
    for _ in 0..HALVINGS {
        if nearest.len() < 2 {
            break;
        }
        let middle = (&too_small + &enough) / Num::int(2);
        let reached = symbols_within(&middle)?;
        if reached.is_empty() {
            too_small = middle;
        } else {
            enough = middle;
            nearest = reached;
        }
    }
    Ok((!nearest.is_empty()).then(|| format!("{symbol}/{}", nearest.join("/"))))
}

/// Lets each measured input move by this share of its tolerance.
fn tolerances(rules: &RuleSet, sample: &Sample, share: &Num) -> Leeway {
    let of_fractions: Vec<&Num> = Input::FRACTIONS
        .into_iter()
        .filter_map(|input| rules.tolerance(input))
        .collect();
    let mut leeway = Leeway::default();
    for (input, value) in measured(rules, sample) {
        let tolerance = match (rules.tolerance(input), &of_fractions[..]) {
            (Some(own), _) => own,
            // A fraction cannot move alone, so when only one has a tolerance the others make room.
            (None, [only]) if Input::FRACTIONS.contains(&input) => only,
            (None, _) => continue,
        };
        let room = tolerance * share;
        leeway
            .ranges
            .push((input, Interval::closed(&value - &room, &value + &room)));
    }
    leeway
}

/// For each measured input and each direction, where the symbol first changes; nearest first.
pub(crate) fn boundaries<'r>(
    rules: &'r RuleSet,
    sample: &Sample,
    symbol: &str,
) -> Result<Vec<Boundary<'r>>, NotProved> {
    let budget = Budget::new(SAMPLE_BUDGET);
    let walker = Walker {
        rules,
        budget: &budget,
    };
    let mut boundaries = Vec::new();
    // Sand moves only as the opposite of gravel.
    for (input, value) in measured(rules, sample).filter(|(input, _)| *input != Input::Sand) {
        let mut crossings = Vec::new();
        for neighbour in neighbours(walker, sample, symbol, &line_along(input, sample))? {
            crossings.extend(Crossing::entering(&neighbour, input, &value, &budget)?);
        }
        crossings.sort();
        for one_way in crossings.chunk_by(|a, b| a.upward == b.upward) {
            boundaries.push(nearest_boundary(input, one_way, rules.tolerance(input)));
        }
    }
    boundaries.sort_by_key(|boundary| boundary.share.clone().unwrap_or(boundary.distance.clone()));
    Ok(boundaries)
}

impl<'r> Crossing<'r> {
    fn entering(
        neighbour: &Neighbour<'r>,
        input: Input,
        from: &Num,
        budget: &Budget,
    ) -> Result<Option<Crossing<'r>>, NotProved> {
        let range = neighbour.region.range(input, budget)?;
        let upward = range.low.as_ref().is_some_and(|low| low.at >= *from);
        let near_end = if upward { range.low } else { range.high };
        Ok(near_end.map(|end| Crossing {
            upward,
            distance: (&end.at - from).abs(),
            beyond: end.open,
            at: end.at,
            symbol: neighbour.symbol,
        }))
    }
}

/// `crossings` all go one way, and are sorted.
fn nearest_boundary<'r>(
    input: Input,
    crossings: &[Crossing<'r>],
    tolerance: Option<&Num>,
) -> Boundary<'r> {
    let first = &crossings[0];
    let just_as_near = crossings
        .iter()
        .filter(|other| other.distance == first.distance && other.beyond == first.beyond);
    Boundary {
        input,
        at: first.at.clone(),
        distance: first.distance.clone(),
        upward: first.upward,
        beyond: first.beyond,
        symbols: distinct(just_as_near.map(|crossing| crossing.symbol)),
        share: tolerance
            .filter(|room| !room.is_zero())
            .map(|room| &first.distance / room),
    }
}

fn neighbours<'r>(
    walker: Walker<'r, '_>,
    sample: &Sample,
    own_symbol: &str,
    leeway: &Leeway,
) -> Result<Vec<Neighbour<'r>>, NotProved> {
    let mut neighbours = Vec::new();
    for piece in soils_that_fit(walker, sample, leeway)?.pieces {
        walker.groups(piece, |cell| {
            let symbol = match cell.ending {
                Ending::Leaf(leaf, _) if leaf.symbol == own_symbol => return Ok(()),
                Ending::Leaf(leaf, _) => &leaf.symbol,
                Ending::NoClass(_) | Ending::Fault(..) => NO_CLASS,
            };
            neighbours.push(Neighbour {
                symbol,
                region: cell.piece.region,
            });
            walker.budget.hold(neighbours.len())
        })?;
    }
    Ok(neighbours)
}

/// The numbers that a test gave. One that was assumed, or that only stands for "non-plastic", has
/// no error of measurement to move by.
fn measured(rules: &RuleSet, sample: &Sample) -> impl Iterator<Item = (Input, Num)> {
    let sieves = rules.passing_sizes.iter().copied().map(Input::Passing);
    let inputs = rules
        .scheme
        .inputs()
        .filter(|input| input.is_numeric())
        .chain(sieves);
    let tested = inputs.filter(|input| {
        !matches!(
            sample.origin(input.field()),
            Origin::Assumed | Origin::NonPlastic
        )
    });
    tested.filter_map(|input| Some((input, sample.input(input)?)))
}

/// Frees one input. Gravel trades with sand; fines trade with both, which keep their proportion.
fn line_along(input: Input, sample: &Sample) -> Leeway {
    let free: &[Input] = match input {
        Input::Fines => &Input::FRACTIONS,
        Input::Gravel => &[Input::Gravel, Input::Sand],
        _ => &[input],
    };
    let coarse = sample
        .get(Field::Gravel)
        .zip(sample.get(Field::Sand))
        .filter(|_| input == Input::Fines);
    let proportion = coarse.map(|(gravel, sand)| {
        let sand = if gravel.is_zero() { &Num::ONE } else { sand };
        Linear::from(Input::Gravel)
            .times(sand)
            .equals(Linear::from(Input::Sand).times(gravel))
    });
    Leeway {
        ranges: free
            .iter()
            .map(|input| (*input, Interval::default()))
            .collect(),
        ties: proportion.into_iter().collect(),
    }
}

fn distinct<'r>(symbols: impl Iterator<Item = &'r str>) -> Vec<&'r str> {
    symbols.collect::<BTreeSet<_>>().into_iter().collect()
}
