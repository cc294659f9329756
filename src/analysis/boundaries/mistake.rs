//! Rules in which some comparisons give the wrong answer.

use crate::region::{Budget, NotProved};
use crate::rules::{Atom, Cond, RuleSet};

/// A copy of the rules in whose tree and footnotes these comparisons give the opposite answer.
/// It is only for the interpreter and the walker.
pub(super) fn with_reversed(
    rules: &RuleSet,
    comparisons: &[&Atom],
    budget: &Budget,
) -> Result<RuleSet, NotProved> {
    let mut mistaken = rules.clone();
    let branches = mistaken.nodes.iter_mut().flat_map(|it| &mut it.branches);
    let cases = mistaken.footnotes.iter_mut().flat_map(|it| &mut it.cases);
    let conditions = branches
        .filter_map(|branch| branch.when.as_mut())
        .chain(cases.map(|case| &mut case.when));
    for when in conditions {
        budget.spend(when.cond.atoms().len())?;
        when.cond = reversed(&when.cond, comparisons);
    }
    Ok(mistaken)
}

fn reversed(cond: &Cond, comparisons: &[&Atom]) -> Cond {
    let each = |parts: &[Cond]| parts.iter().map(|it| reversed(it, comparisons)).collect();
    match cond {
        Cond::Atom(atom) if comparisons.iter().any(|it| std::ptr::eq(*it, &**atom)) => {
            Cond::Not(Box::new(cond.clone()))
        }
        Cond::Atom(_) | Cond::Const(_) => cond.clone(),
        Cond::Not(inner) => Cond::Not(Box::new(reversed(inner, comparisons))),
        Cond::Named(named) => reversed(named, comparisons),
        Cond::All(parts) => Cond::All(each(parts)),
        Cond::Any(parts) => Cond::Any(each(parts)),
    }
}
