//! `classify` and its options, and the library that does the same job.

use crate::common::{Desk, classify, items, project, text, uscs};
use serde_json::json;
use uscs::{RuleSet, Sample};

#[test]
fn a_row_has_the_promised_keys() {
    let rows = classify("LL,PL,passing200,note\n40,20,60,wet\n4O,20,60,\n", "")
        .exits(1)
        .rows();
    let candidates = [
        "Gravelly lean clay",
        "Gravelly lean clay with sand",
        "Sandy lean clay",
        "Sandy lean clay with gravel",
    ];
    let expected = json!({
        "id": "1", "status": "incomplete", "symbol": "CL", "name": null, "needs": ["gravel", "sand"],
        "designation": "CL", "outputs": {}, "ratings": {},
        "candidates": candidates.map(|name| json!({ "symbol": "CL", "name": name })), "warnings": [], "error": null,
        "values": { "fines": 60, "ll": 40, "pl": 20, "pi": 20, "ll_oven": 40, "peat": false, "cobbles": false, "boulders": false },
        "input": { "LL": "40", "PL": "20", "passing200": "60", "note": "wet" },
        "rules": { "id": "d2487-17", "sha256": uscs::RuleSet::load("d2487-17").unwrap().hash() },
    });
    assert_eq!(rows[0], expected);
    assert!(
        text(&rows[1]["error"])
            .starts_with("line 3, column `LL`, value `4O`: this is not a number")
    );
}

#[test]
fn only_the_tests_that_would_decide_are_asked_for() {
    let cases = [
        ("--fines 95 --ll 62", "pi"),
        ("--fines 95 --pl 20", "ll pi"),
        ("--fines 95 --ll 40 --pi 20 --organic", "ll_oven"),
        ("--gravel 0 --fines 3", "cu cc"),
        ("--gravel 0 --fines 3 --cu 8", "cc"),
        ("--gravel 0 --fines 8 --cu 2", "ll pi"),
        (
            "--gravel 0 --fines 30 --rules clay-fraction",
            "passing_0.002",
        ),
        ("--gravel 0 --fines <5 --cu 2", ""),
    ];
    for (sample, needs) in cases {
        let row = &uscs(&format!("classify {sample} --format jsonl"))
            .exits(0)
            .rows()[0];
        assert_eq!(
            items(&row["needs"])
                .iter()
                .map(text)
                .collect::<Vec<_>>()
                .join(" "),
            needs,
            "{sample}"
        );
    }
    uscs("classify --fines 95 --ll 62 --strict").exits(1);
    assert!(
        uscs("classify --gravel <5 --sand <5 --fines <5")
            .exits(1)
            .out
            .contains("no soil fits")
    );
}

#[test]
fn a_gap_that_a_missing_test_could_reach_leaves_the_symbol_open() {
    let row =
        &uscs("classify --rules d2487-98-as-printed --gravel 0 --fines 2 --cu 9 --format jsonl")
            .rows()[0];
    assert_eq!(
        (
            text(&row["status"]),
            &row["symbol"],
            items(&row["candidates"]).len()
        ),
        ("incomplete", &json!(null), 1)
    );
    assert!(text(&row["warnings"][0]).contains("no branch of node `clean_sand`"));
}

#[test]
fn each_format_is_pinned() {
    let desk = Desk::new();
    desk.write(
        "t.csv",
        "Hole,Depth,Fines,LL,PL\nB-1,1,90,30,5\n,2,,,\n,3,30,,\nB-2,1,9O,40,20\n,2,90,40,20,spilt\n",
    );
    for format in ["table", "csv"] {
        let run = desk
            .run(&format!("classify t.csv --format {format}"))
            .exits(1);
        snapshot!("output", format, run.out + &run.err);
    }
    assert_eq!(
        items(&desk.run("classify t.csv --format json").json()),
        desk.run("classify t.csv --format jsonl").rows()
    );
    assert_eq!(
        desk.pipe("ll,pl\n", "classify --format json")
            .exits(0)
            .json(),
        json!([])
    );
}

/// Past its first rows a table takes the shortcut, on several threads.
#[test]
fn a_long_table_keeps_its_order_and_its_answers() {
    for file in ["boundaries", "awkward"] {
        let cases =
            std::fs::read_to_string(project(&format!("tests/data/cases/{file}.csv"))).unwrap();
        let (header, body) = cases.split_once('\n').unwrap();
        let once = classify(&cases, "").rows();
        let copies = 15_000 / once.len();
        let many = classify(format!("{header}\n{}", body.repeat(copies)), "").rows();
        assert_eq!(many.len(), once.len() * copies);
        for (row, first) in many.iter().zip(once.iter().cycle()) {
            assert!(
                [
                    "id",
                    "status",
                    "symbol",
                    "name",
                    "needs",
                    "candidates",
                    "warnings"
                ]
                .iter()
                .all(|key| row[key] == first[key]),
                "{row}"
            );
        }
    }
}

