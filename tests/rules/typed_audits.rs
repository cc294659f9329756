//! Paths, traces and edits as Rust values.

use uscs::{RuleSet, TextPosition};

use crate::support::{parse, sample, variant};

const RULES: &str = r#"format = 2
id = "t"
start = "soil"
[nodes.soil]
ask = "Is it fine?"
cite = "1.1"
branches = [
  { when = "fines >= 50", symbol = "F", name = "fine soil", footnotes = ["A"], cite = "1.2" },
  { when = "fines < 20", no_class = "Too coarse." },
]
[footnotes.A]
cite = "2.1"
cases = [{ when = "ll > 50", prefix = "fat" }]
"#;

fn text_at(position: &TextPosition) -> &str {
    RULES.lines().nth(position.line - 1).unwrap()
}

#[test]
fn a_path_has_the_question_clause_and_line_of_each_step() {
    let rules = parse(RULES);
    let found = rules.paths().unwrap();
    assert!(found.has_faults);
    let [plain, fat, coarse] = &found.paths[..] else {
        panic!("{:?}", found.paths);
    };
    let step = &fat.steps[0];
    assert_eq!((step.node, step.ask), ("soil", Some("Is it fine?")));
    assert_eq!((step.when, step.cite), ("fines >= 50", Some("1.2")));
    assert!(text_at(&step.position).contains(step.when));
    assert_eq!(fat.footnotes[0].cite, Some("2.1"));
    assert!(text_at(&fat.footnotes[0].position).contains("ll > 50"));
    assert!(plain.footnotes.is_empty());
    assert_eq!(coarse.no_class, Some("Too coarse."));
}

#[test]
fn a_trace_ends_at_a_missing_test_a_gap_or_no_class() {
    let rules = parse(RULES);
    let trace = |tests| rules.trace(&sample(&rules, tests)).unwrap();
    let answers = |tests| {
        let step = trace(tests).steps.remove(0);
        assert!(step.taken.is_none());
        Vec::from_iter(step.others.iter().map(|branch| branch.holds))
    };
    assert_eq!(answers("ll=60"), [None, None]);
    assert_eq!(answers("fines=30"), [Some(false), Some(false)]);
    assert_eq!(trace("fines=10").no_class, Some("Too coarse."));
    assert_eq!(trace("fines=60").open_footnotes[0].when, "ll > 50");
    assert_eq!(trace("fines=60 ll=60").footnotes[0].footnote, "A");
}

#[test]
fn edits_say_what_the_comparison_does_not_cover() {
    let old = RuleSet::load("d2487-17").unwrap();
    let same = old.edits(&old).unwrap();
    assert!(same.findings.is_empty() && same.limits.is_empty());
    let smaller_top = old.edits(&variant("sizes.top = 60")).unwrap();
    assert!(!smaller_top.limits.is_empty());
}
