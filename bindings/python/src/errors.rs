//! The library's errors as Python's exceptions, with its settings as keyword arguments.

use pyo3::prelude::*;
use uscs::Setting;
use uscs::jobs::JobError;

pub use exceptions::{Error, NotProvedError, ReadError, RuleError, SampleError};

mod exceptions {
    pyo3::import_exception!(uscs._errors, Error);
    pyo3::import_exception!(uscs._errors, NotProvedError);
    pyo3::import_exception!(uscs._errors, ReadError);
    pyo3::import_exception!(uscs._errors, RuleError);
    pyo3::import_exception!(uscs._errors, SampleError);
}

/// The [`uscs::Spelling`] of Python: `` `scale="fraction"` ``.
pub fn as_keyword(setting: Setting, value: Option<&str>) -> String {
    let name = setting.name();
    // A JSON string is also a Python string.
    let quoted = |text: &str| serde_json::Value::from(text).to_string();
    match (setting, value) {
        (Setting::PairLimits | Setting::Estimate | Setting::Borderline | Setting::AllSheets | Setting::Stack | Setting::Join, _) => {
            format!("`{name}=True`")
        }
        (_, None) => format!("`{name}=`"),
        (Setting::HeaderRows, Some(count)) => format!("`{name}={count}`"),
        (Setting::Map | Setting::Cell, Some(mapping)) => {
            let (input, header) = mapping.split_once('=').unwrap_or((mapping, ""));
            format!("`{name}={{{}: {}}}`", quoted(input), quoted(header))
        }
        (_, Some(value)) => format!("`{name}={}`", quoted(value)),
    }
}

pub fn of_job(error: impl Into<JobError>) -> PyErr {
    let error = error.into();
    let message = error.message().spelled(as_keyword);
    match error {
        JobError::Read(_) | JobError::NoLabelColumn(_) | JobError::NoSamples => {
            ReadError::new_err(message)
        }
        JobError::NotProved(_) | JobError::NotExplained(_) => NotProvedError::new_err(message),
        JobError::Row(_) => SampleError::new_err(message),
        _ => Error::new_err(message),
    }
}
