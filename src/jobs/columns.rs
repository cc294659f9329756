//! Shows the plan by which a file is read, or saves it as a columns file.

use serde_json::json;
use toml_edit::{Array, DocumentMut, Item, Table, Value};

use super::{Document, JobError};
use crate::message::Setting;
use crate::read::{CellAddress, Columns, Outline};
use crate::render::Options;
use crate::render::data::json;
use crate::render::text::{BOLD, CAUTION, DIM, PLAIN, Text, printable};
use crate::rules::RuleSet;
use crate::table::listing::{self, ListedColumn};
use crate::table::saved::{BY_HEADER, COLUMNS_KEY, FORMAT, LANDMARKS_KEY, NOT_READ};
use crate::table::{ReadError, ReadOptions, SampleTable};

/// The formats of a list of columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ColumnsFormat {
    /// Text for people.
    Text,
    /// One object.
    Json,
    /// A columns file, to edit and then give to [`ReadOptions::with_columns_file`].
    Toml,
}

/// Every column of a file, with what it is read as or why not, and the likely meaning of an unread
/// one. `opened` is the result of opening it with `read`. A file in which no test is found still has
/// its columns listed, and that is a finding.
///
/// # Errors
/// When the file could not be opened for another reason.
pub fn columns(
    opened: Result<SampleTable, ReadError>,
    rules: &RuleSet,
    read: &ReadOptions,
    format: ColumnsFormat,
    options: &Options,
) -> Result<Document, JobError> {
    let tables = opened.as_ref().map_or(Vec::new(), |table| {
        planned_tables(&table.columns, None, None)
    });
    let (mut columns, mut notes) = match &opened {
        Ok(table) => (
            listing::of_table(&table.columns),
            table.assumptions(options.spelling),
        ),
        Err(error) if error.unknown_headers().is_empty() => return Err(error.clone().into()),
        Err(error) => (listing::of_refused(error, &rules.scheme), Vec::new()),
    };
    let headers: Vec<&str> = columns.iter().map(|it| it.header.as_str()).collect();
    let mut read = read.clone();
    for mapping in &mut read.map {
        mapping.tell_apart(&headers);
    }
    for column in columns.iter_mut().filter(|it| it.read_as.is_none()) {
        let position = format!("@{}", position_of(&column.header, &tables));
        let is_left_out = read
            .map
            .iter()
            .any(|it| it.names(&column.header) || it.names(&position));
        if is_left_out {
            column.why_not = Some("the settings leave it out".to_owned());
            column.likely = None;
        }
    }
    let read_count = columns.iter().filter(|it| it.read_as.is_some()).count();
    notes.push(format!("{read_count} of {} columns read", columns.len()));
    let content = match format {
        ColumnsFormat::Text => as_text(&columns, &tables, options),
        ColumnsFormat::Json => json::pretty(
            &json!({ "columns": columns, "tables": Vec::from_iter(tables.iter().map(as_json)) }),
        ),
        ColumnsFormat::Toml => as_columns_file(&columns, &tables, read),
    };
    Ok(Document {
        content,
        notes,
        has_findings: read_count == 0 && tables.is_empty(),
    })
}

/// The plan of one table, with where that is.
struct PlannedTable<'c> {
    /// The words that name its file or sheet, if there are several.
    part: Option<&'c str>,
    sheet: Option<&'c str>,
    /// Whether its sheet has no other table.
    is_alone: bool,
    outline: &'c Outline,
}

fn planned_tables<'c>(
    columns: &'c Columns,
    part: Option<&'c str>,
    sheet: Option<&'c str>,
) -> Vec<PlannedTable<'c>> {
    let sheet = columns.sheet.as_deref().or(sheet);
    if columns.parts.is_empty() {
        let is_alone = columns.outlines.len() == 1 && !columns.is_part_of_sheet;
        let table = |outline| PlannedTable {
            part,
            sheet,
            is_alone,
            outline,
        };
        return columns.outlines.iter().map(table).collect();
    }
    let parts = columns.parts.iter();
    parts
        .flat_map(|(label, own)| planned_tables(own, part.or(Some(label)), sheet))
        .collect()
}

/// The letters of the column with this header, or the number of its row; empty if it has no one place.
fn position_of<'c>(header: &str, tables: &[PlannedTable<'c>]) -> &'c str {
    let fields = tables.iter().flat_map(|table| &table.outline.fields);
    let mut positions = fields
        .filter(|it| it.header == header)
        .map(|it| it.position.as_str());
    let first = positions.next().unwrap_or_default();
    if positions.all(|other| other == first) {
        first
    } else {
        ""
    }
}

fn as_json(table: &PlannedTable) -> serde_json::Value {
    let outline = table.outline;
    json!({
        "part": table.part,
        "sheet": table.sheet,
        "range": outline.range.to_string(),
        "layout": outline.layout.name(),
        "header_rows": outline.header_rows,
        "fields": outline.fields,
        "cells": outline.cells,
    })
}

