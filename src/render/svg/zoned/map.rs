//! The zones of the chart on the page, with their fills and outlines.

use std::collections::HashSet;

use indexmap::IndexSet;

use super::geometry::{
    HalfPlane, area, between, clip, contains, crossing, distance, edges, hatch, mean,
};
use crate::render::svg::canvas::{Svg, Xy, bordered, stroke};
use crate::render::svg::colour::{GREY, INK, WHITE};
use crate::render::svg::frame::Frame;

const TINTS: [&str; 7] = [
    "#e4edf7", "#f6efe0", "#d9e6d5", "#efe2ea", "#e9e9e9", "#dcebee", "#f5e3d7",
];
/// A line shorter than this, in pixels, is not drawn.
const MIN_LENGTH: f64 = 0.1;

/// What is at a point of the chart.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::render::svg) enum Zone {
    /// A warning covers it, or no soil can plot there.
    Blank,
    /// The zone whose label has this index.
    Labelled(usize),
}

/// A convex part of a zone.
struct ZonePart {
    zone: Zone,
    halves: Vec<HalfPlane>,
    polygon: Vec<Xy>,
}

/// What a zone is called. Parts with equal labels are one zone.
#[derive(PartialEq, Eq, Hash)]
pub(in crate::render::svg) struct Label {
    pub symbol: String,
    /// It goes under the symbol, if there is room.
    pub name: Option<String>,
    pub is_hatched: bool,
}

/// The chart divided into zones.
pub(in crate::render::svg) struct ZoneMap {
    pub frame: Frame,
    /// A point belongs to the first part that contains it.
    parts: Vec<ZonePart>,
    labels: IndexSet<Label>,
}

impl ZoneMap {
    pub fn new(frame: Frame) -> ZoneMap {
        ZoneMap {
            frame,
            parts: Vec::new(),
            labels: IndexSet::new(),
        }
    }

    /// Blanks out a convex area. It hides the parts that are added later.
    pub fn add_blank(&mut self, halves: Vec<HalfPlane>) {
        let polygon = clip(&self.frame.corners(), &halves);
        let zone = Zone::Blank;
        self.parts.push(ZonePart {
            zone,
            halves,
            polygon,
        });
    }

    /// Adds a convex part of a zone, unless it is too small to see.
    pub fn add(&mut self, label: Label, halves: Vec<HalfPlane>) {
        let polygon = clip(&self.frame.corners(), &halves);
        if area(&polygon) > 0.01 {
            let zone = Zone::Labelled(self.labels.insert_full(label).0);
            self.parts.push(ZonePart {
                zone,
                halves,
                polygon,
            });
        }
    }

    pub fn labels(&self) -> impl Iterator<Item = (Zone, &Label)> {
        self.labels
            .iter()
            .enumerate()
            .map(|(index, label)| (Zone::Labelled(index), label))
    }

    pub fn zone_at(&self, point: Xy) -> Zone {
        let part = self.parts.iter().find(|part| contains(&part.halves, point));
        part.map_or(Zone::Blank, |part| part.zone)
    }

    pub fn draw_fills(&self, svg: &mut Svg) {
        for part in self.parts.iter().rev() {
            let Zone::Labelled(index) = part.zone else {
                svg.polygon(&part.polygon, &bordered(WHITE, WHITE, 1.6));
                continue;
            };
            let tint = TINTS[index % TINTS.len()];
            svg.polygon(&part.polygon, &bordered(tint, tint, 0.6));
            if self.labels[index].is_hatched {
                for line in hatch(&part.polygon) {
                    svg.line(&line, &stroke(GREY, 0.9));
                }
            }
        }
    }

    /// Draws an edge only where the zones on its two sides differ, and only once. An edge with a blank
    /// side has the `outer_style`.
    pub fn draw_outlines(&self, svg: &mut Svg, outer_style: &str) {
        let mut drawn = HashSet::new();
        for part in &self.parts {
            let segments = edges(&part.polygon).flat_map(|(from, to)| self.split_edge(from, to));
            for Segment {
                ends,
                middle,
                sides,
            } in segments
            {
                let is_border = sides[0] != sides[1] && sides.contains(&part.zone);
                let rounded_middle = [middle.0, middle.1].map(|at| (at * 10.0).round() as i64);
                if !is_border || !drawn.insert(rounded_middle) {
                    continue;
                }
                let style = if sides.contains(&Zone::Blank) {
                    outer_style.to_owned()
                } else {
                    stroke(INK, 1.6)
                };
                svg.line(&ends, &style);
            }
        }
    }

    /// Splits an edge wherever the boundary of any part crosses it.
    fn split_edge(&self, from: Xy, to: Xy) -> Vec<Segment> {
        let length = distance(from, to);
        let halves = self.parts.iter().flat_map(|part| &part.halves);
        let mut cuts: Vec<f64> = halves
            .map(|half| crossing(*half, from, to))
            .filter(|share| (0.0..1.0).contains(share))
            .collect();
        cuts.extend([0.0, 1.0]);
        cuts.sort_by(f64::total_cmp);

        // A very small step at right angles to the edge.
        let dx = (to.1 - from.1) / length * 0.02;
        let dy = (from.0 - to.0) / length * 0.02;
        let mut segments = Vec::new();
        for (&start, &end) in cuts.iter().zip(&cuts[1..]) {
            if (end - start) * length > MIN_LENGTH {
                let (x, y) = between(from, to, (start + end) / 2.0);
                segments.push(Segment {
                    ends: [between(from, to, start), between(from, to, end)],
                    middle: (x, y),
                    sides: [
                        self.zone_at((x + dx, y + dy)),
                        self.zone_at((x - dx, y - dy)),
                    ],
                });
            }
        }
        segments
    }

    /// The average of the centres of a zone's parts, by area. It may lie outside the zone.
    pub fn centre(&self, zone: Zone) -> Xy {
        let (mut x, mut y, mut total) = (0.0, 0.0, 0.0);
        for ZonePart { polygon, .. } in self.parts.iter().filter(|part| part.zone == zone) {
            let weight = area(polygon);
            let centre = mean(polygon);
            x += centre.0 * weight;
            y += centre.1 * weight;
            total += weight;
        }
        (x / total, y / total)
    }

    /// The middle of the largest visible part of a zone, or `None` if it is all hidden.
    pub fn middle(&self, zone: Zone) -> Option<Xy> {
        let mut candidates = Vec::new();
        for ZonePart { polygon, .. } in self.parts.iter().filter(|part| part.zone == zone) {
            let mut points = points_inside(polygon);
            points.retain(|point| self.zone_at(*point) == zone);
            if !points.is_empty() {
                let weight = area(polygon) * points.len() as f64 / polygon.len() as f64;
                candidates.push((weight, mean(&points)));
            }
        }
        let (_, middle) = candidates
            .into_iter()
            .max_by(|(a, _), (b, _)| a.total_cmp(b))?;
        Some(middle)
    }
}

/// A stretch of an edge that has one zone on each side.
struct Segment {
    ends: [Xy; 2],
    middle: Xy,
    sides: [Zone; 2],
}

/// A ring of points around the centre of a convex polygon.
fn points_inside(polygon: &[Xy]) -> Vec<Xy> {
    let centre = mean(polygon);
    let on_border = edges(polygon).flat_map(|(from, to)| [from, between(from, to, 0.5)]);
    on_border.map(|point| between(centre, point, 0.6)).collect()
}
