//! Spreadsheets, read as the user sees them.
//!
//! Each kind has a small reader of ours. General libraries hold a sheet's whole extent in memory, and
//! do not give the number formats, hidden rows and uncalculated formulas of every kind.

mod added_text;
mod archive;
mod biff;
mod book;
mod cell;
mod choice;
mod fields;
mod hidden;
mod merged;
mod number_format;
mod ods;
mod office;
mod package;
mod sheet;
mod xls;
mod xlsb;
mod xlsx;
mod xml;

use super::grid::Grid;
use crate::message::Message;
use crate::read::error::ReadError;
use archive::damaged;
pub use archive::load;
use book::Workbook;
pub use merged::{Merge, fill_merges};
use office::OfficeWorkbook;
use package::Package;
pub use sheet::Sheet;

const ZIP_SIGNATURE: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE_SIGNATURE: &[u8] = b"\xd0\xcf\x11\xe0";

/// Whether a file starts like a zip archive, or like the older binary format.
pub fn is_workbook(start: &[u8]) -> bool {
    start.starts_with(ZIP_SIGNATURE) || start.starts_with(COMPOUND_FILE_SIGNATURE)
}

/// A workbook whose sheets are read as they are asked for.
pub struct Book<'b>(Box<dyn Workbook + 'b>);

impl<'b> Book<'b> {
    /// `bytes` are those that [`load`] gives.
    pub fn open(bytes: &'b [u8]) -> Result<Book<'b>, ReadError> {
        let workbook = open(bytes)?;
        if workbook.tabs().is_empty() {
            return Err(damaged("it has no sheets"));
        }
        Ok(Book(workbook))
    }

    /// The position of the sheet with this name or number.
    pub fn find(&self, wanted: &str) -> Result<usize, ReadError> {
        choice::named_sheet(&*self.0, wanted)
    }

    /// The positions of the sheets that are not hidden, and a note that names any others.
    pub fn visible(&self) -> (Vec<usize>, Option<Message>) {
        choice::visible_sheets(&*self.0)
    }

    pub fn name(&self, index: usize) -> &str {
        &self.0.tabs()[index].name
    }

    pub fn sheet(&mut self, index: usize) -> Result<Sheet, ReadError> {
        let mut sheet = self.0.sheet(index, None)?;
        if self.0.tabs()[index].is_hidden {
            sheet.notes.insert(0, "this sheet is hidden".into());
        }
        Ok(sheet)
    }

    /// The one sheet for whose first rows `has_tests` holds.
    pub fn sheet_with_tests(
        &mut self,
        has_tests: impl Fn(&Grid) -> bool,
    ) -> Result<Sheet, ReadError> {
        let choice = choice::sheet_with_tests(&mut *self.0, has_tests)?;
        let mut sheet = self.sheet(choice.index)?;
        sheet.notes.extend(choice.note);
        Ok(sheet)
    }
}

fn open(bytes: &[u8]) -> Result<Box<dyn Workbook + '_>, ReadError> {
    if bytes.starts_with(COMPOUND_FILE_SIGNATURE) {
        return Ok(Box::new(xls::Xls::open(bytes)?));
    }
    let mut package = Package::open(bytes)?;
    if package.has(ods::MANIFEST) || package.has(ods::CONTENT) {
        return Ok(Box::new(ods::Ods::open(package)?));
    }
    let usual = ["xl/workbook.bin", "xl/workbook.xml"]
        .into_iter()
        .find(|path| package.has(path));
    let path = match usual {
        Some(path) => path.to_owned(),
        None => {
            let links = package.links("")?;
            let linked = package.find(&links, "/officeDocument", "xl/workbook.xml");
            linked.ok_or_else(|| damaged("it has no sheets"))?
        }
    };
    let parts = if path.ends_with(".bin") {
        xlsb::PARTS
    } else {
        xlsx::PARTS
    };
    Ok(Box::new(OfficeWorkbook::open(package, &path, parts)?))
}
