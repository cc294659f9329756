//! Why a job could not be done.

use crate::message::{Message, Setting, message};
use crate::region::NotProved;
use crate::render::{DrawError, thousands};
use crate::sample::RowError;
use crate::table::ReadError;
use crate::table::Selection;

/// Why a job could not be done. In a job on a whole table, a bad row is a result, not this.
#[derive(Debug, thiserror::Error)]
#[error("{}", self.message())]
#[non_exhaustive]
pub enum JobError {
    /// The table could not be read to its end.
    Read(#[from] ReadError),
    /// The results could not be written.
    Write(#[from] std::io::Error),
    /// An analysis did not finish.
    NotProved(#[from] NotProved),
    /// The rules are too intricate to explain an incomplete sample.
    NotExplained(#[source] NotProved),
    /// The template of a page could not be filled in.
    Page(#[source] Box<dyn std::error::Error + Send + Sync>),
    /// A picture could not be drawn.
    #[non_exhaustive]
    Draw {
        /// The reason.
        source: DrawError,
        /// How the table was read, which may show why it has nothing to draw.
        notes: Vec<String>,
    },
    /// The one sample that the job is about could not be read.
    Row(#[source] RowError),
    /// The table has no samples.
    NoSamples,
    /// No sample has this id.
    NoSuchId(String),
    /// There is no sample at this position.
    NoSuchRow(u64),
    /// The sample at this position, if there is one, does not have this id.
    #[non_exhaustive]
    NoSuchIdAtRow {
        /// The id.
        id: String,
        /// The position, counted from 1.
        row: u64,
    },
    /// The job is about one sample, and none was chosen.
    SeveralSamples,
    /// The job is about one sample, and two have the chosen id.
    #[non_exhaustive]
    RepeatedId {
        /// The id.
        id: String,
        /// The positions of the first two samples that have it, counted from 1.
        rows: [u64; 2],
    },
    /// The column of labels to check is not in the table.
    NoLabelColumn(#[source] ReadError),
    /// Borderline symbols were asked for, and the rule set with this id has no tolerances.
    NoTolerances(String),
    /// The rules have no such symbol.
    #[non_exhaustive]
    UnknownSymbol {
        /// The rule set's id.
        rules: String,
        /// The symbol that was asked for.
        symbol: String,
        /// The nearest symbol, or a list of them all.
        suggestion: String,
    },
    /// A table of cases has no column of expected results.
    NoExpectedColumn,
    /// There is no example or case that expects a result.
    NothingToTest,
    /// The table has more samples than this, which is the most that a report holds.
    ReportTooLong(usize),
    /// The table was opened for rules that do not declare the test with this header.
    OpenedForOtherRules(String),
    /// A comparison was to list samples in CSV, which holds only its matrix.
    SamplesInMatrixCsv,
    /// The column of another program's answers is not in the table.
    NoAnswerColumn(#[source] ReadError),
    /// The column of answers with this header is empty.
    NoAnswers(String),
    /// A full comparison of two different systems did not finish, where their matrix might.
    TooManyDifferences(#[source] NotProved),
}

impl JobError {
    /// The sentence, with any setting that would resolve the error.
    pub fn message(&self) -> Message {
        match self {
            JobError::Read(error) => message!["cannot read the input: ", error.message()],
            JobError::Write(error) => format!("cannot write the output: {error}").into(),
            JobError::NotProved(error @ NotProved::OutOfSteps(_)) => {
                message![format!("{error}; raise it with "), Setting::Budget]
            }
            JobError::NotProved(error) | JobError::NotExplained(error) => error.to_string().into(),
            JobError::TooManyDifferences(error) => message![
                format!("{error}; compare the symbols of the two systems with "),
                Setting::Matrix,
                ", or allow more steps with ",
                Setting::Budget
            ],
            JobError::Page(error) => format!("cannot make the page: {error}").into(),
            JobError::Draw { source, .. } => source.to_string().into(),
            JobError::Row(error) => error.message().clone(),
            JobError::NoSamples => "the file has no samples".into(),
            JobError::NoSuchId(id) => format!("there is no sample `{id}`").into(),
            JobError::NoSuchRow(number) => format!("there is no sample number {number}").into(),
            JobError::NoSuchIdAtRow { id, row } => message![
                format!("no sample is both `{id}` and number {row}; give only "),
                Setting::Id,
                " or ",
                Setting::Row
            ],
            JobError::SeveralSamples => message![
                "the file has several samples; choose one with ",
                Setting::Id,
                " or ",
                Setting::Row
            ],
            JobError::RepeatedId {
                id,
                rows: [first, second],
            } => message![
                format!("samples {first} and {second} are both `{id}`; choose with "),
                Setting::Row.with_value(first.to_string())
            ],
            JobError::NoLabelColumn(error) => message![Setting::Against, ": ", error.message()],
            JobError::NoAnswerColumn(error) => message![Setting::Answers, ": ", error.message()],
            JobError::NoAnswers(header) => {
                format!("`{header}` is empty; fill it with the other program's symbols").into()
            }
            JobError::NoTolerances(id) => message![
                Setting::Borderline,
                format!(" needs tolerances, and `{id}` has no `[borderline]` table")
            ],
            JobError::UnknownSymbol {
                rules,
                symbol,
                suggestion,
            } => format!("`{rules}` has no symbol `{symbol}`; {suggestion}").into(),
            JobError::OpenedForOtherRules(header) => message![
                format!("`{header}` was not read, as the table was opened for other rules; "),
                "open it for these"
            ],
            JobError::NoExpectedColumn => message![
                "the cases need a column `expect_symbol`, `expect_name`, ",
                "`expect_designation` or `expect_status`"
            ],
            JobError::SamplesInMatrixCsv => {
                "the CSV of a matrix has no place for samples; choose text, JSON or HTML".into()
            }
            JobError::NothingToTest => message![
                "there is nothing to test; ",
                "add `[[examples]]` to the rule file, or give a table of cases"
            ],
            JobError::ReportTooLong(limit) => message![
                format!("a report holds at most {} samples; ", thousands(*limit)),
                "split the file, or classify it without a report"
            ],
        }
    }

    /// The error for a selection that matched no sample.
    pub(super) fn none_selected(selection: &Selection) -> JobError {
        match (&selection.id, selection.number) {
            (Some(id), Some(row)) => JobError::NoSuchIdAtRow {
                id: id.clone(),
                row,
            },
            (Some(id), None) => JobError::NoSuchId(id.clone()),
            (None, Some(number)) => JobError::NoSuchRow(number),
            (None, None) => JobError::NoSamples,
        }
    }

    pub(super) fn page(error: impl std::error::Error + Send + Sync + 'static) -> JobError {
        JobError::Page(Box::new(error))
    }
}

impl From<DrawError> for JobError {
    fn from(source: DrawError) -> JobError {
        JobError::Draw {
            source,
            notes: Vec::new(),
        }
    }
}
