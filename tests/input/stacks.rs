//! Several files or sheets, one after another.

use serde_json::json;
use uscs::RuleSet;
use uscs::table::{Column, ReadOptions, SampleTable};

use crate::common::{Desk, Run};
use crate::joins::{assert_has, workbook};

const LEAN: &str = "id,fines,LL,PL\nS1,90,40,20\n";
const FAT: &str = "Sample,PL,LL,fines\nS1,20,60,90\n";
const BOTH: [&str; 2] = ["S1 CL Lean clay", "S1 CH Fat clay"];
const COVER: &str = "Report on the site";

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("a.csv", LEAN).write("b.csv", FAT);
    let sheets = [
        ("Cover", COVER),
        ("North", LEAN),
        ("Empty", ""),
        ("South", FAT),
    ];
    desk.write("lab.xlsx", workbook(&sheets));
    desk
}

fn sources(run: &Run) -> serde_json::Value {
    run.rows()
        .iter()
        .map(|row| json!([row["file"], row["sheet"]]))
        .collect()
}

#[test]
fn stacked_samples_are_never_merged_and_say_where_they_are_from() {
    let run = desk().run("classify a.csv lab.xlsx --sheet South --stack --format jsonl");
    assert_eq!(run.results(), BOTH);
    assert_eq!(
        sources(&run),
        json!([["a.csv", null], ["lab.xlsx", "South"]])
    );

    let csv = desk()
        .run("classify a.csv b.csv --stack --format csv")
        .exits(0)
        .out;
    let lines = Vec::from_iter(csv.lines());
    assert!(
        lines[0].ends_with(",uscs_file,uscs_sheet,uscs_rules"),
        "{csv}"
    );
    assert!(
        lines[2].starts_with(",90,60,20,S1,CH,") && lines[2].contains(",b.csv,,d2487-17 "),
        "{csv}"
    );
}

#[test]
fn one_file_is_named_only_when_it_is_stacked() {
    let run = desk().run("classify a.csv --stack --format jsonl");
    assert_eq!(sources(&run), json!([["a.csv", null]]));
    let run = desk().run("classify a.csv --format jsonl");
    assert_eq!(run.rows()[0].get("file"), None);
}

#[test]
fn every_command_tells_stacked_files_apart() {
    let desk = desk();
    desk.variant("high.toml", "[define]\nhigh_ll = 65\n");
    desk.write("c.csv", "id,fines,LL,PL,expect_symbol\nS1,90,40,20,CL\n");
    desk.write("b.csv", "id,fines,LL,PL,expect_symbol\nS1,90,60,20,ML\n");
    for (line, wanted) in [
        ("classify a.csv b.csv", "S1  b.csv  CH"),
        ("explain a.csv b.csv --row 2", "S1 (b.csv)"),
        ("report a.csv b.csv", "S1 (b.csv)"),
        ("diff d2487-17 high.toml --data a.csv b.csv", "S1  b.csv"),
        (
            "diff d2487-17 high.toml --format json --data a.csv b.csv",
            "\"file\": \"b.csv\"",
        ),
        (
            "diff d2487-17 high.toml --format html --data a.csv b.csv",
            "\"quiet\">b.csv",
        ),
        ("test d2487-17 c.csv b.csv", "b.csv:2 (S1)"),
    ] {
        assert_has(desk.run(&format!("{line} --stack")).out, wanted);
    }
    desk.run("draw plasticity a.csv b.csv --stack").exits(0);
    desk.run("columns a.csv b.csv --stack").exits(0);
}

#[test]
fn an_output_keeps_its_column() {
    let desk = desk();
    let leaf = "otherwise = true, symbol = 'A', name = 'a', outputs.file = '1'";
    let rules = format!("format = 2\nid = 'x'\nstart = 's'\nnodes.s.branches = [{{ {leaf} }}]");
    desk.write("x.toml", rules);
    let run = desk.run("classify a.csv --rules x.toml --stack --format csv");
    assert_has(run.out, ",uscs_file,uscs_file_,uscs_sheet,uscs_rules\n");
}

#[test]
fn a_note_that_many_tables_have_is_given_once() {
    let desk = Desk::new();
    for number in 0..20 {
        desk.write(
            &format!("{number}.csv"),
            "fines,LL,PL,Colour\n90,40,20,red\n",
        );
    }
    let run = desk.run("classify *.csv --stack --format jsonl").exits(0);
    assert_eq!(run.err.matches("`Colour`").count(), 1, "{}", run.err);
    assert_has(&run.err, "all 20 tables");
    // Samples with no id are numbered through the whole stack, so no two share a number.
    assert_eq!(run.results()[19], "20 CL Lean clay");
}

