//! What a cell is read as, once everything about its column is settled.

use super::missing_code::{is_missing_code, takes_codes};
use super::pairs::SizeColumn;
use super::ranges::SizeRange;
use crate::read::headers::{Grade, Label, is_level_of};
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
    /// Yes for a non-plastic soil.
    NonPlastic,
}

/// One of the fractions of an AGS summary (GRAG).
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SummaryFraction {
    Clay,
    Silt,
    Fines,
    Sand,
    Gravel,
    VeryCoarse,
}

impl SummaryFraction {
    /// The size whose percent passing it gives: its largest, or the smallest of the very coarse soil.
    pub fn size(self) -> Size {
        Size::microns(match self {
            SummaryFraction::Clay => 2,
            SummaryFraction::Silt | SummaryFraction::Fines => 63,
            SummaryFraction::Sand => 2_000,
            SummaryFraction::Gravel | SummaryFraction::VeryCoarse => 63_000,
        })
    }

    fn name(self) -> &'static str {
        match self {
            SummaryFraction::Clay => "percent under 0.002 mm",
            SummaryFraction::Silt => "percent from 0.002 to 0.063 mm",
            SummaryFraction::Fines => "percent under 0.063 mm",
            SummaryFraction::Sand => "percent from 0.063 to 2 mm",
            SummaryFraction::Gravel => "percent from 2 to 63 mm",
            SummaryFraction::VeryCoarse => "percent over 63 mm",
        }
    }
}

impl Role {
    /// The role of what is written against a sieve.
    pub fn of_sieve(size: Size, values: SieveValues) -> Role {
        match values {
            SieveValues::Passing => Role::Test(Field::Passing(size)),
            _ => Role::Retained(size),
        }
    }

    /// The role of the pan or the total.
    pub fn of_pan_or_total(label: &Label) -> Option<Role> {
        match label {
            Label::Pan => Some(Role::Pan),
            Label::Total => Some(Role::Total),
            _ => None,
        }
    }

    /// The test result that it contributes to.
    pub fn field(self) -> Option<Field> {
        match self {
            Role::Test(field) | Role::Part(field, _) => Some(field),
            Role::Retained(size) | Role::Over(size) => Some(Field::Passing(size)),
            Role::SummaryFraction(fraction) => Some(Field::Passing(fraction.size())),
            Role::NonPlastic => Some(Field::Pi),
            Role::Range(range) => range.upper.or(range.lower).map(Field::Passing),
            Role::Pan | Role::Total | Role::Paired(_) => None,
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
        }
    }
}

/// A column that holds a test result.
pub struct TestColumn {
    pub index: usize,
    pub role: Role,
    /// The power of ten that its numbers are multiplied by, for a 0 to 1 scale or for micrometres.
    pub exponent: i32,
    /// What its cells need that the first rows could not settle for the whole column.
    pub proviso: Option<Proviso>,
}

impl TestColumn {
    /// Its test, if a number in it is that test's value as it stands.
    #[inline(always)]
    pub fn plain_field(&self) -> Option<Field> {
        let Role::Test(field) = self.role else {
            return None;
        };
        (field.is_numeric() && self.exponent == 0 && self.proviso.is_none()).then_some(field)
    }
}

/// How the cells of an unusual column are judged, one row at a time.
#[derive(Clone, Copy, PartialEq)]
pub enum Proviso {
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
