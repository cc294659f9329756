//! The openings of sieves that are named in millimetres, micrometres, numbers or inches.

use super::label::{Cue, Label, SieveName};
use crate::exact::Num;
use crate::message::{Setting, message};
use crate::read::error::ReadError;
use crate::read::options::{SieveUnit, SieveValues};
use crate::sample::{NUMBERED_SIEVES, Size, Sizes};

/// Other openings in common use, in micrometres.
const UNNUMBERED: [i64; 30] = [
    80, 160, 200, 315, 400, 630, 1250, 2500, 5000, 5600, 6300, 8000, 9500, 10_000, 12_500, 14_000,
    16_000, 19_000, 20_000, 25_000, 28_000, 31_500, 37_500, 45_000, 50_000, 63_000, 75_000, 90_000,
    125_000, 150_000,
];
/// Sieves in eighths of an inch whose opening is not 25 mm to the inch.
const EIGHTHS: [(i64, i64); 5] = [(2, 6300), (3, 9500), (5, 16_000), (6, 19_000), (20, 63_000)];

/// The opening of the sieve that a number names in a unit.
pub fn opening(number: &Num, unit: SieveUnit) -> Option<Size> {
    match unit {
        SieveUnit::Mm => Size::from_mm(number),
        SieveUnit::Um => Size::from_mm(&(number / Num::int(1000))),
        // What comes before the first sieve number in a list is in inches.
        SieveUnit::Number if is_below_sieve_numbers(number) => opening(number, SieveUnit::Inch),
        SieveUnit::Number => listed_opening(&NUMBERED_SIEVES, number),
        SieveUnit::Inch => listed_opening(&EIGHTHS, &(number * Num::int(8)))
            .or_else(|| Size::from_mm(&(number * Num::int(25)))),
    }
}

/// The opening of a bare number among sieves in this unit.
pub fn bare_opening(number: &Num, unit: SieveUnit) -> Option<Size> {
    // After the sieve numbers may come a hydrometer's sizes, which are in millimetres.
    let is_hydrometer =
        unit == SieveUnit::Number && *number < Num::ONE && !is_whole_eighths(number);
    opening(number, if is_hydrometer { SieveUnit::Mm } else { unit })
}

/// Whether a bare number is that of the sieve that ends most sets. No other is known without its unit,
/// and it is the same sieve under any rules.
pub fn is_usual_finest_number(number: &Num) -> bool {
    opening(number, SieveUnit::Number) == Some(Sizes::DEFAULT.fines)
}

/// Whether what follows a `#` can be neither a sieve's number nor inches, and so is a size.
pub fn is_size_after_number_sign(number: &Num, says_mm: bool) -> bool {
    if is_below_sieve_numbers(number) {
        return says_mm || !is_whole_eighths(number);
    }
    listed_opening(&NUMBERED_SIEVES, number).is_none() && (says_mm || !number.is_whole())
}

fn listed_opening(table: &[(i64, i64)], name: &Num) -> Option<Size> {
    let (_, microns) = table.iter().find(|(other, _)| Num::int(*other) == *name)?;
    Some(Size::microns(*microns))
}

fn is_below_sieve_numbers(number: &Num) -> bool {
    *number < Num::int(NUMBERED_SIEVES[0].0)
}

fn is_whole_eighths(number: &Num) -> bool {
    (number * Num::int(8)).is_whole()
}

fn is_standard(size: Size) -> bool {
    let numbered = NUMBERED_SIEVES.iter().map(|(_, microns)| microns);
    numbered
        .chain(&UNNUMBERED)
        .any(|microns| Size::microns(*microns) == size)
}

/// Whether bare numbers, with nothing else to show it, are a set of sieves and not a row of data.
pub fn look_like_sieves(numbers: &[Num], sizes: &Sizes) -> bool {
    [SieveUnit::Mm, SieveUnit::Um, SieveUnit::Number]
        .into_iter()
        .any(|unit| look_like_sieves_in(unit, numbers, sizes))
        || is_series_of_sizes(numbers)
}

