//! Curves that a file has in parts: one sieved and one settled, or one for each sieve.

use std::collections::BTreeSet;

use super::specimen::{SpecimenTest, pair_by_depth};
use crate::read::plan::Role;
use crate::read::text::rough_number;
use crate::sample::{Field, Size};

/// Sedimentation measures nothing coarser than this, and sieving nothing finer than the next.
const COARSEST_SEDIMENT: Size = Size::microns(100);
const FINEST_MESH: Size = Size::microns(38);

/// Joins the sieving of one specimen to the sedimentation of another, as they are one curve.
pub fn join_parts(curves: Vec<SpecimenTest<'_>>) -> Vec<SpecimenTest<'_>> {
    let curves = join_lone_points(curves);
    let mut whole = Vec::new();
    let mut sieved = Vec::new();
    let mut settled = Vec::new();
    for curve in &curves {
        if is_sedimentation(curve, &curves) {
            settled.push(curve.clone());
        } else if sizes(curve)
            .min()
            .is_some_and(|finest| finest >= FINEST_MESH)
        {
            sieved.push(curve.clone());
        } else {
            whole.push(curve.clone());
        }
    }
    for pair in pair_by_depth(&sieved, &settled) {
        match pair {
            (Some(sieved), Some(settled)) => whole.push(join(sieved, settled)),
            (sieved, settled) => whole.extend(sieved.or(settled).cloned()),
        }
    }
    whole.sort_by_key(|curve| curve.line);
    whole
}

/// Some programs give each sieve a specimen of its own. Those at one depth are one curve, unless a
/// size is repeated among them.
fn join_lone_points(curves: Vec<SpecimenTest<'_>>) -> Vec<SpecimenTest<'_>> {
    let has_one_point = |curve: &SpecimenTest| {
        sizes(curve).count() == 1 && curve.results.iter().flatten().count() == 1
    };
    let (mut rest, mut joined): (Vec<_>, Vec<_>) = curves.into_iter().partition(has_one_point);
    while let Some(mut curve) = rest.first().cloned() {
        let points: Vec<_> = rest
            .extract_if(.., |point| !point.is_apart_from(&curve))
            .collect();
        let different: BTreeSet<Size> = points.iter().flat_map(sizes).collect();
        if points.len() == 1 || different.len() < points.len() {
            joined.extend(points);
            continue;
        }
        let count = points.len();
        let warning = format!("the curve is made of {count} specimens that have one size each");
        curve.warnings.push(warning);
        for point in points.into_iter().skip(1) {
            curve.is_called_sedimentation &= point.is_called_sedimentation;
            curve.warnings.extend(point.warnings);
            curve.add(point.results);
        }
        joined.push(curve);
    }
    joined.sort_by_key(|curve| curve.line);
    joined
}

fn sizes(curve: &SpecimenTest) -> impl Iterator<Item = Size> {
    let results = curve.results.iter().flatten();
    results.filter_map(|result| match result.role {
        Role::Test(Field::Passing(size)) => Some(size),
        _ => None,
    })
}

/// Whether a curve is only the fine end of one. Its type does not settle that, as some laboratories
/// give a whole curve the type of its finest points.
fn is_sedimentation(curve: &SpecimenTest, all: &[SpecimenTest]) -> bool {
    let Some((finest, coarsest)) = sizes(curve).min().zip(sizes(curve).max()) else {
        return false;
    };
    let is_typed = curve.is_called_sedimentation;
    let ends_above = |other| {
        sizes(other)
            .min()
            .is_some_and(|end| end >= coarsest && end > finest)
    };
    if coarsest <= COARSEST_SEDIMENT {
        is_typed || finest < Size::FINEST_SIEVE
    } else {
        is_typed && all.iter().any(ends_above)
    }
}

fn join<'g>(sieved: &SpecimenTest<'g>, settled: &SpecimenTest<'g>) -> SpecimenTest<'g> {
    let mut curve = sieved.clone();
    curve.warnings.push(format!(
        "the curve is continued with the sedimentation test of {}",
        settled.describe()
    ));
    curve
        .warnings
        .extend(sieved.depth_warning(settled, "the sieving and the sedimentation"));
    curve.warnings.extend(settled.warnings.iter().cloned());
    add_sedimentation(&mut curve, settled);
    curve
}

/// Adds the results of `settled` to a sieved curve. Where both have one, the sieve's value stands.
pub fn add_sedimentation<'g>(curve: &mut SpecimenTest<'g>, settled: &SpecimenTest<'g>) {
    if settled.results.is_err() {
        curve.add(settled.results.clone());
    }
    let sieved = curve.clone();
    for point in settled.results.iter().flatten() {
        match sieved
            .results
            .iter()
            .flatten()
            .find(|sieve| sieve.role == point.role)
        {
            None => curve.add(Ok(vec![point.clone()])),
            Some(sieve) if rough_number(&sieve.text) == rough_number(&point.text) => {}
            Some(sieve) => curve.warnings.push(format!(
                "lines {} and {} give {} and {} % at one size; the first, from the sieve, is used",
                sieve.line, point.line, sieve.text, point.text
            )),
        }
    }
}
