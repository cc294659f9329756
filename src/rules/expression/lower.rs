//! Checks the types in an expression's tree, and lowers it to linear formulas and conditions.

use std::ops::Range;
use std::sync::Arc;

use super::error::{ExpressionError, mistake};
use super::printed::{PLASTIC_LIMIT, PRINTED_FORMAT, plain_name};
use super::scan::{MAX_LEVELS, Token};
use super::syntax::{Shape, Sign, Syntax};
use crate::exact::Num;
use crate::rules::formula::Arithmetic;
use crate::rules::{Cond, Formula, Relation};
use crate::sample::{Input, Linear, Scheme, Size};

const MAX_TERMS: usize = 10_000;
/// Definitions that square one another would otherwise make numbers that fill the memory.
const MAX_BITS: u64 = 512;

/// What an expression stands for.
#[derive(Clone, Debug)]
pub(crate) enum Value {
    Number(Linear),
    Truth(Cond),
    /// A linear formula, to the nearest multiple of a step.
    Rounded(Linear, Num),
    /// Any other number, which only an output may use.
    Formula(Arc<Formula>),
    /// An input that is declared as ordered words.
    Levels(Input),
    /// A quoted level.
    Text(String),
}

impl Value {
    /// Stands for a value while its parts are lowered.
    pub(super) const PENDING: Value = Value::Truth(Cond::Const(false));

    pub fn as_constant(&self) -> Option<&Num> {
        match self {
            Value::Number(number) => number.as_constant(),
            _ => None,
        }
    }

    /// The mistake of using this value, which is that of `text[span]`, as a linear formula.
    fn not_a_number<T>(&self, text: &str, span: Range<usize>) -> Result<T, ExpressionError> {
        let text = &text[span.clone()];
        let (fault, help) = match self {
            Value::Truth(_) => (
                "is a condition, but a number is needed here",
                "join conditions with `&&`, `||` and `!`".into(),
            ),
            Value::Rounded(..) => (
                "is rounded, so a condition can only compare it with a fixed number",
                "move the arithmetic inside `round(...)`, or to the other side".into(),
            ),
            Value::Number(_) | Value::Formula(_) => (
                "is not linear, so it cannot be used in a condition",
                "use it only in `outputs`; a condition may use sums and fixed factors, and may \
                 compare `round(...)` of those with a number"
                    .into(),
            ),
            Value::Levels(_) => (
                "has levels, not numbers",
                format!("compare it with a quoted level, as in '{text} == \"...\"'"),
            ),
            Value::Text(_) => (
                "is text, but a number is needed here",
                "only an input with `levels` is compared with text".into(),
            ),
        };
        mistake(span, format!("`{text}` {fault}"), help)
    }
}

/// A value, with the size of its expression once definitions are expanded.
#[derive(Clone, Debug)]
pub(in crate::rules) struct Lowered {
    pub value: Value,
    pub terms: usize,
    pub levels: usize,
    /// A size in `passing()` that is not under the top size, so that the call is always 100.
    pub size_from_top: Option<Size>,
}

impl Lowered {
    pub fn single(value: Value) -> Lowered {
        Lowered {
            value,
            terms: 1,
            levels: 0,
            size_from_top: None,
        }
    }
}

/// What the names in an expression mean.
pub(in crate::rules) trait Names {
    /// The scheme that the lowered inputs belong to.
    fn scheme(&self) -> &Scheme;
    /// The version of the rule format that the expression is written in.
    fn format(&self) -> u32;
    fn input(&self, name: &str) -> Option<Value>;
    fn passing(&self, size: Size) -> Linear;
    /// The rule set's own top size.
    fn top(&self) -> Size;
    /// Whether a size over the top size is a mistake, which it is not under an older file.
    fn refuses_sizes_over_top(&self) -> bool;
    /// Whether any file of the rule set defines this name.
    fn is_defined(&self, name: &str) -> bool;
    /// Whether a file that the expression's own file extends defines this name.
    fn is_inherited(&self, name: &str) -> bool;
    fn definition(&self, name: &str) -> Option<&Lowered>;
    /// A suggested fix for a name that is not known.
    fn help_for(&self, name: &str) -> String;
}

