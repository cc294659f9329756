//! Limits of 0, and the noise of floating point in computed columns.

use uscs::table::ZeroLimits;
use uscs::{RuleSet, Sample};

use crate::support::{Classified, classify, classify_with};

const ZEROS: &str = "id,gravel,sand,fines,LL,PL,PI\n\
    all,0,5,95,0,0,0\nformula,0,5,95,65,0,65\nempty,0,5,95,65,0,\nreal,0,5,95,45,20,25\n";

fn names_the_setting(run: &Classified) -> Vec<bool> {
    let warnings = run.rows.iter().map(|row| row["warnings"].to_string());
    warnings
        .map(|text| text.contains("zero_limits") || text.contains("zero-limits"))
        .collect()
}

fn with_meaning(file: &str, meaning: ZeroLimits) -> Classified {
    classify_with(file, |options| options.zero_limits = Some(meaning))
}

#[test]
fn a_pl_of_0_is_non_plastic_and_warns_until_that_is_stated() {
    let expected = [
        "all ML Silt",
        "formula MH Elastic silt",
        "empty MH Elastic silt",
        "real CL Lean clay",
    ];
    let unstated = classify(ZEROS);
    assert_eq!(unstated.results(), expected);
    assert_eq!(names_the_setting(&unstated), [true, true, true, false]);
    let stated = with_meaning(ZEROS, ZeroLimits::NonPlastic);
    assert_eq!(stated.results(), expected);
    assert_eq!(names_the_setting(&stated), [false; 4]);
}

#[test]
fn a_missing_pl_takes_with_it_only_the_limits_that_were_not_measured() {
    let run = with_meaning(&format!("{ZEROS}own,0,5,95,45,0,25\n"), ZeroLimits::Missing);
    let limits = run
        .rows
        .iter()
        .map(|row| ["ll", "pi"].map(|name| row["values"][name].as_f64()));
    let measured = [Some(45.0), Some(25.0)];
    assert_eq!(
        Vec::from_iter(limits),
        [
            [None, None],
            [Some(65.0), None],
            [Some(65.0), None],
            measured,
            measured
        ]
    );
    assert_eq!(names_the_setting(&run), [false; 5]);
}

#[test]
fn the_meaning_of_0_applies_to_every_kind_of_file() {
    let json = r#"[{"id": "A", "gravel": 0, "fines": 95, "ll": 0, "pl": 0}]"#;
    let ags = "GROUP,LLPL\nHEADING,LOCA_ID,LLPL_LL,LLPL_PL\nDATA,A,0,0\n";
    let diggs = "<Diggs><measurement><Test><ResultSet><parameters><PropertyParameters>\
        <Property><propertyClass>plastic_limit</propertyClass></Property></PropertyParameters>\
        </parameters><dataValues>0</dataValues></ResultSet></Test></measurement></Diggs>";
    for file in [json, ags, diggs] {
        assert_eq!(classify(file).value("pi"), 0.0);
        assert_eq!(names_the_setting(&classify(file)), [true]);
        let missing = with_meaning(file, ZeroLimits::Missing).has_no_errors();
        assert!(missing.rows[0]["values"]["pi"].is_null(), "{file}");
    }
}

#[test]
fn an_ll_of_0_is_missing_only_when_it_is_alone_in_a_file() {
    let file = "id,gravel,fines,LL,PL,PI\nalone,0,95,0,,\npi,0,95,0,,0\nword,0,95,0,NP,\n";
    for run in [classify(file), with_meaning(file, ZeroLimits::NonPlastic)] {
        assert_eq!(run.results(), ["alone ? ?", "pi ML Silt", "word ML Silt"]);
    }
    let typed = Sample::builder().gravel(0.0).fines(95.0).ll(0.0);
    let rules = RuleSet::load("d2487-17").unwrap();
    assert_eq!(
        rules.classify(&typed.build().unwrap()).unwrap().symbol(),
        Some("ML")
    );
}

#[test]
fn noise_does_not_move_a_computed_value_off_a_boundary() {
    let run = classify(
        "id,gravel,sand,fines,LL,PL,PI\n\
         pi,0,10,90,22.1,15.1,7.000000000000002\n\
         edge,0,10,90,22.1,15.1,7.000000001\n\
         real,0,10,90,22.1,15.1,7.00000001\n\
         ll,0,10,90,22.100000000000001,15.1,7\n\
         fines,0.1,49.9,49.99999999999999,40,20,20\n\
         gravel,14.999999999999993,55.1,29.9,40,20,20\n\
         longest,14.99999999999,55.1000000000100001,29.9,40,20,20\n",
    );
    let expected = [
        "pi CL-ML Silty clay",
        "edge CL-ML Silty clay",
        "real CL Lean clay",
        "ll CL-ML Silty clay",
        "fines CL Sandy lean clay",
        "gravel SC Clayey sand with gravel",
        "longest SC Clayey sand",
    ];
    assert_eq!(run.results(), expected);
}

#[test]
fn the_warning_of_a_pl_of_0_survives_a_join() {
    let run = crate::joins::join("id,gravel,fines\nA,0,95\n", "id,LL,PL\nA,65,0\n", "");
    crate::joins::assert_has(&run.rows()[0]["warnings"], "--zero-limits missing");
}
