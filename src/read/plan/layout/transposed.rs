//! Tables with one column per sample. They are transposed, and then read like any other.

use std::collections::HashSet;
use std::ops::Range;

use super::by_test::ask_for_results;
use super::curves::range_rows;
use crate::read::cells::Grid;
use crate::read::error::ReadError;
use crate::read::headers::{
    Context, Label, SieveName, Words, fraction_behind_date, says_mass, size_cell_label,
    size_column_unit, starts_with_any,
};
use crate::read::limits::MAX_STORED;
use crate::read::note::Note;
use crate::read::options::SieveValues;
use crate::read::plan::columns::plan::{ColumnPlan, Evidence};
use crate::read::plan::columns::ranges::SizeRange;
use crate::read::plan::columns::settings::can_hold;
use crate::read::text::{is_number, number_repeats, rough_number, shorten};
use crate::sample::{Cells, DecimalMark, Field, Reading, is_missing};

/// The first words of the titles of columns that are not samples.
const NOT_SAMPLES: Words = Words::NOT_A_SAMPLE.or(Words::UNIT).or(Words::SIZE_UNIT);
/// Each cell takes eight bytes, even when it is empty.
const MAX_CELLS: usize = MAX_STORED / 8;

/// A table that had one column per sample, and now has one row per sample.
pub struct Transposed {
    pub headers: Vec<String>,
    /// The line of the file that each header, and the cells under it, came from.
    pub lines: Vec<u64>,
    pub samples: Grid,
    pub plan: ColumnPlan,
}

impl Transposed {
    /// Transposes a table that has the names of its tests in `name_column`.
    pub fn new(
        grid: &Grid,
        name_column: usize,
        context: &Context,
    ) -> Result<Transposed, ReadError> {
        if let Some((row, fault)) = (0..grid.len()).find_map(|row| Some((row, grid.fault(row)?))) {
            return Err(ReadError::unclear(fault).on_line(grid.line(row)));
        }
        let block = Block::find(grid, name_column, context);
        let columns = block.sample_columns()?;
        block.check_samples_run_across(&columns)?;
        let samples = block.transpose(&columns)?;
        let headers = number_repeats(block.rows().map(|row| block.name(row).to_owned()).collect());

        let mut plan = block.plan(&headers, &samples, columns[0])?;
        if plan.keys.id.is_none() && plan.keys.hole.is_none() {
            plan.keys.id = block.unlabelled_id(&samples, plan.keys.depth);
        }
        plan.notes.extend(block.unread_rows_note());
        plan.notes.extend(block.unread_columns_note(&columns));
        context.check_mappings(&headers)?;
        if !plan.has_ranges_or_pairs() {
            block.check_sieve_settings(&headers, columns[0])?;
        }
        let lines = block.rows().map(|row| grid.line(row)).collect();
        Ok(Transposed {
            headers,
            lines,
            samples,
            plan,
        })
    }
}

/// The part of a grid that holds the table.
struct Block<'t> {
    grid: &'t Grid,
    context: &'t Context,
    name_column: usize,
    /// The label of each row of the grid.
    labels: Vec<Option<Label>>,
    /// The rows above the first test, which name the samples.
    title_rows: Range<usize>,
    test_rows: Range<usize>,
    /// The row whose name says that sizes follow, as `Sieve (mm)` does.
    size_row: Option<usize>,
}

impl<'t> Block<'t> {
    fn find(grid: &'t Grid, name_column: usize, context: &'t Context) -> Block<'t> {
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
        Block {
            grid,
            context,
            name_column,
            size_row: labels.iter().position(|label| *label == Some(Label::Size)),
            labels,
            title_rows: top..first_test,
            test_rows: first_test..end,
        }
    }

    fn rows(&self) -> Range<usize> {
        self.title_rows.start..self.test_rows.end
    }

    fn name(&self, row: usize) -> &'t str {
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
    fn check_samples_run_across(&self, columns: &[usize]) -> Result<(), ReadError> {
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

    /// Names the columns that have a title and cells, and were not taken for samples.
    fn unread_columns_note(&self, read: &[usize]) -> Option<Note> {
        let mut unread = Vec::new();
        for column in self.name_column + 1..self.grid.width(self.rows()) {
            if read.binary_search(&column).is_err()
                && let Some(title) = self.titles(column).next()
            {
                unread.push(format!("`{}`", shorten(title)));
            }
        }
        (!unread.is_empty()).then(|| format!("not read as samples: {}", unread.join(", ")).into())
    }

    /// Checks the stated unit and values of the sieves against the rows' names and a column's titles.
    fn check_sieve_settings(&self, headers: &[String], column: usize) -> Result<(), ReadError> {
        let names = self.context.named(headers);
        self.context.check_sieve_unit(&names)?;
        let titles: Vec<String> = self.titles(column).map(str::to_owned).collect();
        let mut amounts = self.context.named(&titles);
        amounts.retain(|(_, label)| label.amount().is_some());
        self.context
            .check_sieve_values(if amounts.is_empty() { &names } else { &amounts })
    }

    /// The columns to the right of the names that hold a sample. There is at least one.
    fn sample_columns(&self) -> Result<Vec<usize>, ReadError> {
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
            return Err(ReadError::unclear(format!(
                "tests are named down column {}, \
                 but there is no sample to their right; make that column the first",
                self.name_column + 1
            )));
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
    fn transpose(&self, columns: &[usize]) -> Result<Grid, ReadError> {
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
            samples.end_row(self.grid.line(self.test_rows.start));
        }
        Ok(samples)
    }

    fn plan(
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

        let headers: Vec<String> = headers
            .iter()
            .map(|header| self.spell_out(header))
            .collect();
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
    fn unlabelled_id(&self, samples: &Grid, depth_column: Option<usize>) -> Option<usize> {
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

    fn unread_rows_note(&self) -> Option<Note> {
        if self.test_rows.end == self.grid.len() {
            return None;
        }
        let line = self.grid.line(self.test_rows.end);
        Some(
            format!("the sieves start again on line {line}; nothing from there down is read")
                .into(),
        )
    }
}

/// Whether a title is that of a column of units, methods or the like.
pub fn is_not_a_sample(title: &str) -> bool {
    starts_with_any(title, NOT_SAMPLES) && !has_digit(title)
}

fn has_digit(text: &str) -> bool {
    text.contains(|c: char| c.is_ascii_digit())
}

/// Whether a cell could be a test result: a number, non-plastic, yes or no, or a declared level.
pub fn is_result(cell: &str, context: &Context) -> bool {
    let reads_as = |field| {
        Reading::parse(field, cell, DecimalMark::Point)
            .is_ok_and(|reading| reading != Reading::Missing)
    };
    has_digit(cell) || reads_as(Field::Ll) || reads_as(Field::Peat) || context.is_level(cell)
}
