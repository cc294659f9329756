//! Reads an expression's tokens before evalexpr does. evalexpr keeps no positions, accepts much
//! that has no meaning here, and overflows the stack on deep nesting.

use std::ops::Range;

use super::error::{ExpressionError, mistake};
use super::printed::{PRINTED_FORMAT, check_joins, is_printed_sign, plain_sign, write_plainly};
use crate::exact::Num;
use crate::rules::format::use_format;

/// How deeply brackets, signs and named conditions may be nested.
pub(super) const MAX_LEVELS: usize = 64;

const MAX_CHARS: usize = 4000;

/// The functions that format 2 added. Each is a function only before a bracket, so it stays free as a name.
const FORMAT_2_FUNCTIONS: [&str; 3] = ["round", "min", "max"];

/// Words that evalexpr reads as numbers, in any letter case.
const NOT_NUMBERS: [&str; 3] = ["nan", "inf", "infinity"];

/// Spellings that no format reads, each with its fix. Longer ones come first.
const FOREIGN_SIGNS: [(&str, &str); 19] = [
    ("===", "write `==`"),
    ("=>", "write `>=`"),
    ("=<", "write `<=`"),
    ("<>", "write `!=`"),
    ("**", "powers are not linear; multiply a number out"),
    ("//", "put a comment after the closing quote, with `#`"),
    ("/*", "put a comment after the closing quote, with `#`"),
    ("·", "write `*`"),
    ("÷", "write `/`"),
    ("–", "write `-`"),
    ("&", "write `&&`"),
    ("|", "write `||`"),
    ("%", "percentages are plain numbers, so leave the sign out"),
    (
        ",",
        "write a decimal with a point, and join conditions with `&&` or `||`",
    ),
    (";", "join conditions with `&&` or `||`"),
    ("^", "powers are not linear; multiply a number out"),
    ("\"", "a condition compares numbers, not text"),
    ("[", "use round brackets"),
    ("]", "use round brackets"),
];
const BINARY: [&str; 12] = [
    "<=", ">=", "==", "!=", "&&", "||", "<", ">", "+", "-", "*", "/",
];

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// A number or a quoted level.
    Number,
    Name,
    Open,
    /// The bracket after the name of a function.
    OpenCall,
    Close,
    Unary,
    /// The word `not`, which applies to the whole comparison after it.
    Not,
    Binary,
}

#[derive(Clone)]
pub(super) struct Token {
    kind: Kind,
    pub span: Range<usize>,
}

impl Token {
    fn new(kind: Kind, start: usize, length: usize) -> Token {
        Token {
            kind,
            span: start..start + length,
        }
    }

    /// As evalexpr spells it. The brackets that `not` implies have no text of their own.
    pub fn plain<'t>(&self, text: &'t str) -> &'t str {
        match self.kind {
            Kind::Open => "(",
            Kind::Close => ")",
            _ => plain_sign(&text[self.span.clone()]),
        }
    }
}

/// The suggested fix for a name that [`is_name`] refuses.
pub(in crate::rules) const NAME_HELP: &str =
    "use letters, digits and `_`, start with a letter, and avoid words such as `true` and `inf`";

/// Whether `name` could stand in an expression as a definition.
pub(in crate::rules) fn is_name(name: &str) -> bool {
    let reserved = ["true", "false", "passing", "and", "or", "not"];
    name.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && name.chars().all(is_word)
        && !reserved.contains(&name)
        && !NOT_NUMBERS.contains(&name.to_lowercase().as_str())
}

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The tokens of a well-formed expression.
pub(super) fn scan(text: &str, format: u32) -> Result<Vec<Token>, ExpressionError> {
    if text.chars().count() > MAX_CHARS {
        let message = "this expression is over the limit of 4,000 characters";
        return mistake(
            0..text.len(),
            message,
            "give parts of it names in `[define]`",
        );
    }
    let mut scanner = Scanner {
        text,
        format,
        tokens: Vec::new(),
        unfinished: Vec::new(),
    };
    while let Some(start) = scanner.next_start() {
        let token = scanner.token_at(start)?;
        scanner.check_order(&token)?;
        scanner.track_nesting(&token)?;
        scanner.push(token);
    }
    scanner.finish()
}

