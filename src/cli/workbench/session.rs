//! The files that `uscs workbench` was started with, which the page asks for when it opens.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};

use serde::Serialize;

use super::rule_file::{RuleFile, SaveError, Saved};
use super::source::{RuleSource, file_name};
use crate::cli::streams::is_standard;
use crate::cli::{Failure, rule_files};
use crate::rules::Folder;
use crate::workbench::BinaryFile;

/// The largest laboratory file.
pub(super) const MAX_DATA_MB: usize = 40;

/// `Opening` in `protocol.js`.
#[derive(Clone, Serialize)]
pub(super) struct Opening {
    rules: Option<RuleSource>,
    base: Option<RuleSource>,
    data: Option<BinaryFile>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    joined: Vec<BinaryFile>,
    version: Option<String>,
}

/// The files that the arguments name.
pub(super) struct Session {
    at_start: Opening,
    /// `None` for a built-in rule set or a pipe.
    file: Option<RuleFile>,
    saving: Mutex<()>,
}

impl Session {
    /// Reads the files. The rules may have mistakes, but the base must load, as it cannot be edited.
    pub fn start(
        rules: Option<&Path>,
        base: Option<&Path>,
        data: &[&Path],
    ) -> Result<Session, Failure> {
        let mut room = MAX_DATA_MB << 20;
        let mut files = data.iter().map(|path| read_data(path, &mut room));
        let at_start = Opening {
            rules: rules.map(RuleSource::read).transpose()?,
            base: base.map(read_base).transpose()?,
            data: files.next().transpose()?,
            joined: files.collect::<Result<_, _>>()?,
            version: None,
        };
        let on_disk = rules.filter(|name| rule_files::is_on_disk(name));
        Ok(Session {
            at_start,
            file: on_disk.map(RuleFile::new),
            saving: Mutex::new(()),
        })
    }

    /// What a page starts with. It has the rule file as it is on disk now.
    pub fn opening(&self) -> Result<Opening, Failure> {
        let mut opening = self.at_start.clone();
        let Some(file) = &self.file else {
            return Ok(opening);
        };
        let (rules, version) = file.read()?;
        if opening.base.is_none() && !rules.is_variant() {
            opening.base = self.original_if_not(&rules);
        }
        opening.rules = Some(rules);
        opening.version = Some(version);
        Ok(opening)
    }

    /// A page takes the text that it opens as the original, so it must be told of an earlier one.
    fn original_if_not(&self, now: &RuleSource) -> Option<RuleSource> {
        let mut original = self.at_start.rules.clone().filter(|then| then != now)?;
        original.name += " as it was at the start";
        Some(original)
    }

    pub fn save(&self, text: &str, version: &str) -> Result<Saved, SaveError> {
        let file = self.file.as_ref().ok_or(SaveError::NoFile)?;
        let _one_at_a_time = self.hold_saves();
        file.save(text, version)
    }

    /// Waits for a save that is under way, and keeps any other from starting.
    pub fn hold_saves(&self) -> MutexGuard<'_, ()> {
        self.saving.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn read_base(name: &Path) -> Result<RuleSource, Failure> {
    if rule_files::is_on_disk(name) {
        rule_files::load(name)?;
    }
    Ok(RuleSource::read(name)?)
}

/// `room` is how many bytes are left for this file and those after it.
fn read_data(path: &Path, room: &mut usize) -> Result<BinaryFile, Failure> {
    if let Some(hint) = Folder::notepad_hint(path) {
        let path = path.to_owned();
        return Err(Failure::Misnamed { path, hint });
    }
    let limit = *room;
    let bytes = read_at_most(path, limit + 1).map_err(|error| Failure::Input {
        name: format!("`{}`", path.display()),
        source: error.into(),
    })?;
    if bytes.len() > limit {
        return Err(Failure::BadValue {
            flag: "data",
            value: path.display().to_string(),
            reason: format!(
                "the workbench takes files of up to {MAX_DATA_MB} MB in all; \
                 use `uscs classify` or `uscs diff --data` for this one"
            ),
        });
    }
    *room -= bytes.len();
    Ok(BinaryFile::new(file_name(path), &bytes))
}

fn read_at_most(path: &Path, count: usize) -> io::Result<Vec<u8>> {
    let stream: Box<dyn Read> = if is_standard(path) {
        Box::new(io::stdin())
    } else {
        Box::new(File::open(path)?)
    };
    let mut bytes = Vec::new();
    stream.take(count as u64).read_to_end(&mut bytes)?;
    Ok(bytes)
}
