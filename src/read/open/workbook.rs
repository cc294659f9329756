//! A workbook: finds its sheet, and reads that as a grid.

use super::format::Source;
use super::grid::open_sheet;
use crate::read::cells::workbook;
use crate::read::error::ReadError;
use crate::read::grid::Table;
use crate::read::headers::Context;
use crate::read::note::Note;
use crate::read::plan::has_tests;

pub fn workbook(source: Source, context: &Context) -> Result<Table, ReadError> {
    let wanted = context.options.sheet.as_deref();
    let sheet = workbook::read(source, wanted, |head| has_tests(head, context))?;
    let mut table = open_sheet(sheet.grid, &sheet.merges, context)
        .map_err(|error| error.in_sheet(&sheet.name))?;
    let name = format!("sheet `{}`", sheet.name);
    let notes = std::iter::once(name.into())
        .chain(sheet.notes)
        .map(Note::from);
    table.columns.notes.splice(0..0, notes);
    table.columns.sheet = Some(sheet.name);
    Ok(table)
}
