//! One cell's text, read as a value for its column.

use std::fmt;

use super::number::{large_number, small_number};
use super::words::{
    CLAYEY, NO, NO_LIQUID_LIMIT, NON_PLASTIC, SILTY, YES, is_among, is_formula_error, is_missing,
    word,
};
use super::{CellError, DecimalMark, Field};
use crate::exact::{Interval, Num};

/// What a cell says.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Reading {
    Missing,
    /// A number, or a flag as 0 or 1.
    Value(Num),
    /// A bound such as `<5`.
    Bound(Box<Interval>),
    NonPlastic,
    /// A spreadsheet's error, such as `#REF!`. The test may have been made, so nothing is assumed of it.
    FormulaError(Box<str>),
    Judged(FinesType),
}

/// Fines as judged by eye.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum FinesType {
    Silty,
    Clayey,
}

impl FinesType {
    pub const ALL: [FinesType; 2] = [FinesType::Silty, FinesType::Clayey];
}

impl fmt::Display for FinesType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            FinesType::Silty => "silty",
            FinesType::Clayey => "clayey",
        })
    }
}

impl Reading {
    /// Reads a cell of a built-in field's column. The error says what the column takes.
    pub fn parse(field: Field, text: &str, mark: DecimalMark) -> Result<Reading, CellError> {
        if text.is_empty() {
            return Ok(Reading::Missing);
        }

        if field.is_numeric()
            && mark.point_is_decimal()
            && let Some(value) = Num::parse(text)
        {
            return Ok(Reading::Value(value));
        }
        // By far the commonest word, which is spared the search of the lists.
        if text == "NP" && field.is_limit() {
            return Ok(Reading::NonPlastic);
        }
        Reading::parse_any(field, text, mark)
    }

    fn parse_any(field: Field, text: &str, mark: DecimalMark) -> Result<Reading, CellError> {
        let text = text.trim().trim_start_matches('\'');
        if let Some(absent) = Reading::absent(text) {
            return absent;
        }
        match field {
            Field::FinesType => Reading::judgement(text),
            _ if field.is_flag() => Reading::flag(field, text),
            _ => Reading::measurement(field, text, mark),
        }
    }

    /// What a cell says if it holds no result, whatever its column.
    pub(super) fn absent(text: &str) -> Option<Result<Reading, CellError>> {
        if is_formula_error(text) {
            Some(Ok(Reading::FormulaError(text.into())))
        } else if text.starts_with('=') {
            Some(Err(CellError::UnsavedFormula))
        } else {
            is_missing(text).then_some(Ok(Reading::Missing))
        }
    }

    fn judgement(text: &str) -> Result<Reading, CellError> {
        let word = word(text);
        if is_among(SILTY, &word) {
            Ok(Reading::Judged(FinesType::Silty))
        } else if is_among(CLAYEY, &word) {
            Ok(Reading::Judged(FinesType::Clayey))
        } else {
            Err(CellError::NotAFinesType)
        }
    }

    fn flag(field: Field, text: &str) -> Result<Reading, CellError> {
        let word = word(text);
        // Oversize is often reported as a percent, and any amount of it counts.
        let counted = matches!(field, Field::Cobbles | Field::Boulders);
        match small_number(text) {
            Ok(n) if n.is_zero() => Ok(Reading::Value(Num::ZERO)),
            Ok(n) if n == Num::ONE || (counted && n.sign().is_gt()) => Ok(Reading::Value(Num::ONE)),
            _ if is_among(YES, &word) || text == "✓" => Ok(Reading::Value(Num::ONE)),
            _ if is_among(NO, &word) => Ok(Reading::Value(Num::ZERO)),
            _ => Err(CellError::NotYesOrNo),
        }
    }

    fn measurement(field: Field, text: &str, mark: DecimalMark) -> Result<Reading, CellError> {
        let word = word(text);
        let no_liquid_limit = field == Field::Ll && is_among(NO_LIQUID_LIMIT, &word);
        if no_liquid_limit || (field.is_limit() && is_among(NON_PLASTIC, &word)) {
            return Ok(Reading::NonPlastic);
        }
        let text = if field.is_diameter() {
            text.trim_end_matches("mm")
        } else {
            text
        };
        if text.ends_with('%') && !field.is_percent() && !field.is_limit() {
            return Err(CellError::NotAPercentage);
        }
        let number = |text| match field {
            Field::Cu | Field::Cc | Field::Declared(_) => large_number(text, mark),
            _ => small_number(text),
        };
        for sign in ["<=", "≤", "<", ">=", "≥", ">"] {
            if let Some(rest) = text.strip_prefix(sign) {
                let at = number(rest)?;
                let open = matches!(sign, "<" | ">");
                let side = if sign.starts_with(['<', '≤']) {
                    Interval::below
                } else {
                    Interval::above
                };
                return Ok(Reading::Bound(Box::new(side(at, open))));
            }
        }
        number(text).map(Reading::Value)
    }

    /// Reads a mass, which unlike a percentage may run into thousands.
    pub fn mass(text: &str, mark: DecimalMark) -> Result<Option<Num>, CellError> {
        let text = text.trim();
        if text.starts_with('=') {
            return Err(CellError::UnsavedFormula);
        }
        // Unlike a test, an amount cannot be left out: the other sieves would then add up wrongly.
        if is_formula_error(text) {
            return Err(CellError::BrokenAmount);
        }
        if is_missing(text) {
            return Ok(None);
        }
        match large_number(text.trim_end_matches('g'), mark)? {
            mass if mass.sign().is_lt() => Err(CellError::NegativeAmount),
            mass => Ok(Some(mass)),
        }
    }

    /// The reading with its numbers multiplied by a positive factor.
    pub fn scaled(self, factor: &Num) -> Reading {
        match self {
            Reading::Value(value) => Reading::Value(value * factor),
            Reading::Bound(range) => Reading::Bound(Box::new(range.mapped(factor, &Num::ZERO))),
            other => other,
        }
    }
}