/// Whether each number is about the same multiple of the last, as the sizes of a laser or of the phi
/// scale are, over a range that percentages do not have.
fn is_series_of_sizes(numbers: &[Num]) -> bool {
    const MIN_SIZES: usize = 6;
    let logs: Vec<f64> = numbers.iter().map(|it| it.to_f64().log10()).collect();
    let [first, .., last] = logs[..] else {
        return false;
    };
    let mean_step = (last - first) / (logs.len() - 1) as f64;
    let is_even = |[a, b]: &[f64; 2]| ((b - a) / mean_step - 1.0).abs() < 0.25;
    logs.len() >= MIN_SIZES
        && (last - first).abs() >= 1.5
        && (first.max(last) > 2.0 || first.min(last) < -1.0)
        && logs.array_windows().all(is_even)
}

/// Whether at least three in four of these sizes in millimetres are the openings of usual sieves.
pub fn are_mostly_sieves(numbers: &[Num]) -> bool {
    let sizes = numbers.iter().filter_map(Size::from_mm);
    sizes.filter(|size| is_standard(*size)).count() * 4 >= numbers.len() * 3
}

/// A set of sieves is in order, is mostly standard, and has one that separates two fractions.
fn look_like_sieves_in(unit: SieveUnit, numbers: &[Num], sizes: &Sizes) -> bool {
    let openings: Vec<Size> = numbers
        .iter()
        .filter_map(|number| opening(number, unit))
        .collect();
    let is_in_order = openings.is_sorted_by(|a, b| a < b) || openings.is_sorted_by(|a, b| a > b);

    // In micrometres, a hydrometer's sizes look like percentages, so some sieves must not.
    let over_hundred = numbers.iter().filter(|number| **number > Num::HUNDRED);
    let may_have_hydrometer =
        unit == SieveUnit::Mm || (unit == SieveUnit::Um && over_hundred.count() > 2);
    let is_hydrometer = |size: Size| may_have_hydrometer && size < Size::FINEST_SIEVE;
    let usual = openings
        .iter()
        .filter(|size| is_standard(**size) || is_hydrometer(**size));
    let unusual_count = numbers.len() - usual.count();
    let is_mostly_standard = unusual_count * 4 <= numbers.len();

    // The number of the sieve between gravel and sand is too common in data to be evidence.
    let has_boundary = openings.contains(&Size::FINEST_SIEVE)
        || openings.contains(&Sizes::DEFAULT.fines)
        || (unit != SieveUnit::Number && openings.contains(&Sizes::DEFAULT.gravel));
    // So is a whole number of millimetres.
    let is_evidence = |size: &Size| !size.mm().is_whole() && openings.contains(size);
    let has_own_boundary =
        unit == SieveUnit::Mm && [sizes.fines, sizes.gravel].iter().any(is_evidence);
    is_in_order && is_mostly_standard && (has_boundary || has_own_boundary)
}

/// Gives each sieve among the labels its size, and removes the label of a number that is no sieve.
/// The error asks for the unit.
pub fn resolve_sieves(
    labels: &mut [Option<Label>],
    stated_unit: Option<SieveUnit>,
    sizes: &Sizes,
) -> Result<(), ReadError> {
    let mut bare = bare_numbers(labels);
    if stated_unit.is_none() && !weak_numbers_are_sieves(&bare, sizes) {
        for weak in bare.extract_if(.., |sieve| sieve.cue == Cue::Weak) {
            labels[weak.index] = None;
        }
    }
    let unit = match stated_unit {
        Some(unit) => unit,
        None => infer_unit(&bare)?,
    };
    for sieve in bare {
        let size = bare_opening(&sieve.number, unit);
        labels[sieve.index] = size.map(|size| Label::Sieve(SieveName::Sized(size), sieve.values));
    }
    Ok(())
}

/// A label that is a number with no unit.
struct BareNumber {
    /// Its position among the labels.
    index: usize,
    number: Num,
    cue: Cue,
    values: Option<SieveValues>,
}

