//! What a header or a label means, from the vocabulary.
//!
//! A text alone gives a [`Label`]. The [`Context`] adds the user's mappings and the rule set's own
//! tests. Nothing here looks at a table's values.

mod concern;
mod context;
mod date;
mod declared;
mod header;
mod label;
mod likely;
mod pieces;
mod prefix;
pub mod remarks;
mod sieve_header;
mod sieve_size;
mod units;
mod vocabulary;
mod words;

pub use concern::{Concern, is_bound_sign};
pub use context::{Context, mapped_label};
pub use date::{date_advice, fraction_behind_date};
pub use declared::{declared_field, is_level_of};
pub use header::{
    header_label, is_too_long, is_usually_by_cone, size_cell_label, test_with_sizes, usual_sizes,
};
pub use label::{
    Cue, Grade, Label, LookAlike, SieveName, SizeColumn, SizeRange, SummaryFraction, find_label,
};
pub use likely::{likely_mappings, likely_test, why_unused};
pub use prefix::Prefixes;
pub use sieve_header::{Title, names_unit, says_mass, size_column_unit, speaks_of_amounts, title};
pub use sieve_size::{
    are_mostly_sieves, bare_opening, infer_length_unit, look_like_sieves, opening, resolve_sieves,
    unit_of_sieves,
};
pub use units::{
    is_dash, is_not_a_sample, is_result, is_result_header, is_unit, is_unit_header, mass_exponent,
    with_unit,
};
pub use vocabulary::{UsualSizes, Words, vocabulary};
pub use words::{has_any, is_among, is_in_microns, starts_with_any, tokens};
