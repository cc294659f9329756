//! Spreadsheets.

use rust_xlsxwriter::{Format, Formula, Workbook};
use uscs::jobs::{self, ClassifyOptions, TableFormat};
use uscs::{RuleSet, Setting, render};

use crate::support::{
    Classified, assert_asks_for, assert_says, classify, classify_with, open, refusal,
};
use crate::workbook_files::*;

const CLAY: [&str; 1] = ["é1 CL Sandy lean clay"];

pub fn workbook(sheets: &[(&str, bool)]) -> Vec<u8> {
    let mut book = Workbook::new();
    for (name, has_tests) in sheets {
        let sheet = book.add_worksheet().set_name(*name).unwrap();
        sheet.write(0, 0, "Project 12").unwrap();
        if *has_tests {
            sheet
                .write_row(2, 1, ["id", "Gravel", "Fines", "LL", "PL"])
                .unwrap()
                .write(3, 1, "é1")
                .unwrap();
            sheet
                .write_with_format(3, 2, 0.05, &Format::new().set_num_format("0.0%"))
                .unwrap();
            sheet
                .write_with_format(3, 3, 0.57, &Format::new().set_num_format_index(9))
                .unwrap();
            sheet
                .write_with_format(3, 4, 40, &Format::new().set_num_format("0\"%\""))
                .unwrap();
            sheet.write(3, 5, 25.400_000_000_000_006).unwrap();
        }
    }
    book.save_to_buffer().unwrap()
}

#[test]
fn a_workbook_reads_as_it_looks() {
    let run = classify(workbook(&[("Cover", false), ("Lab", true)]));
    assert_eq!(run.results(), CLAY);
    assert_eq!(
        ["gravel", "fines", "ll", "pi"].map(|name| run.value(name)),
        [5.0, 57.0, 40.0, 14.6]
    );
    let two = workbook(&[("Old", true), ("New", true)]);
    assert_asks_for(&refusal(&two), Setting::Sheet);
    let chosen = classify_with(&two, |options| options.sheet = Some("new".into())).has_no_errors();
    assert!(chosen.notes.concat().contains("sheet `New`"));
    assert_says(
        &refusal(&two[..two.len() / 2]),
        "not a workbook that can be read",
    );
}

#[track_caller]
fn assert_notes(run: &Classified, words: &str) {
    assert!(
        run.notes.concat().contains(words),
        "wanted `{words}`: {:?}",
        run.notes
    );
}

#[track_caller]
fn assert_row_error(run: &Classified, row: usize, words: &str) {
    let row = &run.rows[row];
    assert_eq!(row["status"], "error", "{row}");
    assert!(row.to_string().contains(words), "wanted `{words}`: {row}");
}

/// The results as CSV, which repeats the text of every cell.
fn as_csv(file: &[u8]) -> String {
    let rules = RuleSet::load("d2487-17").unwrap();
    let table = open(file, |_| {}).unwrap();
    let how = ClassifyOptions::new(TableFormat::Csv);
    let mut csv = Vec::new();
    jobs::classify(&rules, table, &how, &render::Options::default(), &mut csv).unwrap();
    String::from_utf8(csv).unwrap()
}

#[test]
fn every_kind_gives_formats_merges_and_hidden_parts() {
    for file in [XLSX, XLS, ODS] {
        let run = classify(file);
        assert_eq!(
            run.results()[..6],
            [
                "é1 & 土 CL Sandy lean clay",
                "hidden CH Fat clay",
                "upper PT Peat",
                "lower PT Peat",
                "tall CL Lean clay",
                "date error",
            ]
        );
        assert_eq!(
            ["gravel", "fines", "ll", "pi"].map(|name| run.value(name)),
            [5.0, 57.5, 40.0, 19.75]
        );
        assert_row_error(&run, 5, "2024-03-04");
        assert_row_error(&run, 5, "line 9");
        assert!(as_csv(file).contains("error,0,90,#DIV/0!,20,"));
        assert_notes(&run, "row 4 is hidden");
        assert_notes(&run, "column E is hidden");
        assert_notes(&run, "hidden sheet `Old`");
        let old = classify_with(file, |options| options.sheet = Some("Old".into()));
        assert_eq!(old.value("ll"), 30.0);
        assert_notes(&old, "this sheet is hidden");
    }
}

