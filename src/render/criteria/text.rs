//! The table as text, with each group of rows indented under its criterion.

use unicode_width::UnicodeWidthStr;

use super::CriteriaTable;
use super::key::Section;
use super::ratings::RatingTable;
use super::rows::TablePart;
use crate::render::cited;
use crate::render::text::{BOLD, DIM, PLAIN, Text, printable};

/// The width of the page, in columns.
const WIDTH: usize = 120;
/// The space between two columns, and the indent of each level.
const GAP: usize = 2;
/// A column is not made narrower than this.
const MIN_COLUMN: usize = 16;
/// The widths are chosen from this many lines.
const MEASURED_LINES: usize = 200;

/// A criterion with its symbol, name and clause, before they are wrapped.
struct Line {
    indent: usize,
    cells: [String; 4],
}

impl CriteriaTable<'_> {
    pub fn write(&self, text: &mut Text) {
        text.wrapped(BOLD, 0, 0, self.heading);
        text.styled(DIM, self.rules.to_string());
        for part in &self.parts {
            match &part.title {
                Some(title) => text.heading(title),
                None => text.line(""),
            }
            write_lines(text, &lines(part));
        }
        for rating in &self.ratings {
            text.heading(&rating.title);
            if let Some(why) = rating.why {
                text.wrapped(DIM, 0, 0, why);
            }
            write_lines(text, &rating_lines(rating));
        }
        text.line("");
        for remark in &self.remarks {
            for line in wrap(remark, WIDTH) {
                text.line(line);
            }
        }
        for section in &self.sections {
            write_section(text, section);
        }
    }
}

/// The first line has the headers.
fn write_lines(text: &mut Text, lines: &[Line]) {
    let widths = widths(&lines[..lines.len().min(MEASURED_LINES)]);
    for (index, line) in lines.iter().enumerate() {
        let cells = [0, 1, 2, 3].map(|column| line.wrapped(column, widths[column]));
        for depth in 0..cells.iter().map(Vec::len).max().unwrap_or(0) {
            let mut printed = String::new();
            let mut end = 0;
            for (cell, width) in cells.iter().zip(widths) {
                printed += cell.get(depth).map_or("", String::as_str);
                end += width + GAP;
                printed += &" ".repeat(end.saturating_sub(printed.width()).max(1));
            }
            text.styled(if index == 0 { BOLD } else { PLAIN }, printed.trim_end());
        }
    }
}

/// The headers, and then one line for each criterion.
fn lines(part: &TablePart) -> Vec<Line> {
    let has_footnotes = part.rows.iter().any(|row| !row.footnotes.is_empty());
    let name_header = if has_footnotes {
        "Name [footnotes]"
    } else {
        "Name"
    };
    let mut lines = vec![Line {
        indent: 0,
        cells: ["Criteria", "Symbol", name_header, "Clause"].map(String::from),
    }];
    for row in &part.rows {
        let mut name = row.name_and_outputs();
        if !row.footnotes.is_empty() {
            name += &format!(" [{}]", row.footnotes.join(","));
        }
        for (number, criterion) in (1..).zip(&row.criteria) {
            let clause = criterion.clause.unwrap_or_default();
            let cells = if number == row.criteria.len() {
                [&criterion.text, row.symbol, &name, clause]
            } else {
                [&criterion.text, "", "", clause]
            };
            lines.push(Line {
                indent: GAP * criterion.column,
                cells: cells.map(printable),
            });
        }
    }
    lines
}

/// The headers, and then one line for each branch. The value goes in the column for names, which may be wide.
fn rating_lines(rating: &RatingTable) -> Vec<Line> {
    let mut rows = vec![["Criteria", "", "Value", "Clause"]];
    for row in &rating.rows {
        rows.push([&row.criterion, "", row.value, row.clause]);
    }
    let line = |cells: [&str; 4]| Line {
        indent: 0,
        cells: cells.map(printable),
    };
    rows.into_iter().map(line).collect()
}

