//! Whole jobs, as the `uscs` program does them. They need the features `read` and `render`.
//!
//! A job prints nothing, and starts no thread unless it is asked to.
//!
//! ```
//! use uscs::RuleSet;
//! use uscs::jobs::{self, ClassifyOptions, TableFormat};
//! use uscs::render::Options;
//! use uscs::table::{ReadOptions, SampleTable};
//!
//! let rules = RuleSet::load("d2487-17")?;
//! let bytes = "Fines,LL,PL\n90,40,20\n";
//! let table = SampleTable::from_bytes("site.csv", bytes, &rules, &ReadOptions::default())?;
//! let how = ClassifyOptions::new(TableFormat::Csv);
//! let mut csv = Vec::new();
//! let summary = jobs::classify(&rules, table, &how, &Options::default(), &mut csv)?;
//! assert_eq!(summary.tally.classified, 1);
//! assert!(String::from_utf8(csv)?.contains("90,40,20,CL,Lean clay,ok"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod boundaries;
mod case_table;
mod cases;
mod catalogue;
mod causes;
mod changed_samples;
mod check;
mod classify;
mod columns;
pub(crate) mod defaults;
mod diff;
mod document;
mod error;
mod expected;
mod flat;
mod inputs;
mod new_faults;
mod one_sample;
mod paths;
mod pictures;
mod pin;
mod pipeline;
mod proofreading;
mod report;
mod result_columns;
mod table_job;
mod table_writer;
mod tally;

pub use boundaries::{BoundariesFormat, BoundariesOptions, BoundaryTable, boundaries};
pub use cases::{CaseResults, check_answers, run_cases, run_examples};
pub use catalogue::{list_builtins, rule_text, variant_template};
pub(crate) use changed_samples::{compare_samples, outcome, outcome_without_ratings};
pub(crate) use check::verdict as check_verdict;
pub use check::{CheckResults, check};
pub use classify::{ClassifyOptions, classify};
pub use columns::{ColumnsFormat, columns};
pub(crate) use diff::compare;
pub use diff::{DiffFormat, DiffOptions, diff};
pub use document::Document;
pub use error::JobError;
pub use flat::{FlatError, flat_text};
pub use one_sample::{explain, highlight, why_not};
pub use paths::{PathsFormat, PathsOptions, paths};
pub use pictures::{gradation_chart, plasticity_chart, texture_chart};
pub use pin::{PinError, Pinned, pin};
pub use proofreading::{ClausesFormat, CriteriaFormat, clauses, criteria_table};
pub use report::report;
pub use result_columns::{ResultColumns, ResultColumnsOptions, classify_to_columns};
pub use table_job::Summary;
pub(crate) use table_job::classify_each;
pub use table_writer::TableFormat;
pub use tally::Tally;

pub use crate::render::data::columns::ResultColumn;
