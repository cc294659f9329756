//! The groups, headings and units that are read, as AGS4 and AGS3 name them.

use crate::read::headers::SummaryFraction;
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

/// Each AGS3 name, with the AGS4 name that it is read under.
const NAMES: [(&str, &str); 18] = [
    ("PROJ", PROJECT_GROUP),
    ("PROJ_ID", PROJECT),
    ("GRAD", CURVE_GROUP),
    ("CLSS", LIMITS_GROUP),
    ("HOLE_ID", HOLE),
    ("SAMP_TOP", DEPTH),
    ("SAMP_REF", "SAMP_REF"),
    ("SAMP_TYPE", "SAMP_TYPE"),
    ("SPEC_REF", SPECIMEN),
    ("SPEC_DPTH", SPECIMEN_DEPTH),
    ("GRAD_SIZE", SIZE),
    ("GRAD_PERP", PASSING),
    ("GRAD_TYPE", POINT_TYPE),
    ("CLSS_LL", "LLPL_LL"),
    ("CLSS_PL", "LLPL_PL"),
    ("CLSS_PI", "LLPL_PI"),
    ("CLSS_PREP", "LLPL_PREP"),
    ("CLSS_REM", "LLPL_REM"),
];

/// Which AGS a file is written in.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Version {
    Ags3,
    #[default]
    Ags4,
}

impl Version {
    pub fn name(self) -> &'static str {
        match self {
            Version::Ags3 => "AGS3",
            Version::Ags4 => "AGS4",
        }
    }

    /// What a file of this version calls a group or a heading of AGS4.
    pub fn spell(self, name: &str) -> &str {
        if self == Version::Ags4 {
            return name;
        }
        let found = NAMES.iter().find(|(_, newer)| *newer == name);
        found.map_or(name, |(older, _)| older)
    }

    /// The headings that identify a sample. AGS3 lacks the last of AGS4's.
    pub fn sample_keys(self) -> &'static [&'static str] {
        match self {
            Version::Ags3 => &SAMPLE_KEYS[..4],
            Version::Ags4 => &SAMPLE_KEYS,
        }
    }
}

/// The AGS4 name for an AGS3 group or heading that is read, such as `**GRAD` or `*?CLSS_REM`.
pub fn ags4_name(cell: &str) -> Option<&'static str> {
    let name = cell.trim().trim_start_matches(['*', '?']);
    let found = NAMES
        .iter()
        .find(|(older, _)| older.eq_ignore_ascii_case(name));
    found.map(|(_, newer)| *newer)
}
