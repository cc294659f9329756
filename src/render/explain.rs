//! One sample's decision path, as text and as JSON.

use super::Options;
use super::data::json::{self, Record};
use super::text::Text;
use super::text::explanation::Explanation;
use crate::engine::{Assessor, Status};
use crate::region::NotProved;
use crate::rules::RuleSet;
use crate::sample::{Cells, Row, Sample};

/// A sample's result with its values, each step of its path, and the nearest boundaries.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explained {
    /// The explanation for people.
    pub text: String,
    /// The explanation as a JSON object.
    pub json: String,
    /// Whether the sample is in error. One that only lacks a test is not.
    pub is_error: bool,
    /// The part of `text` that says why it does not have the symbol that was expected.
    pub why_not: Option<String>,
}

#[derive(serde::Serialize)]
struct Object<'a> {
    #[serde(flatten)]
    record: Record<'a>,
    #[serde(flatten)]
    explanation: &'a Explanation<'a>,
}

/// Explains how `rules` classify `sample`.
///
/// # Errors
/// When the rules are too intricate to work out what a missing test leaves possible.
pub fn explain(
    rules: &RuleSet,
    sample: &Sample,
    options: &Options,
) -> Result<Explained, NotProved> {
    let row = Row {
        given_id: "",
        number: 1,
        hole: "",
        depth: "",
        line: None,
        cells: Cells::default(),
        json: None,
        source: None,
        sample: Ok(sample.clone()),
    };
    explain_row(rules, &[], row, None, None, options)
}

/// Explains a row of a table that has these `headers`. The text is headed by `name`, if any.
/// `expected` is a symbol of the rules, if it should also say why the row does not have that.
pub(crate) fn explain_row(
    rules: &RuleSet,
    headers: &[String],
    mut row: Row,
    name: Option<String>,
    expected: Option<&str>,
    options: &Options,
) -> Result<Explained, NotProved> {
    let extras = options.extras();
    let assessment = Assessor::new(rules, extras).assess(&mut row.sample, row.line, "");
    let mut explanation = Explanation::new(rules, &row, &assessment)?;
    if let Some(symbol) = expected {
        explanation.add_why_not(rules, &row, symbol, options)?;
    }

    let mut text = Text::new(options.colour);
    explanation.write(&mut text, name, &assessment);
    let object = Object {
        record: Record::new(rules, headers, &row, &assessment, extras, None).without_rules(),
        explanation: &explanation,
    };
    Ok(Explained {
        text: text.finish(),
        json: json::pretty(&object),
        why_not: explanation.why_not_text(options.colour),
        is_error: assessment.status() == Status::Error,
    })
}
