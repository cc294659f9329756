//! Values to results: what a property says of its value, and the units.

use super::codes::{
    Code, NON_PLASTIC, PURE_NUMBER, grades_in, has_parts, qualifier_sign, unit_factor,
};
use super::element::Element;
use crate::exact::Num;
use crate::read::error::line_error;
use crate::read::exchange::{TestResult, TestResults};
use crate::read::grid::PlacedCell;
use crate::read::headers::Grade;
use crate::read::headers::remarks::{self, OvenDried};
use crate::read::plan::Role;
use crate::read::text::{rough_number, shorten};
use crate::sample::{Field, RowError};

const BOUND_SIGNS: [char; 5] = ['<', '>', '=', '≤', '≥'];

/// A value that is read, and is not missing.
pub struct Value<'d> {
    pub code: Code,
    /// The element that describes it.
    pub property: &'d Element,
    pub unit: &'d str,
    /// With a decimal point.
    pub text: String,
    pub line: u64,
}

/// The results of values that are on one scale, such as the limits of a test. Each value that is
/// not used gets a warning.
pub fn results<'d>(values: &[&Value], warnings: &mut Vec<String>) -> TestResults<'d> {
    let are_ratios = pure_numbers_are_ratios(values);
    if are_ratios {
        warnings.push(format!(
            "percentages in `{PURE_NUMBER}` are read on a scale of 0 to 1"
        ));
    }
    let mut results = Vec::new();
    for value in values {
        let mut warn = |what: &str| {
            warnings.push(format!("{} (line {}) {what}", value.code.name, value.line));
        };
        match value.role_and_sign() {
            Ok((role, sign)) => results.push(TestResult {
                role,
                text: format!("{sign}{}", value.converted(are_ratios)?).into(),
                line: value.line,
                heading: value.code.name,
            }),
            Err(reason) => warn(&format!("{reason}, so it is not used")),
        }
        let technique = value.property.child_text("measurementTechnique");
        if technique.eq_ignore_ascii_case("estimated") {
            warn("is marked as estimated");
        }
    }
    Ok(results)
}

/// Whether there are percentages with the unit of a pure number, and all are small enough to be ratios.
fn pure_numbers_are_ratios(values: &[&Value]) -> bool {
    let pure = values.iter().filter(|value| value.is_pure_percentage());
    // Water may weigh several times as much as the soil that holds it.
    let is_water_content = |value: &&Value| value.code.is_limit() && value.code.field != Field::Pi;
    let most = Num::int(if pure.clone().any(is_water_content) {
        9
    } else {
        1
    });
    let largest = pure.filter_map(|value| value.number()).max();
    largest.is_some_and(|largest| !largest.is_zero() && largest <= most)
}

impl Value<'_> {
    fn is_pure_percentage(&self) -> bool {
        let is_percentage = !matches!(self.code.field, Field::Cu | Field::Cc);
        self.unit == PURE_NUMBER && is_percentage && self.code.name != NON_PLASTIC
    }

    fn number(&self) -> Option<Num> {
        rough_number(self.text.trim_start_matches(BOUND_SIGNS))
    }

    /// What it is read as, and the sign that its qualifier puts before it; or why it is not used.
    fn role_and_sign(&self) -> Result<(Role, &'static str), String> {
        let (property, field) = (self.property, self.code.field);
        if matches!(property.child_text("reportable"), "false" | "0") {
            return Err("is marked as not reportable".into());
        }
        if field.is_diameter() && self.unit.is_empty() {
            return Err("has no unit".into());
        }
        let qualifier = property.child_text("qualifier");
        let class = property.child("propertyClass");
        let code_space = class.map_or("", |class| class.attribute("codeSpace"));
        let names = ["propertyName", "propertyClass"].map(|name| property.child_text(name));
        let code = code_space.rsplit_once('#').map_or("", |(_, code)| code);
        let role = self.role(&[names[0], names[1], code, qualifier])?;
        let takes_bound = field.is_numeric() && self.code.name != NON_PLASTIC;
        match qualifier_sign(qualifier) {
            Some(sign) if self.text.starts_with(sign) => Ok((role, "")),
            Some(sign) if takes_bound && rough_number(&self.text).is_some() => Ok((role, sign)),
            None if self.role(&[qualifier])? != Role::Test(field) => Ok((role, "")),
            _ => Err(format!("has the qualifier `{}`", shorten(qualifier))),
        }
    }

    /// Its code's test, unless the labels say that it is of a part, or of oven-dried soil.
    fn role(&self, labels: &[&str]) -> Result<Role, String> {
        let field = self.code.field;
        match grades_in(&labels.join(" "))[..] {
            _ if !has_parts(field) => {}
            [] | [Grade::Coarse, .., Grade::Fine] => {}
            [grade] => return Ok(Role::Part(field, grade)),
            _ => return Err("is of two parts of the fraction".into()),
        }
        let is_dried =
            self.code.name != NON_PLASTIC && remarks::oven_dried(labels) == OvenDried::Yes;
        match field {
            Field::Ll if is_dried => Ok(Role::Test(Field::LlOven)),
            Field::Pl | Field::Pi if is_dried => Err("is of oven-dried soil".into()),
            _ => Ok(Role::Test(field)),
        }
    }

    /// Its text in the unit of its field.
    fn converted(&self, pure_numbers_are_ratios: bool) -> Result<String, RowError> {
        let cell = PlacedCell {
            text: &self.text,
            line: self.line,
            header: self.code.name,
        };
        let factor = match unit_factor(self.code.field, self.unit) {
            Ok(_) if pure_numbers_are_ratios && self.is_pure_percentage() => Num::HUNDRED,
            Ok(factor) => factor,
            Err(known) => return Err(unit_error(cell, self.unit, known)),
        };
        if factor == Num::ONE || !self.text.contains(char::is_numeric) {
            return Ok(self.text.clone());
        }
        let number = self
            .number()
            .ok_or_else(|| cell.error("this is not a number"))?;
        let sign = String::from_iter(self.text.matches(BOUND_SIGNS));
        Ok(format!("{sign}{}", (number * factor).exact()))
    }
}

pub fn unit_error(cell: PlacedCell, unit: &str, known: &str) -> RowError {
    cell.error(match unit {
        "" => format!("it has no unit; give it a `uom` of {known}"),
        _ => format!(
            "its unit `{}` is not known; it must be {known}",
            shorten(unit)
        ),
    })
}

/// Fails if two of a test's results are of one field, and differ.
pub fn check_repeats(results: &[TestResult]) -> Result<(), RowError> {
    let kind = |result: &TestResult| (result.role, result.heading == NON_PLASTIC);
    let mut firsts: Vec<&TestResult> = Vec::new();
    for result in results {
        match firsts.iter().find(|first| kind(first) == kind(result)) {
            None => firsts.push(result),
            Some(first) if first.text == result.text => {}
            Some(first) => {
                let [one, other] = [first, result].map(|result| shorten(&result.text));
                let reason = format!(
                    "the test gives {} as both {one} and {other}; remove one",
                    result.heading
                );
                return Err(line_error(result.line, reason));
            }
        }
    }
    Ok(())
}
