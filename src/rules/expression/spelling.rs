//! Reads and respells the text of an expression that has already been accepted.

use std::ops::Range;

use super::printed::{PRINTED_FORMAT, is_printed_sign, plain_name, plain_sign};
use super::scan::{is_name, scan};
use super::syntax::{Shape, Sign, Syntax, parse};
use crate::exact::Num;
use crate::rules::format::FORMAT;

/// The bytes of each name, number and sign. Every format is a part of the newest.
fn spans(text: &str) -> impl Iterator<Item = Range<usize>> {
    let tokens = scan(text, FORMAT).unwrap_or_default().into_iter();
    tokens.map(|token| token.span).filter(|it| !it.is_empty())
}

/// The names, numbers and signs of an expression, with each sign in its plain spelling.
pub(crate) fn words(text: &str) -> impl Iterator<Item = &str> {
    spans(text).map(|span| plain_sign(&text[span]))
}

/// The inputs and definitions that an expression names. A function is not among them.
pub(crate) fn names(text: &str) -> impl Iterator<Item = &str> {
    let mut words = words(text).peekable();
    std::iter::from_fn(move || {
        loop {
            let word = words.next()?;
            if is_name(word) && words.peek() != Some(&"(") {
                return Some(word);
            }
        }
    })
}

/// A plain expression with its spacing and the spelling of its numbers made uniform, to tell a
/// change of meaning from one of spelling.
pub(crate) fn canonical(text: &str) -> Vec<String> {
    words(text)
        .map(|word| Num::parse(word).map_or(word.to_owned(), |number| number.exact()))
        .collect()
}

/// The text with each word that `replacement` knows replaced, and its layout kept.
pub(crate) fn respelled<'t, 'r>(
    text: &'t str,
    replacement: impl Fn(&'t str) -> Option<&'r str>,
) -> String {
    let mut respelled = String::new();
    let mut copied = 0;
    for span in spans(text) {
        if let Some(word) = replacement(&text[span.clone()]) {
            respelled += &text[copied..span.start];
            respelled += word;
            copied = span.end;
        }
    }
    respelled + &text[copied..]
}

/// An expression from a file of this format, as format 2 spells it. In that spelling, expressions
/// from files of different formats can be compared and mixed.
pub(in crate::rules) fn plain(text: &str, format: u32) -> String {
    if format < PRINTED_FORMAT {
        return text.to_owned();
    }
    match scan(text, format).and_then(|tokens| parse(text, &tokens)) {
        Ok(tree) => write(text, &tree),
        Err(_) => text.to_owned(),
    }
}

/// Whether only a format that reads print can read the expression. An older file may have its own
/// definition of a name such as `LL`.
pub(in crate::rules) fn needs_print(text: &str, is_defined: &dyn Fn(&str) -> bool) -> bool {
    let is_printed =
        |word| is_printed_sign(word) || (plain_name(word).is_some() && !is_defined(word));
    // A range is the one spelling that makes the plain text longer with no word of print.
    let plain_names = respelled(text, plain_name);
    let has_range =
        spans(&plain(&plain_names, PRINTED_FORMAT)).count() > spans(&plain_names).count();
    has_range || spans(text).any(|span| is_printed(&text[span]))
}

fn write(text: &str, syntax: &Syntax) -> String {
    let written = &text[syntax.span.clone()];
    match &syntax.shape {
        Shape::Word => plain_name(written).unwrap_or(written).to_owned(),
        Shape::Brackets(inner) => format!("({})", write(text, inner)),
        Shape::Minus(inner) => format!("-{}", write(text, inner)),
        Shape::Not(inner) if matches!(inner.shape, Shape::Chain(..)) => {
            format!("!({})", write(text, inner))
        }
        Shape::Not(inner) => format!("!{}", write(text, inner)),
        Shape::Call(name, arguments) => {
            let arguments = Vec::from_iter(arguments.iter().map(|it| write(text, it)));
            format!("{}({})", &text[name.clone()], arguments.join(", "))
        }
        Shape::Chain(first, rest) => write_chain(text, first, rest),
    }
}

/// A range becomes two comparisons: `4 <= pi <= 7` is `pi >= 4 && pi <= 7`.
fn write_chain(text: &str, first: &Syntax, rest: &[(Sign, Syntax)]) -> String {
    let mut written = write(text, first);
    let mut end = first.span.end;
    for (index, (sign, operand)) in rest.iter().enumerate() {
        let spelling = plain_sign(text[end..operand.span.start].trim());
        let right = write(text, operand);
        written = match (sign, rest.get(index + 1)) {
            (Sign::Compare(relation), Some((Sign::Compare(_), _))) => {
                let mirrored = relation.mirrored().sign();
                format!("{right} {mirrored} {written} && {right}")
            }
            _ => format!("{written} {spelling} {right}"),
        };
        end = operand.span.end;
    }
    written
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_of_print_has_a_plain_one() {
        for (printed, expected) in [
            ("not peat and 4 ≤ PI < 7", "!peat && pi >= 4 && pi < 7"),
            ("not LL ≥ 50 or not not peat", "!(ll >= 50) || !!peat"),
            ("not (Cu = 4 or Cc ≠ 1)", "!(cu == 4 || cc != 1)"),
            (
                "not 9 > 2 × PL > −1",
                "!(2 * (ll - pi) < 9 && 2 * (ll - pi) > -1)",
            ),
            ("round(LL, 5) − 1", "round(ll, 5) - 1"),
        ] {
            assert_eq!(plain(printed, 3), expected);
        }
        assert_eq!(plain("ll > LL", 2), "ll > LL");
    }
}
