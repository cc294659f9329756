//! The known words and names, and how they are looked up.

use std::collections::HashMap;

use super::lists::Words;
use crate::read::headers::label::Label;
use crate::read::headers::pieces::is_chinese;
use crate::sample::{Field, Size, Sizes};

/// No word is longer, and a run of Chinese that is longer is a sentence.
const MAX_CHINESE_CHARS: usize = 40;
/// No phrase in a list has more words.
pub(super) const MAX_PHRASE_WORDS: usize = 5;

/// Every known word, spelled as a token is.
#[derive(Default)]
pub struct Vocabulary {
    /// Whole headers, without their ignored words. Most are without their spaces too.
    pub(super) names: HashMap<String, Name>,
    /// The lists that each word or phrase is in. A Chinese name is here too, perhaps in no list.
    pub(super) words: HashMap<String, Words>,
    /// Each start of a phrase in the lists, with a space after each word, and whether it is a whole one.
    pub(super) phrase_starts: HashMap<String, bool>,
    /// The words that percentages may have joined to their names, as in `finespct`.
    pub(super) joined_words: Vec<String>,
    /// The names of summary rows in lower case, with and without accents, by their length in bytes.
    pub(super) summary_words: Vec<Vec<String>>,
}

/// What a whole header means.
#[derive(Clone, Debug, PartialEq)]
pub struct Name {
    pub label: Label,
    /// For a fraction, where the standards of its language split it.
    pub usual_sizes: Option<UsualSizes>,
    /// Whether it is a limit that is usually measured with a cone.
    pub is_by_cone: bool,
    /// Whether its words must be apart, as `ll_r` is not `LLR`.
    pub(super) has_exact_words: bool,
}

/// The lower limits of gravel and sand, and the upper limit of clay.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct UsualSizes {
    pub(super) gravel: Size,
    pub(super) fines: Size,
    pub(super) clay: Size,
}

impl UsualSizes {
    /// Whether a fraction is the same at these sizes as at those of the rules.
    pub fn agree_on(&self, fraction: Field, sizes: &Sizes) -> bool {
        let same_gravel = self.gravel == sizes.gravel;
        let same_fines = self.fines == sizes.fines;
        let same_clay = self.clay == Size::CLAY;
        match fraction {
            Field::Gravel => same_gravel,
            Field::Sand => same_gravel && same_fines,
            Field::Fines => same_fines,
            Field::Silt => same_fines && same_clay,
            Field::Clay => same_clay,
            _ => true,
        }
    }
}

impl Vocabulary {
    /// Whether a token is in a list.
    pub fn is_among(&self, word: &str, list: Words) -> bool {
        self.words.get(word).is_some_and(|own| own.overlaps(list))
    }

    /// The name that these words spell.
    pub fn name(&self, words: &[&str]) -> Option<&Name> {
        let joined = words.concat();
        if let Some(name) = self.names.get(&joined) {
            return Some(name);
        }
        if let Some(name) = self.names.get(&words.join(" ")) {
            return Some(name);
        }
        let mut bare = joined.as_str();
        for word in &self.joined_words {
            bare = bare.strip_prefix(word).unwrap_or(bare);
            bare = bare.strip_suffix(word).unwrap_or(bare);
        }
        self.names
            .get(bare)
            .filter(|name| is_percentage(&name.label))
    }

    /// The letters of each name of a test that is the same test at these sizes, in no order.
    pub fn test_names(&self, sizes: &Sizes) -> impl Iterator<Item = (&str, Field)> {
        self.names.iter().filter_map(move |(letters, name)| {
            let Label::Test(field) = name.label else {
                return None;
            };
            let is_ours = name.usual_sizes.is_none_or(|it| it.agree_on(field, sizes));
            is_ours.then_some((letters.as_str(), field))
        })
    }

    /// Whether a word, as a cell has it, names a row of totals or averages. This runs on every row.
    pub fn is_summary_word(&self, word: &str) -> bool {
        let Some(same_length) = self.summary_words.get(word.len()) else {
            return false;
        };
        if word.is_ascii() {
            return same_length
                .iter()
                .any(|known| known.eq_ignore_ascii_case(word));
        }
        let lower_case = word.chars().flat_map(char::to_lowercase);
        same_length
            .iter()
            .any(|known| lower_case.clone().eq(known.chars()))
    }

    /// Splits Chinese into its words, and makes one token of each phrase, such as `passant à`.
    pub fn regroup(&self, pieces: Vec<String>) -> Vec<String> {
        let mut tokens = Vec::with_capacity(pieces.len());
        let mut rest = pieces.as_slice();
        while let Some(first) = rest.first() {
            let length = self.phrase_length(rest);
            match self.split_chinese(first) {
                Some(words) if length == 1 => tokens.extend(words.into_iter().map(str::to_owned)),
                _ => tokens.push(rest[..length].concat()),
            }
            rest = &rest[length..];
        }
        tokens
    }

    /// How many of the first pieces are one phrase; at least 1.
    fn phrase_length(&self, pieces: &[String]) -> usize {
        let mut start = String::new();
        let mut length = 1;
        for (index, piece) in pieces.iter().take(MAX_PHRASE_WORDS).enumerate() {
            start.push_str(piece);
            start.push(' ');
            match self.phrase_starts.get(&start) {
                Some(true) => length = index + 1,
                Some(false) => {}
                None => break,
            }
        }
        length
    }

    /// The fewest known words that make up the whole text. Finding only some of them would be a
    /// guess, as a character that is a word is also a part of many others.
    fn split_chinese<'t>(&self, text: &'t str) -> Option<Vec<&'t str>> {
        if !text.starts_with(is_chinese) || text.chars().count() > MAX_CHINESE_CHARS {
            return None;
        }
        // Each place that known words lead up to, with those words.
        let mut reached: Vec<(usize, Vec<&str>)> = vec![(0, Vec::new())];
        for (index, c) in text.char_indices() {
            let end = index + c.len_utf8();
            let best = reached
                .iter()
                .filter(|(start, _)| self.words.contains_key(&text[*start..end]))
                .min_by_key(|(_, words)| words.len());
            if let Some((start, words)) = best {
                let words = [words.as_slice(), &[&text[*start..end]]].concat();
                reached.push((end, words));
            }
        }
        let (end, words) = reached.pop()?;
        (end == text.len()).then_some(words)
    }
}

pub fn is_percentage(label: &Label) -> bool {
    matches!(label, Label::Test(field) if field.is_percent())
}
