//! Samples that are not from a file: columns in memory, or one sample typed in.

mod open;
mod rows;
mod typed;

pub use open::memory;
pub use rows::Column;
