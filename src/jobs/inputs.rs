//! Checks and reads what a job is given: its options, a symbol and a table.

use indexmap::IndexSet;

use super::JobError;
use crate::read::{Batch, Columns};
use crate::render::Options;
use crate::rules::{RuleSet, suggest};
use crate::sample::Row;
use crate::table::SampleTable;

/// Refuses to give borderline symbols under rules that have no tolerances.
pub(super) fn require_tolerances(rules: &RuleSet, options: &Options) -> Result<(), JobError> {
    if options.borderline && rules.borderline.is_empty() {
        return Err(JobError::NoTolerances(rules.id().to_owned()));
    }
    Ok(())
}

/// Refuses a table that was opened for other rules, if that left one of these rules' tests unread.
pub(super) fn require_declared_columns(rules: &RuleSet, columns: &Columns) -> Result<(), JobError> {
    match columns.header_missed_for(&rules.scheme) {
        Some(header) => Err(JobError::OpenedForOtherRules(header.clone())),
        None => Ok(()),
    }
}

/// A symbol of the rules as they write it, given in any letter case.
pub(super) fn find_symbol<'r>(rules: &'r RuleSet, symbol: &str) -> Result<&'r str, JobError> {
    let known: IndexSet<&str> = rules.leaves().map(|leaf| leaf.symbol.as_str()).collect();
    let in_any_case = || {
        known
            .iter()
            .find(|known| known.eq_ignore_ascii_case(symbol))
    };
    let found = known.get(symbol).or_else(in_any_case).copied();
    found.ok_or_else(|| JobError::UnknownSymbol {
        rules: rules.id().to_owned(),
        symbol: symbol.to_owned(),
        suggestion: suggest(symbol, "symbols", known.iter().copied()),
    })
}

/// Visits each selected row of `table` in order, on this thread.
pub(super) fn for_each_row(
    table: &mut SampleTable,
    mut visit: impl FnMut(&Columns, Row) -> Result<(), JobError>,
) -> Result<(), JobError> {
    let mut batch = Batch::default();
    while table.batches.fill(&mut batch)? {
        for index in 0..batch.len() {
            let row = table.columns.row(&batch, index);
            if table.selection.includes(&row) {
                visit(&table.columns, row)?;
            }
        }
    }
    Ok(())
}
