//! `uscs columns`.

use super::choices::ColumnsFormatFlag;
use super::input::ReadFlags;
use super::output::OutputFlag;
use super::rule_files::RulesFlag;
use super::wildcards::{self, Matches};
use super::{Failure, Outcome, say};
use crate::jobs::{self, JobError};

/// List what each column of a file is read as, or save that to edit and use again
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  uscs columns samples.csv\n  uscs columns samples.csv -o lab.toml"
)]
pub(super) struct Columns {
    /// A file of samples; `-` is standard input. Several are joined or stacked
    #[arg(value_name = "FILE", required = true, value_parser = wildcards::inputs())]
    files: Vec<Matches>,
    #[command(flatten)]
    rules: RulesFlag,
    /// The format; `toml` is a columns file for `--columns` [default: from the extension of OUT, or else text]
    #[arg(long)]
    format: Option<ColumnsFormatFlag>,
    #[command(flatten)]
    output: OutputFlag,
    #[command(flatten)]
    read: ReadFlags,
}

impl Columns {
    pub fn run(&self) -> Result<Outcome, Failure> {
        let rules = self.rules.load()?;
        let files = wildcards::files(&self.files);
        let (output, format) = self.output.open(self.format, files.clone(), &[&rules])?;
        let read = self.read.options(&rules.scheme)?;
        let (opened, name) = match self.read.open_all(&files, &rules.scheme) {
            Ok(table) => (Ok(table), String::new()),
            Err(Failure::Input { name, source }) => (Err(source), name),
            Err(other) => return Err(other),
        };
        let list = match jobs::columns(opened, &rules, &read, format.into(), &output.options()) {
            Err(JobError::Read(source)) => return Err(Failure::Input { name, source }),
            other => other?,
        };
        output.put(list.content)?;
        say(&list.notes);
        Ok(Outcome::finding_if(list.has_findings))
    }
}
