//! Explains or highlights one sample: the only one in a table, or the one that was selected.

use super::JobError;
use super::inputs::{find_symbol, for_each_row, require_declared_columns, require_tolerances};
use crate::engine::Status;
use crate::read::Columns;
use crate::render::{Explained, Flowchart, Options, explain_row};
use crate::rules::RuleSet;
use crate::sample::Row;
use crate::table::SampleTable;

/// Explains the only sample of `table`. Choose one of several with [`SampleTable::only_id`] or
/// [`SampleTable::only_row`].
///
/// # Errors
/// When the table cannot be read or does not have exactly one such sample, or borderline symbols
/// are asked of rules that have no tolerances.
pub fn explain(
    rules: &RuleSet,
    table: SampleTable,
    options: &Options,
) -> Result<Explained, JobError> {
    explain_only_row(rules, table, None, options)
}

/// [`explain`], with the step at which the sample leaves every path to `symbol`, and the nearest
/// values that would give it that symbol. The symbol may be in any letter case.
///
/// # Errors
/// As for [`explain`], and when the rules have no such symbol or are too intricate to search.
pub fn why_not(
    rules: &RuleSet,
    table: SampleTable,
    symbol: &str,
    options: &Options,
) -> Result<Explained, JobError> {
    let symbol = find_symbol(rules, symbol)?;
    explain_only_row(rules, table, Some(symbol), options)
}

fn explain_only_row(
    rules: &RuleSet,
    table: SampleTable,
    expected: Option<&str>,
    options: &Options,
) -> Result<Explained, JobError> {
    require_tolerances(rules, options)?;
    require_declared_columns(rules, &table.columns)?;
    let is_from_file = table.name().is_some();
    with_only_row(table, |columns, row| {
        let has_name = is_from_file || !row.given_id.is_empty();
        let name = has_name.then(|| id_and_location(&row));
        explain_row(rules, &columns.headers, row, name, expected, options)
            .map_err(JobError::NotExplained)
    })
}

fn id_and_location(row: &Row) -> String {
    let location = row.full_location();
    if location.is_empty() {
        row.id().into_owned()
    } else {
        format!("{} ({location})", row.id())
    }
}

/// Highlights the path of the only sample of `table`, and says whether the rules leave that
/// sample in error.
///
/// # Errors
/// As for [`explain`], and when the sample's row cannot be read.
pub fn highlight(
    flowchart: &mut Flowchart,
    table: SampleTable,
    options: &Options,
) -> Result<bool, JobError> {
    let is_from_file = table.name().is_some();
    with_only_row(table, |_, row| {
        let name = if is_from_file || !row.given_id.is_empty() {
            format!("sample {}", row.id())
        } else {
            "the sample".to_owned()
        };
        let sample = row.sample.map_err(JobError::Row)?;
        let status = flowchart.highlight_row(&name, &sample, row.line, options)?;
        Ok(status == Status::Error)
    })
}

/// Does `job` on the first selected row, and reads on to make sure that there is no second.
fn with_only_row<T>(
    mut table: SampleTable,
    mut job: impl FnMut(&Columns, Row) -> Result<T, JobError>,
) -> Result<T, JobError> {
    let chosen_id = table.selection.id.clone();
    let mut first_number = None;
    let mut result = None;
    for_each_row(&mut table, |columns, row| {
        match (first_number, &chosen_id) {
            (None, _) => {
                first_number = Some(row.number);
                result = Some(job(columns, row)?);
                Ok(())
            }
            (Some(first), Some(id)) => Err(JobError::RepeatedId {
                id: id.clone(),
                rows: [first, row.number],
            }),
            (Some(_), None) => Err(JobError::SeveralSamples),
        }
    })?;
    result.ok_or_else(|| JobError::none_selected(&table.selection))
}
