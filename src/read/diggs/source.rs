//! Decoded text as the bytes that the XML parser takes.

use std::io::{self, BufRead, Read};

use crate::read::cells::Splitter;

/// A stream of UTF-8 that knows its line. It stops after an allowance, as the parser would
/// otherwise hold a tag or a comment of any length.
pub struct Source {
    text: Splitter,
    chunk: Vec<u8>,
    /// Where the unread part of the chunk starts.
    start: usize,
    last_byte: u8,
    pub line: u64,
    /// How many more bytes may be read.
    pub allowance: usize,
}

impl Source {
    pub fn new(text: Splitter) -> Source {
        Source {
            text,
            chunk: Vec::new(),
            start: 0,
            last_byte: 0,
            line: 1,
            allowance: 0,
        }
    }
}

impl BufRead for Source {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.allowance == 0 {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        if self.start == self.chunk.len() {
            self.chunk = self.text.next_chunk()?.into_bytes();
            self.start = 0;
        }
        Ok(&self.chunk[self.start..])
    }

    fn consume(&mut self, count: usize) {
        for &byte in &self.chunk[self.start..self.start + count] {
            let ends_line = byte == b'\r' || (byte == b'\n' && self.last_byte != b'\r');
            self.line += u64::from(ends_line);
            self.last_byte = byte;
        }
        self.start += count;
        self.allowance = self.allowance.saturating_sub(count);
    }
}

impl Read for Source {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}
