//! Gravel, sand and fines, from typed fractions or from the sieve curve.

use super::{Draft, between_sieves, noise, sieves};
use crate::exact::{Interval, Num};
use crate::sample::Field::{Clay, Fines, Gravel, Sand, Silt};
use crate::sample::{Curve, Field, Input, Linear, Origin, Sample, SampleError, Size};

/// How far rounding may take a sum of percentages from what it should be.
pub(crate) const SUM_SLACK: Num = Num::int(2);

pub(super) fn derive(draft: &mut Draft) -> Result<(), SampleError> {
    if !draft.sample.scheme.sizes.has_gravel() {
        rule_out_gravel(draft.sample)?;
    }
    add_silt_and_clay(draft.sample)?;
    if !draft.sieves.is_empty()
        && let Some(curve) = sieves::curve(draft)?
    {
        take_from_curve(draft.sample, &curve)?;
        draft.sample.curve = Some(Box::new(curve));
    }
    if draft.sample.total() != Some(Num::HUNDRED) {
        noise::remove_from_fractions(draft.sample);
        complete(draft.sample)?;
        fix_at_limits(draft.sample)?;
    }
    if draft.sample.get(Silt).or(draft.sample.get(Clay)).is_some() {
        split_fines(draft)?;
    }
    join_curve(draft)
}

/// In a system without gravel, the fractions are of the part that has none.
fn rule_out_gravel(sample: &mut Sample) -> Result<(), SampleError> {
    match sample.get(Gravel) {
        None => sample.put(Gravel, Num::ZERO, Origin::Remainder),
        Some(gravel) if gravel.is_zero() => {}
        Some(gravel) => {
            let top = sample.scheme.sizes.top;
            let message = format!(
                "gravel is {gravel}, but these rules have no gravel; give the fractions of the \
                 part under {top} mm, or give the sieves"
            );
            return Err(SampleError::new(&[Gravel], message));
        }
    }
    Ok(())
}

fn add_silt_and_clay(sample: &mut Sample) -> Result<(), SampleError> {
    let (Some(silt), Some(clay)) = (sample.get(Silt), sample.get(Clay)) else {
        return Ok(());
    };
    let sum = silt + clay;
    let fault = |against: String| {
        let message = format!("silt {silt} and clay {clay} add up to {sum}, {against}");
        Err(SampleError::new(&[Silt, Clay, Fines], message))
    };
    match sample.get(Fines) {
        Some(fines) if (fines - &sum).abs() > SUM_SLACK => {
            return fault(format!("but fines is {fines}"));
        }
        Some(_) => {}
        None if sum > Num::HUNDRED + SUM_SLACK => return fault("which is over 100".into()),
        None => sample.put(Fines, sum.min(Num::HUNDRED), Origin::SiltAndClay),
    }
    Ok(())
}

/// The sieves win over typed fractions, which are often split at other sizes.
fn take_from_curve(sample: &mut Sample, curve: &Curve) -> Result<(), SampleError> {
    let fines = curve.passing(sample.scheme.sizes.fines).only().cloned();
    let gravel = curve
        .passing(sample.scheme.sizes.gravel)
        .only()
        .map(|passing| Num::HUNDRED - passing);
    let sand = fines
        .as_ref()
        .zip(gravel.as_ref())
        .map(|(f, g)| (Num::HUNDRED - f - g).max(Num::ZERO));
    for (field, value) in [(Gravel, gravel), (Sand, sand), (Fines, fines)] {
        let Some(value) = value else { continue };
        if let Some(typed) = sample
            .get(field)
            .filter(|typed| (*typed - &value).abs() > Num::ONE)
        {
            let differs = format!("{field} is given as {typed}, but the sieves make it {value}");
            // One sieve is no better evidence than one typed fraction.
            if curve.measured == 1 {
                let fields = [field, Field::Passing(curve.coarsest)];
                return Err(SampleError::new(
                    &fields,
                    format!("{differs}; correct one of them"),
                ));
            }
            sample.warnings.push(format!("{differs}, which is used"));
        }
        sample.put(field, value, Origin::Curve);
    }
    for (flag, shown) in [
        (Field::Cobbles, curve.cobbles),
        (Field::Boulders, curve.boulders),
    ] {
        if shown {
            if sample.get(flag).is_some_and(Num::is_zero) {
                sample
                    .warnings
                    .push(format!("{flag} is given as no, but the sieves show some"));
            }
            sample.put(flag, Num::ONE, Origin::Curve);
        }
    }
    Ok(())
}

