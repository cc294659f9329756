//! Cells to samples.
//!
//! Each layout lists the cells of one sample as entries, which say what a cell is read as and where
//! it was. `assemble` then builds the sample from them, in the same way for every kind of file.

mod assemble;
mod batch;
mod by_test;
mod entry;
mod long;
mod pairs;
mod ranges;
mod retained;
mod summary;
mod summary_fractions;
mod table;
pub mod transposed;
mod twins;
mod wide;
mod zero_limits;

pub use assemble::assemble;
pub use batch::{Batch, BuiltSample};
pub use by_test::Pivot;
pub use entry::{Cell, Entry};
pub use long::LongTable;
pub use table::{Columns, RowSource, Rows, Table};
pub use wide::{WideRows, row_sample};
