//! The definitions that a trace names: those that a variant replaced, and those that have a reason.

use serde::Serialize;

use crate::rules::{RuleSet, When};

/// A definition behind a part of a trace, which a variant replaced or which has a reason. The clause
/// that the part cites may know nothing of it.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct TraceDefinition<'r> {
    /// Its name in `[define]`.
    pub name: &'r str,
    /// Its number, formula or condition, as the rule file writes it.
    pub value: &'r str,
    /// The id of the file that it is in.
    pub rules: &'r str,
    /// The clause that it cites itself.
    pub cite: Option<&'r str>,
    /// The reason for it.
    pub why: Option<&'r str>,
    /// The id of the file whose definition it replaces, if it replaces one.
    pub parent: Option<&'r str>,
    /// The value that it has in that file.
    pub parent_value: Option<&'r str>,
    /// All of this in words.
    pub text: String,
}

impl<'r> TraceDefinition<'r> {
    /// Those that `conditions` use, directly or through other definitions.
    pub(crate) fn behind(
        rules: &'r RuleSet,
        conditions: impl IntoIterator<Item = &'r When>,
    ) -> Vec<Self> {
        TraceDefinition::among(rules, rules.definitions_behind(conditions))
    }

    /// Those of the definitions called `names` that a trace should name.
    pub(crate) fn among(rules: &'r RuleSet, names: impl IntoIterator<Item = &'r str>) -> Vec<Self> {
        let names = names.into_iter();
        names
            .filter_map(|name| TraceDefinition::new(rules, name))
            .collect()
    }

    fn new(rules: &'r RuleSet, name: &'r str) -> Option<Self> {
        let definition = rules.definitions.get(name)?;
        let replaces = definition.replaces.as_ref();
        if replaces.is_none() && definition.why.is_none() {
            return None;
        }
        let mut text = format!(
            "{name} = {} is from {}",
            definition.text, definition.file_id
        );
        if let Some(cite) = &definition.cite {
            text += &format!(" ({cite})");
        }
        if let Some(parents) = replaces {
            text += &format!(", in place of {} in {}", parents.text, parents.file_id);
        }
        if let Some(why) = &definition.why {
            text += &format!(". Why: {why}");
        }
        Some(TraceDefinition {
            name,
            value: &definition.text,
            rules: &definition.file_id,
            cite: definition.cite.as_deref(),
            why: definition.why.as_deref(),
            parent: replaces.map(|parents| parents.file_id.as_str()),
            parent_value: replaces.map(|parents| parents.text.as_str()),
            text,
        })
    }
}
