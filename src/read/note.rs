//! What the user is told about how a file is read.

use super::text::shorten;
use crate::message::Message;

/// One thing that the user should know about a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    pub kind: NoteKind,
    /// The line of the file or the row of the sheet, if the note is about one.
    pub line: Option<u64>,
    pub message: Message,
}

/// What a note is about.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum NoteKind {
    /// Something that was found out or assumed about the whole file.
    General,
    /// A column whose header is known is left out.
    ColumnNotRead { header: String, reason: String },
}

impl Note {
    /// Says why a column is left out. `advice` ends the sentence.
    pub fn column_not_read(
        header: &str,
        reason: impl ToString,
        advice: impl Into<Message>,
    ) -> Note {
        let (header, reason) = (header.to_owned(), reason.to_string());
        let sentence = format!("`{}` is not read: {reason}", shorten(&header));
        Note {
            kind: NoteKind::ColumnNotRead { header, reason },
            line: None,
            message: Message::from(sentence).then(advice),
        }
    }

    pub fn on_line(mut self, line: u64) -> Note {
        self.line = Some(line);
        self
    }

    /// The reason, if this note says why the column with this header is left out.
    pub fn why_not_read(&self, wanted: &str) -> Option<&str> {
        match &self.kind {
            NoteKind::ColumnNotRead { header, reason } if header == wanted => Some(reason),
            _ => None,
        }
    }
}

impl<Text: Into<Message>> From<Text> for Note {
    fn from(text: Text) -> Note {
        Note {
            kind: NoteKind::General,
            line: None,
            message: text.into(),
        }
    }
}
