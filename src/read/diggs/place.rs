//! Where a test or a sample is: its hole, and its depth down that hole.

use super::document::{Document, depth_systems};
use super::element::Element;
use crate::exact::Num;

/// A hole, and a depth if one is given.
#[derive(Clone, Default)]
pub struct Place<'d> {
    /// The hole's id.
    pub hole: Option<&'d str>,
    pub extent: Option<Extent<'d>>,
}

/// A depth, or a range of them.
#[derive(Clone)]
pub struct Extent<'d> {
    /// The id of the system that it is measured in.
    system: &'d str,
    /// It is empty if the file does not state it.
    pub unit: &'d str,
    pub top: Num,
    /// As it is written.
    pub top_text: &'d str,
    /// Written in one way, so that `3.0` is `3.00`.
    pub bottom: Option<String>,
}

/// A hole and a top depth, which several samples may share. Depths in different systems are never
/// the same, as they may be measured from different points.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Level<'d> {
    hole: &'d str,
    system: &'d str,
    top: String,
}

impl<'d> Place<'d> {
    /// The place of a `Sample`, from the activity that produced it.
    pub fn of_sample(document: &'d Document, sample: &'d Element) -> Place<'d> {
        let activity = document.follow(sample, "samplingActivityRef");
        let hole = activity.and_then(|activity| activity.child("samplingFeatureRef")?.reference());
        let produced = document.follow(sample, "sampleProducedRef");
        let location = produced
            .and_then(|produced| document.follow(produced, "location"))
            .or_else(|| document.follow(activity?, "samplingLocation"));
        Place::new(document, hole, location)
    }

    /// `location` is a `PointLocation` or a `LinearExtent`.
    pub fn new(
        document: &'d Document,
        hole: Option<&'d str>,
        location: Option<&'d Element>,
    ) -> Place<'d> {
        let extent = location.and_then(|location| Extent::read(document, hole, location));
        Place { hole, extent }
    }

    pub fn level(&self) -> Option<Level<'d>> {
        let extent = self.extent.as_ref()?;
        Some(Level {
            hole: self.hole?,
            system: extent.system,
            top: extent.top.exact(),
        })
    }

    pub fn bottom(&self) -> Option<&str> {
        self.extent.as_ref()?.bottom.as_deref()
    }
}

impl<'d> Extent<'d> {
    /// `None` for a location that is not along a line, such as one with three coordinates.
    fn read(
        document: &'d Document,
        hole: Option<&str>,
        location: &'d Element,
    ) -> Option<Extent<'d>> {
        let position = location.child("pos").or(location.child("posList"))?;
        let attribute = |name| match position.attribute(name) {
            "" => location.attribute(name).trim(),
            own => own.trim(),
        };
        let numbers: Vec<&str> = position.text().split_whitespace().take(3).collect();
        let most = if position.name == "pos" { 1 } else { 2 };
        if !matches!(attribute("srsDimension"), "" | "1") || numbers.len() > most {
            return None;
        }
        let top_text = *numbers.first()?;
        let top = Num::parse(top_text)?;
        let bottom = numbers.get(1).and_then(|text| Num::parse(text));

        // Files often misspell the system's id, which does not matter if the hole has only one.
        let named = attribute("srsName").trim_start_matches('#');
        let system = document.get(named).or_else(|| {
            let mut systems = depth_systems(document.get(hole?)?);
            systems.next().filter(|_| systems.next().is_none())
        });
        Some(Extent {
            system: system.map_or(named, Element::id),
            unit: system
                .and_then(|system| unit(document, system))
                .unwrap_or_default(),
            bottom: bottom
                .filter(|bottom| *bottom != top)
                .map(|bottom| bottom.exact()),
            top,
            top_text,
        })
    }
}

/// A system's unit is in its method. DIGGS 3 refers to a published one, such as `md_ft`.
fn unit<'d>(document: &'d Document, system: &'d Element) -> Option<&'d str> {
    match document.follow(system, "lrm") {
        Some(method) => Some(method.child_text("units")),
        None => Some(system.child("lrm")?.reference()?.rsplit_once("#md_")?.1),
    }
}
