//! Opens one of several tables with those of the options that fit it.

use std::io::Cursor;
use std::sync::Arc;

use super::format::{Format, Source};
use crate::message::{Message, Setting, message};
use crate::read::cells::workbook::Sheet;
use crate::read::error::{ReadError, ReadErrorKind};
use crate::read::grid::Table;
use crate::read::mapping::Mapping;
use crate::read::note::Note;
use crate::read::options::ReadOptions;
use crate::sample::Scheme;

/// One of several files. Its bytes are kept, as a table may have to be opened several times.
pub struct StoredFile {
    pub name: String,
    /// The words that name it in a message, if there are other files.
    pub label: Option<String>,
    pub bytes: Arc<[u8]>,
}

impl StoredFile {
    pub fn source(&self) -> Source {
        Box::new(Cursor::new(Arc::clone(&self.bytes)))
    }

    pub fn locate(&self, error: ReadError) -> ReadError {
        match &self.label {
            Some(label) => error.in_file(label),
            None => error,
        }
    }

    fn has_fixed_layout(&self) -> bool {
        let format = Format::detect(self.source(), &ReadOptions::default());
        matches!(format, Ok(Format::Ags(..) | Format::Diggs(_)))
    }
}

/// A setting, or one of its values, that does not fit a file or a sheet.
pub struct Refusal {
    pub setting: Message,
    pub reason: ReadError,
}

/// A mapping as the user gives it.
pub fn as_setting(mapping: &Mapping) -> Message {
    let [input, header] = [mapping.input(), mapping.header()].map(Option::unwrap_or_default);
    Setting::Map.with_value(format!("{input}={header}"))
}

/// Tries the options, and tries again without each one that the table refuses. Gives those too.
pub fn open_fitted(
    file: &StoredFile,
    sheet: Option<&Sheet>,
    scheme: &Scheme,
    mut options: ReadOptions,
) -> Result<(Table, Vec<Refusal>), ReadError> {
    let mut refusals: Vec<Refusal> = Vec::new();
    let mut notes: Vec<Note> = Vec::new();
    loop {
        let (tried, waiting) = first_for_each_input(&options.map);
        let mut trial = options.clone();
        trial.map = tried;
        let error = match Table::open_with_sheet(file.source(), sheet.cloned(), scheme, &trial) {
            Ok(mut table) => {
                let headers = &table.columns.headers;
                let Some(header) = header_for_another_table(&trial, &waiting, headers) else {
                    refuse_rivals(&waiting)?;
                    table.columns.notes.extend(notes);
                    return Ok((table, refusals));
                };
                ReadError::no_such_column(header, headers)
            }
            Err(error) => error,
        };
        let left_out = leave_out(&mut options, &error, file);
        if left_out.is_empty() {
            // What was left out before may be what the table needs.
            let earlier = refusals.iter().map(|it| it.reason.message().into());
            return Err(error.with_notes(earlier));
        }
        // Joined tables are expected to have different columns, but stacked ones are not.
        let is_of_column = matches!(error.kind(), ReadErrorKind::NoSuchColumn(_));
        for setting in left_out {
            if options.stack || !is_of_column {
                let rest = " does not fit this table, and is not applied to it";
                notes.push(message![setting.clone(), rest].into());
            }
            let reason = file.locate(error.clone());
            refusals.push(Refusal { setting, reason });
        }
    }
}

/// Each table may have its own header for an input, so the mappings of one input are tried in turn.
/// Gives those to try now, and those that wait.
fn first_for_each_input(mappings: &[Mapping]) -> (Vec<Mapping>, Vec<&Mapping>) {
    let mut firsts: Vec<Mapping> = Vec::new();
    let mut waiting = Vec::new();
    for mapping in mappings {
        match firsts.iter().find(|first| first.has_input_of(mapping)) {
            None => firsts.push(mapping.clone()),
            Some(first) if first.header == mapping.header => {}
            Some(_) => waiting.push(mapping),
        }
    }
    (firsts, waiting)
}

/// The header of a mapping that this table has no column for, though it opened without complaint.
fn header_for_another_table<'m>(
    trial: &'m ReadOptions,
    waiting: &[&'m Mapping],
    headers: &[String],
) -> Option<&'m str> {
    // A saved mapping that is meant for another table must not hide a column of this one.
    let may_be_for_another = |mapping: &&Mapping| {
        let has_rival = waiting.iter().any(|other| other.has_input_of(mapping));
        let is_by_name = mapping.header().is_some() && mapping.position().is_none();
        mapping.is_optional
            && mapping.input().is_some()
            && is_by_name
            && (has_rival || !trial.stack)
    };
    let saved = trial.map.iter().filter(may_be_for_another);
    saved
        .chain(waiting.iter().copied())
        .filter(|mapping| !headers.iter().any(|header| mapping.names(header)))
        .find_map(Mapping::header)
}

/// A mapping that is still waiting is a second one for some input of this table.
fn refuse_rivals(waiting: &[&Mapping]) -> Result<(), ReadError> {
    let Some(input) = waiting.iter().find_map(|mapping| mapping.input()) else {
        return Ok(());
    };
    let fault = format!("gives `{input}` twice for one table; keep one");
    Err(ReadError::refusing(Setting::Map, fault))
}

/// Takes out of the options what `error` refuses, and names it. A setting that names positions stays,
/// since a file that refuses it may have had its cells moved.
fn leave_out(options: &mut ReadOptions, error: &ReadError, file: &StoredFile) -> Vec<Message> {
    let setting = match error.kind() {
        ReadErrorKind::NoSuchColumn(header) => {
            let absent = options.map.extract_if(.., |it| it.names(header));
            return absent.map(|mapping| as_setting(&mapping)).collect();
        }
        ReadErrorKind::SettingDoesNotFit(setting) => *setting,
        _ => return Vec::new(),
    };
    let has_no_positions = !options.stack && file.has_fixed_layout();
    let was_given = match setting {
        Setting::Map if file.has_fixed_layout() => {
            return options.map.drain(..).map(|it| as_setting(&it)).collect();
        }
        Setting::Layout if has_no_positions => options.layout.take().is_some(),
        Setting::Range if has_no_positions => {
            options.landmarks.clear();
            options.range.take().is_some()
        }
        Setting::HeaderRows if has_no_positions => options.header_rows.take().is_some(),
        Setting::Cell if has_no_positions => !std::mem::take(&mut options.cells).is_empty(),
        Setting::Decimal => options.decimal.take().is_some(),
        Setting::Encoding => options.encoding.take().is_some(),
        Setting::Scale => options.scale.take().is_some(),
        Setting::SieveUnit => options.sieve_unit.take().is_some(),
        Setting::SieveValues => options.sieve_values.take().is_some(),
        Setting::PairLimits => std::mem::take(&mut options.pair_limits),
        _ => false,
    };
    Vec::from_iter(was_given.then(|| setting.into()))
}
