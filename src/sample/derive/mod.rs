//! Test results to the inputs of one rule set: checks them, and works out what follows from them.

mod between_sieves;
mod declared;
mod fractions;
mod grading;
mod grading_bounds;
mod limits;
mod noise;
mod sieves;

pub(super) use grading_bounds::deferred_facts;

pub(crate) use fractions::SUM_SLACK;

use super::measured::Point;
use super::results::TestResults;
use super::{Field, Input, Linear, Origin, Reading, Sample, SampleError, Scheme, Size};
use crate::exact::{Interval, Num};

/// How far rounding may take one percentage under 0 or over 100.
const PERCENT_SLACK: Num = Num::ratio(1, 2);

/// A sample part of the way through being derived.
struct Draft<'s> {
    sample: &'s mut Sample,
    /// Cells such as `<5`.
    bounds: Bounds,
    /// The percent of the whole sample that passes each size.
    sieves: Vec<Point>,
    /// Whether the cell of some limit said non-plastic.
    said_non_plastic: bool,
    /// The fields of which nothing may be assumed if they are missing.
    unknown: Vec<Field>,
    /// Whether gravel, sand and fines were all given.
    has_typed_fractions: bool,
}

/// The fields that were given as a range, not as a number.
#[derive(Default)]
struct Bounds(Vec<(Field, Interval)>);

impl Bounds {
    fn take(&mut self, field: Field) -> Option<Interval> {
        let index = self.0.iter().position(|(other, _)| *other == field)?;
        Some(self.0.remove(index).1)
    }

    fn of(&self, field: Field) -> Option<&Interval> {
        self.0
            .iter()
            .find(|(other, _)| *other == field)
            .map(|(_, range)| range)
    }
}

/// The sample that `results` make under `scheme`.
#[inline(always)]
pub(super) fn sample(results: TestResults, scheme: &Scheme) -> Result<Sample, SampleError> {
    let mut sample = Sample {
        scheme: scheme.clone(),
        values: results.numbers,
        given_sieves: results.sieves,
        other_results: results.others,
        reading_warnings: results.warnings,
        facts: Vec::new(),
        has_deferred_facts: false,
        loose_pl: None,
        curve: None,
        fines_type: None,
        warnings: Vec::new(),
        extrapolation_warning: None,
        is_rounded: false,
        allows_estimates: false,
        is_estimated: results.is_estimated,
    };
    complete(&mut sample)?;
    Ok(sample)
}

/// Works in place, as a sample is too large to move cheaply.
fn complete(sample: &mut Sample) -> Result<(), SampleError> {
    let mut draft = Draft::new(sample);
    draft.sort_readings();
    draft.drop_zero_diameters();
    draft.check_ranges()?;
    fractions::derive(&mut draft)?;
    limits::derive(&mut draft)?;
    grading::derive(&mut draft)?;
    draft.keep_bounds()?;
    let sample = draft.sample;
    if !sample.scheme.declarations().is_empty() {
        declared::derive(sample)?;
    }
    assume_absent(sample, Field::Peat, &draft.unknown);
    assume_absent(sample, Field::Cobbles, &draft.unknown);
    assume_absent(sample, Field::Boulders, &draft.unknown);
    Ok(())
}

#[inline(always)]
fn assume_absent(sample: &mut Sample, flag: Field, unknown: &[Field]) {
    if sample.get(flag).is_none() && !unknown.contains(&flag) {
        sample.put(flag, Num::ZERO, Origin::Assumed);
    }
}

