//! A run of samples that one thread works on.

use std::borrow::Cow;
use std::ops::Range;

use crate::read::cells::{CellBuffer, Grid};
use crate::sample::{Row, RowError, Sample};

/// The size of a batch: enough to make a lock cheap, and little enough to stay in cache.
pub const BATCH_ROWS: usize = 1024;
const BATCH_BYTES: usize = 256 << 10;

/// Some rows of a table. It is reused, so that streaming a table allocates nothing for each row.
#[derive(Default)]
pub struct Batch {
    pub grid: Grid,
    rows: Vec<StoredRow>,
    /// The names of the rows' holes, one after another.
    holes: String,
    /// The memory that the cells of the built samples use.
    built_bytes: usize,
    /// How many samples came before this batch.
    samples_before: u64,
}

enum StoredRow {
    Unbuilt { grid_row: usize, hole: Range<usize> },
    Built(Box<BuiltSample>),
}

/// One row of a batch.
pub enum BatchRow<'b> {
    /// A row under fixed headers. Its sample is built by the thread that takes the batch.
    Unbuilt {
        grid_row: usize,
        /// Its hole, which may have been written only on an earlier row.
        hole: &'b str,
    },
    Built(&'b BuiltSample),
}

/// A sample that was put together during reading, because it is not one row under fixed headers.
pub struct BuiltSample {
    pub id: String,
    pub hole: String,
    pub depth: String,
    /// `None` for a sample that is not from a file.
    pub line: Option<u64>,
    /// What to show under the table's headers.
    pub cells: CellBuffer,
    /// The object as it was read, for JSON input.
    pub json: Option<String>,
    pub sample: Result<Sample, RowError>,
}

/// The cells that have these names, in the order of the `headers`, and then any others as `name=cell`.
pub fn cells_under<'t>(
    headers: &[String],
    named: impl Iterator<Item = (&'t String, &'t str)>,
) -> CellBuffer {
    let mut cells = vec![Cow::Borrowed(""); headers.len()];
    for (position, (name, text)) in named.enumerate() {
        let in_place = Some(position).filter(|it| headers.get(*it) == Some(name));
        match in_place.or_else(|| headers.iter().position(|header| header == name)) {
            Some(column) => cells[column] = text.into(),
            None => cells.push(format!("{name}={text}").into()),
        }
    }
    cells.into_iter().collect()
}

impl BuiltSample {
    /// A row of another table, shown with these cells.
    pub fn of_row(row: Row, cells: CellBuffer) -> BuiltSample {
        BuiltSample {
            id: row.given_id.to_owned(),
            hole: row.hole.to_owned(),
            depth: row.depth.to_owned(),
            line: row.line,
            cells,
            json: row.json.map(str::to_owned),
            sample: row.sample,
        }
    }

    pub fn as_row(&self, number: u64) -> Row<'_> {
        Row {
            given_id: &self.id,
            number,
            hole: &self.hole,
            depth: &self.depth,
            line: self.line,
            cells: self.cells.cells(),
            json: self.json.as_deref(),
            sample: self.sample.clone(),
            source: None,
        }
    }
}

impl Batch {
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// Empties the batch, for the rows that follow the first `samples_before`.
    pub fn restart(&mut self, samples_before: u64) {
        self.grid.clear();
        self.rows.clear();
        self.holes.clear();
        self.built_bytes = 0;
        self.samples_before = samples_before;
    }

    pub fn is_full(&self) -> bool {
        let bytes = self.grid.bytes() + self.holes.len() + self.built_bytes;
        self.len() >= BATCH_ROWS || bytes >= BATCH_BYTES
    }

    /// Whether its grid may take another row, before any is taken as a sample.
    pub fn has_room_for_cells(&self) -> bool {
        self.grid.len() < BATCH_ROWS && self.grid.bytes() < BATCH_BYTES
    }

    pub fn get(&self, index: usize) -> BatchRow<'_> {
        match &self.rows[index] {
            StoredRow::Unbuilt { grid_row, hole } => BatchRow::Unbuilt {
                grid_row: *grid_row,
                hole: &self.holes[hole.clone()],
            },
            StoredRow::Built(built) => BatchRow::Built(built),
        }
    }

    /// The position of a row among all the samples, from 1.
    pub fn number(&self, index: usize) -> u64 {
        self.samples_before + index as u64 + 1
    }

    pub fn push_built(&mut self, built: BuiltSample) {
        self.built_bytes += built.cells.bytes();
        self.rows.push(StoredRow::Built(Box::new(built)));
    }

    /// Takes a row of the grid as a sample.
    pub fn push_unbuilt(&mut self, grid_row: usize, hole: &str) {
        let start = self.holes.len();
        self.holes.push_str(hole);
        self.rows.push(StoredRow::Unbuilt {
            grid_row,
            hole: start..self.holes.len(),
        });
    }
}
