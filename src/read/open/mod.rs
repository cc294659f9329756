//! Takes each kind of file through the stages.

mod blocks;
mod file;
mod files;
mod fit;
mod format;
mod grid;
mod workbook;

pub use files::{file_name, labels, open_files};
#[cfg(test)]
pub use format::Format;
pub use grid::{find_layout, plan_wide};
