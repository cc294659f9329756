//! The standard sieves, and their usual names.

use super::Size;

/// Each numbered sieve, with its opening in micrometres (ASTM E11).
pub(crate) const NUMBERED_SIEVES: [(i64, i64); 29] = [
    (4, 4750),
    (5, 4000),
    (6, 3350),
    (7, 2800),
    (8, 2360),
    (10, 2000),
    (12, 1700),
    (14, 1400),
    (16, 1180),
    (18, 1000),
    (20, 850),
    (25, 710),
    (30, 600),
    (35, 500),
    (40, 425),
    (45, 355),
    (50, 300),
    (60, 250),
    (70, 212),
    (80, 180),
    (100, 150),
    (120, 125),
    (140, 106),
    (170, 90),
    (200, 75),
    (230, 63),
    (270, 53),
    (325, 45),
    (400, 38),
];

/// The sieves that a chart names in inches, with their openings in micrometres.
const INCH_SIEVES: [(&str, i64); 4] = [
    ("3/8", 9500),
    ("3/4", 19_000),
    ("1 1/2", 37_500),
    ("3", 75_000),
];

/// The usual name of a sieve, such as `No. 4` or `3/4 in.`.
pub(crate) fn sieve_name(size: Size) -> Option<String> {
    if let Some((number, _)) = NUMBERED_SIEVES
        .iter()
        .find(|(_, microns)| Size::microns(*microns) == size)
    {
        return Some(format!("No. {number}"));
    }
    let (inches, _) = INCH_SIEVES
        .iter()
        .find(|(_, microns)| Size::microns(*microns) == size)?;
    Some(format!("{inches} in."))
}
