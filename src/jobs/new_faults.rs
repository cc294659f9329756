//! Checks the new rules of a comparison by themselves, and runs their examples.

use super::JobError;
use super::cases::run_examples;
use crate::region::Budget;
use crate::render::Options;
use crate::render::text::diff::{NewFault, NewFaults};
use crate::rules::RuleSet;

/// A check that runs out of budget is reported, and does not fail the comparison.
pub(super) fn new_faults(
    rules: &RuleSet,
    options: &Options,
    budget: &Budget,
) -> Result<NewFaults, JobError> {
    let mut faults = NewFaults::default();
    match rules.check_within(budget) {
        Ok(findings) => {
            let findings = findings.into_iter().map(Box::new);
            faults.found.extend(findings.map(NewFault::Finding));
        }
        Err(reason) => faults.not_proved = Some(reason.unless_cancelled()?),
    }
    if rules.examples.is_empty() {
        return Ok(faults);
    }
    for failure in run_examples(rules, options)?.failures {
        faults.found.push(NewFault::Example {
            message: format!(
                "an example fails: it expects {}, but gets {}",
                failure.expected, failure.got
            ),
            location: failure.case,
        });
    }
    Ok(faults)
}
