//! The groups, headings and units of AGS4 that are read.

use crate::read::plan::SummaryFraction;
use crate::sample::Field;

/// The group with one row per point of a grading curve.
pub const CURVE_GROUP: &str = "GRAT";
/// The group with a summary of each grading, as fractions.
pub const SUMMARY_GROUP: &str = "GRAG";
/// The group with the Atterberg limits.
pub const LIMITS_GROUP: &str = "LLPL";
/// The group that names the project. A fault in it does not keep the tests from being read.
pub const PROJECT_GROUP: &str = "PROJ";
pub const GROUPS: [&str; 4] = [CURVE_GROUP, SUMMARY_GROUP, LIMITS_GROUP, PROJECT_GROUP];

pub const PROJECT: &str = "PROJ_ID";

pub const HOLE: &str = "LOCA_ID";
pub const DEPTH: &str = "SAMP_TOP";
/// What identifies a sample. The specimen keys do not: two tests of one sample rarely share them.
pub const SAMPLE_KEYS: [&str; 5] = [HOLE, DEPTH, "SAMP_REF", "SAMP_TYPE", "SAMP_ID"];
pub const SPECIMEN: &str = "SPEC_REF";
pub const SPECIMEN_DEPTH: &str = "SPEC_DPTH";

pub const SIZE: &str = "GRAT_SIZE";
pub const PASSING: &str = "GRAT_PERP";
/// How a point was measured.
pub const POINT_TYPE: &str = "GRAT_TYPE";
/// Its codes for the hydrometer and the pipette.
pub const SEDIMENTATION_TYPES: [&str; 2] = ["HY", "PP"];

pub const FRACTIONS: [(SummaryFraction, &str); 6] = [
    (SummaryFraction::Clay, "GRAG_CLAY"),
    (SummaryFraction::Silt, "GRAG_SILT"),
    (SummaryFraction::Fines, "GRAG_FINE"),
    (SummaryFraction::Sand, "GRAG_SAND"),
    (SummaryFraction::Gravel, "GRAG_GRAV"),
    (SummaryFraction::VeryCoarse, "GRAG_VCRE"),
];

pub const LIMITS: [(Field, &str); 3] = [
    (Field::Ll, "LLPL_LL"),
    (Field::Pl, "LLPL_PL"),
    (Field::Pi, "LLPL_PI"),
];

/// The free text that may say how a specimen was prepared and tested for its limits.
pub const LIMITS_REMARKS: [&str; 6] = [
    "LLPL_PREP",
    "SPEC_PREP",
    "LLPL_TYPE",
    "LLPL_METH",
    "LLPL_DEV",
    "LLPL_REM",
];
pub const CONE: &str = "LLPL_CONE";
pub const STABILISER_AMOUNT: &str = "LLPL_STAB";
pub const STABILISER: &str = "LLPL_STYP";

/// The lengths that are read, each with the unit that the format's dictionary gives it.
pub const LENGTHS: [(&str, &str); 3] = [(DEPTH, "m"), (SPECIMEN_DEPTH, "m"), (SIZE, "mm")];

/// The percentages that are read.
pub fn percentages() -> impl Iterator<Item = &'static str> {
    [PASSING]
        .into_iter()
        .chain(FRACTIONS.map(|(_, heading)| heading))
        .chain(LIMITS.map(|(_, heading)| heading))
}
