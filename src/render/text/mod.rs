//! Aligned text for a terminal or a report.

pub(crate) mod comparison;
pub(crate) mod condition;
mod derivation;
pub(crate) mod diff;
pub(crate) mod explanation;
pub(crate) mod incomplete;
mod lines;
pub(crate) mod paths;
mod single;
pub(crate) mod table;

use lines::MAX_ALIGNED;
pub(crate) use lines::{
    BAD, BOLD, CAUTION, DIM, GOOD, PLAIN, Span, Text, WIDTH, plain, printable, verdict,
};
pub(crate) use single::single;
