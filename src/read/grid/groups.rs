//! Samples that are gathered from several rows, or from a column.

use std::collections::HashSet;

use super::assemble::{assemble, assemble_columns};
use super::batch::{Batch, BuiltSample};
use super::cautions::{warn_if_summary, warn_of_shared_cells, warn_of_unread_cells};
use super::entry::{Entry, PlacedCell, check_alignment, column_entry, row_entries, shared_entries};
use super::table::RowSource;
use super::twins::merge_twins;
use crate::message::{Message, Setting, message};
use crate::read::cells::{CellBuffer, Grid};
use crate::read::error::ReadError;
use crate::read::headers::{Concern, date_advice, fraction_behind_date};
use crate::read::options::SieveValues;
use crate::read::plan::{ColumnPlan, Groups, Role, RowGroup, RowValues};
use crate::read::text::is_number;
use crate::sample::{Cells, Field, RowError, Sample, Scheme, is_missing, location};

/// A table with one row per sieve or per test. Each sample is put together when it is asked for.
pub struct GroupedRows {
    pub grid: Grid,
    pub groups: Groups,
    pub headers: Vec<String>,
    pub plan: ColumnPlan,
    pub scheme: Scheme,
    /// How many samples have been given.
    pub next: usize,
}

impl RowSource for GroupedRows {
    fn fill(&mut self, batch: &mut Batch) -> Result<(), ReadError> {
        while !batch.is_full()
            && let Some(group) = self.groups.samples.get(self.next)
        {
            batch.push_built(self.built_sample(group));
            self.next += 1;
        }
        Ok(())
    }

    fn most_left(&self) -> Option<usize> {
        Some(self.groups.samples.len() - self.next)
    }
}

impl GroupedRows {
    fn built_sample(&self, group: &RowGroup) -> BuiltSample {
        let cells =
            CellBuffer::from_iter(self.groups.cells_of(group, &self.grid, self.headers.len()));
        let mut built = finished(
            &self.plan,
            cells.cells(),
            self.grid.line(group.rows[0]),
            self.sample(&group.rows, cells.cells()),
        );
        if built.id.is_empty() {
            built.id = location(&built.hole, &built.depth);
        }
        built
    }

    /// The sample of these rows, whose `cells` are under the plan's headers.
    fn sample(&self, rows: &[usize], cells: Cells) -> Result<Sample, RowError> {
        for &row in rows {
            check_alignment(&self.grid, row, self.groups.headers.len())?;
        }
        let values = Vec::from_iter(
            rows.iter()
                .map(|row| self.groups.value_in(&self.grid, *row)),
        );
        let value_cells = rows.iter().zip(&values).map(|(&row, text)| {
            (
                row,
                PlacedCell {
                    text,
                    ..self.cell(row, self.groups.value)
                },
            )
        });
        let mut sample = match &self.groups.values {
            RowValues::Sieves(roles) => self.curve(value_cells, roles)?,
            RowValues::Tests(places) => self.tests(value_cells, places, cells)?,
        };
        let mut given: Vec<Concern> = Vec::new();
        for &row in rows {
            // How some other test was made, such as a water content, is of no concern.
            let field = self.role(row).and_then(Role::field);
            let is_relevant = |concern: Concern| {
                let is_about_row = match concern {
                    Concern::Bound => {
                        field.is_some()
                            && self.groups.value_in(&self.grid, row)
                                == self.grid.cell(row, self.groups.value)
                    }
                    Concern::OvenDried => {
                        field.is_some_and(Field::is_limit)
                            || matches!(self.groups.values, RowValues::Sieves(_))
                    }
                    _ => true,
                };
                let is_new = is_about_row && !given.contains(&concern);
                given.extend(is_new.then_some(concern));
                is_new
            };
            let Groups {
                unread, headers, ..
            } = &self.groups;
            warn_of_unread_cells(
                &mut sample,
                unread,
                headers,
                self.grid.cells(row),
                |_| self.grid.line(row),
                is_relevant,
            );
        }
        Ok(sample)
    }

    /// What the value of a row is read as.
    fn role(&self, row: usize) -> Option<Role> {
        match &self.groups.values {
            RowValues::Sieves(roles) => Some(roles[row]?.0),
            RowValues::Tests(places) => Some(self.plan.test_at(places[row])?.role),
        }
    }

    fn tests<'t>(
        &'t self,
        values: impl Iterator<Item = (usize, PlacedCell<'t>)>,
        places: &[usize],
        cells: Cells,
    ) -> Result<Sample, RowError> {
        let mut builder = Sample::builder();
        let mut entries = Vec::from_iter(shared_entries(&self.plan));
        let mut unread = Vec::new();
        for (row, cell) in values {
            if let Some(test) = self.plan.test_at(places[row]) {
                let (text, exponent) = self.plan.read(test, cells);
                entries.extend((!text.is_empty()).then_some(Entry {
                    cell,
                    role: test.role,
                    exponent,
                }));
            } else if self.headers[places[row]].is_empty() && !is_missing(cell.text) {
                builder.warn(cell.warning("no test is named, so this is not read"));
            } else if let Ok(at) = self
                .plan
                .unread
                .binary_search_by_key(&places[row], |it| it.index)
            {
                unread.push((self.plan.unread[at], cell.line));
            }
        }
        let mut sample = assemble_columns(builder, entries, &self.plan, &self.scheme)?;
        for (column, line) in unread {
            warn_of_unread_cells(
                &mut sample,
                &[column],
                &self.headers,
                cells,
                |_| line,
                |_| true,
            );
        }
        Ok(sample)
    }

