//! The state of the new rules by themselves, which follows the verdict of a comparison.

use serde::Serialize;

use super::finding::test_results;
use crate::analysis::Finding;
use crate::render::count;
use crate::render::text::{BAD, PLAIN, Text};

/// What is wrong with the new rules, whatever the old rules say. Other programs rely on these keys.
#[derive(Default, Serialize)]
pub(crate) struct NewFaults {
    #[serde(rename = "new_faults")]
    pub found: Vec<NewFault>,
    /// Why there may be more.
    #[serde(
        rename = "new_faults_not_proved",
        skip_serializing_if = "Option::is_none"
    )]
    pub not_proved: Option<String>,
}

/// A finding of `check`, or an example that fails.
#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub(crate) enum NewFault {
    Example {
        message: String,
        location: String,
    },
    #[serde(untagged)]
    Finding(Box<Finding>),
}

impl NewFault {
    fn sentence(&self) -> String {
        match self {
            NewFault::Example { message, location } => format!("{location}: {message}."),
            NewFault::Finding(finding) => {
                let mut sentence = format!("{}: {}.", finding.location, finding.message);
                if let Some(witness) = &finding.witness {
                    sentence += &format!(" Example: {}.", test_results(witness));
                }
                sentence
            }
        }
    }
}

impl NewFaults {
    /// The sentence above the list. `None` if the rules are proved to have no fault.
    pub fn summary(&self) -> Option<String> {
        let faults = count(self.found.len(), "fault");
        let unfinished = |reason| format!("The check of the new rules did not finish ({reason})");
        match (
            self.not_proved.as_ref().map(unfinished),
            self.found.is_empty(),
        ) {
            (None, true) => None,
            (None, false) => Some(format!("The new rules have {faults} of their own:")),
            (Some(words), true) => Some(format!("{words}, so they may have faults.")),
            (Some(words), false) => Some(format!("{words}. They have at least {faults}:")),
        }
    }

    /// One for each fault.
    pub fn sentences(&self) -> Vec<String> {
        self.found.iter().map(NewFault::sentence).collect()
    }

    pub(super) fn write(&self, text: &mut Text) {
        let Some(summary) = self.summary() else {
            return;
        };
        text.line("");
        text.wrapped(BAD, 0, 0, &summary);
        for sentence in self.sentences() {
            text.wrapped(PLAIN, 2, 4, &sentence);
        }
    }
}