/// A lowered part of an expression, with its bytes there.
#[derive(Clone)]
pub(super) struct Operand {
    pub value: Value,
    pub span: Range<usize>,
}

/// One expression being lowered.
pub(super) struct Lowering<'a> {
    pub text: &'a str,
    pub tokens: &'a [Token],
    pub names: &'a dyn Names,
    /// Whether arithmetic need not be linear. If it must, the first step that is not is refused.
    pub allows_formulas: bool,
}

impl Lowering<'_> {
    pub fn expression(&self, syntax: &Syntax) -> Result<Lowered, ExpressionError> {
        let span = &syntax.span;
        let lowered = match &syntax.shape {
            Shape::Word => self.word(span)?,
            Shape::Chain(first, rest) => self.chain(first, rest)?,
            Shape::Brackets(inner) => self.around(inner, |inner| Ok(inner.value))?,
            Shape::Minus(inner) => self.around(inner, |inner| {
                let minus_one = Operand {
                    value: Value::Number(Num::int(-1).into()),
                    span: span.start..span.start,
                };
                self.arithmetic(minus_one, Arithmetic::Multiply, inner)
            })?,
            Shape::Not(inner) => self.around(inner, |inner| {
                Ok(Value::Truth(Cond::Not(Box::new(self.condition(inner)?))))
            })?,
            Shape::Call(name, arguments) => self.call(&self.text[name.clone()], arguments, span)?,
        };
        within_limits(lowered, span)
    }

    /// Lowers `inner`, and applies the sign or brackets around it.
    fn around(
        &self,
        inner: &Syntax,
        apply: impl FnOnce(Operand) -> Result<Value, ExpressionError>,
    ) -> Result<Lowered, ExpressionError> {
        let Lowered {
            value,
            terms,
            levels,
            size_from_top,
        } = self.expression(inner)?;
        let value = apply(Operand {
            value,
            span: inner.span.clone(),
        })?;
        Ok(Lowered {
            value,
            terms,
            levels: levels + 1,
            size_from_top,
        })
    }

    fn word(&self, span: &Range<usize>) -> Result<Lowered, ExpressionError> {
        let word = &self.text[span.clone()];
        let value = if let Some(number) = Num::parse(word) {
            Value::Number(number.into())
        } else if let Ok(truth) = word.parse() {
            Value::Truth(Cond::Const(truth))
        } else if word.starts_with('"') {
            Value::Text(word.trim_matches('"').to_owned())
        } else if let Some(input) = self.printed_input(span)? {
            input
        } else if let Some(input) = self.names.input(word) {
            input
        } else if let Some(definition) = self.names.definition(word) {
            return Ok(definition.clone());
        } else {
            return mistake(
                span.clone(),
                format!("unknown name `{word}`"),
                self.names.help_for(word),
            );
        };
        Ok(Lowered::single(value))
    }

    /// What a name of print stands for, in a file that reads such names.
    fn printed_input(&self, span: &Range<usize>) -> Result<Option<Value>, ExpressionError> {
        let word = &self.text[span.clone()];
        let Some(plain) = plain_name(word).filter(|_| self.reads_print()) else {
            return Ok(None);
        };
        if self.names.is_inherited(word) {
            return mistake(
                span.clone(),
                format!(
                    "`{word}` is a test result here, but a file that this one extends defines it"
                ),
                format!(
                    "write `{plain}` for the test result, or give that definition another name"
                ),
            );
        }
        if word == PLASTIC_LIMIT {
            return Ok(Some(Value::Number(
                Linear::from(Input::Ll).minus(Input::Pi),
            )));
        }
        Ok(self.names.input(plain))
    }

    pub(super) fn reads_print(&self) -> bool {
        self.names.format() >= PRINTED_FORMAT
    }

    fn chain(&self, first: &Syntax, rest: &[(Sign, Syntax)]) -> Result<Lowered, ExpressionError> {
        let mut so_far = self.expression(first)?;
        let mut span = first.span.clone();
        let mut rest = rest.iter().peekable();
        while let Some((sign, syntax)) = rest.next() {
            let left = Operand {
                value: std::mem::replace(&mut so_far.value, Value::PENDING),
                span: span.clone(),
            };
            let right = self.operand(syntax, &mut so_far)?;
            span.end = syntax.span.end;
            so_far.value = match (sign, rest.peek()) {
                (Sign::Compare(near), Some((Sign::Compare(far), last))) if self.reads_print() => {
                    rest.next();
                    span.end = last.span.end;
                    let last = self.operand(last, &mut so_far)?;
                    Value::Truth(self.range([left, right, last], [*near, *far])?)
                }
                _ => self.join(left, *sign, right)?,
            };
            so_far = within_limits(so_far, &span)?;
        }
        Ok(so_far)
    }

    /// Lowers a part of `whole`, and adds its size to that of `whole`.
    pub(super) fn operand(
        &self,
        syntax: &Syntax,
        whole: &mut Lowered,
    ) -> Result<Operand, ExpressionError> {
        let part = self.expression(syntax)?;
        whole.terms += part.terms;
        whole.levels = whole.levels.max(part.levels);
        whole.size_from_top = whole.size_from_top.or(part.size_from_top);
        Ok(Operand {
            value: part.value,
            span: syntax.span.clone(),
        })
    }

    fn join(&self, left: Operand, sign: Sign, right: Operand) -> Result<Value, ExpressionError> {
        let cond = match sign {
            Sign::Arithmetic(operation) => {
                return self.arithmetic(left, operation, right);
            }
            Sign::And => self.condition(left)?.and(self.condition(right)?),
            Sign::Or => self.condition(left)?.or(self.condition(right)?),
            Sign::Compare(relation) => self.comparison(left, relation, right)?,
            Sign::NotEqual => Cond::Not(Box::new(self.comparison(left, Relation::Equal, right)?)),
        };
        Ok(Value::Truth(cond))
    }

    fn arithmetic(
        &self,
        left: Operand,
        operation: Arithmetic,
        right: Operand,
    ) -> Result<Value, ExpressionError> {
        let whole = left.span.start..right.span.end;
        if operation == Arithmetic::Divide && right.value.as_constant().is_some_and(Num::is_zero) {
            return mistake(whole, "this divides by zero", "divide by another number");
        }
        if let (Value::Number(left), Value::Number(right)) = (&left.value, &right.value) {
            if let Some(linear) = linear_result(left, operation, right) {
                return Ok(Value::Number(linear));
            }
        } else if !self.allows_formulas {
            // One of the two is not a plain number, and its own message says why.
            self.number(&left)?;
            self.number(&right)?;
        }
        if self.allows_formulas {
            let formula = Formula::joined(self.formula(left)?, operation, self.formula(right)?);
            return Ok(Value::Formula(Arc::new(formula)));
        }
        if operation == Arithmetic::Multiply {
            let help = "multiply an input only by a number, so that the rules can be proved";
            return mistake(whole, "a product of two inputs is not linear", help);
        }
        let (top, bottom) = (self.text_of(&left), self.text_of(&right));
        let (sign, bound) = self.comparison_after(whole.end).unwrap_or(("<", "k"));
        let help = format!(
            "multiply it out: `{top} / {bottom} {sign} {bound}` becomes \
             `{top} {sign} {bound} * {bottom}`"
        );
        mistake(whole, "a quotient of inputs is not linear", help)
    }

    /// The sign and the one word that follow `offset`, if they finish a comparison.
    fn comparison_after(&self, offset: usize) -> Option<(&str, &str)> {
        let later = self
            .tokens
            .iter()
            .filter(|token| token.span.start >= offset);
        let mut words = later.map(|token| token.plain(self.text));
        let sign = words
            .next()
            .filter(|sign| sign.starts_with(['<', '>', '=']))?;
        let bound = words.next()?;
        matches!(words.next(), None | Some("&&" | "||" | ")")).then_some((sign, bound))
    }

    pub(super) fn text_of(&self, operand: &Operand) -> &str {
        &self.text[operand.span.clone()]
    }

    /// The operand, where a linear formula is needed.
    pub(super) fn number(&self, operand: &Operand) -> Result<Linear, ExpressionError> {
        match &operand.value {
            Value::Number(number) => Ok(number.clone()),
            other => other.not_a_number(self.text, operand.span.clone()),
        }
    }

    /// The operand, where any formula will do.
    pub(super) fn formula(&self, operand: Operand) -> Result<Arc<Formula>, ExpressionError> {
        as_formula(operand.value, self.text, operand.span)
    }

    fn condition(&self, operand: Operand) -> Result<Cond, ExpressionError> {
        as_condition(operand.value, self.text, operand.span)
    }
}

