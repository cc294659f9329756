//! The interpreter: one sample walks the tree.

use crate::region::{Cases, Ending, Fault, Step};
use crate::rules::{Choice, Cond, Leaf, RuleSet, Target};
use crate::sample::Sample;

/// Takes the one branch of each node that holds, or the first in an ordered table. `None`
/// means that a missing test was met.
pub(super) fn follow<'r>(
    rules: &'r RuleSet,
    sample: &Sample,
    on_step: impl FnMut(Step),
) -> Option<Ending<'r>> {
    descend(rules, &|cond: &Cond| cond.truth(sample), on_step)
}

/// [`follow`], where `truth` says whether each condition holds.
pub(super) fn descend<'r>(
    rules: &'r RuleSet,
    truth: &impl Fn(&Cond) -> Option<bool>,
    mut on_step: impl FnMut(Step),
) -> Option<Ending<'r>> {
    let mut node = 0;
    loop {
        let question = &rules.nodes[node];
        let branch = match choose_by(question.choices(), question.first, truth)? {
            Ok(branch) => branch,
            Err(fault) => return Some(Ending::Fault(node, fault)),
        };
        on_step(Step { node, branch });
        match &question.branches[branch].target {
            Target::Node(next) => node = *next,
            Target::NoClass(sentence) => return Some(Ending::NoClass(sentence)),
            Target::Leaf(leaf) => {
                return Some(Ending::Leaf(leaf, cases_that_hold(rules, leaf, truth)?));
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
    choose_by(choices, is_ordered, &|cond: &Cond| cond.truth(sample))
}

/// [`choose`], where `truth` says whether each condition holds.
pub(super) fn choose_by<'r>(
    choices: impl Iterator<Item = Choice<'r>>,
    is_ordered: bool,
    truth: &impl Fn(&Cond) -> Option<bool>,
) -> Option<Result<usize, Fault>> {
    let mut held = None;
    let mut otherwise = None;
    for (index, cond) in choices {
        let Some(cond) = cond else {
            otherwise = Some(index);
            continue;
        };
        if truth(cond)? {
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

fn cases_that_hold<'r>(
    rules: &'r RuleSet,
    leaf: &'r Leaf,
    truth: &impl Fn(&Cond) -> Option<bool>,
) -> Option<Cases<'r>> {
    let mut cases = Cases::new();
    for case in rules.cases(leaf) {
        if !rules.is_passed_over(case, &cases) && truth(&case.when.cond)? {
            cases.push(case);
        }
    }
    Some(cases)
}
