//! The nearest values of each input that would give a sample another symbol.

use serde::{Serialize, Serializer};

use crate::engine::Boundary;
use crate::exact::Num;
use crate::render::data::json;
use crate::render::list;
use crate::sample::Scheme;

#[derive(Serialize)]
pub(super) struct NearBoundary<'r> {
    input: String,
    at: serde_json::Value,
    distance: serde_json::Value,
    symbols: Vec<&'r str>,
    borderline: bool,
    pub text: Description,
}

impl<'r> NearBoundary<'r> {
    pub fn new(boundary: Boundary<'r>, scheme: &Scheme) -> NearBoundary<'r> {
        NearBoundary {
            input: scheme.name(boundary.input),
            at: json::number(&boundary.at),
            distance: json::number(&boundary.distance),
            borderline: is_within_tolerance(&boundary),
            text: Description::new(&boundary, scheme),
            symbols: boundary.symbols,
        }
    }
}

/// A boundary in words.
pub(super) struct Description {
    change: String,
    distance: String,
    outcome: String,
}

impl Description {
    fn new(boundary: &Boundary, scheme: &Scheme) -> Description {
        let direction = match (boundary.upward, boundary.beyond) {
            (true, true) => "over",
            (true, false) => "up to",
            (false, true) => "under",
            (false, false) => "down to",
        };
        let change = format!(
            "{} {direction} {}",
            scheme.label(boundary.input.field()),
            boundary.at
        );
        let distance = if boundary.distance.is_zero() {
            "on the line".into()
        } else {
            format!("{} away", boundary.distance)
        };
        let mut outcome = format!("gives {}", list(&boundary.symbols, "or"));
        if is_within_tolerance(boundary) {
            outcome += " (within the borderline tolerance)";
        }
        Description {
            change,
            distance,
            outcome,
        }
    }

    /// The parts in the order that they are read.
    pub fn cells(&self) -> [&str; 3] {
        [&self.change, &self.distance, &self.outcome]
    }
}

/// Other programs expect a list of three strings.
impl Serialize for Description {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.cells().serialize(serializer)
    }
}

fn is_within_tolerance(boundary: &Boundary) -> bool {
    match &boundary.share {
        Some(share) if boundary.beyond => *share < Num::ONE,
        Some(share) => *share <= Num::ONE,
        None => false,
    }
}
