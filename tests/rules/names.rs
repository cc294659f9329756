//! `list` and `[words]`.

use uscs::{FindingKind, RuleSet};

use crate::support::{classify, faults, parse, rules};

fn clay(words: &str) -> RuleSet {
    rules(&format!(
        "nodes.soil.branches = [{{ otherwise = true, symbol = 'C', name = 'clay', footnotes = ['T'] }}]
         footnotes.T.cases = [
           {{ when = 'sand > 30', prefix = 'sandy' }},
           {{ when = 'sand > 0 && sand <= 15', with = 'sand', list = 'trace' }},
           {{ when = 'boulders', with = 'boulders', list = 'some' }},
           {{ when = 'gravel > 0', with = 'gravel', list = 'trace' }},
           {{ when = 'cobbles', with = 'shells' }},
           {{ when = 'peat', with = 'clay' }},
         ]
         [words]
         {words}"
    ))
}

fn name(rules: &RuleSet, tests: &str) -> String {
    classify(rules, tests).name().unwrap().to_owned()
}

#[test]
fn further_lists_follow_the_with_list_in_order_of_first_use() {
    let rules = clay("");
    assert_eq!(name(&rules, "gravel=0 sand=5"), "Clay, trace sand");
    assert_eq!(
        name(&rules, "gravel=5 sand=5 cobbles=yes"),
        "Clay with shells, trace sand and gravel"
    );
    assert_eq!(
        name(&rules, "gravel=5 sand=5 boulders=yes"),
        "Clay, trace sand and gravel, some boulders"
    );
    assert_eq!(
        name(&rules, "gravel=5 sand=0 boulders=yes"),
        "Clay, some boulders, trace gravel"
    );
}

#[test]
fn words_replace_a_whole_name_prefix_addition_or_list() {
    let rules = clay("clay = 'ton'\nsandy = 'sandiger'\ngravel = 'Kies'\ntrace = 'etwas'");
    assert_eq!(
        name(&rules, "gravel=5 sand=40 peat=yes"),
        "Sandiger ton with ton, etwas Kies"
    );
    assert_eq!(faults(&rules), []);
}

#[test]
fn a_phrase_is_replaced_once() {
    let rules = clay("sand = 'gravel'\ngravel = 'sand'");
    assert_eq!(
        name(&rules, "gravel=5 sand=5"),
        "Clay, trace gravel and sand"
    );
}

#[test]
fn a_name_with_its_prefixes_wins() {
    let rules = clay("clay = 'arcilla'\nsandy = 'arenoso'\n'sandy clay' = 'arcilla arenosa'");
    assert_eq!(name(&rules, "gravel=0 sand=40"), "Arcilla arenosa");
    assert_eq!(faults(&rules), []);
}

#[test]
fn a_key_for_one_addition_wins() {
    for value in ["lumps", "with lumps"] {
        let rules = clay(&format!(
            "clay = 'CLAY'\n'with clay' = '{value}'\n'trace sand' = 'grit'"
        ));
        let tests = "gravel=0 sand=5 peat=yes cobbles=yes";
        assert_eq!(
            name(&rules, tests),
            "CLAY with shells and lumps, trace grit"
        );
        assert_eq!(faults(&rules), []);
    }
}

#[test]
fn a_key_that_matches_nothing_is_a_finding() {
    for key in ["cla", "Clay", "clay sandy", "with sand", "clay with shells"] {
        let rules = clay(&format!("'{key}' = 'x'"));
        assert_eq!(faults(&rules), [FindingKind::UnusedWord], "{key}");
    }
}

#[test]
fn an_inherited_key_that_matches_nothing_is_no_finding() {
    let rules = parse(
        "format = 2\nid = 'x'\nextends = 'd2487-17-es'
         nodes.soil.branches = [{ otherwise = true, symbol = 'A', name = 'a' }]",
    );
    assert_eq!(faults(&rules), []);
}
