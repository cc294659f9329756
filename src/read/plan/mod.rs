//! Decides how the cells of a sheet are read. Nothing else in the reader infers anything.
//!
//! ```text
//! stated      narrows the sheet to the user's range, and reads the cells that the user named
//! survey      finds the likeliest headers, and the columns that name tests
//! layouts     each may propose a way to read the table, with its evidence
//! choose      takes the one proposal that fits, or asks
//! segments    parts the sheet, if it has several tables
//! columns     settles what each column is read as
//! table_plan  the result, as plain data
//! ```

mod choose;
mod columns;
mod draft;
mod labelled_cells;
mod layouts;
mod no_tests;
mod segments;
mod sheet;
mod stated;
mod surroundings;
mod survey;
mod table_plan;

pub use choose::choose;
pub use columns::{
    ColumnPlan, Evidence, MarkEvidence, NumberStyle, RANGES_SLACK, Role, SampleKey, ScaleEvidence,
    ScaleGroup, Scales, TestColumn, UnreadColumn, says_non_plastic,
};
pub use segments::{
    MAX_TITLE_ROWS, OpenTable, ROWS_AROUND_HEADERS, Segmenter, repeat_their_keys, side_by_side,
};
pub use sheet::{can_stream, count_headers, has_tests};
pub use stated::with_spellings;
pub use surroundings::MAX_QUOTED;
pub use table_plan::{
    Groups, ListedCell, Outline, ReadingPlan, RowGroup, RowValues, Shape, TablePlan,
};
