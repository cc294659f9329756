//! What can go wrong in reading a file.

use std::io;

use super::note::Note;
use crate::message::{Message, Setting, message};
use crate::sample::RowError;

/// Why a file cannot be read at all. A fault in one row is a [`RowError`], and costs only that row.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", self.message())]
pub struct ReadError(Box<Details>);

/// What kind of fault a [`ReadError`] is.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReadErrorKind {
    /// The bytes could not be fetched.
    Io(io::ErrorKind),
    /// The file is damaged, breaks the rules of its format, or is of a kind that is not read.
    Malformed,
    /// The file is over one of the limits on size.
    TooLarge,
    /// No test was found in it.
    NoTests,
    /// It can be read in more than one way. The message names the setting that decides, if one does.
    Unclear,
    /// This setting cannot apply to the file, or the file contradicts it.
    SettingDoesNotFit(Setting),
    /// A column was asked for by this header, and none has it.
    NoSuchColumn(String),
    /// The headers or labels are not where a saved plan has them.
    CellsHaveMoved,
    /// The caller stopped the reading.
    Cancelled,
}

/// Boxed, to keep every `Result` of a reader small.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ReadErrorKind,
    reason: Message,
    /// The words that name the file, if it is one of several.
    file: Option<String>,
    sheet: Option<String>,
    line: Option<u64>,
    notes: Vec<Note>,
    /// The headers, if the fault is that no test is among them.
    unknown_headers: Vec<String>,
}

impl ReadError {
    /// The sentence, which says where the fault is and names any setting that would resolve it.
    pub fn message(&self) -> Message {
        let mut position = String::new();
        if let Some(file) = &self.0.file {
            position += &format!("{file}: ");
        }
        if let Some(sheet) = &self.0.sheet {
            position += &format!("sheet `{sheet}`: ");
        }
        if let Some(line) = self.0.line {
            position += &format!("line {line}: ");
        }
        let sentence = message![position, self.0.reason.clone()];
        let notes = self.0.notes.iter();
        notes.fold(sentence, |all, note| {
            message![all, "\n", note.message.clone()]
        })
    }

    /// What kind of fault it is.
    pub fn kind(&self) -> &ReadErrorKind {
        &self.0.kind
    }

    /// The name of the sheet, if the fault is in one sheet of a workbook.
    pub fn sheet(&self) -> Option<&str> {
        self.0.sheet.as_deref()
    }

    /// The line of the file or the row of the sheet, counted from 1, if the fault is on one.
    pub fn line(&self) -> Option<u64> {
        self.0.line
    }

    /// The kind of failure, if the bytes could not be fetched; `None` if the fault is in them.
    pub fn io_kind(&self) -> Option<io::ErrorKind> {
        match self.0.kind {
            ReadErrorKind::Io(kind) => Some(kind),
            _ => None,
        }
    }

    pub(super) fn new(kind: ReadErrorKind, reason: impl Into<Message>) -> ReadError {
        ReadError(Box::new(Details {
            kind,
            reason: reason.into(),
            file: None,
            sheet: None,
            line: None,
            notes: Vec::new(),
            unknown_headers: Vec::new(),
        }))
    }

    pub(super) fn malformed(reason: impl Into<Message>) -> ReadError {
        ReadError::new(ReadErrorKind::Malformed, reason)
    }

    pub(super) fn too_large(reason: impl Into<Message>) -> ReadError {
        ReadError::new(ReadErrorKind::TooLarge, reason)
    }

    pub(super) fn no_tests(reason: impl Into<Message>) -> ReadError {
        ReadError::new(ReadErrorKind::NoTests, reason)
    }

    pub(super) fn unclear(reason: impl Into<Message>) -> ReadError {
        ReadError::new(ReadErrorKind::Unclear, reason)
    }

    /// Refuses a setting. The sentence starts with its name, and `rest` follows.
    pub(super) fn refusing(setting: Setting, rest: impl Into<Message>) -> ReadError {
        let kind = ReadErrorKind::SettingDoesNotFit(setting);
        ReadError::new(kind, message![setting, " ", rest])
    }

    /// Refuses a setting that the file contradicts.
    pub(super) fn does_not_fit(setting: Setting, reason: impl Into<Message>) -> ReadError {
        ReadError::refusing(setting, message!["does not fit this file: ", reason])
    }

    pub(super) fn no_such_column(header: &str, headers: &[String]) -> ReadError {
        let known = headers.iter().map(String::as_str);
        let suggestion =
            crate::rules::suggest(header, "columns", known.filter(|it| !it.is_empty()));
        ReadError::new(
            ReadErrorKind::NoSuchColumn(header.to_owned()),
            format!("there is no column `{header}`; {suggestion}"),
        )
    }

    pub(super) fn with_unknown_headers(mut self, headers: Vec<String>) -> ReadError {
        self.0.unknown_headers = headers;
        self
    }

    pub(crate) fn unknown_headers(&self) -> &[String] {
        &self.0.unknown_headers
    }

    pub(super) fn notes(&self) -> &[Note] {
        &self.0.notes
    }

    /// Gives the error a line, unless it has one.
    pub(super) fn on_line(mut self, line: u64) -> ReadError {
        self.0.line.get_or_insert(line);
        self
    }

    pub(super) fn in_sheet(mut self, sheet: &str) -> ReadError {
        self.0.sheet = Some(sheet.to_owned());
        self
    }

    pub(super) fn in_file(mut self, label: &str) -> ReadError {
        self.0.file = Some(label.to_owned());
        self
    }

    /// Adds notes that may explain the error. Each is shown on a line of its own.
    pub(super) fn with_notes(mut self, notes: impl IntoIterator<Item = Note>) -> ReadError {
        self.0.notes.extend(notes);
        self
    }
}

impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> ReadError {
        ReadError::new(ReadErrorKind::Io(error.kind()), error.to_string())
    }
}

/// Why the cells of a row cannot be trusted to be under their headers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum RowFault {
    #[error("the row is over the limit of 1 MB")]
    TooLong,
    #[error("a quote is opened and not closed; close it, or remove it")]
    UnclosedQuote,
    #[error(
        "this row is under other headers or units than those above; put a row of headers, with the id, over it"
    )]
    UnderOtherHeaders,
    #[error("the row has a different number of cells from the headings of its group")]
    WrongCellCount,
}

impl From<RowFault> for Message {
    fn from(fault: RowFault) -> Message {
        fault.to_string().into()
    }
}

/// An error that is about a whole line, and not about one of its cells.
pub(super) fn line_error(line: u64, reason: impl Into<Message>) -> RowError {
    RowError::new(message![format!("line {line}: "), reason], Some(line), None)
}
