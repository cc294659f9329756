//! The table as Markdown. That has no merged cells, so a criterion is written in its first row.

use super::CriteriaTable;
use super::ratings::RatingTable;
use super::rows::{Row, TablePart};
use crate::render::cited;
use crate::render::text::printable;

impl CriteriaTable<'_> {
    pub fn markdown(&self) -> String {
        let stamp = escaped(&self.rules.to_string());
        let mut blocks = vec![
            format!("# {}", escaped(self.heading)),
            format!("Rules: {stamp}"),
        ];
        for part in &self.parts {
            blocks.extend(part.title.iter().map(|it| format!("## {}", escaped(it))));
            blocks.push(table(part));
        }
        for rating in &self.ratings {
            blocks.push(format!("## {}", escaped(&rating.title)));
            blocks.extend(rating.why.map(|why| format!("Why: {}", escaped(why))));
            blocks.push(rating_table(rating));
        }
        blocks.extend(self.remarks.iter().map(|remark| escaped(remark)));
        for section in &self.sections {
            let items = section.entries.iter().map(|entry| {
                let text = format!("{}{}", entry.text, cited(entry.clause));
                format!("- **{}** {}", escaped(&entry.term), escaped(&text))
            });
            blocks.push(format!("## {}", section.title));
            blocks.push(Vec::from_iter(items).join("\n"));
        }
        blocks.join("\n\n") + "\n"
    }
}

fn table(part: &TablePart) -> String {
    let mut headers = vec!["Criteria"];
    headers.resize(part.columns, "");
    headers.extend(["Symbol", "Name", "Footnotes", "Clause"]);
    let rows = part.rows.iter().map(|row| cells(row, part.columns));
    grid(&headers, rows)
}

fn rating_table(rating: &RatingTable) -> String {
    let rows = rating.rows.iter();
    let rows = rows.map(|row| [&row.criterion, row.value, row.clause].map(escaped).into());
    grid(&["Criteria", "Value", "Clause"], rows)
}

/// The cells are already escaped.
fn grid(headers: &[&str], rows: impl Iterator<Item = Vec<String>>) -> String {
    let mut lines = vec![headers.join(" | "), vec!["---"; headers.len()].join(" | ")];
    lines.extend(rows.map(|cells| cells.join(" | ")));
    format!("| {} |", lines.join(" |\n| "))
}

fn cells(row: &Row, columns: usize) -> Vec<String> {
    let mut cells = vec![String::new(); columns];
    let Some((own, groups)) = row.criteria.split_last() else {
        return cells;
    };
    for group in groups {
        cells[group.column] = format!("{}{}", group.text, cited(group.clause));
    }
    cells[own.column] = own.text.clone();
    cells.extend([
        row.symbol.to_owned(),
        row.name_and_outputs(),
        row.footnotes.join(", "),
        own.clause.unwrap_or_default().to_owned(),
    ]);
    cells.iter().map(|cell| escaped(cell)).collect()
}

/// Text that Markdown shows as it is, anywhere but at the start of a line.
fn escaped(text: &str) -> String {
    let text = printable(text);
    let text = text.trim();
    let mut escaped = String::new();
    for (at, character) in text.char_indices() {
        let is_markup = match character {
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '&' | '~' | '$' | '#' | '@' => true,
            // A tag cannot start with a space.
            '<' => !text[at..].starts_with("< "),
            // These would make a link of a web address.
            ':' => text[at..].starts_with(":/"),
            '.' => text[..at].ends_with("www"),
            _ => false,
        };
        if is_markup {
            escaped.push('\\');
        }
        escaped.push(character);
    }
    escaped
}
