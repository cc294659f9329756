//! `uscs report`.

use super::file_kind::FileKind;
use super::input::ReadFlags;
use super::output::OutputFlag;
use super::progress::Progress;
use super::rule_files::RulesFlag;
use super::wildcards::{self, Matches};
use super::{Failure, Outcome, say};
use crate::jobs;

/// Write one self-contained page with the results, the charts and every decision path
#[derive(clap::Args)]
#[command(after_help = "Example:\n  uscs report samples.csv -o report.html")]
pub(super) struct Report {
    /// A CSV, workbook, JSON Lines, AGS or DIGGS file; `-` is standard input. Several are joined or stacked
    #[arg(value_name = "FILE", required = true, value_parser = wildcards::inputs())]
    files: Vec<Matches>,
    #[command(flatten)]
    rules: RulesFlag,
    #[command(flatten)]
    output: OutputFlag,
    /// Classify on whole percentages and limits, and mark the rows that this changes
    #[arg(long)]
    round: bool,
    #[command(flatten)]
    read: ReadFlags,
}

impl Report {
    pub fn run(&self) -> Result<Outcome, Failure> {
        let rules = self.rules.load()?;
        let files = wildcards::files(&self.files);
        let output = self
            .output
            .open_for(FileKind::Html, files.clone(), &[&rules])?;
        if output.is_terminal() {
            return Err(Failure::Usage(
                "the report is a web page; name a file for it, as in `-o report.html`",
            ));
        }
        let table = self.read.open_all(&files, &rules.scheme)?;
        let mut options = output.options();
        options.round = self.round;

        let progress = Progress::of_rows();
        let page = jobs::report(&rules, progress.watch(table), &options)?;
        drop(progress);
        output.put(page.content)?;
        say(&page.notes);
        Ok(Outcome::finding_if(page.has_findings))
    }
}
