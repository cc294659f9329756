//! Tables with a column a sample. They are turned, and then read like any other.

use std::collections::HashSet;

use super::assemble::{Entry, assemble};
use super::batch::Ready;
use super::label::Label;
use super::long::{size_label, unit_of};
use super::plan::Plan;
use super::sieve::SieveName;
use super::{Batch, Options, ReadError};
use crate::sample::{Field, is_missing};

/// The headers, plan and samples of a table that has the names of its tests in `column`.
pub(super) fn turn(
    rows: &Batch,
    column: usize,
    options: &Options,
) -> Result<(Vec<String>, Plan, Batch), ReadError> {
    let name = |row: usize| rows.cells(row).get(column).trim();
    let labels: Vec<Option<Label>> = (0..rows.len()).map(|row| options.label(name(row))).collect();
    let first = labels.iter().position(|label| label.as_ref().is_some_and(Label::is_test)).unwrap_or(0);
    let size_row = labels.iter().position(|label| *label == Some(Label::Size));
    // A second run of the same sizes is some other quantity, such as a difference between tests.
    let mut seen = HashSet::new();
    let is_sieve = |row: &usize| matches!(labels[*row], Some(Label::Sieve(..)));
    let repeat = (first..rows.len()).filter(is_sieve).find(|row| !seen.insert(name(*row)));
    let end = repeat.unwrap_or(rows.len());
    let top = (0..first)
        .rev()
        .take_while(|row| rows.cells(*row).iter().skip(column + 1).any(|cell| !cell.is_empty()))
        .last()
        .unwrap_or(first);

    // Each of the rest is a sample, unless it has no result, or only restates the sieve or the unit.
    let is_sample = |other: &usize| {
        let has_result = (first..end).any(|row| {
            labels[row].as_ref().is_some_and(Label::is_test) && is_result(rows.cells(row).get(*other))
        });
        let restates =
            (top..first).any(|row| options.label(rows.cells(row).get(*other)) == Some(Label::Size));
        let is_named = (top..first).any(|row| !rows.cells(row).get(*other).is_empty());
        let is_empty = (first..end).all(|row| is_missing(rows.cells(row).get(*other)));
        !restates && (has_result || (is_named && is_empty))
    };
    let width = (top..end).map(|row| rows.cells(row).len()).max().unwrap_or(0);
    let columns: Vec<usize> = (column + 1..width).filter(is_sample).collect();
    if columns.len().saturating_mul(end - top) > super::MAX_STORED / 8 {
        return Err(
            "the table has a column a sample, and is too large to turn; give it a row a sample".into()
        );
    }
    let mut turned = Batch::default();
    for other in &columns {
        turned.push_row(0, (top..end).map(|row| rows.cells(row).get(*other)));
    }

    let headers = super::distinct((top..end).map(|row| name(row).to_owned()).collect());
    let unit = options.sieve_unit.or(size_row.and_then(|row| unit_of(name(row))));
    // Under a header of sizes a bare number is surely a sieve, so it is spelled as one.
    let spelled = headers.iter().map(|header| match size_label(header) {
        Some(Label::Sieve(SieveName::Bare(..), None)) if size_row.is_some() && !options.is_mapped(header) => {
            format!("sieve {header}")
        }
        Some(Label::Pan) => "pan".into(),
        _ => header.clone(),
    });
    let heading: Vec<&str> = (0..first)
        .flat_map(|row| [name(row), rows.cells(row).get(columns.first().copied().unwrap_or(0))])
        .collect();
    let data: Vec<_> = (0..turned.len()).map(|row| turned.cells(row)).collect();
    let options = Options { sieve_unit: unit, ..options.clone() };
    let mut plan = Plan::new(&spelled.collect::<Vec<_>>(), &heading.join(" "), &data, &options)?;
    let differs =
        |row: &usize| data.len() == 1 || data.iter().any(|sample| sample.get(*row) != data[0].get(*row));
    plan.id = plan.id.or((0..first - top)
        .rev()
        .filter(|row| ![plan.hole, plan.depth].contains(&Some(*row)))
        .find(differs));
    if let Some(row) = repeat {
        plan.notes.push(format!(
            "the sieves start again on line {}; nothing from there down is read",
            rows.rows[row].line
        ));
    }

    let mut samples = Batch::default();
    for cells in data {
        let text = |index: Option<usize>| index.map_or("", |index| cells.get(index).trim());
        let entries = plan.entries(&headers, cells, 0).zip(&plan.columns).map(|(entry, column)| Entry {
            line: rows.rows[top + column.index].line,
            header: if text(plan.id).is_empty() { entry.header } else { text(plan.id) },
            ..entry
        });
        let location = super::location(text(plan.hole), text(plan.depth));
        let ready = Ready {
            id: text(plan.id).to_owned(),
            location,
            sample: assemble(entries, plan.style),
            json: None,
        };
        samples.push_row(rows.rows[first].line, cells.iter()).ready = Some(Box::new(ready));
    }
    Ok((headers, plan, samples))
}

fn is_result(cell: &str) -> bool {
    use crate::sample::{DecimalMark, Reading};
    let reads = |field| {
        Reading::parse(field, cell, DecimalMark::Point).is_ok_and(|reading| reading != Reading::Missing)
    };
    cell.contains(|c: char| c.is_ascii_digit()) || reads(Field::Ll) || reads(Field::Peat)
}
