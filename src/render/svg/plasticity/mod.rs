//! The plasticity chart, with its zones and their labels taken from the rules.

mod scale;
mod zones;

use self::scale::{FRAME, Limits, Scale, visible};
use super::canvas::{Svg, dashed, stroke};
use super::colour::{ACCENT, GREY, INK};
use super::zoned::geometry::area;
use super::zoned::{self, Dot, NOTE, ROUNDING_NOTE, Space, ZoneMap};
use crate::analysis::Chart;
use crate::exact::Num;
use crate::render::count;
use crate::rules::RuleSet;
use crate::sample::{Constraint, Field, Input, Origin, Sample};

const TITLE: &str = "Plasticity chart";

/// A sample's place on the chart.
pub(crate) struct PlasticityPoint {
    id: String,
    ll: Num,
    pi: Num,
}

impl PlasticityPoint {
    /// `None` for a sample without both limits.
    pub fn new(id: &str, sample: &Sample) -> Option<PlasticityPoint> {
        let ll = sample
            .get(Field::Ll)
            .filter(|ll| sample.origin(Field::Ll) != Origin::NonPlastic && !ll.is_zero())?;
        Some(PlasticityPoint {
            id: id.to_owned(),
            ll: ll.clone(),
            pi: sample.get(Field::Pi)?.clone(),
        })
    }

    fn dot(&self, scale: Scale) -> Dot<'_> {
        Dot {
            id: &self.id,
            place: scale.place(self.limits()),
            results: format!("LL {}, PI {}", self.ll, self.pi),
        }
    }

    fn limits(&self) -> Limits {
        Limits {
            ll: self.ll.to_f64(),
            pi: self.pi.to_f64(),
        }
    }
}

/// The chart with `samples` on it, and the `changed` areas shaded.
pub(crate) fn draw(
    chart: &Chart,
    rules: &RuleSet,
    samples: &[PlasticityPoint],
    changed: &[Vec<Constraint>],
) -> String {
    let scale = choose_scale(chart, samples, changed);
    let map = zones::zone_map(rules, chart, scale);
    let mut svg = Svg::default();
    map.draw_fills(&mut svg);
    draw_axes(&mut svg, scale);
    shade_changes(&mut svg, scale, changed);
    map.draw_outlines(&mut svg, &dashed(INK, 1.2, "7 4"));

    // Each of these keeps clear of those before it.
    let mut space = Space::new(&map);
    label_lines(&mut svg, &mut space, scale, chart);
    let dots: Vec<Dot> = samples.iter().map(|sample| sample.dot(scale)).collect();
    zoned::draw_samples(&mut svg, &mut space, &dots);
    zoned::label_zones(&mut svg, &mut space, &map);
    zoned::label_samples(&mut svg, &mut space, &dots);

    draw_heading(&mut svg, rules, samples.len());
    let notes = notes(chart, &map, changed);
    let bottom = svg.paragraph(
        (FRAME.left, FRAME.bottom() + 48.0),
        NOTE,
        &notes,
        FRAME.width,
    );
    svg.finish((FRAME.right() + 28.0, bottom + 12.0), TITLE)
}

/// A scale that shows every sample, and the start of every zone and change.
fn choose_scale(chart: &Chart, samples: &[PlasticityPoint], changed: &[Vec<Constraint>]) -> Scale {
    let regions = chart.zones.iter().map(|zone| &zone.bounds).chain(changed);
    let starts = regions.flatten().filter_map(just_past_lower_bound);
    Scale::fitting(samples.iter().map(PlasticityPoint::limits).chain(starts))
}

/// A point on an axis a little past a lower bound on LL alone or on PI alone.
fn just_past_lower_bound(bound: &Constraint) -> Option<Limits> {
    if bound.form.0.len() != 1 {
        return None;
    }
    let low = bound.range.low.as_ref()?;
    let at = (low.at.to_f64() * 1.15).min(1000.0);
    if bound.form.mentions(Input::Ll) {
        Some(Limits { ll: at, pi: 0.0 })
    } else {
        Some(Limits { ll: 0.0, pi: at })
    }
}

fn draw_axes(svg: &mut Svg, scale: Scale) {
    let grid = format!("{} stroke-opacity=\"0.18\"", stroke(GREY, 0.7));
    for tick in (0_u32..).step_by(scale.tick) {
        let at = f64::from(tick);
        if at * scale.pixels_per_unit > FRAME.width + 0.1 {
            break;
        }
        let (x, y) = scale.place(Limits { ll: at, pi: at });
        svg.line(&[(x, FRAME.top), (x, FRAME.bottom())], &grid);
        FRAME.label_x(svg, x, &tick.to_string());
        if y >= FRAME.top - 0.1 {
            svg.line(&[(FRAME.left, y), (FRAME.right(), y)], &grid);
            FRAME.label_y(svg, y, &tick.to_string());
        }
    }
    svg.group(&scale.plot_data(), |svg| {
        FRAME.draw_border(svg, "Liquid limit, LL", "Plasticity index, PI");
    });
}

fn shade_changes(svg: &mut Svg, scale: Scale, changed: &[Vec<Constraint>]) {
    for bounds in changed {
        let polygon = visible(&scale.half_planes(bounds));
        let mut style = format!("fill=\"{ACCENT}\" opacity=\"0.55\" stroke-linejoin=\"round\" ");
        // A change along a line or at a point would be invisible without a thick border.
        if area(&polygon) < 40.0 {
            style += &stroke(ACCENT, 7.0);
        }
        svg.polygon(&polygon, &style);
    }
}

fn label_lines(svg: &mut Svg, space: &mut Space, scale: Scale, chart: &Chart) {
    for (name, line) in &chart.lines {
        let halves = scale.half_planes(std::slice::from_ref(line));
        zoned::label_line(svg, space, FRAME, name, halves[0]);
    }
}

fn draw_heading(svg: &mut Svg, rules: &RuleSet, sample_count: usize) {
    let stamp = rules.stamp();
    let mut subtitle = format!("Zones for a soil that is all fines, from the rule set {stamp}");
    if sample_count > 0 {
        subtitle = format!("{} with limits. {subtitle}", count(sample_count, "sample"));
    }
    zoned::draw_heading(svg, FRAME, TITLE, &subtitle);
}

/// The sentences under the chart that say how to read it.
fn notes(chart: &Chart, map: &ZoneMap, changed: &[Vec<Constraint>]) -> String {
    let mut notes = Vec::new();
    if map
        .labels()
        .any(|(_, label)| label.symbol.contains(zones::OR))
    {
        notes.push("The symbol after “or” applies if oven drying greatly lowers the liquid limit.");
    }
    if chart.zones.iter().any(|zone| zone.is_rounded) {
        notes.push(ROUNDING_NOTE);
    }
    if chart.warned.is_empty() {
        notes.push("On the dashed line, PI equals LL.");
    } else {
        notes.push("Results beyond the dashed line get a warning.");
    }
    if !changed.is_empty() {
        notes.push("Soils in the dark area change class if they meet the rest of the condition.");
    }
    notes.join(" ")
}
