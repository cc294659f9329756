//! The text of rule files, and places in it.

use std::io::Read;
use std::ops::Range;
use std::path::{Path, PathBuf};

use super::{RuleError, TextPosition};

/// One rule file's text, under the name that messages give it.
#[derive(Clone, Debug)]
pub struct RuleText {
    pub(crate) name: String,
    pub(crate) text: String,
    /// The file on disk that it was read from, if it was.
    pub(super) path: Option<PathBuf>,
    /// The offset at which each line after the first starts.
    line_starts: Vec<usize>,
}

/// A stretch of one of a rule set's files.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Place {
    /// 0 is the rule set's own file, 1 the file that it extends, and so on.
    pub file: usize,
    pub span: Range<usize>,
}

impl Place {
    pub fn is_inherited(&self) -> bool {
        self.file > 0
    }
}

impl RuleText {
    /// The largest rule file, in bytes.
    pub(crate) const MAX_BYTES: usize = 1 << 20;

    /// Text that is already in memory.
    ///
    /// # Errors
    /// When it is over the limit of 1 MB.
    pub fn new(name: &str, text: &str) -> Result<RuleText, RuleError> {
        check_size(name, text.len())?;
        // A checkout on Windows must have the same hash as any other.
        let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n");
        let line_starts = text
            .match_indices('\n')
            .map(|(offset, _)| offset + 1)
            .collect();
        Ok(RuleText {
            name: name.to_owned(),

            text,
            path: None,
            line_starts,
        })
    }

    /// The bytes of a file, in UTF-8 or in the UTF-16 that PowerShell writes.
    ///
    /// # Errors
    /// When they are not text, or are over the limit of 1 MB.
    pub fn from_bytes(name: &str, bytes: &[u8]) -> Result<RuleText, RuleError> {
        check_size(name, bytes.len())?;
        let text = decode(bytes).map_err(|NotText { line }| {
            RuleError::unreadable(
                format!("{name}:{line}: this is not UTF-8 text"),
                "save the file as UTF-8",
            )
        })?;
        RuleText::new(name, &text)
    }

    /// Reads a stream, never further than the limit.
    ///
    /// # Errors
    /// When it cannot be read, is not text, or is over the limit of 1 MB.
    pub fn read(name: &str, stream: impl Read) -> Result<RuleText, RuleError> {
        let mut bytes = Vec::new();
        stream
            .take(RuleText::MAX_BYTES as u64 + 1)
            .read_to_end(&mut bytes)
            .map_err(|error| cannot_read(name, &error))?;
        RuleText::from_bytes(name, &bytes)
    }

    /// Reads a file, and remembers where it is, so that [`super::Folder`] looks for its parent beside it.
    pub(super) fn open(path: &Path) -> Result<RuleText, RuleError> {
        let name = path.display().to_string();
        let file = std::fs::File::open(path).map_err(|error| cannot_read(&name, &error))?;
        let mut text = RuleText::read(&name, file)?;
        if path.is_file() {
            text.path = Some(path.to_owned());
        }
        Ok(text)
    }

    /// The name that messages give it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The text, with every line ending as LF and no byte-order mark.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Whether the two are one file, however its path was written.
    pub(super) fn is_same_file(&self, other: &RuleText) -> bool {
        let real_path = |file: &RuleText| file.path.as_ref()?.canonicalize().ok();
        match (real_path(self), real_path(other)) {
            (None, None) => self.name == other.name && self.text == other.text,
            (ours, theirs) => ours == theirs,
        }
    }

    /// The line, counted from 1, that has the byte at `offset`.
    pub(crate) fn line(&self, offset: usize) -> usize {
        1 + self.line_starts.partition_point(|start| *start <= offset)
    }

    pub(crate) fn position(&self, span: Range<usize>) -> TextPosition {
        TextPosition {
            file: self.name.clone(),
            line: self.line(span.start),
            span,
        }
    }

    /// The line with this number, counted from 1.
    pub(crate) fn line_text(&self, line: usize) -> &str {
        let start = line
            .checked_sub(2)
            .map_or(0, |index| self.line_starts[index]);
        self.text[start..].lines().next().unwrap_or_default()
    }
}

fn cannot_read(name: &str, error: &std::io::Error) -> RuleError {
    RuleError::unreadable(
        format!("cannot read `{name}`: {error}"),
        "give the path of a rule file",
    )
}

fn check_size(name: &str, bytes: usize) -> Result<(), RuleError> {
    if bytes <= RuleText::MAX_BYTES {
        return Ok(());
    }
    Err(RuleError::unreadable(
        format!("`{name}` is over the limit of 1 MB for a rule file"),
        "move part of it to a file that it extends",
    ))
}

/// Bytes that are not text, with the line of the first bad one.
pub(crate) struct NotText {
    line: usize,
}

/// The text as it is written, with any byte-order mark and its own line endings.
pub(crate) fn decode(bytes: &[u8]) -> Result<String, NotText> {
    let code_unit: fn([u8; 2]) -> u16 = match bytes {
        [0xff, 0xfe, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] => u16::from_be_bytes,
        _ => return decode_utf8(bytes),
    };
    let units = bytes.as_chunks().0.iter().copied().map(code_unit);
    char::decode_utf16(units)
        .collect::<Result<_, _>>()
        .or(Err(NotText { line: 1 }))
}

fn decode_utf8(bytes: &[u8]) -> Result<String, NotText> {
    String::from_utf8(bytes.to_vec()).map_err(|error| {
        let valid = &bytes[..error.utf8_error().valid_up_to()];
        NotText {
            line: 1 + valid.iter().filter(|byte| **byte == b'\n').count(),
        }
    })
}

impl TextPosition {
    /// Serialises it as `file:line`.
    pub(crate) fn file_and_line<S: serde::Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.collect_str(&format_args!("{}:{}", self.file, self.line))
    }
}
