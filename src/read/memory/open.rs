//! A table in memory. Its headers are given, and its rows must stay as they are.

use super::rows as memory;
use super::rows::{Column, MemoryRows};
use crate::message::Setting;
use crate::read::cells::Grid;
use crate::read::error::ReadError;
use crate::read::grid::{Columns, Table};
use crate::read::headers::Context;
use crate::read::limits::HEAD_ROWS;
use crate::read::open::{find_layout, plan_wide};
use crate::read::plan::layout::blocks;
use crate::read::plan::{Headers, Layout};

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

    let context = &context.for_grid(&head);
    let headers = given_headers(&head, context)?;
    if blocks::repeat_their_keys(&headers, context) {
        for row in HEAD_ROWS..row_count {
            memory::copy_row(&columns, row, &mut head);
        }
    }
    if !blocks::split_across(&head, &headers, context)?.is_empty() {
        return Err(wrong_shape("tables side by side"));
    }
    let headers = headers.finish(context)?;
    let plan = plan_wide(&head, &headers, context)?;
    let rows = MemoryRows::new(columns, &head, &headers, &plan, context);
    let columns = Columns::planned(headers.names, plan, &context.scheme);
    context.check_mappings_are_read(&columns.read_headers())?;
    Ok(Table::new(columns, rows))
}

/// The first row of `head`, if a file with these cells would be read in the same way.
fn given_headers(head: &Grid, context: &Context) -> Result<Headers, ReadError> {
    let shape = match find_layout(head, context)? {
        Layout::Wide(headers) if headers.rows == (0..1) => return Ok(headers),
        Layout::Wide(_) => "headers or units among its rows",
        Layout::Long(_) => "one row per sieve",
        Layout::ByTest { .. } => "one row per test",
        Layout::Transposed { .. } => "one column per sample",
    };
    Err(wrong_shape(shape))
}

fn wrong_shape(shape: &str) -> ReadError {
    ReadError::unclear(format!(
        "it has {shape}, and results can be added only to one row per sample; \
         reshape it, or give the path of its file"
    ))
}

fn refuse_file_settings(context: &Context) -> Result<(), ReadError> {
    let options = &context.options;
    let setting = if options.encoding.is_some() {
        Setting::Encoding
    } else if !options.named_sheets().is_empty() {
        Setting::Sheet
    } else {
        return Ok(());
    };
    Err(ReadError::refusing(
        setting,
        "is for files, and this table is in memory",
    ))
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
