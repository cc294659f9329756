//! Warnings and tolerances that a variant removes, and warnings that can never be given.

use uscs::FindingKind;

use crate::common::{Desk, items};
use crate::support::{classify, faults, format_3_text, parse, refusal_of, variant};

const REMOVALS: &str = "warnings.u_line = false\nborderline.ll = false";

#[test]
fn false_removes_an_inherited_warning() {
    let warnings = |body| {
        let rules = parse(&format_3_text(body));
        classify(&rules, "gravel=0 sand=0 fines=100 ll=30 pi=28")
            .warnings()
            .len()
    };
    assert_eq!([warnings(""), warnings(REMOVALS)], [1, 0]);
}

#[test]
fn false_removes_an_inherited_tolerance() {
    let is_borderline = |body| {
        let desk = Desk::new();
        desk.write("x.toml", format_3_text(body));
        desk.write("data.csv", "id,gravel,sand,fines,ll,pi\na,0,0,100,49,30\n");
        desk.run("classify data.csv --rules x.toml --borderline")
            .exits(0)
            .out
            .contains("CL/CH")
    };
    assert!(is_borderline(""));
    assert!(!is_borderline(REMOVALS));
}

#[test]
fn diff_notes_what_was_removed() {
    let desk = Desk::new();
    desk.write("x.toml", format_3_text(REMOVALS));
    let report = desk
        .run("diff d2487-17 x.toml --format json")
        .exits(0)
        .json();
    let removed = items(&report["notes"])
        .iter()
        .filter(|note| note["new"].is_null());
    assert_eq!(
        Vec::from_iter(removed.map(|note| &note["kind"])),
        ["warning", "borderline"]
    );
}

#[test]
fn only_what_is_inherited_can_be_removed() {
    for (body, words) in [
        ("warnings.uline = false", "did you mean `u_line`"),
        (
            "borderline.'passing(0.002)' = false",
            "no inherited tolerance",
        ),
        ("warnings.u_line = true", "only `false`"),
    ] {
        let error = refusal_of(&format_3_text(body));
        assert!(error.contains(words), "{error}");
    }
    let older = format_3_text(REMOVALS).replace("format = 3", "format = 2");
    assert!(refusal_of(&older).contains("`format = 3`"));
}

#[test]
fn a_warning_that_no_soil_can_trigger_is_a_finding_from_format_3() {
    let warning = |when| format!("warnings.w = {{ when = '{when}', say = 'look' }}");
    let found = |when| faults(&parse(&format_3_text(&warning(when))));
    assert_eq!(found("pi > ll"), [FindingKind::DeadWarning]);
    assert_eq!(found("pi >= ll"), []);
    // Typed fractions can sum to that.
    assert_eq!(found("gravel + sand + fines > 101"), []);
    assert_eq!(faults(&variant(&warning("pi > ll"))), []);
}
