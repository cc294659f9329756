//! `uscs paths`.

use std::path::PathBuf;

use super::choices::PathsFormatFlag;
use super::output::OutputFlag;
use super::progress::Progress;
use super::rule_files::{self, DEFAULT_RULES};
use super::shared_flags::BudgetFlag;
use super::wildcards::one_input;
use super::{Failure, Outcome, say};
use crate::jobs::{self, PathsOptions};

/// List every decision path, with its conditions, its clauses and a sample that takes it
#[derive(clap::Args)]
#[command(after_help = "Example:\n  uscs paths d2487-17 -o paths.csv")]
pub(super) struct Paths {
    /// A built-in id, or the path of a rule file
    #[arg(default_value = DEFAULT_RULES, value_parser = one_input())]
    rules: PathBuf,
    /// List only the paths to this symbol
    #[arg(long)]
    symbol: Option<String>,
    /// Also list the paths that differ only in a yes or no, such as cobbles
    #[arg(long)]
    all: bool,
    /// The format of the list [default: from the extension of OUT, or else text]
    #[arg(long)]
    format: Option<PathsFormatFlag>,
    #[command(flatten)]
    output: OutputFlag,
    #[command(flatten)]
    budget: BudgetFlag,
}

impl Paths {
    pub fn run(&self) -> Result<Outcome, Failure> {
        let rules = rule_files::load(&self.rules)?;
        let (output, format) = self.output.open(self.format, None, &[&rules])?;
        let mut which = PathsOptions::new(format.into());
        which.symbol = self.symbol.clone();
        which.all = self.all;

        let progress = Progress::of_analysis();
        let list = jobs::paths(&rules, &which, &output.options(), &self.budget.start())?;
        drop(progress);
        output.put(list.content)?;
        say(&list.notes);
        Ok(Outcome::finding_if(list.has_findings))
    }
}
