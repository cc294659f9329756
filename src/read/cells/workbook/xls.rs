//! Excel's older binary workbooks, `.xls` (MS-XLS), from Excel 5 on.

use std::io::{Cursor, Read};
use std::panic::catch_unwind;

use super::archive::{damaged, encrypted};
use super::biff::{Record, TextEncoding};
use super::book::{Tab, Workbook};
use super::cell::{SharedTables, UNCALCULATED, error_text};
use super::fields::Fields;
use super::number_format::NumberFormat;
use super::sheet::SheetBuilder;
use crate::read::error::ReadError;

// The kinds of record.
const FORMULA: u32 = 0x06;
const END: u32 = 0x0a;
const DATES_FROM_1904: u32 = 0x22;
const PASSWORD: u32 = 0x2f;
const CODE_PAGE: u32 = 0x42;
const SAVED_BY: u32 = 0x5c;
const NOT_CALCULATED: u32 = 0x5e;
const COLUMNS: u32 = 0x7d;
const SHEET: u32 = 0x85;
const PACKED_NUMBERS: u32 = 0xbd;
const RICH_STRING: u32 = 0xd6;
const STYLE: u32 = 0xe0;
const MERGES: u32 = 0xe5;
const STRINGS: u32 = 0xfc;
const SHARED_STRING: u32 = 0xfd;
const CALCULATED_BY: u32 = 0x1c1;
const NUMBER: u32 = 0x203;
const STRING: u32 = 0x204;
const BOOLEAN_OR_ERROR: u32 = 0x205;
const EXCEL_3_FORMULA: u32 = 0x206;
const FORMULA_STRING: u32 = 0x207;
const ROW: u32 = 0x208;
const PACKED_NUMBER: u32 = 0x27e;
const EXCEL_4_FORMULA: u32 = 0x406;
const FORMAT: u32 = 0x41e;
const BEGIN: u32 = 0x809;

// The kinds of sheet that have no cells.
const CHART_SHEET: u8 = 2;
const MODULE_SHEET: u8 = 6;

pub struct Xls {
    stream: Vec<u8>,
    tabs: Vec<Tab>,
    sheet_offsets: Vec<usize>,
    shared: SharedTables,
    encoding: TextEncoding,
    /// Whether Excel or LibreOffice saved it, and not a library that may be unable to calculate.
    is_calculated: bool,
}

impl Xls {
    pub fn open(bytes: &[u8]) -> Result<Xls, ReadError> {
        // The library that unpacks a compound file may panic on a damaged one.
        let unpacked = catch_unwind(|| workbook_stream(bytes));
        let stream = unpacked.map_err(|_| damaged("its contents are malformed"))??;
        let mut records = Fields(&stream);
        let mut first = Record::read(&mut records)?;
        let encoding = match (first.kind, first.fields.u16()?) {
            (BEGIN, 0x600) => TextEncoding::Unicode,
            (BEGIN, 0x500) => TextEncoding::CodePage(encoding_rs::WINDOWS_1252),
            _ => return Err(damaged("its version of Excel is not known")),
        };
        let mut workbook = Xls {
            stream: Vec::new(),
            tabs: Vec::new(),
            sheet_offsets: Vec::new(),
            shared: SharedTables::default(),
            encoding,
            is_calculated: false,
        };
        loop {
            match Record::read(&mut records)? {
                Record { kind: END, .. } => break,
                record => workbook.read_global(record)?,
            }
        }
        Ok(Xls { stream, ..workbook })
    }

