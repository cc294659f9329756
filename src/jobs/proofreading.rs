//! Lays a rule set out for proofreading against its standard.

use super::{Document, JobError};
use crate::render::clauses::ClauseIndex;
use crate::render::criteria::CriteriaTable;
use crate::render::data::json;
use crate::render::text::Text;
use crate::render::{Options, html};
use crate::rules::RuleSet;

/// The formats of a table of criteria.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CriteriaFormat {
    /// Text for people, up to 120 columns wide.
    Text,
    /// Markdown, with tables as GitHub writes them.
    Markdown,
    /// One self-contained page, for printing.
    Html,
}

/// The formats of an index of clauses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ClausesFormat {
    /// Text for people.
    Text,
    /// One object.
    Json,
}

/// The rules as a table of criteria, symbols and names, with their footnotes and definitions.
/// It shows the rules as they are written, and proves nothing about them.
///
/// # Errors
/// When the page cannot be made.
pub fn criteria_table(
    rules: &RuleSet,
    format: CriteriaFormat,
    options: &Options,
) -> Result<Document, JobError> {
    let table = CriteriaTable::new(rules);
    let content = match format {
        CriteriaFormat::Text => {
            let mut text = Text::new(options.colour);
            table.write(&mut text);
            text.finish()
        }
        CriteriaFormat::Markdown => table.markdown(),
        CriteriaFormat::Html => html::criteria(&table).map_err(JobError::page)?,
    };
    Ok(Document {
        content,
        notes: Vec::new(),
        has_findings: false,
    })
}

/// Each cited clause in order, with the rules, claims and examples that cite it, and then those
/// that cite nothing.
pub fn clauses(rules: &RuleSet, format: ClausesFormat, options: &Options) -> Document {
    let index = ClauseIndex::new(rules);
    let content = match format {
        ClausesFormat::Text => {
            let mut text = Text::new(options.colour);
            index.write(&mut text);
            text.finish()
        }
        ClausesFormat::Json => json::pretty(&index),
    };
    Document {
        content,
        notes: vec![index.summary()],
        has_findings: false,
    }
}
