//! Test results as they were given, and the inputs that are derived from them for one rule set.

mod builder;
mod cell_error;
mod curve;
mod declared;
mod derive;
mod estimate;
mod field;
mod input;
mod join;
mod linear;
mod linear_text;
mod measured;
mod number;
mod reading;
mod rederive;
mod results;
mod rounding;
mod row;
mod scheme;
mod sieves;
mod size;
mod values;
mod words;

use std::borrow::Cow;

pub use builder::SampleBuilder;
pub(crate) use cell_error::CellError;
pub(crate) use curve::{Curve, Diameter};
pub(crate) use declared::Declaration;
pub(crate) use derive::SUM_SLACK;
pub(crate) use field::{Declared, Field, InputKind};
pub(crate) use input::Input;
pub(crate) use join::JoinError;
pub(crate) use linear::{Constraint, Form, Linear};
pub(crate) use measured::Point;
pub(crate) use number::DecimalMark;
pub(crate) use number::in_ascii;
pub(crate) use reading::{FinesType, Reading};
pub use row::RowError;
pub(crate) use row::location;
pub(crate) use row::{Cells, FileAndSheet, Row};
pub(crate) use scheme::{Scheme, Sizes};
pub(crate) use sieves::NUMBERED_SIEVES;
pub(crate) use sieves::sieve_name;
pub(crate) use size::Size;
pub(crate) use values::Origin;
use values::Values;
pub(crate) use words::fold;
pub(crate) use words::is_missing;

use crate::exact::{Interval, Num};
use crate::message::{Message, Spelling};

/// One soil's test results, checked and completed with what follows from them.
#[derive(Clone, Debug, Default)]
pub struct Sample {
    /// What it was derived for.
    scheme: Scheme,
    /// The given numbers that still stand, and those derived from them.
    values: Values,
    /// The sieves as they were given.
    given_sieves: Vec<measured::Point>,
    /// The rest of the results as they were given, including any number that derivation replaced.
    other_results: Vec<(Field, Reading)>,
    reading_warnings: Vec<Message>,
    /// See [`Sample::facts`].
    facts: Vec<Constraint>,
    /// Whether `facts` leaves out what the D-values say of Cu and Cc, which is costly and seldom needed.
    has_deferred_facts: bool,
    /// The plastic limit, where it does not settle LL and PI.
    pub(crate) loose_pl: Option<Box<Interval>>,
    pub(crate) curve: Option<Box<Curve>>,
    pub(crate) fines_type: Option<FinesType>,
    warnings: Vec<String>,
    /// Which of the warnings says that D10 was extrapolated.
    extrapolation_warning: Option<u8>,
    /// Whether its percentages and limits have been rounded to whole numbers.
    is_rounded: bool,
    /// Whether the user lets a rule set estimate what the sieves leave open.
    allows_estimates: bool,
    /// Whether its curve has been read across gaps of any width.
    is_estimated: bool,
}

/// See [`Sample::fingerprint`].
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct Fingerprint {
    /// Each input's numerator and denominator; both are 0 for a missing one.
    inputs: [(i64, i64); Input::NAMED.len()],
    oven_follows_ll: bool,
    fines_type: Option<FinesType>,
}

/// Test results that cannot be right.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct SampleError {
    /// The columns at fault.
    pub(crate) fields: Vec<Field>,
    pub(crate) message: String,
}

impl SampleError {
    pub(crate) fn new(fields: &[Field], message: impl Into<String>) -> SampleError {
        SampleError {
            fields: fields.to_vec(),
            message: message.into(),
        }
    }
}

impl Sample {
    /// Starts a sample with no tests.
    pub fn builder() -> SampleBuilder {
        SampleBuilder::default()
    }

    /// Adds a warning about how the results were read.
    pub(crate) fn warn(&mut self, warning: impl Into<Message>) {
        self.reading_warnings.push(warning.into());
    }

    /// The warnings from reading the results, and then those from deriving the inputs. `cite` is
    /// the clause that allows D10 to be extrapolated.
    pub(crate) fn warnings(&self, spelling: Spelling, cite: Option<&str>) -> Vec<String> {
        if self.warnings.is_empty() && self.reading_warnings.is_empty() {
            return Vec::new();
        }
        let mut derived = self.warnings.clone();
        if let (Some(index), Some(cite)) = (self.extrapolation_warning, cite) {
            derived[usize::from(index)] += &format!(" ({cite})");
        }
        let from_reading = self
            .reading_warnings
            .iter()
            .map(|warning| warning.spelled(spelling));
        from_reading.chain(derived).collect()
    }

    /// The sizes at which this sample's fractions are split.
    pub(crate) fn sizes(&self) -> &Sizes {
        &self.scheme.sizes
    }

    pub(crate) fn scheme(&self) -> &Scheme {
        &self.scheme
    }

    /// The value used for a column such as `"pi"` or `"passing_0.002"`, given or derived.
    /// A flag is 0 or 1, and a level is its position, counted from 0.
    pub fn value(&self, column: &str) -> Option<f64> {
        match self.scheme.field_named(column)? {
            Field::Passing(size) => self.passing(size).map(|percent| percent.to_f64()),
            field => self.get(field).map(Num::to_f64),
        }
    }

    #[inline(always)]
    pub(crate) fn get(&self, field: Field) -> Option<&Num> {
        self.values.get(field)
    }

    pub(crate) fn in_slot(&self, slot: usize) -> Option<&Num> {
        self.values.in_slot(slot)
    }

