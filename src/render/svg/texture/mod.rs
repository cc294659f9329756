//! The triangle of sand, silt and clay, with its zones and their labels taken from the rules.

mod triangle;

use self::triangle::FRAME;
use super::canvas::{Svg, stroke};
use super::colour::INK;
use super::zoned::{self, Dot, Label, NOTE, ROUNDING_NOTE, Space, ZoneMap};
use crate::analysis::Zone;
use crate::engine::NO_CLASS;
use crate::exact::Num;
use crate::render::count;
use crate::rules::RuleSet;
use crate::sample::{Input, Sample, Size};

const TITLE: &str = "Texture triangle";

/// A sample's place on the triangle, in percent of the part that is not gravel.
pub(crate) struct TexturePoint {
    id: String,
    silt: f64,
    clay: f64,
}

impl TexturePoint {
    /// `None` for a sample without all of its fractions, or one that is all gravel.
    pub fn new(id: &str, sample: &Sample) -> Option<TexturePoint> {
        let clay = sample.input(Input::Passing(Size::CLAY))?;
        let silt = sample.input(Input::Fines)? - &clay;
        let whole = (Num::HUNDRED - &sample.input(Input::Gravel)?).to_f64();
        (whole > 0.0).then(|| TexturePoint {
            id: id.to_owned(),
            silt: silt.to_f64() * 100.0 / whole,
            clay: clay.to_f64() * 100.0 / whole,
        })
    }

    fn dot(&self) -> Dot<'_> {
        let sand = (100.0 - self.silt - self.clay).max(0.0);
        let [sand, silt, clay] = [sand, self.silt, self.clay].map(|it| (it * 10.0).round() / 10.0);
        Dot {
            id: &self.id,
            place: triangle::place(self.silt, self.clay),
            results: format!("sand {sand}, silt {silt}, clay {clay}"),
        }
    }
}

/// The triangle with `samples` on it.
pub(crate) fn draw(zones: &[Zone], rules: &RuleSet, samples: &[TexturePoint]) -> String {
    let mut map = ZoneMap::new(FRAME);
    for zone in zones {
        map.add(label(rules, zone), triangle::half_planes(&zone.bounds));
    }
    let mut svg = Svg::default();
    map.draw_fills(&mut svg);
    svg.group(&triangle::plot_data(), |svg| {
        triangle::draw_axes(svg, rules.scheme.sizes);
    });
    map.draw_outlines(&mut svg, &stroke(INK, 1.6));

    // Each of these keeps clear of those before it.
    let mut space = Space::new(&map);
    space.reserve_outside_zones();
    let dots: Vec<Dot> = samples.iter().map(TexturePoint::dot).collect();
    zoned::draw_samples(&mut svg, &mut space, &dots);
    let unnamed = zoned::label_zones(&mut svg, &mut space, &map);
    zoned::label_samples(&mut svg, &mut space, &dots);

    let mut subtitle = format!("Zones from the rule set {}", rules.stamp());
    if !samples.is_empty() {
        subtitle = format!("{}. {subtitle}", count(samples.len(), "sample"));
    }
    zoned::draw_heading(&mut svg, FRAME, TITLE, &subtitle);
    let corner = (FRAME.left, FRAME.bottom() + 72.0);
    let bottom = svg.paragraph(corner, NOTE, &notes(rules, zones, &unnamed), FRAME.width);
    svg.finish((FRAME.right() + 50.0, bottom + 12.0), TITLE)
}

fn label(rules: &RuleSet, zone: &Zone) -> Label {
    Label {
        symbol: zone.leaf.map_or(NO_CLASS, |leaf| &leaf.symbol).to_owned(),
        name: zone.leaf.map(|leaf| rules.group(leaf, &[]).name),
        is_hatched: false,
    }
}

/// The sentences under the triangle, starting with the names that did not fit in their zones.
fn notes(rules: &RuleSet, zones: &[Zone], unnamed: &[&Label]) -> String {
    let mut notes = Vec::new();
    for Label { symbol, name, .. } in unnamed {
        notes.extend(name.as_ref().map(|name| format!("{symbol}: {name}.")));
    }
    if rules.scheme.sizes.has_gravel() {
        let note = "The zones are for a soil with no gravel. A sample is plotted without its \
                    gravel, so its class may differ from its zone.";
        notes.push(note.into());
    }
    if zones.iter().any(|zone| zone.is_rounded) {
        notes.push(ROUNDING_NOTE.into());
    }
    notes.join(" ")
}
