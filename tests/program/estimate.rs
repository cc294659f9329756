//! Curves that nearly reach, estimates across wide gaps, and advice on incomplete samples.

use crate::common::{Desk, classify, items, text, uscs};
use serde_json::Value;
use uscs::table::{ReadOptions, SampleTable};
use uscs::{RuleSet, Sample};

/// `gap` needs the fines between 0.063 and 2 mm. `clay` has a gap that its class does not depend on.
const GAPS: &str = "id,passing_2,passing_0.425,passing_0.075,passing_0.063,passing_0.002,ll,pl
gap,100,,,26,,31,15
clay,100,98,95,,8,45,20
";
const RELIES: &str = "the result relies on an estimate";

fn one(flags: &str) -> Value {
    let run = uscs(&format!("classify {flags} --format jsonl")).exits(0);
    run.rows().remove(0)
}

fn fines(row: &Value) -> Option<f64> {
    row["values"]["fines"].as_f64()
}

fn warnings(row: &Value) -> String {
    Vec::from_iter(items(&row["warnings"]).iter().map(text)).join(" | ")
}

fn assert_near(found: Option<f64>, expected: f64) {
    assert!((found.unwrap() - expected).abs() < 0.01, "{found:?}");
}

#[test]
fn a_curve_is_extended_from_the_french_sieve_and_from_no_coarser_one() {
    let row = one("--passing 2=100 --passing 0.1=63 --passing 0.08=61 --ll 38 --pl 19");
    assert_near(fines(&row), 60.42);
    assert_eq!(row["name"], "Sandy lean clay");
    assert!(warnings(&row).contains("to 0.075 mm from the finest sieve, 61 % at 0.08 mm"));

    assert_eq!(fines(&one("--passing 0.1=63 --passing 0.081=61")), None);
    assert_eq!(
        fines(&one("--passing 0.08=61")),
        None,
        "one sieve has no slope"
    );
    assert_near(fines(&one("--passing 2=93 --passing 0.08=61")), 60.36);
}

#[test]
fn measured_values_bound_an_extension_and_win_over_it() {
    let steep = "--passing 0.1=90 --passing 0.08=20";
    assert_eq!(fines(&one(steep)), Some(0.0));
    assert_eq!(fines(&one(&format!("{steep} --clay 15"))), Some(15.0));
    assert_eq!(
        fines(&one(&format!("{steep} --passing 0.002=15"))),
        Some(15.0)
    );
    let typed = one(&format!("{steep} --fines 18"));
    assert_eq!(
        (fines(&typed), warnings(&typed)),
        (Some(18.0), String::new())
    );
    let bounded = one(&format!("{steep} --fines >12"));
    assert_eq!(
        (fines(&bounded), text(&bounded["status"])),
        (None, "incomplete")
    );
}

#[test]
fn only_a_row_that_relies_on_an_estimate_changes_and_it_says_so() {
    let plain = classify(GAPS, "").rows();
    let estimated = classify(GAPS, "--estimate").rows();
    assert_eq!(plain[0]["status"], "incomplete");
    assert_eq!(estimated[0]["name"], "Clayey sand");
    assert_near(fines(&estimated[0]), 29.73);
    assert!(warnings(&estimated[0]).starts_with(RELIES));
    assert!(warnings(&estimated[0]).contains("fines 29.7314 %"));
    assert_eq!(estimated[1], plain[1]);
}

#[test]
fn an_estimate_never_replaces_or_contradicts_a_typed_value() {
    let curve = "--passing 50=100 --passing 0.063=26 --ll 31 --pl 15 --estimate";
    let row = one(&format!("{curve} --fines 27"));
    assert_eq!(fines(&row), Some(27.0));
    assert_near(row["values"]["gravel"].as_f64(), 26.43);
    for typed in ["--fines >40", "--sand 5"] {
        let row = one(&format!("{curve} {typed}"));
        assert_eq!((fines(&row), warnings(&row)), (None, String::new()));
    }

    let clean = "--passing 4.75=100 --passing 0.075=2 --estimate";
    assert_eq!(one(clean)["symbol"], "SP");
    assert!(warnings(&one(clean)).contains("D10 0.105228 mm"));
    assert_eq!(one(&format!("{clean} --cu 9"))["values"]["cu"], 9.0);
}

