//! Tables with one row per test, such as `Sample, Test, Result`.

use std::collections::HashSet;

use super::headers::Headers;
use super::transposed::{is_not_a_sample, is_result};
use crate::message::{Setting, message};
use crate::read::cells::Grid;
use crate::read::error::ReadError;
use crate::read::headers::{Context, Label, Words, is_among, is_unit, tokens};
use crate::read::plan::columns::plan::KeyColumns;
use crate::read::text::{is_number, rough_number, shorten};

/// The columns of a table with one row per test.
pub struct ByTestColumns {
    pub keys: KeyColumns,
    /// The names of the tests.
    pub name: usize,
    pub result: usize,
    pub unit: Option<usize>,
}

/// The headers, if the tests that are named down `name_column` each have a row to themselves, and
/// not a column for each sample.
pub fn find_headers(grid: &Grid, name_column: usize, context: &Context) -> Option<Headers> {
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
            return Some(Headers {
                names: cells.iter().map(|cell| cell.trim().to_owned()).collect(),
                titles: Vec::new(),
                rows: row..row + 1 + usize::from(has_units_row),
            });
        }
    }
    None
}

fn is_result_header(header: &str, context: &Context) -> bool {
    if context.is_mapped(header) || context.overrides(&Label::Result) {
        return context.label(header) == Some(Label::Result);
    }
    let words = tokens(header);
    let is_result_word = |word: &String| is_among(word, Words::RESULT);
    words.iter().any(is_result_word)
        && words.iter().all(|word| {
            is_result_word(word) || is_among(word, Words::BESIDE_RESULT.or(Words::PERCENT))
        })
}

impl ByTestColumns {
    /// The error asks which column has the results, or the ids.
    pub fn find(
        grid: &Grid,
        headers: &Headers,
        name: usize,
        context: &Context,
    ) -> Result<ByTestColumns, ReadError> {
        let names = &headers.names;
        let mut labels: Vec<Option<Label>> = names
            .iter()
            .map(|name| context.label_unless_overridden(name))
            .collect();
        labels.resize(labels.len().max(name + 1), None);
        let data = |column: usize| grid.column(column).skip(headers.rows.end);
        let unit = names.iter().position(|name| {
            tokens(name)
                .last()
                .is_some_and(|word| is_among(word, Words::UNIT))
        });
        let others: Vec<usize> = (0..names.len())
            .filter(|column| *column != name && Some(*column) != unit)
            .filter(|column| !labels[*column].as_ref().is_some_and(Label::is_key))
            .collect();

        let mut results = others.clone();
        results.retain(|column| is_result_header(&names[*column], context));
        // Under an unknown header, the amounts on sieves could be anything.
        if results.is_empty() && labels[name] != Some(Label::Size) {
            results.clone_from(&others);
            results.retain(|column| {
                data(*column).any(|cell| is_result(cell, context) && rough_number(cell).is_some())
            });
        }
        let [result] = results[..] else {
            return Err(ask_for_results());
        };

        let keys = KeyColumns::among(&labels);
        if keys.id.is_none() && keys.hole.is_none() {
            let varies = |column: usize| {
                data(column)
                    .filter(|cell| !cell.is_empty())
                    .collect::<HashSet<_>>()
                    .len()
                    > 1
            };
            let may_be_id = |column: &&usize| {
                **column != result && !is_not_a_sample(&names[**column]) && varies(**column)
            };
            if let Some(column) = others.iter().find(may_be_id) {
                let header = shorten(&names[*column]);
                return Err(ReadError::unclear(message![
                    "the table has one row per test, \
                     and no column is known as the id; name it, as in ",
                    Setting::Map.with_value(format!("id={header}")),
                ]));
            }
        }
        Ok(ByTestColumns {
            keys,
            name,
            result,
            unit,
        })
    }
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
