//! Laboratory files to samples: text tables, workbooks, JSON, AGS and DIGGS.
//!
//! There are four stages, and each imports only from those before it. This file runs them, with
//! a function in `open` for each kind of file.
//!
//! | Stage | Job |
//! |---|---|
//! | `columns` | What a header means, and which column is read as what |
//! | `format` | Bytes to rows of text |
//! | `layout` | Where the headers and the samples are |
//! | `rows` | Cells to samples |
//!
//! The files beside this one hold what the stages share, apart from `table`, which is their result.
//! `join` makes one such table from several.

mod ags;
mod cells;
mod combine;
mod diggs;
mod error;
mod exchange;
mod grid;
mod headers;
mod json;
mod limits;
mod mapping;
mod memory;
mod note;
mod open;
mod options;
mod plan;
mod position;
pub mod table;
#[cfg(test)]
mod tests;
mod text;

#[cfg(feature = "render")]
pub(crate) use grid::{Batch, Columns};
#[cfg(feature = "cli")]
pub(crate) use mapping::{field_typed_as, input_names};

/// Reads any bytes to their end, for property tests and fuzzers. It gives the number of rows, or
/// `None` if the file is refused.
#[cfg(any(test, fuzzing))]
pub fn exercise(bytes: &[u8]) -> Option<usize> {
    use {grid::Batch, grid::Table, options::ReadOptions};
    let source = Box::new(std::io::Cursor::new(bytes.to_vec()));
    let mut table = Table::open(
        source,
        &crate::sample::Scheme::default(),
        &ReadOptions::default(),
    )
    .ok()?;
    let mut batch = Batch::default();
    let mut count = 0;
    while table.rows.fill(&mut batch).ok()? {
        for index in 0..batch.len() {
            // Taking a row builds its sample.
            drop(table.columns.row(&batch, index));
        }
        count += batch.len();
    }
    Some(count)
}
