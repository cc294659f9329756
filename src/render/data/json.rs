//! One row's result as a JSON object.

use std::borrow::Cow;

use indexmap::IndexMap;
use serde::{Serialize, Serializer};
use serde_json::Value;
use serde_json::value::RawValue;

use crate::engine::{AssessOptions, Assessment, Classification, Status};
use crate::exact::Num;
use crate::rules::{Group, RuleSet};
use crate::sample::{Cells, Field, FileAndSheet, Input, Row, Sample};

/// Whole numbers from this size are written as floats, since a reader may not hold them exactly.
const MAX_INTEGER: f64 = 1e15;

/// The object that `classify` gives for a row. Other programs rely on its keys.
#[derive(Serialize)]
pub(crate) struct Record<'a> {
    id: Cow<'a, str>,
    status: Status,
    symbol: Option<&'a str>,
    name: Option<&'a str>,
    designation: Option<&'a str>,
    /// Null for one that needs a missing test.
    outputs: IndexMap<&'a str, Option<Value>>,
    /// Null for one that is not settled.
    ratings: IndexMap<&'a str, Option<&'a str>>,
    needs: &'a [String],
    candidates: &'a [Group],
    warnings: &'a [String],
    error: Option<&'a str>,
    values: Values,
    input: InputRow<'a>,
    #[serde(skip_serializing_if = "String::is_empty")]
    location: String,
    #[serde(skip_serializing_if = "OnRequest::is_absent")]
    borderline: OnRequest<&'a str>,
    #[serde(skip_serializing_if = "OnRequest::is_absent")]
    unrounded: OnRequest<&'a str>,
    #[serde(skip_serializing_if = "OnRequest::is_absent")]
    against: OnRequest<LabelVerdict<'a>>,
    #[serde(flatten)]
    source: Option<&'a FileAndSheet>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rules: Option<IdAndHash<'a>>,
}

/// The rule set that gave a result.
#[derive(Serialize)]
struct IdAndHash<'a> {
    id: &'a str,
    sha256: &'a str,
}

/// A key that is there only when it was asked for, and is then null if there is nothing to say.
#[derive(Serialize)]
#[serde(untagged)]
enum OnRequest<T> {
    Absent,
    Null,
    Value(T),
}

impl<T> OnRequest<T> {
    fn new(is_requested: bool, value: Option<T>) -> OnRequest<T> {
        match value {
            _ if !is_requested => OnRequest::Absent,
            None => OnRequest::Null,
            Some(value) => OnRequest::Value(value),
        }
    }

    fn is_absent(&self) -> bool {
        matches!(self, OnRequest::Absent)
    }
}

/// The row as it stood in the input.
#[derive(Serialize)]
#[serde(untagged)]
enum InputRow<'a> {
    Json(&'a RawValue),
    /// The usual row, with a header for each cell. It needs no map, as the headers all differ.
    #[serde(serialize_with = "under_headers")]
    Headed(CellsWithHeaders<'a>),
    Cells(IndexMap<Cow<'a, str>, &'a str>),
}

struct CellsWithHeaders<'a> {
    headers: &'a [String],
    cells: Cells<'a>,
}

fn under_headers<S: Serializer>(row: &CellsWithHeaders, serializer: S) -> Result<S::Ok, S::Error> {
    let headers = row.headers.iter().enumerate();
    serializer.collect_map(headers.map(|(column, header)| (header, row.cells.get(column))))
}

/// An object with so few keys that a list is quicker than a map.
#[derive(Default)]
struct Values(Vec<(Cow<'static, str>, Value)>);

impl Values {
    fn insert(&mut self, key: Cow<'static, str>, value: Value) {
        match self.0.iter_mut().find(|(other, _)| *other == key) {
            Some((_, old)) => *old = value,
            None => self.0.push((key, value)),
        }
    }
}

impl Serialize for Values {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}

impl<'a> InputRow<'a> {
    fn new(headers: &'a [String], row: &'a Row) -> InputRow<'a> {
        if let Some(json) = row.json
            && let Ok(object) = serde_json::from_str(json)
        {
            return InputRow::Json(object);
        }
        if row.cells.len() <= headers.len() && !headers.iter().any(String::is_empty) {
            let cells = row.cells;
            return InputRow::Headed(CellsWithHeaders { headers, cells });
        }
        let mut cells = IndexMap::with_capacity(headers.len());
        for column in 0..headers.len().max(row.cells.len()) {
            let header = headers.get(column).map_or("", String::as_str);
            let text = row.cells.get(column);
            if !header.is_empty() {
                cells.insert(header.into(), text);
            } else if !text.is_empty() {
                cells.insert(format!("[column {}]", column + 1).into(), text);
            }
        }
        InputRow::Cells(cells)
    }
}

/// What the tests say of a logged label.
#[derive(Serialize)]
struct LabelVerdict<'a> {
    label: &'a str,
    verdict: &'static str,
    why: Option<&'a str>,
}

