//! Groups failed cases by the comparison that explains them.
//!
//! A comparison explains a failure if the rules give the expected result once that comparison alone
//! is taken the other way. Several often do, so the cases that passed are used to choose among them.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use serde::Serialize;

use super::expected::Expected;
use crate::engine::{Comparison, Route};
use crate::exact::Num;
use crate::region::Step;
use crate::render::text::comparison;
use crate::rules::RuleSet;
use crate::sample::Sample;

/// The most passed cases that are kept as evidence, so that a long table takes no more memory.
const MAX_PASSES: usize = 10_000;

/// Failures that one comparison explains, or those that none does.
#[derive(Clone, Debug, Serialize)]
pub(super) struct Cause {
    pub comparison: Option<String>,
    pub cite: Option<String>,
    /// The mistake in words.
    pub message: String,
    /// The ids of the failures.
    pub cases: Vec<String>,
}

/// Collects cases, and then finds the causes of those that failed.
pub(super) struct CauseFinder<'r> {
    rules: &'r RuleSet,
    comparisons: Vec<Comparison<'r>>,
    passes: Vec<(Sample, Expected)>,
    failures: Vec<FailedCase<'r>>,
}

struct FailedCase<'r> {
    id: String,
    /// `None` if the row could not be read.
    sample: Option<Sample>,
    steps: Vec<Step>,
    explanations: Vec<Explanation<'r>>,
}

/// A comparison that explains a failure.
struct Explanation<'r> {
    /// An index into the finder's comparisons.
    comparison: usize,
    position: Position,
    cite: Option<&'r str>,
}

/// Where a sample lies in relation to a comparison.
struct Position {
    side: usize,
    distance: Num,
}

/// A passed case that would have failed with some comparison taken the other way.
struct Proof {
    position: Position,
    steps: Vec<Step>,
}

/// Whether a case passed that is on the same side of a boundary as a failure, and no further from it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Contradiction {
    None,
    /// A program may have a comparison wrong on one path only.
    OnAnotherPath,
    OnTheSamePath,
}

impl Position {
    fn of(comparison: &Comparison, sample: &Sample) -> Option<Position> {
        Some(Position {
            side: comparison.atom.side(sample)?,
            distance: comparison.distance(sample)?,
        })
    }
}

impl<'r> CauseFinder<'r> {
    pub fn new(rules: &'r RuleSet) -> CauseFinder<'r> {
        CauseFinder {
            rules,
            comparisons: Comparison::all(rules),
            passes: Vec::new(),
            failures: Vec::new(),
        }
    }

    pub fn add_pass(&mut self, sample: Option<Sample>, expected: Expected) {
        if self.passes.len() < MAX_PASSES {
            self.passes.extend(sample.map(|sample| (sample, expected)));
        }
    }

    pub fn add_failure(&mut self, id: String, sample: Option<Sample>, expected: &Expected) {
        let mut route = Route::default();
        let mut explanations = Vec::new();
        if let Some(sample) = &sample {
            route = Route::of(self.rules, sample, None);
            explanations = self.explanations(sample, &route, expected);
        }
        self.failures.push(FailedCase {
            id,
            sample,
            steps: route.steps,
            explanations,
        });
    }

    fn explanations(
        &self,
        sample: &Sample,
        route: &Route<'r>,
        expected: &Expected,
    ) -> Vec<Explanation<'r>> {
        // Such a case failed for a reason that a route does not show, such as tests that disagree.
        if expected.is_met_on(route, self.rules, sample) {
            return Vec::new();
        }
        let explain = |(index, comparison)| {
            let position = Position::of(comparison, sample)?;
            let reversed = Route::of(self.rules, sample, Some(comparison));
            let is_met = expected.is_met_on(&reversed, self.rules, sample);
            is_met.then(|| Explanation {
                comparison: index,
                position,
                cite: route.cite_of_parting(&reversed, self.rules),
            })
        };
        let comparisons = self.comparisons.iter().enumerate();
        comparisons.filter_map(explain).collect()
    }

