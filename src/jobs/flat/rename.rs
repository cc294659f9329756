//! Rewrites what an older file may say, but the newer format of the flat file would refuse or misread.

use std::collections::{BTreeMap, HashMap};

use toml_edit::Value;

use crate::exact::Num;
use crate::rules::{Place, RuleSet, is_printed_name, respelled, words};

/// The new name of each definition that needs one.
pub(super) type NewNames<'r> = HashMap<&'r str, String>;

pub(super) fn new_names(rules: &RuleSet, format: u32) -> NewNames<'_> {
    let is_reserved = |name: &str| {
        let is_sign = words(name).next() != Some(name);
        is_sign || is_printed_name(name, format) || rules.scheme.input_named(name).is_some()
    };
    let mut new_names = NewNames::new();
    for name in rules.definitions.keys().filter(|name| is_reserved(name)) {
        let mut new = format!("{name}_");
        while is_reserved(&new)
            || rules.definitions.contains_key(&new)
            || new_names.values().any(|taken| *taken == new)
        {
            new.push('_');
        }
        new_names.insert(name, new);
    }
    new_names
}

/// The text of one of the files, with the new names wherever an expression means the definition,
/// and with no `passing()` that is always 100.
pub(super) fn with_new_names(rules: &RuleSet, file: usize, new_names: &NewNames) -> String {
    let conditions = rules.conditions().map(|it| (&it.place, &it.uses));
    let outputs = rules.outputs().map(|it| (&it.place, &it.uses));
    let definitions = rules
        .definitions
        .values()
        .map(|it| (&it.value_place, &it.uses));
    let by_start: BTreeMap<usize, (&Place, &Vec<String>)> = conditions
        .chain(outputs)
        .chain(definitions)
        .filter(|(place, _)| place.file == file)
        .map(|(place, uses)| (place.span.start, (place, uses)))
        .collect();

    let mut text = rules.files[file].text().to_owned();
    for (place, uses) in by_start.into_values().rev() {
        let Ok(Value::String(old)) = text[place.span.clone()].parse() else {
            continue;
        };
        let new = respelled(old.value(), |word| {
            let new_name = new_names.get(word)?;
            uses.iter()
                .any(|used| used == word)
                .then_some(new_name.as_str())
        });
        let new = without_constant_passing(&new, &rules.scheme.sizes.top.mm());
        if new != *old.value() {
            text.replace_range(place.span.clone(), &Value::from(new).to_string());
        }
    }
    text
}

/// The expression with `100` for each `passing()` of a size that is not under the `top` size.
fn without_constant_passing(expression: &str, top: &Num) -> String {
    let mut text = expression.to_owned();
    for (start, call) in expression.rmatch_indices("passing(") {
        let is_part_of_name =
            expression[..start].ends_with(|c: char| c.is_alphanumeric() || c == '_');
        let Some((size, _)) = expression[start + call.len()..].split_once(')') else {
            continue;
        };
        if !is_part_of_name && Num::parse(size.trim()).is_some_and(|size| size >= *top) {
            text.replace_range(start..=start + call.len() + size.len(), "100");
        }
    }
    text
}
