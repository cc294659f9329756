//! Parts a sheet into its tables, each with its own titles and headers.

mod block;
mod curves;
mod open_table;
mod own_keys;
mod sample_rows;
mod segmenter;

use super::survey::Headers;
use crate::read::cells::Grid;
use crate::read::error::ReadError;
use crate::read::headers::Context;
pub use block::Block;
pub use curves::share_their_sizes;
pub use open_table::{OpenTable, lone_cell};
pub use own_keys::repeat_their_keys;
pub use segmenter::{MAX_TITLE_ROWS, ROWS_AROUND_HEADERS, Segmenter};

/// The tables that stand side by side under one row of headers; none if there is only one.
pub fn side_by_side(
    grid: &Grid,
    headers: &Headers,
    context: &Context,
) -> Result<Vec<Block>, ReadError> {
    let curves = curves::split(grid, headers, context)?;
    if curves.is_empty() {
        own_keys::split(grid, headers, context)
    } else {
        Ok(curves)
    }
}

/// The tables one under another, where the first has these headers; none if it is the only one.
pub fn under_headers(
    grid: &Grid,
    headers: &Headers,
    context: &Context,
) -> Result<Vec<Block>, ReadError> {
    let starts = Segmenter::new(grid, headers, context).starts(grid)?;
    Ok(blocks(grid, &starts, context))
}

/// The same for tables with one column per sample, whose tests are named down this column.
pub fn beside_names(grid: &Grid, name_column: usize, context: &Context) -> Vec<Block> {
    let starts = sample_rows::starts(grid, name_column, context).into_iter();
    blocks(grid, &Vec::from_iter(starts.map(|row| (row, row))), context)
}

fn blocks(grid: &Grid, starts: &[(usize, usize)], context: &Context) -> Vec<Block> {
    if starts.len() < 2 {
        return Vec::new();
    }
    let ends = starts[1..]
        .iter()
        .map(|(start, _)| *start)
        .chain([grid.len()]);
    let block = |((start, header_row), end): (&(usize, usize), usize)| {
        Block::new(grid.slice(*start..end), grid.line(*header_row), context)
    };
    starts.iter().zip(ends).map(block).collect()
}