    fn curve<'t>(
        &'t self,
        amounts: impl Iterator<Item = (usize, PlacedCell<'t>)>,
        roles: &[Option<(Role, i32)>],
    ) -> Result<Sample, RowError> {
        let mut builder = Sample::builder();
        let mut curve = Vec::new();
        let mut others = Vec::from_iter(shared_entries(&self.plan));
        let mut sieves_seen = HashSet::new();
        let mut repeats = 0;
        for (row, cell) in amounts {
            let size = self.cell(row, self.groups.name);
            let in_columns =
                row_entries(&self.plan, &self.headers, self.grid.cells(row), cell.line);
            others.extend(in_columns.filter(|it| !it.role.is_missing(it.cell.text, &self.scheme)));
            match roles[row] {
                Some((Role::Pan | Role::Total, _)) if self.is_passing() => {}
                Some((role, exponent)) => {
                    repeats += usize::from(
                        matches!(role, Role::Test(Field::Passing(_)))
                            && !sieves_seen.insert(size.text),
                    );
                    curve.push(Entry {
                        cell,
                        role,
                        exponent,
                    });
                }
                None if is_missing(cell.text) => {}
                None if is_number(cell.text) || !self.plan.keys.is_empty() => {
                    builder.warn(self.not_a_sieve(size, cell)?)
                }
                None => {}
            }
            // One size may end the sieves and start the hydrometer, but two repeats are a second test.
            if repeats > 1 {
                return Err(size.error(message![
                    "the sieves start again; give each test its own id, in a column that ",
                    Setting::Map.with_value("id=Header"),
                    " names",
                ]));
            }
        }
        curve.extend(merge_twins(others, self.plan.style.mark, &self.scheme)?);
        assemble(builder, curve.into_iter(), self.plan.style, &self.scheme)
    }

    /// The warning for an amount whose size is not known. It is an error if finer sieves depend on the amount.
    fn not_a_sieve(&self, size: PlacedCell, amount: PlacedCell) -> Result<Message, RowError> {
        let is_harmless = self.is_passing() || !is_number(amount.text);
        let error = size.error(match fraction_behind_date(size.text) {
            Some(fraction) => format!("this is not read: it seems to be {}", date_advice(&fraction)).into(),
            None if is_harmless => "this is not a sieve, and is not read".into(),
            None => message![
                "this is not a sieve; write it as `4.75 mm`, `No. 4` or `3/4\"`. If the table ends above it, say so with ",
                Setting::Range, ", and name other results with ", Setting::Cell,
            ],
        });
        if is_harmless {
            Ok(error.message().clone())
        } else {
            Err(error)
        }
    }

    fn cell(&self, row: usize, column: usize) -> PlacedCell<'_> {
        let header = self.groups.headers.get(column).map_or("", String::as_str);
        PlacedCell {
            text: self.grid.cell(row, column),
            line: self.grid.line(row),
            header,
        }
    }

    fn is_passing(&self) -> bool {
        self.plan.style.sieves == SieveValues::Passing
    }
}

/// The sample of one column, whose `cells` are on these `lines`.
pub fn column_sample(
    plan: &ColumnPlan,
    headers: &[String],
    cells: Cells,
    (line, lines): (u64, &[u64]),
    scheme: &Scheme,
) -> BuiltSample {
    let id = plan.key(cells).id;
    let entries = plan.tests.iter().map(|test| {
        let mut entry = column_entry(plan, test, headers, cells, lines[test.index]);
        // An error points into the file as it was written, where the id is at the top of the column.
        if !id.is_empty() {
            entry.cell.header = id;
        }
        entry
    });
    let mut sample = assemble_columns(
        Sample::builder(),
        entries.chain(shared_entries(plan)).collect(),
        plan,
        scheme,
    );
    if let Ok(sample) = &mut sample {
        warn_of_unread_cells(
            sample,
            &plan.unread,
            headers,
            cells,
            |place| lines[place],
            |_| true,
        );
    }
    finished(plan, cells, line, sample)
}

/// A sample with its key, and the warnings that every sample may get.
fn finished(
    plan: &ColumnPlan,
    cells: Cells,
    line: u64,
    mut sample: Result<Sample, RowError>,
) -> BuiltSample {
    let key = plan.key(cells);
    if let Ok(sample) = &mut sample {
        warn_of_shared_cells(sample, plan);
    }
    warn_if_summary(&mut sample, &[key.id, key.hole]);
    BuiltSample {
        id: key.id.to_owned(),
        hole: key.hole.to_owned(),
        depth: key.depth.to_owned(),
        line: Some(line),
        cells: cells.iter().collect(),
        json: None,
        sample,
    }
}
