//! What `check`, `diff` and the shortcut say of ratings agrees with the interpreter.

use proptest::prelude::*;

use super::diff::{assert_complete, assert_witness_shows};
use super::files::{File, file, rating};
use super::soils::soils;
use super::{group, outcome, ratings};
use crate::analysis::{Finding, FindingKind};
use crate::engine::{AssessOptions, Assessor};
use crate::region::Fault;
use crate::rules::{Rating, RuleText};
use crate::{RuleSet, Sample};

fn findings_in<'f>(findings: &'f [Finding], rating: &Rating) -> Vec<&'f Finding> {
    let node = Some(format!("ratings.{}", rating.name));
    findings.iter().filter(|it| it.node == node).collect()
}

/// The sample's symbol, and the branch that it takes. `None` if it has no class.
fn answer(
    rules: &RuleSet,
    rating: &Rating,
    sample: &Sample,
) -> Option<(String, Result<usize, Fault>)> {
    let symbol = group(rules, sample)?.symbol;
    let answer = rating.rate(&symbol, sample).unwrap();
    Some((symbol, answer))
}

fn kind_of(fault: Fault) -> FindingKind {
    match fault {
        Fault::Gap => FindingKind::Gap,
        Fault::Overlap(..) => FindingKind::Overlap,
    }
}

/// Any fault that the sample meets is reported with its symbol, and nothing that it uses is dead.
fn assert_findings_fit(rules: &RuleSet, rating: &Rating, findings: &[&Finding], sample: &Sample) {
    let Some((symbol, answer)) = answer(rules, rating, sample) else {
        return;
    };
    let dead = findings.iter().filter(|it| it.kind == FindingKind::Dead);
    let dead_places = Vec::from_iter(dead.map(|it| &it.diagnostic.place));
    match answer {
        Ok(branch) => assert!(!dead_places.contains(&&rating.branches[branch].place)),
        Err(fault) => {
            let mut alike = findings.iter().filter(|it| it.kind == kind_of(fault));
            assert!(alike.any(|it| it.message.contains(&symbol)));
        }
    }
    for listed in rating.branches.iter().flat_map(|it| &it.symbols) {
        let is_dead = dead_places.contains(&&listed.place);
        assert!(is_dead || listed.symbol != "S");
        assert!(!is_dead || listed.symbol != symbol);
    }
}

fn variant(parent: &File, tables: &str) -> RuleSet {
    let text = format!("format = 3\nid = 'v'\nextends = 'parent.toml'\n{tables}");
    let text = RuleText::new("variant.toml", &text.replace("NUMBER", parent.number)).unwrap();
    let parents = vec![RuleText::new("parent.toml", &parent.text()).unwrap()];
    RuleSet::from_text(text, &parents).unwrap()
}

/// Tables that leave the rating alone, replace or add it, or remove it.
fn edit_of(name: &'static str) -> impl Strategy<Value = String> {
    let removal = format!("[ratings.{name}]\nbranches = []\n");
    prop_oneof![1 => Just(String::new()), 2 => rating(name), 1 => Just(removal)]
}

proptest! {
    #![proptest_config(crate::seeded(60))]

    #[test]
    fn check_agrees_with_the_interpreter(file in file(), soils in soils()) {
        let rules = file.load();
        let findings = rules.check().unwrap();
        for rating in &rules.ratings {
            let findings = findings_in(&findings, rating);
            for finding in findings.iter().filter(|it| it.kind != FindingKind::Dead) {
                let witness = finding.witness.as_ref().unwrap().sample();
                let (_, answer) = answer(&rules, rating, witness).unwrap();
                prop_assert_eq!(answer.map_err(kind_of), Err(finding.kind));
            }
            for soil in &soils {
                assert_findings_fit(&rules, rating, &findings, &soil.sample(&rules));
            }
        }
    }

    #[test]
    fn the_shortcut_agrees_with_the_interpreter(file in file(), soils in soils()) {
        let rules = file.load();
        let mut assessor = Assessor::new(&rules, AssessOptions::default());
        for soil in soils {
            let sample = soil.sample(&rules);
            if let Ok(result) = assessor.assess(&mut Ok(sample.clone()), None, "").result {
                let quick = result.ratings().map(|(name, value)| (name.to_owned(), value.map(str::to_owned)));
                prop_assert_eq!(super::Ratings::from_iter(quick), ratings(&rules, &sample));
            }
        }
    }
}

proptest! {
    // Few cases, as every pair of outcomes is described, which is slow where ratings use many inputs.
    #![proptest_config(crate::seeded(16))]

    #[test]
    fn diff_blames_each_changed_rating_on_its_own_edit(
        file in file(),
        mut edits in [edit_of("r0"), edit_of("r1")],
        soils in soils(),
    ) {
        for (edit, inherited) in edits.iter_mut().zip(&file.ratings) {
            // Only a rating that is there can be removed.
            if inherited.is_empty() && edit.ends_with("= []\n") {
                edit.clear();
            }
        }
        let old = file.load();
        let new = variant(&file, &edits.concat());
        let differences = old.diff(&new).unwrap();
        let changes = old.edits(&new).unwrap();
        prop_assert!(changes.same_classes);
        prop_assert_eq!(changes.findings.is_empty(), differences.is_empty());

        let effects = changes.findings.iter().flat_map(|change| change.effects());
        for difference in differences.iter().chain(effects) {
            assert_witness_shows(&old, &new, difference);
        }
        for soil in &soils {
            let sample = soil.sample(&old);
            prop_assert_eq!(outcome(&old, &sample), outcome(&new, &sample));
            let (before, after) = (ratings(&old, &sample), ratings(&new, &sample));
            for name in ["r0", "r1"].into_iter().filter(|name| before.get(*name) != after.get(*name)) {
                let mut blamed = changes.findings.iter().filter(|it| it.edit.cause.contains(name));
                let values = (before.get(name), after.get(name));
                assert!(blamed.any(|change| {
                    let mut listed = change.impact.ratings.iter();
                    listed.any(|it| it.rating == name && (it.from.as_ref(), it.to.as_ref()) == values)
                }));
            }
        }
        assert_complete(&old, &new, &differences, soils);
    }
}
