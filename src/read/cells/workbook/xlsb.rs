//! Excel's binary workbooks, `.xlsb` (MS-XLSB).

use std::io::{BufRead, Read};

use super::archive::damaged;
use super::cell::{SharedTables, UNCALCULATED, error_text};
use super::fields::Fields;
use super::number_format::NumberFormat;
use super::office::{ListedSheet, PartReaders};
use super::package::Part;
use super::sheet::SheetBuilder;
use crate::read::error::ReadError;

// The kinds of record.
const ROW: u32 = 0;
const BLANK: u32 = 1;
const PACKED_NUMBER: u32 = 2;
const ERROR: u32 = 3;
const BOOLEAN: u32 = 4;
const NUMBER: u32 = 5;
const STRING: u32 = 6;
const SHARED_STRING: u32 = 7;
const FORMULA_STRING: u32 = 8;
const FORMULA_NUMBER: u32 = 9;
const FORMULA_BOOLEAN: u32 = 10;
const FORMULA_ERROR: u32 = 11;
/// From here, `BLANK` to `SHARED_STRING` come again for a cell that is in the next column.
const NEXT_BLANK: u32 = 12;
const NEXT_SHARED_STRING: u32 = 18;
const STRING_ITEM: u32 = 19;
const FORMAT: u32 = 44;
const STYLE: u32 = 47;
const COLUMNS: u32 = 60;
const RICH_STRING: u32 = 62;
const WORKBOOK_PROPERTIES: u32 = 153;
const SHEET: u32 = 156;
const CALCULATION: u32 = 157;
const MERGE: u32 = 176;
const BEGIN_CELL_STYLES: u32 = 617;
const END_CELL_STYLES: u32 = 618;

pub const PARTS: PartReaders = PartReaders {
    extension: "bin",
    styles: read_styles,
    strings: read_strings,
    workbook: read_workbook,
    sheet: read_sheet,
};

fn read_workbook(part: Part, shared: &mut SharedTables) -> Result<Vec<ListedSheet>, ReadError> {
    let mut sheets = Vec::new();
    let mut records = Records::new(part);
    while let Some((kind, mut fields)) = records.read()? {
        match kind {
            SHEET => sheets.push(ListedSheet {
                is_hidden: fields.u32()? != 0,
                link_id: string(fields.skip(4)?)?,
                name: string(&mut fields)?,
            }),
            WORKBOOK_PROPERTIES => shared.dates_from_1904 = fields.u8()? & 1 != 0,
            CALCULATION => shared.wants_recalculation = fields.skip(24)?.u8()? & 1 != 0,
            _ => {}
        }
    }
    Ok(sheets)
}

fn read_sheet(
    part: Part,
    shared: &SharedTables,
    sheet: &mut SheetBuilder,
) -> Result<(), ReadError> {
    let mut records = Records::new(part);
    let mut row = 0;
    let mut next_column = 0;
    while !sheet.has_enough()
        && let Some((kind, mut fields)) = records.read()?
    {
        match kind {
            ROW => {
                row = fields.u32()?;
                next_column = 0;
                if fields.skip(7)?.u8()? & 0x10 != 0 {
                    sheet.hidden.rows.push(row..=row);
                }
            }
            COLUMNS => {
                let columns = fields.u32()?..=fields.u32()?;
                if fields.skip(8)?.u8()? & 1 != 0 {
                    sheet.hidden.columns.push(columns);
                }
            }
            MERGE => sheet.merged.push(fields.area(Fields::u32)?),
            BLANK..=NEXT_SHARED_STRING | RICH_STRING => {
                let (kind, column) = match kind {
                    NEXT_BLANK..=NEXT_SHARED_STRING => (kind - NEXT_BLANK + BLANK, next_column),
                    _ => (kind, fields.u32()?),
                };
                let text = cell_text(kind, fields, shared)?;
                sheet.push(row, column, &text)?;
                next_column = column.saturating_add(1);
            }
            _ => {}
        }
    }
    Ok(())
}

