//! Lists the decision paths of a rule set.

use indexmap::IndexSet;

use super::inputs::find_symbol;
use super::{Document, JobError};
use crate::analysis::{DecisionPath, DecisionPaths, paths_to};
use crate::region::Budget;
use crate::render::data::{json, paths::as_csv};
use crate::render::text::Text;
use crate::render::text::paths::as_text;
use crate::render::{Options, count};
use crate::rules::RuleSet;

/// The formats of a list of paths.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PathsFormat {
    /// Text for people.
    Text,
    /// One row per path, which can be run as a table of cases.
    Csv,
    /// An array with one object per path.
    Json,
}

/// Which paths are listed, and how.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PathsOptions {
    /// The format of the list.
    pub format: PathsFormat,
    /// Lists only the paths to this symbol, in any letter case.
    pub symbol: Option<String>,
    /// Also lists the paths that differ only in a yes or no, such as cobbles.
    pub all: bool,
}

impl PathsOptions {
    /// The paths to every symbol, in this format.
    pub fn new(format: PathsFormat) -> PathsOptions {
        PathsOptions {
            format,
            symbol: None,
            all: false,
        }
    }
}

/// Lists each decision path with its conditions, its clauses and a sample that takes it.
///
/// # Errors
/// When the rules have no such symbol, or the analysis does not finish within `budget`.
pub fn paths(
    rules: &RuleSet,
    which: &PathsOptions,
    options: &Options,
    budget: &Budget,
) -> Result<Document, JobError> {
    if let Some(symbol) = &which.symbol {
        find_symbol(rules, symbol)?;
    }
    let is_wanted = |symbol: Option<&str>| {
        let wanted = which.symbol.as_ref();
        wanted.is_none_or(|wanted| symbol.is_some_and(|it| it.eq_ignore_ascii_case(wanted)))
    };
    let DecisionPaths { paths, has_faults } = paths_to(rules, is_wanted, which.all, budget)?;
    let content = match which.format {
        PathsFormat::Text => {
            let mut text = Text::new(options.colour);
            as_text(&mut text, &paths);
            text.finish()
        }
        PathsFormat::Csv => String::from_utf8_lossy(&as_csv(rules, &paths)).into_owned(),
        PathsFormat::Json => json::pretty(&paths),
    };

    let mut notes = vec![summary(rules, &paths)];
    if has_faults {
        notes.push("some soils take no path at all; check the rules to see which".to_owned());
    }
    Ok(Document {
        content,
        notes,
        has_findings: false,
    })
}

fn summary(rules: &RuleSet, paths: &[DecisionPath]) -> String {
    let symbols: Vec<&str> = paths
        .iter()
        .filter_map(|path| path.symbol.as_deref())
        .collect();
    let distinct: IndexSet<&&str> = symbols.iter().collect();
    let mut summary = format!(
        "{}: {} to {}",
        rules.id(),
        count(symbols.len(), "path"),
        count(distinct.len(), "symbol")
    );
    if symbols.len() < paths.len() {
        summary += &format!(", and {} to no class", paths.len() - symbols.len());
    }
    summary
}
