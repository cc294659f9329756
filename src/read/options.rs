//! What the user can say about a file where it is ambiguous.

use std::str::FromStr;

use crate::read::mapping::Mapping;
use crate::sample::DecimalMark;

/// How to read a file. The default works everything out from the file's contents.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// Which column is read as which input, where the headers do not say or are misleading.
    pub map: Vec<Mapping>,
    /// The sheet of a workbook, by its name or by its number from 1.
    pub sheet: Option<String>,
    /// Any number of sheets, named in the same way. They are joined to one another, and to `sheet`.
    pub sheets: Vec<String>,
    /// The decimal mark, for numbers such as `1,234`.
    pub decimal: Option<Decimal>,
    /// The encoding of a text file.
    pub encoding: Option<Encoding>,
    /// Whether percentages run to 100 or to 1.
    pub scale: Option<Scale>,
    /// The unit of sieves that are named by a bare number.
    pub sieve_unit: Option<SieveUnit>,
    /// What is written against each sieve.
    pub sieve_values: Option<SieveValues>,
    /// For AGS4: gives a sample without limits those of another at the same hole and depth.
    pub pair_limits: bool,
    /// Reads a curve across a gap of any width. A result that relies on this has a warning.
    pub estimate: bool,
    /// Whether a table may have labels and no tests, because it is joined to others.
    pub(crate) may_lack_tests: bool,
}

impl ReadOptions {
    /// `sheet`, and then `sheets`.
    pub(crate) fn all_sheets(&self) -> Vec<String> {
        self.sheet.iter().chain(&self.sheets).cloned().collect()
    }
}

/// The mark between the whole part of a number and its decimals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decimal {
    /// As in `12.5`.
    Point,
    /// As in `12,5`.
    Comma,
}

impl From<Decimal> for DecimalMark {
    fn from(decimal: Decimal) -> DecimalMark {
        match decimal {
            Decimal::Point => DecimalMark::Point,
            Decimal::Comma => DecimalMark::Comma,
        }
    }
}

/// A text encoding, parsed from a name such as `utf-16le` or `windows-1250`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(pub(super) &'static encoding_rs::Encoding);

/// The text is not the name of an [`Encoding`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("give a name such as utf-8, utf-16le or windows-1252")]
#[non_exhaustive]
pub struct EncodingError;

impl Encoding {
    pub(crate) fn name(self) -> &'static str {
        self.0.name()
    }
}

impl FromStr for Encoding {
    type Err = EncodingError;

    fn from_str(name: &str) -> Result<Encoding, EncodingError> {
        encoding_rs::Encoding::for_label_no_replacement(name.as_bytes())
            .map(Encoding)
            .ok_or(EncodingError)
    }
}

/// The scale of percentages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scale {
    /// From 0 to 100.
    Percent,
    /// From 0 to 1.
    Fraction,
}

/// The unit of a sieve that is named by a bare number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SieveUnit {
    /// Millimetres.
    Mm,
    /// Micrometres.
    Um,
    /// Sieve numbers, as in No. 200.
    Number,
    /// Inches.
    Inch,
}

/// What is written against each sieve. Where a table has several, the first of these is read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum SieveValues {
    /// Percent passing.
    #[default]
    Passing,
    /// Percent retained on it and on all coarser sieves.
    Cumulative,
    /// Percent retained on it alone.
    Retained,
    /// Mass retained on it alone, with a pan or a total.
    Mass,
    /// Mass retained on it and on all coarser sieves, with a pan or a total.
    CumulativeMass,
}

impl SieveValues {
    pub(super) fn is_mass(self) -> bool {
        matches!(self, SieveValues::Mass | SieveValues::CumulativeMass)
    }

    pub(super) fn is_percent_retained(self) -> bool {
        matches!(self, SieveValues::Retained | SieveValues::Cumulative)
    }

    pub(super) fn is_cumulative(self) -> bool {
        matches!(self, SieveValues::Cumulative | SieveValues::CumulativeMass)
    }
}
