//! Takes each kind of file through the stages, and several files through them one by one.

mod file;
mod files;
mod fit;
mod format;
mod sheet;
mod workbook;

pub use files::{file_name, labels, open_files};
