//! The last digits of a PI or a fraction that a program worked out in floating point. They would
//! move a value off a boundary that it is truly on, as 7.000000000000002 is off 7.

use crate::exact::Num;
use crate::sample::Field::{Fines, Gravel, Ll, Pi, Pl, Sand};
use crate::sample::{Field, Origin, Sample};

/// Noise is no larger than 1 over this.
const NOISE_DENOMINATOR: i32 = 1_000_000_000;

/// Makes a PI that is nearly LL - PL exactly that. A PI with few digits was not computed, and stands.
#[inline(always)]
pub(super) fn remove_from_pi(sample: &mut Sample) {
    if sample.get(Pi).is_some_and(has_many_digits)
        && let Some((ll, pl)) = sample.get(Ll).zip(sample.get(Pl))
    {
        replace_if_near(sample, Pi, ll - pl);
    }
}

/// Makes three fractions that nearly sum to 100 do so exactly, by changing the longest.
pub(super) fn remove_from_fractions(sample: &mut Sample) {
    // Of two that are equally long, the later gives way. Sand is most often the one that is computed.
    let given = [Gravel, Fines, Sand]
        .into_iter()
        .filter(|field| matches!(sample.origin(*field), Origin::Given | Origin::SiltAndClay));
    let longest = given
        .filter_map(|field| Some((field, sample.get(field)?)))
        .filter(|(_, value)| has_many_digits(value))
        .max_by_key(|(_, value)| decimal_places(value));
    if let Some((field, value)) = longest
        && let Some(total) = sample.total()
    {
        let remainder = Num::HUNDRED - (total - value);
        replace_if_near(sample, field, remainder.max(Num::ZERO));
    }
}

/// A quick test that passes over the numbers that are too short to hold any noise.
#[inline(always)]
fn has_many_digits(value: &Num) -> bool {
    let terms = value.small();
    terms.is_none_or(|(_, denominator)| denominator >= NOISE_DENOMINATOR)
}

fn decimal_places(value: &Num) -> usize {
    match value.decimal() {
        Some(text) => text.split_once('.').map_or(0, |(_, places)| places.len()),
        None => usize::MAX,
    }
}

/// The exact value takes the place of the given one for good, so that a join compares that.
#[cold]
fn replace_if_near(sample: &mut Sample, field: Field, exact: Num) {
    let noise = Num::ratio(1, NOISE_DENOMINATOR.into());
    if sample
        .get(field)
        .is_some_and(|value| (value - &exact).abs() <= noise)
    {
        let origin = sample.origin(field);
        sample.values.set(field, Some(exact), origin);
    }
}
