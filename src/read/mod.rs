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
mod settings;
pub mod table;
mod text;

#[cfg(feature = "cli")]
pub(crate) use mapping::{field_typed_as, input_names};
#[cfg(feature = "render")]
pub(crate) use {
    grid::{Batch, Columns},
    plan::Outline,
    position::CellAddress,
};
