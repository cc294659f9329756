//! Tells the data of a table from repeats of its headers, and from rows under other headers.

use crate::read::cells::Grid;
use crate::read::error::RowFault;
use crate::read::headers::{
    Context, Label, Title, is_dash, is_level_of, is_unit, says_mass, size_column_unit, title,
    tokens,
};
use crate::read::options::{SieveUnit, SieveValues};
use crate::read::plan::survey::Headers;
use crate::read::text::is_number;
use crate::sample::Cells;

/// Looks at the rows of a table in their order.
pub struct OpenTable {
    /// The rows that the table's own headers were on.
    own_rows: Vec<Vec<String>>,
    names: Vec<String>,
    /// The columns that results are read from.
    columns: Vec<usize>,
    /// What its sieves hold, if it has a column for each.
    sieve_values: Option<SieveValues>,
    context: Context,
    is_under_other_headers: bool,
}

impl OpenTable {
    pub fn new(
        grid: &Grid,
        headers: &Headers,
        columns: Vec<usize>,
        context: &Context,
    ) -> OpenTable {
        let own_row = |row| grid.cells(row).iter().map(str::to_owned).collect();
        OpenTable {
            own_rows: headers.rows.clone().map(own_row).collect(),
            names: headers.names.clone(),
            columns,
            sieve_values: None,
            context: context.clone(),
            is_under_other_headers: false,
        }
    }

    /// The same, where a title between the rows may say that the sieves hold something else.
    pub fn with_sieves_holding(self, values: SieveValues) -> OpenTable {
        OpenTable {
            sieve_values: Some(values),
            ..self
        }
    }

    /// The rows from `first` down, without the repeats of the headers. Those under other headers get a fault.
    pub fn data_rows(mut self, grid: &mut Grid, first: usize) -> Vec<usize> {
        (first..grid.len())
            .filter(|row| self.admits(grid, *row))
            .collect()
    }

    /// Whether the next row is to give a result. If it is under other headers, it gets a fault.
    #[inline(always)]
    pub fn admits(&mut self, grid: &mut Grid, row: usize) -> bool {
        if self.is_own_headers(grid.cells(row)) {
            return false;
        }
        if self.is_under_other_headers {
            grid.mark(row, RowFault::UnderOtherHeaders);
        }
        true
    }

    /// Whether a row repeats the table's own headers or units. It also notices any others.
    #[inline]
    fn is_own_headers(&mut self, cells: Cells) -> bool {
        if let Some(own) = self.sieve_values
            && let Some(stated) = lone_cell(cells).and_then(title)
        {
            self.is_under_other_headers = !matches!(stated, Title::States(values) if values == own);
            return !self.is_under_other_headers;
        }
        if !self.may_be_headers(cells) || self.has_level(cells) {
            return false;
        }
        if self.is_repeat(cells) {
            self.is_under_other_headers = false;
            return true;
        }
        let has_units = self.is_row_of_units(cells);
        if has_units && self.has_own_units(cells) {
            return true;
        }
        self.is_under_other_headers |= has_units || self.names_tests(cells);
        false
    }

    /// Whether a row repeats one of the table's rows of headers, though perhaps in other words.
    pub fn is_repeat(&self, cells: Cells) -> bool {
        self.own_rows.iter().any(|own| self.repeats(own, cells))
    }

    /// Headers fill every column, so the first two are enough to pass over nearly all data.
    #[inline(always)]
    fn may_be_headers(&self, cells: Cells) -> bool {
        let first = self.columns.first().copied().unwrap_or(0);
        let starts_alike = |own: &Vec<String>| {
            own.get(first)
                .is_some_and(|header| header.as_bytes() == cells.bytes(first))
        };
        self.columns
            .iter()
            .take(2)
            .any(|column| is_word(cells.bytes(*column)))
            || self.own_rows.iter().any(starts_alike)
    }

    /// Whether a row has a declared level where one belongs. That is data, whatever else the word means.
    pub fn has_level(&self, cells: Cells) -> bool {
        self.columns.iter().any(|column| {
            let cell = cells.get(*column);
            let header = self.names.get(*column).map_or("", String::as_str);
            if !self.context.is_level(cell) || cell.trim() == header.trim() {
                return false;
            }
            match self.context.label(header) {
                Some(Label::Test(field)) => is_level_of(field, cell, &self.context.scheme),
                other => !other.is_some_and(|label| label.is_test()),
            }
        })
    }

