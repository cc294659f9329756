//! Turns the names of inputs into formulas. Two rule sets that are compared may split the fractions
//! at different sizes, so both are then compiled in terms of one shared scheme.

use std::sync::Arc;

use super::{Atom, Cond, Value};
use crate::exact::Num;
use crate::sample::{Input, Linear, Scheme};

/// A rule set's own scheme, and the one that its conditions are put in terms of.
pub(super) struct Frame {
    pub own: Scheme,
    /// It declares every test that `own` does, and its top size is no larger.
    pub target: Scheme,
}

impl Frame {
    pub fn new(own: Scheme, shared: Option<&Scheme>) -> Frame {
        Frame {
            target: shared.unwrap_or(&own).clone(),
            own,
        }
    }

    /// The target's input of that name, if the rule set's own scheme has one.
    pub fn input_named(&self, name: &str) -> Option<Input> {
        self.own
            .input_named(name)
            .and(self.target.input_named(name))
    }

    /// What the input of that name stands for in an expression.
    pub fn value_of(&self, name: &str) -> Option<Value> {
        let input = self.input_named(name)?;
        Some(if input.is_flag() {
            Value::Truth(Cond::Atom(Arc::new(Atom::flag(input, name))))
        } else if input.field().has_levels() {
            Value::Levels(input)
        } else {
            Value::Number(self.number(input))
        })
    }

    fn number(&self, input: Input) -> Linear {
        let sizes = self.own.sizes;
        let passing = |size| self.target.passing(size);
        match input {
            _ if sizes == self.target.sizes => input.into(),
            Input::Gravel => Linear::constant(Num::HUNDRED).minus(passing(sizes.gravel)),
            Input::Sand => passing(sizes.gravel).minus(passing(sizes.fines)),
            Input::Fines => passing(sizes.fines),
            _ => input.into(),
        }
    }
}
