//! Headers and titles that name sieves, or that say what is written against them.

use super::label::{Cue, Label, SieveName};
use super::sieve_size::{is_size_after_number_sign, is_usual_finest_number, opening};
use super::vocabulary::Words;
use super::words::{has_any, is_among, tokens};
use crate::exact::Num;
use crate::read::options::{SieveUnit, SieveValues};
use crate::sample::Size;

const PASSING: Words = Words::PASSING;
const RETAINED: Words = Words::RETAINED.or(Words::COARSER);
const CUMULATIVE: Words = Words::CUMULATIVE;
const MASS: Words = Words::MASS.or(Words::MASS_UNIT);
const PERCENT: Words = Words::PERCENT;
const NEUTRAL: Words = Words::SIEVE
    .or(Words::BESIDE_SIEVE)
    .or(Words::CONTENT)
    .or(Words::NUMBER_AFTER);
const UNITS: [(SieveUnit, Words); 4] = [
    (SieveUnit::Mm, Words::MM),
    (SieveUnit::Um, Words::MICRON),
    (SieveUnit::Inch, Words::INCH),
    (SieveUnit::Number, Words::NUMBER),
];
/// How far the logarithms of two sizes may differ for them to be one sieve.
const SAME_SIEVE_TOLERANCE: f64 = 0.03;

/// A number in a header, with its unit if the header gives one.
struct Quantity {
    number: Num,
    unit: Option<SieveUnit>,
}

/// What a title above the sieves says of their values.
pub enum Title {
    States(SieveValues),
    /// It mentions amounts retained, but other things too.
    Unclear,
}

/// The label of one sieve's column, or of the amounts in a table with one row per sieve.
pub fn label(tokens: &[String]) -> Option<Label> {
    let has = |list| has_any(tokens, list);
    let quantities = quantities(tokens)?;
    let values = stated_values(tokens);
    if has_any(tokens, "=") || (has(PASSING.or(Words::CONTENT)) && values.is_none()) {
        return None;
    }
    let name = match quantities.as_slice() {
        [] => {
            let names_amounts = (has(PASSING) || has(RETAINED)) && !has_any(tokens, "< > +");
            return values.filter(|_| names_amounts).map(Label::Amount);
        }
        [Quantity { number, unit: None }] => {
            let has_word = values.is_some() || has(Words::SIEVE);
            SieveName::Bare(number.clone(), if has_word { Cue::Word } else { Cue::Weak })
        }
        _ => SieveName::Sized(one_sieve(&stated_sizes(tokens)?)?),
    };
    Some(Label::Sieve(name, values))
}

/// `No. 4 (4.75 mm)` names one sieve twice, but `2 to 4.75 mm` is a fraction.
fn one_sieve(sizes: &[Size]) -> Option<Size> {
    let first = *sizes.first()?;
    let is_same = |size: &Size| (size.ln() - first.ln()).abs() < SAME_SIEVE_TOLERANCE;
    sizes.iter().all(is_same).then_some(first)
}

/// The sizes in a text such as `(0.075 to 4.75 mm)`; `None` if it has none, or has other words.
pub fn stated_sizes(tokens: &[String]) -> Option<Vec<Size>> {
    let quantities = quantities(tokens)?;
    if quantities.is_empty() {
        return None;
    }
    let size = |Quantity { number, unit }: &Quantity| match unit {
        Some(unit) => opening(number, *unit),
        None if is_usual_finest_number(number) => opening(number, SieveUnit::Number),
        None => Size::from_mm(number),
    };
    quantities.iter().map(size).collect()
}

/// What a header's words say that its values are.
pub fn stated_values(tokens: &[String]) -> Option<SieveValues> {
    let has = |list| has_any(tokens, list);
    let is_mass = has(MASS) && !has(PERCENT);
    if has(PASSING) {
        return (!has(RETAINED) && !is_mass).then_some(SieveValues::Passing);
    }
    if has(CUMULATIVE) || has(Words::COARSER) {
        return Some(if is_mass {
            SieveValues::CumulativeMass
        } else {
            SieveValues::Cumulative
        });
    }
    if has(RETAINED) && has(PERCENT) {
        return Some(SieveValues::Retained);
    }
    (is_mass || has(RETAINED)).then_some(SieveValues::Mass)
}

