//! Numbers as people write them: with either decimal mark, thousands marks and a percent sign.

use super::CellError;
use crate::exact::Num;

const THOUSANDS_MARKS: [char; 6] = [',', '.', ' ', '\u{a0}', '\u{202f}', '\''];

/// What is known of how a file writes decimals. It matters only for numbers such as `1,234`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum DecimalMark {
    /// A point is decimal, and a comma could be either.
    #[default]
    Unstated,
    /// The file has decimal commas, so a point could be either.
    SeemsComma,
    Point,
    Comma,
}

impl DecimalMark {
    /// Whether a point is surely the decimal mark.
    pub fn point_is_decimal(self) -> bool {
        matches!(self, DecimalMark::Unstated | DecimalMark::Point)
    }
}

/// A number that is never in the thousands, such as a percentage, so that any mark is decimal.
pub(super) fn small_number(text: &str) -> Result<Num, CellError> {
    Num::parse_exact(&bare(text).replace(',', ".")).ok_or(CellError::NotANumber)
}

/// A number that may be in the thousands.
pub(super) fn large_number(text: &str, mark: DecimalMark) -> Result<Num, CellError> {
    let text = bare(text);
    match thousands_mark(&text, mark)? {
        Some(separator) => small_number(&text.replace(separator, "")),
        None => small_number(&text),
    }
}

fn bare(text: &str) -> String {
    let plain: String = text.chars().map(in_ascii).collect();
    plain.trim().trim_end_matches('%').trim_end().to_owned()
}

/// The ASCII form of a minus sign, and of the full-width digits and signs of East Asian keyboards.
pub(crate) fn in_ascii(c: char) -> char {
    match c {
        '−' => '-',
        '！'..='～' => char::from((c as u32 - '！' as u32) as u8 + b'!'),
        _ => c,
    }
}

/// The character that separates thousands in this number, if one does.
fn thousands_mark(text: &str, mark: DecimalMark) -> Result<Option<char>, CellError> {
    let last_index = text.rfind([',', '.']);
    let last = last_index.map(|index| char::from(text.as_bytes()[index]));
    let before_last = &text[..last_index.unwrap_or(text.len())];
    if let Some(separator) = THOUSANDS_MARKS
        .into_iter()
        .find(|&c| before_last.contains(c))
    {
        return Ok(
            (last != Some(separator) && is_grouped(before_last, separator)).then_some(separator),
        );
    }
    let Some(only) = last.filter(|only| is_grouped(text, *only)) else {
        return Ok(None);
    };
    match (mark, only) {
        (DecimalMark::Point, ',') | (DecimalMark::Comma, '.') => Ok(Some(only)),
        (DecimalMark::Unstated, ',') | (DecimalMark::SeemsComma, '.') => {
            Err(CellError::UnclearMark)
        }
        _ => Ok(None),
    }
}

/// Whether `separator` cuts the text into groups of three digits, after a first of up to three.
fn is_grouped(text: &str, separator: char) -> bool {
    let mut groups = text.split(separator);
    let starts_well = groups
        .next()
        .is_some_and(|first| (1..=3).contains(&first.len()) && !first.starts_with('0'));
    starts_well
        && groups.all(|group| group.len() == 3 && group.bytes().all(|byte| byte.is_ascii_digit()))
}
