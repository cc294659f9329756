//! What a layout proposes, and the steps that every layout shares in making that into a plan.

use std::ops::Range;

use super::columns::{ColumnPlan, Evidence, MarkEvidence, ScaleEvidence, ScaleGroup};
use super::labelled_cells::{self, LabelledCell};
use super::surroundings::{Surroundings, caution};
use super::survey::Headers;
use super::table_plan::{ListedCell, ListedField, Outline, Shape, TablePlan};
use crate::read::cells::Grid;
use crate::read::error::ReadError;
use crate::read::headers::{Concern, Context, Label, speaks_of_amounts};
use crate::read::limits::MAX_COLUMNS;
use crate::read::options::Layout;
use crate::read::position::{CellRange, column_name};
use crate::read::text::number_repeats;
use crate::sample::Cells;

/// One way to read a table.
pub struct Proposal {
    pub layout: Layout,
    /// The known names that it would make use of. One proposal beats another if it uses all the same, and more.
    pub evidence: Vec<Label>,
    /// They are on no rows if the tests are named only down a column.
    pub headers: Headers,
    /// The column that has the names of the tests, if one has.
    pub name_column: Option<usize>,
    /// Works out the rest, once it is chosen.
    pub complete: fn(Draft) -> Result<TablePlan, ReadError>,
}

/// A chosen proposal, on its way to being a plan.
pub struct Draft {
    pub grid: Grid,
    pub context: Context,
    pub layout: Layout,
    pub headers: Headers,
    pub name_column: usize,
    pub around: Surroundings,
    /// If the sheet has other tables: the title that only this one has, which may be empty.
    pub own_title: Option<String>,
}

/// What a layout has worked out.
pub struct TableParts {
    pub headers: Vec<String>,
    pub columns: ColumnPlan,
    pub shape: Shape,
    pub fields: Vec<ListedField>,
    pub cells: Vec<ListedCell>,
    /// The rows of the table, with its headers, and how many of them those are.
    pub rows: Range<usize>,
    pub header_rows: usize,
}

impl Draft {
    /// Makes the headers all different, and checks that they are usable.
    pub fn finish_headers(&mut self) -> Result<(), ReadError> {
        let mut names = std::mem::take(&mut self.headers.names);
        // A sheet's cells cannot have slipped sideways, so those with no header are just more columns.
        if self.context.stores_numbers {
            let width = self.grid.width(self.headers.rows.end..self.grid.len());
            names.resize(width.max(names.len()), String::new());
        }
        if names.len() > MAX_COLUMNS {
            let reason =
                format!("the table has over {MAX_COLUMNS} columns; check its line endings");
            return Err(ReadError::too_large(reason));
        }
        self.headers.names = number_repeats(names);
        Ok(())
    }

    /// The values that stand beside their names above the headers.
    pub fn values_above(&self) -> Vec<LabelledCell> {
        let rows = 0..self.headers.rows.start;
        rows.flat_map(|row| labelled_cells::in_row(&self.grid, row, &self.context))
            .collect()
    }

    /// What the columns are read as. The scales are not yet set.
    pub fn plan_columns(&self, evidence: Evidence) -> Result<ColumnPlan, ReadError> {
        let totals = self
            .around
            .labelled
            .iter()
            .filter(|it| it.label == Label::Total);
        let shared_names = &Vec::from_iter(totals.map(|it| it.name.clone()));
        ColumnPlan::new(
            &Evidence {
                shared_names,
                ..evidence
            },
            &self.context,
        )
    }

