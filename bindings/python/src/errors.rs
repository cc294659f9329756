//! The library's errors as Python's exceptions, with its settings as keyword arguments.

use pyo3::prelude::*;
use uscs::jobs::JobError;
use uscs::{Message, Setting};

pub use exceptions::{Error, NotProvedError, ReadError, RuleError, SampleError};

mod exceptions {
    pyo3::import_exception!(uscs._errors, Error);
    pyo3::import_exception!(uscs._errors, NotProvedError);
    pyo3::import_exception!(uscs._errors, ReadError);
    pyo3::import_exception!(uscs._errors, RuleError);
    pyo3::import_exception!(uscs._errors, SampleError);
}

/// A setting that a message names, with the value that it suggests.
type Mention<'m> = (Setting, Option<&'m str>);

/// The [`uscs::Spelling`] of Python: `` `scale="fraction"` ``.
pub fn as_keyword(setting: Setting, value: Option<&str>) -> String {
    format!("`{}`", argument(&[(setting, value)]))
}

/// A message in which the settings that go together are one list of arguments. The library writes
/// those side by side, but Python needs commas, and takes each keyword only once.
pub fn in_python(message: &Message) -> String {
    let mut text = message.spelled(as_keyword);
    let side_by_side = |run: &[Mention]| Vec::from_iter(run.chunks(1).map(argument)).join(" ");
    let mentions = Vec::from_iter(message.settings());
    let runs = Vec::from_iter(mentions.chunk_by(|a, b| text.contains(&side_by_side(&[*a, *b]))));
    for run in runs {
        let arguments = Vec::from_iter(run.chunk_by(|a, b| a.0 == b.0).map(argument));
        text = text.replace(&side_by_side(run), &arguments.join(", "));
    }
    text
}

/// One keyword argument, for one or more mentions of the same setting.
fn argument(mentions: &[Mention]) -> String {
    use Setting::{
        AllSheets, Borderline, Cell, Estimate, HeaderRows, Join, Map, PairLimits, Round, Stack,
    };
    // A JSON string is also a Python string.
    let quoted = |text: &str| serde_json::Value::from(text).to_string();
    let listed = |texts: &[&str]| match texts {
        [only] => quoted(only),
        _ => format!(
            "[{}]",
            Vec::from_iter(texts.iter().copied().map(quoted)).join(", ")
        ),
    };
    let setting = mentions[0].0;
    let values = Vec::from_iter(mentions.iter().filter_map(|(_, value)| *value));
    let value = match setting {
        PairLimits | Estimate | Borderline | AllSheets | Stack | Join | Round => "True".to_owned(),
        _ if values.is_empty() => String::new(),
        HeaderRows => values[0].to_owned(),
        Map | Cell => {
            let pairs = Vec::from_iter(
                values
                    .iter()
                    .map(|it| it.split_once('=').unwrap_or((it, ""))),
            );
            let entries = pairs.chunk_by(|a, b| a.0 == b.0).map(|same| {
                let headers = Vec::from_iter(same.iter().map(|(_, header)| *header));
                format!("{}: {}", quoted(same[0].0), listed(&headers))
            });
            format!("{{{}}}", Vec::from_iter(entries).join(", "))
        }
        _ => listed(&values),
    };
    format!("{}={value}", setting.name())
}

pub fn of_job(error: impl Into<JobError>) -> PyErr {
    let error = error.into();
    let message = in_python(&error.message());
    match error {
        JobError::Read(_)
        | JobError::NoLabelColumn(_)
        | JobError::NoAnswerColumn(_)
        | JobError::NoAnswers(_)
        | JobError::NoSamples => ReadError::new_err(message),
        JobError::NotProved(_) | JobError::NotExplained(_) | JobError::TooManyDifferences(_) => {
            NotProvedError::new_err(message)
        }
        JobError::Row(_) => SampleError::new_err(message),
        _ => Error::new_err(message),
    }
}
