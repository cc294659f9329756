//! An open file of samples, whatever its kind, read in batches of rows.

use std::collections::HashSet;

use super::batch::BATCH_ROWS;
use super::batch::{Batch, BatchRow, BuiltSample};
use super::row::wide_sample;
use crate::read::cells::GuessedEncoding;
use crate::read::error::ReadError;
use crate::read::note::Note;
use crate::read::plan::{ColumnPlan, Outline};
use crate::sample::{Field, FileAndSheet, Row, Scheme};

/// An open file of samples. It is in two halves so that threads can share the columns and take turns
/// at the rows.
pub struct Table {
    pub columns: Columns,
    pub rows: Rows,
}

/// What a table's columns are, and how they are read.
#[derive(Default)]
pub struct Columns {
    /// All different, apart from empty ones.
    pub headers: Vec<String>,
    /// The columns that are read, by index, with what each is read as.
    pub readings: Vec<(usize, String)>,
    /// What the user should know about how the file is read.
    pub notes: Vec<Note>,
    pub guessed_encoding: GuessedEncoding,
    /// Whether the file is text with semicolons between its cells.
    pub has_semicolons: bool,
    /// See [`Sample::allow_estimates`](crate::Sample::allow_estimates).
    pub allows_estimates: bool,
    /// The units that the file gives for depths, other than in a header.
    pub depth_units: Vec<String>,
    /// The name of its sheet, if it is from a workbook.
    pub sheet: Option<String>,
    /// The project that the whole file is of, if it says.
    pub project: Option<String>,
    /// The hole that a title names.
    pub hole_above: Option<String>,
    /// Whether the headers are the keys of JSON objects. Such a file is read even if none is known.
    pub has_json_keys: bool,
    /// Whether the headers are the names of inputs, and not those of a file.
    pub is_typed_in: bool,
    /// Where its tables are on their sheet, and what became of each cell.
    pub outlines: Vec<Outline>,
    /// Whether its sheet has other tables.
    pub is_part_of_sheet: bool,
    plan: ColumnPlan,
    /// What the samples are read for.
    pub scheme: Scheme,
    /// The tables that were joined or stacked to make this one, each with the words that name it.
    pub parts: Vec<(String, Columns)>,
    /// If tables are stacked: for each, how many samples come before it, and where it is from.
    pub sources: Vec<(u64, FileAndSheet)>,
}

/// The rows that have not been read yet.
pub struct Rows {
    source: Box<dyn RowSource>,
    /// How many have been read.
    count: u64,
}

/// Where a table's rows come from.
pub trait RowSource: Send {
    /// Adds samples to `batch` until it is full or there are no more.
    fn fill(&mut self, batch: &mut Batch) -> Result<(), ReadError>;

    /// The most samples that are left, if that is known.
    fn most_left(&self) -> Option<usize> {
        None
    }
}

impl RowSource for std::vec::IntoIter<BuiltSample> {
    fn fill(&mut self, batch: &mut Batch) -> Result<(), ReadError> {
        while !batch.is_full()
            && let Some(sample) = self.next()
        {
            batch.push_built(sample);
        }
        Ok(())
    }

    fn most_left(&self) -> Option<usize> {
        Some(self.len())
    }
}

impl Table {
    pub fn new(columns: Columns, source: impl RowSource + 'static) -> Table {
        Table {
            columns,
            rows: Rows {
                source: Box::new(source),
                count: 0,
            },
        }
    }
}

impl Columns {
    /// Columns that are all read by one plan.
    pub fn planned(headers: Vec<String>, mut plan: ColumnPlan, scheme: &Scheme) -> Columns {
        Columns {
            headers,
            readings: plan.readings(scheme),
            notes: std::mem::take(&mut plan.notes),
            plan,
            scheme: scheme.clone(),
            ..Columns::default()
        }
    }

    /// Columns that are only shown, as the samples are not read from fixed columns.
    pub fn unplanned(headers: Vec<String>, scheme: &Scheme) -> Columns {
        Columns::planned(headers, ColumnPlan::default(), scheme)
    }

    /// Whether the headers are not the user's own, so that there is no choice of what they are read as.
    pub fn are_fixed(&self) -> bool {
        self.readings.is_empty() && !self.has_json_keys && self.outlines.is_empty()
    }

    /// The headers of the columns that are read.
    pub fn read_headers(&self) -> Vec<&str> {
        self.readings
            .iter()
            .map(|(index, _)| self.headers[*index].as_str())
            .collect()
    }

    /// What the columns are read as, apart from the keys.
    pub fn test_readings(&self) -> HashSet<&str> {
        let readings = self.readings.iter().map(|(_, reading)| reading.as_str());
        readings
            .filter(|reading| !["id", "hole", "depth", "project", "specimen"].contains(reading))
            .collect()
    }

