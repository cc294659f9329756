//! An explanation as text.

use super::Explanation;
use super::details::Calculation;
use super::ratings::write_ratings;
use crate::engine::{Assessment, FootnoteCase, TraceBranch, TraceStep};
use crate::render::cited;
use crate::render::text::{
    BOLD, CAUTION, DIM, MAX_ALIGNED, PLAIN, Span, Text, plain, single, verdict,
};

impl Explanation<'_> {
    /// The whole trail, ready to paste into a report. `name` is the sample's, if it has one.
    pub fn write(&self, text: &mut Text, name: Option<String>, assessment: &Assessment) {
        if let Some(name) = name {
            text.styled(BOLD, format!("Sample {name}"));
        }
        single(text, assessment);
        self.write_values(text);
        self.write_path(text);
        let has_affix = |it: &FootnoteCase| it.symbol_prefix.or(it.symbol_suffix).is_some();
        let title = if self.trace.footnotes.iter().any(has_affix) {
            "Footnotes that changed the name or the designation"
        } else {
            "Footnotes that changed the name"
        };
        write_footnotes(text, title, &self.trace.footnotes);
        write_footnotes(
            text,
            "Footnotes that depend on a missing test",
            &self.trace.open_footnotes,
        );
        self.write_other_definitions(text);
        self.write_words(text);
        self.write_formulas(text);
        self.write_designation(text, assessment);
        write_ratings(text, &self.trace.ratings);
        self.write_boundaries(text);
        if let Some(why_not) = &self.why_not {
            why_not.write(text);
        }
        self.write_rules(text);
    }

    pub fn why_not_text(&self, colour: bool) -> Option<String> {
        let mut text = Text::new(colour);
        self.why_not.as_ref()?.write(&mut text);
        Some(text.finish().trim_start().to_owned())
    }

    fn write_values(&self, text: &mut Text) {
        if self.derived.is_empty() {
            return;
        }
        text.heading("Values");
        let mut rows = Vec::new();
        for line in &self.derived {
            rows.push(vec![
                (PLAIN, line.name.clone()),
                (PLAIN, line.value.clone()),
                (DIM, line.how.clone()),
            ]);
        }
        text.columns(2, &rows);
    }

    fn write_path(&self, text: &mut Text) {
        if self.trace.steps.is_empty() {
            return;
        }
        text.heading("Decision path");
        for (number, step) in (1..).zip(&self.trace.steps) {
            let question = step.ask.unwrap_or(step.node);
            text.line(format!("  {number}. {question}{}", cited(step.cite)));
            if step.is_table() {
                step.write_table(text);
            } else {
                text.columns(5, &step.rows());
            }
            write_reason(text, step.why);
            for definition in &step.definitions {
                text.line(format!("     Note: {}", definition.text));
            }
        }
        if let Some(sentence) = self.trace.no_class {
            text.styled(
                CAUTION,
                format!("  The rules give this soil no class: {sentence}"),
            );
        }
    }

    fn write_other_definitions(&self, text: &mut Text) {
        if self.trace.other_definitions.is_empty() {
            return;
        }
        text.heading("Definitions used after the decision path");
        for definition in &self.trace.other_definitions {
            text.line(format!("  {}", definition.text));
        }
    }

    fn write_words(&self, text: &mut Text) {
        if self.words.is_empty() {
            return;
        }
        text.heading("Wording");
        for word in &self.words {
            text.line(format!("  \"{}\" is written \"{}\"", word.from, word.to));
        }
    }

    fn write_formulas(&self, text: &mut Text) {
        if self.formulas.is_empty() {
            return;
        }
        text.heading("Outputs");
        let row = |indent: &str, it: &Calculation| {
            let formula = if it.formula == it.result {
                "fixed".to_owned()
            } else {
                format!("= {}", it.formula)
            };
            vec![
                (PLAIN, format!("{indent}{}", it.name)),
                (PLAIN, it.result.clone()),
                (DIM, formula),
            ]
        };
        let mut rows = Vec::new();
        for output in &self.formulas {
            rows.push(row("", output));
            rows.extend(output.parts.iter().map(|part| row("  ", part)));
        }
        text.columns(2, &rows);
    }

    fn write_designation(&self, text: &mut Text, assessment: &Assessment) {
        if let Some(template) = &self.designation_template
            && let Ok(result) = &assessment.result
            && let Some(designation) = result.designation()
        {
            text.heading("Designation");
            let source = format!("from the template {template}");
            text.columns(2, &[vec![(PLAIN, designation.into()), (DIM, source)]]);
        }
    }

    fn write_boundaries(&self, text: &mut Text) {
        if self.boundaries.is_empty() {
            return;
        }
        text.heading("Nearest boundaries");
        let rows: Vec<Vec<Span>> = self
            .boundaries
            .iter()
            .map(|boundary| plain(boundary.text.cells().map(String::from)))
            .collect();
        text.columns(2, &rows);
    }

    fn write_rules(&self, text: &mut Text) {
        text.heading("Rules");
        let rows = [
            plain([self.rules.id.into(), self.rules.title.into()]),
            plain(["sha256".into(), self.rules.sha256.into()]),
        ];
        text.columns(2, &rows);
    }
}