#[test]
fn a_zero_that_awaits_calculation_is_not_a_value() {
    let mut book = Workbook::new();
    let sheet = book.add_worksheet();
    sheet.write_row(0, 0, ["Fines", "LL", "PL"]).unwrap();
    for (row, result) in [(1, "0"), (2, "25")] {
        sheet.write_row(row, 0, [90, 60]).unwrap();
        sheet
            .write(row, 2, Formula::new("20+5").set_result(result))
            .unwrap();
    }
    let run = classify(book.save_to_buffer().unwrap());
    assert_row_error(&run, 0, "=20+5");
    assert_eq!(run.rows[1]["symbol"], "CH");
}

#[test]
fn a_merged_value_is_shared_by_samples_and_not_by_tests() {
    let plain = Format::new();
    let mut book = Workbook::new();
    let sheet = book.add_worksheet();
    sheet.write_row(0, 0, ["Fines", "LL", "PL"]).unwrap();
    sheet.write(1, 0, 90).unwrap();
    sheet.merge_range(1, 1, 1, 2, "40", &plain).unwrap();
    let run = classify(book.save_to_buffer().unwrap());
    assert_eq!(run.value("ll"), 40.0);
    assert!(run.rows[0]["values"]["pi"].is_null());

    let mut book = Workbook::new();
    let sheet = book.add_worksheet();
    sheet
        .write_column(0, 0, ["id", "Fines", "LL", "PL", "Peat"])
        .unwrap();
    sheet.write_column(0, 1, ["A", "90", "80", "60"]).unwrap();
    sheet.write_column(0, 3, ["B", "90", "80", "60"]).unwrap();
    sheet.merge_range(4, 1, 4, 3, "yes", &plain).unwrap();
    let run = classify(book.save_to_buffer().unwrap());
    assert_eq!(run.results(), ["A PT Peat", "B PT Peat"]);
}

#[test]
fn an_ods_formula_needs_a_saved_value() {
    let cells = ods_cells(&["90", "40"]);
    let row = format!("<table-row>{cells}<table-cell formula='of:=10*2'/></table-row>");
    assert_row_error(&classify(ods(&row)), 0, "=10*2");
}

