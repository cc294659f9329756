//! Tables side by side, each with one row per sample and its own columns of keys.

use std::collections::HashSet;
use std::ops::Range;

use super::block::Block;
use crate::read::cells::Grid;
use crate::read::error::ReadError;
use crate::read::headers::{Context, Label};
use crate::read::plan::survey::Headers;
use crate::read::text::number_repeats;

/// Whether the headers could belong to such tables. If so, every row must be read to be sure,
/// since two lists of samples may keep in step for any number of rows.
pub fn repeat_their_keys(headers: &Headers, context: &Context) -> bool {
    tables(headers, context).is_some()
}

/// A block for each table, if some row is about one sample on the left and another on the right.
pub fn split(grid: &Grid, headers: &Headers, context: &Context) -> Result<Vec<Block>, ReadError> {
    let Some(tables) = tables(headers, context) else {
        return Ok(Vec::new());
    };
    let cells = |column: usize| grid.column(column).skip(headers.rows.end).map(str::trim);
    let is_apart = |table: &Neighbour| {
        let follows_gap = headers.names[table.columns.start - 1].is_empty();
        tables[0]
            .keys
            .iter()
            .zip(&table.keys)
            .any(|(&left, &right)| {
                let mut rows = cells(left).zip(cells(right));
                let differ = rows.any(|(left, right)| !right.is_empty() && left != right);
                // With no gap and no name in common, they may be two names of one sample.
                let names: HashSet<&str> = cells(left).filter(|it| !it.is_empty()).collect();
                differ && (follows_gap || cells(right).any(|it| names.contains(it)))
            })
    };
    if !tables[1..].iter().any(is_apart) {
        return Ok(Vec::new());
    }
    let block = |table: &Neighbour| {
        let columns = Vec::from_iter(table.columns.clone());
        let own = grid.part(0..grid.len(), &columns, |row, column| {
            grid.cell(row, column)
        });
        Block::new(own, grid.line(headers.rows.start), context)
    };
    let overflows = |row: &usize| {
        let mut extra = grid.cells(*row).iter().skip(headers.names.len());
        !context.stores_numbers && extra.any(|cell| !cell.trim().is_empty())
    };
    if let Some(row) = (headers.rows.end..grid.len()).find(overflows) {
        let reason = "the row has more cells than there are headers, so its cells may have slipped \
                      from one table into the next; look for a comma in a number or a name";
        return Err(ReadError::unclear(reason).on_line(grid.line(row)));
    }
    Ok(tables.iter().map(block).collect())
}

/// One of the tables.
struct Neighbour {
    columns: Range<usize>,
    /// The columns of its keys, in the order of the first table's.
    keys: Vec<usize>,
}

/// Two or more runs of columns that each have a test, and the same headers for their keys.
fn tables(headers: &Headers, context: &Context) -> Option<Vec<Neighbour>> {
    let names = &headers.names;
    let label = |column: usize| context.label_unless_overridden(&names[column]);
    let is_key = |column: &usize| {
        matches!(
            label(*column),
            Some(Label::Id(0 | 1) | Label::Hole | Label::Depth)
        )
    };
    let are_alike = |one: usize, other: usize| names[one].eq_ignore_ascii_case(&names[other]);
    let first_key = (0..names.len()).find(is_key)?;
    let numbered = number_repeats(names.clone());
    let is_twin =
        |column: &usize| are_alike(first_key, *column) && !context.is_mapped(&numbered[*column]);
    let later = (first_key + 1..names.len()).filter(is_twin);
    let twins = Vec::from_iter([first_key].into_iter().chain(later));

    let parted_at = |border: &dyn Fn(usize, usize) -> usize| -> Option<Vec<Neighbour>> {
        let borders = Vec::from_iter(twins.array_windows().map(|[a, b]| border(*a, *b)));
        let first_keys: Vec<usize> = (0..*borders.first()?).filter(is_key).collect();
        let starts = [0].into_iter().chain(borders.iter().copied());
        let ends = borders.iter().copied().chain([names.len()]);
        let table = |(start, end): (usize, usize)| {
            let own_key = |key: &usize| (start..end).find(|column| are_alike(*key, *column));
            let keys = first_keys.iter().map(own_key).collect::<Option<_>>()?;
            let has_test = (start..end).filter_map(label).any(|it| it.is_test());
            has_test.then_some(Neighbour {
                columns: start..end,
                keys,
            })
        };
        starts.zip(ends).map(table).collect()
    };
    // An empty column parts two tables. Without one, each starts with its key, or else ends with it.
    let after_gap = |left: usize, right: usize| {
        let gap = (left..right).rfind(|column| names[*column].is_empty());
        gap.map_or(right, |gap| gap + 1)
    };
    parted_at(&after_gap)
        .or_else(|| parted_at(&|_, right| right))
        .or_else(|| parted_at(&|left, _| left + 1))
}
