//! Tables with one row per test, such as `Sample, Test, Result`.

use std::collections::{HashMap, HashSet};

use super::grouping::Grouping;
use crate::message::{Setting, message};
use crate::read::cells::Grid;
use crate::read::error::ReadError;
use crate::read::headers::remarks::{self, OvenDried};
use crate::read::headers::{
    Concern, Context, Label, LookAlike, Words, has_any, is_bound_sign, is_in_microns,
    is_not_a_sample, is_result, is_result_header, is_unit, mass_exponent, tokens, with_unit,
};
use crate::read::limits::{HEAD_ROWS, MAX_COLUMNS};
use crate::read::mapping::suggest_mapping;
use crate::read::options::{Layout, SieveValues};
use crate::read::plan::columns::{ColumnPlan, Evidence, ScaleEvidence, UnreadColumn};
use crate::read::plan::draft::{Draft, Proposal, TableParts};
use crate::read::plan::segments::OpenTable;
use crate::read::plan::survey::{Headers, Survey, names_curve};
use crate::read::plan::table_plan::{Groups, RowGroup, RowValues, Shape, TablePlan};
use crate::read::position::column_name;
use crate::read::text::{is_number, number_repeats, rough_number};
use crate::sample::{Cells, Field};

pub fn propose(survey: &Survey) -> Option<Proposal> {
    let context = &survey.context;
    let options = &context.options;
    let is_given = options.header_rows.is_some() || survey.is_stated();
    let with_headers = |(column, down): &(usize, Vec<Label>)| {
        let found = find_headers(survey.grid, *column, context);
        // The survey's headers have the user's names for columns, and the number of rows that the user gave.
        let headers = match (found, survey.headers.clone()) {
            (Some(found), Some(own))
                if is_given
                    || own
                        .names
                        .iter()
                        .any(|it| context.is_mapped(it) && !found.names.contains(it)) =>
            {
                own
            }
            (None, Some(own)) if survey.is_stated() || survey.across.contains(&Label::Result) => {
                own
            }
            (found, _) => found?,
        };
        Some(Proposal {
            layout: Layout::RowPerTest,
            evidence: [down, &[Label::Result][..]].concat(),
            headers,
            name_column: Some(*column),
            complete,
        })
    };
    // A column of sizes beside one of amounts is one row per sieve.
    let has_curve = names_curve(&survey.across) && !survey.is_stated();
    if has_curve || !survey.allows(Layout::RowPerTest) {
        return None;
    }
    // Only a column of ids or depths, which repeat, can stand to the left of the tests' names.
    let is_without_repeats = |(column, _): &(usize, Vec<Label>)| {
        let mut seen = HashSet::new();
        survey
            .grid
            .column(*column)
            .all(|cell| cell.is_empty() || seen.insert(cell))
    };
    let last = survey.name_columns.iter().position(is_without_repeats);
    let candidates = survey.name_columns.iter();
    candidates
        .take(last.map_or(usize::MAX, |it| it + 1))
        .find_map(with_headers)
}

/// The headers, if the tests that are named down `name_column` each have a row to themselves, and
/// not a column for each sample.
fn find_headers(grid: &Grid, name_column: usize, context: &Context) -> Option<Headers> {
    let label = |cell: &str| context.label(cell);
    let is_test = |cell: &str| label(cell).is_some_and(|label| label.is_test());
    let first_test = grid.column(name_column).position(is_test)?;
    let has_no_samples = |title: &str| is_not_a_sample(title) || label(title) == Some(Label::Size);
    for row in (0..first_test).rev() {
        let cells = grid.cells(row);
        let mut others = (0..cells.len())
            .filter(|column| *column != name_column && !cells.get(*column).trim().is_empty());
        let is_key = |column: &usize| label(cells.get(*column)).is_some_and(|label| label.is_key());
        let is_result = |column: &usize| is_result_header(cells.get(*column), context);
        let results = others.clone().filter(is_result).count();
        // A key with nothing under it is a line of a form, such as `Sample:, A`.
        let has_key = others.clone().filter(is_key).any(|column| {
            (column < name_column || results > 0)
                && grid
                    .column(column)
                    .skip(row + 1)
                    .any(|cell| !cell.is_empty())
        });
        let is_mapped = others
            .clone()
            .any(|column| label(cells.get(column)) == Some(Label::Result));
        let has_more_columns =
            others.any(|column| !is_result(&column) && !has_no_samples(cells.get(column)));
        if !is_key(&name_column) && (has_key || is_mapped || (results == 1 && has_more_columns)) {
            let below = grid.cells(row + 1);
            let has_units_row =
                row + 1 < first_test && below.iter().any(is_unit) && !below.iter().any(is_number);
            let mut headers = Headers::on_rows(grid, row..row + 1, context);
            headers.rows.end += usize::from(has_units_row);
            return Some(headers);
        }
    }
    None
}