#[test]
fn all_sheets_are_read_as_the_refusal_says() {
    let desk = desk();
    desk.run("classify lab.xlsx")
        .refuses("`--all-sheets --stack`");
    let run = desk.run("classify lab.xlsx --all-sheets --stack --format jsonl");
    assert_eq!(run.results(), BOTH);
    assert_eq!(
        sources(&run),
        json!([["lab.xlsx", "North"], ["lab.xlsx", "South"]])
    );
    assert_has(&run.err, "sheet `Cover` has no tests");
    assert_has(&run.err, "sheet `Empty` has no tests");

    let halves = [
        ("Sieves", "id,fines\nS1,90"),
        ("Limits", "id,LL,PL\nS1,40,20"),
    ];
    desk.write("halves.xlsx", workbook(&halves));
    let run = desk.run("classify halves.xlsx --all-sheets --format jsonl");
    assert_eq!(run.results(), BOTH[..1]);

    desk.write("none.xlsx", workbook(&[("Cover", COVER)]));
    desk.run("classify none.xlsx --all-sheets")
        .refuses("sheet `Cover` has no tests");
    desk.run("classify a.csv --all-sheets")
        .refuses("not a workbook");
}

#[test]
fn a_hidden_sheet_is_named_and_not_read() {
    let mut book = rust_xlsxwriter::Workbook::new();
    for name in ["Shown", "Old"] {
        let sheet = book.add_worksheet().set_name(name).unwrap();
        sheet.set_hidden(name == "Old");
        for (row, line) in (0..).zip(LEAN.lines()) {
            sheet.write_row(row, 0, line.split(',')).unwrap();
        }
    }
    let desk = Desk::new();
    desk.write("lab.xlsx", book.save_to_buffer().unwrap());
    let run = desk.run("classify lab.xlsx --all-sheets --stack --format jsonl");
    assert_eq!(sources(&run), json!([["lab.xlsx", "Shown"]]));
    assert_has(&run.err, "hidden sheets are not read: `Old`");
}

#[test]
fn positions_are_never_dropped_for_a_stacked_file() {
    let desk = desk();
    desk.write(
        "c.ags",
        "GROUP,LLPL\nHEADING,LOCA_ID,SAMP_TOP,LLPL_LL,LLPL_PL\nDATA,BH1,1.50,40,20\n",
    );
    for flag in [
        "--range A1:D2",
        "--cell ll=C2",
        "--layout row-per-sample",
        "--header-rows 1",
    ] {
        desk.run(&format!("classify c.ags a.csv --stack {flag}"))
            .refuses("`c.ags`: ");
    }
    desk.run("classify lab.xlsx a.csv --stack --sheet West --range A1:D2")
        .refuses("`lab.xlsx`: there is no sheet `West`");
}

#[test]
fn a_stacked_table_that_lacks_a_mapped_column_is_named() {
    let desk = desk();
    desk.write("a.csv", LEAN.replace("LL", "Flow"));
    let run = desk.run("classify a.csv b.csv --stack --map ll=Flow --format jsonl");
    assert_eq!(run.results(), BOTH);
    assert_has(&run.err, "`b.csv`: `--map ll=Flow` does not fit this table");
}

#[test]
fn the_library_stacks_files_and_refuses_what_makes_no_sense() {
    let desk = desk();
    let rules = RuleSet::load("d2487-17").unwrap();
    let path = desk.path("lab.xlsx");
    let mut options = ReadOptions::default();
    options.stack = true;
    options.sheet = Some("South".into());
    let mut rows = SampleTable::open(&path, &rules, &options)
        .unwrap()
        .into_rows();
    let row = rows.next().unwrap().unwrap();
    assert_eq!(
        (row.file.as_deref(), row.sheet.as_deref()),
        (path.to_str(), Some("South"))
    );

    options.sheet = None;
    let columns = vec![("fines".to_owned(), Column::Numbers(vec![90.0]))];
    let error = SampleTable::from_columns("table", columns, &rules, &options).unwrap_err();
    assert_has(error, "`stack` is for files");
    options.join = true;
    let error = SampleTable::open(&path, &rules, &options).unwrap_err();
    assert_has(error, "`stack` cannot be used with `join`");
}
