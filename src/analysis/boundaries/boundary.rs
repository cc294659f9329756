//! The places where a comparison changes its answer, and what lies just beside them.

use crate::exact::{Interval, Num};
use crate::rules::{Atom, RuleSet};
use crate::sample::{Form, Input, Scheme};

/// How far "just under" and "just over" are: the last digit that a laboratory might report.
const STEP: Num = Num::ratio(1, 10);
const COEFFICIENT_STEP: Num = Num::ratio(1, 100);
/// A boundary between two levels is half way from each.
const LEVEL_STEP: Num = Num::ratio(1, 2);

/// Where a sample lies, by the value of a boundary's expression.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Position {
    Under,
    On,
    Over,
}

/// The soils for which `form` equals `at`, and every comparison that changes its answer there.
pub(super) struct Boundary<'r> {
    pub form: &'r Form,
    at: &'r Num,
    comparisons: Vec<&'r Atom>,
}

impl<'r> Boundary<'r> {
    /// The boundaries of the tree and its footnotes, in the order of the file.
    pub fn all_of(rules: &'r RuleSet) -> Vec<Boundary<'r>> {
        let choices = rules.nodes.iter().flat_map(|node| node.choices());
        let cases = rules.footnotes.iter().flat_map(|it| &it.cases);
        let conditions = choices
            .filter_map(|(_, cond)| cond)
            .chain(cases.map(|case| &case.when.cond));
        let mut boundaries: Vec<Boundary> = Vec::new();
        for atom in conditions.flat_map(|cond| cond.atoms()) {
            let form = &atom.constraint.form;
            if atom.is_flag() || form.0.is_empty() {
                continue;
            }
            let range = &atom.constraint.range;
            for at in range.low.iter().chain(&range.high).map(|end| &end.at) {
                let mut known = boundaries.iter_mut();
                match known.find(|it| it.form == form && it.at == at) {
                    Some(boundary) => boundary.add(atom),
                    None => boundaries.push(Boundary {
                        form,
                        at,
                        comparisons: vec![atom],
                    }),
                }
            }
        }
        boundaries.retain(|it| !it.is_past_the_levels(&rules.scheme));
        boundaries
    }

    /// Whether it lies before the first level of a test, or after the last.
    fn is_past_the_levels(&self, scheme: &Scheme) -> bool {
        let mut inputs = self.form.inputs();
        let is_past = |input| !scheme.range(input).contains(self.at);
        self.has_levels() && self.form.0.len() == 1 && inputs.any(is_past)
    }

    fn add(&mut self, atom: &'r Atom) {
        if !self.comparisons.iter().any(|it| std::ptr::eq(*it, atom)) {
            self.comparisons.push(atom);
        }
    }

    /// The comparisons that one mistake could get wrong: all of them together, then each by itself.
    pub fn possible_mistakes(&self) -> Vec<Vec<&'r Atom>> {
        let mut mistakes = vec![self.comparisons.clone()];
        if self.comparisons.len() > 1 {
            mistakes.extend(self.comparisons.iter().map(|atom| vec![*atom]));
        }
        mistakes
    }

    fn has_levels(&self) -> bool {
        self.form.inputs().any(|input| input.field().has_levels())
    }

    pub fn positions(&self) -> Vec<Position> {
        if self.has_levels() {
            vec![Position::Under, Position::Over]
        } else {
            vec![Position::Under, Position::On, Position::Over]
        }
    }

    /// The values of the expression at a position, best first: a whole step away, or else nearer.
    pub fn ranges(&self, position: Position) -> Vec<Interval> {
        let (beside, mut nearer) = match position {
            Position::On => return vec![Interval::point(self.at.clone())],
            Position::Under => (
                self.at - self.step(),
                Interval::below(self.at.clone(), true),
            ),
            Position::Over => (
                self.at + self.step(),
                Interval::above(self.at.clone(), true),
            ),
        };
        if self.has_levels() {
            return vec![Interval::point(beside)];
        }
        nearer.narrow(&Interval::point(self.at.clone()).widened(&self.step()));
        vec![Interval::point(beside), nearer]
    }

    /// The change in the expression that moves neither the input with the most weight, nor the two
    /// sides of a comparison as it is written, by more than a step.
    fn step(&self) -> Num {
        if self.has_levels() {
            return LEVEL_STEP;
        }
        let has_coefficient = self.form.inputs().any(|it| it.family() == Input::Cu);
        let step = if has_coefficient {
            COEFFICIENT_STEP
        } else {
            STEP
        };
        let weights = self.form.0.iter().map(|(_, weight)| weight.abs());
        let heaviest = weights.fold(Num::ONE, Num::max);
        let comparisons = self.comparisons.iter();
        let as_written = comparisons.map(|atom| Num::ONE / written_scale(atom).abs());
        step * as_written.fold(heaviest, Num::min)
    }

    /// For a sloping line, the input that changes most along it.
    pub fn runs_along(&self) -> Option<Input> {
        let terms = &self.form.0;
        let (input, _) = terms.iter().min_by_key(|(_, weight)| weight.abs())?;
        (terms.len() > 1).then_some(*input)
    }

    /// A position in the terms of one of the comparisons: `PI just under 4`.
    pub fn describe(&self, atom: &Atom, position: Position, scheme: &Scheme) -> String {
        let (subject, other, scale) = match atom.left.value.as_constant() {
            Some(_) => (&atom.right, &atom.left, -&written_scale(atom)),
            None => (&atom.left, &atom.right, written_scale(atom)),
        };
        let is_under = (position == Position::Under) == scale.sign().is_gt();
        let (relation, to_next_level) = match position {
            Position::On => ("exactly", Num::ZERO),
            _ if is_under => ("just under", LEVEL_STEP),
            _ => ("just over", -&LEVEL_STEP),
        };
        let label = |name: &str| match scheme.input_named(name) {
            Some(input) => scheme.label(input.field()),
            None => name.to_owned(),
        };
        if other.value.as_constant().is_none() {
            return format!("{} {relation} {}", label(&subject.text), other.text);
        }
        let bound = scale * self.at + &subject.value.constant;
        if let Some(input) = atom.levels_input() {
            let level = scheme.cell(input.field(), &(bound + to_next_level));
            return format!("{} {relation} {level}", scheme.label(input.field()));
        }
        // The boundary of a rounded number is given before the rounding.
        let name = match subject.step {
            Some(_) => subject.value.written(scheme),
            None => subject.text.clone(),
        };
        format!("{} {relation} {}", label(&name), bound.exact())
    }
}

/// How much the left side less the right changes, as the comparison's form grows by one.
fn written_scale(atom: &Atom) -> Num {
    let difference = atom.left.value.clone().minus(atom.right.value.clone());
    let first = difference.form.0.first();
    first.map_or(Num::ONE, |(_, weight)| weight.clone())
}
