//! The rule file being edited, which is the only file that the workbench writes.

use std::fs::File;
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use sha2::{Digest, Sha256};

use super::source::{RuleSource, file_name};
use crate::cli::encoding::encode_like;
use crate::cli::output::Output;
use crate::cli::{Failure, disk};
use crate::rules::RuleText;

/// A rule file on disk.
pub(super) struct RuleFile(PathBuf);

/// How an attempt to save ended.
pub(super) enum Saved {
    /// The file was written, and now has this version.
    As(String),
    /// Something else has changed or removed the file, so it was left alone.
    Conflict,
}

/// Why the file could not be written.
#[derive(Debug, thiserror::Error)]
pub(super) enum SaveError {
    #[error("the program was not started with a rule file, and writes no other")]
    NoFile,
    #[error("it would be over the limit of 1 MB for a rule file")]
    TooLarge,
    #[error("it is open in another program; close it there, and save again")]
    InUse,
    #[error("{0}")]
    Disk(io::Error),
}

impl From<io::Error> for SaveError {
    fn from(error: io::Error) -> SaveError {
        if disk::is_in_use(&error) {
            SaveError::InUse
        } else {
            SaveError::Disk(error)
        }
    }
}

impl RuleFile {
    pub fn new(path: &Path) -> RuleFile {
        RuleFile(path.to_owned())
    }

    /// The file as it is now, and its version.
    pub fn read(&self) -> Result<(RuleSource, String), Failure> {
        let bytes = self.bytes().map_err(|error| Failure::Input {
            name: format!("`{}`", self.0.display()),
            source: error.into(),
        })?;
        let text = RuleText::from_bytes(&file_name(&self.0), &bytes)?;
        Ok((RuleSource::new(&text, &self.0), version_of(&bytes)))
    }

    /// Replaces the file in one step, if it still has this `version`.
    pub fn save(&self, text: &str, version: &str) -> Result<Saved, SaveError> {
        let Some(old) = self.bytes_at(version)? else {
            return Ok(Saved::Conflict);
        };
        let new = encode_like(&old, text);
        if new.len() > RuleText::MAX_BYTES {
            return Err(SaveError::TooLarge);
        }
        let mut output = Output::file(&self.0)?;
        output.write_all(&new)?;
        // Writing to a network drive can take long enough for someone else to save.
        if self.bytes_at(version)?.is_none() {
            return Ok(Saved::Conflict);
        }
        output.commit()?;
        Ok(Saved::As(version_of(&new)))
    }

    /// `None` if the file has another version, or is gone.
    fn bytes_at(&self, version: &str) -> io::Result<Option<Vec<u8>>> {
        match self.bytes() {
            Ok(bytes) => Ok(Some(bytes).filter(|bytes| version_of(bytes) == version)),
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
            Err(error) => Err(error),
        }
    }

    /// Reads no further than is needed to see that the file is too large.
    fn bytes(&self) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let mut file = File::open(&self.0)?.take(RuleText::MAX_BYTES as u64 + 1);
        file.read_to_end(&mut bytes)?;
        Ok(bytes)
    }
}

fn version_of(bytes: &[u8]) -> String {
    BASE64.encode(Sha256::digest(bytes))
}
