//! What `diff` reports: a set of soils with their old and their new outcome.

use std::collections::BTreeMap;

use serde::{Serialize, Serializer};

use super::Witness;
use super::sides::Sides;
use crate::engine::designation;
use crate::rules::{Group, Outcome};

/// Soils that have one outcome under the old rules and another under the new. The two groups are
/// the same where only a designation or the formula of an output differs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Difference {
    /// The old group; `None` for a gap, an overlap or `no_class`.
    pub from: Option<Group>,
    /// The new group; `None` for a gap, an overlap or `no_class`.
    pub to: Option<Group>,
    /// The rest of the old outcome.
    pub from_details: OutcomeDetails,
    /// The rest of the new outcome.
    pub to_details: OutcomeDetails,
    /// The soils, as a condition.
    pub region: String,
    /// One such soil.
    pub witness: Witness,
}

/// What one side of a [`Difference`] says beyond the group.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct OutcomeDetails {
    /// The designation of the witness.
    pub designation: Option<String>,
    /// The formula of each output, with its definitions expanded.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub formulas: BTreeMap<String, String>,
    /// Why the rules give these soils no class, where they do so on purpose.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub no_class: Option<String>,
}

impl OutcomeDetails {
    fn new(outcome: &Outcome, witness: &Witness) -> OutcomeDetails {
        match outcome {
            Outcome::Fault => OutcomeDetails::default(),
            Outcome::NoClass(sentence) => OutcomeDetails {
                no_class: Some(sentence.clone()),
                ..OutcomeDetails::default()
            },
            Outcome::Class(class) => {
                let outputs = class.outputs.iter();
                OutcomeDetails {
                    designation: designation(class, witness.sample())
                        .or_else(|| Some(class.pattern())),
                    formulas: outputs
                        .map(|it| (it.name.clone(), it.expanded.clone()))
                        .collect(),
                    no_class: None,
                }
            }
        }
    }
}

impl Difference {
    pub(super) fn new(outcomes: &Sides<Outcome>, region: String, witness: Witness) -> Difference {
        Difference {
            from: outcomes.old.group().cloned(),
            to: outcomes.new.group().cloned(),
            from_details: OutcomeDetails::new(&outcomes.old, &witness),
            to_details: OutcomeDetails::new(&outcomes.new, &witness),
            region,
            witness,
        }
    }

    pub(crate) fn changes_symbol(&self) -> bool {
        self.from.as_ref().map(|group| &group.symbol) != self.to.as_ref().map(|group| &group.symbol)
    }
}

impl Serialize for Difference {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Side<'a> {
            symbol: Option<&'a str>,
            name: Option<&'a str>,
            #[serde(flatten)]
            details: &'a OutcomeDetails,
        }
        #[derive(Serialize)]
        struct Entry<'a> {
            from: Side<'a>,
            to: Side<'a>,
            #[serde(rename = "where")]
            region: &'a str,
            witness: &'a Witness,
        }
        fn side<'a>(group: Option<&'a Group>, details: &'a OutcomeDetails) -> Side<'a> {
            Side {
                symbol: group.map(|group| group.symbol.as_str()),
                name: group.map(|group| group.name.as_str()),
                details,
            }
        }
        let entry = Entry {
            from: side(self.from.as_ref(), &self.from_details),
            to: side(self.to.as_ref(), &self.to_details),
            region: &self.region,
            witness: &self.witness,
        };
        entry.serialize(serializer)
    }
}
