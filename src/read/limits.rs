//! Limits on how much of a file is examined and held in memory.

/// How many rows at the start of a file decide how it is read.
pub const HEAD_ROWS: usize = 200;
/// The most text that those rows may hold.
pub const HEAD_BYTES: usize = 4 << 20;
/// How much of a text file is searched for further tables and notes before its rows are streamed.
pub const LOOK_AHEAD_BYTES: usize = 1 << 20;
/// A table with more columns than a spreadsheet has cannot be a table of samples.
pub const MAX_COLUMNS: usize = 16_384;
/// The most bytes that are held of a table that cannot be streamed.
pub const MAX_STORED: usize = 1 << 30;
