//! Opens several files or sheets under one set of options. Each option is applied to the tables that
//! it fits, and is refused if it fits none.

use std::collections::HashSet;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use super::file::new_context;
use super::fit::{Refusal, StoredFile, as_setting, open_fitted};
use super::format::Source;
use super::workbook::only_sheet;
use crate::message::{Message, Setting, message};
use crate::read::cells::workbook::{self, Book, Sheet, is_workbook};
use crate::read::error::{ReadError, ReadErrorKind};
use crate::read::grid::Table;
use crate::read::limits::MAX_STORED;
use crate::read::note::Note;
use crate::read::options::ReadOptions;
use crate::sample::{FileAndSheet, Scheme};

/// Opens each file, or each of its sheets that the options name, and joins or stacks the tables.
pub fn open_files(
    mut files: Vec<(String, Source)>,
    scheme: &Scheme,
    options: &ReadOptions,
) -> Result<Table, ReadError> {
    let mut options = options.clone();
    let sheets = options.named_sheets();
    if options.stack && options.join {
        return Err(cannot_both_be_given(Setting::Stack, Setting::Join));
    }
    if options.all_sheets && !sheets.is_empty() {
        return Err(cannot_both_be_given(Setting::AllSheets, Setting::Sheet));
    }
    if files.len() == 1 && sheets.len() < 2 && !options.all_sheets {
        let (name, source) = files.remove(0);
        options.sheet = sheets.into_iter().next();
        let table = Table::open(source, scheme, &options)?;
        return Ok(with_source(table, &name, &options));
    }
    options.sheet = None;
    options.may_lack_tests = !options.stack;
    let labels = labels(&Vec::from_iter(files.iter().map(|(name, _)| name.as_str())));
    let are_several = files.len() > 1;
    let mut opener = Opener {
        scheme,
        options,
        sheets,
        tables: Vec::new(),
        notes: Vec::new(),
        refused_by_tables: Vec::new(),
        refused_by_files: Vec::new(),
    };
    for (label, (name, source)) in labels.into_iter().zip(files) {
        let bytes = load(source).map_err(|error| error.in_file(&label))?;
        let label = are_several.then_some(label);
        let file = StoredFile { name, label, bytes };
        opener.add_file(&file).map_err(|error| file.locate(error))?;
    }
    opener.finish()
}

/// A path without its folder.
pub fn file_name(path: &str) -> &str {
    let name = Path::new(path).file_name().and_then(|name| name.to_str());
    name.unwrap_or(path)
}

/// What messages call each file: its name, with its folder only if another has the same name.
pub fn labels(paths: &[&str]) -> Vec<String> {
    let names = Vec::from_iter(paths.iter().copied().map(file_name));
    let are_distinct = HashSet::<&&str>::from_iter(&names).len() == names.len();
    let shown = if are_distinct { &names } else { paths };
    shown.iter().map(|name| format!("`{name}`")).collect()
}

struct Opener<'s> {
    scheme: &'s Scheme,
    options: ReadOptions,
    /// The sheets that the user named.
    sheets: Vec<String>,
    /// Each with the words that name it in a message.
    tables: Vec<(String, Table)>,
    /// Which sheets are passed over.
    notes: Vec<Note>,
    /// For each table, the settings that it refused.
    refused_by_tables: Vec<Vec<Refusal>>,
    /// For each file, the sheets that it lacks.
    refused_by_files: Vec<Vec<Refusal>>,
}

