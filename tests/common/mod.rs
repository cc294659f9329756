//! What all three suites share: running the built program in a folder of its own, and snapshots.

#![allow(dead_code, reason = "each suite uses its own part")]

mod redact;
pub mod rule_files;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

#[allow(unused_imports, reason = "only the suites with snapshots use it")]
pub use redact::redact;

/// Compares a text, once redacted, with its file under `snapshots/`.
#[macro_export]
macro_rules! snapshot {
    ($folder:expr, $name:expr, $text:expr) => {
        insta::with_settings!(
            { snapshot_path => $crate::common::project("snapshots").join($folder), prepend_module_to_snapshot => false, omit_expression => true },
            { insta::assert_snapshot!($name.to_string(), $crate::common::redact(&$text)) }
        )
    };
}

pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// A temporary folder that has a copy of `examples/`.
pub struct Desk(tempfile::TempDir);

/// How a run ended.
#[derive(Debug)]
pub struct Run {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Desk {
    pub fn new() -> Desk {
        let desk = Desk(tempfile::tempdir().unwrap());
        for name in [
            "examples/samples.csv",
            "examples/sieves.csv",
            "examples/form-1.csv",
            "examples/form-2.csv",
        ] {
            desk.write(name, std::fs::read(project(name)).unwrap());
        }
        desk
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> &Desk {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), bytes).unwrap();
        self
    }

    /// Writes `name` as a variant of the default rules.
    pub fn variant(&self, name: &str, changes: &str) -> &Desk {
        self.write(
            name,
            format!("format = 1\nid = 'variant'\nextends = 'd2487-17'\n{changes}"),
        )
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// The words of `line` are the arguments; `~` stands for a space within one.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_uscs"));
        command
            .args(line.split_whitespace().map(|word| word.replace('~', " ")))
            .current_dir(self.0.path());
        command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    pub fn run(&self, line: &str) -> Run {
        self.pipe("", line)
    }

    pub fn pipe(&self, input: &str, line: &str) -> Run {
        let mut child = self.command(line).spawn().unwrap();
        child
            .stdin
            .take()
            .unwrap()
            .write_all(input.as_bytes())
            .unwrap();
        let output = child.wait_with_output().unwrap();
        let out = String::from_utf8(output.stdout).unwrap();
        let err = String::from_utf8(output.stderr).unwrap();
        assert!(!err.contains("panicked"), "{err}");
        Run {
            code: output.status.code().expect("it was not killed"),
            out,
            err,
        }
    }
}

/// Runs a command that needs no files of its own.
pub fn uscs(line: &str) -> Run {
    Desk::new().run(line)
}

/// Classifies a file with these contents, as JSON Lines.
pub fn classify(contents: impl AsRef<[u8]>, flags: &str) -> Run {
    Desk::new()
        .write("data", contents)
        .run(&format!("classify data --format jsonl {flags}"))
}

impl Run {
    #[track_caller]
    pub fn exits(self, code: i32) -> Run {
        assert_eq!(self.code, code, "{}{}", self.out, self.err);
        self
    }

    /// Checks that the run failed with exit code 2, and that its message contains `words`.
    #[track_caller]
    pub fn refuses(self, words: &str) {
        assert!(
            self.code == 2 && self.err.contains(words) && self.out.is_empty(),
            "wanted `{words}`: {self:#?}"
        );
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("{self:#?}"))
    }

    pub fn rows(&self) -> Vec<Value> {
        assert_ne!(self.code, 2, "{}", self.err);
        self.out
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect()
    }

    /// Each row as `id symbol name`, with `?` for what is not known, or as `id error`.
    pub fn results(&self) -> Vec<String> {
        let result = |row: &Value| match row["status"].as_str() {
            Some("error") => format!("{} error", text(&row["id"])),
            _ => ["id", "symbol", "name"]
                .map(|key| row[key].as_str().unwrap_or("?"))
                .join(" "),
        };
        self.rows().iter().map(result).collect()
    }
}

pub fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

pub fn items(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}