#[test]
fn a_decision_with_its_name_allocates_nothing() {
    let rules = RuleSet::load("d2487-17").unwrap();
    let sample = Sample::builder()
        .gravel(16.0)
        .fines(60.0)
        .ll(40.0)
        .pl(25.4)
        .cobbles(true)
        .build()
        .unwrap();
    rules.decide(&sample);
    let counted = allocation_counter::measure(|| {
        assert_eq!(
            rules.decide(&sample).unwrap().name,
            "Sandy lean clay with gravel and cobbles"
        )
    });
    assert_eq!(counted.count_total, 0);
}

#[test]
fn borderline_gives_the_nearest_group_second() {
    let table = "fines,gravel,ll,pi,cu,cc\n90,0,49,30,,\n90,0,51,30,,\n90,0,40,25,,\n90,0,48.5,21,,\n4,0,,NP,2,1\n90,0,47.9,30,,\n";
    let rows = classify(table, "--borderline").rows();
    let found: Vec<&str> = rows.iter().map(|row| text(&row["borderline"])).collect();
    assert_eq!(found, ["CL/CH", "CH/CL", "", "CL/ML", "SP/SP-SM", ""]);
    assert_eq!(rows[0]["symbol"], "CL");
}

#[test]
fn rounding_flags_the_rows_that_it_changes() {
    let run = classify(
        "id,fines,gravel,ll,pl\na,49.6,0,40,20\nb,90,0,49.5,20.4\nc,90,0,40.2,20.3\n",
        "--round",
    );
    assert_eq!(
        run.results(),
        ["a CL Sandy lean clay", "b CH Fat clay", "c CL Lean clay"]
    );
    let before: Vec<_> = run
        .rows()
        .iter()
        .map(|row| row["unrounded"].clone())
        .collect();
    assert_eq!(
        before,
        [
            json!("SC, Clayey sand"),
            json!("CL, Lean clay"),
            json!(null)
        ]
    );
    assert!(run.err.contains("2 changed by rounding"));
}

#[test]
fn labels_are_ruled_out_only_by_tests_that_were_made() {
    let cases = [
        ("30,22,5,SM-SC", "possible"),
        ("90,49,30,ch/cl", "possible"),
        ("90,49,30,Lean clay (CL)", "possible"),
        ("90,60,10,OH", "possible"),
        (",,,GW", "possible"),
        ("90,49,30,MH/CH", "ruled out"),
        ("90,40,10,OH", "ruled out"),
        ("10,,,SM", "ruled out"),
        ("90,60,40,CL - Lean clay", "ruled out"),
        ("90,49,30,FILL", "not a symbol"),
        ("90,49,30,", ""),
    ];
    let table = format!(
        "fines,ll,pi,Logged\n{}",
        cases.map(|(row, _)| format!("{row}\n")).concat()
    );
    let rows = classify(&table, "--against logged").exits(1).rows();
    assert_eq!(
        rows.iter()
            .map(|row| text(&row["against"]["verdict"]))
            .collect::<Vec<_>>(),
        cases.map(|(_, verdict)| verdict)
    );
    assert!(
        text(&rows[7]["against"]["why"])
            .ends_with("it needs `fines > 12`, but fines 10 is under 12")
    );
    classify("fines,Logged\n90,CL\n", "--against Logged").exits(0);
    classify(&table, "--against Loged").refuses("did you mean `Logged`?");
}

#[test]
fn explain_finds_one_sample_or_says_why_not() {
    let desk = Desk::new();
    desk.write("t.csv", "id,fines,ll,pi\na,90,40,20\na,90,60,40\n");
    desk.run("explain t.csv")
        .refuses("choose one with `--id` or `--row`");
    desk.run("explain t.csv --id a")
        .refuses("samples 1 and 2 are both `a`");
    desk.run("explain t.csv --id b")
        .refuses("there is no sample `b`");
    assert_eq!(
        desk.run("explain t.csv --row 2 --format json").json()["symbol"],
        "CH"
    );
    assert!(
        desk.run("explain --gravel 0 --silt 40 --passing-0.002 60 --ll 60 --rules clay-fraction")
            .out
            .starts_with("CH, ")
    );
}
