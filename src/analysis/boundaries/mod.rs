//! Samples on, just under and just over every comparison, on every path where it decides the result.
//!
//! A comparison decides the result where the rules give another one with its answer reversed. So
//! the soils of a path that are at a boundary are walked through such mistaken rules, and a sample
//! is taken from those whose symbol or name changes.

mod boundary;
mod diameters;
mod middle;
mod mistake;
mod soil;

use std::collections::{BTreeMap, HashSet};

use indexmap::IndexMap;

use self::boundary::{Boundary, Position};
use self::soil::{Soil, Spot};
use super::paths::{PathKey, clear_flags};
use crate::exact::Interval;
use crate::region::{Budget, Ending, NotProved, Region, RegionCell, Walker};
use crate::rules::{Atom, Group, RuleSet};
use crate::sample::{Field, Sample};

/// A sample at a boundary, with the result that the interpreter gives it.
pub(crate) struct BoundaryCase {
    /// Each test with its cell, in the order of the fields.
    pub cells: Vec<(Field, String)>,
    /// `None` if the rules give it no class.
    pub group: Option<Group>,
    /// Where it lies, in words. One sample can serve for several boundaries.
    pub boundaries: Vec<String>,
}

/// The soils that take one path, or fall into one gap or overlap.
struct Path {
    regions: Vec<Region>,
    group: Option<Group>,
    /// The address of each comparison that may be made on the way.
    comparisons: HashSet<*const Atom>,
    cases: IndexMap<Vec<(Field, String)>, Vec<String>>,
}

/// The samples, path by path in the order of the file.
///
/// Footnotes on flags only multiply the paths, so they are left out unless `with_flags` is set.
pub(crate) fn boundary_cases(
    rules: &RuleSet,
    with_flags: bool,
    budget: &Budget,
) -> Result<Vec<BoundaryCase>, NotProved> {
    let walker = Walker { rules, budget };
    let mut paths = paths(walker, with_flags)?;
    for boundary in Boundary::all_of(rules) {
        // For each path and position, the samples so far. Most mistakes show in the same ones.
        let mut found: BTreeMap<(usize, Position), Vec<Sample>> = BTreeMap::new();
        for reversed in boundary.possible_mistakes() {
            let mistaken = mistake::with_reversed(rules, &reversed, budget)?;
            for (index, path) in paths.iter_mut().enumerate() {
                let Some(atom) = reversed.iter().find(|atom| path.makes(atom)) else {
                    continue;
                };
                for position in boundary.positions() {
                    let samples = found.entry((index, position)).or_default();
                    if samples.iter().any(|it| path.is_changed(&mistaken, it)) {
                        continue;
                    }
                    for soil in path.soils_at(walker, &mistaken, &boundary, position)? {
                        path.add(soil.cells, boundary.describe(atom, position, &rules.scheme));
                        samples.push(soil.sample);
                    }
                }
            }
        }
    }
    Ok(paths.into_iter().flat_map(Path::into_cases).collect())
}

fn paths(walker: Walker, with_flags: bool) -> Result<Vec<Path>, NotProved> {
    let rules = walker.rules;
    let mut paths: BTreeMap<PathKey, Path> = BTreeMap::new();
    let mut weight = 0;
    walker.groups(walker.every_soil()?.into(), |mut cell| {
        if !with_flags {
            clear_flags(walker, &mut cell.piece.region)?;
        }
        for cell in walker.footnote(cell)? {
            weight += cell.ending.weight();
            let key = PathKey::new(rules, cell.steps.clone(), &cell.ending);
            let path = paths.entry(key).or_insert_with(|| Path::of(rules, &cell));
            path.regions.push(cell.piece.region);
        }
        walker.budget.hold(weight)
    })?;
    Ok(paths.into_values().collect())
}

/// The symbol and name that the interpreter gives; `None` if a test is missing.
fn result_of(rules: &RuleSet, sample: &Sample) -> Option<Option<Group>> {
    let ending = rules.follow(sample, |_| {})?;
    Some(rules.group_of(&ending))
}

impl Path {
    /// The path of a cell, with no soils yet.
    fn of(rules: &RuleSet, cell: &RegionCell) -> Path {
        let mut nodes = Vec::from_iter(cell.steps.iter().map(|step| step.node));
        let mut conditions = Vec::new();
        match cell.ending {
            Ending::Leaf(leaf, _) => conditions.extend(rules.cases(leaf).map(|it| &it.when.cond)),
            Ending::Fault(node, _) => nodes.push(node),
            Ending::NoClass(_) => {}
        }
        for node in nodes {
            conditions.extend(rules.nodes[node].choices().filter_map(|(_, cond)| cond));
        }
        let atoms = conditions.into_iter().flat_map(|cond| cond.atoms());
        Path {
            regions: Vec::new(),
            group: rules.group_of(&cell.ending),
            comparisons: atoms.map(std::ptr::from_ref).collect(),
            cases: IndexMap::new(),
        }
    }

    fn makes(&self, comparison: &Atom) -> bool {
        self.comparisons.contains(&std::ptr::from_ref(comparison))
    }

    /// Whether the `mistaken` rules give a sample of this path another result.
    fn is_changed(&self, mistaken: &RuleSet, sample: &Sample) -> bool {
        result_of(mistaken, sample).is_some_and(|group| group != self.group)
    }

    /// Samples of this path at a boundary whose result the `mistaken` rules change, if it has any.
    fn soils_at(
        &self,
        walker: Walker,
        mistaken: &RuleSet,
        boundary: &Boundary,
        position: Position,
    ) -> Result<Vec<Soil>, NotProved> {
        for range in boundary.ranges(position) {
            let changed = self.changed_within(mistaken, boundary, &range, walker.budget)?;
            if changed.is_empty() {
                continue;
            }
            let shows = |sample: &Sample| {
                let value = boundary.form.value(|input| sample.input(input));
                value.is_some_and(|value| range.contains(&value))
                    && result_of(walker.rules, sample).as_ref() == Some(&self.group)
                    && self.is_changed(mistaken, sample)
            };
            let spots = match boundary.runs_along() {
                Some(input) => vec![Spot::Lowest(input), Spot::Highest(input)],
                None => vec![Spot::Middle],
            };
            return soil::find(walker, changed, &spots, shows);
        }
        Ok(Vec::new())
    }

    /// The soils of this path whose result the `mistaken` rules change, where the boundary's
    /// expression is in `range`.
    fn changed_within(
        &self,
        mistaken: &RuleSet,
        boundary: &Boundary,
        range: &Interval,
        budget: &Budget,
    ) -> Result<Vec<Region>, NotProved> {
        let walker = Walker {
            rules: mistaken,
            budget,
        };
        let mut changed = Vec::new();
        for region in &self.regions {
            let Some(slice) = region.part(boundary.form, range, budget)? else {
                continue;
            };
            walker.names(slice.into(), |cell| {
                if mistaken.group_of(&cell.ending) != self.group {
                    changed.push(cell.piece.region);
                }
                budget.hold(changed.len())
            })?;
        }
        Ok(changed)
    }

    fn add(&mut self, cells: Vec<(Field, String)>, boundary: String) {
        let boundaries = self.cases.entry(cells).or_default();
        if !boundaries.contains(&boundary) {
            boundaries.push(boundary);
        }
    }

    fn into_cases(self) -> impl Iterator<Item = BoundaryCase> {
        let cases = self.cases.into_iter();
        cases.map(move |(cells, boundaries)| BoundaryCase {
            cells,
            group: self.group.clone(),
            boundaries,
        })
    }
}
