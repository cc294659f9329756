//! The points of a sieve test as they were measured, before any part of the soil is taken out.

use super::{Field, SampleError, Size};
use crate::exact::{Interval, Num};

/// A curve may rise by this many points as size falls before it is an error.
pub(super) const RISE_ALLOWED: Num = Num::int(2);
/// Digits kept of an interpolated value: enough for any laboratory, and few enough that the
/// error of a logarithm cannot move a value off a boundary that it is truly on.
pub(super) const DIGITS: usize = 12;

/// A size with the percent that passes it.
pub(crate) type Point = (Size, Num);

/// Puts the points in order of size, one for each size, and makes the percentages rise with size.
pub(super) fn tidy(points: &mut Vec<Point>, warnings: &mut Vec<String>) -> Result<(), SampleError> {
    // Most curves are tidy already, from one end or from the other.
    let rises = |finer: &Point, coarser: &Point| finer.0 < coarser.0 && finer.1 <= coarser.1;
    if points.is_sorted_by(|first, second| rises(second, first)) {
        points.reverse();
        return Ok(());
    }
    if points.is_sorted_by(rises) {
        return Ok(());
    }
    points.sort_by_key(|(size, _)| *size);
    drop_repeats(points, warnings)?;
    remove_rises(points, warnings)
}

/// The percent finer than `size`, from tidy points: one number, or the range between its neighbours.
/// With `spans_gaps`, they may be any distance apart.
pub(super) fn passing(points: &[Point], size: Size, spans_gaps: bool) -> Interval {
    let index = match points.binary_search_by_key(&size, |(size, _)| *size) {
        Ok(index) => return Interval::point(points[index].1.clone()),
        Err(index) => index,
    };
    let finer = points[..index].last();
    let coarser = points.get(index);
    let low = finer.map_or(Num::ZERO, |(_, percent)| percent.clone());
    let high = coarser.map_or(Num::HUNDRED, |(_, percent)| percent.clone());
    if let Some(((from, _), (to, _))) = finer.zip(coarser)
        && (spans_gaps || from.is_near(*to))
        && let Some(share) = Num::from_f64((size.ln() - from.ln()) / (to.ln() - from.ln()), DIGITS)
    {
        return Interval::point((high - &low) * share + low);
    }
    Interval::closed(low, high)
}

/// Sedimentation often overshoots the sieves by more than they differ among themselves.
fn is_slight(size: Size, rise: &Num) -> bool {
    *rise <= RISE_ALLOWED || size < Size::FINEST_SIEVE
}

fn drop_repeats(points: &mut Vec<Point>, warnings: &mut Vec<String>) -> Result<(), SampleError> {
    points.dedup();
    for pair in points.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
        let ((size, first), (_, second)) = (&pair[0], &pair[1]);
        let twice = format!("the curve has both {first} % and {second} % passing {size} mm");
        if !is_slight(*size, &(first - second).abs()) {
            let message = format!("{twice}; if these are two tests, give each its own sample id");
            return Err(SampleError::new(&[Field::Passing(*size)], message));
        }
        warnings.push(format!("{twice}; the first is used"));
    }
    points.dedup_by_key(|(size, _)| *size);
    Ok(())
}

/// No more can pass a size than passed a coarser one, so a point that says otherwise is lowered.
pub(super) fn remove_rises(
    points: &mut [Point],
    warnings: &mut Vec<String>,
) -> Result<(), SampleError> {
    let Some((coarsest, finer)) = points.split_last_mut() else {
        return Ok(());
    };
    let mut least = coarsest.clone();
    let mut warning = None;
    for (size, percent) in finer.iter_mut().rev() {
        if *percent <= least.1 {
            least = (*size, percent.clone());
            continue;
        }
        let rise = format!(
            "the curve rises as size falls: {percent} % passes {size} mm, but only {} % passes \
             {} mm",
            least.1, least.0
        );
        if !is_slight(*size, &(&*percent - &least.1)) {
            let fields = [Field::Passing(*size), Field::Passing(least.0)];
            return Err(SampleError::new(
                &fields,
                format!("{rise}; check that these are percent passing"),
            ));
        }
        warning.get_or_insert(format!("{rise}; the lower value is used for both"));
        *percent = least.1.clone();
    }
    warnings.extend(warning);
    Ok(())
}
