//! A sample's values, each with how it was found.

use crate::exact::Num;
use crate::render::cited;
use crate::rules::RuleSet;
use crate::sample::{
    Constraint, Curve, Diameter, Field, Input, Origin, Point, Sample, Scheme, Size, Sizes,
};

/// One line of a sample's values.
#[derive(serde::Serialize)]
pub(crate) struct DerivedValue {
    pub name: String,
    pub value: String,
    pub how: String,
}

impl DerivedValue {
    fn new(
        name: impl Into<String>,
        value: impl Into<String>,
        how: impl Into<String>,
    ) -> DerivedValue {
        DerivedValue {
            name: name.into(),
            value: value.into(),
            how: how.into(),
        }
    }
}

/// Everything that is known about a sample, one value to a line.
pub(crate) fn derivation(rules: &RuleSet, sample: &Sample) -> Vec<DerivedValue> {
    let mut lines = Vec::new();
    let scheme = &rules.scheme;
    let declared = scheme.declared().map(|(it, _)| Field::Declared(it));
    let fields = Field::STORED.into_iter().chain(declared);
    lines.extend(fields.filter_map(|field| stored(rules, sample, field)));
    lines.extend(
        rules
            .passing_sizes
            .iter()
            .filter_map(|size| passing(sample, *size)),
    );
    lines.extend(
        sample
            .facts()
            .iter()
            .filter_map(|fact| bounded(rules, fact)),
    );
    if let Some(kind) = sample.fines_type {
        lines.push(DerivedValue::new(
            Field::FinesType.label(),
            kind.to_string(),
            "judged by eye",
        ));
    }
    if let Some(curve) = sample.sieved() {
        let cites = &rules.curve_citations;
        lines.push(oversize(curve, scheme.sizes.top, cites.oversize.as_deref()));
        lines.push(largest_size(curve, cites.max_size.as_deref()));
    }
    lines.retain(|line| !line.value.is_empty());
    lines
}

/// `None` for a missing value, and for one that was not given and means nothing under these rules.
fn stored(rules: &RuleSet, sample: &Sample, field: Field) -> Option<DerivedValue> {
    let value = sample.get(field)?;
    let scheme = &rules.scheme;
    let is_idle = match (sample.origin(field), field) {
        (Origin::Given, _) => false,
        (Origin::Assumed, Field::LlOven) => !rules.uses(Input::LlOven),
        (Origin::Assumed, _) => field.is_flag(),
        (_, Field::Gravel) => !scheme.sizes.has_gravel(),
        _ => false,
    };
    if is_idle {
        return None;
    }
    let mut how = how(rules, sample, field);
    if sample.origin(field) != Origin::Curve
        && let Some(sizes) = unusual_sizes(&scheme.sizes, field)
    {
        how += &format!("; taken to be {sizes}");
    }
    let value = with_unit(scheme, field, value);
    Some(DerivedValue::new(scheme.label(field), value, how))
}

/// The particles that a fraction has, under rules that do not split at the usual sizes.
fn unusual_sizes(sizes: &Sizes, field: Field) -> Option<String> {
    if *sizes == Sizes::DEFAULT {
        return None;
    }
    let (finest, coarsest) = match field {
        Field::Gravel if sizes.has_gravel() => (sizes.gravel, sizes.top),
        Field::Sand => (sizes.fines, sizes.gravel),
        Field::Silt => (Size::CLAY, sizes.fines),
        Field::Fines => return Some(format!("finer than {} mm", sizes.fines)),
        Field::Clay => return Some(format!("finer than {} mm", Size::CLAY)),
        _ => return None,
    };
    Some(format!("from {finest} to {coarsest} mm"))
}

fn passing(sample: &Sample, size: Size) -> Option<DerivedValue> {
    let percent = sample.input(Input::Passing(size))?;
    let curve = sample.curve.as_ref()?;
    Some(DerivedValue::new(
        Field::Passing(size).label(),
        format!("{percent} %"),
        reading(curve, size),
    ))
}

/// The range of an input that was not measured. `None` for a constraint on several inputs,
/// and for a coefficient of the curve that the rules never ask about.
fn bounded(rules: &RuleSet, fact: &Constraint) -> Option<DerivedValue> {
    let [(input, _)] = fact.form.0[..] else {
        return None;
    };
    if input.family() == Input::Cu && !rules.uses(input) {
        return None;
    }
    let mut ends = Vec::new();
    if let Some(low) = &fact.range.low {
        let relation = if low.open { "over" } else { "at least" };
        ends.push(format!("{relation} {}", low.at));
    }
    if let Some(high) = &fact.range.high {
        let relation = if high.open { "under" } else { "at most" };
        ends.push(format!("{relation} {}", high.at));
    }
    Some(DerivedValue::new(
        rules.scheme.label(input.field()),
        ends.join(", "),
        "not measured; only its range is known",
    ))
}

