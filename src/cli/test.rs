//! `uscs test`.

use std::path::PathBuf;

use super::input::ReadFlags;
use super::output::OutputFlag;
use super::shared_flags::TextOrJson;
use super::wildcards::{self, Matches, one_input};
use super::{Failure, Outcome, rule_files, say};
use crate::jobs;

/// Run a rule file's examples or a table of cases, and list the rules that no case reaches
#[derive(clap::Args)]
#[command(after_help = "Example:\n  uscs test d2487-17")]
pub(super) struct Test {
    /// A built-in id, or the path of a rule file
    #[arg(value_parser = one_input())]
    rules: PathBuf,
    /// Samples with `expect_symbol`, `expect_name`, `expect_designation` or `expect_status` columns, to run instead of the examples
    #[arg(value_parser = wildcards::inputs())]
    cases: Vec<Matches>,
    /// Check another program's symbols, in this column of the cases, and say which comparisons it has wrong
    #[arg(long, value_name = "COLUMN", requires = "cases")]
    answers: Option<String>,
    /// The format of the results [default: from the extension of OUT, or else text]
    #[arg(long)]
    format: Option<TextOrJson>,
    #[command(flatten)]
    output: OutputFlag,
    #[command(flatten)]
    read: ReadFlags,
}

impl Test {
    pub fn run(&self) -> Result<Outcome, Failure> {
        let files = wildcards::files(&self.cases);
        if files.is_empty() {
            self.read
                .refuse_any("no table of cases is given; name one, or remove the flag")?;
        }
        let rules = rule_files::load(&self.rules)?;
        let (output, format) = self.output.open(self.format, files.clone(), &[&rules])?;
        let options = output.options();
        let results = if files.is_empty() {
            jobs::run_examples(&rules, &options)?
        } else {
            let cases = self.read.open_all(&files, &rules.scheme)?;
            match &self.answers {
                Some(header) => jobs::check_answers(&rules, cases, header, &options)?,
                None => jobs::run_cases(&rules, cases, &options)?,
            }
        };
        say(&results.notes);
        match format {
            TextOrJson::Text => output.put(&results.text)?,
            TextOrJson::Json => output.put_json(&results)?,
        }
        Ok(Outcome::finding_if(results.failed() > 0))
    }
}
