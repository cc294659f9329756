//! A grid of cells, from a text table or a sheet, in any of its layouts.

use super::blocks::read_blocks;
use crate::read::cells::workbook::{Merge, fill_merges};
use crate::read::cells::{Grid, Splitter, delimited};
use crate::read::error::ReadError;
use crate::read::grid as rows;
use crate::read::grid::{Columns, LongTable, Pivot, Table, WideRows};
use crate::read::headers::{Context, Label};
use crate::read::limits::HEAD_ROWS;
use crate::read::plan::{
    ByTestColumns, ColumnPlan, Evidence, HeaderDetector, Headers, Layout, MarkEvidence,
    ScaleEvidence, Transposed, layout,
};
use crate::sample::Cells;
use std::ops::Range;

pub fn open_sheet(grid: Grid, merges: &[Merge], context: &Context) -> Result<Table, ReadError> {
    let merges = merges_over_samples(&grid, merges, context);
    let grid = fill_merges(grid, &merges)?;
    let context = &context.for_grid(&grid);
    let layout = find_layout(&grid, context)?;
    read_tables(grid, layout, context)
}

pub fn delimited(mut text: Splitter, context: &Context) -> Result<Table, ReadError> {
    let mut grid = delimited::read_head(&mut text, |trial| layout::count_headers(trial, context))?;
    let context = &context.for_grid(&grid);
    let has_semicolons = text.splits_at(b';');
    let layout = find_layout(&grid, context)?;
    let mut table = if let Layout::Wide(headers) = &layout
        && !layout::blocks::repeat_their_keys(headers, context)
        && layout::blocks::split(&grid, &layout, context)?.is_empty()
    {
        read_wide(grid, Some(text), headers.clone(), context)?
    } else {
        delimited::read_rest(text, &mut grid)?;
        read_tables(grid, layout, context)?
    };
    table.columns.has_semicolons = has_semicolons;
    Ok(table)
}

/// Reads a whole grid, whose first table has this layout.
fn read_tables(grid: Grid, layout: Layout, context: &Context) -> Result<Table, ReadError> {
    let blocks = layout::blocks::split(&grid, &layout, context)?;
    if blocks.is_empty() {
        open_table(grid, layout, context)
    } else {
        read_blocks(blocks, context)
    }
}

pub fn find_layout(grid: &Grid, context: &Context) -> Result<Layout, ReadError> {
    context.check_table_settings()?;
    match layout::label_headers(grid, context) {
        Some(headers) if !layout::has_results(grid, &headers, context) => Ok(Layout::Wide(headers)),
        labels => layout::find(grid, context)
            .or(labels.map(Layout::Wide))
            .ok_or_else(|| layout::no_tests_error(grid, context)),
    }
}

/// Reads a grid that has one table.
pub fn open_table(grid: Grid, mut layout: Layout, context: &Context) -> Result<Table, ReadError> {
    if let Layout::Wide(headers) | Layout::Long(headers) | Layout::ByTest { headers, .. } =
        &mut layout
        && context.stores_numbers
    {
        // A sheet's cells cannot have slipped sideways, so those with no header are just more columns.
        headers.widen_to_data(&grid);
    }
    match layout {
        Layout::Wide(headers) => read_wide(grid, None, headers, context),
        Layout::Long(headers) => read_long(&grid, headers, context),
        Layout::ByTest {
            headers,
            name_column,
        } => read_by_test(&grid, headers, name_column, context),
        Layout::Transposed { name_column } => read_transposed(&grid, name_column, context),
    }
}

/// `head` has the first rows, and `rest` has any others.
fn read_wide(
    head: Grid,
    rest: Option<Splitter>,
    headers: Headers,
    context: &Context,
) -> Result<Table, ReadError> {
    let headers = headers.finish(context)?;
    let plan = plan_wide(&head, &headers, context)?;
    let hole_above = layout::hole_above(&head, &headers, context);
    let rows = WideRows::new(head, rest, &headers, &plan, context);
    let mut columns = Columns::planned(headers.names, plan, &context.scheme);
    columns.hole_above = hole_above;
    context.check_mappings_are_read(&columns.read_headers())?;
    Ok(Table::new(columns, rows))
}

