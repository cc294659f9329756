//! Spreadsheets, read as the user sees them.
//!
//! Each kind has a small reader of ours. General libraries hold a sheet's whole extent in memory, and
//! do not give the number formats, hidden rows and uncalculated formulas of every kind.

mod archive;
mod biff;
mod cell;
mod choice;
mod fields;
mod hidden;
mod merged;
mod number_format;
mod ods;
mod package;
mod sheet;
mod xls;
mod xlsb;
mod xlsx;
mod xml;

use std::io::Read;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::grid::Grid;
use crate::message::Message;
use crate::read::error::ReadError;
use archive::damaged;
pub use merged::{Merge, fill_merges};
use package::Package;
use sheet::SheetBuilder;

const ZIP_SIGNATURE: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE_SIGNATURE: &[u8] = b"\xd0\xcf\x11\xe0";

/// The rows of one sheet that are not blank.
pub struct Sheet {
    pub name: String,
    pub grid: Grid,
    /// Its merged cells, in order of their first rows.
    pub merges: Vec<Merge>,
    /// What is hidden from a user who opens the workbook.
    pub notes: Vec<Message>,
}

/// A sheet as the workbook lists it.
struct Tab {
    name: String,
    is_hidden: bool,
}

/// An open workbook of any kind.
trait Workbook {
    fn tabs(&self) -> &[Tab];

    /// Gives `sheet` the contents of the tab at `index`, until it has enough.
    fn read_sheet(&mut self, index: usize, sheet: &mut SheetBuilder) -> Result<(), ReadError>;

    /// One sheet. Reading may stop once there are `enough` rows.
    fn sheet(&mut self, index: usize, enough: Option<usize>) -> Result<Sheet, ReadError> {
        let name = self.tabs()[index].name.clone();
        let mut builder = SheetBuilder::new(enough);
        self.read_sheet(index, &mut builder)
            .and_then(|()| builder.finish(&name))
            .map_err(|error| error.in_sheet(&name))
    }
}

/// Whether a file starts like a zip archive, or like the older binary format.
pub fn is_workbook(start: &[u8]) -> bool {
    start.starts_with(ZIP_SIGNATURE) || start.starts_with(COMPOUND_FILE_SIGNATURE)
}

/// Reads the `wanted` sheet, or else the one sheet for whose first rows `has_tests` holds.
pub fn read(
    source: impl Read,
    wanted: Option<&str>,
    has_tests: impl Fn(&Grid) -> bool,
) -> Result<Sheet, ReadError> {
    let bytes = archive::load(source)?;
    let parse = || {
        let mut workbook = open(&bytes)?;
        if workbook.tabs().is_empty() {
            return Err(damaged("it has no sheets"));
        }
        let choice = match wanted {
            Some(wanted) => choice::named_sheet(&*workbook, wanted)?,
            None => choice::sheet_with_tests(&mut *workbook, has_tests)?,
        };
        let mut sheet = workbook.sheet(choice.index, None)?;
        if workbook.tabs()[choice.index].is_hidden {
            sheet.notes.insert(0, "this sheet is hidden".into());
        }
        sheet.notes.extend(choice.note);
        Ok(sheet)
    };
    // The libraries that unpack a workbook may panic on a damaged one.
    catch_unwind(AssertUnwindSafe(parse))
        .unwrap_or_else(|_| Err(damaged("its contents are malformed")))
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
    if path.ends_with(".bin") {
        Ok(Box::new(xlsb::Xlsb::open(package, &path)?))
    } else {
        Ok(Box::new(xlsx::Xlsx::open(package, &path)?))
    }
}
