//! Headers that take two rows, as with `Gravel` over `Coarse` and `Fine`.

use crate::read::headers::{Context, Label};
use crate::read::text::is_number;
use crate::sample::Cells;

/// Two rows, one above the other, that may be one set of headers.
pub struct RowPair<'t> {
    upper: Cells<'t>,
    lower: Cells<'t>,
    context: &'t Context,
    /// Whether a test's header in the upper row spans columns that the lower row names.
    pub splits_a_test: bool,
    /// Whether the upper row has the header of a column of sizes.
    has_size_column: bool,
}

impl<'t> RowPair<'t> {
    pub fn new(upper: Cells<'t>, lower: Cells<'t>, context: &'t Context) -> RowPair<'t> {
        RowPair {
            upper,
            lower,
            context,
            splits_a_test: splits_a_test(upper, lower, context),
            has_size_column: upper
                .iter()
                .any(|cell| context.label(cell) == Some(Label::Size)),
        }
    }

    /// The two rows as one set of headers; `None` if the lower has data under a header of the upper.
    pub fn join(&self) -> Option<Vec<String>> {
        let mut headers = Vec::new();
        let mut top = "";
        for column in 0..self.upper.len().max(self.lower.len()) {
            let own_top = self.upper.get(column).trim();
            let bottom = self.lower.get(column).trim();
            let is_spanned_from_left =
                self.splits_a_test && own_top.is_empty() && !bottom.is_empty();
            if !is_spanned_from_left {
                top = own_top;
            }
            headers.push(self.join_cells(top, bottom, self.upper.get(column + 1))?);
        }
        Some(headers)
    }

    /// The header of one column; `None` if `bottom` is data. `next_top` is to the right of `top`.
    fn join_cells(&self, top: &str, bottom: &str, next_top: &str) -> Option<String> {
        if top.is_empty() || bottom.is_empty() {
            return Some([top, bottom].concat());
        }
        let both = format!("{top} {bottom}");
        let [top_label, bottom_label, both_label] =
            [top, bottom, &both].map(|text| self.context.label(text));
        let is_amount = |label: &Option<Label>| matches!(label, Some(Label::Amount(_)));
        let bottom_is_number = is_number(bottom);
        let top_is_title = matches!(top_label, Some(Label::Amount(_) | Label::Size) | None);

        // A title spans its sieves, so one with another title right beside it has data below.
        let is_beside_other_amount =
            next_top.trim() != top && is_amount(&self.context.label(next_top));
        if bottom_is_number && is_amount(&top_label) && is_beside_other_amount {
            return None;
        }
        // A test of its own under a wider one, as `Silt` is under `Fines`.
        if self.splits_a_test
            && matches!(bottom_label, Some(Label::Test(_)))
            && !matches!(both_label, Some(Label::Part(..)))
        {
            return Some(bottom.to_owned());
        }
        // The two read as one header, as `Percent passing` and `4.75` do.
        if both_label.is_some() && (top_is_title || !bottom_is_number) {
            return Some(both);
        }
        // A sample's name over what its column holds: the table has one column per sample.
        if self.has_size_column && top_label.is_none() && is_amount(&bottom_label) {
            return None;
        }
        // A known header under a title that adds nothing, as `LL` is under `Atterberg limits`.
        if top_is_title && bottom_label.is_some() && (!bottom_is_number || next_top.is_empty()) {
            return Some(bottom.to_owned());
        }
        (top_is_title || self.splits_a_test).then_some(both)
    }
}

fn splits_a_test(upper: Cells, lower: Cells, context: &Context) -> bool {
    let has_word_below = |column| {
        let cell = lower.get(column).trim();
        cell.len() > 3 && cell.contains(char::is_alphabetic)
    };
    let test_spans_next = |column| {
        matches!(context.label(upper.get(column)), Some(Label::Test(_)))
            && upper.get(column + 1).trim().is_empty()
    };
    let is_split =
        |column| test_spans_next(column) && has_word_below(column) && has_word_below(column + 1);
    !lower.iter().any(is_number) && (0..upper.len()).any(is_split)
}
