//! The cells of a sample, and errors that name their line, column and value.

use crate::exact::Num;
use crate::message::{Message, message};
use crate::read::cells::Grid;
use crate::read::error::line_error;
use crate::read::plan::{ColumnPlan, Role, TestColumn};
use crate::read::text::shorten;
use crate::sample::{Cells, DecimalMark, Field, Reading, RowError, Scheme};

/// How many cells one error names.
const MAX_CELLS_NAMED: usize = 5;

/// The text of a cell, and where it was.
#[derive(Clone, Copy)]
pub struct PlacedCell<'t> {
    pub text: &'t str,
    pub line: u64,
    pub header: &'t str,
}

/// One cell of a sample, with what it is read as.
#[derive(Clone, Copy)]
pub struct Entry<'t> {
    pub cell: PlacedCell<'t>,
    pub role: Role,
    /// The power of ten that its number is multiplied by.
    pub exponent: i32,
}

impl PlacedCell<'_> {
    pub fn error(self, reason: impl Into<Message>) -> RowError {
        cells_error([self], reason)
    }

    /// The same sentence, where the sample still has a result.
    pub fn warning(self, reason: impl Into<Message>) -> Message {
        self.error(reason).message().clone()
    }
}

impl Entry<'_> {
    /// What to multiply its number by, if anything. A cell with a percent sign or a `g` has its own scale.
    pub fn factor(&self) -> Option<Num> {
        (self.exponent != 0
            && !self.cell.text.contains('%')
            && !self.cell.text.trim_end().ends_with('g'))
        .then(|| Num::power_of_ten(self.exponent))
    }

    /// The cell as a mass or a percentage, which cannot be a bound; `None` if it is missing.
    pub fn amount(&self, mark: DecimalMark) -> Result<Option<Num>, RowError> {
        if self.role.is_missing_code(self.cell.text) {
            return Ok(None);
        }
        let amount = Reading::mass(self.cell.text, mark).map_err(|error| self.cell.error(error))?;
        Ok(amount.map(|amount| amount * self.factor().unwrap_or(Num::ONE)))
    }
}

/// The entries of one row, for the plan's test columns.
pub fn row_entries<'t>(
    plan: &'t ColumnPlan,
    headers: &'t [String],
    cells: Cells<'t>,
    line: u64,
) -> impl Iterator<Item = Entry<'t>> + Clone {
    let tests = plan.tests.iter();
    tests.map(move |test| column_entry(plan, test, headers, cells, line))
}

/// The entries that the cells around a table give to each of its samples.
pub fn shared_entries(plan: &ColumnPlan) -> impl Iterator<Item = Entry<'_>> {
    plan.shared.results.iter().map(|result| Entry {
        cell: PlacedCell {
            text: &result.text,
            line: result.line,
            header: &result.name,
        },
        role: result.role,
        exponent: result.exponent,
    })
}

/// The entry of one row for one of the plan's test columns.
pub fn column_entry<'t>(
    plan: &ColumnPlan,
    test: &TestColumn,
    headers: &'t [String],
    cells: Cells<'t>,
    line: u64,
) -> Entry<'t> {
    let (text, exponent) = plan.read(test, cells);
    Entry {
        cell: PlacedCell {
            text,
            line,
            header: &headers[test.index],
        },
        role: test.role,
        exponent,
    }
}

/// An error of the form ``line 4, column `LL`, value `4O`: reason``.
pub fn cells_error<'t>(
    cells: impl IntoIterator<Item = PlacedCell<'t>>,
    reason: impl Into<Message>,
) -> RowError {
    let cells: Vec<PlacedCell> = cells.into_iter().take(MAX_CELLS_NAMED).collect();
    let mut places = Vec::new();
    let mut previous_line = None;
    for cell in &cells {
        let place = format!(
            "column `{}`, value `{}`",
            shorten(cell.header),
            shorten(cell.text)
        );
        if previous_line == Some(cell.line) {
            places.push(place);
        } else {
            places.push(format!("line {}, {place}", cell.line));
        }
        previous_line = Some(cell.line);
    }
    let first = cells.first();
    RowError::new(
        message![places.join("; "), ": ", reason],
        first.map(|cell| cell.line),
        first.map(|cell| cell.header),
    )
}

/// Fails for a row whose cells may not be under their headers.
pub fn check_alignment(grid: &Grid, row: usize, header_count: usize) -> Result<(), RowError> {
    let line = grid.line(row);
    if let Some(fault) = grid.fault(row) {
        return Err(line_error(line, fault));
    }
    let cells = grid.cells(row);
    let Some(extra) =
        (header_count..cells.len()).find(|column| !cells.get(*column).trim().is_empty())
    else {
        return Ok(());
    };
    let message = format!(
        "line {line}, column {}, value `{}`: there are only {header_count} headers; \
         put quotes around a cell that has the delimiter in it",
        extra + 1,
        shorten(cells.get(extra)),
    );
    Err(RowError::new(message, Some(line), None))
}

const MICROMETRES: [&str; 5] = ["µm", "μm", "um", "micron", "microns"];

/// An entry as a value of this test, on its scale.
pub fn reading(
    field: Field,
    entry: &Entry,
    mark: DecimalMark,
    scheme: &Scheme,
) -> Result<Reading, RowError> {
    // A size may have a unit of its own, which a cell's number format often adds.
    let mut units = MICROMETRES.iter().filter(|_| field.is_diameter());
    let (text, factor) = match units.find_map(|unit| entry.cell.text.trim_end().strip_suffix(unit))
    {
        Some(number) => (number, Some(Num::power_of_ten(-3))),
        None => (entry.cell.text, entry.factor()),
    };
    let reading = scheme
        .read(field, text, mark)
        .map_err(|error| entry.cell.error(error))?;
    Ok(match factor {
        Some(factor) => reading.scaled(&factor),
        None => reading,
    })
}