#[test]
fn memory_follows_the_filled_cells() {
    let cells = ods_cells(&["90", "40"]);
    let file = ods(&format!(
        "<table-row number-rows-repeated='2'>{cells}<table-cell><p>20</p></table-cell></table-row>
        <table-row number-rows-repeated='1000000'><table-cell number-columns-repeated='16384'/></table-row>
        <table-row>{cells}<table-cell><p>bad</p></table-cell><table-cell number-columns-repeated='16000'/>
        <table-cell number-rows-spanned='4000000000' number-columns-spanned='300'><p>x</p></table-cell></table-row>"
    ));
    let run = classify(&file);
    assert_eq!(run.rows.len(), 3);
    assert_eq!(run.rows[1]["symbol"], "CL");
    assert_row_error(&run, 2, "line 1000004");

    let flood = ods("<table-row number-rows-repeated='1000000'>
        <table-cell number-columns-repeated='16384'><p>1</p></table-cell></table-row>");
    assert_says(&refusal(flood), "repeated over too much");
}

#[test]
fn an_xls_from_a_library_has_no_formula_results() {
    // `Fines` goes on in a second record, in wide characters.
    let strings = [
        xls_record(0xfc, &[&[3, 0, 0, 0, 3, 0, 0, 0], b"\x05\0\0Fin"]),
        xls_record(0x3c, &[b"\x01e\0s\0", b"\x02\0\0LL", b"\x02\0\0PL"]),
    ];
    let at = |row, column| [row, 0, column, 0, 0, 0];
    let mut cells = Vec::new();
    for column in 0..3 {
        cells.push(xls_record(0xfd, &[&at(0, column), &[column, 0, 0, 0]]));
    }
    let empty_text = [3, 0, 0, 0, 0, 0, 0xff, 0xff];
    for (row, result) in [(1, empty_text), (2, [0; 8]), (3, 20f64.to_le_bytes())] {
        cells.push(xls_record(0x203, &[&at(row, 0), &90f64.to_le_bytes()]));
        cells.push(xls_record(0x203, &[&at(row, 1), &40f64.to_le_bytes()]));
        cells.push(xls_record(0x06, &[&at(row, 2), &result, &[2, 0]]));
    }
    let run = classify(xls(&strings, &cells));
    assert_row_error(&run, 0, "=");
    assert_row_error(&run, 1, "=");
    assert_eq!(run.rows[2]["symbol"], "CL");
}

pub fn xlsb() -> Vec<u8> {
    let integers = |numbers: &[u32]| Vec::from_iter(numbers.iter().flat_map(|n| n.to_le_bytes()));
    let tab = |state, name| {
        xlsb_record(
            156,
            &[
                &integers(&[state, 1]),
                &xlsb_string("r1"),
                &xlsb_string(name),
            ],
        )
    };
    let wants_recalculation = xlsb_record(157, &[&[0; 24], &[1, 0]]);
    let book = [tab(2, "Old"), tab(0, "Lab"), wants_recalculation];

    let [plain, percent, date] = [0, 1, 2];
    let style = |format| xlsb_record(47, &[&[0, 0, format, 0]]);
    let styles = [
        xlsb_record(44, &[&[164, 0], &xlsb_string("0.0%")]),
        style(9),
        xlsb_record(617, &[]),
        style(0),
        style(164),
        style(14),
    ];

    let row = |row, flags| xlsb_record(0, &[&integers(&[row, 0]), &[0, 0, 0, flags]]);
    let cell = |kind, column, style, value: &[u8]| {
        xlsb_record(kind, &[&integers(&[column, style]), value])
    };
    let text = |column, text| cell(6, column, plain, &xlsb_string(text));
    let whole = |column, style, number: u32| cell(2, column, style, &integers(&[number << 2 | 2]));
    let sheet = [
        xlsb_record(60, &[&integers(&[2, 2, 0, 0]), &[1, 0]]),
        row(0, 0),
        cell(7, 0, plain, &integers(&[0])),
        text(1, "LL"),
        text(2, "PL"),
        row(1, 0),
        cell(5, 0, percent, &0.65f64.to_le_bytes()),
        whole(1, plain, 40),
        whole(2, plain, 20),
        row(2, 0x10),
        whole(1, plain, 60),
        cell(9, 2, plain, &25f64.to_le_bytes()),
        row(3, 0),
        cell(9, 1, plain, &0f64.to_le_bytes()),
        row(4, 0),
        whole(1, date, 45_355),
        row(1_048_575, 0),
        cell(3, 1, plain, &[0x17]),
        text(2, "bad"),
        text(16_383, "x"),
        xlsb_record(176, &[&integers(&[1, 2, 0, 0])]),
    ];
    let links =
        br#"<Relationships><Relationship Id="r1" Target="worksheets/sheet1.bin"/></Relationships>"#;
    zipped(&[
        ("xl/workbook.bin", &book.concat()),
        ("xl/_rels/workbook.bin.rels", links),
        ("xl/styles.bin", &styles.concat()),
        (
            "xl/sharedStrings.bin",
            &xlsb_record(19, &[&[0], &xlsb_string("Fines")]),
        ),
        ("xl/worksheets/sheet1.bin", &sheet.concat()),
    ])
}

#[test]
fn an_xlsb_reads_like_the_other_kinds() {
    let run = classify(xlsb());
    assert_eq!(run.value("fines"), 65.0);
    assert_eq!(run.rows[1]["values"]["fines"].as_f64(), Some(65.0));
    assert_eq!(run.rows[1]["symbol"], "CH");
    assert_row_error(&run, 2, "=");
    assert_row_error(&run, 3, "2024-03-04");
    assert_row_error(&run, 4, "line 1048576");
    assert!(as_csv(&xlsb()).contains(",#REF!,"));
    assert_notes(&run, "row 3 is hidden");
    assert_notes(&run, "column C is hidden");
    assert_notes(&run, "hidden sheet `Old`");
}

#[test]
fn a_password_is_named_as_the_cause() {
    let manifest = b"<manifest><file-entry><encryption-data/></file-entry></manifest>";
    for file in [
        compound_file("EncryptedPackage", b"secret"),
        xls(&[xls_record(0x2f, &[&[1, 0]])], &[]),
        zipped(&[
            ("META-INF/manifest.xml", manifest),
            ("content.xml", b"secret"),
        ]),
    ] {
        assert_says(&refusal(file), "protected by a password");
    }
}

#[test]
fn an_xls_may_have_a_zip_inside() {
    // The offsets in an embedded archive may lead nowhere, and its contents do not matter.
    let mut embedded = zipped(&[("theme.xml", b"<theme/>")]);
    embedded[40] ^= 0xff;
    let cells = [xls_without_pl(), vec![xls_record(0x896, &[&embedded])]].concat();
    assert_eq!(classify(xls(&[], &cells)).value("ll"), 40.0);
}

#[test]
fn an_old_formula_record_gives_its_value() {
    for kind in [0x06, 0x206, 0x406] {
        let result = [&15f64.to_le_bytes()[..], &[0, 0]].concat();
        let cells = [xls_without_pl(), vec![xls_cell(kind, [1, 2, 0], &result)]].concat();
        assert_eq!(classify(xls(&[], &cells)).value("pi"), 25.0);
    }
}

#[test]
fn a_chart_sheet_is_passed_over() {
    // The chart of an `.xls` keeps a copy of what it plots, in the records that cells have.
    let cells = xls_without_pl();
    let binary = xls_of_sheets(
        &[],
        &[(b"\0\x02\x04\0Plot", &cells), (b"\0\0\x03\0Lab", &cells)],
    );
    let mut files = vec![binary];
    let link = b"<Relationship Id='c' Type='http://example.org/chartsheet' Target='chart'/>";
    let xml_tab = b"<sheet name='Plot' id='c'/>".to_vec();
    let binary_tab = xlsb_record(156, &[&[0; 8], &xlsb_string("c"), &xlsb_string("Plot")]);
    for (file, tab) in [
        (xlsx("", "<c><v>90</v></c><c><v>40</v></c>"), xml_tab),
        (xlsb(), binary_tab),
    ] {
        let mut parts = unpacked(&file);
        parts[0].1.splice(0..0, tab);
        parts[1].1.extend(link);
        files.push(packed(&parts));
    }
    for file in files {
        let run = classify(&file);
        assert_eq!(run.value("ll"), 40.0);
        assert!(!run.notes.concat().contains("Plot"), "{:?}", run.notes);
        let chosen = open(&file, |options| options.sheet = Some("Plot".into()));
        assert_says(&chosen.unwrap_err(), "this is a chart");
    }
}

#[test]
fn a_style_may_be_empty_or_have_alternatives() {
    let styles = "<cellXfs><xf/><mc:AlternateContent>
        <mc:Choice Requires='hs'><xf numFmtId='14'/></mc:Choice>
        <mc:Fallback><xf numFmtId='9'/></mc:Fallback>
        </mc:AlternateContent><xf numFmtId='1'/></cellXfs>";
    let cells = "<c s='1'><v>0.9</v></c><c s=''><v>40</v></c><c s='2'><v>15</v></c>";
    let run = classify(xlsx(styles, cells));
    assert_eq!(
        ["fines", "ll", "pi"].map(|name| run.value(name)),
        [90.0, 40.0, 25.0]
    );
}

#[test]
fn markup_that_is_saved_as_a_workbook_is_named() {
    for (file, kind) in [
        (
            "<html><body><table><tr><td>LL</td></tr></table>",
            "a web page (HTML)",
        ),
        (
            "\u{feff}\r\n<TABLE border=1>\n<TR><TD>LL",
            "a web page (HTML)",
        ),
        (
            "<?xml version='1.0'?>\n<!DOCTYPE html>\n<html>",
            "a web page (HTML)",
        ),
        (
            "MIME-Version: 1.0\nContent-Type: multipart/related; boundary=x\n",
            "a web page (MHTML)",
        ),
        (
            "<?xml version='1.0'?><?mso-application progid='Excel.Sheet'?><Workbook>",
            "this is XML",
        ),
    ] {
        assert_says(&refusal(file), kind);
        let with_sheet = open(file, |options| options.sheet = Some("1".into()));
        assert_says(&with_sheet.unwrap_err(), "save it as .xlsx or CSV");
    }
    assert_eq!(classify("<2 µm,LL,PL\n20,40,15\n").value("pi"), 25.0);
}
