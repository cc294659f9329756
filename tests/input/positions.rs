//! The user says where a table is and how it is laid out.

use crate::common::{Desk, classify};

const TWO_CLAYS: [&str; 2] = ["A CL Lean clay", "B CH Fat clay"];
const TABLE: &str = "Sample,Gravel,Fines,LL,PL\nA,0,90,45,20\nB,0,90,60,25\n";

#[test]
fn each_layout_can_be_named_and_one_that_does_not_fit_is_refused() {
    let files = [
        ("row-per-sample", TABLE),
        (
            "column-per-sample",
            "Sample,A,B\nGravel,0,0\nFines,90,90\nLL,45,60\nPL,20,25\n",
        ),
        (
            "row-per-sieve",
            "Sample,Size (mm),% passing,LL,PL\nA,4.75,100,45,20\nA,0.075,90,45,20\n\
             B,4.75,100,60,25\nB,0.075,90,60,25\n",
        ),
        (
            "row-per-test",
            "Sample,Test,Result\nA,Gravel,0\nA,Fines,90\nA,LL,45\nA,PL,20\n\
             B,Gravel,0\nB,Fines,90\nB,LL,60\nB,PL,25\n",
        ),
        (
            "pairs",
            "Sample,LL,PL,Size 1 (mm),Passing 1,Size 2 (mm),Passing 2\n\
             A,45,20,4.75,100,0.075,90\nB,60,25,4.75,100,0.075,90\n",
        ),
    ];
    for (layout, file) in files {
        let flag = format!("--layout {layout}");
        assert_eq!(classify(file, &flag).results(), TWO_CLAYS, "{layout}");
    }
    for layout in ["row-per-sieve", "row-per-test", "pairs"] {
        classify(TABLE, &format!("--layout {layout}")).refuses("--");
    }
    classify(files[3].1, "--layout row-per-sample").refuses("--");
    let turned = classify(TABLE, "--layout column-per-sample");
    assert!(
        turned.code != 0 && !turned.out.contains("clay"),
        "{turned:#?}"
    );
    classify(TABLE, "--layout sideways").refuses("row-per-sample");
}

#[test]
fn nothing_outside_a_range_is_read() {
    let file = "Old,LL,PL,,,\nZ,20,10,,,\n,Sample,Gravel,Fines,LL,PL,Peat\n\
                x,A,0,90,45,20,yes\ny,B,0,90,60,25,yes\n";
    for range in ["B3:F", "B3:F5", "b3:f5"] {
        let run = classify(file, &format!("--range {range}"));
        assert_eq!(run.results(), TWO_CLAYS, "{range}");
        assert!(!run.out.contains("is not read"), "{}", run.out);
    }
}

#[test]
fn filled_rows_under_a_closed_range_give_a_warning() {
    let run = classify(TABLE, "--range A1:E2");
    assert_eq!(run.results(), TWO_CLAYS[..1]);
    let warnings = run.rows()[0]["warnings"].to_string();
    assert!(warnings.contains("cell A3"), "{run:#?}");
}

#[test]
fn the_rows_of_a_text_file_are_numbered_as_a_spreadsheet_shows_them() {
    for above in ["\"Site 4,\nnorth\",\n", "sep=,\nSite 4,\n", "\n"] {
        let run = classify(format!("{above}{TABLE}"), "--range A2:E4");
        assert_eq!(run.results(), TWO_CLAYS, "{above}");
    }
}

#[test]
fn the_number_of_header_rows_can_be_given() {
    let positions = "--map id=@A --map gravel=@B --map fines=@C --map ll=@D --map pl=@E";
    let rows = "A,0,90,45,20\nB,0,90,60,25\n";
    let none = classify(rows, &format!("--header-rows 0 {positions}"));
    assert_eq!(none.results(), TWO_CLAYS);
    assert_eq!(classify(TABLE, "--header-rows 1").results(), TWO_CLAYS);
    let split = format!("Sample,Gravel,Fines,Liquid,Plastic\n,,,limit,limit\n{rows}");
    assert_eq!(classify(split, "--header-rows 2").results(), TWO_CLAYS);
}

#[test]
fn a_cell_gives_its_value_to_every_sample() {
    let file = "Upper,45\nLower,20\n\nSample,Gravel,Fines\nA,0,90\nB,0,20\n";
    let run = classify(file, "--cell ll=B1 --cell pl=B2");
    assert_eq!(run.results(), ["A CL Lean clay", "B SC Clayey sand"]);
}

#[test]
fn a_sheet_with_no_table_is_one_sample() {
    let file = "Bag,A,,Stones,0\nWash,90,,,\nUpper,45,,Lower,20\n";
    let cells = "--cell id=B1 --cell gravel=E1 --cell fines=B2 --cell ll=B3 --cell pl=E3";
    assert_eq!(classify(file, cells).results(), TWO_CLAYS[..1]);
}

#[test]
fn a_position_is_of_the_sheet_whatever_the_range() {
    let across = ",,Sample,Gravel,Fines,PL,Upper\n,,A,0,90,20,45\n,,B,0,90,25,60\n";
    for flags in ["--map ll=@G", "--map ll=@G --range C1:G"] {
        assert_eq!(classify(across, flags).results(), TWO_CLAYS, "{flags}");
    }
    let down = "\n".repeat(13) + "Sample,A,B\nGravel,0,0\nFines,90,90\nPL,20,25\nUpper,45,60\n";
    for flags in ["--map ll=@18", "--map ll=@18 --range A14:C"] {
        assert_eq!(classify(&down, flags).results(), TWO_CLAYS, "{flags}");
    }
}

#[test]
fn a_header_wins_over_the_position_that_it_spells() {
    let file = "Sample,@G,Gravel,Fines,PL,Tin,Other\nA,45,0,90,20,1,70\nB,60,0,90,25,2,30\n";
    assert_eq!(classify(file, "--map ll=@G").results(), TWO_CLAYS);
}

#[test]
fn the_mapping_suggested_for_a_header_with_a_line_break_works() {
    let desk = Desk::new();
    desk.write("data", TABLE.replace("LL", "\"Lab LL\nrerun\""));
    let notes = desk.run("classify data").err;
    let suggestion = notes.split('`').find(|it| it.starts_with("--map "));
    let mapping = suggestion.expect(&notes).trim_start_matches("--map ");
    assert!(!mapping.contains('\n'), "{notes}");
    let argument = mapping.replace(['"', '\''], "").replace(' ', "~");
    let run = desk.run(&format!("classify data --format jsonl --map {argument}"));
    assert_eq!(run.results(), TWO_CLAYS);
}
