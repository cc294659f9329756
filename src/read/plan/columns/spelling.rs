//! What one file's headers show only together: a prefix that they share, and names that differ
//! only in their capitals.

use crate::read::cells::Grid;
use crate::read::headers::{Context, Prefixes};
use crate::read::limits::HEAD_ROWS;

/// How many of the first rows, and of the first columns, may have the names of the tests.
const ROWS_SEARCHED: usize = 60;
const COLUMNS_SEARCHED: usize = 3;
/// How many cells of a row are looked at.
const MAX_CELLS: usize = 2000;

impl Context {
    /// The context for a table whose headers are somewhere among its first rows or columns.
    pub fn for_grid(&self, grid: &Grid) -> Context {
        let rows = grid.rows_from(0).take(ROWS_SEARCHED);
        let across = rows.map(|cells| cells.iter().take(MAX_CELLS).collect());
        let down = (0..COLUMNS_SEARCHED).map(|at| grid.column(at).take(HEAD_ROWS).collect());
        self.for_headers(across.chain(down))
    }

    /// The context for the first of these lists that names some tests.
    pub fn for_headers<'h>(&self, candidates: impl IntoIterator<Item = Vec<&'h str>>) -> Context {
        let mut context = self.clone();
        for headers in candidates {
            for mapping in &mut context.options.map {
                mapping.tell_apart(&headers);
            }
            if let Some(prefixes) = Prefixes::among(&headers, self.sizes()) {
                context.prefixes = prefixes;
                break;
            }
        }
        context
    }

    /// The part of a header that says what its column holds.
    pub fn without_prefix<'h>(&self, header: &'h str) -> &'h str {
        self.prefixes.strip(header, self.sizes())
    }
}
