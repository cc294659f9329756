//! The rows and columns of a table whose tests are named down one column.

use super::row_per_test::ask_for_results;
use crate::message::{Setting, message};
use crate::read::cells::Grid;
use crate::read::error::ReadError;
use crate::read::headers::{
    Concern, Context, Label, SieveName, SizeRange, fraction_behind_date, is_in_microns,
    is_not_a_sample, is_result, is_unit_header, mass_exponent, says_mass, size_cell_label,
    size_column_unit, with_unit,
};
use crate::read::limits::MAX_STORED;
use crate::read::note::Note;
use crate::read::options::SieveValues;
use crate::read::plan::columns::{ColumnPlan, Evidence, can_hold, range_positions};
use crate::read::plan::surroundings::Surroundings;
use crate::read::plan::survey::SEARCH_LIMIT;
use crate::read::position::column_name;
use crate::read::text::{is_number, rough_number};
use crate::sample::{Cells, is_missing};
use std::collections::HashSet;
use std::ops::Range;

/// Each cell takes eight bytes, even when it is empty.
const MAX_CELLS: usize = MAX_STORED / 8;

/// The rows that have ranges of sizes, if the column has a header of sizes.
pub fn range_rows(grid: &Grid, column: usize, context: &Context) -> Vec<usize> {
    let mut top = grid.column(column).take(SEARCH_LIMIT);
    if top.any(|cell| context.label(cell) == Some(Label::Size)) {
        range_positions(grid.column(column))
    } else {
        Vec::new()
    }
}

/// The part of a grid that holds the table.
pub struct NamedRows<'t> {
    grid: &'t Grid,
    context: &'t Context,
    name_column: usize,
    /// The label of each row of the grid.
    labels: Vec<Option<Label>>,
    /// The rows above the first test, which name the samples.
    pub title_rows: Range<usize>,
    test_rows: Range<usize>,
    /// The row whose name says that sizes follow, as `Sieve (mm)` does.
    size_row: Option<usize>,
}

impl<'t> NamedRows<'t> {
    pub fn find(grid: &'t Grid, name_column: usize, context: &'t Context) -> NamedRows<'t> {
        let names: Vec<&str> = grid.column(name_column).map(str::trim).collect();
        let mut labels: Vec<Option<Label>> = names.iter().map(|name| context.label(name)).collect();
        for row in range_rows(grid, name_column, context) {
            // It is enough here that the row is a test. The plan finds its sizes.
            labels[row] = Some(Label::Range(SizeRange::default()));
        }
        let first_test = labels
            .iter()
            .position(|label| label.as_ref().is_some_and(Label::is_test))
            .unwrap_or(0);

        // A second run of the same sizes is some other quantity, such as a difference between tests.
        let mut seen = HashSet::new();
        let mut sieve_rows =
            (first_test..grid.len()).filter(|row| matches!(labels[*row], Some(Label::Sieve(..))));
        let end = sieve_rows
            .find(|row| !seen.insert(names[*row]))
            .unwrap_or(grid.len());

