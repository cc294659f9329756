//! Where samples come from: a file, standard input, or flags.

use std::fs::File;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use clap::Args;

use super::choices::values_of;
use super::sample_flags::SampleFlags;
use super::streams::is_standard;
use super::wildcards::{self, Matches, one_input};
use super::{Failure, say, spelling};
use crate::message::Setting;
use crate::rules::{Folder, RuleSet};
use crate::sample::Scheme;
use crate::table::{NamedSource, ReadOptions, SampleTable};

/// Why a flag for files has no effect on a sample that is given in flags.
pub(super) const TYPED_IN: &str = "this sample is given in flags; remove it";

/// Flags that say how to read a file where it is ambiguous.
#[derive(Args)]
#[command(next_help_heading = "Reading a file", about = None, long_about = None)]
pub(super) struct ReadFlags {
    /// Read a column as an input, as in `ll=Liquid`; `ll=@G` names column G, and `ll=@18` row 18. `cu=` switches an
    /// input off, and `=Cu` a column. It also takes id, hole, depth, project, size, passing, retained, pan, total and result
    #[arg(long, value_name = "INPUT=HEADER")]
    map: Vec<String>,
    /// Read the file as this columns file says; `uscs columns` saves one. Other flags win over it
    #[arg(long, value_name = "FILE", value_parser = one_input())]
    columns: Option<PathBuf>,
    /// The workbook's sheet, by name or number; repeat it to join several
    #[arg(long)]
    sheet: Vec<String>,
    /// Read every visible sheet of a workbook
    #[arg(long, conflicts_with = "sheet")]
    all_sheets: bool,
    /// Put the samples of several files or sheets one after another, and never merge them
    #[arg(long, conflicts_with = "join")]
    stack: bool,
    /// Join several files or sheets on their keys, even across projects
    #[arg(long)]
    join: bool,
    /// The shape of the table
    #[arg(long, value_name = "NAME", value_parser = values_of(Setting::Layout))]
    layout: Option<String>,
    /// The cells of the table, with its headers, as in `A6:D11`; `A6:D` runs to the last row
    #[arg(long, value_name = "CELLS")]
    range: Option<String>,
    /// How many rows at the top of the table are headers; 0 for none
    #[arg(long, value_name = "N")]
    header_rows: Option<String>,
    /// One cell gives an input, or the id, hole, depth or total, to every sample of its sheet, as in `ll=H13`
    #[arg(long, value_name = "INPUT=CELL")]
    cell: Vec<String>,
    /// What a plastic limit of 0 means
    #[arg(long, value_name = "MEANING", value_parser = values_of(Setting::ZeroLimits))]
    zero_limits: Option<String>,
    /// The decimal mark, for numbers such as 1,234
    #[arg(long, value_name = "MARK", value_parser = values_of(Setting::Decimal))]
    decimal: Option<String>,
    /// The text's encoding, such as windows-1250
    #[arg(long)]
    encoding: Option<String>,
    /// Whether percentages run to 100 or to 1
    #[arg(long, value_parser = values_of(Setting::Scale))]
    scale: Option<String>,
    /// The unit of sieves named by a bare number
    #[arg(long, value_name = "UNIT", value_parser = values_of(Setting::SieveUnit))]
    sieve_unit: Option<String>,
    /// What the value given for each sieve is
    #[arg(long, value_name = "KIND", value_parser = values_of(Setting::SieveValues))]
    sieve_values: Option<String>,
    /// AGS and DIGGS: give a sample without limits those of another at the same hole and depth
    #[arg(long)]
    pair_limits: bool,
    /// Read a curve across a gap of any width; a row that relies on this gets a warning
    #[arg(long)]
    estimate: bool,
}

impl ReadFlags {
    /// The options from the flags, and then from any columns file.
    pub fn options(&self, scheme: &Scheme) -> Result<ReadOptions, Failure> {
        let options = self.own_options(scheme)?;
        let Some(path) = &self.columns else {
            return Ok(options);
        };
        let failure = |reason: String| Failure::BadValue {
            flag: "columns",
            value: path.display().to_string(),
            reason,
        };
        let bytes = std::fs::read(path)
            .map_err(|error| failure(Folder::notepad_hint(path).unwrap_or(error.to_string())))?;
        let options = options.with_columns_file_under(&bytes, scheme);
        options.map_err(|error| failure(error.to_string()))
    }

    fn own_options(&self, scheme: &Scheme) -> Result<ReadOptions, Failure> {
        let mut options = ReadOptions::default();
        for (flag, value) in self.given() {
            let outcome = options.set_under(&flag.replace('-', "_"), value, scheme);
            outcome.map_err(|error| Failure::BadValue {
                flag,
                value: value.to_owned(),
                reason: error.to_string(),
            })?;
        }
        Ok(options)
    }

    /// Each flag that is given, with each of its values, apart from `--columns`.
    fn given(&self) -> Vec<(&'static str, &str)> {
        let texts = [
            ("map", &self.map[..]),
            ("sheet", &self.sheet),
            ("layout", self.layout.as_slice()),
            ("range", self.range.as_slice()),
            ("header-rows", self.header_rows.as_slice()),
            ("cell", &self.cell),
            ("zero-limits", self.zero_limits.as_slice()),
            ("decimal", self.decimal.as_slice()),
            ("encoding", self.encoding.as_slice()),
            ("scale", self.scale.as_slice()),
            ("sieve-unit", self.sieve_unit.as_slice()),
            ("sieve-values", self.sieve_values.as_slice()),
        ];
        let switches = [
            ("all-sheets", self.all_sheets),
            ("stack", self.stack),
            ("join", self.join),
            ("pair-limits", self.pair_limits),
            ("estimate", self.estimate),
        ];
        let mut given = Vec::new();
        for (flag, values) in texts {
            given.extend(values.iter().map(|value| (flag, value.as_str())));
        }
        let switched_on = switches.into_iter().filter(|(_, is_on)| *is_on);
        given.extend(switched_on.map(|(flag, _)| (flag, "true")));
        given
    }

