//! Reads and classifies a file's bytes through the library.

use std::sync::LazyLock;

use serde_json::{Value, json};
use uscs::jobs::{self, ClassifyOptions, TableFormat};
use uscs::table::{ReadError, ReadOptions, SampleTable};
use uscs::{RuleSet, Setting, render};

use crate::common::items;
pub use crate::common::text;

static RULES: LazyLock<RuleSet> = LazyLock::new(|| RuleSet::load("d2487-17").unwrap());

/// The results for one file.
#[derive(Debug)]
pub struct Classified {
    /// Each sample's result, as in the JSON output.
    pub rows: Vec<Value>,
    /// How the file was read.
    pub notes: Vec<String>,
}

/// Opens a file with the options as `set` leaves them.
pub fn open(
    file: impl AsRef<[u8]>,
    set: impl FnOnce(&mut ReadOptions),
) -> Result<SampleTable, ReadError> {
    let mut options = ReadOptions::default();
    set(&mut options);
    SampleTable::from_bytes("data", file.as_ref().to_vec(), &RULES, &options)
}

/// Sets one mapping, such as `ll=Liquid`.
pub fn map(mapping: &str) -> impl FnOnce(&mut ReadOptions) {
    move |options| options.map.push(mapping.parse().unwrap())
}

#[track_caller]
pub fn classify(file: impl AsRef<[u8]>) -> Classified {
    classify_with(file, |_| {})
}

#[track_caller]
pub fn classify_with(file: impl AsRef<[u8]>, set: impl FnOnce(&mut ReadOptions)) -> Classified {
    let table = open(file, set).unwrap();
    let how = ClassifyOptions::new(TableFormat::Json);
    let mut json = Vec::new();
    let summary = jobs::classify(&RULES, table, &how, &render::Options::default(), &mut json);
    Classified {
        notes: summary.unwrap().notes,
        rows: serde_json::from_slice(&json).unwrap(),
    }
}

/// The parts of a result that do not depend on how its sample was written down.
pub fn outcome(row: &Value) -> Value {
    json!([row["id"], row["symbol"], row["name"], row["values"]])
}

/// Why a file is not read.
#[track_caller]
pub fn refusal(file: impl AsRef<[u8]>) -> ReadError {
    open(file, |_| {}).expect_err("the file is refused")
}

#[track_caller]
pub fn assert_asks_for(error: &ReadError, setting: Setting) {
    let message = error.message();
    assert!(
        message.settings().any(|(named, _)| named == setting),
        "wanted {setting:?}: {error}"
    );
}

#[track_caller]
pub fn assert_says(error: &ReadError, words: &str) {
    assert!(
        error.to_string().contains(words),
        "wanted `{words}`: {error}"
    );
}

impl Classified {
    /// Each row as `id symbol name`, with `?` for what is not known, or as `id error`.
    pub fn results(&self) -> Vec<String> {
        let result = |row: &Value| match text(&row["status"]) {
            "error" => format!("{} error", text(&row["id"])),
            _ => ["id", "symbol", "name"]
                .map(|key| row[key].as_str().unwrap_or("?"))
                .join(" "),
        };
        self.rows.iter().map(result).collect()
    }

    pub fn warnings(&self, row: usize) -> Vec<&str> {
        items(&self.rows[row]["warnings"])
            .iter()
            .map(text)
            .collect()
    }

    #[track_caller]
    pub fn assert_warns(&self, row: usize, words: &str) {
        let warns = self.warnings(row).iter().any(|it| it.contains(words));
        assert!(warns, "wanted `{words}`: {self:#?}");
    }

    /// The symbols that a sample may still have, each once.
    pub fn candidate_symbols(&self, row: usize) -> Vec<&str> {
        let candidates = items(&self.rows[row]["candidates"]).iter();
        let mut symbols: Vec<&str> = candidates.map(|it| text(&it["symbol"])).collect();
        symbols.dedup();
        symbols
    }

    /// A value of the first sample.
    #[track_caller]
    pub fn value(&self, name: &str) -> f64 {
        let value = self.rows[0]["values"][name].as_f64();
        value.unwrap_or_else(|| panic!("no {name}: {self:#?}"))
    }

    #[track_caller]
    pub fn has_errors(self) -> Classified {
        assert!(
            self.rows.iter().any(|row| row["status"] == "error"),
            "{self:#?}"
        );
        self
    }

    #[track_caller]
    pub fn has_no_errors(self) -> Classified {
        assert!(
            self.rows.iter().all(|row| row["status"] != "error"),
            "{self:#?}"
        );
        self
    }
}
