//! The plasticity chart, with its zones and their labels taken from the rules.

use indexmap::IndexSet;

use super::plane::{Half, Raster, between, clip, contains, distance, edges, ends, hatch};
use super::svg::{ACCENT, Font, GREY, INK, Svg, Xy, stroke};
use super::{Stamp, count};
use crate::analysis::Chart;
use crate::exact::Num;
use crate::sample::{Constraint, Field, Input, Origin, Sample};

const CORNER: Xy = (62.0, 66.0);
const SIZE: Xy = (770.0, 462.0);
const FRAME: [Xy; 4] = [
    CORNER,
    (CORNER.0 + SIZE.0, CORNER.1),
    (CORNER.0 + SIZE.0, CORNER.1 + SIZE.1),
    (CORNER.0, CORNER.1 + SIZE.1),
];
const TINTS: [&str; 6] = ["#e4edf7", "#f6efe0", "#d9e6d5", "#efe2ea", "#e9e9e9", "#dcebee"];
/// With more samples than this, their ids would hide the chart.
const MAX_NAMED: usize = 30;
/// The zone of the part that a warning covers, or that no soil can be in.
const BLANK: usize = 0;

/// A sample's place on the chart.
pub(crate) struct Plotted {
    id: String,
    ll: Num,
    pi: Num,
}

impl Plotted {
    /// `None` for a sample without both limits.
    pub fn new(id: &str, sample: &Sample) -> Option<Plotted> {
        let ll = sample
            .get(Field::Ll)
            .filter(|ll| sample.origin(Field::Ll) != Origin::NonPlastic && !ll.is_zero())?;
        Some(Plotted { id: id.to_owned(), ll: ll.clone(), pi: sample.get(Field::Pi)?.clone() })
    }
}

/// Limits to pixels. Both axes have one scale, as in Fig. 4, and grow together (Note 8).
#[derive(Clone, Copy)]
struct Scale {
    per_unit: f64,
    tick: usize,
}

impl Scale {
    fn holding(points: impl Iterator<Item = Xy>) -> Scale {
        let needed = points.map(|(ll, pi)| ll.max(pi * SIZE.0 / SIZE.1) * 1.04).fold(100.0, f64::max);
        let tick = [10, 20, 50, 100].into_iter().find(|tick| needed <= *tick as f64 * 15.0).unwrap_or(200);
        Scale { per_unit: SIZE.0 / ((needed / tick as f64).ceil() * tick as f64), tick }
    }

    fn place(self, (ll, pi): Xy) -> Xy {
        (CORNER.0 + ll * self.per_unit, CORNER.1 + SIZE.1 - pi * self.per_unit)
    }

    /// The constraints as halves of the page, within the soils that can exist.
    fn halves(self, bounds: &[Constraint]) -> Vec<Half> {
        let half = |ll: f64, pi: f64, constant: f64| {
            let (a, b) = (ll / self.per_unit, -pi / self.per_unit);
            Half(a, b, constant - a * CORNER.0 - b * (CORNER.1 + SIZE.1))
        };
        let sides = bounds.iter().flat_map(|bound| {
            let [ll, pi] = [Input::Ll, Input::Pi].map(|input| bound.form.weight(input).to_f64());
            [
                bound.range.low.as_ref().map(|end| half(ll, pi, -end.at.to_f64())),
                bound.range.high.as_ref().map(|end| half(-ll, -pi, end.at.to_f64())),
            ]
        });
        sides.flatten().chain([half(1.0, -1.0, 0.0)]).collect()
    }
}

/// The chart cut into convex parts, each with the index of its label.
struct Map {
    /// The first part that has a point decides, and those of [`BLANK`] come first.
    parts: Vec<(usize, Vec<Half>)>,
    labels: IndexSet<String>,
}

impl Map {
    fn new(chart: &Chart, scale: Scale) -> Map {
        let mut map = Map {
            parts: chart.warned.iter().map(|area| (BLANK, scale.halves(area))).collect(),
            labels: IndexSet::from([String::new()]),
        };
        for (zone, dried) in
            chart.zones.iter().flat_map(|zone| chart.dried.iter().map(move |dried| (zone, dried)))
        {
            let halves = scale.halves(&[&zone.bounds[..], &dried.bounds].concat());
            if area(&clip(&FRAME, &halves)) > 0.01 {
                let symbols: IndexSet<&str> =
                    [zone.symbol, dried.symbol].map(|symbol| symbol.unwrap_or("no class")).into();
                map.parts.push((map.labels.insert_full(Vec::from_iter(symbols).join(" or ")).0, halves));
            }
        }
        map
    }

