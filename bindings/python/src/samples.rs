//! Samples from Python: one that is typed in, a table in memory, or files.

use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use pyo3::prelude::*;
use pyo3::types::{PyBool, PyBytes, PyFloat, PyList, PyString};
use uscs::RuleSet;
use uscs::table::{Column, ReadOptions, SampleTable};

use crate::background::Cancellation;
use crate::errors::{ReadError, in_python};

/// How numpy, pandas and `decimal` print a missing value.
const MISSING: [&str; 4] = ["nan", "NaN", "<NA>", "NaT"];

/// A value as the text of a cell.
fn cell(value: &Bound<'_, PyAny>) -> PyResult<String> {
    if let Ok(text) = value.cast::<PyString>() {
        return Ok(text.to_string_lossy().into_owned());
    }
    if value.is_none() {
        return Ok(String::new());
    }
    if let Ok(number) = value.cast::<PyFloat>() {
        let number = number.value();
        return Ok(if number.is_nan() {
            String::new()
        } else {
            number.to_string()
        });
    }
    if let Ok(flag) = value.cast::<PyBool>() {
        return Ok(flag.is_true().to_string());
    }
    let text = value.str()?.to_string_lossy().into_owned();
    if MISSING.contains(&text.as_str()) {
        return Ok(String::new());
    }
    // The library reads a `Fraction` only in brackets, so that it never takes a date for one.
    let is_fraction = text.contains('/') && value.hasattr("denominator")?;
    Ok(if is_fraction {
        format!("({text})")
    } else {
        text
    })
}

fn column(values: &Bound<'_, PyAny>) -> PyResult<Column> {
    if let Ok(bytes) = values.cast::<PyBytes>() {
        let (floats, _) = bytes.as_bytes().as_chunks();
        let floats = floats.iter().copied().map(f64::from_ne_bytes);
        return Ok(Column::Numbers(floats.collect()));
    }
    values.py().check_signals()?;
    let cells = values.cast::<PyList>()?.iter().map(|value| cell(&value));
    Ok(Column::Text(cells.collect::<PyResult<_>>()?))
}

/// One sample's tests.
#[pyclass(frozen)]
pub struct TypedIn {
    cells: Vec<(String, String)>,
    estimate: bool,
}

#[pymethods]
impl TypedIn {
    #[new]
    fn new(cells: Vec<(String, Bound<'_, PyAny>)>, estimate: bool) -> PyResult<TypedIn> {
        let cells = cells
            .into_iter()
            .map(|(name, value)| Ok((name, cell(&value)?)));
        Ok(TypedIn {
            cells: cells.collect::<PyResult<_>>()?,
            estimate,
        })
    }
}

impl TypedIn {
    pub fn table(&self, rules: &RuleSet) -> SampleTable {
        let table = SampleTable::of_one("", self.cells.clone(), rules);
        if self.estimate {
            table.allow_estimates()
        } else {
            table
        }
    }
}

enum Contents {
    Files(Vec<PathBuf>),
    /// They are moved into the table when it is opened, to save a copy.
    Columns(Mutex<Vec<(String, Column)>>),
}

/// A table and how to read it. It is opened once.
#[pyclass(frozen)]
pub struct Source {
    contents: Contents,
    settings: Vec<(String, String)>,
    columns_file: Option<PathBuf>,
}

#[pymethods]
impl Source {
    #[staticmethod]
    fn files(
        paths: Vec<PathBuf>,
        settings: Vec<(String, String)>,
        columns_file: Option<PathBuf>,
    ) -> Source {
        Source {
            contents: Contents::Files(paths),
            settings,
            columns_file,
        }
    }

    #[staticmethod]
    fn columns(
        columns: Vec<(String, Bound<'_, PyAny>)>,
        settings: Vec<(String, String)>,
        columns_file: Option<PathBuf>,
    ) -> PyResult<Source> {
        let columns = columns
            .into_iter()
            .map(|(header, values)| Ok((header, column(&values)?)));
        Ok(Source {
            contents: Contents::Columns(Mutex::new(columns.collect::<PyResult<_>>()?)),
            settings,
            columns_file,
        })
    }
}

impl Source {
    pub fn is_in_memory(&self) -> bool {
        matches!(self.contents, Contents::Columns(_))
    }

    pub fn open(&self, rules: &RuleSet, cancellation: &Cancellation) -> PyResult<SampleTable> {
        let options = self.options(rules)?;
        let (opened, name) = match &self.contents {
            Contents::Files(paths) if paths.len() == 1 => {
                let name = format!("`{}`", paths[0].display());
                (SampleTable::open(&paths[0], rules, &options), name)
            }
            Contents::Files(paths) => {
                let name = "the files".to_owned();
                (SampleTable::open_all(paths, rules, &options), name)
            }
            Contents::Columns(columns) => {
                let mut columns = columns.lock().unwrap_or_else(PoisonError::into_inner);
                let columns = std::mem::take(&mut *columns);
                let table = SampleTable::from_columns("table", columns, rules, &options);
                (table, "the table".to_owned())
            }
        };
        let table = opened.map_err(|error| {
            let reason = in_python(&error.message());
            ReadError::new_err(format!("cannot read {name}: {reason}"))
        })?;
        Ok(table.cancelled_when(cancellation.poll()))
    }

    fn options(&self, rules: &RuleSet) -> PyResult<ReadOptions> {
        let mut options = ReadOptions::default();
        for (name, value) in &self.settings {
            let set = options.set(name, value, rules);
            set.map_err(|error| ReadError::new_err(error.to_string()))?;
        }
        let Some(path) = &self.columns_file else {
            return Ok(options);
        };
        let refusal = |reason: String| {
            ReadError::new_err(format!("cannot use `{}`: {reason}", path.display()))
        };
        let bytes = std::fs::read(path).map_err(|error| refusal(error.to_string()))?;
        let options = options.with_columns_file(&bytes, rules);
        options.map_err(|error| refusal(error.to_string()))
    }
}
