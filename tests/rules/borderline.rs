//! Borderline symbols for declared inputs.

use crate::common::{Desk, text};
use crate::support::asking_text;

/// The borderline symbol of each row of `table`, or an empty text.
fn borderline(when: &str, tables: &str, table: &str) -> Vec<String> {
    let body = asking_text(when, tables);
    let desk = Desk::new();
    desk.write(
        "x.toml",
        format!("format = 2\nid = 'x'\nstart = 'soil'\n{body}"),
    );
    desk.write("x.csv", table);
    let run = desk.run("classify x.csv --rules x.toml --borderline --format jsonl");
    let rows = run.exits(0).rows();
    rows.iter()
        .map(|row| text(&row["borderline"]).to_owned())
        .collect()
}

#[test]
fn a_declared_number_moves_by_its_tolerance() {
    let tables = "inputs.loss = { min = 0, max = 100 }\nborderline.loss = 2";
    let table = "id,fines,loss\na,60,22.9\nb,60,23\nc,60,26.9\nd,60,27\n";
    assert_eq!(
        borderline("loss >= 25", tables, table),
        ["", "N/Y", "Y/N", ""]
    );
}

#[test]
fn a_percent_passing_moves_by_its_tolerance() {
    let tables = "borderline.'passing(0.002)' = 1";
    let table = "id,fines,clay\na,60,18\nb,60,19\nc,60,20.5\n";
    assert_eq!(
        borderline("passing(0.002) >= 20", tables, table),
        ["", "N/Y", "Y/N"]
    );
}

#[test]
fn a_rounded_threshold_is_reached_at_the_half() {
    let table = "id,fines\na,34.4\nb,34.5\n";
    assert_eq!(
        borderline("round(fines) >= 36", "borderline.fines = 1", table),
        ["", "N/Y"]
    );
}
