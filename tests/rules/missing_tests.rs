//! Samples with missing tests: the true class is never lost, and nothing untested counts as evidence.

use crate::common::{classify, uscs};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use uscs::{RuleSet, Sample};

/// From hydrometer readings to the top size, each at most three times the one before.
const SIZES: [f64; 17] = [
    0.001, 0.002, 0.006, 0.015, 0.03, 0.075, 0.15, 0.25, 0.425, 0.85, 2.0, 4.75, 9.5, 12.5, 19.0,
    37.5, 75.0,
];

/// A fully tested soil.
#[derive(Clone, Debug)]
struct Soil {
    curve: Vec<(f64, u32)>,
    ll: u32,
    pl: u32,
}

prop_compose! {
    /// Most of the mass lies around one size, so that clean gravels are as common as clays.
    fn soil()(weights in prop::array::uniform17(0..10u32), peak in 0..17usize, ll in 20..80u32, pl in 10..40u32) -> Soil {
        let mass = |index: usize| 1 + weights[index] * 200 / (1 + index.abs_diff(peak).pow(2) as u32);
        let finer = |index: usize| (0..=index).map(mass).sum::<u32>();
        let curve = SIZES.iter().enumerate().map(|(index, mm)| (*mm, finer(index) * 100 / finer(16)));
        Soil { curve: curve.collect(), ll, pl: pl.min(ll) }
    }
}

fn sample(curve: &[(f64, u32)], ll: Option<u32>, pl: Option<u32>) -> Sample {
    let mut tests = Sample::builder();
    for (mm, percent) in curve {
        tests = tests.passing(*mm, f64::from(*percent));
    }
    for (column, limit) in [("ll", ll), ("pl", pl)] {
        tests = tests.set(
            column,
            limit.map_or(String::new(), |limit| limit.to_string()),
        );
    }
    tests.build().unwrap()
}

/// The points from `finest` to `coarsest`, without those of `gap` if that leaves too wide a gap to
/// interpolate across. A narrower one would be read along a line, which the true curve need not follow.
fn some_sieves(curve: &[(f64, u32)], ends: [usize; 2], gap: [usize; 2]) -> Vec<(f64, u32)> {
    let is_wide = SIZES[gap[1]] > 6.0 * SIZES[gap[0]];
    let kept = (ends[0].min(ends[1])..=ends[0].max(ends[1]))
        .filter(|index| !(is_wide && gap[0] < *index && *index < gap[1]));
    kept.map(|index| curve[index]).collect()
}

#[test]
fn leaving_out_tests_or_sieves_never_removes_the_true_class() {
    let rules = RuleSet::load("d2487-17").unwrap();
    let config = Config {
        cases: 4000,
        rng_seed: RngSeed::Fixed(2487),
        failure_persistence: None,
        ..Config::default()
    };
    let index = || 0..SIZES.len();
    proptest!(config, |(soil in soil(), ends in [index(), index()], gap in [index(), index()], has_ll: bool, has_pl: bool)| {
        let truth = rules.classify(&sample(&soil.curve, Some(soil.ll), Some(soil.pl))).unwrap();
        let fewer = sample(&some_sieves(&soil.curve, ends, gap), has_ll.then_some(soil.ll), has_pl.then_some(soil.pl));
        let result = rules.classify(&fewer).unwrap();
        let is_listed = result.candidates().iter().any(|group| Some(&*group.name) == truth.name());
        // An extrapolated D10 is the standard's own estimate, and the result says so.
        let is_estimated = result.warnings().iter().any(|warning| warning.contains("extrapolated"));
        prop_assert!(truth.is_complete());
        prop_assert!(result.name() == truth.name() || is_listed || is_estimated);
    });
}

#[test]
fn a_d_value_above_the_coarsest_sieve_leaves_both_gradings_possible() {
    let curve = "classify --passing 12.5=35 --passing 4.75=20 --passing 2=12 --passing 0.425=5 --passing 0.075=2";
    let out = uscs(curve).exits(0).out;
    assert!(
        out.contains("could be GP") && out.contains("could be GW"),
        "{out}"
    );
    assert_eq!(
        uscs(&format!("{curve} --d60 14.7")).out,
        "GP, Poorly graded gravel with sand\n"
    );
}

#[test]
fn bounds_are_rounded_with_the_values() {
    let flat = "id,passing_9.5,passing_0.425,passing_0.075,ll,pl\nA,49.9,49.8,49.6,40,20\n";
    assert_eq!(
        classify(flat, "--round").results(),
        ["A CL Gravelly lean clay"]
    );
    let bounded = "id,gravel,fines,ll,pl\nA,0,<49.5,40,20\nB,0,<49.6,40,20\n";
    let has_clay = |row: &serde_json::Value| row["candidates"].to_string().contains("\"CL\"");
    let rows = classify(bounded, "--round").rows();
    assert_eq!([has_clay(&rows[0]), has_clay(&rows[1])], [false, true]);
}

#[test]
fn bounds_that_contradict_each_other_are_an_error_even_where_the_class_does_not_need_them() {
    let table = "id,gravel,fines,cu,cc,ll,pi\nA,0,2,3,1,<20,>30\nB,0,2,3,1,<40,>30\n";
    assert_eq!(
        classify(table, "").results(),
        ["A error", "B SP Poorly graded sand"]
    );
}

fn verdicts(table: &str) -> Vec<String> {
    let rows = classify(table, "--against log").rows();
    rows.iter()
        .map(|row| crate::common::text(&row["against"]["verdict"]).to_owned())
        .collect()
}

#[test]
fn a_liquid_limit_that_was_never_measured_rules_nothing_out() {
    let table = "fines,ll,pl,log\n90,,NP,OL\n90,0,0,MH\n90,30,NP,MH\n90,,NP,CL\n";
    assert_eq!(
        verdicts(table),
        ["possible", "possible", "ruled out", "ruled out"]
    );
}

#[test]
fn a_symbol_is_found_wherever_it_stands_in_a_label() {
    for label in [
        "CH (Fat Clay)",
        "Fat clay (CH)",
        "CH Fat clay",
        "Fat clay CH",
        "CH - Fat clay",
        "[CH]",
        "CH; stiff",
    ] {
        let table = format!("fines,ll,pl,log\n90,45,20,\"{label}\"\n90,65,20,\"{label}\"\n");
        assert_eq!(verdicts(&table), ["ruled out", "possible"], "{label}");
    }
    assert_eq!(
        verdicts("fines,ll,pl,log\n90,22,16,CL ML\n90,22,16,5 ml of fill\n"),
        ["possible", "not a symbol"]
    );
}
