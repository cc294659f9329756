//! AGS3 files.

use crate::support::{assert_says, classify, classify_with, refusal, text};

/// A file from lines whose cells are not yet in quotes. A final comma stays outside them.
fn ags3(lines: &[&str]) -> String {
    let quoted = |line: &&str| match line.strip_suffix(",\\") {
        Some(start) => format!("\"{}\",\r\n", start.replace(',', "\",\"")),
        None => format!("\"{}\"\r\n", line.replace(',', "\",\"")),
    };
    let project = ["**PROJ", "*PROJ_ID", "1"];
    project.iter().chain(lines).map(quoted).collect()
}

const CURVE: [&str; 6] = [
    "**GRAD",
    "*HOLE_ID,*SAMP_TOP,*SAMP_REF,*SAMP_TYPE,*SPEC_REF,*GRAD_SIZE,*GRAD_PERP",
    "<UNITS>,m,,,,mm,%",
    "A,1.5,1,B,x,4.75,100",
    "A,1.5,1,B,x,0.425,95",
    "A,1.5,1,B,x,0.075,90",
];
const LIMITS: [&str; 2] = [
    "**CLSS",
    "*HOLE_ID,*SAMP_TOP,*SAMP_REF,*SAMP_TYPE,*CLSS_NMC,*CLSS_LL,*CLSS_PL,*?CLSS_REM",
];

fn with_limits(rows: &[&str]) -> String {
    ags3(&[&CURVE, &LIMITS[..], rows].concat())
}

#[test]
fn curves_are_joined_to_limits_and_other_tests_are_not_samples() {
    let read = classify(with_limits(&[
        "A,1.500,1,B,22,40,20,",
        "A,2,2,D,19,,,",
        "A,3,3,D,19,0,,",
        "A,4,4,D,19,0,NP,",
    ]));
    assert_eq!(read.results(), ["A 1.5 1 B CL Lean clay", "A 4 4 D ? ?"]);
    assert_eq!(read.rows[1]["values"]["pi"], 0);
    let keys =
        serde_json::json!({"HOLE_ID": "A", "SAMP_TOP": "1.5", "SAMP_REF": "1", "SAMP_TYPE": "B"});
    assert_eq!(read.rows[0]["input"], keys);
    assert!(read.notes.concat().contains("left out (lines 13, 14)"));
}

#[test]
fn headings_units_and_rows_may_be_continued() {
    let read = classify(ags3(&[
        "**GRAD",
        "*HOLE_ID,*SAMP_TOP,\\",
        "*GRAD_SIZE,*GRAD_PERP",
        "<UNITS>,m,\\",
        "um,%",
        "A,1,4750,100",
        "A,1,75,9",
        "<CONT>,,,0",
        "**CLSS",
        "*HOLE_ID,*SAMP_TOP,*CLSS_PREP,*CLSS_LL,*CLSS_PL,\\",
        "<UNITS>,m,,%,%,\\",
        "A,1,natural,,",
        "<CONT>,,,60,25",
        "A,1,ov,40,25",
        "<CONT>,,en dried,,",
    ]));
    assert_eq!(read.results(), ["A 1 OH Organic clay"]);
    let values = ["fines", "ll", "ll_oven"].map(|name| read.value(name));
    assert_eq!(values, [90.0, 60.0, 40.0]);
}

#[test]
fn two_sets_of_limits_are_two_rows_and_limits_may_be_borrowed() {
    let read = classify(with_limits(&["A,1.5,1,B,,40,20,", "A,1.5,1,B,,60,20,"]));
    let expected = [
        "A 1.5 1 B (1 of 2) CL Lean clay",
        "A 1.5 1 B (2 of 2) CH Fat clay",
    ];
    assert_eq!(read.results(), expected);

    let file = with_limits(&["A,1.5,2,D,,40,20,"]);
    assert_eq!(classify(&file).results()[0], "A 1.5 1 B ? ?");
    let paired = classify_with(&file, |options| options.pair_limits = true);
    assert_eq!(paired.results()[0], "A 1.5 1 B CL Lean clay");
}

#[test]
fn a_bad_row_costs_its_sample_and_is_named_as_the_file_names_it() {
    let file = with_limits(&["A,1.5,1,B,,4O,20,", "B,1,1,B,,40,20", "C,1,1,B,,40,20,"]);
    let read = classify(file + "\"D\",\"1\",\"1\",\"B\",\"\",\"40\",\"20\",\"cut o");
    let error = |row: usize| read.rows[row]["error"].to_string();
    assert!(error(0).contains("line 12, column `CLSS_LL`, value `4O`"));
    assert!(error(1).contains("different number of cells"));
    assert_eq!(text(&read.rows[2]["status"]), "incomplete");
    assert!(error(3).contains("quote"));
}

#[test]
fn a_file_that_cannot_be_trusted_is_refused() {
    let cases = [
        (ags3(&[]), "this AGS3 file has no grading (GRAD)"),
        (
            ags3(&CURVE).replace("mm", "phi"),
            "line 6: the unit of GRAD_SIZE in group GRAD is `phi`",
        ),
        (
            ags3(&CURVE).replace("*SPEC_REF", "*?GRAD_PERP"),
            "has the heading GRAD_PERP twice",
        ),
        (
            ags3(&CURVE).replace("HOLE_ID", "HOLE"),
            "group GRAD has no HEADING row with HOLE_ID",
        ),
        (ags3(&CURVE).replace('"', ""), "use the original file"),
        (with_limits(&["<CONT>,,,,,40,20,"]), "no row above it"),
        (
            with_limits(&["A,1,1,B,,40,20,", "<UNITS>,m,,,,,,"]),
            "units only once",
        ),
    ];
    for (file, words) in cases {
        assert_says(&refusal(file), words);
    }
}

#[test]
fn a_table_with_stars_is_not_ags3() {
    let read = classify("id,fines,ll,pl\n\"**A1**\",90,40,20\n");
    assert_eq!(read.value("ll"), 40.0);
}

#[test]
fn files_are_joined_only_within_a_project() {
    let limits = ags3(&[&LIMITS[..], &["A,1.5,1,B,,40,20,"]].concat());
    let other = limits.replacen("\"1\"", "\"2\"", 1);
    assert_eq!(
        crate::joins::join(&ags3(&CURVE), &limits, "").rows().len(),
        1
    );
    assert_eq!(
        crate::joins::join(&ags3(&CURVE), &other, "").rows().len(),
        2
    );
}
