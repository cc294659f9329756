//! Splits text into lines and cells, following RFC 4180.
//!
//! The csv crates let one unclosed quote swallow the rest of a file. Here it costs only its own line.

use std::io;

use memchr::{memchr, memchr2, memchr3};

use super::decode::{Decoder, GuessedEncoding};
use super::grid::Grid;
use super::stray_quotes::has_stray_quotes;
use crate::read::error::RowFault;

const MAX_ROW: usize = 1 << 20;
/// Ctrl-Z, with which old programs end a file.
const END_OF_FILE_MARK: char = '\x1a';

/// A reader of lines or rows, which holds at most one of them and one chunk of the file.
pub struct Splitter {
    decoder: Decoder,
    buffer: String,
    /// Where the unread part of the buffer starts.
    start: usize,
    /// Whether the decoder may have more text.
    has_more: bool,
    /// The number of the next line.
    line: u64,
    /// How many of the lines so far were within a row, or stated the delimiter.
    uncounted_lines: u32,
    /// The number of cells in the last row that had no fault.
    width: usize,
    pub delimiter: u8,
}

/// One line of text, without its ending.
pub struct Line<'t> {
    pub number: u64,
    pub text: Result<&'t str, RowFault>,
}

impl Splitter {
    pub fn new(decoder: Decoder) -> io::Result<Splitter> {
        let mut splitter = Splitter {
            decoder,
            buffer: String::new(),
            start: 0,
            has_more: true,
            line: 1,
            uncounted_lines: 0,
            width: 0,
            delimiter: b',',
        };
        splitter.refill()?;
        Ok(splitter)
    }

    pub fn guessed_encoding(&self) -> GuessedEncoding {
        self.decoder.guessed.clone()
    }

    /// The text that has been read and not yet used.
    #[inline]
    pub fn ahead(&self) -> &str {
        &self.buffer[self.start..]
    }

    /// All the text that is left.
    pub fn rest(&mut self) -> io::Result<&str> {
        while self.has_more {
            self.refill()?;
        }
        Ok(self.ahead())
    }

    /// Takes the next piece of the text, which is empty only at its end.
    pub fn next_chunk(&mut self) -> io::Result<String> {
        while self.has_more && self.ahead().is_empty() {
            self.refill()?;
        }
        let chunk = self.ahead().to_owned();
        self.start = self.buffer.len();
        Ok(chunk)
    }

    fn refill(&mut self) -> io::Result<()> {
        self.buffer.drain(..self.start);
        self.start = 0;
        self.has_more = self.decoder.read_into(&mut self.buffer)?;
        if !self.has_more {
            self.remove_end_of_file_mark();
        }
        Ok(())
    }

    fn remove_end_of_file_mark(&mut self) {
        let is_trailer = |c: char| c == END_OF_FILE_MARK || c.is_ascii_whitespace();
        let content = self.buffer.trim_end_matches(is_trailer).len();
        if let Some(mark) = self.buffer[content..].find(END_OF_FILE_MARK) {
            self.buffer.truncate(content + mark);
        }
    }

    /// Steps over `length` bytes and the line ending that follows them.
    #[inline]
    fn advance(&mut self, length: usize) {
        self.start += length;
        self.start += match self.ahead().as_bytes() {
            [b'\r', b'\n', ..] => 2,
            [] => 0,
            _ => 1,
        };
        self.line += 1;
    }

