//! What the exchange formats, AGS and DIGGS, have in common.

use std::collections::BTreeSet;

use crate::message::Setting;
use crate::read::error::ReadError;
use crate::read::options::ReadOptions;
use crate::sample::is_missing;

/// Fails for a setting that answers a question which the format has already answered.
pub fn refuse_settings_for_tables(options: &ReadOptions, format: &str) -> Result<(), ReadError> {
    let has_units = "states its own units";
    let has_fixed_layout = "has a fixed layout";
    let settings = [
        (Setting::Layout, options.layout.is_some(), has_fixed_layout),
        (Setting::Range, options.range.is_some(), has_fixed_layout),
        (
            Setting::HeaderRows,
            options.header_rows.is_some(),
            has_fixed_layout,
        ),
        (Setting::Cell, !options.cells.is_empty(), has_fixed_layout),
        (
            Setting::Map,
            !options.map.is_empty(),
            "has fixed names for its tests",
        ),
        (Setting::Scale, options.scale.is_some(), has_units),
        (Setting::SieveUnit, options.sieve_unit.is_some(), has_units),
        (
            Setting::SieveValues,
            options.sieve_values.is_some(),
            "gives percent passing",
        ),
    ];
    for (setting, is_given, reason) in settings {
        if is_given {
            let reason = format!("is for tables; {format} {reason}");
            return Err(ReadError::refusing(setting, reason));
        }
    }
    Ok(())
}

/// What a file's project is called. A file of several is a project of its own, with all their names.
pub fn project_name<'n>(names: impl Iterator<Item = &'n str>) -> Option<String> {
    let names: BTreeSet<&str> = names.filter(|name| !is_missing(name)).collect();
    (!names.is_empty()).then(|| Vec::from_iter(names).join(" + "))
}
