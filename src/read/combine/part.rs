//! One of the tables of a join, read to its end.

use crate::read::cells::CellBuffer;
use crate::read::error::ReadError;
use crate::read::grid::{Batch, Columns, Table};
use crate::read::headers::{Label, header_label};
use crate::read::limits::MAX_STORED;
use crate::read::text::shorten;
use crate::sample::{Row, RowError, Sample, location};

pub struct Part {
    /// The words that name it in a message.
    pub label: String,
    pub columns: Columns,
    pub keys: KeyColumns,
    pub rows: Vec<PartRow>,
}

pub struct PartRow {
    /// The id that another table may have too. Like every other key, it may be empty.
    pub id: String,
    /// The id that the table shows, which its reader may have made up from other keys.
    pub shown_id: String,
    /// The text in a second column of ids, such as the specimen.
    pub second_id: String,
    pub project: String,
    pub hole: String,
    pub depth: String,
    /// Its position in its table.
    pub number: u64,
    pub line: Option<u64>,
    pub cells: CellBuffer,
    pub sample: Result<Sample, RowError>,
}

/// A row of one of the parts.
#[derive(Clone, Copy)]
pub struct Member<'p> {
    pub part: &'p Part,
    /// The position of the part.
    pub position: usize,
    pub row: &'p PartRow,
}

/// The columns that say which sample a row is.
pub struct KeyColumns {
    pub id: Option<usize>,
    pub second_id: Option<usize>,
    pub project: Option<usize>,
    pub hole: Option<usize>,
    pub depth: Option<usize>,
}

impl KeyColumns {
    fn new(columns: &Columns) -> KeyColumns {
        let label = |header: &String| header_label(header, &columns.scheme.sizes);
        let labels = Vec::from_iter(columns.headers.iter().map(label));
        // A format with fixed headings, such as AGS4, has no readings.
        let find = |input: &str, wanted: Label| match &columns.readings[..] {
            [] => labels.iter().position(|it| it.as_ref() == Some(&wanted)),
            readings => readings.iter().find(|it| it.1 == input).map(|it| it.0),
        };
        let id = find("id", Label::Id(0));
        let other_ids = labels
            .iter()
            .enumerate()
            .filter_map(|(column, label)| match label {
                Some(Label::Id(rank)) if id != Some(column) => Some((rank, column)),
                _ => None,
            });
        KeyColumns {
            id,
            second_id: other_ids.min().map(|(_, column)| column),
            project: find("project", Label::Project),
            hole: find("hole", Label::Hole),
            depth: find("depth", Label::Depth),
        }
    }
}

impl Part {
    pub fn read_all(tables: Vec<(String, Table)>) -> Result<Vec<Part>, ReadError> {
        let headers = || tables.iter().map(|(_, table)| &table.columns.headers);
        let are_alike = headers().zip(headers().skip(1)).all(|(a, b)| a == b);
        let read = |(label, table)| Part::read(label, table, are_alike);
        tables.into_iter().map(read).collect()
    }

    /// `are_alike` says that all the tables have the same headers, and so make up their ids in one way.
    fn read(label: String, mut table: Table, are_alike: bool) -> Result<Part, ReadError> {
        let keys = KeyColumns::new(&table.columns);
        let mut project = table.columns.project.clone().unwrap_or_default();
        let has_made_up_ids = table.columns.readings.is_empty() && !are_alike;
        let mut rows = Vec::new();
        let mut bytes = 0;
        for_each_row(&label, &mut table, |row| {
            let row = PartRow::new(row, &keys, &project, has_made_up_ids);
            // A project is often written only on the first of its rows.
            project.clone_from(&row.project);
            bytes += row.cells.bytes();
            rows.push(row);
            if bytes > MAX_STORED {
                return Err(ReadError::too_large(
                    "it is over the limit of 1 GB for a table that is joined; split it",
                ));
            }
            Ok(())
        })?;
        let columns = table.columns;
        Ok(Part {
            label,
            columns,
            keys,
            rows,
        })
    }

    /// The texts that may name the unit of its depths: their header, and any column of units.
    pub fn depth_unit_texts(&self) -> impl Iterator<Item = &str> {
        let columns = &self.columns;
        let header = self.keys.depth.map(|column| &columns.headers[column]);
        let is_of_units = |header: &String| {
            let header = header.to_lowercase();
            header.contains("depth") && header.contains("unit")
        };
        let units = columns.headers.iter().position(is_of_units);
        let rows = self.rows.iter();
        let cells = rows.filter_map(move |row| row.cells.cells().iter().nth(units?));
        let stated = header.into_iter().chain(&columns.depth_units);
        stated.map(String::as_str).chain(cells)
    }
}

/// Reads a table to its end. An error names it by `label`, unless that is empty.
pub fn for_each_row(
    label: &str,
    table: &mut Table,
    mut take: impl FnMut(Row) -> Result<(), ReadError>,
) -> Result<(), ReadError> {
    let locate = |error: ReadError| match label {
        "" => error,
        label => error.in_file(label),
    };
    let mut batch = Batch::default();
    while table.rows.fill(&mut batch).map_err(locate)? {
        for index in 0..batch.len() {
            take(table.columns.row(&batch, index)).map_err(locate)?;
        }
    }
    Ok(())
}

impl PartRow {
    /// `project` is for a row that names none.
    fn new(row: Row, keys: &KeyColumns, project: &str, has_made_up_id: bool) -> PartRow {
        let cell = |column: Option<usize>| column.map_or("", |it| row.cells.trimmed(it));
        let given_or =
            |given: &str, other: &str| if given.is_empty() { other } else { given }.to_owned();
        // Some layouts call a sample with no id by its hole and depth.
        let is_place = row.given_id == row.location() && cell(keys.id).is_empty();
        let shown_id = if is_place { "" } else { row.given_id };
        let hole = given_or(row.hole, cell(keys.hole));
        let id = if has_made_up_id && !hole.is_empty() {
            cell(keys.id)
        } else {
            shown_id
        };
        PartRow {
            id: id.to_owned(),
            shown_id: shown_id.to_owned(),
            second_id: cell(keys.second_id).to_owned(),
            project: given_or(cell(keys.project), project),
            hole,
            depth: given_or(row.depth, cell(keys.depth)),
            number: row.number,
            line: row.line,
            cells: row.cells.iter().collect(),
            sample: row.sample,
        }
    }

    pub fn has_place(&self) -> bool {
        !self.hole.is_empty() && !self.depth.is_empty()
    }

    /// What a message calls it. It is empty if the row has no id, hole or depth.
    pub fn name(&self) -> String {
        if self.shown_id.is_empty() {
            shorten(&location(&self.hole, &self.depth))
        } else {
            shorten(&self.shown_id)
        }
    }
}

impl Member<'_> {
    /// Its file and line.
    pub fn place(&self) -> String {
        match self.row.line {
            Some(line) => format!("{}, line {line}", self.part.label),
            None => self.part.label.clone(),
        }
    }
}
