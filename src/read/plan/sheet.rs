//! Makes the plan for a whole sheet: narrows it as the user says, parts it into tables, and plans each.

use std::collections::HashMap;

use super::choose::{Choice, choose};
use super::segments::{self, Block};
use super::stated;
use super::surroundings::Surroundings;
use super::survey::{distinct_labels, find_header_row};
use super::table_plan::{ReadingPlan, TablePlan};
use crate::message::{Setting, message};
use crate::read::cells::Grid;
use crate::read::cells::workbook::{Merge, fill_merges};
use crate::read::error::{ReadError, ReadErrorKind};
use crate::read::headers::{Concern, Context, Label};
use crate::read::limits::HEAD_ROWS;
use crate::read::mapping::{Mapping, Position};
use crate::read::options::Layout;
use crate::read::text::is_number;

impl ReadingPlan {
    /// The plan for the cells of a sheet or a text file.
    pub fn new(sheet: Grid, merges: &[Merge], context: &Context) -> Result<ReadingPlan, ReadError> {
        let merges = merges_over_samples(&sheet, merges, context);
        let sheet = fill_merges(sheet, &merges)?;
        let around = stated::surroundings(&sheet, context)?;
        let (narrowed, context) = stated::narrow(&sheet, context)?;
        let grid = narrowed.unwrap_or(sheet);
        let choice = choose(&grid, &context)?;
        if choice.proposal.headers.rows.end >= grid.len() && context.options.range.is_some() {
            let kind = if around.has_cells_under_range() {
                ReadErrorKind::CellsHaveMoved
            } else {
                ReadErrorKind::NoTests
            };
            return Err(ReadError::new(
                kind,
                message![
                    Setting::Range,
                    " has only headers in it; check where the table is"
                ],
            ));
        }
        let blocks = choice.blocks(&grid)?;
        let tables = if blocks.is_empty() {
            vec![choice.complete(grid, around, None)?]
        } else {
            plan_blocks(&grid, blocks, &around, context)?
        };
        Ok(ReadingPlan { tables })
    }

    /// The plan for the cells under a table that has been streamed already.
    pub fn of_later_tables(grid: Grid, context: &Context) -> Result<ReadingPlan, ReadError> {
        let mut context = context.clone();
        context.options.map.retain(|it| has_column(&grid, it));
        let line = grid.line(0);
        ReadingPlan::new(grid, &[], &context).map_err(|error| error.on_line(line))
    }
}

impl Choice {
    /// The tables of a grid whose first table this is; none if that is the only one.
    pub fn blocks(&self, grid: &Grid) -> Result<Vec<Block>, ReadError> {
        let (headers, context) = (&self.proposal.headers, &self.context);
        let is_one_table = context.options.header_rows.is_some();
        let blocks = match self.proposal.layout {
            Layout::RowPerSample | Layout::Pairs => segments::side_by_side(grid, headers, context)?,
            _ => Vec::new(),
        };
        match (self.proposal.layout, self.proposal.name_column) {
            _ if !blocks.is_empty() || is_one_table => Ok(blocks),
            (Layout::ColumnPerSample, Some(column)) => {
                Ok(segments::beside_names(grid, column, context))
            }
            (Layout::ColumnPerSample | Layout::RowPerTest, _) => Ok(blocks),
            _ => segments::under_headers(grid, headers, context),
        }
    }

    /// Whether each row is a sample.
    pub fn has_row_per_sample(&self) -> bool {
        matches!(self.proposal.layout, Layout::RowPerSample | Layout::Pairs)
    }
}

fn plan_blocks(
    grid: &Grid,
    blocks: Vec<Block>,
    around: &Surroundings,
    mut context: Context,
) -> Result<Vec<TablePlan>, ReadError> {
    let mut counts: HashMap<String, usize> = HashMap::new();
    for title in blocks.iter().flat_map(|block| &block.titles) {
        *counts.entry(title.clone()).or_default() += 1;
    }
    // Curves side by side each have one row per sieve, and their headers are now on one row.
    context
        .options
        .layout
        .take_if(|layout| *layout == Layout::Pairs);
    context.options.header_rows = None;
    // A setting need only fit some of the tables.
    let any_has_sieves = blocks.iter().any(|block| has_sieves(&block.grid, &context));
    let mut tables = Vec::new();
    for block in blocks {
        let mut own = stated::with_spellings(&block.grid, &context);
        let mappings = own
            .options
            .map
            .into_iter()
            .filter(|it| has_column(&block.grid, it));
        own.options.map = mappings.map(Mapping::optional).collect();
        if any_has_sieves && !has_sieves(&block.grid, &own) {
            (own.options.sieve_unit, own.options.sieve_values) = (None, None);
        }
        let mut around = if tables.is_empty() {
            around.clone()
        } else {
            around.for_another_table()
        };
        for &column in &block.columns_beside {
            for row in (0..grid.len()).filter(|row| !grid.cells(*row).trimmed(column).is_empty()) {
                around.list(
                    grid,
                    (row, column),
                    Concern::of_remark(grid.cell(row, column)),
                );
            }
        }
        let line = block.grid.line(0);
        let title = block.titles.into_iter().find(|title| counts[title] == 1);
        let plan = choose(&block.grid, &own).and_then(|choice| {
            choice.complete(block.grid, around, Some(title.unwrap_or_default()))
        });
        tables.push(plan.map_err(|error| error.on_line(line))?);
    }
    let headers = Vec::from_iter(tables.iter().flat_map(|it| it.headers.clone()));
    context.check_mappings(&headers)?;
    let read = tables.iter().flat_map(|it| {
        it.columns
            .readings(&context.scheme)
            .into_iter()
            .map(|(at, _)| it.headers[at].as_str())
    });
    context.check_mappings_are_read(&Vec::from_iter(read))?;
    Ok(tables)
}