impl<'a> Record<'a> {
    /// `label` is the logged label, when labels are being checked.
    pub fn new(
        rules: &'a RuleSet,
        headers: &'a [String],
        row: &'a Row,
        assessment: &'a Assessment,
        extras: AssessOptions,
        label: Option<&'a str>,
    ) -> Record<'a> {
        let result = assessment.result.as_ref().ok();
        let error = assessment.result.as_ref().err();
        let against = assessment.audit.as_ref().map(|audit| LabelVerdict {
            label: label.unwrap_or_default(),
            verdict: audit.verdict(),
            why: audit.why(),
        });
        let values = match &row.sample {
            Ok(sample) => values(rules, sample),
            Err(_) => Values::default(),
        };
        Record {
            id: row.id(),
            status: assessment.status(),
            symbol: result.and_then(Classification::symbol),
            name: result.and_then(Classification::name),
            designation: result.and_then(Classification::designation),
            outputs: result.map(outputs).unwrap_or_default(),
            ratings: result.map(|it| it.ratings().collect()).unwrap_or_default(),
            needs: result.map_or(&[], Classification::needs),
            candidates: result.map_or(&[], Classification::candidates),
            warnings: result.map_or(&[], Classification::warnings),
            error: error.map(|error| error.message().as_str()),
            values,
            input: InputRow::new(headers, row),
            location: row.location(),
            borderline: OnRequest::new(extras.borderline, assessment.borderline.as_deref()),
            unrounded: OnRequest::new(extras.round, assessment.unrounded.as_deref()),
            against: OnRequest::new(label.is_some(), against),
            source: row.source,
            rules: Some(IdAndHash {
                id: rules.id(),
                sha256: rules.hash(),
            }),
        }
    }

    /// For a place in an object that has a fuller `rules` of its own.
    pub fn without_rules(self) -> Record<'a> {
        Record {
            rules: None,
            ..self
        }
    }
}

/// One of our own results as indented JSON, with a final newline.
#[expect(
    clippy::expect_used,
    reason = "writing to memory fails only for a map whose keys are not text, and we have none"
)]
pub(crate) fn pretty(value: &impl Serialize) -> String {
    serde_json::to_string_pretty(value).expect("every key is text") + "\n"
}

/// The nearest JSON number. A whole number has no decimal point.
pub(crate) fn number(value: &Num) -> Value {
    let float = value.to_f64();
    if value.is_whole() && float.abs() < MAX_INTEGER {
        (float as i64).into()
    } else {
        float.into()
    }
}

fn outputs<'a>(result: &'a Classification) -> IndexMap<&'a str, Option<Value>> {
    let outputs = result.exact_outputs().iter();
    outputs
        .map(|(name, value)| (name.as_str(), value.as_ref().map(number)))
        .collect()
}

/// The inputs as they were used, whether given or derived.
fn values(rules: &RuleSet, sample: &Sample) -> Values {
    let mut values = Values(Vec::with_capacity(Field::SLOTS));
    let scheme = sample.scheme();
    let declared = scheme.declared().map(|(it, _)| Field::Declared(it));
    for field in Field::STORED.into_iter().chain(declared) {
        let Some(value) = sample.get(field) else {
            continue;
        };
        let value = if field.is_flag() {
            Value::Bool(!value.is_zero())
        } else if let Some(level) = scheme.level(field, value) {
            level.into()
        } else {
            number(value)
        };
        let key = match field {
            Field::Declared(_) => scheme.column(field).into(),
            _ => field.name().into(),
        };
        values.insert(key, value);
    }
    for size in &rules.passing_sizes {
        if let Some(percent) = sample.input(Input::Passing(*size)) {
            values.insert(Field::Passing(*size).to_string().into(), number(&percent));
        }
    }
    if let Some(kind) = sample.fines_type {
        values.insert(Field::FinesType.name().into(), kind.to_string().into());
    }
    if let Some(curve) = sample.sieved() {
        if let Some(percent) = &curve.over_default_top {
            values.insert("plus_75mm".into(), number(percent));
        }
        values.insert("plus_top".into(), number(&curve.oversize));
        if let Some(size) = curve.largest {
            values.insert("max_size".into(), number(&size.mm()));
        }
    }
    values
}
