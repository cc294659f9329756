//! A rule set, with a method for each job.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::PyByteArray;
use serde_json::{Value, json};
use uscs::jobs::{
    self, ClassifyOptions, Document, JobError, ResultColumn, ResultColumnsOptions, TableFormat,
};
use uscs::render::{DrawError, Flowchart, Options, PlasticityChart, TextureChart};
use uscs::table::SampleTable;
use uscs::{Budget, Group, OutcomeDetails, RuleSet};

use crate::background::{self, Cancellation};
use crate::errors::{self, RuleError, as_keyword};
use crate::samples::{Source, TypedIn};

/// A header, the bytes of its floats or its indexes, and the texts that those point to.
type ColumnForPython<'py> = (String, Bound<'py, PyByteArray>, Option<Vec<String>>);

/// The columns, the new name of each old column of results, the cautions, and all the notes.
type TableForPython<'py> = (
    Vec<ColumnForPython<'py>>,
    HashMap<String, String>,
    Vec<String>,
    Vec<String>,
);

/// The SVG, and the cautions on its samples.
type Chart = (String, Vec<String>);

#[pyclass(frozen)]
pub struct Rules(Arc<RuleSet>);

#[pymethods]
impl Rules {
    #[staticmethod]
    fn load(py: Python<'_>, id_or_path: PathBuf) -> PyResult<Rules> {
        background::run(py, move |_| Rules::new(RuleSet::load(id_or_path)))
    }

    #[staticmethod]
    fn parse(py: Python<'_>, name: String, text: String) -> PyResult<Rules> {
        background::run(py, move |_| Rules::new(RuleSet::parse(&name, &text)))
    }

    #[staticmethod]
    fn builtin_ids() -> Vec<&'static str> {
        RuleSet::builtin_ids().collect()
    }

    #[getter]
    fn id(&self) -> &str {
        self.0.id()
    }

    #[getter]
    fn title(&self) -> &str {
        self.0.title()
    }

    #[getter]
    fn hash(&self) -> &str {
        self.0.hash()
    }

    fn pin(&self, py: Python<'_>) -> PyResult<String> {
        self.in_background(py, |rules, _| {
            let pinned = jobs::pin(rules).map_err(|error| RuleError::new_err(error.to_string()))?;
            Ok(pinned.text)
        })
    }

    fn flat(&self, py: Python<'_>) -> PyResult<String> {
        self.in_background(py, |rules, _| {
            jobs::flat_text(rules).map_err(|error| RuleError::new_err(error.to_string()))
        })
    }

    /// One sample is over too soon to be worth a thread.
    fn classify(
        &self,
        py: Python<'_>,
        sample: &TypedIn,
        round: bool,
        borderline: bool,
    ) -> PyResult<String> {
        py.detach(|| {
            let how = ClassifyOptions::new(TableFormat::JsonLines);
            let options = options(round, borderline);
            let mut json = Vec::new();
            jobs::classify(&self.0, sample.table(&self.0), &how, &options, &mut json)
                .map_err(errors::of_job)?;
            Ok(String::from_utf8_lossy(&json).into_owned())
        })
    }

    fn explain(
        &self,
        py: Python<'_>,
        sample: Py<TypedIn>,
        round: bool,
        borderline: bool,
        why_not: Option<String>,
    ) -> PyResult<String> {
        self.in_background(py, move |rules, _| {
            // The job would only describe a value that cannot be read.
            for row in sample.get().table(rules).into_rows() {
                let read = row.map_err(errors::of_job)?.sample;
                read.map_err(|error| errors::of_job(JobError::Row(error)))?;
            }
            let table = sample.get().table(rules);
            let options = options(round, borderline);
            let explained = match &why_not {
                Some(symbol) => jobs::why_not(rules, table, symbol, &options),
                None => jobs::explain(rules, table, &options),
            };
            Ok(explained.map_err(errors::of_job)?.text)
        })
    }

    fn classify_table<'py>(
        &self,
        py: Python<'py>,
        source: Py<Source>,
        round: bool,
        borderline: bool,
        against: Option<String>,
    ) -> PyResult<TableForPython<'py>> {
        let results = self.in_background(py, move |rules, cancellation| {
            let table = source.get().open(rules, cancellation)?;
            let mut how = ResultColumnsOptions::default();
            how.against = against;
            how.with_input = !source.get().is_in_memory();
            how.threads = std::thread::available_parallelism().map_or(1, usize::from);
            jobs::classify_to_columns(rules, table, &how, &options(round, borderline))
                .map_err(errors::of_job)
        })?;
        let columns = results.columns.into_iter();
        let columns = columns.map(|(header, column)| column_for_python(py, header, column));
        Ok((
            columns.collect::<PyResult<_>>()?,
            results.renamed.into_iter().collect(),
            results.summary.cautions,
            results.summary.notes,
        ))
    }

    fn check(&self, py: Python<'_>, budget: Option<u64>) -> PyResult<String> {
        self.in_background(py, move |rules, cancellation| {
            let findings = rules.check_within(&start_budget(budget, cancellation));
            Ok(json!(findings.map_err(errors::of_job)?).to_string())
        })
    }

    fn boundaries(&self, py: Python<'_>, budget: Option<u64>) -> PyResult<String> {
        self.in_background(py, move |rules, cancellation| {
            let which = jobs::BoundariesOptions::new(jobs::BoundariesFormat::Json);
            let table = jobs::boundaries(rules, &which, &start_budget(budget, cancellation));
            let table = table.map_err(errors::of_job)?;
            Ok(String::from_utf8_lossy(&table.content).into_owned())
        })
    }

    fn diff(&self, py: Python<'_>, new: &Rules, budget: Option<u64>) -> PyResult<String> {
        let new = new.0.clone();
        self.in_background(py, move |old, cancellation| {
            let differences = old.diff_within(&new, &start_budget(budget, cancellation));
            let differences = differences.map_err(errors::of_job)?;
            let records = differences.iter().map(|difference| {
                json!({
                    "old": outcome(difference.from.as_ref(), &difference.from_details),
                    "new": outcome(difference.to.as_ref(), &difference.to_details),
                    "where": difference.region,
                    "witness": difference.witness,
                })
            });
            Ok(Value::from_iter(records).to_string())
        })
    }

    /// The results as JSON, and the cautions on the table.
    fn test(
        &self,
        py: Python<'_>,
        source: Option<Py<Source>>,
        answers: Option<String>,
    ) -> PyResult<(String, Vec<String>)> {
        self.in_background(py, move |rules, cancellation| {
            let options = options(false, false);
            let mut cautions = Vec::new();
            let results = match source {
                None => jobs::run_examples(rules, &options),
                Some(source) => {
                    let table = source.get().open(rules, cancellation)?;
                    cautions = table.cautions(as_keyword);
                    match &answers {
                        Some(header) => jobs::check_answers(rules, table, header, &options),
                        None => jobs::run_cases(rules, table, &options),
                    }
                }
            };
            let results = results.map_err(errors::of_job)?;
            Ok((json!(results).to_string(), cautions))
        })
    }

    fn flowchart(
        &self,
        py: Python<'_>,
        start: Option<String>,
        sample: Option<Py<TypedIn>>,
    ) -> PyResult<String> {
        self.in_background(py, move |rules, _| {
            let mut flowchart = Flowchart::new(rules);
            if let Some(node) = &start {
                flowchart.start_at(node).map_err(errors::of_job)?;
            }
            if let Some(sample) = &sample {
                let table = sample.get().table(rules);
                jobs::highlight(&mut flowchart, table, &options(false, false))
                    .map_err(errors::of_job)?;
            }
            Ok(flowchart.svg())
        })
    }

    fn plasticity_chart(&self, py: Python<'_>, source: Option<Py<Source>>) -> PyResult<Chart> {
        let empty = |rules: &RuleSet| PlasticityChart::default().svg(rules);
        self.chart(py, source, empty, jobs::plasticity_chart)
    }

    fn texture_chart(&self, py: Python<'_>, source: Option<Py<Source>>) -> PyResult<Chart> {
        let empty = |rules: &RuleSet| TextureChart::new(rules).svg();
        self.chart(py, source, empty, jobs::texture_chart)
    }
}

