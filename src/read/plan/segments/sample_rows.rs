//! Tables with one column per sample, one under another.

use std::collections::HashSet;

use crate::read::cells::Grid;
use crate::read::headers::{Context, Label};

/// The first row of each table. One starts at each row that names new samples. The same sieves
/// under no names, or under the same ones, are some other quantity.
pub fn starts(grid: &Grid, name_column: usize, context: &Context) -> Vec<usize> {
    let label = |row: usize| context.label(grid.cell(row, name_column));
    let is_test = |row: &usize| label(*row).is_some_and(|label| label.is_test());
    let first_test = (0..grid.len()).find(is_test).unwrap_or(0);
    let names_samples = |row: &usize| matches!(label(*row), Some(Label::Id(_) | Label::Size));
    let Some(first) = (0..first_test).find(names_samples) else {
        return Vec::new();
    };
    let name = |row: usize| grid.cell(row, name_column).trim();
    let samples = |row: usize| -> Vec<&str> {
        let cells = grid.cells(row).iter().skip(name_column + 1);
        cells.filter(|cell| !cell.is_empty()).collect()
    };
    let keys_above: Vec<&str> = (0..first)
        .filter(|row| label(*row).is_some_and(|label| label.is_key()))
        .map(name)
        .collect();
    let mut seen = HashSet::from([samples(first)]);
    let mut starts = vec![0];
    for row in (first_test..grid.len()).filter(|row| name(*row) == name(first)) {
        let is_id = label(row) != Some(Label::Size);
        if !samples(row).is_empty() && (seen.insert(samples(row)) || is_id) {
            let above = (first_test..row).rev();
            let keys = above.take_while(|row| keys_above.contains(&name(*row)));
            starts.push(keys.last().unwrap_or(row));
        }
    }
    starts
}
