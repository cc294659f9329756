//! An open table, and the ways to open one.

use std::fs::File;
use std::io::{Cursor, Read};
use std::path::Path;

use super::batches::{Batches, Selection};
use crate::message::Setting;
use crate::read::error::ReadError;
use crate::read::grid::{Columns, Table};
use crate::read::memory::Column;
use crate::read::open::{file_name, labels, open_files};
use crate::read::options::ReadOptions;
use crate::read::settings::GivenSetting;
use crate::rules::RuleSet;
use crate::sample::Scheme;

/// The name of a file, and its bytes.
pub(crate) type NamedSource = (String, Box<dyn Read + Send>);

/// An open table of samples: delimited text, a workbook, JSON, AGS or DIGGS. Its headers have
/// been read, and its rows are read as they are needed.
pub struct SampleTable {
    name: Option<String>,
    pub(crate) columns: Columns,
    pub(crate) batches: Batches,
    pub(crate) selection: Selection,
    /// The settings that it is read with, which its results record.
    pub(crate) settings: Vec<GivenSetting>,
}

impl SampleTable {
    /// Opens a file, to be classified under `rules`. Its contents decide its format, and the rules
    /// decide which further tests are read and at which sizes the fractions are split.
    ///
    /// # Errors
    /// When the file cannot be read, has no tests, or is ambiguous in a way that `options` does not
    /// settle. A bad row is not such an error.
    pub fn open(
        path: impl AsRef<Path>,
        rules: &RuleSet,
        options: &ReadOptions,
    ) -> Result<SampleTable, ReadError> {
        let name = path.as_ref().display().to_string();
        SampleTable::from_reader(&name, File::open(path)?, rules, options)
    }

    /// Opens the contents of a file that is called `name`.
    ///
    /// # Errors
    /// As for [`SampleTable::open`].
    pub fn from_bytes(
        name: &str,
        bytes: impl Into<Vec<u8>>,
        rules: &RuleSet,
        options: &ReadOptions,
    ) -> Result<SampleTable, ReadError> {
        SampleTable::from_reader(name, Cursor::new(bytes.into()), rules, options)
    }

    /// Opens a stream that is called `name`.
    ///
    /// # Errors
    /// As for [`SampleTable::open`].
    pub fn from_reader(
        name: &str,
        source: impl Read + Send + 'static,
        rules: &RuleSet,
        options: &ReadOptions,
    ) -> Result<SampleTable, ReadError> {
        let file: NamedSource = (name.to_owned(), Box::new(source));
        SampleTable::from_sources(vec![file], &rules.scheme, options)
    }

    /// Opens a table that is in memory and is called `name`, given the header and the cells of each
    /// column. The headers are read as a file's are. Every row is a sample, even a blank one, and
    /// messages count the first as line 2.
    ///
    /// # Errors
    /// As for [`SampleTable::open`], and when the table does not have one row per sample.
    pub fn from_columns(
        name: &str,
        columns: Vec<(String, Column)>,
        rules: &RuleSet,
        options: &ReadOptions,
    ) -> Result<SampleTable, ReadError> {
        let table = Table::of_columns(columns, &rules.scheme, options)?;
        Ok(SampleTable::new(Some(name.to_owned()), table).read_with(options.given()))
    }

    /// A table of one sample that was typed in, as pairs such as `("ll", "40")`. As in a file, a
    /// bad value is an error of the row. `id` may be empty.
    pub fn of_one(id: &str, cells: Vec<(String, String)>, rules: &RuleSet) -> SampleTable {
        SampleTable::new(None, Table::single(id.to_owned(), cells, &rules.scheme))
    }

    /// Opens several files, and joins them as [`SampleTable::join`] does, or stacks them if `options`
    /// say so. Each option is applied to the files that it fits. With one path, this is [`SampleTable::open`].
    ///
    /// # Errors
    /// As for those two, and when an option fits no file.
    pub fn open_all(
        paths: impl IntoIterator<Item = impl AsRef<Path>>,
        rules: &RuleSet,
        options: &ReadOptions,
    ) -> Result<SampleTable, ReadError> {
        let mut files: Vec<NamedSource> = Vec::new();
        for path in paths {
            let name = path.as_ref().display().to_string();
            let file = File::open(path)
                .map_err(|error| ReadError::from(error).in_file(&format!("`{name}`")))?;
            files.push((name, Box::new(file)));
        }
        SampleTable::from_sources(files, &rules.scheme, options)
    }

