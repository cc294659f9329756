//! Flags that several commands take.

use super::file_kind::formats;
use crate::region::Budget;

#[derive(clap::Args)]
pub(super) struct BudgetFlag {
    /// The most steps that the analysis may take before it says "not proved"
    #[arg(long, value_name = "STEPS", default_value_t = Budget::DEFAULT_STEPS)]
    budget: u64,
}

impl BudgetFlag {
    pub fn start(&self) -> Budget {
        Budget::new(self.budget)
    }
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(super) enum TextOrJson {
    Text,
    Json,
}

formats!(TextOrJson { Text => Text, Json => Json });
