//! AGS3 and AGS4: groups of rows, joined into samples.

use super::ags4::Group;
use super::headings::{DEPTH, GROUPS, PROJECT, PROJECT_GROUP, SIZE};
use super::version::Version;
use super::{ags3, ags4, sample_records, samples};
use crate::read::cells::Splitter;
use crate::read::error::ReadError;
use crate::read::exchange::{FileNotes, project_name, refuse_settings_for_tables};
use crate::read::grid::{Columns, Table};
use crate::read::headers::Context;

pub fn ags(version: Version, text: Splitter, context: &Context) -> Result<Table, ReadError> {
    refuse_settings_for_tables(&context.options, version.name())?;
    let groups = match version {
        Version::Ags3 => ags3::read_groups(text)?,
        Version::Ags4 => ags4::read_groups(text, &GROUPS)?,
    };
    let (projects, groups): (Vec<Group>, Vec<Group>) = groups
        .into_iter()
        .partition(|group| group.name == PROJECT_GROUP);
    for group in &groups {
        sample_records::check_units(group)?;
    }
    let mut notes = FileNotes::default();
    let mut records = Vec::new();
    for record in groups.iter().flat_map(Group::records) {
        if sample_records::is_of_other_tests(record) {
            let note = "rows of CLSS with no limits, or only a liquid limit of 0, are left out";
            notes.add(note, record.line());
        } else {
            records.push(record);
        }
    }
    let samples = sample_records::samples(records, version)?;
    let samples = samples::samples(&samples, context, &mut notes);

    let mut columns = columns(version, &groups, context);
    let projects = projects.iter().flat_map(Group::records);
    columns.project = project_name(projects.map(|record| record.get(PROJECT)));
    columns.notes.extend(notes.into_messages());
    Ok(Table::new(columns, samples.into_iter()))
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
    let depth_unit = |group| sample_records::length_unit(group, DEPTH).to_owned();
    columns.depth_units = groups.iter().map(depth_unit).collect();
    let lacks_unit =
        |group: &Group| group.units.of(SIZE).is_empty() && sample_records::is_filled(group, SIZE);
    if groups.iter().any(lacks_unit) {
        let (size, name) = (version.spell(SIZE), version.name());
        let note = format!("{size} has no unit, so it is read in mm, as {name} defines it");
        columns.notes.push(note.into());
    }
    columns
}
