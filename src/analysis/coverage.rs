//! Which branches and footnote cases a set of examples reaches.

use std::collections::HashSet;

use crate::engine::trace_as_it_is;
use crate::region::{Ending, Step};
use crate::rules::{Case, CaseId, Rating, RatingBranch, RuleSet};
use crate::sample::Sample;

/// The parts of one rule set that samples have reached so far.
pub(crate) struct Coverage<'r> {
    rules: &'r RuleSet,
    steps: HashSet<Step>,
    cases: HashSet<CaseId>,
    /// The name of a rating, and the index of a branch.
    rating_branches: HashSet<(&'r str, usize)>,
}

impl<'r> Coverage<'r> {
    pub fn new(rules: &'r RuleSet) -> Coverage<'r> {
        Coverage {
            rules,
            steps: HashSet::new(),
            cases: HashSet::new(),
            rating_branches: HashSet::new(),
        }
    }

    /// Records what the sample is certain to reach.
    pub fn record(&mut self, sample: &Sample) {
        let ending = self.rules.follow(sample, |step| {
            self.steps.insert(step);
        });
        match ending {
            Some(Ending::Leaf(_, cases)) => self.cases.extend(cases.iter().map(|case| case.id)),
            Some(Ending::NoClass(_) | Ending::Fault(..)) => {}
            None => self.record_incomplete(sample),
        }
    }

    /// The interpreter stops at a missing test, but the trace may still be certain of later steps.
    fn record_incomplete(&mut self, sample: &Sample) {
        let Ok(trace) = trace_as_it_is(self.rules, sample, false) else {
            return;
        };
        self.steps.extend(trace.route);
        self.cases
            .extend(trace.footnotes.iter().map(|it| it.case.id));
    }

    /// Records the branches of ratings that the known values of a sample with this symbol lead to.
    pub fn record_ratings(&mut self, symbol: &str, sample: &Sample) {
        for rating in &self.rules.ratings {
            if let Some(Ok(branch)) = rating.rate(symbol, sample) {
                self.rating_branches.insert((&rating.name, branch));
            }
        }
    }

    /// Every branch of a rating, and whether it was taken.
    pub fn rating_branches(&self) -> impl Iterator<Item = (&'r Rating, &'r RatingBranch, bool)> {
        self.rules.ratings.iter().flat_map(move |rating| {
            rating
                .branches
                .iter()
                .enumerate()
                .map(move |(index, branch)| {
                    let is_taken = self.rating_branches.contains(&(&rating.name, index));
                    (rating, branch, is_taken)
                })
        })
    }

    /// Every branch, and whether it was taken.
    pub fn branches(&self) -> impl Iterator<Item = (Step, bool)> {
        let nodes = self.rules.nodes.iter().enumerate();
        let steps = nodes
            .flat_map(|(node, it)| (0..it.branches.len()).map(move |branch| Step { node, branch }));
        steps.map(|step| (step, self.steps.contains(&step)))
    }

    /// Every footnote case, and whether it applied.
    pub fn cases(&self) -> impl Iterator<Item = (&'r Case, bool)> {
        let cases = self
            .rules
            .footnotes
            .iter()
            .flat_map(|footnote| &footnote.cases);
        cases.map(|case| (case, self.cases.contains(&case.id)))
    }
}
