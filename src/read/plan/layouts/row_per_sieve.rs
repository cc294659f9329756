//! Tables with one row per sieve: a column of sizes, and one of what passed them or was retained.

use std::collections::HashMap;

use indexmap::IndexSet;

use super::grouping::Grouping;
use crate::message::{Setting, message};
use crate::read::error::ReadError;
use crate::read::headers::{
    Concern, Context, Label, declared_field, header_label, resolve_sieves, size_cell_label,
    size_column_unit,
};
use crate::read::options::{Layout, SieveUnit, SieveValues};
use crate::read::plan::columns::{
    ColumnPlan, Evidence, LabelledText, Role, ScaleEvidence, ScaleGroup, can_hold, ranges_among,
};
use crate::read::plan::draft::{Draft, Proposal, TableParts};
use crate::read::plan::labelled_cells;
use crate::read::plan::segments::OpenTable;
use crate::read::plan::surroundings::caution;
use crate::read::plan::survey::{Headers, Survey, distinct_labels};
use crate::read::plan::table_plan::{Groups, RowValues, Shape, TablePlan};
use crate::read::position::CellRange;
use crate::read::text::shorten;
use crate::sample::{Cells, Field};

pub fn propose(survey: &Survey) -> Option<Proposal> {
    let (headers, context) = (survey.headers.as_ref()?, &survey.context);
    let is_size = |column: &usize| context.label(&headers.names[*column]) == Some(Label::Size);
    let size_columns = Vec::from_iter((0..headers.names.len()).filter(is_size));
    let fits = !size_columns.is_empty() && has_one_amount_column(&headers.names, context);
    (fits && survey.allows(Layout::RowPerSieve)).then(|| Proposal {
        layout: Layout::RowPerSieve,
        evidence: evidence(survey, headers, &size_columns),
        headers: headers.clone(),
        name_column: None,
        complete,
    })
}

/// The names that a table of curves makes use of: its headers, its sizes, and the lines of a form around it.
pub fn evidence(survey: &Survey, headers: &Headers, size_columns: &[usize]) -> Vec<Label> {
    let (grid, context) = (survey.grid, &survey.context);
    let mut labels = distinct_labels(headers.names.iter().map(String::as_str), context);
    labels.extend(survey.across.iter().cloned());
    labels.extend(distinct_labels(
        grid.rows_from(0)
            .take(headers.rows.start)
            .flat_map(Cells::iter),
        context,
    ));
    for (column, down) in &survey.name_columns {
        if size_columns.iter().any(|size| column <= size) {
            labels.extend(down.iter().cloned());
        }
    }
    labels
}

/// Whether just one column holds the preferred kind of amount. Several would be several samples.
fn has_one_amount_column(headers: &[String], context: &Context) -> bool {
    let amounts: Vec<_> = headers
        .iter()
        .filter_map(|header| context.label(header)?.amount())
        .collect();
    let preferred = amounts.iter().min();
    amounts
        .iter()
        .filter(|values| Some(*values) == preferred)
        .count()
        == 1
}

fn complete(mut draft: Draft) -> Result<TablePlan, ReadError> {
    draft.finish_headers()?;
    let (headers, context) = (draft.headers.clone(), draft.context.clone());
    let names = &headers.names;
    let labels = Vec::from_iter(names.iter().map(|it| context.label_unless_overridden(it)));
    let holds_results = |column: &usize| labels[*column].as_ref().is_some_and(Label::holds_results);
    let table = OpenTable::new(
        &draft.grid,
        &headers,
        (0..names.len()).filter(holds_results).collect(),
        &context,
    );
    let mut rows = table.data_rows(&mut draft.grid, headers.rows.end);
    let grouping = Grouping::find(&draft.grid, &rows, &labels);
    // What a form says around its table is about its one sample. With several, it is about none.
    let is_form = grouping.keys.is_empty();
    if is_form {
        draft.around.labelled.extend(draft.values_above());
    }
    let body = draft.grid.part(
        rows.iter().copied(),
        &Vec::from_iter(0..names.len()),
        |row, column| draft.grid.cell(row, column),
    );
    let body: Vec<Cells> = body.rows_from(0).collect();
    let mut columns = draft.plan_columns(Evidence {
        headers: names,
        titles: &headers.titles,
        rows: &body,
        has_row_per_sieve: true,
        ..Evidence::default()
    })?;
    context.check_sieve_values(&context.named(names))?;
    columns.keys = grouping.keys;
    columns.notes.insert(0, "one row per sieve".into());

    let curve = CurveColumns::find(names, &columns)?;
    let mut roles = row_roles(&draft, &rows, curve, &columns)?;
    draft.list_cells_above(&columns);
    if is_form {
        check_nothing_is_beside(&draft, &rows, &roles, &columns)?;
    }
    rows.retain(|row| !take_line(&mut draft, *row, &mut roles[*row], curve, &grouping));
    labelled_cells::check_one_value_each(&draft.around.labelled)?;

    let mut scales = ScaleEvidence::default();
    for &row in &rows {
        if let Some(group) = roles[row].and_then(|role| ScaleGroup::of(role, columns.style.sieves))
        {
            scales.add(
                group,
                &names[curve.amount],
                draft.grid.cell(row, curve.amount),
            );
        }
    }
    let cells = draft.settle(&mut columns, names, &body, scales)?;
    let samples = grouping.group(&draft.grid, &rows);
    if samples.len() == 1 {
        draft.name_only_sample(&mut columns);
    }

    let amount = if columns.style.sieves == SieveValues::Passing {
        "passing"
    } else {
        "retained"
    };
    columns.other_readings = vec![
        (curve.size, "size".to_owned()),
        (curve.amount, amount.to_owned()),
    ];
    columns.other_readings.extend(
        grouping
            .lesser_ids
            .iter()
            .map(|it| (*it, "specimen".to_owned())),
    );
    let readings = columns.readings(&context.scheme);
    let size_names = Vec::from_iter(
        rows.iter()
            .map(|row| draft.grid.cell(*row, curve.size))
            .filter(|it| context.is_mapped(it))
            .map(str::to_owned),
    );
    context.check_mappings(&[&names[..], &size_names].concat())?;
    let read = readings
        .iter()
        .map(|(column, _)| &names[*column])
        .chain(&size_names);
    context.check_mappings_are_read(&Vec::from_iter(read.map(String::as_str)))?;

    let with_exponent = |(row, role): (usize, Option<Role>)| {
        Some((
            role?,
            columns.exponent(role?, draft.grid.cell(row, curve.size)),
        ))
    };
    let groups = Groups {
        headers: names.clone(),
        name: curve.size,
        value: curve.amount,
        values: RowValues::Sieves(roles.into_iter().enumerate().map(with_exponent).collect()),
        unread: columns.unread.clone(),
        key_places: grouping.columns(),
        samples,
    };
    let parts = TableParts {
        fields: draft.list_columns(&readings),
        shape: Shape::Groups(Box::new(groups)),
        rows: headers.rows.start..rows.last().map_or(headers.rows.end, |last| last + 1),
        header_rows: headers.rows.len(),
        headers: headers.names,
        columns,
        cells,
    };
    Ok(draft.into_plan(parts))
}

