//! Conditions in linear form.

use std::sync::Arc;

use super::Formula;
use super::integers::IntegerComparison;
use crate::exact::{Interval, Num};
use crate::sample::{Constraint, Input, Linear, Scheme};

/// A condition, with every comparison lowered to an [`Atom`].
#[derive(Clone, Debug)]
pub(crate) enum Cond {
    Const(bool),
    Atom(Arc<Atom>),
    Not(Box<Cond>),
    All(Vec<Cond>),
    Any(Vec<Cond>),
    /// A definition, shared by everything that names it.
    Named(Arc<Cond>),
}

/// One comparison, or a flag.
#[derive(Debug)]
pub(crate) struct Atom {
    /// Where it holds.
    pub constraint: Constraint,
    /// The ranges of the constraint's form: first where it holds, then each where it fails.
    pub sides: Vec<(Relation, Interval)>,
    pub(super) in_integers: Option<IntegerComparison>,
    /// The two sides as they were written, for explanations.
    pub left: Term,
    pub right: Term,
}

/// One side of a comparison.
#[derive(Clone, Debug)]
pub(crate) struct Term {
    pub text: String,
    /// Before any rounding.
    pub value: Linear,
    /// The step that it is rounded to. The other side is then a constant.
    pub step: Option<Num>,
}

impl Term {
    /// `None` if a test is missing.
    pub fn value_for(&self, sample: &crate::sample::Sample) -> Option<Num> {
        let value = self.value.value(|input| sample.input(input))?;
        Some(match &self.step {
            Some(step) => super::round_to(&value, step),
            None => value,
        })
    }

    /// The term with its definitions expanded.
    pub fn expanded(&self, scheme: &Scheme) -> String {
        let linear = Formula::Linear(self.value.clone());
        match &self.step {
            Some(step) => Formula::Round(Arc::new(linear), step.clone()).written(scheme),
            None => linear.written(scheme),
        }
    }
}

/// How two numbers compare. `!=` is lowered to a negated [`Relation::Equal`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Relation {
    Under,
    AtMost,
    Equal,
    AtLeast,
    Over,
}

impl Relation {
    /// The numbers that stand in this relation to `bound`.
    pub fn range(self, bound: Num) -> Interval {
        match self {
            Relation::Under | Relation::AtMost => Interval::below(bound, self == Relation::Under),
            Relation::Equal => Interval::point(bound),
            Relation::AtLeast | Relation::Over => Interval::above(bound, self == Relation::Over),
        }
    }

    /// The numbers whose nearest multiple of `step` stands in this relation to `bound`.
    fn range_before_rounding(self, bound: &Num, step: &Num) -> Interval {
        let multiple_below = (bound / step).floor();
        let multiple_above = -&(-bound / step).floor();
        let half = Num::ratio(1, 2);
        let reaches = (multiple_above - &half) * step;
        let exceeds = (multiple_below + &half) * step;
        match self {
            Relation::Under => Interval::below(reaches, true),
            Relation::AtMost => Interval::below(exceeds, true),
            Relation::AtLeast => Interval::above(reaches, false),
            Relation::Over => Interval::above(exceeds, false),
            Relation::Equal => Interval {
                low: Interval::above(reaches, false).low,
                high: Interval::below(exceeds, true).high,
            },
        }
    }

    /// The relation that holds when this one fails; for equality, on the lower side and the upper.
    pub fn opposites(self) -> &'static [Relation] {
        match self {
            Relation::Under => &[Relation::AtLeast],
            Relation::AtMost => &[Relation::Over],
            Relation::Equal => &[Relation::Under, Relation::Over],
            Relation::AtLeast => &[Relation::Under],
            Relation::Over => &[Relation::AtMost],
        }
    }

    /// The same relation, read from right to left.
    pub fn mirrored(self) -> Relation {
        match self {
            Relation::Under => Relation::Over,
            Relation::AtMost => Relation::AtLeast,
            Relation::Equal => Relation::Equal,
            Relation::AtLeast => Relation::AtMost,
            Relation::Over => Relation::Under,
        }
    }

    pub fn sign(self) -> &'static str {
        match self {
            Relation::Under => "<",
            Relation::AtMost => "<=",
            Relation::Equal => "=",
            Relation::AtLeast => ">=",
            Relation::Over => ">",
        }
    }
}

impl Atom {
    pub fn new(left: Term, relation: Relation, right: Term) -> Atom {
        let where_is = |relation: Relation| {
            for (term, relation, other) in [
                (&left, relation, &right),
                (&right, relation.mirrored(), &left),
            ] {
                if let Some(step) = &term.step {
                    let range = relation.range_before_rounding(&other.value.constant, step);
                    return term.value.clone().within(&range);
                }
            }
            left.value
                .clone()
                .minus(right.value.clone())
                .within(&relation.range(Num::ZERO))
        };
        let sides = [relation]
            .into_iter()
            .chain(relation.opposites().iter().copied());
        let sides = sides.map(|side| (side, where_is(side).range)).collect();
        let constraint = where_is(relation);
        let atom = Atom {
            in_integers: None,
            constraint,
            sides,
            left,
            right,
        };
        Atom {
            in_integers: IntegerComparison::of(&atom.constraint, |value| atom.side_of(value)),
            ..atom
        }
    }

    /// A flag is true when its value is over zero.
    pub fn flag(input: Input, name: &str) -> Atom {
        let left = Term {
            text: name.to_owned(),
            value: input.into(),
            step: None,
        };
        Atom::new(
            left,
            Relation::Over,
            Term {
                text: "0".into(),
                value: Num::ZERO.into(),
                step: None,
            },
        )
    }

    /// Whether it compares a level or a rounded number.
    pub fn is_stepped(&self) -> bool {
        self.left.step.is_some() || self.right.step.is_some()
    }

    /// The input, if it compares one that has levels.
    pub fn levels_input(&self) -> Option<Input> {
        self.constraint
            .form
            .inputs()
            .find(|input| input.field().has_levels())
    }

    pub fn is_flag(&self) -> bool {
        self.constraint.form.inputs().any(Input::is_flag)
    }
}

impl Cond {
    pub fn and(self, other: Cond) -> Cond {
        match self {
            Cond::All(mut parts) => {
                parts.push(other);
                Cond::All(parts)
            }
            first => Cond::All(vec![first, other]),
        }
    }

    pub fn or(self, other: Cond) -> Cond {
        match self {
            Cond::Any(mut parts) => {
                parts.push(other);
                Cond::Any(parts)
            }
            first => Cond::Any(vec![first, other]),
        }
    }

    /// The flag, if the condition is nothing but one.
    pub fn as_flag(&self) -> Option<Input> {
        match self {
            Cond::Named(named) => named.as_flag(),
            Cond::Atom(atom) if atom.is_flag() => atom.constraint.form.inputs().next(),
            _ => None,
        }
    }

    /// Every comparison, in the order written.
    pub fn atoms(&self) -> Vec<&Atom> {
        match self {
            Cond::Const(_) => Vec::new(),
            Cond::Atom(atom) => vec![atom],
            Cond::Not(inner) => inner.atoms(),
            Cond::Named(named) => named.atoms(),
            Cond::All(parts) | Cond::Any(parts) => parts.iter().flat_map(Cond::atoms).collect(),
        }
    }
}