    /// Joins tables on the id, or else on the hole and depth, and holds the result in memory. Open
    /// them all for the same rules, and select samples only from the result.
    ///
    /// A sample that only one table has is kept, with a warning. A repeated key, or two different
    /// values for one test, is an error of that row. [`SampleTable::notes`] counts the matches.
    /// Samples of different projects stay apart; [`ReadOptions::join`] is for [`SampleTable::open_all`].
    ///
    /// ```
    /// use uscs::RuleSet;
    /// use uscs::table::{ReadOptions, SampleTable};
    ///
    /// let rules = RuleSet::load("d2487-17")?;
    /// let options = ReadOptions::default();
    /// let sieves = SampleTable::from_bytes("sieves.csv", "id,fines\nA,90\n", &rules, &options)?;
    /// let limits = SampleTable::from_bytes("limits.csv", "id,LL,PL\nA,40,20\n", &rules, &options)?;
    /// for row in SampleTable::join([sieves, limits])?.into_rows() {
    ///     assert_eq!(rules.classify(&row?.sample?)?.symbol(), Some("CL"));
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// When there is no table, one cannot be read to its end, or they have no key in common.
    pub fn join(tables: impl IntoIterator<Item = SampleTable>) -> Result<SampleTable, ReadError> {
        let mut tables = Vec::from_iter(tables);
        if tables.len() == 1 {
            return Ok(tables.remove(0));
        }
        let names = Vec::from_iter(tables.iter().map(|it| it.name().unwrap_or("typed in")));
        let (name, labels) = (joint_name(&names), labels(&names));
        let settings = Vec::from_iter(tables.iter().flat_map(|it| it.settings.clone()));
        let tables = tables.into_iter().map(|table| Table {
            columns: table.columns,
            rows: table.batches.rows,
        });
        let joined = Table::join(
            labels.into_iter().zip(tables).collect(),
            &ReadOptions::default(),
        )?;
        Ok(SampleTable::new(Some(name), joined).read_with(settings))
    }

    /// [`SampleTable::open_all`] for any streams and any scheme.
    pub(crate) fn from_sources(
        files: Vec<NamedSource>,
        scheme: &Scheme,
        options: &ReadOptions,
    ) -> Result<SampleTable, ReadError> {
        let name = joint_name(&Vec::from_iter(files.iter().map(|(name, _)| name.as_str())));
        let table = open_files(files, scheme, options)?;
        Ok(SampleTable::new(Some(name), table).read_with(options.given()))
    }

    fn new(name: Option<String>, table: Table) -> SampleTable {
        SampleTable {
            name,
            columns: table.columns,
            batches: Batches::new(table.rows),
            selection: Selection::default(),
            settings: Vec::new(),
        }
    }

    fn read_with(mut self, settings: Vec<GivenSetting>) -> SampleTable {
        for setting in settings {
            if !self.settings.contains(&setting) {
                self.settings.push(setting);
            }
        }
        self
    }

    /// Does what [`ReadOptions::estimate`] does, for a table that was opened without it or typed in.
    #[must_use]
    pub fn allow_estimates(mut self) -> SampleTable {
        self.columns.allows_estimates = true;
        self.read_with(vec![(Setting::Estimate, None)])
    }

    /// Keeps only the samples that have this id.
    #[must_use]
    pub fn only_id(mut self, id: &str) -> SampleTable {
        self.selection.id = Some(id.to_owned());
        self
    }

    /// Keeps only the sample at this position, counted from 1.
    #[must_use]
    pub fn only_row(mut self, number: u64) -> SampleTable {
        self.selection.number = Some(number);
        self
    }

    /// Calls `progress` with the size of each batch of rows as it is read.
    #[must_use]
    pub fn on_progress(mut self, progress: impl FnMut(usize) + Send + 'static) -> SampleTable {
        self.batches.progress = Box::new(progress);
        self
    }

    /// Calls `is_cancelled` before each batch of rows, and stops with an error once it returns `true`.
    #[must_use]
    pub fn cancelled_when(
        mut self,
        is_cancelled: impl Fn() -> bool + Send + 'static,
    ) -> SampleTable {
        self.batches.is_cancelled = Box::new(is_cancelled);
        self
    }

    /// The name of the file; `None` for a sample that was typed in.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The header of each column. A repeated header is numbered, so that they all differ.
    pub fn headers(&self) -> &[String] {
        &self.columns.headers
    }
}

impl std::fmt::Debug for SampleTable {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("SampleTable")
            .field("name", &self.name)
            .field("headers", &self.headers())
            .finish_non_exhaustive()
    }
}

fn joint_name(paths: &[&str]) -> String {
    if let [only] = paths {
        return (*only).to_owned();
    }
    Vec::from_iter(paths.iter().copied().map(file_name)).join(" + ")
}
