//! `[sizes]` and `[curves]`.

use uscs::{RuleSet, RuleText, Sample};

use crate::support::{asking, classify, faults, sample, symbol, try_sample, variant};

const CURVE: &str = "passing_0.002=4 passing_0.05=8 passing_0.075=16 passing_2=32 passing_2.36=40 \
                     passing_4.75=60 passing_63=80 passing_75=100";

const NO_GRAVEL: &str = "sizes = { top = 2, gravel = 2, fines = 0.05 }";

fn fractions(sample: &Sample) -> [f64; 3] {
    ["gravel", "sand", "fines"].map(|column| sample.value(column).unwrap())
}

#[test]
fn a_curve_is_rebased_and_split_at_the_sizes() {
    assert_eq!(fractions(&sample(&variant(""), CURVE)), [40.0, 44.0, 16.0]);
    let rules = variant("sizes = { top = 63, gravel = 2.36 }");
    assert_eq!(fractions(&sample(&rules, CURVE)), [50.0, 30.0, 20.0]);
    assert_eq!(
        fractions(&sample(&variant(NO_GRAVEL), CURVE)),
        [0.0, 75.0, 25.0]
    );
}

#[test]
fn cu_is_of_the_part_under_the_top_size() {
    let curve = "passing_0.1=5 passing_0.2=10 passing_0.4=30 passing_1=45 passing_2=50 \
                 passing_4=60 passing_8=100";
    assert_eq!(sample(&variant(""), curve).value("cu"), Some(20.0));
    assert_eq!(sample(&variant(NO_GRAVEL), curve).value("cu"), Some(4.0));
}

#[test]
fn each_size_is_inherited_by_itself() {
    let parent = "format = 2\nid = 'p'\nextends = 'd2487-17'\nsizes = { top = 63, gravel = 2 }";
    let child = "format = 2\nid = 'c'\nextends = 'p.toml'\nsizes.gravel = 2.36";
    let parents = vec![RuleText::new("p.toml", parent).unwrap()];
    let rules = RuleSet::from_text(RuleText::new("c.toml", child).unwrap(), &parents).unwrap();
    assert_eq!(fractions(&sample(&rules, CURVE)), [50.0, 30.0, 20.0]);
}

#[test]
fn typed_fractions_are_taken_to_be_split_at_the_sizes() {
    let rules = asking(
        "passing(2.36) == 70 && passing(0.06) == 20",
        "sizes = { gravel = 2.36, fines = 0.06 }",
    );
    assert_eq!(symbol(&rules, "gravel=30 sand=50 fines=20"), "Y");
}

#[test]
fn a_curve_that_was_built_for_other_sizes_is_split_again() {
    let rules = asking("gravel == 50", "sizes = { top = 63, gravel = 2.36 }");
    let foreign = sample(&variant(""), CURVE);
    assert_eq!(rules.classify(&foreign).unwrap().symbol(), Some("Y"));
    assert_eq!(rules.decide(&foreign), None);
}

#[test]
fn silt_runs_from_clay_to_the_fines_size() {
    let rules = asking(
        "passing(0.06) == 50 && passing(0.002) == 20",
        "sizes.fines = 0.06",
    );
    assert_eq!(symbol(&rules, "silt=30 clay=20"), "Y");
}

#[test]
fn cobbles_run_from_the_top_size_to_boulders() {
    let curve = "passing_0.075=10 passing_63=90 passing_75=95 passing_200=95 passing_300=100";
    let flags = |sizes: &str, curve: &str| {
        let sample = sample(&variant(sizes), curve);
        ["cobbles", "boulders"].map(|flag| sample.value(flag) == Some(1.0))
    };
    assert_eq!(flags("", CURVE), [false, false]);
    assert_eq!(flags("sizes.top = 63", CURVE), [true, false]);
    assert_eq!(flags("sizes.top = 63", curve), [true, false]);
    assert_eq!(
        flags("sizes = { top = 63, boulders = 200 }", curve),
        [true, true]
    );
    assert_eq!(flags("sizes.boulders = 200", curve), [false, true]);
}

#[test]
fn with_no_gravel_any_two_of_sand_silt_and_clay_give_the_third() {
    let rules = asking(
        "sand == 50 && fines == 50 && passing(0.002) == 20",
        NO_GRAVEL,
    );
    for tests in ["sand=50 silt=30", "sand=50 clay=20", "silt=30 clay=20"] {
        assert_eq!(symbol(&rules, tests), "Y", "{tests}");
    }
    assert_eq!(symbol(&rules, "sand=50"), "?");
}

#[test]
fn with_no_gravel_typed_gravel_is_an_error() {
    let rules = variant(NO_GRAVEL);
    let error = try_sample(&rules, "gravel=5 sand=45 fines=50").unwrap_err();
    assert!(error.to_string().contains("gravel"), "{error}");
    assert_eq!(
        fractions(&sample(&rules, "gravel=0 fines=40")),
        [0.0, 60.0, 40.0]
    );
}

#[test]
fn with_no_gravel_a_curve_sets_no_cobbles() {
    assert_eq!(symbol(&asking("cobbles", NO_GRAVEL), CURVE), "N");
}

#[test]
fn with_no_gravel_proofs_cover_no_gravel() {
    assert_eq!(
        faults(&asking("gravel > 0", NO_GRAVEL)),
        [uscs::FindingKind::Dead]
    );
}

#[test]
fn the_rules_say_when_d10_is_extrapolated_and_what_allows_it() {
    let curve = "passing_0.075=11 passing_0.15=30 passing_0.3=60 passing_0.6=100 pl=NP";
    let warning = |curves: &str| classify(&variant(curves), curve).warnings().concat();
    assert!(warning("").ends_with("(Note 9)"));
    assert!(warning("curves.cite_extrapolation = '4.1'").ends_with("(4.1)"));
    assert!(warning("curves.cite_extrapolation = ''").ends_with("mm"));
    assert_eq!(warning("curves.extrapolate_d10_from = 10"), "");
    assert_eq!(warning("curves.extrapolate_d10_from = false"), "");
    assert!(classify(&asking("cu > 4", ""), curve).warnings()[0].ends_with("mm"));
}
