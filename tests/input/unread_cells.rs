//! A cell that could change a class is read, or its sample gets a warning.

use crate::common;
use crate::support::{assert_says, classify, classify_with, map, refusal};

const CURVE: &str = "\nSieve (mm),% passing\n19,100\n4.75,100\n2,98\n0.425,92\n0.075,88\n";

#[test]
fn a_line_of_a_form_that_names_a_test_in_unknown_words_warns() {
    for line in [
        "Liquid limit after oven drying at 110 C,40",
        "Cobbles present,yes",
    ] {
        let limits = "Sample,A\nLiquid limit,62\nPlastic limit,38\n";
        let (label, _) = line.split_once(',').unwrap();
        for file in [
            format!("{limits}{line}\n{CURVE}"),
            format!("{limits}{CURVE}\n{line}\n"),
        ] {
            let read = classify(file);
            assert_eq!(read.results(), ["A MH Elastic silt"]);
            read.assert_warns(0, label);
        }
    }
}

#[test]
fn a_limit_of_oven_dried_soil_is_not_suggested_as_the_natural_one() {
    let file = format!(
        "Sample,A\nLiquid limit,62\nPlastic limit,38\n\
         Liquid limit after oven drying at 110 C,40\n{CURVE}"
    );
    classify(&file).assert_warns(0, "ll_oven=B4");
    let run = common::classify(&file, "--cell ll_oven=B4");
    assert_eq!(run.results(), ["A OH Organic silt"]);
}

#[test]
fn of_two_numbers_beside_a_name_neither_is_the_result() {
    let read = classify(format!(
        "Sample,A\nLiquid limit,25,blows,58,%\nPlastic limit,21,%\n{CURVE}"
    ));
    assert_eq!(read.results(), ["A ? ?"]);
    read.assert_warns(0, "Liquid limit");
}

#[test]
fn a_sign_in_a_column_of_its_own_is_a_bound() {
    let read = classify(
        "Sample,Test,Qualifier,Result\n\
         A,Gravel,,0\nA,Fines,,90\nA,Liquid limit,>,45\nA,Plastic limit,,20\n\
         B,Gravel,,0\nB,Fines,,90\nB,Liquid limit,,45\nB,Plastic limit,,20\n",
    );
    assert_eq!(read.results(), ["A ? ?", "B CL Lean clay"]);
    assert_eq!(read.candidate_symbols(0), ["CH", "CL"]);
}

#[test]
fn a_lone_limit_of_oven_dried_soil_warns() {
    let read = classify(
        "Sample,Test,Method,Result\nA,Gravel,D6913,0\nA,Fines,D6913,90\n\
         A,Liquid limit,oven dried,38\nA,Plastic limit,D4318,20\n",
    );
    read.assert_warns(0, "oven");
}

#[test]
fn an_upper_header_covers_every_column_under_it() {
    let read = classify(
        ",,,Natural,,Oven dried,\nSample,Gravel,Fines,LL,PL,LL,PL\n\
         A,0,90,62,38,,\nB,0,90,,,38,30\nC,0,90,62,38,40,30\n",
    );
    assert_eq!(
        read.results(),
        ["A MH Elastic silt", "B ? ?", "C OH Organic silt"]
    );
}

#[test]
fn columns_under_different_upper_headers_are_not_one_test() {
    let file = ",,,Untreated,,After 4 % lime,\nSample,Gravel,Fines,LL,PL,LL,PL\n\
                A,0,90,62,25,,\nB,0,90,,,44,36\n";
    assert_says(&refusal(file), "After 4 % lime");
}

#[test]
fn a_description_of_peat_warns_until_it_is_left_out_and_never_classifies() {
    let file = "Sample,Description,Gravel,Sand,Fines,LL,PL\n\
                A,Soft dark brown fibrous PEAT,45,35,20,NP,NP\n";
    let read = classify(file);
    assert_eq!(read.results(), ["A GM Silty gravel with sand"]);
    read.assert_warns(0, "PEAT");
    let left_out = classify_with(file, map("=Description"));
    assert_eq!(left_out.results(), read.results());
    assert!(left_out.warnings(0).is_empty(), "{left_out:#?}");
}
