//! Makes a rule set from some rows of one outline and some of another, to try an edit by itself.

use super::load::compile;
use super::outline::{EntryName, Row, escaped};
use super::parse::parse;
use super::{Document, FORMAT, RuleSet, RuleText, Section};
use crate::sample::Scheme;

/// A rule file that is put together from the rows of several outlines.
#[derive(Default)]
pub(crate) struct Mixture {
    toml: String,
}

impl Mixture {
    pub fn add(&mut self, entry: &EntryName, head: &Row, rows: &[&Row]) {
        // A mixture inherits nothing, so it removes a rating by leaving it out.
        if entry.section == Section::Ratings && rows.is_empty() {
            return;
        }
        let inline = |assignments: Vec<String>| format!("{{ {} }}", assignments.join(", "));
        let value = match head.values.get("") {
            Some(value) => value.source.clone(),
            None => {
                let mut parts = assignments(head);
                if let Some(key) = entry.section.rows_key().map(|key| key.name) {
                    let rows = rows.iter().map(|row| inline(assignments(row)));
                    parts.push(format!("{key} = [{}]", Vec::from_iter(rows).join(", ")));
                }
                inline(parts)
            }
        };
        self.toml += entry.section.key().name;
        if entry.section.key().shape.is_table() {
            self.toml += &format!(".\"{}\"", escaped(&entry.name));
        }
        self.toml += &format!(" = {value}\n");
    }

    /// The rule set in terms of `scheme`, unless its parts do not fit together.
    pub fn compile(&self, scheme: &Scheme) -> Option<RuleSet> {
        // An older format may allow a name that a newer one reserves.
        (1..=FORMAT).rev().find_map(|format| {
            let toml = format!("format = {format}\nid = 'mixture'\n{}", self.toml);
            let texts = [RuleText::new("mixture", &toml).ok()?];
            let mut document = Document::reparse(&texts, parse).ok()?;
            document.has_plain_expressions = true;
            compile(&document, Some(scheme)).ok()
        })
    }
}

/// Each value of a row as `key = value`.
fn assignments(row: &Row) -> Vec<String> {
    let values = row.values.iter();
    values
        .map(|(key, value)| format!("{key} = {}", value.source))
        .collect()
}
