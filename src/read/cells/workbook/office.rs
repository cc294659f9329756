//! Excel's zipped workbooks. Both kinds have the same parts, as XML or as binary records.

use super::book::{Tab, Workbook};
use super::cell::SharedTables;
use super::package::{Package, Part};
use super::sheet::SheetBuilder;
use crate::read::error::ReadError;

type Reading<T> = Result<T, ReadError>;

/// How one kind reads each of its parts.
pub struct PartReaders {
    pub extension: &'static str,
    pub styles: fn(Part, &mut SharedTables) -> Reading<()>,
    pub strings: fn(Part) -> Reading<Vec<String>>,
    pub workbook: fn(Part, &mut SharedTables) -> Reading<Vec<ListedSheet>>,
    pub sheet: fn(Part, &SharedTables, &mut SheetBuilder) -> Reading<()>,
}

/// A sheet as the workbook's own part lists it.
pub struct ListedSheet {
    pub link_id: String,
    pub name: String,
    pub is_hidden: bool,
}

pub struct OfficeWorkbook<'b> {
    package: Package<'b>,
    readers: PartReaders,
    tabs: Vec<Tab>,
    sheet_paths: Vec<String>,
    shared: SharedTables,
}

impl<'b> OfficeWorkbook<'b> {
    pub fn open(mut package: Package<'b>, path: &str, readers: PartReaders) -> Reading<Self> {
        let links = package.links(path)?;
        let usual_path = |name| format!("xl/{name}.{}", readers.extension);
        let mut shared = SharedTables::default();
        if let Some(path) = package.find(&links, "/styles", &usual_path("styles")) {
            (readers.styles)(package.part(&path)?, &mut shared)?;
        }
        if let Some(path) = package.find(&links, "/sharedStrings", &usual_path("sharedStrings")) {
            shared.strings = (readers.strings)(package.part(&path)?)?;
        }
        let mut tabs = Vec::new();
        let mut sheet_paths = Vec::new();
        for sheet in (readers.workbook)(package.part(path)?, &mut shared)? {
            let link = links.iter().find(|link| link.id == sheet.link_id);
            let link = link.cloned().unwrap_or_default();
            tabs.push(Tab {
                name: sheet.name,
                is_hidden: sheet.is_hidden,
                has_cells: !link.kind.ends_with("/chartsheet")
                    && !link.kind.ends_with("/dialogsheet"),
            });
            sheet_paths.push(link.path);
        }
        Ok(OfficeWorkbook {
            package,
            readers,
            tabs,
            sheet_paths,
            shared,
        })
    }
}

impl Workbook for OfficeWorkbook<'_> {
    fn tabs(&self) -> &[Tab] {
        &self.tabs
    }

    fn read_sheet(&mut self, index: usize, sheet: &mut SheetBuilder) -> Reading<()> {
        let part = self.package.part(&self.sheet_paths[index])?;
        (self.readers.sheet)(part, &self.shared, sheet)
    }
}
