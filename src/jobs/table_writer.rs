//! Joins the results of each batch of rows into one table.

use std::io::{self, Write};

use super::{JobError, Tally};
use crate::render::data::csv;
use crate::render::data::results::Layout;
use crate::render::data::workbook::ResultsWorkbook;
use crate::render::data::workbook_cell::WorkbookCell;
use crate::render::text::{Span, Text, table};
use crate::rules::RuleSet;

/// The formats of a table of results.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TableFormat {
    /// Aligned text for people.
    Text,
    /// The input's columns, followed by those of the results.
    Csv,
    /// An array with one object per sample.
    Json,
    /// One JSON object per line.
    JsonLines,
    /// The columns of the CSV as an Excel workbook (`.xlsx`), with a second sheet that names the
    /// rules. It is built in memory, and written when it is complete.
    Workbook,
}

/// The results of one batch.
#[derive(Default)]
pub(super) struct BatchOutput {
    /// CSV or JSON. Each object of a JSON array has a comma before it.
    pub bytes: Vec<u8>,
    /// Rows of text, which are aligned as they are written.
    pub cells: Vec<Vec<Span>>,
    pub sheet_rows: Vec<Vec<WorkbookCell>>,
    pub has_accents: bool,
    pub tally: Tally,
}

/// What is known once the results have been written.
#[derive(Default)]
pub(super) struct Written {
    pub tally: Tally,
    /// Whether some CSV or JSON was not ASCII.
    pub has_accents: bool,
    /// What the format could not hold.
    pub note: Option<String>,
}

/// Joins the batches into one table.
pub(super) struct Writer<W> {
    output: W,
    format: TableFormat,
    colour: bool,
    /// The widths of the text's columns so far; empty until its header is written.
    widths: Vec<usize>,
    /// The first rows of text. They wait until it is known whether more follow, which decides the header.
    first_rows: Vec<Vec<Span>>,
    /// The title of every column that the text may have.
    full_header: Vec<Span>,
    workbook: Option<ResultsWorkbook>,
    written: Written,
}

impl<W: Write> Writer<W> {
    pub fn start(
        format: TableFormat,
        layout: Layout,
        colour: bool,
        mut output: W,
    ) -> io::Result<Writer<W>> {
        let mut opening = Vec::new();
        let mut workbook = None;
        match format {
            TableFormat::Csv => csv::record(&mut opening, layout.all_headers()),
            TableFormat::Workbook => workbook = Some(ResultsWorkbook::new(layout.all_headers())?),
            TableFormat::Json => opening.push(b'['),
            TableFormat::Text | TableFormat::JsonLines => {}
        }
        output.write_all(&opening)?;
        Ok(Writer {
            output,
            format,
            colour,
            widths: Vec::new(),
            first_rows: Vec::new(),
            full_header: table::full_header(layout.has_labels, layout.ratings),
            workbook,
            written: Written {
                has_accents: !opening.is_ascii(),
                ..Written::default()
            },
        })
    }

    pub fn write(&mut self, part: BatchOutput) -> Result<(), JobError> {
        if let Some(workbook) = &mut self.workbook {
            for row in part.sheet_rows {
                workbook.add_row(row).map_err(io::Error::from)?;
            }
        }
        match self.format {
            TableFormat::Text => self.add_text(part.cells)?,
            TableFormat::Json if self.written.tally.samples() == 0 => {
                let without_comma = part.bytes.strip_prefix(b",").unwrap_or_default();
                self.output.write_all(without_comma)?;
            }
            _ => self.output.write_all(&part.bytes)?,
        }
        self.written.tally.add(&part.tally);
        self.written.has_accents |= part.has_accents;
        Ok(())
    }

    fn add_text(&mut self, rows: Vec<Vec<Span>>) -> io::Result<()> {
        if rows.is_empty() {
            return Ok(());
        }
        if !self.widths.is_empty() {
            return self.write_text(&rows);
        }
        if self.first_rows.is_empty() {
            self.first_rows = rows;
            return Ok(());
        }
        self.first_rows.extend(rows);
        self.write_first_rows(self.full_header.clone())
    }

    fn write_first_rows(&mut self, header: Vec<Span>) -> io::Result<()> {
        let mut rows = std::mem::take(&mut self.first_rows);
        rows.insert(0, header);
        self.write_text(&rows)
    }

    fn write_text(&mut self, rows: &[Vec<Span>]) -> io::Result<()> {
        let mut text = Text::new(self.colour);
        text.aligned(0, rows, &mut self.widths);
        self.output.write_all(text.finish().as_bytes())
    }

    pub fn finish(mut self, rules: &RuleSet) -> io::Result<Written> {
        if !self.first_rows.is_empty() {
            let header = table::fitted_header(self.full_header.clone(), &self.first_rows);
            self.write_first_rows(header)?;
        }
        if self.format == TableFormat::Json {
            self.output.write_all(b"\n]\n")?;
        }
        if let Some(workbook) = self.workbook {
            self.written.note = workbook.note();
            self.output.write_all(&workbook.finish(&rules.stamp())?)?;
        }
        Ok(self.written)
    }
}
