//! Soil classification by the Unified Soil Classification System (ASTM D2487), from rules that are data.
//!
//! ```
//! use uscs::{RuleSet, Sample};
//!
//! let rules = RuleSet::load("d2487-17")?;
//! let sample = Sample::builder().gravel(5.0).sand(30.0).fines(65.0).ll(40.0).pl(20.0).build()?;
//! let result = rules.classify(&sample)?;
//! assert_eq!(result.symbol(), Some("CL"));
//! assert_eq!(result.name(), Some("Sandy lean clay"));
//!
//! // A missing test is never guessed.
//! let sample = Sample::builder().fines(95.0).ll(62.0).build()?;
//! let result = rules.classify(&sample)?;
//! assert_eq!(result.symbol(), None);
//! assert_eq!(result.needs(), ["pi"]);
//! assert_eq!(result.candidates()[0].to_string(), "CH, Fat clay");
//!
//! // Proofs hold for every possible soil.
//! assert!(rules.check()?.is_empty());
//! assert!(RuleSet::load("d2487-11")?.diff(&rules)?.is_empty());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! To audit the rules, [`RuleSet::trace`] gives the steps of one sample, [`RuleSet::paths`] every
//! decision path, and [`RuleSet::edits`] what each edit of a variant changes.
//!
//! # Features
//!
//! With `default-features = false`, the crate has only what is described above.
//!
//! | Feature | Adds |
//! |---|---|
//! | `read` | The module `table`, which opens laboratory files |
//! | `render` | The module `render`, which explains a sample and draws pictures |
//! | Both | The module `jobs`, which does what the program's commands do, and `workbench` |
//! | `cli` (default) | Both, and the `uscs` program |
//!
//! The library prints nothing, and can work from bytes in memory on one thread. A message that
//! asks for a [`Setting`] leaves its spelling to the caller.

// A feature switches whole folders on. The core is always built whole, so a build with fewer features
// has parts that nothing uses. The full build is the one that finds dead code.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod analysis;
#[cfg(feature = "cli")]
mod cli;
mod engine;
mod exact;
#[cfg(all(feature = "read", feature = "render"))]
pub mod jobs;
mod message;
#[cfg(feature = "read")]
mod read;
mod region;
#[cfg(feature = "render")]
pub mod render;
mod rules;
mod sample;
#[cfg(feature = "read")]
pub use read::table;
#[cfg(all(feature = "read", feature = "render"))]
pub mod workbench;

#[cfg(feature = "render")]
pub use analysis::ChartError;
pub use analysis::{
    Change, Changes, DecisionPath, DecisionPaths, Difference, EditGroup, EditedLine, Finding,
    FindingKind, OutcomeDetails, PathRating, PathStep, Rewrite, Witness,
};
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::{main as run_program, main_with as run_program_with};
pub use engine::{
    Classification, ClassifyError, FootnoteCase, Trace, TraceBranch, TraceDefinition, TraceRating,
    TraceRatingBranch, TraceStep,
};
pub use message::{Message, Setting, Spelling};
pub use region::{Budget, NotProved};
pub use rules::{
    Folder, Group, ParentFinder, RuleError, RuleFault, RuleSet, RuleText, TextPosition,
};
pub use sample::{RowError, Sample, SampleBuilder, SampleError};

/// Settings for a property test that runs the same cases every time.
#[cfg(test)]
fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(2487);
    proptest::test_runner::Config {
        cases,
        rng_seed,
        failure_persistence: None,
        ..Default::default()
    }
}
