//! Classifies samples, and shows how. It knows nothing of soil: all of that is in the rules.

mod advice;
mod assess;
mod audit;
mod classification;
pub(crate) mod departure;
mod details;
mod error;
mod estimate;
mod footnote;
mod incomplete;
mod interpreter;
mod label;
mod name;
mod nearby;
mod needs;
mod rating_trace;
mod ratings;
mod reason;
mod reversal;
mod shortcut;
mod trace;
mod trace_definition;

use std::sync::Arc;

pub(crate) use assess::{AssessOptions, Assessment, Assessor, Status};
pub(crate) use audit::Audit;
pub use classification::Classification;
pub(crate) use classification::NO_CLASS;
use classification::Verdict;
use details::Details;
pub(crate) use details::designation;
pub(crate) use details::output_text;
pub use error::ClassifyError;
pub use footnote::FootnoteCase;
pub(crate) use footnote::effect;
pub(crate) use incomplete::PossibleResults;
pub(crate) use label::symbols_in;
pub(crate) use nearby::{Boundary, boundaries};
pub(crate) use rating_trace::trace_ratings;
pub use rating_trace::{TraceRating, TraceRatingBranch};
pub(crate) use reversal::{Comparison, Route};
pub(crate) use trace::trace_as_it_is;
pub use trace::{Trace, TraceBranch, TraceStep};
pub use trace_definition::TraceDefinition;

use crate::message::{Setting, Spelling};
use crate::region::{Ending, Step};
use crate::rules::{Case, Class, Group, Leaf, Outcome, RuleSet};
use crate::sample::Sample;

