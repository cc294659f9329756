//! The spellings of print, which format 3 reads, and the plain spellings that every format reads.

use std::ops::Range;

use super::error::{ExpressionError, mistake};
use crate::rules::format::use_format;

/// The first format that reads the spellings of print.
pub(in crate::rules) const PRINTED_FORMAT: u32 = 3;

/// Each sign or joining word of print, with its plain spelling.
const SIGNS: [(&str, &str); 9] = [
    ("and", "&&"),
    ("or", "||"),
    ("not", "!"),
    ("≤", "<="),
    ("≥", ">="),
    ("≠", "!="),
    ("=", "=="),
    ("×", "*"),
    ("−", "-"),
];

/// Each name of print, with the input that it stands for.
const INPUTS: [(&str, &str); 4] = [("LL", "ll"), ("PI", "pi"), ("Cu", "cu"), ("Cc", "cc")];

/// The name of print that has no input of its own.
pub(super) const PLASTIC_LIMIT: &str = "PL";

pub(super) fn is_printed_sign(word: &str) -> bool {
    plain_sign(word) != word
}

/// The plain spelling of a sign. Any other word stays as it is.
pub(super) fn plain_sign(word: &str) -> &str {
    let sign = SIGNS.iter().find(|(printed, _)| *printed == word);
    sign.map_or(word, |(_, plain)| plain)
}

/// The plain spelling of a name of print. In an older file, such a name may be a definition.
pub(in crate::rules) fn plain_name(word: &str) -> Option<&'static str> {
    if word == PLASTIC_LIMIT {
        return Some("(ll - pi)");
    }
    let input = INPUTS.iter().find(|(printed, _)| *printed == word);
    input.map(|(_, plain)| *plain)
}

/// The suggested fix for a spelling of print in an older file.
pub(in crate::rules) fn write_plainly(plain: &str) -> String {
    format!("write `{plain}`, or {}", use_format(PRINTED_FORMAT))
}

/// Refuses `and` beside `or`, since readers disagree on which binds first. `&&` and `||` alone keep
/// the order that they have in every format.
pub(super) fn check_joins(text: &str, spans: &[Range<usize>]) -> Result<(), ExpressionError> {
    let mut joins: Vec<&str> = Vec::new();
    let mut outer_joins = Vec::new();
    for span in spans {
        let word = &text[span.clone()];
        match plain_sign(word) {
            "(" => outer_joins.push(std::mem::take(&mut joins)),
            ")" => joins = outer_joins.pop().unwrap_or_default(),
            sign @ ("&&" | "||") => {
                let clashes = |other: &&&str| {
                    plain_sign(other) != sign && (is_printed_sign(word) || is_printed_sign(other))
                };
                if let Some(other) = joins.iter().find(clashes) {
                    return mistake(
                        span.clone(),
                        format!("`{other}` and `{word}` are mixed without brackets"),
                        "show what belongs together, as in `(a and b) or c` or `a and (b or c)`",
                    );
                }
                joins.push(word);
            }
            _ => {}
        }
    }
    Ok(())
}
