//! One sample that is typed in, with its tests named.

use crate::read::grid::{BuiltSample, Columns, Table};
use crate::read::mapping::{field_typed_as, input_names};
use crate::rules::suggest;
use crate::sample::{RowError, Sample, SampleBuilder, Scheme};

/// The sample with these names and texts. A name may be in any letter case.
fn typed_sample(cells: &[(String, String)], scheme: &Scheme) -> Result<Sample, RowError> {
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

impl Table {
    /// A table of one sample that is given as the text of each column, and not read from a file.
    pub fn single(id: String, cells: Vec<(String, String)>, scheme: &Scheme) -> Table {
        let sample = typed_sample(&cells, scheme);
        let built = BuiltSample {
            id,
            hole: String::new(),
            depth: String::new(),
            line: None,
            cells: cells.iter().map(|(_, text)| text).collect(),
            json: None,
            sample,
        };
        let headers = cells.into_iter().map(|(column, _)| column).collect();
        let mut columns = Columns::unplanned(headers, scheme);
        columns.is_typed_in = true;
        Table::new(columns, vec![built].into_iter())
    }
}
