//! DIGGS files.
//!
//! `parts` streams the XML, and `document` keeps the elements that tests need. `test` follows the
//! references of one test, `values` and `results` read its numbers, and `grading` and `limits` make
//! tests of specimens from them. `grouping` finds their samples, which `exchange` then pairs.

mod codes;
mod document;
mod element;
mod fractions;
mod grading;
mod grouping;
mod limits;
mod parts;
mod place;
mod results;
mod samples;
mod source;
mod test;
mod values;

pub use document::is_diggs;
pub use samples::diggs;