impl RuleSet {
    /// Classifies a sample. Where tests are missing, the result has exactly the groups that some
    /// value of those tests would give.
    ///
    /// # Errors
    /// When the rules give the sample no class, on purpose or by a gap or an overlap; when its results
    /// contradict each other; or when the formula of an output has no value.
    pub fn classify(&self, sample: &Sample) -> Result<Classification<'_>, ClassifyError> {
        let sample = &*sample.under(&self.scheme)?;
        let estimated = self.with_estimates(sample);
        self.classify_as_it_is(estimated.as_ref().unwrap_or(sample))
    }

    /// [`RuleSet::classify`] for a sample that was derived for these rules, with no further estimate.
    fn classify_as_it_is(&self, sample: &Sample) -> Result<Classification<'_>, ClassifyError> {
        let explore = || self.explore(sample).map(Arc::new);
        let mut result = self.classify_with(sample, None, Setting::spell_plainly, explore)?;
        if !self.ratings.is_empty() {
            let ratings = ratings::rate(self, sample, result.symbol());
            result.set_ratings(&self.ratings, ratings.into());
        }
        Ok(result)
    }

    /// Each question that [`RuleSet::classify`] asks of a sample, with the answer and its reason.
    ///
    /// The trace ends early at a gap, an overlap, or a missing test that decides the class. If a
    /// missing test leaves a choice of branches that all give the same class, it follows one of them.
    ///
    /// ```
    /// use uscs::{RuleSet, Sample};
    ///
    /// let rules = RuleSet::load("d2487-17")?;
    /// let sample = Sample::builder().gravel(5.0).sand(30.0).fines(65.0).ll(40.0).pl(20.0).build()?;
    /// let trace = rules.trace(&sample)?;
    /// for step in &trace.steps {
    ///     println!("{}:{} {:?}", step.position.file, step.position.line, step.when);
    /// }
    /// let last = trace.steps.last().and_then(|step| step.taken.as_ref());
    /// assert_eq!(last.map(|branch| branch.to), Some("CL"));
    /// assert_eq!(trace.footnotes[0].effect, r#"puts "sandy" in front"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// When the sample's results contradict each other, or its missing tests leave too many cases.
    pub fn trace(&self, sample: &Sample) -> Result<Trace<'_>, ClassifyError> {
        use ClassifyError::{Gap, NoClass, Output, Overlap};

        let sample = &*sample.under(&self.scheme)?;
        let estimated = self.with_estimates(sample);
        let sample = estimated.as_ref().unwrap_or(sample);
        let result = match self.classify_as_it_is(sample) {
            Ok(result) => Some(result),
            // The trace shows how the sample came to each of these.
            Err(Gap { .. } | Overlap { .. } | NoClass { .. } | Output { .. }) => None,
            Err(error) => return Err(error),
        };
        let is_settled = result.as_ref().is_some_and(Classification::is_complete);
        let mut trace = trace_as_it_is(self, sample, is_settled)?;
        if let Some(result) = &result {
            trace.ratings = trace_ratings(self, sample, result)?;
        }
        Ok(trace)
    }

    /// The quick way to classify: after its first call, it allocates nothing. It gives `None` unless the
    /// sample's values settle it outright; [`RuleSet::classify`] always has the answer.
    /// If these rules have their own sizes or tests, build the sample with [`RuleSet::sample_builder`].
    pub fn decide(&self, sample: &Sample) -> Option<&Group> {
        if *sample.scheme() != self.scheme {
            return None;
        }
        let class = self.decide_class(sample)?;
        let has_value = |output: &Arc<crate::rules::Output>| output.formula.value(sample).is_ok();
        class.outputs.iter().all(has_value).then_some(&class.group)
    }

    /// [`RuleSet::decide`] for a sample that was derived for these rules.
    pub(crate) fn decide_class(&self, sample: &Sample) -> Option<&Class> {
        shortcut::decide(self, sample)
    }

    /// [`RuleSet::classify`] without the ratings, for a caller that has tried [`RuleSet::decide`], and
    /// remembers what [`RuleSet::explore`] found.
    fn classify_with<'r>(
        &'r self,
        sample: &Sample,
        decided: Option<&'r Class>,
        spelling: Spelling,
        explore: impl FnOnce() -> Result<Arc<PossibleResults>, ClassifyError>,
    ) -> Result<Classification<'r>, ClassifyError> {
        let mut warnings = sample.warnings(spelling, self.curve_citations.extrapolation.as_deref());
        self.add_warnings(sample, &mut warnings);
        if sample.has_bounds() {
            incomplete::check_bounds(self, sample)?;
        }
        let verdict = match decided {
            // A judgement by eye can give a warning of its own, so it takes the long way.
            Some(class) if sample.fines_type.is_none() => Verdict::Decided(class),
            _ => self.walk(sample, explore)?,
        };
        if let Verdict::Explored(possible) = &verdict {
            warnings.extend(possible.warnings.iter().cloned());
        }
        let details = if self.has_details() {
            Some(Box::new(self.details(sample, &verdict)?))
        } else {
            None
        };
        Ok(Classification {
            verdict,
            details,
            ratings: None,
            warnings,
        })
    }

    /// Runs the interpreter, and explores if it meets a missing test.
    fn walk(
        &self,
        sample: &Sample,
        explore: impl FnOnce() -> Result<Arc<PossibleResults>, ClassifyError>,
    ) -> Result<Verdict<'_>, ClassifyError> {
        match self.follow(sample, |_| {}) {
            Some(Ending::Leaf(leaf, cases)) => Ok(Verdict::Followed(Box::new(name::class(
                &self.naming,
                leaf,
                &cases,
            )))),
            Some(Ending::NoClass(sentence)) => Err(ClassifyError::NoClass {
                reason: sentence.to_owned(),
            }),
            Some(Ending::Fault(node, fault)) => Err(ClassifyError::at(self, node, fault, sample)),
            None => explore().map(Verdict::Explored),
        }
    }

    fn details(&self, sample: &Sample, verdict: &Verdict) -> Result<Details, ClassifyError> {
        let of_class = |class| Details::of(self, sample, std::slice::from_ref(class), false, &[]);
        match verdict {
            Verdict::Decided(class) => of_class(class),
            Verdict::Followed(class) => of_class(class),
            Verdict::Explored(it) => Details::of(self, sample, &it.classes, it.may_fail, &it.needs),
        }
    }

    /// Adds the warnings that the sample's known values give under these rules.
    fn add_warnings(&self, sample: &Sample, warnings: &mut Vec<String>) {
        for warning in &self.warnings {
            if warning.when.cond.truth(sample) == Some(true) {
                warnings.push(warning.sentence.clone());
            }
        }
        if let Some(kind) = sample.fines_type
            && let Some(when) = self.meaning_of(kind)
            && when.cond.truth(sample) == Some(false)
        {
            warnings.push(incomplete::overruled(kind));
        }
    }

    /// Runs the interpreter. `None` means that a missing test was met.
    pub(crate) fn follow(&self, sample: &Sample, on_step: impl FnMut(Step)) -> Option<Ending<'_>> {
        interpreter::follow(self, sample, on_step)
    }

    /// Walks every soil that fits the sample.
    pub(crate) fn explore(&self, sample: &Sample) -> Result<PossibleResults, ClassifyError> {
        incomplete::explore(self, sample)
    }

    pub(crate) fn group(&self, leaf: &Leaf, cases: &[&Case]) -> Group {
        name::group(&self.naming, leaf, cases)
    }

    /// The group that a walk ended in, if it reached a leaf.
    pub(crate) fn group_of(&self, ending: &Ending) -> Option<Group> {
        match ending {
            Ending::Leaf(leaf, cases) => Some(self.group(leaf, cases)),
            Ending::NoClass(_) | Ending::Fault(..) => None,
        }
    }

    pub(crate) fn outcome(&self, ending: &Ending) -> Outcome {
        match ending {
            Ending::Leaf(leaf, cases) => Outcome::Class(name::class(&self.naming, leaf, cases)),
            Ending::NoClass(sentence) => Outcome::NoClass((*sentence).to_owned()),
            Ending::Fault(..) => Outcome::Fault,
        }
    }
}
