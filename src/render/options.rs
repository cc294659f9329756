//! How samples are classified and written.

use crate::engine::AssessOptions;
use crate::message::{Setting, Spelling};

/// How samples are classified, and how the results are written. Start from the default, and set
/// the fields that you need.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Whether to classify on whole percentages and limits.
    pub round: bool,
    /// Whether to give borderline symbols.
    pub borderline: bool,
    /// Whether text for people has ANSI colours.
    pub colour: bool,
    /// How messages name a setting.
    pub spelling: Spelling,
    /// What is written before the witness of a finding, such as a command that explains it.
    /// If it is empty, a witness that is also given in words is left out.
    pub witness_prefix: String,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            round: false,
            borderline: false,
            colour: false,
            spelling: Setting::spell_plainly,
            witness_prefix: "the sample".to_owned(),
        }
    }
}

impl Options {
    pub(crate) fn extras(&self) -> AssessOptions {
        AssessOptions {
            round: self.round,
            borderline: self.borderline,
            spelling: self.spelling,
        }
    }
}
