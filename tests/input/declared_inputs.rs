//! Rule format 2 in the reading of files, and in `classify` and `test`.

#![cfg(test)]

mod common;

use serde_json::{Value, json};
use uscs::RuleSet;
use uscs::table::{Mapping, ReadOptions, SampleTable};

use common::{Desk, Run, classify, text, uscs};

/// One declared input of each kind, an output, affixes with no brackets, and a `no_class` branch.
const DECLARED: &str = r#"
format = 2
id = "declared"
start = "soil"

[inputs.organic_content]
unit = "%"
min = 0
max = 100
headers = ["LOI", "Organic"]

[inputs.dilatancy]
levels = ["none", "slow", "rapid"]

[inputs.shelly]
flag = true

[naming]
designation = "{prefix}{symbol}/{index}"

[nodes.soil]
first = true
branches = [
  { when = "organic_content > 25", no_class = "peat is outside this system" },
  { when = 'dilatancy == "none"', symbol = "C", name = "clay", footnotes = ["T"], outputs = { index = "ll / 4" } },
  { otherwise = true, symbol = "M", name = "silt" },
]

[footnotes.T]
cases = [{ when = "shelly", prefix = "shelly", symbol_prefix = "k" }]
"#;

const METRIC: &str = r#"
format = 2
id = "metric"
extends = "d2487-17"

[sizes]
top = 63
gravel = 2
fines = 0.063
"#;

fn run(rules: &str, data: &str, line: &str) -> Run {
    Desk::new()
        .write("rules.toml", rules)
        .write("data", data)
        .run(line)
}

fn classify_under(rules: &str, data: &str, flags: &str) -> Run {
    run(
        rules,
        data,
        &format!("classify data --rules rules.toml --format jsonl {flags}"),
    )
}

fn one_sample(flags: &str) -> Run {
    run(
        DECLARED,
        "",
        &format!("classify --rules rules.toml {flags}"),
    )
}

/// The verdict on each label, for a sample with these tests.
fn verdicts(rules: &str, headers: &str, tests: &str, labels: &[&str]) -> Vec<String> {
    let mut data = format!("logged,{headers}\n");
    for label in labels {
        data += &format!("{label},{tests}\n");
    }
    let line = format!("classify data --rules {rules} --against logged --format jsonl");
    let rows = run(DECLARED, &data, &line).rows();
    rows.iter()
        .map(|row| text(&row["against"]["verdict"]).to_owned())
        .collect()
}

#[test]
fn declared_inputs_are_read_in_every_layout() {
    let files = [
        "id,organic_content,dilatancy,shelly\nA,3,none,yes\nB,4,Rapid,\n",
        "Sample,LOI (%),Dilatancy,Shelly\nA,3,NONE,x\nB,4,rapid,no\n",
        "Sample,A,B\nLOI,3,4\nDilatancy,none,rapid\nShelly,yes,no\n",
        "Sample,Test,Result\nA,LOI,3\nA,Dilatancy,none\nA,Shelly,yes\nB,LOI,4\nB,Dilatancy,rapid\n",
        "id,Sieve (mm),% passing,LOI,dilatancy,shelly\nA,4.75,100,3,none,yes\nA,0.075,60,,,\n\
         B,4.75,100,4,rapid,\nB,0.075,70,,,\n",
        r#"[{"id":"A","LOI":3,"dilatancy":"none","shelly":true},{"id":"B","LOI":4,"dilatancy":"rapid"}]"#,
    ];
    for file in files {
        let run = classify_under(DECLARED, file, "");
        assert_eq!(run.results(), ["A C Shelly clay", "B M Silt"], "{file}");
        let values = &run.rows()[0]["values"];
        assert_eq!(values["organic_content"], 3, "{file}");
        assert_eq!(values["dilatancy"], "none", "{file}");
        assert_eq!(values["shelly"], true, "{file}");
    }
}

#[test]
fn a_declared_header_wins_over_the_vocabulary() {
    let run = classify_under(DECLARED, "id,Organic,dilatancy\nA,1,slow\n", "");
    let values = &run.rows()[0]["values"];
    assert_eq!(values["organic_content"], 1);
    assert_ne!(values["organic"], true);
}

#[test]
fn a_declared_header_in_another_unit_is_not_read() {
    let rows = classify_under(DECLARED, "id,LOI (g/kg),dilatancy\nA,30,slow\n", "").rows();
    assert_eq!(rows[0]["needs"], json!(["organic_content"]));
}