fn complete(mut draft: Draft) -> Result<TablePlan, ReadError> {
    draft.finish_headers()?;
    let (own, context, name) = (
        draft.headers.clone(),
        draft.context.clone(),
        draft.name_column,
    );
    let mut labels = Vec::from_iter(
        own.names
            .iter()
            .map(|it| context.label_unless_overridden(it)),
    );
    labels.resize(labels.len().max(name + 1), None);
    let unit = own
        .names
        .iter()
        .position(|header| Concern::of_name(header, &context) == Some(Concern::Unit));
    let is_other = |column: &usize| {
        *column != name
            && Some(*column) != unit
            && labels[*column].as_ref().is_none_or(Label::holds_results)
    };
    let mut others = Vec::from_iter((0..own.names.len()).filter(is_other));
    let value = result_column(&draft, &others, labels[name] == Some(Label::Size))?;
    others.retain(|column| *column != value);

    let table = OpenTable::new(&draft.grid, &own, vec![name, value], &context);
    let rows = table.data_rows(&mut draft.grid, own.rows.end);
    labels[name] = None;
    let mut grouping = Grouping::find(&draft.grid, &rows, &labels);
    // The number of a test tells two tests apart, and not two soils.
    grouping
        .lesser_ids
        .retain(|it| !has_any(&tokens(&own.names[*it]), Words::BESIDE_RESULT));
    // A sample's limits and its grading are always of different specimens. Only a repeated test makes two samples.
    let lesser_ids = std::mem::take(&mut grouping.lesser_ids);
    let repeats_a_test = |sample: &RowGroup| {
        let mut seen = HashSet::new();
        let mut names = sample
            .rows
            .iter()
            .map(|row| draft.grid.cells(*row).trimmed(name));
        names.any(|it| {
            !seen.insert(it.to_lowercase()) && context.label(it).is_some_and(|it| it.is_test())
        })
    };
    if !lesser_ids.is_empty()
        && grouping
            .group(&draft.grid, &rows)
            .iter()
            .any(repeats_a_test)
    {
        grouping.lesser_ids = lesser_ids;
    }
    if grouping.keys.id.is_none() && grouping.keys.hole.is_none() {
        check_is_one_sample(&draft, &others)?;
    }
    let samples = grouping.group(&draft.grid, &rows);

    // The id, hole and depth come first, then each test, and then any other part of the key.
    let key_columns = grouping.columns();
    let leading = [grouping.keys.id, grouping.keys.hole, grouping.keys.depth]
        .iter()
        .flatten()
        .count();
    let key_names = Vec::from_iter(key_columns.iter().map(|it| own.names[*it].clone()));
    let (test_names, mut places) = test_places(&draft, &samples, unit, &others)?;
    places.iter_mut().for_each(|place| *place += leading);
    let headers =
        number_repeats([&key_names[..leading], &test_names, &key_names[leading..]].concat());
    context.check_mappings(&[&own.names[..], &headers].concat())?;
    let unread = others
        .iter()
        .filter(|it| !context.is_mapped(&own.names[**it]));
    let groups = Groups {
        name,
        value,
        values: RowValues::Tests(places),
        unread: unread
            .map(|&index| UnreadColumn {
                index,
                concern: Concern::of_name(&own.names[index], &context),
            })
            .collect(),
        key_places: (0..leading)
            .chain(leading + test_names.len()..headers.len())
            .collect(),
        headers: own.names.clone(),
        samples,
    };

    let mut head = Grid::default();
    for sample in groups.samples.iter().take(HEAD_ROWS) {
        head.push_row(0, groups.cells_of(sample, &draft.grid, headers.len()));
    }
    let first_samples: Vec<Cells> = head.rows_from(0).collect();
    let titles = std::slice::from_ref(&own.names[value]);
    let mut columns = draft.plan_columns(Evidence {
        headers: &headers,
        titles,
        rows: &first_samples,
        ..Evidence::default()
    })?;
    draft.list_cells_above(&ColumnPlan::default());
    for &row in rows.iter().filter(|row| {
        draft.grid.cell(**row, value).is_empty() && draft.grid.filled(**row).count() == 1
    }) {
        draft.around.list_line(&draft.grid, row, &context);
    }
    let cells = draft.settle(
        &mut columns,
        &headers,
        &first_samples,
        ScaleEvidence::default(),
    )?;
    context.check_sieve_settings(&headers)?;
    let [name_column, value_column] =
        [name, value].map(
            |column| match own.names.get(column).filter(|it| !it.is_empty()) {
                Some(header) => format!("`{header}`"),
                None => format!("column {}", column_name(draft.grid.sheet_column(column))),
            },
        );
    let note =
        format!("one row per test, named in {name_column}, with its result in {value_column}");
    columns.notes.insert(0, note.into());
    let read = columns
        .readings(&context.scheme)
        .into_iter()
        .map(|(place, _)| headers[place].as_str());
    context.check_mappings_are_read(&Vec::from_iter(read.chain([own.names[value].as_str()])))?;

    let roles = [
        (Some(name), "the name of a test"),
        (Some(value), "result"),
        (unit, "unit"),
    ]
    .into_iter();
    let roles = roles.filter_map(|(column, role)| Some((column?, role)));
    let specimens = grouping.lesser_ids.iter().map(|it| (*it, "specimen"));
    let readings = Vec::from_iter(
        grouping
            .keys
            .named()
            .chain(roles)
            .chain(specimens)
            .map(|(it, role)| (it, role.to_owned())),
    );
    let parts = TableParts {
        fields: draft.list_columns(&readings),
        shape: Shape::Groups(Box::new(groups)),
        rows: own.rows.start..draft.grid.len(),
        header_rows: own.rows.len(),
        headers,
        columns,
        cells,
    };
    Ok(draft.into_plan(parts))
}

