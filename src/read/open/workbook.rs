//! A workbook: finds its sheet, and reads that as a grid.

use super::sheet::open_sheet;
use crate::read::cells::workbook::{Book, Sheet};
use crate::read::error::ReadError;
use crate::read::grid::Table;
use crate::read::headers::Context;
use crate::read::note::Note;
use crate::read::plan::has_tests;

/// The sheet that the options name, or else the one with tests. A note says which it is.
pub fn only_sheet(book: &mut Book, context: &Context) -> Result<Sheet, ReadError> {
    let mut sheet = match &context.options.sheet {
        Some(wanted) => book.sheet(book.find(wanted)?)?,
        None => book.sheet_with_tests(|head| has_tests(head, context))?,
    };
    let note = format!("sheet `{}`", sheet.name);
    sheet.notes.insert(0, note.into());
    Ok(sheet)
}

pub fn read_sheet(sheet: Sheet, context: &Context) -> Result<Table, ReadError> {
    let mut table = open_sheet(sheet.grid, &sheet.merges, context)
        .map_err(|error| error.in_sheet(&sheet.name))?;
    let notes = sheet.notes.into_iter().map(Note::from);
    table.columns.notes.splice(0..0, notes);
    table.columns.sheet = Some(sheet.name);
    Ok(table)
}
