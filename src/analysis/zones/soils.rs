//! The soils that a chart shows, and the zones into which the rules divide them.

use std::collections::BTreeSet;

use crate::exact::Num;
use crate::region::{Ending, Literal, NotProved, Piece, Region, Walker};
use crate::rules::{Atom, Leaf, RuleSet};
use crate::sample::{Constraint, Input, Linear, Size};

/// A convex part of a chart, bounded by constraints on the inputs of its axes.
pub(crate) struct Zone<'r> {
    /// `None` where the rules give no class, or have a gap or an overlap.
    pub leaf: Option<&'r Leaf>,
    pub bounds: Vec<Constraint>,
    /// Whether one of the bounds compares a rounded value.
    pub is_rounded: bool,
}

/// Whether any branch that the start leads to depends on an input that is `wanted`.
pub(super) fn depends_on(rules: &RuleSet, wanted: impl Fn(Input) -> bool) -> bool {
    let nodes = rules.nodes.iter().filter(|node| node.linked);
    nodes
        .flat_map(|node| &node.branches)
        .filter_map(|branch| branch.when.as_ref())
        .flat_map(|when| when.cond.atoms())
        .any(|atom| atom.constraint.form.inputs().any(&wanted))
}

/// The names of the inputs that bound the zones but are not axes of the chart.
pub(super) fn inputs_off_chart<'z>(
    rules: &RuleSet,
    zones: impl IntoIterator<Item = &'z Zone<'z>>,
    is_axis: fn(Input) -> bool,
) -> Vec<String> {
    let bounds = zones.into_iter().flat_map(|zone| &zone.bounds);
    let inputs: BTreeSet<Input> = bounds.flat_map(|bound| bound.form.inputs()).collect();
    let others = inputs.into_iter().filter(|input| !is_axis(*input));
    others.map(|input| rules.scheme.name(input)).collect()
}

/// What each larger sieve passes of a soil that is all finer than `largest`.
pub(super) fn all_passing(rules: &RuleSet, largest: Size) -> impl Iterator<Item = (Input, Linear)> {
    let larger = rules
        .passing_sizes
        .iter()
        .filter(move |size| **size > largest);
    larger.map(|size| (Input::Passing(*size), Num::HUNDRED.into()))
}

/// The soils that a chart shows. None has a flag, and some inputs follow from the others.
pub(super) struct ChartSoils<'r, 'b> {
    pub walker: Walker<'r, 'b>,
    /// The inputs that are determined, each with its formula.
    pub formulas: Vec<(Input, Linear)>,
    pub region: Region,
}

impl<'r, 'b> ChartSoils<'r, 'b> {
    pub fn new(
        walker: Walker<'r, 'b>,
        mut formulas: Vec<(Input, Linear)>,
    ) -> Result<Self, NotProved> {
        let flags = walker.rules.scheme.inputs().filter(|input| input.is_flag());
        formulas.extend(flags.map(|flag| (flag, Num::ZERO.into())));
        let mut region = walker.every_soil()?;
        for (input, formula) in &formulas {
            region.require(&Linear::from(*input).equals(formula.clone()), walker.budget)?;
        }
        Ok(ChartSoils {
            walker,
            formulas,
            region,
        })
    }

    pub fn zones(&self) -> Result<Vec<Zone<'r>>, NotProved> {
        let mut zones = Vec::new();
        self.walker.groups(self.region.clone().into(), |cell| {
            let leaf = match cell.ending {
                Ending::Leaf(leaf, _) => Some(leaf),
                Ending::NoClass(_) | Ending::Fault(..) => None,
            };
            zones.push(Zone {
                leaf,
                bounds: self.bounds(&cell.piece),
                is_rounded: cell.piece.cuts.iter().any(|cut| rounds(cut.atom)),
            });
            self.walker.budget.hold(zones.len())
        })?;
        Ok(zones)
    }

    pub fn bounds(&self, piece: &Piece) -> Vec<Constraint> {
        let cuts = piece.bounds().into_iter();
        cuts.map(|cut| self.substitute(cut)).collect()
    }

    /// The cut, with each determined input replaced by its formula.
    pub fn substitute(&self, cut: Literal) -> Constraint {
        let mut sum = Linear::from(Num::ZERO);
        for (input, weight) in &cut.form().0 {
            let value = match self.formulas.iter().find(|(other, _)| other == input) {
                Some((_, formula)) => formula.clone(),
                None => Linear::from(*input),
            };
            sum = sum.plus(value.times(weight));
        }
        sum.within(cut.range())
    }
}

fn rounds(atom: &Atom) -> bool {
    atom.left.step.is_some() || atom.right.step.is_some()
}
