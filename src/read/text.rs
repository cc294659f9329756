//! Small questions about the text of cells and headers.

use std::collections::{HashMap, HashSet};

use crate::exact::Num;

/// A cell as a number with either decimal mark. This is for judging a table, not for reading values.
pub fn rough_number(cell: &str) -> Option<Num> {
    Num::parse(&cell.trim().replace(',', "."))
}

/// Whether a cell is a number, with or without a percent sign.
pub fn is_number(cell: &str) -> bool {
    // Most cells are empty, plain numbers or words, which is quick to see.
    match cell.as_bytes() {
        [] | [b'A'..=b'z', ..] => false,
        bytes => {
            Num::parse_plain(bytes).is_some()
                || rough_number(cell.trim().trim_end_matches('%')).is_some()
        }
    }
}

/// Whether a cell has nothing but digits and points, as most do.
#[inline(always)]
pub fn is_plain_number(cell: &[u8]) -> bool {
    matches!(cell, [b'0'..=b'9', rest @ ..] if rest.iter().all(|byte| matches!(byte, b'0'..=b'9' | b'.')))
}

pub fn has_digit(text: &str) -> bool {
    text.contains(|c: char| c.is_ascii_digit())
}

/// A text with single spaces in place of its line breaks and other gaps.
pub fn on_one_line(text: &str) -> String {
    Vec::from_iter(text.split_whitespace()).join(" ")
}

/// A cell, cut to a length that a message can hold.
pub fn shorten(text: &str) -> String {
    cut_to(text, 48)
}

/// A text on one line, cut to this many characters.
pub fn cut_to(text: &str, length: usize) -> String {
    let text = on_one_line(text);
    match text.char_indices().nth(length) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text,
    }
}

/// Numbers the repeats of a header, as in `LL [2]`, so that each column can be named.
pub fn number_repeats(mut headers: Vec<String>) -> Vec<String> {
    let mut taken = HashSet::new();
    let mut counts = HashMap::new();
    for header in headers.iter_mut().filter(|header| !header.is_empty()) {
        let name = header.clone();
        while !taken.insert(header.clone()) {
            let count = counts.entry(name.clone()).or_insert(1);
            *count += 1;
            *header = format!("{name} [{count}]");
        }
    }
    headers
}

/// A header without the number that [`number_repeats`] gave it.
pub fn without_repeat_number(header: &str) -> &str {
    let header = header.trim();
    let parts = header
        .strip_suffix(']')
        .and_then(|rest| rest.rsplit_once(" ["));
    match parts {
        Some((name, count)) if count.parse::<u32>().is_ok() => name.trim(),
        _ => header,
    }
}

/// The first few of `items`, and a count of the rest.
pub fn listed(mut items: Vec<String>) -> String {
    const MAX_LISTED: usize = 10;
    if items.len() > MAX_LISTED {
        let more = items.split_off(MAX_LISTED).len();
        items.push(format!("and {more} more"));
    }
    items.join(", ")
}
