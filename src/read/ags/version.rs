//! The names that AGS3 has for the groups and headings of AGS4 that are read.

use super::headings as ags4;

/// Each AGS3 name, with the AGS4 name that it is read under.
const NAMES: [(&str, &str); 18] = [
    ("PROJ", ags4::PROJECT_GROUP),
    ("PROJ_ID", ags4::PROJECT),
    ("GRAD", ags4::CURVE_GROUP),
    ("CLSS", ags4::LIMITS_GROUP),
    ("HOLE_ID", ags4::HOLE),
    ("SAMP_TOP", ags4::DEPTH),
    ("SAMP_REF", "SAMP_REF"),
    ("SAMP_TYPE", "SAMP_TYPE"),
    ("SPEC_REF", ags4::SPECIMEN),
    ("SPEC_DPTH", ags4::SPECIMEN_DEPTH),
    ("GRAD_SIZE", ags4::SIZE),
    ("GRAD_PERP", ags4::PASSING),
    ("GRAD_TYPE", ags4::POINT_TYPE),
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
            Version::Ags3 => &ags4::SAMPLE_KEYS[..4],
            Version::Ags4 => &ags4::SAMPLE_KEYS,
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
