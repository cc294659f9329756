//! A curve that no known header points to. It is found by the shape of its numbers.

use super::column_per_sample;
use crate::exact::Num;
use crate::message::{Message, Setting, message};
use crate::read::cells::Grid;
use crate::read::headers::{Context, Label, Words, are_mostly_sieves, is_among, tokens};
use crate::read::options::Layout;
use crate::read::plan::draft::Proposal;
use crate::read::plan::survey::{SEARCH_LIMIT, Survey, count_tests};
use crate::read::text::{is_number, rough_number, shorten};
use crate::sample::Cells;

/// Fewer points are too easily something else.
const MIN_POINTS: usize = 4;
/// The letters that stand for a size. Others, such as `t` and `z`, are times and depths.
const SIZE_SYMBOLS: [&str; 5] = ["d", "x", "ø", "ф", "д"];

pub fn propose(survey: &Survey) -> Option<Proposal> {
    let is_allowed = survey.allows(Layout::RowPerSieve) || survey.allows(Layout::ColumnPerSample);
    let curve =
        PlainCurve::find(survey.grid).filter(|_| is_allowed && count_tests(&survey.across) == 0)?;
    let fits = survey.is_stated() || curve.has_sizes(&survey.context);
    fits.then(|| column_per_sample::proposal(curve.column, Vec::new()))
}

/// Two columns of numbers that rise together, as sizes and the percent passing them do.
pub struct PlainCurve<'t> {
    /// The one that would have the sizes.
    pub column: usize,
    /// The text over it, which may be empty.
    header: &'t str,
    /// From the finest to the coarsest.
    sizes: Vec<Num>,
    reaches_hundred: bool,
}

impl<'t> PlainCurve<'t> {
    /// Looks at the first column of numbers, and the next.
    pub fn find(grid: &'t Grid) -> Option<PlainCurve<'t>> {
        let has_numbers = |column: &usize| grid.column(*column).any(is_number);
        let column = (0..grid.width(0..grid.len()).min(SEARCH_LIMIT)).find(has_numbers)?;
        let point = |cells: Cells| {
            let amount = cells.get(column + 1).trim().trim_end_matches('%');
            rough_number(cells.get(column)).zip(rough_number(amount))
        };
        let mut points: Vec<(Num, Num)> = grid.rows_from(0).filter_map(point).collect();
        if points.is_sorted_by(|a, b| a.0 > b.0) {
            points.reverse();
        }
        let (finest, coarsest) = (points.first()?, points.last()?);
        let is_curve = points.len() >= MIN_POINTS
            && points.is_sorted_by(|a, b| a.0 < b.0 && a.1 <= b.1)
            && finest.1.sign().is_ge()
            && finest.1 < coarsest.1
            && coarsest.1 <= Num::HUNDRED;
        let above = grid.column(column).take_while(|cell| !is_number(cell));
        is_curve.then(|| PlainCurve {
            column,
            header: above.last().unwrap_or_default(),
            sizes: points.iter().map(|(size, _)| size.clone()).collect(),
            reaches_hundred: coarsest.1 == Num::HUNDRED,
        })
    }

    /// Depths, times and loads rise too, but seldom from so low, and at the openings of sieves.
    pub fn has_sizes(&self, context: &Context) -> bool {
        if context.options.sieve_unit.is_some() {
            return true;
        }
        let is_fine_sand = |size: &Num| size.sign().is_gt() && *size < Num::ratio(1, 4);
        let are_sieves = are_mostly_sieves(&self.sizes);
        let words = tokens(self.header);
        let is_unit = |word: &String| is_among(word, Words::SIZE_UNIT);
        let is_symbol = |word: &String| SIZE_SYMBOLS.contains(&word.as_str()) || is_unit(word);
        let is_size = |word: &String| context.label(word) == Some(Label::Size);
        let fits = if words.iter().all(is_symbol) || words.iter().any(is_size) {
            self.reaches_hundred || are_sieves
        } else {
            // A settlement or a penetration is in millimetres too.
            words.iter().any(is_unit) && self.reaches_hundred && are_sieves
        };
        fits && self.sizes.first().is_some_and(is_fine_sand)
    }

    /// How to have it read, where its sizes are in doubt.
    pub fn advice(&self) -> Message {
        let name = match self.header.trim() {
            "" => format!("column {}", self.column + 1),
            header => format!("`{}`", shorten(header)),
        };
        message![
            format!(
                "if {name} has particle sizes, \
                 with the percent passing beside them, give their unit, as in "
            ),
            Setting::SieveUnit.with_value("mm"),
        ]
    }
}
