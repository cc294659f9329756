//! The samples of a table that had one column per sample.

use super::assemble::assemble_columns;
use super::batch::BuiltSample;
use super::entry::{Cell, Entry};
use super::summary::warn_if_summary;
use crate::read::plan::Transposed;
use crate::sample::{Sample, Scheme};

pub fn samples(table: &Transposed, scheme: &Scheme) -> Vec<BuiltSample> {
    (0..table.samples.len())
        .map(|row| sample(table, row, scheme))
        .collect()
}

fn sample(table: &Transposed, row: usize, scheme: &Scheme) -> BuiltSample {
    let cells = table.samples.cells(row);
    let key = table.plan.keys.read(cells);
    // An error points into the file as it was written, where the id is at the top of the column.
    let entries = table.plan.tests.iter().map(|test| {
        let (text, exponent) = table.plan.read(test, cells);
        let header = if key.id.is_empty() {
            &table.headers[test.index]
        } else {
            key.id
        };
        Entry {
            cell: Cell {
                text,
                line: table.lines[test.index],
                header,
            },
            role: test.role,
            exponent,
        }
    });
    let mut sample = assemble_columns(Sample::builder(), entries.collect(), &table.plan, scheme);
    warn_if_summary(&mut sample, &[key.id, key.hole]);
    BuiltSample {
        id: key.id.to_owned(),
        hole: key.hole.to_owned(),
        depth: key.depth.to_owned(),
        line: Some(table.samples.line(row)),
        cells: cells.iter().collect(),
        json: None,
        sample,
    }
}