impl Draft<'_> {
    fn new(sample: &mut Sample) -> Draft<'_> {
        Draft {
            has_typed_fractions: Field::FRACTIONS
                .iter()
                .all(|field| sample.get(*field).is_some()),
            sieves: sample.given_sieves.clone(),
            sample,
            bounds: Bounds::default(),
            said_non_plastic: false,
            unknown: Vec::new(),
        }
    }

    /// Puts each reading that is not a plain number where the later steps look for it.
    fn sort_readings(&mut self) {
        let mut dries_non_plastic = false;
        for (field, reading) in &self.sample.other_results {
            match (*field, reading) {
                (_, Reading::Missing | Reading::Value(_))
                | (Field::Declared(_), Reading::Bound(_)) => {}
                (field, Reading::Bound(range)) => self.bounds.0.push((field, (**range).clone())),
                (Field::LlOven, Reading::NonPlastic) => dries_non_plastic = true,
                (_, Reading::NonPlastic) => self.said_non_plastic = true,
                (field, Reading::FormulaError(text)) => {
                    self.unknown.push(field);
                    // Elsewhere it is like any missing test, and is usual where a formula has no input.
                    if field.is_flag() || matches!(field, Field::LlOven | Field::Passing(_)) {
                        let name = self.sample.scheme.label(field);
                        self.sample.warnings.push(format!(
                            "{name} is `{text}`, a broken formula, so it counts as a missing test"
                        ));
                    }
                }
                (_, Reading::Judged(kind)) => self.sample.fines_type = Some(*kind),
            }
        }
        // Such a soil has no liquid limit left, which says nothing of its PI.
        if dries_non_plastic {
            self.sample
                .put(Field::LlOven, Num::ZERO, Origin::NonPlastic);
        }
    }

    /// Spreadsheets put 0 where the curve does not reach, and their Cu and Cc are then 0 as well.
    fn drop_zero_diameters(&mut self) {
        let is_zero = |sample: &Sample, field| sample.get(field).is_some_and(Num::is_zero);
        if !self
            .sample
            .diameters()
            .iter()
            .any(|mm| mm.is_some_and(Num::is_zero))
        {
            return;
        }
        for field in [Field::D10, Field::D30, Field::D60, Field::Cu, Field::Cc] {
            if is_zero(self.sample, field) {
                self.sample.remove(field);
            }
        }
    }

    fn check_ranges(&mut self) -> Result<(), SampleError> {
        for (slot, field) in Field::STORED.iter().enumerate() {
            let Some(value) = self.sample.in_slot(slot) else {
                continue;
            };
            // Most values are from 1 to 100, which every field allows but a flag, and a flag is never over 1.
            let is_usual =
                value.is_plainly_between(1, 100) || (field.is_diameter() && value.sign().is_gt());
            if !is_usual && let Some(nearest) = check_range(*field, value)? {
                self.sample.put(*field, nearest, Origin::Rounded);
            }
        }
        for (size, percent) in &mut self.sieves {
            if !percent.is_plainly_between(0, 100)
                && let Some(nearest) = check_range(Field::Passing(*size), percent)?
            {
                *percent = nearest;
            }
        }
        for (field, range) in &self.bounds.0 {
            if !field.range().meets(range) {
                return Err(out_of_range(*field, &range.describe(field.label())));
            }
        }
        Ok(())
    }

    /// Turns each bound into a fact, or checks it against the value that other columns gave.
    fn keep_bounds(&mut self) -> Result<(), SampleError> {
        for (field, range) in &self.bounds.0 {
            let subject = self.in_terms_of_inputs(*field);
            let value = match &subject {
                Some(subject) => subject.value(|input| self.sample.input(input)),
                None => self.sample.get(*field).cloned(),
            };
            match value {
                None => self
                    .sample
                    .facts
                    .extend(subject.map(|subject| subject.within(range))),
                Some(value) if range.contains(&value) => {}
                Some(value) => {
                    let bound = range.describe(field.label());
                    let message =
                        format!("{bound} contradicts the other columns, which make it {value}");
                    return Err(SampleError::new(&[*field], message));
                }
            }
        }
        Ok(())
    }

    /// `None` for a field that no linear formula of the inputs gives, such as a D-value.
    fn in_terms_of_inputs(&self, field: Field) -> Option<Linear> {
        let sizes = self.sample.scheme.sizes;
        match field {
            Field::Passing(size) => Some(sizes.passing(size)),
            Field::Clay => Some(sizes.passing(Size::CLAY)),
            Field::Silt => Some(Linear::from(Input::Fines).minus(sizes.passing(Size::CLAY))),
            _ => Input::NAMED
                .into_iter()
                .find(|input| input.field() == field)
                .map(Linear::from),
        }
    }
}

/// Fails for a value out of its field's range, unless rounding explains it. Then it gives the nearest
/// value in range.
fn check_range(field: Field, value: &Num) -> Result<Option<Num>, SampleError> {
    // A negative PI is judged with the limits: it may only say that PL is above LL.
    if field.range().contains(value) || (field == Field::Pi && value.sign().is_lt()) {
        return Ok(None);
    }
    if field.is_percent() && field.range().widened(&PERCENT_SLACK).contains(value) {
        return Ok(Some(value.clone().clamp(Num::ZERO, Num::HUNDRED)));
    }
    Err(value_out_of_range(field, value))
}

#[cold]
fn value_out_of_range(field: Field, value: &Num) -> SampleError {
    let (shown, _) = value.distinct(&value.round());
    out_of_range(field, &format!("{} {shown}", field.label()))
}

fn out_of_range(field: Field, found: &str) -> SampleError {
    let range = field.range().describe(field.label());
    SampleError::new(
        &[field],
        format!("{found} is out of range; it must be {range}"),
    )
}