    fn zone_at(&self, point: Xy) -> usize {
        self.parts.iter().find(|(_, halves)| contains(halves, point)).map_or(BLANK, |(zone, _)| *zone)
    }

    fn fill(&self, svg: &mut Svg) {
        for (zone, halves) in self.parts.iter().rev() {
            let tint = if *zone == BLANK { "#fff" } else { TINTS[(zone - 1) % TINTS.len()] };
            svg.polygon(&clip(&FRAME, halves), &format!("fill=\"{tint}\" {}", stroke(tint, 0.6, "")));
            // A dual symbol is hatched, as in Fig. 4.
            if self.labels[*zone].contains('-') {
                hatch(&FRAME, halves).iter().for_each(|line| svg.line(line, &stroke(GREY, 0.9, "")));
            }
        }
    }

    /// Draws an edge only where the zones on its two sides differ.
    fn outline(&self, svg: &mut Svg) {
        let all: Vec<Half> = self.parts.iter().flat_map(|(_, halves)| halves.iter().copied()).collect();
        let mut drawn = IndexSet::new();
        for (zone, halves) in &self.parts {
            for (from, to) in edges(&clip(&FRAME, halves)).filter(|(from, to)| distance(*from, *to) > 0.1) {
                let crossings = all.iter().map(|half| half.at(from) / (half.at(from) - half.at(to)));
                let mut cuts: Vec<f64> =
                    crossings.filter(|share| (0.0..1.0).contains(share)).chain([0.0, 1.0]).collect();
                cuts.sort_by(f64::total_cmp);
                let normal = (
                    (to.1 - from.1) / distance(from, to) * 0.02,
                    (from.0 - to.0) / distance(from, to) * 0.02,
                );
                for pair in cuts.windows(2).filter(|pair| (pair[1] - pair[0]) * distance(from, to) > 0.1) {
                    let (x, y) = between(from, to, (pair[0] + pair[1]) / 2.0);
                    let sides = [
                        self.zone_at((x + normal.0, y + normal.1)),
                        self.zone_at((x - normal.0, y - normal.1)),
                    ];
                    if sides[0] != sides[1]
                        && sides.contains(zone)
                        && drawn.insert(((x * 10.0).round() as i64, (y * 10.0).round() as i64))
                    {
                        let style = if sides.contains(&BLANK) {
                            stroke(INK, 1.2, "7 4")
                        } else {
                            stroke(INK, 1.6, "")
                        };
                        svg.line(&[between(from, to, pair[0]), between(from, to, pair[1])], &style);
                    }
                }
            }
        }
    }

    /// The middle of the part of a zone that shows.
    fn middle(&self, zone: usize) -> Option<Xy> {
        let polygons =
            self.parts.iter().filter(|(other, _)| *other == zone).map(|(_, halves)| clip(&FRAME, halves));
        let mut shown = Vec::new();
        for polygon in polygons {
            let centre = mean(&polygon);
            let spread = edges(&polygon).flat_map(|(from, to)| {
                [0.0, 0.5].map(|along| between(centre, between(from, to, along), 0.6))
            });
            let points: Vec<Xy> = spread.filter(|point| self.zone_at(*point) == zone).collect();
            shown.extend(
                (!points.is_empty())
                    .then(|| (area(&polygon) * points.len() as f64 / polygon.len() as f64, mean(&points))),
            );
        }
        shown.into_iter().max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, middle)| middle)
    }

    /// A label that does not fit in its zone stands beside it, on a line.
    fn label(&self, svg: &mut Svg, raster: &mut Raster) {
        let mut crowded = Vec::new();
        for (zone, text) in self.labels.iter().enumerate().skip(1) {
            let Some(middle) = self.middle(zone) else { continue };
            let sizes = [16.0, 13.0].map(|size| Font { halo: true, ..Font::sized(size).bold().centred() });
            let fitted = sizes.into_iter().find_map(|font| {
                Some((font, raster.room(middle, extent(font, text), |other| other == zone)?))
            });
            match fitted {
                Some((font, place)) => put(svg, raster, place, font, text),
                None => crowded.push((middle, text, sizes[1])),
            }
        }
        for (middle, text, font) in crowded {
            let size = extent(font, text);
            let roomy = (size.0 + 10.0, size.1 + 16.0);
            let Some(place) =
                raster.room(middle, roomy, |zone| zone == BLANK).or(raster.room(middle, size, |_| true))
            else {
                continue;
            };
            let edge = (
                middle.0.clamp(place.0 - size.0 / 2.0, place.0 + size.0 / 2.0),
                middle.1.clamp(place.1 - size.1 / 2.0, place.1 + size.1 / 2.0),
            );
            svg.line(&[edge, middle], &stroke(INK, 0.9, ""));
            (0..=20).for_each(|step| raster.take(between(edge, middle, f64::from(step) / 20.0), (1.0, 1.0)));
            put(svg, raster, place, font, text);
        }
    }
}

