//! Whether a cell that is not read could change a sample's class.

use std::sync::LazyLock;

use super::context::Context;
use super::label::Label;
use super::likely::mentioned_test;
use super::remarks::{self, OvenDried};
use super::sieve_header::says_mass;
use super::units::is_unit_header;
use super::vocabulary::{Words, vocabulary};
use super::words::{has_any, is_among, tokens};
use crate::read::text::{is_number, rough_number};
use crate::sample::{DecimalMark, Field, Origin, Reading, Sample, Size, Sizes};

/// Why a cell that is not read could change a class.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum Concern {
    #[error("it names a test")]
    Test(Field),
    #[error("it may give the unit of other cells")]
    Unit,
    #[error("it may make a number beside it a bound")]
    Bound,
    #[error("it may be the mass that the sieves are a part of")]
    Total,
    #[error("no total is given, and it may be soil that the sieves and the pan lack")]
    Mass,
    #[error("it may mean that the fractions are split at other sizes than those of these rules")]
    OtherSizes,
    #[error("limits of oven-dried soil are not the ones to classify by")]
    OvenDried,
    #[error("the soil may have been treated")]
    Treated,
    #[error("it speaks of peat, which only a column `peat` can state")]
    Peat,
    #[error("it is directly under the range, so the table may be longer")]
    UnderRange,
}

/// The signs that make the number after them a bound.
const BOUND_SIGNS: [&str; 6] = ["<", ">", "<=", ">=", "≤", "≥"];

/// Only the plurals count, as `Boulder County` is a place.
const OVERSIZE: [(&str, Field); 2] = [("cobbles", Field::Cobbles), ("boulders", Field::Boulders)];

static PEAT_NAMES: LazyLock<Vec<&str>> = LazyLock::new(|| {
    let names = vocabulary().test_names(&Sizes::DEFAULT);
    let of_peat = names.filter(|(_, field)| *field == Field::Peat);
    of_peat.map(|(name, _)| name).collect()
});

static TELLING_WORDS: LazyLock<Vec<&str>> = LazyLock::new(|| {
    let peat = PEAT_NAMES.iter().copied();
    let oversize = OVERSIZE.map(|(word, _)| word);
    peat.chain(oversize)
        .chain(remarks::telling_words())
        .collect()
});

impl Concern {
    /// What a text says of a sample by itself. This runs on every cell that is not read.
    pub fn of_remark(text: &str) -> Option<Concern> {
        if is_bound_sign(text) {
            Some(Concern::Bound)
        } else if !may_have_telling_word(text) {
            None
        } else if speaks_of_peat(text) {
            Some(Concern::Peat)
        } else if remarks::treatment(&[text]).is_some() {
            Some(Concern::Treated)
        } else {
            // Soil is always dried in an oven to be weighed.
            let is_dried = remarks::oven_dried(&[text]) != OvenDried::No && !says_mass(text);
            let oversize = OVERSIZE
                .iter()
                .find(|(word, _)| remarks::says(text, &[word]));
            is_dried
                .then_some(Concern::OvenDried)
                .or(oversize.map(|(_, flag)| Concern::Test(*flag)))
        }
    }

    /// What a header or a label says of the values that go with it. An input that the user took from
    /// elsewhere, or switched off, is of no concern.
    pub fn of_name(name: &str, context: &Context) -> Option<Concern> {
        let label = context.unmapped_label(name);
        let words = tokens(name);
        if has_any(&words, Words::QUALIFIER) && !context.is_mapped(name) {
            return Some(Concern::Bound);
        }
        let test = match &label {
            Some(label) if context.overrides(label) => return None,
            Some(Label::Total | Label::OtherTotal) => return Some(Concern::Total),
            Some(Label::Test(field)) => Some(*field),
            Some(Label::Sieve(..)) | None => mentioned_test(name, &context.scheme),
            Some(_) => return None,
        };
        // `Sand` is also a word in the names of places and of other tests.
        let is_chance = |test: &Field| {
            let is_fraction = Label::Test(*test).is_soil_name() && !test.is_flag();
            is_fraction && label.is_none() && !has_any(&words, Words::AMOUNT)
        };
        match test.filter(|test| !is_chance(test)) {
            Some(test) if context.overrides(&Label::Test(test)) => None,
            Some(test) => Some(Concern::Test(test)),
            None if is_unit_header(name) => {
                let is_of_depth = |word: &String| context.label(word) == Some(Label::Depth);
                (!words.iter().any(is_of_depth)).then_some(Concern::Unit)
            }
            None => Concern::of_remark(name).filter(|concern| *concern != Concern::Bound),
        }
    }

    /// What a cell outside a table says, where `next` is the first filled cell to its right.
    pub fn of_loose_cell(text: &str, next: &str, context: &Context) -> Option<Concern> {
        if is_number(text) {
            return None;
        }
        let as_name = |name: &str, value: &str| {
            Concern::of_name(name, context).filter(|it| it.holds_for(value))
        };
        let as_one_cell = || {
            let (name, value) = text.split_once([':', '=']).or(text.rsplit_once(' '))?;
            let first_word = value.split_whitespace().next()?;
            as_name(name, first_word).filter(|it| matches!(it, Concern::Test(_) | Concern::Total))
        };
        if is_no(next) {
            return None;
        }
        let as_mass = || {
            let is_of_soil = has_any(
                &tokens(text),
                Words::WHOLE_SPECIMEN
                    .or(Words::PREPARATION)
                    .or(Words::NUMBER)
                    .or(Words::FINE),
            );
            (says_mass(text) && is_of_soil && is_number(next)).then_some(Concern::Mass)
        };
        // An amount retained cannot be read from one cell, but it is still a part of the curve.
        let as_sieve = || {
            Some(Concern::Test(Field::Passing(context.label(text)?.size()?)))
                .filter(|it| it.holds_for(next))
        };
        as_name(text, next)
            .or_else(as_sieve)
            .or_else(as_one_cell)
            .or_else(as_mass)
            .or_else(|| splits_fraction_elsewhere(text, context).then_some(Concern::OtherSizes))
            .or_else(|| Concern::of_remark(text))
            .or_else(|| names_other_unit(text).then_some(Concern::Unit))
    }

