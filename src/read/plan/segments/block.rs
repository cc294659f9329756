//! One of several tables on a sheet.

use crate::read::cells::Grid;
use crate::read::headers::Context;

/// The cells of one table, with the titles above it.
pub struct Block {
    pub grid: Grid,
    /// The texts above it that could be its name, nearest first.
    pub titles: Vec<String>,
    /// The columns of the sheet that stand with it, and are no part of it.
    pub columns_beside: Vec<usize>,
}

impl Block {
    /// A block whose headers start on this line.
    pub fn new(grid: Grid, header_line: u64, context: &Context) -> Block {
        let above = (0..grid.len()).take_while(|row| grid.line(*row) < header_line);
        let mut titles = Vec::from_iter(
            above
                .filter_map(|row| title(&grid, row, context))
                .map(str::to_owned),
        );
        titles.reverse();
        Block {
            grid,
            titles,
            columns_beside: Vec::new(),
        }
    }
}

/// The text of a row that has just one cell. Of `Sample: A`, it is `A`.
pub fn title<'t>(grid: &'t Grid, row: usize, context: &Context) -> Option<&'t str> {
    let mut filled = grid.filled(row);
    let (_, text) = filled.next().filter(|_| filled.next().is_none())?;
    let is_key = |name: &str| context.label(name).is_some_and(|label| label.is_key());
    match text.split_once(':') {
        Some((name, value)) if is_key(name) => Some(value.trim()).filter(|it| !it.is_empty()),
        _ => Some(text),
    }
}
