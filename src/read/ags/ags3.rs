//! AGS3: like AGS4, but with other names, and with long lines continued on the next. Its groups are
//! read under the names of AGS4, so that the later stages serve both.

use super::ags4::early_lines;
use super::dictionary::{GROUPS, PROJECT_GROUP, Version, ags4_name};
use super::group::{Declarations, Group};
use crate::read::cells::{Line, Splitter, split_row};
use crate::read::error::{ReadError, RowFault};

const UNITS_MARK: &str = "<UNITS>";
const CONTINUATION_MARK: &str = "<CONT>";

pub fn is_ags3(text: &str) -> bool {
    early_lines(text).any(starts_group)
}

/// Whether a line is like `"**PROJ"`, or like what a spreadsheet makes of that.
fn starts_group(line: &str) -> bool {
    let cell = line
        .trim_end_matches([',', ';', '\t', ' '])
        .trim_matches('"');
    let name = cell.strip_prefix("**").unwrap_or_default();
    let name = name.trim_start_matches('?');
    name.len() == 4 && name.bytes().all(|byte| byte.is_ascii_alphanumeric())
}

/// The groups that are read, in the order of the file. Faults in the others are ignored.
pub fn read_groups(mut text: Splitter) -> Result<Vec<Group>, ReadError> {
    // A spreadsheet fills out each line with commas, which hides the lines that are continued.
    let first = early_lines(text.ahead()).find(|line| starts_group(line));
    if first.is_some_and(|line| !line.starts_with('"') || line.contains([';', '\t'])) {
        return Err(ReadError::malformed(
            "this AGS3 file was saved again by a spreadsheet; use the original file",
        ));
    }
    let mut groups = Vec::new();
    let mut reader: Option<GroupReader> = None;
    while let Some(line) = text.next_line()? {
        let row = Row::split(&line);
        if row.first().starts_with("**") {
            groups.extend(reader.take().map(GroupReader::finish).transpose()?);
            let name = ags4_name(row.first()).filter(|name| GROUPS.contains(name));
            reader = name.map(GroupReader::new);
        } else if let Some(reader) = &mut reader
            && !row.is_blank()
        {
            match reader.add(row) {
                Err(_) if reader.group.name == PROJECT_GROUP => {}
                outcome => outcome?,
            }
        }
    }
    groups.extend(reader.map(GroupReader::finish).transpose()?);
    Ok(groups)
}

/// The cells of one line.
struct Row {
    line: u64,
    /// Without the empty one after a final comma.
    cells: Vec<String>,
    ends_in_comma: bool,
    fault: Option<RowFault>,
}

impl Row {
    fn split(line: &Line) -> Row {
        let text = line.text.unwrap_or_default().trim_end();
        let mut split = split_row(text, b',');
        let ends_in_comma = split.quotes_are_closed && text.ends_with(',');
        if ends_in_comma {
            split.cells.pop();
        }
        let unclosed = (!split.quotes_are_closed).then_some(RowFault::UnclosedQuote);
        Row {
            line: line.number,
            cells: split.cells,
            ends_in_comma,
            fault: line.text.err().or(unclosed),
        }
    }

    fn first(&self) -> &str {
        self.cells.first().map_or("", |cell| cell.trim())
    }

    fn is_blank(&self) -> bool {
        self.fault.is_none() && self.cells.iter().all(|cell| cell.trim().is_empty())
    }

    /// Why the cells may not be under their headings, of which there are `width`.
    fn fault_at(&self, width: usize) -> Option<RowFault> {
        let count = self.cells.len();
        let fits = count == width || (self.ends_in_comma && count + 1 == width);
        self.fault.or((!fits).then_some(RowFault::WrongCellCount))
    }
}

/// A group that is being read. Only the columns that have a use are kept.
#[derive(Default)]
struct GroupReader {
    group: Group,
    /// How many headings there are.
    width: usize,
    /// The position of each column that is kept.
    kept: Vec<usize>,
    units: Option<Row>,
    /// The kept cells of the last row of data, which the next line may continue.
    last: Option<Row>,
}

impl GroupReader {
    fn new(name: &str) -> GroupReader {
        GroupReader {
            group: Group::new(Version::Ags3, name),
            ..GroupReader::default()
        }
    }

    fn add(&mut self, row: Row) -> Result<(), ReadError> {
        let is_before_data = self.last.is_none();
        let is_heading = self.width == 0 || row.first().starts_with('*');
        if is_heading && is_before_data && self.units.is_none() {
            self.add_headings(&row)
        } else if row.first().eq_ignore_ascii_case(UNITS_MARK) {
            if !is_before_data || self.units.is_some() {
                return Err(self
                    .group
                    .error(row.line, "may have units only once, under its headings"));
            }
            self.units = Some(row);
            Ok(())
        } else if let Some(units) = &mut self.units
            && is_before_data
            && units.ends_in_comma
            && units.cells.len() + row.cells.len() <= self.width
        {
            units.cells.extend(row.cells);
            units.ends_in_comma = row.ends_in_comma;
            Ok(())
        } else if row.first().eq_ignore_ascii_case(CONTINUATION_MARK) {
            self.continue_row(row)
        } else {
            self.store_last()?;
            self.last = Some(Row {
                cells: self.kept_cells(&row),
                fault: row.fault_at(self.width),
                ..row
            });
            Ok(())
        }
    }

    fn add_headings(&mut self, row: &Row) -> Result<(), ReadError> {
        for cell in &row.cells {
            if let Some(heading) = ags4_name(cell) {
                if self.group.column(heading).is_some() {
                    let heading = Version::Ags3.spell(heading);
                    let reason = format!("has the heading {heading} twice; remove one column");
                    return Err(self.group.error(row.line, &reason));
                }
                self.kept.push(self.width);
                self.group.headings.push(heading.to_owned());
            }
            self.width += 1;
        }
        Ok(())
    }

    /// Appends each cell to the one above it.
    fn continue_row(&mut self, mut row: Row) -> Result<(), ReadError> {
        row.cells[0].clear();
        let more = self.kept_cells(&row);
        let Some(last) = &mut self.last else {
            return Err(self
                .group
                .error(row.line, "has a <CONT> row with no row above it"));
        };
        last.fault = last.fault.or(row.fault_at(self.width));
        for (cell, more) in last.cells.iter_mut().zip(more) {
            cell.push_str(&more);
        }
        let bytes = last.cells.iter().map(String::len).sum();
        self.group.check_size(bytes, row.line)
    }

    fn kept_cells(&self, row: &Row) -> Vec<String> {
        let cell = |column: &usize| row.cells.get(*column).cloned().unwrap_or_default();
        self.kept.iter().map(cell).collect()
    }

    fn store_last(&mut self) -> Result<(), ReadError> {
        let Some(row) = self.last.take() else {
            return Ok(());
        };
        self.group.rows.push_row(row.line, row.cells);
        if let Some(fault) = row.fault {
            self.group.rows.mark_last(fault);
        }
        self.group.check_size(0, row.line)
    }

    fn finish(mut self) -> Result<Group, ReadError> {
        self.store_last()?;
        if let Some(mut row) = self.units.take() {
            row.cells[0].clear();
            let (line, cells) = (row.line, self.kept_cells(&row));
            self.group.units = Declarations { line, cells };
        }
        Ok(self.group)
    }
}
