//! What can go wrong in reading a file.

use std::io;

use crate::message::{Message, message};
use crate::sample::RowError;

/// Why a file cannot be read at all. A fault in one row is a [`RowError`], and costs only that row.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", self.message())]
#[non_exhaustive]
pub struct ReadError {
    reason: Message,
    /// Boxed, to keep every `Result` of a reader small.
    names: Box<Names>,
    line: Option<u64>,
    io_kind: Option<io::ErrorKind>,
    /// The headers, if the fault is that no test is among them.
    unknown_headers: Box<[String]>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Names {
    /// The words that name the file, if it is one of several.
    file: Option<String>,
    sheet: Option<String>,
    /// The header that was asked for, if the fault is that no column has it.
    missing_header: Option<String>,
}

impl ReadError {
    /// The sentence, which says where the fault is and names any setting that would resolve it.
    pub fn message(&self) -> Message {
        let mut position = String::new();
        if let Some(file) = &self.names.file {
            position += &format!("{file}: ");
        }
        if let Some(sheet) = &self.names.sheet {
            position += &format!("sheet `{sheet}`: ");
        }
        if let Some(line) = self.line {
            position += &format!("line {line}: ");
        }
        message![position, self.reason.clone()]
    }

    /// The name of the sheet, if the fault is in one sheet of a workbook.
    pub fn sheet(&self) -> Option<&str> {
        self.names.sheet.as_deref()
    }

    /// The line of the file or the row of the sheet, counted from 1, if the fault is on one.
    pub fn line(&self) -> Option<u64> {
        self.line
    }

    /// The kind of failure, if the bytes could not be fetched; `None` if the fault is in them.
    pub fn io_kind(&self) -> Option<io::ErrorKind> {
        self.io_kind
    }

    pub(crate) fn new(reason: impl Into<Message>) -> ReadError {
        ReadError {
            reason: reason.into(),
            names: Box::default(),
            line: None,
            io_kind: None,
            unknown_headers: Box::default(),
        }
    }

    pub(super) fn with_unknown_headers(mut self, headers: Vec<String>) -> ReadError {
        self.unknown_headers = headers.into();
        self
    }

    #[cfg(feature = "render")]
    pub(crate) fn unknown_headers(&self) -> &[String] {
        &self.unknown_headers
    }

    pub(super) fn on_line(mut self, line: u64) -> ReadError {
        self.line = Some(line);
        self
    }

    pub(super) fn in_sheet(mut self, sheet: &str) -> ReadError {
        self.names.sheet = Some(sheet.to_owned());
        self
    }

    pub(crate) fn in_file(mut self, label: &str) -> ReadError {
        self.names.file = Some(label.to_owned());
        self
    }

    pub(super) fn missing_header(&self) -> Option<&str> {
        self.names.missing_header.as_deref()
    }

    /// Adds notes that may explain the error, one on each line.
    pub(super) fn with_notes(mut self, notes: Vec<Message>) -> ReadError {
        for note in notes {
            self.reason = self.reason.then("\n").then(note);
        }
        self
    }

    pub(super) fn no_such_column(header: &str, headers: &[String]) -> ReadError {
        let known = headers
            .iter()
            .map(String::as_str)
            .filter(|header| !header.is_empty());
        let suggestion = crate::rules::suggest(header, "columns", known);
        let mut error = ReadError::new(format!("there is no column `{header}`; {suggestion}"));
        error.names.missing_header = Some(header.to_owned());
        error
    }
}

impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> ReadError {
        ReadError {
            io_kind: Some(error.kind()),
            ..ReadError::new(error.to_string())
        }
    }
}

/// Why the cells of a row cannot be trusted to be under their headers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum RowFault {
    #[error("the row is over the limit of 1 MB")]
    TooLong,
    #[error("a quote is opened and not closed; close it, or remove it")]
    UnclosedQuote,
    #[error("this row is under other headers or units than the first; give its table its own file")]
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
