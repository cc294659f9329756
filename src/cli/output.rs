//! Where results go. A file is written under another name and renamed, so that a failure or an
//! interrupt leaves the old one as it was.

use std::fs::{self, File};
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;
use tempfile::NamedTempFile;

use super::failure::Failure;
use super::file_kind::{FileKind, Format, choose_format};
use super::interrupt::on_interrupt;
use super::streams::{is_descriptor, is_standard};
use super::{disk, spelling};
use crate::render::Options;
use crate::render::data::json;
use crate::rules::RuleSet;

/// The exit status that shells use for a program that was interrupted.
const INTERRUPTED: i32 = 130;

#[derive(Clone, clap::Args)]
pub(super) struct OutputFlag {
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
}

impl OutputFlag {
    /// The file to write; `None` for standard output.
    pub fn file(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| !is_standard(path))
    }

    /// Opens the destination, and gives the format to write there: the one `requested`, or else the
    /// one that the extension names. Call it before the work, so that a bad name wastes none.
    ///
    /// It refuses to replace any of `inputs` or any file of `rules`, or to write a file of the wrong kind.
    pub fn open<'i, F: Format>(
        &self,
        requested: Option<F>,
        inputs: impl IntoIterator<Item = &'i Path>,
        rules: &[&'i RuleSet],
    ) -> Result<(Output, F), Failure> {
        self.open_among(F::ALL, requested, inputs, rules)
    }

    /// [`OutputFlag::open`] for a command that writes only this `kind` of file.
    pub fn open_for<'i>(
        &self,
        kind: FileKind,
        inputs: impl IntoIterator<Item = &'i Path>,
        rules: &[&'i RuleSet],
    ) -> Result<Output, Failure> {
        let (output, _) = self.open_among(&[(kind, kind)], None, inputs, rules)?;
        Ok(output)
    }

    fn open_among<'i, F: Copy + PartialEq>(
        &self,
        all: &[(F, FileKind)],
        requested: Option<F>,
        inputs: impl IntoIterator<Item = &'i Path>,
        rules: &[&'i RuleSet],
    ) -> Result<(Output, F), Failure> {
        let inputs = with_rule_files(inputs.into_iter().collect(), rules);
        let Some(path) = self.file() else {
            refuse_printing_into(&inputs)?;
            return Ok((Output::stdout(), requested.unwrap_or(all[0].0)));
        };
        let target = real_path(path);
        if target.is_file() && is_an_input(&target, &inputs) {
            return Err(Failure::WouldReplaceInput(path.to_owned()));
        }
        let format = choose_format(all, FileKind::of(path), requested);
        let format = format.map_err(|source| Failure::OutputKind {
            path: path.to_owned(),
            source,
        })?;
        let output = Output::create(path, target).map_err(|error| cannot_write(path, error))?;
        Ok((output, format))
    }
}

fn cannot_write(path: &Path, error: io::Error) -> Failure {
    let path = path.to_owned();
    if disk::is_in_use(&error) {
        Failure::OutputInUse(path)
    } else {
        Failure::Output {
            path,
            source: error,
        }
    }
}

/// The path with its links followed. Some drives cannot do that, and a new file has none.
fn real_path(path: &Path) -> PathBuf {
    let real = path.canonicalize().or_else(|_| std::path::absolute(path));
    real.unwrap_or_else(|_| path.to_owned())
}

