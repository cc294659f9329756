//! Sets of soils as exact linear constraints, and the walker that takes them down a tree.

mod budget;
mod cell;
mod distance;
mod piece;
mod simplex;
mod soils;
mod walker;

pub use budget::{Budget, NotProved};
pub(crate) use cell::{Cases, Ending, Fault, RegionCell, Step};
pub(crate) use piece::{Literal, Piece};
use simplex::{Direction, Tableau};
pub(crate) use soils::{Leeway, any_values, every_soil, every_typed_sample, soils_like};
pub(crate) use walker::Walker;

use crate::exact::{Interval, Num};
use crate::sample::{Constraint, Form, Input, Linear};

/// A convex set of soils. It is never empty: it carries one of its own points as proof.
#[derive(Clone, Debug)]
pub(crate) struct Region {
    /// Sorted by input. It has every input that a constraint will name.
    axes: Vec<Axis>,
    /// The constraints on more than one input.
    rows: Vec<Constraint>,
}

#[derive(Clone, Debug)]
struct Axis {
    input: Input,
    range: Interval,
    /// This coordinate of the region's point.
    at: Num,
}

impl Region {
    /// The box with these non-empty ranges, which are sorted by input.
    fn new(ranges: impl Iterator<Item = (Input, Interval)>) -> Region {
        let axes = ranges.map(|(input, range)| Axis {
            input,
            at: range.simplest(&Num::ZERO),
            range,
        });
        Region {
            axes: axes.collect(),
            rows: Vec::new(),
        }
    }

    fn index(&self, input: Input) -> usize {
        // The built-in inputs come first, and nearly every region has them all.
        match Input::NAMED.iter().position(|named| *named == input) {
            Some(usual) if self.axes.get(usual).is_some_and(|axis| axis.input == input) => usual,
            _ => self.axes.partition_point(|axis| axis.input < input),
        }
    }

    pub fn inputs(&self) -> impl Iterator<Item = Input> {
        self.axes.iter().map(|axis| axis.input)
    }

    /// Whether the input was given exactly one value.
    pub fn is_fixed(&self, input: Input) -> bool {
        self.axes[self.index(input)].range.only().is_some()
    }

    /// The form's value at the region's point.
    fn value_at_point(&self, form: &Form) -> Num {
        match form.0.as_slice() {
            [(input, _)] => self.axes[self.index(*input)].at.clone(),
            terms => terms.iter().fold(Num::ZERO, |sum, (input, weight)| {
                sum + weight * &self.axes[self.index(*input)].at
            }),
        }
    }

    /// The constraint with fixed inputs replaced by their values, so that it links as few inputs as possible.
    fn reduced(&self, form: &Form, range: &Interval) -> Constraint {
        if form.0.len() == 1 || !form.inputs().any(|input| self.is_fixed(input)) {
            return Constraint {
                form: form.clone(),
                range: range.clone(),
            };
        }
        let mut rest = Linear::constant(Num::ZERO);
        for (input, weight) in &form.0 {
            match self.axes[self.index(*input)].range.only() {
                Some(value) => rest.constant = &rest.constant + weight * value,
                None => rest.form.0.push((*input, weight.clone())),
            }
        }
        rest.within(range)
    }

    /// The part of the region where `form` lies in `range`, if there is any.
    pub fn part(
        &self,
        form: &Form,
        range: &Interval,
        budget: &Budget,
    ) -> Result<Option<Region>, NotProved> {
        budget.spend(1)?;
        // The commonest answer needs no copy of the constraint.
        if let [(input, _)] = form.0.as_slice()
            && !self.axes[self.index(*input)].range.meets(range)
        {
            return Ok(None);
        }
        let constraint = self.reduced(form, range);
        let known = match constraint.form.0.as_slice() {
            [] => return Ok(constraint.range.contains(&Num::ZERO).then(|| self.clone())),
            [(input, _)] => Some(&self.axes[self.index(*input)].range),
            _ => self
                .rows
                .iter()
                .find(|row| row.form == constraint.form)
                .map(|row| &row.range),
        };
        if constraint.range.is_empty() || known.is_some_and(|known| !known.meets(&constraint.range))
        {
            return Ok(None);
        }
        budget.spend(2 + self.rows.len() / 4)?;
        let mut part = self.clone();
        part.tighten(&constraint);
        if constraint
            .range
            .contains(&part.value_at_point(&constraint.form))
        {
            return Ok(Some(part));
        }
        let (linked, mut tableau) = part.tableau(constraint.form.inputs(), budget);
        if !tableau.solve()? {
            return Ok(None);
        }
        for (index, value) in linked.into_iter().zip(tableau.point()) {
            part.axes[index].at = value;
        }
        Ok(Some(part))
    }

