//! What the user says of a sheet by position: its range, single cells, and rows such as `@18`.

use std::collections::HashMap;

use super::labelled_cells::{self, LabelledCell};
use super::surroundings::Surroundings;
use super::survey::{SEARCH_LIMIT, count_tests, distinct_labels};
use super::table_plan::ListedCell;
use crate::message::{Setting, message};
use crate::read::cells::Grid;
use crate::read::error::{ReadError, ReadErrorKind};
use crate::read::headers::{Concern, Context, Label, is_bound_sign, is_unit, mapped_label};
use crate::read::limits::HEAD_ROWS;
use crate::read::mapping::{Mapping, Position};
use crate::read::position::{CellAddress, CellRange};
use crate::read::text::{on_one_line, shorten};
use crate::sample::{Field, is_missing};

/// How many of the first columns may have the names of the tests, and how many cells of a row are looked at.
const NAME_COLUMNS: usize = 3;
const MAX_NAMES: usize = 2000;

/// The cells in which tables are looked for, unless those are the whole sheet, and the context for them.
pub fn narrow(sheet: &Grid, context: &Context) -> Result<(Option<Grid>, Context), ReadError> {
    let mut narrowed = context
        .options
        .range
        .map(|range| crop(sheet, range))
        .transpose()?;
    let grid = narrowed.as_ref().unwrap_or(sheet);
    let mut context = with_spellings(grid, context);
    if let Some(renamed) = name_mapped_rows(grid, &mut context)? {
        narrowed = Some(renamed);
    }
    // An input that a cell gives is read from nowhere else.
    let options = &mut context.options;
    for (index, cell) in options.cells.iter().enumerate() {
        let is_rival =
            |other: &Mapping| other.has_input_of(&cell.mapping) && other.header().is_some();
        let has_earlier = options.cells[..index]
            .iter()
            .any(|it| it.mapping.has_input_of(&cell.mapping));
        if has_earlier || options.map.iter().any(is_rival) {
            return Err(ReadError::refusing(
                Setting::Cell,
                format!("`{cell}` gives an input that is given already; keep one"),
            ));
        }
        options.map.push(cell.mapping.clone());
    }
    Ok((narrowed, context))
}

/// The context with what this grid's headers show only together, such as a prefix that they share.
pub fn with_spellings(grid: &Grid, context: &Context) -> Context {
    let rows = grid.rows_from(0).take(SEARCH_LIMIT);
    let across = rows.map(|cells| cells.iter().take(MAX_NAMES).collect());
    let down = (0..NAME_COLUMNS).map(|at| grid.column(at).take(HEAD_ROWS).collect());
    context.for_headers(across.chain(down))
}

fn crop(sheet: &Grid, range: CellRange) -> Result<Grid, ReadError> {
    let rows = (0..sheet.len()).filter(|row| range.rows().contains(&sheet.address(*row, 0).row));
    let columns = (0..sheet.width(0..sheet.len()))
        .filter(|it| range.columns().contains(&sheet.sheet_column(*it)));
    let table = sheet.part(rows, &Vec::from_iter(columns), |row, column| {
        sheet.cell(row, column)
    });
    if table.len() == 0 {
        return Err(ReadError::no_tests(message![
            "there is nothing in ",
            Setting::Range.with_value(range.to_string())
        ]));
    }
    Ok(table)
}

/// Points each mapping such as `ll=@18` at the name of its row. If that name is empty or is not the only
/// one, this gives a copy of the grid in which it is.
fn name_mapped_rows(grid: &Grid, context: &mut Context) -> Result<Option<Grid>, ReadError> {
    let is_of_row = |it: &Mapping| matches!(it.position(), Some(Position::Row(_)));
    if !context.options.map.iter().any(is_of_row) {
        return Ok(None);
    }
    let columns = Vec::from_iter(0..grid.width(0..grid.len()));
    let count_names = |column: &&usize| {
        let words = grid
            .column(**column)
            .filter(|it| !it.is_empty() && !is_value(it));
        (
            count_tests(&distinct_labels(grid.column(**column), context)),
            words.count(),
        )
    };
    let name_column = *columns
        .iter()
        .take(SEARCH_LIMIT)
        .rev()
        .max_by_key(count_names)
        .unwrap_or(&0);
    let mut new_names = HashMap::new();
    for mapping in &mut context.options.map {
        let Some(Position::Row(number)) = mapping.position() else {
            continue;
        };
        let row = grid.row_at(number).ok_or_else(|| {
            ReadError::does_not_fit(Setting::Map, format!("the table has no row {number}"))
        })?;
        let mut name = grid.cells(row).trimmed(name_column).to_owned();
        if name.is_empty()
            || grid
                .rows_from(0)
                .flat_map(|it| it.iter())
                .filter(|it| it.trim() == name)
                .count()
                > 1
        {
            name = format!("{name} (row {number})").trim().to_owned();
            new_names.insert((row, name_column), name.clone());
        }
        mapping.point_at(&name);
    }
    let cell = |row, column| {
        new_names
            .get(&(row, column))
            .map_or(grid.cell(row, column), String::as_str)
    };
    Ok((!new_names.is_empty()).then(|| grid.part(0..grid.len(), &columns, cell)))
}

