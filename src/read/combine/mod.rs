//! Makes one table of several, by joining or by stacking them.
//!
//! Each table is read as it would be alone, and is then a part of the whole. In a join, `key` and `group`
//! decide which rows are one sample, and that sample is derived again from the results as they were given.

mod account;
mod concatenate;
mod conflict;
mod group;
mod headers;
mod join;
mod key;
mod part;
