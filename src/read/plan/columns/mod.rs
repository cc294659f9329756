//! Decides which column of a table is read as what.
//!
//! A header alone gives a label. `infer` then settles what the labels leave open, from the other headers
//! and the first rows, and gives a [`ColumnPlan`]. Where those do not settle it either, the user is asked.

mod column_plan;
mod decimal_mark;
mod evidence;
mod infer;
mod keys;
mod look_alike;
mod missing_code;
mod non_plastic;
mod pairs;
mod ranges;
mod role;
mod scale;
mod settings;
mod sieve_values;
mod twins;

pub use column_plan::{ColumnPlan, SharedResult, SharedValues, UnreadColumn};
pub use decimal_mark::MarkEvidence;
pub use evidence::Evidence;
pub use keys::{KeyColumns, SampleKey, id_columns};
pub use non_plastic::says_non_plastic;
pub use pairs::{ColumnPair, find_pairs};
pub use ranges::{RANGES_SLACK, is_whole_sample, range_positions, ranges_among, sum_of};
pub use role::{NumberStyle, Role, TestColumn};
pub use scale::{ScaleEvidence, ScaleGroup, Scales};
pub use settings::{LabelledText, can_hold};
