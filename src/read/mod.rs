//! Laboratory files to samples: text tables, workbooks, JSON, AGS and DIGGS.
//!
//! Each folder imports only from those above it here. The files beside this one hold what they share.
//!
//! | Folder | Job |
//! |---|---|
//! | `headers` | What a header or a label means |
//! | `cells` | Bytes to cells |
//! | `plan` | Decides how the cells of a sheet are read |
//! | `grid` | A plan and cells to samples |
//! | `exchange`, `ags`, `diggs`, `json`, `memory` | Each other source, whole |
//! | `combine` | Joining and stacking |
//! | `open` | Takes each kind of file through those stages |
//! | `table` | The public face |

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

pub(crate) use mapping::{field_typed_as, input_names};
pub(crate) use {
    grid::{Batch, Columns},
    plan::Outline,
    position::CellAddress,
};
