//! How a leaf's outputs, designation and wording were worked out.

use serde::Serialize;

use crate::engine::output_text;
use crate::exact::Num;
use crate::rules::{Case, Leaf, NoValue, Output, RuleSet, TemplatePart, Value, round_to};
use crate::sample::Sample;

/// An output or a definition, with its value for the sample.
#[derive(Serialize)]
pub(super) struct Calculation<'r> {
    pub name: &'r str,
    pub formula: &'r str,
    /// The number, or why there is none.
    pub result: String,
    /// For an output, the definitions that it rests on.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub parts: Vec<Calculation<'r>>,
}

impl<'r> Calculation<'r> {
    pub fn of_output(rules: &'r RuleSet, output: &'r Output, sample: &Sample) -> Calculation<'r> {
        let names = rules.with_those_used(output.uses.iter());
        let parts = names
            .into_iter()
            .filter_map(|name| Calculation::of_definition(rules, name, sample));
        Calculation {
            name: &output.name,
            formula: &output.text,
            result: in_words(output.formula.value(sample)),
            parts: parts.collect(),
        }
    }

    fn of_definition(
        rules: &'r RuleSet,
        name: &'r str,
        sample: &Sample,
    ) -> Option<Calculation<'r>> {
        let definition = rules.definitions.get(name)?;
        let input = |input| sample.input(input);
        let value = match &definition.value {
            Value::Number(linear) => linear.value(input).ok_or(NoValue::MissingTest),
            Value::Rounded(linear, step) => {
                let rounded = linear.value(input).map(|value| round_to(&value, step));
                rounded.ok_or(NoValue::MissingTest)
            }
            Value::Formula(formula) => formula.value(sample),
            _ => return None,
        };
        Some(Calculation {
            name,
            formula: &definition.text,
            result: in_words(value),
            parts: Vec::new(),
        })
    }
}

fn in_words(value: Result<Num, NoValue>) -> String {
    value.map_or_else(|why| why.to_string(), |value| output_text(&value))
}

/// The template of a designation, as a rule file writes it.
pub(crate) fn template(rules: &RuleSet) -> String {
    let parts = rules.naming.designation.iter().map(|part| match part {
        TemplatePart::Text(text) => text.clone(),
        TemplatePart::Prefix => "{prefix}".into(),
        TemplatePart::Symbol => "{symbol}".into(),
        TemplatePart::Suffix => "{suffix}".into(),
        TemplatePart::Output(name) => format!("{{{name}}}"),
    });
    parts.collect()
}

/// A phrase of the name that `[words]` replaced.
#[derive(Serialize)]
pub(super) struct Rewording<'r> {
    pub from: String,
    pub to: &'r str,
}

/// What was replaced in the name of `leaf`, given the `cases` that hold.
pub(super) fn rewordings<'r>(
    rules: &'r RuleSet,
    leaf: &'r Leaf,
    cases: &[&'r Case],
) -> Vec<Rewording<'r>> {
    let naming = &rules.naming;
    let mut found: Vec<Rewording> = Vec::new();
    let mut note = |from: &str, to: &'r str| {
        if from != to && !found.iter().any(|it| it.from == from && it.to == to) {
            let from = from.to_owned();
            found.push(Rewording { from, to });
        }
    };
    let prefixes = cases.iter().rev().filter_map(|case| case.prefix.as_deref());
    let phrases: Vec<&str> = prefixes.chain([leaf.name.as_str()]).collect();
    let whole = phrases.join(" ");
    match naming.replacement(&whole) {
        Some(replacement) => note(&whole, replacement),
        None => phrases.iter().for_each(|it| note(it, naming.word(it))),
    }
    if let Some(item) = &leaf.with {
        note(item, naming.addition(None, item));
    }
    for case in cases {
        if let Some(list) = &case.list {
            note(list, naming.word(list));
        }
        if let Some(item) = &case.with {
            note(item, naming.addition(case.list.as_deref(), item));
        }
        if let Some(suffix) = &case.suffix {
            note(suffix, naming.word(suffix));
        }
    }
    found
}
