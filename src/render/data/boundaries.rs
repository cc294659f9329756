//! The samples at the boundaries as a table of cases.

use std::collections::BTreeSet;

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::workbook::{ResultsWorkbook, WorkbookError};
use super::workbook_cell::WorkbookCell;
use super::{csv, json};
use crate::analysis::BoundaryCase;
use crate::engine::Status;
use crate::rules::RuleSet;
use crate::sample::Field;

/// A table that `test` can run, and that other programs can read.
pub(crate) struct CaseTable {
    columns: Vec<Column>,
    rows: Vec<Vec<String>>,
}

struct Column {
    header: String,
    is_numeric: bool,
}

/// A row as a JSON object. An empty cell is null.
struct Record<'t>(&'t [Column], &'t [String]);

impl CaseTable {
    /// It has a column for each test that some case has.
    pub fn new(rules: &RuleSet, cases: &[BoundaryCase]) -> CaseTable {
        let cells = cases.iter().flat_map(|case| &case.cells);
        let fields: BTreeSet<Field> = cells.map(|(field, _)| *field).collect();
        let has_no_class = cases.iter().any(|case| case.group.is_none());

        let of_text = |header: &str| Column {
            header: header.to_owned(),
            is_numeric: false,
        };
        let mut columns = vec![of_text("id")];
        columns.extend(fields.iter().map(|field| Column {
            header: rules.scheme.column(*field),
            is_numeric: field.is_numeric(),
        }));
        columns.extend(["expect_symbol", "expect_name"].map(of_text));
        columns.extend(has_no_class.then(|| of_text("expect_status")));
        columns.push(of_text("boundary"));

        let row = |(number, case): (usize, &BoundaryCase)| {
            let mut row = vec![format!("case {number}")];
            for field in &fields {
                let cell = case.cells.iter().find(|(other, _)| other == field);
                row.push(cell.map(|(_, text)| text.clone()).unwrap_or_default());
            }
            let (symbol, name, status) = match &case.group {
                Some(group) => (group.symbol.as_str(), group.name.as_str(), ""),
                None => ("", "", Status::Error.word()),
            };
            row.extend([symbol, name].map(String::from));
            row.extend(has_no_class.then(|| status.to_owned()));
            row.push(case.boundaries.join("; "));
            row
        };
        let rows = (1..).zip(cases).map(row).collect();
        CaseTable { columns, rows }
    }

    fn headers(&self) -> Vec<String> {
        self.columns.iter().map(|it| it.header.clone()).collect()
    }

    fn records(&self) -> impl Iterator<Item = Record<'_>> {
        self.rows.iter().map(|row| Record(&self.columns, row))
    }

    pub fn as_csv(&self) -> Vec<u8> {
        let mut out = Vec::new();
        csv::record(&mut out, self.headers());
        for row in &self.rows {
            csv::record(&mut out, row);
        }
        out
    }

    pub fn as_json(&self) -> Vec<u8> {
        json::pretty(&Vec::from_iter(self.records())).into_bytes()
    }

    pub fn as_workbook(&self, rules: &RuleSet) -> Result<Vec<u8>, WorkbookError> {
        let mut workbook = ResultsWorkbook::new(self.headers())?;
        let cell = |(column, text): (&Column, &String)| match column.is_numeric {
            true => WorkbookCell::of_result(text),
            false => WorkbookCell::text(text),
        };
        for row in &self.rows {
            workbook.add_row(self.columns.iter().zip(row).map(cell).collect())?;
        }
        workbook.finish(&rules.stamp())
    }
}

impl Serialize for Record<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Record(columns, cells) = self;
        let mut map = serializer.serialize_map(Some(columns.len()))?;
        for (column, text) in columns.iter().zip(*cells) {
            let number = text.parse::<serde_json::Number>().ok();
            match number.filter(|_| column.is_numeric) {
                Some(number) => map.serialize_entry(&column.header, &number)?,
                None if text.is_empty() => map.serialize_entry(&column.header, &())?,
                None => map.serialize_entry(&column.header, text)?,
            }
        }
        map.end()
    }
}
