//! What `docs/rule-format.md` promises of format 2, one statement to a test.

#![cfg(test)]

#[path = "../common/mod.rs"]
mod common;

mod borderline;
mod claims;
mod diff;
mod format_1;
mod inputs;
mod names;
mod outputs;
mod sizes;
mod tree;

use uscs::{Classification, FindingKind, RuleSet, Sample, SampleError};

/// A rule set that starts at the node `soil`.
#[track_caller]
fn rules(body: &str) -> RuleSet {
    parse(&format!("format = 2\nid = 'x'\nstart = 'soil'\n{body}"))
}

#[track_caller]
fn variant(body: &str) -> RuleSet {
    parse(&format!(
        "format = 2\nid = 'x'\nextends = 'd2487-17'\n{body}"
    ))
}

#[track_caller]
fn parse(text: &str) -> RuleSet {
    RuleSet::parse("x.toml", text).unwrap_or_else(|error| panic!("{error}"))
}

/// Rules that give the symbol `Y` where `when` holds and `N` elsewhere. `tables` are added to them.
#[track_caller]
fn asking(when: &str, tables: &str) -> RuleSet {
    rules(&asking_text(when, tables))
}

fn asking_text(when: &str, tables: &str) -> String {
    format!(
        "nodes.soil.branches = [{{ when = '{when}', symbol = 'Y', name = 'yes' }}, \
         {{ otherwise = true, symbol = 'N', name = 'no' }}]\n{tables}"
    )
}

/// `tests` are written as `fines=20 ll=30`.
fn try_sample(rules: &RuleSet, tests: &str) -> Result<Sample, SampleError> {
    let mut builder = rules.sample_builder();
    for test in tests.split_whitespace() {
        let (column, value) = test.split_once('=').unwrap();
        builder = builder.set(column, value);
    }
    builder.build()
}

#[track_caller]
fn sample(rules: &RuleSet, tests: &str) -> Sample {
    try_sample(rules, tests).unwrap()
}

#[track_caller]
fn classify<'r>(rules: &'r RuleSet, tests: &str) -> Classification<'r> {
    rules.classify(&sample(rules, tests)).unwrap()
}

/// The symbol, or `?` if it is not known.
#[track_caller]
fn symbol(rules: &RuleSet, tests: &str) -> String {
    classify(rules, tests).symbol().unwrap_or("?").to_owned()
}

#[track_caller]
fn faults(rules: &RuleSet) -> Vec<FindingKind> {
    let findings = rules.check().unwrap();
    findings.iter().map(|finding| finding.kind).collect()
}

#[test]
fn the_example_variant_is_sound_and_passes_its_examples() {
    let desk = common::Desk::new();
    desk.write("v.toml", include_str!("../../examples/southern.toml"));
    desk.run("check v.toml").exits(0);
    assert!(desk.run("test v.toml").exits(0).out.contains("7 passed"));
}
