//! `check` reports every fault that a soil meets, and none that a soil disproves.

use proptest::prelude::*;

use super::files::file;
use super::soils::soils;
use super::{group, route};
use crate::analysis::question::condition_place;
use crate::analysis::{Finding, FindingKind};
use crate::region::{Ending, Fault};
use crate::{ClassifyError, RuleSet, Sample};

fn is_claimed(rules: &RuleSet, sample: &Sample) -> bool {
    let claim = rules.claims.first();
    claim.is_some_and(|claim| claim.when.cond.truth(sample) == Some(true))
}

fn breaks_claim(rules: &RuleSet, sample: &Sample) -> bool {
    is_claimed(rules, sample)
        && group(rules, sample).is_none_or(|group| rules.claims[0].unmet_by(&group).is_some())
}

/// Gaps, overlaps and broken claims have a witness that fails in that way. Nothing else has one.
fn assert_witness_shows(rules: &RuleSet, finding: &Finding) {
    let Some(witness) = &finding.witness else {
        assert!(!matches!(
            finding.kind,
            FindingKind::Gap | FindingKind::Overlap
        ));
        return;
    };
    match (finding.kind, rules.classify(witness.sample())) {
        (FindingKind::Gap, Err(ClassifyError::Gap { node, .. }))
        | (FindingKind::Overlap, Err(ClassifyError::Overlap { node, .. })) => {
            assert_eq!(Some(node), finding.node);
        }
        (FindingKind::Claim, _) => assert!(breaks_claim(rules, witness.sample())),
        other => panic!("{witness} does not show its finding: {other:?}"),
    }
}

/// Any fault that the sample meets is reported, and nothing that it uses is reported as unused.
fn assert_findings_fit(rules: &RuleSet, findings: &[Finding], sample: &Sample) {
    let of_kind = |kind| findings.iter().filter(move |it| it.kind == kind);
    let in_node = |kind, node: usize| {
        of_kind(kind).filter(move |it| it.node.as_ref() == Some(&rules.nodes[node].name))
    };
    let (steps, ending) = route(rules, sample);
    match ending {
        Ending::Fault(node, Fault::Gap) => assert!(in_node(FindingKind::Gap, node).count() > 0),
        Ending::Fault(node, _) => {
            assert!(!rules.nodes[node].first);
            assert!(in_node(FindingKind::Overlap, node).count() > 0);
        }
        Ending::NoClass(_) => {}
        Ending::Leaf(_, cases) => {
            for dead in of_kind(FindingKind::DeadCase) {
                assert!(
                    cases
                        .iter()
                        .all(|case| case.when.place != dead.diagnostic.place)
                );
            }
        }
    }
    for step in steps {
        let taken = condition_place(&rules.nodes[step.node].branches[step.branch]);
        for dead in in_node(FindingKind::Dead, step.node) {
            assert!(dead.diagnostic.place != *taken);
        }
        assert_eq!(in_node(FindingKind::Unreachable, step.node).count(), 0);
    }
    match of_kind(FindingKind::Claim).next() {
        None => assert!(!breaks_claim(rules, sample)),
        // Without a witness, the finding is that the claim covers no soil.
        Some(finding) => assert!(finding.witness.is_some() || !is_claimed(rules, sample)),
    }
}

proptest! {
    #![proptest_config(crate::seeded(100))]

    #[test]
    fn check_agrees_with_the_interpreter(file in file(), soils in soils()) {
        let rules = file.load();
        let findings = rules.check().unwrap();
        // `ratings` tests the others.
        let is_in_a_rating = |it: &&Finding| it.node.as_ref().is_some_and(|node| node.starts_with("ratings."));
        for finding in findings.iter().filter(|it| !is_in_a_rating(it)) {
            assert_witness_shows(&rules, finding);
        }
        for soil in soils {
            assert_findings_fit(&rules, &findings, &soil.sample(&rules));
        }
    }
}