    /// Whether it is a log or the like, which names samples and has no tests.
    pub fn has_only_labels(&self) -> bool {
        !self.readings.is_empty()
            && self.test_readings().is_empty()
            && self.plan.shared.results.is_empty()
    }

    /// Records one of the tables that are joined or stacked to make this one.
    pub fn add_part(&mut self, label: String, part: Columns) {
        self.allows_estimates |= part.allows_estimates;
        self.has_semicolons |= part.has_semicolons;
        self.depth_units.extend_from_slice(&part.depth_units);
        self.parts.push((label, part));
    }

    /// Whether some column gives a fraction outright, and so says nothing of its sizes.
    pub fn has_typed_fractions(&self) -> bool {
        let is_fraction = |reading: &String| {
            let name = reading.split(' ').next().unwrap_or_default();
            matches!(
                Field::named(name),
                Some(Field::Gravel | Field::Sand | Field::Fines | Field::Silt)
            )
        };
        if self.is_typed_in {
            return self.headers.iter().any(is_fraction);
        }
        self.readings
            .iter()
            .any(|(_, reading)| is_fraction(reading))
    }

    /// The first header of a test that `scheme` declares, and that this table was not opened for.
    pub fn header_missed_for(&self, scheme: &Scheme) -> Option<&String> {
        self.headers.iter().find(|header| {
            let field = crate::read::headers::declared_field(header, scheme);
            field.is_some_and(|field| self.scheme.field_named(&scheme.column(field)).is_none())
        })
    }

    /// The columns that are read as anything but a name.
    pub fn quantity_columns(&self) -> impl Iterator<Item = usize> {
        let readings = self.readings.iter();
        let quantities = readings.filter(|(_, reading)| {
            !["id", "hole", "project", "specimen"].contains(&reading.as_str())
        });
        quantities.map(|(column, _)| *column)
    }

    /// What is known of how the file writes decimals.
    pub fn decimal_mark(&self) -> crate::sample::DecimalMark {
        self.plan.style.mark
    }

    /// Whether some sample could have two sieves.
    pub fn may_have_curves(&self) -> bool {
        match &self.parts[..] {
            [] => self.plan.may_have_curves(),
            // Two tables may have one sieve each.
            parts => {
                let sieves = self.readings.iter();
                let sieves = sieves.filter(|(_, input)| input.starts_with("passing_"));
                sieves.count() > 1 || parts.iter().any(|(_, part)| part.may_have_curves())
            }
        }
    }

    /// The index of a header, in any letter case.
    pub fn find(&self, header: &str) -> Result<usize, ReadError> {
        if let Some(exact) = self.headers.iter().position(|other| other == header) {
            return Ok(exact);
        }
        let wanted = header.trim().to_lowercase();
        let found = self
            .headers
            .iter()
            .position(|other| other.to_lowercase() == wanted);
        found.ok_or_else(|| ReadError::no_such_column(header, &self.headers))
    }

    /// One row of a batch, with its sample.
    #[inline]
    pub fn row<'b>(&'b self, batch: &'b Batch, index: usize) -> Row<'b> {
        if !self.allows_estimates && self.sources.is_empty() {
            return self.row_as_read(batch, index);
        }
        let mut row = self.row_as_read(batch, index);
        if self.allows_estimates
            && let Ok(sample) = &mut row.sample
        {
            sample.allow_estimates();
        }
        let started = self
            .sources
            .partition_point(|(before, _)| *before < row.number);
        row.source = self.sources[..started].last().map(|(_, source)| source);
        row
    }

    #[inline]
    fn row_as_read<'b>(&'b self, batch: &'b Batch, index: usize) -> Row<'b> {
        let number = batch.number(index);
        match batch.get(index) {
            BatchRow::Built(built) => built.as_row(number),
            BatchRow::Unbuilt { grid_row, hole } => {
                let cells = batch.grid.cells(grid_row);
                let key = self.plan.key(cells);
                Row {
                    given_id: key.id,
                    number,
                    hole,
                    depth: key.depth,
                    line: Some(batch.grid.line(grid_row)),
                    cells,
                    json: None,
                    source: None,
                    sample: wide_sample(
                        &batch.grid,
                        grid_row,
                        &self.headers,
                        &self.plan,
                        &self.scheme,
                    ),
                }
            }
        }
    }
}

impl Rows {
    /// Whether all that is left is known to fit in one batch.
    pub fn are_few(&self) -> bool {
        self.source
            .most_left()
            .is_some_and(|count| count <= BATCH_ROWS)
    }

    /// Replaces the contents of `batch` with the next rows, and says whether there were any.
    pub fn fill(&mut self, batch: &mut Batch) -> Result<bool, ReadError> {
        batch.restart(self.count);
        self.source.fill(batch)?;
        self.count += batch.len() as u64;
        Ok(batch.len() > 0)
    }
}
