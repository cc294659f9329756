//! Takes a sample from one rule set's scheme to another's, starting again from the results as given.

use std::borrow::Cow;

use super::results::TestResults;
use super::{DecimalMark, Field, Origin, Reading, Sample, SampleError, Scheme, derive};

impl Sample {
    /// The same test results under `scheme`. Those of a declared test that it lacks are left out.
    #[inline]
    pub(crate) fn under(&self, scheme: &Scheme) -> Result<Cow<'_, Sample>, SampleError> {
        if self.scheme == *scheme {
            return Ok(Cow::Borrowed(self));
        }
        let mut sample = derive::sample(self.results_for(scheme)?, scheme)?;
        sample.allows_estimates = self.allows_estimates;
        Ok(Cow::Owned(sample))
    }

    /// The results as they were given, each as a column and a cell. A bound, such as `<5`, is left out.
    pub(crate) fn given_cells(&self) -> impl Iterator<Item = (String, String)> {
        let given = Field::STORED
            .into_iter()
            .filter(|field| self.origin(*field) == Origin::Given);
        let numbers =
            given.filter_map(|field| Some((field, self.scheme.cell(field, self.get(field)?))));
        let others = self.other_results.iter().filter_map(|(field, reading)| {
            let cell = match reading {
                Reading::Value(value) => self.scheme.cell(*field, value),
                Reading::NonPlastic => "NP".to_owned(),
                Reading::Judged(kind) => kind.to_string(),
                _ => return None,
            };
            Some((*field, cell))
        });
        let sieves = self.given_sieves.iter().map(|(size, percent)| {
            let field = Field::Passing(*size);
            (field, self.scheme.cell(field, percent))
        });
        numbers
            .chain(sieves)
            .chain(others)
            .map(|(field, cell)| (self.scheme.column(field), cell))
    }

    pub(super) fn results_for(&self, scheme: &Scheme) -> Result<TestResults, SampleError> {
        let mut results = TestResults {
            sieves: self.given_sieves.clone(),
            warnings: self.reading_warnings.clone(),
            ..TestResults::default()
        };
        for field in Field::STORED {
            if let (Some(value), Origin::Given) = (self.get(field), self.origin(field)) {
                results.record_number(field, value.clone());
            }
        }
        for (field, reading) in &self.other_results {
            if !matches!(field, Field::Declared(_)) {
                results.record(*field, reading.clone());
            } else if let Some(theirs) = scheme.field_named(&self.scheme.column(*field)) {
                results.record(theirs, self.reread(*field, reading, scheme, theirs)?);
            }
        }
        Ok(results)
    }

    /// A result of a declared test, as the other scheme reads the test of that name.
    fn reread(
        &self,
        field: Field,
        reading: &Reading,
        scheme: &Scheme,
        theirs: Field,
    ) -> Result<Reading, SampleError> {
        let text = match reading {
            Reading::Value(value) => self.scheme.cell(field, value),
            Reading::Bound(_) if !theirs.is_numeric() => "a bound".into(),
            other => return Ok(other.clone()),
        };
        scheme
            .read(theirs, &text, DecimalMark::Unstated)
            .map_err(|why| {
                let message = format!("{} is `{text}`: {why}", scheme.column(theirs));
                SampleError::new(&[theirs], message)
            })
    }
}
