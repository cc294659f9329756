//! Chooses D10, D30 and D60 that fit a sample's fractions and give the Cu and Cc that it needs.
//!
//! Floating point only guides the search. The sample is then read back and classified exactly.

use super::middle::middle;
use crate::analysis::witness::{Values, value_of};
use crate::exact::{Interval, Num};
use crate::sample::{Field, Size, Sizes};

/// The leading digits of the values that are tried for D10, in each of these powers of ten.
const LEADING_DIGITS: [i64; 14] = [10, 12, 14, 15, 18, 20, 25, 30, 35, 40, 50, 60, 70, 80];
const POWERS: std::ops::RangeInclusive<i32> = -5..=0;
/// The ratios of D60 to D30 that are tried, in tenths.
const UPPER_RATIOS: [i64; 13] = [30, 20, 40, 50, 60, 80, 100, 150, 200, 300, 15, 12, 10];
/// How many times smaller than the finest known size the smallest grains are taken to be.
const FINEST_GRAINS: f64 = 100.0;
/// A coefficient that is not on a boundary keeps this share of itself away from any.
const CLEARANCE: Num = Num::ratio(1, 20);

/// Where one D-value can be, in millimetres.
struct Band {
    over: f64,
    under: f64,
    /// Where a straight line between the two sieves puts it.
    likely: f64,
}

/// D30 and D60 as multiples of D10.
struct Shape {
    d30: Num,
    d60: Num,
}

/// The three D-values, with Cu and Cc in these ranges; `None` if none are found.
pub(super) fn choose(
    values: &Values,
    sizes: Sizes,
    cu: &Interval,
    cc: &Interval,
) -> Option<Values> {
    let curve = curve(values, sizes);
    let bands = Field::DIAMETERS.map(|(_, percent)| band(&curve, percent as f64));
    let [Some(d10), Some(d30), Some(d60)] = bands else {
        return None;
    };
    let bands = [d10, d30, d60];
    if let Some(grading) = likely(&bands).and_then(|it| grading(it, cu, cc)) {
        return Some(grading);
    }
    let mut fitting = shapes(cu, cc).into_iter().flat_map(|it| sized(it, &bands));
    let mut inexact = None;
    let exact = fitting.find_map(|diameters| {
        let is_exact = is_exact_in_floating_point(&diameters, cu, cc);
        let grading = grading(diameters, cu, cc)?;
        inexact.get_or_insert_with(|| grading.clone());
        is_exact.then_some(grading)
    });
    exact.or(inexact)
}

/// The known points of the grading as sizes and percentages, rising from 0 to 100 %.
fn curve(values: &Values, sizes: Sizes) -> Vec<(f64, f64)> {
    let mut points = vec![
        (sizes.fines, value_of(values, Field::Fines)),
        (sizes.gravel, Num::HUNDRED - value_of(values, Field::Gravel)),
        (sizes.top, Num::HUNDRED),
    ];
    points.extend(values.iter().filter_map(|(field, percent)| match field {
        Field::Passing(size) => Some((*size, percent.clone())),
        _ => None,
    }));
    points.sort();
    let in_floats = |(size, percent): &(Size, Num)| (size.mm().to_f64(), percent.to_f64());
    let mut curve = Vec::from_iter(points.iter().map(in_floats));
    curve.insert(0, (curve[0].0 / FINEST_GRAINS, 0.0));
    curve
}

fn band(curve: &[(f64, f64)], percent: f64) -> Option<Band> {
    let coarser = curve.iter().position(|(_, passing)| *passing >= percent)?;
    let (over, low) = curve[coarser.checked_sub(1)?];
    let (under, high) = curve[coarser];
    let share = (percent - low) / (high - low);
    Some(Band {
        over,
        under,
        likely: over * (under / over).powf(share),
    })
}

impl Band {
    fn contains(&self, mm: f64) -> bool {
        // A size is that of a sieve only if exactly its percentage passes there.
        let is_at_sieve = (self.likely / self.under - 1.0).abs() < 1e-9;
        self.over < mm && (mm < self.under || (is_at_sieve && mm == self.under))
    }
}

/// The likely D-values, with as few digits as keep them between their sieves.
fn likely(bands: &[Band; 3]) -> Option<[Num; 3]> {
    let [d10, d30, d60] = bands.each_ref().map(|band| {
        let mut rounded = (2..=4).filter_map(|digits| Num::from_f64(band.likely, digits));
        rounded.find(|mm| band.contains(mm.to_f64()))
    });
    Some([d10?, d30?, d60?])
}

