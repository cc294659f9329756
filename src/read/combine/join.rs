//! Joins several tables into one, such as a file of sieves and a file of limits.

use super::account::JoinReport;
use super::conflict;
use super::group::{self, MatchedRows};
use super::headers::SharedHeaders;
use super::key::Basis;
use super::part::{Member, Part, PartRow};
use crate::message::{Message, message};
use crate::read::error::ReadError;
use crate::read::grid::{BuiltSample, Columns, Table};
use crate::read::mapping::{Mapping, Target};
use crate::read::options::ReadOptions;
use crate::read::text::{listed, shorten};
use crate::sample::{JoinError, RowError, Sample, Scheme, location};

impl Table {
    /// Joins tables, each with the words that name it in a message. The samples are derived for the
    /// scheme of the first.
    pub fn join(tables: Vec<(String, Table)>, options: &ReadOptions) -> Result<Table, ReadError> {
        let parts = Part::read_all(tables)?;
        let Some(first) = parts.first() else {
            return Err(ReadError::unclear("there is no file to read"));
        };
        let scheme = first.columns.scheme.clone();
        let basis = Basis::choose(&parts)?;
        let mut groups = group::by_key(&parts, basis);
        let key_count = groups.len();
        if !options.join {
            groups = group::divide(groups, MatchedRows::by_project);
        }
        let are_projects_apart = groups.len() > key_count;
        let names_id = |it: &Mapping| it.target == Target::Id && !it.is_optional;
        if basis == Basis::Id && !options.join && !options.map.iter().any(names_id) {
            conflict::refuse_row_numbers(&parts, &groups)?;
        }
        if basis != Basis::HoleAndDepth {
            groups = group::divide(groups, MatchedRows::by_specimen);
        }
        if parts.iter().any(|part| part.columns.has_only_labels()) && basis == Basis::HoleAndDepth {
            groups = group::divide(groups, MatchedRows::by_sample_with_labels);
        }
        let headers = SharedHeaders::new(&parts, &groups, basis);
        let account = JoinReport::new(&parts, &groups, basis, are_projects_apart);

        let mut samples = Vec::new();
        for group in &groups {
            let repeat = group.repeats().map(|repeats| repeat_error(repeats, basis));
            for members in group.rows() {
                let mut sample = match &repeat {
                    Some(error) => Err(error.clone()),
                    None => joined_sample(&members, &scheme),
                };
                if let (Ok(sample), [only]) = (&mut sample, &members[..]) {
                    sample.warn(account.warning(*only));
                }
                samples.push(built_sample(&members, sample, &headers));
            }
        }
        let mut columns = Columns::unplanned(headers.names, &scheme);
        columns.readings = headers.readings;
        columns.notes = account.notes().into_iter().map(Into::into).collect();
        for part in parts {
            columns.add_part(part.label, part.columns);
        }
        Ok(Table::new(columns, samples.into_iter()))
    }
}

/// `repeats` are two or more rows of one part.
fn repeat_error(repeats: &[Member], basis: Basis) -> RowError {
    let first = repeats[0];
    let lines = repeats.iter().filter_map(|member| member.row.line);
    let reason = format!(
        "{} has `{}` {} times (lines {}), so it cannot be joined; give each sample its own {}",
        first.part.label,
        first.row.name(),
        repeats.len(),
        listed(lines.map(|line| line.to_string()).collect()),
        basis.words(),
    );
    RowError::new(reason, first.row.line, None)
}

fn built_sample(
    members: &[Member],
    sample: Result<Sample, RowError>,
    headers: &SharedHeaders,
) -> BuiltSample {
    let first = |text: fn(&PartRow) -> &str| {
        let mut texts = members.iter().map(|member| text(member.row));
        texts.find(|text| !text.is_empty()).unwrap_or_default()
    };
    let (hole, depth) = (first(|row| &row.hole), first(|row| &row.depth));
    let id = match first(|row| &row.shown_id) {
        "" => location(hole, depth),
        id => id.to_owned(),
    };
    BuiltSample {
        id,
        hole: hole.to_owned(),
        depth: depth.to_owned(),
        line: members.first().and_then(|member| member.row.line),
        cells: headers.cells(members),
        json: None,
        sample,
    }
}

fn joined_sample(members: &[Member], scheme: &Scheme) -> Result<Sample, RowError> {
    let mut samples = Vec::new();
    for member in members {
        samples.push(member.row.sample.as_ref().map_err(|error| {
            let reason = message![member.part.label.as_str(), ": ", error.message().clone()];
            RowError::new(reason, error.line(), error.column())
        })?);
    }
    let line = members.first().and_then(|member| member.row.line);
    let fault = |reason: Message| RowError::new(reason, line, None);
    if let Some(reason) = conflict::error(members) {
        return Err(fault(reason));
    }
    let mut sample =
        Sample::join(&samples, scheme).map_err(|error| fault(describe(error, members).into()))?;
    for warning in conflict::warnings(members) {
        sample.warn(warning);
    }
    Ok(sample)
}

fn describe(error: JoinError, members: &[Member]) -> String {
    match error {
        JoinError::Conflict { test, results } => {
            let [first, second] = results
                .map(|(index, text)| format!("`{}` in {}", shorten(&text), members[index].place()));
            format!("{test} is {first}, but {second}; correct or remove one of them")
        }
        JoinError::Contradiction(error) => {
            let places = Vec::from_iter(members.iter().map(Member::place));
            format!("{}: {error}", places.join(" with "))
        }
    }
}
