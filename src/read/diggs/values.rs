//! The values of a test's `ResultSet`, each under its property.

use super::document::code;
use super::element::Element;
use super::results::Value;
use super::test::Test;
use crate::read::error::line_error;
use crate::read::grid::PlacedCell;
use crate::read::text::{rough_number, shorten};
use crate::sample::{RowError, is_missing};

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
        let cell = PlacedCell {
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
            unit: property.child_text("uom"),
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
