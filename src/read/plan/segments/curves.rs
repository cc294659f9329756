//! Curves side by side, each with its own column of sizes.

use std::collections::HashSet;
use std::ops::Range;

use super::block::Block;
use crate::exact::Num;
use crate::read::cells::Grid;
use crate::read::error::ReadError;
use crate::read::headers::{Context, Label, size_cell_label};
use crate::read::plan::columns::{ColumnPair, KeyColumns, find_pairs};
use crate::read::plan::survey::Headers;
use crate::read::text::{rough_number, shorten};

/// A table whose headers are in pairs.
struct PairedTable<'t> {
    grid: &'t Grid,
    headers: &'t Headers,
    pairs: Vec<ColumnPair>,
    context: &'t Context,
}

/// A block for each pair of columns, if their sizes run down them.
pub fn split(grid: &Grid, headers: &Headers, context: &Context) -> Result<Vec<Block>, ReadError> {
    let table = PairedTable::new(grid, headers, context);
    if !table.sizes_run_down() {
        return Ok(Vec::new());
    }
    let columns: Vec<Range<usize>> = (0..table.pairs.len()).map(|it| table.columns(it)).collect();
    let with_keys = columns
        .iter()
        .filter(|own| (*own).clone().any(|column| table.is_key(column)));
    let has_shared_key = (1..columns.len()).contains(&with_keys.count());
    if has_shared_key || !table.curves_overlap() {
        let [one, other] = [0, 1].map(|pair| shorten(&headers.names[table.pairs[pair].size]));
        return Err(ReadError::unclear(format!(
            "`{one}` and `{other}` could be the sizes of two samples, or two parts of one curve; \
             put the parts of a curve in one pair of columns, and give each sample its own id"
        )));
    }
    let blocks = table.pairs.iter().zip(&columns);
    Ok(blocks
        .map(|(pair, own)| table.block(pair, own.clone()))
        .collect())
}

/// Whether the pairs have one set of sizes down them, so that they are in some other layout: one
/// column per sample, or one row per sieve with several kinds of amount.
pub fn share_their_sizes(grid: &Grid, headers: &Headers, context: &Context) -> bool {
    let table = PairedTable::new(grid, headers, context);
    let is_shared = |row: usize| {
        let size = |pair: &ColumnPair| grid.cell(row, pair.size).trim();
        let mut others = table.pairs.iter().map(size);
        let first = others.next().unwrap_or_default();
        others.all(|other| other == first || other.is_empty())
    };
    let has_keys = (0..headers.names.len()).any(|column| table.is_key(column));
    let kinds_differ = table
        .pairs
        .array_windows()
        .any(|[a, b]| a.values != b.values);
    table.sizes_run_down()
        && (kinds_differ || (!has_keys && (headers.rows.end..grid.len()).all(is_shared)))
}

