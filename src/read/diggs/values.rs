//! The values of a test's `ResultSet`, each under its property.

use std::borrow::Cow;

use super::codes as diggs;
use super::codes::Code;
use super::document::code;
use super::element::Element;
use super::test::Test;
use crate::exact::Num;
use crate::read::error::line_error;
use crate::read::exchange::TestResult;
use crate::read::grid::Cell;
use crate::read::plan::Role;
use crate::read::text::{rough_number, shorten};
use crate::sample::{Field, RowError, is_missing};

/// The value of a property that is read. It is not missing.
pub struct Value<'d> {
    pub code: Code,
    pub property: &'d Element,
    /// With a decimal point.
    pub text: String,
    pub line: u64,
}

impl<'d> Value<'d> {
    /// The value in the unit of its field, or `None` with a warning if it should not be used.
    pub fn result(&self, warnings: &mut Vec<String>) -> Result<Option<TestResult<'d>>, RowError> {
        let Code { name, field } = self.code;
        let unit = self.property.child_text("uom");
        let mut warn = |what: &str| warnings.push(format!("{name} (line {}) {what}", self.line));
        if matches!(self.property.child_text("reportable"), "false" | "0") {
            warn("is marked as not reportable, so it is not used");
            return Ok(None);
        }
        if field.is_diameter() && unit.is_empty() {
            warn("has no unit, so it is not used");
            return Ok(None);
        }
        let technique = self.property.child_text("measurementTechnique");
        if technique.eq_ignore_ascii_case("estimated") {
            warn("is marked as estimated");
        }
        let cell = Cell {
            text: &self.text,
            line: self.line,
            header: name,
        };
        converted(cell, field, unit).map(|text| {
            Some(TestResult {
                role: Role::Test(field),
                text: text.into_owned().into(),
                line: self.line,
                heading: name,
            })
        })
    }
}

/// The text of a cell in the unit of its field.
pub fn converted<'t>(cell: Cell<'t>, field: Field, unit: &str) -> Result<Cow<'t, str>, RowError> {
    let factor = diggs::unit_factor(field, unit).map_err(|known| unit_error(cell, unit, known))?;
    if factor == Num::ONE {
        return Ok(cell.text.into());
    }
    let number = cell.text.trim_start_matches(['<', '>', '=']);
    let sign = &cell.text[..cell.text.len() - number.len()];
    match rough_number(number) {
        Some(number) => Ok(format!("{sign}{}", (number * factor).exact()).into()),
        None if cell.text.chars().any(|c| c.is_numeric()) => {
            Err(cell.error("this is not a number"))
        }
        None => Ok(cell.text.into()),
    }
}

pub fn unit_error(cell: Cell, unit: &str, known: &str) -> RowError {
    cell.error(match unit {
        "" => format!("it has no unit; give it a `uom` of {known}"),
        _ => format!(
            "its unit `{}` is not known; it must be {known}",
            shorten(unit)
        ),
    })
}

/// A test's properties, in the order of the file.
pub fn properties<'d>(test: &Test<'d>) -> impl Iterator<Item = &'d Element> + use<'d> {
    test.parameters
        .into_iter()
        .flat_map(|all| all.find_all("Property"))
}

/// It fails if it is not clear which value is which.
pub fn read<'d>(test: &Test<'d>) -> Result<Vec<Value<'d>>, RowError> {
    let Some(data) = test.element.find("dataValues") else {
        return Ok(Vec::new());
    };
    let separator = Some(data.attribute("cs")).filter(|text| !text.is_empty());
    let separator = separator.unwrap_or(",");
    let mut cells = split(&data.raw_text, separator);
    if cells.iter().all(|cell| cell.is_empty()) {
        return Ok(Vec::new());
    }
    let properties = in_order(properties(test).collect())?;
    // Some programs declare commas and write spaces. Otherwise a space is a part of its value.
    if cells.len() == 1 && properties.len() > 1 {
        cells = split(&data.raw_text, " ");
    }
    while cells.len() > properties.len() && cells.last() == Some(&"") {
        cells.pop();
    }
    let fault = |reason: String| {
        let cell = Cell {
            text: data.text(),
            line: data.line,
            header: "dataValues",
        };
        Err(cell.error(reason))
    };
    if cells.len() != properties.len() {
        return fault(format!(
            "the test has {} properties, so it must have that many values, with `{}` between them",
            properties.len(),
            shorten(separator)
        ));
    }
    let has_decimal_comma = data.attribute("decimal") == ",";
    if has_decimal_comma && separator == "," && data.text().contains(',') {
        return fault("a comma separates both values and decimals; change `cs`".into());
    }

    let mut values: Vec<Value> = Vec::new();
    for (property, cell) in properties.into_iter().zip(cells) {
        let Some(code) = code(property).filter(|_| !is_null(cell, property)) else {
            continue;
        };
        values.push(Value {
            code,
            property,
            text: if has_decimal_comma {
                cell.replace(',', ".")
            } else {
                cell.into()
            },
            line: data.line,
        });
    }
    Ok(values)
}

fn in_order(mut properties: Vec<&Element>) -> Result<Vec<&Element>, RowError> {
    let index = |property: &Element| property.attribute("index").trim().parse::<u64>().ok();
    if properties.iter().all(|property| index(property).is_none()) {
        return Ok(properties);
    }
    properties.sort_by_key(|property| index(property));
    let mut previous = None;
    for property in &properties {
        if index(property) == previous {
            let reason = "give each property of a test its own `index`, which places its value";
            return Err(line_error(property.line, reason));
        }
        previous = index(property);
    }
    Ok(properties)
}

/// Splits at each separator that is not between quotes. A run of spaces is one separator.
fn split<'t>(text: &'t str, separator: &str) -> Vec<&'t str> {
    let is_space = separator == " ";
    let mut cells = Vec::new();
    let mut start = 0;
    let mut is_quoted = false;
    for (at, character) in text.char_indices() {
        is_quoted ^= character == '"';
        let length = match is_space {
            true => character.is_whitespace().then(|| character.len_utf8()),
            false => text[at..].starts_with(separator).then_some(separator.len()),
        };
        if let Some(length) = length.filter(|_| !is_quoted && at >= start) {
            cells.push(&text[start..at]);
            start = at + length;
        }
    }
    cells.push(&text[start..]);
    cells.retain(|cell| !(is_space && cell.is_empty()));
    let bare = |cell: &'t str| cell.trim().trim_matches('"').trim();
    cells.into_iter().map(bare).collect()
}

fn is_null(cell: &str, property: &Element) -> bool {
    let number = rough_number(cell);
    let is_declared = |null: &Element| {
        null.text() == cell || (number.is_some() && rough_number(null.text()) == number)
    };
    // A file may declare `NP` as a null value, but it is still a result.
    let is_non_plastic = cell.eq_ignore_ascii_case("NP");
    is_missing(cell) || (!is_non_plastic && property.children_named("nullValue").any(is_declared))
}

/// Fails if two of a test's results are of one field, and differ.
pub fn check_repeats(results: &[TestResult]) -> Result<(), RowError> {
    let kind = |result: &TestResult| (result.role, result.heading == diggs::NON_PLASTIC);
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
