//! Linear expressions over the inputs, and constraints on them.

use smallvec::{SmallVec, smallvec};

use super::Input;
use crate::exact::{Interval, Num};

/// A weighted sum of inputs: sorted, each input once, no weight zero.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Form(pub SmallVec<[(Input, Num); 2]>);

impl Form {
    pub fn inputs(&self) -> impl Iterator<Item = Input> + '_ {
        self.0.iter().map(|(input, _)| *input)
    }

    pub fn mentions(&self, input: Input) -> bool {
        self.inputs().any(|other| other == input)
    }

    pub fn weight(&self, input: Input) -> Num {
        self.0
            .iter()
            .find(|(other, _)| *other == input)
            .map_or(Num::ZERO, |(_, weight)| weight.clone())
    }

    /// The sum, if every input has a value.
    pub fn value(&self, value_of: impl Fn(Input) -> Option<Num>) -> Option<Num> {
        self.0.iter().try_fold(Num::ZERO, |sum, (input, weight)| {
            Some(sum + weight * value_of(*input)?)
        })
    }
}

/// A form plus a constant.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Linear {
    pub form: Form,
    pub constant: Num,
}

impl Linear {
    pub fn constant(constant: Num) -> Linear {
        Linear {
            form: Form::default(),
            constant,
        }
    }

    /// The length of its longest number, to bound the cost of arithmetic.
    pub fn bits(&self) -> u64 {
        let weights = self.form.0.iter().map(|(_, weight)| weight.bits());
        weights.fold(self.constant.bits(), u64::max)
    }

    pub fn as_constant(&self) -> Option<&Num> {
        self.form.0.is_empty().then_some(&self.constant)
    }

    pub fn plus(mut self, other: impl Into<Linear>) -> Linear {
        let other = other.into();
        for (input, weight) in other.form.0 {
            match self
                .form
                .0
                .binary_search_by_key(&input, |(input, _)| *input)
            {
                Ok(index) => self.form.0[index].1 = &self.form.0[index].1 + weight,
                Err(index) => self.form.0.insert(index, (input, weight)),
            }
        }
        self.form.0.retain(|(_, weight)| !weight.is_zero());
        Linear {
            form: self.form,
            constant: self.constant + other.constant,
        }
    }

    pub fn minus(self, other: impl Into<Linear>) -> Linear {
        self.plus(other.into().times(&Num::int(-1)))
    }

    pub fn times(mut self, factor: &Num) -> Linear {
        self.form.0.retain(|(_, weight)| {
            *weight = &*weight * factor;
            !weight.is_zero()
        });
        Linear {
            form: self.form,
            constant: self.constant * factor,
        }
    }

    pub fn value(&self, value_of: impl Fn(Input) -> Option<Num>) -> Option<Num> {
        Some(self.form.value(value_of)? + &self.constant)
    }

    /// The constraint that this expression lies in `range`.
    pub fn within(self, range: &Interval) -> Constraint {
        let scale = self
            .form
            .0
            .first()
            .map_or(Num::ONE, |(_, weight)| Num::ONE / weight);
        let Linear { form, constant } = if scale == Num::ONE {
            self
        } else {
            self.times(&scale)
        };
        Constraint {
            form,
            range: range.mapped(&scale, &-&constant),
        }
    }

    pub fn at_least(self, other: impl Into<Linear>) -> Constraint {
        self.minus(other).within(&Interval::above(Num::ZERO, false))
    }

    pub fn equals(self, other: impl Into<Linear>) -> Constraint {
        self.minus(other).within(&Interval::point(Num::ZERO))
    }
}

impl From<Input> for Linear {
    fn from(input: Input) -> Linear {
        Linear {
            form: Form(smallvec![(input, Num::ONE)]),
            constant: Num::ZERO,
        }
    }
}

impl From<Num> for Linear {
    fn from(constant: Num) -> Linear {
        Linear::constant(constant)
    }
}

/// The condition that a form lies in an interval. The form's first weight is 1, so parallel constraints share a form.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Constraint {
    pub form: Form,
    pub range: Interval,
}

impl Constraint {
    pub fn on(input: Input, range: Interval) -> Constraint {
        Constraint {
            form: Linear::from(input).form,
            range,
        }
    }
}
