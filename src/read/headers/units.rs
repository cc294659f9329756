//! Tells units, results and the headers over them from other text.

use super::context::Context;
use super::label::Label;
use super::vocabulary::Words;
use super::words::{has_any, is_among, starts_with_any, tokens};
use crate::read::text::has_digit;
use crate::sample::{DecimalMark, Field, Reading};

const UNITS: Words = Words::NAME_UNIT
    .or(Words::PERCENT)
    .or(Words::STRESS_UNIT)
    .or(Words::OTHER_UNIT)
    .or(Words::UNIT);

/// Whether a cell starts with a known unit. `in progress` does not.
pub fn is_unit(cell: &str) -> bool {
    let is_phrase = matches!(&tokens(cell)[..], [first, second, ..] if is_among(first, Words::BEFORE_UNIT) && !starts_with_any(second, UNITS));
    starts_with_any(cell, UNITS) && !is_phrase
}

/// Whether a cell is empty, or has nothing but punctuation.
pub fn is_dash(cell: &str) -> bool {
    tokens(cell).is_empty()
}

/// Whether a cell could be a test result: a number, non-plastic, yes or no, or a declared level.
pub fn is_result(cell: &str, context: &Context) -> bool {
    let reads_as = |field| {
        let reading = Reading::parse(field, cell, DecimalMark::Point);
        reading.is_ok_and(|reading| reading != Reading::Missing)
    };
    has_digit(cell) || reads_as(Field::Ll) || reads_as(Field::Peat) || context.is_level(cell)
}

/// Whether a title is that of a column of units, methods or the like.
pub fn is_not_a_sample(title: &str) -> bool {
    let first_words = Words::NOT_A_SAMPLE.or(Words::UNIT).or(Words::SIZE_UNIT);
    starts_with_any(title, first_words) && !has_digit(title)
}

/// Whether a header is that of a column of units.
pub fn is_unit_header(header: &str) -> bool {
    tokens(header)
        .last()
        .is_some_and(|word| is_among(word, Words::UNIT))
}

/// Whether a header is that of the results, in a table with one row per test.
pub fn is_result_header(header: &str, context: &Context) -> bool {
    if context.is_mapped(header) || context.overrides(&Label::Result) {
        return context.label(header) == Some(Label::Result);
    }
    let words = tokens(header);
    let known = Words::RESULT.or(Words::BESIDE_RESULT).or(Words::PERCENT);
    has_any(&words, Words::RESULT) && words.iter().all(|word| is_among(word, known))
}

/// A name with its unit, as in `D10 (um)`.
pub fn with_unit(name: &str, unit: &str, context: &Context) -> String {
    let needs_no_unit = match context.label(name) {
        Some(Label::Id(_) | Label::Hole) => true,
        // These can only be on one of two scales, which their numbers tell apart.
        Some(Label::Test(field)) => (field.is_percent() || field.is_limit()) && !is_unit(unit),
        _ => false,
    };
    let is_in_name = tokens(unit).iter().all(|word| tokens(name).contains(word));
    if needs_no_unit || is_in_name || context.is_mapped(name) {
        return name.to_owned();
    }
    format!(
        "{name} ({})",
        unit.trim().trim_matches(['(', ')', '[', ']'])
    )
}

/// The power of ten that turns the unit of mass in a text into grams, if the text has one.
pub fn mass_exponent(text: &str) -> Option<i32> {
    let words = tokens(text);
    let unit = words.iter().find(|word| is_among(word, Words::MASS_UNIT))?;
    Some(if is_among(unit, Words::KILOGRAM) {
        3
    } else {
        0
    })
}
