//! The cells of a workbook of results, and which of the input's cells are numbers.

use super::results::Sink;
use crate::engine::output_text;
use crate::exact::Num;
use crate::sample::{DecimalMark, Row};

/// A spreadsheet keeps this many digits, so a longer number is a code.
const MAX_DIGITS: usize = 15;

/// One cell of a sheet.
#[derive(Debug, PartialEq)]
pub(crate) enum WorkbookCell {
    Empty,
    Text(String, CellStyle),
    Number {
        value: f64,
        look: CellStyle,
        /// In characters, as it is shown.
        width: usize,
    },
}

/// How a cell is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum CellStyle {
    Plain,
    Header,
    /// Text that stays text even when the cell is edited.
    NotAFormula,
    /// With this many places, as `1.50` is.
    Decimals(usize),
    /// As a percentage with this many places.
    Percent(usize),
}

impl WorkbookCell {
    pub fn text(text: &str) -> WorkbookCell {
        if text.is_empty() {
            WorkbookCell::Empty
        } else if text.starts_with(['=', '+', '-', '@']) {
            WorkbookCell::Text(text.to_owned(), CellStyle::NotAFormula)
        } else {
            WorkbookCell::Text(text.to_owned(), CellStyle::Plain)
        }
    }

    /// A number as the CSV writes it, so that the two agree.
    pub fn of_result(digits: &str) -> WorkbookCell {
        match digits.parse::<f64>() {
            Ok(value) if value.is_finite() => WorkbookCell::Number {
                value,
                look: CellStyle::Plain,
                width: digits.len(),
            },
            _ => WorkbookCell::text(digits),
        }
    }
}

/// What tells the input's numbers from its text.
pub(crate) struct InputStyle {
    /// For each column, whether it is read as a test or a depth.
    pub is_quantity: Vec<bool>,
    pub mark: DecimalMark,
}

impl InputStyle {
    /// `None` unless the cell is surely a number, and would lose nothing as one.
    fn number(&self, cell: &str, is_quantity: bool) -> Option<WorkbookCell> {
        let percent = cell.strip_suffix('%').map(str::trim_end);
        let text = percent.unwrap_or(cell);
        let (decimal, exponent) = match text.split_once(['e', 'E']) {
            Some((decimal, exponent)) if percent.is_none() => (decimal, Some(exponent)),
            _ => (text, None),
        };
        let unsigned = decimal.strip_prefix('-').unwrap_or(decimal);
        let (whole, places) = unsigned.split_once(['.', ',']).unwrap_or((unsigned, ""));
        let mut digits = whole.bytes().chain(places.bytes());
        if !digits.all(|byte| byte.is_ascii_digit()) {
            return None;
        }

        let is_padded = whole.len() > 1 && whole.starts_with('0');
        let has_bare_exponent = exponent.is_some_and(|it| !it.starts_with(['+', '-']));
        let is_too_long = whole.len() > MAX_DIGITS;
        if is_too_long || (!is_quantity && (is_padded || has_bare_exponent)) {
            return None;
        }
        if !self.has_decimal_mark(decimal, whole, places, is_quantity) {
            return None;
        }

        let shift = if percent.is_some() { "e-2" } else { "" };
        let value: f64 = (text.replace(',', ".") + shift).parse().ok()?;
        let is_zero = !decimal.contains(|digit| ('1'..='9').contains(&digit));
        if !is_zero && !value.is_normal() {
            return None;
        }
        let shown_places = places.len().min(MAX_DIGITS);
        let look = if percent.is_some() {
            CellStyle::Percent(shown_places)
        } else if exponent.is_none() && places.ends_with('0') {
            CellStyle::Decimals(shown_places)
        } else {
            CellStyle::Plain
        };
        let width = cell.len();
        Some(WorkbookCell::Number { value, look, width })
    }

    /// Whether the mark between `whole` and `places`, if `number` has one, is surely decimal.
    fn has_decimal_mark(&self, number: &str, whole: &str, places: &str, is_quantity: bool) -> bool {
        let may_be_thousands = places.len() == 3 && (1..=3).contains(&whole.len()) && whole != "0";
        let uses_commas = !self.mark.point_is_decimal();
        if number.contains(',') {
            uses_commas || (is_quantity && !may_be_thousands)
        } else {
            !(uses_commas && may_be_thousands)
        }
    }
}

/// A row on its way to a sheet.
pub(crate) struct SheetRow<'s> {
    pub style: &'s InputStyle,
    pub cells: Vec<WorkbookCell>,
}

impl Sink for SheetRow<'_> {
    fn input(&mut self, row: &Row, width: usize) {
        for column in 0..width {
            let text = row.cells.get(column);
            let trimmed = text.trim();
            let is_quantity = self.style.is_quantity.get(column) == Some(&true);
            let is_name = !is_quantity && (trimmed == row.given_id || trimmed == row.hole);
            let number = if is_name {
                None
            } else {
                self.style.number(trimmed, is_quantity)
            };
            self.cells
                .push(number.unwrap_or_else(|| WorkbookCell::text(text)));
        }
    }

    fn text(&mut self, text: &str) {
        self.cells.push(WorkbookCell::text(text));
    }

    fn number(&mut self, value: Option<&Num>) {
        let digits = value.map(Num::to_string).unwrap_or_default();
        self.cells.push(WorkbookCell::of_result(&digits));
    }

    fn output(&mut self, value: Option<&Num>) {
        let digits = value.map(output_text).unwrap_or_default();
        self.cells.push(WorkbookCell::of_result(&digits));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(cell: &str, mark: DecimalMark, is_quantity: bool) -> Option<(f64, CellStyle)> {
        let style = InputStyle {
            is_quantity: Vec::new(),
            mark,
        };
        match style.number(cell, is_quantity)? {
            WorkbookCell::Number { value, look, .. } => Some((value, look)),
            _ => None,
        }
    }

    #[test]
    fn a_code_or_a_doubtful_number_stays_text() {
        let codes =
            "007 1E5 1234567890123456 1,234 1,2 1.2.3 +44 - . % 1e-999 9e+999 inf NaN <5 3/4";
        for code in codes.split(' ').chain([""]) {
            assert_eq!(read(code, DecimalMark::Unstated, false), None, "{code}");
        }
        assert_eq!(read("1.234", DecimalMark::SeemsComma, true), None);
        assert_eq!(read("1,234", DecimalMark::Unstated, true), None);
    }

    #[test]
    fn a_number_keeps_its_value_and_its_look() {
        let unread = |cell| read(cell, DecimalMark::Unstated, false).unwrap();
        assert_eq!(unread("-1.5"), (-1.5, CellStyle::Plain));
        assert_eq!(unread("1.50"), (1.5, CellStyle::Decimals(2)));
        assert_eq!(unread("35.1 %"), (0.351, CellStyle::Percent(1)));
        assert_eq!(unread("2.5E-07"), (2.5e-7, CellStyle::Plain));
        assert_eq!(
            read("1E2", DecimalMark::Unstated, true),
            Some((100.0, CellStyle::Plain))
        );
        assert_eq!(
            read("1,234", DecimalMark::SeemsComma, false),
            Some((1.234, CellStyle::Plain))
        );
    }
}
