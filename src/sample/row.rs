//! A sample as it stood in a table: what a reader gives, and what a writer of results takes.

use std::borrow::Cow;
use std::ops::Range;

use super::Sample;
use crate::message::{Message, Spelling};

/// One sample as it was read.
pub(crate) struct Row<'b> {
    /// Empty if the sample has no id of its own.
    pub given_id: &'b str,
    /// Its position among the samples, from 1.
    pub number: u64,
    pub hole: &'b str,
    pub depth: &'b str,
    /// The line of the file or the row of the sheet; `None` for a sample that is not from a file.
    pub line: Option<u64>,
    /// One for each header, and then any that have none.
    pub cells: Cells<'b>,
    /// The object as it was read, for JSON input.
    pub json: Option<&'b str>,
    pub sample: Result<Sample, RowError>,
    /// Only a row of stacked tables has this.
    pub source: Option<&'b FileAndSheet>,
}

/// Where the rows of one of the stacked tables are from.
#[derive(Clone, Debug, serde::Serialize)]
pub(crate) struct FileAndSheet {
    /// The file as the user named it.
    pub file: String,
    pub sheet: Option<String>,
}

impl FileAndSheet {
    /// `location`, which may be empty, followed by the file and the sheet of any `source`.
    pub fn after(location: &str, source: Option<&FileAndSheet>) -> String {
        let mut parts = vec![location];
        if let Some(source) = source {
            parts.push(&source.file);
            parts.extend(source.sheet.as_deref());
        }
        parts.retain(|part| !part.is_empty());
        parts.join(", ")
    }
}

impl Row<'_> {
    /// The sample's own id, or else its row number.
    pub fn id(&self) -> Cow<'_, str> {
        if self.given_id.is_empty() {
            self.number.to_string().into()
        } else {
            self.given_id.into()
        }
    }

    /// The hole and depth, as far as the file gives them.
    pub fn location(&self) -> String {
        location(self.hole, self.depth)
    }

    /// For people: the location, and then the file and the sheet if tables are stacked.
    pub fn full_location(&self) -> String {
        FileAndSheet::after(&self.location(), self.source)
    }
}

/// `BH-1 at 2.5`, or whichever of the two is not empty.
pub(crate) fn location(hole: &str, depth: &str) -> String {
    if hole.is_empty() || depth.is_empty() {
        [hole, depth].concat()
    } else {
        format!("{hole} at {depth}")
    }
}

/// The cells of one row, as ranges of a text that many rows share.
#[derive(Clone, Copy, Default)]
pub(crate) struct Cells<'b> {
    pub text: &'b str,
    pub spans: &'b [Range<u32>],
}

impl<'b> Cells<'b> {
    /// A cell past the end of the row is empty.
    pub fn get(self, column: usize) -> &'b str {
        self.spans.get(column).map_or("", |span| {
            &self.text[span.start as usize..span.end as usize]
        })
    }

    /// The cell without spaces at its ends. Few have any, which is quicker to see than to trim.
    #[inline(always)]
    pub fn trimmed(self, column: usize) -> &'b str {
        let text = self.get(column);
        match text.as_bytes() {
            [b'!'..=b'~', .., b'!'..=b'~'] => text,
            _ => text.trim(),
        }
    }

    #[inline(always)]
    pub fn bytes(self, column: usize) -> &'b [u8] {
        self.spans.get(column).map_or(&[], |span| {
            &self.text.as_bytes()[span.start as usize..span.end as usize]
        })
    }

    pub fn len(self) -> usize {
        self.spans.len()
    }

    pub fn iter(self) -> impl Iterator<Item = &'b str> + Clone {
        (0..self.len()).map(move |column| self.get(column))
    }

    /// The line as it was read, if it had no quotes and was split at commas.
    pub fn line(self) -> Option<&'b str> {
        let ([first, second, ..], Some(last)) = (self.spans, self.spans.last()) else {
            return None;
        };
        (first.end + 1 == second.start && self.text.as_bytes()[first.end as usize] == b',')
            .then(|| &self.text[first.start as usize..last.end as usize])
    }

    /// The first byte of each cell that has one.
    pub fn first_bytes(self) -> impl Iterator<Item = u8> {
        let filled = self.spans.iter().filter(|span| span.start < span.end);
        filled.map(move |span| self.text.as_bytes()[span.start as usize])
    }

    pub fn is_blank(self) -> bool {
        !matches!(self.bytes(0), [b'!'..=b'~', ..])
            && self.iter().all(|cell| cell.trim_start().is_empty())
    }
}

/// Why one row of a table has no result. The other rows are not affected.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct RowError {
    message: Message,
    line: Option<u64>,
    column: Option<String>,
}

impl RowError {
    /// `message` is the whole sentence, and starts with the position if there is one.
    pub(crate) fn new(
        message: impl Into<Message>,
        line: Option<u64>,
        column: Option<&str>,
    ) -> RowError {
        RowError {
            message: message.into(),
            line,
            column: column.map(str::to_owned),
        }
    }

    /// The sentence, which says where the fault is and how to fix it.
    pub fn message(&self) -> &Message {
        &self.message
    }

    /// The line of the file, or the row of the sheet, counted from 1.
    pub fn line(&self) -> Option<u64> {
        self.line
    }

    /// The header of the first cell at fault, if the fault is in a cell.
    pub fn column(&self) -> Option<&str> {
        self.column.as_deref()
    }

    /// The same error, with its settings written as one front end does.
    pub(crate) fn spelled(&self, spelling: Spelling) -> RowError {
        RowError::new(self.message.spelled(spelling), self.line, self.column())
    }
}
