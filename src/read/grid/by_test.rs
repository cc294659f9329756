//! The samples of a table with one row per test. It is pivoted to one row per sample.

use indexmap::IndexMap;

use super::assemble::assemble_columns;
use super::batch::BuiltSample;
use super::entry::{Cell, Entry, cells_error, check_alignment};
use super::summary::warn_if_summary;
use crate::message::{Setting, message};
use crate::read::cells::Grid;
use crate::read::error::ReadError;
use crate::read::headers::{Context, Label, is_in_microns, with_unit};
use crate::read::limits::{MAX_COLUMNS, MAX_STORED};
use crate::read::plan::{ByTestColumns, ColumnPlan, Headers, Role, SampleKey, rows_by_sample};
use crate::read::text::{number_repeats, rough_number};
use crate::sample::{RowError, Sample, Scheme, is_missing, location};

/// A table that had one row per test, and now has one row per sample.
pub struct Pivot<'t> {
    /// The headers of the keys, and then the name of each test.
    pub headers: Vec<String>,
    pub samples: Grid,
    grid: &'t Grid,
    original: &'t Headers,
    columns: &'t ByTestColumns,
    /// The rows of the file that each sample came from.
    sources: IndexMap<SampleKey<'t>, Vec<usize>>,
    /// The column that each name and unit went to.
    destinations: IndexMap<(&'t str, &'t str), usize>,
}

impl<'t> Pivot<'t> {
    pub fn new(
        grid: &'t Grid,
        original: &'t Headers,
        columns: &'t ByTestColumns,
        context: &Context,
    ) -> Result<Pivot<'t>, ReadError> {
        let keys = [columns.keys.id, columns.keys.hole, columns.keys.depth];
        let mut pivot = Pivot {
            headers: keys
                .iter()
                .flatten()
                .map(|column| original.names[*column].clone())
                .collect(),
            samples: Grid::default(),
            grid,
            original,
            columns,
            sources: rows_by_sample(grid, original.rows.end, &columns.keys),
            destinations: IndexMap::new(),
        };
        pivot.name_columns(context)?;
        let role_of = |header: &String| match context.label(header)? {
            Label::Test(field) => Some(Role::Test(field)),
            _ => None,
        };
        let roles: Vec<Option<Role>> = pivot.headers.iter().map(role_of).collect();
        for (key, rows) in &pivot.sources {
            let given_keys = keys
                .iter()
                .zip([key.id, key.hole, key.depth])
                .filter(|(column, _)| column.is_some());
            let mut cells: Vec<&str> = given_keys.map(|(_, text)| text).collect();
            cells.resize(pivot.headers.len(), "");
            for &row in rows {
                let column = pivot.destination(row);
                let cell = &mut cells[column];
                if roles[column].map_or(is_missing(cell), |role| {
                    role.is_missing(cell, &context.scheme)
                }) {
                    *cell = grid.cell(row, columns.result);
                }
            }
            pivot.samples.push_row(grid.line(rows[0]), cells);
            if pivot.samples.bytes() > MAX_STORED {
                return Err(too_large());
            }
        }
        Ok(pivot)
    }

    /// Gives each test a column, which its different spellings share.
    fn name_columns(&mut self, context: &Context) -> Result<(), ReadError> {
        let mut meanings: Vec<((Label, bool), usize)> = Vec::new();
        for row in self.original.rows.end..self.grid.len() {
            let (name, unit) = self.name_and_unit(row);
            if self.destinations.contains_key(&(name, unit)) {
                continue;
            }
            if self.destinations.len() == MAX_COLUMNS {
                return Err(too_large());
            }
            let header = with_unit(name, unit, context);
            let test = context
                .label_unless_overridden(&header)
                .filter(Label::is_test);
            let meaning = test.map(|label| (label, is_in_microns(&header)));
            let shared = meanings
                .iter()
                .find(|(other, _)| Some(other) == meaning.as_ref());
            let column = shared.map_or(self.headers.len(), |(_, column)| *column);
            if column == self.headers.len() {
                self.headers.push(header);
                meanings.extend(meaning.map(|meaning| (meaning, column)));
            }
            self.destinations.insert((name, unit), column);
        }
        self.headers = number_repeats(std::mem::take(&mut self.headers));
        Ok(())
    }

    fn name_and_unit(&self, row: usize) -> (&'t str, &'t str) {
        let text = |column| self.grid.cell(row, column).trim();
        (text(self.columns.name), self.columns.unit.map_or("", text))
    }

    fn destination(&self, row: usize) -> usize {
        self.destinations[&self.name_and_unit(row)]
    }

    pub fn built_samples(&self, plan: &ColumnPlan, scheme: &Scheme) -> Vec<BuiltSample> {
        let mut built = Vec::new();
        for (index, (key, rows)) in self.sources.iter().enumerate() {
            let mut sample = self.sample(index, rows, plan, scheme);
            warn_if_summary(&mut sample, &[key.id, key.hole]);
            built.push(BuiltSample {
                id: if key.id.is_empty() {
                    location(key.hole, key.depth)
                } else {
                    key.id.to_owned()
                },
                hole: key.hole.to_owned(),
                depth: key.depth.to_owned(),
                line: Some(self.samples.line(index)),
                cells: self.samples.cells(index).iter().collect(),
                json: None,
                sample,
            });
        }
        built
    }

    fn sample(
        &self,
        index: usize,
        rows: &[usize],
        plan: &ColumnPlan,
        scheme: &Scheme,
    ) -> Result<Sample, RowError> {
        let mut builder = Sample::builder();
        let mut entries: Vec<Entry> = Vec::new();
        let mut given: IndexMap<usize, Cell> = IndexMap::new();
        for &row in rows {
            check_alignment(self.grid, row, self.original.names.len())?;
            let cell = Cell {
                text: self.grid.cell(row, self.columns.result),
                line: self.grid.line(row),
                header: &self.original.names[self.columns.result],
            };
            let test = plan
                .tests
                .iter()
                .find(|test| test.index == self.destination(row));
            if test.map_or(is_missing(cell.text), |test| {
                test.role.is_missing(cell.text, scheme)
            }) {
                continue;
            }
            if self.name_and_unit(row).0.is_empty() {
                builder.warn(
                    cell.error("no test is named, so this is not read")
                        .message()
                        .clone(),
                );
            }
            let Some(test) = test else {
                continue;
            };
            match given.insert(test.index, cell) {
                None => {
                    let (text, exponent) = plan.read(test, self.samples.cells(index));
                    entries.push(Entry {
                        cell: Cell { text, ..cell },
                        role: test.role,
                        exponent,
                    });
                }
                Some(earlier) if is_same_value(earlier.text, cell.text) => {}
                Some(earlier) => {
                    return Err(cells_error(
                        [earlier, cell],
                        message![
                            format!(
                                "one sample has two values of {}; correct one, \
                                 or name a column that tells the samples apart with ",
                                test.role.name(scheme)
                            ),
                            Setting::Map.with_value("id=Header"),
                        ],
                    ));
                }
            }
        }
        assemble_columns(builder, entries, plan, scheme)
    }
}

fn is_same_value(first: &str, second: &str) -> bool {
    first.trim() == second.trim()
        || rough_number(first).is_some_and(|number| rough_number(second) == Some(number))
}

fn too_large() -> ReadError {
    ReadError::too_large(
        "the table has one row per test, and too many \
         samples or tests to pivot; give it one row per sample",
    )
}
