//! The text of an expression to what it stands for, in three stages: `scan` finds its tokens,
//! `syntax` builds its tree, and `lower` turns that into linear formulas and conditions.

mod comparison;
mod functions;
mod lower;
mod scan;
mod syntax;

use std::ops::Range;
use std::sync::Arc;

pub(crate) use lower::Value;
pub(super) use lower::{Lowered, Names};
pub(crate) use scan::canonical;
pub(crate) use scan::names;
pub(crate) use scan::words;
pub(super) use scan::{NAME_HELP, is_name};
pub(crate) use syntax::Arithmetic;

/// How deeply brackets, signs and named conditions may be nested.
const MAX_LEVELS: usize = 64;

/// A mistake in an expression, with its bytes there.
#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub(super) struct ExpressionError {
    pub span: Range<usize>,
    pub message: String,
    pub help: String,
}

fn mistake<T>(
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

fn unreadable<T>(text: &str) -> Result<T, ExpressionError> {
    mistake(
        0..text.len(),
        "this expression cannot be read",
        "add brackets to show what belongs together",
    )
}

/// What the text of a definition stands for.
pub(super) fn compile(text: &str, names: &dyn Names) -> Result<Lowered, ExpressionError> {
    lowered(text, names, names.format() > 1)
}

/// What `text` stands for, where that must be a number.
pub(super) fn compile_formula(
    text: &str,
    names: &dyn Names,
) -> Result<Arc<super::Formula>, ExpressionError> {
    lower::as_formula(lowered(text, names, true)?.value, text, 0..text.len())
}

fn lowered(
    text: &str,
    names: &dyn Names,
    allows_formulas: bool,
) -> Result<Lowered, ExpressionError> {
    let tokens = scan::scan(text, names.format())?;
    let tree = syntax::parse(text, &tokens)?;
    lower::Lowering {
        text,
        tokens: &tokens,
        names,
        allows_formulas,
    }
    .expression(&tree)
}

/// What `text` stands for, where that must be a condition.
pub(super) fn compile_condition(
    text: &str,
    names: &dyn Names,
) -> Result<super::Cond, ExpressionError> {
    lower::as_condition(lowered(text, names, false)?.value, text, 0..text.len())
}
