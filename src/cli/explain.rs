//! `uscs explain`.

use super::input::{Samples, say_assumptions};
use super::output::OutputFlag;
use super::rule_files::RulesFlag;
use super::shared_flags::TextOrJson;
use super::{Failure, Outcome};
use crate::jobs;

/// Show one sample's decision path, with the clause and the numbers at each step
#[derive(clap::Args)]
#[command(after_help = "Examples:
  uscs explain --gravel 16 --fines 22 --ll 32 --pi 6
  uscs explain samples.csv --id S-03
  uscs explain samples.csv --id S-03 --why-not GW")]
pub(super) struct Explain {
    #[command(flatten)]
    rules: RulesFlag,
    /// The format of the explanation [default: from the extension of OUT, or else text]
    #[arg(long)]
    format: Option<TextOrJson>,
    #[command(flatten)]
    output: OutputFlag,
    /// Classify on whole percentages and limits
    #[arg(long)]
    round: bool,
    /// Give the borderline symbol too, if there is one
    #[arg(long)]
    borderline: bool,
    /// Say where the sample leaves the paths to this symbol, and what would give it
    #[arg(long, value_name = "SYMBOL")]
    why_not: Option<String>,
    #[command(flatten)]
    samples: Samples,
}

impl Explain {
    pub fn run(&self) -> Result<Outcome, Failure> {
        let rules = self.rules.load()?;
        let (output, format) = self
            .output
            .open(self.format, self.samples.files(), &[&rules])?;
        let mut options = output.options();
        options.round = self.round;
        options.borderline = self.borderline;
        options.witness_prefix = self.rules.explain_command();
        let table = self.samples.open(&rules)?;
        say_assumptions(&table);
        let explained = match &self.why_not {
            Some(symbol) => jobs::why_not(&rules, table, symbol, &options)?,
            None => jobs::explain(&rules, table, &options)?,
        };
        match format {
            TextOrJson::Text => output.put(explained.text)?,
            TextOrJson::Json => output.put(explained.json)?,
        }
        Ok(Outcome::finding_if(explained.is_error))
    }
}
