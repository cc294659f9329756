//! Lowers the calls of `passing`, `round`, `min` and `max`.

use std::ops::Range;
use std::sync::Arc;

use super::error::{ExpressionError, mistake};
use super::lower::{Lowered, Lowering, Operand, Value};
use super::syntax::Syntax;
use crate::exact::Num;
use crate::rules::{Formula, round_to};
use crate::sample::Size;

impl Lowering<'_> {
    pub(super) fn call(
        &self,
        name: &str,
        arguments: &[Syntax],
        span: &Range<usize>,
    ) -> Result<Lowered, ExpressionError> {
        let mut call = Lowered {
            terms: 0,
            ..Lowered::single(Value::PENDING)
        };
        let mut operands = Vec::new();
        for syntax in arguments {
            operands.push(self.operand(syntax, &mut call)?);
        }
        call.value = match name {
            "passing" => {
                let size = self.size(&operands, span)?;
                call.size_from_top = (size >= self.names.top()).then_some(size);
                Value::Number(self.names.passing(size))
            }
            "round" => self.round(operands, span)?,
            _ => self.extreme(name, operands, span)?,
        };
        // One level for the function, and one for its brackets.
        call.levels += 2;
        Ok(call)
    }

    /// The size in a call of `passing`.
    fn size(&self, operands: &[Operand], span: &Range<usize>) -> Result<Size, ExpressionError> {
        let size = match operands {
            [size] => size.value.as_constant().and_then(Size::from_mm),
            _ => None,
        };
        let top = self.names.top();
        match size {
            Some(size) if size > top && self.names.refuses_sizes_over_top() => mistake(
                span.clone(),
                format!(
                    "`{}` is always 100, because it is a percentage of the part under {top} mm",
                    &self.text[span.clone()]
                ),
                "use `cobbles` or `boulders`, or raise `top` in `[sizes]`",
            ),
            Some(size) => Ok(size),
            None => mistake(
                span.clone(),
                "`passing` needs a fixed size above 0",
                "give it in mm, as in `passing(0.002)`",
            ),
        }
    }

    fn round(
        &self,
        mut operands: Vec<Operand>,
        span: &Range<usize>,
    ) -> Result<Value, ExpressionError> {
        let step = match &operands[..] {
            [_] => Some(Num::ONE),
            [_, step] => step
                .value
                .as_constant()
                .filter(|step| step.sign().is_gt())
                .cloned(),
            _ => None,
        };
        let Some(step) = step else {
            let message = "`round` takes a value, and may take a fixed step above 0";
            return mistake(
                span.clone(),
                message,
                "write it as in `round(fines)` or `round(cu, 0.1)`",
            );
        };
        let operand = operands.swap_remove(0);
        if let Some(constant) = operand.value.as_constant() {
            return Ok(Value::Number(round_to(constant, &step).into()));
        }
        match operand.value {
            Value::Number(linear) => Ok(Value::Rounded(linear, step)),
            _ => Ok(Value::Formula(Arc::new(Formula::Round(
                self.formula(operand)?,
                step,
            )))),
        }
    }

    /// `min` or `max`.
    fn extreme(
        &self,
        name: &str,
        operands: Vec<Operand>,
        span: &Range<usize>,
    ) -> Result<Value, ExpressionError> {
        if operands.len() < 2 {
            let help = format!("separate them with commas, as in `{name}(0, pi - 10)`");
            return mistake(
                span.clone(),
                format!("`{name}` takes two values or more"),
                help,
            );
        }
        let is_least = name == "min";
        let constants: Option<Vec<&Num>> =
            operands.iter().map(|it| it.value.as_constant()).collect();
        let constants = constants.into_iter().flatten();
        if let Some(extreme) = if is_least {
            constants.min()
        } else {
            constants.max()
        } {
            return Ok(Value::Number(extreme.clone().into()));
        }
        let parts = operands.into_iter().map(|operand| self.formula(operand));
        let parts = parts.collect::<Result<_, _>>()?;
        let formula = if is_least {
            Formula::Least(parts)
        } else {
            Formula::Greatest(parts)
        };
        Ok(Value::Formula(Arc::new(formula)))
    }
}