impl TraceStep<'_> {
    fn choices(&self) -> impl Iterator<Item = &TraceBranch<'_>> {
        self.taken.iter().chain(&self.others)
    }

    /// Whether it is an ordered table, or has a condition too long to share a line with its reason.
    fn is_table(&self) -> bool {
        self.choices()
            .any(|it| it.order.is_some() || it.when.len() > MAX_ALIGNED)
    }

    /// Two lines per branch, each named by where it leads. An ordered table keeps its order.
    fn write_table(&self, text: &mut Text) {
        let (mut tried, skipped): (Vec<&TraceBranch>, Vec<&TraceBranch>) = self
            .choices()
            .partition(|it| it.order.is_none_or(|order| order.tried));
        tried.sort_by_key(|it| it.order.map(|order| order.row));
        let mut rows = Vec::new();
        for choice in tried {
            let own_cite = choice.cite.filter(|cite| Some(*cite) != self.cite);
            let when = format!("{}{}", choice.when, cited(own_cite));
            rows.push(vec![
                verdict(choice.holds),
                (BOLD, choice.to.into()),
                (PLAIN, when),
            ]);
            rows.push(plain([String::new(), String::new(), choice.reason.clone()]));
        }
        text.columns(5, &rows);
        if !skipped.is_empty() {
            let ends: Vec<&str> = skipped.iter().map(|it| it.to).collect();
            let ends = ends.join(", ");
            text.styled(
                DIM,
                format!("     not tried, as an earlier row holds: {ends}"),
            );
        }
    }

    /// One row per branch. The branch that was taken is first, and says where it leads.
    fn rows(&self) -> Vec<Vec<Span>> {
        let mut rows = Vec::new();
        if let Some(taken) = &self.taken {
            let own_cite = taken.cite.filter(|cite| Some(*cite) != self.cite);
            rows.push(taken.row(format!(
                "{} -> {}{}",
                taken.reason,
                taken.to,
                cited(own_cite)
            )));
        }
        for other in &self.others {
            rows.push(other.row(other.reason.clone()));
        }
        rows
    }
}

impl TraceBranch<'_> {
    fn row(&self, remark: String) -> Vec<Span> {
        vec![
            verdict(self.holds),
            (PLAIN, self.when.into()),
            (PLAIN, remark),
        ]
    }
}

fn write_footnotes(text: &mut Text, title: &str, additions: &[FootnoteCase]) {
    if additions.is_empty() {
        return;
    }
    text.heading(title);
    for addition in additions {
        let cite = cited(addition.cite);
        text.line(format!(
            "  {}. {}{cite}",
            addition.footnote, addition.effect
        ));
        if let Some(reason) = &addition.reason {
            text.line(format!("     {reason}"));
        }
        write_reason(text, addition.why);
    }
}

fn write_reason(text: &mut Text, why: Option<&str>) {
    if let Some(why) = why {
        text.line(format!("     Why: {why}"));
    }
}
