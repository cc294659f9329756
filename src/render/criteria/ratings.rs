//! Each rating as a table of its own, with one row for each branch.

use serde::Serialize;

use crate::render::text::condition::condition;
use crate::rules::{Rating, RuleSet};

/// One rating.
#[derive(Serialize)]
pub(super) struct RatingTable<'r> {
    pub title: String,
    pub why: Option<&'r str>,
    pub rows: Vec<RatingRow<'r>>,
}

/// One branch.
#[derive(Serialize)]
pub(super) struct RatingRow<'r> {
    /// The symbols and the condition, after the row's number if it is in an ordered table.
    pub criterion: String,
    pub value: &'r str,
    /// The branch's citation, or else the rating's; empty if neither has one.
    pub clause: &'r str,
}

impl<'r> RatingTable<'r> {
    pub fn new(rules: &'r RuleSet, rating: &'r Rating) -> RatingTable<'r> {
        let rows = (1..).zip(&rating.branches).map(|(number, branch)| {
            let mut criterion = branch.criterion(|when| condition(rules, when));
            if rating.first && !branch.is_otherwise() {
                criterion = format!("{number}. {criterion}");
            }
            let clause = branch.cite.as_deref().or(rating.cite.as_deref());
            RatingRow {
                criterion,
                value: &branch.value,
                clause: clause.unwrap_or_default(),
            }
        });
        let title = match &rating.label {
            Some(label) => format!("Rating {}: {label}", rating.name),
            None => format!("Rating {}", rating.name),
        };
        RatingTable {
            title,
            why: rating.why.as_deref(),
            rows: rows.collect(),
        }
    }
}
