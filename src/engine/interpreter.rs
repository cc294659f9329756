//! The interpreter: one sample walks the tree.

use crate::region::{Cases, Ending, Fault, Step};
use crate::rules::{Choice, Leaf, RuleSet, Target};
use crate::sample::Sample;

/// Takes the one branch of each node that holds, or the first in an ordered table. `None`
/// means that a missing test was met.
pub(super) fn follow<'r>(
    rules: &'r RuleSet,
    sample: &Sample,
    mut on_step: impl FnMut(Step),
) -> Option<Ending<'r>> {
    let mut node = 0;
    loop {
        let question = &rules.nodes[node];
        let branch = match choose(question.choices(), question.first, sample)? {
            Ok(branch) => branch,
            Err(fault) => return Some(Ending::Fault(node, fault)),
        };
        on_step(Step { node, branch });
        match &question.branches[branch].target {
            Target::Node(next) => node = *next,
            Target::NoClass(sentence) => return Some(Ending::NoClass(sentence)),
            Target::Leaf(leaf) => {
                return Some(Ending::Leaf(leaf, cases_that_hold(rules, leaf, sample)?));
            }
        }
    }
}

/// The branch of a node or a rating that the sample takes, or the fault that it falls into.
pub(super) fn choose<'r>(
    choices: impl Iterator<Item = Choice<'r>>,
    is_ordered: bool,
    sample: &Sample,
) -> Option<Result<usize, Fault>> {
    let mut held = None;
    let mut otherwise = None;
    for (index, cond) in choices {
        let Some(cond) = cond else {
            otherwise = Some(index);
            continue;
        };
        if cond.truth(sample)? {
            if is_ordered {
                return Some(Ok(index));
            }
            if let Some(first) = held {
                return Some(Err(Fault::Overlap(first, index)));
            }
            held = Some(index);
        }
    }
    Some(held.or(otherwise).ok_or(Fault::Gap))
}

fn cases_that_hold<'r>(rules: &'r RuleSet, leaf: &'r Leaf, sample: &Sample) -> Option<Cases<'r>> {
    let mut cases = Cases::new();
    for case in rules.cases(leaf) {
        if !rules.is_passed_over(case, &cases) && case.when.cond.truth(sample)? {
            cases.push(case);
        }
    }
    Some(cases)
}
