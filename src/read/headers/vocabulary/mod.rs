//! The words of `vocabulary.toml`, which is parsed when the first header is read.

mod file;
mod known_words;
mod lists;
#[cfg(test)]
mod tests;

use std::sync::LazyLock;

use super::label::Label;
use known_words::Vocabulary;
pub use known_words::{Name, UsualSizes, is_percentage};
pub use lists::Words;

const TEXT: &str = include_str!("vocabulary.toml");

/// The tests show that the file has no faults, so they are not looked at here.
static VOCABULARY: LazyLock<Vocabulary> = LazyLock::new(|| file::parse(TEXT).0);

/// The embedded vocabulary.
pub fn vocabulary() -> &'static Vocabulary {
    &VOCABULARY
}

/// The label that these words spell.
pub fn look_up(words: &[&str]) -> Option<Label> {
    Some(vocabulary().name(words)?.label.clone())
}
