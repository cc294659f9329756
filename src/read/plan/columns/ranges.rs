//! Columns that each hold the percent between two sizes, such as `63-125 µm`.
//!
//! Depths and blow counts have such headers too. So the ranges must join up, and their numbers must
//! add up to the whole sample.

use super::evidence::Evidence;
use crate::exact::Num;
use crate::message::{Message, Setting};
use crate::read::error::ReadError;
use crate::read::headers::{
    Context, Label, SizeRange, Words, find_label, has_any, infer_length_unit, is_among, opening,
    tokens,
};
use crate::read::options::{SieveUnit, SieveValues};
use crate::read::text::{rough_number, shorten};
use crate::sample::{Cells, Field};

/// How many points the ranges of a sample may be from 100 %.
pub const RANGES_SLACK: Num = Num::int(2);
/// Fewer ranges are fractions, and not a curve.
const MIN_RANGES: usize = 3;
/// No instrument gives more, and the work of joining them grows with their square.
const MAX_RANGES: usize = 500;

/// A range as its header writes it.
#[derive(Clone)]
struct RangeHeader {
    column: usize,
    /// 0 if it is open below.
    lower: Num,
    /// `None` if it is open above.
    upper: Option<Num>,
    unit: Option<SieveUnit>,
}

impl RangeHeader {
    fn parse(column: usize, header: &str) -> Option<RangeHeader> {
        if !header.contains(|c: char| c.is_ascii_digit()) {
            return None;
        }
        let words = tokens(header);
        let has = |list: Words| has_any(&words, list);
        let unit = match (has(Words::MM), has(Words::MICRON)) {
            (true, true) => return None,
            (true, false) => Some(SieveUnit::Mm),
            (false, true) => Some(SieveUnit::Um),
            (false, false) => None,
        };
        let numbers: Vec<Num> = words.iter().filter_map(|word| Num::parse(word)).collect();
        let is_other_unit = |word: &String| {
            is_among(word, Words::LENGTH_UNIT.or(Words::NUMBER).or(Words::INCH)) || word == "/"
        };
        if unit.is_none() && words.iter().any(is_other_unit) {
            return None;
        }
        let (lower, upper) = match &numbers[..] {
            [one, other] if one != other => (one.min(other), Some(one.max(other))),
            [upper] if has_any(&words, "<") => (&Num::ZERO, Some(upper)),
            [lower] if has_any(&words, ">") => (lower, None),
            _ => return None,
        };
        Some(RangeHeader {
            column,
            lower: lower.clone(),
            upper: upper.cloned(),
            unit,
        })
    }

    fn sizes(&self, usual_unit: SieveUnit) -> SizeRange {
        let size = |number: &Num| opening(number, self.unit.unwrap_or(usual_unit));
        SizeRange {
            lower: size(&self.lower),
            upper: self.upper.as_ref().and_then(size),
        }
    }

    /// Its bounds, in a form that compares across units.
    fn bounds(&self, usual_unit: Option<SieveUnit>) -> (Num, Option<Num>) {
        let is_microns = self.unit.or(usual_unit) == Some(SieveUnit::Um);
        let factor = Num::int(if is_microns { 1 } else { 1000 });
        let upper = self.upper.as_ref().map(|upper| upper * &factor);
        (&self.lower * &factor, upper)
    }
}

/// The longest run of ranges in which each starts where the last ended, finest first. That leaves
/// out a column that adds up several others.
fn joined_ranges<'h>(headers: impl Iterator<Item = &'h str>) -> Vec<RangeHeader> {
    let mut ranges: Vec<RangeHeader> = headers
        .enumerate()
        .filter_map(|(column, header)| RangeHeader::parse(column, header))
        .take(MAX_RANGES)
        .collect();
    let unit = ranges.iter().find_map(|range| range.unit);
    ranges.sort_by_cached_key(|range| range.bounds(unit));
    let bounds: Vec<_> = ranges.iter().map(|range| range.bounds(unit)).collect();
    // For each range, the length of the longest run that ends with it, and the range before it.
    let mut runs: Vec<(usize, Option<usize>)> = Vec::new();
    for (index, (lower, _)) in bounds.iter().enumerate() {
        let before = (0..index)
            .filter(|other| bounds[*other].1.as_ref() == Some(lower))
            .max_by_key(|other| runs[*other].0);
        runs.push((before.map_or(1, |other| runs[other].0 + 1), before));
    }
    let last = (0..runs.len()).max_by_key(|index| runs[*index].0);
    let mut run: Vec<RangeHeader> = std::iter::successors(last, |index| runs[*index].1)
        .map(|index| ranges[index].clone())
        .collect();
    run.reverse();
    if run.len() < MIN_RANGES {
        run.clear();
    }
    run
}

/// The positions of the texts that could be a set of size ranges.
pub fn range_positions<'t>(texts: impl Iterator<Item = &'t str>) -> Vec<usize> {
    let ranges = joined_ranges(texts);
    ranges.iter().map(|range| range.column).collect()
}

/// The ranges among the cells of a column of sizes, by their positions. `unit` is that of the setting
/// or the header, and the error asks for one.
pub fn ranges_among(
    cells: &[&str],
    unit: Option<SieveUnit>,
) -> Result<Vec<(usize, SizeRange)>, ReadError> {
    let ranges = joined_ranges(cells.iter().copied());
    if ranges.is_empty() {
        return Ok(Vec::new());
    }
    let unit = usual_unit(&ranges, cells, unit)?;
    Ok(ranges
        .iter()
        .map(|it| (it.column, it.sizes(unit)))
        .collect())
}

