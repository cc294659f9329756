//! What the rules would say of a sample if one comparison were taken the other way.

use super::interpreter::{choose_by, descend};
use crate::exact::{Interval, Num};
use crate::region::{Ending, Step};
use crate::rules::{Atom, Case, Class, Cond, Leaf, RuleSet, Target};
use crate::sample::{Constraint, Sample};

/// A comparison and its opposite, wherever the rules ask either.
pub(crate) struct Comparison<'r> {
    /// The first way in which the rules write it.
    pub atom: &'r Atom,
    /// Where that fails, unless it is an equality, which fails on two sides.
    opposite: Option<&'r Interval>,
}

impl<'r> Comparison<'r> {
    /// Each comparison of the rules, once.
    pub fn all(rules: &'r RuleSet) -> Vec<Comparison<'r>> {
        let mut all: Vec<Comparison> = Vec::new();
        for atom in rules.conditions().flat_map(|when| when.cond.atoms()) {
            if !all.iter().any(|known| known.is_asked_by(atom)) {
                let opposite = match &atom.sides[..] {
                    [_, (_, fails)] => Some(fails),
                    _ => None,
                };
                all.push(Comparison { atom, opposite });
            }
        }
        all
    }

    fn is_asked_by(&self, atom: &Atom) -> bool {
        let Constraint { form, range } = &atom.constraint;
        let own = &self.atom.constraint;
        *form == own.form && (*range == own.range || Some(range) == self.opposite)
    }

    /// How far a sample is from the boundary; `None` if a test is missing.
    pub fn distance(&self, sample: &Sample) -> Option<Num> {
        let Constraint { form, range } = &self.atom.constraint;
        let value = form.value(|input| sample.input(input))?;
        let ends = range.low.iter().chain(&range.high);
        ends.map(|end| (&end.at - &value).abs()).min()
    }

    /// [`Cond::truth`], with this comparison taken the other way.
    fn reversed_truth(&self, cond: &Cond, sample: &Sample) -> Option<bool> {
        let truth = |part: &Cond| self.reversed_truth(part, sample);
        let (parts, decisive) = match cond {
            Cond::Atom(atom) if self.is_asked_by(atom) => return cond.truth(sample).map(|it| !it),
            Cond::Atom(_) | Cond::Const(_) => return cond.truth(sample),
            Cond::Not(inner) => return truth(inner).map(|it| !it),
            Cond::Named(inner) => return truth(inner),
            Cond::All(parts) => (parts, false),
            Cond::Any(parts) => (parts, true),
        };
        let truths: Vec<Option<bool>> = parts.iter().map(truth).collect();
        if truths.contains(&Some(decisive)) {
            return Some(decisive);
        }
        (!truths.contains(&None)).then_some(!decisive)
    }
}

/// The way of one sample through the tree, the footnotes and the ratings.
#[derive(Default)]
pub(crate) struct Route<'r> {
    pub steps: Vec<Step>,
    /// `None` if the steps end at a gap, an overlap or a missing test.
    pub end: Option<&'r Target>,
    /// `None` with no leaf, or if a footnote needs a missing test.
    pub class: Option<Class>,
    cases: Vec<&'r Case>,
    /// The branch taken in each rating of the rules, if the route has a leaf.
    pub rating_branches: Vec<Option<usize>>,
}

impl<'r> Route<'r> {
    /// Follows the rules, with the `reversed` comparison taken the other way if there is one.
    pub fn of(rules: &'r RuleSet, sample: &Sample, reversed: Option<&Comparison>) -> Route<'r> {
        let truth = |cond: &Cond| match reversed {
            Some(comparison) => comparison.reversed_truth(cond, sample),
            None => cond.truth(sample),
        };
        let mut route = Route::default();
        let ending = descend(rules, &truth, |step| route.steps.push(step));
        let last = route.steps.last();
        let target = last.map(|step| &rules.nodes[step.node].branches[step.branch].target);
        route.end = target.filter(|target| target.node().is_none());
        if let Some(Ending::Leaf(leaf, cases)) = ending {
            route.class = Some(super::name::class(&rules.naming, leaf, &cases));
            route.cases = cases.to_vec();
        }
        if let Some(leaf) = route.leaf() {
            for rating in &rules.ratings {
                let taken = choose_by(rating.choices(&leaf.symbol), rating.first, &truth);
                route.rating_branches.push(taken.and_then(Result::ok));
            }
        }
        route
    }

    pub fn leaf(&self) -> Option<&'r Leaf> {
        self.end?.leaf()
    }

    /// The citation of the first branch, footnote case or rating at which `other` goes another way.
    pub fn cite_of_parting(&self, other: &Route<'r>, rules: &'r RuleSet) -> Option<&'r str> {
        if let Some(step) = other.steps.iter().find(|step| !self.steps.contains(step)) {
            let node = &rules.nodes[step.node];
            let own = self.steps.iter().find(|own| own.node == step.node);
            let of_branch = own.and_then(|own| node.branches[own.branch].cite.as_deref());
            return of_branch.or(node.cite.as_deref());
        }
        let has = |route: &Route, case: &Case| route.cases.iter().any(|it| it.id == case.id);
        let mut cases = self.cases.iter().chain(&other.cases);
        if let Some(case) = cases.find(|case| has(self, case) != has(other, case)) {
            return rules.cite(case);
        }
        let taken = self.rating_branches.iter().zip(&other.rating_branches);
        let mut ratings = rules.ratings.iter().zip(taken);
        let (rating, (own, _)) = ratings.find(|(_, (own, other))| own != other)?;
        let of_branch = own.and_then(|own| rating.branches[own].cite.as_deref());
        of_branch.or(rating.cite.as_deref())
    }
}
