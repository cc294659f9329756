//! Why a rule set cannot be written as one file.

use crate::region::NotProved;
use crate::rules::RuleError;

const ADVICE: &str = "archive the rule file together with those that it extends";

/// Why a rule set cannot be given as one file.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum FlatError {
    /// The files may say this together, but one file may not.
    #[error("as one file, these rules would not load; {ADVICE}\n\n{0}")]
    WouldNotLoad(#[from] RuleError),
    /// One file would differ in the way that this says.
    #[error("as one file, these rules would differ in {0}; {ADVICE}")]
    WouldDiffer(String),
    /// The comparison did not finish.
    #[error("one file could not be proved to give the same results: {0}; {ADVICE}")]
    NotProved(#[from] NotProved),
    /// The file with this name loads, but could not be taken apart.
    #[error("`{0}` is laid out in a way that cannot be copied; {ADVICE}")]
    Uneditable(String),
}