struct Scanner<'t> {
    text: &'t str,
    /// The version of the rule format.
    format: u32,
    tokens: Vec<Token>,
    /// The brackets and signs whose operand has not ended yet.
    unfinished: Vec<Token>,
}

impl Scanner<'_> {
    fn word(&self, token: &Token) -> &str {
        &self.text[token.span.clone()]
    }

    /// evalexpr's `!` applies to one value, so `not` opens a bracket that [`Self::end_operand`] closes.
    fn push(&mut self, token: Token) {
        let bracket = (token.kind == Kind::Not).then(|| Token::new(Kind::Open, token.span.end, 0));
        self.tokens.push(token);
        self.tokens.extend(bracket);
    }

    /// Finishes the signs before the last value, and each `not` too if its comparison ends here.
    fn end_operand(&mut self, ends_comparison: bool) {
        let end = self.tokens.last().map_or(0, |token| token.span.end);
        let is_finished = |sign: &mut Token| {
            sign.kind == Kind::Unary || (sign.kind == Kind::Not && ends_comparison)
        };
        while let Some(sign) = self.unfinished.pop_if(is_finished) {
            if sign.kind == Kind::Not {
                self.tokens.push(Token::new(Kind::Close, end, 0));
            }
        }
    }

    /// Whether a whole comparison may start here.
    fn wants_comparison(&self) -> bool {
        let last = self.tokens.last();
        last.is_none_or(|last| matches!(last.plain(self.text), "(" | "&&" | "||"))
    }

    /// Where the next token starts, if there is one.
    fn next_start(&self) -> Option<usize> {
        let end = self.tokens.last().map_or(0, |token| token.span.end);
        let rest = self.text[end..].trim_start();
        (!rest.is_empty()).then_some(self.text.len() - rest.len())
    }

    /// Whether a value must come next, and not an operator.
    fn wants_value(&self) -> bool {
        self.tokens.last().is_none_or(|last| {
            matches!(
                last.kind,
                Kind::Open | Kind::OpenCall | Kind::Unary | Kind::Binary
            )
        })
    }

    fn token_at(&self, start: usize) -> Result<Token, ExpressionError> {
        let rest = &self.text[start..];
        if let Some(word) = printed_sign(rest) {
            self.printed_token(word, start)
        } else if rest.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
            number(rest, start)
        } else if rest.starts_with(is_word) {
            name(rest, start, self.format)
        } else if rest.starts_with('-') && self.wants_value() {
            Ok(Token::new(Kind::Unary, start, 1))
        } else if rest.starts_with('(')
            && self
                .tokens
                .last()
                .is_some_and(|last| last.kind == Kind::Name)
        {
            Ok(Token::new(Kind::OpenCall, start, 1))
        } else if self.format == 1 {
            sign(rest, start)
        } else if rest.starts_with(',')
            && self
                .open_bracket()
                .is_some_and(|it| it.kind == Kind::OpenCall)
        {
            Ok(Token::new(Kind::Binary, start, 1))
        } else if rest.starts_with(['"', '\'', '“']) {
            level(rest, start)
        } else {
            sign(rest, start)
        }
    }

    fn printed_token(&self, word: &str, start: usize) -> Result<Token, ExpressionError> {
        let kind = match plain_sign(word) {
            plain if self.format < PRINTED_FORMAT => {
                return not_allowed(word, start, &write_plainly(plain));
            }
            "!" => Kind::Not,
            "-" if self.wants_value() => Kind::Unary,
            _ => Kind::Binary,
        };
        Ok(Token::new(kind, start, word.len()))
    }

    /// The innermost bracket that is not closed yet.
    fn open_bracket(&self) -> Option<&Token> {
        self.unfinished
            .iter()
            .rfind(|token| matches!(token.kind, Kind::Open | Kind::OpenCall))
    }

    /// Values and operators must take turns.
    fn check_order(&self, token: &Token) -> Result<(), ExpressionError> {
        let word = self.word(token);
        let span = token.span.clone();
        match (self.tokens.last(), token.kind) {
            (Some(function), Kind::OpenCall) => self.check_function(function),
            (_, Kind::Close | Kind::Binary) if self.wants_value() => mistake(
                span,
                format!("a value is missing before `{word}`"),
                "add a name or a number",
            ),
            (_, Kind::Not) if self.wants_value() && !self.wants_comparison() => mistake(
                span,
                "`not` cannot stand inside a comparison",
                "put it before the whole comparison",
            ),
            (_, Kind::Number | Kind::Name | Kind::Open | Kind::Unary | Kind::Not)
                if !self.wants_value() =>
            {
                let help = if self.format < PRINTED_FORMAT {
                    "add a comparison, `&&`, `||`, or `*` to multiply"
                } else {
                    "add a comparison, `and`, `or`, or `*` to multiply"
                };
                mistake(
                    span,
                    format!("an operator is missing before `{word}`"),
                    help,
                )
            }
            _ => Ok(()),
        }
    }

    fn check_function(&self, function: &Token) -> Result<(), ExpressionError> {
        let name = self.word(function);
        let help = match (FORMAT_2_FUNCTIONS.contains(&name), self.format) {
            _ if name == "passing" => return Ok(()),
            (true, 1) => {
                let message =
                    format!("`{name}` is a function of format 2, but this file has format 1");
                return mistake(function.span.clone(), message, use_format(2));
            }
            (true, _) => return Ok(()),
            (false, 1) => "the only function is `passing(mm)`; to multiply, write `*`",
            (false, _) => {
                "the functions are `passing`, `round`, `min` and `max`; to multiply, write `*`"
            }
        };
        mistake(
            function.span.clone(),
            format!("unknown function `{name}`"),
            help,
        )
    }

    fn track_nesting(&mut self, token: &Token) -> Result<(), ExpressionError> {
        if matches!(token.kind, Kind::Close | Kind::Binary) {
            self.end_operand(matches!(token.plain(self.text), ")" | "," | "&&" | "||"));
        }
        match token.kind {
            Kind::Open | Kind::OpenCall | Kind::Unary | Kind::Not
                if self.unfinished.len() == MAX_LEVELS =>
            {
                let message =
                    format!("this expression is nested more than {MAX_LEVELS} levels deep");
                return mistake(
                    token.span.clone(),
                    message,
                    "remove brackets that are not needed",
                );
            }
            Kind::Open | Kind::OpenCall | Kind::Unary | Kind::Not => {
                self.unfinished.push(token.clone())
            }
            Kind::Close if self.unfinished.pop().is_none() => {
                return mistake(
                    token.span.clone(),
                    "this `)` closes nothing",
                    "remove it, or add `(`",
                );
            }
            _ => {}
        }
        Ok(())
    }

    fn finish(mut self) -> Result<Vec<Token>, ExpressionError> {
        let Some(last) = self.tokens.iter().rfind(|token| !token.span.is_empty()) else {
            return mistake(
                0..self.text.len(),
                "this expression is empty",
                "write a condition, or use `otherwise = true`",
            );
        };
        if self.wants_value() {
            let message = format!("a value is missing after `{}`", self.word(last));
            return mistake(last.span.clone(), message, "add a name or a number");
        }
        if let Some(bracket) = self.open_bracket() {
            return mistake(bracket.span.clone(), "this `(` is never closed", "add `)`");
        }
        let spans = Vec::from_iter(self.tokens.iter().map(|token| token.span.clone()));
        check_joins(self.text, &spans)?;
        self.end_operand(true);
        Ok(self.tokens)
    }
}

