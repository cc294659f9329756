//! What the exchange formats, AGS and DIGGS, have in common.
//!
//! Each format gives the tests of a sample's specimens (`specimen`). `curve_parts` and `limit_sets`
//! join those that are parts of one test, and `pairings` makes a row of each grading with its limits.

mod curve_parts;
mod limit_sets;
mod pairings;
mod specimen;
mod units;
mod whole_file;

pub use curve_parts::add_sedimentation;
pub use limit_sets::{LimitsTest, LoneOvenDried};
pub use pairings::{SampleTests, TestedSample, sample_rows};
pub use specimen::{Depth, SpecimenTest, TestResult, TestResults};
pub use units::{is_percent_unit, millimetres_in};
pub use whole_file::{FALL_CONE, FileNotes, project_name, refuse_settings_for_tables};
