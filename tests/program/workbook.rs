//! The workbook of results.

use std::io::Read;

use crate::common::{Desk, text};
use uscs::RuleSet;

/// One of the XML files inside `out.xlsx`.
fn part(desk: &Desk, name: &str) -> String {
    let file = std::fs::File::open(desk.path("out.xlsx")).unwrap();
    let mut archive = zip::ZipArchive::new(file).unwrap();
    let mut xml = String::new();
    let mut entry = archive.by_name(&format!("xl/{name}.xml")).unwrap();
    entry.read_to_string(&mut xml).unwrap();
    roxmltree::Document::parse(&xml).unwrap();
    xml
}

/// The value of a cell of the results, if it is stored as a number.
fn number(sheet: &str, name: &str) -> Option<f64> {
    let sheet = roxmltree::Document::parse(sheet).unwrap();
    let cell = sheet
        .descendants()
        .find(|it| it.attribute("r") == Some(name))
        .unwrap();
    let value = cell.first_element_child()?.text()?.parse().ok();
    value.filter(|_| cell.attribute("t").is_none())
}

#[test]
fn it_reads_back_with_the_cells_of_the_csv() {
    let desk = Desk::new();
    for input in [
        "examples/samples.csv",
        "examples/sieves.csv --rules aashto-m145",
    ] {
        let run = |flags: &str| desk.run(&format!("classify {input} {flags}"));
        run("-o out.xlsx").exits(0);
        run("-o out.csv").exits(0);
        let again = |file: &str| {
            desk.run(&format!("classify {file} --format csv"))
                .exits(0)
                .out
        };
        assert_eq!(again("out.xlsx"), again("out.csv"));
    }
}

#[test]
fn numbers_are_numbers_and_text_is_never_a_formula() {
    let desk = Desk::new();
    let file =
        "id;fines;ll;pl;note;lot\n007;60,5;40;20;=1+1;1E5\n12;90;40;NP;Forêt \u{1} _x0041_;2,50\n";
    desk.write("lab.csv", file);
    desk.run("classify lab.csv -o out.xlsx").exits(0);
    let sheet = part(&desk, "worksheets/sheet1");
    for (cell, value) in [("B2", 60.5), ("C2", 40.0), ("F3", 2.5), ("P2", 60.5)] {
        assert_eq!(number(&sheet, cell), Some(value), "{cell}");
    }
    for cell in ["A2", "A3", "E2", "F2", "D3"] {
        assert_eq!(number(&sheet, cell), None, "{cell}");
    }
    assert!(!sheet.contains("<f>"));
    assert!(sheet.contains(r#"state="frozen""#) && sheet.contains(r#"<autoFilter ref="A1:W3""#));

    let rows = desk.run("classify out.xlsx --format jsonl").rows();
    assert_eq!(
        [text(&rows[0]["id"]), text(&rows[0]["input"]["note"])],
        ["007", "=1+1"]
    );
    assert!(text(&rows[1]["input"]["note"]).starts_with("Forêt"));
    let strings = part(&desk, "sharedStrings");
    assert!(
        strings.contains(RuleSet::load("d2487-17").unwrap().hash()) && strings.contains("d2487-17")
    );
}

#[test]
fn what_excel_cannot_hold_is_never_lost_in_silence() {
    let desk = Desk::new();
    let with_note = |note: String| {
        desk.write("lab.csv", format!("ll,pl,note\n40,20,{note}\n"));
        desk.run("classify lab.csv -o out.xlsx").exits(0).err
    };
    assert!(!with_note("é".repeat(32_767)).contains("cuts"));
    assert!(with_note("𝄞".repeat(16_384)).contains("cuts 1 cell short"));
    assert!(part(&desk, "sharedStrings").contains("starting with C2"));

    let headers: String = (0..16_380)
        .map(|number| format!(",remark {number}"))
        .collect();
    desk.write(
        "wide.csv",
        format!("ll,pl{headers}\n40,20{}\n", ",x".repeat(16_380)),
    );
    desk.run("classify wide.csv -o wide.xlsx")
        .refuses("at most 16,384 columns");
    assert!(!desk.path("wide.xlsx").exists());
}

#[test]
fn it_is_suggested_for_csv_that_excel_may_open_wrongly() {
    let desk = Desk::new();
    let suggests = |file: &str, output: &str| {
        desk.write("lab.csv", file);
        let run = desk.run(&format!("classify lab.csv -o {output}"));
        run.exits(0).err.contains("`-o results.xlsx`")
    };
    assert!(suggests("id;ll;pl\nA;40;20\n", "out.csv"));
    assert!(suggests("id,ll,pl\nPeña,40,20\n", "out.csv"));
    assert!(suggests("id,ll,pl,año\nA,40,20,1\n", "out.csv"));
    assert!(!suggests("id,ll,pl\nA,40,20\n", "out.csv"));
    assert!(!suggests("id;ll;pl\nPeña;40;20\n", "out.json"));
    assert!(!suggests("id;ll;pl\nPeña;40;20\n", "out.xlsx"));
}
