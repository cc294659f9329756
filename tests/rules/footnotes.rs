//! A footnote's `symbols` and `first`, a case's `suffix`, and `space`.

use uscs::{FindingKind, RuleSet, RuleText};

use crate::common::{Desk, items};
use crate::support::{classify, faults, format_3_text, parse, refusal_of};

const SILT: &str = "gravel=0 sand=20 fines=80 ll=40 pi=5";
const CLAY: &str = "gravel=0 sand=20 fines=80 ll=40 pi=25";
const MICA: &str = "inputs.mica = { min = 0, max = 100 }
[footnotes.X]
symbols = ['ML', 'MH']
first = true
cases = [
  { when = 'mica > 15', suffix = '(highly micaceous)' },
  { when = 'mica > 5', prefix = 'micaceous' },
]
";

fn variant(body: &str) -> RuleSet {
    parse(&format_3_text(body))
}

fn name(rules: &RuleSet, tests: &str) -> String {
    classify(rules, tests).name().unwrap_or("?").to_owned()
}

/// A footnote that ends every name with `word`.
fn ending(letter: &str, word: &str) -> String {
    format!(
        "footnotes.{letter} = {{ symbols = 'all', cases = [{{ when = 'true', suffix = '{word}' }}] }}\n"
    )
}

#[test]
fn a_footnote_applies_to_its_symbols_and_only_its_first_case_does() {
    let rules = variant(MICA);
    let silt = |mica: u32| name(&rules, &format!("{SILT} mica={mica}"));
    assert_eq!(silt(5), "Silt with sand");
    assert_eq!(silt(15), "Micaceous silt with sand");
    assert_eq!(silt(16), "Silt with sand (highly micaceous)");
    assert_eq!(name(&rules, CLAY), "Lean clay with sand");
    assert_eq!(faults(&rules), []);
    let every_case = variant(&MICA.replace("first = true", ""));
    assert_eq!(
        name(&every_case, &format!("{SILT} mica=16")),
        "Micaceous silt with sand (highly micaceous)"
    );
}

#[test]
fn attached_footnotes_come_in_the_order_written_parent_first() {
    let parent = format_3_text(&(ending("Z9", "one") + &ending("Y9", "two")));
    let parents = vec![RuleText::new("parent.toml", &parent).unwrap()];
    let child = format!(
        "format = 3\nid = 'c'\nextends = 'parent.toml'\n{}{}",
        ending("A9", "three"),
        ending("Z9", "ONE")
    );
    let rules = RuleSet::from_text(RuleText::new("c.toml", &child).unwrap(), &parents).unwrap();
    assert_eq!(name(&rules, CLAY), "Lean clay with sand ONE two three");
}

#[test]
fn a_leaf_has_its_own_footnotes_first_and_none_twice() {
    let leaf = "nodes.soil.branches = [{ otherwise = true, symbol = 'S', name = 'soil', footnotes = ['B'] }]";
    let footnotes = ending("A", "a") + &ending("B", "b");
    let rules = parse(&format!(
        "format = 3\nid = 'x'\nstart = 'soil'\n{footnotes}{leaf}"
    ));
    assert_eq!(name(&rules, CLAY), "Soil b a");
}

#[test]
fn a_hidden_case_is_dead_and_its_test_is_not_needed() {
    let hidden = variant(&MICA.replace("mica > 5", "mica > 20"));
    assert_eq!(faults(&hidden), [FindingKind::DeadCase]);
    let rules = variant(&MICA.replace("mica > 15", "ll > 35"));
    assert_eq!(name(&rules, SILT), "Silt with sand (highly micaceous)");
    assert_eq!(
        classify(&rules, &SILT.replace("ll=40", "ll=30")).needs(),
        ["mica"]
    );
}

#[test]
fn every_view_says_that_earlier_cases_come_first() {
    let desk = Desk::new();
    desk.write("x.toml", format_3_text(MICA));
    for command in [
        "paths x.toml",
        "table x.toml --format markdown",
        "clauses x.toml",
        "draw flowchart --rules x.toml",
    ] {
        let out = desk.run(command).exits(0).out;
        let words = Vec::from_iter(out.split_whitespace()).join(" ");
        assert!(
            words.contains("> 5, and no earlier case holds") || words.contains("&gt; 5, and no"),
            "{command}: {out}"
        );
    }
}

