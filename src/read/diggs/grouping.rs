//! Finds the tests of each sample in a DIGGS file.

use std::collections::{BTreeSet, HashMap};

use indexmap::IndexMap;

use super::document::Document;
use super::element::Element;
use super::place::{Level, Place};
use super::test::Test;

/// A sample, and the positions of its tests among all of them.
pub struct SampleGroup<'d> {
    pub hole: &'d str,
    /// The names of the samples that its tests are of. A test that stands alone gives its own id.
    pub name: String,
    pub place: Place<'d>,
    /// Whether its one test may be of any of several samples.
    pub is_unclear: bool,
    pub tests: Vec<usize>,
}

/// What the tests of one sample have in common.
#[derive(PartialEq, Eq, Hash)]
enum Key<'d> {
    /// A hole, and the ids of samples.
    Named(Option<&'d str>, Vec<&'d str>),
    /// A top and a bottom.
    Placed(Level<'d>, Option<String>),
    /// The position of a test that names no sample, where several start.
    Unclear(usize),
    /// The position of a test with no sample and no place.
    Unplaced(usize),
}

/// What starts at one level.
#[derive(Default)]
struct Neighbours<'d> {
    /// The id of each sample, with its bottom.
    samples: IndexMap<&'d str, Option<String>>,
    /// The bottoms of the tests that name no sample.
    bottoms: BTreeSet<String>,
}

/// The samples, in the order of their first tests.
pub fn group_by_sample<'d>(document: &'d Document, tests: &[Test<'d>]) -> Vec<SampleGroup<'d>> {
    let levels = levels(document, tests);
    let mut samples = IndexMap::new();
    for (index, test) in tests.iter().enumerate() {
        let key = match test.place.level() {
            _ if !test.samples.is_empty() => Key::Named(test.place.hole, test.samples.clone()),
            Some(level) => levels[&level].key(test, level, index),
            None => Key::Unplaced(index),
        };
        let sample = samples
            .entry(key)
            .or_insert_with_key(|key| SampleGroup::new(document, key, test));
        sample.tests.push(index);
    }
    samples.into_values().collect()
}

fn levels<'d>(document: &'d Document, tests: &[Test<'d>]) -> HashMap<Level<'d>, Neighbours<'d>> {
    let mut levels: HashMap<Level, Neighbours> = HashMap::new();
    for sample in &document.samples {
        let place = Place::of_sample(document, sample);
        if let Some(level) = place.level() {
            let samples = &mut levels.entry(level).or_default().samples;
            samples.insert(sample.id(), place.bottom().map(String::from));
        }
    }
    for test in tests {
        let Some(level) = test.place.level() else {
            continue;
        };
        let neighbours = levels.entry(level).or_default();
        let bottom = test.place.bottom().map(String::from);
        for id in &test.samples {
            neighbours.samples.entry(id).or_insert(bottom.clone());
        }
        if test.samples.is_empty() {
            neighbours.bottoms.extend(bottom);
        }
    }
    levels
}

impl<'d> Neighbours<'d> {
    /// The key of a test that names no sample. It is of the one sample that it could be of.
    fn key(&self, test: &Test<'d>, level: Level<'d>, index: usize) -> Key<'d> {
        let bottom = match test.place.bottom() {
            None if self.bottoms.len() > 1 => return Key::Unclear(index),
            own => own,
        };
        let mut possible = self
            .samples
            .iter()
            .filter(|(_, other)| match (bottom, other) {
                (Some(bottom), Some(other)) => bottom == other,
                (None, Some(other)) => self.bottoms.iter().all(|bottom| bottom == other),
                (_, None) => self.bottoms.len() <= 1,
            });
        match (possible.next(), possible.next()) {
            (Some(_), Some(_)) => Key::Unclear(index),
            (Some((id, _)), None) if bottom.is_some() || self.samples.len() == 1 => {
                Key::Named(test.place.hole, vec![id])
            }
            _ if bottom.is_none() && !self.samples.is_empty() => Key::Unclear(index),
            _ => {
                let bottom = bottom.map(String::from).or(self.bottoms.first().cloned());
                Key::Placed(level, bottom)
            }
        }
    }
}

impl<'d> SampleGroup<'d> {
    fn new(document: &'d Document, key: &Key<'d>, test: &Test<'d>) -> SampleGroup<'d> {
        let name_of = |id| document.get(id).map_or(id, Element::name_or_id);
        let mut place = test.place.clone();
        let name = match key {
            Key::Named(_, ids) => {
                let first = ids.first().and_then(|id| document.get(id));
                let own = first.map(|sample| Place::of_sample(document, sample));
                if let Some(own) = own.filter(|own| own.level().is_some() && own.hole == place.hole)
                {
                    place = own;
                }
                let names: Vec<&str> = ids.iter().map(|id| name_of(id)).collect();
                names.join(" + ")
            }
            Key::Placed(_, Some(bottom)) => format!("to {bottom}"),
            Key::Placed(_, None) => String::new(),
            Key::Unclear(_) | Key::Unplaced(_) => test.element.id().into(),
        };
        SampleGroup {
            hole: test.place.hole.map_or("", name_of),
            name,
            place,
            is_unclear: matches!(key, Key::Unclear(_)),
            tests: Vec::new(),
        }
    }
}
