//! A table that only describes its samples, such as a log. It is of use only in a join.

use super::row_per_sample;
use crate::read::error::ReadError;
use crate::read::headers::{Label, likely_mappings};
use crate::read::options::Layout;
use crate::read::plan::draft::{Draft, Proposal};
use crate::read::plan::survey::{Survey, count_tests};
use crate::read::plan::table_plan::TablePlan;
use crate::read::text::is_number;
use crate::sample::is_missing;

/// It needs a key and a column of words, and nothing that may be a test.
pub fn propose(survey: &Survey) -> Option<Proposal> {
    let (headers, context) = (survey.headers.as_ref()?, &survey.context);
    let has_words = |column: usize| {
        let cells = survey.grid.column(column).skip(headers.rows.end);
        let mut filled = cells.filter(|cell| !is_missing(cell)).peekable();
        context.label(&headers.names[column]).is_none()
            && filled.peek().is_some()
            && !filled.any(is_number)
    };
    let fits = context.options.may_lack_tests
        && survey.allows(Layout::RowPerSample)
        && count_tests(&survey.across) == 0
        && survey.across.iter().any(Label::is_key)
        && (0..headers.names.len()).any(has_words)
        && likely_mappings(&headers.names, &context.scheme).is_empty();
    fits.then(|| Proposal {
        complete,
        ..row_per_sample::proposal(headers.clone(), Vec::new())
    })
}

fn complete(draft: Draft) -> Result<TablePlan, ReadError> {
    let mut plan = row_per_sample::plan_rows(draft, false)?;
    let note = "no column is known as a test, so it adds only its text to the samples";
    plan.columns.notes.push(note.into());
    Ok(plan)
}
