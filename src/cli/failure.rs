//! How a run ends, and what the user is told when it fails.

use std::io::{self, Write};
use std::panic::{self, UnwindSafe};
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use super::file_kind::WrongKind;
use super::spelling::as_flag;
use super::wildcards::PatternError;
use crate::jobs::{FlatError, JobError, PinError};
use crate::render::text::printable;
use crate::rules::RuleError;
use crate::table::ReadError;

/// The result of a job that could be done.
#[derive(Clone, Copy)]
pub(super) enum Outcome {
    Clean,
    Finding,
}

impl Outcome {
    pub fn finding_if(found: bool) -> Outcome {
        if found {
            Outcome::Finding
        } else {
            Outcome::Clean
        }
    }
}

/// Why a job could not be done.
#[derive(Debug, thiserror::Error)]
pub(super) enum Failure {
    #[error(transparent)]
    Rules(#[from] RuleError),
    #[error("error: {}", describe(.0))]
    Job(#[from] JobError),
    #[error("error: cannot read {name}: {}", source.message().spelled(as_flag))]
    Input { name: String, source: ReadError },
    #[error("error: cannot write `{}`: {source}", path.display())]
    Output { path: PathBuf, source: io::Error },
    #[error("error: cannot write `{}`: {source}", path.display())]
    OutputKind { path: PathBuf, source: WrongKind },
    #[error(
        "error: cannot write `{}`: it is open in another program, such as Excel; \
         close it, or give `-o` another name",
        .0.display()
    )]
    OutputInUse(PathBuf),
    #[error("error: `{}` is also an input, and would be lost; give `-o` another name", .0.display())]
    WouldReplaceInput(PathBuf),
    #[error("error: {0} is both an input and the output; send the output to another file")]
    PrintsIntoInput(String),
    #[error("error: `{}` already exists; give another name, or remove it first", .0.display())]
    AlreadyExists(PathBuf),
    #[error("error: there is no file `{}`; {hint}", path.display())]
    Misnamed { path: PathBuf, hint: String },
    #[error("error: {0}")]
    Pattern(#[from] PatternError),
    #[error("error: the file was not changed: {0}")]
    Pin(#[from] PinError),
    #[error("error: {0}")]
    Flat(#[from] FlatError),
    /// A flag's value that does not suit the rules.
    #[error("error: `--{flag} {value}`: {reason}")]
    BadValue {
        flag: &'static str,
        value: String,
        reason: String,
    },
    /// A flag that would have no effect.
    #[error("error: `--{flag}` applies to a file of samples, but {reason}")]
    NeedsFile {
        flag: &'static str,
        reason: &'static str,
    },
    #[error("error: cannot start the workbench: {0}")]
    Serve(io::Error),
    /// The arguments do not make sense together.
    #[error("error: {0}")]
    Usage(&'static str),
    #[error("error: uscs stopped because of a bug of its own; please report it\n{0}")]
    Panic(String),
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        JobError::Write(error).into()
    }
}

fn describe(error: &JobError) -> String {
    let message = error.message().spelled(as_flag);
    match error {
        JobError::NoSuchId(_) => message + "; `uscs classify` lists the ids",
        _ => message,
    }
}

/// What the most recent panic said, and where.
static LAST_PANIC: Mutex<String> = Mutex::new(String::new());

/// Runs `command`, and turns a panic that reaches this far into a failure. A panic that is caught
/// on the way, as when a damaged workbook is parsed, prints nothing.
pub(super) fn catching_panics<T>(
    command: impl FnOnce() -> Result<T, Failure> + UnwindSafe,
) -> Result<T, Failure> {
    let last_panic = || LAST_PANIC.lock().unwrap_or_else(PoisonError::into_inner);
    panic::set_hook(Box::new(move |panic| *last_panic() = panic.to_string()));
    match panic::catch_unwind(command) {
        Ok(result) => result,
        Err(_) => Err(Failure::Panic(last_panic().clone())),
    }
}

/// Reports a failure, if there was one, and gives the exit status.
pub(super) fn conclude(result: Result<Outcome, Failure>) -> u8 {
    let failure = match result {
        Ok(Outcome::Clean) => return 0,
        Ok(Outcome::Finding) => return 1,
        Err(failure) => failure,
    };
    match &failure {
        // Whatever reads our output has all that it wants.
        Failure::Job(JobError::Write(error)) if error.kind() == io::ErrorKind::BrokenPipe => {
            return 0;
        }
        Failure::Job(JobError::Draw { notes, .. }) => say(notes),
        _ => {}
    }
    say(failure.to_string().lines());
    2
}

/// Writes lines to standard error. If that is closed, there is nobody left to tell.
pub(super) fn say(lines: impl IntoIterator<Item = impl AsRef<str>>) {
    for line in lines {
        _ = writeln!(io::stderr(), "{}", printable(line.as_ref()));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_panic_that_nothing_catches_fails_the_run() {
        let usual_hook = panic::take_hook();
        let caught = catching_panics(|| Ok(panic::catch_unwind(|| panic!("bad file")).is_err()));
        let uncaught = catching_panics::<Outcome>(|| panic!("a bug"));
        panic::set_hook(usual_hook);
        assert!(caught.unwrap());
        assert!(matches!(&uncaught, Err(Failure::Panic(report)) if report.contains("panicked at")));
        assert_eq!(conclude(uncaught), 2);
    }
}
