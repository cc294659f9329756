//! Classifies a table, and writes the results as they are ready.

use std::io::{self, Write};

use super::table_job::{Summary, TableJob, produced_by};
use super::table_writer::{BatchOutput, TableFormat, Writer};
use super::{JobError, Tally, pipeline};
use crate::engine::{Assessment, Assessor, Audit, Status};
use crate::read::{Batch, Columns};
use crate::render::Options;
use crate::render::data::csv;
use crate::render::data::json::Record;
use crate::render::data::results::{Layout, RowWriter};
use crate::render::data::workbook_cell::{InputStyle, SheetRow};
use crate::render::text::{Text, single, table};
use crate::rules::RuleSet;
use crate::sample::Row;
use crate::table::{Batches, SampleTable};

/// What [`classify`] writes, and how it works.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ClassifyOptions {
    /// The format of the results.
    pub format: TableFormat,
    /// The header of a column of logged labels, to check against the tests. Text then lists only
    /// the labels that are ruled out, and the rows in error.
    pub against: Option<String>,
    /// The most threads to use, counting the caller's. With 1, no thread is started, except to
    /// pack a workbook on a system that has threads.
    pub threads: usize,
}

impl ClassifyOptions {
    /// Results in this format, on one thread.
    pub fn new(format: TableFormat) -> ClassifyOptions {
        ClassifyOptions {
            format,
            against: None,
            threads: 1,
        }
    }
}

/// Classifies each sample of `table`, and writes the results to `output` in the same order.
///
/// # Errors
/// When the table cannot be read to its end, the output cannot be written, or the options do not
/// fit the table or the rules. A row in error is counted and written like any other.
pub fn classify(
    rules: &RuleSet,
    mut table: SampleTable,
    how: &ClassifyOptions,
    options: &Options,
    mut output: impl Write + Send,
) -> Result<Summary, JobError> {
    let against = how.against.as_deref();
    let produced_by = produced_by(rules, &table, options);
    let job = TableJob::new(rules, &table.columns, &table.selection, against, options)?;
    if table.name().is_none() && how.format == TableFormat::Text {
        let tally = write_one(&job, &mut table.batches, options.colour, &mut output)?;
        return job.summary(&table, tally, None);
    }

    let input_style = input_style(&table.columns);
    let layout = job.layout(&produced_by);
    let mut writer = Writer::start(how.format, layout, options.colour, &mut output)?;
    let new_worker = || {
        let mut worker = Worker::new(&job, layout, how.format, &input_style);
        let mut assessor = job.assessor();
        move |batch: &Batch| worker.process(&mut assessor, batch)
    };
    pipeline::run(&mut table.batches, how.threads, new_worker, |part| {
        writer.write(part)
    })?;
    let written = writer.finish(rules)?;

    let may_be_misread = written.has_accents || table.columns.has_semicolons;
    Ok(Summary {
        suits_workbook: how.format == TableFormat::Csv && may_be_misread,
        ..job.summary(&table, written.tally, written.note)?
    })
}

fn input_style(columns: &Columns) -> InputStyle {
    let mut is_quantity = vec![false; columns.headers.len()];
    for column in columns.quantity_columns() {
        if let Some(flag) = is_quantity.get_mut(column) {
            *flag = true;
        }
    }
    InputStyle {
        is_quantity,
        mark: columns.decimal_mark(),
    }
}

/// Writes the result of a sample that was typed in, on as many lines as it takes.
fn write_one(
    job: &TableJob,
    batches: &mut Batches,
    colour: bool,
    output: &mut impl Write,
) -> Result<Tally, JobError> {
    let mut batch = Batch::default();
    batches.fill(&mut batch)?;
    let mut text = Text::new(colour);
    let tally = job.assess(&mut job.assessor(), &batch, |row, assessment, _| {
        if !row.given_id.is_empty() {
            text.line(row.given_id);
        }
        single(&mut text, assessment);
        Ok(())
    })?;
    output.write_all(text.finish().as_bytes())?;
    Ok(tally)
}

/// What one thread keeps from batch to batch, to write results in one format.
struct Worker<'a> {
    job: &'a TableJob<'a>,
    format: TableFormat,
    input_style: &'a InputStyle,
    rows: RowWriter<'a>,
    /// The bytes that the last batch took, as an estimate for the next.
    last_size: usize,
}

impl<'a> Worker<'a> {
    fn new(
        job: &'a TableJob<'a>,
        layout: Layout<'a>,
        format: TableFormat,
        input_style: &'a InputStyle,
    ) -> Worker<'a> {
        Worker {
            job,
            format,
            input_style,
            rows: RowWriter::new(layout),
            last_size: 0,
        }
    }

    fn process(
        &mut self,
        assessor: &mut Assessor<'a>,
        batch: &Batch,
    ) -> Result<BatchOutput, JobError> {
        let mut part = BatchOutput::default();
        part.bytes.reserve(self.last_size + self.last_size / 8);
        part.tally = self.job.assess(assessor, batch, |row, assessment, label| {
            Ok(self.add_row(&mut part, row, assessment, label)?)
        })?;
        part.has_accents = !part.bytes.is_ascii();
        self.last_size = part.bytes.len();
        Ok(part)
    }

    fn add_row(
        &mut self,
        part: &mut BatchOutput,
        row: &Row,
        assessment: &Assessment,
        label: Option<&str>,
    ) -> io::Result<()> {
        let job = self.job;
        let headers = &job.columns.headers;
        let record = || Record::new(job.rules, headers, row, assessment, job.extras, label);
        match self.format {
            TableFormat::Text => {
                if label.is_none() || is_finding(assessment) {
                    let cells = table::row(row, assessment, label, &job.rules.ratings);
                    part.cells.push(cells);
                }
            }
            TableFormat::Csv => {
                self.rows.write(&mut part.bytes, row, assessment);
                csv::end_row(&mut part.bytes);
            }
            TableFormat::Workbook => {
                let mut sheet_row = SheetRow {
                    style: self.input_style,
                    cells: Vec::new(),
                };
                self.rows.write(&mut sheet_row, row, assessment);
                part.sheet_rows.push(sheet_row.cells);
            }
            TableFormat::Json => {
                part.bytes.extend_from_slice(b",\n");
                serde_json::to_writer(&mut part.bytes, &record())?;
            }
            TableFormat::JsonLines => {
                serde_json::to_writer(&mut part.bytes, &record())?;
                part.bytes.push(b'\n');
            }
        }
        Ok(())
    }
}

fn is_finding(assessment: &Assessment) -> bool {
    assessment.status() == Status::Error || matches!(assessment.audit, Some(Audit::RuledOut(_)))
}
