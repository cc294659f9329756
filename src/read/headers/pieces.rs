//! Splits a header into words, numbers and signs, each in one spelling.

use crate::sample::fold;

/// The signs that mean something in a header. Other punctuation only separates words.
const SIGNS: &str = "#\"/<>=%*+";

/// Spellings of more than one character.
const PLAIN_SPELLINGS: [(&str, &str); 5] = [
    ("n°", "no "),
    ("nº", "no "),
    ("n.º", "no "),
    ("n.°", "no "),
    ("''", "\""),
];

/// How far the full-width letters, digits and signs of Chinese text are from the ordinary ones.
const FULL_WIDTH_OFFSET: u32 = '！' as u32 - '!' as u32;

#[derive(Clone, Copy, PartialEq)]
enum TokenKind {
    Number,
    Word,
    Chinese,
    Sign,
    Separator,
}

/// The tokens as far as they can be told without the vocabulary.
pub fn pieces(header: &str) -> Vec<String> {
    let text = plain_text(header);
    let mut tokens: Vec<String> = Vec::new();
    let mut previous = TokenKind::Separator;
    let mut chars = text.chars().peekable();
    while let Some(c) = chars.next() {
        let is_decimal_mark = matches!(c, '.' | ',')
            && chars.peek().is_some_and(char::is_ascii_digit)
            && !matches!(previous, TokenKind::Word | TokenKind::Chinese);
        let kind = match c {
            _ if c.is_ascii_digit() || is_decimal_mark => TokenKind::Number,
            _ if is_chinese(c) => TokenKind::Chinese,
            _ if c.is_alphabetic() => TokenKind::Word,
            _ if SIGNS.contains(c) => TokenKind::Sign,
            _ => TokenKind::Separator,
        };
        let c = if is_decimal_mark { '.' } else { c };
        match tokens.last_mut() {
            _ if kind == TokenKind::Separator => {}
            Some(token) if kind == previous && kind != TokenKind::Sign => token.push(c),
            _ => tokens.push(c.into()),
        }
        previous = kind;
    }
    tokens
}

pub fn is_chinese(c: char) -> bool {
    matches!(c, '\u{3400}'..='\u{9fff}')
}

/// The text in lower case, with one spelling for each letter and sign.
fn plain_text(header: &str) -> String {
    let mut spaced = String::with_capacity(header.len() + 2);
    for (index, c) in header.char_indices() {
        if starts_camel_case_word(header, index) {
            spaced.push(' ');
        }
        spaced.push(c);
    }
    if spaced.is_ascii() && !spaced.contains('\'') {
        spaced.make_ascii_lowercase();
        return spaced;
    }
    let mut text = String::with_capacity(spaced.len());
    for c in fold(&spaced).chars() {
        match plain_spelling(c) {
            Some(plain) => text.push_str(plain),
            None => text.push(ordinary_width(c)),
        }
    }
    for (special, plain) in PLAIN_SPELLINGS {
        if text.contains(special) {
            text = text.replace(special, plain);
        }
    }
    text
}

fn plain_spelling(c: char) -> Option<&'static str> {
    Some(match c {
        'ã' => "a",
        'õ' => "o",
        'ç' => "c",
        'ß' => "ss",
        'œ' => "oe",
        'ё' => "е",
        'ₗ' => "l",
        'ₚ' => "p",
        '²' => "2",
        '№' => " no ",
        '㎜' => "mm",
        '㎛' => "um",
        '≤' | '≦' | '﹤' => "<",
        '≥' | '≧' | '﹥' => ">",
        '﹪' => "%",
        // It is never a decimal mark.
        '，' => " ",
        '½' => " 1/2",
        '¾' => " 3/4",
        '¼' => " 1/4",
        '⅜' => " 3/8",
        '”' | '″' => "\"",
        _ => return None,
    })
}

fn ordinary_width(c: char) -> char {
    match c {
        '！'..='～' => char::from_u32(c as u32 - FULL_WIDTH_OFFSET).unwrap_or(c),
        _ => c,
    }
}

/// Whether the letter at this byte starts a word, as the `C` of `finesContent` or `USCSClass` does.
pub fn starts_camel_case_word(text: &str, index: usize) -> bool {
    let (before, after) = text.split_at(index);
    let mut after = after.chars();
    if !after.next().is_some_and(char::is_uppercase) {
        return false;
    }
    let ends_capitals = before
        .chars()
        .rev()
        .take(2)
        .filter(|c| c.is_uppercase())
        .count()
        == 2
        && after.take(2).filter(|c| c.is_lowercase()).count() == 2;
    before.ends_with(char::is_lowercase) || ends_capitals
}
