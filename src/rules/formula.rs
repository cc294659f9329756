//! The formula of an output. Unlike a condition it need not be linear, as nothing is proved of it.

use std::sync::Arc;

use crate::exact::Num;
use crate::sample::{Input, Linear, Sample, Scheme};

/// The longest number that a step of a formula may give, which bounds the cost of a row.
const MAX_BITS: u64 = 4096;

/// A formula, with its definitions expanded.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Formula {
    Linear(Linear),
    /// Operations done from left to right. It is a list, so that a long sum needs no deep recursion.
    Chain(Arc<Formula>, Vec<(Arithmetic, Arc<Formula>)>),
    /// To the nearest multiple of a step.
    Round(Arc<Formula>, Num),
    Least(Vec<Arc<Formula>>),
    Greatest(Vec<Arc<Formula>>),
}

/// Why a formula has no value for a sample.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub(crate) enum NoValue {
    #[error("needs a missing test")]
    MissingTest,
    #[error("divides by zero")]
    DivisionByZero,
    #[error("gives a number with too many digits")]
    TooLong,
}

/// The nearest multiple of a positive `step`; a half goes up.
pub(crate) fn round_to(value: &Num, step: &Num) -> Num {
    (value / step).round() * step
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
}

impl Arithmetic {
    pub fn sign(self) -> char {
        match self {
            Arithmetic::Add => '+',
            Arithmetic::Subtract => '-',
            Arithmetic::Multiply => '*',
            Arithmetic::Divide => '/',
        }
    }
}

impl Formula {
    pub(super) fn joined(
        left: Arc<Formula>,
        operation: Arithmetic,
        right: Arc<Formula>,
    ) -> Formula {
        let (first, mut rest) = match Arc::unwrap_or_clone(left) {
            Formula::Chain(first, rest) => (first, rest),
            single => (Arc::new(single), Vec::new()),
        };
        rest.push((operation, right));
        Formula::Chain(first, rest)
    }

    pub fn value(&self, sample: &Sample) -> Result<Num, NoValue> {
        let values = |parts: &[Arc<Formula>]| -> Result<Vec<Num>, NoValue> {
            parts.iter().map(|part| part.value(sample)).collect()
        };
        let value = match self {
            Formula::Linear(linear) => linear.value(|input| sample.input(input)),
            Formula::Round(inner, step) => Some(round_to(&inner.value(sample)?, step)),
            Formula::Least(parts) => values(parts)?.into_iter().min(),
            Formula::Greatest(parts) => values(parts)?.into_iter().max(),
            Formula::Chain(first, rest) => {
                let mut value = first.value(sample)?;
                for (operation, operand) in rest {
                    value = apply(&value, *operation, &operand.value(sample)?)?;
                }
                Some(value)
            }
        };
        value.ok_or(NoValue::MissingTest)
    }

    /// Every input that it names, with repeats.
    pub fn inputs(&self) -> Vec<Input> {
        match self {
            Formula::Linear(linear) => linear.form.inputs().collect(),
            Formula::Round(inner, _) => inner.inputs(),
            Formula::Least(parts) | Formula::Greatest(parts) => {
                parts.iter().flat_map(|part| part.inputs()).collect()
            }
            Formula::Chain(first, rest) => {
                let later = rest.iter().flat_map(|(_, operand)| operand.inputs());
                first.inputs().into_iter().chain(later).collect()
            }
        }
    }

    /// As a rule file could write it. Two formulas with the same text have the same value.
    pub fn written(&self, scheme: &Scheme) -> String {
        let list = |parts: &[Arc<Formula>]| {
            let parts: Vec<String> = parts.iter().map(|part| part.written(scheme)).collect();
            parts.join(", ")
        };
        match self {
            Formula::Linear(linear) => linear.written(scheme),
            Formula::Round(inner, step) if *step == Num::ONE => {
                format!("round({})", inner.written(scheme))
            }
            Formula::Round(inner, step) => {
                format!("round({}, {})", inner.written(scheme), step.exact())
            }
            Formula::Least(parts) => format!("min({})", list(parts)),
            Formula::Greatest(parts) => format!("max({})", list(parts)),
            Formula::Chain(first, rest) => {
                let mut text = first.as_operand(scheme);
                let mut is_sum = false;
                for (operation, operand) in rest {
                    let adds = matches!(operation, Arithmetic::Add | Arithmetic::Subtract);
                    if is_sum && !adds {
                        text = format!("({text})");
                    }
                    is_sum = adds;
                    text += &format!(" {} {}", operation.sign(), operand.as_operand(scheme));
                }
                text
            }
        }
    }

    fn as_operand(&self, scheme: &Scheme) -> String {
        let text = self.written(scheme);
        match self {
            Formula::Linear(_) | Formula::Chain(..) if text.contains(' ') => format!("({text})"),
            _ => text,
        }
    }
}

fn apply(left: &Num, operation: Arithmetic, right: &Num) -> Result<Num, NoValue> {
    let value = match operation {
        Arithmetic::Add => left + right,
        Arithmetic::Subtract => left - right,
        Arithmetic::Multiply => left * right,
        Arithmetic::Divide if right.is_zero() => return Err(NoValue::DivisionByZero),
        Arithmetic::Divide => left / right,
    };
    if value.bits() > MAX_BITS {
        return Err(NoValue::TooLong);
    }
    Ok(value)
}