/// The two columns that hold the curve.
#[derive(Clone, Copy)]
struct CurveColumns {
    size: usize,
    amount: usize,
}

impl CurveColumns {
    /// Prefers sizes in millimetres, and the kind of amount that the plan reads.
    fn find(headers: &[String], plan: &ColumnPlan) -> Result<CurveColumns, ReadError> {
        let label = |column: usize| plan.labels[column].as_ref();
        let size = (0..headers.len())
            .filter(|column| label(*column) == Some(&Label::Size))
            .min_by_key(|column| size_column_unit(&headers[*column]) != Some(SieveUnit::Mm));
        let amount = (0..headers.len())
            .filter(|column| matches!(label(*column), Some(Label::Amount(_))))
            .min_by_key(|column| {
                let own = label(*column).and_then(Label::amount).unwrap_or_default();
                let wanted = plan.style.sieves;
                (own != wanted, !can_hold(&headers[*column], own, wanted))
            });
        match (size, amount) {
            (Some(size), Some(amount)) => Ok(CurveColumns { size, amount }),
            _ => Err(ReadError::unclear(message![
                "a table with one row per sieve needs both \
                 `size` and `passing` or `retained`; see ",
                Setting::Map,
            ])),
        }
    }
}

/// What the amount is read as, for each row of the grid. The error asks for the unit of the sizes.
fn row_roles(
    draft: &Draft,
    rows: &[usize],
    curve: CurveColumns,
    columns: &ColumnPlan,
) -> Result<Vec<Option<Role>>, ReadError> {
    let (grid, context) = (&draft.grid, &draft.context);
    let texts = rows.iter().map(|row| grid.cell(*row, curve.size)).collect();
    let by_text = size_roles(
        &draft.headers.names[curve.size],
        texts,
        columns.style.sieves,
        context,
    )?;
    let mut roles = vec![None; grid.len()];
    for &row in rows {
        // The pan often has no size, and has its name in another column of sizes.
        let cells = columns.labels.iter().zip(grid.cells(row).iter());
        let mut other_names = cells.filter(|(label, _)| **label == Some(Label::Size));
        let pan_or_total = |(_, name)| match header_label(name, context.sizes())? {
            Label::Pan => Some(Role::Pan),
            Label::Total => Some(Role::Total),
            _ => None,
        };
        let own = by_text.get(grid.cell(row, curve.size)).copied();
        roles[row] = own.or_else(|| other_names.find_map(pan_or_total));
    }
    Ok(roles)
}