/// Every file that a command may read. With no `inputs`, that includes standard input.
fn with_rule_files<'i>(mut inputs: Vec<&'i Path>, rules: &[&'i RuleSet]) -> Vec<&'i Path> {
    if inputs.is_empty() {
        inputs.push(Path::new("-"));
    }
    let rule_files = rules.iter().flat_map(|rules| &rules.files);
    inputs.extend(rule_files.map(|file| Path::new(file.name())));
    inputs
}

/// `target` is a real path.
fn is_an_input(target: &Path, inputs: &[&Path]) -> bool {
    inputs.iter().any(|input| {
        if is_standard(input) {
            // Standard input may have been redirected from the file.
            Handle::from_path(target).is_ok_and(|target| is_same_file(input, &target))
        } else {
            real_path(input) == target
        }
    })
}

/// Refuses `>> input`, which would damage the input, and feed a command its own results without end.
pub(super) fn refuse_printing_into(inputs: &[&Path]) -> Result<(), Failure> {
    // A terminal is rightly both the input and the output.
    let is_file = |handle: &Handle| handle.as_file().metadata().is_ok_and(|it| it.is_file());
    let Some(stdout) = Handle::stdout().ok().filter(is_file) else {
        return Ok(());
    };
    match inputs.iter().find(|input| is_same_file(input, &stdout)) {
        Some(input) if is_standard(input) => Err(Failure::PrintsIntoInput("standard input".into())),
        Some(input) => Err(Failure::PrintsIntoInput(format!("`{}`", input.display()))),
        None => Ok(()),
    }
}

fn is_same_file(input: &Path, file: &Handle) -> bool {
    let input = if is_standard(input) {
        Handle::stdin()
    } else if input.is_file() {
        Handle::from_path(input)
    } else {
        // To open a named pipe would disturb it.
        return false;
    };
    input.is_ok_and(|input| input == *file)
}

/// An open destination.
pub(super) enum Output {
    Terminal(anstream::Stdout),
    /// Standard output, a pipe or a device, none of which can be replaced.
    Stream(Box<dyn Write + Send>),
    /// A temporary file, which is renamed when it is complete.
    Staged {
        file: NamedTempFile,
        target: PathBuf,
        /// The target as the user named it.
        name: PathBuf,
    },
}

impl Output {
    pub fn stdout() -> Output {
        if io::stdout().is_terminal() {
            Output::Terminal(anstream::stdout())
        } else {
            Output::Stream(Box::new(io::stdout()))
        }
    }

    /// A file that is replaced whatever it holds.
    pub fn file(path: &Path) -> io::Result<Output> {
        Output::create(path, real_path(path))
    }

    /// [`Output::file`] with the usual words for an error.
    pub fn replacing(path: &Path) -> Result<Output, Failure> {
        Output::file(path).map_err(|source| Failure::Output {
            path: path.to_owned(),
            source,
        })
    }

    /// `target` is `path` with its links followed.
    fn create(path: &Path, target: PathBuf) -> io::Result<Output> {
        let existing = fs::metadata(path).ok();
        if let Some(existing) = &existing {
            if !existing.is_file() || is_descriptor(path) {
                let stream = File::options().append(true).open(path)?;
                return Ok(Output::Stream(Box::new(stream)));
            }
            if existing.permissions().readonly() {
                return Err(io::Error::other("it is read-only"));
            }
            disk::check_not_in_use(path)?;
        }
        let staged = temporary_file_beside(&target)?;
        if let Some(existing) = existing {
            disk::unless_unsupported(staged.as_file().set_permissions(existing.permissions()))?;
        }
        remove_on_interrupt(staged.path().to_owned());
        Ok(Output::Staged {
            file: staged,
            target,
            name: path.to_owned(),
        })
    }

    pub fn is_terminal(&self) -> bool {
        matches!(self, Output::Terminal(_))
    }

    /// The library's options for results that go here. They are coloured only on a terminal,
    /// which strips the colours again under `NO_COLOR`.
    pub fn options(&self) -> Options {
        Options {
            colour: self.is_terminal(),
            spelling: spelling::as_flag,
            ..Options::default()
        }
    }

    /// Flushes a stream, or gives a file its real name.
    pub fn finish(mut self) -> Result<(), Failure> {
        self.flush()?;
        if let Output::Staged { file, target, name } = self {
            replace(&target, file).map_err(|error| cannot_write(&name, error))?;
        }
        Ok(())
    }

    /// [`Output::finish`] for a caller that has its own words for an error.
    pub fn commit(mut self) -> io::Result<()> {
        match self {
            Output::Staged { file, target, .. } => replace(&target, file),
            _ => self.flush(),
        }
    }

    /// Writes the whole output. The job is done by now, so a closed pipe changes nothing, not even
    /// the exit status.
    pub fn put(mut self, bytes: impl AsRef<[u8]>) -> Result<(), Failure> {
        match self.write_all(bytes.as_ref()).and_then(|()| self.flush()) {
            Ok(()) => self.finish(),
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
            Err(error) => Err(error.into()),
        }
    }

    pub fn put_json(self, value: &impl serde::Serialize) -> Result<(), Failure> {
        self.put(json::pretty(value))
    }

    fn writer(&mut self) -> &mut dyn Write {
        match self {
            Output::Terminal(terminal) => terminal,
            Output::Stream(stream) => stream,
            Output::Staged { file, .. } => file.as_file_mut(),
        }
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer().write(bytes)
    }

    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.writer().write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer().flush()
    }
}

fn replace(target: &Path, file: NamedTempFile) -> io::Result<()> {
    // The old file is replaced only once the new one is safely on the disk.
    if target.exists() {
        disk::unless_unsupported(file.as_file().sync_all())?;
    }
    file.persist(target).map_err(|failed| failed.error)?;
    Ok(())
}

fn temporary_file_beside(target: &Path) -> io::Result<NamedTempFile> {
    let folder = target.parent().filter(|folder| *folder != Path::new(""));
    let folder = folder.unwrap_or(Path::new("."));
    // A missing folder is reported without the temporary name, which would only confuse.
    fs::metadata(folder)?;
    tempfile::Builder::new()
        .prefix(".uscs-")
        .make_in(folder, |path| File::create_new(path))
}

fn remove_on_interrupt(temporary: PathBuf) {
    // If no handler can be set, an interrupt leaves only the hidden file behind.
    on_interrupt(move || {
        _ = fs::remove_file(&temporary);
        std::process::exit(INTERRUPTED);
    });
}
