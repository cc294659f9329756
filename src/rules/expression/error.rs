//! Mistakes in an expression.

use std::ops::Range;

/// A mistake in an expression, with its bytes there.
#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub(crate) struct ExpressionError {
    pub span: Range<usize>,
    pub message: String,
    pub help: String,
}

pub(super) fn mistake<T>(
    span: Range<usize>,
    message: impl Into<String>,
    help: impl Into<String>,
) -> Result<T, ExpressionError> {
    Err(ExpressionError {
        span,
        message: message.into(),
        help: help.into(),
    })
}

pub(super) fn unreadable<T>(text: &str) -> Result<T, ExpressionError> {
    mistake(
        0..text.len(),
        "this expression cannot be read",
        "add brackets to show what belongs together",
    )
}
