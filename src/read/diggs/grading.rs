//! The curve of a test, and the fractions and sizes that it reports.

use super::codes::{Code, length_factor};
use super::element::Element;
use super::fractions::add_reported;
use super::results::{Value, check_repeats, results, unit_error};
use super::test::Test;
use crate::exact::Num;
use crate::read::error::line_error;
use crate::read::exchange::{SpecimenTest, TestResults, add_sedimentation};
use crate::read::grid::PlacedCell;
use crate::read::text::rough_number;
use crate::sample::{Field, RowError, Size, Sizes, is_missing};

const PASSING: &str = "percentPassing";
/// No real curve has more, and points are compared with one another.
const MAX_POINTS: usize = 1000;

/// Adds the test's grading to `curve`, which has no results yet.
pub fn read<'d>(
    mut curve: SpecimenTest<'d>,
    test: &Test,
    values: &[Value],
    sizes: &Sizes,
) -> SpecimenTest<'d> {
    let mut settled = curve.clone();
    let sieves = points(test, "Grading", "particleSize", &mut curve.warnings);
    curve.add(sieves);
    settled.add(points(
        test,
        "Sedimentation",
        "particleDiameter",
        &mut curve.warnings,
    ));
    curve.is_called_sedimentation = curve.is_empty() && !settled.is_empty();
    add_sedimentation(&mut curve, &settled);

    match reported(values, &mut curve.warnings) {
        Ok(reported) => add_reported(&mut curve, reported, sizes),
        fault => curve.add(fault),
    }
    if let Some(sieve) = all(test, "Grading").find(|sieve| has_only_amount_retained(sieve)) {
        // Files differ on whether the amount is of one sieve or a running total.
        let reason = "a sieve has an amount retained and no `percentPassing`";
        if curve.is_empty() {
            curve.add(Err(line_error(sieve.line, format!("{reason}; add that"))));
        } else {
            let warning = format!("{reason}, so it is not used (line {})", sieve.line);
            curve.warnings.push(warning);
        }
    }
    curve
}

fn all<'d>(test: &Test<'d>, name: &'static str) -> impl Iterator<Item = &'d Element> {
    let procedures = test.procedures.iter();
    procedures.flat_map(move |procedure| procedure.find_all(name))
}

fn filled<'d>(point: &'d Element, name: &'static str) -> Option<&'d Element> {
    point.child(name).filter(|child| !is_missing(child.text()))
}

fn has_only_amount_retained(sieve: &Element) -> bool {
    let has = |name| filled(sieve, name).is_some();
    !has(PASSING) && (has("percentRetained") || has("weightRetained"))
}

fn points<'d>(
    test: &Test,
    name: &'static str,
    size_name: &'static str,
    warnings: &mut Vec<String>,
) -> TestResults<'d> {
    let mut values = Vec::new();
    for (count, point) in all(test, name).enumerate() {
        let line = point.line;
        if count == MAX_POINTS {
            let reason = format!("the curve is over the limit of {MAX_POINTS} points");
            return Err(line_error(line, reason));
        }
        match (filled(point, size_name), filled(point, PASSING)) {
            (Some(size), Some(passing)) => values.extend(passing_value(point, size, passing)?),
            (None, Some(_)) => warnings.push(format!(
                "a point has no `{size_name}`, so it is not used (line {line})"
            )),
            (_, None) => {}
        }
    }
    results(&Vec::from_iter(&values), warnings)
}

/// There is none for the pan.
fn passing_value<'d>(
    point: &'d Element,
    size: &Element,
    passing: &'d Element,
) -> Result<Option<Value<'d>>, RowError> {
    let number = rough_number(size.text());
    if number.as_ref().is_some_and(Num::is_zero) {
        return Ok(None);
    }
    let cell = PlacedCell {
        text: size.text(),
        line: size.line,
        header: &size.name,
    };
    let unit = size.attribute("uom").trim();
    let factor = length_factor(unit).map_err(|known| unit_error(cell, unit, known))?;
    let Some(size) = number.and_then(|number| Size::from_mm(&(number * factor))) else {
        return Err(cell.error(format!("this is not a size in {unit}")));
    };
    let (name, field) = (PASSING, Field::Passing(size));
    Ok(Some(Value {
        code: Code { name, field },
        property: point,
        unit: passing.attribute("uom").trim(),
        text: passing.text().into(),
        line: passing.line,
    }))
}

fn reported<'d>(values: &[Value], warnings: &mut Vec<String>) -> TestResults<'d> {
    let values = Vec::from_iter(values.iter().filter(|value| !value.code.is_limit()));
    let results = results(&values, warnings)?;
    check_repeats(&results)?;
    Ok(results)
}
