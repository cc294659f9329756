//! Tables with one row per sieve. The rows of one sample need not be together.

use indexmap::IndexMap;

use crate::message::{Setting, message};
use crate::read::cells::Grid;
use crate::read::error::ReadError;
use crate::read::headers::{Label, size_column_unit};
use crate::read::options::SieveUnit;
use crate::read::plan::columns::plan::{ColumnPlan, KeyColumns, SampleKey};
use crate::read::plan::columns::settings::can_hold;

/// The two columns that hold the curve.
#[derive(Clone, Copy)]
pub struct CurveColumns {
    pub size: usize,
    pub amount: usize,
}

impl CurveColumns {
    /// Prefers sizes in millimetres, and the kind of amount that the plan reads.
    pub fn find(headers: &[String], plan: &ColumnPlan) -> Result<CurveColumns, ReadError> {
        let label = |column: usize| plan.labels[column].as_ref();
        let size = (0..headers.len())
            .filter(|column| label(*column) == Some(&Label::Size))
            .min_by_key(|column| size_column_unit(&headers[*column]) != Some(SieveUnit::Mm));
        let amount = (0..headers.len())
            .filter(|column| matches!(label(*column), Some(Label::Amount(_))))
            .min_by_key(|column| {
                let own = label(*column).and_then(Label::amount).unwrap_or_default();
                let wanted = plan.style.sieves;
                (own != wanted, !can_hold(&headers[*column], own, wanted))
            });
        match (size, amount) {
            (Some(size), Some(amount)) => Ok(CurveColumns { size, amount }),
            _ => Err(ReadError::unclear(message![
                "a table with one row per sieve needs both \
                 `size` and `passing` or `retained`; see ",
                Setting::Map,
            ])),
        }
    }
}

/// The rows of each id, hole and depth. A row that gives none of them goes with the one above.
pub fn rows_by_sample<'t>(
    grid: &'t Grid,
    first_row: usize,
    keys: &KeyColumns,
) -> IndexMap<SampleKey<'t>, Vec<usize>> {
    let mut samples: IndexMap<SampleKey, Vec<usize>> = IndexMap::new();
    let mut current = SampleKey::default();
    for row in first_row..grid.len() {
        let given = keys.read(grid.cells(row));
        let changes = |given: &str, above: &str| !given.is_empty() && given != above;
        if changes(given.id, current.id)
            || changes(given.hole, current.hole)
            || changes(given.depth, current.depth)
        {
            // A hole's name may be on its first row only.
            let hole = if given.hole.is_empty() {
                current.hole
            } else {
                given.hole
            };
            current = SampleKey { hole, ..given };
        }
        samples.entry(current).or_default().push(row);
    }
    samples
}
