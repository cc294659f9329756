//! Finds the entries that a variant replaces and that its parent has changed since it was pinned.

use super::finding::finding;
use super::{Finding, FindingKind};
use crate::rules::RuleSet;
use crate::rules::based_on::{Excerpt, OwnEntry};

pub(super) fn findings(rules: &RuleSet) -> Vec<Finding> {
    if rules.parent.is_none() {
        return Vec::new();
    }
    let entries = rules.own_entries();
    entries
        .iter()
        .filter_map(|entry| change(rules, entry))
        .collect()
}

fn change(rules: &RuleSet, entry: &OwnEntry) -> Option<Finding> {
    let pinned = entry.pinned.as_ref()?;
    let parent = rules.parent.as_ref()?;
    let key = &entry.key;
    let (message, advice) = match &entry.inherited {
        Some(now) if now.digest.eq_ignore_ascii_case(pinned) => return None,
        Some(_) => (
            format!("`{parent}` has changed `{key}` since this variant was pinned"),
            "make the same change here if it applies",
        ),
        None => (
            format!("`{parent}` no longer has `{key}`, which this variant replaced"),
            "rename or remove this entry if it is no longer used",
        ),
    };
    let help = format!("{advice}; then run `uscs rules pin` on this file");
    let place = &entry.written.place;
    let mut finding = finding(rules, FindingKind::ParentChanged, place, message, &help);
    finding.node = key.strip_prefix("nodes.").map(str::to_owned);
    finding.parent_entry = entry
        .inherited
        .as_ref()
        .map(|now| quoted(rules, &now.written));
    finding.variant_entry = Some(quoted(rules, &entry.written));
    Some(finding)
}

fn quoted(rules: &RuleSet, excerpt: &Excerpt) -> String {
    let file = &rules.files[excerpt.place.file];
    let lines = excerpt.lines.iter().map(|line| file.line_text(*line));
    Vec::from_iter(lines).join("\n")
}
