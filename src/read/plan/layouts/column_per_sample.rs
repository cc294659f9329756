//! Tables with one column per sample, whose tests or sieves are named down another column.

use super::named_rows::NamedRows;
use crate::read::error::ReadError;
use crate::read::headers::Label;
use crate::read::options::Layout;
use crate::read::plan::columns::ScaleEvidence;
use crate::read::plan::draft::{Draft, Proposal, TableParts};
use crate::read::plan::survey::{Headers, Survey};
use crate::read::plan::table_plan::{ListedField, Shape, TablePlan};
use crate::read::text::number_repeats;

pub fn propose(survey: &Survey) -> Option<Proposal> {
    let (column, down) = survey.name_columns.first()?;
    survey
        .allows(Layout::ColumnPerSample)
        .then(|| proposal(*column, down.clone()))
}

/// Proposes one column per sample, with the tests named down this one.
pub fn proposal(name_column: usize, evidence: Vec<Label>) -> Proposal {
    Proposal {
        layout: Layout::ColumnPerSample,
        evidence,
        headers: Headers::default(),
        name_column: Some(name_column),
        complete,
    }
}

fn complete(mut draft: Draft) -> Result<TablePlan, ReadError> {
    let mut around = std::mem::take(&mut draft.around);
    let (grid, context) = (&draft.grid, &draft.context);
    if let Some((row, fault)) = (0..grid.len()).find_map(|row| Some((row, grid.fault(row)?))) {
        return Err(ReadError::malformed(fault).on_line(grid.line(row)));
    }
    let table = NamedRows::find(grid, draft.name_column, context);
    let sample_columns = table.sample_columns()?;
    if context.options.layout.is_none() {
        table.check_samples_run_across(&sample_columns)?;
    }
    let samples = table.transpose(&sample_columns)?;
    let headers = number_repeats(table.rows().map(|row| table.name(row).to_owned()).collect());
    let mut columns = table.plan(&headers, &samples, sample_columns[0])?;
    if columns.keys.id.is_none() && columns.keys.hole.is_none() && !context.overrides(&Label::Id(0))
    {
        columns.keys.id = table.unlabelled_id(&samples, columns.keys.depth);
    }
    columns.notes.insert(0, "one column per sample".into());
    columns.notes.extend(table.notes());
    context.check_mappings(&headers)?;
    if !columns.has_ranges_or_pairs() {
        table.check_sieve_settings(&headers, sample_columns[0])?;
    }
    table.list_other_cells(&sample_columns, &columns, &mut around);
    let (rows, header_rows) = (table.rows(), table.title_rows.len());
    let lines = rows.clone().map(|row| grid.line(row)).collect();

    draft.around = around;
    let cells = draft.settle(
        &mut columns,
        &headers,
        &Vec::from_iter(samples.rows_from(0)),
        ScaleEvidence::default(),
    )?;
    if samples.len() == 1 {
        draft.name_only_sample(&mut columns);
    }
    let readings = columns.readings(&draft.context.scheme);
    // The header of the sizes has no cells of its own to read, but it says what the names below are.
    let sizes = headers
        .iter()
        .filter(|it| draft.context.label(it) == Some(Label::Size));
    let read = readings
        .iter()
        .map(|(place, _)| &headers[*place])
        .chain(sizes);
    draft
        .context
        .check_mappings_are_read(&Vec::from_iter(read.map(String::as_str)))?;
    let field = |(place, row): (usize, usize)| ListedField {
        position: draft.grid.address(row, 0).row.to_string(),
        header: headers[place].clone(),
        read_as: readings
            .iter()
            .find(|(it, _)| *it == place)
            .map(|(_, name)| name.clone()),
    };
    let fields = rows.clone().enumerate().map(field).collect();
    let shape = Shape::Columns { samples, lines };
    Ok(draft.into_plan(TableParts {
        headers,
        columns,
        shape,
        fields,
        cells,
        rows,
        header_rows,
    }))
}
