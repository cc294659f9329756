//! Tables whose sizes and amounts are in pairs of columns, as in `Size 1, Passing 1, Size 2, Passing 2`.

use super::{row_per_sample, row_per_sieve};
use crate::read::options::Layout;
use crate::read::plan::columns::find_pairs;
use crate::read::plan::draft::Proposal;
use crate::read::plan::segments::share_their_sizes;
use crate::read::plan::survey::{Headers, SEARCH_LIMIT, Survey, count_tests};
use crate::read::text::is_number;
use crate::sample::Cells;

pub fn propose(survey: &Survey) -> Option<Proposal> {
    let (grid, context) = (survey.grid, &survey.context);
    // Under headers that name several tests, pairs would start another table.
    let end = match &survey.headers {
        Some(headers) if count_tests(&survey.across) > 1 => headers.rows.end,
        _ => SEARCH_LIMIT,
    };
    let pairs_in = |cells: Cells| {
        let words = cells.iter().filter(|it| !it.is_empty() && !is_number(it));
        let pairs =
            (words.count() >= 4).then(|| find_pairs(&Vec::from_iter(cells.iter()), context));
        pairs.filter(|pairs| !pairs.is_empty())
    };
    let mut rows = grid.rows_from(0).take(end).enumerate();
    let (row, pairs) = rows.find_map(|(row, cells)| Some((row, pairs_in(cells)?)))?;
    let headers = match &survey.headers {
        Some(stated) if context.options.header_rows.is_some() => stated.clone(),
        _ => Headers::on_row(grid, row, context),
    };
    if !survey.allows(Layout::Pairs)
        || (share_their_sizes(grid, &headers, context) && !survey.is_stated())
    {
        return None;
    }
    let size_columns = Vec::from_iter(pairs.iter().map(|pair| pair.size));
    let mut evidence = row_per_sieve::evidence(survey, &headers, &size_columns);
    evidence.extend(pairs.first().map(|pair| pair.label()));
    Some(Proposal {
        layout: Layout::Pairs,
        ..row_per_sample::proposal(headers, evidence)
    })
}
