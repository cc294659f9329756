//! A prefix that a group of columns shares, as `ct` is in `ctSand`, `ctSilt` and `ctClay`.

use indexmap::IndexMap;

use super::header::{header_label, is_too_long};
use super::label::Label;
use super::pieces::starts_camel_case_word;
use super::vocabulary::Words;
use super::words::{has_any, is_among, tokens};
use crate::read::text::is_number;
use crate::sample::Sizes;

/// What may join a prefix to a name, besides a space or a capital letter.
const JOINERS: [char; 7] = ['_', '.', ':', '/', '|', '-', '：'];
/// The most words in a prefix.
const MAX_WORDS: usize = 4;
/// Words that would make a column something other than the test.
const CHANGES_MEANING: Words = Words::NEVER_PREFIX
    .or(Words::SUMMARY)
    .or(Words::COARSE)
    .or(Words::MEDIUM)
    .or(Words::FINE)
    .or(Words::MASS)
    .or(Words::PASSING)
    .or(Words::RETAINED)
    .or(Words::COARSER)
    .or(Words::CUMULATIVE)
    .or(Words::UNIT)
    .or(Words::NAME_UNIT)
    .or(Words::NOT_A_SAMPLE);

/// The prefixes that are passed over in a table's headers.
#[derive(Clone, Default)]
pub struct Prefixes(Vec<String>);

impl Prefixes {
    /// The prefixes in a row of headers; `None` if the row does not name two tests, with or without one.
    ///
    /// If a test has another column too, as with `LL` and `remoulded_LL`, the prefix is what tells
    /// them apart, so its whole group stays unread.
    pub fn among(headers: &[&str], sizes: &Sizes) -> Option<Prefixes> {
        let mut plain: Vec<Label> = Vec::new();
        let mut groups: IndexMap<&str, Vec<Label>> = IndexMap::new();
        for header in headers.iter().map(|header| header.trim()) {
            if is_number(header) || is_too_long(header) {
                continue;
            }
            if let Some(label) = header_label(header, sizes) {
                plain.extend(is_certain_test(&label).then_some(label));
            } else if let Some((prefix, label)) = prefixed_test(header, sizes) {
                groups.entry(prefix).or_default().push(label);
            }
        }
        // Our own results are rounded, and may have been split at the sizes of other rules.
        groups.retain(|prefix, _| !headers.contains(&format!("{prefix}candidates").as_str()));
        let all: Vec<&Label> = plain.iter().chain(groups.values().flatten()).collect();
        let is_only_column =
            |test: &Label| all.iter().filter(|it| is_same_test(test, it)).count() == 1;
        let shared: Vec<String> = groups
            .iter()
            .filter(|(prefix, tests)| is_group(prefix, tests) && tests.iter().all(is_only_column))
            .map(|(prefix, _)| (*prefix).to_owned())
            .collect();
        (plain.len() > 1 || !shared.is_empty()).then_some(Prefixes(shared))
    }

    /// The header without its prefix, if it has one and is a known name only without it.
    pub fn strip<'h>(&self, header: &'h str, sizes: &Sizes) -> &'h str {
        let text = header.trim();
        for prefix in &self.0 {
            if let Some(name) = text.strip_prefix(prefix)
                && starts_word(text, prefix.len())
                && header_label(text, sizes).is_none()
                && header_label(name, sizes).is_some_and(|label| may_follow(prefix, &label))
            {
                return name;
            }
        }
        header
    }
}

/// Two names can follow one word by chance, as in `price_sand` and `price_gravel`. Two limits cannot.
fn is_group(prefix: &str, tests: &[Label]) -> bool {
    let is_limit = |test: &Label| matches!(test, Label::Test(field) if field.is_limit());
    let is_telling = is_known(prefix) || tests.iter().all(is_limit);
    tests.len() >= if is_telling { 2 } else { 3 }
}

fn is_known(prefix: &str) -> bool {
    let words = tokens(prefix);
    words.iter().all(|word| is_among(word, Words::PREFIX))
}

/// Whether a name keeps its meaning after this prefix.
fn may_follow(prefix: &str, label: &Label) -> bool {
    match label {
        // A size alone may be that of anything, as in `CBR_2.5mm`.
        Label::Sieve(_, None) => is_known(prefix),
        Label::Id(rank) => *rank < Label::ANY_NAME,
        _ => true,
    }
}

fn is_certain_test(label: &Label) -> bool {
    label.is_test() && !label.is_weak_sieve()
}

fn is_same_test(first: &Label, second: &Label) -> bool {
    match (first, second) {
        (Label::Sieve(first, _), Label::Sieve(second, _)) => first == second,
        _ => first == second,
    }
}

/// The shortest prefix that leaves the name of a test, and that test.
fn prefixed_test<'h>(header: &'h str, sizes: &Sizes) -> Option<(&'h str, Label)> {
    let indices = header.char_indices().skip(1).map(|(index, _)| index);
    let word_starts = indices.filter(|index| starts_word(header, *index));
    for index in word_starts.take(MAX_WORDS) {
        let (prefix, name) = header.split_at(index);
        if let Some(label) = header_label(name, sizes).filter(is_certain_test) {
            let is_prefix = may_be_prefix(prefix, sizes) && may_follow(prefix, &label);
            return is_prefix.then_some((prefix, label));
        }
    }
    None
}

fn starts_word(header: &str, index: usize) -> bool {
    let is_gap = |c: char| c == ' ' || JOINERS.contains(&c);
    let is_digit = |c: char| c.is_ascii_digit();
    let (before, after) = header.split_at(index);
    // The mark in `0.075`, `3/4` or `2-4.75` joins nothing.
    let splits_numbers =
        after.starts_with(is_digit) && before.trim_end_matches(is_gap).ends_with(is_digit);
    let follows_gap = before.ends_with(is_gap) && !after.starts_with(is_gap);
    (follows_gap && !splits_numbers) || starts_camel_case_word(header, index)
}

/// Before a plain space, an unknown word is more likely to describe the test, as in `Stiff clay`.
fn may_be_prefix(prefix: &str, sizes: &Sizes) -> bool {
    let is_joined = !prefix.ends_with(' ') || prefix.trim_end().ends_with(JOINERS);
    // In `silt_clay` and `silt_sand` the first word is a test too.
    let names_test = header_label(prefix, sizes).is_some_and(|label| is_certain_test(&label));
    (is_joined || is_known(prefix)) && !names_test && !has_any(&tokens(prefix), CHANGES_MEANING)
}
