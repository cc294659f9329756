//! JSON Lines, which stream, and JSON arrays. Each object may have keys of its own.

use std::collections::VecDeque;
use std::{fmt, io};

use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use crate::read::cells::{CellBuffer, Splitter};
use crate::read::error::{ReadError, RowFault, line_error};
use crate::read::limits::{HEAD_BYTES, HEAD_ROWS, MAX_COLUMNS};
use crate::read::text::{number_repeats, shorten};
use crate::sample::RowError;

pub fn is_json(text: &str) -> bool {
    let text = text.trim_start();
    match text.strip_prefix('[') {
        Some(items) => items.trim_start().starts_with(['{', ']']),
        None => text.starts_with('{'),
    }
}

/// A line of JSON Lines, or an item of an array. It should be an object.
pub struct Item {
    pub line: u64,
    pub text: Result<String, RowFault>,
}

/// An object as one row under headers of its own.
pub struct Object {
    /// All different, apart from empty ones.
    pub keys: Vec<String>,
    pub values: CellBuffer,
}

impl Item {
    pub fn parse(&self) -> Result<Object, RowError> {
        let text = self
            .text
            .as_ref()
            .map_err(|fault| line_error(self.line, *fault))?;
        let RawObject(entries) = serde_json::from_str(text).map_err(|error| {
            let reason = format!(
                "`{}` is not a JSON object (at character {}); write one object on each line",
                shorten(text),
                error.column()
            );
            line_error(self.line, reason)
        })?;
        if entries.len() > MAX_COLUMNS {
            return Err(line_error(
                self.line,
                format!("the object has over {MAX_COLUMNS} keys"),
            ));
        }
        let values = entries.iter().map(|(_, value)| cell_text(value)).collect();
        let keys = number_repeats(entries.into_iter().map(|(key, _)| key).collect());
        Ok(Object { keys, values })
    }

    fn is_blank(&self) -> bool {
        self.text.as_ref().is_ok_and(|text| text.trim().is_empty())
    }
}

/// A string loses its quotes, `null` is empty, and anything else stays as it was written.
fn cell_text(value: &RawValue) -> String {
    match serde_json::from_str::<Option<String>>(value.get()) {
        Ok(text) => text.unwrap_or_default(),
        Err(_) => value.get().to_owned(),
    }
}

/// A reader of the items of a file.
pub struct Items {
    read_ahead: VecDeque<Item>,
    /// The lines that follow those, for JSON Lines.
    rest: Option<Splitter>,
}

impl Items {
    pub fn new(mut text: Splitter) -> Result<Items, ReadError> {
        let first_line = text
            .ahead()
            .trim_start()
            .lines()
            .next()
            .unwrap_or_default()
            .trim();
        if first_line.starts_with('[') || first_line == "{" {
            return Ok(Items {
                read_ahead: read_document(text.rest()?)?,
                rest: None,
            });
        }
        let mut read_ahead = VecDeque::new();
        let mut bytes = 0;
        while read_ahead.len() < HEAD_ROWS
            && bytes < HEAD_BYTES
            && let Some(item) = read_line(&mut text)?
        {
            bytes += item.text.as_ref().map_or(0, String::len);
            read_ahead.push_back(item);
        }
        Ok(Items {
            read_ahead,
            rest: Some(text),
        })
    }

    /// The first objects with their lines, without consuming them.
    pub fn head(&self) -> impl Iterator<Item = (u64, Object)> {
        let objects = self
            .read_ahead
            .iter()
            .filter_map(|item| Some((item.line, item.parse().ok()?)));
        objects.take(HEAD_ROWS)
    }

    /// The next item that is not a blank line.
    pub fn next_item(&mut self) -> io::Result<Option<Item>> {
        loop {
            let item = match (self.read_ahead.pop_front(), &mut self.rest) {
                (None, Some(text)) => read_line(text)?,
                (item, _) => item,
            };
            if !item.as_ref().is_some_and(Item::is_blank) {
                return Ok(item);
            }
        }
    }
}

fn read_line(text: &mut Splitter) -> io::Result<Option<Item>> {
    let line = text.next_line()?;
    Ok(line.map(|line| Item {
        line: line.number,
        text: line.text.map(str::to_owned),
    }))
}

/// The items of an array, or objects that each run over several lines.
fn read_document(text: &str) -> Result<VecDeque<Item>, ReadError> {
    let values: Result<Vec<&RawValue>, _> = if text.trim_start().starts_with('[') {
        serde_json::from_str(text)
    } else {
        serde_json::Deserializer::from_str(text)
            .into_iter()
            .collect()
    };
    let values = values.map_err(syntax_error)?;
    let mut items = VecDeque::new();
    let mut line = 1;
    let mut counted_to = 0;
    for value in values {
        // A raw value is a slice of the text, so its address gives its position.
        let offset = value.get().as_ptr().addr() - text.as_ptr().addr();
        line += text[counted_to..offset].matches('\n').count() as u64;
        counted_to = offset;
        items.push_back(Item {
            line,
            text: Ok(value.get().to_owned()),
        });
    }
    Ok(items)
}

fn syntax_error(error: serde_json::Error) -> ReadError {
    // The parser's message ends with its position, and ours starts with the line.
    let message = error.to_string();
    let cause = message.split(" at line ").next().unwrap_or_default();
    let reason = format!(
        "this is not valid JSON: {cause} (at character {})",
        error.column()
    );
    ReadError::malformed(reason).on_line(error.line() as u64)
}

/// An object's keys in order, repeats included, with values as written: a number keeps its digits.
struct RawObject<'t>(Vec<(String, &'t RawValue)>);

impl<'t> Deserialize<'t> for RawObject<'t> {
    fn deserialize<D: Deserializer<'t>>(deserializer: D) -> Result<RawObject<'t>, D::Error> {
        struct Entries;
        impl<'t> Visitor<'t> for Entries {
            type Value = RawObject<'t>;
            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("an object")
            }
            fn visit_map<A: MapAccess<'t>>(self, mut map: A) -> Result<RawObject<'t>, A::Error> {
                std::iter::from_fn(|| map.next_entry().transpose())
                    .collect::<Result<_, _>>()
                    .map(RawObject)
            }
        }
        deserializer.deserialize_map(Entries)
    }
}