/// Two fractions give the third; three must come near 100.
fn complete(sample: &mut Sample) -> Result<(), SampleError> {
    let known = || {
        Field::FRACTIONS
            .into_iter()
            .filter_map(|field| Some((field, sample.get(field)?)))
    };
    let (count, sum) = known().fold((0, Num::ZERO), |(count, sum), (_, value)| {
        (count + 1, sum + value)
    });
    let rest = Num::HUNDRED - &sum;
    if rest.abs() > SUM_SLACK && (count == 3 || rest.sign().is_lt()) {
        let parts: Vec<String> = known()
            .map(|(field, value)| format!("{field} {value}"))
            .collect();
        let fix = if (&sum - Num::ONE).abs() < Num::ratio(1, 20) {
            "they look like values on a 0 to 1 scale, so write them as percentages"
        } else {
            "they must come within 2 of 100"
        };
        let message = format!("{} = {sum}; {fix}", parts.join(" + "));
        return Err(SampleError::new(
            &[Gravel, Sand, Fines, Silt, Clay],
            message,
        ));
    }
    if count == 2 || (count == 1 && rest.is_zero()) {
        for field in Field::FRACTIONS {
            if sample.get(field).is_none() {
                sample.put(field, rest.clone().max(Num::ZERO), Origin::Remainder);
            }
        }
    }
    Ok(())
}

/// Where the least that each fraction can be already adds up to 100, each is exactly that, and
/// likewise for the most. Rounding may have taken the sum a little past 100.
fn fix_at_limits(sample: &mut Sample) -> Result<(), SampleError> {
    let missing = Field::FRACTIONS
        .iter()
        .filter(|field| sample.get(**field).is_none())
        .count();
    if missing != 2 {
        return Ok(());
    }
    let ranges = Field::FRACTIONS.map(|field| possible_range(sample, field));
    let least = ranges.clone().map(|(least, _)| least);
    let most = ranges.map(|(_, most)| most);
    let sum = |parts: &[Num; 3]| parts.iter().fold(Num::ZERO, |sum, part| sum + part);
    let (parts, extreme) = if sum(&least) >= Num::HUNDRED {
        (least, "at least")
    } else if sum(&most) <= Num::HUNDRED {
        (most, "at most")
    } else {
        return Ok(());
    };
    if (sum(&parts) - Num::HUNDRED).abs() > SUM_SLACK {
        let [gravel, sand, fines] = &parts;
        let message = format!(
            "the results make gravel {extreme} {gravel}, sand {extreme} {sand} and fines \
             {extreme} {fines}; they must come within 2 of 100"
        );
        return Err(SampleError::new(
            &[Gravel, Sand, Fines, Silt, Clay],
            message,
        ));
    }
    for (field, value) in Field::FRACTIONS.into_iter().zip(parts) {
        if sample.get(field).is_none() {
            sample.put(field, value, Origin::Remainder);
        }
    }
    Ok(())
}

/// The least and the most that a fraction can be, by its own tests.
fn possible_range(sample: &Sample, fraction: Field) -> (Num, Num) {
    if let Some(value) = sample.get(fraction) {
        return (value.clone(), value.clone());
    }
    let mut range = fraction.range().clone();
    match (fraction, &sample.curve) {
        (Fines, Some(curve)) => range.narrow(&curve.passing(sample.scheme.sizes.fines)),
        (Gravel, Some(curve)) => range.narrow(
            &curve
                .passing(sample.scheme.sizes.gravel)
                .mapped(&Num::int(-1), &Num::HUNDRED),
        ),
        _ => {}
    }
    let mut least = range.low.map_or(Num::ZERO, |end| end.at);
    if fraction == Fines {
        let parts = [Silt, Clay]
            .into_iter()
            .filter_map(|part| sample.get(part).cloned());
        least = parts.fold(least, Num::max);
    }
    let most = range.high.map_or(Num::HUNDRED, |end| end.at);
    (least.clone(), most.max(least))
}

