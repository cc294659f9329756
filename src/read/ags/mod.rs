//! AGS3 and AGS4 files.
//!
//! `ags3` and `ags4` read the text into groups, under the names of AGS4 that `dictionary` lists.
//! `samples` collects the records of each sample, and `specimens` makes tests of them. The folder
//! `exchange` then pairs those tests.

mod ags3;
mod ags4;
mod dictionary;
mod group;
mod preparation;
mod samples;
mod significant_figures;
mod specimens;

pub use ags3::is_ags3;
pub use ags4::is_ags4;
pub use dictionary::Version;
pub use samples::ags;
