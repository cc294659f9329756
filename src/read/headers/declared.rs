//! The headers and words of the tests that a rule set declares.

use super::words::tokens;
use crate::read::text::without_repeat_number;
use crate::sample::{Declaration, Field, Scheme};

/// The declared test that a header names. One that is spelled exactly so is preferred.
pub fn declared_field(header: &str, scheme: &Scheme) -> Option<Field> {
    if scheme.declarations().is_empty() {
        return None;
    }
    let header = without_repeat_number(header);
    let lower_case = header.to_lowercase();
    let is_exact = |test: &Declaration| names(test).any(|name| name.to_lowercase() == lower_case);
    let words = tokens(header).concat();
    let (declared, _) = scheme
        .declared()
        .find(|(_, test)| is_exact(test))
        .or_else(|| scheme.declared().find(|(_, test)| spells(&words, test)))?;
    Some(Field::Declared(declared))
}

fn names(test: &Declaration) -> impl Iterator<Item = &str> {
    let names = test.headers.iter().chain([&test.name]);
    names.map(|name| name.trim())
}

/// Whether the joined words of a header are a name of the test, with or without its own unit.
fn spells(words: &str, test: &Declaration) -> bool {
    let unit = tokens(test.unit.as_deref().unwrap_or_default()).concat();
    let mut spellings = names(test).map(|name| tokens(name).concat());
    spellings.any(|name| {
        let rest = words.strip_prefix(&name);
        !name.is_empty() && rest.is_some_and(|rest| rest.is_empty() || rest == unit)
    })
}

/// Whether a cell is one of this field's levels.
pub fn is_level_of(field: Field, cell: &str, scheme: &Scheme) -> bool {
    let test = scheme.declaration(field);
    test.is_some_and(|test| test.position(cell).is_some())
}
