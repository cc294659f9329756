//! Opens several files or sheets under one set of options. Each option is applied to the tables that
//! it fits, and is refused if it fits none.

use std::collections::HashSet;
use std::io::{Cursor, Read};
use std::path::Path;
use std::sync::Arc;

use super::format::Source;
use crate::message::{Setting, message};
use crate::read::error::{ReadError, ReadErrorKind};
use crate::read::grid::{Columns, Table};
use crate::read::headers::Context;
use crate::read::limits::MAX_STORED;
use crate::read::mapping::Mapping;
use crate::read::note::Note;
use crate::read::options::ReadOptions;
use crate::sample::Scheme;

/// One thing that the user asked for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Wish {
    /// By its position among the mappings.
    Mapping(usize),
    /// By its position among the sheets.
    Sheet(usize),
    Other(Setting),
}

struct Opener<'o> {
    scheme: &'o Scheme,
    options: &'o ReadOptions,
    /// What has been applied to some table.
    applied: HashSet<Wish>,
    /// Why each wish did not fit a table.
    misfits: Vec<(Wish, ReadError)>,
}

/// Opens each file, or each of its sheets that the options name, and joins them if there are several.
pub fn open_files(
    mut files: Vec<(String, Source)>,
    scheme: &Scheme,
    options: &ReadOptions,
) -> Result<Table, ReadError> {
    let sheets = options.named_sheets();
    let is_one_file = files.len() == 1;
    if is_one_file && sheets.len() < 2 {
        let mut options = options.clone();
        options.sheet = sheets.into_iter().next();
        return Table::open(files.remove(0).1, scheme, &options);
    }
    let mut opener = Opener {
        scheme,
        options,
        applied: HashSet::new(),
        misfits: Vec::new(),
    };
    let labels = labels(&Vec::from_iter(files.iter().map(|(name, _)| name.as_str())));
    let mut tables = Vec::new();
    for (label, (_, source)) in labels.iter().zip(files) {
        let file = (!is_one_file).then_some(label.as_str());
        tables.extend(opener.open_file(file, source, &sheets)?);
    }
    let lacks_tests = |it: &Columns| !it.readings.is_empty() && it.test_readings().is_empty();
    if tables.iter().all(|(_, table)| lacks_tests(&table.columns)) {
        return Err(ReadError::no_tests(message![
            "no column of any table is known as a test; say which is which, as in ",
            Setting::Map.with_value("ll=Header"),
        ]));
    }
    let unused = opener.unused_mapping_notes();
    opener.check_all_are_applied()?;
    let mut table = Table::join(tables, options)?;
    table.columns.notes.splice(0..0, unused);
    Ok(table)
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

impl Opener<'_> {
    /// The tables of one file, with their labels. `file` is `None` if there is no other.
    fn open_file(
        &mut self,
        file: Option<&str>,
        source: Source,
        sheets: &[String],
    ) -> Result<Vec<(String, Table)>, ReadError> {
        let bytes = load(source).map_err(|error| locate(error, file))?;
        let mut tables = Vec::new();
        for (index, sheet) in sheets.iter().enumerate() {
            match self.open_table(&bytes, file, Some(sheet)) {
                Ok(mut table) => {
                    self.applied.insert(Wish::Sheet(index));
                    // The first note of a workbook's table names its sheet.
                    let notes = &mut table.columns.notes;
                    let first_note = (!notes.is_empty()).then(|| notes.remove(0));
                    let mut label = first_note
                        .map(|note| note.message.to_string())
                        .unwrap_or_default();
                    label.extend(file.map(|file| format!(" of {file}")));
                    if tables.iter().any(|(other, _)| *other == label) {
                        let fault = format!(" names {label} twice; keep one");
                        return Err(ReadError::unclear(message![Setting::Sheet, fault]));
                    }
                    tables.push((label, table));
                }
                Err(error) if error.sheet().is_some() || file.is_none() => return Err(error),
                // It has no such sheet. Any other fault is met again below.
                Err(error) => self.misfits.push((Wish::Sheet(index), error)),
            }
        }
        if tables.is_empty() {
            let table = self.open_table(&bytes, file, None)?;
            tables.push((file.unwrap_or_default().to_owned(), table));
        }
        Ok(tables)
    }

    /// Tries the options, and tries again without each one that the table refuses.
    fn open_table(
        &mut self,
        bytes: &Arc<[u8]>,
        file: Option<&str>,
        sheet: Option<&String>,
    ) -> Result<Table, ReadError> {
        let (all, scheme) = (&self.options.map, self.scheme);
        let open = |options: &ReadOptions| {
            let source = Box::new(Cursor::new(Arc::clone(bytes)));
            Table::open(source, scheme, options).map_err(|error| locate(error, file))
        };
        let mut options = self.options.clone();
        options.sheet = sheet.cloned();
        options.may_lack_tests = true;
        let mut possible = Vec::from_iter(0..all.len());
        let mut refused: Vec<(Setting, ReadError)> = Vec::new();
        loop {
            let tried = first_for_each_input(all, &possible);
            options.map = tried.iter().map(|index| all[*index].clone()).collect();
            let error = match open(&options) {
                Ok(mut table) => {
                    // A saved mapping that is meant for another table must not hide a column here.
                    let count = possible.len();
                    possible.retain(|it| !(tried.contains(it) && is_absent(&all[*it], &table)));
                    if possible.len() < count {
                        continue;
                    }
                    for index in possible.into_iter().filter(|it| !tried.contains(it)) {
                        self.check_untried(index, &options.map, &table, file)?;
                    }
                    self.record(&mut table, tried, &options, refused);
                    return Ok(table);
                }
                Err(error) => error,
            };
            let reason = error.message();
            let is_named = |setting: &Setting| reason.settings().any(|(it, _)| it == *setting);
            let missing = match error.kind() {
                ReadErrorKind::NoSuchColumn(header) => Some(header),
                _ => None,
            };
            let is_missing = |index: &usize| missing.is_some_and(|it| all[*index].names(it));
            let mut misfits = Vec::from_iter(tried.into_iter().filter(is_missing));
            if misfits.is_empty() {
                if let Some(setting) = given_settings(&options).into_iter().find(is_named) {
                    unset(&mut options, setting);
                    refused.push((setting, error));
                    continue;
                }
                // The table needs a setting that it refused, so the refusal says what is wrong.
                if let Some((_, refusal)) = refused.iter().find(|(it, _)| is_named(it)) {
                    return Err(refusal.clone());
                }
                options.map.clear();
                let has_fixed_headings = !possible.is_empty()
                    && is_named(&Setting::Map)
                    && open(&options).is_ok_and(|table| table.columns.readings.is_empty());
                if !has_fixed_headings {
                    return Err(error);
                }
                misfits.clone_from(&possible);
            }
            possible.retain(|index| !misfits.contains(index));
            for index in misfits.into_iter().filter(|it| !all[*it].is_optional) {
                self.misfits.push((Wish::Mapping(index), error.clone()));
            }
        }
    }

    /// A mapping that lost to one of those `taken` for its input must be meant for another table.
    fn check_untried(
        &mut self,
        index: usize,
        taken: &[Mapping],
        table: &Table,
        file: Option<&str>,
    ) -> Result<(), ReadError> {
        let mapping = &self.options.map[index];
        let headers = &table.columns.headers;
        let is_same = |it: &Mapping| it.has_input_of(mapping) && it.header == mapping.header;
        match mapping.header() {
            _ if taken.iter().any(is_same) => _ = self.applied.insert(Wish::Mapping(index)),
            Some(header) if !headers.iter().any(|it| mapping.names(it)) => {
                if !mapping.is_optional {
                    let error = locate(ReadError::no_such_column(header, headers), file);
                    self.misfits.push((Wish::Mapping(index), error));
                }
            }
            _ => {
                let input = mapping.input().unwrap_or_default();
                let fault = format!(" gives `{input}` twice for one table; keep one");
                return Err(locate(
                    ReadError::unclear(message![Setting::Map, fault]),
                    file,
                ));
            }
        }
        Ok(())
    }

    /// Records what a table was opened with, and what it refused.
    fn record(
        &mut self,
        table: &mut Table,
        mappings: Vec<usize>,
        options: &ReadOptions,
        refused: Vec<(Setting, ReadError)>,
    ) {
        self.applied.extend(mappings.into_iter().map(Wish::Mapping));
        let settings = given_settings(options).into_iter();
        self.applied.extend(settings.map(Wish::Other));
        for (setting, error) in refused {
            let note = message![
                setting,
                " does not fit this table, and is not applied to it"
            ];
            table.columns.notes.push(note.into());
            self.misfits.push((Wish::Other(setting), error));
        }
    }

    /// A note for each saved mapping that no table has a column for.
    fn unused_mapping_notes(&self) -> Vec<Note> {
        let mut context = Context {
            options: ReadOptions::default(),
            scheme: self.scheme.clone(),
            stores_numbers: false,
            prefixes: Default::default(),
        };
        for (index, mapping) in self.options.map.iter().enumerate() {
            if !self.applied.contains(&Wish::Mapping(index)) {
                context.options.map.push(mapping.clone());
            }
        }
        context.unused_mapping_notes(&[])
    }

    fn check_all_are_applied(self) -> Result<(), ReadError> {
        let mut misfits = self.misfits;
        misfits.retain(|(wish, _)| !self.applied.contains(wish));
        if let Some((wish, _)) = misfits.first() {
            let mut reason = message![
                match wish {
                    Wish::Mapping(_) => Setting::Map,
                    Wish::Sheet(_) => Setting::Sheet,
                    Wish::Other(setting) => *setting,
                },
                " fits none of the tables",
            ];
            for (_, error) in misfits.iter().filter(|(other, _)| other == wish) {
                reason = reason.then("\n").then(error.message());
            }
            return Err(ReadError::unclear(reason));
        }
        Ok(())
    }
}