/// Clay is a point of the curve, and silt is the rest of the fines.
fn split_fines(draft: &mut Draft) -> Result<(), SampleError> {
    let sample = &mut *draft.sample;
    if let Some(fines) = sample.get(Fines) {
        for part in [Silt, Clay] {
            if let Some(value) = sample.get(part).filter(|value| *value - fines > SUM_SLACK) {
                let message = format!("{part} {value} is more than all the fines, {fines}");
                return Err(SampleError::new(&[part, Fines], message));
            }
        }
    }
    let clay = match (sample.get(Clay), sample.get(Silt), sample.get(Fines)) {
        (Some(clay), _, fines) => fines.map_or(clay, |fines| clay.min(fines)).clone(),
        (None, Some(silt), Some(fines)) => (fines - silt).max(Num::ZERO),
        (None, Some(silt), None) => {
            let fact = Linear::from(Input::Fines)
                .minus(sample.scheme.sizes.passing(Size::CLAY))
                .equals(silt.clone());
            sample.facts.push(fact);
            return Ok(());
        }
        (None, None, _) => return Ok(()),
    };
    let Some(curve) = &mut sample.curve else {
        sample.curve = Some(Box::new(Curve::new(
            vec![(Size::CLAY, clay)],
            Num::HUNDRED,
            &sample.scheme,
        )));
        return Ok(());
    };
    let Some(measured) = curve.passing(Size::CLAY).only().cloned() else {
        return curve.insert((Size::CLAY, clay), &mut sample.warnings);
    };
    if (&clay - &measured).abs() > Num::ONE {
        let warning = format!(
            "the silt and clay columns make the clay {clay}, but the curve makes it {measured}, \
             which is used"
        );
        sample.warnings.push(warning);
    }
    Ok(())
}

/// Typed fractions become points of the curve, and the curve bounds the fractions that are missing.
fn join_curve(draft: &mut Draft) -> Result<(), SampleError> {
    let Some(mut curve) = draft.sample.curve.take() else {
        return Ok(());
    };
    let sizes = draft.sample.scheme.sizes;
    let dividers = [(sizes.fines, Fines), (sizes.gravel, Gravel)];
    for (size, field) in dividers {
        if draft.sample.origin(field) != Origin::Curve
            && let Some(percent) = draft.sample.passing(size)
        {
            curve.insert((size, percent), &mut draft.sample.warnings)?;
        }
    }
    if draft.sample.total().is_none() || draft.sample.is_estimated {
        read_between_sieves(draft, &mut curve)?;
    }
    for (size, field) in dividers {
        if draft.sample.get(field).is_none() {
            let range: Interval = curve.passing(size);
            draft.sample.facts.push(sizes.passing(size).within(&range));
        }
    }
    draft.sample.curve = Some(curve);
    Ok(())
}

/// Fills in the fractions that the curve nearly reaches, and those that may be estimated.
fn read_between_sieves(draft: &mut Draft, curve: &mut Curve) -> Result<(), SampleError> {
    let mut has_added = between_sieves::extend_to_fines(draft, curve);
    let sample = &mut *draft.sample;
    if sample.is_estimated && curve.measured > 1 && !between_sieves::has_tied_points(sample) {
        let grading = [Field::D10, Field::D30, Field::D60, Field::Cu, Field::Cc];
        curve.estimates_diameters = grading.iter().all(|field| sample.get(*field).is_none());
        curve.estimates_passing = true;
        between_sieves::estimate(sample, curve);
        has_added = true;
    }
    if has_added {
        complete(sample)?;
    }
    Ok(())
}
