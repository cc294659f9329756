//! What a cell's number format makes of its value, in each kind of workbook.

use rust_xlsxwriter::{Format, Workbook};

use crate::support::{classify, open};
use crate::workbook_files::*;

/// A format, a number, what a spreadsheet shows, and what is read.
const CASES: &[(&str, f64, &str, &str)] = &[
    (r#""<"0"#, 4.0, "<4", "<4"),
    (r"\<0.0", 4.26, "<4.3", "<4.26"),
    (r#"">"General" g""#, 50.0, ">50 g", ">50"),
    (r#""<"0%"#, 0.05, "<5%", "<5%"),
    (r#""<="0"%""#, 5.0, "<=5%", "<=5%"),
    (r#"[<5]"<5";0"#, 2.0, "<5", "<5"),
    (r#"[<5]"<5";0"#, 7.5, "8", "7.5"),
    (r#"0;"<"0"#, -4.0, "<4", "<4"),
    (r#"0;"<"0"#, 4.0, "4", "4"),
    (r#"0;-0;"NP";@"#, 0.0, "NP", "NP"),
    (r#"[=0]"NP";0"#, 12.0, "12", "12"),
    (r#"# ?/?\""#, 0.75, " 3/4\"", "3/4\""),
    (r#"# ?/8" in""#, 1.5, "1 1/2 in", "1 1/2 in"),
    (r#"0"/8"\""#, 3.0, "3/8\"", "3/8\""),
    (r"\N\o\.\ 0", 200.0, "No. 200", "No. 200"),
    (r"\#0", 4.0, "#4", "#4"),
    (r#"0" µm""#, 75.0, "75 µm", "75 µm"),
    (r#""BH-"000"#, 7.0, "BH-007", "BH-007"),
    (r#""B;1-"@"#, 7.0, "B;1-7", "B;1-7"),
    (r"00\-000", 1002.0, "01-002", "01-002"),
    (r#"0"A""#, 12.0, "12A", "12A"),
    // Units, labels and punctuation add nothing.
    (r#"0.0 "%""#, 12.34, "12.3 %", "12.34"),
    (r"0\%_%", 1.0, "1%", "1"),
    (r#"#,##0 "g""#, 1234.5, "1,235 g", "1234.5"),
    (r#"[Red]0.00 "mm""#, 0.075, "0.08 mm", "0.075"),
    (r#"0.0 "m""#, 1.25, "1.3 m", "1.25"),
    (r#""D10 = "0.0"#, 0.25, "D10 = 0.3", "0.25"),
    (
        r#"_(* #,##0_);_(* \(#,##0\);_(* "-"??_);_(@_)"#,
        0.0,
        " - ",
        "0",
    ),
    (r"0;\(0\)", -3.0, "(3)", "-3"),
    (";;;", 3.0, "", "3"),
    ("0.00E+00", 0.075, "7.50E-02", "0.075"),
    ("General", 0.5, "0.5", "0.5"),
    ("0.0 %", 0.5, "50.0 %", "50%"),
    ("[<=1]0%;0", 1.0, "100%", "100%"),
    ("[<=1]0%;0", 65.0, "65", "65"),
];

/// The text of the last cell of the first sample.
fn last_cell(file: Vec<u8>) -> String {
    let row = open(file, |_| {}).unwrap().into_rows().next().unwrap();
    row.unwrap().cells[2].clone()
}

fn in_xlsx(code: &str, number: f64) -> Vec<u8> {
    let code = code.replace('<', "&lt;");
    let styles = format!(
        "<numFmts><numFmt numFmtId='164' formatCode='{code}'/></numFmts>
        <cellXfs><xf/><xf numFmtId='164'/></cellXfs>"
    );
    xlsx(
        &styles,
        &format!("<c><v>90</v></c><c><v>40</v></c><c s='1'><v>{number}</v></c>"),
    )
}

pub fn in_xls(code: &str, number: f64, from_1904: bool) -> Vec<u8> {
    let globals = [
        xls_record(0x22, &[&[from_1904.into(), 0]]),
        xls_record(0x41e, &[&[164, 0], &xls_string(code)]),
        xls_record(0xe0, &[&[0; 4]]),
        xls_record(0xe0, &[&[0, 0, 164, 0]]),
    ];
    let mut cells = xls_without_pl();
    cells.push(xls_cell(0x203, [1, 2, 1], &number.to_le_bytes()));
    xls(&globals, &cells)
}

fn in_xlsb(code: &str, number: f64) -> Vec<u8> {
    let styles = [
        xlsb_record(44, &[&[164, 0], &xlsb_string(code)]),
        xlsb_record(617, &[]),
        xlsb_record(47, &[&[0; 4]]),
        xlsb_record(47, &[&[0, 0, 164, 0]]),
    ];
    let row = |row| xlsb_record(0, &[&[row], &[0; 11]]);
    let text = |text| xlsb_record(17, &[&[0; 4], &xlsb_string(text)]);
    let formatted = xlsb_record(16, &[&[1, 0, 0, 0], &number.to_le_bytes()]);
    let sheet = [
        row(0),
        text("Fines"),
        text("LL"),
        text("PL"),
        row(1),
        text("90"),
        text("40"),
        formatted,
    ];
    let tab = xlsb_record(156, &[&[0; 8], &xlsb_string("r1"), &xlsb_string("Lab")]);
    zipped(&[
        ("xl/workbook.bin", &tab),
        (
            "xl/_rels/workbook.bin.rels",
            b"<Relationship Id='r1' Target='sheet.bin'/>",
        ),
        ("xl/styles.bin", &styles.concat()),
        ("xl/sheet.bin", &sheet.concat()),
    ])
}

pub fn in_ods(code: &str, number: f64, shown: &str) -> Vec<u8> {
    let kind = if code.ends_with("0%") {
        "percentage"
    } else {
        "float"
    };
    let cells = ods_cells(&["90", "40"]);
    let shown = shown.replace('<', "&lt;");
    let cell =
        format!("<table-cell value-type='{kind}' value='{number}'><p>{shown}</p></table-cell>");
    ods(&format!("<table-row>{cells}{cell}</table-row>"))
}

#[test]
fn text_in_a_format_counts_unless_it_is_a_unit() {
    for &(code, number, shown, read) in CASES {
        let files = [
            in_xlsx(code, number),
            in_xlsb(code, number),
            in_xls(code, number, false),
            in_ods(code, number, shown),
        ];
        assert_eq!(files.map(last_cell), [read; 4], "{code}");
    }
}

#[test]
fn days_are_counted_as_excel_counts_them() {
    for (code, serial, from_1904, date) in [
        ("[$-409]d-mmm;@", 1.0, false, "1900-01-01"),
        ("[h]:mm:ss.0", 61.0, false, "1900-03-01"),
        (r#""on "d/m"#, 36_585.0, false, "2000-02-29"),
        ("d/m", 45_355.395_833_333, false, "2024-03-04 09:30"),
        ("d/m", 0.0, true, "1904-01-01"),
        ("d/m", 1e300, false, "#VALUE!"),
    ] {
        assert_eq!(last_cell(in_xls(code, serial, from_1904)), date);
    }
}

#[test]
fn formats_make_ids_sieves_and_bounds() {
    let mut book = Workbook::new();
    let sheet = book.add_worksheet();
    sheet.write_row(0, 0, ["Sample", "LL", "PI"]).unwrap();
    let format = |code| Format::new().set_num_format(code);
    sheet
        .write_with_format(1, 0, "7a", &format(r#""BH-"@"#))
        .unwrap();
    for (row, column, number, code) in [
        (0, 3, 0.75, r#"?/?\""#),
        (0, 4, 4.0, r"\#0"),
        (0, 5, 200.0, r#""No. "0"#),
        (1, 1, 22.0, r#"0"%""#),
        (1, 2, 4.0, r#""<"0"#),
        (1, 3, 100.0, "0"),
        (1, 4, 98.0, "0"),
        (1, 5, 90.0, "0"),
    ] {
        sheet
            .write_with_format(row, column, number, &format(code))
            .unwrap();
    }
    assert_eq!(
        classify(book.save_to_buffer().unwrap()).results(),
        ["BH-7a ML Silt"]
    );
}

#[test]
fn a_unit_of_size_in_a_format_is_applied_once() {
    for (header, number, code) in [
        ("D10", 0.12, r#"0.0 "mm""#),
        ("D10 (µm)", 120.0, r#"0 "µm""#),
        ("D10", 120.0, r#"0 "µm""#),
    ] {
        let mut book = Workbook::new();
        let sheet = book.add_worksheet();
        sheet.write_row(0, 0, ["Fines", "D60", header]).unwrap();
        sheet.write_row(1, 0, [2.0, 1.2]).unwrap();
        let format = Format::new().set_num_format(code);
        sheet.write_with_format(1, 2, number, &format).unwrap();
        assert_eq!(classify(book.save_to_buffer().unwrap()).value("cu"), 10.0);
    }
}
