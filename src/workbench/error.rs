//! Why a request cannot be answered, and how the page's messages name a setting.

use crate::jobs::JobError;
use crate::message::Setting;
use crate::rules::RuleError;
use crate::table::{ColumnsFileError, ReadError, SettingError};

/// Each displays as a sentence for the user.
#[derive(Debug, thiserror::Error)]
pub(super) enum Refusal {
    #[error("the page sent a request that this version does not understand: {0}")]
    Request(#[from] serde_json::Error),
    #[error("the file did not arrive whole: {0}")]
    Upload(#[from] base64::DecodeError),
    #[error("the rules do not load: {}", first_fault(.0))]
    Rules(#[from] RuleError),
    #[error("{}", job_failure(.0))]
    Job(#[from] JobError),
    #[error("{}", .0.message().spelled(spell))]
    Read(#[from] ReadError),
    #[error(transparent)]
    Setting(#[from] SettingError),
    #[error(transparent)]
    ColumnsFile(#[from] ColumnsFileError),
    #[error(
        "the text is not valid TOML, so the form cannot change it; correct it in the TOML view"
    )]
    NotToml,
    #[error(
        "`{0}` is not there, or is not written as the form expects; change it in the TOML view"
    )]
    NoSuchEntry(String),
    #[error("there is already an entry called `{0}`; choose another name")]
    NameTaken(String),
    #[error(
        "in this inherited entry `{0}` is a test result, but this file has a definition of that \
         name; rename the definition first"
    )]
    NameCaptured(String),
    #[error("give it a name first")]
    NoName,
    #[error("only a sample with a full result can be an example; this one gives: {0}")]
    NotAnExample(String),
    #[error("there are no results to export; add a laboratory file first")]
    NoData,
}

pub(super) fn job_failure(error: &JobError) -> String {
    match error {
        // The job's own message advises a larger budget, which the page cannot set.
        JobError::NotProved(unfinished) => unfinished.to_string(),
        _ => error.message().spelled(spell),
    }
}

pub(super) fn first_fault(error: &RuleError) -> String {
    let Some(fault) = error.faults().first() else {
        return error.to_string();
    };
    match &fault.position {
        Some(at) => format!("{}, line {}: {}", at.file, at.line, fault.message),
        None => format!("{}; {}", fault.message, fault.help),
    }
}

/// What the page calls a setting.
pub(super) fn label(setting: Setting) -> String {
    match setting {
        Setting::Map => "Columns".to_owned(),
        Setting::Cell => "Single cells".to_owned(),
        Setting::Decimal => "Decimal mark".to_owned(),
        _ => {
            let name = setting.name().replace('_', " ");
            name[..1].to_uppercase() + &name[1..]
        }
    }
}

/// How the page's messages name a setting.
pub(super) fn spell(setting: Setting, value: Option<&str>) -> String {
    match value {
        Some(value) => format!("`{value}` under \"{}\"", label(setting)),
        None => format!("the setting \"{}\"", label(setting)),
    }
}
