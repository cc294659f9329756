//! CSV that is safe to open in a spreadsheet. It writes straight into a buffer, because a long
//! table spends much of its time here.

use super::results::Sink;
use crate::engine::output_text;
use crate::exact::Num;
use crate::sample::{Cells, Row};

/// Whether a cell that starts with this byte cannot be a formula.
fn is_safe_start(byte: u8) -> bool {
    byte.is_ascii_digit() || ((b'.'..0x80).contains(&byte) && byte != b'=' && byte != b'@')
}

/// A spreadsheet may be set to split at semicolons or tabs, so those need quotes too.
#[inline(always)]
fn needs_quotes(text: &str) -> bool {
    static BY_BYTE: [bool; 256] = {
        let mut table = [false; 256];
        let mut byte = 0;
        while byte < table.len() {
            table[byte] = matches!(byte as u8, b',' | b'"' | b';' | ..b' ');
            byte += 1;
        }
        table
    };
    // Few cells do, so it is quicker to look at every byte than to stop at the first.
    text.bytes()
        .fold(false, |found, byte| found | BY_BYTE[usize::from(byte)])
}

/// The row as it was read, if it can be copied whole.
fn plain_line(cells: Cells<'_>) -> Option<&[u8]> {
    let line = cells.line()?.as_bytes();
    let starts_safely = cells.first_bytes().all(is_safe_start);
    (starts_safely && memchr::memchr2(b';', b'\t', line).is_none()).then_some(line)
}

/// Appends one cell and the comma after it.
#[inline(always)]
fn cell(out: &mut Vec<u8>, text: &str) {
    if let Some(first) = text.bytes().next() {
        if is_safe_start(first) && !needs_quotes(text) {
            out.extend_from_slice(text.as_bytes());
        } else {
            guarded_cell(out, text);
        }
    }
    out.push(b',');
}

/// Appends text that may need quotes, or an apostrophe to stop it being run as a formula.
#[inline(never)]
fn guarded_cell(out: &mut Vec<u8>, text: &str) {
    let is_quoted = needs_quotes(text);
    if is_quoted {
        out.push(b'"');
    }
    if is_formula(text) {
        out.push(b'\'');
    }
    for part in text.split_inclusive('"') {
        out.extend_from_slice(part.as_bytes());
        if part.ends_with('"') {
            out.push(b'"');
        }
    }
    if is_quoted {
        out.push(b'"');
    }
}

/// Whether a spreadsheet would run the cell. A signed number or a lone dash is only a value.
fn is_formula(text: &str) -> bool {
    if text.starts_with(['\t', '\r']) {
        return true;
    }
    let text = text.trim();
    if !text.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']) {
        return false;
    }
    let is_dash = text.bytes().all(|byte| byte == b'-');
    let digits = text.trim_end_matches(['%', ' ']).replace(',', ".");
    !is_dash && Num::parse(&digits).is_none()
}

/// Replaces the comma after the last cell with a newline.
pub(crate) fn end_row(out: &mut Vec<u8>) {
    out.pop();
    out.push(b'\n');
}

/// Appends a whole row.
pub(crate) fn record(out: &mut Vec<u8>, cells: impl IntoIterator<Item = impl AsRef<str>>) {
    for text in cells {
        cell(out, text.as_ref());
    }
    end_row(out);
}

/// Each cell is followed by a comma, until [`end_row`].
impl Sink for Vec<u8> {
    #[inline]
    fn input(&mut self, row: &Row, width: usize) {
        if row.cells.len() == width
            && let Some(line) = plain_line(row.cells)
        {
            self.extend_from_slice(line);
            self.push(b',');
            return;
        }
        for column in 0..width {
            cell(self, row.cells.get(column));
        }
    }

    #[inline(always)]
    fn text(&mut self, text: &str) {
        cell(self, text);
    }

    #[inline(always)]
    fn word(&mut self, word: &'static str) {
        self.extend_from_slice(word.as_bytes());
        self.push(b',');
    }

    #[inline(always)]
    fn repeated(&mut self, text: &str, encoded: &mut Vec<u8>) {
        if encoded.is_empty() {
            cell(encoded, text);
        }
        self.extend_from_slice(encoded);
    }

    #[inline(always)]
    fn number(&mut self, value: Option<&Num>) {
        if let Some(value) = value {
            value.push_to(self);
        }
        self.push(b',');
    }

    fn output(&mut self, value: Option<&Num>) {
        cell(self, &value.map(output_text).unwrap_or_default());
    }
}