/// Accounts for a row that has no sieve, and says whether it is a line of a form and so no part of the table.
fn take_line(
    draft: &mut Draft,
    row: usize,
    role: &mut Option<Role>,
    curve: CurveColumns,
    grouping: &Grouping,
) -> bool {
    let Draft {
        grid,
        context,
        around,
        ..
    } = draft;
    let is_form = grouping.keys.is_empty();
    let has_amount = !grid.cells(row).trimmed(curve.amount).is_empty();
    let is_line = match role {
        Some(Role::Test(Field::Passing(_))) => false,
        Some(Role::Test(_)) => is_form,
        Some(role) => role.is_total() && is_form && !has_amount,
        None => grouping
            .columns()
            .iter()
            .all(|it| grid.cell(row, *it).is_empty()),
    };
    if !is_line || grid.fault(row).is_some() {
        return false;
    }
    around.list_line(grid, row, context);
    if is_form {
        around
            .labelled
            .extend(labelled_cells::in_row(grid, row, context));
    }
    role.take().is_some()
        || (!has_amount && is_form && grid.filled(row).all(|(it, _)| it <= curve.size))
        || around.has_value_in(grid, row)
}

/// Fails for a printed form, on which other tests stand beside the table. Which cell is which would be a guess.
fn check_nothing_is_beside(
    draft: &Draft,
    rows: &[usize],
    roles: &[Option<Role>],
    columns: &ColumnPlan,
) -> Result<(), ReadError> {
    let (grid, headers) = (&draft.grid, &draft.headers);
    let is_known = |column: usize| columns.labels.get(column).is_some_and(Option::is_some);
    let last_column = (0..headers.names.len())
        .rfind(|it| is_known(*it))
        .unwrap_or(0);
    let names_test =
        |(row, column): &(usize, usize)| match caution(grid, (*row, *column), &draft.context)
            .map(|it| it.concern)
        {
            Some(Concern::Test(Field::Passing(_))) => false,
            Some(Concern::Test(test)) => !Label::Test(test).is_soil_name(),
            _ => false,
        };
    let beside = |&row: &usize| {
        let starts_beyond = grid.filled(row).all(|(column, _)| column > last_column);
        let cells = grid
            .filled(row)
            .filter(move |_| roles[row].is_some() || starts_beyond);
        cells
            .map(move |(column, _)| (row, column))
            .filter(|(_, column)| !is_known(*column))
    };
    let Some((row, column)) = rows.iter().flat_map(beside).find(names_test) else {
        return Ok(());
    };
    let is_sieve =
        |row: &&usize| roles[**row].is_some() && !grid.cell(**row, last_column).is_empty();
    let last = grid.address(*rows.iter().rfind(is_sieve).unwrap_or(&row), last_column);
    let range = CellRange {
        first: grid.address(headers.rows.start, 0),
        last_column: last.column,
        last_row: Some(last.row),
    };
    Err(ReadError::unclear(message![
        format!(
            "`{}` in {} is beside the table, so this seems to be a printed form; say where the table is, as in ",
            shorten(grid.cell(row, column)),
            grid.address(row, column)
        ),
        Setting::Range.with_value(range.to_string()),
        ", and name the cell of each other result with ",
        Setting::Cell,
    ]))
}

/// What each text in the column of sizes stands for. Those that are not known are left out.
fn size_roles<'t>(
    header: &str,
    texts: IndexSet<&'t str>,
    values: SieveValues,
    context: &Context,
) -> Result<HashMap<&'t str, Role>, ReadError> {
    let written: Vec<Option<Label>> = texts
        .iter()
        .map(|text| match declared_field(text, &context.scheme) {
            _ if context.is_mapped(text) => context.label(text),
            Some(field) => Some(Label::Test(field)),
            None => size_cell_label(text, context.sizes()),
        })
        .collect();
    let mut names: Vec<LabelledText> = vec![(header, Label::Size)];
    names.extend(
        texts
            .iter()
            .zip(&written)
            .filter_map(|(text, label)| Some((*text, label.clone()?))),
    );
    let unit = context.options.sieve_unit.or(size_column_unit(header));
    let ranges = match values {
        SieveValues::Retained => ranges_among(&Vec::from_iter(texts.iter().copied()), unit)?,
        _ => Vec::new(),
    };
    if !ranges.is_empty() {
        let is_total = |index: &usize| written[*index] == Some(Label::Total);
        let totals = (0..texts.len())
            .filter(is_total)
            .map(|index| (index, Role::Total));
        let ranges = ranges
            .into_iter()
            .map(|(index, it)| (index, Role::Range(it)));
        return Ok(ranges
            .chain(totals)
            .map(|(index, role)| (texts[index], role))
            .collect());
    }
    context.check_sieve_unit(&names)?;
    let mut resolved = written.clone();
    resolve_sieves(&mut resolved, unit, context.sizes())?;

    let mut roles = HashMap::new();
    for (index, text) in texts.into_iter().enumerate() {
        let role = match &written[index] {
            // Among amounts retained, what is finer than a sieve is in the pan.
            Some(Label::Sieve(_, Some(SieveValues::Passing))) if values != SieveValues::Passing => {
                Some(Role::Pan)
            }
            Some(Label::Sieve(..)) => {
                let size = resolved[index].as_ref().and_then(Label::size);
                size.map(|size| Role::of_sieve(size, values))
            }
            // Beside percent passing, these are known and of no use.
            Some(Label::Pan) => Some(Role::Pan),
            Some(Label::Total) => Some(Role::Total),
            Some(other) => Role::of_label(other, values),
            None => None,
        };
        roles.extend(role.map(|role| (text, role)));
    }
    Ok(roles)
}
