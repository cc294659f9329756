//! Which of a rule set's symbols a logged label names.

use crate::rules::{Case, RuleSet, TemplatePart};

const DASHES: [char; 4] = ['-', '–', '—', '−'];

/// The symbols that `label` means, in any letter case and either order of a dual symbol. There are
/// none for a label such as `FILL`.
pub(crate) fn symbols_in<'r>(rules: &'r RuleSet, label: &str) -> Vec<&'r str> {
    let label = label.replace('?', "");
    let mut found = alternatives(rules, &label);
    if found.is_empty() {
        // The symbol may be in brackets after a name, or stand before one or after it.
        let parts = label
            .split(['(', ')', '[', ']', ',', ':', ';'])
            .flat_map(|part| part.split(" - "));
        found.extend(parts.flat_map(|part| alternatives(rules, part)));
    }
    if found.is_empty() {
        found = among_words(rules, &label.replace(" or ", "/"));
    }
    found
}

/// The symbols in a label such as `XY Name of the soil`. A word in small letters counts only
/// if it has a hyphen, as a symbol may also be an ordinary word.
fn among_words<'r>(rules: &'r RuleSet, label: &str) -> Vec<&'r str> {
    let is_symbol = |word: &&str| {
        let is_in_capitals = !word.contains(char::is_lowercase);
        let is_hyphenated = word.contains(DASHES) && !spelled_exactly(rules, word).is_empty();
        is_hyphenated || (is_in_capitals && !alternatives(rules, word).is_empty())
    };
    let words: Vec<&str> = label.split_whitespace().filter(is_symbol).collect();
    // Two symbols side by side may be a dual symbol without its hyphen, or alternatives.
    let mut symbols = find(rules, &words.join("-"));
    symbols.extend(words.iter().flat_map(|word| alternatives(rules, word)));
    symbols
}

/// The symbols of a text that is nothing but symbols, or else none.
fn alternatives<'r>(rules: &'r RuleSet, text: &str) -> Vec<&'r str> {
    // A symbol may itself have a slash.
    let whole = find(rules, text);
    if !whole.is_empty() {
        return whole;
    }
    let text = text.replace(" or ", "/");
    let split_at = |separators: &[char]| {
        let parts = text.split(separators);
        let found: Vec<Vec<&str>> = parts.map(|part| find(rules, part)).collect();
        let are_all_symbols = found.iter().all(|symbols| !symbols.is_empty());
        are_all_symbols.then(|| found.concat())
    };
    // Many logs separate alternatives with a hyphen, where no such dual symbol exists.
    let split = split_at(&['/']).or_else(|| split_at(&['/', '-']));
    let mut symbols = split.unwrap_or_default();
    symbols.extend(find(rules, &text));
    symbols
}

/// The symbols that a text is, or is a designation of. The closest spelling wins.
fn find<'r>(rules: &'r RuleSet, text: &str) -> Vec<&'r str> {
    let mut found = spelled_exactly(rules, text);
    if found.is_empty() {
        found = spelled(rules, text, |text| tidy(text).to_uppercase());
    }
    if found.is_empty() {
        found.extend(reordered_dual(rules, text));
    }
    found
}

fn spelled_exactly<'r>(rules: &'r RuleSet, text: &str) -> Vec<&'r str> {
    spelled(rules, text, tidy)
}

/// The symbols that `text` spells, when each spelling is put through `fold`.
fn spelled<'r>(rules: &'r RuleSet, text: &str, fold: fn(&str) -> String) -> Vec<&'r str> {
    let text = fold(text);
    let mut found = Vec::new();
    for leaf in rules.leaves() {
        let symbol = fold(&leaf.symbol);
        let fits = text == symbol
            || (text.contains(&symbol) && is_designation(rules, &text, &symbol, fold));
        if fits && !found.contains(&leaf.symbol.as_str()) {
            found.push(leaf.symbol.as_str());
        }
    }
    found
}

/// Whether `text` fits the template of a designation, with any affixes and any outputs.
fn is_designation(rules: &RuleSet, text: &str, symbol: &str, fold: fn(&str) -> String) -> bool {
    let affixes = |affix: fn(&Case) -> Option<&str>| -> Vec<String> {
        let cases = rules.footnotes.iter().flat_map(|footnote| &footnote.cases);
        cases.filter_map(affix).map(fold).collect()
    };
    // What may be left of the text after the parts so far.
    let mut rests = vec![text];
    for part in &rules.naming.designation {
        rests = match part {
            TemplatePart::Text(literal) => after(&rests, &fold(literal)),
            TemplatePart::Symbol => after(&rests, symbol),
            TemplatePart::Prefix => after_any(rests, &affixes(|it| it.symbol_prefix.as_deref())),
            TemplatePart::Suffix => after_any(rests, &affixes(|it| it.symbol_suffix.as_deref())),
            TemplatePart::Output(_) => rests.into_iter().filter_map(after_number).collect(),
        };
    }
    !text.is_empty() && rests.contains(&"")
}

fn after<'t>(rests: &[&'t str], start: &str) -> Vec<&'t str> {
    rests
        .iter()
        .filter_map(|rest| rest.strip_prefix(start))
        .collect()
}

/// What may be left after any run of these affixes, an empty one included.
fn after_any<'t>(mut rests: Vec<&'t str>, affixes: &[String]) -> Vec<&'t str> {
    // Each case adds its affix at most once, which bounds the length of a run.
    for _ in affixes {
        for affix in affixes {
            rests.extend(after(&rests, affix));
            rests.sort_unstable_by_key(|rest| rest.len());
            rests.dedup();
        }
    }
    rests
}

fn after_number(text: &str) -> Option<&str> {
    let digits = text.strip_prefix('-').unwrap_or(text);
    let rest = digits.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
    (rest.len() < digits.len()).then_some(rest)
}

/// The dual symbol whose halves `text` gives in the other order. A hyphen alone does not make a
/// symbol dual: each half must be a symbol too.
fn reordered_dual<'r>(rules: &'r RuleSet, text: &str) -> Option<&'r str> {
    let symbol_for = |text: &str| {
        let mut symbols = rules.leaves().map(|leaf| leaf.symbol.as_str());
        symbols.find(|symbol| tidy(symbol).to_uppercase() == text)
    };
    let text = tidy(text).to_uppercase();
    let (first, second) = text.split_once('-')?;
    symbol_for(first)?;
    symbol_for(second)?;
    symbol_for(&format!("{second}-{first}"))
}

/// The text with plain hyphens, and with no space at its ends or beside punctuation.
fn tidy(text: &str) -> String {
    let mut tidied = String::new();
    for word in text.replace(DASHES, "-").split_whitespace() {
        if tidied.ends_with(char::is_alphanumeric) && word.starts_with(char::is_alphanumeric) {
            tidied.push(' ');
        }
        tidied.push_str(word);
    }
    tidied
}
