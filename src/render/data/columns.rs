//! Results in memory, column by column.

use indexmap::IndexSet;

use super::results::{ColumnKind, Layout, Sink};
use crate::exact::Num;
use crate::sample::Row;

/// One column of results.
#[derive(Clone, Debug, PartialEq)]
pub enum ResultColumn {
    /// The nearest float to each value, and NaN where there is none.
    Numbers(Vec<f64>),
    /// Text, which repeats a great deal.
    Text {
        /// Each different text once. The first is empty.
        texts: Vec<String>,
        /// For each sample, the index of its text.
        indexes: Vec<u32>,
    },
}

/// A column that is being filled.
enum OpenColumn {
    Numbers(Vec<f64>),
    Text(TextColumn),
}

struct TextColumn {
    texts: IndexSet<String, foldhash::fast::RandomState>,
    indexes: Vec<u32>,
}

impl OpenColumn {
    fn new(holds: ColumnKind, rows: usize) -> OpenColumn {
        match holds {
            ColumnKind::Numbers => OpenColumn::Numbers(Vec::with_capacity(rows)),
            ColumnKind::Text => OpenColumn::Text(TextColumn {
                texts: IndexSet::from_iter([String::new()]),
                indexes: Vec::with_capacity(rows),
            }),
        }
    }
}

impl TextColumn {
    #[inline]
    fn index_of(&mut self, text: &str) -> u32 {
        if text.is_empty() {
            return 0;
        }
        let known = self.texts.get_index_of(text);
        known.unwrap_or_else(|| self.texts.insert_full(text.to_owned()).0) as u32
    }
}

/// Takes whole rows, and keeps their cells by column.
pub(crate) struct ColumnSink {
    holds: Vec<ColumnKind>,
    with_input: bool,
    columns: Vec<OpenColumn>,
    /// The column of the next cell.
    next: usize,
}

impl ColumnSink {
    pub fn new(layout: &Layout, with_input: bool) -> ColumnSink {
        let input_width = if with_input { layout.headers.len() } else { 0 };
        let mut holds = vec![ColumnKind::Text; input_width];
        holds.extend(layout.added_columns().iter().map(|(_, holds)| *holds));
        ColumnSink::empty(holds, with_input, 0)
    }

    /// An empty sink with the same columns.
    pub fn with_room_for(&self, rows: usize) -> ColumnSink {
        ColumnSink::empty(self.holds.clone(), self.with_input, rows)
    }

    fn empty(holds: Vec<ColumnKind>, with_input: bool, rows: usize) -> ColumnSink {
        ColumnSink {
            columns: holds.iter().map(|it| OpenColumn::new(*it, rows)).collect(),
            holds,
            with_input,
            next: 0,
        }
    }

    /// Adds the rows of a sink that has the same columns.
    pub fn append(&mut self, more: ColumnSink) {
        for pair in self.columns.iter_mut().zip(more.columns) {
            match pair {
                (OpenColumn::Numbers(own), OpenColumn::Numbers(more)) => own.extend(more),
                (OpenColumn::Text(own), OpenColumn::Text(more)) => {
                    let moved = Vec::from_iter(more.texts.iter().map(|text| own.index_of(text)));
                    let indexes = more.indexes.iter().map(|index| moved[*index as usize]);
                    own.indexes.extend(indexes);
                }
                _ => unreachable!("both sinks were made from one layout"),
            }
        }
    }

    pub fn finish(self) -> impl Iterator<Item = ResultColumn> {
        self.columns.into_iter().map(|column| match column {
            OpenColumn::Numbers(numbers) => ResultColumn::Numbers(numbers),
            OpenColumn::Text(TextColumn { texts, indexes }) => ResultColumn::Text {
                texts: texts.into_iter().collect(),
                indexes,
            },
        })
    }

    #[inline(always)]
    fn next_column(&mut self) -> &mut OpenColumn {
        self.next += 1;
        &mut self.columns[self.next - 1]
    }
}

impl Sink for ColumnSink {
    fn input(&mut self, row: &Row, width: usize) {
        self.next = 0;
        if self.with_input {
            for column in 0..width {
                self.text(row.cells.get(column));
            }
        }
    }

    #[inline(always)]
    fn text(&mut self, text: &str) {
        let OpenColumn::Text(column) = self.next_column() else {
            unreachable!("the layout and the row writer have the same columns");
        };
        let index = column.index_of(text);
        column.indexes.push(index);
    }

    #[inline(always)]
    fn repeated(&mut self, text: &str, _encoded: &mut Vec<u8>) {
        if let OpenColumn::Text(column) = &mut self.columns[self.next]
            && let Some(&index) = column.indexes.last()
        {
            column.indexes.push(index);
            self.next += 1;
        } else {
            self.text(text);
        }
    }

    #[inline(always)]
    fn number(&mut self, value: Option<&Num>) {
        let OpenColumn::Numbers(numbers) = self.next_column() else {
            unreachable!("the layout and the row writer have the same columns");
        };
        numbers.push(value.map_or(f64::NAN, Num::to_f64));
    }

    fn output(&mut self, value: Option<&Num>) {
        self.number(value);
    }
}
