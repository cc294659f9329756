//! A format 2 file gives the results and findings that it gave before format 3, whatever it extends
//! or defines. Those are recorded beside the saved files.

use std::fs;

use serde_json::{Value, json};

use crate::common::{Desk, items, project};

/// A folder with the saved files and their samples, and the name of each rule file.
fn saved_files() -> (Desk, Vec<String>) {
    let desk = Desk::new();
    let mut names = Vec::new();
    for entry in fs::read_dir(project("tests/format-2")).unwrap() {
        let path = entry.unwrap().path();
        let file_name = path.file_name().unwrap().to_str().unwrap();
        if path.is_file() {
            desk.write(file_name, fs::read(&path).unwrap());
            names.extend(file_name.strip_suffix(".toml").map(str::to_owned));
        }
    }
    assert!(names.len() >= 8);
    (desk, names)
}

fn recorded(name: &str) -> String {
    fs::read_to_string(project(&format!("tests/format-2/recorded/{name}"))).unwrap()
}

fn cells(csv: &str) -> Vec<Vec<String>> {
    let mut builder = csv::ReaderBuilder::new();
    let reader = builder.has_headers(false).from_reader(csv.as_bytes());
    reader.into_deserialize().map(Result::unwrap).collect()
}

#[test]
fn each_saved_file_gives_its_recorded_results_in_the_same_columns() {
    let (desk, names) = saved_files();
    for name in names {
        let run = desk.run(&format!(
            "classify samples.csv --rules {name}.toml --format csv"
        ));
        let (now, then) = (cells(&run.out), cells(&recorded(&format!("{name}.csv"))));
        assert_eq!(now.len(), then.len(), "{name}: {}", run.err);
        for (now, then) in now.iter().zip(&then) {
            // Later releases may add columns after these.
            assert_eq!(now[..then.len()], then[..], "{name}");
        }
    }
}

#[test]
fn each_saved_file_has_its_recorded_findings() {
    let (desk, names) = saved_files();
    for name in names {
        let report = desk.run(&format!("check {name}.toml --format json")).json();
        let findings = items(&report["findings"]).iter();
        let now: Value = findings
            .map(|it| json!({ "kind": it["kind"], "node": it["node"], "where": it["where"] }))
            .collect();
        let then: Value = serde_json::from_str(&recorded(&format!("{name}.json"))).unwrap();
        assert_eq!(now, then, "{name}");
    }
}
