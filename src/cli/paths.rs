//! `uscs paths`.

use std::path::PathBuf;

use super::choices::PathsFormatFlag;
use super::file_kind::formats;
use super::output::OutputFlag;
use super::progress::Progress;
use super::rule_files::{self, DEFAULT_RULES};
use super::shared_flags::BudgetFlag;
use super::wildcards::one_input;
use super::{Failure, Outcome, say};
use crate::jobs::{self, BoundariesFormat, BoundariesOptions, PathsOptions};
use crate::rules::RuleSet;

/// List every decision path, with its conditions, its clauses and a sample that takes it
#[derive(clap::Args)]
#[command(after_help = "Examples:
  uscs paths d2487-17 -o paths.csv
  uscs paths d2487-17 --boundaries -o cases.xlsx")]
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
    /// Write test cases on, just under and just over every comparison, to check another program with
    #[arg(long)]
    boundaries: bool,
    /// The format of the list [default: from the extension of OUT, or else text; with --boundaries, CSV]
    #[arg(long)]
    format: Option<Format>,
    #[command(flatten)]
    output: OutputFlag,
    #[command(flatten)]
    budget: BudgetFlag,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    Text,
    Csv,
    Json,
    Xlsx,
}

formats!(BoundariesFormat { Csv => Csv, Json => Json, Workbook => Workbook });

impl Format {
    fn of_paths(self) -> Result<PathsFormatFlag, Failure> {
        match self {
            Format::Text => Ok(PathsFormatFlag::Text),
            Format::Csv => Ok(PathsFormatFlag::Csv),
            Format::Json => Ok(PathsFormatFlag::Json),
            Format::Xlsx => Err(Failure::Usage(
                "only `--boundaries` writes a workbook; add it, or give `--format csv`",
            )),
        }
    }

    fn of_boundaries(self) -> Result<BoundariesFormat, Failure> {
        match self {
            Format::Text => Err(Failure::Usage(
                "`--boundaries` writes a table of cases; give `--format csv`",
            )),
            Format::Csv => Ok(BoundariesFormat::Csv),
            Format::Json => Ok(BoundariesFormat::Json),
            Format::Xlsx => Ok(BoundariesFormat::Workbook),
        }
    }
}

impl Paths {
    pub fn run(&self) -> Result<Outcome, Failure> {
        let rules = rule_files::load(&self.rules)?;
        if self.boundaries {
            return self.write_boundaries(&rules);
        }
        let requested = self.format.map(Format::of_paths).transpose()?;
        let (output, format) = self.output.open(requested, None, &[&rules])?;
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

    fn write_boundaries(&self, rules: &RuleSet) -> Result<Outcome, Failure> {
        let requested = self.format.map(Format::of_boundaries).transpose()?;
        let (output, format) = self.output.open(requested, None, &[rules])?;
        if output.is_terminal() && format == BoundariesFormat::Workbook {
            return Err(Failure::Usage(
                "a workbook cannot be shown in a terminal; give `-o cases.xlsx`",
            ));
        }
        let mut which = BoundariesOptions::new(format);
        which.symbol = self.symbol.clone();
        which.all = self.all;

        let progress = Progress::of_analysis();
        let table = jobs::boundaries(rules, &which, &self.budget.start())?;
        drop(progress);
        output.put(table.content)?;
        say(&table.notes);
        Ok(Outcome::Clean)
    }
}
