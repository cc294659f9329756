//! Several files or sheets as one table.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use indexmap::{IndexMap, IndexSet};

use super::SampleTable;
use super::notes::Line;
use crate::message::Spelling;
use crate::read::error::ReadError;
use crate::read::grid::{Columns, Table};
use crate::read::open::{file_name, labels, open_files};
use crate::read::options::ReadOptions;
use crate::read::text::listed;
use crate::rules::RuleSet;
use crate::sample::Scheme;

/// The name of a file, and its bytes.
pub(crate) type NamedSource = (String, Box<dyn Read + Send>);

impl SampleTable {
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
        let tables = tables.into_iter().map(|table| Table {
            columns: table.columns,
            rows: table.batches.rows,
        });
        let joined = Table::join(
            labels.into_iter().zip(tables).collect(),
            &ReadOptions::default(),
        )?;
        Ok(SampleTable::new(Some(name), joined))
    }

    /// [`SampleTable::open_all`] for any streams and any scheme.
    pub(crate) fn from_sources(
        files: Vec<NamedSource>,
        scheme: &Scheme,
        options: &ReadOptions,
    ) -> Result<SampleTable, ReadError> {
        let name = joint_name(&Vec::from_iter(files.iter().map(|(name, _)| name.as_str())));
        let table = open_files(files, scheme, options)?;
        Ok(SampleTable::new(Some(name), table))
    }
}

fn joint_name(paths: &[&str]) -> String {
    if let [only] = paths {
        return (*only).to_owned();
    }
    Vec::from_iter(paths.iter().copied().map(file_name)).join(" + ")
}

/// The lines that `describe` gives of a table, written out.
pub(super) fn for_each_part(
    columns: &Columns,
    spelling: Spelling,
    describe: &dyn Fn(&Columns) -> Vec<Line>,
) -> Vec<String> {
    let lines = lines_of_parts(columns, spelling, describe).into_iter();
    lines
        .map(|(heading, text)| format!("{heading}: {text}"))
        .collect()
}

/// Each different line of the parts once, with the parts that have it, and then the notes on the whole.
fn lines_of_parts(
    columns: &Columns,
    spelling: Spelling,
    describe: &dyn Fn(&Columns) -> Vec<Line>,
) -> Vec<Line> {
    if columns.parts.is_empty() {
        return describe(columns);
    }
    let mut owners: IndexMap<Line, Vec<String>> = IndexMap::new();
    for (label, part) in &columns.parts {
        for line in IndexSet::<Line>::from_iter(lines_of_parts(part, spelling, describe)) {
            owners.entry(line).or_default().push(label.clone());
        }
    }
    let mut lines = Vec::new();
    for ((heading, text), labels) in owners {
        let owners = match labels.len() {
            count if count > 2 && count == columns.parts.len() => format!("all {count} tables"),
            _ => listed(labels),
        };
        lines.push((heading, format!("{owners}: {text}")));
    }
    let notes = columns.notes.iter();
    lines.extend(notes.map(|note| ("note", note.message.spelled(spelling))));
    lines
}
