//! The tests that a laboratory reports: the columns of a table.

use std::fmt;

use super::Size;
use crate::exact::{Interval, Num};

/// The largest liquid limit accepted.
const MAX_LIMIT: Num = Num::int(1000);

/// Something that a laboratory reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Field {
    Gravel,
    Sand,
    Fines,
    Silt,
    Clay,
    Ll,
    Pl,
    Pi,
    LlOven,
    Cu,
    Cc,
    D10,
    D30,
    D60,
    Peat,
    Cobbles,
    Boulders,
    Organic,
    FinesType,
    /// Only a [`super::Scheme`] knows its name, its range and how to read it.
    Declared(Declared),
    Passing(Size),
}

/// Which of a scheme's declarations this is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Declared {
    pub index: u16,
    pub kind: InputKind,
}

/// What the values of a declared test are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum InputKind {
    Number,
    /// Ordered words. Each stands for its position, counted from 0.
    Levels,
    Flag,
}

impl Field {
    pub const SLOTS: usize = 18;

    /// The fields that a sample holds as one number each, in the order of [`Field::slot`].
    pub const STORED: [Field; Field::SLOTS] = {
        use Field::*;
        [
            Gravel, Sand, Fines, Silt, Clay, Ll, Pl, Pi, LlOven, Cu, Cc, D10, D30, D60, Peat,
            Cobbles, Boulders, Organic,
        ]
    };

    pub const FRACTIONS: [Field; 3] = [Field::Gravel, Field::Sand, Field::Fines];

    /// Each D-value with its percent passing.
    pub const DIAMETERS: [(Field, i64); 3] = [(Field::D10, 10), (Field::D30, 30), (Field::D60, 60)];

    /// The field's column name, and its name in a sentence.
    const fn entry(self) -> (&'static str, &'static str) {
        match self {
            Field::Gravel => ("gravel", "gravel"),
            Field::Sand => ("sand", "sand"),
            Field::Fines => ("fines", "fines"),
            Field::Silt => ("silt", "silt"),
            Field::Clay => ("clay", "clay"),
            Field::Ll => ("ll", "LL"),
            Field::Pl => ("pl", "PL"),
            Field::Pi => ("pi", "PI"),
            Field::LlOven => ("ll_oven", "oven-dried LL"),
            Field::Cu => ("cu", "Cu"),
            Field::Cc => ("cc", "Cc"),
            Field::D10 => ("d10", "D10"),
            Field::D30 => ("d30", "D30"),
            Field::D60 => ("d60", "D60"),
            Field::Peat => ("peat", "peat"),
            Field::Cobbles => ("cobbles", "cobbles"),
            Field::Boulders => ("boulders", "boulders"),
            Field::Organic => ("organic", "organic"),
            Field::FinesType => ("fines_type", "fines type"),
            Field::Declared(_) => ("declared_input", "a declared input"),
            Field::Passing(_) => ("passing", "passing"),
        }
    }

    /// The index into a sample's values; past their end for a field that is not stored there.
    #[inline(always)]
    pub const fn slot(self) -> usize {
        match self {
            Field::Gravel => 0,
            Field::Sand => 1,
            Field::Fines => 2,
            Field::Silt => 3,
            Field::Clay => 4,
            Field::Ll => 5,
            Field::Pl => 6,
            Field::Pi => 7,
            Field::LlOven => 8,
            Field::Cu => 9,
            Field::Cc => 10,
            Field::D10 => 11,
            Field::D30 => 12,
            Field::D60 => 13,
            Field::Peat => 14,
            Field::Cobbles => 15,
            Field::Boulders => 16,
            Field::Organic => 17,
            Field::FinesType | Field::Declared(_) | Field::Passing(_) => Field::SLOTS,
        }
    }

    pub const fn has_slot(self) -> bool {
        self.slot() < Field::SLOTS
    }

    /// Whether its cells hold numbers, and not words.
    pub fn is_numeric(self) -> bool {
        !self.is_flag() && !self.has_levels() && self != Field::FinesType
    }

    /// Whether it is declared as ordered words.
    pub fn has_levels(self) -> bool {
        matches!(self, Field::Declared(declared) if declared.kind == InputKind::Levels)
    }

    /// The column name; for a sieve, without its size.
    pub const fn name(self) -> &'static str {
        self.entry().0
    }

    /// Every column name but `passing_<mm>`.
    pub fn names() -> impl Iterator<Item = &'static str> {
        Field::STORED
            .into_iter()
            .chain([Field::FinesType])
            .map(|field| field.name())
    }

    /// The field with exactly this column name.
    pub fn named(name: &str) -> Option<Field> {
        match name.strip_prefix("passing_") {
            Some(mm) => Size::from_mm(&Num::parse(mm)?).map(Field::Passing),
            None => Field::STORED
                .into_iter()
                .chain([Field::FinesType])
                .find(|field| field.name() == name),
        }
    }

    /// The name as an engineer writes it.
    pub fn label(self) -> String {
        match self {
            Field::Passing(size) => format!("passing {size} mm"),
            _ => self.entry().1.to_owned(),
        }
    }

    pub fn is_flag(self) -> bool {
        matches!(
            self,
            Field::Peat
                | Field::Cobbles
                | Field::Boulders
                | Field::Organic
                | Field::Declared(Declared {
                    kind: InputKind::Flag,
                    ..
                })
        )
    }

    pub fn is_percent(self) -> bool {
        matches!(
            self,
            Field::Gravel
                | Field::Sand
                | Field::Fines
                | Field::Silt
                | Field::Clay
                | Field::Passing(_)
        )
    }

    pub fn is_limit(self) -> bool {
        matches!(self, Field::Ll | Field::Pl | Field::Pi | Field::LlOven)
    }

    pub fn is_diameter(self) -> bool {
        matches!(self, Field::D10 | Field::D30 | Field::D60)
    }

    /// The values that the field can have.
    pub fn range(self) -> &'static Interval {
        static PERCENT: Interval = Interval::closed(Num::ZERO, Num::HUNDRED);
        static LIMIT: Interval = Interval::closed(Num::ZERO, MAX_LIMIT);
        static FLAG: Interval = Interval::closed(Num::ZERO, Num::ONE);
        static FROM_ONE: Interval = Interval::above(Num::ONE, false);
        static POSITIVE: Interval = Interval::above(Num::ZERO, true);
        match self {
            _ if self.is_percent() => &PERCENT,
            _ if self.is_limit() => &LIMIT,
            _ if self.is_flag() => &FLAG,
            Field::Cu => &FROM_ONE,
            _ => &POSITIVE,
        }
    }
}

/// The column name.
impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Field::Passing(size) => write!(f, "passing_{size}"),
            _ => f.write_str(self.name()),
        }
    }
}