    /// The next line, or `None` at the end of the text.
    pub fn next_line(&mut self) -> io::Result<Option<Line<'_>>> {
        let mut is_too_long = false;
        let length = loop {
            let text = self.ahead();
            // One byte past the end is needed, to tell CR from CR LF.
            match memchr2(b'\n', b'\r', text.as_bytes()) {
                Some(length) if length + 1 < text.len() || !self.has_more => break length,
                None if !self.has_more && text.is_empty() && !is_too_long => return Ok(None),
                None if !self.has_more => break text.len(),
                None if text.len() > MAX_ROW => {
                    is_too_long = true;
                    self.start = self.buffer.len();
                }
                _ => {}
            }
            self.refill()?;
        };
        let span = self.start..self.start + length;
        let number = self.line;
        self.advance(length);
        let text = if is_too_long || length > MAX_ROW {
            Err(RowFault::TooLong)
        } else {
            Ok(&self.buffer[span])
        };
        Ok(Some(Line { number, text }))
    }

    /// Adds the next row to `grid`, and says whether there was one.
    #[inline]
    pub fn next_row(&mut self, grid: &mut Grid) -> io::Result<bool> {
        let uncounted_lines = self.uncounted_lines;
        let has_row = self.split_next_row(grid)?;
        if has_row && uncounted_lines > 0 {
            grid.set_uncounted_lines(uncounted_lines);
        }
        Ok(has_row)
    }

    /// Steps over a line that a spreadsheet does not show.
    pub fn skip_line(&mut self) -> io::Result<()> {
        self.uncounted_lines += 1;
        self.next_line().map(drop)
    }

    #[inline]
    fn split_next_row(&mut self, grid: &mut Grid) -> io::Result<bool> {
        let text = self.ahead();
        match memchr3(b'\n', b'\r', b'"', text.as_bytes()) {
            Some(length)
                if text.as_bytes()[length] != b'"'
                    && length + 1 < text.len()
                    && length <= MAX_ROW =>
            {
                grid.push_unquoted_row(self.line, &text[..length], self.delimiter);
                self.width = grid.cells(grid.len() - 1).len();
                self.advance(length);
                Ok(true)
            }
            _ => self.next_row_slowly(grid),
        }
    }

    /// Reads a row that has quotes, or that the buffer ends in.
    fn next_row_slowly(&mut self, grid: &mut Grid) -> io::Result<bool> {
        while self.has_more || !self.ahead().is_empty() {
            let text = self.ahead();
            let row = split_row(text, self.delimiter);
            let may_continue = self.has_more && row.length + 1 >= text.len();
            if may_continue && text.len() <= MAX_ROW + 1 {
                self.refill()?;
                continue;
            }
            if !row.quotes_are_closed || row.length > MAX_ROW {
                break;
            }
            let row_text = &text[..row.length];
            if has_stray_quotes(row_text, &row.cells, self.delimiter.into(), self.width) {
                break;
            }
            let inner_breaks = row_text.matches('\n').count() as u64;
            self.width = row.cells.len();
            grid.push_row(self.line, row.cells);
            self.line += inner_breaks;
            self.uncounted_lines = self.uncounted_lines.saturating_add(inner_breaks as u32);
            self.advance(row.length);
            return Ok(true);
        }
        self.next_faulty_row(grid)
    }

    /// Takes just one line as a row in error, so that the rows after it can still be read.
    fn next_faulty_row(&mut self, grid: &mut Grid) -> io::Result<bool> {
        let delimiter = self.delimiter;
        let Some(line) = self.next_line()? else {
            return Ok(false);
        };
        match line.text {
            Ok(text) => {
                grid.push_row(line.number, split_row(text, delimiter).cells);
                grid.mark_last(RowFault::UnclosedQuote);
            }
            Err(fault) => {
                grid.end_row(line.number);
                grid.mark_last(fault);
            }
        }
        Ok(true)
    }
}

/// The first row of a text.
pub struct SplitRow {
    /// In bytes, without the line ending.
    pub length: usize,
    pub cells: Vec<String>,
    pub quotes_are_closed: bool,
}

/// Splits the row that starts `text`. A quoted cell may run over several lines.
pub fn split_row(text: &str, delimiter: u8) -> SplitRow {
    let bytes = text.as_bytes();
    let cell_end = |from: usize| {
        memchr3(delimiter, b'\n', b'\r', &bytes[from..]).map_or(text.len(), |length| from + length)
    };
    let mut cells = Vec::new();
    let mut at = 0;
    let quotes_are_closed = 'row: loop {
        let mut cell = String::new();
        let indent = bytes[at..].iter().take_while(|byte| **byte == b' ').count();
        if bytes.get(at + indent) == Some(&b'"') {
            at += indent;
            while bytes.get(at) == Some(&b'"') {
                let Some(length) = memchr(b'"', &bytes[at + 1..]) else {
                    cells.push(cell + &text[at + 1..]);
                    at = text.len();
                    break 'row false;
                };
                cell.push_str(&text[at + 1..at + 1 + length]);
                at += length + 2;
                // Two quotes in a row stand for one.
                if bytes.get(at) == Some(&b'"') {
                    cell.push('"');
                }
            }
            // A quote that ends in the middle of a cell on a later line belongs to another row.
            if cell.contains(['\n', '\r']) && !text[at..cell_end(at)].trim().is_empty() {
                break false;
            }
        }
        let end = cell_end(at);
        cells.push(cell + &text[at..end]);
        at = end;
        if bytes.get(at) != Some(&delimiter) {
            break true;
        }
        at += 1;
    };
    SplitRow {
        length: at,
        cells,
        quotes_are_closed,
    }
}
