//! Results as an Excel workbook. It is built in memory, and holds no formula.

use std::collections::HashMap;
use std::io;

use rust_xlsxwriter::{Color, Format, IgnoreError, Workbook, Worksheet, XlsxError};
use unicode_width::UnicodeWidthStr;

use super::workbook_cell::{CellStyle, WorkbookCell};
use crate::render::{Stamp, count, thousands};

/// The most that a sheet holds in Excel.
const MAX_ROWS: u32 = 1_048_576;
const MAX_COLUMNS: usize = 16_384;
/// In UTF-16 code units.
const MAX_TEXT: usize = 32_767;

/// The widths of columns, in characters.
const NARROWEST: usize = 8;
const WIDEST: usize = 50;
const FILTER_BUTTON: usize = 3;
const MARGIN: usize = 2;

/// Why a workbook could not be made.
#[derive(Debug, thiserror::Error)]
pub(crate) enum WorkbookError {
    #[error(
        "a workbook holds at most {} samples; write CSV, or split the file",
        thousands(MAX_ROWS as usize - 1)
    )]
    TooManyRows,
    #[error(
        "a workbook holds at most {} columns, and the results have {}; write CSV",
        thousands(MAX_COLUMNS),
        thousands(*.0)
    )]
    TooManyColumns(usize),
    #[error(transparent)]
    Other(#[from] XlsxError),
}

impl From<WorkbookError> for io::Error {
    fn from(error: WorkbookError) -> io::Error {
        io::Error::other(error.to_string())
    }
}

/// A workbook that is being filled, one row at a time.
pub(crate) struct ResultsWorkbook {
    sheet: Worksheet,
    /// The rows so far, with the header.
    rows: u32,
    widths: Vec<usize>,
    formats: HashMap<CellStyle, Format>,
    /// How many cells were too long, and the name of the first.
    shortened: Option<(usize, String)>,
}

impl ResultsWorkbook {
    pub fn new(headers: Vec<String>) -> Result<ResultsWorkbook, WorkbookError> {
        if headers.len() > MAX_COLUMNS {
            return Err(WorkbookError::TooManyColumns(headers.len()));
        }
        let mut book = ResultsWorkbook {
            sheet: Worksheet::new(),
            rows: 0,
            widths: headers
                .iter()
                .map(|it| it.width() + FILTER_BUTTON)
                .collect(),
            formats: HashMap::new(),
            shortened: None,
        };
        let cells = headers
            .into_iter()
            .map(|it| WorkbookCell::Text(it, CellStyle::Header));
        book.add_row(cells.collect())?;
        Ok(book)
    }

    /// `cells` has one for each header.
    pub fn add_row(&mut self, cells: Vec<WorkbookCell>) -> Result<(), WorkbookError> {
        if self.rows == MAX_ROWS {
            return Err(WorkbookError::TooManyRows);
        }
        for (column, cell) in (0..).zip(cells) {
            let width = self.write(column, cell)?;
            if let Some(widest) = self.widths.get_mut(usize::from(column)) {
                *widest = width.max(*widest);
            }
        }
        self.rows += 1;
        Ok(())
    }

    /// Writes a cell of the current row, and gives its width.
    fn write(&mut self, column: u16, cell: WorkbookCell) -> Result<usize, XlsxError> {
        match cell {
            WorkbookCell::Empty => Ok(0),
            WorkbookCell::Number { value, look, width } => {
                let format = self.formats.entry(look).or_insert_with(|| format(look));
                self.sheet
                    .write_number_with_format(self.rows, column, value, format)?;
                Ok(width)
            }
            WorkbookCell::Text(mut text, look) => {
                if shorten(&mut text) {
                    let name = rust_xlsxwriter::row_col_to_cell(self.rows, column);
                    self.shortened.get_or_insert((0, name)).0 += 1;
                }
                let width = text.width();
                let format = self.formats.entry(look).or_insert_with(|| format(look));
                self.sheet
                    .write_string_with_format(self.rows, column, text, format)?;
                Ok(width)
            }
        }
    }

