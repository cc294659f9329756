//! The steps shared by the jobs that classify a whole table: checks, results and the summary.

use super::inputs::{require_declared_columns, require_tolerances};
use super::{JobError, Tally, defaults};
use crate::engine::{AssessOptions, Assessment, Assessor};
use crate::message::Setting;
use crate::read::{Batch, Columns};
use crate::render::Options;
use crate::render::data::results::Layout;
use crate::rules::RuleSet;
use crate::sample::{Row, is_missing};
use crate::table::{SampleTable, Selection};

/// How the classification of a table went.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Summary {
    /// How many rows had each kind of result.
    pub tally: Tally,
    /// Lines for people: how the file was read, which rules were used, and the tally. A sample
    /// that was typed in has only what was assumed of it.
    pub notes: Vec<String>,
    /// Those of the notes that [`SampleTable::cautions`] gives, for a front end that hides the rest.
    pub cautions: Vec<String>,
    /// Whether the results are CSV that a spreadsheet may open wrongly, so that a workbook would
    /// suit it better: they are not ASCII, or the input had semicolons.
    pub suits_workbook: bool,
}

/// Classifies `table` on this thread, and gives `take` each selected row with its result.
pub(crate) fn classify_each(
    rules: &RuleSet,
    table: &mut SampleTable,
    extras: AssessOptions,
    mut take: impl FnMut(&Row, &Assessment) -> Result<(), JobError>,
) -> Result<Tally, JobError> {
    let plain = Options::default();
    let mut job = TableJob::new(rules, &table.columns, &table.selection, None, &plain)?;
    job.extras = extras;
    let mut assessor = job.assessor();
    let mut batch = Batch::default();
    let mut tally = Tally::default();
    while table.batches.fill(&mut batch)? {
        tally.add(&job.assess(&mut assessor, &batch, |row, result, _| take(row, result))?);
    }
    Ok(tally)
}

/// What produced the results of a table: the rules, the program's version, and each setting that
/// can change a class, as the front end spells it.
pub(super) fn produced_by(rules: &RuleSet, table: &SampleTable, options: &Options) -> String {
    let mut text = format!("{} uscs {}", rules.stamp(), env!("CARGO_PKG_VERSION"));
    let round = options.round.then_some((Setting::Round, None));
    for (setting, value) in round.iter().chain(&table.settings) {
        let spelled = (options.spelling)(*setting, value.as_deref());
        // A sentence sets a setting off in backticks, which a shell would act on.
        let bare = spelled
            .strip_prefix('`')
            .and_then(|it| it.strip_suffix('`'));
        text.push(' ');
        text += bare.unwrap_or(&spelled);
    }
    text
}

/// What all the threads share.
pub(super) struct TableJob<'a> {
    pub rules: &'a RuleSet,
    pub columns: &'a Columns,
    selection: &'a Selection,
    pub extras: AssessOptions,
    label_column: Option<usize>,
}

impl<'a> TableJob<'a> {
    /// `against` is the header of a column of logged labels.
    pub fn new(
        rules: &'a RuleSet,
        columns: &'a Columns,
        selection: &'a Selection,
        against: Option<&str>,
        options: &Options,
    ) -> Result<TableJob<'a>, JobError> {
        require_tolerances(rules, options)?;
        require_declared_columns(rules, columns)?;
        let label_column = against.map(|header| columns.find(header)).transpose();
        Ok(TableJob {
            rules,
            columns,
            selection,
            extras: options.extras(),
            label_column: label_column.map_err(JobError::NoLabelColumn)?,
        })
    }

    pub fn layout(&self, produced_by: &'a str) -> Layout<'a> {
        Layout {
            headers: &self.columns.headers,
            has_curves: self.columns.may_have_curves(),
            extras: self.extras,
            has_labels: self.label_column.is_some(),
            outputs: &self.rules.output_names,
            ratings: &self.rules.ratings,
            is_stacked: !self.columns.sources.is_empty(),
            produced_by,
        }
    }

    pub fn assessor(&self) -> Assessor<'a> {
        Assessor::new(self.rules, self.extras)
    }

    /// Gives `take` each selected row with its result, and its label if labels are checked.
    #[inline]
    pub fn assess(
        &self,
        assessor: &mut Assessor<'a>,
        batch: &Batch,
        mut take: impl FnMut(&Row, &Assessment, Option<&str>) -> Result<(), JobError>,
    ) -> Result<Tally, JobError> {
        let mut tally = Tally::default();
        for index in 0..batch.len() {
            let mut row = self.columns.row(batch, index);
            if !self.selection.includes(&row) {
                continue;
            }
            let label = self.label_column.map(|column| row.cells.get(column).trim());
            let to_check = label.filter(|label| !is_missing(label)).unwrap_or_default();
            let assessment = assessor.assess(&mut row.sample, row.line, to_check);
            tally.record(&assessment);
            take(&row, &assessment, label)?;
        }
        Ok(tally)
    }

    /// The summary once all of `table` has been read. `note` is what the writer has to say.
    pub fn summary(
        &self,
        table: &SampleTable,
        tally: Tally,
        note: Option<String>,
    ) -> Result<Summary, JobError> {
        let is_narrowed = self.selection.id.is_some() || self.selection.number.is_some();
        if is_narrowed && tally.samples() == 0 {
            return Err(JobError::none_selected(self.selection));
        }
        let spelling = self.extras.spelling;
        let mut notes = table.notes(spelling);
        notes.extend(note);
        if table.name().is_some() {
            notes.extend(defaults::notes(self.rules, self.columns, &tally, spelling));
            notes.extend(tally.estimate_note().map(|it| it.spelled(spelling)));
            notes.push(format!("rules: {}", self.rules.stamp()));
            notes.push(tally.summary());
            if self.label_column.is_some() {
                notes.push(tally.label_summary());
            }
        }
        Ok(Summary {
            tally,
            notes,
            cautions: table.cautions(spelling),
            suits_workbook: false,
        })
    }
}
