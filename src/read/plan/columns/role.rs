//! What a cell is read as, once everything about its column is settled.

use super::missing_code::{is_missing_code, takes_codes};
use crate::read::headers::{
    Grade, Label, SieveName, SizeColumn, SizeRange, SummaryFraction, is_level_of,
};
use crate::read::options::{SieveValues, ZeroLimits};
use crate::sample::{DecimalMark, Field, Scheme, Size, is_missing};

/// What a cell is read as.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    /// The percent passing a sieve is a test too.
    Test(Field),
    /// The coarse, medium or fine part of a fraction.
    Part(Field, Grade),
    /// A fraction that is split at the sizes of AGS, and not at those of the rule set.
    SummaryFraction(SummaryFraction),
    /// The percent coarser than a size.
    Over(Size),
    Retained(Size),
    /// The percent between two sizes.
    Range(SizeRange),
    /// An amount that takes its role from the size in the same row.
    Paired(SizeColumn),
    Pan,
    Total,
    /// A mass that puts the total in doubt, unless it is the same.
    OtherTotal,
    /// Yes for a non-plastic soil.
    NonPlastic,
}

impl Role {
    /// The role of what is written against a sieve.
    pub fn of_sieve(size: Size, values: SieveValues) -> Role {
        match values {
            SieveValues::Passing => Role::Test(Field::Passing(size)),
            _ => Role::Retained(size),
        }
    }

    /// The role of a label that needs no other to explain it, in a table with these sieve values.
    pub fn of_label(label: &Label, values: SieveValues) -> Option<Role> {
        let has_amounts = values != SieveValues::Passing;
        Some(match *label {
            Label::Test(field) => Role::Test(field),
            Label::Part(field, grade) => Role::Part(field, grade),
            Label::SummaryFraction(fraction) => Role::SummaryFraction(fraction),
            Label::Sieve(SieveName::Sized(size), _) => Role::of_sieve(size, values),
            Label::Range(range) => Role::Range(range),
            Label::Paired(sizes, _) => Role::Paired(sizes),
            Label::NonPlastic => Role::NonPlastic,
            Label::Pan if has_amounts => Role::Pan,
            Label::Total if has_amounts => Role::Total,
            Label::OtherTotal if values.is_mass() => Role::OtherTotal,
            _ => return None,
        })
    }

    /// Whether its value is a mass, in a table with these sieve values.
    pub fn is_mass(self, values: SieveValues) -> bool {
        let is_on_sieve = matches!(self, Role::Retained(_) | Role::Paired(_) | Role::Pan);
        values.is_mass() && (is_on_sieve || self.is_total())
    }

    pub fn is_total(self) -> bool {
        matches!(self, Role::Total | Role::OtherTotal)
    }

    /// The test result that it contributes to.
    pub fn field(self) -> Option<Field> {
        match self {
            Role::Test(field) | Role::Part(field, _) => Some(field),
            Role::Retained(size) | Role::Over(size) => Some(Field::Passing(size)),
            Role::SummaryFraction(fraction) => Some(Field::Passing(fraction.size())),
            Role::NonPlastic => Some(Field::Pi),
            Role::Range(range) => range.upper.or(range.lower).map(Field::Passing),
            Role::Pan | Role::Total | Role::OtherTotal | Role::Paired(_) => None,
        }
    }

    /// Whether it gives a result only together with other cells.
    pub fn is_amount(self) -> bool {
        !matches!(self, Role::Test(_) | Role::Over(_) | Role::NonPlastic)
    }

    /// Whether a cell in this role has no value. A declared level wins over the spellings of that.
    pub fn is_missing(self, cell: &str, scheme: &Scheme) -> bool {
        let is_level = matches!(self, Role::Test(field) if is_level_of(field, cell, scheme));
        !is_level && (is_missing(cell) || self.is_missing_code(cell))
    }

    /// Whether a cell in this role has a code for a missing value, such as -999.
    #[inline]
    pub fn is_missing_code(self, cell: &str) -> bool {
        is_missing_code(cell)
            && match self {
                Role::Test(field) => takes_codes(field),
                Role::NonPlastic => false,
                _ => true,
            }
    }

    /// What the user is told that the cell is read as.
    pub fn name(self, scheme: &Scheme) -> String {
        match self {
            Role::Test(field) => scheme.column(field),
            Role::Retained(size) => format!("retained on {size} mm"),
            Role::Over(size) => format!("percent over {size} mm"),
            Role::Part(field, grade) => format!("{grade} {field}"),
            Role::SummaryFraction(fraction) => fraction.name().to_owned(),
            Role::NonPlastic => "non_plastic".to_owned(),
            Role::Range(range) => format!("percent {range}"),
            Role::Paired(sizes) => format!("amount at the size in column {}", sizes.index + 1),
            Role::Pan => "pan".to_owned(),
            Role::Total => "total".to_owned(),
            Role::OtherTotal => "a check on the total".to_owned(),
        }
    }
}

/// A column that holds a test result.
#[derive(Clone)]
pub struct TestColumn {
    pub index: usize,
    pub role: Role,
    /// The power of ten that its numbers are multiplied by, for a 0 to 1 scale or for micrometres.
    pub exponent: i32,
    /// What its cells need that the first rows could not settle for the whole column.
    pub row_rule: Option<RowRule>,
}

impl TestColumn {
    /// Its test, if a number in it is that test's value as it stands.
    #[inline(always)]
    pub fn plain_field(&self) -> Option<Field> {
        let Role::Test(field) = self.role else {
            return None;
        };
        (field.is_numeric() && self.exponent == 0 && self.row_rule.is_none()).then_some(field)
    }
}

/// How the cells of an unusual column are judged, one row at a time.
#[derive(Clone, Copy, PartialEq)]
pub enum RowRule {
    /// The first rows have nothing but 0, which is how a spreadsheet shows a link to a blank cell.
    ZeroIsBlank,
    /// The scale is stated as fractions of 1, and the first rows have no number to confirm it.
    ScaleByRow,
}

/// How a file writes its numbers.
#[derive(Clone, Copy, Default)]
pub struct NumberStyle {
    pub mark: DecimalMark,
    pub sieves: SieveValues,
    /// Whether a note has said that the file has codes for missing values.
    pub codes_are_noted: bool,
    pub zero_limits: Option<ZeroLimits>,
}
