//! The text of an expression to what it stands for, in three stages: `scan` finds its tokens,
//! `syntax` builds its tree, and `lower` turns that into linear formulas and conditions.

mod comparison;
mod error;
mod functions;
mod lower;
mod printed;
mod scan;
mod spelling;
mod syntax;

use std::sync::Arc;

use crate::sample::Size;

pub(super) use error::ExpressionError;
pub(crate) use lower::Value;
pub(super) use lower::{Lowered, Names};
pub(super) use printed::{PRINTED_FORMAT, plain_name, write_plainly};
pub(super) use scan::{NAME_HELP, is_name};
pub(crate) use spelling::{canonical, names, respelled, words};
pub(super) use spelling::{needs_print, plain};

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

/// What `text` stands for, where that must be a condition; and its [`Lowered::size_from_top`].
pub(super) fn compile_condition(
    text: &str,
    names: &dyn Names,
) -> Result<(super::Cond, Option<Size>), ExpressionError> {
    let lowered = lowered(text, names, false)?;
    let cond = lower::as_condition(lowered.value, text, 0..text.len())?;
    Ok((cond, lowered.size_from_top))
}
