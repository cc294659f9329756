//! Decision paths as CSV.

use super::csv;
use crate::analysis::DecisionPath;
use crate::engine::{Status, designation};
use crate::rules::{Rating, RuleSet};
use crate::sample::{Field, Input};

/// One row per path. The columns are those of a table of test cases, so it can be run as one.
pub(crate) fn as_csv(rules: &RuleSet, paths: &[DecisionPath]) -> Vec<u8> {
    let fields = input_columns(rules);
    let mut header = Vec::from(["id", "symbol", "name", "conditions", "clauses"].map(String::from));
    header.extend(fields.iter().map(|field| rules.scheme.column(*field)));
    let has_template = !rules.naming.designation.is_empty();
    if has_template {
        header.push("expect_designation".into());
    }
    let has_no_class = paths.iter().any(|path| path.no_class.is_some());
    if has_no_class {
        header.extend(["expect_status", "no_class"].map(String::from));
    }
    let has_ratings = !rules.ratings.is_empty();
    if has_ratings {
        header.push("ratings".into());
        header.extend(rules.ratings.iter().map(|it| format!("expect_{}", it.name)));
    }
    let mut out = Vec::new();
    csv::record(&mut out, header);
    for (number, path) in (1..).zip(paths) {
        let mut cells = cells(number, path, &fields);
        if has_template {
            let of_witness = |class| designation(class, path.witness.sample());
            cells.push(path.class.as_ref().and_then(of_witness).unwrap_or_default());
        }
        if has_no_class {
            let status = path.no_class.map(|_| Status::Error.word());
            cells.extend([status, path.no_class].map(|it| it.unwrap_or_default().to_owned()));
        }
        if has_ratings {
            cells.push(possible_ratings(path));
            let expected = rules.ratings.iter().map(|it| rating_of_witness(it, path));
            cells.extend(expected.map(Option::unwrap_or_default));
        }
        csv::record(&mut out, cells);
    }
    out
}

fn input_columns(rules: &RuleSet) -> Vec<Field> {
    let mut fields = Vec::from_iter(rules.scheme.inputs().map(Input::field));
    fields.extend(rules.passing_sizes.iter().copied().map(Field::Passing));
    // An example that has a curve gives its fractions as points on that curve.
    if !rules.passing_sizes.is_empty() {
        let sizes = rules.scheme.sizes;
        fields.extend([sizes.fines, sizes.gravel].map(Field::Passing));
    }
    fields
}

fn cells(number: usize, path: &DecisionPath, fields: &[Field]) -> Vec<String> {
    let conditions: Vec<String> = path
        .conditions()
        .map(|condition| format!("{}: {}", condition.place, condition.when))
        .collect();
    let clauses: Vec<&str> = path.conditions().map(|condition| condition.cite).collect();
    let mut cells = vec![
        format!("path {number}"),
        path.symbol.clone().unwrap_or_default(),
        path.name.clone().unwrap_or_default(),
        conditions.join("; "),
        clauses.join(" | "),
    ];
    for field in fields {
        let cell = path.witness.cells().find(|(other, _)| other == field);
        cells.push(cell.map(|(_, text)| text).unwrap_or_default());
    }
    cells
}

/// Every value that each rating can have on the path.
fn possible_ratings(path: &DecisionPath) -> String {
    let ratings = path.ratings.iter();
    let ratings = ratings.map(|it| format!("{}: {}", it.name, it.possible_values()));
    Vec::from_iter(ratings).join("; ")
}

/// `None` if the path has no class, or its sample is in a gap or an overlap of the rating.
fn rating_of_witness(rating: &Rating, path: &DecisionPath) -> Option<String> {
    let symbol = path.symbol.as_deref()?;
    let branch = rating.rate(symbol, path.witness.sample())?.ok()?;
    Some(rating.branches[branch].value.clone())
}
