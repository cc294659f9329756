//! Results as a table for people.

use anstyle::Style;

use super::incomplete::what_is_missing;
use super::{BAD, BOLD, CAUTION, DIM, PLAIN, Span};
use crate::engine::{Assessment, Audit, Classification};
use crate::rules::Rating;
use crate::sample::Row;

/// The cells of one row. `label` is the logged label, when one is being audited.
pub(crate) fn row(
    row: &Row,
    assessment: &Assessment,
    label: Option<&str>,
    ratings: &[Rating],
) -> Vec<Span> {
    let result = assessment.result.as_ref().ok();
    let name = result.and_then(Classification::name).unwrap_or_default();
    let mut cells = vec![
        (PLAIN, row.id().into()),
        (PLAIN, row.full_location()),
        (PLAIN, label.unwrap_or_default().into()),
        symbol_cell(assessment),
        (PLAIN, name.into()),
    ];
    cells.extend(ratings.iter().map(|it| rating_cell(assessment, it)));
    cells.push(remarks_cell(assessment));
    cells
}

fn rating_cell(assessment: &Assessment, rating: &Rating) -> Span {
    let Ok(result) = &assessment.result else {
        return (PLAIN, String::new());
    };
    match result.rating(&rating.name) {
        Some(value) => (PLAIN, value.into()),
        None => (remark_style(assessment), "?".into()),
    }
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

/// The headers for a table whose rows are not all known yet, so that any column may be needed.
pub(crate) fn full_header(has_labels: bool, ratings: &[Rating]) -> Vec<Span> {
    let logged = if has_labels { "logged" } else { "" };
    let mut titles = vec!["id", "where", logged, "symbol", "name"];
    titles.extend(ratings.iter().map(|rating| rating.name.as_str()));
    titles.push("remarks");
    titles.into_iter().map(|it| (BOLD, it.into())).collect()
}

/// The `header` for a table that has only these `rows`. An empty column gets no title, so that it
/// takes no space.
pub(crate) fn fitted_header(mut header: Vec<Span>, rows: &[Vec<Span>]) -> Vec<Span> {
    for (column, (_, title)) in header.iter_mut().enumerate() {
        if rows.iter().all(|row| row[column].1.is_empty()) {
            title.clear();
        }
    }
    header
}
