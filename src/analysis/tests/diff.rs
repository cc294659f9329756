//! `diff` lists every change that a soil shows, and each of its witnesses shows its change.

use proptest::prelude::*;

use super::files::{File, file};
use super::soils::{Soil, soils};
use super::{group, ratings};
use crate::analysis::{Comparison, Difference, Pair, Scope};
use crate::region::{Budget, NotProved};
use crate::{ClassifyError, RuleSet, Sample};

/// All that a user is told of a fully tested soil. Gaps and overlaps are alike.
fn report(rules: &RuleSet, sample: &Sample) -> String {
    match rules.classify(sample) {
        Ok(result) => {
            let mut outputs: Vec<_> = result.outputs().collect();
            outputs.sort_by_key(|(name, _)| *name);
            format!(
                "{:?}",
                (
                    result.symbol(),
                    result.name(),
                    result.designation(),
                    outputs,
                    ratings(rules, sample)
                )
            )
        }
        Err(ClassifyError::NoClass { reason }) => reason,
        Err(ClassifyError::Gap { .. } | ClassifyError::Overlap { .. }) => String::new(),
        Err(error) => panic!("{error}"),
    }
}

pub fn assert_witness_shows(old: &RuleSet, new: &RuleSet, difference: &Difference) {
    let witness = difference.witness.sample();
    for (rules, expected, details) in [
        (old, &difference.from, &difference.from_details),
        (new, &difference.to, &difference.to_details),
    ] {
        assert_eq!(&group(rules, witness), expected);
        assert_eq!(ratings(rules, witness), details.ratings);
        match rules.classify(witness) {
            Ok(result) => assert_eq!(result.designation(), details.designation.as_deref()),
            Err(ClassifyError::NoClass { reason }) => assert_eq!(Some(reason), details.no_class),
            Err(_) => assert_eq!(details.no_class, None),
        }
    }
    assert!(difference.from != difference.to || difference.from_details != difference.to_details);
}

pub fn assert_complete(old: &RuleSet, new: &RuleSet, differences: &[Difference], soils: Vec<Soil>) {
    for soil in soils {
        let soil = soil.passing_top_of(old).passing_top_of(new);
        let before = soil.sample(old);
        let after = soil.sample(new);
        let groups = (&group(old, &before), &group(new, &after));
        let rated = (&ratings(old, &before), &ratings(new, &after));
        let is_listed = differences.iter().any(|it| {
            (&it.from, &it.to) == groups
                && (&it.from_details.ratings, &it.to_details.ratings) == rated
        });
        assert!(
            is_listed || report(old, &before) == report(new, &after),
            "{soil:?}"
        );
    }
}

proptest! {
    #![proptest_config(crate::seeded(40))]

    #[test]
    fn diff_agrees_with_the_interpreter(
        before in file(),
        other in file(),
        part in 0..File::PARTS,
        soils in soils(),
    ) {
        let old = before.load();
        let new = before.with_part_of(&other, part).load();
        prop_assert!(old.diff(&old).unwrap().is_empty());

        let differences = old.diff(&new).unwrap();
        let budget = Budget::new(u64::MAX);
        let pair = Pair::new(&old, &new).unwrap();
        let changes = Comparison::new(&pair, &budget).unwrap().changes(Scope { symbol: None, with_effects: true }).unwrap().findings;
        prop_assert_eq!(changes.is_empty(), differences.is_empty());

        let effects = changes.iter().flat_map(|change| change.impact.effects.iter().chain(&change.impact.example));
        let effects = effects.map(|example| &example.difference);
        for difference in differences.iter().chain(effects) {
            assert_witness_shows(&old, &new, difference);
        }
        assert_complete(&old, &new, &differences, soils);
    }

    #[test]
    fn diff_compares_curves_across_sizes_and_inputs(before in file(), other in file(), soils in soils()) {
        let old = before.load();
        let new = before.with_measures_of(&other).load();
        let differences = match old.diff(&new) {
            Err(NotProved::PartlyCompared(_)) => Vec::new(),
            result => {
                let differences = result.unwrap();
                prop_assert!(!differences.is_empty() || old.scheme.sizes.top == new.scheme.sizes.top);
                differences
            }
        };
        for difference in &differences {
            assert_witness_shows(&old, &new, difference);
        }
        assert_complete(&old, &new, &differences, soils);
    }
}
