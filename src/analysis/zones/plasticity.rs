//! The zones of the plasticity chart, worked out from the rules for a soil that is all fines.

use super::error::ChartError;
use super::soils::{ChartSoils, Zone, all_passing, depends_on, inputs_off_chart};
use crate::analysis::minimize::Clause;
use crate::exact::Num;
use crate::region::{Budget, NotProved, Walker};
use crate::rules::{Cond, RuleSet, Term};
use crate::sample::{Constraint, Form, Input, Linear};

/// What a rule set puts on the chart.
pub(crate) struct Chart<'r> {
    /// For a soil whose liquid limit is unchanged by oven drying.
    pub zones: Vec<Zone<'r>>,
    /// For a soil whose liquid limit falls to zero after oven drying.
    pub dried: Vec<Zone<'r>>,
    /// The areas where, according to a warning, no natural soil plots.
    pub warned: Vec<Vec<Constraint>>,
    /// The lines that have a label, each as a constraint that ends on it.
    pub lines: Vec<(&'r str, Constraint)>,
}

fn is_axis(input: Input) -> bool {
    matches!(input, Input::Ll | Input::Pi)
}

fn is_on_chart(form: &Form) -> bool {
    form.inputs().all(is_axis)
}

/// The clauses as areas of the chart; empty unless each of them restricts LL or PI.
pub(crate) fn areas(clauses: &[Clause]) -> Vec<Vec<Constraint>> {
    let mut areas = Vec::new();
    for clause in clauses {
        let cuts = clause.iter().filter(|cut| is_on_chart(cut.form()));
        let bounds: Vec<Constraint> = cuts.map(|cut| cut.constraint()).collect();
        if bounds.is_empty() {
            return Vec::new();
        }
        areas.push(bounds);
    }
    areas
}

/// The zones of the plasticity chart.
pub(crate) fn chart<'r>(rules: &'r RuleSet, budget: &Budget) -> Result<Chart<'r>, ChartError> {
    let id = rules.id().to_owned();
    if !depends_on(rules, |input| input.family() == Input::Ll) {
        return Err(ChartError::LimitsUnused { id });
    }
    let walker = Walker { rules, budget };
    let unchanged_by_drying = pure_fines(walker, Input::Ll.into())?;
    let lost_in_drying = pure_fines(walker, Num::ZERO.into())?;
    let chart = Chart {
        warned: unchanged_by_drying.warned_areas()?,
        zones: unchanged_by_drying.zones()?,
        dried: lost_in_drying.zones()?,
        lines: labelled_lines(rules),
    };

    let inputs = inputs_off_chart(rules, chart.zones.iter().chain(&chart.dried), is_axis);
    if !inputs.is_empty() {
        return Err(ChartError::OtherInputs { id, inputs });
    }
    Ok(chart)
}

/// The soils that the chart shows: all fines, with a given liquid limit after oven drying.
fn pure_fines<'r, 'b>(
    walker: Walker<'r, 'b>,
    ll_oven: Linear,
) -> Result<ChartSoils<'r, 'b>, NotProved> {
    let mut formulas = vec![
        (Input::Gravel, Num::ZERO.into()),
        (Input::Sand, Num::ZERO.into()),
        (Input::Fines, Num::HUNDRED.into()),
        (Input::LlOven, ll_oven),
    ];
    formulas.extend(all_passing(walker.rules, walker.rules.scheme.sizes.fines));
    ChartSoils::new(walker, formulas)
}

impl<'r> ChartSoils<'r, '_> {
    /// The areas beyond the upper limit of natural soils.
    fn warned_areas(&self) -> Result<Vec<Vec<Constraint>>, NotProved> {
        let mut areas = Vec::new();
        for warning in &self.walker.rules.warnings {
            let cond = &warning.when.cond;
            if self.is_upper_limit(cond)? {
                let pieces = self.walker.where_holds(self.region.clone().into(), cond)?;
                areas.extend(pieces.iter().map(|piece| self.bounds(piece)));
            }
        }
        areas.retain(|area| area.iter().all(|bound| is_on_chart(&bound.form)));
        Ok(areas)
    }

    /// Whether a warning marks the upper limit of natural soils: it is given wherever PI equals LL,
    /// but not for every non-plastic soil. No other warning belongs on the chart.
    fn is_upper_limit(&self, cond: &'r Cond) -> Result<bool, NotProved> {
        let pi = || Linear::from(Input::Pi);
        let diagonal = [pi().equals(Input::Ll), pi().at_least(Num::ONE)];
        let non_plastic = [pi().equals(Num::ZERO)];
        Ok(self.holds_along(&diagonal, cond)? && !self.holds_along(&non_plastic, cond)?)
    }

    fn holds_along(&self, edge: &[Constraint], cond: &'r Cond) -> Result<bool, NotProved> {
        match self.region.satisfying(edge, self.walker.budget)? {
            Some(soils) => Ok(self.walker.where_fails(soils.into(), cond)?.is_empty()),
            None => Ok(true),
        }
    }
}

/// For each labelled definition, the first comparison with it that lies on the chart.
fn labelled_lines(rules: &RuleSet) -> Vec<(&str, Constraint)> {
    let label_of = |term: &Term| rules.definitions.get(&term.text)?.label.as_deref();
    let mut lines: Vec<(&str, Constraint)> = Vec::new();
    for atom in rules.conditions().flat_map(|when| when.cond.atoms()) {
        let Some(label) = label_of(&atom.right).or(label_of(&atom.left)) else {
            continue;
        };
        let is_new = lines.iter().all(|(other, _)| *other != label);
        if is_new && is_on_chart(&atom.constraint.form) {
            lines.push((label, atom.constraint.clone()));
        }
    }
    lines
}
