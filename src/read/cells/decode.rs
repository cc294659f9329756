//! Bytes in any usual encoding, as a stream of text.

use std::collections::BTreeSet;
use std::io::{self, Cursor, Read};
use std::sync::{Arc, OnceLock};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::message::{Message, Setting, message};
use crate::read::error::ReadError;
use crate::read::limits::HEAD_BYTES;

const CHUNK: u64 = 64 * 1024;

/// The encoding of text that is not plain UTF-8 and does not say what it is. It is shared with the
/// decoder, as the first sign of it may come late in the file.
#[derive(Clone, Default)]
pub struct GuessedEncoding(Arc<OnceLock<&'static Encoding>>);

impl GuessedEncoding {
    fn record(&self, encoding: &'static Encoding) {
        self.0.get_or_init(|| encoding);
    }

    /// What to tell the user, if there has been a guess so far.
    pub fn note(&self) -> Option<Message> {
        let name = self.0.get()?.name();
        Some(message![
            format!("the text seems to be {name} ("),
            Setting::Encoding,
            " overrides this)"
        ])
    }
}

/// A reader of text. Without a byte order mark or a stated encoding, its first megabytes decide.
pub struct Decoder {
    source: Box<dyn Read + Send>,
    /// Bytes that have been read but not yet decoded.
    bytes: Vec<u8>,
    /// `None` is UTF-8, with any stray byte taken as Windows-1252: files are pasted together, and
    /// the first accent may come after all that was examined.
    legacy: Option<encoding_rs::Decoder>,
    pub guessed: GuessedEncoding,
    ended: bool,
}

impl Decoder {
    /// It fails if the stated encoding contradicts a byte order mark.
    pub fn new(
        mut source: Box<dyn Read + Send>,
        stated: Option<&'static Encoding>,
    ) -> Result<Decoder, ReadError> {
        let mut head = Vec::new();
        source
            .by_ref()
            .take(HEAD_BYTES as u64)
            .read_to_end(&mut head)?;
        let (marked, mark_length) = Encoding::for_bom(&head).unzip();
        if let (Some(marked), Some(stated)) = (marked, stated) {
            check_agreement(marked, stated)?;
        }
        let known = marked.or(stated);
        let encoding = known.unwrap_or_else(|| guess(&head));
        let allows_stray_bytes = encoding == UTF_8 && stated.is_none();
        let guessed = GuessedEncoding::default();
        if allows_stray_bytes && first_invalid_byte(&head).is_some() {
            guessed.record(WINDOWS_1252);
        } else if !allows_stray_bytes && known.is_none() {
            guessed.record(encoding);
        }

        let mut head = Cursor::new(head);
        head.set_position(mark_length.unwrap_or(0) as u64);
        let mut decoder = Decoder {
            source: Box::new(head.chain(source)),
            bytes: Vec::new(),
            legacy: (!allows_stray_bytes).then(|| encoding.new_decoder_without_bom_handling()),
            guessed,
            ended: false,
        };
        decoder.read_chunk()?;
        Ok(decoder)
    }

    fn read_chunk(&mut self) -> io::Result<()> {
        let count = self
            .source
            .by_ref()
            .take(CHUNK)
            .read_to_end(&mut self.bytes)? as u64;
        self.ended = count < CHUNK;
        Ok(())
    }

    /// Appends more text, and says whether still more may follow.
    pub fn read_into(&mut self, text: &mut String) -> io::Result<bool> {
        let more = !self.ended;
        let mut unfinished = 0;
        if let Some(decoder) = &mut self.legacy {
            text.reserve(
                decoder
                    .max_utf8_buffer_length(self.bytes.len())
                    .unwrap_or(0),
            );
            _ = decoder.decode_to_string(&self.bytes, text, !more);
        } else if let Ok(valid) = std::str::from_utf8(&self.bytes) {
            text.push_str(valid);
        } else {
            let mut chunks = self.bytes.utf8_chunks().peekable();
            while let Some(chunk) = chunks.next() {
                text.push_str(chunk.valid());
                match chunks.peek() {
                    None if more => unfinished = chunk.invalid().len(),
                    _ if chunk.invalid().is_empty() => {}
                    _ => {
                        self.guessed.record(WINDOWS_1252);
                        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
                    }
                }
            }
        }
        self.bytes.drain(..self.bytes.len() - unfinished);
        if more {
            self.read_chunk()?;
        }
        Ok(more)
    }
}

fn check_agreement(marked: &'static Encoding, stated: &'static Encoding) -> Result<(), ReadError> {
    // The name `utf-16` is parsed as little-endian, but it leaves the order to the mark.
    if marked == stated || (marked == UTF_16BE && stated == UTF_16LE) {
        return Ok(());
    }
    Err(ReadError::malformed(message![
        format!(
            "the file is marked as {}, so it is not {}; leave out ",
            marked.name(),
            stated.name()
        ),
        Setting::Encoding
    ]))
}

/// Where the bytes stop being UTF-8. A character that is cut off by the limit on them is no fault.
fn first_invalid_byte(head: &[u8]) -> Option<usize> {
    let error = std::str::from_utf8(head).err()?;
    let is_cut_off = error.error_len().is_none() && head.len() == HEAD_BYTES;
    (!is_cut_off).then_some(error.valid_up_to())
}

fn first_chunk(bytes: &[u8]) -> &[u8] {
    &bytes[..bytes.len().min(CHUNK as usize)]
}

/// The encoding of text that has no byte order mark.
fn guess(head: &[u8]) -> &'static Encoding {
    if let Some(encoding) = guess_utf16(first_chunk(head)) {
        return encoding;
    }
    let Some(invalid) = first_invalid_byte(head) else {
        return UTF_8;
    };
    let line_start = memchr::memrchr(b'\n', &head[..invalid]).unwrap_or(0);
    let bytes = first_chunk(&head[line_start..]);
    // A detector misjudges a few accents or degree signs, so it is asked only about other scripts,
    // where whole words are outside ASCII, or about a wide range of letters.
    let invalid_bytes: BTreeSet<u8> = bytes
        .utf8_chunks()
        .flat_map(|chunk| chunk.invalid())
        .copied()
        .collect();
    let has_non_ascii_words = bytes
        .windows(4)
        .any(|run| run.iter().all(|byte| !byte.is_ascii()));
    let enough_to_judge = if has_non_ascii_words { 4 } else { 8 };
    if invalid_bytes.len() < enough_to_judge {
        return UTF_8;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, false);
    detector.guess(None, Utf8Detection::Deny)
}

/// In UTF-16, every other byte of ASCII text is zero.
fn guess_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let zeros_from = |first| {
        bytes
            .iter()
            .skip(first)
            .step_by(2)
            .filter(|byte| **byte == 0)
            .count()
    };
    let [even, odd] = [0, 1].map(zeros_from);
    if odd > bytes.len() / 4 && odd > even * 4 {
        Some(UTF_16LE)
    } else if even > bytes.len() / 4 && even > odd * 4 {
        Some(UTF_16BE)
    } else {
        None
    }
}
