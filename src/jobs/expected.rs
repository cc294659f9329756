//! What a case expects, and whether a result meets it.

use crate::engine::{Assessment, Classification, Route, Status, designation};
use crate::render::text::incomplete;
use crate::rules::RuleSet;
use crate::sample::Sample;

/// The result that a case expects. An empty part is not checked.
#[derive(Default)]
pub(super) struct Expected {
    /// As it was written.
    pub symbol: String,
    /// The symbols that it names, if it is read as a label. Any of them is right.
    pub label_symbols: Vec<String>,
    pub name: String,
    pub designation: String,
    pub status: String,
    /// The names of some ratings, each with its value.
    pub ratings: Vec<(String, String)>,
}

/// The parts of a result that a case can check. One that is not known is `None`.
struct Found<'a> {
    symbol: Option<&'a str>,
    name: Option<&'a str>,
    designation: Option<&'a str>,
    status: Status,
    ratings: Vec<(&'a str, Option<&'a str>)>,
}

impl Expected {
    pub fn given_parts(&self) -> Vec<String> {
        let parts = [&self.symbol, &self.name, &self.designation, &self.status].into_iter();
        let parts = parts.filter(|part| !part.is_empty()).cloned();
        let ratings = self
            .given_ratings()
            .map(|(name, value)| format!("{name}: {value}"));
        parts.chain(ratings).collect()
    }

    fn given_ratings(&self) -> impl Iterator<Item = &(String, String)> {
        self.ratings.iter().filter(|(_, value)| !value.is_empty())
    }

    /// A result in the terms of what was expected, with any tests that it needs.
    pub fn describe(&self, result: &Classification) -> String {
        let mut text = result.summary();
        if !self.designation.is_empty()
            && let Some(designation) = result.designation()
        {
            text += &format!(", {designation}");
        }
        for (name, _) in self.given_ratings() {
            text += &format!(", {name}: {}", result.rating(name).unwrap_or("not rated"));
        }
        if !result.is_complete() || !result.needs().is_empty() {
            text += &format!(" ({})", incomplete::needs(result));
        }
        text
    }

    pub fn is_met_by(&self, assessment: &Assessment) -> bool {
        let result = assessment.result.as_ref().ok();
        self.fits(&Found {
            symbol: result.and_then(Classification::symbol),
            name: result.and_then(Classification::name),
            designation: result.and_then(Classification::designation),
            status: assessment.status(),
            ratings: result.iter().flat_map(|it| it.ratings()).collect(),
        })
    }

    /// Whether a sample that took this route would meet it.
    pub fn is_met_on(&self, route: &Route, rules: &RuleSet, sample: &Sample) -> bool {
        let class = route.class.as_ref();
        let status = match (route.end, route.leaf(), class) {
            (None, _, _) => return false,
            (_, None, _) => Status::Error,
            (_, _, None) => Status::Incomplete,
            _ => Status::Ok,
        };
        let designation = class.and_then(|class| designation(class, sample));
        let ratings = rules.ratings.iter().zip(&route.rating_branches);
        let ratings = ratings.map(|(rating, taken)| {
            let value = taken.map(|branch| rating.branches[branch].value.as_str());
            (rating.name.as_str(), value)
        });
        self.fits(&Found {
            symbol: route.leaf().map(|leaf| leaf.symbol.as_str()),
            name: class.map(|class| class.group.name.as_str()),
            designation: designation.as_deref(),
            status,
            ratings: ratings.collect(),
        })
    }

    fn fits(&self, found: &Found) -> bool {
        let is_named = |symbol: &str| {
            symbol == self.symbol || self.label_symbols.iter().any(|it| it == symbol)
        };
        let symbol_fits = self.symbol.is_empty() || found.symbol.is_some_and(is_named);
        let name = found.name.unwrap_or_default();
        let name_fits = self.name.is_empty() || name.to_lowercase() == self.name.to_lowercase();
        let status_fits = self.status.is_empty() || found.status.word() == self.status;
        let designation_fits =
            self.designation.is_empty() || found.designation == Some(&self.designation);
        let ratings_fit = self
            .given_ratings()
            .all(|(name, value)| found.ratings.contains(&(name, Some(value))));
        symbol_fits && name_fits && designation_fits && status_fits && ratings_fit
    }
}
