//! `uscs diff`.

use std::path::{Path, PathBuf};

use super::choices::{DiffFormatFlag, MatrixFormatFlag};
use super::input::ReadFlags;
use super::output::{Output, OutputFlag};
use super::progress::Progress;
use super::shared_flags::BudgetFlag;
use super::streams::is_standard;
use super::wildcards::{self, Matches, one_input};
use super::{Failure, Outcome, rule_files, say};
use crate::analysis::Pair;
use crate::jobs::{self, DiffFormat, DiffOptions, JobError};
use crate::rules::RuleSet;

/// Prove two rule sets equivalent, or list every way in which they classify differently
#[derive(clap::Args)]
#[command(after_help = "Examples:
  uscs diff d2487-11 d2487-17
  uscs diff d2487-17 aashto-m145 --matrix
  uscs diff d2487-17 is-1498 --data samples.csv -o changes.html")]
pub(super) struct Diff {
    /// The old rules: a built-in id, the path of a rule file, or a pipe
    #[arg(value_parser = one_input())]
    old: PathBuf,
    /// The new rules, given in the same way
    #[arg(value_parser = one_input())]
    new: PathBuf,
    /// Also show which samples of this file would change. Several are joined or stacked
    #[arg(long, value_name = "FILE", value_parser = wildcards::inputs())]
    data: Vec<Matches>,
    /// The files after the first in `--data a.csv b.csv`. If the flag took them itself, it would
    /// also take the rules in `diff --data a.csv OLD NEW`.
    #[arg(hide = true, value_name = "FILE", requires = "data", value_parser = wildcards::inputs())]
    more_data: Vec<Matches>,
    /// Also give each pair of symbols, with its exact region and a witness
    #[arg(long)]
    full: bool,
    /// Show only the changes from or to this symbol
    #[arg(long)]
    symbol: Option<String>,
    /// Show which new symbols each old symbol can become, in place of the findings
    #[arg(long)]
    matrix: bool,
    /// The format; CSV needs `--matrix` [default: from the extension of OUT, or else text]
    #[arg(long)]
    format: Option<MatrixFormatFlag>,
    #[command(flatten)]
    output: OutputFlag,
    #[command(flatten)]
    budget: BudgetFlag,
    #[command(flatten)]
    read: ReadFlags,
}

impl Diff {
    fn data(&self) -> Vec<&Path> {
        wildcards::files(self.data.iter().chain(&self.more_data))
    }

    fn open_output(&self, rules: &[&RuleSet]) -> Result<(Output, DiffFormat), Failure> {
        let data = self.data();
        if self.matrix {
            let (output, format) = self.output.open(self.format, data, rules)?;
            let format = DiffFormat::from(format);
            if self.full && format == DiffFormat::Csv {
                return Err(Failure::Usage(
                    "the CSV of a matrix has no place for witnesses; remove `--full`, or choose \
                     text, JSON or HTML",
                ));
            }
            return Ok((output, format));
        }
        let requested = match self.format {
            None => None,
            Some(MatrixFormatFlag::Text) => Some(DiffFormatFlag::Text),
            Some(MatrixFormatFlag::Json) => Some(DiffFormatFlag::Json),
            Some(MatrixFormatFlag::Html) => Some(DiffFormatFlag::Html),
            Some(MatrixFormatFlag::Csv) => {
                return Err(Failure::Usage(
                    "only the matrix can be written as CSV; add `--matrix`, or choose another \
                     format",
                ));
            }
        };
        let (output, format) = self.output.open(requested, data, rules)?;
        Ok((output, format.into()))
    }

    pub fn run(&self) -> Result<Outcome, Failure> {
        let inputs = [&*self.old, &*self.new].into_iter().chain(self.data());
        if inputs.filter(|path| is_standard(path)).count() > 1 {
            return Err(Failure::Usage(
                "standard input can be read only once; give `-` for one file at most",
            ));
        }
        if self.data.is_empty() {
            self.read
                .refuse_any("none is given; name one with `--data`, or remove the flag")?;
        }
        let old = rule_files::load_beside(&self.old, &self.new)?;
        let new = rule_files::load_beside(&self.new, &self.old)?;
        let (output, format) = self.open_output(&[&old, &new])?;
        let data = if self.data.is_empty() {
            None
        } else {
            let pair = Pair::new(&old, &new).map_err(JobError::from)?;
            Some(self.read.open_all(&self.data(), &pair.reading_scheme())?)
        };
        let mut how = DiffOptions::new(format);
        how.matrix = self.matrix;
        how.full = self.full;
        how.symbol.clone_from(&self.symbol);
        let mut options = output.options();
        options.witness_prefix = rule_files::explain_command(&self.new);

        let progress = Progress::of_analysis();
        let comparison = jobs::diff(&old, &new, data, &how, &options, &self.budget.start())?;
        drop(progress);
        say(&comparison.notes);
        output.put(comparison.content)?;
        Ok(Outcome::finding_if(comparison.has_findings))
    }
}