    /// The causes, largest first. The failures that no comparison explains come last.
    pub fn finish(mut self) -> Vec<Cause> {
        self.keep_likeliest_explanations();
        let mut failures_explained = vec![0_usize; self.comparisons.len()];
        for explanation in self.failures.iter().flat_map(|it| &it.explanations) {
            failures_explained[explanation.comparison] += 1;
        }
        let mut groups: BTreeMap<usize, Vec<_>> = BTreeMap::new();
        let mut unexplained = Vec::new();
        for failure in &self.failures {
            let rank = |it: &&Explanation| {
                let count = failures_explained[it.comparison];
                (Reverse(count), self.relative_distance(it))
            };
            match failure.explanations.iter().min_by_key(rank) {
                Some(best) => {
                    let group = groups.entry(best.comparison).or_default();
                    group.push((failure, best.cite));
                }
                None => unexplained.push(failure.id.clone()),
            }
        }
        let causes = groups
            .iter()
            .map(|(index, group)| self.cause(*index, group));
        let mut causes: Vec<Cause> = causes.collect();
        causes.sort_by_key(|cause| Reverse(cause.cases.len()));
        if !unexplained.is_empty() {
            causes.push(Cause {
                comparison: None,
                cite: None,
                message: "no single comparison explains the difference".into(),
                cases: unexplained,
            });
        }
        causes
    }

    /// Leaves each failure with the explanations that are least contradicted, and of those, with the
    /// ones whose boundary it is exactly on, if there are any.
    fn keep_likeliest_explanations(&mut self) {
        let mut proofs: BTreeMap<usize, Vec<Proof>> = BTreeMap::new();
        for explanation in self.failures.iter().flat_map(|it| &it.explanations) {
            let index = explanation.comparison;
            proofs.entry(index).or_insert_with(|| self.proofs(index));
        }
        for failure in &mut self.failures {
            let doubt = |it: &Explanation| {
                let proofs = &proofs[&it.comparison];
                let contradiction = contradiction(proofs, &it.position, &failure.steps);
                (contradiction, !it.position.distance.is_zero())
            };
            let least = failure.explanations.iter().map(doubt).min();
            failure.explanations.retain(|it| Some(doubt(it)) == least);
        }
    }

    /// The passed cases that show a comparison to be right where they lie.
    fn proofs(&self, index: usize) -> Vec<Proof> {
        let comparison = &self.comparisons[index];
        let proof = |(sample, expected): &(Sample, Expected)| {
            let position = Position::of(comparison, sample)?;
            let route = Route::of(self.rules, sample, None);
            let reversed = Route::of(self.rules, sample, Some(comparison));
            let decides = expected.is_met_on(&route, self.rules, sample)
                && !expected.is_met_on(&reversed, self.rules, sample);
            let steps = route.steps;
            decides.then_some(Proof { position, steps })
        };
        self.passes.iter().filter_map(proof).collect()
    }

    /// The distance as a share of the input's borderline tolerance, since inputs differ in scale.
    fn relative_distance(&self, explanation: &Explanation) -> Num {
        let form = &self.comparisons[explanation.comparison]
            .atom
            .constraint
            .form;
        let tolerance = form.inputs().find_map(|input| self.rules.tolerance(input));
        let scale = tolerance.filter(|it| !it.is_zero()).cloned();
        &explanation.position.distance / scale.unwrap_or(Num::ONE)
    }

    /// `group` has each failure with the citation of the place where it went wrong.
    fn cause(&self, index: usize, group: &[(&FailedCase, Option<&str>)]) -> Cause {
        let atom = self.comparisons[index].atom;
        let samples: Vec<&Sample> = group.iter().flat_map(|(it, _)| &it.sample).collect();
        // The shortest path has the plainest use of the comparison.
        let cited = group.iter().filter(|(_, cite)| cite.is_some());
        let plainest = cited.min_by_key(|(failure, _)| failure.steps.len());
        Cause {
            comparison: Some(comparison::written(self.rules, atom)),
            cite: plainest.and_then(|(_, cite)| cite.map(str::to_owned)),
            message: comparison::mistaken(self.rules, atom, &samples),
            cases: group.iter().map(|(it, _)| it.id.clone()).collect(),
        }
    }
}

fn contradiction(proofs: &[Proof], failed: &Position, steps: &[Step]) -> Contradiction {
    let of_proof = |proof: &Proof| {
        let passed = &proof.position;
        if passed.side != failed.side || passed.distance > failed.distance {
            Contradiction::None
        } else if proof.steps == steps {
            Contradiction::OnTheSamePath
        } else {
            Contradiction::OnAnotherPath
        }
    };
    let strongest = proofs.iter().map(of_proof).max();
    strongest.unwrap_or(Contradiction::None)
}
