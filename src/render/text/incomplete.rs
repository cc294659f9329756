//! Puts an incomplete result into words, for every command and for the workbench.

use super::{CAUTION, Text};
use crate::engine::{Assessment, Classification};
use crate::render::{count, list};

/// More candidates than this are counted, not listed.
const MAX_LISTED: usize = 12;

/// The tests that are missing, as in `needs ll, pi`.
pub(crate) fn needs(result: &Classification) -> String {
    format!("needs {}", result.needs().join(", "))
}

/// The tests that an incomplete result needs and what it could be, in a few words.
pub(crate) fn what_is_missing(assessment: &Assessment) -> Option<String> {
    let result = assessment.result.as_ref().ok()?;
    if assessment.is_untested {
        return Some("no tests".into());
    }
    let mut remarks = Vec::new();
    if result.is_complete() {
        remarks.extend(what_outputs_need(result));
    } else {
        let needs = result.class_needs().join(", ");
        remarks.push(format!("needs {needs}: {}", possibilities(result)));
        remarks.extend(assessment.advice().map(str::to_owned));
    }
    for (rating, rated) in result.rating_results() {
        let is_named = |need| result.class_needs().contains(need);
        if !rated.needs.iter().all(is_named) {
            remarks.push(format!(
                "needs {} for {}",
                list(&rated.needs, "and"),
                rating.name
            ));
        }
    }
    (!remarks.is_empty()).then(|| remarks.join("; "))
}

fn possibilities(result: &Classification) -> String {
    let symbols = result.symbols();
    let groups = result.candidates();
    match symbols.len() {
        1 if groups.len() <= 2 => {
            let names: Vec<&str> = groups.iter().map(|group| group.name.as_str()).collect();
            names.join(" or ")
        }
        1 => format!("one of {}", count(groups.len(), "name")),
        2..=MAX_LISTED => list(&symbols, "or"),
        many => format!("one of {}", count(many, "symbol")),
    }
}

/// The outputs that a complete result has no value for, and the tests that they need.
pub(super) fn what_outputs_need(result: &Classification) -> Option<String> {
    if result.class_needs().is_empty() {
        return None;
    }
    let unknown = result
        .exact_outputs()
        .iter()
        .filter(|(_, value)| value.is_none());
    let names: Vec<&str> = unknown.map(|(name, _)| name.as_str()).collect();
    Some(format!(
        "needs {} for {}",
        list(result.class_needs(), "and"),
        list(&names, "and")
    ))
}

/// The long form of [`what_is_missing`], with a line for each class that is possible.
pub(super) fn write_incomplete(text: &mut Text, result: &Classification) {
    let needs = list(result.class_needs(), "and");
    let headline = match result.written_symbol() {
        Some(symbol) => format!("{symbol}, but the name needs {needs}"),
        None => format!("not classified: needs {needs}"),
    };
    text.styled(CAUTION, headline);
    if result.candidates().len() <= MAX_LISTED {
        for group in result.candidates() {
            text.line(format!("  could be {group}"));
        }
    } else {
        text.line(format!("  could be {}", list(&result.symbols(), "or")));
    }
}
