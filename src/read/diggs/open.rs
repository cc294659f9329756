//! DIGGS: tests, joined into samples.

use super::document::Document;
use super::samples;
use crate::message::Setting;
use crate::read::cells::Splitter;
use crate::read::error::ReadError;
use crate::read::exchange::{FileNotes, project_name, refuse_settings_for_tables};
use crate::read::grid::{Columns, Table};
use crate::read::headers::Context;

pub fn diggs(text: Splitter, context: &Context) -> Result<Table, ReadError> {
    refuse_settings_for_tables(&context.options, "DIGGS")?;
    if context.options.decimal.is_some() {
        let reason = "is for tables; DIGGS states its own decimal mark";
        return Err(ReadError::refusing(Setting::Decimal, reason));
    }
    let document = Document::read(text)?;
    let mut notes = FileNotes::default();
    let samples = samples::samples(&document, context, &mut notes);
    if samples.is_empty() {
        let reason = "this DIGGS file has no test with a grading or Atterberg limits";
        return Err(ReadError::no_tests(reason).with_notes(notes.into_messages()));
    }
    let headers = samples::HEADERS.map(String::from).into();
    let mut columns = Columns::unplanned(headers, &context.scheme);
    columns.project = project_name(document.projects.iter().map(String::as_str));
    let note = "DIGGS: gradings joined to limits by their sample, or else by hole and depth";
    columns.notes.push(note.into());
    columns.notes.extend(notes.into_messages());
    Ok(Table::new(columns, samples.into_iter()))
}
