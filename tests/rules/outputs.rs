//! `outputs` and `designation`.

use uscs::{ClassifyError, RuleSet};

use crate::support::{classify, faults, rules, sample, variant};

/// Fine soils have the output `index`, and coarse soils have none.
fn with_index(formula: &str, tables: &str) -> RuleSet {
    rules(&format!(
        "nodes.soil.branches = [
           {{ when = 'fines >= 50', symbol = 'F', name = 'fine', outputs.index = '{formula}' }},
           {{ otherwise = true, symbol = 'C', name = 'coarse' }}]
         {tables}"
    ))
}

const TEMPLATE: &str = "naming.designation = '{symbol}({index})'";

#[test]
fn formulas_may_be_nonlinear_and_are_exact() {
    let values = [
        ("ll * pi / fines", 10.0),
        ("min(ll, pi, 30)", 15.0),
        ("max(0, pi - ll)", 0.0),
        ("round(0.1 * pi * ll / 40)", 2.0),
        ("round(pi / ll, 0.25)", 0.5),
        ("round(-pi / 10)", -1.0),
        ("(round(ll) - pi) * (0.1 + 0.2)", 7.5),
        ("ll - pi * pi / (fines / 4)", 25.0),
    ];
    for (formula, value) in values {
        let rules = with_index("named", &format!("define.named = '{formula}'"));
        let result = classify(&rules, "fines=60 ll=40 pi=15");
        assert_eq!(
            Vec::from_iter(result.outputs()),
            [("index", Some(value))],
            "{formula}"
        );
        assert_eq!(faults(&rules), []);
    }
}

#[test]
fn an_output_that_needs_a_missing_test_is_null_and_the_class_stands() {
    let rules = with_index("ll * passing(0.002)", TEMPLATE);
    let result = classify(&rules, "fines=60 ll=40");
    assert!(result.is_complete());
    assert_eq!(result.symbol(), Some("F"));
    assert_eq!(Vec::from_iter(result.outputs()), [("index", None)]);
    assert_eq!(result.needs(), ["passing_0.002"]);
    assert_eq!(result.designation(), None);
}

#[test]
fn division_by_zero_is_an_error_for_that_sample() {
    let rules = with_index("ll / pi", "");
    let non_plastic = sample(&rules, "fines=60 ll=30 pi=0");
    let error = rules.classify(&non_plastic).unwrap_err();
    assert!(matches!(error, ClassifyError::Output { .. }), "{error}");
    assert_eq!(rules.decide(&non_plastic), None);
    assert!(classify(&rules, "fines=10 ll=30 pi=0").is_complete());
}

#[test]
fn a_designation_has_the_outputs_and_the_symbol_stays_bare() {
    let rules = with_index("pi / 2", TEMPLATE);
    let result = classify(&rules, "fines=60 ll=40 pi=15");
    assert_eq!(
        [result.symbol(), result.designation()],
        [Some("F"), Some("F(7.5)")]
    );
}

#[test]
fn a_designation_is_the_bare_symbol_without_a_template_or_its_output() {
    assert_eq!(
        classify(&with_index("1", ""), "fines=60").designation(),
        Some("F")
    );
    assert_eq!(
        classify(&with_index("1", TEMPLATE), "fines=6").designation(),
        Some("C")
    );
    assert_eq!(classify(&variant(""), "peat=yes").designation(), Some("PT"));
}

fn with_affixes() -> RuleSet {
    rules(
        "naming.designation = '{prefix}({symbol}){suffix}'
         nodes.soil.branches = [{ otherwise = true, symbol = 'A', name = 'a', footnotes = ['X', 'Y'] }]
         footnotes.Y.cases = [{ when = 'll > 50', symbol_prefix = 'h', symbol_suffix = '2' }]
         footnotes.X.cases = [{ when = 'cobbles', symbol_prefix = 'c' },
                              { when = 'cobbles', symbol_suffix = '1' }]",
    )
}

#[test]
fn affixes_are_joined_in_order_and_leave_the_name_alone() {
    let rules = with_affixes();
    let result = classify(&rules, "ll=60 cobbles=yes");
    assert_eq!(
        [result.name(), result.designation()],
        [Some("A"), Some("ch(A)12")]
    );
    assert_eq!(classify(&rules, "ll=30").designation(), Some("(A)"));
}

#[test]
fn a_designation_is_null_unless_every_candidate_agrees_on_it() {
    let rules = with_affixes();
    let result = classify(&rules, "fines=60");
    assert!(result.is_complete());
    assert_eq!(result.designation(), None);
    assert_eq!(result.needs(), ["ll"]);
    assert_eq!(classify(&rules, "ll=<40").designation(), Some("(A)"));
}
