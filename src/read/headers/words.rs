//! Looks up the words of a header in the vocabulary's lists.

use super::pieces::pieces;
use super::vocabulary::Words;
use super::vocabulary::vocabulary;

/// Words, numbers and signs, in lower case and without accents. `finesContent` and `细粒含量` are
/// two words each. A phrase from one of the vocabulary's lists is one.
pub fn tokens(header: &str) -> Vec<String> {
    vocabulary().regroup(pieces(header))
}

/// Something that a token can be looked up in.
pub trait WordList: Copy {
    fn has(self, word: &str) -> bool;
}

impl WordList for Words {
    fn has(self, word: &str) -> bool {
        vocabulary().is_among(word, self)
    }
}

/// Signs, separated by spaces. Words belong in the vocabulary.
impl WordList for &str {
    fn has(self, word: &str) -> bool {
        self.split_ascii_whitespace().any(|other| other == word)
    }
}

pub fn is_among(word: &str, list: impl WordList) -> bool {
    list.has(word)
}

/// Whether any of the tokens is in the list.
pub fn has_any(tokens: &[String], list: impl WordList) -> bool {
    tokens.iter().any(|word| list.has(word))
}

/// Whether the first token of a text is in the list.
pub fn starts_with_any(text: &str, list: impl WordList) -> bool {
    tokens(text).first().is_some_and(|word| list.has(word))
}

/// Whether a header gives sizes in micrometres.
pub fn is_in_microns(header: &str) -> bool {
    has_any(&tokens(header), Words::MICRON)
}