/// Reads the cells that the user named, and lists those outside the range. It fails if the sheet no longer
/// has the texts that a saved plan expects.
pub fn surroundings(sheet: &Grid, context: &Context) -> Result<Surroundings, ReadError> {
    check_landmarks(sheet, context)?;
    let mut around = Surroundings::default();
    for cell in &context.options.cells {
        let (address, Some(label)) = (cell.address, mapped_label(&cell.mapping)) else {
            continue;
        };
        let landmark = label_of(sheet, address, context);
        let name = landmark
            .as_ref()
            .map_or(address.to_string(), |(_, text)| text.clone());
        let place = sheet
            .row_at(address.row)
            .zip(sheet.column_at(address.column));
        let text = sheet.cell_at(address).to_owned();
        around.list_with(
            ListedCell {
                cell: address,
                text,
                read_as: None,
                is_value: false,
                caution: None,
            },
            None,
        );
        let mut value = match place {
            Some(place) => LabelledCell::at(sheet, place, label, &name, context),
            None => LabelledCell {
                label,
                name,
                text: String::new(),
                line: address.row,
                address,
                other_cells: Vec::new(),
            },
        };
        value
            .other_cells
            .extend(landmark.as_ref().map(|(address, _)| *address));
        around.labelled.push(value);
        around.landmarks.extend(landmark);
    }
    if let Some(range) = context.options.range {
        for row in 0..sheet.len() {
            let values = (row < HEAD_ROWS).then(|| labelled_cells::in_row(sheet, row, context));
            if let Some(total) = values
                .into_iter()
                .flatten()
                .find(|it| it.label == Label::Total && !range.contains(it.address))
            {
                let fact = format!(
                    "`{}` is outside the range, so the total is the sum of the sieves and the pan; to read it, add ",
                    shorten(&total.name)
                );
                around.total_left_out = Some(
                    message![
                        fact,
                        Setting::Cell.with_value(format!("total={}", total.address))
                    ]
                    .into(),
                );
            }
            for (column, _) in sheet.filled(row) {
                let address = sheet.address(row, column);
                let is_under = range.last_row == Some(address.row - 1)
                    && range.columns().contains(&address.column);
                let concern =
                    (is_under && !around.has_value_in(sheet, row)).then_some(Concern::UnderRange);
                if !range.contains(address) {
                    around.list(sheet, (row, column), concern);
                }
            }
        }
    }
    Ok(around)
}

/// The nearest text to the left of a cell, or else above it. Results and units are passed over.
fn label_of(sheet: &Grid, cell: CellAddress, context: &Context) -> Option<(CellAddress, String)> {
    let left = (0..cell.column)
        .rev()
        .map(|column| CellAddress { column, ..cell });
    let rows = (0..sheet.len()).rev().map(|row| sheet.address(row, 0).row);
    let above = rows
        .filter(|row| *row < cell.row)
        .map(|row| CellAddress { row, ..cell });
    let is_label = |address: &CellAddress| {
        let text = sheet.cell_at(*address);
        let is_named = context
            .options
            .cells
            .iter()
            .any(|it| it.address == *address);
        let is_only_unit = is_unit(text) && !text.contains(' ');
        !is_named && !is_value(text) && !is_only_unit
    };
    let address = left.chain(above).find(is_label)?;
    Some((address, sheet.cell_at(address).to_owned()))
}

fn is_value(text: &str) -> bool {
    is_missing(text)
        || is_bound_sign(text)
        || Concern::Test(Field::Ll).holds_for(text)
        || !text.contains(char::is_alphabetic)
}

fn check_landmarks(sheet: &Grid, context: &Context) -> Result<(), ReadError> {
    let plain = |text: &str| on_one_line(text).to_lowercase();
    let landmarks = &context.options.landmarks;
    let has_moved =
        |(address, text): &&(CellAddress, String)| plain(sheet.cell_at(*address)) != plain(text);
    let Some((address, expected)) = landmarks.iter().find(has_moved) else {
        return Ok(());
    };
    let found = match sheet.cell_at(*address) {
        "" => "is empty".to_owned(),
        text => format!("has `{}`", shorten(text)),
    };
    // A sheet with none of them is no such form at all, as a cover page is not.
    let expected_texts = Vec::from_iter(landmarks.iter().map(|(_, text)| plain(text)));
    let mut cells = sheet.rows_from(0).take(HEAD_ROWS).flat_map(|it| it.iter());
    let is_form = cells.any(|cell| expected_texts.contains(&plain(cell)));
    let kind = if is_form {
        ReadErrorKind::CellsHaveMoved
    } else {
        ReadErrorKind::NoTests
    };
    let reason = format!(
        "the columns file expects `{}` in {address}, which {found}, so the cells seem to have moved; \
         set this form up again, and save a columns file for it",
        shorten(expected)
    );
    Err(ReadError::new(kind, reason))
}
