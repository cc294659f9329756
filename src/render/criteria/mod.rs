//! A rule set as one table of criteria with the notes under it, as a standard prints it.

mod key;
mod markdown;
mod ratings;
mod rows;
mod text;

use serde::Serialize;

use self::key::Section;
use self::ratings::RatingTable;
use self::rows::{MAX_PATHS, TablePart};
use super::Stamp;
use crate::rules::RuleSet;

/// Everything on the page, already in words.
#[derive(Serialize)]
pub(crate) struct CriteriaTable<'r> {
    rules: Stamp<'r>,
    heading: &'r str,
    /// The first starts at the start node. A row may send the reader on to one of the others.
    parts: Vec<TablePart<'r>>,
    ratings: Vec<RatingTable<'r>>,
    /// How to read the table.
    remarks: Vec<String>,
    /// The footnotes, the definitions and so on. None is empty.
    sections: Vec<Section<'r>>,
}

impl<'r> CriteriaTable<'r> {
    pub fn new(rules: &'r RuleSet) -> CriteriaTable<'r> {
        let repeats_nodes = rows::count_paths(rules) <= MAX_PATHS;
        let parts = rows::parts(rules, repeats_nodes);
        let mut remarks = key::remarks(rules);
        if !repeats_nodes && parts.len() > 1 {
            remarks.push(format!(
                "The tree has more than {MAX_PATHS} paths, so a node that several branches lead \
                 to is shown once, as a part of its own."
            ));
        }
        let ratings = rules.ratings.iter();
        let has_title = !rules.title().is_empty();
        CriteriaTable {
            rules: rules.stamp(),
            heading: if has_title { rules.title() } else { rules.id() },
            parts,
            ratings: ratings.map(|it| RatingTable::new(rules, it)).collect(),
            remarks,
            sections: key::sections(rules),
        }
    }
}
