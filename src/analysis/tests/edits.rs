//! A finding quotes only lines that were edited, and all those that matter.

use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::sample::Index;

use super::files::file;
use crate::RuleSet;
use crate::analysis::{Changes, Comparison, Pair, Scope};
use crate::region::Budget;

/// Edits within one line, each of which leaves a file that loads.
const REPLACEMENTS: [(&str, &str); 19] = [
    (" < ", " <= "),
    (" >= ", " > "),
    (" == ", " != "),
    (" 50", " 35"),
    (" 20", " 25"),
    (" 10", " 12"),
    ("&&", "||"),
    ("sand", "fines"),
    ("= 'S0'", "= 'S1'"),
    ("['S0'", "['U'"),
    ("'S2'", "'T'"),
    ("'soil'", "'dirt'"),
    ("'good'", "'fair'"),
    ("['F']", "[]"),
    ("'n1'", "'n2'"),
    ("'all'", "['S2']"),
    (" suffix =", " prefix ="),
    ("space = ''", "space = '-'"),
    ("first = false", "first = true"),
];

fn load(lines: &[String]) -> RuleSet {
    RuleSet::parse("random.toml", &lines.join("\n")).unwrap()
}

fn edited(old: &[String], choices: &[Index]) -> Vec<String> {
    let mut possible = Vec::new();
    for (index, line) in old.iter().enumerate() {
        let fitting = REPLACEMENTS.iter().filter(|(from, _)| line.contains(from));
        // The inputs and sizes stay, so that the files can always be compared in full.
        let is_rule = ["  {", "first", "slope", "symbols", "space"]
            .iter()
            .any(|start| line.starts_with(start));
        possible.extend(
            fitting
                .filter(|_| is_rule)
                .map(|replacement| (index, replacement)),
        );
    }
    let mut new = old.to_vec();
    for choice in choices {
        let (index, (from, to)) = *choice.get(&possible);
        new[index] = new[index].replacen(from, to, 1);
    }
    new
}

fn changes(old: &RuleSet, new: &RuleSet) -> Changes {
    let budget = Budget::new(u64::MAX);
    let pair = Pair::new(old, new).unwrap();
    let comparison = Comparison::new(&pair, &budget).unwrap();
    comparison.changes(Scope::default()).unwrap()
}

proptest! {
    #![proptest_config(crate::seeded(80))]

    #[test]
    fn quoted_lines_were_edited_and_undoing_them_is_enough(
        file in file(),
        choices in prop::collection::vec(any::<Index>(), 1..5),
    ) {
        let old_lines: Vec<String> = file.text().lines().map(str::to_owned).collect();
        let mut new_lines = edited(&old_lines, &choices);
        let old = load(&old_lines);
        let new = load(&new_lines);
        let findings = changes(&old, &new).findings;
        prop_assert_eq!(findings.is_empty(), old.diff(&new).unwrap().is_empty());

        let mut quoted = BTreeSet::new();
        for edit in findings.iter().map(|finding| &finding.edit) {
            for (excerpts, lines) in [(&edit.old, &old_lines), (&edit.new, &new_lines)] {
                prop_assert!(!excerpts.is_empty());
                for excerpt in excerpts {
                    let index = excerpt.line - 1;
                    prop_assert_eq!(&excerpt.text, lines[index].trim());
                    prop_assert_ne!(&old_lines[index], &new_lines[index]);
                    quoted.insert(index);
                }
            }
        }
        for index in quoted {
            new_lines[index].clone_from(&old_lines[index]);
        }
        prop_assert!(old.diff(&load(&new_lines)).unwrap().is_empty());
    }
}
