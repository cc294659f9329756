//! An expression's tree. evalexpr decides its shape, but keeps neither positions nor exact numbers,
//! so its tree is matched to our tokens from left to right.

use std::ops::Range;

use evalexpr::{Node, Operator};

use super::error::{ExpressionError, unreadable};
use super::scan::Token;
use crate::rules::Relation;
use crate::rules::formula::Arithmetic;

/// A part of an expression, with its bytes in the text.
pub(super) struct Syntax {
    pub shape: Shape,
    pub span: Range<usize>,
}

pub(super) enum Shape {
    /// A number, a name or a quoted level.
    Word,
    Brackets(Box<Syntax>),
    Minus(Box<Syntax>),
    Not(Box<Syntax>),
    /// The bytes of a function's name, and its arguments.
    Call(Range<usize>, Vec<Syntax>),
    /// Operands that are joined from left to right. It is a list, not nested pairs, so that a long
    /// sum needs no deep recursion.
    Chain(Box<Syntax>, Vec<(Sign, Syntax)>),
}

/// What stands between two operands.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sign {
    And,
    Or,
    Compare(Relation),
    NotEqual,
    Arithmetic(Arithmetic),
}

impl Sign {
    fn of(operator: &Operator) -> Option<Sign> {
        Some(match operator {
            Operator::And => Sign::And,
            Operator::Or => Sign::Or,
            Operator::Lt => Sign::Compare(Relation::Under),
            Operator::Leq => Sign::Compare(Relation::AtMost),
            Operator::Eq => Sign::Compare(Relation::Equal),
            Operator::Geq => Sign::Compare(Relation::AtLeast),
            Operator::Gt => Sign::Compare(Relation::Over),
            Operator::Neq => Sign::NotEqual,
            Operator::Add => Sign::Arithmetic(Arithmetic::Add),
            Operator::Sub => Sign::Arithmetic(Arithmetic::Subtract),
            Operator::Mul => Sign::Arithmetic(Arithmetic::Multiply),
            Operator::Div => Sign::Arithmetic(Arithmetic::Divide),
            _ => return None,
        })
    }
}

/// `tokens` must be those that the scanner found in `text`.
pub(super) fn parse(text: &str, tokens: &[Token]) -> Result<Syntax, ExpressionError> {
    let plain = Vec::from_iter(tokens.iter().map(|token| token.plain(text)));
    let Ok(tree) = evalexpr::build_operator_tree(&plain.join(" ")) else {
        return unreadable(text);
    };
    let [root] = tree.children() else {
        return unreadable(text);
    };
    let mut matcher = Matcher {
        tokens: tokens.iter(),
    };
    match matcher.expression(root) {
        Some(syntax) if matcher.tokens.len() == 0 => Ok(syntax),
        _ => unreadable(text),
    }
}

/// The tokens that no node has been matched to yet. Its methods give `None` if the two disagree.
struct Matcher<'t> {
    tokens: std::slice::Iter<'t, Token>,
}

impl Matcher<'_> {
    fn take(&mut self) -> Option<Range<usize>> {
        Some(self.tokens.next()?.span.clone())
    }

    fn expression(&mut self, mut node: &Node) -> Option<Syntax> {
        let mut right_operands = Vec::new();
        while let [left, right] = node.children() {
            right_operands.push((Sign::of(node.operator())?, right));
            node = left;
        }
        let first = self.operand(node)?;
        let mut rest = Vec::new();
        for (sign, right) in right_operands.into_iter().rev() {
            self.take()?;
            rest.push((sign, self.expression(right)?));
        }
        let Some((_, last)) = rest.last() else {
            return Some(first);
        };
        let span = first.span.start..last.span.end;
        Some(Syntax {
            shape: Shape::Chain(Box::new(first), rest),
            span,
        })
    }

    /// The rest of a call, after the name.
    fn call(&mut self, name: Range<usize>, brackets: &Node) -> Option<Syntax> {
        let (Operator::RootNode, [inside]) = (brackets.operator(), brackets.children()) else {
            return None;
        };
        let mut arguments = Vec::new();
        if *inside.operator() == Operator::Tuple {
            for item in inside.children() {
                // The opening bracket or a comma. Each item has a root node that no bracket stands for.
                self.take()?;
                arguments.push(self.expression(item.children().first()?)?);
            }
        } else {
            self.take()?;
            arguments.push(self.expression(inside)?);
        }
        Some(Syntax {
            span: name.start..self.take()?.end,
            shape: Shape::Call(name, arguments),
        })
    }

    fn operand(&mut self, node: &Node) -> Option<Syntax> {
        let mut span = self.take()?;
        let [child] = node.children() else {
            return Some(Syntax {
                shape: Shape::Word,
                span,
            });
        };
        if matches!(node.operator(), Operator::FunctionIdentifier { .. }) {
            return self.call(span, child);
        }
        let inner = Box::new(self.expression(child)?);
        let is_implied = span.is_empty();
        span.end = inner.span.end;
        let shape = match node.operator() {
            // The brackets that `not` implies are not in the text.
            Operator::RootNode if is_implied => return self.take().map(|_| *inner),
            Operator::RootNode => {
                span.end = self.take()?.end;
                Shape::Brackets(inner)
            }
            Operator::Neg => Shape::Minus(inner),
            Operator::Not => Shape::Not(inner),

            _ => return None,
        };
        Some(Syntax { shape, span })
    }
}