/// The one of the `candidates` that has the results. The error asks which it is.
fn result_column(
    draft: &Draft,
    candidates: &[usize],
    are_sieves: bool,
) -> Result<usize, ReadError> {
    let Draft {
        grid,
        headers,
        context,
        ..
    } = draft;
    let mut results = candidates.to_vec();
    results.retain(|column| is_result_header(&headers.names[*column], context));
    // Under an unknown header, the amounts on sieves could be anything.
    if results.is_empty() && !are_sieves {
        let is_value = |cell: &str| is_result(cell, context) && rough_number(cell).is_some();
        results = candidates.to_vec();
        results.retain(|column| grid.column(*column).skip(headers.rows.end).any(is_value));
    }
    match results[..] {
        [column] => Ok(column),
        _ => Err(ask_for_results()),
    }
}

/// Fails if a table with no known id has a column that may be one.
fn check_is_one_sample(draft: &Draft, candidates: &[usize]) -> Result<(), ReadError> {
    let names = &draft.headers.names;
    let varies = |column: usize| {
        let cells = draft.grid.column(column).skip(draft.headers.rows.end);
        HashSet::<&str>::from_iter(cells.filter(|cell| !cell.is_empty() && !is_bound_sign(cell)))
            .len()
            > 1
    };
    let is_named = draft.around.labelled.iter().any(|it| it.label.is_key());
    let may_be_id =
        |column: &&usize| !is_named && !is_not_a_sample(&names[**column]) && varies(**column);
    match candidates.iter().find(may_be_id) {
        Some(column) => Err(ReadError::unclear(message![
            "the table has one row per test, and no column is known as the id; name it, as in ",
            suggest_mapping("id", &names[*column]),
        ])),
        None => Ok(()),
    }
}

