//! Why a column is not read, and what it probably holds. That is only ever suggested, never assumed.

use indexmap::IndexMap;

use super::header::header_label;
use super::label::{Cue, Label, SieveName};
use super::remarks::{self, OvenDried};
use super::sieve_header::stated_values;
use super::sieve_size::resolve_sieves;
use super::vocabulary::Words;
use super::vocabulary::vocabulary;
use super::words::{has_any, is_among, tokens};
use crate::message::Message;
use crate::read::mapping::suggest_mapping;
use crate::read::options::SieveValues;
use crate::read::text::{is_number, without_repeat_number};
use crate::sample::{Field, Scheme, Size, Sizes};

/// A longer header is a sentence, in which the name of a test may well appear by chance.
const MAX_WORDS: usize = 12;
/// A shorter name is too like other words to be recognised misspelt, or inside one of them.
const MIN_LETTERS: usize = 6;
/// The vocabulary has so many names that they must be longer: the French `sables` is nearly `tables`.
const MIN_VOCABULARY_LETTERS: usize = 9;
const MAX_CHAR_BYTES: usize = 4;

/// Why a column that no note speaks of is not read.
pub fn why_unused(header: &str, sizes: &Sizes) -> &'static str {
    match header_label(header, sizes) {
        Some(Label::Pan | Label::Total | Label::OtherTotal) => {
            "a pan or a total is needed only with amounts retained"
        }
        Some(Label::Size | Label::Amount(_)) => "one column of sizes and one of amounts are enough",
        Some(label) if label.is_key() => "the sample is identified without it",
        _ => "it is not known as a test",
    }
}

/// The test that a header seems to name: among other words, joined to them, or misspelt.
pub fn likely_test(header: &str, scheme: &Scheme) -> Option<Field> {
    // Among other words, the name of a flag is usually an amount, as in `Organic content`.
    mentioned_test(header, scheme).filter(|field| !field.is_flag())
}

/// The same, but it may also be a yes-or-no test.
pub fn mentioned_test(header: &str, scheme: &Scheme) -> Option<Field> {
    let words = tokens(without_repeat_number(header));
    // Such a header is known, and was left out for a reason.
    let is_look_alike = matches!(
        header_label(header, &scheme.sizes),
        Some(Label::LookAlike(_))
    );
    let is_earlier_result = header.contains("uscs_");
    if words.len() > MAX_WORDS
        || is_look_alike
        || is_earlier_result
        || has_any(&words, Words::NOT_A_RESULT)
    {
        return None;
    }
    let named = named_in_part(&words, &scheme.sizes);
    let test = named.or_else(|| nearly_named(&letters_of(&words), scheme))?;
    // A test of dried or treated soil must not be offered as that of the natural soil.
    let is_dried = remarks::oven_dried(&[header]) != OvenDried::No;
    match test {
        _ if remarks::treatment(&[header]).is_some() => None,
        Field::Ll if is_dried => Some(Field::LlOven),
        Field::Pl | Field::Pi if is_dried => None,
        _ => Some(test),
    }
}

/// The test that the longest run of the words names.
fn named_in_part(words: &[String], sizes: &Sizes) -> Option<Field> {
    let lengths = (1..=words.len()).rev();
    for run in lengths.flat_map(|length| words.windows(length)) {
        match header_label(&run.join(" "), sizes) {
            Some(Label::Test(field)) => return Some(field),
            Some(Label::LookAlike(_) | Label::Part(..)) => return None,
            Some(Label::Sieve(SieveName::Bare(_, Cue::Weak), _)) => {}
            // With another number it may be one end of a range.
            Some(Label::Sieve(..)) if count_numbers(run) < count_numbers(words) => return None,
            Some(sieve @ Label::Sieve(..)) => {
                return sieve_passed(sieve, words, sizes).map(Field::Passing);
            }
            _ => {}
        }
    }
    None
}

fn count_numbers(words: &[String]) -> usize {
    words.iter().filter(|word| is_number(word)).count()
}

/// The size of a sieve, unless the header may be an amount retained, or the size of something else.
fn sieve_passed(sieve: Label, words: &[String], sizes: &Sizes) -> Option<Size> {
    let mut labels = [Some(sieve)];
    resolve_sieves(&mut labels, None, sizes).ok()?;
    let size = labels[0].as_ref()?.size()?;
    let is_passing = match stated_values(words) {
        Some(values) => values == SieveValues::Passing,
        None => size <= sizes.gravel,
    };
    is_passing.then_some(size)
}

/// The words joined, as the vocabulary keeps its names.
fn letters_of(words: &[String]) -> String {
    let kept = words.iter().filter(|word| !is_among(word, Words::IGNORED));
    let chars = kept.flat_map(|word| word.chars());
    chars.filter(|c| c.is_alphanumeric()).collect()
}

/// The test whose name is among these letters, or differs from them by one typing mistake.
fn nearly_named(letters: &str, scheme: &Scheme) -> Option<Field> {
    let declared = scheme.declared().map(|(it, _)| Field::Declared(it));
    let labels: Vec<(String, Field)> = declared
        .chain([Field::Gravel])
        .map(|field| (letters_of(&tokens(&scheme.label(field))), field))
        .filter(|(name, _)| name.chars().count() >= MIN_LETTERS)
        .collect();
    let known = vocabulary()
        .test_names(&scheme.sizes)
        .filter(|(name, _)| name.chars().count() >= MIN_VOCABULARY_LETTERS);
    let is_near = |name: &str| {
        let has_similar_length = letters.len().abs_diff(name.len()) <= MAX_CHAR_BYTES;
        letters.contains(name) || (has_similar_length && strsim::osa_distance(letters, name) <= 1)
    };
    // The longest says most, as `liquid limit oven dried` does beside `liquid limit`.
    let (_, field) = labels
        .iter()
        .map(|(name, field)| (name.as_str(), *field))
        .chain(known)
        .filter(|(name, _)| is_near(name))
        .max_by_key(|(name, _)| (name.len(), *name))?;
    Some(field)
}

/// For each test that some of these headers seem to name, the setting that reads the first of them.
pub fn likely_mappings(headers: &[String], scheme: &Scheme) -> Vec<Message> {
    let mut by_input = IndexMap::new();
    for header in headers {
        if let Some(field) = likely_test(header, scheme) {
            by_input.entry(scheme.column(field)).or_insert(header);
        }
    }
    let setting = |(input, header): (String, &String)| suggest_mapping(&input, header);
    by_input.into_iter().map(setting).collect()
}