        let has_titles = |row: usize| {
            grid.cells(row)
                .iter()
                .skip(name_column + 1)
                .any(|cell| !cell.is_empty())
        };
        let mut top = first_test;
        while top > 0 && has_titles(top - 1) {
            top -= 1;
        }
        // A form may have a line that was left blank between the samples' names and their tests.
        let is_id = |row: &usize| matches!(labels[*row], Some(Label::Id(_))) && has_titles(*row);
        let has_header =
            (top..first_test).any(|row| is_id(&row) || labels[row] == Some(Label::Size));
        if !has_header && let Some(id_row) = (0..top).rfind(is_id) {
            top = id_row;
        }
        let (top, first_test) = match context.options.header_rows {
            Some(count) if context.options.range.is_some() => (0, count.min(end)),
            Some(count) => (first_test.saturating_sub(count), first_test),
            None => (top, first_test),
        };
        NamedRows {
            grid,
            context,
            name_column,
            size_row: labels.iter().position(|label| *label == Some(Label::Size)),
            labels,
            title_rows: top..first_test,
            test_rows: first_test..end,
        }
    }

    pub fn rows(&self) -> Range<usize> {
        self.title_rows.start..self.test_rows.end
    }

    pub fn name(&self, row: usize) -> &'t str {
        self.grid.cell(row, self.name_column).trim()
    }

    fn titles(&self, column: usize) -> impl Iterator<Item = &'t str> {
        let cells = self
            .title_rows
            .clone()
            .map(move |row| self.grid.cell(row, column));
        cells.filter(|title| !title.is_empty())
    }

    fn title_labels(&self, column: usize) -> impl Iterator<Item = Label> {
        self.titles(column)
            .filter_map(|title| self.context.label(title))
    }

    /// What a column's titles say that it holds.
    fn stated_amount(&self, column: usize) -> Option<SieveValues> {
        self.title_labels(column).find_map(|label| label.amount())
    }

    /// The samples may run down the table if there are ids to the left of the tests' names, or if a
    /// column has one number for every test, as a depth would.
    pub fn check_samples_run_across(&self, columns: &[usize]) -> Result<(), ReadError> {
        let mut labels = (0..self.name_column).flat_map(|column| self.title_labels(column));
        let is_test = |row: &usize| matches!(self.labels[*row], Some(Label::Test(_)));
        let rows: Vec<usize> = self.test_rows.clone().filter(is_test).collect();
        let is_constant = |column: &usize| {
            let number = |row: &usize| rough_number(self.grid.cell(*row, *column));
            let first = rows
                .first()
                .and_then(number)
                .filter(|first| !first.is_zero());
            rows.len() > 2 && first.is_some() && rows.iter().all(|row| number(row) == first)
        };
        if labels.any(|label| label.is_key())
            || (columns.len() > 1 && columns.iter().any(is_constant))
        {
            return Err(ask_for_results());
        }
        Ok(())
    }

    /// Checks the stated unit and values of the sieves against the rows' names and a column's titles.
    pub fn check_sieve_settings(&self, headers: &[String], column: usize) -> Result<(), ReadError> {
        let names = self.context.named(headers);
        self.context.check_sieve_unit(&names)?;
        let titles: Vec<String> = self.titles(column).map(str::to_owned).collect();
        let mut amounts = self.context.named(&titles);
        amounts.retain(|(_, label)| label.amount().is_some());
        self.context
            .check_sieve_values(if amounts.is_empty() { &names } else { &amounts })
    }

    /// The columns to the right of the names that hold a sample. There is at least one.
    pub fn sample_columns(&self) -> Result<Vec<usize>, ReadError> {
        let candidates = self.name_column + 1..self.grid.width(self.rows());
        let mut columns: Vec<usize> = candidates
            .filter(|column| self.is_sample(*column))
            .collect();
        // Where each sample has both its masses and its percent passing, only one of them is read.
        let preferred = columns
            .iter()
            .filter_map(|column| self.stated_amount(*column))
            .min_by_key(|own| {
                let wanted = self.context.options.sieve_values.unwrap_or(*own);
                (*own != wanted, !can_hold("", *own, wanted), *own)
            });
        columns.retain(|column| {
            self.stated_amount(*column)
                .is_none_or(|values| Some(values) == preferred)
        });
        if columns.is_empty() {
            let column = column_name(self.grid.sheet_column(self.name_column));
            let fact = format!(
                "tests are named down column {column}, but no column to their right is a sample; say where the table is with "
            );
            return Err(ReadError::no_tests(message![
                fact,
                Setting::Range,
                ", or name single results with ",
                Setting::Cell
            ]));
        }
        Ok(columns)
    }

    /// Whether a column holds a sample, and not sizes, units or a specification.
    fn is_sample(&self, column: usize) -> bool {
        let first_title = self.titles(column).next();
        let has_other_title = first_title.is_some_and(is_not_a_sample);
        if has_other_title || self.title_labels(column).any(|label| label == Label::Size) {
            return false;
        }
        let cell = |row: usize| self.grid.cell(row, column);
        let is_test = |row: usize| self.labels[row].as_ref().is_some_and(Label::is_test);
        let repeats_names = self
            .test_rows
            .clone()
            .all(|row| cell(row).trim() == self.name(row));
        let has_result = self
            .test_rows
            .clone()
            .any(|row| is_test(row) && is_result(cell(row), self.context));
        let is_untested =
            first_title.is_some() && self.test_rows.clone().all(|row| is_missing(cell(row)));
        (has_result && !repeats_names) || is_untested
    }

    /// One row for each of these columns. Each is given the line of the first test.
    pub fn transpose(&self, columns: &[usize]) -> Result<Grid, ReadError> {
        if columns.len().saturating_mul(self.rows().len()) > MAX_CELLS {
            return Err(ReadError::too_large(
                "the table has one column per sample, \
                 and is too large to transpose; give it one row per sample",
            ));
        }
        let mut samples = Grid::default();
        for &column in columns {
            // A sample with several columns may have its name over the first, and not the one read.
            let may_share_titles = self.stated_amount(column).is_some();
            for row in self.rows() {
                let cell = if may_share_titles && self.title_rows.contains(&row) {
                    self.grid
                        .spanning_cell(row, self.name_column + 1..column + 1)
                        .unwrap_or_default()
                } else {
                    self.grid.cell(row, column)
                };
                samples.push_cell(cell);
            }
            samples.end_row(
                self.grid
                    .line(self.test_rows.start.min(self.grid.len() - 1)),
            );
        }
        Ok(samples)
    }

    pub fn plan(
        &self,
        headers: &[String],
        samples: &Grid,
        first_sample_column: usize,
    ) -> Result<ColumnPlan, ReadError> {
        let mut context = self.context.clone();
        let stated_unit = self
            .size_row
            .and_then(|row| size_column_unit(self.name(row)));
        context.options.sieve_unit = context.options.sieve_unit.or(stated_unit);

        let names = self.rows().zip(headers);
        let headers = Vec::from_iter(names.map(|(row, name)| match self.unit_beside(row) {
            Some(unit) => with_unit(name, self.grid.cell(row, unit), self.context),
            None => self.spell_out(name),
        }));
        let titles: Vec<String> = (0..self.test_rows.start)
            .rev()
            .flat_map(|row| [self.grid.cell(row, first_sample_column), self.name(row)])
            .map(str::to_owned)
            .collect();
        let rows: Vec<Cells> = samples.rows_from(0).collect();
        let evidence = Evidence {
            headers: &headers,
            titles: &titles,
            rows: &rows,
            ..Evidence::default()
        };
        ColumnPlan::new(&evidence, &context)
    }

    /// The column that gives a row a unit which changes its numbers, if one does.
    fn unit_beside(&self, row: usize) -> Option<usize> {
        let is_measured = matches!(
            self.labels[row],
            Some(Label::Test(_) | Label::Total | Label::Pan)
        );
        let mut cells = self
            .grid
            .filled(row)
            .filter(|(column, _)| is_measured && *column != self.name_column);
        let is_unit =
            |text: &str| !is_number(text) && (is_in_microns(text) || mass_exponent(text).is_some());
        let (column, _) = cells
            .find(|(column, text)| is_unit(text) && self.titles(*column).any(is_unit_header))?;
        Some(column)
    }

    /// Lists the cells that are neither a name nor a sample's.
    pub fn list_other_cells(
        &self,
        sample_columns: &[usize],
        plan: &ColumnPlan,
        around: &mut Surroundings,
    ) {
        let grid = self.grid;
        let is_of_sample = |column: usize| sample_columns.binary_search(&column).is_ok();
        for row in 0..grid.len() {
            let is_note =
                self.labels[row].is_none() && !grid.filled(row).any(|(it, _)| is_of_sample(it));
            if !self.rows().contains(&row) || is_note {
                around.list_line(grid, row, self.context);
                continue;
            }
            let read = plan
                .tests
                .iter()
                .find(|it| it.index == row - self.title_rows.start);
            let is_limit = read
                .and_then(|it| it.role.field())
                .is_some_and(|it| it.is_limit());
            let unit = self.unit_beside(row);
            for (column, text) in grid.filled(row).filter(|(it, _)| !is_of_sample(*it)) {
                if column == self.name_column {
                    around
                        .landmarks
                        .push((grid.address(row, column), text.to_owned()));
                } else if Some(column) == unit {
                    around.list_as_read(grid, (row, column), "unit");
                } else {
                    around.list(
                        grid,
                        (row, column),
                        read.and_then(|_| Concern::of_cell_beside(text, is_limit)),
                    );
                }
            }
        }
    }

    /// Says where the reading stops, and whether the names are taken for sizes from their numbers alone.
    pub fn notes(&self) -> Vec<Note> {
        let mut notes = Vec::new();
        if self.test_rows.end < self.grid.len() {
            let line = self.grid.line(self.test_rows.end);
            let note =
                format!("the sieves start again on line {line}; nothing from there down is read");
            notes.push(Note::from(note).on_line(line));
        }
        let options = &self.context.options;
        let is_guess = |label: &Label| label.is_weak_sieve() || label.is_key();
        if options.sieve_unit.is_none()
            && options.layout.is_none()
            && self.labels.iter().flatten().all(is_guess)
        {
            let note = format!(
                "no header names sieves, so column {} is taken for particle sizes only because the \
                 numbers look like a grading curve; check that they are one",
                column_name(self.grid.sheet_column(self.name_column))
            );
            notes.push(note.into());
        }
        notes
    }

    /// Under a header of sizes a bare number is certainly a sieve, so it is spelled as one.
    fn spell_out(&self, header: &str) -> String {
        let may_be_size = self.size_row.is_some() && !self.context.is_mapped(header);
        // What is under a sieve that has its own row is in the pan.
        let is_named = |size: &str| {
            self.test_rows
                .clone()
                .any(|row| self.name(row) == size.trim())
        };
        if may_be_size && header.strip_prefix('<').is_some_and(is_named) {
            return "pan".to_owned();
        }
        match size_cell_label(header, self.context.sizes()) {
            Some(Label::Sieve(SieveName::Bare(..), None)) if may_be_size => {
                format!("sieve {header}")
            }
            Some(Label::Pan) => "pan".to_owned(),
            _ => header.to_owned(),
        }
    }

    /// Where no row is labelled as the ids, they are beside the header of the sizes, or else at the
    /// top. This gives their column in the transposed table.
    pub fn unlabelled_id(&self, samples: &Grid, depth_column: Option<usize>) -> Option<usize> {
        let beside_sizes = self
            .size_row
            .and_then(|row| row.checked_sub(self.title_rows.start));
        let candidates = beside_sizes.into_iter().chain(0..self.title_rows.len());
        let usable = candidates.filter(|column| {
            let text = samples.cell(0, *column);
            let is_amount_title = matches!(self.context.label(text), Some(Label::Amount(_)));
            let name = self.name(self.title_rows.start + column);
            let is_measured = says_mass(name)
                || fraction_behind_date(name).is_some()
                || matches!(self.context.label(name), Some(Label::Total | Label::Pan));
            let is_measurement = is_measured && is_number(text.trim_end_matches('g'));
            Some(*column) != depth_column && !text.is_empty() && !is_amount_title && !is_measurement
        });
        // A title that spans several samples names none of them.
        usable.min_by_key(|column| {
            samples.column(*column).any(str::is_empty) && Some(*column) != beside_sizes
        })
    }
}
