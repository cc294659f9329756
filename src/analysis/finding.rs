//! What `check` reports: a fault in the rules, with its kind and its place.

use super::Witness;
use crate::rules::{Diagnostic, Place, RuleSet};

/// A fault in a rule set.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// What kind of fault it is.
    pub kind: FindingKind,
    /// The node, if the fault is in one; or `ratings.NAME`, if it is in a rating.
    pub node: Option<String>,
    /// The claim, if the fault is that one is broken or covers no soil.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub claim: Option<String>,
    /// The fault in a sentence.
    pub message: String,
    /// Its `file:line`.
    pub location: String,
    /// For a gap, an overlap or a broken claim, the soils that fall into it.
    #[serde(rename = "where")]
    pub region: Option<String>,
    /// For those, one such soil.
    pub witness: Option<Witness>,
    /// If the parent has changed an entry that the variant replaces, the parent's lines as they are now.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub parent_entry: Option<String>,
    /// For that fault, the variant's lines.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub variant_entry: Option<String>,
    #[serde(skip)]
    pub(crate) diagnostic: Diagnostic,
}

/// A finding with no node, claim or witness yet.
pub(super) fn finding(
    rules: &RuleSet,
    kind: FindingKind,
    place: &Place,
    message: String,
    help: &str,
) -> Finding {
    Finding {
        kind,
        node: None,
        claim: None,
        location: rules.locate(place),
        region: None,
        witness: None,
        parent_entry: None,
        variant_entry: None,
        diagnostic: Diagnostic::new(place.clone(), &message, help),
        message,
    }
}

/// The kinds of fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum FindingKind {
    /// Some soil fits no branch of a node or a rating.
    Gap,
    /// Some soil fits two branches of a node or a rating.
    Overlap,
    /// No soil that reaches a node or a rating fits this branch, or none has a symbol that is listed.
    Dead,
    /// No soil reaches a node.
    Unreachable,
    /// No condition or output uses a definition.
    UnusedDefinition,
    /// No leaf lists a footnote.
    UnusedFootnote,
    /// No soil that reaches a footnote fits this case.
    DeadCase,
    /// A key of `[words]` matches nothing.
    UnusedWord,
    /// The designation has no place for a case's `symbol_prefix` or `symbol_suffix`.
    UnusedAffix,
    /// No soil can trigger a warning.
    DeadWarning,
    /// Some soil breaks a claim, or the claim covers no soil.
    Claim,
    /// The parent has changed or removed an entry that the variant replaces, since `[based_on]` was written.
    ParentChanged,
}

impl FindingKind {
    /// What people call it.
    pub(crate) fn word(self) -> &'static str {
        match self {
            FindingKind::Gap => "gap",
            FindingKind::Overlap => "overlap",
            FindingKind::Dead | FindingKind::DeadCase | FindingKind::DeadWarning => "dead",
            FindingKind::Unreachable => "unreachable",
            FindingKind::UnusedDefinition
            | FindingKind::UnusedFootnote
            | FindingKind::UnusedAffix
            | FindingKind::UnusedWord => "unused",
            FindingKind::Claim => "claim",
            FindingKind::ParentChanged => "parent changed",
        }
    }
}
