//! What concerns a whole file: its project, its notes, and the settings that do not apply to it.

use std::collections::{BTreeMap, BTreeSet};

use crate::message::Setting;
use crate::read::error::ReadError;
use crate::read::note::Note;
use crate::read::options::ReadOptions;
use crate::sample::is_missing;

/// How many lines one note names.
const MAX_LINES_NAMED: usize = 5;

pub const FALL_CONE: &str =
    "liquid limits from a fall cone are used as they are, though the cup can give other values";

/// Each note, with its lines.
#[derive(Default)]
pub struct FileNotes(BTreeMap<String, Vec<u64>>);

impl FileNotes {
    pub fn add(&mut self, note: impl Into<String>, line: u64) {
        self.0.entry(note.into()).or_default().push(line);
    }

    pub fn into_messages(self) -> Vec<Note> {
        let message = |(note, lines): (String, Vec<u64>)| {
            let first = lines.iter().copied().min().unwrap_or_default();
            Note::from(format!("{note} ({})", name_lines(lines))).on_line(first)
        };
        self.0.into_iter().map(message).collect()
    }
}

/// As in `lines 4, 7 and 12 more`.
fn name_lines(mut lines: Vec<u64>) -> String {
    lines.sort_unstable();
    let named: Vec<String> = lines
        .iter()
        .take(MAX_LINES_NAMED)
        .map(u64::to_string)
        .collect();
    let list = named.join(", ");
    match lines.len() - named.len() {
        0 if lines.len() == 1 => format!("line {list}"),
        0 => format!("lines {list}"),
        more => format!("lines {list} and {more} more"),
    }
}

/// What a file's project is called. A file of several is a project of its own, with all their names.
pub fn project_name<'n>(names: impl Iterator<Item = &'n str>) -> Option<String> {
    let names: BTreeSet<&str> = names.filter(|name| !is_missing(name)).collect();
    (!names.is_empty()).then(|| Vec::from_iter(names).join(" + "))
}

/// Fails for a setting that answers a question which the format has already answered.
pub fn refuse_settings_for_tables(options: &ReadOptions, format: &str) -> Result<(), ReadError> {
    use Setting::{Cell, HeaderRows, Layout, Map, Range, Scale, SieveUnit, SieveValues};
    let refuse = |settings: &[_], fact: &str| {
        options.refuse(settings, &format!("is for tables; {format} {fact}"))
    };
    refuse(&[Layout, Range, HeaderRows, Cell], "has a fixed layout")?;
    refuse(&[Map], "has fixed names for its tests")?;
    refuse(&[Scale, SieveUnit], "states its own units")?;
    refuse(&[SieveValues], "gives percent passing")
}