impl<'t> PairedTable<'t> {
    fn new(grid: &'t Grid, headers: &'t Headers, context: &'t Context) -> PairedTable<'t> {
        let names: Vec<&str> = headers.names.iter().map(String::as_str).collect();
        PairedTable {
            grid,
            headers,
            pairs: find_pairs(&names, context),
            context,
        }
    }

    fn is_key(&self, column: usize) -> bool {
        let label = self.context.label(&self.headers.names[column]);
        label.is_some_and(|label| label.is_key())
    }

    /// The sizes down one pair, in millimetres if their cells give a unit.
    fn sizes(&self, pair: &ColumnPair) -> Vec<Num> {
        let size = |cell: &str| {
            let sized = || Some(size_cell_label(cell, self.context.sizes())?.size()?.mm());
            rough_number(cell)
                .or_else(sized)
                .filter(|it| it.sign().is_gt())
        };
        let cells = self.grid.column(pair.size).skip(self.headers.rows.end);
        cells.filter_map(size).collect()
    }

    /// With one row per sample, each row has its own key, or else a column's sizes barely change.
    fn sizes_run_down(&self) -> bool {
        let Some(first) = self.pairs.first() else {
            return false;
        };
        let sizes = self.sizes(first);
        let (Some(finest), Some(coarsest)) = (sizes.iter().min(), sizes.iter().max()) else {
            return false;
        };
        if *coarsest < finest * Num::int(4) {
            return false;
        }
        let names = self.headers.names.iter();
        let labels: Vec<_> = names.map(|name| self.context.label(name)).collect();
        let keys = KeyColumns::among(&labels);
        let rows = self.grid.rows_from(self.headers.rows.end);
        let different: HashSet<_> = rows
            .map(|cells| keys.read(cells))
            .map(|key| [key.id, key.hole, key.depth])
            .collect();
        if !keys.is_empty() {
            return different.len() * 2 <= sizes.len() + 1;
        }
        let steps = sizes.len() - 1;
        let falls = sizes.array_windows().filter(|[a, b]| a > b).count();
        let rises = sizes.array_windows().filter(|[a, b]| a < b).count();
        falls.max(rises) * 4 >= steps * 3
    }

    /// Sieves and a hydrometer share a size or two at most, and two samples share most of their range.
    fn curves_overlap(&self) -> bool {
        let first = self.sizes(&self.pairs[0]);
        let range = first.iter().min()..=first.iter().max();
        self.pairs.iter().all(|pair| {
            let sizes = self.sizes(pair);
            let within = sizes.iter().filter(|size| range.contains(&Some(size)));
            within.count() * 2 >= sizes.len()
        })
    }

    /// The columns of one pair: the keys before it, and all up to the next.
    fn columns(&self, index: usize) -> Range<usize> {
        let start_of = |pair: &ColumnPair| {
            let first = pair.size.min(pair.amount);
            let keys = (0..first).rev().take_while(|column| self.is_key(*column));
            keys.last().unwrap_or(first)
        };
        let pair = &self.pairs[index];
        let start = if index == 0 { 0 } else { start_of(pair) };
        let next = self.pairs.get(index + 1);
        let end = next.map_or(self.headers.names.len(), start_of);
        start..end
    }

    fn block(&self, pair: &ColumnPair, columns: Range<usize>) -> Block {
        let Headers {
            names,
            rows: header_rows,
            ..
        } = self.headers;
        let is_read = |column: &usize| {
            let label = self.context.label(&names[*column]);
            [pair.size, pair.amount].contains(column)
                || label.is_some_and(|label| label.is_key() || matches!(label, Label::Test(_)))
        };
        let (read, columns_beside): (Vec<usize>, Vec<usize>) = columns.partition(is_read);
        let header =
            |column: usize| match [pair.size, pair.amount].iter().position(|it| *it == column) {
                Some(index) if !pair.tag.is_empty() => pair.names[index].as_str(),
                _ => &names[column],
            };
        let rows = (0..=header_rows.start).chain(header_rows.end..self.grid.len());
        let grid = self.grid.part(rows, &read, |row, column| {
            if row == header_rows.start {
                header(column)
            } else {
                self.cell(row, column, pair)
            }
        });
        let mut block = Block::new(grid, self.grid.line(header_rows.start), self.context);
        block.titles.extend(pair.tag_as_written(&names[pair.size]));
        Block {
            columns_beside,
            ..block
        }
    }

    /// A name such as `LL` may be written only once, beside the first sample.
    fn cell(&self, row: usize, column: usize, pair: &ColumnPair) -> &'t str {
        let own = self.grid.cell(row, column);
        let first = self.grid.cell(row, self.pairs[0].size);
        let is_name =
            |label: Label| label.is_key() || matches!(label, Label::Test(_) | Label::Total);
        let lacks_name = column == pair.size
            && own.trim().is_empty()
            && !self.grid.cell(row, pair.amount).trim().is_empty();
        if lacks_name && self.context.label(first).is_some_and(is_name) {
            first
        } else {
            own
        }
    }
}
