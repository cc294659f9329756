//! The units of percentages and of lengths.

use crate::exact::Num;
use crate::read::headers::is_in_microns;

/// Whether a percentage may have this unit. AGS gives the plasticity index none.
pub fn is_percent_unit(unit: &str) -> bool {
    matches!(
        unit.to_lowercase().as_str(),
        "" | "-" | "%" | "percent" | "pct"
    )
}

/// A unit of length in millimetres, if it is known.
pub fn millimetres_in(unit: &str) -> Option<Num> {
    Some(match unit.to_lowercase().as_str() {
        "m" | "metre" | "metres" | "meter" | "meters" | "mbgl" | "m bgl" => Num::int(1000),
        "cm" => Num::int(10),
        "mm" | "millimetre" | "millimetres" | "millimeter" | "millimeters" => Num::ONE,
        "ft" | "feet" => Num::ratio(3048, 10),
        "in" | "inch" | "inches" => Num::ratio(254, 10),
        _ if unit.chars().all(char::is_alphabetic) && is_in_microns(unit) => Num::ratio(1, 1000),
        _ => return None,
    })
}
