//! A plan and cells to samples. Nothing here guesses: a row that does not fit the plan is an error.
//!
//! Each shape of table lists the cells of one sample as entries, which say what a cell is read as and
//! where it was. `assemble` then builds the sample from them, in the same way for every kind of file.

mod assemble;
mod batch;
mod cautions;
mod entry;
mod follow;
mod groups;
mod pairs;
mod ranges;
mod retained;
mod row;
mod stream;
mod summary_fractions;
mod table;
mod twins;
mod zero_limits;

pub use assemble::assemble;
pub use batch::{Batch, BuiltSample, cells_under};
pub use entry::{Entry, PlacedCell};
pub use row::row_sample;
pub use stream::{RowTaker, StreamedRows};
pub use table::{Columns, RowSource, Rows, Table};
