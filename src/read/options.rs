//! What the user can say about a file where it is ambiguous.

use std::str::FromStr;

use super::mapping::{CellMapping, Mapping};
use super::position::{CellAddress, CellRange};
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
    /// The shape of the table.
    pub layout: Option<Layout>,
    /// The cells of the table, with its headers. Nothing outside them is read, except by `cells`.
    pub range: Option<CellRange>,
    /// How many rows at the top of the table are headers.
    pub header_rows: Option<usize>,
    /// Cells that each give an input to every sample of their sheet.
    pub cells: Vec<CellMapping>,
    /// Reads every visible sheet, as if each were in `sheets`.
    pub all_sheets: bool,
    /// Puts the samples of several files or sheets one after another, and never merges them.
    pub stack: bool,
    /// Joins tables on their keys, even across projects.
    pub join: bool,
    /// What a plastic limit of 0 means. Without it, that is non-plastic, with a warning.
    pub zero_limits: Option<ZeroLimits>,
    /// The texts that a saved plan expects in these cells. Without them, its positions are wrong.
    pub(crate) landmarks: Vec<(CellAddress, String)>,
    /// Whether a table may have labels and no tests, because it is joined to others.
    pub(crate) may_lack_tests: bool,
}

impl ReadOptions {
    /// Whether any setting names a cell, a column or a row by where it is.
    pub(crate) fn names_positions(&self) -> bool {
        self.range.is_some()
            || !self.cells.is_empty()
            || self.map.iter().any(|it| it.position().is_some())
    }

    /// `sheet`, and then `sheets`.
    pub(crate) fn named_sheets(&self) -> Vec<String> {
        self.sheet.iter().chain(&self.sheets).cloned().collect()
    }
}

/// The shape of a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layout {
    /// Each row is a sample, and each column a test, a sieve or a range of sizes.
    RowPerSample,
    /// Each column is a sample, and the tests or sieves are named down another.
    ColumnPerSample,
    /// Each row has one sieve of a sample: its size, and what passed it or was retained.
    RowPerSieve,
    /// Each row names one test of a sample, and has its result.
    RowPerTest,
    /// Each amount is beside its size, in several pairs of columns.
    Pairs,
}

impl Layout {
    /// Its name as a setting's value, such as `row-per-sample`.
    pub fn name(self) -> &'static str {
        match self {
            Layout::RowPerSample => "row-per-sample",
            Layout::ColumnPerSample => "column-per-sample",
            Layout::RowPerSieve => "row-per-sieve",
            Layout::RowPerTest => "row-per-test",
            Layout::Pairs => "pairs",
        }
    }
}

/// What a plastic limit of 0 means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ZeroLimits {
    /// The soil is non-plastic.
    NonPlastic,
    /// It was not tested. Nor was an LL of 0 beside it, or a PI that is 0 or equal to the LL.
    Missing,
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