    /// Lists the cells above the table, and those among its headers that are no part of any.
    pub fn list_cells_above(&mut self, columns: &ColumnPlan) {
        let Draft {
            grid,
            context,
            headers,
            around,
            ..
        } = self;
        let spans = |text: &str, is_read: bool| {
            let mut under = headers
                .upper
                .iter()
                .zip(&headers.names)
                .zip(&columns.labels);
            under.any(|((upper, name), label)| {
                text.starts_with(upper.trim_end_matches("..."))
                    && !upper.is_empty()
                    && label.is_some() == is_read
                    && context.label(name).is_some_and(|it| it.is_test())
            })
        };
        let title = headers.titles.iter().find(|it| speaks_of_amounts(it));
        for row in 0..headers.rows.end {
            for (column, text) in grid.filled(row) {
                let name = headers.names.get(column).map_or("", String::as_str);
                if row >= headers.rows.start && (headers.rows.len() == 1 || name.contains(text)) {
                    around
                        .landmarks
                        .push((grid.address(row, column), text.to_owned()));
                } else if title.is_some_and(|title| title.trim() == text) {
                    around.list_as_read(grid, (row, column), "the kind of amount");
                } else if spans(text, false) && !spans(text, true) {
                    // The tests under it are not read.
                    around.list(grid, (row, column), None);
                } else if row >= headers.rows.start {
                    around.list(grid, (row, column), Concern::of_remark(text));
                } else {
                    around.list_with(
                        ListedCell::of(grid, row, column),
                        caution(grid, (row, column), context),
                    );
                }
            }
        }
    }

    /// Each column of the grid that has a header or a cell, with its reading.
    pub fn list_columns(&self, readings: &[(usize, String)]) -> Vec<ListedField> {
        let (grid, headers) = (&self.grid, &self.headers);
        let field = |column: usize| {
            let header = headers.names.get(column).cloned().unwrap_or_default();
            let mut cells = grid.column(column).skip(headers.rows.end);
            let reading = readings.iter().find(|(other, _)| *other == column);
            (!header.is_empty() || cells.any(|cell| !cell.trim().is_empty())).then(|| ListedField {
                position: column_name(grid.sheet_column(column)),
                header,
                read_as: reading.map(|(_, name)| name.clone()),
            })
        };
        let width = grid.width(headers.rows.start..grid.len());
        (0..width.max(headers.names.len()))
            .filter_map(field)
            .collect()
    }

    /// Gives the only sample of a table the title that no other table of the sheet has, as its id.
    pub fn name_only_sample(&self, columns: &mut ColumnPlan) {
        if columns.shared.id.is_empty() {
            columns.shared.id = self.own_title.clone().unwrap_or_default();
        }
    }

    /// Settles what the cells around the table give, checks the decimal mark and sets the scales. `scales`
    /// may already have numbers that are not in `rows`. It gives the list of those cells.
    pub fn settle(
        &self,
        columns: &mut ColumnPlan,
        headers: &[String],
        rows: &[Cells],
        mut scales: ScaleEvidence,
    ) -> Result<Vec<ListedCell>, ReadError> {
        let (options, values) = (&self.context.options, columns.style.sieves);
        let (shared, cells) = self.around.clone().settle(columns, &self.context);
        let mut marks = MarkEvidence::default();
        marks.add(&columns.labels, rows);
        marks.check(options.decimal)?;
        for result in &shared.results {
            if let Some(group) = ScaleGroup::of(result.role, values) {
                scales.add(group, &result.name, &result.text);
            }
        }
        if options.scale.is_none() {
            // A column of percentages beside a curve must not hide a curve that runs to 1.
            scales.settle(None)?;
        }
        columns.add_to_scales(&mut scales, headers, rows);
        columns.shared = shared;
        columns.set_scales(scales.settle(options.scale)?);
        Ok(cells)
    }

    pub fn into_plan(self, parts: TableParts) -> TablePlan {
        let TableParts {
            headers,
            mut columns,
            shape,
            fields,
            cells,
            rows,
            header_rows,
        } = parts;
        let hole_above = labelled_cells::hole_above(&self.grid, rows.start, &self.context);
        if self.own_title.is_some()
            && columns.shared.hole.is_empty()
            && self.layout == Layout::RowPerSample
        {
            columns.shared.hole = hole_above.clone().unwrap_or_default();
        }
        let last = self.grid.address(
            rows.end.max(1) - 1,
            self.grid.width(rows.clone()).max(1) - 1,
        );
        let range = CellRange {
            first: self.grid.address(rows.start, 0),
            last_column: last.column,
            last_row: Some(last.row),
        };
        let outline = Outline {
            layout: self.layout,
            range,
            header_rows,
            fields,
            cells,
            landmarks: self.around.landmarks,
        };
        TablePlan {
            grid: self.grid,
            headers,
            columns,
            shape,
            hole_above,
            outline,
        }
    }
}
