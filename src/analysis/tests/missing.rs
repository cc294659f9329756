//! The result for a sample with missing tests is what all the ways of completing it agree on.

use std::collections::{BTreeMap, BTreeSet};

use proptest::prelude::*;
use proptest::sample::subsequence;

use super::files::{DEFAULTS, File, LEVELS, file};
use super::soils::soil;
use super::{Ratings, outcome, ratings, route};
use crate::engine::Trace;
use crate::exact::Num;
use crate::region::Ending;
use crate::rules::Outcome;
use crate::{Classification, RuleSet, Sample};

/// Each threshold that a random file can have on this test, and a value between each two.
fn values_of(column: &str, complete: &Sample) -> Vec<String> {
    let known = |column| complete.value(column).unwrap();
    let ll = known("ll");
    let (least, most, thresholds) = match column {
        "feel" => return LEVELS.map(str::to_owned).into(),
        "pi" => (
            0.0,
            ll,
            vec![7.5, 10.0, 12.5, (ll - 20.0) / 2.0, ll / 3.0, known("fines")],
        ),
        "ll_oven" => (0.0, ll + 1.0, vec![ll / 2.0]),
        _ => (-5.0, 20.0, vec![-3.0, -1.0, 4.5, 5.0, ll / 10.0]),
    };
    let in_range = thresholds
        .into_iter()
        .filter(|it| (least..most).contains(it));
    // Every threshold is a whole number of sixths.
    let sixths: BTreeSet<i64> = in_range
        .chain([least, most])
        .map(|it| (it * 6.0).round() as i64)
        .collect();
    let between = sixths
        .iter()
        .zip(sixths.iter().skip(1))
        .map(|(low, high)| low + high);
    let twelfths = sixths.iter().map(|it| it * 2).chain(between);
    twelfths.map(|it| Num::ratio(it, 12).exact()).collect()
}

/// One way of giving the two missing tests.
struct Completion {
    values: [String; 2],
    sample: Sample,
    outcome: Outcome,
    ratings: Ratings,
}

impl Completion {
    fn rating(&self, name: &str) -> Option<&str> {
        self.ratings.get(name)?.as_deref()
    }
}

/// Whether two completions that differ only in this one of the missing tests have different outcomes or ratings.
fn matters(completions: &[Completion], test: usize) -> bool {
    let other = 1 - test;
    completions.iter().any(|a| {
        let mut neighbours = completions
            .iter()
            .filter(|b| a.values[other] == b.values[other]);
        neighbours.any(|b| a.outcome != b.outcome || a.ratings != b.ratings)
    })
}

fn is_in_an_output(rules: &RuleSet, completions: &[Completion], column: &str) -> bool {
    let input = rules.scheme.input_named(column).unwrap();
    let classes = completions.iter().filter_map(|it| it.outcome.class());
    let mut outputs = classes.flat_map(|class| &class.outputs);
    outputs.any(|output| output.formula.inputs().contains(&input))
}

/// Whatever the result states is true of the completed sample.
fn assert_holds_for(result: &Classification, rules: &RuleSet, complete: &Sample) {
    let full = rules.classify(complete).ok();
    let parts: [for<'a> fn(&'a Classification) -> Option<&'a str>; 3] =
        [|it| it.symbol(), |it| it.name(), |it| it.designation()];
    for part in parts {
        assert!(part(result).is_none() || part(result) == full.as_ref().and_then(part));
    }
    for output in result.outputs().filter(|(_, value)| value.is_some()) {
        assert!(full.as_ref().unwrap().outputs().any(|it| it == output));
    }
}

