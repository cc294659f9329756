//! `uscs check`.

use std::path::PathBuf;

use super::output::OutputFlag;
use super::progress::Progress;
use super::rule_files::{self, DEFAULT_RULES};
use super::shared_flags::{BudgetFlag, TextOrJson};
use super::{Failure, Outcome, wildcards};
use crate::jobs;

/// Prove that rules have no gap, overlap, dead branch or broken claim, for every possible soil
#[derive(clap::Args)]
#[command(after_help = "Example:\n  uscs check d2487-17 is-1498")]
pub(super) struct Check {
    /// Built-in ids, or paths of rule files, in which `*` and `?` are expanded
    #[arg(default_value = DEFAULT_RULES)]
    rules: Vec<PathBuf>,
    /// The format of the findings; for several rule sets, JSON is an array [default: from the extension of OUT, or else text]
    #[arg(long)]
    format: Option<TextOrJson>,
    #[command(flatten)]
    output: OutputFlag,
    #[command(flatten)]
    budget: BudgetFlag,
}

impl Check {
    pub fn run(&self) -> Result<Outcome, Failure> {
        let mut names = Vec::new();
        for pattern in &self.rules {
            names.extend(wildcards::expand(pattern)?);
        }
        let mut rule_sets = Vec::new();
        for name in &names {
            rule_sets.push(rule_files::load(name)?);
        }
        let inputs: Vec<_> = rule_sets.iter().collect();
        let (output, format) = self.output.open(self.format, None, &inputs)?;
        let mut options = output.options();
        let mut results = Vec::new();
        let progress = Progress::of_analysis();
        for (name, rules) in names.iter().zip(&rule_sets) {
            options.witness_prefix = rule_files::explain_command(name);
            results.push(jobs::check(rules, &options, &self.budget.start())?);
        }
        drop(progress);

        match (format, results.as_slice()) {
            (TextOrJson::Json, [only]) => output.put_json(only)?,
            (TextOrJson::Json, several) => output.put_json(&several)?,
            (TextOrJson::Text, all) => {
                let text: String = all.iter().map(|result| result.text.as_str()).collect();
                output.put(text)?;
            }
        }
        let has_faults = results.iter().any(|result| !result.findings.is_empty());
        Ok(Outcome::finding_if(has_faults))
    }
}
