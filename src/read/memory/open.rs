//! A table in memory. Its headers are given, and its rows must stay as they are.

use super::rows::{self as memory, Column, MemoryRows};
use crate::message::Setting;
use crate::read::cells::Grid;
use crate::read::error::ReadError;
use crate::read::grid::{Columns, RowTaker, Table};
use crate::read::headers::Context;
use crate::read::limits::HEAD_ROWS;
use crate::read::options::Layout;
use crate::read::plan::{self, Shape};

pub fn memory(columns: Vec<(String, Column)>, context: &Context) -> Result<Table, ReadError> {
    refuse_file_settings(context)?;
    require_one_length(&columns)?;
    let (names, columns): (Vec<String>, Vec<Column>) = columns.into_iter().unzip();
    let row_count = memory::row_count(&columns);
    let mut head = Grid::default();
    head.push_row(1, &names);
    for row in 0..row_count.min(HEAD_ROWS) {
        memory::copy_row(&columns, row, &mut head);
    }

    let choice = plan::choose(&head, &plan::with_spellings(&head, context))?;
    let headers = &choice.proposal.headers;
    match choice.proposal.layout {
        Layout::RowPerSample | Layout::Pairs if headers.rows == (0..1) => {}
        Layout::RowPerSample | Layout::Pairs => {
            return Err(wrong_shape("headers or units among its rows"));
        }
        other => {
            return Err(wrong_shape(&format!(
                "one {}",
                other.name().replace('-', " ")
            )));
        }
    }
    if plan::repeat_their_keys(headers, &choice.context) {
        for row in HEAD_ROWS..row_count {
            memory::copy_row(&columns, row, &mut head);
        }
    }
    if !plan::side_by_side(&head, headers, &choice.context)?.is_empty() {
        return Err(wrong_shape("tables side by side"));
    }
    let plan = choice.complete(head, Default::default(), None)?;
    let planned = Columns::of_plan(&plan, &context.scheme);
    let Shape::Rows { table, .. } = plan.shape else {
        return Err(wrong_shape("several rows for a sample"));
    };
    let taker = RowTaker::new(*table, &plan.columns);
    Ok(Table::new(planned, MemoryRows::new(columns, taker)))
}

fn wrong_shape(shape: &str) -> ReadError {
    ReadError::unclear(format!(
        "it has {shape}, and results can be added only to one row per sample; \
         reshape it, or give the path of its file"
    ))
}

fn refuse_file_settings(context: &Context) -> Result<(), ReadError> {
    let for_files = [
        Setting::Encoding,
        Setting::Sheet,
        Setting::AllSheets,
        Setting::Stack,
        Setting::Join,
        Setting::Range,
        Setting::HeaderRows,
        Setting::Cell,
    ];
    context
        .options
        .refuse(&for_files, "is for files, and this is one table in memory")
}

fn require_one_length(columns: &[(String, Column)]) -> Result<(), ReadError> {
    for pair in columns.windows(2) {
        if let [(first, one), (second, other)] = pair
            && one.len() != other.len()
        {
            return Err(ReadError::malformed(format!(
                "column `{first}` has {} cells and `{second}` has {}; give each one for every row",
                one.len(),
                other.len()
            )));
        }
    }
    Ok(())
}
