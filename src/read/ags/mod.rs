//! AGS3 and AGS4 files.

mod ags3;
mod ags4;
mod curve;
mod headings;
mod limits;
mod open;
mod record;
mod sample_records;
mod sample_tests;
mod samples;
mod significant_figures;
mod summary;
mod version;

pub use ags3::is_ags3;
pub use ags4::is_ags4;
pub use open::ags;
pub use version::Version;