/// Reads a title above the sieves; `None` if it says nothing of their values.
pub fn title(text: &str) -> Option<Title> {
    let tokens = tokens(text);
    let values = stated_values(&tokens)?;
    let is_only_about_sieving = quantities(&tokens).is_some();
    // Short forms such as `+` and `plus` have too many other uses in a title.
    let says_retained = tokens
        .iter()
        .any(|word| word.len() > 4 && is_among(word, Words::RETAINED));
    let is_clear = is_only_about_sieving && (says_retained || values != SieveValues::Cumulative);
    if values == SieveValues::Passing || is_clear {
        return Some(Title::States(values));
    }
    says_retained.then_some(Title::Unclear)
}

/// Whether a title says anything of what is written against the sieves.
pub fn speaks_of_amounts(text: &str) -> bool {
    title(text).is_some()
}

/// The unit that the header of a column of sizes gives.
pub fn size_column_unit(header: &str) -> Option<SieveUnit> {
    tokens(header)
        .iter()
        .rev()
        .find_map(|word| unit_named(word))
}

/// Whether a text gives this unit. Inches belong among sieve numbers too.
pub fn names_unit(text: &str, unit: SieveUnit) -> bool {
    let own_unit = |word: &str| {
        if word == "/" {
            Some(SieveUnit::Inch)
        } else {
            unit_named(word)
        }
    };
    tokens(text)
        .iter()
        .filter_map(|word| own_unit(word))
        .any(|own| own == unit || (own == SieveUnit::Inch && unit == SieveUnit::Number))
}

/// Whether a text has a word or a unit of mass.
pub fn says_mass(text: &str) -> bool {
    has_any(&tokens(text), MASS)
}

fn unit_named(word: &str) -> Option<SieveUnit> {
    let (unit, _) = UNITS.iter().find(|(_, names)| is_among(word, *names))?;
    Some(*unit)
}

/// Each number of a header with its unit, if all its other words belong to sieving.
fn quantities(tokens: &[String]) -> Option<Vec<Quantity>> {
    let inches = |number| Quantity {
        number,
        unit: Some(SieveUnit::Inch),
    };
    let mut found = Vec::new();
    let mut index = 0;
    while let Some(word) = tokens.get(index) {
        let Some(number) = Num::parse(word) else {
            if !is_sieving_word(word) {
                return None;
            }
            index += 1;
            continue;
        };
        if let Some(fraction) = leading_fraction(&tokens[index..]) {
            found.push(inches(fraction));
            index += 3;
        } else if let Some(fraction) = leading_fraction(&tokens[index + 1..]) {
            found.push(inches(number + fraction));
            index += 4;
        } else {
            let unit = unit_of_number(&number, tokens, index);
            found.push(Quantity { number, unit });
            index += 1;
        }
    }
    Some(found)
}

fn is_sieving_word(word: &str) -> bool {
    let lists = [PASSING, RETAINED, CUMULATIVE, MASS, PERCENT, NEUTRAL];
    unit_named(word).is_some() || lists.iter().any(|list| is_among(word, *list))
}

/// The value of three tokens such as `3`, `/` and `4`.
fn leading_fraction(tokens: &[String]) -> Option<Num> {
    let [numerator, slash, denominator, ..] = tokens else {
        return None;
    };
    let numerator = Num::parse(numerator)?;
    let denominator = Num::parse(denominator)?;
    (slash == "/" && !denominator.is_zero()).then(|| numerator / denominator)
}

/// `No.` counts only just before its number. A unit of length may be anywhere, and one after the
/// number is preferred.
fn unit_of_number(number: &Num, tokens: &[String], index: usize) -> Option<SieveUnit> {
    let (before, after) = tokens.split_at(index);
    let is_in = |word: Option<&String>, list| word.is_some_and(|word| is_among(word, list));
    if is_in(after.get(1), Words::NUMBER_AFTER) || is_in(before.last(), Words::NUMBER) {
        // In Spanish and Portuguese `#` is short for any sieve, as in `# 0,075` and `# 2 mm`.
        let is_size = is_size_after_number_sign(number, is_in(after.get(1), Words::MM));
        return Some(if is_size {
            SieveUnit::Mm
        } else {
            SieveUnit::Number
        });
    }
    let mut units = after
        .iter()
        .chain(before)
        .filter_map(|word| unit_named(word));
    units.find(|unit| *unit != SieveUnit::Number)
}
