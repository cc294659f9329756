//! Opens an AGS file, and finds the records of each sample among its groups.

use indexmap::IndexMap;

use super::dictionary::{
    DEPTH, HOLE, LIMITS, LIMITS_GROUP, PROJECT, PROJECT_GROUP, SAMPLE_KEYS, SIZE, Version,
};
use super::group::{Group, Record};
use super::specimens::sample_tests;
use super::{ags3, ags4};
use crate::read::cells::Splitter;
use crate::read::error::ReadError;
use crate::read::exchange::{
    FileNotes, TestedSample, project_name, refuse_settings_for_tables, sample_rows,
};
use crate::read::grid::{Columns, Table};
use crate::read::headers::Context;
use crate::read::text::rough_number;
use crate::sample::{DecimalMark, is_missing};

pub fn ags(version: Version, text: Splitter, context: &Context) -> Result<Table, ReadError> {
    refuse_settings_for_tables(&context.options, version.name())?;
    let mut groups = match version {
        Version::Ags3 => ags3::read_groups(text)?,
        Version::Ags4 => ags4::read_groups(text)?,
    };
    let projects = Vec::from_iter(groups.extract_if(.., |group| group.name == PROJECT_GROUP));
    groups.iter().try_for_each(Group::check_units)?;
    let mark = decimal_mark(&groups, context);
    let mut notes = FileNotes::default();
    let mut samples = Vec::new();
    for records in records_by_sample(&groups, &mut notes)? {
        let first = records[0];
        let keys = version.sample_keys().iter();
        samples.push(TestedSample {
            name_parts: SAMPLE_KEYS.map(|key| first.get(key)).into(),
            level: Some((first.get(HOLE), first.depth_key(DEPTH))),
            line: first.line(),
            cells: keys.map(|key| first.get(key)).collect(),
            tests: sample_tests(&records, mark, &mut notes),
        });
    }
    if samples.is_empty() {
        return Err(ReadError::no_tests(match version {
            Version::Ags3 => {
                "this AGS3 file has no grading (GRAD) and no limits (CLSS_LL, CLSS_PL)"
            }
            Version::Ags4 => "this AGS4 file has no grading (GRAT, GRAG) and no limits (LLPL)",
        }));
    }
    let mut columns = columns(version, &groups, context);
    let projects = projects.iter().flat_map(Group::records);
    columns.project = project_name(projects.map(|record| record.get(PROJECT)));
    columns.notes.extend(notes.into_messages());
    let rows = sample_rows(samples, mark, context);
    Ok(Table::new(columns, rows.into_iter()))
}

/// The records of each sample, of which it has at least one, in the order of the file.
fn records_by_sample<'g>(
    groups: &'g [Group],
    notes: &mut FileNotes,
) -> Result<Vec<Vec<Record<'g>>>, ReadError> {
    let mut samples: IndexMap<_, Vec<Record>> = IndexMap::new();
    for record in groups.iter().flat_map(Group::records) {
        if is_of_other_tests(record) {
            let note = "rows of CLSS with no limits, or only a liquid limit of 0, are left out";
            notes.add(note, record.line());
            continue;
        }
        if record.group.column(HOLE).is_none() {
            let fault = format!("has no HEADING row with {}", record.group.spell(HOLE));
            return Err(record.group.error(record.line(), &fault));
        }
        let names = SAMPLE_KEYS.map(|heading| (heading != DEPTH).then(|| record.get(heading)));
        let key = (names, record.depth_key(DEPTH));
        samples.entry(key).or_default().push(record);
    }
    Ok(samples.into_values().collect())
}

/// Whether a record is one of AGS3's CLSS that holds only other tests, such as a water content.
/// Some programs write a liquid limit of 0 there.
fn is_of_other_tests(record: Record) -> bool {
    let group = record.group;
    if group.version != Version::Ags3 || group.name != LIMITS_GROUP {
        return false;
    }
    let [ll, pl, pi] = LIMITS.map(|(_, heading)| record.get(heading));
    let is_blank = |cell| is_missing(cell) || rough_number(cell).is_some_and(|n| n.is_zero());
    record.fault().is_none() && is_blank(ll) && is_missing(pl) && is_blank(pi)
}

/// The mark that the user states, or else the one that the sizes show.
fn decimal_mark(groups: &[Group], context: &Context) -> DecimalMark {
    let mut records = groups.iter().flat_map(Group::records);
    match context.options.decimal {
        Some(stated) => stated.into(),
        None if records.any(|record| record.get(SIZE).starts_with("0,")) => DecimalMark::SeemsComma,
        None => DecimalMark::Unstated,
    }
}

/// The sample keys, with notes on how the groups are read.
fn columns(version: Version, groups: &[Group], context: &Context) -> Columns {
    let keys = version.sample_keys().iter();
    let headers = keys.map(|key| version.spell(key).to_owned()).collect();
    let mut columns = Columns::unplanned(headers, &context.scheme);
    let note = match version {
        Version::Ags3 => "AGS3: GRAD joined to CLSS on the four sample keys",
        Version::Ags4 => "AGS4: GRAT (or else GRAG) joined to LLPL on the five sample keys",
    };
    columns.notes.push(note.into());
    let depth_unit = |group: &Group| group.unit(DEPTH).to_owned();
    columns.depth_units = groups.iter().map(depth_unit).collect();
    let lacks_unit =
        |group: &Group| group.declared(&group.units, SIZE).is_empty() && group.is_filled(SIZE);
    if groups.iter().any(lacks_unit) {
        let (size, name) = (version.spell(SIZE), version.name());
        let note = format!("{size} has no unit, so it is read in mm, as {name} defines it");
        columns.notes.push(note.into());
    }
    columns
}
