//! Why a condition holds or fails, in words and with the sample's numbers.

use std::cmp::Ordering;

use crate::exact::Num;
use crate::region::{NotProved, Piece, Walker};
use crate::rules::{Atom, Cond, Term, round_to};
use crate::sample::{Input, Origin, Sample};

/// A sample, and the soils that it may still be.
pub(super) struct Evidence<'a, 'r> {
    pub walker: Walker<'r, 'a>,
    pub sample: &'a Sample,
    pub pieces: &'a [Piece<'r>],
}

impl<'r> Evidence<'_, 'r> {
    /// `None` when it truly depends on a missing test.
    pub fn truth(&self, cond: &'r Cond) -> Result<Option<bool>, NotProved> {
        let (yes, no) = self.walker.divide(self.pieces, cond)?;
        Ok((yes.is_empty() || no.is_empty()).then_some(no.is_empty()))
    }

    /// The comparisons that settle the condition, or that leave it undecided, as one sentence.
    pub fn reason(&self, cond: &'r Cond) -> Result<String, NotProved> {
        let mut facts = Vec::new();
        self.gather(cond, &mut facts)?;
        Ok(facts.join("; "))
    }

    fn gather(&self, cond: &'r Cond, facts: &mut Vec<String>) -> Result<(), NotProved> {
        let truth = self.truth(cond)?;
        let fact = match cond {
            Cond::Const(value) => format!("this is always {value}"),
            Cond::Not(inner) => return self.gather(inner, facts),
            Cond::Named(named) => return self.gather(named, facts),
            Cond::Atom(atom) => self.state(atom, truth),
            Cond::All(parts) | Cond::Any(parts) => {
                let mut reasons = Vec::new();
                for part in parts {
                    if self.truth(part)? == truth {
                        reasons.push(part);
                    }
                }
                let is_measured = |part: &Cond| part.truth(self.sample).is_some();
                let one_is_enough = truth == Some(matches!(cond, Cond::Any(_)));
                if one_is_enough && reasons.iter().any(|part| is_measured(part)) {
                    // The row of a table may fail on many tests. Those that were made say enough.
                    let is_stepped =
                        |part: &Cond| matches!(part, Cond::Atom(it) if it.is_stepped());
                    reasons.retain(|part| is_measured(part) || !is_stepped(part));
                }
                for part in &reasons {
                    self.gather(part, facts)?;
                }
                match self.sample.fines_type {
                    _ if !reasons.is_empty() => return Ok(()),
                    Some(kind) => format!("the fines were judged {kind}"),
                    None => "the missing tests cannot change this".into(),
                }
            }
        };
        if !facts.contains(&fact) {
            facts.push(fact);
        }
        Ok(())
    }

    fn state(&self, atom: &Atom, truth: Option<bool>) -> String {
        let scheme = self.sample.scheme();
        if let Some(flag) = atom.constraint.form.inputs().find(|it| it.is_flag()) {
            let answer = match truth {
                Some(true) => "yes",
                Some(false) => "no",
                None => "not known",
            };
            return format!("{} is {answer}", scheme.label(flag.field()));
        }
        truth
            .and_then(|holds| self.with_values(atom, holds))
            .unwrap_or_else(|| self.without_values(atom, truth))
    }

    /// `None` if a test is missing.
    fn with_values(&self, atom: &Atom, holds: bool) -> Option<String> {
        // A level or a rounded value is the subject of the sentence, on whichever side it was written.
        let (subject, object) = match atom.right.step {
            Some(_) => (&atom.right, &atom.left),
            None => (&atom.left, &atom.right),
        };
        let left = subject.value_for(self.sample)?;
        let right = object.value_for(self.sample)?;
        if let Some(field) = atom.levels_input().map(Input::field) {
            let scheme = self.sample.scheme();
            let mut fact = format!("{} is {}", scheme.label(field), scheme.cell(field, &left));
            if self.sample.origin(field) == Origin::Assumed {
                fact += " (assumed)";
            }
            if holds || left == right {
                return Some(fact);
            }
            let side = if left < right { "below" } else { "above" };
            return Some(format!(
                "{fact}, which is {side} {}",
                scheme.cell(field, &right)
            ));
        }
        let relation = match left.cmp(&right) {
            Ordering::Less => "is under",
            Ordering::Equal => "equals",
            Ordering::Greater => "is over",
        };
        let (left, right) = left.distinct(&right);
        let left = match &subject.step {
            Some(step) => self.rounding(subject, step, left, object)?,
            None => self.phrase(subject, &subject.text, left, object),
        };
        let right = self.phrase(object, &object.text, right, subject);
        Some(format!("{left} {relation} {right}"))
    }

    /// The start of a sentence on a rounded value: `fines 35.4 rounds to 35, which`. A value that
    /// rounding leaves as it is needs no such words.
    fn rounding(&self, term: &Term, step: &Num, shown: String, other: &Term) -> Option<String> {
        let text = rounded_part(&term.text).unwrap_or(&term.text);
        let value = term.value.value(|input| self.sample.input(input))?;
        let rounded = round_to(&value, step);
        if value == rounded {
            return Some(self.phrase(term, text, shown, other));
        }
        // It needs enough digits to differ both from its rounded value and from the next half.
        let next_half = &rounded + step / Num::int(2);
        let digits = [value.distinct(&rounded).0, value.distinct(&next_half).0];
        let before = self.phrase(
            term,
            text,
            digits.into_iter().max_by_key(String::len)?,
            other,
        );
        let nearest = if *step == Num::ONE {
            String::new()
        } else {
            format!(" (the nearest {})", step.exact())
        };
        Some(format!("{before} rounds to {shown}{nearest}, which"))
    }

    fn without_values(&self, atom: &Atom, truth: Option<bool>) -> String {
        let scheme = self.sample.scheme();
        let written = format!(
            "{} {} {}",
            atom.left.text,
            atom.sides[0].0.sign(),
            atom.right.text
        );
        let missing = atom
            .constraint
            .form
            .inputs()
            .filter(|input| self.sample.input(*input).is_none());
        let missing: Vec<String> = missing.map(|input| scheme.label(input.field())).collect();
        let because = match atom.levels_input() {
            Some(_) => "given the other results".to_owned(),
            None => format!("whatever the exact {}", missing.join(" and ")),
        };
        match truth {
            Some(true) => format!("{written} holds, {because}"),
            Some(false) => format!("{written} cannot hold, {because}"),
            None if missing.is_empty() => format!("{written} was not tested"),
            None => format!("{written} needs {}", missing.join(" and ")),
        }
    }

    /// One side of a comparison, written as `text`, with its value: `PI 6`, `the A-line's 8.76`,
    /// `0.75 * ll = 24`.
    fn phrase(&self, term: &Term, text: &str, value: String, other: &Term) -> String {
        let scheme = self.sample.scheme();
        let definition = self.walker.rules.definitions.get(text);
        let input = scheme.input_named(text).filter(|_| definition.is_none());
        let is_constant = |term: &Term| term.value.as_constant().is_some();
        match (input.map(Input::field), definition.map(|it| &it.label)) {
            (Some(field), _) if self.sample.origin(field) == Origin::Assumed => {
                format!("{} {value} (assumed)", scheme.label(field))
            }
            (Some(field), _) => format!("{} {value}", scheme.label(field)),
            // Against a fixed number it is a property of the soil, and not a line on a chart.
            (_, Some(Some(label))) if is_constant(other) => format!("{label} {value}"),
            (_, Some(Some(label))) => format!("the {label}'s {value}"),
            _ if is_constant(term) => value,
            (_, Some(None)) => format!("{text} {value}"),
            _ => format!("{text} = {value}"),
        }
    }
}

/// The `x` of `round(x)` or `round(x, step)`.
fn rounded_part(call: &str) -> Option<&str> {
    let brackets = call.strip_prefix("round")?.trim();
    let arguments = brackets.strip_prefix('(')?.strip_suffix(')')?;
    let mut depth = 0;
    let mut parts = arguments.split(|character| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        character == ',' && depth == 0
    });
    parts.next().map(str::trim)
}