    /// The note on cells that were too long, if there were any.
    pub fn note(&self) -> Option<String> {
        let (cells, first) = self.shortened.as_ref()?;
        Some(format!(
            "note: the workbook cuts {} short at Excel's limit of {} characters, starting with \
             {first}; CSV keeps them whole",
            count(*cells, "cell"),
            thousands(MAX_TEXT)
        ))
    }

    /// The bytes of the file. Its second sheet says which rules gave the results.
    pub fn finish(mut self, rules: &Stamp) -> Result<Vec<u8>, WorkbookError> {
        let about = about_sheet(rules, self.note())?;
        let mut last_column = 0;
        for (column, width) in (0..).zip(&self.widths) {
            let width = (width + MARGIN).clamp(NARROWEST, WIDEST);
            self.sheet.set_column_width(column, width as f64)?;
            last_column = column;
        }
        let last_row = self.rows - 1;
        self.sheet
            .set_name("Results")?
            .set_freeze_panes(1, 0)?
            .autofilter(0, 0, last_row, last_column)?
            .ignore_error_range(0, 0, last_row, last_column, IgnoreError::NumberStoredAsText)?
            .set_landscape()
            .set_repeat_rows(0, 0)?;
        let mut workbook = Workbook::new();
        workbook.push_worksheet(self.sheet);
        workbook.push_worksheet(about);
        Ok(workbook.save_to_buffer()?)
    }
}

fn about_sheet(rules: &Stamp, note: Option<String>) -> Result<Worksheet, XlsxError> {
    let lines = [
        ("Rule set", Some(rules.id)),
        ("Title", Some(rules.title)),
        ("Source", rules.source),
        ("SHA-256", Some(rules.sha256)),
        ("Made by", Some(concat!("uscs ", env!("CARGO_PKG_VERSION")))),
        ("Remark", note.as_deref()),
    ];
    let lines = lines
        .into_iter()
        .filter_map(|(name, text)| Some((name, text?)));
    let mut sheet = Worksheet::new();
    sheet.set_name("Rules")?.set_landscape();
    sheet.set_column_width(0, 12)?.set_column_width(1, 80)?;
    let wrapped = Format::new().set_text_wrap();
    for (row, (name, text)) in (0..).zip(lines) {
        let mut text = text.to_owned();
        shorten(&mut text);
        sheet.write_string_with_format(row, 0, name, &format(CellStyle::Header))?;
        sheet.write_string_with_format(row, 1, text, &wrapped)?;
    }
    Ok(sheet)
}

fn format(look: CellStyle) -> Format {
    let decimals = |places: usize| format!("{:.places$}", 0.0);
    match look {
        CellStyle::Plain => Format::new(),
        CellStyle::Header => Format::new()
            .set_bold()
            .set_background_color(Color::RGB(0xE7_E6_E6)),
        CellStyle::NotAFormula => Format::new().set_quote_prefix(),
        CellStyle::Decimals(places) => Format::new().set_num_format(decimals(places)),
        CellStyle::Percent(places) => Format::new().set_num_format(decimals(places) + "%"),
    }
}

/// Ends a text that is too long for a cell with `…`, and says whether it did.
fn shorten(text: &mut String) -> bool {
    if text.len() <= MAX_TEXT || text.encode_utf16().count() <= MAX_TEXT {
        return false;
    }
    let mut units = 0;
    let is_over = |character: char| {
        units += character.len_utf16();
        units >= MAX_TEXT
    };
    text.truncate(text.find(is_over).unwrap_or(text.len()));
    text.push('…');
    true
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_last_row_of_a_sheet_is_used_and_one_more_is_refused() {
        let mut book = ResultsWorkbook::new(vec!["id".into()]).unwrap();
        book.rows = MAX_ROWS - 1;
        let row = || vec![WorkbookCell::text("A")];
        book.add_row(row()).unwrap();
        let error = book.add_row(row()).unwrap_err().to_string();
        assert!(error.contains("at most 1,048,575 samples"));
    }
}
