//! A witness is an example sample for a set of soils. It is as realistic as the set allows, and is
//! classified again before it is shown.

mod choose;
mod replay;
mod values;

use std::fmt;

use serde::ser::{Serialize, SerializeMap, Serializer};

pub(super) use self::choose::Candidate;
pub(super) use self::replay::{as_reported, read_back, value_of};
pub(super) use self::values::{Values, as_flags};
use crate::exact::Num;
use crate::region::{NotProved, Piece, Walker};
use crate::sample::{Field, Sample, Scheme};

/// Whole numbers under this are exact as floats, and are written without a decimal point.
const MAX_JSON_INTEGER: f64 = 1e15;

/// A sample that shows a finding. It displays as flags for `uscs explain`, and serialises by column name.
#[derive(Clone, Debug)]
pub struct Witness {
    values: Values,
    sample: Sample,
}

impl Witness {
    /// The sample, as [`RuleSet::classify`](crate::RuleSet::classify) takes it.
    pub fn sample(&self) -> &Sample {
        &self.sample
    }

    /// Each column with its cell.
    pub(crate) fn cells(&self) -> impl Iterator<Item = (Field, String)> {
        let scheme = self.sample.scheme();
        self.values
            .iter()
            .map(|(field, value)| (*field, scheme.cell(*field, value)))
    }

    /// Its flags, without those for tests that `other` does not declare.
    pub(crate) fn flags_under(&self, other: &Scheme) -> String {
        let scheme = self.sample.scheme();
        let mut values = self.values.clone();
        values.retain(|(field, _)| other.field_named(&scheme.column(*field)).is_some());
        as_flags(&values, scheme)
    }

    /// The index of one of `pieces`, and a sample from it. `shows` is given both, and must confirm
    /// with the interpreter that the sample shows the finding.
    pub(super) fn find<'a, 'r: 'a>(
        walker: Walker<'r, '_>,
        pieces: impl IntoIterator<Item = &'a Piece<'r>>,
        shows: impl Fn(usize, &Sample) -> bool,
    ) -> Result<(usize, Witness), NotProved> {
        let Some((index, region)) = choose::most_realistic(walker, pieces)? else {
            return Err(NotProved::NotReplayed("for an empty set of soils".into()));
        };
        let values = choose::short_decimals(&region, walker.budget)?;
        let (values, sample) =
            replay::replay(values, &walker.rules.scheme, |sample| shows(index, sample))?;
        Ok((index, Witness { values, sample }))
    }
}

impl fmt::Display for Witness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&as_flags(&self.values, self.sample.scheme()))
    }
}

impl Serialize for Witness {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(self.values.len()))?;
        for (field, value) in &self.values {
            let scheme = self.sample.scheme();
            let column = scheme.column(*field);
            let float = value.to_f64();
            let float_is_exact = Num::parse(&float.to_string()).is_some_and(|read| read == *value);
            if field.is_flag() {
                map.serialize_entry(&column, &true)?;
            } else if let Some(level) = scheme.level(*field, value) {
                map.serialize_entry(&column, level)?;
            } else if !float_is_exact {
                // As a JSON number it would be rounded, and so move off its boundary.
                map.serialize_entry(&column, &value.exact())?;
            } else if value.is_whole() && float.abs() < MAX_JSON_INTEGER {
                map.serialize_entry(&column, &(float as i64))?;
            } else {
                map.serialize_entry(&column, &float)?;
            }
        }
        map.end()
    }
}