/// The sign or joining word of print that `rest` starts with.
fn printed_sign(rest: &str) -> Option<&str> {
    // `=` also starts `==`, `=>` and `=<`.
    if ["==", "=>", "=<"].iter().any(|sign| rest.starts_with(sign)) {
        return None;
    }
    let word = match first_word(rest) {
        "" => &rest[..rest.chars().next()?.len_utf8()],
        word => word,
    };
    is_printed_sign(word).then_some(word)
}

fn first_word(rest: &str) -> &str {
    &rest[..rest.find(|c| !is_word(c)).unwrap_or(rest.len())]
}

/// The number that `rest` starts with. Letters that touch it are taken in, to be refused with it.
fn number(rest: &str, start: usize) -> Result<Token, ExpressionError> {
    let ends_here = |&(index, c): &(usize, char)| {
        let is_exponent_sign = matches!(c, '+' | '-') && rest[..index].ends_with(['e', 'E']);
        !(is_word(c) || c == '.' || is_exponent_sign)
    };
    let length = rest
        .char_indices()
        .find(ends_here)
        .map_or(rest.len(), |(index, _)| index);
    let digits = &rest[..length];
    if Num::parse(digits).is_none() {
        let help = "write a plain decimal such as `12.5`, and `*` between a number and a name";
        return mistake(
            start..start + length,
            format!("`{digits}` is not a number"),
            help,
        );
    }
    Ok(Token::new(Kind::Number, start, length))
}