/// The trace is certain of the cases that apply to every completion, and has the others as open.
fn assert_footnotes_fit(trace: &Trace, rules: &RuleSet, completions: &[Completion]) {
    let mut counts = BTreeMap::new();
    for completion in completions {
        let (steps, Ending::Leaf(_, cases)) = route(rules, &completion.sample) else {
            return;
        };
        if steps != trace.route {
            return;
        }
        for case in cases {
            *counts.entry(case.id).or_insert(0) += 1;
        }
    }
    let expected = counts
        .into_iter()
        .map(|(id, count)| (id, count == completions.len()));
    let certain = trace.footnotes.iter().map(|it| (it.case.id, true));
    let open = trace.open_footnotes.iter().map(|it| (it.case.id, false));
    assert_eq!(BTreeSet::from_iter(certain.chain(open)), expected.collect());
}

proptest! {
    #![proptest_config(crate::seeded(120))]

    #[test]
    fn a_default_gives_what_that_value_would(file in file(), soil in soil()) {
        let rules = File { has_defaults: true, ..file.clone() }.load();
        let untested = soil.without(&rules, &[file.number, "feel"]);
        let given = untested.clone().set(file.number, DEFAULTS[0]).set("feel", DEFAULTS[1]);
        let [untested, given] = [untested, given].map(|tests| outcome(&rules, &tests.build().unwrap()));
        prop_assert_eq!(untested, given);
    }

    #[test]
    fn a_result_is_exactly_what_the_missing_tests_could_give(
        file in file(),
        soil in soil(),
        missing in subsequence(vec!["pi", "ll_oven", "feel", "NUMBER"], 2),
    ) {
        let file = File { has_defaults: false, ..file };
        let rules = file.load();
        let missing = [0, 1].map(|test| if missing[test] == "NUMBER" { file.number } else { missing[test] });
        let tests = soil.without(&rules, &missing);
        let complete = soil.sample(&rules);
        let mut completions = Vec::new();
        for first in values_of(missing[0], &complete) {
            for second in values_of(missing[1], &complete) {
                let sample = tests.clone().set(missing[0], &first).set(missing[1], &second).build().unwrap();
                let outcome = outcome(&rules, &sample);
                let ratings = ratings(&rules, &sample);
                completions.push(Completion { values: [first.clone(), second], sample, outcome, ratings });
            }
        }
        let groups: BTreeSet<_> = completions.iter().filter_map(|it| it.outcome.group()).collect();
        let may_fail = completions.iter().any(|it| it.outcome.group().is_none());

        // Unless a soil is said to be organic, its oven-dried LL is taken to be its LL.
        let tests = if missing.contains(&"ll_oven") { tests.set("organic", "yes") } else { tests };
        let incomplete = tests.build().unwrap();
        let Ok(result) = rules.classify(&incomplete) else {
            prop_assert!(groups.is_empty());
            return Ok(());
        };
        prop_assert_eq!(result.is_complete(), groups.len() == 1 && !may_fail);
        if !result.is_complete() {
            prop_assert_eq!(Vec::from_iter(result.candidates()), Vec::from_iter(groups));
        }
        for completion in &completions {
            assert_holds_for(&result, &rules, &completion.sample);
        }
        let trace = rules.trace(&incomplete).unwrap();
        if trace.leaf.is_some() && !may_fail {
            assert_footnotes_fit(&trace, &rules, &completions);
        }
        prop_assert_eq!(result.ratings().count(), rules.ratings.len());
        for (name, value) in result.ratings() {
            let first = completions[0].rating(name);
            let is_settled = completions.iter().all(|it| it.rating(name) == first);
            prop_assert_eq!(value, first.filter(|_| is_settled));
        }
        let expected: BTreeSet<&str> = (0..2)
            .filter(|test| matters(&completions, *test) || is_in_an_output(&rules, &completions, missing[*test]))
            .map(|test| missing[test])
            // An LL of 0 settles the PI.
            .filter(|column| incomplete.value(column).is_none())
            .collect();
        prop_assert!(result.designation().is_some() || !expected.is_empty());
        prop_assert_eq!(BTreeSet::from_iter(result.needs().iter().map(String::as_str)), expected);
    }
}
