//! Lowers a comparison: of two linear formulas, of a rounded one with a number, or of levels.

use std::sync::Arc;

use super::error::{ExpressionError, mistake};
use super::lower::{Lowering, Operand, Value};
use super::printed::{PLASTIC_LIMIT, PRINTED_FORMAT, plain_name, plain_sign};
use super::spelling::respelled;
use crate::exact::Num;
use crate::rules::format::use_format;
use crate::rules::{Atom, Cond, Relation, Term, suggest};
use crate::sample::Input;

impl Lowering<'_> {
    pub(super) fn comparison(
        &self,
        left: Operand,
        relation: Relation,
        right: Operand,
    ) -> Result<Cond, ExpressionError> {
        self.refuse_compared_condition(&left, relation, &right)?;
        // The first half of a range comes here from right to left.
        let whole = left.span.start.min(right.span.start)..left.span.end.max(right.span.end);
        let left_term = self.compared(&left, &right)?;
        let right_term = self.compared(&right, &left)?;
        for (term, other) in [(&left_term, &right_term), (&right_term, &left_term)] {
            let Some(step) = &term.step else { continue };
            let Some(bound) = other.value.as_constant() else {
                let message = format!(
                    "`{}` is rounded, so it can be compared only with a fixed number",
                    term.text
                );
                return mistake(
                    whole,
                    message,
                    "round the whole difference, as in `round(pi - 0.5 * ll) >= 0`",
                );
            };
            if relation == Relation::Equal && !(bound / step).is_whole() {
                return Ok(Cond::Const(false));
            }
        }
        let atom = Atom::new(left_term, relation, right_term);
        if atom.constraint.form.0.is_empty() {
            return Ok(Cond::Const(atom.constraint.range.contains(&Num::ZERO)));
        }
        Ok(Cond::Atom(Arc::new(atom)))
    }

    /// A range such as `4 ≤ PI ≤ 7`. What lies between the bounds is the subject of both comparisons.
    pub(super) fn range(
        &self,
        [first, subject, last]: [Operand; 3],
        [near, far]: [Relation; 2],
    ) -> Result<Cond, ExpressionError> {
        let rises = |relation| matches!(relation, Relation::Under | Relation::AtMost);
        let falls = |relation| matches!(relation, Relation::Over | Relation::AtLeast);
        if ![near, far].into_iter().all(rises) && ![near, far].into_iter().all(falls) {
            return mistake(
                first.span.start..last.span.end,
                "both signs of a range must point the same way",
                "write it as in `4 ≤ PI < 7`, or join two comparisons with `and` or `or`",
            );
        }
        // A condition in either place is refused in the order of the text.
        for operand in [&first, &subject] {
            if matches!(operand.value, Value::Truth(_)) {
                self.number(operand)?;
            }
        }
        let from = self.comparison(subject.clone(), near.mirrored(), first)?;
        Ok(from.and(self.comparison(subject, far, last)?))
    }

    /// A side of a comparison in the plain spelling, so that it reads the same from any file.
    fn term_text(&self, operand: &Operand) -> String {
        let text = self.text_of(operand);
        if !self.reads_print() {
            return text.to_owned();
        }
        respelled(text, |word| match word {
            PLASTIC_LIMIT if !self.names.is_defined(word) => None,
            _ => plain_name(word).or(Some(plain_sign(word))),
        })
    }

    /// One side of a comparison, whose other side is `other`.
    fn compared(&self, operand: &Operand, other: &Operand) -> Result<Term, ExpressionError> {
        let text = self.term_text(operand);
        let (value, step) = match (&operand.value, &other.value) {
            // A level is its position rounded, so that no value lies between two.
            (Value::Levels(input), Value::Text(_)) => ((*input).into(), Some(Num::ONE)),
            (Value::Text(word), Value::Levels(input)) => {
                (self.position(*input, word, operand)?.into(), None)
            }
            (Value::Rounded(linear, step), _) => (linear.clone(), Some(step.clone())),
            _ => (self.number(operand)?, None),
        };
        Ok(Term { text, value, step })
    }

    fn position(
        &self,
        input: Input,
        word: &str,
        operand: &Operand,
    ) -> Result<Num, ExpressionError> {
        let scheme = self.names.scheme();
        let declaration = scheme.declaration(input.field());
        if let Some(position) = declaration.and_then(|it| it.position(word)) {
            return Ok(position);
        }
        let levels = declaration
            .iter()
            .flat_map(|it| &it.levels)
            .map(String::as_str);
        let message = format!("`{word}` is not a level of `{}`", scheme.name(input));
        mistake(
            operand.span.clone(),
            message,
            suggest(word, "levels", levels),
        )
    }

    /// Gives a fix that fits to `4 <= pi <= 7` and to `peat == true`.
    fn refuse_compared_condition(
        &self,
        left: &Operand,
        relation: Relation,
        right: &Operand,
    ) -> Result<(), ExpressionError> {
        let Value::Truth(cond) = &left.value else {
            return Ok(());
        };
        let whole = left.span.start..right.span.end;
        let text = self.text_of(left);
        if let Cond::Atom(atom) = cond
            && !atom.is_flag()
            && !text.starts_with('(')
        {
            let rest = &self.text[left.span.end..whole.end];
            let mut help = format!("write `{text} && {}{rest}`", atom.right.text);
            if !self.reads_print() {
                help += &format!(", or {}", use_format(PRINTED_FORMAT));
            }
            return mistake(whole, "comparisons cannot be chained", help);
        }
        if relation == Relation::Equal {
            let message = format!("`{text}` is a condition, so it cannot be compared");
            return mistake(
                whole,
                message,
                format!("write `{text}` or `!{text}` by itself"),
            );
        }
        Ok(())
    }
}
