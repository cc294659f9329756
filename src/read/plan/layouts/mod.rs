//! The layouts. Each looks at the [`Survey`] by itself, and may make a [`Proposal`]; `choose` decides.
//!
//! To add one, write a file with a function `propose`, and put that in [`LAYOUTS`]. Its proposal may
//! borrow `complete` from a layout that it is a case of.

mod cells_only;
mod column_per_sample;
mod grouping;
mod labels_only;
mod named_rows;
mod pairs;
mod plain_curve;
mod ranges;
mod row_per_sample;
mod row_per_sieve;
mod row_per_test;

use super::draft::Proposal;
use super::survey::Survey;
pub use plain_curve::PlainCurve;

/// Their order means nothing.
pub const LAYOUTS: &[fn(&Survey) -> Option<Proposal>] = &[
    cells_only::propose,
    column_per_sample::propose,
    labels_only::propose,
    pairs::propose,
    plain_curve::propose,
    ranges::propose_across,
    ranges::propose_down,
    row_per_sample::propose,
    row_per_sieve::propose,
    row_per_test::propose,
];
