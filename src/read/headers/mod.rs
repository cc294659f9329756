//! What a header means, and which column is read as what.
//!
//! A header alone gives a [`Label`]. A [`ColumnPlan`] then settles what the labels leave open, from
//! the other headers and the first rows. Where those do not settle it either, the user is asked.

mod context;
mod date;
mod declared;
mod header;
mod label;
mod likely;
mod overrides;
mod prefix;
pub mod remarks;
mod sieve_header;
mod sieve_size;
mod units;
mod vocabulary;
mod words;

pub use context::{Context, Prefixes};
pub use date::{date_advice, fraction_behind_date};
pub use declared::{declared_field, is_level_of};
pub use header::{
    header_label, is_too_long, is_usually_by_cone, size_cell_label, test_with_sizes, usual_sizes,
};
pub use label::{Cue, Grade, Label, LookAlike, SieveName, find_label};
pub use likely::{likely_mappings, likely_test, why_unused};
pub use sieve_header::{Title, names_unit, says_mass, size_column_unit, speaks_of_amounts, title};
pub use sieve_size::{
    are_mostly_sieves, bare_opening, infer_length_unit, look_like_sieves, opening, resolve_sieves,
    unit_of_sieves,
};
pub use units::{is_dash, is_unit, with_unit};
pub use vocabulary::UsualSizes;
pub use vocabulary::Words;
pub use words::{has_any, is_among, is_in_microns, starts_with_any, tokens};

pub use vocabulary::vocabulary;
