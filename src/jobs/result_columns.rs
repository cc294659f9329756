//! Classifies a table, and gives the results in memory, column by column.

use super::table_job::{Summary, TableJob, produced_by};
use super::{JobError, Tally, pipeline};
use crate::read::Batch;
use crate::render::Options;
use crate::render::data::columns::{ColumnSink, ResultColumn};
use crate::render::data::results::RowWriter;
use crate::rules::RuleSet;
use crate::table::SampleTable;

/// What [`classify_to_columns`] gives, and how it works.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ResultColumnsOptions {
    /// Whether the table's own columns come first, as text.
    pub with_input: bool,
    /// The header of a column of logged labels, to check against the tests.
    pub against: Option<String>,
    /// The most threads to use, counting the caller's. With 0 or 1, no thread is started.
    pub threads: usize,
}

/// The results for a table, in the form that a data frame takes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ResultColumns {
    /// The columns of the CSV, each with its header, and with one cell for each sample.
    pub columns: Vec<(String, ResultColumn)>,
    /// The table's own headers that are results of an earlier run, each with its new name.
    pub renamed: Vec<(String, String)>,
    /// The tally and the notes.
    pub summary: Summary,
}

/// [`classify`](super::classify()), with the results in memory.
///
/// # Errors
/// When the table cannot be read to its end, or the options do not fit the table or the rules.
pub fn classify_to_columns(
    rules: &RuleSet,
    mut table: SampleTable,
    how: &ResultColumnsOptions,
    options: &Options,
) -> Result<ResultColumns, JobError> {
    let against = how.against.as_deref();
    let produced_by = produced_by(rules, &table, options);
    let job = &TableJob::new(rules, &table.columns, &table.selection, against, options)?;
    let layout = job.layout(&produced_by);
    let empty = &ColumnSink::new(&layout, how.with_input);
    let new_worker = || {
        let mut assessor = job.assessor();
        let mut rows = RowWriter::new(layout);
        move |batch: &Batch| {
            let mut part = empty.with_room_for(batch.len());
            let tally = job.assess(&mut assessor, batch, |row, assessment, _| {
                rows.write(&mut part, row, assessment);
                Ok(())
            })?;
            Ok((part, tally))
        }
    };
    let mut whole = empty.with_room_for(0);
    let mut total = Tally::default();
    pipeline::run(
        &mut table.batches,
        how.threads,
        new_worker,
        |(part, tally)| {
            whole.append(part);
            total.add(&tally);
            Ok(())
        },
    )?;

    let mut headers = layout.all_headers();
    let old_and_new = layout.headers.iter().cloned().zip(headers.clone());
    let renamed = old_and_new.filter(|(old, new)| old != new).collect();
    for (number, header) in (1..).zip(&mut headers) {
        if header.is_empty() {
            *header = format!("[column {number}]");
        }
    }
    if !how.with_input {
        headers.drain(..layout.headers.len());
    }
    Ok(ResultColumns {
        columns: headers.into_iter().zip(whole.finish()).collect(),
        renamed,
        summary: job.summary(&table, total, None)?,
    })
}
