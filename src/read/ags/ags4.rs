//! AGS4: a text file of named groups, each of which is a table.

use std::collections::HashMap;

use super::headings::PROJECT_GROUP;
use super::version::Version;
use crate::read::cells::{Grid, Splitter};
use crate::read::error::{ReadError, RowFault};
use crate::read::limits::MAX_STORED;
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

/// The DATA rows of one group, under one set of headings, units and types.
#[derive(Default)]
pub struct Group {
    pub version: Version,
    /// In upper case and as AGS4 spells it, as the headings are.
    pub name: String,
    pub headings: Vec<String>,
    pub units: Declarations,
    pub types: Declarations,
    pub rows: Grid,
}

/// What a UNIT or TYPE row says of each heading.
#[derive(Clone, Default)]
pub struct Declarations {
    pub line: u64,
    by_heading: HashMap<String, String>,
}

impl Declarations {
    /// Reads the one row that `row` holds.
    pub fn new(headings: &[String], row: &Grid) -> Declarations {
        let mut by_heading = HashMap::new();
        for (heading, cell) in headings.iter().zip(row.cells(0).iter()) {
            by_heading
                .entry(heading.clone())
                .or_insert_with(|| cell.trim().to_owned());
        }
        Declarations {
            line: row.line(0),
            by_heading,
        }
    }

    /// It is empty if the file gives none.
    pub fn of(&self, heading: &str) -> &str {
        self.by_heading.get(heading).map_or("", String::as_str)
    }
}

/// One DATA row of a group.
#[derive(Clone, Copy)]
pub struct Record<'g> {
    pub group: &'g Group,
    row: usize,
}

impl Group {
    /// What the file calls a group or a heading, for a message.
    pub fn spell<'n>(&self, name: &'n str) -> &'n str {
        self.version.spell(name)
    }

    pub fn records(&self) -> impl Iterator<Item = Record<'_>> {
        (0..self.rows.len()).map(|row| Record { group: self, row })
    }

    pub fn column(&self, heading: &str) -> Option<usize> {
        self.headings.iter().position(|other| other == heading)
    }

    /// Whether a row has one cell for each heading.
    fn fits(&self, cells: Cells, dialect: Dialect) -> bool {
        if !dialect.is_from_spreadsheet {
            return cells.len() == self.headings.len();
        }
        let last_heading = self.headings.iter().rposition(|name| !name.is_empty());
        let width = last_heading.map_or(0, |last| last + 1);
        cells.len() >= width && cells.iter().skip(width).all(|cell| cell.trim().is_empty())
    }

    /// Adds the one row that `row` holds. The group may grow to `max_bytes`.
    fn push(&mut self, row: &Grid, dialect: Dialect, max_bytes: usize) -> Result<(), ReadError> {
        self.rows.copy_row(row, 0);
        if !self.fits(row.cells(0), dialect) {
            self.rows.mark_last(RowFault::WrongCellCount);
        }
        if self.rows.bytes() > max_bytes {
            let reason = format!(
                "group {} is over the limit of 1 GB; split the file",
                self.name
            );
            return Err(ReadError::too_large(reason).on_line(row.line(0)));
        }
        Ok(())
    }

    /// Takes out the rows that have been read so far, if there are any, as a group of their own.
    fn take_rows(&mut self) -> Option<Group> {
        (self.rows.len() > 0).then(|| Group {
            version: self.version,
            name: self.name.clone(),
            headings: self.headings.clone(),
            units: self.units.clone(),
            types: self.types.clone(),
            rows: std::mem::take(&mut self.rows),
        })
    }
}

impl<'g> Record<'g> {
    /// The cell under a heading. It is empty if the group has no such heading.
    pub fn get(self, heading: &str) -> &'g str {
        let column = self.group.column(heading);
        column.map_or("", |column| self.group.rows.cell(self.row, column).trim())
    }

    pub fn line(self) -> u64 {
        self.group.rows.line(self.row)
    }

    pub fn fault(self) -> Option<RowFault> {
        self.group.rows.fault(self.row)
    }
}

/// The `wanted` groups that have data, in the order of the file. Faults in the others are ignored.
pub fn read_groups(text: Splitter, wanted: &[&str]) -> Result<Vec<Group>, ReadError> {
    read_groups_within(text, wanted, MAX_STORED)
}

fn read_groups_within(
    mut text: Splitter,
    wanted: &[&str],
    max_bytes: usize,
) -> Result<Vec<Group>, ReadError> {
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
        let cells = row.cells(0);
        let descriptor = normal(cells.get(0));
        if matches!(descriptor.as_str(), "GROUP" | "HEADING" | "UNIT" | "TYPE") {
            groups.extend(group.take_rows());
        }
        match descriptor.as_str() {
            "GROUP" => {
                group = Group {
                    name: normal(cells.get(1)),
                    ..Group::default()
                }
            }
            _ if !wanted.contains(&group.name.as_str()) => {}
            "HEADING" => group.headings = cells.iter().map(normal).collect(),
            "UNIT" => group.units = Declarations::new(&group.headings, &row),
            "TYPE" => group.types = Declarations::new(&group.headings, &row),
            "DATA" => group.push(&row, dialect, max_bytes)?,
            _ if group.name == PROJECT_GROUP => {}
            _ => {
                let reason = format!(
                    "a row of group {} must start with \"DATA\"; correct or remove it",
                    group.name
                );
                return Err(ReadError::malformed(reason).on_line(row.line(0)));
            }
        }
        row.clear();
    }
    groups.extend(group.take_rows());
    Ok(groups)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::read::cells::Decoder;

    #[test]
    fn only_a_group_that_is_read_is_limited_in_size() {
        let read = |wanted| {
            let file = format!("GROUP,GRAT\nHEADING,A\n{}", "DATA,1\n".repeat(100));
            let decoder = Decoder::new(Box::new(std::io::Cursor::new(file)), None).unwrap();
            read_groups_within(Splitter::new(decoder).unwrap(), &[wanted], 200)
        };
        let error = read("GRAT").err().unwrap();
        assert!(error.to_string().contains("group GRAT is over the limit"));
        assert_eq!(error.line(), Some(12));
        assert!(read("LLPL").unwrap().is_empty());
    }
}