/// `None` for a product or a quotient of inputs. A constant divisor must not be zero.
fn linear_result(left: &Linear, operation: Arithmetic, right: &Linear) -> Option<Linear> {
    Some(match (operation, left.as_constant(), right.as_constant()) {
        (Arithmetic::Add, ..) => left.clone().plus(right.clone()),
        (Arithmetic::Subtract, ..) => left.clone().minus(right.clone()),
        (Arithmetic::Multiply, Some(factor), _) => right.clone().times(factor),
        (Arithmetic::Multiply, _, Some(factor)) => left.clone().times(factor),
        (Arithmetic::Divide, _, Some(divisor)) => left.clone().times(&(Num::ONE / divisor)),
        (Arithmetic::Multiply | Arithmetic::Divide, _, None) => return None,
    })
}

/// The value of `text[span]`, where a formula of any kind is needed.
pub(super) fn as_formula(
    value: Value,
    text: &str,
    span: Range<usize>,
) -> Result<Arc<Formula>, ExpressionError> {
    let linear = |linear| Arc::new(Formula::Linear(linear));
    match value {
        Value::Number(number) => Ok(linear(number)),
        Value::Rounded(number, step) => Ok(Arc::new(Formula::Round(linear(number), step))),
        Value::Formula(formula) => Ok(formula),
        other => other.not_a_number(text, span),
    }
}

/// The value of `text[span]`, where a condition is needed.
pub(super) fn as_condition(
    value: Value,
    text: &str,
    span: Range<usize>,
) -> Result<Cond, ExpressionError> {
    if let Value::Truth(cond) = value {
        return Ok(cond);
    }
    if matches!(value, Value::Levels(_) | Value::Text(_)) {
        return value.not_a_number(text, span);
    }
    let text = &text[span.clone()];
    let help = format!(
        "compare it, as in `{text} > 0`; to negate a comparison, put it in brackets after `!`"
    );
    mistake(
        span,
        format!("`{text}` is a number, but a condition is needed here"),
        help,
    )
}

fn within_limits(lowered: Lowered, span: &Range<usize>) -> Result<Lowered, ExpressionError> {
    let message = if lowered.terms > MAX_TERMS {
        "this is over the limit of 10,000 terms once its definitions are expanded"
    } else if lowered.levels > MAX_LEVELS {
        "this is nested more than 64 levels deep once its definitions are expanded"
    } else if matches!(&lowered.value, Value::Number(number) if number.bits() > MAX_BITS) {
        "this number has too many digits"
    } else {
        return Ok(lowered);
    };
    mistake(span.clone(), message, "write it more simply")
}
