//! Whether the sieve columns hold percent passing or amounts retained.

use super::missing_code::is_missing_code;
use super::ranges::RANGES_SLACK;
use crate::exact::Num;
use crate::message::{Setting, message};
use crate::read::error::ReadError;
use crate::read::headers::{Label, Title, find_label, title};
use crate::read::options::SieveValues;
use crate::read::text::rough_number;
use crate::sample::{Cells, Size};

/// How many points a curve may rise towards a finer sieve, and still look like percent passing.
const RISE_ALLOWED: i64 = 2;

/// The headers decide first, then the titles above them, and then the numbers.
pub fn infer(
    labels: &[Option<Label>],
    titles: &[String],
    rows: &[Cells],
) -> Result<SieveValues, ReadError> {
    if let Some(values) = stated_by_headers(labels, rows) {
        return Ok(values);
    }
    let values = match titles.iter().find_map(|text| title(text)) {
        Some(Title::States(values)) => Some(values),
        Some(Title::Unclear) => None,
        None => shown_by_numbers(labels, rows),
    };
    values.ok_or_else(|| {
        ReadError::unclear(message![
            "the sieve columns could be percent passing or amounts retained; say which with ",
            Setting::SieveValues,
        ])
    })
}

fn stated_by_headers(labels: &[Option<Label>], rows: &[Cells]) -> Option<SieveValues> {
    let has_data = |column: &usize| {
        rows.is_empty() || rows.iter().any(|row| !row.get(*column).trim().is_empty())
    };
    let stated = (0..labels.len())
        .filter(has_data)
        .filter_map(|column| match labels[column] {
            Some(Label::Sieve(_, values)) => values,
            Some(Label::Amount(values) | Label::Paired(_, values)) => Some(values),
            _ => None,
        });
    // A sieve with no word of its own is most often percent passing, even beside a `+#4`.
    let has_unstated = labels
        .iter()
        .any(|label| matches!(label, Some(Label::Sieve(_, None))));
    stated
        .filter(|values| !has_unstated || *values != SieveValues::Cumulative)
        .min()
}

/// What the numbers of one row could be.
#[derive(PartialEq)]
enum RowKind {
    Passing,
    Masses,
    /// They are no curve, and add up to 100.
    Parts,
    /// They are a curve, and add up to 100 too.
    CurveOrParts,
    Either,
}

/// What most rows look like; `None` if every row could be either.
fn shown_by_numbers(labels: &[Option<Label>], rows: &[Cells]) -> Option<SieveValues> {
    let mut sieves: Vec<(Size, usize)> = labels
        .iter()
        .enumerate()
        .filter_map(|(column, label)| Some((label.as_ref()?.size()?, column)))
        .collect();
    sieves.sort();
    let pan_column = find_label(labels, &Label::Pan);
    // `Fondo` and `Fundo` are also the bottom of a layer, whose column is with those of the depths.
    let is_pan_certain =
        pan_column.is_some_and(|pan| sieves.iter().any(|(_, column)| column.abs_diff(pan) == 1));
    let total_column = find_label(labels, &Label::Total);

    let mut kinds = Vec::new();
    for row in rows {
        let number = |column: usize| {
            let cell = row.get(column);
            rough_number(cell).filter(|_| !is_missing_code(cell))
        };
        let values: Vec<Num> = sieves
            .iter()
            .filter_map(|(_, column)| number(*column))
            .collect();
        kinds.extend(row_kind(
            &values,
            pan_column.and_then(number),
            is_pan_certain,
            total_column.and_then(number),
        ));
    }
    let count = |wanted: RowKind| kinds.iter().filter(|kind| **kind == wanted).count();
    let are_all_unclear = !kinds.is_empty() && count(RowKind::Either) == kinds.len();
    // Three sieves of one sample add up to 100 by chance too easily.
    let is_chance = count(RowKind::Parts) == 0 && kinds.len() == 1 && sieves.len() <= 3;
    let mostly_add_up = (count(RowKind::Parts) + count(RowKind::CurveOrParts)) * 2 > kinds.len();
    if are_all_unclear || (mostly_add_up && !is_chance) {
        None
    } else if count(RowKind::Masses) > count(RowKind::Passing) + count(RowKind::CurveOrParts) {
        Some(SieveValues::Mass)
    } else {
        Some(SieveValues::Passing)
    }
}

/// `values` run from the finest sieve to the coarsest. A row without any says nothing.
fn row_kind(
    values: &[Num],
    pan: Option<Num>,
    is_pan_certain: bool,
    total: Option<Num>,
) -> Option<RowKind> {
    let coarsest = values.last()?;
    let is_curve = *coarsest <= Num::HUNDRED
        && values.is_sorted_by(|finer, coarser| *finer <= coarser + Num::int(RISE_ALLOWED));
    if let Some(pan) = pan.filter(|mass| !mass.is_zero()) {
        let could_be_running_totals = values.len() > 2
            && values.is_sorted_by(|finer, coarser| finer >= coarser)
            && pan >= values[0];
        let could_be_passing = is_curve && (!is_pan_certain || *coarsest == Num::HUNDRED);
        return Some(if could_be_running_totals || could_be_passing {
            RowKind::Either
        } else {
            RowKind::Masses
        });
    }
    let sum = values.iter().fold(Num::ZERO, |sum, value| sum + value);
    let fits_total = total.is_some_and(|total| sum <= total);
    let is_whole_sample = values.len() > 2 && (sum - Num::HUNDRED).abs() <= RANGES_SLACK;
    Some(match (fits_total, is_curve) {
        (true, true) if *coarsest != Num::HUNDRED => RowKind::Either,
        (true, false) => RowKind::Masses,
        (false, false) if is_whole_sample => RowKind::Parts,
        (false, true) if is_whole_sample && *coarsest < Num::HUNDRED - RANGES_SLACK => {
            RowKind::CurveOrParts
        }
        _ => RowKind::Passing,
    })
}
