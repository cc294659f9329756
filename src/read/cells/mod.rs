//! Bytes to cells: delimited text and workbooks.

mod decode;
mod delimited;
mod grid;
mod splitter;
mod stray_quotes;
pub mod workbook;

pub use decode::{Decoder, GuessedEncoding};
pub use delimited::TextRows;
pub use grid::{CellBuffer, Grid};
pub use splitter::{Line, Splitter, split_row};