fn oversize(curve: &Curve, top: Size, cite: Option<&str>) -> DerivedValue {
    let how = if curve.largest.is_none() && curve.coarsest < top {
        format!(
            "the soil retained on the coarsest sieve, {} mm, is assumed to pass {top} mm",
            curve.coarsest
        )
    } else if curve.oversize.is_zero() {
        format!("of the whole sample{}", cited(cite))
    } else {
        format!(
            "of the whole sample; the other percentages are of the rest{}",
            cited(cite)
        )
    };
    DerivedValue::new(
        format!("over {top} mm"),
        format!("{} %", curve.oversize),
        how,
    )
}

fn largest_size(curve: &Curve, cite: Option<&str>) -> DerivedValue {
    let (value, how) = match curve.largest {
        Some(size) => (
            format!("{size} mm"),
            "the smallest sieve that passed everything",
        ),
        None => (
            format!("over {} mm", curve.coarsest),
            "no sieve passed everything",
        ),
    };
    DerivedValue::new("largest size", value, format!("{how}{}", cited(cite)))
}

fn with_unit(scheme: &Scheme, field: Field, value: &Num) -> String {
    if let Some(unit) = scheme.declaration(field).and_then(|it| it.unit.as_ref()) {
        return format!("{value} {unit}");
    }
    match field {
        _ if !field.is_numeric() => scheme.cell(field, value),
        _ if field.is_percent() => format!("{value} %"),
        _ if field.is_diameter() => format!("{value} mm"),
        _ => value.to_string(),
    }
}

fn how(rules: &RuleSet, sample: &Sample, field: Field) -> String {
    let words = match (sample.origin(field), field) {
        (Origin::Given, _) => "given",
        (Origin::Remainder, _) => "100 minus the other fractions",
        (Origin::Extended, _) => "extrapolated in log size from the finest sieves",
        (Origin::SiltAndClay, _) => "silt + clay",
        (Origin::OtherLimits, Field::Ll) => "PL + PI",
        (Origin::OtherLimits, Field::Pl) => "LL - PI",
        (Origin::OtherLimits, _) => "LL - PL",
        (Origin::Rounded, _) => "rounded to a whole number",
        (Origin::NonPlastic, _) => "non-plastic",
        (Origin::Diameters, Field::Cu) => "D60 / D10",
        (Origin::Diameters, _) => "D30 * D30 / (D10 * D60)",
        (Origin::Assumed, Field::Declared(_)) => "not tested, so assumed to be the rules' default",
        (Origin::Assumed, _) => "not tested, so assumed to equal the LL",
        (Origin::Curve, _) => {
            return sample
                .curve
                .as_ref()
                .map_or(String::new(), |curve| from_curve(rules, curve, field));
        }
    };
    words.into()
}

fn from_curve(rules: &RuleSet, curve: &Curve, field: Field) -> String {
    let sizes = &rules.scheme.sizes;
    if let Some((_, percent)) = Field::DIAMETERS
        .into_iter()
        .find(|(other, _)| *other == field)
    {
        return diameter(
            curve,
            percent,
            rules.curve_citations.extrapolation.as_deref(),
        );
    }
    let finer_than =
        |size: Size| format!("the part finer than {size} mm, {}", reading(curve, size));
    match field {
        Field::Gravel => format!("100 minus {}", finer_than(sizes.gravel)),
        Field::Sand if !sizes.has_gravel() => "100 minus fines".into(),
        Field::Sand => "100 minus gravel and fines".into(),
        Field::Fines => finer_than(sizes.fines),
        _ => "shown by the sieves".into(),
    }
}

/// How the size at which `percent` passes was found.
fn diameter(curve: &Curve, percent: i64, cite: Option<&str>) -> String {
    match curve.diameter(percent) {
        Diameter::Interpolated(_, finer, coarser) => between(finer, coarser),
        Diameter::Extrapolated(_, finest, next) => format!(
            "extrapolated in log size from {} and {}{}",
            point(finest),
            point(next),
            cited(cite)
        ),
        _ => "at a sieve".into(),
    }
}

/// How the percent passing `size` was found.
fn reading(curve: &Curve, size: Size) -> String {
    match curve.neighbours(size) {
        Some((Some(finer), Some(coarser))) if finer.1 != coarser.1 => between(finer, coarser),
        Some(_) => "where the curve is flat".into(),
        None => "as measured".into(),
    }
}

fn between(finer: &Point, coarser: &Point) -> String {
    format!(
        "interpolated in log size between {} and {}",
        point(finer),
        point(coarser)
    )
}

fn point((size, percent): &Point) -> String {
    format!("{percent} % at {size} mm")
}
