//! Several tables on one sheet: reads each by itself, and puts their samples under all their headers.

use std::collections::HashMap;

use indexmap::{IndexMap, IndexSet};

use super::grid::open_table;
use crate::read::cells::Grid;
use crate::read::error::ReadError;
use crate::read::grid::{Batch, BuiltSample, Columns, Table};
use crate::read::headers::{Context, Label};
use crate::read::limits::{HEAD_ROWS, MAX_COLUMNS, MAX_STORED};
use crate::read::mapping::Mapping;
use crate::read::note::Note;
use crate::read::plan::{Block, Layout, layout};

pub fn read_blocks(blocks: Vec<Block>, context: &Context) -> Result<Table, ReadError> {
    let note = format!("{} tables, each with its own headers", blocks.len());
    // A setting need only fit some of the tables.
    let any_has_sieves = blocks.iter().any(|block| has_sieves(&block.grid, context));
    let mut opened = Vec::new();
    for block in blocks {
        let mut own = context.for_grid(&block.grid);
        own.options
            .map
            .retain(|mapping| has_column(&block.grid, mapping));
        let mappings = own.options.map.into_iter();
        own.options.map = mappings.map(Mapping::optional).collect();
        if any_has_sieves && !has_sieves(&block.grid, context) {
            own.options.sieve_unit = None;
            own.options.sieve_values = None;
        }
        opened.push(OpenBlock::new(block, opened.len() + 1, &own)?);
    }
    let columns = || opened.iter().map(|block| &block.table.columns);
    let headers: Vec<String> = columns().flat_map(|it| it.headers.clone()).collect();
    context.check_mappings(&headers)?;
    let read: Vec<&str> = columns().flat_map(Columns::read_headers).collect();
    context.check_mappings_are_read(&read)?;

    let mut table = match parts(opened.iter().map(|block| &block.table.columns)) {
        Some(parts) => join(opened, &parts, context)?,
        None => combine(opened, context)?,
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

fn join(blocks: Vec<OpenBlock>, parts: &[usize], context: &Context) -> Result<Table, ReadError> {
    let are_side_by_side = blocks.array_windows().any(|[a, b]| a.line >= b.line);
    let mut groups: IndexMap<usize, Vec<OpenBlock>> = IndexMap::new();
    for (block, part) in blocks.into_iter().zip(parts) {
        groups.entry(*part).or_default().push(block);
    }
    let mut tables = Vec::new();
    for mut group in groups.into_values() {
        let label = match &group[0] {
            first if are_side_by_side => format!("table {} from the left", first.position),
            first if group.len() > 1 => format!("the set of tables from line {}", first.line),
            only => format!("the table at line {}", only.line),
        };
        let table = match group.len() {
            1 => group.remove(0).table,
            _ => combine(group, context)?,
        };
        tables.push((label, table));
    }
    Table::join(tables, &context.options)
}

fn combine(blocks: Vec<OpenBlock>, context: &Context) -> Result<Table, ReadError> {
    let mut combined = Combined::default();
    for block in blocks {
        combined.add(block)?;
    }
    Ok(combined.into_table(context))
}

/// One of the tables, with what is written above it.
struct OpenBlock {
    table: Table,
    /// Counted from 1.
    position: usize,
    line: u64,
    /// The id of its sample, if it has just one.
    name: Option<String>,
    hole: Option<String>,
}

impl OpenBlock {
    fn new(block: Block, position: usize, context: &Context) -> Result<OpenBlock, ReadError> {
        let line = block.grid.line(0);
        let locate = |error: ReadError| match error.line() {
            Some(_) => error,
            None => error.on_line(line),
        };
        let layout = layout::find(&block.grid, context)
            .ok_or_else(|| locate(layout::no_tests_error(&block.grid, context)))?;
        let [id, hole] = keys_above(&block.grid, &layout, context);
        Ok(OpenBlock {
            position,
            line,
            name: id.or(block.name().map(str::to_owned)),
            hole,
            table: open_table(block.grid, layout, context).map_err(locate)?,
        })
    }
}

/// Whether a mapping is for this table. If not, the table keeps its own column for that input.
fn has_column(grid: &Grid, mapping: &Mapping) -> bool {
    let Some(header) = mapping.header() else {
        return true;
    };
    // A header that was put together from several cells starts with the text of one.
    let header = header.to_lowercase();
    let is_start = |cell: &str| {
        let rest = header.strip_prefix(&cell.trim().to_lowercase());
        !cell.trim().is_empty() && rest.is_some_and(|rest| rest.is_empty() || rest.starts_with(' '))
    };
    let mut rows = grid.rows_from(0).take(HEAD_ROWS);
    rows.any(|cells| cells.iter().any(is_start))
}

/// Whether a table may have sieves. Only the headers of one with one row per sample rule that out.
fn has_sieves(grid: &Grid, context: &Context) -> bool {
    match layout::find(grid, context) {
        Some(Layout::Wide(headers)) => {
            let mut labels = headers.names.iter().map(|name| context.label(name));
            labels.any(|label| matches!(label, Some(Label::Sieve(..) | Label::Size)))
        }
        _ => true,
    }
}

/// The tables that have been read so far, as one.
#[derive(Default)]
struct Combined {
    /// Only an empty header can come twice in a table, so each of those has its position too.
    headers: IndexSet<(String, usize)>,
    readings: IndexSet<(usize, String)>,
    notes: Vec<Note>,
    /// What the notes are about.
    subjects: IndexSet<Option<String>>,
    samples: Vec<BuiltSample>,
}

impl Combined {
    fn add(&mut self, block: OpenBlock) -> Result<(), ReadError> {
        let mut table = block.table;
        let destinations = self.add_columns(&table.columns);

        let first = self.samples.len();
        let mut batch = Batch::default();
        while table.rows.fill(&mut batch)? {
            for index in 0..batch.len() {
                let row = table.columns.row(&batch, index);
                let mut cells = vec![""; self.headers.len()];
                for (destination, cell) in destinations.iter().zip(row.cells.iter()) {
                    cells[*destination] = cell;
                }
                self.samples.push(BuiltSample {
                    id: row.given_id.to_owned(),
                    hole: match &block.hole {
                        Some(hole) if row.hole.is_empty() => hole.clone(),
                        _ => row.hole.to_owned(),
                    },
                    depth: row.depth.to_owned(),
                    line: row.line,
                    cells: cells.into_iter().collect(),
                    json: None,
                    sample: row.sample,
                });
            }
            self.check_size()?;
        }
        if let [only] = &mut self.samples[first..]
            && only.id.is_empty()
        {
            only.id = block.name.unwrap_or_default();
        }
        Ok(())
    }

    /// Takes a table's headers and notes, and gives the column that each of its own becomes.
    fn add_columns(&mut self, columns: &Columns) -> Vec<usize> {
        let mut destinations = Vec::new();
        for (index, header) in columns.headers.iter().enumerate() {
            let position = if header.is_empty() { index } else { 0 };
            destinations.push(self.headers.insert_full((header.clone(), position)).0);
        }
        for (column, reading) in &columns.readings {
            self.readings
                .insert((destinations[*column], reading.clone()));
        }
        for note in &columns.notes {
            // Each form has notes that differ only in the value after `as`, so the first stands for all.
            let subject = |note: &Note| {
                note.message
                    .as_str()
                    .split(", as `")
                    .next()
                    .map(str::to_owned)
            };
            if self.subjects.insert(subject(note)) {
                self.notes.push(note.clone());
            }
        }
        destinations
    }

    fn into_table(mut self, context: &Context) -> Table {
        let headers = self.headers.into_iter().map(|(name, _)| name).collect();
        let mut columns = Columns::unplanned(headers, &context.scheme);
        columns.readings = self.readings.into_iter().collect();
        columns.readings.sort();
        columns.notes = self.notes;
        // The earlier samples lack cells for the headers of later tables.
        for sample in &mut self.samples {
            let cells = sample.cells.cells();
            let padded = (0..columns.headers.len()).map(|column| cells.get(column));
            sample.cells = padded.collect();
        }
        Table::new(columns, self.samples.into_iter())
    }

    fn check_size(&self) -> Result<(), ReadError> {
        // Each cell takes eight bytes, even when it is empty.
        let cells = self.samples.len().saturating_mul(self.headers.len());
        if self.headers.len() > MAX_COLUMNS || cells > MAX_STORED / 8 {
            return Err(ReadError::too_large(
                "the tables are too large to be read together; give each its own file",
            ));
        }
        Ok(())
    }
}

/// The id and the hole that are written above a table with one row per sample.
fn keys_above(grid: &Grid, layout: &Layout, context: &Context) -> [Option<String>; 2] {
    let Layout::Wide(headers) = layout else {
        return [None, None];
    };
    let preamble = layout::preamble(grid, headers, context);
    let find = |is_wanted: fn(&Label) -> bool| {
        let value = preamble.iter().find(|value| is_wanted(&value.label))?;
        Some(value.text.to_owned())
    };
    [
        find(|label| matches!(label, Label::Id(_))),
        find(|label| *label == Label::Hole)
            .filter(|_| !context.overrides(&Label::Hole))
            .or_else(|| layout::hole_above(grid, headers, context)),
    ]
}
