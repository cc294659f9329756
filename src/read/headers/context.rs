//! What every stage knows besides the file itself.

use crate::read::options::ReadOptions;
use crate::sample::{Scheme, Sizes};

/// The user's options, and the scheme of the rule set that the samples are read for.
#[derive(Clone)]
pub struct Context {
    pub options: ReadOptions,
    pub scheme: Scheme,
    /// Whether the file stores numbers as numbers, which reach us with a point whatever its language.
    pub stores_numbers: bool,
    /// Those of the table that is being read, once its first rows have been seen.
    pub prefixes: Prefixes,
}

/// The prefixes that are passed over in a table's headers.
#[derive(Clone, Default)]
pub struct Prefixes(pub Vec<String>);

impl Context {
    /// The sizes that separate the fractions.
    pub fn sizes(&self) -> &Sizes {
        &self.scheme.sizes
    }
}
