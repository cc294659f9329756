//! One of the tables of a join, read to its end.

use crate::read::cells::CellBuffer;
use crate::read::error::ReadError;
use crate::read::grid::{Batch, Columns, Table};
use crate::read::headers::{Context, Label};
use crate::read::limits::MAX_STORED;
use crate::read::options::ReadOptions;
use crate::read::plan::KeyColumns;
use crate::read::text::shorten;
use crate::sample::{Row, RowError, Sample, location};

pub struct Part {
    /// The words that name it in a message.
    pub label: String,
    pub columns: Columns,
    pub rows: Vec<PartRow>,
}

pub struct PartRow {
    /// The id that another table may have too. Like the hole and the depth, it may be empty.
    pub id: String,
    /// The id that the table shows, which its reader may have made up from other keys.
    pub shown_id: String,
    pub hole: String,
    pub depth: String,
    pub line: Option<u64>,
    pub cells: CellBuffer,
    pub sample: Result<Sample, RowError>,
}

impl Part {
    pub fn read_all(tables: Vec<(String, Table)>) -> Result<Vec<Part>, ReadError> {
        let headers = || tables.iter().map(|(_, table)| &table.columns.headers);
        let are_alike = headers().zip(headers().skip(1)).all(|(a, b)| a == b);
        let mut parts = Vec::new();
        for (label, mut table) in tables {
            let rows = read_rows(&mut table, are_alike).map_err(|error| error.in_file(&label))?;
            let columns = table.columns;
            parts.push(Part {
                label,
                columns,
                rows,
            });
        }
        Ok(parts)
    }

    /// The texts that may name the unit of its depths: their header, and any column of units.
    pub fn depth_unit_texts(&self) -> impl Iterator<Item = &str> {
        let columns = &self.columns;
        let depths = columns.readings.iter().filter(|(_, it)| it == "depth");
        let headers = depths.map(|(column, _)| &columns.headers[*column]);
        let is_of_units = |header: &String| {
            let header = header.to_lowercase();
            header.contains("depth") && header.contains("unit")
        };
        let units = columns.headers.iter().position(is_of_units);
        let rows = self.rows.iter();
        let cells = rows.filter_map(move |row| row.cells.cells().iter().nth(units?));
        let stated = headers.chain(&columns.depth_units).map(String::as_str);
        stated.chain(cells)
    }
}

/// `are_alike` says that all the tables have the same headers, and so make up their ids in one way.
fn read_rows(table: &mut Table, are_alike: bool) -> Result<Vec<PartRow>, ReadError> {
    let fixed_keys = fixed_keys(&table.columns);
    let has_id_column = table
        .columns
        .readings
        .iter()
        .any(|(_, input)| input == "id");
    let mut rows = Vec::new();
    let mut bytes = 0;
    let mut batch = Batch::default();
    while table.rows.fill(&mut batch)? {
        for index in 0..batch.len() {
            let row = table.columns.row(&batch, index);
            let row = PartRow::new(row, has_id_column, fixed_keys.as_ref(), are_alike);
            bytes += row.cells.bytes();
            rows.push(row);
        }
        if bytes > MAX_STORED {
            return Err(ReadError::too_large(
                "it is over the limit of 1 GB for a table that is joined; split it",
            ));
        }
    }
    Ok(rows)
}

/// The columns that name a sample in a format with fixed headings, such as AGS4.
fn fixed_keys(columns: &Columns) -> Option<KeyColumns> {
    if !columns.readings.is_empty() {
        return None;
    }
    let context = Context {
        options: ReadOptions::default(),
        scheme: columns.scheme.clone(),
        stores_numbers: false,
        prefixes: Default::default(),
    };
    // A lesser id, such as a sample's number, is only one of several keys there.
    let label = |header: &String| {
        let label = context.label(header);
        label.filter(|label| !matches!(label, Label::Id(1..)))
    };
    let labels = Vec::from_iter(columns.headers.iter().map(label));
    Some(KeyColumns::among(&labels))
}

impl PartRow {
    fn new(
        row: Row,
        has_id_column: bool,
        fixed_keys: Option<&KeyColumns>,
        are_alike: bool,
    ) -> PartRow {
        let place = row.location();
        let (mut hole, mut depth) = (row.hole, row.depth);
        // Some layouts call a sample with no id by its hole and depth.
        let mut id = if row.given_id == place && !(has_id_column && depth.is_empty()) {
            ""
        } else {
            row.given_id
        };
        let shown_id = id.to_owned();
        let fixed = fixed_keys.map(|keys| keys.read(row.cells));
        if let Some(key) = fixed.filter(|key| place.is_empty() && !key.hole.is_empty()) {
            (hole, depth) = (key.hole, key.depth);
            if !are_alike {
                id = key.id;
            }
        }
        PartRow {
            id: id.to_owned(),
            shown_id,
            hole: hole.to_owned(),
            depth: depth.to_owned(),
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