fn area(polygon: &[Xy]) -> f64 {
    edges(polygon).map(|(a, b)| a.0 * b.1 - a.1 * b.0).sum::<f64>().abs() / 2.0
}

fn mean(points: &[Xy]) -> Xy {
    let (x, y) = points.iter().fold((0.0, 0.0), |sum, point| (sum.0 + point.0, sum.1 + point.1));
    (x / points.len() as f64, y / points.len() as f64)
}

fn extent(font: Font, text: &str) -> Xy {
    (font.width(text) + 4.0, font.size + 2.0)
}

fn put(svg: &mut Svg, raster: &mut Raster, place: Xy, font: Font, text: &str) {
    svg.text((place.0, place.1 + font.size * 0.36), font, text);
    raster.take(place, extent(font, text));
}

/// Writes a line's name along it, near its upper end.
fn name_line(svg: &mut Svg, raster: &mut Raster, name: &str, halves: &[Half]) {
    let Half(a, b, c) = halves[0];
    let Some([from, to]) = ends(&clip(&FRAME, &[Half(a, b, c), Half(-a, -b, -c)]))
        .filter(|[from, to]| distance(*from, *to) > 150.0)
    else {
        return;
    };
    let (length, angle) = (distance(from, to), (to.1 - from.1).atan2(to.0 - from.0));
    let font = Font { turn: angle.to_degrees(), halo: true, ..Font::sized(13.0).centred() };
    let name = font.fit(name, 120.0);
    let beside = |along: f64, off: f64| {
        let (x, y) = between(from, to, 1.0 - (90.0 + along) / length);
        (x + off * angle.sin(), y - off * angle.cos())
    };
    svg.text(beside(0.0, 6.0), font, &name);
    (-3..=3)
        .for_each(|step| raster.take(beside(font.width(&name) * f64::from(step) / 6.0, 10.0), (16.0, 16.0)));
}

fn axes(svg: &mut Svg, scale: Scale) {
    let (font, rule, bottom) =
        (Font::sized(12.0), format!("{} stroke-opacity=\"0.18\"", stroke(GREY, 0.7, "")), CORNER.1 + SIZE.1);
    for value in (0..).step_by(scale.tick).take_while(|value| *value as f64 * scale.per_unit <= SIZE.0 + 0.1)
    {
        let (x, y) = scale.place((value as f64, value as f64));
        svg.line(&[(x, CORNER.1), (x, bottom)], &rule);
        svg.text((x, bottom + 17.0), font.centred(), &value.to_string());
        if y >= CORNER.1 - 0.1 {
            svg.line(&[(CORNER.0, y), (CORNER.0 + SIZE.0, y)], &rule);
            svg.text((CORNER.0 - 7.0, y + 4.0), font.ending(), &value.to_string());
        }
    }
    svg.rect(CORNER, SIZE, &format!("fill=\"none\" {}", stroke(INK, 1.2, "")));
    svg.text((CORNER.0 + SIZE.0 / 2.0, bottom + 38.0), Font::sized(14.0).centred(), "Liquid limit, LL");
    svg.text(
        (20.0, CORNER.1 + SIZE.1 / 2.0),
        Font { turn: -90.0, ..Font::sized(14.0).centred() },
        "Plasticity index, PI",
    );
}

