//! What a form says above its table, as in `Liquid limit:, 35`.

use super::headers::Headers;
use crate::read::cells::Grid;
use crate::read::error::ReadError;
use crate::read::headers::{Context, Label};
use crate::read::note::Note;
use crate::read::text::{is_number, shorten};

/// A value above the table, with the name to its left.
pub struct PreambleValue<'t> {
    pub label: Label,
    pub name: &'t str,
    pub text: &'t str,
    pub line: u64,
}

impl PreambleValue<'_> {
    /// Tells the user that this value was read.
    pub fn note(&self) -> Note {
        let [name, text] = [self.name, self.text].map(shorten);
        format!("`{name}` is read from above the table, as `{text}`").into()
    }
}

/// The keys, tests and totals that are named above the headers.
pub fn preamble<'t>(
    grid: &'t Grid,
    headers: &Headers,
    context: &Context,
) -> Vec<PreambleValue<'t>> {
    let mut values = Vec::new();
    for row in 0..headers.rows.start {
        let cells: Vec<&str> = grid
            .cells(row)
            .iter()
            .map(str::trim)
            .filter(|cell| !cell.is_empty())
            .collect();
        for &[name, text] in cells.array_windows() {
            let is_value = is_number(text) || context.label(text).is_none();
            if is_value
                && let Some(label) = context.label(name)
                && (label.is_key() || matches!(label, Label::Test(_) | Label::Total))
            {
                values.push(PreambleValue {
                    label,
                    name,
                    text,
                    line: grid.line(row),
                });
            }
        }
    }
    values
}

/// The one hole that is named above the headers, as in `Borehole, BH1`, `Borehole: BH1` or `Pit 2`.
/// Its name must be short and have a number, as a `Location` may be that of the whole site.
pub fn hole_above(grid: &Grid, headers: &Headers, context: &Context) -> Option<String> {
    let is_hole = |name: &str| context.label_unless_overridden(name) == Some(Label::Hole);
    let values = preamble(grid, headers, context).into_iter();
    let mut holes = Vec::from_iter(values.filter(|it| is_hole(it.name)).map(|it| it.text));
    for cells in grid.rows_from(0).take(headers.rows.start) {
        for title in cells.iter().map(str::trim) {
            match (title.split_once(':'), title.rsplit_once(' ')) {
                (Some((name, hole)), _) if is_hole(name) => holes.push(hole.trim()),
                (_, Some((name, hole))) if is_hole(name) => {
                    holes.push(if is_number(hole) { title } else { hole });
                }
                _ => {}
            }
        }
    }
    holes.retain(|hole| {
        hole.contains(|c: char| c.is_ascii_digit()) && hole.split_whitespace().count() <= 2
    });
    holes.dedup();
    (holes.len() == 1).then(|| holes[0].to_owned())
}

/// Fails if the one sample of a form has two ids, or two results of a test.
pub fn check_one_value_each(preamble: &[PreambleValue]) -> Result<(), ReadError> {
    for (index, value) in preamble.iter().enumerate() {
        let is_rival = |earlier: &&PreambleValue| {
            let is_same_thing = match value.label {
                Label::Test(_) => earlier.label == value.label,
                Label::Id(0 | 1) => earlier.name == value.name,
                _ => false,
            };
            is_same_thing && earlier.text != value.text
        };
        if let Some(earlier) = preamble[..index].iter().find(is_rival) {
            let [name, first, second] = [value.name, earlier.text, value.text].map(shorten);
            return Err(ReadError::unclear(format!(
                "`{name}` is `{second}` here and `{first}` on line {}, \
                 with no table of sieves between them; keep one",
                earlier.line
            ))
            .on_line(value.line));
        }
    }
    Ok(())
}

/// Tells the user of the test results above a table that has several samples, as they belong to none.
pub fn unread_preamble_notes(preamble: &[PreambleValue]) -> impl Iterator<Item = Note> {
    let results = preamble
        .iter()
        .filter(|value| !value.label.is_key() && is_number(value.text));
    results.map(|value| {
        let name = shorten(value.name);
        format!(
            "`{name}` on line {} is not read: it is above the headers",
            value.line
        )
        .into()
    })
}
