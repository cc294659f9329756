//! A linear expression as text, with the names that a rule set gives its inputs.

use super::{Input, Linear, Scheme};
use crate::exact::Num;

impl Linear {
    /// As a condition would write it: `0.73 * ll - 14.6`.
    /// Where the scheme serves two sets of sizes, a fraction is written by its own.
    pub fn written(&self, scheme: &Scheme) -> String {
        if scheme.needs_curves {
            self.clone().by_sieves(scheme).spelled(scheme)
        } else {
            self.spelled(scheme)
        }
    }

    /// The same value with `passing(mm)` in place of each fraction, which is only for showing.
    fn by_sieves(self, scheme: &Scheme) -> Linear {
        let fines = || Linear::from(Input::Passing(scheme.sizes.fines));
        let under_gravel = || match scheme.sizes.has_gravel() {
            true => Linear::from(Input::Passing(scheme.sizes.gravel)),
            false => Linear::constant(Num::HUNDRED),
        };
        self.form
            .0
            .into_iter()
            .fold(Linear::constant(self.constant), |sum, (input, weight)| {
                let value = match input {
                    Input::Gravel => Linear::constant(Num::HUNDRED).minus(under_gravel()),
                    Input::Sand => under_gravel().minus(fines()),
                    Input::Fines => fines(),
                    other => other.into(),
                };
                sum.plus(value.times(&weight))
            })
    }

    fn spelled(&self, scheme: &Scheme) -> String {
        let terms = self
            .form
            .0
            .iter()
            .map(|(input, weight)| (weight, Some(scheme.name(*input))));
        let constant = Some((&self.constant, None))
            .filter(|_| !self.constant.is_zero() || self.form.0.is_empty());
        let mut terms: Vec<_> = terms.chain(constant).collect();
        // `100 - fines` reads better than `-fines + 100`.
        if let Some(first_positive) = terms.iter().position(|(weight, _)| weight.sign().is_gt()) {
            terms[..=first_positive].rotate_right(1);
        }
        let mut text = String::new();
        for (index, (weight, input)) in terms.into_iter().enumerate() {
            text += match (index, weight.sign().is_lt()) {
                (0, false) => "",
                (0, true) => "-",
                (_, false) => " + ",
                (_, true) => " - ",
            };
            text += &match input {
                Some(input) if weight.abs() == Num::ONE => input,
                Some(input) => format!("{} * {input}", weight.abs().exact()),
                None => weight.abs().exact(),
            };
        }
        text
    }
}