/// How to read the columns of a table with one row per sample, whose first rows are in `head`.
pub fn plan_wide(
    head: &Grid,
    headers: &Headers,
    context: &Context,
) -> Result<ColumnPlan, ReadError> {
    let first_rows: Vec<Cells> = head.rows_from(headers.rows.end).take(HEAD_ROWS).collect();
    let mut plan = plan_columns(&headers.names, &headers.titles, &first_rows, context)?;
    let preamble = layout::preamble(head, headers, context);
    plan.notes.extend(layout::unread_preamble_notes(&preamble));
    if !plan.has_ranges_or_pairs() {
        check_sieve_settings(&headers.names, context)?;
    }
    if plan.tests.is_empty() {
        if layout::label_headers(head, context).is_none() {
            return Err(layout::no_tests_error(head, context).with_notes(plan.notes));
        }
        plan.notes
            .push("no column is known as a test, so it adds only its text to the samples".into());
    }
    settle_numbers(&mut plan, &headers.names, &first_rows, context)?;
    Ok(plan)
}

fn read_long(grid: &Grid, headers: Headers, context: &Context) -> Result<Table, ReadError> {
    let headers = headers.finish(context)?;
    let holds_results = |column: &usize| {
        context
            .label(&headers.names[*column])
            .is_some_and(|label| !label.is_key())
    };
    let result_columns = (0..headers.names.len()).filter(holds_results).collect();
    let grid = &HeaderDetector::new(grid, &headers, result_columns, context).filter(grid, &headers);
    let rows: Vec<Cells> = grid.rows_from(headers.rows.end).collect();
    let evidence = Evidence {
        headers: &headers.names,
        titles: &headers.titles,
        rows: &rows,
        has_row_per_sieve: true,
        ..Evidence::default()
    };
    let mut plan = ColumnPlan::new(&evidence, context)?;
    check_decimal_mark(&plan, &rows, context)?;
    context.check_sieve_values(&context.named(&headers.names))?;
    plan.notes.insert(0, "one row per sieve".into());
    // What a form says above its table is about its one sample. With several, it is about none.
    let mut preamble = layout::preamble(grid, &headers, context);
    if plan.keys.is_empty() {
        layout::check_one_value_each(&preamble)?;
        plan.notes.extend(preamble.iter().map(|value| value.note()));
    } else {
        plan.notes.extend(layout::unread_preamble_notes(&preamble));
        preamble.clear();
    }
    let scales = LongTable::new(grid, &headers, &preamble, &plan, context)?.scales(&rows)?;
    plan.set_scales(scales);
    let table = LongTable::new(grid, &headers, &preamble, &plan, context)?.scaled(scales);
    let samples = table.samples();
    let curve_readings = table.curve_readings();
    let hole_above = layout::hole_above(grid, &headers, context);

    let mut columns = Columns::planned(headers.names, plan, &context.scheme);
    columns.hole_above = hole_above;
    columns.readings.extend(curve_readings);
    context.check_mappings_are_read(&columns.read_headers())?;
    Ok(Table::new(columns, samples.into_iter()))
}

fn read_by_test(
    grid: &Grid,
    headers: Headers,
    name_column: usize,
    context: &Context,
) -> Result<Table, ReadError> {
    let found = ByTestColumns::find(grid, &headers, name_column, context)?;
    let detector = HeaderDetector::new(grid, &headers, vec![found.name, found.result], context);
    let grid = detector.filter(grid, &headers);
    let pivot = Pivot::new(&grid, &headers, &found, context)?;
    context.check_mappings(&[&headers.names[..], &pivot.headers].concat())?;

    let name_header = headers.names.get(found.name).map_or("", String::as_str);
    let result_header = &headers.names[found.result];
    let rows: Vec<Cells> = pivot.samples.rows_from(0).collect();
    let mut plan = plan_columns(
        &pivot.headers,
        std::slice::from_ref(result_header),
        &rows,
        context,
    )?;
    settle_numbers(&mut plan, &pivot.headers, &rows, context)?;
    check_sieve_settings(&pivot.headers, context)?;
    let note =
        format!("one row per test, named in `{name_header}`, with its result in `{result_header}`");
    plan.notes.insert(0, note.into());
    plan.notes
        .extend(layout::unread_preamble_notes(&layout::preamble(
            &grid, &headers, context,
        )));

    let samples = pivot.built_samples(&plan, &context.scheme);
    let mut columns = Columns::planned(pivot.headers, plan, &context.scheme);
    columns.hole_above = layout::hole_above(&grid, &headers, context);
    context.check_mappings_are_read(&[columns.read_headers(), vec![result_header]].concat())?;
    Ok(Table::new(columns, samples.into_iter()))
}

