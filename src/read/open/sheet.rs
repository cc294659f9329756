//! Opens a sheet or a text file by its plan. If it has several tables, they are stacked or joined.

use std::collections::HashMap;

use indexmap::IndexMap;

use crate::read::cells::workbook::Merge;
use crate::read::cells::{Grid, Splitter, TextRows};
use crate::read::error::ReadError;
use crate::read::grid::{
    Batch, BuiltSample, Columns, RowSource, RowTaker, StreamedRows, Table, cells_under,
};
use crate::read::headers::Context;
use crate::read::limits::{HEAD_BYTES, HEAD_ROWS, LOOK_AHEAD_BYTES};
use crate::read::mapping::Mapping;
use crate::read::plan::{self, ReadingPlan, Shape};

pub fn open_sheet(grid: Grid, merges: &[Merge], context: &Context) -> Result<Table, ReadError> {
    follow(ReadingPlan::new(grid, merges, context)?, context)
}

/// A long table with one row per sample is streamed. Any other is read whole.
pub fn delimited(text: Splitter, context: &Context) -> Result<Table, ReadError> {
    let options = &context.options;
    let mut text = TextRows::new(text, |trial| plan::count_headers(trial, context))?;
    let has_semicolons = text.has_semicolons();
    let is_form =
        !options.cells.is_empty() || options.range.is_some_and(|it| it.last_row.is_some());
    let first_row = options.range.map_or(0, |it| it.first.row);
    let is_enough = |head: &Grid| {
        let has_rows = head.len() >= HEAD_ROWS || head.bytes() >= HEAD_BYTES;
        let is_past_start = || head.line(head.len().saturating_sub(HEAD_ROWS)) >= first_row;
        !is_form && head.bytes() >= LOOK_AHEAD_BYTES && has_rows && is_past_start()
    };
    let mut grid = Grid::default();
    let has_more = text.read_until(&mut grid, is_enough)?;
    let mut table = if has_more && plan::can_stream(&grid, context)? {
        text.columns = options.range.map(|range| range.columns());
        stream(ReadingPlan::new(grid, &[], context)?, text, context)
    } else {
        text.read_until(&mut grid, |_| false)?;
        open_sheet(grid, &[], context)?
    };
    table.columns.has_semicolons = has_semicolons;
    Ok(table)
}

fn follow(plan: ReadingPlan, context: &Context) -> Result<Table, ReadError> {
    let tables = plan
        .tables
        .into_iter()
        .map(|it| Table::following(it, &context.scheme));
    let mut tables = Vec::from_iter(tables);
    if tables.len() == 1 {
        return Ok(tables.remove(0));
    }
    tables
        .iter_mut()
        .for_each(|table| table.columns.is_part_of_sheet = true);
    let note = format!("{} tables, each with its own headers", tables.len());
    let mut table = match parts(tables.iter().map(|table| &table.columns)) {
        Some(parts) => join(tables, &parts, context)?,
        None => Table::concatenate(tables)?,
    };
    table.columns.notes.insert(0, note.into());
    Ok(table)
}

/// Which part of a join each table belongs to, if they all name their samples and fall into parts
/// with no test in common, as sieves and limits do.
fn parts<'c>(tables: impl Iterator<Item = &'c Columns>) -> Option<Vec<usize>> {
    let mut part_of_test: HashMap<&str, usize> = HashMap::new();
    let mut parts = Vec::new();
    let mut count = 0;
    for columns in tables {
        let tests = columns.test_readings();
        let has = |key: &str| columns.readings.iter().any(|(_, reading)| reading == key);
        let mut earlier = tests.iter().filter_map(|test| part_of_test.get(test));
        let part = earlier.next().copied().unwrap_or(count);
        let names_samples = has("id") || (has("hole") && has("depth"));
        if !names_samples || earlier.any(|other| *other != part) {
            return None;
        }
        part_of_test.extend(tests.into_iter().map(|test| (test, part)));
        parts.push(part);
        count = count.max(part + 1);
    }
    (count > 1).then_some(parts)
}

fn join(tables: Vec<Table>, parts: &[usize], context: &Context) -> Result<Table, ReadError> {
    let mut groups: IndexMap<usize, Vec<Table>> = IndexMap::new();
    for (table, part) in tables.into_iter().zip(parts) {
        groups.entry(*part).or_default().push(table);
    }
    let mut labelled = Vec::new();
    for mut group in groups.into_values() {
        let corner = group[0].columns.outlines[0].range.first;
        labelled.push(match group.len() {
            1 => (format!("the table at {corner}"), group.remove(0)),
            _ => (
                format!("the set of tables from {corner}"),
                Table::concatenate(group)?,
            ),
        });
    }
    Table::join(labelled, &context.options)
}

/// Opens the one table of a plan that was made from the first rows. `rest` has the others.
fn stream(mut plan: ReadingPlan, rest: TextRows, context: &Context) -> Table {
    let mut plan = plan.tables.remove(0);
    plan.outline.range.last_row = None;
    let columns = || Columns::of_plan(&plan, &context.scheme);
    let (columns, first_columns) = (columns(), columns());
    let Shape::Rows {
        first_row,
        table,
        segmenter,
    } = plan.shape
    else {
        return Table::following(plan, &context.scheme);
    };
    let taker = RowTaker::new(*table, &plan.columns);
    let first = StreamedRows::new(
        taker,
        plan.grid,
        first_row,
        Some(rest),
        segmenter.map(|it| *it),
    );
    // What is said of the first table's place and columns need not fit a later one.
    let mut context = context.clone();
    (context.options.range, context.options.landmarks) = (None, Vec::new());
    context.options.map = context
        .options
        .map
        .into_iter()
        .map(Mapping::optional)
        .collect();
    Table::new(
        columns,
        LongFile {
            first,
            first_columns,
            later: None,
            context,
        },
    )
}

/// A streamed table, and then any tables that follow it. Those are read whole, under their own headers.
struct LongFile {
    first: StreamedRows,
    first_columns: Columns,
    later: Option<Table>,
    context: Context,
}

impl RowSource for LongFile {
    fn fill(&mut self, batch: &mut Batch) -> Result<(), ReadError> {
        self.first.fill(batch)?;
        if batch.len() > 0 {
            return Ok(());
        }
        if let Some(grid) = self.first.later_tables.take() {
            self.later = Some(follow(
                ReadingPlan::of_later_tables(grid, &self.context)?,
                &self.context,
            )?);
        }
        let Some(later) = &mut self.later else {
            return Ok(());
        };
        let headers = &self.first_columns.headers;
        let needs_join = parts([&self.first_columns, &later.columns].into_iter()).is_some();
        let mut own = Batch::default();
        later.rows.fill(&mut own)?;
        for index in 0..own.len() {
            let row = later.columns.row(&own, index);
            let cells = cells_under(headers, later.columns.headers.iter().zip(row.cells.iter()));
            let mut built = BuiltSample::of_row(row, cells);
            if let (Ok(sample), true) = (&mut built.sample, needs_join) {
                sample.warn("this table is too far down the file to be joined to the one above it; give it its own file");
            }
            batch.push_built(built);
        }
        Ok(())
    }
}
