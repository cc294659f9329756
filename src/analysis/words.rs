//! Finds the keys of `[words]` that match nothing.

use indexmap::IndexSet;

use super::finding::finding;
use super::{Finding, FindingKind};
use crate::rules::{ADDITION_KEY, Leaf, RuleSet, nearest};

/// How many phrases are searched for one that a key may be a misspelling of.
const MAX_SEARCHED: usize = 500;

pub(super) fn unused_words(rules: &RuleSet) -> Vec<Finding> {
    let phrases = phrases(rules);
    let mut findings = Vec::new();
    for (key, entry) in &rules.naming.words {
        if entry.place.is_inherited()
            || phrases.contains(key)
            || rules
                .leaves()
                .any(|leaf| is_prefixed_name(rules, leaf, key))
        {
            continue;
        }
        let help = match nearest(key, phrases.iter().take(MAX_SEARCHED).map(String::as_str)) {
            Some(phrase) => format!("did you mean \"{phrase}\"?"),
            None => {
                "a key is a whole `name`, `prefix`, `with`, `list` or `suffix`, or a name with its prefixes"
                    .into()
            }
        };
        let message = format!("no name has the phrase \"{key}\"");
        findings.push(finding(
            rules,
            FindingKind::UnusedWord,
            &entry.place,
            message,
            &help,
        ));
    }
    findings
}

/// Every key that could match, but for names with their prefixes.
fn phrases(rules: &RuleSet) -> IndexSet<String> {
    let mut phrases = IndexSet::new();
    let addition = |list: Option<&str>, item: &String| {
        [
            item.clone(),
            format!("{} {item}", list.unwrap_or(ADDITION_KEY)),
        ]
    };
    for leaf in rules.leaves() {
        phrases.insert(leaf.name.clone());
        phrases.extend(leaf.with.iter().flat_map(|item| addition(None, item)));
    }
    for case in rules.footnotes.iter().flat_map(|footnote| &footnote.cases) {
        phrases.extend(
            case.prefix
                .iter()
                .chain(&case.list)
                .chain(&case.suffix)
                .cloned(),
        );
        phrases.extend(
            case.with
                .iter()
                .flat_map(|item| addition(case.list.as_deref(), item)),
        );
    }
    phrases
}

/// Whether some of the leaf's prefixes, in their order, and then its name spell the key.
fn is_prefixed_name(rules: &RuleSet, leaf: &Leaf, key: &str) -> bool {
    // What may be left of the key as each prefix is taken off its end, or not.
    let mut remainders = IndexSet::<&str>::from_iter(key.strip_suffix(&leaf.name));
    for prefix in rules.cases(leaf).filter_map(|case| case.prefix.as_deref()) {
        let shorter = remainders
            .iter()
            .filter_map(|rest| rest.strip_suffix(' ')?.strip_suffix(prefix));
        remainders.extend(shorter.collect::<Vec<_>>());
    }
    remainders.contains("")
}
