//! `check`, and what other commands say of the faults that it finds.

use serde_json::json;

use crate::common::rule_files::{EVERY_KEY, desk_with_every_key};
use crate::common::{Desk, items, text, uscs};

#[test]
fn check_reports_each_kind_of_fault() {
    let changes = r#"
[define]
spare = 3
[nodes.inorganic_high]
branches = [
  { when = "pi > a_line", symbol = "CH", name = "fat clay", footnotes = ["X"] },
  { when = "pi < a_line || ll == 60", symbol = "MH", name = "elastic silt" },
  { when = "ll < 50", goto = "behind" },
]
[nodes.behind]
branches = [{ otherwise = true, symbol = "A", name = "a" }]
[nodes.apart]
branches = [{ otherwise = true, symbol = "B", name = "b" }]
[footnotes.X]
cases = [{ when = "gravel > 50", with = "gravel" }]
[footnotes.Y]
cases = [{ when = "cobbles", with = "cobbles" }]
"#;
    let desk = Desk::new();
    snapshot!(
        "checks",
        "every-kind",
        desk.variant("v.toml", changes)
            .run("check v.toml")
            .exits(1)
            .out
    );
    let report = desk.run("check v.toml --format json").json();
    let kinds: Vec<&str> = items(&report["findings"])
        .iter()
        .map(|finding| text(&finding["kind"]))
        .collect();
    assert_eq!(
        kinds,
        [
            "gap",
            "overlap",
            "dead",
            "unreachable",
            "unreachable",
            "unused_definition",
            "dead_case",
            "unused_footnote"
        ]
    );
    for finding in &items(&report["findings"])[..2] {
        let replay = desk
            .pipe(
                &finding["witness"].to_string(),
                "classify - --rules v.toml --format jsonl",
            )
            .exits(1);
        assert!(text(&replay.rows()[0]["error"]).contains("node `inorganic_high`"));
    }
    assert!(report["findings"][2]["witness"].is_null());
}

#[test]
fn an_analysis_out_of_budget_proves_nothing() {
    for command in [
        "check d2487-17",
        "diff d2487-11 d2487-17",
        "diff d2487-11 d2487-17 --format json",
        "paths",
    ] {
        uscs(&format!("{command} --budget 100")).refuses("not proved");
    }
}

#[test]
fn a_variant_that_makes_an_inherited_footnote_impossible_is_at_fault() {
    let run = Desk::new()
        .variant("v.toml", "define.retained = 'fines - 100'")
        .run("check v.toml")
        .exits(1);
    assert!(run.out.contains("no soil that reaches footnote `L` fits"));
}

#[test]
fn every_command_mentions_a_gap() {
    let gap = "nodes.inorganic.branches = [{ when = 'll < 45', goto = 'inorganic_low' }, { when = 'll >= 50', goto = 'inorganic_high' }]";
    let desk = Desk::new();
    assert!(
        desk.variant("v.toml", gap)
            .run("diff v.toml v.toml")
            .exits(0)
            .out
            .contains("no class in either")
    );
    assert!(
        desk.run("paths v.toml")
            .err
            .contains("some soils take no path")
    );
    assert_eq!(
        desk.run("explain --rules v.toml --fines 90 --ll 44 --pi 25 --format json")
            .json()["boundaries"][0]["symbols"],
        json!(["no class"])
    );
}

#[test]
fn check_counts_claims_and_shows_a_broken_one() {
    let desk = desk_with_every_key();
    let run = desk.run("check example.toml").exits(0);
    assert!(run.out.ends_with("; 1 claim proved\n"), "{}", run.out);

    desk.write(
        "example.toml",
        EVERY_KEY.replace("fines >= 36", "fines >= 35"),
    );
    let report = desk.run("check example.toml").exits(1).out;
    snapshot!("checks", "broken-claim", report);
    let (_, command) = report.split_once("= try: uscs ").unwrap();
    let command = command.lines().next().unwrap();
    let command = command.replace("very rapid", "very~rapid").replace('"', "");
    assert!(desk.run(&command).exits(0).out.starts_with("A(0), Sand"));

    let results = desk.run("check example.toml --format json").json();
    assert_eq!(results["claims"], 1);
    assert_eq!(results["findings"][0]["claim"], "fine_soils");
}