fn read_transposed(grid: &Grid, name_column: usize, context: &Context) -> Result<Table, ReadError> {
    let mut table = Transposed::new(grid, name_column, context)?;
    let rows: Vec<Cells> = table.samples.rows_from(0).collect();
    settle_numbers(&mut table.plan, &table.headers, &rows, context)?;
    let samples = rows::transposed::samples(&table, &context.scheme);
    let mut columns = Columns::planned(table.headers, table.plan, &context.scheme);
    columns.notes.insert(0, "one column per sample".into());
    columns
        .notes
        .extend(layout::plain_curve_note(grid, name_column, context));

    // The header of the sizes has no cells of its own to read, but it says what the names below are.
    let mut read = columns.read_headers();
    let headers = columns.headers.iter().map(String::as_str);
    read.extend(headers.filter(|header| context.label(header) == Some(Label::Size)));
    context.check_mappings_are_read(&read)?;
    Ok(Table::new(columns, samples.into_iter()))
}

fn plan_columns(
    headers: &[String],
    titles: &[String],
    rows: &[Cells],
    context: &Context,
) -> Result<ColumnPlan, ReadError> {
    let evidence = Evidence {
        headers,
        titles,
        rows,
        ..Evidence::default()
    };
    ColumnPlan::new(&evidence, context)
}

/// Checks the decimal mark and sets the scales, for a table with all its tests in columns.
fn settle_numbers(
    plan: &mut ColumnPlan,
    headers: &[String],
    rows: &[Cells],
    context: &Context,
) -> Result<(), ReadError> {
    check_decimal_mark(plan, rows, context)?;
    let mut evidence = ScaleEvidence::default();
    plan.add_to_scales(&mut evidence, headers, rows);
    plan.set_scales(evidence.settle(context.options.scale)?);
    Ok(())
}

fn check_decimal_mark(
    plan: &ColumnPlan,
    rows: &[Cells],
    context: &Context,
) -> Result<(), ReadError> {
    let mut marks = MarkEvidence::default();
    marks.add(&plan.labels, rows);
    marks.check(context.options.decimal)
}

fn check_sieve_settings(headers: &[String], context: &Context) -> Result<(), ReadError> {
    let names = context.named(headers);
    context.check_sieve_unit(&names)?;
    context.check_sieve_values(&names)
}

/// The parts of merged cells that give one value to several samples. A merged header stays one cell,
/// and so does a value that is merged over several tests.
fn merges_over_samples(grid: &Grid, merges: &[Merge], context: &Context) -> Vec<Merge> {
    if merges.is_empty() {
        return Vec::new();
    }
    let context = &context.for_grid(grid);
    match layout::find(grid, context) {
        Some(Layout::Wide(headers) | Layout::Long(headers)) => merges
            .iter()
            .filter(|merge| merge.rows.len() > 1 && is_data(merge, grid, &headers.rows))
            .map(Merge::first_column)
            .collect(),
        Some(Layout::Transposed { name_column }) => {
            let is_test_value = |merge: &&Merge| {
                let label = context.label(grid.cell(merge.rows.start, name_column));
                merge.columns.start > name_column && label.is_some_and(|label| label.is_test())
            };
            let values = merges.iter().filter(is_test_value);
            values.map(Merge::first_row).collect()
        }
        _ => Vec::new(),
    }
}

/// Whether a merged cell is below the headers, and does not repeat one of them.
fn is_data(merge: &Merge, grid: &Grid, header_rows: &Range<usize>) -> bool {
    let is_repeated = |row| grid.cell(row, merge.columns.start) == merge.text(grid);
    merge.rows.start >= header_rows.end && !header_rows.clone().any(is_repeated)
}
