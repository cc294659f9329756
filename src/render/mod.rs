//! Explains a sample, and draws pictures from the rules. It needs the feature `render`.
//!
//! Text from a user's files stays text in every format.
//!
//! ```
//! use uscs::render::{Options, PlasticityChart, explain};
//! use uscs::{RuleSet, Sample};
//!
//! let rules = RuleSet::load("d2487-17")?;
//! let sample = Sample::builder().fines(90.0).ll(40.0).pl(20.0).build()?;
//! let explanation = explain(&rules, &sample, &Options::default())?;
//! assert!(explanation.text.starts_with("CL, Lean clay"));
//!
//! let mut chart = PlasticityChart::default();
//! chart.add("S-1", &sample);
//! assert!(chart.svg(&rules)?.contains("S-1"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub(crate) mod clauses;
pub(crate) mod criteria;
pub(crate) mod data;
mod explain;
pub(crate) mod html;
mod pictures;
pub(crate) mod svg;
pub(crate) mod text;

use crate::engine::Extras;
use crate::message::{Setting, Spelling};
use crate::rules::RuleSet;
pub(crate) use explain::explain_row;
pub use explain::{Explained, explain};
pub use pictures::{DrawError, Flowchart, GradationChart, PlasticityChart, TextureChart};

/// How samples are classified, and how the results are written. Start from the default, and set
/// the fields that you need.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Whether to classify on whole percentages and limits.
    pub round: bool,
    /// Whether to give borderline symbols.
    pub borderline: bool,
    /// Whether text for people has ANSI colours.
    pub colour: bool,
    /// How messages name a setting.
    pub spelling: Spelling,
    /// What is written before the witness of a finding, such as a command that explains it.
    /// If it is empty, a witness that is also given in words is left out.
    pub witness_prefix: String,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            round: false,
            borderline: false,
            colour: false,
            spelling: Setting::spell_plainly,
            witness_prefix: "the sample".to_owned(),
        }
    }
}

impl Options {
    pub(crate) fn extras(&self) -> Extras {
        Extras {
            round: self.round,
            borderline: self.borderline,
            spelling: self.spelling,
        }
    }
}

/// The JSON Schema of a rule file, which gives editors completion.
pub fn schema() -> String {
    data::json::pretty(&crate::rules::schema())
}

/// What identifies a rule set in a result.
#[derive(Clone, Debug, serde::Serialize)]
pub(crate) struct Stamp<'r> {
    id: &'r str,
    title: &'r str,
    source: Option<&'r str>,
    sha256: &'r str,
}

impl RuleSet {
    pub(crate) fn stamp(&self) -> Stamp<'_> {
        Stamp {
            id: self.id(),
            title: self.title(),
            source: self.source.as_deref(),
            sha256: self.hash(),
        }
    }
}

/// The id, and as much of the hash as anyone will compare by eye.
impl std::fmt::Display for Stamp<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} (sha256 {})", self.id, &self.sha256[..16])
    }
}

/// `1 sample`, `1,533 samples`.
pub(crate) fn count(number: usize, noun: &str) -> String {
    let ending = if number == 1 {
        ""
    } else if noun.ends_with("ch") {
        "es"
    } else {
        "s"
    };
    format!("{} {noun}{ending}", thousands(number))
}

/// `1,533`.
pub(crate) fn thousands(number: usize) -> String {
    if number < 1000 {
        number.to_string()
    } else {
        format!("{},{:03}", thousands(number / 1000), number % 1000)
    }
}

/// `a, b or c`, where `last` is the word before the last item.
pub(crate) fn list(items: &[impl AsRef<str>], last: &str) -> String {
    let items: Vec<&str> = items.iter().map(AsRef::as_ref).collect();
    match items.split_last() {
        Some((end, rest @ [_, ..])) => format!("{} {last} {end}", rest.join(", ")),
        _ => items.concat(),
    }
}

/// ` (12.3)`, or nothing.
pub(crate) fn cited(cite: Option<&str>) -> String {
    cite.map_or(String::new(), |cite| format!(" ({cite})"))
}
