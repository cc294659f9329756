//! Tables that have nothing but ranges of sizes, such as `63-125 µm`.

use super::named_rows::range_rows;
use super::{column_per_sample, row_per_sample};
use crate::read::headers::Label;
use crate::read::options::Layout;
use crate::read::plan::columns::range_positions;
use crate::read::plan::draft::Proposal;
use crate::read::plan::survey::{Headers, SEARCH_LIMIT, Survey, count_tests};
use crate::sample::Cells;

/// The ranges are headers, over one row per sample.
pub fn propose_across(survey: &Survey) -> Option<Proposal> {
    if count_tests(&survey.across) > 0 || !survey.allows(Layout::RowPerSample) {
        return None;
    }
    let has_ranges = |cells: Cells| !range_positions(cells.iter()).is_empty();
    let row = survey
        .grid
        .rows_from(0)
        .take(SEARCH_LIMIT)
        .position(has_ranges)?;
    let headers = Headers::on_row(survey.grid, row, &survey.context);
    Some(row_per_sample::proposal(headers, vec![Label::Size]))
}

/// The ranges run down a column of sizes, beside one column per sample.
pub fn propose_down(survey: &Survey) -> Option<Proposal> {
    if count_tests(&survey.across) > 0 || !survey.allows(Layout::ColumnPerSample) {
        return None;
    }
    let grid = survey.grid;
    let has_ranges = |column: &usize| !range_rows(grid, *column, &survey.context).is_empty();
    let column = (0..grid.width(0..grid.len()).min(SEARCH_LIMIT)).find(has_ranges)?;
    Some(column_per_sample::proposal(column, vec![Label::Size]))
}