#[test]
fn words_replace_a_suffix() {
    let rules = variant(&format!("{MICA}[words]\n'(highly micaceous)' = '(M2)'"));
    assert_eq!(
        name(&rules, &format!("{SILT} mica=20")),
        "Silt with sand (M2)"
    );
    assert_eq!(faults(&rules), []);
}

#[test]
fn a_symbol_that_no_leaf_has_is_reported() {
    let findings = variant(&MICA.replace("'ML', 'MH'", "'Ml'"))
        .check()
        .unwrap();
    let messages = Vec::from_iter(findings.iter().map(|it| (it.kind, it.message.as_str())));
    assert_eq!(
        messages,
        [(
            FindingKind::Dead,
            "footnote `X` lists `Ml`, but no leaf has that symbol"
        )]
    );
}

#[test]
fn symbols_are_a_list_or_all() {
    for (symbols, words) in [
        ("'ML'", "square brackets"),
        ("[]", "empty"),
        ("['all']", "without brackets"),
        ("3", "expected a list"),
    ] {
        let error = refusal_of(&format_3_text(&MICA.replace("['ML', 'MH']", symbols)));
        assert!(error.contains(words), "{error}");
    }
    let older = format_3_text(MICA).replace("format = 3", "format = 2");
    assert!(refusal_of(&older).contains("`symbols` is a key of format 3"));
}

#[test]
fn a_name_may_have_no_spaces() {
    let chinese = "naming = { space = '', with = '含', and = '和' }
        words = { 'lean clay' = '黏土', sandy = '砂质', gravel = '砾', cobbles = '卵石', 'sandy silt' = '砂粉土' }
        claims.c = { when = '!peat && fines > 50 && ll == 40 && pi == 25 && ll_oven == 40', name_has = ['黏土'] }";
    let rules = variant(chinese);
    let grading = "gravel=15 sand=25 fines=60 ll=40";
    assert_eq!(
        name(&rules, &format!("{grading} pi=25 cobbles=yes")),
        "砂质黏土含砾和卵石"
    );
    assert_eq!(name(&rules, &format!("{grading} pi=5")), "砂粉土含砾");
    assert_eq!(faults(&rules), []);
    assert_eq!(
        faults(&variant(&chinese.replace("name_has", "name_lacks"))),
        [FindingKind::Claim]
    );
}

#[test]
fn an_affix_needs_a_place_in_the_designation() {
    let affix = MICA.replace("prefix = 'micaceous'", "symbol_suffix = 'm'");
    assert_eq!(faults(&variant(&affix)), [FindingKind::UnusedAffix]);
    assert_eq!(
        faults(&variant(&format!(
            "naming.designation = '{{symbol}}{{suffix}}'\n{affix}"
        ))),
        []
    );
    let older =
        crate::support::variant("footnotes.K.cases = [{ when = 'true', symbol_prefix = 'k' }]");
    assert_eq!(faults(&older), []);
}

/// The lines of the new file that each finding of `diff` quotes, and how many edits are harmless.
fn blame(old: &str, new: &str) -> (Vec<Vec<u64>>, usize) {
    let desk = Desk::new();
    desk.write("a.toml", format_3_text(old))
        .write("b.toml", format_3_text(new));
    let report = desk.run("diff a.toml b.toml --format json").exits(1).json();
    let lines = |finding: &serde_json::Value| {
        Vec::from_iter(
            items(&finding["new"])
                .iter()
                .filter_map(|it| it["line"].as_u64()),
        )
    };
    (
        items(&report["findings"]).iter().map(lines).collect(),
        items(&report["harmless"]).len(),
    )
}

#[test]
fn diff_blames_each_edit_on_its_lines() {
    assert_eq!(blame("", MICA), (vec![(4..=11).collect()], 0));
    for (from, to, line) in [
        ("'ML', 'MH'", "'ML'", 6),
        ("first = true", "first = false", 7),
        ("(highly", "(very", 9),
    ] {
        assert_eq!(blame(MICA, &MICA.replace(from, to)), (vec![vec![line]], 0));
    }
    assert_eq!(blame("", "naming.space = ''"), (vec![vec![4]], 0));
}

#[test]
fn diff_sees_the_order_of_footnotes() {
    let [a, b] = [ending("A9", "a"), ending("B9", "b")];
    let idle = "define.unused = 1\n";
    assert_eq!(
        blame(&format!("{a}{b}"), &format!("{b}{a}{idle}")),
        (vec![vec![4]], 1)
    );
    assert_eq!(
        blame(&format!("{a}{b}"), &format!("{b}{idle}")),
        (vec![vec![]], 1)
    );
}
