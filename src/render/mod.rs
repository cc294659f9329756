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
mod english;
mod explain;
pub(crate) mod html;
mod options;
mod pictures;
mod stamp;
pub(crate) mod svg;
pub(crate) mod text;

pub(crate) use english::{cited, count, list, thousands};
pub(crate) use explain::explain_row;
pub use explain::{Explained, explain};
pub use options::Options;
pub use pictures::{DrawError, Flowchart, GradationChart, PlasticityChart, TextureChart};
pub(crate) use stamp::Stamp;

/// The JSON Schema of a rule file, which gives editors completion.
pub fn schema() -> String {
    data::json::pretty(&crate::rules::schema())
}
