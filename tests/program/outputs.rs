//! How `classify` writes outputs, designations and samples with no class.

use serde_json::{Value, json};

use crate::common::rule_files::{DECLARED, classify_under, run_under};
use crate::common::{text, uscs};

#[test]
fn an_output_that_needs_a_test_is_null_and_leaves_the_status_alone() {
    let data = "id,LOI,dilatancy,ll\nA,3,none,50\nB,3,none,\nC,3,slow,50\n";
    let rows = classify_under(DECLARED, data, "").exits(0).rows();
    let parts = |row: &Value| {
        json!([
            row["status"],
            row["designation"],
            row["outputs"],
            row["needs"]
        ])
    };
    assert_eq!(
        parts(&rows[0]),
        json!(["ok", "C/12.5", {"index": 12.5}, []])
    );
    assert_eq!(
        parts(&rows[1]),
        json!(["ok", null, {"index": null}, ["ll"]])
    );
    assert_eq!(parts(&rows[2]), json!(["ok", "M", {}, []]));
    let table = run_under(
        DECLARED,
        data,
        "classify data --rules rules.toml --format table",
    )
    .out;
    assert!(
        table.contains("C/12.5") && table.contains("needs ll for index"),
        "{table}"
    );
}

#[test]
fn new_columns_follow_the_released_ones() {
    let data = "id,LOI,dilatancy,ll\nA,3,none,50\n";
    let out = run_under(
        DECLARED,
        data,
        "classify data --rules rules.toml --format csv --round",
    )
    .out;
    let lines: Vec<&str> = out.lines().collect();
    assert!(
        lines[0].ends_with(",uscs_other,uscs_unrounded,uscs_designation,uscs_index,uscs_rules"),
        "{out}"
    );
    assert!(lines[1].contains(",C/12.5,12.5,declared "), "{out}");
}

#[test]
fn a_sample_with_no_class_is_in_error_and_one_that_may_have_none_is_incomplete() {
    let run = classify_under(DECLARED, "id,LOI,dilatancy\nA,30,slow\nB,,slow\n", "").exits(1);
    assert_eq!(run.results(), ["A error", "B ? ?"]);
    let rows = run.rows();
    assert!(text(&rows[0]["error"]).contains("peat is outside this system"));
    assert_eq!(
        rows[1]["candidates"],
        json!([{"symbol": "M", "name": "Silt"}])
    );
    assert_eq!(rows[1]["designation"], Value::Null);
    assert!(text(&rows[1]["warnings"][0]).contains("peat is outside this system"));
}

#[test]
fn a_result_with_no_template_has_its_symbol_as_its_designation() {
    let result = uscs("classify --fines 90 --sand 10 --ll 40 --pi 20 --format jsonl").json();
    assert_eq!(result["designation"], "CL");
    assert_eq!(result["outputs"], json!({}));
}
