//! `classify --against`, with the labels of each system.

use crate::common::rule_files::{DECLARED, run_under};
use crate::common::text;

/// The verdict on each label, for a sample with these tests.
fn verdicts(rules: &str, headers: &str, tests: &str, labels: &[&str]) -> Vec<String> {
    let mut data = format!("logged,{headers}\n");
    for label in labels {
        data += &format!("{label},{tests}\n");
    }
    let line = format!("classify data --rules {rules} --against logged --format jsonl");
    let rows = run_under(DECLARED, &data, &line).rows();
    rows.iter()
        .map(|row| text(&row["against"]["verdict"]).to_owned())
        .collect()
}

#[test]
fn against_checks_the_symbol_of_a_designation() {
    let headers = "gravel,sand,fines,ll,pi";
    let labels = [
        "A-6(10)",
        "a-6 (3)",
        "A-4(2)/A-6(9)",
        "A-7-6(10)",
        "A-7-6 Clayey soil",
    ];
    assert_eq!(
        verdicts("aashto-m145", headers, "0,45,55,40,25", &labels),
        ["possible", "possible", "possible", "ruled out", "ruled out"]
    );
    assert_eq!(
        verdicts(
            "d2487-17-abbreviated",
            headers,
            "0,45,55,40,25",
            &["s(CL)", "(CL)g", "s(ML)"]
        ),
        ["possible", "possible", "ruled out"]
    );
    assert_eq!(
        verdicts(
            "rules.toml",
            "LOI,dilatancy",
            "3,slow",
            &["kC/12.5", "M", "xC/1"]
        ),
        ["ruled out", "possible", "not a symbol"]
    );
}

#[test]
fn against_tries_a_whole_label_before_it_splits_it() {
    let headers = "gravel,sand,fines,organic_soil";
    assert_eq!(
        verdicts("d2488", headers, "0,10,90,yes", &["OL/OH", "ol / oh"]),
        ["possible"; 2]
    );
    assert_eq!(
        verdicts("d2488", headers, "0,10,90,no", &["OL/OH"]),
        ["ruled out"]
    );
}

#[test]
fn against_reorders_only_dual_symbols() {
    let headers = "gravel,sand,fines,ll,pi";
    assert_eq!(
        verdicts(
            "aashto-m145",
            headers,
            "0,70,30,25,5",
            &["A-2-4", "A-4-2", "4-A"]
        ),
        ["possible", "not a symbol", "not a symbol"]
    );
    assert_eq!(
        verdicts("d2487-17", headers, "0,70,30,25,6", &["SM-SC", "SC-SM"]),
        ["possible"; 2]
    );
}
