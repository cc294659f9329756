//! The curve of a test, and the fractions and sizes that it reports.

use super::codes::length_factor;
use super::element::Element;
use super::test::Test;
use super::values::{Value, check_repeats, converted, unit_error};
use crate::exact::Num;
use crate::read::error::line_error;
use crate::read::exchange::{SpecimenTest, TestResult, TestResults, add_sedimentation};
use crate::read::grid::Cell;
use crate::read::plan::Role;
use crate::read::text::rough_number;
use crate::sample::{Field, RowError, Size, Sizes, is_missing};

const PASSING: &str = "percentPassing";
/// No real curve has more, and points are compared with one another.
const MAX_POINTS: usize = 1000;

/// Adds the test's grading to `curve`, which has no results yet.
pub fn read<'d>(
    mut curve: SpecimenTest<'d>,
    test: &Test<'d>,
    values: &[Value<'d>],
    sizes: &Sizes,
) -> SpecimenTest<'d> {
    let mut settled = curve.clone();
    add_points(&mut curve, test, "Grading", "particleSize");
    add_points(&mut settled, test, "Sedimentation", "particleDiameter");
    curve.warnings.append(&mut settled.warnings);
    curve.is_called_sedimentation = curve.is_empty() && !settled.is_empty();
    add_sedimentation(&mut curve, &settled);

    let mut reported = reported(values, &mut curve.warnings);
    let split = |sizes: &Sizes| [sizes.top, sizes.gravel, sizes.fines];
    if split(sizes) != split(&Sizes::DEFAULT) {
        reported = reported.map(|results| for_other_sizes(results, &mut curve));
    }
    curve.add(reported);

    if let Some(sieve) = all(test, "Grading").find(|sieve| has_only_amount_retained(sieve)) {
        // Files differ on whether the amount is of one sieve or a running total.
        let reason = "a sieve has an amount retained and no `percentPassing`";
        if curve.is_empty() {
            curve.add(Err(line_error(sieve.line, format!("{reason}; add that"))));
        } else {
            let line = sieve.line;
            curve
                .warnings
                .push(format!("{reason}, so it is not used (line {line})"));
        }
    }
    curve
}

fn all<'d>(test: &Test<'d>, name: &'static str) -> impl Iterator<Item = &'d Element> {
    test.procedures
        .iter()
        .flat_map(move |procedure| procedure.find_all(name))
}

fn has_only_amount_retained(sieve: &Element) -> bool {
    let has = |name| !is_missing(sieve.child_text(name));
    !has(PASSING) && (has("percentRetained") || has("weightRetained"))
}

fn add_points<'d>(
    curve: &mut SpecimenTest<'d>,
    test: &Test<'d>,
    name: &'static str,
    size_name: &'static str,
) {
    for (count, element) in all(test, name).enumerate() {
        let line = element.line;
        if count == MAX_POINTS {
            let reason = format!("the curve is over the limit of {MAX_POINTS} points");
            return curve.add(Err(line_error(line, reason)));
        }
        let filled = |name| {
            element
                .child(name)
                .filter(|child| !is_missing(child.text()))
        };
        match (filled(size_name), filled(PASSING)) {
            (Some(size), Some(passing)) => curve.add(point(size, passing).map(Vec::from_iter)),
            (None, Some(_)) => {
                let warning =
                    format!("a point has no `{size_name}`, so it is not used (line {line})");
                curve.warnings.push(warning);
            }
            (_, None) => {}
        }
    }
}

/// There is none for the pan.
fn point<'d>(size: &'d Element, passing: &'d Element) -> Result<Option<TestResult<'d>>, RowError> {
    let number = rough_number(size.text());
    if number.as_ref().is_some_and(Num::is_zero) {
        return Ok(None);
    }
    let unit = size.attribute("uom").trim();
    let factor = length_factor(unit).map_err(|known| unit_error(cell(size), unit, known))?;
    let Some(size) = number.and_then(|number| Size::from_mm(&(number * factor))) else {
        return Err(cell(size).error(format!("this is not a size in {unit}")));
    };
    let field = Field::Passing(size);
    Ok(Some(TestResult {
        role: Role::Test(field),
        text: converted(cell(passing), field, passing.attribute("uom").trim())?,
        line: passing.line,
        heading: PASSING,
    }))
}

fn cell(element: &Element) -> Cell<'_> {
    Cell {
        text: element.text(),
        line: element.line,
        header: &element.name,
    }
}

fn reported<'d>(values: &[Value<'d>], warnings: &mut Vec<String>) -> TestResults<'d> {
    let mut results = Vec::new();
    for value in values.iter().filter(|value| !value.code.is_limit()) {
        results.extend(value.result(warnings)?);
    }
    check_repeats(&results)?;
    Ok(results)
}

/// DIGGS splits its fractions at the default sizes. Under other sizes they are only points of a
/// curve, which a test that has its own curve does not need.
fn for_other_sizes<'d>(
    reported: Vec<TestResult<'d>>,
    curve: &mut SpecimenTest,
) -> Vec<TestResult<'d>> {
    let number = |field| {
        let result = reported
            .iter()
            .find(|result| result.role == Role::Test(field))?;
        Some((rough_number(&result.text)?, result))
    };
    let [gravel, sand, fines] = Field::FRACTIONS.map(number);
    let under_gravel = match (gravel, sand.zip(fines.clone())) {
        (Some((gravel, source)), _) => Some((Num::HUNDRED - gravel, source)),
        (None, Some(((sand, source), (fines, _)))) => Some((sand + fines, source)),
        (None, None) => None,
    };
    let mut results = Vec::new();
    for (size, point) in [
        (Sizes::DEFAULT.gravel, under_gravel),
        (Sizes::DEFAULT.fines, fines),
    ] {
        if let Some((passing, source)) = point.filter(|_| curve.is_empty()) {
            results.push(TestResult {
                role: Role::Test(Field::Passing(size)),
                text: passing.exact().into(),
                ..source.clone()
            });
        }
    }
    let is_fraction = |result: &TestResult| Field::FRACTIONS.map(Role::Test).contains(&result.role);
    if curve.is_empty() && reported.iter().any(is_fraction) {
        curve.warnings.push(format!(
            "DIGGS splits its fractions at {} and {} mm, \
             so they are used only as points of a curve",
            Sizes::DEFAULT.gravel,
            Sizes::DEFAULT.fines
        ));
    }
    results.extend(reported.into_iter().filter(|result| !is_fraction(result)));
    results
}
