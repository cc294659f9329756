//! Soil classification by the Unified Soil Classification System, from rules that are data.

#![allow(dead_code, unused_imports)]

mod exact;
mod sample;

pub use sample::{Sample, SampleBuilder, SampleError};

/// Settings for a property test that runs the same cases every time.
#[cfg(test)]
fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(2487);
    proptest::test_runner::Config { cases, rng_seed, failure_persistence: None, ..Default::default() }
}