#[test]
fn an_empty_level_is_missing_and_a_wrong_one_costs_only_its_row() {
    let data = "id,LOI,dilatancy\nA,3,n/a\nB,3,quick\nC,3,slow\nD,101,slow\n";
    let run = classify_under(DECLARED, data, "").exits(1);
    assert_eq!(run.results(), ["A ? ?", "B error", "C M Silt", "D error"]);
    let rows = run.rows();
    assert_eq!(rows[0]["needs"][0], "dilatancy");
    let error = text(&rows[1]["error"]);
    assert!(
        error.contains("line 3") && error.contains("rapid"),
        "{error}"
    );
}

#[test]
fn map_takes_a_declared_input() {
    let data = "id,Ash loss,dilatancy\nA,3,slow\n";
    let mapped = classify_under(DECLARED, data, "--map organic_content=Ash~loss");
    assert_eq!(mapped.results(), ["A M Silt"]);
    let switched_off = classify_under(
        DECLARED,
        data,
        "--map organic_content=Ash~loss --map dilatancy=",
    );
    assert_eq!(switched_off.results(), ["A ? ?"]);
    classify_under(DECLARED, data, "--map organic_contnet=Ash~loss").refuses("`organic_content`");
    classify(data, "--map dilatancy=dilatancy").refuses("dilatancy");
}

