//! One sample that is typed in, with its tests named.

use crate::read::mapping::{field_typed_as, input_names};
use crate::rules::suggest;
use crate::sample::{RowError, Sample, SampleBuilder, Scheme};

/// The sample with these names and texts. A name may be in any letter case.
pub fn typed_sample(cells: &[(String, String)], scheme: &Scheme) -> Result<Sample, RowError> {
    let refusal = |message: String| RowError::new(message, None, None);
    let mut builder = SampleBuilder::for_scheme(scheme);
    let mut given = Vec::with_capacity(cells.len());
    for (name, text) in cells {
        let field = scheme.field_named(name);
        let Some(field) = field.or_else(|| field_typed_as(name, scheme)) else {
            let suggestion = suggest(name, "inputs", input_names(scheme));
            return Err(refusal(format!(
                "these rules have no input `{name}`; {suggestion}"
            )));
        };
        if given.contains(&field) {
            return Err(refusal(format!("`{name}` is given twice; keep one")));
        }
        given.push(field);
        builder = builder.set(&scheme.column(field), text);
    }
    let sample = builder.build_for(scheme);
    sample.map_err(|error| refusal(error.to_string()))
}