/// The quoted level that `rest` starts with.
fn level(rest: &str, start: usize) -> Result<Token, ExpressionError> {
    let quoted = rest.strip_prefix('"').and_then(|rest| rest.split_once('"'));
    match quoted {
        Some((word, _)) if !word.contains('\\') => {
            Ok(Token::new(Kind::Number, start, word.len() + 2))
        }
        _ => mistake(
            start..start + rest.len(),
            "a level goes in one pair of straight double quotes",
            "put the whole condition in single quotes, as in 'dilatancy == \"slow\"'",
        ),
    }
}

fn name(rest: &str, start: usize, format: u32) -> Result<Token, ExpressionError> {
    let word = first_word(rest);
    let lower = word.to_lowercase();
    let help = if NOT_NUMBERS.contains(&lower.as_str()) {
        "write a real number, or leave this bound out".to_owned()
    } else if !is_printed_sign(&lower) {
        return Ok(Token::new(Kind::Name, start, word.len()));
    } else if format < PRINTED_FORMAT {
        format!("write `{}`", plain_sign(&lower))
    } else {
        format!("write `{lower}`")
    };
    not_allowed(word, start, &help)
}

fn sign(rest: &str, start: usize) -> Result<Token, ExpressionError> {
    let binary = BINARY.into_iter().find(|sign| rest.starts_with(sign));
    let is_foreign = |sign: &str| rest.starts_with(sign) && sign.len() > binary.map_or(0, str::len);
    if let Some((sign, help)) = FOREIGN_SIGNS.into_iter().find(|(sign, _)| is_foreign(sign)) {
        return not_allowed(sign, start, help);
    }
    if let Some(sign) = binary {
        return Ok(Token::new(Kind::Binary, start, sign.len()));
    }
    match rest.chars().next().unwrap_or_default() {
        '(' => Ok(Token::new(Kind::Open, start, 1)),
        ')' => Ok(Token::new(Kind::Close, start, 1)),
        '!' => Ok(Token::new(Kind::Unary, start, 1)),
        other => not_allowed(&other.to_string(), start, "remove it"),
    }
}

fn not_allowed(word: &str, start: usize, help: &str) -> Result<Token, ExpressionError> {
    mistake(
        start..start + word.len(),
        format!("`{word}` cannot be used in an expression"),
        help,
    )
}
