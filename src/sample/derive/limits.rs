//! The Atterberg limits: any two give the third, and non-plastic has many spellings.

use super::{Draft, noise};
use crate::exact::{Interval, Num};
use crate::sample::Field::{Ll, LlOven, Organic, Pi, Pl};
use crate::sample::{Origin, Sample, SampleError};

/// How far PI may be from LL - PL when all three were rounded.
const ROUNDING_SLACK: Num = Num::ONE;

pub(super) fn derive(draft: &mut Draft) -> Result<(), SampleError> {
    noise::remove_from_pi(draft.sample);
    if is_non_plastic(draft)? {
        check_bound_on_pl(draft)?;
        set_non_plastic(draft);
    } else {
        complete(draft.sample)?;
        keep_loose_pl(draft);
    }
    assume_oven_dried_limit(draft);
    Ok(())
}

fn fault<T>(message: String) -> Result<T, SampleError> {
    Err(SampleError::new(&[Ll, Pl, Pi], message))
}

fn is_non_plastic(draft: &mut Draft) -> Result<bool, SampleError> {
    if is_difference_from_zero(draft) {
        let warning = "PL is 0 and PI equals LL, so the soil is taken as non-plastic; PI seems \
            to be the sheet's own LL - PL";
        draft.sample.warnings.push(warning.into());
        return Ok(true);
    }
    let sample = &*draft.sample;
    let ll = sample.get(Ll);
    let pi = sample.get(Pi);
    // A PL of 0 is how many laboratories write non-plastic, unless a PI stands beside it.
    let has_zero_pl = sample.get(Pl).is_some_and(Num::is_zero) && pi.is_none_or(Num::is_zero);
    let pl = sample.get(Pl).filter(|_| !has_zero_pl);
    let span = ll.zip(pl).map(|(ll, pl)| ll - pl);
    if let Some(pi) = pi {
        let agrees_with_limits = span
            .as_ref()
            .is_some_and(|span| (span - pi).abs() <= ROUNDING_SLACK);
        if pi.sign().is_lt() && !agrees_with_limits {
            return fault(format!(
                "PI {pi} is negative; write `NP` for a non-plastic soil"
            ));
        }
        if pi.sign().is_gt() && draft.said_non_plastic {
            return fault(format!(
                "the soil is marked non-plastic, but has a PI of {pi}"
            ));
        }
        if pi.sign().is_gt() {
            return Ok(false);
        }
    }
    if let Some(span) = span
        && draft.said_non_plastic
        && span > ROUNDING_SLACK
    {
        return fault(format!(
            "the soil is marked non-plastic, but LL - PL is {span}"
        ));
    }
    if let Some((ll, pl)) = ll.zip(pl)
        && pl > ll
    {
        let warning = format!("PL {pl} is above LL {ll}, so the soil is taken as non-plastic");
        draft.sample.warnings.push(warning);
        return Ok(true);
    }
    // With a PL beside it, a PI of 0 is checked against the limits like any other.
    let has_zero_pi = pi.is_some_and(|pi| pl.is_none() || pi.sign().is_lt());
    Ok(draft.said_non_plastic || has_zero_pl || has_zero_pi || ll.is_some_and(Num::is_zero))
}

/// Whether PI is what a formula for LL - PL makes of a PL that stands for non-plastic.
fn is_difference_from_zero(draft: &Draft) -> bool {
    let sample = &*draft.sample;
    sample.get(Pl).is_some_and(Num::is_zero)
        && sample
            .get(Pi)
            .is_some_and(|pi| !pi.is_zero() && Some(pi) == sample.get(Ll))
}

/// A non-plastic soil has no plastic limit under its liquid limit.
fn check_bound_on_pl(draft: &Draft) -> Result<(), SampleError> {
    if let Some((bound, ll)) = draft.bounds.of(Pl).zip(draft.sample.get(Ll))
        && !bound.meets(&Interval::above(ll - ROUNDING_SLACK, false))
    {
        return fault(format!(
            "the soil is non-plastic, but has LL {ll} and {}",
            bound.describe("PL")
        ));
    }
    Ok(())
}

fn set_non_plastic(draft: &mut Draft) {
    let sample = &mut *draft.sample;
    if !sample.get(Pi).is_some_and(Num::is_zero) {
        sample.put(Pi, Num::ZERO, Origin::NonPlastic);
    }
    if sample.get(Ll).is_none() && draft.bounds.of(Ll).is_none() {
        sample.put(Ll, Num::ZERO, Origin::NonPlastic);
    }
    if sample.get(Pl).is_some_and(Num::is_zero) {
        sample.remove(Pl);
    }
}

/// Works out the third limit from two, or checks all three against one another.
fn complete(sample: &mut Sample) -> Result<(), SampleError> {
    let (field, value) = match (sample.get(Ll), sample.get(Pl), sample.get(Pi)) {
        (Some(ll), Some(pl), Some(pi)) if (ll - pl - pi).abs() > ROUNDING_SLACK => {
            return fault(format!(
                "PI {pi} contradicts the limits: LL {ll} - PL {pl} = {}",
                ll - pl
            ));
        }
        (Some(ll), _, Some(pi)) if pi > ll => {
            return fault(format!("PI {pi} cannot be above LL {ll}"));
        }
        (None, Some(pl), Some(pi)) if !Ll.range().contains(&(pl + pi)) => {
            let range = Ll.range().describe("LL");
            return fault(format!(
                "PL {pl} + PI {pi} is out of range; it must be {range}"
            ));
        }
        (Some(ll), Some(pl), None) => (Pi, ll - pl),
        (Some(ll), None, Some(pi)) => (Pl, ll - pi),
        (None, Some(pl), Some(pi)) => (Ll, pl + pi),
        _ => return Ok(()),
    };
    sample.put(field, value, Origin::OtherLimits);
    Ok(())
}

/// A plastic limit by itself, or a bound on it, still narrows the other two limits.
fn keep_loose_pl(draft: &mut Draft) {
    let sample = &mut *draft.sample;
    if sample.get(Ll).is_some() && sample.get(Pi).is_some() {
        return;
    }
    let range = match sample.get(Pl) {
        Some(pl) => Some(Interval::point(pl.clone())),
        None => draft.bounds.of(Pl).cloned(),
    };
    sample.loose_pl = range.map(Box::new);
}

/// Oven drying is taken to change nothing, unless it was tested or the soil looks organic.
fn assume_oven_dried_limit(draft: &mut Draft) {
    let sample = &mut *draft.sample;
    let looks_organic = sample.flag(Organic);
    let is_in_doubt = looks_organic
        || draft
            .unknown
            .iter()
            .any(|field| matches!(field, LlOven | Organic));
    let was_tested = sample.get(LlOven).is_some() || draft.bounds.of(LlOven).is_some();
    if !was_tested && !is_in_doubt {
        let ll = sample.get(Ll).cloned();
        sample.replace(LlOven, ll, Origin::Assumed);
    }
    let is_given_as_zero = was_tested
        && sample.origin(LlOven) == Origin::Given
        && sample.get(LlOven).is_some_and(Num::is_zero);
    if is_given_as_zero && sample.get(Ll).is_some_and(|ll| !ll.is_zero()) {
        let warning = "the oven-dried LL is 0, which is used; leave it empty if it was not tested";
        sample.warnings.push(warning.into());
    }
    if looks_organic && sample.get(Ll).is_some_and(Num::is_zero) {
        let warning =
            "marked organic, but with no liquid limit the oven-drying test cannot show it";
        sample.warnings.push(warning.into());
    }
}
