//! Checks the analyses against the interpreter, on the random rule files of `files` and the random
//! soils of `soils`.

mod check;
mod diff;
mod edits;
mod files;
mod matrix;
mod missing;
mod ratings;
mod rounding;
mod soils;
mod walks;

use std::collections::BTreeMap;

use super::rated::RatedOutcome;
use crate::region::{Budget, Ending, NotProved, Step};
use crate::rules::Outcome;
use crate::{Group, RuleSet, Sample};

/// The interpreter's way through the rules. The sample may have been built for other rules.
fn route<'r>(rules: &'r RuleSet, sample: &Sample) -> (Vec<Step>, Ending<'r>) {
    let sample = sample.under(&rules.scheme).unwrap();
    let mut steps = Vec::new();
    let ending = rules.follow(&sample, |step| steps.push(step));
    let ending = ending.expect("the sample has the tests that it needs");
    (steps, ending)
}

fn outcome(rules: &RuleSet, sample: &Sample) -> Outcome {
    let (_, ending) = route(rules, sample);
    rules.outcome(&ending)
}

type Ratings = BTreeMap<String, Option<String>>;

/// The interpreter's value of each rating.
fn ratings(rules: &RuleSet, sample: &Sample) -> Ratings {
    let rated = RatedOutcome::of(rules, sample);
    rated
        .expect("the sample has the tests that it needs")
        .ratings
}

fn group(rules: &RuleSet, sample: &Sample) -> Option<Group> {
    outcome(rules, sample).group().cloned()
}

#[test]
fn a_budget_limits_or_cancels_check_and_diff() {
    let old = RuleSet::load("d2487-17").unwrap();
    let new = RuleSet::load("is-1498").unwrap();
    let small = || Budget::new(100);
    let cancelled = || Budget::default().cancelled_when(|| true);
    assert!(matches!(
        old.check_within(&small()),
        Err(NotProved::OutOfSteps(100))
    ));
    assert!(matches!(
        old.diff_within(&new, &small()),
        Err(NotProved::OutOfSteps(100))
    ));
    assert!(matches!(
        old.diff_within(&new, &cancelled()),
        Err(NotProved::Cancelled)
    ));
}