    pub(crate) fn input(&self, input: Input) -> Option<Num> {
        match input {
            Input::Passing(size) => self.passing(size),
            _ => self.get(input.field()).cloned(),
        }
    }

    /// D10, D30 and D60.
    #[inline(always)]
    fn diameters(&self) -> [Option<&Num>; 3] {
        [
            self.get(Field::D10),
            self.get(Field::D30),
            self.get(Field::D60),
        ]
    }

    #[inline(always)]
    fn passing(&self, size: Size) -> Option<Num> {
        if size == self.scheme.sizes.fines {
            self.get(Field::Fines).cloned()
        } else if size == self.scheme.sizes.gravel {
            Some(Num::HUNDRED - self.get(Field::Gravel)?)
        } else {
            self.curve.as_ref()?.passing(size).only().cloned()
        }
    }

    /// What is known of inputs that have no value, such as `fines < 5`.
    pub(crate) fn facts(&self) -> Cow<'_, [Constraint]> {
        if !self.has_deferred_facts {
            return Cow::Borrowed(&self.facts);
        }
        let mut facts = self.facts.clone();
        facts.extend(derive::deferred_facts(self));
        Cow::Owned(facts)
    }

    /// The sum of the fractions, if all three are known.
    #[inline(always)]
    pub(crate) fn total(&self) -> Option<Num> {
        Some(self.get(Field::Gravel)? + self.get(Field::Sand)? + self.get(Field::Fines)?)
    }

    /// The curve, if it has more than the one point that a typed fraction gives.
    pub(crate) fn sieved(&self) -> Option<&Curve> {
        self.curve.as_deref().filter(|curve| curve.measured > 1)
    }

    /// Whether the percent passing `size` is read from a point that was lowered, by more than
    /// noise explains, to agree with a coarser one.
    pub(crate) fn is_contradicted_at(&self, size: Size) -> bool {
        let Some(curve) = &self.curve else {
            return false;
        };
        let points = curve.points();
        let finer = points.iter().rfind(|(other, _)| *other <= size);
        let coarser = points.iter().find(|(other, _)| *other >= size);
        let under_top = Num::HUNDRED - &curve.oversize;
        let was_lowered = |(size, used): &measured::Point| {
            let most = (used + measured::RISE_ALLOWED) * &under_top / Num::HUNDRED;
            let mut given = self.given_sieves.iter();
            // A larger rise among the sieves is an error already.
            *size < Size::FINEST_SIEVE
                && given.any(|(other, percent)| other == size && *percent > most)
        };
        finer.into_iter().chain(coarser).any(was_lowered)
    }

    pub(crate) fn origin(&self, field: Field) -> Origin {
        self.values.origin(field)
    }

    #[inline(always)]
    fn put(&mut self, field: Field, value: Num, origin: Origin) {
        self.replace(field, Some(value), origin);
    }

    fn remove(&mut self, field: Field) {
        self.replace(field, None, Origin::Given);
    }

    #[inline(always)]
    fn replace(&mut self, field: Field, value: Option<Num>, origin: Origin) {
        if let Some(given) = self.values.set(field, value, origin) {
            self.other_results.push((field, Reading::Value(given)));
        }
    }

    pub(crate) fn flag(&self, field: Field) -> bool {
        self.get(field).is_some_and(|value| !value.is_zero())
    }

    /// Whether nothing at all is known of the soil.
    pub(crate) fn is_untested(&self) -> bool {
        let is_implied = |field: Field| {
            field.is_flag() || (field == Field::Gravel && !self.scheme.sizes.has_gravel())
        };
        let blank = |field: Field| {
            self.get(field)
                .is_none_or(|value| is_implied(field) && value.is_zero())
                || (self.scheme.declaration(field).is_some()
                    && self.origin(field) == Origin::Assumed)
        };
        let declared = self.scheme.declared().map(|(it, _)| Field::Declared(it));
        Field::STORED.into_iter().chain(declared).all(blank)
            && self.facts.is_empty()
            && self.loose_pl.is_none()
            && self.curve.is_none()
            && self.fines_type.is_none()
    }

    /// A key that is equal only for samples that any rules must treat alike, if a short one exists.
    pub(crate) fn fingerprint(&self) -> Option<Fingerprint> {
        let has_declared = !self.scheme.declarations().is_empty();
        let has_facts = self.has_deferred_facts || !self.facts.is_empty();
        if has_declared || has_facts || self.loose_pl.is_some() || self.curve.is_some() {
            return None;
        }
        let mut values = [(0, 0); Input::NAMED.len()];
        for (slot, input) in values.iter_mut().zip(Input::NAMED) {
            match self.get(input.field()) {
                Some(Num::Small(numerator, denominator)) => *slot = (*numerator, *denominator),
                Some(Num::Big(_)) => return None,
                None => {}
            }
        }
        Some(Fingerprint {
            inputs: values,
            oven_follows_ll: self.origin(Field::LlOven) == Origin::Assumed,
            fines_type: self.fines_type,
        })
    }

    /// Whether some cell gave a bound, such as `<5`.
    pub(crate) fn has_bounds(&self) -> bool {
        let mut readings = self.other_results.iter();
        readings.any(|(_, reading)| matches!(reading, Reading::Bound(_)))
    }

    /// What the fractions add up to, or may add up to once the missing ones are known.
    pub(crate) fn possible_totals(&self) -> Interval {
        match self.total() {
            Some(total) => Interval::point(total),
            None if self.is_rounded => Interval::closed(Num::int(99), Num::int(101)),
            None => Interval::point(Num::HUNDRED),
        }
    }
}

#[cfg(test)]
mod tests;