/// The chart with `samples` on it, and the `changed` areas shaded.
pub(crate) fn draw(chart: &Chart, stamp: &Stamp, samples: &[Plotted], changed: &[Vec<Constraint>]) -> String {
    let limits = |sample: &Plotted| (sample.ll.to_f64(), sample.pi.to_f64());
    // A zone or a change that starts at a high limit must be in view too.
    let bounds = chart.zones.iter().map(|zone| &zone.bounds).chain(changed).flatten();
    let starts = bounds.filter(|bound| bound.form.0.len() == 1).filter_map(|bound| {
        let at = (bound.range.low.as_ref()?.at.to_f64() * 1.15).min(1000.0);
        Some(if bound.form.mentions(Input::Ll) { (at, 0.0) } else { (0.0, at) })
    });
    let scale = Scale::holding(samples.iter().map(limits).chain(starts));
    let (map, mut svg) = (Map::new(chart, scale), Svg::default());
    map.fill(&mut svg);
    axes(&mut svg, scale);
    for halves in changed.iter().map(|area| scale.halves(area)) {
        let polygon = clip(&FRAME, &halves);
        let edge = if area(&polygon) < 40.0 { stroke(ACCENT, 7.0, "") } else { String::new() };
        svg.polygon(
            &polygon,
            &format!("fill=\"{ACCENT}\" opacity=\"0.55\" stroke-linejoin=\"round\" {edge}"),
        );
    }
    map.outline(&mut svg);

    let mut raster = Raster::new(CORNER, SIZE, |point| map.zone_at(point));
    for (name, line) in &chart.lines {
        name_line(&mut svg, &mut raster, name, &scale.halves(std::slice::from_ref(line)));
    }
    let is_few = samples.len() <= MAX_NAMED;
    for sample in samples {
        let (place, title) =
            (scale.place(limits(sample)), format!("{}: LL {}, PI {}", sample.id, sample.ll, sample.pi));
        svg.dot(
            place,
            if is_few { 4.0 } else { 2.6 },
            &format!("fill=\"{INK}\" stroke=\"#fff\" stroke-width=\"0.7\""),
            &title,
        );
        // A cloud of points would leave no room at all, so there the labels go over it.
        if samples.len() <= 10 * MAX_NAMED {
            raster.take(place, (6.0, 6.0));
        }
    }
    map.label(&mut svg, &mut raster);
    for sample in samples.iter().filter(|_| is_few) {
        let (font, (x, y)) =
            (Font { halo: true, ..Font::sized(11.0).centred() }, scale.place(limits(sample)));
        let id = font.fit(&sample.id, 120.0);
        let size = (font.width(&id), 9.0);
        let around = [
            (1.0, 0.0),
            (-1.0, 0.0),
            (0.0, -1.0),
            (0.0, 1.0),
            (0.8, -1.0),
            (-0.8, -1.0),
            (0.8, 1.0),
            (-0.8, 1.0),
        ];
        let places = around.map(|(dx, dy)| (x + dx * (size.0 / 2.0 + 8.0), y + dy * 13.0));
        // An id is left out if it could be taken for that of another point.
        let gap = |place: Xy, (x, y): Xy| ((x - place.0).abs() - size.0 / 2.0).max(0.0).hypot(y - place.1);
        let is_clear = |place: Xy| {
            samples
                .iter()
                .map(|other| scale.place(limits(other)))
                .all(|other| other == (x, y) || gap(place, other) > gap(place, (x, y)) + 4.0)
        };
        places
            .into_iter()
            .find(|place| raster.is_free(*place, size) && is_clear(*place))
            .inspect(|place| put(&mut svg, &mut raster, *place, font, &id));
    }

    let small = Font::sized(12.0).grey();
    svg.text((CORNER.0, 30.0), Font::sized(18.0).bold(), "Plasticity chart");
    let plotted = if samples.is_empty() {
        String::new()
    } else {
        format!("{} with limits. ", count(samples.len(), "sample"))
    };
    svg.text(
        (CORNER.0, 50.0),
        small,
        &small
            .fit(&format!("{plotted}Zones for a soil that is all fines, from the rule set {stamp}"), SIZE.0),
    );
    let notes = [
        (
            map.labels.iter().any(|label| label.contains(" or ")),
            "After “or” stands the symbol for a soil whose liquid limit falls far on oven drying.",
        ),
        (!chart.warned.is_empty(), "Results beyond the dashed line get a warning."),
        (!changed.is_empty(), "The dark area changes, for soils that meet the rest of the condition."),
    ];
    let notes: Vec<&str> = notes.into_iter().filter_map(|(wanted, note)| wanted.then_some(note)).collect();
    let bottom =
        svg.lines((CORNER.0, CORNER.1 + SIZE.1 + 48.0), small, &small.wrap(&notes.join(" "), SIZE.0));
    svg.finish((CORNER.0 + SIZE.0 + 28.0, bottom + 12.0), "Plasticity chart")
}
