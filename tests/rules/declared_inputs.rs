//! `[inputs]`.

use uscs::FindingKind;

use crate::support::{asking, classify, faults, rules, symbol, try_sample};

const LOSS: &str = "inputs.loss = { min = 0, max = 100, unit = '%' }";
const FEEL: &str = "inputs.feel.levels = ['none', 'slow', 'rapid']";

#[test]
fn a_number_must_be_in_its_range() {
    let rules = asking("loss > 25", LOSS);
    assert_eq!(symbol(&rules, "loss=25"), "N");
    assert_eq!(symbol(&rules, "loss=25.01%"), "Y");
    assert_eq!(symbol(&rules, "loss=100"), "Y");
    for tests in ["loss=100.1", "loss=-1", "loss=much"] {
        let error = try_sample(&rules, tests).unwrap_err().to_string();
        assert!(error.contains("loss"), "{error}");
    }
}

#[test]
fn a_number_may_be_a_bound() {
    let rules = asking("loss > 25", LOSS);
    assert_eq!(symbol(&rules, "loss=<5"), "N");
    assert_eq!(symbol(&rules, "loss=>25"), "Y");
    assert_eq!(symbol(&rules, "loss=<30"), "?");
}

#[test]
fn an_empty_number_or_level_is_a_missing_test() {
    let rules = asking(r#"loss > 25 || feel == "slow""#, &format!("{LOSS}\n{FEEL}"));
    assert_eq!(classify(&rules, "loss= feel=").needs(), ["loss", "feel"]);
    assert_eq!(classify(&rules, "loss=3").needs(), ["feel"]);
    assert!(classify(&rules, "loss=30").is_complete());
}

#[test]
fn a_flag_is_no_unless_it_is_given() {
    let rules = asking("shells", "inputs.shells.flag = true");
    assert_eq!(symbol(&rules, "fines=3"), "N");
    assert_eq!(symbol(&rules, "shells=yes"), "Y");
    assert_eq!(faults(&rules), []);
}

#[test]
fn proofs_cover_the_range_and_no_more() {
    assert_eq!(faults(&asking("loss >= 100", LOSS)), []);
    assert_eq!(faults(&asking("loss > 100", LOSS)), [FindingKind::Dead]);
}

#[test]
fn levels_are_ordered_as_declared_and_read_in_any_letter_case() {
    let rules = asking(r#"feel >= "SLOW""#, FEEL);
    let symbols = ["feel=None", "feel=slow", "feel=RAPID"].map(|tests| symbol(&rules, tests));
    assert_eq!(symbols, ["N", "Y", "Y"]);
    let error = try_sample(&rules, "feel=1").unwrap_err().to_string();
    assert!(error.contains("`none`, `slow`, `rapid`"), "{error}");
}

#[test]
fn no_value_lies_between_two_levels() {
    let between = asking(r#"feel > "none" && feel < "slow""#, FEEL);
    assert_eq!(faults(&between), [FindingKind::Dead]);
    let above = asking(r#"feel > "none""#, FEEL);
    let listed = asking(r#"feel == "slow" || feel == "rapid""#, FEEL);
    assert!(above.diff(&listed).unwrap().is_empty());
}

#[test]
fn a_witness_has_the_declared_tests() {
    let rules = rules(&format!(
        r#"nodes.soil.branches = [{{ when = 'feel != "slow" || loss != 7 || !shells', symbol = 'A', name = 'a' }}]
           inputs.shells.flag = true
           {LOSS}
           {FEEL}"#
    ));
    let findings = rules.check().unwrap();
    let witness = serde_json::to_value(&findings[0].witness).unwrap();
    assert_eq!(witness["feel"], "slow");
    assert_eq!(witness["loss"], 7);
    assert_eq!(witness["shells"], true);
}

#[test]
fn a_level_wins_over_the_spellings_of_missing() {
    let rules = asking(r#"feel == "none""#, FEEL);
    assert_eq!(symbol(&rules, "feel=none"), "Y");
    assert_eq!(symbol(&rules, "feel=n/a"), "?");
}

#[test]
fn fines_type_narrows_a_missing_declared_input() {
    let tables = format!(
        r#"fines_type = {{ silty = 'feel >= "slow"', clayey = 'feel == "none"' }}
           {FEEL}"#
    );
    let rules = asking(r#"feel == "none""#, &tables);
    assert_eq!(symbol(&rules, "fines_type=silty"), "N");
    assert_eq!(symbol(&rules, "fines_type=clayey"), "Y");
    assert_eq!(symbol(&rules, "fines_type=clayey feel=rapid"), "N");

    let finer = asking(r#"feel == "rapid""#, &tables);
    assert_eq!(classify(&finer, "fines_type=silty").needs(), ["feel"]);
}
