//! The lists of words that may be found within a header. `vocabulary.toml` explains each.

/// One of the vocabulary's lists, or several together.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Words(u64);

/// Makes a constant for each list. Its key in the file is its name in lower case.
macro_rules! lists {
    ($($name:ident)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Position { $($name),* }

        impl Words {
            $(pub const $name: Words = Words(1 << Position::$name as u32);)*
            const ALL: &[(&str, Words)] = &[$((stringify!($name), Words::$name)),*];
        }
    };
}

lists! {
    FILLER PERCENT CONTENT BEFORE_UNIT COARSE MEDIUM FINE MASS WHOLE_SPECIMEN PREPARATION
    SUBSAMPLE NOT_A_TOTAL
    PASSING RETAINED COARSER CUMULATIVE SIEVE BESIDE_SIEVE
    MM MICRON INCH NUMBER NUMBER_AFTER LENGTH_UNIT MASS_UNIT KILOGRAM STRESS_UNIT OTHER_UNIT
    NON_PLASTIC RESULT BESIDE_RESULT UNIT QUALIFIER NOT_A_RESULT NOT_A_SAMPLE SUMMARY
    CONSOLIDATION STRENGTH CHEMISTRY SOIL_WATER PREFIX NEVER_PREFIX
}

impl Words {
    /// Words that show that a column holds an amount.
    pub const AMOUNT: Words = Words::PERCENT.or(Words::CONTENT);
    /// Words that are no part of a column's name.
    pub const IGNORED: Words = Words::FILLER.or(Words::AMOUNT);
    /// The units of a particle's size.
    pub const SIZE_UNIT: Words = Words::MM.or(Words::MICRON);
    /// The units that may follow a column's name.
    pub const NAME_UNIT: Words = Words::SIZE_UNIT.or(Words::LENGTH_UNIT).or(Words::MASS_UNIT);

    /// The words that are in either list.
    pub const fn or(self, other: Words) -> Words {
        Words(self.0 | other.0)
    }

    pub(super) fn overlaps(self, other: Words) -> bool {
        self.0 & other.0 != 0
    }

    pub(super) fn with_key(key: &str) -> Option<Words> {
        let mut lists = Words::ALL.iter();
        let (_, list) = lists.find(|(name, _)| name.eq_ignore_ascii_case(key))?;
        Some(*list)
    }
}
