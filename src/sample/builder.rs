//! Collects test results, one at a time.

use super::results::TestResults;
use super::{DecimalMark, Field, Reading, Sample, SampleError, Scheme, derive};
use crate::exact::Num;
use crate::message::Message;

/// Test results on their way to a [`Sample`]. A test that is not set is missing.
///
/// A number is taken as the decimal that it prints as, so `0.6` is exactly six tenths.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct SampleBuilder {
    results: TestResults,
    /// `None` for the default one.
    scheme: Option<Box<Scheme>>,
    /// The first value that could not be read.
    error: Option<SampleError>,
}

macro_rules! setters {
    ($type:ty: $($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        pub fn $name(self, value: $type) -> Self {
            self.set(stringify!($name), value)
        }
    )*};
}

impl SampleBuilder {
    /// A builder that also takes the tests that `scheme` declares, and builds for it.
    pub(crate) fn for_scheme(scheme: &Scheme) -> SampleBuilder {
        SampleBuilder {
            scheme: Some(Box::new(scheme.clone())),
            ..SampleBuilder::default()
        }
    }

    setters! { f64:
        /// Percent gravel, as the rule set defines it; by default, from 4.75 to 75 mm.
        gravel,
        /// Percent sand; by default, from 0.075 to 4.75 mm.
        sand,
        /// Percent fines; by default, finer than 0.075 mm.
        fines,
        /// Liquid limit.
        ll,
        /// Plastic limit.
        pl,
        /// Plasticity index; 0 for a non-plastic soil.
        pi,
        /// Liquid limit after oven drying.
        ll_oven,
        /// Coefficient of uniformity.
        cu,
        /// Coefficient of curvature.
        cc,
        /// The size in mm that 10 % passes.
        d10,
        /// The size in mm that 30 % passes.
        d30,
        /// The size in mm that 60 % passes.
        d60,
    }

    setters! { bool:
        /// Whether the soil is peat.
        peat,
        /// Whether the field sample had cobbles.
        cobbles,
        /// Whether the field sample had boulders.
        boulders,
    }

    /// One point of the sieve curve: the percent of the whole sample that passes `mm`.
    pub fn passing(self, mm: f64, percent: f64) -> Self {
        self.set(&format!("passing_{mm}"), percent)
    }

    /// Sets any column from the text that its cell would hold, such as `("pl", "NP")`,
    /// `("fines", "<5")` or `("fines_type", "silty")`. A mistake is reported by [`Self::build`].
    ///
    /// For a test that a rule set declares, start from [`crate::RuleSet::sample_builder`].
    pub fn set(mut self, column: &str, value: impl std::fmt::Display) -> Self {
        if let Err(error) = self.read(column, &value.to_string()) {
            self.error.get_or_insert(error);
        }
        self
    }

    fn read(&mut self, column: &str, text: &str) -> Result<(), SampleError> {
        let default = Scheme::default();
        let scheme = self.scheme.as_deref().unwrap_or(&default);
        let Some(field) = scheme.field_named(column) else {
            return Err(SampleError::new(
                &[],
                format!("there is no column `{column}`"),
            ));
        };
        let reading = scheme
            .read(field, text, DecimalMark::Unstated)
            .map_err(|why| SampleError::new(&[field], format!("{column} is `{text}`: {why}")))?;
        self.record(field, reading);
        Ok(())
    }

    pub(crate) fn record(&mut self, field: Field, reading: Reading) {
        self.results.record(field, reading);
    }

    /// [`Self::record`] for the commonest kind of cell.
    #[inline(always)]
    pub(crate) fn record_number(&mut self, field: Field, number: Num) {
        self.results.record_number(field, number);
    }

    /// The plain number that has been recorded for a test.
    #[inline(always)]
    pub(crate) fn number(&self, field: Field) -> Option<&Num> {
        self.results.numbers.get(field)
    }

    /// Takes back the plain number of a test.
    pub(crate) fn remove_number(&mut self, field: Field) {
        self.results.numbers.set(field, None, super::Origin::Given);
    }

    /// Whether a test has a number, a bound or a word such as `NP`.
    pub(crate) fn has_result(&self, field: Field) -> bool {
        let is_result = |(other, reading): &(Field, Reading)| {
            *other == field && !matches!(reading, Reading::FormulaError(_))
        };
        self.number(field).is_some() || self.results.others.iter().any(is_result)
    }

    /// The percent passing each size, as far as they have been recorded.
    pub(crate) fn sieves(&self) -> &[super::measured::Point] {
        &self.results.sieves
    }

    /// Adds a warning about how the results were read.
    pub(crate) fn warn(&mut self, warning: impl Into<Message>) {
        self.results.warnings.push(warning.into());
    }

    /// Checks the results and derives what follows from them.
    ///
    /// # Errors
    /// When a value cannot be read, is out of range, or contradicts another.
    pub fn build(mut self) -> Result<Sample, SampleError> {
        let scheme = self.scheme.take().map(|scheme| *scheme).unwrap_or_default();
        self.build_for(&scheme)
    }

    /// [`Self::build`], with the inputs derived for the rule set that has this scheme.
    #[inline(always)]
    pub(crate) fn build_for(self, scheme: &Scheme) -> Result<Sample, SampleError> {
        match self.error {
            Some(error) => Err(error),
            None => derive::sample(self.results, scheme),
        }
    }
}
