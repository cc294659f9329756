//! What `diff` reports: a set of soils with their old and their new outcome.

use std::collections::BTreeMap;

use serde::{Serialize, Serializer};

use super::Witness;
use super::rated::RatedOutcome;
use super::sides::Sides;
use crate::engine::designation;
use crate::rules::{Group, Outcome};

/// Soils that have one outcome under the old rules and another under the new. The two groups are
/// the same where only a designation, the formula of an output or a rating differs.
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
    /// The value of each output for the witness, where it has one.
    #[serde(skip)]
    pub(crate) values: BTreeMap<String, String>,
    /// Why the rules give these soils no class, where they do so on purpose.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub no_class: Option<String>,
    /// The value of each rating, which is `None` in a gap or an overlap of that rating.
    #[serde(skip)]
    pub ratings: BTreeMap<String, Option<String>>,
}

impl OutcomeDetails {
    fn new(rated: &RatedOutcome, witness: &Witness) -> OutcomeDetails {
        match &rated.outcome {
            Outcome::Fault => OutcomeDetails::default(),
            Outcome::NoClass(sentence) => OutcomeDetails {
                no_class: Some(sentence.clone()),
                ..OutcomeDetails::default()
            },
            Outcome::Class(class) => {
                let outputs = class.outputs.iter();
                let values = outputs.clone().filter_map(|output| {
                    let value = output.formula.value(witness.sample()).ok()?;
                    Some((output.name.clone(), value.exact()))
                });
                OutcomeDetails {
                    values: values.collect(),
                    designation: designation(class, witness.sample())
                        .or_else(|| Some(class.pattern())),
                    formulas: outputs
                        .map(|it| (it.name.clone(), it.expanded.clone()))
                        .collect(),
                    no_class: None,
                    ratings: rated.ratings.clone(),
                }
            }
        }
    }
}

impl Difference {
    pub(super) fn new(
        outcomes: &Sides<RatedOutcome>,
        region: String,
        witness: Witness,
    ) -> Difference {
        Difference {
            from: outcomes.old.outcome.group().cloned(),
            to: outcomes.new.outcome.group().cloned(),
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
            /// Both sides have this key, if either has a rating.
            #[serde(skip_serializing_if = "Option::is_none")]
            ratings: Option<&'a BTreeMap<String, Option<String>>>,
        }
        #[derive(Serialize)]
        struct Entry<'a> {
            from: Side<'a>,
            to: Side<'a>,
            #[serde(rename = "where")]
            region: &'a str,
            witness: &'a Witness,
        }
        fn side<'a>(
            group: Option<&'a Group>,
            details: &'a OutcomeDetails,
            is_rated: bool,
        ) -> Side<'a> {
            Side {
                symbol: group.map(|group| group.symbol.as_str()),
                name: group.map(|group| group.name.as_str()),
                details,
                ratings: is_rated.then_some(&details.ratings),
            }
        }
        let is_rated =
            !(self.from_details.ratings.is_empty() && self.to_details.ratings.is_empty());
        let entry = Entry {
            from: side(self.from.as_ref(), &self.from_details, is_rated),
            to: side(self.to.as_ref(), &self.to_details, is_rated),
            region: &self.region,
            witness: &self.witness,
        };
        entry.serialize(serializer)
    }
}
