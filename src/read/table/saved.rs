//! Reads a columns file, in which a laboratory keeps the settings for its own layout.

use std::ops::Range;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::read::mapping::Mapping;
use crate::read::options::ReadOptions;
use crate::read::position::CellAddress;
use crate::rules::{RuleSet, RuleText};
use crate::sample::Scheme;

/// The version of the format of columns files.
pub(crate) const FORMAT: &str = "2";
/// The earlier one, which has no positions.
const FIRST_FORMAT: &str = "1";
/// The table that has the text that each of some cells must have.
pub(crate) const LANDMARKS_KEY: &str = "expect";
/// The table that has an entry for each header.
pub(crate) const COLUMNS_KEY: &str = "columns";
/// In place of an input: the header decides what the column is, as it does with no entry.
pub(crate) const BY_HEADER: &str = "by header";
/// In place of an input: the column is left out.
pub(crate) const NOT_READ: &str = "not read";

/// A mistake in a columns file.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}{reason}", .line.map(|line| format!("line {line}: ")).unwrap_or_default())]
#[non_exhaustive]
pub struct ColumnsFileError {
    /// The line, counted from 1, if the mistake is on one.
    pub line: Option<usize>,
    /// What is wrong, and how to correct it.
    pub reason: String,
}

/// The same, before its bytes are turned into a line.
struct Mistake {
    span: Option<Range<usize>>,
    reason: String,
}

impl Mistake {
    fn at<T>(place: &Spanned<T>, reason: impl ToString) -> Mistake {
        Mistake {
            span: Some(place.span()),
            reason: reason.to_string(),
        }
    }
}

impl ReadOptions {
    /// Adds the settings of a columns file, as `uscs columns` saves one. Those that are already set
    /// win over it. A column that it names need not be in every file; a note says when it is not.
    ///
    /// # Errors
    /// When the bytes are not a columns file, or name an input that `rules` do not have.
    pub fn with_columns_file(
        self,
        bytes: &[u8],
        rules: &RuleSet,
    ) -> Result<ReadOptions, ColumnsFileError> {
        self.with_columns_file_under(bytes, &rules.scheme)
    }

    /// [`ReadOptions::with_columns_file`] for any scheme.
    pub(crate) fn with_columns_file_under(
        mut self,
        bytes: &[u8],
        scheme: &Scheme,
    ) -> Result<ReadOptions, ColumnsFileError> {
        let file = RuleText::from_bytes("", bytes).map_err(|_| ColumnsFileError {
            line: None,
            reason: "it is not a columns file, which is UTF-8 text of up to 1 MB".to_owned(),
        })?;
        let saved = parse(&file.text, scheme).map_err(|Mistake { span, reason }| {
            let before = span.and_then(|span| file.text.get(..span.start));
            let line = before.map(|text| text.matches('\n').count() + 1);
            ColumnsFileError { line, reason }
        })?;
        self.fill_from(saved, scheme);
        Ok(self)
    }
}

fn parse(text: &str, scheme: &Scheme) -> Result<ReadOptions, Mistake> {
    let file = DeTable::parse(text).map_err(|error| Mistake {
        span: error.span(),
        reason: format!(
            "{}; write each entry once, as in `\"Liquid (%)\" = \"ll\"`",
            error.message()
        ),
    })?;
    check_format(file.get_ref())?;
    let mut options = ReadOptions::default();
    for (key, value) in file.get_ref() {
        match key.get_ref().as_ref() {
            "format" => {}
            COLUMNS_KEY => options.map.extend(mappings(value, scheme)?),
            LANDMARKS_KEY => options.landmarks = landmarks(value)?,
            name => {
                for text in texts(value)? {
                    let outcome = options.set_under(name, &text, scheme);
                    outcome.map_err(|error| Mistake::at(key, error))?;
                }
            }
        }
    }
    Ok(options)
}

fn check_format(file: &DeTable) -> Result<(), Mistake> {
    let Some(format) = file.get("format") else {
        return Err(Mistake {
            span: None,
            reason: format!("it does not say its format; start it with `format = {FORMAT}`"),
        });
    };
    if let Some(key) = file.get("extends").or(file.get("nodes")) {
        return Err(Mistake::at(key, "this is a rule file, not a columns file"));
    }
    match format.get_ref().as_integer() {
        Some(number) if [FIRST_FORMAT, FORMAT].contains(&number.as_str()) => Ok(()),
        _ => Err(Mistake::at(
            format,
            format!(
                "this version reads only `format = {FIRST_FORMAT}` and `{FORMAT}`; a later one needs a newer uscs"
            ),
        )),
    }
}

/// The value of a setting, or each of its values.
fn texts(value: &Spanned<DeValue>) -> Result<Vec<String>, Mistake> {
    let text = |value: &Spanned<DeValue>| match value.get_ref() {
        DeValue::String(text) => Ok(text.to_string()),
        DeValue::Integer(number) => Ok(number.to_string()),
        DeValue::Boolean(flag) => Ok(flag.to_string()),
        _ => Err(Mistake::at(
            value,
            format!(
                "give text in quotes; the only tables are `[{COLUMNS_KEY}]` and `[{LANDMARKS_KEY}]`"
            ),
        )),
    };
    match value.get_ref() {
        DeValue::Array(values) => values.iter().map(text).collect(),
        _ => Ok(vec![text(value)?]),
    }
}

fn mappings(columns: &Spanned<DeValue>, scheme: &Scheme) -> Result<Vec<Mapping>, Mistake> {
    let Some(entries) = columns.get_ref().as_table() else {
        let advice = format!("write `[{COLUMNS_KEY}]` on a line, with the columns under it");
        return Err(Mistake::at(columns, advice));
    };
    let mut mappings: Vec<Mapping> = Vec::new();
    for (header, entry) in entries {
        let input = match entry.get_ref().as_str().map(str::trim) {
            Some(BY_HEADER) => continue,
            Some(NOT_READ) => "",
            Some(input) if !input.contains('=') && !header.get_ref().trim().is_empty() => input,
            _ => {
                let advice =
                    "put the header and its input in quotes, as in `\"Liq. lim.\" = \"ll\"`";
                return Err(Mistake::at(header, advice));
            }
        };
        let mapping = Mapping::parse_under(&format!("{input}={}", header.get_ref()), scheme);
        let mapping = mapping
            .map_err(|error| Mistake::at(entry, error))?
            .optional();
        if mappings.iter().any(|other| other.rivals(&mapping)) {
            let advice = format!("two columns are read as `{input}`; make one \"{NOT_READ}\"");
            return Err(Mistake::at(entry, advice));
        }
        mappings.push(mapping);
    }
    Ok(mappings)
}

fn landmarks(table: &Spanned<DeValue>) -> Result<Vec<(CellAddress, String)>, Mistake> {
    let advice = format!(
        "under `[{LANDMARKS_KEY}]`, give each cell its text, as in `F13 = \"Liquid limit\"`"
    );
    let entries = table
        .get_ref()
        .as_table()
        .ok_or_else(|| Mistake::at(table, &advice))?;
    let mut landmarks = Vec::new();
    for (cell, text) in entries {
        let landmark =
            CellAddress::parse(cell.get_ref()).zip(text.get_ref().as_str().map(str::to_owned));
        landmarks.push(landmark.ok_or_else(|| Mistake::at(cell, &advice))?);
    }
    Ok(landmarks)
}