#[test]
fn set_gives_one_sample_its_declared_inputs() {
    let run = one_sample("--set organic-content=3 --set Dilatancy=none --set shelly=yes --ll 50");
    assert_eq!(run.exits(0).out, "kC/12.5, Shelly clay\nindex: 12.5\n");
    one_sample("--set dilatancy").refuses("name=value");
    one_sample("--set dilatency=slow").refuses("`dilatancy`");
    one_sample("--set ll=30 --ll 40").refuses("given twice");
    one_sample("data --set dilatancy=slow").refuses("file");
    assert!(
        one_sample("--set dilatancy=quick")
            .exits(1)
            .out
            .contains("rapid")
    );
}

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
    let table = run(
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
    let out = run(
        DECLARED,
        data,
        "classify data --rules rules.toml --format csv --round",
    )
    .out;
    let lines: Vec<&str> = out.lines().collect();
    assert!(
        lines[0].ends_with(",uscs_other,uscs_unrounded,uscs_designation,uscs_index"),
        "{out}"
    );
    assert!(lines[1].ends_with(",C/12.5,12.5"), "{out}");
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
fn a_curve_is_split_at_the_sizes_of_the_rules() {
    let data = "id,75 mm,63 mm,2 mm,0.063 mm\nA,90,80,60,20\n";
    let run = classify_under(METRIC, data, "");
    let values = &run.rows()[0]["values"];
    let found = ["gravel", "sand", "fines", "plus_top", "plus_75mm"].map(|key| &values[key]);
    assert_eq!(found, [25, 50, 25, 20, 10]);
    assert!(!run.err.contains("typed fractions"), "{}", run.err);
}

#[test]
fn a_bare_200_is_the_same_sieve_under_any_sizes() {
    let rows = classify_under(METRIC, "id,4,10,40,200,230\nA,100,90,70,40,35\n", "").rows();
    assert_eq!(rows[0]["values"]["gravel"], 10);
    assert_eq!(rows[0]["values"]["fines"], 35);
    // No. 200 is not where these fines begin.
    for header in [
        "P200",
        "% passing 200",
        "-200",
        "Fines (-#200)",
        "Fines (No. 200)",
    ] {
        let rows = classify_under(METRIC, &format!("id,{header},ll\nA,40,30\n"), "").rows();
        assert_eq!(rows[0]["values"]["fines"], Value::Null, "{header}");
    }
}

#[test]
fn the_summary_says_how_typed_fractions_are_taken() {
    let note = "gravel 2 to 63 mm, sand 0.063 to 2 mm, fines under 0.063 mm";
    let data = "gravel,sand,fines\n10,30,60\n";
    assert!(classify_under(METRIC, data, "").err.contains(note));
    assert!(
        run(METRIC, "", "classify --rules rules.toml --fines 60")
            .err
            .contains(note)
    );
    assert!(!classify(data, "").err.contains("typed fractions"));
}

#[test]
fn a_fraction_is_read_only_at_the_sizes_of_the_rules() {
    let metric = "id,Gravel (2-63 mm),Sand,Fines (<0.063 mm),ll\nA,10,30,60,40\n";
    let usual = "id,Gravel (4.75-75 mm),Sand,Fines (<0.075 mm),ll\nA,10,30,60,40\n";
    let sand = |run: Run| run.rows()[0]["values"]["sand"].clone();
    assert_eq!(sand(classify_under(METRIC, metric, "")), 30);
    assert_eq!(sand(classify(usual, "")), 30);
    for run in [classify_under(METRIC, usual, ""), classify(metric, "")] {
        assert!(run.err.contains("different sizes"), "{}", run.err);
        assert_eq!(sand(run), Value::Null);
    }
}

#[test]
fn silt_or_clay_at_other_sizes_keeps_out_the_fractions_that_it_borders() {
    let values = |headers: &str| {
        let run = classify(
            format!("{headers},LL\n40,40,20,30\n"),
            "--rules usda-texture",
        );
        let values = &run.rows()[0]["values"];
        json!([values["sand"], values["passing_0.002"]])
    };
    assert_eq!(values("Sand,Silt (2-50 µm),Clay"), json!([40, 20]));
    assert_eq!(values("Sand,Silt (2-63 µm),Clay"), json!([null, 20]));
    assert_eq!(values("Sand,Silt,Clay (<0.005 mm)"), json!([40, null]));
    assert_eq!(values("Sand,Silt (5-50 µm),Clay"), json!([40, null]));
}

#[test]
fn the_fractions_of_an_ags4_summary_are_exact_at_their_own_sizes() {
    let keys = r#""LOCA_ID","SAMP_TOP","SAMP_REF","SAMP_TYPE","SAMP_ID""#;
    let data = format!(
        "\"GROUP\",\"GRAG\"\n\"HEADING\",{keys},\"GRAG_VCRE\",\"GRAG_GRAV\",\"GRAG_SAND\",\"GRAG_FINE\"\n\
         \"DATA\",\"BH1\",\"1\",\"1\",\"B\",\"A\",\"20\",\"20\",\"40\",\"20\"\n"
    );
    let values = &classify_under(METRIC, &data, "").rows()[0]["values"];
    let found = ["gravel", "sand", "fines", "plus_top"].map(|key| &values[key]);
    assert_eq!(found, [25, 50, 25, 20]);
}

#[test]
fn no_message_names_the_usual_top_size_under_other_sizes() {
    let data = "id,d60,cobbles,50 mm,2 mm,0.063 mm\nA,70,,,,\nB,,15,,,\nC,,,80,50,10\n";
    let run = classify_under(METRIC, data, "");
    assert!(
        run.out.contains("63 mm") && !run.out.contains("75 mm"),
        "{}",
        run.out
    );
}

#[test]
fn test_checks_expected_designations() {
    let data = "LOI,dilatancy,ll,expect_designation\n3,none,40,C/10\n3,none,44,C/10\n";
    let results = run(DECLARED, data, "test rules.toml data --format json")
        .exits(1)
        .json();
    assert_eq!(results["passed"], 1);
    assert_eq!(results["failures"][0]["got"], "C, Clay, C/11");
}

#[test]
fn test_checks_the_designation_of_an_example() {
    let with_example = |designation: &str| {
        let rules = format!(
            "{DECLARED}\n[[examples]]\nsymbol = 'C'\ndesignation = '{designation}'\n\
             sample = {{ organic_content = 3, dilatancy = 'none', ll = 40 }}\n"
        );
        run(&rules, "", "test rules.toml")
    };
    with_example("C/10").exits(0);
    assert!(with_example("C/11").exits(1).out.contains("C/10"));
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

#[test]
fn the_library_reads_a_table_for_its_rules() {
    let rules = RuleSet::parse("rules.toml", DECLARED).unwrap();
    let mut options = ReadOptions::default();
    options
        .map
        .push(Mapping::parse_for("organic_content=Ash", &rules).unwrap());
    let data = "Ash,dilatancy,ll\n3,none,40\n";
    let table = SampleTable::from_bytes("data.csv", data, &rules, &options).unwrap();
    let row = table.into_rows().next().unwrap().unwrap();
    let result = rules.classify(&row.sample.unwrap()).unwrap();
    assert_eq!(result.designation(), Some("C/10"));
}

#[test]
fn a_result_with_no_template_has_its_symbol_as_its_designation() {
    let result = uscs("classify --fines 90 --sand 10 --ll 40 --pi 20 --format jsonl").json();
    assert_eq!(result["designation"], "CL");
    assert_eq!(result["outputs"], json!({}));
}