/// Labels the ranges, if they are the table's curve. The note says why they are not read, and the
/// error asks for their unit.
pub fn label_columns(
    labels: &mut [Option<Label>],
    evidence: &Evidence,
    context: &Context,
) -> Result<Option<Message>, ReadError> {
    let headers = evidence.headers;
    let is_sieve = |column: usize| matches!(labels[column], Some(Label::Sieve(..)));
    // A named fraction is not taken, as its name and its sizes may disagree.
    let free_headers = headers.iter().enumerate().map(|(column, header)| {
        let is_free = (labels[column].is_none() || is_sieve(column)) && !context.is_mapped(header);
        if is_free { header.as_str() } else { "" }
    });
    let ranges = joined_ranges(free_headers);
    let (Some(first), Some(last)) = (ranges.first(), ranges.last()) else {
        return Ok(None);
    };
    let not_read = |reason: &str| {
        let [first, last] = [first, last].map(|range| shorten(&headers[range.column]));
        Ok(Some(
            format!("`{first}` to `{last}` are not read as ranges of sizes: {reason}").into(),
        ))
    };
    let is_own_sieve = |column: usize| {
        let is_certain = !labels[column].as_ref().is_some_and(Label::is_weak_sieve);
        is_sieve(column) && is_certain && RangeHeader::parse(column, &headers[column]).is_none()
    };
    if (0..labels.len()).any(is_own_sieve) {
        return not_read("the sieves are read in their place");
    }
    // With no numbers at all, only a unit shows that they are sizes.
    let columns = Vec::from_iter(ranges.iter().map(|range| range.column));
    let has_unit = ranges.iter().any(|range| range.unit.is_some());
    if !make_up_whole(&columns, evidence.rows).unwrap_or(has_unit) {
        return not_read("they do not add up to 100 %");
    }
    if context
        .options
        .sieve_values
        .is_some_and(|values| values != SieveValues::Retained)
    {
        let reason = "each column is the percent between two sizes";
        return Err(ReadError::does_not_fit(Setting::SieveValues, reason));
    }
    let usual_unit = usual_unit(&ranges, headers, context.options.sieve_unit)?;
    // Ranges that stop short of the gravel beside them are parts of the rest of the sample.
    let top = last.sizes(usual_unit).upper;
    let gravel = find_label(labels, &Label::Test(Field::Gravel));
    let has_gravel = |row: &Cells| {
        let percent = gravel.and_then(|column| rough_number(row.get(column)));
        percent.is_some_and(|percent| percent.sign().is_gt())
    };
    if top.is_some_and(|top| top <= context.sizes().gravel) && evidence.rows.iter().any(has_gravel)
    {
        return not_read("they add up to 100 % without the gravel");
    }
    // A column such as `<63 µm` beside the ranges only adds some of them up.
    for label in labels.iter_mut() {
        label.take_if(|label| matches!(label, Label::Sieve(..)));
    }
    for range in &ranges {
        labels[range.column] = Some(Label::Range(range.sizes(usual_unit)));
    }
    Ok(None)
}

/// Whether these columns add up to 100, or to 1, in at least half of the rows with numbers; `None` if
/// no row has any.
pub fn make_up_whole(columns: &[usize], rows: &[Cells]) -> Option<bool> {
    let sums = rows
        .iter()
        .filter_map(|row| sum_of(columns.iter().map(|it| row.get(*it))));
    let (whole, others): (Vec<Num>, Vec<Num>) = sums.partition(is_whole_sample);
    (whole.len() + others.len() > 0).then_some(whole.len() >= others.len())
}

/// The sum of the cells that have a number over 0, if any has.
pub fn sum_of<'t>(cells: impl Iterator<Item = &'t str>) -> Option<Num> {
    let numbers = cells.filter_map(|cell| rough_number(cell.trim().trim_end_matches('%')));
    let amounts = numbers.filter(|number| number.sign().is_gt());
    amounts.reduce(|sum, number| sum + number)
}

/// Whether a sum is about 100, or about 1.
pub fn is_whole_sample(sum: &Num) -> bool {
    let is_hundred = |sum: &Num| (sum - Num::HUNDRED).abs() <= RANGES_SLACK;
    is_hundred(sum) || is_hundred(&(sum * Num::HUNDRED))
}

/// The unit of the ranges that give none.
fn usual_unit(
    ranges: &[RangeHeader],
    headers: &[impl AsRef<str>],
    stated: Option<SieveUnit>,
) -> Result<SieveUnit, ReadError> {
    let written = ranges.iter().find_map(|range| Some((range.unit?, range)));
    match (stated, written) {
        (Some(SieveUnit::Number | SieveUnit::Inch), _) => Err(ReadError::does_not_fit(
            Setting::SieveUnit,
            "ranges of sizes are read in `mm` or `um`",
        )),
        (Some(stated), Some((unit, range))) if stated != unit => Err(ReadError::does_not_fit(
            Setting::SieveUnit,
            format!(
                "`{}` gives another unit",
                shorten(headers[range.column].as_ref())
            ),
        )),
        (Some(unit), _) | (None, Some((unit, _))) => Ok(unit),
        (None, None) => {
            let bounds: Vec<&Num> = ranges.iter().filter_map(|it| it.upper.as_ref()).collect();
            infer_length_unit(&bounds)
        }
    }
}
