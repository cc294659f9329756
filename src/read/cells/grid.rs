//! Rows of text cells in one buffer, so that reading a row allocates nothing.

use std::ops::Range;

use crate::read::error::RowFault;
use crate::read::position::CellAddress;
use crate::sample::Cells;

/// Some rows of a table, with the line that each came from.
#[derive(Clone, Default)]
pub struct Grid {
    cells: CellBuffer,
    rows: Vec<GridRow>,
    /// The sheet's column for each of the grid's. It is empty if they are the same.
    sheet_columns: Vec<usize>,
}

#[derive(Clone)]
struct GridRow {
    /// Its cells, as indexes into the buffer.
    cells: Range<usize>,
    /// The line of the file, or the row of the sheet.
    line: u64,
    /// How many lines above it a spreadsheet does not count as rows, such as those within a quoted cell.
    uncounted_lines: u32,
    fault: Option<RowFault>,
}

impl GridRow {
    /// Its row in a spreadsheet, counted from 1.
    fn number(&self) -> u64 {
        self.line - u64::from(self.uncounted_lines)
    }
}

/// A run of cells that owns its text.
#[derive(Clone, Default)]
pub struct CellBuffer {
    text: String,
    spans: Vec<Range<u32>>,
}

impl CellBuffer {
    pub fn cells(&self) -> Cells<'_> {
        Cells {
            text: &self.text,
            spans: &self.spans,
        }
    }

    /// Roughly the memory in use.
    pub fn bytes(&self) -> usize {
        self.text.len() + self.spans.len() * size_of::<Range<u32>>()
    }

    fn push(&mut self, cell: &str) {
        let span = self.store(cell);
        self.spans.push(span);
    }

    fn store(&mut self, text: &str) -> Range<u32> {
        let start = self.text.len() as u32;
        self.text.push_str(text);
        start..self.text.len() as u32
    }

    /// Keeps only the first `count` cells.
    fn truncate(&mut self, count: usize) {
        if let Some(first_removed) = self.spans.get(count) {
            self.text.truncate(first_removed.start as usize);
        }
        self.spans.truncate(count);
    }

    #[inline]
    fn push_split(&mut self, line: &str, delimiter: u8) {
        const LOW_BITS: u64 = u64::from_le_bytes([0x7f; 8]);
        let span = self.store(line);
        let (words, tail) = line.as_bytes().as_chunks();
        let padded_tail = tail
            .iter()
            .rev()
            .fold(u64::MAX, |word, byte| (word << 8) | u64::from(*byte));
        let mut cell_start = span.start;
        let mut word_start = span.start;
        // Eight bytes are searched at a time: `found` has the top bit of each that is a delimiter.
        for word in words
            .iter()
            .copied()
            .map(u64::from_le_bytes)
            .chain([padded_tail])
        {
            let difference = word ^ u64::from_le_bytes([delimiter; 8]);
            let mut found = !(((difference & LOW_BITS) + LOW_BITS) | difference | LOW_BITS);
            while found != 0 {
                let cell_end = word_start + found.trailing_zeros() / 8;
                self.spans.push(cell_start..cell_end);
                cell_start = cell_end + 1;
                found &= found - 1;
            }
            word_start += 8;
        }
        self.spans.push(cell_start..span.end);
    }
}

impl<Text: AsRef<str>> FromIterator<Text> for CellBuffer {
    fn from_iter<I: IntoIterator<Item = Text>>(cells: I) -> CellBuffer {
        let mut buffer = CellBuffer::default();
        for cell in cells {
            buffer.push(cell.as_ref());
        }
        buffer
    }
}

impl Grid {
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// Roughly the memory in use.
    pub fn bytes(&self) -> usize {
        self.cells.bytes()
    }

