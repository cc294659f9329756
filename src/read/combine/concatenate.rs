//! Puts the samples of several tables one after another.

use std::collections::HashSet;

use indexmap::IndexSet;

use super::headers::place_cells;
use super::part::for_each_row;
use crate::read::error::ReadError;
use crate::read::grid::{BuiltSample, Columns, Table};
use crate::read::limits::{MAX_COLUMNS, MAX_STORED};
use crate::sample::Row;

impl Table {
    /// The samples of all the tables under the union of their headers. Equal notes are given once.
    pub fn concatenate(tables: Vec<Table>) -> Result<Table, ReadError> {
        let unnamed = tables.into_iter().map(|table| (String::new(), table));
        let mut table = Table::stack(unnamed.collect())?;
        let columns = &mut table.columns;
        let parts = std::mem::take(&mut columns.parts);
        let mut seen = HashSet::new();
        for (_, part) in parts {
            columns.outlines.extend(part.outlines);
            columns.notes.extend(
                part.notes
                    .into_iter()
                    .filter(|note| seen.insert(note.message.to_string())),
            );
        }
        Ok(table)
    }

    /// The same, where each table has words that name it in a message, and keeps its own notes.
    pub fn stack(tables: Vec<(String, Table)>) -> Result<Table, ReadError> {
        let (mut columns, places) = united_columns(&tables);
        let width = columns.headers.len();
        let mut samples = Vec::new();
        for ((label, mut table), places) in tables.into_iter().zip(places) {
            for (before, source) in std::mem::take(&mut table.columns.sources) {
                columns
                    .sources
                    .push((samples.len() as u64 + before, source));
            }
            for_each_row(&label, &mut table, |row| {
                samples.push(moved_sample(row, &places, width));
                check_size(samples.len(), width)
            })?;
            columns.add_part(label, table.columns);
        }
        Ok(Table::new(columns, samples.into_iter()))
    }
}

/// The columns of all the tables, and for each table, where each of its own goes.
fn united_columns(tables: &[(String, Table)]) -> (Columns, Vec<Vec<usize>>) {
    // Only an empty header can come twice in a table, so each of those has its position too.
    let mut headers = IndexSet::new();
    let mut readings = IndexSet::new();
    let mut places = Vec::new();
    for (_, Table { columns, .. }) in tables {
        let mut own_places = Vec::new();
        for (index, header) in columns.headers.iter().enumerate() {
            let position = header.is_empty().then_some(index);
            own_places.push(headers.insert_full((header, position)).0);
        }
        for (column, reading) in &columns.readings {
            readings.insert((own_places[*column], reading.clone()));
        }
        places.push(own_places);
    }
    readings.sort();
    let scheme = tables.first().map(|(_, it)| it.columns.scheme.clone());
    let names = headers.into_iter().map(|(name, _)| name.clone()).collect();
    let mut columns = Columns::unplanned(names, &scheme.unwrap_or_default());
    columns.readings = readings.into_iter().collect();
    (columns, places)
}

/// A row, with its cells moved to their `places` among `width` columns.
fn moved_sample(row: Row, places: &[usize], width: usize) -> BuiltSample {
    let mut cells = vec![""; width];
    place_cells(row.cells, places, &mut cells);
    let cells = cells.into_iter().collect();
    BuiltSample::of_row(row, cells)
}

fn check_size(samples: usize, width: usize) -> Result<(), ReadError> {
    // Each cell takes eight bytes, even when it is empty.
    if width > MAX_COLUMNS || samples.saturating_mul(width) > MAX_STORED / 8 {
        return Err(ReadError::too_large(
            "the tables are too large to be read together; read each by itself",
        ));
    }
    Ok(())
}
