//! `round`, `first` and `no_class`.

use uscs::{ClassifyError, FindingKind, RuleSet};

use crate::support::{asking, classify, faults, rules, sample, symbol};

#[test]
fn a_rounded_comparison_is_exactly_a_plain_one() {
    let pairs = [
        ("round(fines) <= 35", "fines < 35.5"),
        ("round(fines) >= 36", "fines >= 35.5"),
        ("whole > limit", "fines >= 35.5"),
        ("15 <= round(fines, 5)", "fines >= 12.5"),
        ("round(cu, 0.1) == 4", "cu >= 3.95 && cu < 4.05"),
        ("round(sand - gravel) < 0", "sand - gravel < -0.5"),
    ];
    let define = "define = { whole = 'round(fines)', limit = '70 / 2' }";
    for (rounded, plain) in pairs {
        let differences = asking(rounded, define).diff(&asking(plain, "")).unwrap();
        assert!(differences.is_empty(), "{rounded}");
    }
}

#[test]
fn a_whole_maximum_and_the_next_minimum_leave_no_gap() {
    let rules = rules(
        "nodes.soil.branches = [{ when = 'round(fines) <= 35', symbol = 'A', name = 'a' },
                                { when = 'round(fines) >= 36', symbol = 'B', name = 'b' }]",
    );
    assert_eq!(faults(&rules), []);
    assert_eq!(symbol(&rules, "fines=35.49"), "A");
    assert_eq!(symbol(&rules, "fines=35.5"), "B");
}

#[test]
fn a_rounded_comparison_that_never_holds_loads_and_is_dead() {
    for when in [
        "round(fines) == 35.5",
        "round(fines, 5) > 5 && round(fines, 5) < 10",
    ] {
        assert_eq!(faults(&asking(when, "")), [FindingKind::Dead], "{when}");
    }
}

fn ordered(second: &str) -> RuleSet {
    rules(&format!(
        "[nodes.soil]
         first = true
         branches = [{{ when = 'fines < 20', symbol = 'A', name = 'a' }},
                     {{ when = '{second}', symbol = 'B', name = 'b' }}]"
    ))
}

#[test]
fn an_ordered_table_takes_the_first_row_that_holds() {
    let rules = ordered("fines <= 100");
    assert_eq!(faults(&rules), []);
    assert_eq!(symbol(&rules, "fines=10"), "A");
    assert_eq!(symbol(&rules, "fines=20"), "B");
}

#[test]
fn an_ordered_table_needs_no_test_of_a_later_row_and_skips_no_earlier_one() {
    let rules = ordered("ll >= 0 && (ll > 30 || fines >= 20)");
    assert!(classify(&rules, "fines=10").is_complete());
    assert_eq!(classify(&rules, "ll=40").needs(), ["fines"]);
}

#[test]
fn an_ordered_table_can_have_a_gap_and_a_hidden_row() {
    assert_eq!(
        faults(&ordered("fines < 10")),
        [FindingKind::Gap, FindingKind::Dead]
    );
}

fn with_no_class() -> RuleSet {
    rules(
        "nodes.soil.branches = [{ when = 'll > 100', no_class = 'too plastic' },
                                { otherwise = true, symbol = 'A', name = 'a' }]",
    )
}

#[test]
fn no_class_is_an_error_with_its_sentence_and_is_no_gap() {
    let rules = with_no_class();
    let sample = sample(&rules, "ll=120");
    let error = rules.classify(&sample).unwrap_err();
    assert!(matches!(error, ClassifyError::NoClass { .. }));
    assert_eq!(error.to_string(), "too plastic");
    assert_eq!(rules.decide(&sample), None);
    assert_eq!(faults(&rules), []);
}

#[test]
fn while_no_class_is_possible_the_sample_is_incomplete() {
    let rules = with_no_class();
    let result = classify(&rules, "fines=60");
    assert!(!result.is_complete());
    assert_eq!(
        [result.symbol(), result.name(), result.designation()],
        [None; 3]
    );
    assert_eq!(result.candidates().len(), 1);
    assert_eq!(result.needs(), ["ll"]);
    assert!(result.warnings()[0].ends_with("too plastic"));
}