    /// A row past the end has no cells.
    pub fn cells(&self, row: usize) -> Cells<'_> {
        let range = self.rows.get(row).map_or(0..0, |row| row.cells.clone());
        Cells {
            text: &self.cells.text,
            spans: &self.cells.spans[range],
        }
    }

    /// A cell outside the grid is empty.
    pub fn cell(&self, row: usize, column: usize) -> &str {
        self.cells(row).get(column)
    }

    /// The cells of each row, from row `first` down.
    pub fn rows_from(&self, first: usize) -> impl Iterator<Item = Cells<'_>> + Clone {
        (first..self.len()).map(|row| self.cells(row))
    }

    /// The cells of one column, from the top down.
    pub fn column(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.rows_from(0).map(move |cells| cells.get(column))
    }

    /// The number of cells in the longest of these rows.
    pub fn width(&self, rows: Range<usize>) -> usize {
        rows.map(|row| self.cells(row).len()).max().unwrap_or(0)
    }

    /// The last cell of a row that has text, among these columns. A merged cell has its text in its
    /// first column only, so this is the text that spans the last of them.
    pub fn spanning_cell(&self, row: usize, columns: Range<usize>) -> Option<&str> {
        columns
            .rev()
            .map(|column| self.cell(row, column))
            .find(|cell| !cell.is_empty())
    }

    /// The line of the file, or the row of the sheet, counted from 1.
    pub fn line(&self, row: usize) -> u64 {
        self.rows[row].line
    }

    /// What a spreadsheet calls a cell.
    pub fn address(&self, row: usize, column: usize) -> CellAddress {
        CellAddress {
            row: self.rows[row].number(),
            column: self.sheet_column(column),
        }
    }

    pub fn sheet_column(&self, column: usize) -> usize {
        match self.sheet_columns.last() {
            Some(last) if column >= self.sheet_columns.len() => {
                last + 1 + column - self.sheet_columns.len()
            }
            _ => self.sheet_columns.get(column).copied().unwrap_or(column),
        }
    }

    pub fn set_sheet_columns(&mut self, columns: Vec<usize>) {
        self.sheet_columns = columns;
    }

    /// Says how many lines above the last row are not rows of their own.
    pub(super) fn set_uncounted_lines(&mut self, count: u32) {
        if let Some(row) = self.rows.last_mut() {
            row.uncounted_lines = count;
        }
    }

    pub fn fault(&self, row: usize) -> Option<RowFault> {
        self.rows[row].fault
    }

    pub fn clear(&mut self) {
        self.cells.text.clear();
        self.cells.spans.clear();
        self.rows.clear();
    }

    /// Adds a cell to the row that [`Self::end_row`] will finish.
    pub fn push_cell(&mut self, cell: &str) {
        self.cells.push(cell);
    }

    /// Makes a row of the cells that were pushed since the last one.
    #[inline]
    pub fn end_row(&mut self, line: u64) {
        let start = self.rows.last().map_or(0, |row| row.cells.end);
        self.rows.push(GridRow {
            cells: start..self.cells.spans.len(),
            line,
            uncounted_lines: 0,
            fault: None,
        });
    }

    pub fn push_row(&mut self, line: u64, cells: impl IntoIterator<Item = impl AsRef<str>>) {
        for cell in cells {
            self.push_cell(cell.as_ref());
        }
        self.end_row(line);
    }

    /// Adds a row from the text of a line that has no quotes.
    #[inline]
    pub fn push_unquoted_row(&mut self, line: u64, text: &str, delimiter: u8) {
        self.cells.push_split(text, delimiter);
        self.end_row(line);
    }

    /// Adds a copy of one row of another grid.
    pub fn copy_row(&mut self, other: &Grid, row: usize) {
        self.push_row_like(other, row, other.cells(row).iter());
    }

    /// Adds these cells as a row with the line and the fault of one in another grid.
    pub fn push_row_like<'c>(
        &mut self,
        other: &Grid,
        row: usize,
        cells: impl Iterator<Item = &'c str>,
    ) {
        let first = self.cells.spans.len();
        cells.for_each(|cell| self.push_cell(cell));
        self.rows.push(GridRow {
            cells: first..self.cells.spans.len(),
            ..other.rows[row]
        });
    }

    /// A copy of some rows.
    pub fn slice(&self, rows: Range<usize>) -> Grid {
        let mut slice = self.without_rows();
        rows.for_each(|row| slice.copy_row(self, row));
        slice
    }

    /// A copy of some rows and columns, with the text that `cell` gives for each. Blank rows are left out.
    pub fn part<'c>(
        &self,
        rows: impl Iterator<Item = usize>,
        columns: &[usize],
        cell: impl Fn(usize, usize) -> &'c str,
    ) -> Grid {
        let mut part = Grid::default();
        part.set_sheet_columns(columns.iter().map(|it| self.sheet_column(*it)).collect());
        for row in rows {
            part.push_row_like(self, row, columns.iter().map(|column| cell(row, *column)));
            part.pop_if_blank();
        }
        part
    }

    /// An empty grid with the same columns of the sheet.
    pub fn without_rows(&self) -> Grid {
        Grid {
            sheet_columns: self.sheet_columns.clone(),
            ..Grid::default()
        }
    }

    /// The text of the cell that a spreadsheet calls `address`. It is empty if the grid has no such cell.
    pub fn cell_at(&self, address: CellAddress) -> &str {
        let found = self.row_at(address.row).zip(self.column_at(address.column));
        found.map_or("", |(row, column)| self.cell(row, column).trim())
    }

    /// The grid's row for one of the sheet.
    pub fn row_at(&self, number: u64) -> Option<usize> {
        self.rows
            .binary_search_by_key(&number, GridRow::number)
            .ok()
    }

    /// The grid's column for one of the sheet.
    pub fn column_at(&self, sheet_column: usize) -> Option<usize> {
        if self.sheet_columns.is_empty() {
            return Some(sheet_column);
        }
        self.sheet_columns.binary_search(&sheet_column).ok()
    }

    /// The filled cells of a row, trimmed, each with its column.
    pub fn filled(&self, row: usize) -> impl Iterator<Item = (usize, &str)> + Clone {
        let cells = self.cells(row).iter().map(str::trim).enumerate();
        cells.filter(|(_, text)| !text.is_empty())
    }

    /// Gives a row a fault, unless it has one already.
    pub fn mark(&mut self, row: usize, fault: RowFault) {
        self.rows[row].fault.get_or_insert(fault);
    }

    /// [`Self::mark`] for the row that was just added.
    pub fn mark_last(&mut self, fault: RowFault) {
        self.mark(self.len() - 1, fault);
    }

    /// Removes the last row.
    pub fn pop(&mut self) {
        if let Some(row) = self.rows.pop() {
            self.cells.truncate(row.cells.start);
        }
    }

    /// Removes the last row if it has no text and no fault, and says whether it did.
    pub fn pop_if_blank(&mut self) -> bool {
        let is_blank = self.rows.last().is_some_and(|row| row.fault.is_none())
            && is_blank_or_fence(self.cells(self.len() - 1));
        if is_blank {
            self.pop();
        }
        is_blank
    }
}

/// A table that was pasted from a chat or a wiki still has Markdown's fence of backticks around it.
fn is_blank_or_fence(cells: Cells) -> bool {
    cells.is_blank() || (cells.len() == 1 && cells.get(0).starts_with("```"))
}
