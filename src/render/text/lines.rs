//! Builds lines of text, with styles, wrapping and aligned columns.

use anstyle::{AnsiColor, Style};
use unicode_width::UnicodeWidthStr;

/// A cell wider than this does not widen its column for all the other rows.
pub(super) const MAX_ALIGNED: usize = 60;

/// Sentences are wrapped to this many columns.
pub(crate) const WIDTH: usize = 100;

pub(crate) const PLAIN: Style = Style::new();
pub(crate) const BOLD: Style = Style::new().bold();
pub(crate) const DIM: Style = Style::new().dimmed();
pub(crate) const GOOD: Style = AnsiColor::Green.on_default().bold();
pub(crate) const CAUTION: Style = AnsiColor::Yellow.on_default();
pub(crate) const BAD: Style = AnsiColor::Red.on_default().bold();

/// Text with its style.
pub(crate) type Span = (Style, String);

/// Lines of output. Control characters in what it is given become spaces, so that a cell can
/// neither break a line nor send commands to the terminal.
pub(crate) struct Text {
    colour: bool,
    out: String,
}

impl Text {
    pub fn new(colour: bool) -> Text {
        Text {
            colour,
            out: String::new(),
        }
    }

    fn push(&mut self, style: Style, text: &str) {
        let style = if self.colour && !text.is_empty() {
            style
        } else {
            PLAIN
        };
        self.out
            .push_str(&format!("{style}{}{style:#}", printable(text)));
    }

    fn end_line(&mut self) {
        self.out.truncate(self.out.trim_end_matches(' ').len());
        self.out.push('\n');
    }

    pub fn styled(&mut self, style: Style, line: impl AsRef<str>) {
        self.push(style, line.as_ref());
        self.end_line();
    }

    pub fn line(&mut self, line: impl AsRef<str>) {
        self.styled(PLAIN, line);
    }

    /// A sentence broken at spaces, with one indent for its first line and one for the rest.
    pub fn wrapped(&mut self, style: Style, first_indent: usize, indent: usize, sentence: &str) {
        self.flowed(style, first_indent, indent, sentence.split_inclusive(' '));
    }

    /// Phrases that each end in their separator, with as many on a line as fit.
    pub fn flowed<'p>(
        &mut self,
        style: Style,
        first_indent: usize,
        indent: usize,
        phrases: impl Iterator<Item = &'p str>,
    ) {
        let mut line = " ".repeat(first_indent);
        for word in phrases {
            if line.width() + word.trim_end().width() > WIDTH && !line.trim().is_empty() {
                self.styled(style, line.trim_end());
                line = " ".repeat(indent);
            }
            line += word;
        }
        self.styled(style, line);
    }

    /// A blank line and a title.
    pub fn heading(&mut self, title: impl AsRef<str>) {
        self.line("");
        self.styled(BOLD, title);
    }

    pub fn columns(&mut self, indent: usize, rows: &[Vec<Span>]) {
        self.aligned(indent, rows, &mut Vec::new());
    }

    /// Columns at least as wide as `widths`, which grow, so that a long table can be written in parts.
    /// An empty column takes no space.
    pub fn aligned(&mut self, indent: usize, rows: &[Vec<Span>], widths: &mut Vec<usize>) {
        for (column, (_, cell)) in rows.iter().flat_map(|row| row.iter().enumerate()) {
            widths.resize(widths.len().max(column + 1), 0);
            widths[column] = widths[column].max(printable(cell).width().min(MAX_ALIGNED));
        }
        for row in rows {
            self.out.push_str(&" ".repeat(indent));
            for ((style, cell), width) in row
                .iter()
                .zip(widths.iter())
                .filter(|(_, width)| **width > 0)
            {
                self.push(*style, cell);
                self.out
                    .push_str(&" ".repeat(width.saturating_sub(printable(cell).width()) + 2));
            }
            self.end_line();
        }
    }

    pub fn finish(self) -> String {
        self.out
    }
}

/// Unstyled cells.
pub(crate) fn plain<const N: usize>(cells: [String; N]) -> Vec<Span> {
    cells.map(|cell| (PLAIN, cell)).into()
}

/// The text with each control character replaced by a space.
pub(crate) fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// The word for whether a branch holds.
pub(crate) fn verdict(holds: Option<bool>) -> Span {
    let (style, word) = match holds {
        Some(true) => (GOOD, "holds"),
        Some(false) => (DIM, "fails"),
        None => (CAUTION, "undecided"),
    };
    (style, word.into())
}
