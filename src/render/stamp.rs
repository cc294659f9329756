//! The id and hash that say which rules gave a result.

use crate::rules::RuleSet;

/// What identifies a rule set in a result.
#[derive(Clone, Debug, serde::Serialize)]
pub(crate) struct Stamp<'r> {
    pub id: &'r str,
    pub title: &'r str,
    pub source: Option<&'r str>,
    pub sha256: &'r str,
}

impl RuleSet {
    pub(crate) fn stamp(&self) -> Stamp<'_> {
        Stamp {
            id: self.id(),
            title: self.title(),
            source: self.source.as_deref(),
            sha256: self.hash(),
        }
    }
}

/// The id, and as much of the hash as anyone will compare by eye.
impl std::fmt::Display for Stamp<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} (sha256 {})", self.id, &self.sha256[..16])
    }
}