/// Where a table is, and the columns and cells that the list of all the headers does not show.
fn write_table(text: &mut Text, table: &PlannedTable, columns: &[ListedColumn]) {
    /// The JSON has them all.
    const MAX_UNREAD: usize = 40;
    let Outline {
        range,
        layout,
        header_rows,
        fields,
        cells,
        ..
    } = table.outline;
    let part = table.part.map(|it| format!(" in {it}")).unwrap_or_default();
    let title = format!(
        "table {range}{part}: {}, header rows: {header_rows}",
        layout.name()
    );
    text.columns(0, &[vec![(PLAIN, String::new())], vec![(BOLD, title)]]);
    let reading = |read_as: &Option<String>| match read_as {
        Some(input) => (PLAIN, input.clone()),
        None => (DIM, NOT_READ.to_owned()),
    };
    let mut rows = Vec::new();
    for field in fields
        .iter()
        .filter(|it| !columns.iter().any(|column| column.header == it.header))
    {
        rows.push(vec![
            (DIM, field.position.clone()),
            (PLAIN, field.header.clone()),
            reading(&field.read_as),
        ]);
    }
    let mut unread = 0;
    for cell in cells {
        unread += usize::from(cell.read_as.is_none() && cell.caution.is_none());
        if unread <= MAX_UNREAD || cell.read_as.is_some() || cell.caution.is_some() {
            let caution = (CAUTION, cell.caution.clone().unwrap_or_default());
            rows.push(vec![
                (DIM, cell.cell.to_string()),
                (PLAIN, cell.text.clone()),
                reading(&cell.read_as),
                caution,
            ]);
        }
    }
    text.columns(2, &rows);
    if unread > MAX_UNREAD {
        text.columns(
            2,
            &[vec![(
                DIM,
                format!("and {} more cells that are not read", unread - MAX_UNREAD),
            )]],
        );
    }
}

fn as_text(columns: &[ListedColumn], tables: &[PlannedTable], options: &Options) -> String {
    let headings = ["at", "column", "read as", "remarks"];
    let mut rows = vec![headings.map(|it| (BOLD, it.to_owned())).to_vec()];
    for column in columns {
        let remark = match column.likely.as_ref().zip(column.suggestion()) {
            Some((input, setting)) => {
                let setting = setting.spelled(options.spelling);
                (CAUTION, format!("it may be {input}; if so, add {setting}"))
            }
            None => (DIM, column.why_not.clone().unwrap_or_default()),
        };
        let reading = match &column.read_as {
            Some(input) => (PLAIN, input.clone()),
            None => (DIM, NOT_READ.to_owned()),
        };
        let position = position_of(&column.header, tables).to_owned();
        rows.push(vec![
            (DIM, position),
            (PLAIN, column.header.clone()),
            reading,
            remark,
        ]);
    }
    let mut text = Text::new(options.colour);
    text.columns(0, &rows);
    for table in tables {
        write_table(&mut text, table, columns);
    }
    text.finish()
}

fn as_columns_file(
    columns: &[ListedColumn],
    tables: &[PlannedTable],
    mut read: ReadOptions,
) -> String {
    // A layout is stated for a whole sheet, so it is saved only if every sheet is one table of that kind.
    let layout = tables.first().map(|table| table.outline.layout);
    if tables
        .iter()
        .all(|it| it.is_alone && Some(it.outline.layout) == layout)
    {
        read.layout = read.layout.or(layout);
    }
    let mut settings = DocumentMut::new();
    for setting in ReadOptions::SETTINGS {
        let mut values = read.values(setting);
        if setting == Setting::Map {
            // The others stand beside their headers.
            values.retain(|mapping| mapping.split_once('=').is_some_and(|it| it.1.is_empty()));
        }
        let value: Value = match &values[..] {
            [] => continue,
            [flag] if flag == "true" => true.into(),
            [only] => only.into(),
            _ => Array::from_iter(&values).into(),
        };
        settings[setting.name()] = Item::Value(value);
    }
    let entries = entries(columns, &read);
    let landmarks = if read.names_positions() {
        landmarks(tables)
    } else {
        String::new()
    };
    format!(
        "# How uscs reads one laboratory's files.\n\
         format = {FORMAT}\n\
         {settings}\n\
         # After each header, give an input such as \"ll\", \"passing_0.075\" or \"id\".\n\
         # \"{BY_HEADER}\" lets the header decide, and \"{NOT_READ}\" leaves the column out.\n\
         [{COLUMNS_KEY}]\n\
         {entries}{landmarks}"
    )
}

/// An entry for each column, and for each mapping of a header that this file lacks.
fn entries(columns: &[ListedColumn], read: &ReadOptions) -> Table {
    let mut entries = Table::new();
    for column in columns {
        let mapping = read.map.iter().find(|it| it.names(&column.header));
        let mut value = Value::from(mapping.map_or(BY_HEADER, |it| it.input().unwrap_or(NOT_READ)));
        let comment = match (&column.read_as, &column.likely, &column.why_not) {
            _ if mapping.is_some() => String::new(),
            (Some(input), ..) => format!("  # read as {input}"),
            (_, Some(input), _) => format!("  # not read; it may be \"{input}\""),
            (.., reason) => format!("  # not read: {}", reason.as_deref().unwrap_or_default()),
        };
        value.decor_mut().set_suffix(printable(&comment));
        entries.insert(&column.header, Item::Value(value));
    }
    for mapping in &read.map {
        if let Some(header) = mapping.header()
            && !columns.iter().any(|it| mapping.names(&it.header))
        {
            entries.insert(header, mapping.input().unwrap_or(NOT_READ).into());
        }
    }
    entries
}

/// The texts that show where the cells are, as far as every sheet has them.
fn landmarks(tables: &[PlannedTable]) -> String {
    let firsts = tables.chunk_by(|one, other| (one.part, one.sheet) == (other.part, other.sheet));
    let lists: Vec<&Vec<(CellAddress, String)>> =
        firsts.map(|it| &it[0].outline.landmarks).collect();
    let mut entries = Table::new();
    for landmark in lists.first().copied().into_iter().flatten() {
        if lists.iter().all(|list| list.contains(landmark)) {
            entries.insert(&landmark.0.to_string(), landmark.1.as_str().into());
        }
    }
    format!(
        "\n# A file that does not have these texts in these cells is refused, as its cells have moved.\n[{LANDMARKS_KEY}]\n{entries}"
    )
}
