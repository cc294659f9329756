//! Writes a table of cases at the boundaries of a rule set, to test another program with.

use super::JobError;
use super::inputs::find_symbol;
use crate::analysis::{BoundaryCase, boundary_cases};
use crate::region::Budget;
use crate::render::count;
use crate::render::data::boundaries::CaseTable;
use crate::rules::RuleSet;
use crate::sample::Field;

/// The formats of a table of boundary cases.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BoundariesFormat {
    /// One row per case.
    Csv,
    /// An array with one object per case.
    Json,
    /// An Excel workbook.
    Workbook,
}

/// Which boundary cases are written, and how.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BoundariesOptions {
    /// The format of the table.
    pub format: BoundariesFormat,
    /// Writes only the cases that have this symbol, in any letter case.
    pub symbol: Option<String>,
    /// Also covers the paths that differ only in a yes or no, such as cobbles.
    pub all: bool,
}

impl BoundariesOptions {
    /// The cases of every symbol, in this format.
    pub fn new(format: BoundariesFormat) -> BoundariesOptions {
        BoundariesOptions {
            format,
            symbol: None,
            all: false,
        }
    }
}

/// A table of boundary cases, and what to tell the user about it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BoundaryTable {
    /// The bytes of the file.
    pub content: Vec<u8>,
    /// Lines for people that are not part of the content.
    pub notes: Vec<String>,
}

/// Writes samples on, just under and just over every comparison of the tree and its footnotes, on
/// every path where it decides the symbol or the name. [`run_cases`](super::run_cases) can run them.
///
/// # Errors
/// When the rules have no such symbol, or the analysis does not finish within `budget`.
pub fn boundaries(
    rules: &RuleSet,
    which: &BoundariesOptions,
    budget: &Budget,
) -> Result<BoundaryTable, JobError> {
    if let Some(symbol) = &which.symbol {
        find_symbol(rules, symbol)?;
    }
    let mut cases = boundary_cases(rules, which.all, budget)?;
    if let Some(wanted) = &which.symbol {
        cases.retain(|case| {
            let group = case.group.as_ref();
            group.is_some_and(|it| it.symbol.eq_ignore_ascii_case(wanted))
        });
    }
    let table = CaseTable::new(rules, &cases);
    let content = match which.format {
        BoundariesFormat::Csv => table.as_csv(),
        BoundariesFormat::Json => table.as_json(),
        BoundariesFormat::Workbook => table.as_workbook(rules).map_err(std::io::Error::from)?,
    };
    let notes = notes(rules, &cases);
    Ok(BoundaryTable { content, notes })
}

fn notes(rules: &RuleSet, cases: &[BoundaryCase]) -> Vec<String> {
    let total = count(cases.len(), "case");
    let mut notes = vec![format!("{}: {total} at the boundaries", rules.id())];
    let without_class = cases.iter().filter(|case| case.group.is_none()).count();
    if without_class > 0 {
        let some = count(without_class, "case");
        notes.push(format!(
            "note: the rules give no class to {some}, where `expect_status` is `error`"
        ));
    }
    let has_diameters = |case: &BoundaryCase| case.cells.iter().any(|it| it.0 == Field::D10);
    let without_diameters = cases.iter().filter(|case| !has_diameters(case)).count();
    if without_diameters > 0 {
        let some = count(without_diameters, "case");
        notes.push(format!(
            "note: for {some}, no D-values were found that fit the other results, so only Cu and Cc are given"
        ));
    }
    notes
}
