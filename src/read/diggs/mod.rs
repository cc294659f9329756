//! DIGGS files.

mod codes;
mod document;
mod element;
mod fractions;
mod grading;
mod limits;
mod open;
mod parts;
mod place;
mod results;
mod sample_tests;
mod samples;
mod source;
mod test;
mod values;

pub use document::is_diggs;
pub use open::diggs;
