//! `diff` notes each change to a key that changes no class.

use crate::common::{Desk, items, text};

const RULES: &str = r#"
format = 2
id = "small"
title = "A small tree"
source = "A book"
start = "soil"
curves.cite_oversize = "1.1"
inputs.mica = { min = 0, max = 100, label = "mica content", headers = ["Glimmer"] }
define.limit = 50
labels.limit = "half"
nodes.soil.branches = [
  { when = "fines >= limit", symbol = "F", name = "fine soil" },
  { otherwise = true, symbol = "C", name = "coarse soil" },
]
claims.fine = { cite = "2.2", when = "fines > 60", symbols = ["F"] }
examples = [{ sample = { fines = 70 }, symbol = "F", cite = "3.3" }]
"#;

/// The kind and subject of each note, for rules that must be equivalent to `RULES`.
fn notes(new: &str) -> Vec<String> {
    let desk = Desk::new();
    desk.write("old.toml", RULES);
    desk.write("new.toml", new);
    let run = desk.run("diff old.toml new.toml --format json").exits(0);
    let report = run.json();
    let notes = items(&report["notes"]).iter();
    notes
        .map(|note| format!("{}: {}", text(&note["kind"]), text(&note["subject"])))
        .collect()
}

#[test]
fn each_change_has_one_note() {
    for (old, new, note) in [
        ("A small tree", "A tree", "description: `title`"),
        ("A book", "A paper", "description: `source`"),
        ("1.1", "1.10", "citation: `cite_oversize` in `[curves]`"),
        ("Glimmer", "Mika", "header: input `mica`, `headers`"),
        ("mica content", "mica", "label: input `mica`, `label`"),
        ("half", "a half", "label: definition `limit`"),
        ("fines > 60", "fines > 65", "claim: `fine`"),
        ("2.2", "2.3", "claim: `fine`"),
        ("3.3", "3.4", "example: fines = 70"),
    ] {
        assert_eq!(notes(&RULES.replace(old, new)), [note]);
    }
}

#[test]
fn a_variant_has_not_removed_its_parents_claims_and_examples() {
    let variant = "format = 2\nid = 'variant'\nextends = 'old.toml'\n";
    assert!(notes(variant).is_empty());
    let claim = "claims.coarse = { when = 'fines < 40', symbols = ['C'] }";
    assert_eq!(notes(&format!("{variant}{claim}")), ["claim: `coarse`"]);
}

#[test]
fn a_removed_example_is_noted() {
    let (without, _) = RULES.split_once("examples =").unwrap();
    assert_eq!(notes(without), ["example: fines = 70"]);
}
