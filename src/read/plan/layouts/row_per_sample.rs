//! Tables with one row per sample, and a column for each test or sieve.

use crate::read::error::ReadError;
use crate::read::headers::{Label, Words, has_any, tokens};
use crate::read::limits::HEAD_ROWS;
use crate::read::options::Layout;
use crate::read::plan::columns::{Evidence, ScaleEvidence};
use crate::read::plan::draft::{Draft, Proposal, TableParts};
use crate::read::plan::no_tests::no_tests_error;
use crate::read::plan::segments::{OpenTable, Segmenter, lone_cell};
use crate::read::plan::surroundings::caution;
use crate::read::plan::survey::{Headers, Survey, count_tests};
use crate::read::plan::table_plan::{Shape, TablePlan};
use crate::read::text::has_digit;
use crate::sample::{Cells, Field};

/// How many rows at the end of a table may be lines such as `Liquid limit, 42`.
const LAST_ROWS: usize = 20;

pub fn propose(survey: &Survey) -> Option<Proposal> {
    let headers = survey.headers.as_ref()?;
    let is_enough = match count_tests(&survey.across) {
        0 => false,
        1 => survey.across.len() > 1 || survey.is_stated() || has_one_clear_header(survey, headers),
        _ => true,
    };
    let tests = survey.across.iter().filter(|label| label.is_test());
    (is_enough && survey.allows(Layout::RowPerSample))
        .then(|| proposal(headers.clone(), tests.cloned().collect()))
}

/// Proposes these headers over one row per sample.
pub fn proposal(headers: Headers, evidence: Vec<Label>) -> Proposal {
    Proposal {
        layout: Layout::RowPerSample,
        evidence,
        headers,
        name_column: None,
        complete,
    }
}

/// One known word makes a row of headers only if it is not a line of a form, as `Material:, Sand` is.
fn has_one_clear_header(survey: &Survey, headers: &Headers) -> bool {
    let (grid, context) = (survey.grid, &survey.context);
    let Some(name) = headers
        .names
        .iter()
        .find(|it| context.label(it).is_some_and(|it| it.is_test()))
    else {
        return false;
    };
    let is_only_a_soil = survey.across[0].is_soil_name()
        && Field::named(name).is_none()
        && !has_any(&tokens(name), Words::AMOUNT);
    let is_under_titles =
        (0..headers.rows.start).all(|row| grid.filled(row).count() < headers.names.len().max(2));
    let has_colon = headers.names.iter().any(|it| it.ends_with(':'));
    context.is_mapped(name) || (is_under_titles && !is_only_a_soil && !has_colon)
}

pub fn complete(draft: Draft) -> Result<TablePlan, ReadError> {
    plan_rows(draft, true)
}

/// The plan for a table with one row per sample. It fails without a test, if it `needs_tests`.
pub fn plan_rows(mut draft: Draft, needs_tests: bool) -> Result<TablePlan, ReadError> {
    let is_one_table = draft.context.options.header_rows.is_some();
    let segmenter = (!is_one_table)
        .then(|| Box::new(Segmenter::new(&draft.grid, &draft.headers, &draft.context)));
    draft.finish_headers()?;
    let headers = draft.headers.clone();
    draft.context.check_mappings(&headers.names)?;
    let first_row = headers.rows.end;
    let head = draft
        .grid
        .slice(first_row..draft.grid.len().min(first_row + HEAD_ROWS));
    let rows: Vec<Cells> = head.rows_from(0).collect();
    let mut columns = draft.plan_columns(Evidence {
        headers: &headers.names,
        titles: &headers.titles,
        upper_headers: &headers.upper,
        rows: &rows,
        ..Evidence::default()
    })?;
    if !columns.has_ranges_or_pairs() {
        draft.context.check_sieve_settings(&headers.names)?;
    }
    if columns.tests.is_empty() && needs_tests {
        return Err(no_tests_error(&draft.grid, &draft.context).with_notes(columns.notes));
    }

    let has_one_sample = rows.len() == 1;
    if draft.own_title.is_some() {
        let is_taken = |label: &Label| {
            *label == Label::Hole || (has_one_sample && matches!(label, Label::Id(_)))
        };
        let keys = draft
            .values_above()
            .into_iter()
            .filter(|it| is_taken(&it.label));
        draft.around.labelled.extend(keys);
    }
    draft.list_cells_above(&columns);
    list_notes(&mut draft);
    let cells = draft.settle(
        &mut columns,
        &headers.names,
        &rows,
        ScaleEvidence::default(),
    )?;
    if has_one_sample {
        draft.name_only_sample(&mut columns);
    }

    let readings = columns.readings(&draft.context.scheme);
    draft.context.check_mappings_are_read(&Vec::from_iter(
        readings.iter().map(|(it, _)| headers.names[*it].as_str()),
    ))?;
    let mut table = OpenTable::new(
        &draft.grid,
        &headers,
        columns.test_indices(),
        &draft.context,
    );
    if columns
        .labels
        .iter()
        .flatten()
        .any(|it| it.size().is_some())
    {
        table = table.with_sieves_holding(columns.style.sieves);
    }
    let parts = TableParts {
        fields: draft.list_columns(&readings),
        shape: Shape::Rows {
            first_row,
            table: Box::new(table),
            segmenter,
        },
        rows: headers.rows.start..draft.grid.len(),
        header_rows: headers.rows.len(),
        headers: headers.names,
        columns,
        cells,
    };
    Ok(draft.into_plan(parts))
}

/// Lists the rows among or under the samples that may be notes about them all. Each still gives a result.
fn list_notes(draft: &mut Draft) {
    let Draft {
        grid,
        context,
        headers,
        around,
        ..
    } = draft;
    let usual_count = grid.filled(headers.rows.end).count();
    let is_short_line = |row: usize| {
        let (mut cells, count) = (grid.filled(row), grid.filled(row).count());
        let is_words = |name: &str| !has_digit(name) || name.split(' ').count() > 2;
        count < usual_count.min(4)
            && cells.next().is_some_and(|(_, name)| {
                is_words(name)
                    && (name.ends_with(':') || context.label(name).is_some() || name.contains(' '))
            })
    };
    let may_be_note = |row: &usize| {
        lone_cell(grid.cells(*row)).is_some()
            || (row + LAST_ROWS >= grid.len() && is_short_line(*row))
    };
    for row in (headers.rows.end..grid.len())
        .rev()
        .filter(may_be_note)
        .take(HEAD_ROWS)
    {
        let is_remark = grid
            .filled(row)
            .next()
            .is_some_and(|(_, name)| name.ends_with(':'));
        let mut cells = grid.filled(row).take(if is_remark { 2 } else { 1 });
        if cells.any(|(column, _)| caution(grid, (row, column), context).is_some()) {
            around.list_line(grid, row, context);
        }
    }
}
