//! Citations: the clauses that one names, their order, and what in a rule set can have one.

use std::collections::BTreeSet;

use super::{Footnote, RuleSet};

/// One clause of a citation. The derived order is that of a standard: 9.5, 12.3, 12.3.1, 12.10,
/// and then figures, notes and tables by name.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Clause<'c> {
    is_only_a_mark: bool,
    order: Vec<Run>,
    /// Empty if the citation is nothing but a mark.
    pub name: &'c str,
    /// A closing remark in square brackets, such as `[reprint]`.
    pub mark: Option<&'c str>,
}

/// A stretch of a clause's name.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Run {
    /// The count of its digits and then the digits, so that any number compares by its value.
    Number(usize, String),
    Letters(String),
}

impl<'c> Clause<'c> {
    /// The clauses that a citation names. A semicolon always separates two. A comma does so only
    /// in a list of numbers, so that "Table 1, footnote C" stays whole.
    pub fn all_in(citation: &'c str) -> BTreeSet<Clause<'c>> {
        let mut clauses = BTreeSet::new();
        for part in split_outside_brackets(citation, ';') {
            let (names, mark) = without_mark(part);
            let listed = split_outside_brackets(names, ',');
            if listed.len() > 1 && listed.iter().all(|it| is_number(without_mark(it).0)) {
                for (name, own_mark) in listed.into_iter().map(without_mark) {
                    clauses.insert(Clause::new(name, own_mark.or(mark)));
                }
            } else {
                clauses.insert(Clause::new(names, mark));
            }
        }
        clauses
    }

    fn new(name: &'c str, mark: Option<&'c str>) -> Clause<'c> {
        let characters: Vec<char> = name.to_lowercase().chars().collect();
        let runs = characters.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
        let order = runs.map(String::from_iter).map(|run| {
            if !run.starts_with(|c: char| c.is_ascii_digit()) {
                return Run::Letters(run);
            }
            let digits = run.trim_start_matches('0');
            Run::Number(digits.len(), digits.to_owned())
        });
        Clause {
            is_only_a_mark: name.is_empty(),
            order: order.collect(),
            name,
            mark,
        }
    }
}

/// The parts that are not blank, trimmed.
fn split_outside_brackets(text: &str, separator: char) -> Vec<&str> {
    let mut depth = 0;
    let parts = text.split(|character| {
        depth += i32::from("([".contains(character)) - i32::from(")]".contains(character));
        character == separator && depth <= 0
    });
    parts.map(str::trim).filter(|it| !it.is_empty()).collect()
}

fn without_mark(text: &str) -> (&str, Option<&str>) {
    match text.rfind('[') {
        Some(start) if text.ends_with(']') => (text[..start].trim_end(), Some(&text[start..])),
        _ => (text, None),
    }
}

/// Whether it is like `12`, `12.3(a)` or an appendix's `X1.2`, and not like the name of a document.
fn is_number(text: &str) -> bool {
    let after_letter = text.strip_prefix(|c: char| c.is_ascii_uppercase());
    let number = after_letter.filter(|it| it.contains('.')).unwrap_or(text);
    number.starts_with(|c: char| c.is_ascii_digit()) && !number.contains(' ')
}

impl RuleSet {
    /// The footnotes that some linked leaf lists, by letter.
    pub(crate) fn footnotes_in_use(&self) -> impl Iterator<Item = &Footnote> {
        let used: BTreeSet<&usize> = self.leaves().flat_map(|leaf| &leaf.footnotes).collect();
        let mut footnotes = Vec::from_iter(used.into_iter().map(|index| &self.footnotes[*index]));
        footnotes.sort_by_key(|footnote| Clause::new(&footnote.letter, None));
        footnotes.into_iter()
    }
}
