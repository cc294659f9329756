//! Which rows are one sample, in a table with one row per sieve or per test. They need not be together.

use std::collections::HashSet;

use indexmap::IndexMap;

use crate::read::cells::Grid;
use crate::read::headers::Label;
use crate::read::plan::columns::{KeyColumns, id_columns};
use crate::read::plan::table_plan::RowGroup;

/// The columns that tell the samples apart.
pub struct Grouping {
    pub keys: KeyColumns,
    /// Further ids, such as a specimen's beside the sample's.
    pub lesser_ids: Vec<usize>,
}

impl Grouping {
    /// An id that only counts the rows names no sample, so it gives way to any other key.
    pub fn find(grid: &Grid, rows: &[usize], labels: &[Option<Label>]) -> Grouping {
        let cells = |column: usize| rows.iter().map(move |row| grid.cells(*row).trimmed(column));
        let has_repeats =
            |column: &usize| HashSet::<&str>::from_iter(cells(*column)).len() < rows.len();
        let counts_rows = |column: &usize| {
            let numbers =
                Vec::from_iter(cells(*column).map(|cell| cell.parse::<u32>().ok().map(u64::from)));
            numbers
                .array_windows()
                .all(|[a, b]| a.is_some() && a.map(|it| it + 1) == *b)
        };
        let mut keys = KeyColumns::among(labels);
        let mut ids = id_columns(labels);
        if ids.iter().chain(&keys.hole).any(has_repeats) {
            ids.retain(|column| !counts_rows(column));
        }
        keys.id = ids.first().copied();
        let names_soil = |column: &usize| labels[*column] != Some(Label::Id(Label::ANY_NAME));
        let lesser_ids = ids
            .into_iter()
            .skip(1)
            .filter(names_soil)
            .filter(has_repeats);
        Grouping {
            keys,
            lesser_ids: lesser_ids.collect(),
        }
    }

    /// The columns of a sample's key, in its order: the id, hole, depth and project, and then the lesser ids.
    pub fn columns(&self) -> Vec<usize> {
        let keys = self.keys.named().map(|(column, _)| column);
        keys.chain(self.lesser_ids.iter().copied()).collect()
    }

    /// The rows of each key. A row that gives no part of one goes with the row above.
    pub fn group(&self, grid: &Grid, rows: &[usize]) -> Vec<RowGroup> {
        let columns = self.columns();
        let mut groups: IndexMap<Vec<&str>, Vec<usize>> = IndexMap::new();
        let mut current = vec![""; columns.len()];
        for &row in rows {
            let given = Vec::from_iter(columns.iter().map(|it| grid.cells(row).trimmed(*it)));
            let first_change =
                (0..given.len()).find(|at| !given[*at].is_empty() && given[*at] != current[*at]);
            if let Some(first_change) = first_change {
                // A hole or a project may be on its first row only, and so may a sample with several specimens.
                let is_same_sample = self.lesser_ids.contains(&columns[first_change]);
                for (at, column) in columns.iter().enumerate() {
                    let goes_on = [self.keys.hole, self.keys.project].contains(&Some(*column))
                        || (is_same_sample && at < first_change);
                    if !given[at].is_empty() || !goes_on {
                        current[at] = given[at];
                    }
                }
            }
            groups.entry(current.clone()).or_default().push(row);
        }
        let group = |(key, rows): (Vec<&str>, Vec<usize>)| RowGroup {
            key: key.into_iter().collect(),
            rows,
        };
        groups.into_iter().map(group).collect()
    }
}