    /// Refuses any of these flags, as there is no file to read, for this `reason`.
    pub fn refuse_any(&self, reason: &'static str) -> Result<(), Failure> {
        if self.estimate {
            let flag = "estimate";
            return Err(Failure::NeedsFile { flag, reason });
        }
        self.refuse_those_for_files(reason)
    }

    /// [`ReadFlags::refuse_any`], apart from the flags that also apply to a sample in flags.
    fn refuse_those_for_files(&self, reason: &'static str) -> Result<(), Failure> {
        let mut flags = self.given().into_iter().map(|(flag, _)| flag);
        let columns = self.columns.is_some().then_some("columns");
        match flags.find(|flag| *flag != "estimate").or(columns) {
            Some(flag) => Err(Failure::NeedsFile { flag, reason }),
            None => Ok(()),
        }
    }

    /// Opens files as one table for any scheme, such as one that two rule sets share.
    pub fn open_all(&self, paths: &[&Path], scheme: &Scheme) -> Result<SampleTable, Failure> {
        let options = self.options(scheme)?;
        let files: Result<_, _> = paths.iter().map(|path| source(path)).collect();
        SampleTable::from_sources(files?, scheme, &options).map_err(|source| {
            let name = match paths {
                [only] => input_name(only),
                _ => "the files".to_owned(),
            };
            Failure::Input { name, source }
        })
    }
}

fn source(path: &Path) -> Result<NamedSource, Failure> {
    if is_standard(path) {
        return Ok(("-".to_owned(), Box::new(io::stdin())));
    }
    if let Some(hint) = Folder::notepad_hint(path) {
        let path = path.to_owned();
        return Err(Failure::Misnamed { path, hint });
    }
    let file = File::open(path).map_err(|error| Failure::Input {
        name: input_name(path),
        source: error.into(),
    })?;
    Ok((path.display().to_string(), Box::new(file)))
}

fn input_name(path: &Path) -> String {
    if is_standard(path) {
        "standard input".to_owned()
    } else {
        format!("`{}`", path.display())
    }
}

/// A file of samples, or one sample in flags.
#[derive(Args)]
#[command(about = None, long_about = None)]
pub(super) struct Samples {
    /// A CSV, workbook, JSON Lines, AGS or DIGGS file; `-` is standard input. Several are joined or stacked
    #[arg(value_name = "FILE", value_parser = wildcards::inputs())]
    files: Vec<Matches>,
    /// The sample's id; with a file, the one sample to take from it
    #[arg(long)]
    id: Option<String>,
    /// The one sample to take from the file, by its position among the samples, counted from 1
    #[arg(long, value_name = "NUMBER")]
    row: Option<u64>,
    #[command(flatten)]
    tests: SampleFlags,
    #[command(flatten)]
    read: ReadFlags,
}

impl Samples {
    pub fn files(&self) -> Vec<&Path> {
        wildcards::files(&self.files)
    }

    fn are_given(&self) -> bool {
        !self.files.is_empty() || self.is_typed_in()
    }

    pub fn is_typed_in(&self) -> bool {
        !self.tests.is_empty()
    }

    /// For a command that can do without samples: `None` unless a file or a sample's flags are given.
    pub fn open_if_given(&self, rules: &RuleSet) -> Result<Option<SampleTable>, Failure> {
        if self.are_given() {
            return self.open(rules).map(Some);
        }
        let reason = "none is given; name one, or remove the flag";
        if self.id.is_some() {
            return Err(Failure::NeedsFile { flag: "id", reason });
        }
        self.refuse_file_flags(reason)?;
        self.read.refuse_any(reason)?;
        Ok(None)
    }

    fn refuse_file_flags(&self, reason: &'static str) -> Result<(), Failure> {
        if self.row.is_some() {
            return Err(Failure::NeedsFile {
                flag: "row",
                reason,
            });
        }
        self.read.refuse_those_for_files(reason)
    }

    /// With neither a file nor flags, it reads standard input unless that is a terminal.
    pub fn open(&self, rules: &RuleSet) -> Result<SampleTable, Failure> {
        let has_flags = self.is_typed_in();
        match self.files.first() {
            Some(_) if has_flags => Err(Failure::Usage(
                "give either a file or a sample's flags, not both",
            )),
            Some(_) => self.open_files(&self.files(), rules),
            None if has_flags => {
                self.refuse_file_flags(TYPED_IN)?;
                let id = self.id.as_deref().unwrap_or_default().trim();
                let table = SampleTable::of_one(id, self.tests.cells(&rules.scheme)?, rules);
                Ok(if self.read.estimate {
                    table.allow_estimates()
                } else {
                    table
                })
            }
            None if io::stdin().is_terminal() => Err(Failure::Usage(
                "give a file, or a sample's flags such as `--fines 65 --ll 40 --pl 20`",
            )),
            None => self.open_files(&[Path::new("-")], rules),
        }
    }

    fn open_files(&self, paths: &[&Path], rules: &RuleSet) -> Result<SampleTable, Failure> {
        let mut table = self.read.open_all(paths, &rules.scheme)?;
        if let Some(id) = &self.id {
            table = table.only_id(id);
        }
        if let Some(number) = self.row {
            table = table.only_row(number);
        }
        Ok(table)
    }
}

/// Says what was assumed in reading `table`, for a command that prints no summary of it.
pub(super) fn say_assumptions(table: &SampleTable) {
    say(table.assumptions(spelling::as_flag));
}
