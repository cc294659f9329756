//! Finds the records of each sample among the groups of an AGS file.

use indexmap::IndexMap;

use super::ags4::{Group, Record};
use super::headings as ags4;
use super::headings::{DEPTH, HOLE, SAMPLE_KEYS};
use super::version::Version;
use crate::exact::Num;
use crate::read::error::ReadError;
use crate::read::exchange::{is_percent_unit, millimetres_in};
use crate::read::text::{rough_number, shorten};
use crate::sample::is_missing;

/// All that a file says of one sample.
pub struct SampleRecords<'g> {
    /// The cells under [`SAMPLE_KEYS`].
    pub key: [&'g str; SAMPLE_KEYS.len()],
    pub level: Level<'g>,
    /// The line of its first record.
    pub line: u64,
    pub records: Vec<Record<'g>>,
}

/// A hole and a depth, which several samples may share.
#[derive(PartialEq, Eq, Hash)]
pub struct Level<'g> {
    hole: &'g str,
    /// Written in one way, so that `3.0` is `3.00`.
    depth: String,
}

impl Level<'_> {
    fn of(record: Record<'_>) -> Level<'_> {
        Level {
            hole: record.get(HOLE),
            depth: depth_key(record, DEPTH),
        }
    }
}

impl SampleRecords<'_> {
    /// The cells under the keys that its version of AGS has.
    pub fn key_cells(&self) -> &[&str] {
        let version = self.records.first().map(|record| record.group.version);
        &self.key[..version.unwrap_or_default().sample_keys().len()]
    }

    /// The parts of its key that are filled in.
    pub fn name(&self) -> String {
        let parts: Vec<&str> = self
            .key
            .into_iter()
            .filter(|part| !part.is_empty())
            .collect();
        parts.join(" ")
    }
}

/// The samples, in the order in which the file first names them.
pub fn samples(
    records: Vec<Record<'_>>,
    version: Version,
) -> Result<Vec<SampleRecords<'_>>, ReadError> {
    let mut samples = IndexMap::new();
    for record in records {
        if record.group.column(HOLE).is_none() {
            let [group, hole] = [&record.group.name, HOLE].map(|name| version.spell(name));
            let reason = format!("group {group} has no HEADING row with {hole}");
            return Err(ReadError::malformed(reason).on_line(record.line()));
        }
        let key = SAMPLE_KEYS.map(|heading| record.get(heading));
        let depth = depth_key(record, DEPTH);
        let names = SAMPLE_KEYS.map(|heading| (heading != DEPTH).then(|| record.get(heading)));
        let sample = samples
            .entry((names, depth))
            .or_insert_with(|| SampleRecords {
                key,
                level: Level::of(record),
                line: record.line(),
                records: Vec::new(),
            });
        sample.records.push(record);
    }
    if samples.is_empty() {
        return Err(ReadError::no_tests(match version {
            Version::Ags3 => {
                "this AGS3 file has no grading (GRAD) and no limits (CLSS_LL, CLSS_PL)"
            }
            Version::Ags4 => "this AGS4 file has no grading (GRAT, GRAG) and no limits (LLPL)",
        }));
    }
    Ok(samples.into_values().collect())
}

/// Whether a record is one of AGS3's CLSS that holds only other tests, such as a water content.
/// Some programs write a liquid limit of 0 there.
pub fn is_of_other_tests(record: Record) -> bool {
    let group = record.group;
    if group.version != Version::Ags3 || group.name != ags4::LIMITS_GROUP {
        return false;
    }
    let [ll, pl, pi] = ags4::LIMITS.map(|(_, heading)| record.get(heading));
    let is_blank = |cell| is_missing(cell) || rough_number(cell).is_some_and(|n| n.is_zero());
    record.fault().is_none() && is_blank(ll) && is_missing(pl) && is_blank(pi)
}

/// The unit of one of the [`ags4::LENGTHS`]: the file's own, or else the dictionary's.
pub fn length_unit<'g>(group: &'g Group, heading: &str) -> &'g str {
    let stated = group.units.of(heading);
    let standard = ags4::LENGTHS.iter().find(|(other, _)| *other == heading);
    match standard {
        Some((_, unit)) if stated.is_empty() => unit,
        _ => stated,
    }
}

/// A depth in millimetres, if the cell has a number.
pub fn depth_in_mm(record: Record, heading: &str) -> Option<Num> {
    let unit = millimetres_in(length_unit(record.group, heading))?;
    Some(rough_number(record.get(heading))? * unit)
}

/// A depth as text that is the same however the depth is written.
pub fn depth_key(record: Record, heading: &str) -> String {
    match depth_in_mm(record, heading) {
        Some(depth) => depth.exact(),
        None => record.get(heading).to_owned(),
    }
}

/// Fails if a value that is read has a unit that is not known.
pub fn check_units(group: &Group) -> Result<(), ReadError> {
    let refuse_if_filled = |heading: &str, known: &str| {
        if !is_filled(group, heading) {
            return Ok(());
        }
        let reason = format!(
            "the unit of {} in group {} is `{}`, which is not known; it must be {known}",
            group.spell(heading),
            group.spell(&group.name),
            shorten(group.units.of(heading))
        );
        Err(ReadError::malformed(reason).on_line(group.units.line))
    };
    for (heading, _) in ags4::LENGTHS {
        if millimetres_in(length_unit(group, heading)).is_none() {
            refuse_if_filled(heading, "m, cm, mm, um, ft or in")?;
        }
    }
    for heading in ags4::percentages() {
        if !is_percent_unit(group.units.of(heading)) {
            refuse_if_filled(heading, "%")?;
        }
    }
    Ok(())
}

/// Whether any record has a value under the heading.
pub fn is_filled(group: &Group, heading: &str) -> bool {
    group
        .records()
        .any(|record| !is_missing(record.get(heading)))
}
