//! Loading rule files, and the commands that maintainers run on them.

#![cfg(test)]

mod common;

use common::{Desk, classify, items, project, text, uscs};
use serde_json::json;
use uscs::{RuleSet, Sample};

#[test]
fn each_broken_file_has_its_message() {
    insta::glob!("broken/*.toml", |path| {
        let name = path.file_name().unwrap().to_str().unwrap();
        let run = Desk::new()
            .write(name, std::fs::read(path).unwrap())
            .run(&format!("check {name}"))
            .exits(2);
        assert!(
            run.err.contains(".toml:") && run.err.contains("help: "),
            "{}",
            run.err
        );
        insta::with_settings!({ snapshot_suffix => "" }, { snapshot!("broken", name.trim_end_matches(".toml"), run.err) });
    });
}

#[test]
fn a_format_1_file_with_every_key_still_loads() {
    let desk = Desk::new();
    desk.write(
        "old.toml",
        std::fs::read(project("tests/format-1/every-key.toml")).unwrap(),
    );
    assert!(desk.run("test old.toml").exits(0).out.contains("2 passed"));
    desk.run("check old.toml").exits(0);
}

#[test]
fn expressions_have_their_meaning_in_real_numbers() {
    let sample = Sample::builder()
        .ll(40.0)
        .pl(25.4)
        .d10(0.1)
        .d60(0.6)
        .build()
        .unwrap();
    let truths = [
        "1/2 == 0.5",
        "4 == 4.0",
        "pi == 73/100 * (ll - 20)",
        "cu == 6",
        "0.1 + 0.2 == 0.3",
        "8 - 4 - 2 == 2",
        "8 / 4 / 2 == 1",
        "2 + 3 * 4 == 14",
        "-ll + 50 == 10",
        "2 * -3 == -6",
        "- -ll == 40",
        "ll - -1 == 41",
        "!!(ll > 1)",
        "!peat && !cobbles",
        "true || false && false",
        "4e1 == ll",
        "400e-1 == ll",
        ".5 == 1 / 2",
        "ll > 39.99999999999999999999999",
        "passing(75) == 100",
        "ll -1 == 39",
        "-(ll) * 2 < -79",
    ];
    for truth in truths {
        let branches = format!(
            "{{ when = '{truth}', symbol = 'T', name = 't' }}, {{ otherwise = true, symbol = 'F', name = 'f' }}"
        );
        let rules = RuleSet::parse(
            "t.toml",
            &format!("format = 1\nid = 't'\nstart = 'a'\nnodes.a.branches = [{branches}]"),
        )
        .unwrap();
        assert_eq!(
            rules.classify(&sample).unwrap().symbol(),
            Some("T"),
            "{truth}"
        );
    }
}

#[test]
fn a_rule_file_may_be_saved_on_windows() {
    let file = uscs("rules show d2487-17").out;
    let windows = format!("\u{feff}{}", file.replace('\n', "\r\n"));
    let desk = Desk::new();
    desk.write("a.toml", &windows).write(
        "b.toml",
        windows
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<_>>(),
    );
    for name in ["a.toml", "b.toml"] {
        assert_eq!(
            RuleSet::load(desk.path(name)).unwrap().hash(),
            RuleSet::load("d2487-17").unwrap().hash()
        );
    }
    assert_eq!(
        RuleSet::parse("x.toml", "format = 1\nid = 3")
            .unwrap_err()
            .location(),
        Some(("x.toml", 2))
    );
}

#[test]
fn a_parent_is_found_from_its_childs_folder() {
    let desk = Desk::new();
    desk.variant("state/base.toml", "define.high_ll = 45")
        .write("county/keep", "");
    desk.run("rules new county/ours.toml --extends state/base.toml")
        .exits(0);
    assert_eq!(
        desk.run("classify --rules county/ours.toml --fines 90 --ll 47 --pi 25")
            .out,
        "CH, Fat clay\n"
    );
    desk.pipe(&desk.read("county/ours.toml"), "diff - county/ours.toml")
        .exits(0);
    desk.run("rules new county/ours.toml")
        .refuses("already exists");
}

#[test]
fn a_new_variant_can_be_uncommented() {
    let file = uscs("rules new county").exits(0).out;
    let start = file.find("[define]").unwrap();
    let end = file.find("# To change what a footnote").unwrap();
    let body = file[start..end]
        .lines()
        .filter(|line| !line.starts_with("# To"))
        .map(|line| line.trim_start_matches("# "));
    let desk = Desk::new();
    desk.write(
        "v.toml",
        format!("{}{}", &file[..start], body.collect::<Vec<_>>().join("\n")),
    );
    desk.run("diff d2487-17 v.toml").exits(0);
}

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
fn every_witness_of_a_diff_shows_its_claim() {
    for (old, new) in [
        ("d2487-00-as-printed", "is-1498"),
        ("clay-fraction", "d2487-11"),
    ] {
        let diff = uscs(&format!("diff {old} {new} --format json"))
            .exits(1)
            .json();
        let witnesses: String = items(&diff["differences"])
            .iter()
            .map(|it| format!("{}\n", it["witness"]))
            .collect();
        for (rules, side) in [(old, "from"), (new, "to")] {
            let rows = classify(&witnesses, &format!("--rules {rules}")).rows();
            assert!(rows.len() > 100 && rows.len() == items(&diff["differences"]).len());
            for (row, difference) in rows.iter().zip(items(&diff["differences"])) {
                assert_eq!(
                    json!({ "symbol": row["symbol"], "name": row["name"], "designation": row["designation"] }),
                    difference[side],
                    "{difference}"
                );
            }
        }
    }
}

