//! Rows that hold totals or averages of other rows. They are classified, with a warning.

use crate::read::headers::vocabulary;
use crate::read::text::shorten;
use crate::sample::{RowError, Sample};

/// Warns if one of the texts that name a sample starts or ends with a word such as "average".
#[inline(always)]
pub fn warn_if_summary(sample: &mut Result<Sample, RowError>, names: &[&str]) {
    if let Some(name) = names
        .iter()
        .find(|name| may_be_phrase(name) && is_summary(name))
        && let Ok(sample) = sample
    {
        sample.warn(format!(
            "`{}` looks like totals or averages, and not a sample; if so, remove it",
            shorten(name)
        ));
    }
}

/// Passes over most ids at once: those that end in a digit and have no word before it.
#[inline]
fn may_be_phrase(name: &str) -> bool {
    match name.as_bytes() {
        [_, _, .., last] if !last.is_ascii_digit() => true,
        [_, _, third, ..] if third.is_ascii_alphabetic() => name.contains(' '),
        _ => false,
    }
}

#[inline(never)]
fn is_summary(name: &str) -> bool {
    let mut words = name
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty());
    let ends = [words.next(), words.next_back()];
    ends.into_iter()
        .flatten()
        .any(|word| vocabulary().is_summary_word(word))
}