impl Rules {
    fn new(loaded: Result<RuleSet, uscs::RuleError>) -> PyResult<Rules> {
        let rules = loaded.map_err(|error| RuleError::new_err(error.to_string()))?;
        Ok(Rules(Arc::new(rules)))
    }

    fn in_background<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&RuleSet, &Cancellation) -> PyResult<T> + Send + 'static,
    ) -> PyResult<T> {
        let rules = self.0.clone();
        background::run(py, move |cancellation| work(&rules, cancellation))
    }

    fn chart(
        &self,
        py: Python<'_>,
        source: Option<Py<Source>>,
        draw_empty: fn(&RuleSet) -> Result<String, DrawError>,
        draw_samples: fn(&RuleSet, SampleTable, &Options) -> Result<Document, JobError>,
    ) -> PyResult<Chart> {
        self.in_background(py, move |rules, cancellation| {
            let Some(source) = source else {
                return Ok((draw_empty(rules).map_err(errors::of_job)?, Vec::new()));
            };
            let table = source.get().open(rules, cancellation)?;
            let cautions = table.cautions(as_keyword);
            let chart = draw_samples(rules, table, &options(false, false));
            let chart = chart.map_err(errors::of_job)?;
            // Only the notes name the rows that were left out for an error.
            let notes = if chart.has_findings {
                chart.notes
            } else {
                cautions
            };
            Ok((chart.content, notes))
        })
    }
}

fn options(round: bool, borderline: bool) -> Options {
    let mut options = Options::default();
    options.round = round;
    options.borderline = borderline;
    options.spelling = as_keyword;
    options
}

fn start_budget(steps: Option<u64>, cancellation: &Cancellation) -> Budget {
    Budget::new(steps.unwrap_or(Budget::DEFAULT_STEPS)).cancelled_when(cancellation.poll())
}

fn outcome(group: Option<&Group>, details: &OutcomeDetails) -> Value {
    json!({
        "symbol": group.map(|group| &group.symbol),
        "name": group.map(|group| &group.name),
        "designation": details.designation,
        "formulas": details.formulas,
        "no_class": details.no_class,
    })
}

fn column_for_python(
    py: Python<'_>,
    header: String,
    column: ResultColumn,
) -> PyResult<ColumnForPython<'_>> {
    Ok(match column {
        ResultColumn::Numbers(numbers) => (header, packed(py, &numbers, f64::to_ne_bytes)?, None),
        ResultColumn::Text { texts, indexes } => {
            (header, packed(py, &indexes, u32::to_ne_bytes)?, Some(texts))
        }
    })
}

/// The bytes of an array, which numpy and `array` take without a Python object for each value.
/// They can be changed, so a frame need not copy them.
fn packed<'py, T: Copy, const SIZE: usize>(
    py: Python<'py>,
    values: &[T],
    to_bytes: impl Fn(T) -> [u8; SIZE],
) -> PyResult<Bound<'py, PyByteArray>> {
    PyByteArray::new_with(py, values.len() * SIZE, |bytes| {
        for (slot, value) in bytes.as_chunks_mut().0.iter_mut().zip(values) {
            *slot = to_bytes(*value);
        }
        Ok(())
    })
}
