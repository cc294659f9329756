//! The columns of a joined table: those of each part, without the ones that only repeat another.

use std::collections::{HashMap, HashSet};

use super::group::MatchedRows;
use super::key::Basis;
use super::part::{Member, Part};
use crate::read::cells::CellBuffer;
use crate::read::text::number_repeats;
use crate::sample::Cells;

pub struct SharedHeaders {
    pub names: Vec<String>,
    /// The columns that are read, with what each is read as.
    pub readings: Vec<(usize, String)>,
    /// For each part, where each of its columns goes.
    places: Vec<Vec<usize>>,
}

/// What makes columns of two parts one column.
#[derive(PartialEq, Eq, Hash)]
enum Identity<'p> {
    /// They are read as this part of the key.
    Key(&'p str),
    /// They have this header, and no sample has two different cells under it.
    Header(&'p str),
}

impl SharedHeaders {
    pub fn new(parts: &[Part], groups: &[MatchedRows], basis: Basis) -> SharedHeaders {
        let disputed = disputed_headers(groups);
        let mut names = Vec::new();
        let mut readings = Vec::new();
        let mut places = Vec::new();
        let mut shared = HashMap::new();
        for Part { columns, .. } in parts {
            let read: HashMap<usize, &String> =
                columns.readings.iter().map(|(at, it)| (*at, it)).collect();
            let mut own_places = Vec::new();
            for (column, header) in columns.headers.iter().enumerate() {
                let reading = read.get(&column).copied();
                let identity = match reading {
                    Some(input) if basis.uses(input) => Some(Identity::Key(input)),
                    _ if header.is_empty() || disputed.contains(header.as_str()) => None,
                    _ => Some(Identity::Header(header)),
                };
                let next = names.len();
                let place = identity.map_or(next, |it| *shared.entry(it).or_insert(next));
                if place == next {
                    names.push(header.clone());
                    readings.extend(reading.map(|reading| (place, reading.clone())));
                }
                own_places.push(place);
            }
            places.push(own_places);
        }
        SharedHeaders {
            names: number_repeats(names),
            readings,
            places,
        }
    }

    /// The cells of one joined row.
    pub fn cells(&self, members: &[Member]) -> CellBuffer {
        let mut cells = vec![""; self.names.len()];
        for member in members {
            place_cells(
                member.row.cells.cells(),
                &self.places[member.position],
                &mut cells,
            );
        }
        cells.into_iter().collect()
    }
}

/// Copies each cell of a row to its place in `cells`, unless that is filled. One with no place goes last.
pub fn place_cells<'c>(row: Cells<'c>, places: &[usize], cells: &mut Vec<&'c str>) {
    for (column, text) in row.iter().enumerate() {
        match places.get(column) {
            Some(&place) if cells[place].trim().is_empty() => cells[place] = text,
            None if !text.is_empty() => cells.push(text),
            _ => {}
        }
    }
}

/// The headers under which two parts have different cells for some sample.
fn disputed_headers<'p>(groups: &[MatchedRows<'p>]) -> HashSet<&'p str> {
    let mut disputed = HashSet::new();
    let mut seen = HashMap::new();
    let rows = groups.iter().flat_map(MatchedRows::rows);
    for members in rows.filter(|members| members.len() > 1) {
        seen.clear();
        for member in members {
            let headers = &member.part.columns.headers;
            for (header, text) in headers.iter().zip(member.row.cells.cells().iter()) {
                let text = text.trim();
                if !text.is_empty() && *seen.entry(header).or_insert(text) != text {
                    disputed.insert(header.as_str());
                }
            }
        }
    }
    disputed
}
