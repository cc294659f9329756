//! `uscs columns`, `--columns`, and what is said of columns that are not read.

use crate::common::{Desk, items};
use crate::support::{classify, refusal};

const ODD: &str =
    "Ref;Wash No. 200 rerun;Lab LL rerun;Plastic Limt;Cu (kPa);Remarks\nA;90;40;20;55;damp\n";

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("odd.csv", ODD);
    desk
}

#[test]
fn columns_that_look_like_tests_are_named_however_many_others_there_are() {
    let others: String = (0..70).map(|number| format!("other{number},")).collect();
    let file = format!(
        "fines,{others}Lab LL rerun,Plastic Limt\n90,{}40,20\n",
        ",".repeat(70)
    );
    let notes = classify(file).notes;
    let unread: Vec<_> = notes
        .iter()
        .filter(|it| it.starts_with("not read"))
        .collect();
    assert!(unread[0].ends_with("may be ll; if so, add `map: ll=Lab LL rerun`"));
    assert!(unread[1].ends_with("may be pl; if so, add `map: pl=Plastic Limt`"));
    assert!(unread[2].ends_with("and 58 more"));
}

#[test]
fn json_with_no_known_key_says_what_is_not_read() {
    let notes = classify(r#"{"ref": 1, "Lab LL rerun": 40}"#)
        .notes
        .join("\n");
    assert!(notes.contains("`Lab LL rerun`, which may be ll"), "{notes}");
}

#[test]
fn nothing_is_suggested_for_a_look_alike_or_a_test_that_is_read() {
    let file = "fines,LL,Lab LL rerun,Gravel (>2 mm),Cu (kPa),Core 100 mm tube,Organic content\n90,40,41,3,55,1,4\n";
    let notes = classify(file).notes.join("\n");
    assert!(!notes.contains("may be"), "{notes}");
}

#[test]
fn the_settings_that_a_refusal_suggests_read_the_file() {
    let message = refusal(ODD).message();
    let mappings: Vec<&str> = message.settings().filter_map(|(_, value)| value).collect();
    assert_eq!(
        mappings,
        [
            "passing_0.075=Wash No. 200 rerun",
            "ll=Lab LL rerun",
            "pl=Plastic Limt"
        ]
    );
    let read = crate::support::classify_with(ODD, |options| {
        options.map = mappings.iter().map(|it| it.parse().unwrap()).collect();
    });
    assert_eq!(read.rows[0]["name"], "Lean clay");
}

#[test]
fn every_column_is_listed_even_when_none_is_known() {
    let list = desk().run("columns odd.csv --format json").exits(1).json();
    let columns = items(&list["columns"]);
    assert_eq!(columns.len(), 6);
    assert_eq!(columns[2]["likely"], "ll");
    assert!(columns[4]["likely"].is_null() && columns[5]["likely"].is_null());

    let desk = desk();
    desk.write("t.csv", "LL,Cu (kPa)\n40,55\n");
    let list = desk.run("columns t.csv --format json").exits(0).json();
    assert_eq!(list["columns"][0]["read_as"], "ll");
    assert_eq!(
        list["columns"][1]["why_not"],
        "it is a strength or a stress"
    );
}

#[test]
fn an_edited_columns_file_reads_the_layout() {
    let desk = desk();
    desk.run("columns odd.csv -o lab.toml").exits(1);
    let mut saved = desk.read("lab.toml");
    for input in ["passing_0.075", "ll", "pl"] {
        let line = format!("\"by header\"  # not read; it may be \"{input}\"");
        saved = saved.replace(&line, &format!("\"{input}\""));
    }
    // As Notepad saves it.
    desk.write(
        "lab.toml",
        format!("\u{feff}{}", saved.replace('\n', "\r\n")),
    );
    let run = desk.run("classify odd.csv --columns lab.toml --format jsonl");
    assert_eq!(run.exits(0).results(), ["1 CL Lean clay"]);
}

#[test]
fn saved_flags_are_obeyed_and_given_flags_win() {
    let desk = Desk::new();
    desk.write(
        "t.csv",
        "fines;first;second;PL;\"A \"\"b\"\"\";Cu\n0,9;0,4;0,6;0,2;x;0,1\n",
    );
    let flags = "--scale fraction --decimal comma --map ll=first --map =Cu --map cc=";
    desk.run(&format!("columns t.csv {flags} -o lab.toml"))
        .exits(0);
    let direct = desk.run(&format!("classify t.csv {flags} --format jsonl"));
    let saved = desk.run("classify t.csv --columns lab.toml --format jsonl");
    assert_eq!(saved.out, direct.out);
    assert_eq!(saved.exits(0).results(), ["1 CL Lean clay"]);

    let other = desk.run("classify t.csv --columns lab.toml --map ll=second --format jsonl");
    assert_eq!(other.exits(0).results(), ["1 CH Fat clay"]);
    let again = desk.run("columns t.csv --columns lab.toml --format toml");
    assert_eq!(again.out, desk.read("lab.toml"));
}

#[test]
fn a_saved_column_that_a_file_lacks_gets_a_note() {
    let desk = Desk::new();
    desk.write("t.csv", "fines\n90\n")
        .write("lab.toml", "format = 1\n[columns]\nfirst = 'll'\n");
    let run = desk.run("classify t.csv --columns lab.toml").exits(0);
    assert!(run.err.contains("gives ll as `first`, but no such column"));
}

#[test]
fn a_mistake_in_a_columns_file_is_refused_with_its_line() {
    for (file, words) in [
        ("[columns]", "start it with `format = 2`"),
        (
            "format = 3",
            "line 1: this version reads only `format = 1` and `2`",
        ),
        ("format = 1\nextends = 'x'", "line 2: this is a rule file"),
        (
            "format = 1\nscael = 'fraction'",
            "line 2: unknown setting `scael`",
        ),
        (
            "format = 1\nscale = 'half'",
            "line 2: `scale` cannot be `half`",
        ),
        (
            "format = 1\n[columns]\nA = 'lll'",
            "line 3: unknown input `lll`",
        ),
        (
            "format = 1\n[columns]\nA = 'll'\nB = 'll'",
            "line 4: two columns",
        ),
        (
            "format = 1\n[columns]\nLiq. lim = 'll'",
            "line 3: put the header",
        ),
        ("format = 1\n[columns]\nLL (%) = 'll'", "line 3: "),
    ] {
        let desk = desk();
        desk.write("lab.toml", file);
        desk.run("classify odd.csv --columns lab.toml")
            .refuses(words);
    }
    desk()
        .run("classify --fines 9 --columns lab.toml")
        .refuses("applies to a file");
}
