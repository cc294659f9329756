//! Every result says what produced it.

use serde_json::json;
use uscs::RuleSet;

use crate::common::Desk;

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("t.csv", "id,Fines,Flow (%),PL\nA,90,49.6,20\nB,9O,40,20\n");
    desk
}

/// The last cell of the header, and of each row.
fn last_cells(csv: &str) -> Vec<String> {
    let mut builder = csv::ReaderBuilder::new();
    let reader = builder.has_headers(false).from_reader(csv.as_bytes());
    let rows = reader.into_records().map(Result::unwrap);
    rows.map(|row| row[row.len() - 1].to_owned()).collect()
}

#[test]
fn each_row_has_the_rules_the_version_and_the_flags_that_can_change_a_class() {
    let flags = r#"--round --map "ll=Flow (%)" --scale percent --estimate"#;
    let typed = flags.replace('"', "").replace(" (", "~(");
    let run = desk().run(&format!("classify t.csv --format csv --strict {typed}"));
    let rules = RuleSet::load("d2487-17").unwrap();
    let (hash, version) = (&rules.hash()[..16], env!("CARGO_PKG_VERSION"));
    let cell = format!("d2487-17 (sha256 {hash}) uscs {version} {flags}");
    assert_eq!(last_cells(&run.out), ["uscs_rules", &cell, &cell]);
}

#[test]
fn positions_saved_settings_and_the_flags_of_a_typed_sample_are_recorded() {
    let desk = desk();
    desk.write("lab.toml", "format = 2\nscale = 'percent'");
    for (arguments, ending) in [
        ("t.csv --map ll=@C", r#" --map "ll=@C""#),
        ("t.csv --columns lab.toml", " --scale percent"),
        ("--fines 90 --estimate", " --estimate"),
    ] {
        let run = desk.run(&format!("classify {arguments} --format csv"));
        assert!(last_cells(&run.out)[1].ends_with(ending), "{}", run.out);
    }
}

#[test]
fn json_has_the_id_and_the_whole_hash_once() {
    let rules = RuleSet::load("d2487-11").unwrap();
    let run = desk().run("classify t.csv --rules d2487-11 --format jsonl");
    let expected = json!({"id": "d2487-11", "sha256": rules.hash()});
    let found = Vec::from_iter(run.rows().into_iter().map(|row| row["rules"].clone()));
    assert_eq!(found, [expected.clone(), expected]);

    let explained = desk().run("explain --fines 90 --rules d2487-11 --format json");
    assert_eq!(explained.out.matches("\"rules\":").count(), 1);
    assert_eq!(explained.json()["rules"]["title"], rules.title());
}

#[test]
fn an_output_called_rules_keeps_its_column_and_an_id_stays_text() {
    let leaf = "otherwise = true, symbol = 'A', name = 'a', outputs.rules = '7'";
    let text = format!("format = 2\nid = '=1+1'\nstart = 's'\nnodes.s.branches = [{{ {leaf} }}]");
    let desk = desk();
    desk.write("x.toml", text);
    let csv = desk.run("classify t.csv --rules x.toml --format csv").out;
    assert!(csv.contains(",uscs_rules,uscs_rules_\n"), "{csv}");
    assert!(csv.contains(",7,'=1+1 (sha256 "), "{csv}");
}
