//! Opens one file, of whatever kind, or one table in memory.

use super::format::{Format, Source};
use super::sheet::delimited;
use super::workbook::{only_sheet, read_sheet};
use crate::message::Setting;
use crate::read::cells::workbook::{self, Book, Sheet};
use crate::read::error::ReadError;
use crate::read::grid::Table;
use crate::read::headers::{Context, Prefixes};
use crate::read::memory::{self, Column};
use crate::read::options::ReadOptions;
use crate::read::{ags, diggs, json};
use crate::sample::Scheme;

impl Table {
    /// Opens a file of any kind that is read. Its samples are built for the rule set with this scheme.
    pub fn open(
        source: Source,
        scheme: &Scheme,
        options: &ReadOptions,
    ) -> Result<Table, ReadError> {
        Table::open_with_sheet(source, None, scheme, options)
    }

    /// The same, where `sheet` may have been taken from the workbook already.
    pub(super) fn open_with_sheet(
        source: Source,
        sheet: Option<Sheet>,
        scheme: &Scheme,
        options: &ReadOptions,
    ) -> Result<Table, ReadError> {
        let mut context = new_context(scheme, options)?;
        let format = Format::detect(source, &context.options)?;
        context.stores_numbers = matches!(format, Format::Workbook(_) | Format::Json(_));
        let guessed_encoding = format.guessed_encoding();
        let mut table = match format {
            Format::Workbook(source) => {
                let sheet = match sheet {
                    Some(sheet) => sheet,
                    None => only_sheet(&mut Book::open(&workbook::load(source)?)?, &context)?,
                };
                read_sheet(sheet, &context)?
            }
            Format::Delimited(text) => delimited(text, &context)?,
            Format::Json(text) => json::json(text, &context)?,
            Format::Diggs(text) => diggs::diggs(text, &context)?,
            Format::Ags(version, text) => ags::ags(version, text, &context)?,
        };
        table.columns.guessed_encoding = guessed_encoding;
        Ok(table.with_last_options(&context))
    }

    /// Opens a table that is in memory, as a header and the cells of each column.
    pub fn of_columns(
        columns: Vec<(String, Column)>,
        scheme: &Scheme,
        options: &ReadOptions,
    ) -> Result<Table, ReadError> {
        let mut context = new_context(scheme, options)?;
        context.stores_numbers = true;
        Ok(memory::memory(columns, &context)?.with_last_options(&context))
    }

    /// Applies the options that concern no one stage.
    fn with_last_options(mut self, context: &Context) -> Table {
        let unused = context.unused_mapping_notes(&self.columns.read_headers());
        self.columns.notes.extend(unused);
        self.columns.allows_estimates = context.options.estimate;
        self
    }
}

pub(super) fn new_context(scheme: &Scheme, options: &ReadOptions) -> Result<Context, ReadError> {
    let mut options = options.clone();
    let of_cells = options.cells.iter_mut().map(|cell| &mut cell.mapping);
    for mapping in options.map.iter_mut().chain(of_cells) {
        mapping
            .retarget(scheme)
            .map_err(|error| ReadError::does_not_fit(Setting::Map, error.to_string()))?;
    }
    Ok(Context {
        stores_numbers: false,
        options,
        scheme: scheme.clone(),
        prefixes: Prefixes::default(),
    })
}
