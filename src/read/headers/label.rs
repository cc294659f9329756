//! The meanings that a header can have.

use std::fmt;

use crate::exact::Num;
use crate::read::options::{SieveUnit, SieveValues};
use crate::sample::{Field, Size};

/// The meaning of a header.
#[derive(Clone, Debug, PartialEq)]
pub enum Label {
    Test(Field),
    /// The coarse, medium or fine part of a fraction.
    Part(Field, Grade),
    /// A fraction that is split at the sizes of AGS.
    SummaryFraction(SummaryFraction),
    /// The sample's name, with a rank. The lower the rank, the more certain that is.
    Id(u8),
    Hole,
    Depth,
    /// The job that the sample belongs to.
    Project,
    /// One sieve, with what its values are if the header says so.
    Sieve(SieveName, Option<SieveValues>),
    Pan,
    /// The dry mass of the whole specimen.
    Total,
    /// A mass that some sieves may be a part of instead, such as that of a subsample.
    OtherTotal,
    /// In a table with one row per sieve: the column that names the sieve.
    Size,
    /// In a table with one row per sieve: the column of what passed it or was retained.
    Amount(SieveValues),
    /// In a table with one row per test: the column of results, if the user named it.
    Result,
    /// Whether the soil is non-plastic. Only a mapping or a plan gives this label.
    NonPlastic,
    /// The percent between two sizes. Only a plan gives this label.
    Range(SizeRange),
    /// An amount whose sieve is named in another cell of its row. Only a plan gives this label.
    Paired(SizeColumn, SieveValues),
    /// It resembles a test and is not one.
    LookAlike(LookAlike),
}

impl Label {
    /// The rank of an id that names a part of a sample, or a test on it.
    pub const SPECIMEN: u8 = 2;
    /// The rank of an id whose header does not say what it is the name of.
    pub const ANY_NAME: u8 = 3;

    pub fn is_test(&self) -> bool {
        matches!(
            self,
            Label::Test(_)
                | Label::Part(..)
                | Label::SummaryFraction(_)
                | Label::Sieve(..)
                | Label::Range(_)
                | Label::Paired(..)
        )
    }

    /// Whether it says which sample this is.
    pub fn is_key(&self) -> bool {
        matches!(self, Label::Id(_) | Label::Hole | Label::Depth)
    }

    /// Whether its column has measurements, or the sizes that go with them.
    pub fn holds_results(&self) -> bool {
        !self.is_key() && *self != Label::Project
    }

    /// Whether it is a test whose name also describes a soil, as in a log.
    pub fn is_soil_name(&self) -> bool {
        use Field::{Clay, Gravel, Sand, Silt};
        matches!(self, Label::Test(field) | Label::Part(field, _) if field.is_flag() || matches!(field, Gravel | Sand | Silt | Clay))
    }

    /// Whether it is a number that may or may not be a sieve.
    pub fn is_weak_sieve(&self) -> bool {
        matches!(self, Label::Sieve(SieveName::Bare(_, Cue::Weak), _))
    }

    /// The size, if it is a sieve whose size is known.
    pub fn size(&self) -> Option<Size> {
        match self {
            Label::Sieve(SieveName::Sized(size), _) => Some(*size),
            _ => None,
        }
    }

    /// What it holds, if it is a column of amounts.
    pub fn amount(&self) -> Option<SieveValues> {
        match self {
            Label::Amount(values) => Some(*values),
            _ => None,
        }
    }
}

/// The first column that has this label.
pub fn find_label(labels: &[Option<Label>], wanted: &Label) -> Option<usize> {
    labels
        .iter()
        .position(|label| label.as_ref() == Some(wanted))
}

/// A part of the gravel or of the sand.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Grade {
    Coarse,
    Medium,
    Fine,
}

impl fmt::Display for Grade {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Grade::Coarse => "coarse",
            Grade::Medium => "medium",
            Grade::Fine => "fine",
        })
    }
}

/// A sieve as a header or a cell names it.
#[derive(Clone, Debug, PartialEq)]
pub enum SieveName {
    Sized(Size),
    /// A number with no unit, which only its neighbours can explain.
    Bare(Num, Cue),
}

/// What shows that a bare number is a sieve.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cue {
    /// Nothing, or only a `P`.
    Weak,
    /// A word such as "passing", or being in a column of sizes.
    Word,
    /// It is written as our own column name, `passing_<mm>`.
    OwnName,
}

/// Why a column that resembles a test is not read.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum LookAlike {
    #[error("its unit is not that of the test")]
    WrongUnit,
    #[error("it is a strength or a stress")]
    Stress,
    #[error("it is a formula, not a test result")]
    Formula,
    #[error("it is split at different sizes from those that these rules use")]
    OtherSizes,
    #[error(
        "under that name it is usually split at different sizes from those that these rules use"
    )]
    UsualSizes,
    #[error("it is a USDA fraction, of the part under 2 mm")]
    FineEarth,
    #[error("the fractions beside it are split at different sizes from those that these rules use")]
    BesideOtherSizes,
    #[error("the whole fraction has a column of its own")]
    WholeIsGiven,
    #[error("the parts of this fraction are not all here")]
    PartsAreMissing,
    #[error("these rules have their own sizes, so the parts may not add up to their fraction")]
    PartsOfOtherSizes,
    #[error("beside consolidation results it is the compression index")]
    CompressionIndex,
    #[error("beside strength results it is the undrained shear strength")]
    ShearStrength,
    #[error("beside other metals it is copper")]
    Copper,
    #[error("beside the wilting point it is the field capacity")]
    FieldCapacity,
    #[error("without silt it may mean all the fines")]
    ClayWithoutSilt,
    #[error("it holds amounts, not yes or no")]
    OrganicContent,
    #[error("it is a length, with no finer sieve beside it")]
    Length,
    #[error("it is of oven-dried soil, and the natural soil has a column of its own")]
    OvenDried,
}

/// The particles between two sizes. The finest and the coarsest range may be open at one end.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct SizeRange {
    pub lower: Option<Size>,
    pub upper: Option<Size>,
}

impl fmt::Display for SizeRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.lower, self.upper) {
            (Some(lower), Some(upper)) => write!(f, "from {lower} to {upper} mm"),
            (None, Some(upper)) => write!(f, "under {upper} mm"),
            (Some(lower), None) => write!(f, "over {lower} mm"),
            (None, None) => f.write_str("of any size"),
        }
    }
}

/// Where a column of amounts finds the size of its sieve, in each row.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SizeColumn {
    pub index: usize,
    /// The unit of the sizes that give none.
    pub unit: SieveUnit,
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

    pub fn name(self) -> &'static str {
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
