//! A region together with the comparisons that it was cut along.

use std::sync::Arc;

use super::Region;
use crate::exact::Interval;
use crate::rules::{Atom, Relation};
use crate::sample::Constraint;
use crate::sample::Form;

/// One side of a comparison that a region was cut along.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Literal<'r> {
    pub atom: &'r Arc<Atom>,
    /// An index into the atom's sides; 0 is where it holds.
    pub side: usize,
}

impl<'r> Literal<'r> {
    pub fn form(self) -> &'r Form {
        &self.atom.constraint.form
    }

    pub fn range(self) -> &'r Interval {
        &self.atom.sides[self.side].1
    }

    pub fn constraint(self) -> Constraint {
        Constraint {
            form: self.form().clone(),
            range: self.range().clone(),
        }
    }

    /// Whether this is the side on which the comparison is true.
    pub fn holds(self) -> bool {
        self.side == 0
    }

    /// Whether this cut makes `other` unnecessary, as a tighter bound on the same expression.
    fn implies(self, other: Literal) -> bool {
        let reaches = |beyond: Literal| beyond.range().meets(self.range());
        self.form() == other.form() && !other.opposites().any(reaches)
    }

    /// The other sides of the same comparison.
    pub fn opposites(self) -> impl Iterator<Item = Literal<'r>> {
        (0..self.atom.sides.len())
            .filter(move |side| *side != self.side)
            .map(move |side| Literal { side, ..self })
    }

    pub fn relation(self) -> Relation {
        self.atom.sides[self.side].0
    }
}

/// A region, with the cuts that made it.
#[derive(Clone, Debug)]
pub(crate) struct Piece<'r> {
    pub region: Region,
    pub cuts: Vec<Literal<'r>>,
}

impl<'r> Piece<'r> {
    /// The cuts, without those that a later cut implies.
    pub fn bounds(&self) -> Vec<Literal<'r>> {
        let mut bounds: Vec<Literal> = Vec::new();
        for cut in &self.cuts {
            bounds.retain(|earlier| !cut.implies(*earlier));
            bounds.push(*cut);
        }
        bounds
    }
}

impl From<Region> for Piece<'_> {
    fn from(region: Region) -> Self {
        Piece {
            region,
            cuts: Vec::new(),
        }
    }
}
