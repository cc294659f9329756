//! Why a sample could be given no group.

use crate::exact::Num;
use crate::region::{Ending, Fault, NotProved};
use crate::rules::RuleSet;
use crate::sample::{Sample, SampleError};

/// A sample that could be given no group at all.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ClassifyError {
    /// The sample falls into a gap in the rules.
    #[error("no branch of node `{node}` holds ({location}); {}", fix(*.is_off_sum))]
    #[non_exhaustive]
    Gap {
        /// The node's name.
        node: String,
        /// Its `file:line`.
        location: String,
        /// Whether the typed fractions do not sum to 100, which no proof covers.
        is_off_sum: bool,
    },
    /// The sample fits two branches at once.
    #[error("two branches of node `{node}` hold ({location}); {}", fix(*.is_off_sum))]
    #[non_exhaustive]
    Overlap {
        /// The node's name.
        node: String,
        /// The `file:line` of both branches.
        location: String,
        /// Whether the typed fractions do not sum to 100, which no proof covers.
        is_off_sum: bool,
    },
    /// The rules give such a soil no class, on purpose.
    #[error("{reason}")]
    #[non_exhaustive]
    NoClass {
        /// The rules' own sentence.
        reason: String,
    },
    /// The formula of an output has no value for the sample.
    #[error(
        "the formula for `{name}` {reason} ({location}); check the test results, or the formula"
    )]
    #[non_exhaustive]
    Output {
        /// The output's name.
        name: String,
        /// The `file:line` of its formula.
        location: String,
        /// What goes wrong, such as "divides by zero".
        reason: String,
    },
    /// The sample was built for other sizes or tests, and its results cannot be right under these rules.
    #[error(transparent)]
    Sample(Box<SampleError>),
    /// The sample's bounds, such as `<5`, cannot all be true.
    #[error("no soil fits all of these values and bounds; check the cells with `<` or `>`")]
    Contradiction,
    /// The missing tests leave too many cases to go through.
    #[error("{0}; give more of the tests")]
    NotProved(#[from] NotProved),
}

fn fix(is_off_sum: bool) -> &'static str {
    if is_off_sum {
        "make the fractions sum to 100, or check the rules"
    } else {
        "a check of the rules shows the fault"
    }
}

fn is_off_sum(sample: &Sample) -> bool {
    sample.total().is_some_and(|total| total != Num::HUNDRED)
}

/// What to do about a sample that falls into a gap or an overlap.
pub(super) fn fix_for_fault(sample: &Sample) -> &'static str {
    fix(is_off_sum(sample))
}

impl From<SampleError> for ClassifyError {
    fn from(error: SampleError) -> ClassifyError {
        ClassifyError::Sample(Box::new(error))
    }
}

impl ClassifyError {
    /// Why a sample whose walk ends so has no group; `None` at a leaf.
    pub(crate) fn of(rules: &RuleSet, ending: &Ending, sample: &Sample) -> Option<ClassifyError> {
        match *ending {
            Ending::Leaf(..) => None,
            Ending::NoClass(sentence) => Some(ClassifyError::NoClass {
                reason: sentence.to_owned(),
            }),
            Ending::Fault(node, fault) => Some(ClassifyError::at(rules, node, fault, sample)),
        }
    }

    pub(super) fn at(rules: &RuleSet, node: usize, fault: Fault, sample: &Sample) -> ClassifyError {
        let is_off_sum = is_off_sum(sample);
        let at = &rules.nodes[node];
        let node = at.name.clone();
        match fault {
            Fault::Gap => ClassifyError::Gap {
                node,
                location: rules.locate(&at.place),
                is_off_sum,
            },
            Fault::Overlap(first, second) => {
                let location = format!(
                    "{} and {}",
                    rules.locate(&at.branches[first].place),
                    rules.line(&at.branches[second].place)
                );
                ClassifyError::Overlap {
                    node,
                    location,
                    is_off_sum,
                }
            }
        }
    }
}