#[test]
fn a_witness_on_a_third_is_exact() {
    let desk = Desk::new();
    desk.variant("a.toml", "define.high_ll = '100/3'").variant(
        "b.toml",
        "define.high_ll = '100/3'\n[nodes.organic]\nbranches = [\
        { when = 'll <= high_ll', goto = 'organic_low' }, { otherwise = true, goto = 'organic_high' }]",
    );
    let diff = desk.run("diff a.toml b.toml --format json").exits(1).json();
    assert_eq!(diff["differences"][0]["witness"]["ll"], "(100/3)");
    let replay = desk.pipe(
        &diff["differences"][0]["witness"].to_string(),
        "classify - --rules b.toml --format jsonl",
    );
    assert_eq!(replay.rows()[0]["symbol"], "OL");
}

#[test]
fn trees_of_different_shapes_can_be_equivalent() {
    let flat = "[nodes.coarse]\nbranches = [{ when = '2 * gravel + fines > 100', goto = 'detour' }, { otherwise = true, goto = 'sand' }]\n\
                [nodes.detour]\nbranches = [{ when = 'll > pi + 3', goto = 'gravel' }, { otherwise = true, goto = 'gravel' }]";
    let desk = Desk::new();
    assert_eq!(
        desk.variant("v.toml", flat)
            .run("diff d2487-17 v.toml --format json")
            .exits(0)
            .json()["equivalent"],
        true
    );
    // Here the limits affect the route but not the result, so they are not needed.
    let trace = desk
        .run("explain --rules v.toml --gravel 70 --fines 2 --cu 9 --cc 2 --format json")
        .json();
    assert_eq!(
        (
            text(&trace["status"]),
            text(&items(&trace["steps"]).last().unwrap()["node"])
        ),
        ("ok", "clean_gravel")
    );
}

#[test]
fn a_moved_line_is_one_finding_and_is_written_out() {
    let out = Desk::new()
        .variant("v.toml", "define.a_line = '0.73 * (ll - 21)'")
        .run("diff d2487-17 v.toml")
        .exits(1)
        .out;
    assert!(
        out.contains("1 finding") && out.contains("pi < 0.73 * ll - 14.6, pi ≥ 0.73 * ll - 15.33"),
        "{out}"
    );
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
fn test_names_failures_and_what_is_not_reached() {
    let desk = Desk::new();
    desk.write(
        "cases.csv",
        "id,fines,ll,pi,symbol,name\na,90,60,40,CH,Fat clay\nb,90,60,10,CH,\nc,90,60,,CH,\nd,90,,,,\n",
    );
    let results = desk
        .run("test d2487-17 cases.csv --format json")
        .exits(1)
        .json();
    assert_eq!(results["passed"], 1);
    assert_eq!(results["skipped"], 1);
    let got: Vec<&str> = items(&results["failures"])
        .iter()
        .map(|failure| text(&failure["got"]))
        .collect();
    assert_eq!(got, ["MH, Elastic silt", "CH or MH (needs pi)"]);
    assert_eq!(items(&results["unreached"]).len(), 53 - 6 + 11);
    desk.run("paths clay-fraction --all -o paths.csv").exits(0);
    assert!(
        desk.run("test clay-fraction paths.csv")
            .exits(0)
            .out
            .contains("46 of 46 branches and 11 of 11")
    );
    desk.variant("bare.toml", "")
        .run("test bare.toml")
        .refuses("nothing to test");
}

#[test]
fn the_schema_has_every_key() {
    let schema = uscs("rules schema").exits(0).json();
    let file: toml::de::DeTable = toml::de::DeTable::parse(include_str!("format-1/every-key.toml"))
        .unwrap()
        .into_inner();
    assert!(
        file.keys()
            .all(|key| schema["properties"][key.get_ref().as_ref()].is_object())
    );
    assert_eq!(
        schema["definitions"]["Branch"]["additionalProperties"],
        false
    );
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
fn a_renamed_rule_is_still_quoted() {
    let file = uscs("rules show d2487-17")
        .out
        .replace("high_ll = 50", "high_ll = 45")
        .replace("high_ll", "hl");
    let file = file
        .replace("\"K\"", "\"KK\"")
        .replace("footnotes.K", "footnotes.KK")
        .replace("retained >= 15", "retained >= 10");
    let out = Desk::new()
        .write("r.toml", file)
        .run("diff d2487-17 r.toml")
        .exits(1)
        .out;
    assert!(
        [
            "high_ll = 50",
            "hl = 45",
            "retained ≥ 15 and",
            "retained ≥ 10 and"
        ]
        .iter()
        .all(|line| out.contains(line)),
        "{out}"
    );
}
