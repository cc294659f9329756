//! `diff` and `check` leave out nothing that would change what a reader makes of their verdicts.

use serde_json::Value;

use crate::common::{Desk, items, text, uscs};
use crate::support::format_3_text;

const GAP: &str = r#"
nodes.inorganic.branches = [
  { when = "LL < 45", goto = "inorganic_low" },
  { when = "LL >= high_ll", goto = "inorganic_high" },
]
claims.wrong = { when = "peat", symbols = ["CL"] }
examples = [{ sample = { fines = 90, ll = 30, pi = 15 }, symbol = "CH" }]
"#;

fn desk_with(body: &str) -> Desk {
    let desk = Desk::new();
    desk.write("x.toml", format_3_text(body));
    desk
}

/// The JSON of a command, after checking that its text and its page both have `words`.
#[track_caller]
fn compared(desk: &Desk, line: &str, code: i32, words: &[&str]) -> Value {
    for file in ["out.txt", "out.html"] {
        desk.run(&format!("{line} -o {file}")).exits(code);
        let unwrapped = Vec::from_iter(desk.read(file).split_whitespace()).join(" ");
        for words in words {
            assert!(unwrapped.contains(words), "{file} lacks {words}");
        }
    }
    desk.run(&format!("{line} --format json"))
        .exits(code)
        .json()
}

fn each<'a>(list: &'a Value, key: &str) -> Vec<&'a str> {
    items(list).iter().map(|it| text(&it[key])).collect()
}

#[test]
fn the_faults_of_the_new_rules_follow_the_verdict() {
    let desk = desk_with(GAP);
    let words = [
        "3 faults of their own",
        "fit no branch",
        "break claim",
        "an example fails",
    ];
    for line in ["diff d2487-17 x.toml", "diff d2487-17 x.toml --matrix"] {
        let report = compared(&desk, line, 1, &words);
        assert_eq!(
            each(&report["new_faults"], "kind"),
            ["gap", "claim", "example"]
        );
    }
}

#[test]
fn a_broken_claim_and_its_note_leave_the_exit_code_alone() {
    let desk = desk_with("claims.wrong = { when = 'peat', symbols = ['CL'] }");
    let report = compared(&desk, "diff d2487-17 x.toml", 0, &["1 fault of", "Claims"]);
    assert_eq!(each(&report["new_faults"], "claim"), ["wrong"]);
}

#[test]
fn a_variant_departs_from_the_claims_of_every_ancestor() {
    let desk = desk_with("define.high_ll = 45");
    desk.write("y.toml", "format = 3\nid = 'y'\nextends = 'x.toml'");
    desk.run("check y.toml -o out.txt").exits(0);
    assert!(
        desk.read("out.txt")
            .contains("departs from 11.1.1, 11.2.1 and 11.3.3 of d2487-17")
    );
    let report = desk.run("check y.toml --format json").json();
    let departure = &report["departures"][0];
    assert_eq!(departure["claim"], "lean_clay");
    assert!((45.0..50.0).contains(&departure["witness"]["ll"].as_f64().unwrap()));
}

#[test]
fn a_translation_departs_from_nothing() {
    let report = uscs("check d2487-17-es --format json").exits(0).json();
    assert!(items(&report["departures"]).is_empty());
    assert!(report.get("departures_not_proved").is_none());
}

#[test]
fn a_claim_keeps_the_definitions_of_its_ancestor() {
    let desk = desk_with("claims.low = { when = 'LL < high_ll', name_lacks = ['fat'] }");
    desk.write(
        "y.toml",
        "format = 3\nid = 'y'\nextends = 'x.toml'\ndefine.high_ll = 45",
    );
    let report = desk.run("check y.toml --format json").exits(0).json();
    assert_eq!(each(&report["departures"], "claim")[0], "low");
}

#[test]
fn a_note_gives_typed_fractions_on_which_equivalent_rules_differ() {
    let desk = desk_with("define.retained = 'sand + gravel'");
    let report = compared(&desk, "diff d2487-17 x.toml", 0, &["do not sum to 100"]);
    assert_eq!(each(&report["notes"], "kind")[0], "sum");
    let witness = &report["notes"][0]["witness"];
    let fractions = ["gravel", "sand", "fines"].map(|it| witness[it].as_f64().unwrap());
    let sum: f64 = fractions.iter().sum();
    assert!(sum != 100.0 && (98.0..=102.0).contains(&sum), "{sum}");
}

const SMALL: &str = r#"
format = 3
id = "small"
start = "soil"
define.coarse = 50
define.high = 50
nodes.soil.branches = [
  { when = "fines < coarse", symbol = "C", name = "coarse" },
  { otherwise = true, goto = "fine" },
]
nodes.fine.branches = [
  { when = "LL < high", symbol = "L", name = "low" },
  { otherwise = true, symbol = "H", name = "high", outputs = { index = "min(LL, 100)" } },
]
"#;

fn small_with(edits: &[(&str, &str)]) -> Desk {
    let desk = Desk::new();
    let edited = edits
        .iter()
        .fold(SMALL.to_owned(), |text, (old, new)| text.replace(old, new));
    desk.write("old.toml", SMALL).write("new.toml", edited);
    desk
}

#[test]
fn a_finding_says_why_and_what_it_does_alone() {
    let desk = small_with(&[
        (
            "coarse = 50",
            "coarse = { is = 35, why = 'Fines govern sooner.' }",
        ),
        ("high = 50", "high = 45"),
    ]);
    let words = [
        "Fines govern sooner.",
        "Made alone, it affects",
        "L becomes H.",
    ];
    let report = compared(&desk, "diff old.toml new.toml", 1, &words);
    let findings = items(&report["findings"]);
    let high = findings.iter().find(|it| it["why"].is_null()).unwrap();
    assert_eq!(
        high["alone"]["symbols"],
        serde_json::json!([{"from": ["L"], "to": ["H"]}])
    );
    assert!(text(&high["alone"]["affects"]).contains("50"));
}

#[test]
fn an_edited_formula_has_an_example_whose_value_changes() {
    let desk = small_with(&[("min(LL, 100)", "min(LL, 110)")]);
    let report = compared(&desk, "diff old.toml new.toml", 1, &["= 100"]);
    let example = &report["findings"][0]["example"];
    assert!(example["witness"]["ll"].as_f64().unwrap() > 100.0);

    let desk = small_with(&[("min(LL, 100)", "min(100, LL, 200)")]);
    let report = compared(
        &desk,
        "diff old.toml new.toml",
        1,
        &["differ only as written"],
    );
    assert_eq!(report["findings"][0]["example"]["only_as_written"], true);
}

#[test]
fn systems_that_use_different_tests_are_compared_by_their_matrix() {
    let desk = Desk::new();
    desk.run("diff d2487-17 d2488 -o out.txt").exits(1);
    assert!(desk.read("out.txt").contains("They use different tests"));
    uscs("diff d2487-17 d2488 --format json --budget 1000").refuses("--matrix");
}
