//! What the exchange formats, AGS and DIGGS, have in common.

mod curve_parts;
mod file_notes;
mod limit_sets;
pub mod pairings;
mod settings;
mod specimen;
mod units;

pub use curve_parts::add_sedimentation;
pub use file_notes::{FALL_CONE, FileNotes};
pub use limit_sets::{LimitsTest, LoneOvenDried};
pub use pairings::{SampleTests, TestedSample};
pub use settings::{project_name, refuse_settings_for_tables};
pub use specimen::{Depth, SpecimenTest, TestResult, TestResults};
pub use units::{is_percent_unit, millimetres_in};