    /// Whether a row says what `own` does of every column that is read, and names no further test.
    fn repeats(&self, own: &[String], cells: Cells) -> bool {
        let header = |column: usize| own.get(column).map_or("", |header| header.trim());
        let is_same = |column: usize| header(column) == cells.get(column).trim();
        if (0..own.len()).all(is_same) {
            return true;
        }
        let label = |text: &str| self.context.unmapped_label(text);
        let means_the_same = |column: usize| {
            let [header, cell] = [header(column), cells.get(column)];
            if is_same(column) || is_number(cell) {
                return is_same(column);
            }
            let has_same_label = label(cell).is_some_and(|new| label(header) == Some(new));
            let has_same_unit = length_unit(header) == length_unit(cell);
            (has_same_label && has_same_unit) || tokens(header) == tokens(cell)
        };
        let adds_a_test = |column: usize| {
            is_word(cells.bytes(column))
                && !means_the_same(column)
                && label(cells.get(column)).is_some_and(|label| label.is_test())
        };
        // Blanks, dashes or one or two numbers could be a sample's.
        let filled: Vec<&str> = self
            .columns
            .iter()
            .map(|column| cells.get(*column))
            .filter(|cell| !cell.is_empty())
            .collect();
        self.columns.iter().all(|column| means_the_same(*column))
            && filled
                .iter()
                .any(|cell| !is_dash(cell) && (filled.len() > 2 || !is_number(cell)))
            && !(0..cells.len()).any(adds_a_test)
    }

    fn is_row_of_units(&self, cells: Cells) -> bool {
        let mut read = self.columns.iter().map(|column| cells.get(*column));
        !cells.iter().any(is_number)
            && read.clone().all(|cell| is_unit(cell) || is_dash(cell))
            && read.any(is_unit)
    }

    /// Whether a row of units changes nothing about how the columns are read.
    fn has_own_units(&self, cells: Cells) -> bool {
        self.columns.iter().all(|column| {
            let [name, unit] = [self.names[*column].as_str(), cells.get(*column)];
            let is_neutral = tokens(unit) == ["%"] && !says_mass(name)
                || tokens(unit) == ["mm"] && length_unit(name).is_none();
            is_neutral || tokens(unit).iter().all(|word| tokens(name).contains(word))
        })
    }

    fn names_tests(&self, cells: Cells) -> bool {
        let is_header =
            |label: &Label| label.is_test() || matches!(label, Label::Size | Label::Amount(_));
        let candidates = self
            .columns
            .iter()
            .filter(|column| starts_like_word(cells.bytes(**column)));
        // One word is never enough beside a second column, so most rows need no looking up.
        let needed = self.columns.len().min(2);
        if candidates.clone().count() < needed {
            return false;
        }
        let labels =
            candidates.filter_map(|column| self.context.unmapped_label(cells.get(*column)));
        labels.filter(is_header).count() >= needed
    }
}

/// The text of a row that has just one cell, if that is several words.
#[inline]
pub fn lone_cell(cells: Cells<'_>) -> Option<&str> {
    let mut filled = (0..cells.len()).filter(|column| !cells.bytes(*column).is_empty());
    let column = filled.next().filter(|_| filled.next().is_none())?;
    Some(cells.trimmed(column)).filter(|text| text.contains(' ') || !text.is_ascii())
}

/// The unit that a header gives to sizes, unless that is the usual millimetre.
fn length_unit(header: &str) -> Option<SieveUnit> {
    size_column_unit(header).filter(|unit| matches!(unit, SieveUnit::Um | SieveUnit::Inch))
}

/// Whether a cell starts like a word, and is not the usual value of a non-plastic soil.
fn starts_like_word(cell: &[u8]) -> bool {
    let cell = cell.trim_ascii();
    matches!(cell, [b'#' | b'%' | b'A'.., _, ..]) && cell != b"NP"
}

/// Whether a cell could be a header or a unit.
#[inline(always)]
fn is_word(cell: &[u8]) -> bool {
    if let [b'0'..=b'9', .., b'0'..=b'9'] = cell {
        return false;
    }
    let cell = cell.trim_ascii();
    matches!(
        cell,
        [b'#' | b'%' | b'(' | b'A'..=u8::MAX, ..] | [.., b'A'..=u8::MAX]
    ) && cell != b"NP"
}
