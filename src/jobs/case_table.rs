//! Reads a table of samples whose results are known.

use super::JobError;
use super::expected::Expected;
use super::inputs::for_each_row;
use crate::engine::symbols_in;
use crate::read::Columns;
use crate::rules::RuleSet;
use crate::sample::{FileAndSheet, Row, RowError, Sample};
use crate::table::SampleTable;

/// What may come before `symbol`, `name`, `designation`, `status` or a rating's name in a header,
/// best first.
const PREFIXES: [&str; 4] = ["expect_", "expected_", "expected ", "uscs_"];
/// What else may come before `symbol` or `name`. A bare `status` or `designation` column could mean
/// anything.
const GROUP_PREFIXES: [&str; 2] = ["group ", ""];

/// A sample and what is expected of it.
pub(super) struct Case {
    /// Where the case is, for people.
    pub label: String,
    /// Its id, or else where it is.
    pub id: String,
    pub sample: Result<Sample, RowError>,
    pub expected: Expected,
}

impl Case {
    fn with_id(mut self, id: String) -> Case {
        self.label += &format!(" ({id})");
        self.id = id;
        self
    }
}

/// The columns of the expected results.
#[derive(Default)]
struct ExpectedColumns {
    symbol: Option<usize>,
    name: Option<usize>,
    designation: Option<usize>,
    status: Option<usize>,
    /// By the name of the rating.
    ratings: Vec<(String, usize)>,
}

impl ExpectedColumns {
    fn find(rules: &RuleSet, columns: &Columns, group_prefixes: &[&str]) -> ExpectedColumns {
        let find = |prefixes: &[&str], key: &str| {
            let mut headers = prefixes.iter().map(|prefix| format!("{prefix}{key}"));
            headers.find_map(|header| columns.find(&header).ok())
        };
        let names = rules.ratings.iter().map(|rating| &rating.name);
        let ratings = names.filter_map(|name| Some((name.clone(), find(&PREFIXES, name)?)));
        ExpectedColumns {
            ratings: ratings.collect(),
            symbol: find(group_prefixes, "symbol"),
            name: find(group_prefixes, "name"),
            designation: find(&PREFIXES, "designation"),
            status: find(&PREFIXES, "status"),
        }
    }

    fn is_empty(&self) -> bool {
        self.name.is_none() && !self.has_more_than_name()
    }

    fn has_more_than_name(&self) -> bool {
        self.symbol.is_some()
            || self.designation.is_some()
            || self.status.is_some()
            || !self.ratings.is_empty()
    }

    fn case(&self, label: String, row: Row) -> Case {
        let cell = |column: Option<usize>| column.map_or("", |column| row.cells.get(column).trim());
        let ratings = self
            .ratings
            .iter()
            .map(|(name, column)| (name.clone(), cell(Some(*column)).to_owned()));
        let expected = Expected {
            label_symbols: Vec::new(),
            ratings: ratings.collect(),
            symbol: cell(self.symbol).to_owned(),
            name: cell(self.name).to_owned(),
            designation: cell(self.designation).to_owned(),
            status: cell(self.status).to_owned(),
        };
        Case {
            id: label.clone(),
            label,
            sample: row.sample,
            expected,
        }
    }
}

/// Where a row of `file` is.
fn place(file: &str, row: &Row) -> String {
    let line = row.line.unwrap_or(0);
    match row.source {
        Some(_) => format!("{}:{line}", FileAndSheet::after("", row.source)),
        None => format!("{file}:{line}"),
    }
}

/// Gives each row of `table` to `run`, as a case that expects the label under `header`.
pub(super) fn read_answers(
    rules: &RuleSet,
    table: &mut SampleTable,
    header: &str,
    mut run: impl FnMut(Case),
) -> Result<(), JobError> {
    let column = table.columns.find(header);
    let answers = ExpectedColumns {
        symbol: Some(column.map_err(JobError::NoAnswerColumn)?),
        ..ExpectedColumns::default()
    };
    let file = table.name().unwrap_or_default().to_owned();
    for_each_row(table, |_, row| {
        let id = row.id().to_string();
        let mut case = answers.case(place(&file, &row), row).with_id(id);
        let symbols = symbols_in(rules, &case.expected.symbol);
        case.expected.label_symbols = symbols.into_iter().map(str::to_owned).collect();
        run(case);
        Ok(())
    })
}

/// Gives each case of `table` to `run`. A `name` column could hold the ids or the expected names,
/// and is only ever one of them; the note that is returned says which.
pub(super) fn read(
    rules: &RuleSet,
    table: &mut SampleTable,
    mut run: impl FnMut(Case),
) -> Result<Option<String>, JobError> {
    let expected = ExpectedColumns::find(
        rules,
        &table.columns,
        &[&PREFIXES[..], &GROUP_PREFIXES].concat(),
    );
    if expected.is_empty() {
        return Err(JobError::NoExpectedColumn);
    }
    let file = table.name().unwrap_or_default().to_owned();
    let is_id = |column: &usize| table.columns.readings.contains(&(*column, "id".to_owned()));
    let Some(name_column) = expected.name.filter(is_id) else {
        for_each_row(table, |_, row| {
            let id = row.id().to_string();
            run(expected.case(place(&file, &row), row).with_id(id));
            Ok(())
        })?;
        return Ok(None);
    };

    let mut cases = Vec::new();
    for_each_row(table, |_, row| {
        cases.push(expected.case(place(&file, &row), row));
        Ok(())
    })?;
    let header = &table.columns.headers[name_column];
    // Beside a header that says "expect", a bare `name` is not an expectation.
    let has_explicit_headers = !ExpectedColumns::find(rules, &table.columns, &PREFIXES).is_empty();
    if !has_explicit_headers
        && cases
            .iter()
            .any(|case| has_group_name(rules, &case.expected.name))
    {
        let note = format!("note: `{header}` is read as the expected name, not as the id");
        table
            .columns
            .readings
            .retain(|(column, _)| *column != name_column);
        cases.into_iter().for_each(run);
        return Ok(Some(note));
    }
    if !expected.has_more_than_name() {
        return Err(JobError::NoExpectedColumn);
    }
    for mut case in cases {
        let id = std::mem::take(&mut case.expected.name);
        run(case.with_id(id));
    }
    Ok(Some(format!(
        "note: `{header}` is read as the id, so names are not checked; \
         call it `expect_name` if it holds the expected names"
    )))
}

/// Whether `text` has in it the name of one of the rules' groups.
fn has_group_name(rules: &RuleSet, text: &str) -> bool {
    let text = text.to_lowercase();
    rules
        .leaves()
        .any(|leaf| text.contains(&leaf.name.to_lowercase()))
}
