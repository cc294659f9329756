//! Results as a table for people.

use anstyle::Style;

use super::incomplete::what_is_missing;
use super::{BAD, BOLD, CAUTION, DIM, PLAIN, Span};
use crate::engine::{Assessment, Audit, Classification};
use crate::sample::Row;

/// The cells of one row. `label` is the logged label, when one is being audited.
pub(crate) fn row(row: &Row, assessment: &Assessment, label: Option<&str>) -> Vec<Span> {
    let result = assessment.result.as_ref().ok();
    let name = result.and_then(Classification::name).unwrap_or_default();
    vec![
        (PLAIN, row.id().into()),
        (PLAIN, row.full_location()),
        (PLAIN, label.unwrap_or_default().into()),
        symbol_cell(assessment),
        (PLAIN, name.into()),
        remarks_cell(assessment),
    ]
}

fn symbol_cell(assessment: &Assessment) -> Span {
    let Ok(result) = &assessment.result else {
        return (BAD, "error".into());
    };
    if let Some(Audit::RuledOut(_)) = assessment.audit {
        return (BOLD, result.written_symbol().unwrap_or("?").into());
    }
    match assessment.borderline.as_deref().or(result.written_symbol()) {
        Some(symbol) => (BOLD, symbol.into()),
        None => (remark_style(assessment), "?".into()),
    }
}

fn remarks_cell(assessment: &Assessment) -> Span {
    let result = match &assessment.result {
        Ok(result) => result,
        Err(why) => return (BAD, why.to_string()),
    };
    if let Some(Audit::RuledOut(why)) = &assessment.audit {
        return (PLAIN, why.clone());
    }
    let mut remarks = Vec::from_iter(what_is_missing(assessment));
    for warning in result.warnings() {
        remarks.push(format!("warning: {warning}"));
    }
    (remark_style(assessment), remarks.join("; "))
}

fn remark_style(assessment: &Assessment) -> Style {
    if assessment.is_untested { DIM } else { CAUTION }
}

const TITLES: [&str; 6] = ["id", "where", LOGGED, "symbol", "name", "remarks"];
const LOGGED: &str = "logged";

/// The headers for a table that has only these `rows`. An empty column gets none, so that it takes
/// no space.
pub(crate) fn header(rows: &[Vec<Span>]) -> Vec<Span> {
    titles_where(|column| rows.iter().any(|row| !row[column].1.is_empty()))
}

/// The headers for a table whose rows are not all known yet, so that any column may be needed.
pub(crate) fn full_header(has_labels: bool) -> Vec<Span> {
    titles_where(|column| has_labels || TITLES[column] != LOGGED)
}

fn titles_where(is_needed: impl Fn(usize) -> bool) -> Vec<Span> {
    let mut header = Vec::new();
    for (column, title) in TITLES.into_iter().enumerate() {
        let title = if is_needed(column) { title } else { "" };
        header.push((BOLD, title.into()));
    }
    header
}
