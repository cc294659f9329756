//! AGS4: a text file of named groups, each of which is a table.

use super::dictionary::{GROUPS, PROJECT_GROUP, Version};
use super::group::{Declarations, Group};
use crate::read::cells::{Grid, Splitter};
use crate::read::error::{ReadError, RowFault};
use crate::sample::Cells;

/// The comma, and what a spreadsheet may put in its place.
const DELIMITERS: [u8; 3] = *b",;\t";
/// How a file starts when a spreadsheet has saved each of its lines as one cell.
const UNSPLIT_START: &str = "\"GROUP,\"\"";

pub fn is_ags4(text: &str) -> bool {
    let starts_headings = |line: &str| line.trim_start_matches([' ', '"']).starts_with("HEADING");
    (Dialect::of(text).is_some() || has_early_line(text, UNSPLIT_START))
        && text.split(['\n', '\r']).any(starts_headings)
}

/// How the cells of a file are written.
#[derive(Clone, Copy)]
struct Dialect {
    delimiter: u8,
    /// A spreadsheet drops the quotes, and adds empty cells to the ends of rows.
    is_from_spreadsheet: bool,
}

impl Dialect {
    /// The dialect of the first GROUP row, if there is one.
    fn of(text: &str) -> Option<Dialect> {
        for delimiter in DELIMITERS {
            for quote in ["\"", ""] {
                let start = format!("{quote}GROUP{quote}{}", char::from(delimiter));
                if has_early_line(text, &start) {
                    return Some(Dialect {
                        delimiter,
                        is_from_spreadsheet: quote.is_empty() || delimiter != b',',
                    });
                }
            }
        }
        None
    }

    /// Whether a row has one cell for each heading.
    fn fits(self, cells: Cells, headings: &[String]) -> bool {
        if !self.is_from_spreadsheet {
            return cells.len() == headings.len();
        }
        let last_heading = headings.iter().rposition(|name| !name.is_empty());
        let width = last_heading.map_or(0, |last| last + 1);
        cells.len() >= width && cells.iter().skip(width).all(|cell| cell.trim().is_empty())
    }
}

/// The first lines that are not empty, without their indents.
pub fn early_lines(text: &str) -> impl Iterator<Item = &str> {
    let lines = text.split(['\n', '\r']).filter(|line| !line.is_empty());
    lines.take(20).map(str::trim_start)
}

/// Whether one of the first lines starts with `prefix`, in any letter case.
fn has_early_line(text: &str, prefix: &str) -> bool {
    let mut starts = early_lines(text).filter_map(|line| line.get(..prefix.len()));
    starts.any(|start| start.eq_ignore_ascii_case(prefix))
}

/// The groups that are read and have data, in the order of the file. Faults in others are ignored.
pub fn read_groups(mut text: Splitter) -> Result<Vec<Group>, ReadError> {
    let Some(dialect) = Dialect::of(text.ahead()) else {
        return Err(ReadError::malformed(
            "this AGS4 file was saved by a spreadsheet with \
             each line in one cell; use the original file",
        ));
    };
    text.delimiter = dialect.delimiter;
    let normal = |cell: &str| cell.trim().to_uppercase();
    let mut groups = Vec::new();
    let mut group = Group::default();
    let mut row = Grid::default();
    while text.next_row(&mut row)? {
        if row.pop_if_blank() {
            continue;
        }
        let (cells, line) = (row.cells(0), row.line(0));
        let declarations = || Declarations {
            line,
            cells: cells.iter().map(String::from).collect(),
        };
        let descriptor = normal(cells.get(0));
        if matches!(descriptor.as_str(), "GROUP" | "HEADING" | "UNIT" | "TYPE") {
            groups.extend(take_rows(&mut group));
        }
        match descriptor.as_str() {
            "GROUP" => group = Group::new(Version::Ags4, &normal(cells.get(1))),
            _ if !GROUPS.contains(&group.name.as_str()) => {}
            "HEADING" => set_headings(&mut group, cells.iter().map(normal).collect()),
            "UNIT" => group.units = declarations(),
            "TYPE" => group.types = declarations(),
            "DATA" => {
                group.rows.copy_row(&row, 0);
                if !dialect.fits(cells, &group.headings) {
                    group.rows.mark_last(RowFault::WrongCellCount);
                }
                group.check_size(0, line)?;
            }
            _ if group.name == PROJECT_GROUP => {}
            _ => {
                let reason = format!(
                    "a row of group {} must start with \"DATA\"; correct or remove it",
                    group.name
                );
                return Err(ReadError::malformed(reason).on_line(line));
            }
        }
        row.clear();
    }
    groups.extend(take_rows(&mut group));
    Ok(groups)
}

/// A heading that the group had before keeps its unit and its type.
fn set_headings(group: &mut Group, headings: Vec<String>) {
    [group.units.cells, group.types.cells] = [&group.units, &group.types].map(|row| {
        let cells = headings.iter().map(|heading| group.declared(row, heading));
        cells.map(String::from).collect()
    });
    group.headings = headings;
}

/// Takes out the rows that have been read so far, if there are any, as a group of their own.
fn take_rows(group: &mut Group) -> Option<Group> {
    (group.rows.len() > 0).then(|| Group {
        version: group.version,
        name: group.name.clone(),
        headings: group.headings.clone(),
        units: group.units.clone(),
        types: group.types.clone(),
        rows: std::mem::take(&mut group.rows),
    })
}
