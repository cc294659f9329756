//! Reading the inputs that a rule file declares, from files and from `--set`.

use serde_json::json;
use uscs::RuleSet;
use uscs::table::{Mapping, ReadOptions, SampleTable};

use crate::common::rule_files::{DECLARED, classify_under, run_under};
use crate::common::{Run, classify, text};

fn one_sample(flags: &str) -> Run {
    run_under(
        DECLARED,
        "",
        &format!("classify --rules rules.toml {flags}"),
    )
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