/// Each table may have its own header for an input, so the mappings of one input are tried in turn.
fn first_for_each_input(all: &[Mapping], possible: &[usize]) -> Vec<usize> {
    let mut firsts: Vec<usize> = Vec::new();
    for &index in possible {
        if !firsts.iter().any(|it| all[*it].has_input_of(&all[index])) {
            firsts.push(index);
        }
    }
    firsts
}

/// Whether a saved mapping gives an input as a column that `table` does not have.
fn is_absent(mapping: &Mapping, table: &Table) -> bool {
    let mut headers = table.columns.headers.iter();
    let names_input = mapping.input().is_some() && mapping.header().is_some();
    mapping.is_optional && names_input && !headers.any(|header| mapping.names(header))
}

fn locate(error: ReadError, file: Option<&str>) -> ReadError {
    match file {
        Some(file) => error.in_file(file),
        None => error,
    }
}

/// The bytes are kept, as a file may have to be opened several times.
fn load(source: Source) -> Result<Arc<[u8]>, ReadError> {
    let mut bytes = Vec::new();
    source.take(MAX_STORED as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > MAX_STORED {
        return Err(ReadError::too_large(
            "it is over the limit of 1 GB for a file that is joined; split it",
        ));
    }
    Ok(bytes.into())
}

/// The settings with one value that are given.
fn given_settings(options: &ReadOptions) -> Vec<Setting> {
    let settings = [
        (Setting::Decimal, options.decimal.is_some()),
        (Setting::Encoding, options.encoding.is_some()),
        (Setting::Scale, options.scale.is_some()),
        (Setting::SieveUnit, options.sieve_unit.is_some()),
        (Setting::SieveValues, options.sieve_values.is_some()),
        (Setting::PairLimits, options.pair_limits),
    ];
    let given = settings.into_iter().filter(|(_, is_given)| *is_given);
    given.map(|(setting, _)| setting).collect()
}

fn unset(options: &mut ReadOptions, setting: Setting) {
    match setting {
        Setting::Decimal => options.decimal = None,
        Setting::Encoding => options.encoding = None,
        Setting::Scale => options.scale = None,
        Setting::SieveUnit => options.sieve_unit = None,
        Setting::SieveValues => options.sieve_values = None,
        Setting::PairLimits => options.pair_limits = false,
        _ => {}
    }
}
