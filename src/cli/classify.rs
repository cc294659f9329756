//! `uscs classify`.

use super::file_kind::formats;
use super::input::{Samples, TYPED_IN};
use super::output::OutputFlag;
use super::progress::Progress;
use super::rule_files::RulesFlag;
use super::{Failure, Outcome, say};
use crate::jobs::{self, ClassifyOptions, TableFormat};

const WORKBOOK_HINT: &str = "note: Excel may lose the accents or the columns of this CSV; \
    `-o results.xlsx` writes a workbook";

/// Classify a file of samples, or one sample given in flags
#[derive(clap::Args)]
#[command(after_help = "Examples:
  uscs classify --gravel 5 --sand 30 --fines 65 --ll 40 --pl 20
  uscs classify samples.csv -o results.xlsx")]
pub(super) struct Classify {
    #[command(flatten)]
    rules: RulesFlag,
    /// The format of the results [default: from the extension of OUT, or else table]
    #[arg(long)]
    format: Option<Format>,
    #[command(flatten)]
    output: OutputFlag,
    /// Exit with 1 if any sample is incomplete
    #[arg(long)]
    strict: bool,
    /// Check the labels in this column against the tests, and report those that are ruled out
    #[arg(long, value_name = "COLUMN")]
    against: Option<String>,
    /// Add a second symbol, as in `A/B`, if a change within the rules' tolerances would give it
    #[arg(long)]
    borderline: bool,
    /// Classify on whole percentages and limits, and mark the rows that this changes
    #[arg(long)]
    round: bool,
    #[command(flatten)]
    samples: Samples,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    Table,
    Csv,
    Json,
    Jsonl,
    Xlsx,
}

formats!(Format { Table => Text, Csv => Csv, Json => Json, Jsonl => JsonLines, Xlsx => Workbook });

impl From<Format> for TableFormat {
    fn from(format: Format) -> TableFormat {
        match format {
            Format::Table => TableFormat::Text,
            Format::Csv => TableFormat::Csv,
            Format::Json => TableFormat::Json,
            Format::Jsonl => TableFormat::JsonLines,
            Format::Xlsx => TableFormat::Workbook,
        }
    }
}

impl Classify {
    pub fn run(&self) -> Result<Outcome, Failure> {
        if self.against.is_some() && self.samples.is_typed_in() {
            return Err(Failure::NeedsFile {
                flag: "against",
                reason: TYPED_IN,
            });
        }
        let rules = self.rules.load()?;
        let (mut output, format) =
            self.output
                .open(self.format, self.samples.files(), &[&rules])?;
        let is_terminal = output.is_terminal();
        if is_terminal && matches!(format, Format::Xlsx) {
            return Err(Failure::Usage(
                "a workbook cannot be shown in a terminal; give `-o results.xlsx`",
            ));
        }
        let mut how = ClassifyOptions::new(format.into());
        how.against = self.against.clone();
        how.threads = std::thread::available_parallelism().map_or(1, usize::from);
        let table = self.samples.open(&rules)?;
        let mut options = output.options();
        options.round = self.round;
        options.borderline = self.borderline;

        // Results that scroll past on a terminal already show that the run is alive.
        let progress = if is_terminal {
            Progress::none()
        } else {
            Progress::of_rows()
        };
        let summary = jobs::classify(&rules, progress.watch(table), &how, &options, &mut output)?;
        drop(progress);
        output.finish()?;
        if summary.suits_workbook && !is_terminal {
            say([WORKBOOK_HINT]);
        }
        say(&summary.notes);

        let tally = summary.tally;
        let fails_strict = self.strict && tally.classified < tally.samples();
        Ok(Outcome::finding_if(tally.has_findings() || fails_strict))
    }
}
