//! Loads small rule files and classifies samples, through the library.

use uscs::{Classification, FindingKind, RuleSet, Sample, SampleError};

/// A rule set that starts at the node `soil`.
#[track_caller]
pub fn rules(body: &str) -> RuleSet {
    parse(&format!("format = 2\nid = 'x'\nstart = 'soil'\n{body}"))
}

#[track_caller]
pub fn variant(body: &str) -> RuleSet {
    parse(&format!(
        "format = 2\nid = 'x'\nextends = 'd2487-17'\n{body}"
    ))
}

#[track_caller]
pub fn parse(text: &str) -> RuleSet {
    RuleSet::parse("x.toml", text).unwrap_or_else(|error| panic!("{error}"))
}

/// Rules that give the symbol `Y` where `when` holds and `N` elsewhere. `tables` are added to them.
#[track_caller]
pub fn asking(when: &str, tables: &str) -> RuleSet {
    rules(&asking_text(when, tables))
}

pub fn asking_text(when: &str, tables: &str) -> String {
    format!(
        "nodes.soil.branches = [{{ when = '{when}', symbol = 'Y', name = 'yes' }}, \
         {{ otherwise = true, symbol = 'N', name = 'no' }}]\n{tables}"
    )
}

/// `tests` are written as `fines=20 ll=30`.
pub fn try_sample(rules: &RuleSet, tests: &str) -> Result<Sample, SampleError> {
    let mut builder = rules.sample_builder();
    for test in tests.split_whitespace() {
        let (column, value) = test.split_once('=').unwrap();
        builder = builder.set(column, value);
    }
    builder.build()
}

#[track_caller]
pub fn sample(rules: &RuleSet, tests: &str) -> Sample {
    try_sample(rules, tests).unwrap()
}

#[track_caller]
pub fn classify<'r>(rules: &'r RuleSet, tests: &str) -> Classification<'r> {
    rules.classify(&sample(rules, tests)).unwrap()
}

/// The symbol, or `?` if it is not known.
#[track_caller]
pub fn symbol(rules: &RuleSet, tests: &str) -> String {
    classify(rules, tests).symbol().unwrap_or("?").to_owned()
}

#[track_caller]
pub fn faults(rules: &RuleSet) -> Vec<FindingKind> {
    let findings = rules.check().unwrap();
    findings.iter().map(|finding| finding.kind).collect()
}

/// The text of a format 3 variant of the default rules.
pub fn format_3_text(body: &str) -> String {
    format!("format = 3\nid = 'x'\nextends = 'd2487-17'\n{body}")
}

/// The message with which a rule file is refused.
#[track_caller]
pub fn refusal_of(text: &str) -> String {
    RuleSet::parse("x.toml", text).unwrap_err().to_string()
}