fn cell_text(kind: u32, mut fields: Fields, shared: &SharedTables) -> Result<String, ReadError> {
    let style = fields.u32()? & 0x00ff_ffff;
    let is_zero_result = match kind {
        FORMULA_NUMBER => fields.0.starts_with(&[0; 8]),
        FORMULA_STRING => fields.0.starts_with(&[0; 4]),
        FORMULA_BOOLEAN => fields.0.starts_with(&[0]),
        _ => false,
    };
    match kind {
        _ if is_zero_result && shared.wants_recalculation => Ok(UNCALCULATED.to_owned()),
        PACKED_NUMBER => shared.number(fields.packed_number()?, style),
        NUMBER | FORMULA_NUMBER => shared.number(fields.f64()?, style),
        ERROR | FORMULA_ERROR => Ok(error_text(fields.u8()?)),
        BOOLEAN | FORMULA_BOOLEAN => Ok((fields.u8()? != 0).to_string()),
        STRING | FORMULA_STRING => Ok(shared.text(string(&mut fields)?, style)),
        RICH_STRING => Ok(shared.text(string(fields.skip(1)?)?, style)),
        SHARED_STRING => shared.string(fields.u32()?, style),
        _ => Ok(String::new()),
    }
}

fn read_styles(part: Part, shared: &mut SharedTables) -> Result<(), ReadError> {
    let mut records = Records::new(part);
    let mut in_cell_styles = false;
    while let Some((kind, mut fields)) = records.read()? {
        match kind {
            FORMAT => {
                let id = fields.u16()?;
                let code = string(&mut fields)?;
                shared.formats.insert(id, NumberFormat::parse(&code));
            }
            BEGIN_CELL_STYLES => in_cell_styles = true,
            STYLE if in_cell_styles => shared.styles.push(fields.skip(2)?.u16()?),
            END_CELL_STYLES => break,
            _ => {}
        }
    }
    Ok(())
}

fn read_strings(part: Part) -> Result<Vec<String>, ReadError> {
    let mut records = Records::new(part);
    let mut strings = Vec::new();
    while let Some((kind, mut fields)) = records.read()? {
        if kind == STRING_ITEM {
            strings.push(string(fields.skip(1)?)?);
        }
    }
    Ok(strings)
}

fn string(fields: &mut Fields) -> Result<String, ReadError> {
    const ABSENT: u32 = u32::MAX;
    let length = match fields.u32()? {
        ABSENT => 0,
        length => length as usize,
    };
    let units: Vec<u16> = fields.utf16(length)?.collect();
    Ok(String::from_utf16_lossy(&units))
}

/// The records of one part.
struct Records<'p> {
    source: Part<'p>,
    body: Vec<u8>,
}

impl<'p> Records<'p> {
    fn new(source: Part<'p>) -> Records<'p> {
        let body = Vec::new();
        Records { source, body }
    }

    /// The kind and the fields of the next record.
    fn read(&mut self) -> Result<Option<(u32, Fields<'_>)>, ReadError> {
        if self.source.fill_buf().map_err(damaged)?.is_empty() {
            return Ok(None);
        }
        let kind = self.variable_integer()?;
        let length = self.variable_integer()?;
        self.body.clear();
        let mut body = self.source.by_ref().take(length.into());
        if body.read_to_end(&mut self.body).map_err(damaged)? < length as usize {
            return Err(damaged("it ends too soon"));
        }
        Ok(Some((kind, Fields(&self.body))))
    }

    /// Up to four bytes of seven bits each. The top bit says that another follows.
    fn variable_integer(&mut self) -> Result<u32, ReadError> {
        let mut number = 0;
        for shift in [0, 7, 14, 21] {
            let mut byte = [0];
            self.source.read_exact(&mut byte).map_err(damaged)?;
            number |= u32::from(byte[0] & 0x7f) << shift;
            if byte[0] & 0x80 == 0 {
                break;
            }
        }
        Ok(number)
    }
}