impl BareNumber {
    /// Whether it could be a sieve number, or inches in eighths.
    fn could_be_us_sieve(&self) -> bool {
        let is_own_name_for_mm = self.cue == Cue::OwnName && is_below_sieve_numbers(&self.number);
        opening(&self.number, SieveUnit::Number).is_some()
            && is_whole_eighths(&self.number)
            && self.number > Num::ratio(1, 8)
            && !is_own_name_for_mm
    }
}

fn bare_numbers(labels: &[Option<Label>]) -> Vec<BareNumber> {
    let mut bare = Vec::new();
    for (index, label) in labels.iter().enumerate() {
        if let Some(Label::Sieve(SieveName::Bare(number, cue), values)) = label {
            bare.push(BareNumber {
                index,
                number: number.clone(),
                cue: *cue,
                values: *values,
            });
        }
    }
    bare
}

fn weak_numbers_are_sieves(bare: &[BareNumber], sizes: &Sizes) -> bool {
    let weak = bare.iter().filter(|sieve| sieve.cue == Cue::Weak);
    let numbers: Vec<Num> = weak.map(|sieve| sieve.number.clone()).collect();
    let has_fine_size = numbers.iter().any(|number| *number < Num::ONE);
    look_like_sieves(&numbers, sizes) || (numbers.len() > 2 && has_fine_size)
}

fn infer_unit(bare: &[BareNumber]) -> Result<SieveUnit, ReadError> {
    // A hydrometer's sizes are always in millimetres, so they say nothing of the sieves beside them.
    let finest_sieve = Size::FINEST_SIEVE.mm();
    let sieves: Vec<&BareNumber> = bare
        .iter()
        .filter(|sieve| sieve.number >= finest_sieve)
        .collect();

    let has_fines_number = sieves
        .iter()
        .any(|sieve| is_usual_finest_number(&sieve.number));
    if has_fines_number && sieves.iter().all(|sieve| sieve.could_be_us_sieve()) {
        return Ok(SieveUnit::Number);
    }
    let has_decimal = sieves.iter().any(|sieve| !sieve.number.is_whole());
    let numbers: Vec<&Num> = sieves.iter().map(|sieve| &sieve.number).collect();
    let are_own_names = sieves.iter().all(|sieve| sieve.cue == Cue::OwnName);
    if are_own_names || (has_decimal && !may_be_microns(&numbers)) {
        return Ok(SieveUnit::Mm);
    }
    Err(ask_for_unit(&numbers))
}

/// The unit of the bare numbers among these sieves. The error asks for it.
pub fn unit_of_sieves(labels: &[Option<Label>]) -> Result<SieveUnit, ReadError> {
    infer_unit(&bare_numbers(labels))
}

/// The unit of sizes that are lengths, and not the names of sieves. The error asks for it.
pub fn infer_length_unit(sizes: &[&Num]) -> Result<SieveUnit, ReadError> {
    let has_fine_sand = sizes.iter().any(|size| **size <= Num::ratio(1, 4));
    if has_fine_sand && !may_be_microns(sizes) {
        return Ok(SieveUnit::Mm);
    }
    Err(ask_for_unit(sizes))
}

/// Whether sizes would reach boulders in millimetres, with none that only millimetres explain.
fn may_be_microns(sizes: &[&Num]) -> bool {
    let shows_mm = |size: Size| {
        size == Sizes::DEFAULT.gravel
            || (Size::microns(62)..=Size::FINEST_SIEVE).contains(&size)
            || (size < Size::microns(100) && is_standard(size))
    };
    sizes.iter().any(|size| **size >= Num::int(250))
        && !sizes
            .iter()
            .filter_map(|size| Size::from_mm(size))
            .any(shows_mm)
}

fn ask_for_unit(sizes: &[&Num]) -> ReadError {
    let listed: Vec<String> = sizes.iter().take(6).map(|size| size.to_string()).collect();
    ReadError::unclear(message![
        format!("the sieves {} have no unit; give ", listed.join(", ")),
        Setting::SieveUnit.with_value("mm"),
        ", `um`, `number` or `inch`",
    ])
}
