//! Opens a table by following its plan.

use super::groups::{GroupedRows, column_sample};
use super::stream::{RowTaker, StreamedRows};
use super::table::{Columns, Table};
use crate::read::plan::{Shape, TablePlan};
use crate::sample::Scheme;

impl Columns {
    /// The columns of the table that has this plan.
    pub fn of_plan(plan: &TablePlan, scheme: &Scheme) -> Columns {
        let mut columns = Columns::planned(plan.headers.clone(), plan.columns.clone(), scheme);
        columns.hole_above.clone_from(&plan.hole_above);
        columns.outlines.push(plan.outline.clone());
        columns
    }
}

impl Table {
    /// The samples of a table whose cells are all in its plan.
    pub fn following(plan: TablePlan, scheme: &Scheme) -> Table {
        let columns = Columns::of_plan(&plan, scheme);
        let TablePlan {
            grid,
            headers,
            columns: plan,
            shape,
            ..
        } = plan;
        match shape {
            Shape::Rows {
                first_row, table, ..
            } => {
                let taker = RowTaker::new(*table, &plan);
                Table::new(
                    columns,
                    StreamedRows::new(taker, grid, first_row, None, None),
                )
            }
            Shape::Columns { samples, lines } => {
                let sample = |row| {
                    column_sample(
                        &plan,
                        &headers,
                        samples.cells(row),
                        (samples.line(row), &lines),
                        scheme,
                    )
                };
                Table::new(
                    columns,
                    Vec::from_iter((0..samples.len()).map(sample)).into_iter(),
                )
            }
            Shape::Groups(groups) => {
                let scheme = scheme.clone();
                Table::new(
                    columns,
                    GroupedRows {
                        grid,
                        groups: *groups,
                        headers,
                        plan,
                        scheme,
                        next: 0,
                    },
                )
            }
        }
    }
}
