//! Definitions as tables, `why`, and what `explain` says of a definition that a variant replaced.

use serde_json::json;

use crate::common::{Desk, items, text};
use crate::support::{parse, sample, symbol, variant};

const BASE: &str = r#"format = 3
id = "base"
start = "soil"

[define]
is_fine = "fines >= limit"
much = 30

[define.limit]
is = 50.000000000000000001
label = "half"
cite = "4.1"
why = "Fines govern from here."

[nodes.soil]
why = "Size comes first."
branches = [
  { when = "is_fine", symbol = "F", name = "fine soil", footnotes = ["A"] },
  { otherwise = true, symbol = "C", name = "coarse soil" },
]

[footnotes.A]
why = "Sand drains."
cases = [{ when = "sand > much", prefix = "sandy" }]
"#;

/// A folder with `base.toml`, and `v.toml`, which extends it.
fn desk(variant: &str) -> Desk {
    let desk = Desk::new();
    desk.write("base.toml", BASE);
    desk.write(
        "v.toml",
        format!("format = 3\nid = 'v'\nextends = 'base.toml'\n{variant}"),
    );
    desk
}

/// The kinds of note, for rules that must be equivalent to `BASE`.
fn notes(desk: &Desk) -> Vec<String> {
    let report = desk
        .run("diff base.toml v.toml --format json")
        .exits(0)
        .json();
    let notes = items(&report["notes"]).iter();
    notes.map(|note| text(&note["kind"]).to_owned()).collect()
}

#[test]
fn a_number_in_a_table_stays_exact() {
    assert_eq!(symbol(&parse(BASE), "fines=50"), "C");
    assert_eq!(symbol(&parse(BASE), "fines=50.1"), "F");
}

#[test]
fn a_table_needs_its_value_and_format_3() {
    desk("define.much = { cite = '1' }")
        .run("check v.toml")
        .refuses("`is` is missing");
    desk("define.much = { is = 1, label = 'a' }\nlabels.much = 'b'")
        .run("check v.toml")
        .refuses("already has a `label`");
    let desk = Desk::new();
    desk.variant("old.toml", "define.high_ll = { is = 45 }");
    desk.run("check old.toml")
        .refuses("`is` is a key of format 3");
}

#[test]
fn only_a_changed_label_citation_or_reason_is_a_note() {
    assert!(notes(&desk("define.much = { is = 30 }")).is_empty());
    assert!(notes(&desk("labels.limit = 'half'")).is_empty());
    assert_eq!(
        notes(&desk("define.much = { is = 30, label = 'a lot' }")),
        ["label"]
    );
    assert_eq!(
        notes(&desk("define.limit = 50.000000000000000001")),
        ["citation", "reason"]
    );
    let reworded = desk("");
    reworded.write(
        "v.toml",
        BASE.replace("comes first", "matters")
            .replace("drains", "helps"),
    );
    assert_eq!(notes(&reworded), ["reason", "reason"]);
}

#[test]
fn a_changed_value_in_a_table_is_a_finding() {
    let run = desk("[define.limit]\nis = 45").run("diff base.toml v.toml --format json");
    assert_eq!(items(&run.exits(1).json()["findings"]).len(), 1);
}

#[test]
fn a_replacement_keeps_the_label_but_not_the_citation() {
    let table = |variant: &str| desk(variant).run("table v.toml").exits(0).out;
    assert!(table("").contains("4.1"));
    let replaced = table("define.limit = { is = 45, cite = '7.7' }");
    assert!(replaced.contains("half") && replaced.contains("7.7") && !replaced.contains("4.1"));
    assert!(table("labels.limit = 'split'").contains("split"));

    let clauses = |variant: &str| desk(variant).run("clauses v.toml --format json").json();
    assert_eq!(clauses("")["clauses"][0]["items"][0]["kind"], "definition");
    assert_eq!(clauses("define.limit = 45")["clauses"], json!([]));
}

#[test]
fn explain_shows_each_reason() {
    let out = desk("")
        .run("explain --rules v.toml --gravel 0 --sand 40 --fines 60")
        .exits(0)
        .out;
    for reason in [
        "Fines govern from here.",
        "Size comes first.",
        "Sand drains.",
    ] {
        assert!(out.contains(reason), "{out}");
    }
}

#[test]
fn explain_names_a_replacement_that_is_used_through_another_definition() {
    let desk = desk("define = { limit = { is = 45, cite = '7.7' }, much = 60 }");
    let line = "explain --rules v.toml --gravel 0 --sand 53 --fines 47";
    let sentence = "limit = 45 is from v (7.7), in place of 50.000000000000000001 in base";
    let out = desk.run(line).out;
    assert!(
        out.contains(sentence) && !out.contains("Fines govern"),
        "{out}"
    );
    // The parent would have added "sandy", so the footnote that does not apply matters too.
    assert!(
        out.contains("much = 60 is from v, in place of 30 in base"),
        "{out}"
    );

    let explained = desk.run(&format!("{line} --format json")).json();
    assert_eq!(
        explained["steps"][0]["definitions"],
        json!([{
            "name": "limit", "value": "45", "rules": "v", "cite": "7.7", "why": null,
            "parent": "base", "parent_value": "50.000000000000000001", "text": sentence,
        }])
    );
    desk.write("data.csv", "gravel,sand,fines\n0,53,47\n");
    desk.run("report data.csv --rules v.toml -o page.html")
        .exits(0);
    assert!(desk.read("page.html").contains(sentence));
}

#[test]
fn a_trace_names_a_replacement_in_an_older_file_only_where_it_is_used() {
    let rules = variant("define.a_line = '0.73 * (ll - 30)'");
    let steps_that_name_it = |tests: &str| {
        let trace = rules.trace(&sample(&rules, tests)).unwrap();
        let definitions = trace.steps.iter().flat_map(|step| &step.definitions);
        definitions
            .filter(|it| it.name == "a_line" && it.parent == Some("d2487-17"))
            .count()
    };
    assert_eq!(steps_that_name_it("fines=90 ll=40 pi=10"), 1);
    assert_eq!(steps_that_name_it("gravel=80 sand=18 fines=2 cu=5 cc=2"), 0);
}