impl Opener<'_> {
    fn add_file(&mut self, file: &StoredFile) -> Result<(), ReadError> {
        let label = file.label.clone().unwrap_or_default();
        if !is_workbook(&file.bytes) {
            let all = self.options.all_sheets.then_some(Setting::AllSheets.into());
            let named = self.sheets.iter().map(|it| Setting::Sheet.with_value(it));
            let reason = file.locate(ReadError::unclear("this is not a workbook"));
            let refusal = |setting| Refusal {
                setting,
                reason: reason.clone(),
            };
            self.refused_by_files
                .push(named.chain(all).map(refusal).collect());
            return self.add_table(label, file, None);
        }
        let bytes = workbook::load(file.source())?;
        let mut book = Book::open(&bytes)?;
        let wanted = self.wanted_sheets(&book, file)?;
        if wanted.is_empty() && !self.options.all_sheets {
            let sheet = only_sheet(&mut book, &new_context(self.scheme, &self.options)?)?;
            return self.add_table(label, file, Some(&sheet));
        }
        for index in wanted {
            let mut sheet_label = format!("sheet `{}`", book.name(index));
            if file.label.is_some() {
                sheet_label += &format!(" of {label}");
            }
            let note = format!("{sheet_label} has no tests, and is not read");
            let outcome = book.sheet(index).and_then(|sheet| match sheet.grid.len() {
                0 => Err(ReadError::no_tests("it is empty").in_sheet(&sheet.name)),
                _ => self.add_table(sheet_label, file, Some(&sheet)),
            });
            match outcome {
                Err(error)
                    if self.options.all_sheets && *error.kind() == ReadErrorKind::NoTests =>
                {
                    self.notes.push(note.into());
                }
                other => other?,
            }
        }
        Ok(())
    }

    /// The positions of the sheets that the options ask for and that this workbook has.
    fn wanted_sheets(&mut self, book: &Book, file: &StoredFile) -> Result<Vec<usize>, ReadError> {
        let mut wanted = Vec::new();
        let mut absent = Vec::new();
        if self.options.all_sheets {
            let note;
            (wanted, note) = book.visible();
            let place = file.label.as_ref().map(|label| format!("{label}: "));
            self.notes
                .extend(note.map(|note| message![place.unwrap_or_default(), note].into()));
        }
        for name in &self.sheets {
            match book.find(name) {
                Ok(index) if wanted.contains(&index) => {
                    let fault = format!("names sheet `{}` twice; keep one", book.name(index));
                    return Err(ReadError::refusing(Setting::Sheet, fault));
                }
                Ok(index) => wanted.push(index),
                Err(error) if file.label.is_none() => return Err(error),
                Err(error) => absent.push(Refusal {
                    setting: Setting::Sheet.with_value(name),
                    reason: file.locate(error),
                }),
            }
        }
        // Cells that are named by their positions must not be taken from some other sheet.
        let names_cells = self.options.range.is_some() || !self.options.cells.is_empty();
        if names_cells && wanted.is_empty() && !absent.is_empty() {
            return Err(absent.remove(0).reason);
        }
        self.refused_by_files.push(absent);
        Ok(wanted)
    }

    fn add_table(
        &mut self,
        label: String,
        file: &StoredFile,
        sheet: Option<&Sheet>,
    ) -> Result<(), ReadError> {
        let (table, refusals) = open_fitted(file, sheet, self.scheme, self.options.clone())?;
        self.refused_by_tables.push(refusals);
        self.tables
            .push((label, with_source(table, &file.name, &self.options)));
        Ok(())
    }

    fn finish(mut self) -> Result<Table, ReadError> {
        if self
            .tables
            .iter()
            .all(|(_, table)| table.columns.has_only_labels())
        {
            let reason = message![
                "no column of any table is known as a test; say which is which, as in ",
                Setting::Map.with_value("ll=Header"),
            ];
            return Err(ReadError::no_tests(reason).with_notes(self.notes));
        }
        // A saved mapping serves many files, so it is no fault if none of these has its column.
        let mut unused = new_context(self.scheme, &self.options)?;
        let is_unused = |setting: &Message| is_refused_by_all(setting, &self.refused_by_tables);
        unused
            .options
            .map
            .retain(|it| it.is_optional && is_unused(&as_setting(it)));
        let excused = Vec::from_iter(unused.options.map.iter().map(as_setting));
        require_fit(&self.refused_by_files, &[])?;
        require_fit(&self.refused_by_tables, &excused)?;
        self.notes.extend(unused.unused_mapping_notes(&[]));

        let mut table = match self.tables.len() {
            1 => {
                let (label, table) = self.tables.remove(0);
                self.notes.insert(0, label.into());
                table
            }
            _ if self.options.stack => Table::stack(self.tables)?,
            _ => Table::join(self.tables, &self.options)?,
        };
        table.columns.notes.splice(0..0, self.notes);
        Ok(table)
    }
}

/// Marks a table that is to be stacked with where it is from.
fn with_source(mut table: Table, file: &str, options: &ReadOptions) -> Table {
    if options.stack {
        let (file, sheet) = (file.to_owned(), table.columns.sheet.clone());
        table.columns.sources = vec![(0, FileAndSheet { file, sheet })];
    }
    table
}

fn is_refused_by_all(setting: &Message, refused: &[Vec<Refusal>]) -> bool {
    refused
        .iter()
        .all(|own| own.iter().any(|it| it.setting == *setting))
}

/// Fails for a setting that is in every list of refusals, unless it is `excused`.
fn require_fit(refused: &[Vec<Refusal>], excused: &[Message]) -> Result<(), ReadError> {
    let all = || refused.iter().flatten();
    let mut settings = all()
        .map(|it| &it.setting)
        .filter(|it| !excused.contains(it));
    let Some(setting) = settings.find(|it| is_refused_by_all(it, refused)) else {
        return Ok(());
    };
    let reasons = all().filter(|it| it.setting == *setting);
    let error = ReadError::unclear(message![setting.clone(), " fits none of the tables"]);
    Err(error.with_notes(reasons.map(|it| it.reason.message().into())))
}

fn cannot_both_be_given(first: Setting, second: Setting) -> ReadError {
    ReadError::refusing(
        first,
        message!["cannot be used with ", second, "; keep one"],
    )
}

fn load(source: Source) -> Result<Arc<[u8]>, ReadError> {
    let mut bytes = Vec::new();
    source.take(MAX_STORED as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > MAX_STORED {
        return Err(ReadError::too_large(
            "it is over the limit of 1 GB for one of several files; split it",
        ));
    }
    Ok(bytes.into())
}