/// Whether a mapping is for this table. If not, the table keeps its own column for that input.
fn has_column(grid: &Grid, mapping: &Mapping) -> bool {
    let Some(header) = mapping.header() else {
        return true;
    };
    if let Some(position) = mapping.position() {
        return matches!(position, Position::Column(column) if grid.column_at(column).is_some());
    }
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
    let Some(choice) = choose(grid, context)
        .ok()
        .filter(Choice::has_row_per_sample)
    else {
        return true;
    };
    let mut labels = choice
        .proposal
        .headers
        .names
        .iter()
        .map(|name| choice.context.label(name));
    labels.any(|label| matches!(label, Some(Label::Sieve(..) | Label::Size)))
}

/// The choice for the first table of a sheet, with the cells that it was made from unless those are all.
fn first_choice(sheet: &Grid, context: &Context) -> Result<(Option<Grid>, Choice), ReadError> {
    let (narrowed, context) = stated::narrow(sheet, context)?;
    let choice = choose(narrowed.as_ref().unwrap_or(sheet), &context)?;
    Ok((narrowed, choice))
}

/// Whether a sheet has tests with data, which is how a workbook's sheet is chosen.
pub fn has_tests(sheet: &Grid, context: &Context) -> bool {
    match first_choice(sheet, context) {
        Ok((narrowed, choice)) => {
            choice.proposal.headers.rows.end < narrowed.as_ref().unwrap_or(sheet).len()
        }
        Err(error) => *error.kind() == ReadErrorKind::Unclear,
    }
}

/// Whether the first rows of a text file are one table with one row per sample, so that the rest can be streamed.
pub fn can_stream(head: &Grid, context: &Context) -> Result<bool, ReadError> {
    let (narrowed, choice) = first_choice(head, context)?;
    Ok(choice.has_row_per_sample()
        && !segments::repeat_their_keys(&choice.proposal.headers, &choice.context)
        && choice.blocks(narrowed.as_ref().unwrap_or(head))?.is_empty())
}

/// The known headers in the best row or the first column, which is how a delimiter is chosen.
pub fn count_headers(grid: &Grid, context: &Context) -> usize {
    let context = &stated::with_spellings(grid, context);
    let across = find_header_row(grid, context).map_or(0, |row| row.known_headers);
    across.max(distinct_labels(grid.column(0), context).len())
}

/// The parts of merged cells that give one value to several samples. A merged header stays one cell,
/// and so does a value that is merged over several tests.
fn merges_over_samples(sheet: &Grid, merges: &[Merge], context: &Context) -> Vec<Merge> {
    let Some(Ok((narrowed, Choice { proposal, context }))) =
        merges.first().map(|_| first_choice(sheet, context))
    else {
        return Vec::new();
    };
    let table = narrowed.as_ref().unwrap_or(sheet);
    let name_column = proposal
        .name_column
        .and_then(|it| sheet.column_at(table.sheet_column(it)));
    let label = |row: usize| context.label(sheet.cell(row, name_column?));
    let header_rows = Vec::from_iter(
        proposal
            .headers
            .rows
            .filter_map(|row| sheet.row_at(table.address(row, 0).row)),
    );
    let over_samples = |merge: &Merge| {
        let (top, left, text) = (merge.rows.start, merge.columns.start, merge.text(sheet));
        if proposal.layout == Layout::ColumnPerSample {
            let is_value = Some(left) > name_column && label(top).is_some_and(|it| it.is_test());
            return is_value.then(|| merge.first_row());
        }
        let is_data = header_rows
            .iter()
            .all(|row| *row < top && sheet.cell(*row, left) != text);
        let is_of_one_test = merge
            .rows
            .clone()
            .all(|row| label(row) == label(top) || Some(left) == name_column);
        let is_key = header_rows.iter().any(|row| {
            context
                .label(sheet.cell(*row, left))
                .is_some_and(|it| it.is_key())
        });
        let is_result = is_number(text) && !is_key;
        let belongs_to_all = is_of_one_test || !is_result;
        (merge.rows.len() > 1 && is_data && belongs_to_all).then(|| merge.first_column())
    };
    merges.iter().filter_map(over_samples).collect()
}
