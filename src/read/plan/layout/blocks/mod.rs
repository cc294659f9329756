//! Several tables on one sheet, each with its own headers. Each is then read as if it were a file.

pub mod own_keys;
pub mod side_by_side;
pub mod stacked;

use std::collections::HashMap;

use super::Layout;
use super::headers::Headers;
use crate::read::cells::Grid;
use crate::read::error::ReadError;
use crate::read::headers::Context;
pub use own_keys::repeat_their_keys;
pub use side_by_side::share_their_sizes;

/// One of the tables.
pub struct Block {
    pub grid: Grid,
    /// The texts above it that could be its name, nearest first.
    titles: Vec<String>,
}

impl Block {
    /// The nearest text above it that no other block has.
    pub fn name(&self) -> Option<&str> {
        self.titles.first().map(String::as_str)
    }
}

/// The tables of a grid whose first table has this layout; none if that is the only one.
pub fn split(grid: &Grid, layout: &Layout, context: &Context) -> Result<Vec<Block>, ReadError> {
    let mut blocks = match layout {
        Layout::Wide(headers) => split_across(grid, headers, context)?,
        _ => Vec::new(),
    };
    if blocks.is_empty() {
        blocks = stacked::split(grid, layout, context)?;
    }
    let mut counts: HashMap<String, usize> = HashMap::new();
    for title in blocks.iter().flat_map(|block| &block.titles) {
        *counts.entry(title.clone()).or_default() += 1;
    }
    for block in &mut blocks {
        block.titles.retain(|title| counts[title] == 1);
    }
    Ok(blocks)
}

/// The tables that stand side by side under one row of headers; none if there is only one.
pub fn split_across(
    grid: &Grid,
    headers: &Headers,
    context: &Context,
) -> Result<Vec<Block>, ReadError> {
    let curves = side_by_side::split(grid, headers, context)?;
    if curves.is_empty() {
        own_keys::split(grid, headers, context)
    } else {
        Ok(curves)
    }
}

/// The text of a row that has just one cell. Of `Sample: A`, it is `A`.
fn title<'t>(grid: &'t Grid, row: usize, context: &Context) -> Option<&'t str> {
    let cells = grid.cells(row).iter().map(str::trim);
    let mut filled = cells.filter(|cell| !cell.is_empty());
    let text = filled.next().filter(|_| filled.next().is_none())?;
    let is_key = |name: &str| context.label(name).is_some_and(|label| label.is_key());
    match text.split_once(':') {
        Some((name, value)) if is_key(name) => Some(value.trim()).filter(|it| !it.is_empty()),
        _ => Some(text),
    }
}

fn titles_above(grid: &Grid, header_row: usize, context: &Context) -> Vec<String> {
    let titles = (0..header_row)
        .rev()
        .filter_map(|row| title(grid, row, context));
    titles.map(str::to_owned).collect()
}