    /// What a cell beside a test's name or result says of that result.
    pub fn of_cell_beside(text: &str, is_limit: bool) -> Option<Concern> {
        let remark = Concern::of_remark(text).filter(|it| is_limit || *it != Concern::OvenDried);
        remark.or(names_other_unit(text).then_some(Concern::Unit))
    }

    /// Whether a value gives substance to the concern that its name raised.
    pub fn holds_for(self, value: &str) -> bool {
        let reading = |field| Reading::parse(field, value, DecimalMark::Unstated);
        let is_measurement = || {
            matches!(
                reading(Field::Ll),
                Ok(Reading::Value(_) | Reading::Bound(_) | Reading::NonPlastic)
            )
        };
        match self {
            Concern::Unit => names_other_unit(value),
            Concern::Bound => value.contains(char::is_alphabetic) && !is_no(value),
            Concern::Test(test) if !test.is_flag() => is_measurement(),
            // An amount of organic matter or peat is no yes or no.
            Concern::Test(test) => {
                matches!(reading(test), Ok(Reading::Value(flag)) if !flag.is_zero())
            }
            Concern::Total => value.trim().starts_with(|c: char| c.is_ascii_digit()),
            _ => !value.trim().is_empty() && !is_no(value),
        }
    }

    /// Whether it could change the class of this sample.
    pub fn applies_to(self, sample: &Sample) -> bool {
        match self {
            Concern::Peat => !sample.flag(Field::Peat),
            Concern::Test(test) if test.is_flag() => !sample.flag(test),
            Concern::OvenDried => {
                let has_own_test = sample.get(Field::LlOven).is_some()
                    && sample.origin(Field::LlOven) == Origin::Given;
                sample.get(Field::Ll).is_some() && !has_own_test
            }
            _ => true,
        }
    }
}

/// Whether a cell has nothing but a sign such as `<`.
pub fn is_bound_sign(text: &str) -> bool {
    let starts_with_word = text.starts_with(|c: char| c.is_ascii_alphanumeric());
    !starts_with_word && BOUND_SIGNS.contains(&text.trim())
}

/// Whether a cell says no, is 0, or stands for a missing value.
fn is_no(text: &str) -> bool {
    let reading = Reading::parse(Field::Peat, text, DecimalMark::Unstated);
    let is_denial = matches!(&reading, Ok(Reading::Value(flag)) if flag.is_zero());
    is_denial || (reading == Ok(Reading::Missing) && !text.trim().is_empty())
}

/// A quick look that passes over nearly every description and remark.
fn may_have_telling_word(text: &str) -> bool {
    if !text.is_ascii() {
        let text = text.to_lowercase();
        return TELLING_WORDS.iter().any(|word| text.contains(word));
    }
    let words = text.as_bytes().split(|byte| !byte.is_ascii_alphabetic());
    words.filter(|word| word.len() > 2).any(|word| {
        let mut known = TELLING_WORDS.iter();
        known.any(|known| known.as_bytes().eq_ignore_ascii_case(word))
    })
}

fn speaks_of_peat(text: &str) -> bool {
    // Chinese has no spaces between its words.
    let is_within =
        |name: &&str| name.starts_with(super::pieces::is_chinese) && text.contains(name);
    remarks::says(text, &PEAT_NAMES) || PEAT_NAMES.iter().any(is_within)
}

/// Whether a text names a unit that is not the usual one, other than after a number or in a density.
fn names_other_unit(text: &str) -> bool {
    let words = tokens(text);
    (0..words.len()).any(|index| {
        let is_inches = is_among(&words[index], Words::INCH) && words[index].len() > 2;
        let is_unit = is_inches || is_among(&words[index], Words::MICRON.or(Words::KILOGRAM));
        let follows_number = index > 0 && is_number(&words[index - 1]);
        is_unit && !follows_number && words.get(index + 1).is_none_or(|next| next != "/")
    })
}

/// Whether a text names a fraction, and a size in millimetres that is not one of the rule set's.
fn splits_fraction_elsewhere(text: &str, context: &Context) -> bool {
    let (words, sizes) = (tokens(text), context.sizes());
    let is_fraction = |word: &String| {
        matches!(
            context.label(word),
            Some(Label::Test(Field::Gravel | Field::Sand | Field::Fines))
        )
    };
    let is_other_size = |[number, unit]: &[String; 2]| {
        let size = rough_number(number).and_then(|mm| Size::from_mm(&mm));
        is_among(unit, Words::MM)
            && size
                .is_some_and(|it| ![sizes.top, sizes.gravel, sizes.fines, Size::CLAY].contains(&it))
    };
    words.array_windows().any(is_other_size) && words.iter().any(is_fraction)
}