/// Shapes that may have Cu and Cc in these ranges, in decimals that end.
fn shapes(cu: &Interval, cc: &Interval) -> Vec<Shape> {
    let ratios = UPPER_RATIOS.map(|tenths| Num::ratio(tenths, 10));
    if let Some(cu) = cu.only() {
        let aims = [middle(cc), Num::ONE];
        let roots = aims.map(|cc| (cu * cc).to_f64().sqrt());
        let rounded = |root| [2, 3, 6].map(|digits| Num::from_f64(root, digits));
        let d30s = roots.into_iter().flat_map(rounded).flatten();
        let shape = |d30| Shape {
            d30,
            d60: cu.clone(),
        };
        return d30s.map(shape).collect();
    }
    // If D60 is k times D30, then D30 is k × Cc times D10.
    let aim = middle(cc);
    let mut aims = vec![aim.clone()];
    if cc.only().is_none() {
        let factors = [(1, 2), (2, 1), (1, 5), (5, 1), (1, 20), (20, 1)];
        aims.extend(factors.map(|(over, under)| &aim * Num::ratio(over, under)));
    }
    let shape = |cc: &Num, ratio: &Num| Shape {
        d30: cc * ratio,
        d60: cc * ratio * ratio,
    };
    let with_each_ratio = |cc| ratios.iter().map(move |ratio| shape(cc, ratio));
    let shapes = aims.iter().filter(|aim| cc.contains(aim));
    let shapes = shapes.flat_map(with_each_ratio);
    shapes.filter(|shape| cu.contains(&shape.d60)).collect()
}

/// The D-values of this shape that lie in their bands, those with the likeliest D60 first.
fn sized(shape: Shape, bands: &[Band; 3]) -> impl Iterator<Item = [Num; 3]> {
    let multiples = [1.0, shape.d30.to_f64(), shape.d60.to_f64()];
    let mut fitting = Vec::new();
    for power in POWERS {
        for digits in LEADING_DIGITS {
            let sizes = multiples.map(|it| it * digits as f64 * 10f64.powi(power));
            if bands.iter().zip(sizes).all(|(band, mm)| band.contains(mm)) {
                let distance = (sizes[2] / bands[2].likely).ln().abs();
                fitting.push((distance, digits, power));
            }
        }
    }
    fitting.sort_by(|one, other| one.0.total_cmp(&other.0));
    fitting.into_iter().map(move |(_, digits, power)| {
        let d10 = Num::int(digits) * Num::power_of_ten(power);
        [d10.clone(), &d10 * &shape.d30, d10 * &shape.d60]
    })
}

/// The D-values with their Cu and Cc, if they are in order and those are in these ranges.
fn grading([d10, d30, d60]: [Num; 3], cu: &Interval, cc: &Interval) -> Option<Values> {
    if d10 >= d30 || d30 >= d60 {
        return None;
    }
    Some(vec![
        (Field::Cu, reported(&d60 / &d10, cu)?),
        (Field::Cc, reported(&d30 * &d30 / (&d10 * &d60), cc)?),
        (Field::D10, d10),
        (Field::D30, d30),
        (Field::D60, d60),
    ])
}

/// A coefficient as it is written: exactly on a boundary, and rounded when it is clear of any.
fn reported(value: Num, range: &Interval) -> Option<Num> {
    if range.only() == Some(&value) {
        return Some(value);
    }
    let clearance = &value * CLEARANCE;
    if !range.contains(&(&value - &clearance)) || !range.contains(&(&value + &clearance)) {
        return None;
    }
    if value < Num::ONE {
        return Num::from_f64(value.to_f64(), 3);
    }
    Some((value * Num::HUNDRED).round() / Num::HUNDRED)
}

/// Whether a program that divides in floating point also finds the coefficient that is on a
/// boundary. For instance, 0.6 / 0.1 comes out under 6, which would look like a wrong comparison.
fn is_exact_in_floating_point(diameters: &[Num; 3], cu: &Interval, cc: &Interval) -> bool {
    let [d10, d30, d60] = diameters.each_ref().map(Num::to_f64);
    let agrees = |range: &Interval, float: f64| range.only().is_none_or(|it| it.to_f64() == float);
    agrees(cu, d60 / d10) && agrees(cc, d30 * d30 / (d10 * d60))
}
