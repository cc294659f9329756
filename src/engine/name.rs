//! Group names and designations: a leaf's words, with what its footnotes add.

use crate::rules::{Case, Class, DesignationPart, Group, Leaf, Naming, TemplatePart};

/// Room for a usual name, so that it takes one allocation.
const USUAL_LENGTH: usize = 64;

pub(super) fn class(naming: &Naming, leaf: &Leaf, cases: &[&Case]) -> Class {
    Class {
        group: group(naming, leaf, cases),
        designation: designation(naming, leaf, cases).unwrap_or_default(),
        outputs: leaf.outputs.clone(),
    }
}

pub(super) fn group(naming: &Naming, leaf: &Leaf, cases: &[&Case]) -> Group {
    let mut name = prefixed_name(naming, leaf, cases);
    let items = |list: Option<&str>| -> Vec<&str> {
        let from_leaf = leaf.with.as_deref().filter(|_| list.is_none());
        let from_cases = cases.iter().filter(|case| case.list.as_deref() == list);
        let items = from_leaf
            .into_iter()
            .chain(from_cases.filter_map(|case| case.with.as_deref()));
        items.map(|item| naming.addition(list, item)).collect()
    };
    push_list(&mut name, naming, &naming.with, &items(None));
    let mut lists = Vec::new();
    for list in cases.iter().filter_map(|case| case.list.as_deref()) {
        if !lists.contains(&list) {
            lists.push(list);
            name.push_str(&naming.comma);
            push_list(&mut name, naming, naming.word(list), &items(Some(list)));
        }
    }
    for suffix in cases.iter().filter_map(|case| case.suffix.as_deref()) {
        push_word(&mut name, naming, naming.word(suffix));
    }
    Group {
        symbol: leaf.symbol.clone(),
        name: capitalised(name),
    }
}

fn prefixed_name(naming: &Naming, leaf: &Leaf, cases: &[&Case]) -> String {
    // Each prefix goes in front of the name so far, so the last comes first.
    let prefixes = cases.iter().rev().filter_map(|case| case.prefix.as_deref());
    if !naming.words.is_empty() {
        let phrases = Vec::from_iter(prefixes.clone().chain([leaf.name.as_str()]));
        if let Some(whole) = naming.replacement(&phrases.join(" ")) {
            return whole.to_owned();
        }
    }
    let mut name = String::with_capacity(USUAL_LENGTH);
    for prefix in prefixes {
        name.push_str(naming.word(prefix));
        name.push_str(&naming.space);
    }
    name + naming.word(&leaf.name)
}

/// The template with its symbol and affixes filled in. `None` stands for the bare symbol.
fn designation(naming: &Naming, leaf: &Leaf, cases: &[&Case]) -> Option<Vec<DesignationPart>> {
    let affixes =
        |affix: fn(&Case) -> Option<&str>| cases.iter().filter_map(move |case| affix(case));
    let mut parts = Vec::new();
    let mut text = String::new();
    for part in &naming.designation {
        match part {
            TemplatePart::Text(literal) => text += literal,
            TemplatePart::Symbol => text += &leaf.symbol,
            TemplatePart::Prefix => text.extend(affixes(|case| case.symbol_prefix.as_deref())),
            TemplatePart::Suffix => text.extend(affixes(|case| case.symbol_suffix.as_deref())),
            TemplatePart::Output(name) => {
                leaf.outputs.iter().find(|output| output.name == *name)?;
                parts.push(DesignationPart::Text(std::mem::take(&mut text)));
                parts.push(DesignationPart::Output(name.clone()));
            }
        }
    }
    if parts.is_empty() && (text.is_empty() || text == leaf.symbol) {
        return None;
    }
    parts.push(DesignationPart::Text(text));
    Some(parts)
}

/// Appends "with a", "with a and b" or "with a, b, and c", where `opening` is the "with".
fn push_list(name: &mut String, naming: &Naming, opening: &str, items: &[&str]) {
    for (index, item) in items.iter().enumerate() {
        if index == 0 {
            push_word(name, naming, opening);
        } else if index + 1 < items.len() {
            name.push_str(&naming.comma);
        } else {
            if items.len() > 2 && naming.serial_comma {
                name.push_str(&naming.comma);
            }
            push_word(name, naming, &naming.and);
        }
        push_word(name, naming, item);
    }
}

fn push_word(name: &mut String, naming: &Naming, word: &str) {
    if !word.is_empty() {
        name.push_str(&naming.space);
        name.push_str(word);
    }
}

fn capitalised(mut name: String) -> String {
    if let Some(ascii_letter) = name.get_mut(..1) {
        ascii_letter.make_ascii_uppercase();
        return name;
    }
    let mut letters = name.chars();
    let capital = letters.next().into_iter().flat_map(char::to_uppercase);
    capital.chain(letters).collect()
}
