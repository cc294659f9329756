//! Results for other programs: CSV, JSON and workbooks.

pub(crate) mod boundaries;
pub(crate) mod columns;
pub(crate) mod csv;
pub(crate) mod json;
pub(crate) mod matrix;
pub(crate) mod paths;
pub(crate) mod results;
pub(crate) mod workbook;
pub(crate) mod workbook_cell;
