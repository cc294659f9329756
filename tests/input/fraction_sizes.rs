//! Reading fractions and curves under rules that divide a soil at other sizes.

use serde_json::{Value, json};

use crate::common::rule_files::{classify_under, run_under};
use crate::common::{Run, classify};

const METRIC: &str = r#"
format = 2
id = "metric"
extends = "d2487-17"

[sizes]
top = 63
gravel = 2
fines = 0.063
"#;

#[test]
fn a_curve_is_split_at_the_sizes_of_the_rules() {
    let data = "id,75 mm,63 mm,2 mm,0.063 mm\nA,90,80,60,20\n";
    let run = classify_under(METRIC, data, "");
    let values = &run.rows()[0]["values"];
    let found = ["gravel", "sand", "fines", "plus_top", "plus_75mm"].map(|key| &values[key]);
    assert_eq!(found, [25, 50, 25, 20, 10]);
    assert!(!run.err.contains("typed fractions"), "{}", run.err);
}

#[test]
fn a_bare_200_is_the_same_sieve_under_any_sizes() {
    let rows = classify_under(METRIC, "id,4,10,40,200,230\nA,100,90,70,40,35\n", "").rows();
    assert_eq!(rows[0]["values"]["gravel"], 10);
    assert_eq!(rows[0]["values"]["fines"], 35);
    // No. 200 is not where these fines begin.
    for header in [
        "P200",
        "% passing 200",
        "-200",
        "Fines (-#200)",
        "Fines (No. 200)",
    ] {
        let rows = classify_under(METRIC, &format!("id,{header},ll\nA,40,30\n"), "").rows();
        assert_eq!(rows[0]["values"]["fines"], Value::Null, "{header}");
    }
}

#[test]
fn the_summary_says_how_typed_fractions_are_taken() {
    let note = "gravel 2 to 63 mm, sand 0.063 to 2 mm, fines under 0.063 mm";
    let data = "gravel,sand,fines\n10,30,60\n";
    assert!(classify_under(METRIC, data, "").err.contains(note));
    assert!(
        run_under(METRIC, "", "classify --rules rules.toml --fines 60")
            .err
            .contains(note)
    );
    assert!(!classify(data, "").err.contains("typed fractions"));
}

#[test]
fn a_fraction_is_read_only_at_the_sizes_of_the_rules() {
    let metric = "id,Gravel (2-63 mm),Sand,Fines (<0.063 mm),ll\nA,10,30,60,40\n";
    let usual = "id,Gravel (4.75-75 mm),Sand,Fines (<0.075 mm),ll\nA,10,30,60,40\n";
    let sand = |run: Run| run.rows()[0]["values"]["sand"].clone();
    assert_eq!(sand(classify_under(METRIC, metric, "")), 30);
    assert_eq!(sand(classify(usual, "")), 30);
    for run in [classify_under(METRIC, usual, ""), classify(metric, "")] {
        assert!(run.err.contains("different sizes"), "{}", run.err);
        assert_eq!(sand(run), Value::Null);
    }
}

#[test]
fn silt_or_clay_at_other_sizes_keeps_out_the_fractions_that_it_borders() {
    let values = |headers: &str| {
        let run = classify(
            format!("{headers},LL\n40,40,20,30\n"),
            "--rules usda-texture",
        );
        let values = &run.rows()[0]["values"];
        json!([values["sand"], values["passing_0.002"]])
    };
    assert_eq!(values("Sand,Silt (2-50 µm),Clay"), json!([40, 20]));
    assert_eq!(values("Sand,Silt (2-63 µm),Clay"), json!([null, 20]));
    assert_eq!(values("Sand,Silt,Clay (<0.005 mm)"), json!([40, null]));
    assert_eq!(values("Sand,Silt (5-50 µm),Clay"), json!([40, null]));
}

#[test]
fn the_fractions_of_an_ags4_summary_are_exact_at_their_own_sizes() {
    let keys = r#""LOCA_ID","SAMP_TOP","SAMP_REF","SAMP_TYPE","SAMP_ID""#;
    let data = format!(
        "\"GROUP\",\"GRAG\"\n\"HEADING\",{keys},\"GRAG_VCRE\",\"GRAG_GRAV\",\"GRAG_SAND\",\"GRAG_FINE\"\n\
         \"DATA\",\"BH1\",\"1\",\"1\",\"B\",\"A\",\"20\",\"20\",\"40\",\"20\"\n"
    );
    let values = &classify_under(METRIC, &data, "").rows()[0]["values"];
    let found = ["gravel", "sand", "fines", "plus_top"].map(|key| &values[key]);
    assert_eq!(found, [25, 50, 25, 20]);
}

#[test]
fn no_message_names_the_usual_top_size_under_other_sizes() {
    let data = "id,d60,cobbles,50 mm,2 mm,0.063 mm\nA,70,,,,\nB,,15,,,\nC,,,80,50,10\n";
    let run = classify_under(METRIC, data, "");
    assert!(
        run.out.contains("63 mm") && !run.out.contains("75 mm"),
        "{}",
        run.out
    );
}