    /// The part of the region where every constraint holds, if there is any.
    pub fn within<'c>(
        &self,
        constraints: impl IntoIterator<Item = (&'c Form, &'c Interval)>,
        budget: &Budget,
    ) -> Result<Option<Region>, NotProved> {
        let mut region = self.clone();
        for (form, range) in constraints {
            if !region.narrow(form, range, budget)? {
                return Ok(None);
            }
        }
        Ok(Some(region))
    }

    /// [`Region::within`] for whole constraints.
    pub fn satisfying<'c>(
        &self,
        constraints: impl IntoIterator<Item = &'c Constraint>,
        budget: &Budget,
    ) -> Result<Option<Region>, NotProved> {
        let constraints = constraints.into_iter().map(|it| (&it.form, &it.range));
        self.within(constraints, budget)
    }

    /// Keeps only the part where `form` lies in `range`. If there is none, it returns `false` and
    /// leaves the region unchanged.
    pub fn narrow(
        &mut self,
        form: &Form,
        range: &Interval,
        budget: &Budget,
    ) -> Result<bool, NotProved> {
        if range.contains(&self.value_at_point(form)) {
            budget.spend(1)?;
            self.tighten(&self.reduced(form, range));
            return Ok(true);
        }
        let Some(part) = self.part(form, range, budget)? else {
            return Ok(false);
        };
        *self = part;
        Ok(true)
    }

    /// [`Region::narrow`] for a whole constraint.
    pub fn require(&mut self, constraint: &Constraint, budget: &Budget) -> Result<bool, NotProved> {
        self.narrow(&constraint.form, &constraint.range, budget)
    }

    /// Records a reduced constraint, without moving the point.
    fn tighten(&mut self, constraint: &Constraint) {
        match constraint.form.0.as_slice() {
            [] => {}
            [(input, _)] => {
                let index = self.index(*input);
                self.axes[index].range.narrow(&constraint.range);
            }
            _ => match self.rows.iter_mut().find(|row| row.form == constraint.form) {
                Some(row) => row.range.narrow(&constraint.range),
                None => self.rows.push(constraint.clone()),
            },
        }
    }

    /// Every value that the input has in the region.
    pub fn range(&self, input: Input, budget: &Budget) -> Result<Interval, NotProved> {
        let (_, mut tableau) = self.tableau([input].into_iter(), budget);
        tableau.solve()?;
        Ok(Interval {
            low: tableau.extreme(0, Direction::Down)?,
            high: tableau.extreme(0, Direction::Up)?,
        })
    }

    /// The form of each constraint that links several inputs.
    pub fn ties(&self) -> impl Iterator<Item = &Form> {
        self.rows.iter().map(|row| &row.form)
    }

    /// Whether the regions share a point when the `ignored` inputs are left out. No constraint may
    /// link those inputs to the others.
    pub fn meets_apart_from(
        &self,
        other: &Region,
        ignored: &[Input],
        budget: &Budget,
    ) -> Result<bool, NotProved> {
        budget.spend(1)?;
        let kept = || {
            self.axes
                .iter()
                .zip(&other.axes)
                .filter(|(axis, _)| !ignored.contains(&axis.input))
        };
        if !kept().all(|(ours, theirs)| ours.range.meets(&theirs.range)) {
            return Ok(false);
        }
        let axes: Vec<Constraint> = kept()
            .map(|(_, axis)| Constraint::on(axis.input, axis.range.clone()))
            .collect();
        let rows = other
            .rows
            .iter()
            .filter(|row| !row.form.inputs().any(|input| ignored.contains(&input)));
        let common = self.satisfying(axes.iter().chain(rows), budget)?;
        Ok(common.is_some())
    }

    /// The axes of `inputs`, then all that constraints link to them, and a tableau of just those.
    fn tableau<'b>(
        &self,
        inputs: impl Iterator<Item = Input>,
        budget: &'b Budget,
    ) -> (Vec<usize>, Tableau<'b>) {
        let mut linked: Vec<usize> = inputs.map(|input| self.index(input)).collect();
        let mut others: Vec<&Constraint> = self.rows.iter().collect();
        let mut rows = Vec::new();
        let mut next = 0;
        while let Some(input) = linked.get(next).map(|index| self.axes[*index].input) {
            for row in others.extract_if(.., |row| row.form.mentions(input)) {
                for index in row.form.inputs().map(|input| self.index(input)) {
                    if !linked.contains(&index) {
                        linked.push(index);
                    }
                }
                rows.push(row);
            }
            next += 1;
        }
        let axes = || linked.iter().map(|index| &self.axes[*index]);
        let mut tableau = Tableau::new(axes().map(|axis| (&axis.range, &axis.at)), budget);
        for row in rows {
            tableau.require(
                axes().map(|axis| row.form.weight(axis.input)).collect(),
                &row.range,
            );
        }
        (linked, tableau)
    }
}

#[cfg(test)]
mod tests;
