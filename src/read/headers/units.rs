//! Units that are written apart from the names of their tests.

use super::context::Context;
use super::label::Label;
use super::vocabulary::Words;
use super::words::{is_among, starts_with_any, tokens};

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
