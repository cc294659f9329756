//! Decides which column of a table is read as what.

pub mod decimal_mark;
pub mod look_alike;
pub mod missing_code;
pub mod non_plastic;
pub mod pairs;
pub mod plan;
pub mod ranges;
pub mod role;
pub mod scale;
pub mod settings;
pub mod sieve_values;
pub mod spelling;
pub mod twins;
