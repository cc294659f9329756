//! The error that a caller gets when a rule set does not load.

use std::ops::Range;

/// A rule set that could not be loaded. It displays each fault with its file and line, the text
/// underlined, and a suggested fix.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{report}")]
pub struct RuleError {
    pub(super) report: String,
    pub(super) faults: Vec<RuleFault>,
}

/// One fault that stops a rule set from loading.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct RuleFault {
    /// What is wrong.
    pub message: String,
    /// A suggested fix; empty if there is none.
    pub help: String,
    /// Where it is, unless the file could not be read at all.
    pub position: Option<TextPosition>,
}

/// A stretch of a rule file.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct TextPosition {
    /// The name of the file, which may be one that the rule set extends.
    pub file: String,
    /// The line on which it starts, counted from 1.
    pub line: usize,
    /// Its bytes in [`crate::RuleText::text`].
    pub span: Range<usize>,
}

impl RuleError {
    /// Every fault that was found, in the order of the files.
    pub fn faults(&self) -> &[RuleFault] {
        &self.faults
    }

    /// The file and line of the first fault, unless the file could not be read at all.
    pub fn location(&self) -> Option<(&str, usize)> {
        let position = self.faults.first()?.position.as_ref()?;
        Some((&position.file, position.line))
    }

    /// A file that could not be read at all.
    pub(super) fn unreadable(message: String, help: impl Into<String>) -> RuleError {
        let help = help.into();
        RuleError {
            report: format!("error: {message}\nhelp: {help}"),
            faults: vec![RuleFault {
                message,
                help,
                position: None,
            }],
        }
    }
}
