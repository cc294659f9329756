//! One comparison with its input first, and how a program has mistaken it.

use super::condition::expression;
use crate::exact::Num;
use crate::rules::{Atom, Relation, RuleSet, Term};
use crate::sample::Sample;

/// A comparison, turned so that its input comes first.
struct Turned<'a> {
    atom: &'a Atom,
    subject: &'a Term,
    bound: &'a Term,
    is_mirrored: bool,
}

impl<'a> Turned<'a> {
    fn new(rules: &RuleSet, atom: &'a Atom) -> Turned<'a> {
        let is_input = |term: &Term| rules.scheme.input_named(&term.text).is_some();
        let is_mirrored = atom.left.value.as_constant().is_some()
            || (is_input(&atom.right) && !is_input(&atom.left));
        let (subject, bound) = match is_mirrored {
            true => (&atom.right, &atom.left),
            false => (&atom.left, &atom.right),
        };
        Turned {
            atom,
            subject,
            bound,
            is_mirrored,
        }
    }

    /// How the subject compares with the bound on one of the atom's sides.
    fn relation(&self, side: usize) -> Relation {
        let (relation, _) = self.atom.sides[side];
        if self.is_mirrored {
            relation.mirrored()
        } else {
            relation
        }
    }

    /// The bound, if it is a fixed number and not a level.
    fn number(&self) -> Option<&Num> {
        let number = self.bound.value.as_constant();
        number.filter(|_| self.atom.levels_input().is_none())
    }

    /// What was done with these samples, which are all on one side.
    fn mistake(&self, rules: &RuleSet, side: usize, samples: &[&Sample]) -> String {
        let subject = expression(rules, &self.subject.text);
        if self.atom.is_flag() {
            return match side {
                0 => format!("{subject} is taken as no where it is yes"),
                _ => format!("{subject} is taken as yes where it is no"),
            };
        }
        let truth = self.relation(side);
        let taken = match (side, truth) {
            (_, Relation::Equal) => "other than",
            (0, _) => words(self.relation(1)),
            _ => words(self.relation(0)),
        };
        let values = samples.iter().filter_map(|it| self.subject.value_for(it));
        let Some((bound, (least, most))) =
            self.number().zip(values.clone().min().zip(values.max()))
        else {
            let bound = expression(rules, &self.bound.text);
            let is_on = |it: &&Sample| self.subject.value_for(it) == self.bound.value_for(it);
            let truth = match samples.iter().all(is_on) {
                true => Relation::Equal,
                false => truth,
            };
            return format!(
                "{subject} that is {} {bound} is taken as {taken} it",
                words(truth)
            );
        };
        let values = if least != most {
            format!("{} to {}", shown(&least, bound), shown(&most, bound))
        } else if least == *bound {
            format!("exactly {}", bound.exact())
        } else {
            shown(&least, bound)
        };
        format!(
            "{subject} of {values} is taken as {taken} {}",
            bound.exact()
        )
    }
}

/// A value in enough digits to tell it from the bound.
fn shown(value: &Num, bound: &Num) -> String {
    if value == bound {
        return bound.exact();
    }
    value.distinct(bound).0
}

fn words(relation: Relation) -> &'static str {
    match relation {
        Relation::Under => "under",
        Relation::AtMost => "at most",
        Relation::Equal => "equal to",
        Relation::AtLeast => "at least",
        Relation::Over => "over",
    }
}

/// The comparison as a condition in the plain spelling, with a fixed bound as its number.
pub(crate) fn written(rules: &RuleSet, atom: &Atom) -> String {
    let turned = Turned::new(rules, atom);
    let subject = &turned.subject.text;
    if atom.is_flag() {
        return subject.clone();
    }
    let sign = match turned.relation(0) {
        Relation::Equal => "==",
        relation => relation.sign(),
    };
    let bound = turned.number().map(Num::exact);
    let bound = bound.as_ref().unwrap_or(&turned.bound.text);
    format!("{subject} {sign} {bound}")
}

/// Says that the comparison was taken the other way for these samples.
pub(crate) fn mistaken(rules: &RuleSet, atom: &Atom, samples: &[&Sample]) -> String {
    let turned = Turned::new(rules, atom);
    let mut mistakes = Vec::new();
    for side in 0..atom.sides.len() {
        let mut on_side = samples.to_vec();
        on_side.retain(|sample| atom.side(sample) == Some(side));
        if !on_side.is_empty() {
            mistakes.push(turned.mistake(rules, side, &on_side));
        }
    }
    mistakes.join(", and ")
}
