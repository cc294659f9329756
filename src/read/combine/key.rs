//! Decides which rows of different tables are one sample.

use std::collections::HashMap;

use super::part::{Part, PartRow};
use crate::message::{Setting, message};
use crate::read::error::ReadError;
use crate::read::text::rough_number;
use crate::sample::in_ascii;

/// What the tables are joined on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Basis {
    Id,
    /// For samples that are numbered again in each hole.
    HoleAndId,
    HoleAndDepth,
}

/// It is equal for the rows of one sample.
#[derive(PartialEq, Eq, Hash)]
pub enum Key {
    Id {
        hole: String,
        id: String,
    },
    Place {
        hole: String,
        depth: String,
    },
    /// A row that nothing names, by a number of its own.
    Unnamed(usize),
}

impl Basis {
    pub fn choose(parts: &[Part]) -> Result<Basis, ReadError> {
        let without = |has: fn(&PartRow) -> bool| {
            let mut filled = parts.iter().filter(|part| !part.rows.is_empty());
            filled.find(|part| !part.rows.iter().any(has))
        };
        let Some(without_id) = without(|row| !row.id.is_empty()) else {
            let have_holes = without(|row| !row.hole.is_empty()).is_none();
            if have_holes && parts.iter().any(has_id_in_two_holes) {
                return Ok(Basis::HoleAndId);
            }
            return Ok(Basis::Id);
        };
        match without(PartRow::has_place) {
            Some(without_place) => Err(no_key_error(without_id, without_place)),
            None => check_depth_units(parts).map(|()| Basis::HoleAndDepth),
        }
    }

    /// A row with no id can still be joined to another such row, by its hole and depth.
    pub fn key(self, row: &PartRow) -> Option<Key> {
        if self == Basis::HoleAndDepth || row.id.is_empty() {
            return row.has_place().then(|| Key::Place {
                hole: plain_name(&row.hole),
                depth: plain_depth(&row.depth),
            });
        }
        let hole = match self {
            Basis::HoleAndId => plain_name(&row.hole),
            _ => String::new(),
        };
        let id = plain_name(&row.id);
        Some(Key::Id { hole, id })
    }

    /// It is equal for rows whose keys differ only in punctuation and leading zeros.
    pub fn loose_key(self, row: &PartRow) -> Option<Key> {
        Some(match self.key(row)? {
            Key::Id { hole, id } => Key::Id {
                hole: loose_name(&hole),
                id: loose_name(&id),
            },
            Key::Place { hole, depth } => Key::Place {
                hole: loose_name(&hole),
                depth: depth.replace(char::is_alphabetic, ""),
            },
            unnamed @ Key::Unnamed(_) => unnamed,
        })
    }

    pub fn words(self) -> &'static str {
        match self {
            Basis::Id => "id",
            Basis::HoleAndId => "hole and id",
            Basis::HoleAndDepth => "hole and depth",
        }
    }

    /// Whether a column that is read as `input` is a part of the key.
    pub fn uses(self, input: &str) -> bool {
        match self {
            Basis::Id => input == "id",
            Basis::HoleAndId => matches!(input, "hole" | "id"),
            Basis::HoleAndDepth => matches!(input, "hole" | "depth"),
        }
    }
}

fn has_id_in_two_holes(part: &Part) -> bool {
    let mut holes = HashMap::new();
    let mut named = part.rows.iter().filter(|row| !row.id.is_empty());
    named.any(|row| {
        let hole = plain_name(&row.hole);
        let earlier = holes.insert(plain_name(&row.id), hole.clone());
        earlier.is_some_and(|earlier| earlier != hole)
    })
}

fn no_key_error(without_id: &Part, without_place: &Part) -> ReadError {
    let mut lack = format!("{} has no id, and ", without_id.label);
    if without_id.label != without_place.label {
        lack += &format!("{} has ", without_place.label);
    }
    ReadError::unclear(message![
        lack,
        "no hole with a depth, so the samples cannot be joined; \
         say which column names them, as in ",
        Setting::Map.with_value("id=Header"),
    ])
}

/// A depth of 3 ft is not one of 3 m.
fn check_depth_units(parts: &[Part]) -> Result<(), ReadError> {
    let mut stated = parts.iter().flat_map(|part| {
        let units = part.depth_unit_texts().filter_map(depth_unit);
        units.map(|unit| (unit, &part.label))
    });
    if let Some((unit, first)) = stated.next()
        && let Some((other, second)) = stated.find(|(other, _)| *other != unit)
    {
        return Err(ReadError::unclear(format!(
            "depths have different units, {unit} in {first} and {other} in {second}, so the \
             samples cannot be joined on them; convert one, or give the samples ids"
        )));
    }
    Ok(())
}

fn depth_unit(header: &str) -> Option<&'static str> {
    let header = header.to_lowercase();
    let mut words = header.split(|c: char| !c.is_alphabetic());
    words.find_map(|word| match word {
        "m" | "mbgl" | "metres" | "meters" => Some("m"),
        "cm" => Some("cm"),
        "ft" | "feet" | "ftbgs" => Some("ft"),
        _ => None,
    })
}

/// A name in lower case, with single spaces and no full-width forms.
pub fn plain_name(name: &str) -> String {
    let spaced = Vec::from_iter(name.split_whitespace()).join(" ");
    spaced.to_lowercase().chars().map(in_ascii).collect()
}

/// The words and numbers of a name, so that `BH-01` and `bh1` are alike.
pub fn loose_name(name: &str) -> String {
    let characters = Vec::from_iter(plain_name(name).chars());
    let kind = |c: &char| (c.is_alphabetic(), c.is_numeric());
    let mut loose = String::new();
    for run in characters.chunk_by(|first, second| kind(first) == kind(second)) {
        if run[0].is_alphabetic() {
            loose.extend(run);
        } else if run[0].is_numeric() {
            loose.extend(run.iter().skip_while(|digit| **digit == '0'));
            loose.push(' ');
        }
    }
    loose
}

/// A depth or a range of depths with each number in one form, so that `1,50` is `1.5`.
pub fn plain_depth(depth: &str) -> String {
    let depth = plain_name(depth).replace('–', "-");
    let plain_number = |text: &str| Some(format!("[{}]", rough_number(text)?.to_f64()));
    if let Some(number) = plain_number(&depth) {
        return number;
    }
    let characters = Vec::from_iter(depth.chars());
    let is_in_number = |c: &char| c.is_ascii_digit() || matches!(c, '.' | ',');
    let mut plain = String::new();
    for run in characters.chunk_by(|first, second| is_in_number(first) == is_in_number(second)) {
        let text = String::from_iter(run);
        plain += plain_number(&text).as_deref().unwrap_or(text.trim());
    }
    plain
}
