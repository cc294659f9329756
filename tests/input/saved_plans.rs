//! A printed form or a table is set up once, and the saved plan reads others like it.

use rust_xlsxwriter::Workbook;

use crate::common::{Desk, project};

const SET_UP: &str = "--range A4:C8 --cell id=E2 --cell ll=F7 --cell pl=F8";
const FORMS: [&str; 2] = [
    "TP1-1 CL Sandy lean clay",
    "TP2-1 SM Silty sand with gravel",
];
const TABLE: &str = "Sample,Gravel,Fines,Upper,Other,PL\nA,0,90,45,60,20\n";

/// A workbook with a sheet for each of these CSV files.
fn workbook(files: &[String]) -> Vec<u8> {
    let mut book = Workbook::new();
    for file in files {
        let sheet = book.add_worksheet();
        let mut reader = csv::ReaderBuilder::new();
        let records = reader.has_headers(false).from_reader(file.as_bytes());
        for (row, record) in (0..).zip(records.into_records()) {
            sheet.write_row(row, 0, &record.unwrap()).unwrap();
        }
    }
    book.save_to_buffer().unwrap()
}

fn with_saved_plan(file: &str, flags: &str) -> Desk {
    let desk = Desk::new();
    desk.write("table.csv", TABLE);
    let line = format!("columns {file} {flags} -o plan.toml");
    desk.run(&line).exits(0);
    desk
}

fn replay(desk: &Desk, arguments: &str) -> Vec<String> {
    let line = format!("classify {arguments} --columns plan.toml --format jsonl");
    desk.run(&line).results()
}

#[test]
fn printed_forms_are_refused_until_they_are_set_up() {
    let desk = with_saved_plan("examples/form-1.csv", SET_UP);
    let forms = ["examples/form-1.csv", "examples/form-2.csv"].map(|name| desk.read(name));
    desk.write("1.xlsx", workbook(&forms[..1]));
    desk.write("2.xlsx", workbook(&forms[1..]));
    desk.write("both.xlsx", workbook(&forms));
    desk.run("classify 1.xlsx").refuses("--range A4:C8");
    for (files, expected) in [
        ("1.xlsx", &FORMS[..1]),
        ("1.xlsx 2.xlsx --stack", &FORMS[..]),
        ("both.xlsx --all-sheets --stack", &FORMS[..]),
    ] {
        let run = desk.run(&format!("classify {files} {SET_UP} --format jsonl"));
        assert_eq!(run.results(), expected, "{files}");
        assert_eq!(replay(&desk, files), expected, "{files}");
    }
}

#[test]
fn a_form_whose_cells_have_moved_is_refused() {
    let desk = with_saved_plan("examples/form-1.csv", SET_UP);
    let form = desk.read("examples/form-1.csv");
    let lower = format!("Draft,,,,,,\n{form}");
    let further_right: String = form.lines().map(|line| format!(",{line}\n")).collect();
    let relabelled = form.replace("Plastic limit", "Plasticity index");
    for moved in [lower, further_right, relabelled] {
        desk.write("moved.csv", moved);
        desk.run("classify moved.csv --columns plan.toml")
            .refuses("moved");
    }
}

#[test]
fn a_plan_saved_without_a_range_reads_a_longer_table_in_another_order() {
    let desk = with_saved_plan("table.csv", "--map ll=Upper");
    let plan: toml::Table = desk.read("plan.toml").parse().unwrap();
    assert_eq!(plan["format"].as_integer(), Some(2));
    assert!(!plan.contains_key("range"), "{plan:?}");
    let rows: String = (0..300).map(|n| format!("20,45,60,S{n},0,90\n")).collect();
    let headers = "Site 4\n\nPL,Upper,Other,Sample,Gravel,Fines\n";
    desk.write("longer.csv", format!("{headers}{rows}"));
    let expected: Vec<String> = (0..300).map(|n| format!("S{n} CL Lean clay")).collect();
    assert_eq!(replay(&desk, "longer.csv"), expected);
}

#[test]
fn flags_win_over_a_saved_plan() {
    let desk = with_saved_plan("table.csv", "--map ll=Upper --range A1:F2");
    desk.write("table.csv", format!("{TABLE}B,0,90,60,45,20\n"));
    assert_eq!(replay(&desk, "table.csv"), ["A CL Lean clay"]);
    assert_eq!(replay(&desk, "table.csv --map ll=Other"), ["A CH Fat clay"]);
    assert_eq!(
        replay(&desk, "table.csv --range A1:F"),
        ["A CL Lean clay", "B CH Fat clay"]
    );

    let desk = with_saved_plan("examples/form-1.csv", SET_UP);
    assert_eq!(
        replay(&desk, "examples/form-1.csv --cell id=B2"),
        ["County roads CL Sandy lean clay"]
    );
}

#[test]
fn a_columns_file_of_format_1_still_loads() {
    let desk = Desk::new();
    let saved = std::fs::read(project("tests/format-1/columns/laboratory.toml")).unwrap();
    desk.write("plan.toml", saved);
    desk.write(
        "table.csv",
        "Bag;4,75;0,075;Upper;PL;PI\nA;0;10;45;20;3\nB;30;45;45,5;20;3\n",
    );
    assert_eq!(
        replay(&desk, "table.csv"),
        ["A CL Lean clay", "B SC Clayey sand with gravel"]
    );
}
