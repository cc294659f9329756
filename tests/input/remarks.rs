//! Cells beside or around the results that change what those mean.

use uscs::Setting;

use crate::support::{assert_asks_for, classify, open, refusal};

const MASSES: &str = "Sieve (mm),Mass retained (g)\n19,0\n4.75,150\n0.425,100\n0.075,50\nPan,2\n";
const CLAY: &str = "Sample,Gravel,Fines,LL,PL\nA,0,90,45,20\n";

fn warnings(file: &str) -> String {
    classify(file).rows[0]["warnings"].to_string()
}

#[test]
fn another_mass_matters_only_where_there_is_no_total() {
    let washed = "Washed through No. 200 (g),698\n";
    assert!(warnings(&format!("{washed}{MASSES}")).contains("no total is given"));
    assert_eq!(
        warnings(&format!("Initial dry mass (g),1000\n{washed}{MASSES}")),
        "[]"
    );
}

#[test]
fn a_total_outside_the_range_is_named_in_a_note() {
    let file = format!("Initial dry mass (g),1000\n{MASSES}");
    let run = crate::support::classify_with(file, |it| it.range = "A2:B".parse().ok());
    assert!(run.notes.concat().contains("`cell: total=B1`"), "{run:#?}");
}

#[test]
fn a_title_may_split_the_fractions_elsewhere_and_a_project_may_have_any_name() {
    assert!(warnings(&format!("Gravel is retained on 2 mm\n{CLAY}")).contains("other sizes"));
    assert_eq!(
        warnings(&format!("Gravel is retained on 4.75 mm\n{CLAY}")),
        "[]"
    );
    assert_eq!(warnings(&format!("Project: Peat Lane\n{CLAY}")), "[]");
}

#[test]
fn a_test_of_dried_soil_is_never_offered_as_the_natural_one() {
    let file = "LL,62\nPL,38\nLL after oven drying,40\nSieve,% passing\n#4,100\n#200,90\n";
    assert!(warnings(file).contains("cell: ll_oven=B3"));
}

#[test]
fn with_one_row_per_test_another_column_may_change_the_test() {
    let file = "Sample,Test,Basis,Result\nA,No. 4,% retained,45\nA,No. 200,% passing,20\n";
    assert_eq!(classify(file).value("gravel"), 45.0);
    let file = "Sample,Test,Method,Result\nA,Gravel,>2 mm,45\nA,LL,,40\n";
    assert!(classify(file).rows[0]["values"]["gravel"].is_null());
    assert!(warnings("Sample,Test,Qualifier,Result\nA,LL,GT,45\nA,PL,,20\n").contains("a bound"));
}

#[test]
fn specimens_of_a_sample_stay_together_unless_a_test_is_repeated() {
    let file = "Sample,Specimen,Test,Result\nA,1,Gravel,0\nA,1,Fines,90\nA,2,LL,45\nA,2,PL,20\n";
    assert_eq!(classify(file).results(), ["A CL Lean clay"]);
    assert_eq!(classify(format!("{file}A,2,Fines,30\n")).rows.len(), 2);
}

#[test]
fn a_count_of_the_sieves_is_no_part_of_their_headers() {
    let run = classify("No.,Sieve (mm),% passing\n1,19,100\n2,4.75,80\n3,0.075,4\n");
    assert_eq!((run.rows.len(), run.value("fines")), (1, 4.0));
}

#[test]
fn a_row_of_data_that_looks_like_headers_gives_a_question() {
    let file =
        "Test,Sizes,A,B\nGravel,> 2 mm,45,10\nFines,< 0.063 mm,20,48\nLL,,35,35\nPL,,20,20\n";
    assert_asks_for(&refusal(file), Setting::Layout);
}

#[test]
fn a_range_with_only_headers_is_refused() {
    let error = open(CLAY, |it| it.range = "A1:E1".parse().ok()).unwrap_err();
    assert_asks_for(&error, Setting::Range);
}
