//! `paths`.

use serde_json::{Value, json};

use crate::common::items;
use crate::common::rule_files::desk_with_every_key;

#[test]
fn paths_show_designations_and_ends_with_no_class() {
    let desk = desk_with_every_key();
    let run = desk.run("paths example.toml").exits(0);
    snapshot!("paths", "every-key", run.out + &run.err);
    let paths = desk.run("paths example.toml --format json").json();
    assert_eq!(paths[0]["symbol"], Value::Null);
    assert!(paths[0]["no_class"].is_string());
    assert_eq!(paths[1]["designation"], "A({group_index})");
    let only_a = desk
        .run("paths example.toml --format json --symbol a")
        .json();
    assert_eq!(items(&only_a).len(), 1);
}

#[test]
fn the_paths_of_each_system_run_as_cases() {
    let desk = desk_with_every_key();
    for rules in ["example.toml", "aashto-m145", "d2488", "usda-texture"] {
        desk.run(&format!("paths {rules} --all -o paths.csv"))
            .exits(0);
        let run = desk.run(&format!("test {rules} paths.csv --format json"));
        let results = run.exits(0).json();
        assert_eq!(results["skipped"], 0, "{rules}");
        assert_eq!(results["unreached"], json!([]), "{rules}");
    }
}
