//! Opens a laboratory's file as a table of samples. It needs the feature `read`.
//!
//! ```
//! use uscs::RuleSet;
//! use uscs::table::{ReadOptions, SampleTable};
//!
//! let rules = RuleSet::load("d2487-17")?;
//! let bytes = "Sample,Fines,LL,PL\nS-1,90,40,20\n";
//! let table = SampleTable::from_bytes("site.csv", bytes, &rules, &ReadOptions::default())?;
//! for row in table.into_rows() {
//!     let row = row?;
//!     assert_eq!(row.id, "S-1");
//!     assert_eq!(rules.classify(&row.sample?)?.symbol(), Some("CL"));
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod join;
pub(crate) mod listing;
mod notes;
mod rows;
pub(crate) mod saved;
mod settings;

use std::fs::File;
use std::io::{Cursor, Read};
use std::path::Path;

use crate::message::Spelling;
pub use crate::read::error::{ReadError, ReadErrorKind};
use crate::read::grid::{Columns, Table};
pub use crate::read::mapping::{CellMapping, Mapping, MappingError};
pub use crate::read::memory::Column;
pub use crate::read::options::{
    Decimal, Encoding, EncodingError, Layout, ReadOptions, Scale, SieveUnit, SieveValues,
    ZeroLimits,
};
pub use crate::read::position::{CellRange, RangeError};
use crate::rules::RuleSet;
#[cfg(feature = "render")]
pub(crate) use join::NamedSource;
pub(crate) use rows::{Batches, Selection};
pub use rows::{SampleRow, SampleRows};
pub use saved::ColumnsFileError;
pub use settings::SettingError;

/// An open table of samples: delimited text, a workbook, JSON, AGS or DIGGS. Its headers have
/// been read, and its rows are read as they are needed.
pub struct SampleTable {
    name: Option<String>,
    pub(crate) columns: Columns,
    pub(crate) batches: Batches,
    pub(crate) selection: Selection,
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
        let file: join::NamedSource = (name.to_owned(), Box::new(source));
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
        Ok(SampleTable::new(Some(name.to_owned()), table))
    }

    /// A table of one sample that was typed in, as pairs such as `("ll", "40")`. As in a file, a
    /// bad value is an error of the row. `id` may be empty.
    pub fn of_one(id: &str, cells: Vec<(String, String)>, rules: &RuleSet) -> SampleTable {
        SampleTable::new(None, Table::single(id.to_owned(), cells, &rules.scheme))
    }

    fn new(name: Option<String>, table: Table) -> SampleTable {
        SampleTable {
            name,
            columns: table.columns,
            batches: Batches::new(table.rows),
            selection: Selection::default(),
        }
    }

    /// Does what [`ReadOptions::estimate`] does, for a table that was opened without it or typed in.
    #[must_use]
    pub fn allow_estimates(mut self) -> SampleTable {
        self.columns.allows_estimates = true;
        self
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

    /// Lines for people that say how the file is read: what was assumed, which column is read as
    /// which input, and which columns are not read.
    pub fn notes(&self, spelling: Spelling) -> Vec<String> {
        join::for_each_part(&self.columns, spelling, &|columns| {
            let mut lines = notes::assumptions(columns, spelling);
            lines.extend(notes::read_columns(columns));
            lines.extend(notes::unread_tests(columns, spelling));
            lines.extend(notes::other_unread_columns(columns));
            lines
        })
    }

    /// Those of the [notes](SampleTable::notes) that the user should not miss: what was assumed, and
    /// which unread columns look like tests.
    pub fn cautions(&self, spelling: Spelling) -> Vec<String> {
        join::for_each_part(&self.columns, spelling, &|columns| {
            let mut lines = notes::assumptions(columns, spelling);
            lines.extend(notes::unread_tests(columns, spelling));
            lines
        })
    }

    #[cfg(feature = "render")]
    pub(crate) fn assumptions(&self, spelling: Spelling) -> Vec<String> {
        let describe = |columns: &Columns| notes::assumptions(columns, spelling);
        join::for_each_part(&self.columns, spelling, &describe)
    }

    #[cfg(feature = "render")]
    pub(crate) fn notes_on_what_is_read(&self, spelling: Spelling) -> Vec<String> {
        join::for_each_part(&self.columns, spelling, &|columns| {
            let mut lines = notes::assumptions(columns, spelling);
            lines.extend(notes::read_columns(columns));
            lines
        })
    }

    /// The rows, in the order of the file.
    pub fn into_rows(self) -> SampleRows {
        SampleRows::new(self)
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