    /// Takes in a record that is about the whole workbook.
    fn read_global(&mut self, mut record: Record) -> Result<(), ReadError> {
        let fields = &mut record.fields;
        let is_unicode = matches!(self.encoding, TextEncoding::Unicode);
        match record.kind {
            PASSWORD => return Err(encrypted()),
            CODE_PAGE if !is_unicode => {
                let encoding = codepage::to_encoding(fields.u16()? as u16);
                let encoding = encoding.ok_or_else(|| damaged("its code page is not known"))?;
                self.encoding = TextEncoding::CodePage(encoding);
            }
            CALCULATED_BY => self.is_calculated = true,
            SAVED_BY => {
                let name = record.string(self.encoding);
                self.is_calculated |= name.is_ok_and(|name| name.trim() == "Calc");
            }
            DATES_FROM_1904 => self.shared.dates_from_1904 = fields.u16()? != 0,
            STYLE => self.shared.styles.push(fields.skip(2)?.u16()?),
            FORMAT => {
                let id = fields.u16()?;
                let code = if is_unicode {
                    record.string(self.encoding)?
                } else {
                    record.short_string(self.encoding)?
                };
                self.shared.formats.insert(id, NumberFormat::parse(&code));
            }
            SHEET => {
                self.sheet_offsets.push(fields.u32()? as usize);
                let is_hidden = fields.u8()? & 3 != 0;
                let has_cells = !matches!(fields.u8()?, CHART_SHEET | MODULE_SHEET);
                let name = record.short_string(self.encoding)?;
                self.tabs.push(Tab {
                    name,
                    is_hidden,
                    has_cells,
                });
            }
            STRINGS => {
                let count = fields.skip(4)?.u32()? as usize;
                while self.shared.strings.len() < count && !record.is_finished() {
                    self.shared.strings.push(record.string(self.encoding)?);
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// `rest` has the records that follow this one.
    fn read_cell(
        &self,
        mut record: Record,
        rest: &Fields,
        is_stale: bool,
        sheet: &mut SheetBuilder,
    ) -> Result<(), ReadError> {
        let fields = &mut record.fields;
        let row = fields.u16()?;
        let column = fields.u16()?;
        let style = fields.u16()?;
        let text = match record.kind {
            NUMBER => self.shared.number(fields.f64()?, style)?,
            PACKED_NUMBER => self.shared.number(fields.packed_number()?, style)?,
            SHARED_STRING => self.shared.string(fields.u32()?, style)?,
            BOOLEAN_OR_ERROR => match fields.array()? {
                [value, 0] => (value != 0).to_string(),
                [code, _] => error_text(code),
            },
            FORMULA | EXCEL_3_FORMULA | EXCEL_4_FORMULA => {
                self.formula_text(fields, style, rest, is_stale)?
            }
            _ => self.shared.text(record.string(self.encoding)?, style),
        };
        sheet.push(row, column, &text)
    }

    fn read_packed_numbers(
        &self,
        fields: &mut Fields,
        sheet: &mut SheetBuilder,
    ) -> Result<(), ReadError> {
        let row = fields.u16()?;
        let first = fields.u16()?;
        let count = fields.0.len() as u32 / 6;
        for column in first..first + count {
            let style = fields.u16()?;
            let text = self.shared.number(fields.packed_number()?, style)?;
            sheet.push(row, column, &text)?;
        }
        Ok(())
    }

    /// A library that cannot calculate saves empty text, or a zero that it marks for recalculation.
    fn formula_text(
        &self,
        fields: &mut Fields,
        style: u32,
        rest: &Fields,
        is_stale: bool,
    ) -> Result<String, ReadError> {
        let result: [u8; 8] = fields.array()?;
        let is_marked = fields.u16()? & 3 != 0;
        let is_in_doubt = is_stale || !self.is_calculated;
        match result {
            [0, .., 0xff, 0xff] => self.formula_string(rest, style),
            [1, _, value, .., 0xff, 0xff] => Ok((value != 0).to_string()),
            [2, _, code, .., 0xff, 0xff] => Ok(error_text(code)),
            [.., 0xff, 0xff] if is_in_doubt => Ok(UNCALCULATED.to_owned()),
            [.., 0xff, 0xff] => Ok(String::new()),
            _ if result == [0; 8] && (is_stale || is_in_doubt && is_marked) => {
                Ok(UNCALCULATED.to_owned())
            }
            _ => self.shared.number(f64::from_le_bytes(result), style),
        }
    }

    /// The text that a formula gives follows it, after the definition of a shared or array formula.
    fn formula_string(&self, rest: &Fields, style: u32) -> Result<String, ReadError> {
        let mut ahead = Fields(rest.0);
        for _ in 0..2 {
            let mut record = Record::read(&mut ahead)?;
            match record.kind {
                FORMULA_STRING => {
                    return Ok(self.shared.text(record.string(self.encoding)?, style));
                }
                FORMULA | EXCEL_3_FORMULA | EXCEL_4_FORMULA | END => break,
                _ => {}
            }
        }
        Ok(UNCALCULATED.to_owned())
    }
}

impl Workbook for Xls {
    fn tabs(&self) -> &[Tab] {
        &self.tabs
    }

    fn read_sheet(&mut self, index: usize, sheet: &mut SheetBuilder) -> Result<(), ReadError> {
        let mut records = Fields(&self.stream);
        if Record::read(records.skip(self.sheet_offsets[index])?)?.kind != BEGIN {
            return Err(damaged("a sheet is not where it is said to be"));
        }
        // A chart in the sheet has its own beginning and end, and its own numbers.
        let mut depth = 1_usize;
        let mut is_stale = false;
        while depth > 0 && !sheet.has_enough() {
            let mut record = Record::read(&mut records)?;
            let fields = &mut record.fields;
            match record.kind {
                BEGIN => depth += 1,
                END => depth -= 1,
                _ if depth > 1 => {}
                NOT_CALCULATED => is_stale = true,
                ROW => {
                    let row = fields.u16()?;
                    if fields.skip(10)?.u8()? & 0x20 != 0 {
                        sheet.hidden.rows.push(row..=row);
                    }
                }
                COLUMNS => {
                    let columns = fields.u16()?..=fields.u16()?;
                    if fields.skip(4)?.u8()? & 1 != 0 {
                        sheet.hidden.columns.push(columns);
                    }
                }
                MERGES => {
                    for _ in 0..fields.u16()? {
                        sheet.merged.push(fields.area(Fields::u16)?);
                    }
                }
                PACKED_NUMBERS => self.read_packed_numbers(fields, sheet)?,
                NUMBER | PACKED_NUMBER | STRING | RICH_STRING | SHARED_STRING
                | BOOLEAN_OR_ERROR | FORMULA | EXCEL_3_FORMULA | EXCEL_4_FORMULA => {
                    self.read_cell(record, &records, is_stale, sheet)?;
                }
                _ => {}
            }
        }
        Ok(())
    }
}

/// The records are one stream of a compound file. The newer kinds are in one too, when encrypted.
fn workbook_stream(bytes: &[u8]) -> Result<Vec<u8>, ReadError> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).map_err(|error| {
        if names_encrypted_package(bytes) {
            encrypted()
        } else {
            damaged(error)
        }
    })?;
    if file.exists("EncryptedPackage") || file.exists("\tDRMContent") {
        return Err(encrypted());
    }
    let Some(name) = ["Workbook", "Book"]
        .into_iter()
        .find(|name| file.is_stream(name))
    else {
        return Err(damaged("it has no sheets"));
    };
    let mut stream = Vec::new();
    let source = file.open_stream(name).map_err(damaged)?;
    let limit = bytes.len() as u64;
    source
        .take(limit)
        .read_to_end(&mut stream)
        .map_err(damaged)?;
    Ok(stream)
}

/// Some programs that encrypt write a compound file that is not quite sound.
fn names_encrypted_package(bytes: &[u8]) -> bool {
    let name: Vec<u8> = "EncryptedPackage"
        .bytes()
        .flat_map(|byte| [byte, 0])
        .collect();
    memchr::memmem::find(bytes, &name).is_some()
}
