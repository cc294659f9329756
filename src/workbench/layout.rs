//! Changes to a TOML document that keep its comments and its layout.

use toml_edit::visit_mut::{VisitMut, visit_table_mut};
use toml_edit::{Array, DocumentMut, Item, RawString, Table, TableLike, Value};

const INDENT: &str = "  ";

fn text(raw: Option<&RawString>) -> &str {
    raw.and_then(RawString::as_str).unwrap_or_default()
}

/// Sets a key. If it was there, the spacing and the comment around it stay.
pub(super) fn put(table: &mut dyn TableLike, key: &str, mut value: Value) {
    match table.get_mut(key).and_then(Item::as_value_mut) {
        Some(old) => {
            *value.decor_mut() = old.decor().clone();
            *old = value;
        }
        None => {
            table.insert(key, Item::Value(value));
        }
    }
}

/// Prepares a table to be inserted at the end of the document, after any comments there.
pub(super) fn place_last(document: &mut DocumentMut, table: &mut Table) {
    let mut last = 0;
    each_table(document, |other| {
        last = last.max(other.position().unwrap_or(0))
    });
    table.set_position(Some(last + 1));
    let prefix = format!("{}\n", text(Some(document.trailing())));
    table.decor_mut().set_prefix(prefix);
    document.set_trailing("");
}

/// Keeps the comments that stood above a removed table, apart from those right on top of it.
pub(super) fn keep_comments_of(document: &mut DocumentMut, removed: &Table) {
    let Some((comments, _)) = text(removed.decor().prefix()).rsplit_once("\n\n") else {
        return;
    };
    let mut next = None;
    each_table(document, |other| {
        if other.position() > removed.position() && next.is_none_or(|next| other.position() < next)
        {
            next = Some(other.position());
        }
    });
    if next.is_none() {
        document.set_trailing(format!("{comments}\n{}", text(Some(document.trailing()))));
    }
    each_table(document, |other| {
        if Some(other.position()) == next {
            let prefix = format!("{comments}\n{}", text(other.decor().prefix()));
            other.decor_mut().set_prefix(prefix);
        }
    });
}

/// Visits each table that has a header.
fn each_table(document: &mut DocumentMut, visit: impl FnMut(&mut Table)) {
    struct Visitor<F>(F);
    impl<F: FnMut(&mut Table)> VisitMut for Visitor<F> {
        fn visit_table_mut(&mut self, table: &mut Table) {
            if !table.is_implicit() && !table.is_dotted() {
                self.0(table);
            }
            visit_table_mut(self, table);
        }
    }
    Visitor(visit).visit_document_mut(document);
}

/// An item of a list, with the comments that belong to it.
pub(super) struct Line {
    /// The whole lines above it, and its indent.
    before: String,
    pub value: Value,
    /// The rest of its line, after the comma.
    after: String,
}

impl Line {
    pub fn new(value: Value) -> Line {
        Line {
            before: INDENT.to_owned(),
            value,
            after: String::new(),
        }
    }
}

/// Lets `change` add, remove and move the items of a list, and writes them one on each line.
pub(super) fn rearrange<T>(list: &mut Array, change: impl FnOnce(&mut Vec<Line>) -> T) -> T {
    // The text between two items is the end of one line and the start of the next.
    let mut gaps = vec![String::new()];
    for value in list.iter() {
        if let Some(gap) = gaps.last_mut() {
            *gap += text(value.decor().prefix());
        }
        gaps.push(text(value.decor().suffix()).to_owned());
    }
    if let Some(gap) = gaps.last_mut() {
        *gap += text(Some(list.trailing()));
    }
    let gaps: Vec<Option<(&str, &str)>> = gaps.iter().map(|gap| gap.split_once('\n')).collect();
    let line_end = |index: usize| gaps[index].map_or("", |(end, _)| end);
    let mut lines = Vec::new();
    for (index, value) in list.iter().enumerate() {
        lines.push(Line {
            before: gaps[index].map_or(INDENT, |(_, start)| start).to_owned(),
            value: value.clone(),
            after: line_end(index + 1).to_owned(),
        });
    }
    let closing = gaps[list.len()].map_or("", |(_, start)| start);

    let result = change(&mut lines);
    list.clear();
    let mut previous_end = line_end(0).to_owned();
    for line in lines {
        list.push_formatted(
            line.value
                .decorated(format!("{previous_end}\n{}", line.before), ""),
        );
        previous_end = line.after;
    }
    list.set_trailing(format!("{previous_end}\n{closing}"));
    list.set_trailing_comma(true);
    result
}

/// A number keeps the digits that were typed.
pub(super) fn number_or_text(text: &str) -> Value {
    let is_decimal = text
        .chars()
        .all(|it| it.is_ascii_digit() || "-.".contains(it));
    match text.parse::<Value>() {
        Ok(number @ (Value::Integer(_) | Value::Float(_))) if is_decimal => number,
        _ => text.into(),
    }
}
