//! Writes an edited rule file in the way that it was written before.

use std::collections::{HashMap, VecDeque};

use crate::rules::decode;

const BYTE_ORDER_MARK: char = '\u{feff}';

/// `text` with the encoding, byte-order mark and line endings of the `old` file.
pub(super) fn encode_like(old: &[u8], text: &str) -> Vec<u8> {
    let old_text = decode(old).unwrap_or_default();
    let text = with_endings_of(
        old_text.trim_start_matches(BYTE_ORDER_MARK),
        text.trim_start_matches(BYTE_ORDER_MARK),
    );
    let marked = format!("{BYTE_ORDER_MARK}{text}");
    match old {
        [0xff, 0xfe, ..] => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        [0xfe, 0xff, ..] => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        [0xef, 0xbb, 0xbf, ..] => marked.into_bytes(),
        _ => text.into_bytes(),
    }
}

/// A line that `old` has keeps its own ending, and any other takes the one that most lines have.
fn with_endings_of(old: &str, text: &str) -> String {
    let has_mostly_crlf = 2 * old.matches("\r\n").count() > old.matches('\n').count();
    let usual_ending = if has_mostly_crlf { "\r\n" } else { "\n" };
    let mut endings: HashMap<&str, VecDeque<&str>> = HashMap::new();
    for (line, ending) in lines_and_endings(old).filter(|(_, ending)| !ending.is_empty()) {
        endings.entry(line).or_default().push_back(ending);
    }
    let mut new = String::new();
    for (line, ending) in lines_and_endings(text) {
        new += line;
        if !ending.is_empty() {
            let own_ending = endings.get_mut(line).and_then(VecDeque::pop_front);
            new += own_ending.unwrap_or(usual_ending);
        }
    }
    new
}

fn lines_and_endings(text: &str) -> impl Iterator<Item = (&str, &str)> {
    let lines = text.split_inclusive('\n').zip(text.lines());
    lines.map(|(whole, line)| whole.split_at(line.len()))
}
