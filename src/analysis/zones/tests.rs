//! Each point of a chart lies in exactly one zone, which has the symbol that the interpreter gives.

use super::Zone;
use crate::analysis;
use crate::region::Budget;
use crate::{RuleSet, Sample, SampleBuilder};

fn assert_agrees(rules: &RuleSet, zones: &[Zone], results: SampleBuilder) {
    let sample = results.build().unwrap();
    let sample = sample.under(&rules.scheme).unwrap();
    let holds_it = |zone: &&Zone| {
        zone.bounds.iter().all(|bound| {
            let value = bound.form.value(|input| sample.input(input)).unwrap();
            bound.range.contains(&value)
        })
    };
    let found: Vec<&str> = zones
        .iter()
        .filter(holds_it)
        .map(|zone| zone.leaf.unwrap().symbol.as_str())
        .collect();
    let result = rules.classify(&sample).unwrap();
    assert_eq!(found, [result.symbol().unwrap()], "{sample:?}");
}

#[test]
fn texture_zones_agree_with_the_interpreter() {
    let rules = RuleSet::load("usda-texture").unwrap();
    let zones = analysis::texture_zones(&rules, &Budget::default()).unwrap();
    for fines in 0..=100 {
        for clay in 0..=fines {
            let curve = Sample::builder()
                .passing(2.0, 100.0)
                .passing(0.05, f64::from(fines))
                .passing(0.002, f64::from(clay));
            assert_agrees(&rules, &zones, curve);
        }
    }
}

/// The steps are halves, which is where rounding changes.
#[test]
fn plasticity_zones_agree_with_the_interpreter() {
    for id in ["aashto-m145", "d2487-17"] {
        let rules = RuleSet::load(id).unwrap();
        let chart = analysis::chart(&rules, &Budget::default()).unwrap();
        for ll in 40..=110 {
            for pi in 1..ll.min(60) {
                let [ll, pi] = [ll, pi].map(|halves| f64::from(halves) / 2.0);
                let results = Sample::builder().fines(100.0).ll(ll).pi(pi);
                assert_agrees(&rules, &chart.zones, results);
            }
        }
    }
}
