//! The result for one sample, for people.

use super::incomplete::{what_outputs_need, write_incomplete};
use super::{BAD, CAUTION, GOOD, Text};
use crate::engine::{Assessment, Classification, output_text};
use crate::render::list;

/// The result for one sample, on as many lines as it takes.
pub(crate) fn single(text: &mut Text, assessment: &Assessment) {
    let result = match &assessment.result {
        Ok(result) => result,
        Err(why) => return text.styled(BAD, format!("error: {why}")),
    };
    if result.is_complete() {
        text.styled(GOOD, result.headline());
        write_outputs(text, result);
    } else if assessment.is_untested {
        text.styled(CAUTION, "not classified: no tests");
    } else {
        write_incomplete(text, result);
    }
    if let Some(advice) = assessment.advice() {
        text.line(format!("  {advice}"));
    }
    if !assessment.is_untested {
        write_ratings(text, result);
    }
    if let Some(symbol) = &assessment.borderline {
        text.line(format!("borderline: {symbol}"));
    }
    for declaration in &assessment.defaults {
        if let Some(default) = declaration.default_text() {
            let name = &declaration.name;
            text.line(format!("assumed: {name} is {default}, the rules' default"));
        }
    }
    for warning in result.warnings() {
        text.styled(CAUTION, format!("warning: {warning}"));
    }
}

/// Each output that has a value, and the tests that the others need.
fn write_outputs(text: &mut Text, result: &Classification) {
    for (name, value) in result.exact_outputs() {
        if let Some(value) = value {
            text.line(format!("{name}: {}", output_text(value)));
        }
    }
    if let Some(needs) = what_outputs_need(result) {
        text.styled(CAUTION, needs);
    }
}

/// Each rating, with its value or the tests that it needs.
fn write_ratings(text: &mut Text, result: &Classification) {
    for (rating, rated) in result.rating_results() {
        let title = rating.title();
        match &rated.value {
            Some(value) => text.line(format!("{title}: {value}")),
            None if rated.needs.is_empty() => text.styled(CAUTION, format!("{title}: not rated")),
            None => text.styled(
                CAUTION,
                format!("{title}: needs {}", list(&rated.needs, "and")),
            ),
        }
    }
}
