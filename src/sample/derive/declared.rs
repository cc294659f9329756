//! The results of the tests that a rule set declares.

use crate::exact::Num;
use crate::sample::{Constraint, Field, Input, InputKind, Origin, Reading, Sample, SampleError};

pub(super) fn derive(sample: &mut Sample) -> Result<(), SampleError> {
    let scheme = sample.scheme.clone();
    for (declared, declaration) in scheme.declared() {
        let field = Field::Declared(declared);
        let name = &declaration.label;
        let out_of_range = |found: String| {
            let range = declaration.range.describe(name);
            let message = format!("{found} is out of range; it must be {range}");
            Err(SampleError::new(&[field], message))
        };
        let mut results = sample.other_results.iter();
        let result = results.rfind(|(other, _)| *other == field);
        match result.map(|(_, reading)| reading.clone()) {
            Some(Reading::Value(value)) if declaration.range.contains(&value) => {
                sample.put(field, value, Origin::Given);
            }
            Some(Reading::Value(value)) => {
                return out_of_range(format!("{name} {}", value.exact()));
            }
            Some(Reading::Bound(range)) if declaration.range.meets(&range) => {
                let fact = Constraint::on(Input::Declared(declared), *range);
                sample.facts.push(fact);
            }
            Some(Reading::Bound(range)) => return out_of_range(range.describe(name)),
            None if declared.kind == InputKind::Flag => {
                sample.put(field, Num::ZERO, Origin::Assumed);
            }
            None | Some(Reading::Missing) => {
                if let Some(default) = &declaration.default {
                    sample.put(field, default.clone(), Origin::Assumed);
                }
            }
            _ => {}
        }
    }
    Ok(())
}
