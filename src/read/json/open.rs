//! JSON: one object per sample.

use super::items::Items;
use super::rows::JsonRows;
use crate::message::Setting;
use crate::read::cells::Splitter;
use crate::read::error::ReadError;
use crate::read::grid::{Columns, Table};
use crate::read::headers::Context;

pub fn json(text: Splitter, context: &Context) -> Result<Table, ReadError> {
    let by_position = [
        Setting::Layout,
        Setting::Range,
        Setting::HeaderRows,
        Setting::Cell,
    ];
    context.options.refuse(
        &by_position,
        "is for tables; JSON has one object for each sample",
    )?;
    if let Some(header) = context
        .options
        .map
        .iter()
        .filter(|it| it.position().is_some())
        .find_map(|it| it.header())
    {
        return Err(ReadError::does_not_fit(
            Setting::Map,
            format!("JSON has no position `{header}`; give a key"),
        ));
    }
    let rows = JsonRows::new(Items::new(text)?, context)?;
    let context = rows.context();
    let mut columns = Columns::unplanned(rows.headers(), &context.scheme);
    columns.has_json_keys = true;
    columns.readings = rows.readings();
    columns.notes = rows.notes();
    context.check_sieve_settings(&columns.headers)?;
    context.check_mappings_are_read(&columns.read_headers())?;
    Ok(Table::new(columns, rows))
}
