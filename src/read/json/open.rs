//! JSON: one object per sample.

use super::items::Items;
use super::rows::JsonRows;
use crate::read::cells::Splitter;
use crate::read::error::ReadError;
use crate::read::grid::{Columns, Table};
use crate::read::headers::Context;

pub fn json(text: Splitter, context: &Context) -> Result<Table, ReadError> {
    let rows = JsonRows::new(Items::new(text)?, context)?;
    let context = rows.context();
    let mut columns = Columns::unplanned(rows.headers(), &context.scheme);
    columns.has_json_keys = true;
    columns.readings = rows.readings();
    columns.notes = rows.notes();
    let names = context.named(&columns.headers);
    context.check_sieve_unit(&names)?;
    context.check_sieve_values(&names)?;
    context.check_mappings_are_read(&columns.read_headers())?;
    Ok(Table::new(columns, rows))
}
