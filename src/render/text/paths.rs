//! Decision paths as text.

use super::condition::after_earlier_cases;
use super::{BOLD, DIM, PLAIN, Text};
use crate::analysis::{DecisionPath, PathRating};
use crate::engine::NO_CLASS;
use crate::render::list;

/// A condition on a path, from a branch or a footnote.
pub(crate) struct Condition<'a> {
    /// The node or footnote that has it.
    pub place: String,
    pub when: String,
    /// Empty if it cites nothing.
    pub cite: &'a str,
}

impl<'a> DecisionPath<'a> {
    /// The conditions of the branches, and then those of the footnotes.
    pub(crate) fn conditions(&self) -> impl Iterator<Item = Condition<'a>> {
        let steps = self.steps.iter().map(|step| Condition {
            place: step.node.to_owned(),
            when: if step.after_earlier_rows {
                format!("{}, and no earlier row holds", step.when)
            } else {
                step.when.to_owned()
            },
            cite: step.cite.unwrap_or_default(),
        });
        let footnotes = self.footnotes.iter().map(|addition| Condition {
            place: format!("footnote {}", addition.footnote),
            when: if addition.after_earlier_cases {
                after_earlier_cases(addition.when)
            } else {
                addition.when.to_owned()
            },
            cite: addition.cite.unwrap_or_default(),
        });
        steps.chain(footnotes)
    }
}

impl PathRating<'_> {
    /// As in `select or general`.
    pub(crate) fn possible_values(&self) -> String {
        let mut values = self.values.clone();
        if self.has_faults {
            values.push("no value (a gap or an overlap)");
        }
        list(&values, "or")
    }
}

/// Writes each path with its conditions and an example soil.
pub(crate) fn as_text(text: &mut Text, paths: &[DecisionPath]) {
    for path in paths {
        let symbol = path.designation.as_deref().or(path.symbol.as_deref());
        let name = path.name.as_deref().or(path.no_class).unwrap_or_default();
        let title = match symbol {
            Some(symbol) => format!("{symbol}, {name}"),
            None => format!("{NO_CLASS}: {name}"),
        };
        text.styled(BOLD, title);
        let rows = path.conditions().map(|Condition { place, when, cite }| {
            vec![(PLAIN, place), (PLAIN, when), (DIM, cite.into())]
        });
        text.columns(2, &rows.collect::<Vec<_>>());
        for (name, formula) in &path.outputs {
            text.line(format!("  {name} = {formula}"));
        }
        for rating in &path.ratings {
            text.line(format!("  {}: {}", rating.label, rating.possible_values()));
        }
        text.styled(DIM, format!("  for example {}", path.witness));
        text.line("");
    }
}