#[test]
fn an_estimate_goes_at_most_one_sieve_below_the_finest() {
    let row = one("--passing 0.3=100 --passing 0.15=80 --ll 40 --pl 20 --estimate");
    assert_near(fines(&row), 60.0);
    assert!(warnings(&row).contains(RELIES));
    assert_eq!(
        fines(&one("--passing 0.5=100 --passing 0.25=80 --estimate")),
        None
    );
}

#[test]
fn a_gap_around_the_top_size_is_estimated_too() {
    let curve = "--rules usda-texture --passing 20=100 --passing 0.2=60 --passing 0.05=40 --passing 0.002=20";
    let row = one(&format!("{curve} --estimate"));
    assert_near(fines(&row), 50.0);
    assert!(warnings(&row).contains(RELIES));
}

#[test]
fn the_setting_is_suggested_only_where_it_would_settle_a_row() {
    let desk = Desk::new();
    desk.write("gaps.csv", format!("{GAPS}no limits,100,,,26,,,\n"));
    let run = desk.run("classify gaps.csv");
    assert_eq!(run.out.matches("`--estimate` would settle it").count(), 1);
    assert!(run.err.contains("`--estimate` would settle 1 sample,"));
    assert!(
        !desk
            .run("classify gaps.csv --format csv")
            .out
            .contains("estimate")
    );
    assert!(
        !desk
            .run("classify gaps.csv --estimate")
            .err
            .contains("would settle")
    );
}

#[test]
fn every_command_that_takes_samples_estimates_and_says_so() {
    let desk = Desk::new();
    desk.write("gaps.csv", GAPS);
    for command in [
        "explain gaps.csv --id gap",
        "report gaps.csv",
        "classify gaps.csv --round",
    ] {
        let run = desk.run(&format!("{command} --estimate")).exits(0);
        assert!(run.out.contains(RELIES), "{command}");
    }
    let run = desk.run("diff d2487-17 is-1498 --data gaps.csv --estimate");
    assert!((run.out + &run.err).contains("rely on an estimate"));
    desk.write(
        "soil.csv",
        "id,passing_2,passing_0.02,passing_0.002\nA,100,40,20\n",
    );
    let run = desk.run("draw texture soil.csv --rules usda-texture --estimate");
    assert!(run.out.contains("A (estimated)"));
}

#[test]
fn the_library_estimates_for_a_table_and_for_one_sample() {
    let rules = RuleSet::load("d2487-17").unwrap();
    let mut options = ReadOptions::default();
    options.estimate = true;
    let table = SampleTable::from_bytes("gaps.csv", GAPS, &rules, &options).unwrap();
    let read = table.into_rows().next().unwrap().unwrap().sample.unwrap();

    let built = Sample::builder().passing(2.0, 100.0).passing(0.063, 26.0);
    let mut built = built.ll(31.0).pl(15.0).build().unwrap();
    assert_eq!(rules.classify(&built).unwrap().symbol(), None);
    built.allow_estimates();
    for sample in [read, built] {
        let result = rules.classify(&sample).unwrap();
        assert_eq!(result.symbol(), Some("SC"));
        assert!(result.warnings()[0].starts_with(RELIES));
    }
}

#[test]
fn many_candidates_come_with_what_is_known_and_the_test_to_make() {
    for (flags, advice) in [
        (
            "--ll 40 --pl 20",
            "known: LL 40, PI 20; a sieve analysis would help most",
        ),
        (
            "--fines 60",
            "known: fines 60; the Atterberg limits would help most",
        ),
        (
            "--passing 2=100 --passing 0.425=70",
            "fines 0 to 70; the percent passing 0.075 mm would help most",
        ),
    ] {
        let out = uscs(&format!("classify {flags}")).out;
        assert!(out.contains(advice), "{out}");
    }
    assert!(
        !uscs("classify --fines 60 --ll 40 --pl 20")
            .out
            .contains("would help")
    );
}
