//! Converts a liquid limit and a plasticity index to a position on the page.

use crate::render::svg::canvas::Xy;
use crate::render::svg::frame::Frame;
use crate::render::svg::zoned::geometry::{HalfPlane, clip};
use crate::sample::{Constraint, Input};

pub(super) const FRAME: Frame = Frame {
    left: 62.0,
    top: 66.0,
    width: 770.0,
    height: 462.0,
};

/// The polygon where a convex region shows on the chart.
pub(super) fn visible(halves: &[HalfPlane]) -> Vec<Xy> {
    clip(&FRAME.corners(), halves)
}

/// A position in the chart's own units.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    pub ll: f64,
    pub pi: f64,
}

/// Converts limits to pixels. Both axes have the same scale, so they are extended together.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    pub pixels_per_unit: f64,
    /// The distance between grid lines, in the chart's units.
    pub tick: usize,
}

impl Scale {
    /// The scale that has all the points in view.
    pub fn fitting(points: impl Iterator<Item = Limits>) -> Scale {
        let needed = points
            .map(|Limits { ll, pi }| ll.max(pi * FRAME.width / FRAME.height) * 1.04)
            .fold(100.0, f64::max);
        let tick = [10, 20, 50, 100]
            .into_iter()
            .find(|tick| needed <= *tick as f64 * 15.0)
            .unwrap_or(200);
        let highest_ll = (needed / tick as f64).ceil() * tick as f64;
        Scale {
            pixels_per_unit: FRAME.width / highest_ll,
            tick,
        }
    }

    pub fn place(self, Limits { ll, pi }: Limits) -> Xy {
        (
            FRAME.left + ll * self.pixels_per_unit,
            FRAME.bottom() - pi * self.pixels_per_unit,
        )
    }

    /// What a page needs to turn a position into limits: the plot area in the units of the
    /// `viewBox`, and the limits at its edges.
    pub fn plot_data(self) -> [(&'static str, String); 9] {
        let highest = |pixels: f64| format!("{:.0}", pixels / self.pixels_per_unit);
        [
            ("plot", "plasticity".into()),
            ("left", FRAME.left.to_string()),
            ("top", FRAME.top.to_string()),
            ("width", FRAME.width.to_string()),
            ("height", FRAME.height.to_string()),
            ("ll-min", "0".into()),
            ("ll-max", highest(FRAME.width)),
            ("pi-min", "0".into()),
            ("pi-max", highest(FRAME.height)),
        ]
    }

    /// The constraints as half-planes of the page, and last the one where PI is at most LL.
    pub fn half_planes(self, bounds: &[Constraint]) -> Vec<HalfPlane> {
        let mut halves = Vec::new();
        for bound in bounds {
            let ll = bound.form.weight(Input::Ll).to_f64();
            let pi = bound.form.weight(Input::Pi).to_f64();
            if let Some(low) = &bound.range.low {
                halves.push(self.half_plane(ll, pi, -low.at.to_f64()));
            }
            if let Some(high) = &bound.range.high {
                halves.push(self.half_plane(-ll, -pi, high.at.to_f64()));
            }
        }
        halves.push(self.half_plane(1.0, -1.0, 0.0));
        halves
    }

    /// Where `ll_weight * LL + pi_weight * PI + constant` is not negative.
    fn half_plane(self, ll_weight: f64, pi_weight: f64, constant: f64) -> HalfPlane {
        let a = ll_weight / self.pixels_per_unit;
        let b = -pi_weight / self.pixels_per_unit;
        let c = constant - a * FRAME.left - b * FRAME.bottom();
        HalfPlane { a, b, c }
    }
}
