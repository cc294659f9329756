//! Writing, checking and comparing rule files, and what the built-in ones say.

#![cfg(test)]

#[macro_use]
#[path = "../common/mod.rs"]
mod common;

mod audits;
mod borderline;
mod boundaries;
mod cases;
mod causes;
mod check;
mod claims;
mod declared_inputs;
mod defaults;
mod definitions;
mod diff_matrix;
mod diff_notes;
mod diff_proofs;
mod diff_reports;
mod editions;
mod examples;
mod flat;
mod footnotes;
mod format_1;
mod format_2;
mod loading;
mod missing_tests;
mod names;
mod new_variants;
mod outputs;
mod paths;
mod pinning;
mod printed;
mod rating_proofs;
mod rating_properties;
mod ratings;
mod ratings_shown;
mod released;
mod removals;
mod schema;
mod sizes;
mod support;
mod systems;
mod tree;
mod typed_audits;
mod whole_verdicts;