impl Line {
    fn indent_of(&self, column: usize) -> usize {
        if column == 0 { self.indent } else { 0 }
    }

    /// A criterion hangs further than its next level, so that its rest is not read as a new one.
    fn wrapped(&self, column: usize, width: usize) -> Vec<String> {
        let indent = self.indent_of(column);
        let hang = if column == 0 { 2 * GAP } else { GAP };
        let mut lines = wrap_hanging(&self.cells[column], width.saturating_sub(indent), hang);
        for line in &mut lines {
            line.insert_str(0, &" ".repeat(indent));
        }
        lines
    }
}

/// The widths that fit the page in the fewest lines.
fn widths(lines: &[Line]) -> [usize; 4] {
    let natural = [0, 1, 2, 3].map(|column| {
        let widths = lines
            .iter()
            .map(|it| it.indent_of(column) + it.cells[column].width());
        widths.max().unwrap_or(0)
    });
    let symbol = natural[1].min(MIN_COLUMN);
    let room = WIDTH - 3 * GAP - symbol;
    // By width and then by line.
    let [criteria_heights, name_heights, clause_heights] = [0, 2, 3].map(|column| {
        let at = |width| Vec::from_iter(lines.iter().map(|it| it.wrapped(column, width).len()));
        Vec::from_iter((0..=natural[column].min(room)).map(at))
    });
    let least = natural.map(|width| width.min(MIN_COLUMN));
    let deepest = lines.iter().map(|it| it.indent).max().unwrap_or(0);
    let least_criteria = natural[0].min(deepest + MIN_COLUMN);

    let mut best = (usize::MAX, natural);
    for criteria in (least_criteria..=natural[0].min(room - least[2] - least[3])).rev() {
        for name in (least[2]..=natural[2].min(room - criteria - least[3])).rev() {
            let clause = natural[3].min(room - criteria - name);
            let height = |line: usize| {
                let tallest = criteria_heights[criteria][line].max(name_heights[name][line]);
                tallest.max(clause_heights[clause][line])
            };
            let total = (0..lines.len()).map(height).sum();
            if total < best.0 {
                best = (total, [criteria, symbol, name, clause]);
            }
        }
    }
    best.1
}

fn write_section(text: &mut Text, section: &Section) {
    text.heading(section.title);
    let terms = section.entries.iter().map(|it| printable(&it.term).width());
    let term_width = terms.max().unwrap_or(0).min(WIDTH / 3);
    for entry in &section.entries {
        let sentence = printable(&format!("{}{}", entry.text, cited(entry.clause)));
        let mut term = printable(&entry.term);
        for line in wrap_hanging(&sentence, WIDTH - term_width - 2 * GAP, GAP) {
            let padding = " ".repeat(term_width.saturating_sub(term.width()));
            text.line(format!("  {term}{padding}  {line}"));
            term.clear();
        }
    }
}

fn wrap(text: &str, width: usize) -> Vec<String> {
    wrap_hanging(text, width, 0)
}

/// Breaks text at spaces, and indents each line after the first by `hang`. A comparison stays
/// beside its two sides.
fn wrap_hanging(text: &str, width: usize, hang: usize) -> Vec<String> {
    let is_sign = |word: &str| matches!(word, "<" | "≤" | "=" | "≠" | "≥" | ">");
    let words: Vec<&str> = text.split_whitespace().collect();
    let mut lines: Vec<String> = Vec::new();
    for phrase in words.chunk_by(|left, right| is_sign(left) || is_sign(right)) {
        let phrase = phrase.join(" ");
        match lines.last_mut() {
            None => lines.push(phrase),
            Some(line) if line.width() + 1 + phrase.width() <= width => {
                line.push(' ');
                line.push_str(&phrase);
            }
            Some(_) => lines.push(" ".repeat(hang) + &phrase),
        }
    }
    lines
}
