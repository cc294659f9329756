//! A group of an AGS file, which is a table, and its records. Both versions are read into these.

use super::dictionary::{LENGTHS, Version, percentages};
use crate::exact::Num;
use crate::read::cells::Grid;
use crate::read::error::{ReadError, RowFault};
use crate::read::exchange::{Depth, is_percent_unit, millimetres_in};
use crate::read::limits::MAX_STORED;
use crate::read::text::{rough_number, shorten};
use crate::sample::is_missing;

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

/// A UNIT or TYPE row, with a cell under each heading.
#[derive(Clone, Default)]
pub struct Declarations {
    pub line: u64,
    pub cells: Vec<String>,
}

impl Group {
    pub fn new(version: Version, name: &str) -> Group {
        Group {
            version,
            name: name.to_owned(),
            ..Group::default()
        }
    }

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

    /// What one of its UNIT or TYPE rows says of a heading. It is empty if that is nothing.
    pub fn declared<'g>(&self, row: &'g Declarations, heading: &str) -> &'g str {
        let cell = self
            .column(heading)
            .and_then(|column| row.cells.get(column));
        cell.map_or("", |cell| cell.trim())
    }

    /// The file's own unit, or else the one that the dictionary gives a length.
    pub fn unit(&self, heading: &str) -> &str {
        let standard = LENGTHS.iter().find(|(other, _)| *other == heading);
        match (self.declared(&self.units, heading), standard) {
            ("", Some((_, unit))) => unit,
            (stated, _) => stated,
        }
    }

    /// Whether any record has a value under the heading.
    pub fn is_filled(&self, heading: &str) -> bool {
        self.records()
            .any(|record| !is_missing(record.get(heading)))
    }

    /// Fails if a value that is read has a unit that is not known.
    pub fn check_units(&self) -> Result<(), ReadError> {
        let lengths = LENGTHS.into_iter().map(|(heading, _)| heading);
        let lengths = lengths.filter(|heading| millimetres_in(self.unit(heading)).is_none());
        let percentages = percentages().filter(|heading| !is_percent_unit(self.unit(heading)));
        let mut unknown = lengths
            .map(|heading| (heading, "m, cm, mm, um, ft or in"))
            .chain(percentages.map(|heading| (heading, "%")));
        let Some((heading, known)) = unknown.find(|(heading, _)| self.is_filled(heading)) else {
            return Ok(());
        };
        let reason = format!(
            "the unit of {} in group {} is `{}`, which is not known; it must be {known}",
            self.spell(heading),
            self.spell(&self.name),
            shorten(self.unit(heading))
        );
        Err(ReadError::malformed(reason).on_line(self.units.line))
    }

    /// Fails if its rows, with some bytes that are still to be added, are too large to hold.
    pub fn check_size(&self, pending_bytes: usize, line: u64) -> Result<(), ReadError> {
        if self.rows.bytes() + pending_bytes <= MAX_STORED {
            return Ok(());
        }
        let name = self.spell(&self.name);
        let reason = format!("group {name} is over the limit of 1 GB; split the file");
        Err(ReadError::too_large(reason).on_line(line))
    }

    pub fn error(&self, line: u64, fault: &str) -> ReadError {
        ReadError::malformed(format!("group {} {fault}", self.spell(&self.name))).on_line(line)
    }
}

/// One DATA row of a group.
#[derive(Clone, Copy)]
pub struct Record<'g> {
    pub group: &'g Group,
    row: usize,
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

    pub fn depth(self, heading: &str) -> Depth<'g> {
        let (text, unit) = (self.get(heading), self.group.unit(heading));
        let value = rough_number(text)
            .zip(millimetres_in(unit))
            .map(|(number, mm)| number * mm);
        Depth { value, text, unit }
    }

    /// A depth as text that is the same however the depth is written.
    pub fn depth_key(self, heading: &str) -> String {
        let depth = self.depth(heading);
        depth
            .value
            .as_ref()
            .map_or_else(|| depth.text.to_owned(), Num::exact)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_group_is_limited_in_size() {
        let group = Group::new(Version::Ags4, "GRAT");
        assert!(group.check_size(MAX_STORED, 12).is_ok());
        let error = group.check_size(MAX_STORED + 1, 12).unwrap_err();
        assert_eq!(error.line(), Some(12));
    }
}
