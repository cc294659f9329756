//! Joins several tables into one, such as a file of sieves and a file of limits.
//!
//! Each table is read as it would be alone, and is then a part of the whole. `key` decides which of
//! their rows are one sample, and that sample is derived again from the results as they were given.

mod account;
mod concatenate;
mod headers;
mod key;
mod part;

use indexmap::IndexMap;

use crate::message::{Message, message};
use crate::read::error::ReadError;
use crate::read::grid::{BuiltSample, Columns, Table};
use crate::read::options::ReadOptions;
use crate::read::text::shorten;
use crate::sample::{JoinError, RowError, Sample, Scheme, location};
use account::Account;
use headers::SharedHeaders;
use key::{Basis, Key};
use part::{Part, PartRow};

/// How many lines or samples one message lists.
const MAX_LISTED: usize = 10;

/// A row of one of the parts.
#[derive(Clone, Copy)]
struct Member<'p> {
    /// The position of its part.
    part: usize,
    label: &'p str,
    /// The hole that the title of its part names.
    hole_above: Option<&'p str>,
    row: &'p PartRow,
}

/// The rows that have one key, in the order of the parts.
#[derive(Default)]
struct Group<'p>(Vec<Member<'p>>);

impl Table {
    /// Joins tables, each with the words that name it in a message. The samples are derived for the
    /// scheme of the first.
    pub fn join(tables: Vec<(String, Table)>, _options: &ReadOptions) -> Result<Table, ReadError> {
        let parts = Part::read_all(tables)?;
        let Some(first) = parts.first() else {
            return Err(ReadError::unclear("there is no file to read"));
        };
        let scheme = first.columns.scheme.clone();
        let basis = Basis::choose(&parts)?;
        let groups = group(&parts, basis);
        let headers = SharedHeaders::new(&parts, &groups, basis);
        let account = Account::new(&parts, &groups, basis);

        let mut samples = Vec::new();
        for group in &groups {
            let repeat = group.repeat_error(basis);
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
        let notes = account.notes();
        let mut columns = Columns::unplanned(headers.names, &scheme);
        columns.readings = headers.readings;
        columns.notes = notes.into_iter().map(Into::into).collect();
        columns.allows_estimates = parts.iter().any(|it| it.columns.allows_estimates);
        columns.has_semicolons = parts.iter().any(|it| it.columns.has_semicolons);
        columns.parts = parts.into_iter().map(|it| (it.label, it.columns)).collect();
        Ok(Table::new(columns, samples.into_iter()))
    }
}

/// The groups in the order of their first rows. A row with no key is a group by itself.
fn group(parts: &[Part], basis: Basis) -> Vec<Group<'_>> {
    let mut groups: IndexMap<Key, Group> = IndexMap::new();
    for (
        part,
        Part {
            label,
            rows,
            columns,
        },
    ) in parts.iter().enumerate()
    {
        for row in rows {
            let key = basis.key(row).unwrap_or(Key::Unnamed(groups.len()));
            let group = groups.entry(key).or_default();
            group.0.push(Member {
                part,
                label,
                hole_above: columns.hole_above.as_deref(),
                row,
            });
        }
    }
    groups.into_values().collect()
}

impl<'p> Group<'p> {
    fn by_part(&self) -> impl Iterator<Item = &[Member<'p>]> {
        self.0.chunk_by(|first, second| first.part == second.part)
    }

    /// The rows of the first part that has the key more than once.
    fn repeats(&self) -> Option<&[Member<'p>]> {
        self.by_part().find(|members| members.len() > 1)
    }

    /// The members of each row of the result. There are several rows only if a key is repeated, so
    /// that no row of any part is lost.
    fn rows(&self) -> Vec<Vec<Member<'p>>> {
        let mut rows: Vec<Vec<Member>> = Vec::new();
        for members in self.by_part() {
            rows.resize_with(rows.len().max(members.len()), Vec::new);
            for (row, member) in rows.iter_mut().zip(members) {
                row.push(*member);
            }
        }
        rows
    }

    fn repeat_error(&self, basis: Basis) -> Option<RowError> {
        let repeats = self.repeats()?;
        let first = repeats.first()?;
        let lines = repeats.iter().filter_map(|member| member.row.line);
        let reason = format!(
            "{} has `{}` {} times (lines {}), so it cannot be joined; give each sample its own {}",
            first.label,
            first.row.name(),
            repeats.len(),
            listed(lines.map(|line| line.to_string()).collect()),
            basis.words(),
        );
        Some(RowError::new(reason, first.row.line, None))
    }
}

impl Member<'_> {
    /// Its file and line.
    fn place(&self) -> String {
        match self.row.line {
            Some(line) => format!("{}, line {line}", self.label),
            None => self.label.to_owned(),
        }
    }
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
            let reason = message![member.label, ": ", error.message().clone()];
            RowError::new(reason, error.line(), error.column())
        })?);
    }
    let line = members.first().and_then(|member| member.row.line);
    let fault = |reason: Message| RowError::new(reason, line, None);
    if let Some(reason) = key::other_hole(members) {
        return Err(fault(reason));
    }
    let mut sample =
        Sample::join(&samples, scheme).map_err(|error| fault(describe(error, members).into()))?;
    if let Some(warning) = key::other_depth(members) {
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

/// The first few of `items`, and a count of the rest.
fn listed(mut items: Vec<String>) -> String {
    if items.len() > MAX_LISTED {
        let more = items.split_off(MAX_LISTED).len();
        items.push(format!("and {more} more"));
    }
    items.join(", ")
}