/// The name of each test, which its different spellings share, and for each row the position of its test.
fn test_places(
    draft: &Draft,
    samples: &[RowGroup],
    unit: Option<usize>,
    others: &[usize],
) -> Result<(Vec<String>, Vec<usize>), ReadError> {
    let (grid, context) = (&draft.grid, &draft.context);
    let name = |row: usize| grid.cells(row).trimmed(draft.name_column);
    let is_dried = |row: usize| {
        let mut cells = others.iter().map(|it| grid.cell(row, *it));
        cells.any(|it| {
            Concern::of_remark(it) == Some(Concern::OvenDried)
                && remarks::oven_dried(&[it]) == OvenDried::Yes
        })
    };
    // Another column may say that a fraction has other sizes, or that a sieve's amount is retained.
    let changed_meaning = |row: usize| {
        let remarks = others.iter().map(|it| grid.cells(row).trimmed(*it));
        remarks
            .filter(|it| !it.is_empty() && !is_number(it))
            .find(
                |remark| match context.label(&format!("{} ({remark})", name(row))) {
                    Some(Label::Sieve(_, Some(values))) => values != SieveValues::Passing,
                    other => {
                        other == Some(Label::LookAlike(LookAlike::OtherSizes))
                            && has_any(&tokens(remark), Words::SIZE_UNIT)
                    }
                },
            )
    };
    let mut spellings = vec![None; grid.len()];
    for sample in samples {
        for &row in &sample.rows {
            // Beside a test of the natural soil, one of oven-dried soil is another test.
            let is_natural_twin = |other: &usize| {
                !is_dried(*other) && context.label(name(*other)) == context.label(name(row))
            };
            let is_limit = || {
                matches!(
                    context.label(name(row)),
                    Some(Label::Test(Field::Ll | Field::Pl | Field::Pi))
                )
            };
            let is_apart = is_dried(row) && is_limit() && sample.rows.iter().any(is_natural_twin);
            let remark = if is_apart {
                Some("oven dried")
            } else {
                changed_meaning(row)
            };
            spellings[row] = Some((
                name(row),
                unit.map_or("", |it| grid.cells(row).trimmed(it)),
                remark,
            ));
        }
    }
    let mut names: Vec<String> = Vec::new();
    let mut by_spelling = HashMap::new();
    let mut by_meaning = Vec::new();
    let mut places = vec![0; grid.len()];
    for (place, spelling) in places.iter_mut().zip(spellings) {
        let Some((name, unit, remark)) = spelling else {
            continue;
        };
        *place = *by_spelling.entry(spelling).or_insert_with(|| {
            let header = match remark {
                Some(remark) => format!("{name} ({remark})"),
                None => with_unit(name, unit, context),
            };
            let test = context
                .label_unless_overridden(&header)
                .filter(Label::is_test);
            let meaning = test.map(|test| (test, is_in_microns(&header), mass_exponent(&header)));
            let known = by_meaning
                .iter()
                .position(|other| meaning.is_some() && *other == meaning);
            known.unwrap_or_else(|| {
                by_meaning.push(meaning);
                names.push(header);
                names.len() - 1
            })
        });
        if by_spelling.len() > MAX_COLUMNS {
            let reason = format!(
                "the table has one row per test, and over {MAX_COLUMNS} different tests; give it one row per sieve"
            );
            return Err(ReadError::too_large(reason));
        }
    }
    Ok((names, places))
}

pub fn ask_for_results() -> ReadError {
    ReadError::unclear(message![
        "each sample seems to have several rows; \
         if they are tests, name the column of results with ",
        Setting::Map.with_value("result=Header"),
        "; if they are sieves, name the columns with ",
        Setting::Map.with_value("size="),
        " and ",
        Setting::Map.with_value("passing="),
        " or `retained=`",
    ])
}
