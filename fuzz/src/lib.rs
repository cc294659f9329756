//! What the targets for the readers share.

use std::sync::LazyLock;

use uscs::RuleSet;
use uscs::table::{ReadOptions, SampleTable};

static RULES: LazyLock<RuleSet> = LazyLock::new(|| RuleSet::load("d2487-17").unwrap());

/// Builds every sample of a file, unless it is refused.
pub fn read_to_end(file: &[u8]) {
    let table = SampleTable::from_bytes("fuzz", file.to_vec(), &RULES, &ReadOptions::default());
    if let Ok(table) = table {
        table.into_rows().for_each(drop);
    }
}
