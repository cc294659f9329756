//! What a table's cells show before any layout is chosen: its row of headers, and the columns that name tests.

mod header_row;
mod headers;
mod two_rows;

use std::cmp::Reverse;

use crate::message::Setting;
use crate::read::cells::Grid;
use crate::read::error::ReadError;
use crate::read::headers::{Context, Label};
use crate::read::limits::HEAD_ROWS;
use crate::read::mapping::Position;
use crate::read::options::Layout;
use crate::read::plan::columns::{is_whole_sample, sum_of};
use crate::read::position::column_name;
use crate::read::text::{is_number, number_repeats};
pub use header_row::{SEARCH_LIMIT, count_tests, distinct_labels, find_header_row, names_curve};
pub use headers::Headers;

/// The facts that every layout is judged on.
pub struct Survey<'t> {
    pub grid: &'t Grid,
    /// A mapping that names a column by its letter has that column's header here.
    pub context: Context,
    /// The likeliest headers, if any row has a known one or the user says where they are.
    pub headers: Option<Headers>,
    /// What those headers mean.
    pub across: Vec<Label>,
    /// The columns that have names of tests or sizes down them, each with what those mean.
    pub name_columns: Vec<(usize, Vec<Label>)>,
}

impl<'t> Survey<'t> {
    /// Fails for a mapping of a column that is not there.
    pub fn of(grid: &'t Grid, context: &Context) -> Result<Survey<'t>, ReadError> {
        let mut context = context.clone();
        let mut headers = likeliest_headers(grid, &context);
        if let Some(headers) = &mut headers {
            name_mapped_columns(grid, headers, &mut context)?;
        }
        let names = headers.iter().flat_map(|it| &it.names);
        let across = distinct_labels(names.map(String::as_str), &context);
        let mut survey = Survey {
            grid,
            context,
            headers,
            across,
            name_columns: Vec::new(),
        };
        // Samples are not called `LL` and `PL`, but a row with numbers may be no row of headers at all.
        let has_numbers = survey
            .headers
            .iter()
            .flat_map(|it| &it.names)
            .any(|name| is_number(name));
        let may_run_down = count_tests(&survey.across) < 2 || survey.is_stated();
        if may_run_down || has_numbers {
            // Beside headers of tests, a number heads the amounts of a sieve, which are not names.
            let is_under_number = |column: usize| {
                let header = survey.headers.as_ref().and_then(|it| it.names.get(column));
                header.is_some_and(|name| is_number(name))
            };
            let columns = 0..grid.width(0..grid.len()).min(SEARCH_LIMIT);
            survey.name_columns = columns
                .filter(|column| may_run_down || !is_under_number(*column))
                .filter_map(|column| Some((column, survey.names_down(column)?)))
                .collect();
        }
        Ok(survey)
    }

    /// Whether the user left the layout open, or stated this one.
    pub fn allows(&self, layout: Layout) -> bool {
        self.context.options.layout.is_none_or(|it| it == layout)
    }

    /// Whether the user stated the layout, so that little other evidence is needed.
    pub fn is_stated(&self) -> bool {
        self.context.options.layout.is_some()
    }

    /// What the cells of a column mean, if they name enough tests or sizes.
    fn names_down(&self, column: usize) -> Option<Vec<Label>> {
        let cells = || self.grid.column(column);
        let down = distinct_labels(cells(), &self.context);
        let tests = Vec::from_iter(down.iter().filter(|label| label.is_test()));
        let is_mapped = || {
            cells()
                .take(HEAD_ROWS)
                .any(|cell| self.context.is_mapped(cell))
        };
        let is_enough =
            if down.contains(&Label::Size) && cells().filter(|it| is_number(it)).count() > 1 {
                true
            } else if tests.is_empty() || self.is_stated() {
                !tests.is_empty()
            } else if count_tests(&self.across) == 0 && is_mapped() {
                true
            } else if tests.iter().all(|test| test.is_soil_name()) {
                tests.len() > 1 && self.fractions_add_up(column)
            } else {
                tests.len() > 2 || tests.iter().filter(|it| !it.is_weak_sieve()).count() > 1
            };
        is_enough.then_some(down)
    }

    /// Whether the numbers beside words such as `Sand` and `Clay` are the parts of a sample, and not
    /// facts about the layers of a log.
    fn fractions_add_up(&self, name_column: usize) -> bool {
        let name = |row: &usize| self.context.label(self.grid.cell(*row, name_column));
        let rows = (0..self.grid.len().min(HEAD_ROWS))
            .filter(|row| name(row).is_some_and(|it| it.is_soil_name()));
        let rows = Vec::from_iter(rows);
        // With one row per test, the names start again for the next sample.
        let repeat = (1..rows.len()).find(|at| name(&rows[*at]) == name(&rows[0]));
        let rows = &rows[..repeat.unwrap_or(rows.len())];
        let sum = |column| sum_of(rows.iter().map(|row| self.grid.cell(*row, column)));
        let columns = name_column + 1..self.grid.width(0..self.grid.len());
        let (whole, others): (Vec<_>, Vec<_>) = columns.filter_map(sum).partition(is_whole_sample);
        !whole.is_empty() && (repeat.is_some() || whole.len() > others.len())
    }
}

fn likeliest_headers(grid: &Grid, context: &Context) -> Option<Headers> {
    let options = &context.options;
    let found = find_header_row(grid, context);
    let mapped_columns = Vec::from_iter(options.map.iter().filter_map(|it| match it.position()? {
        Position::Column(column) => Some(grid.column_at(column)),
        Position::Row(_) => None,
    }));
    let has_mapped_number = |row: &usize| {
        mapped_columns
            .iter()
            .flatten()
            .any(|it| is_number(grid.cell(*row, *it)))
    };
    let main_row = match found {
        Some(row) if row.names_a_test || mapped_columns.is_empty() => Some(row.index),
        _ if mapped_columns.is_empty() => None,
        // The headers are not known, so they are what stands over the first number, if anything does.
        _ => (0..grid.len())
            .find(has_mapped_number)
            .map_or(Some(0), |row| row.checked_sub(1)),
    };
    let on_rows = |start: usize, count: usize| {
        Headers::on_rows(
            grid,
            start..start.saturating_add(count).min(grid.len()),
            context,
        )
    };
    match (options.header_rows, main_row) {
        (Some(count), Some(main)) if count > 0 && options.range.is_none() => {
            // Titles may be above them, so take the rows that give the most known headers, with data below.
            let fit = |headers: &Headers| {
                let known = distinct_labels(headers.names.iter().map(String::as_str), context);
                let has_data_below = grid.cells(headers.rows.end).iter().any(is_number);
                (known.len(), has_data_below, Reverse(headers.rows.start))
            };
            let starts = (main + 1).saturating_sub(count)..=main;
            starts.map(|start| on_rows(start, count)).max_by_key(fit)
        }
        (Some(count), _) => Some(on_rows(0, count)),
        (None, Some(main)) => Some(Headers::around(grid, main, context)),
        (None, None) => (!mapped_columns.is_empty()).then(|| on_rows(0, 0)),
    }
}

/// Points each mapping such as `ll=@G` at the header of its column, and gives that one if it has none.
fn name_mapped_columns(
    grid: &Grid,
    headers: &mut Headers,
    context: &mut Context,
) -> Result<(), ReadError> {
    for mapping in &mut context.options.map {
        let Some(Position::Column(in_sheet)) = mapping.position() else {
            continue;
        };
        let name = format!("column {}", column_name(in_sheet));
        let width = grid.width(0..grid.len());
        let Some(column) = grid.column_at(in_sheet).filter(|column| *column < width) else {
            return Err(ReadError::does_not_fit(
                Setting::Map,
                format!("the table has no {name}"),
            ));
        };
        let mut names = number_repeats(std::mem::take(&mut headers.names));
        names.resize(names.len().max(column + 1), String::new());
        if names[column].is_empty() {
            names[column] = name;
        }
        mapping.point_at(&names[column]);
        headers.names = names;
    }
    context.check_table_settings()
}
