//! What every kind of workbook gives.

use super::sheet::{Sheet, SheetBuilder};
use crate::read::error::ReadError;

/// A sheet as the workbook lists it.
pub struct Tab {
    pub name: String,
    pub is_hidden: bool,
    /// A chart, a dialog or a module of code can have a tab of its own, and has no cells.
    pub has_cells: bool,
}

/// An open workbook of any kind.
pub trait Workbook {
    fn tabs(&self) -> &[Tab];

    /// Gives `sheet` the contents of the tab at `index`, until it has enough.
    fn read_sheet(&mut self, index: usize, sheet: &mut SheetBuilder) -> Result<(), ReadError>;

    /// One sheet. Reading may stop once there are `enough` rows.
    fn sheet(&mut self, index: usize, enough: Option<usize>) -> Result<Sheet, ReadError> {
        let name = self.tabs()[index].name.clone();
        if !self.tabs()[index].has_cells {
            let reason = "this is a chart, or another sheet that has no cells";
            return Err(ReadError::no_tests(reason).in_sheet(&name));
        }
        let mut builder = SheetBuilder::new(enough);
        self.read_sheet(index, &mut builder)
            .and_then(|()| builder.finish(&name))
            .map_err(|error| error.in_sheet(&name))
    }
}
