//! Everything that `explain` says about a sample: its trace, its values and the nearest boundaries.
//! The text, the JSON and the report are all written from it.

mod boundary;
mod details;
mod ratings;
mod why_not;
mod write;

use serde::Serialize;

use self::boundary::NearBoundary;
pub(crate) use self::details::template;
use self::details::{Calculation, Rewording, rewordings};
use self::why_not::WhyNot;
use super::derivation::{DerivedValue, derivation};
use crate::engine::{Assessment, Status, Trace, boundaries, trace_as_it_is, trace_ratings};
use crate::region::NotProved;
use crate::render::{Options, Stamp};
use crate::rules::{Case, RuleSet};
use crate::sample::{Row, Sample};

/// Why a row has its result. Other programs rely on these keys.
#[derive(Serialize)]
pub(crate) struct Explanation<'r> {
    #[serde(flatten)]
    trace: Trace<'r>,
    /// How each output was worked out.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    formulas: Vec<Calculation<'r>>,
    /// Only if the designation is more than the symbol.
    #[serde(skip_serializing_if = "Option::is_none")]
    designation_template: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    words: Vec<Rewording<'r>>,
    derived: Vec<DerivedValue>,
    boundaries: Vec<NearBoundary<'r>>,
    /// Only if it was asked for, and the sample could be read.
    #[serde(skip_serializing_if = "Option::is_none")]
    why_not: Option<WhyNot<'r>>,
    rules: Stamp<'r>,
}

impl<'r> Explanation<'r> {
    /// For a row that could not be read, it has only the identity of the rules.
    pub fn new(
        rules: &'r RuleSet,
        row: &Row,
        assessment: &Assessment,
    ) -> Result<Explanation<'r>, NotProved> {
        let mut explanation = Explanation {
            trace: Trace::default(),
            formulas: Vec::new(),
            designation_template: None,
            words: Vec::new(),
            derived: Vec::new(),
            boundaries: Vec::new(),
            why_not: None,
            rules: rules.stamp(),
        };
        let Some(sample) = usable_sample(rules, row) else {
            return Ok(explanation);
        };
        let is_complete = assessment.status() == Status::Ok;
        let trace = trace_as_it_is(rules, sample, is_complete)?;
        explanation.add_details(rules, &trace, sample, assessment);
        explanation.trace = trace;
        if let Ok(result) = &assessment.result {
            explanation.trace.ratings = trace_ratings(rules, sample, result)?;
        }
        explanation.derived = derivation(rules, sample);
        if let Ok(result) = &assessment.result
            && let Some(symbol) = result.symbol()
        {
            let boundaries = boundaries(rules, sample, symbol)?;
            explanation.boundaries = boundaries
                .into_iter()
                .map(|it| NearBoundary::new(it, &rules.scheme))
                .collect();
        }
        Ok(explanation)
    }

    /// Adds why the row does not have `symbol`, which some leaf has.
    pub fn add_why_not(
        &mut self,
        rules: &'r RuleSet,
        row: &Row,
        symbol: &'r str,
        options: &Options,
    ) -> Result<(), NotProved> {
        if let Some(sample) = usable_sample(rules, row) {
            self.why_not = WhyNot::new(rules, sample, symbol, options)?;
        }
        Ok(())
    }

    fn add_details(
        &mut self,
        rules: &'r RuleSet,
        trace: &Trace<'r>,
        sample: &Sample,
        assessment: &Assessment,
    ) {
        let Some(leaf) = trace.leaf else { return };
        let result = assessment.result.as_ref().ok();
        for output in &leaf.outputs {
            // Another path that is still possible may have another formula.
            let is_agreed = result.is_some_and(|it| it.output(&output.name).is_some());
            if is_agreed || trace.is_certain() {
                self.formulas
                    .push(Calculation::of_output(rules, output, sample));
            }
        }
        let Some(result) = result else { return };
        if result.designation().is_some_and(|it| it != leaf.symbol) {
            self.designation_template = Some(template(rules));
        }
        if result.is_complete() && trace.open_footnotes.is_empty() {
            let cases: Vec<&Case> = trace.footnotes.iter().map(|it| it.case).collect();
            self.words = rewordings(rules, leaf, &cases);
        }
    }
}

/// A sample keeps another scheme only if its results cannot be right under this one.
fn usable_sample<'s>(rules: &RuleSet, row: &'s Row) -> Option<&'s Sample> {
    row.sample.iter().find(|it| *it.scheme() == rules.scheme)
}
