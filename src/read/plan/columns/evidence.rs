//! What the columns of a table are judged from.

use crate::sample::Cells;

/// What a plan is made from.
#[derive(Default)]
pub struct Evidence<'t> {
    pub headers: &'t [String],
    /// The texts above the sieve columns, nearest first, such as "Percent passing".
    pub titles: &'t [String],
    /// For each column, the text that spans it in the row above its header. It may be short, or empty.
    pub upper_headers: &'t [String],
    /// The first rows of data, which settle what the headers leave open.
    pub rows: &'t [Cells<'t>],
    /// The labels of the totals around the table, which may give the unit of its masses.
    pub shared_names: &'t [String],
    /// Whether rows under other headers have a real oven-dried liquid limit.
    pub oven_is_tested: bool,
    /// Whether each row is one sieve, so that no columns are pairs.
    pub has_row_per_sieve: bool,
}
