//! Excel's XML workbooks, `.xlsx` and `.xlsm` (ECMA-376, part 1).

use super::archive::damaged;
use super::cell::{SharedTables, UNCALCULATED, iso_date_text};
use super::number_format::NumberFormat;
use super::office::{ListedSheet, PartReaders};
use super::package::Part;
use super::sheet::{Area, SheetBuilder};
use super::xml::{Element, Xml, parse};
use crate::read::error::ReadError;
use crate::read::position::CellAddress;

pub const PARTS: PartReaders = PartReaders {
    extension: "xml",
    styles: read_styles,
    strings: read_strings,
    workbook: read_workbook,
    sheet: read_sheet,
};

fn read_workbook(part: Part, shared: &mut SharedTables) -> Result<Vec<ListedSheet>, ReadError> {
    let mut sheets = Vec::new();
    let mut xml = Xml::new(part);
    while let Some(element) = xml.next_element()? {
        match element.name() {
            "sheet" => sheets.push(ListedSheet {
                link_id: element.string("id")?,
                name: element.string("name")?,
                is_hidden: matches!(&*element.string("state")?, "hidden" | "veryHidden"),
            }),
            "workbookPr" => shared.dates_from_1904 |= element.is_true("date1904")?,
            "calcPr" => shared.wants_recalculation = element.is_true("fullCalcOnLoad")?,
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
    let mut xml = Xml::new(part);
    let mut rows = RowReader {
        shared,
        next_row: 0,
        array_formulas: Vec::new(),
    };
    while !sheet.has_enough()
        && let Some(element) = xml.next_element()?
    {
        match element.name() {
            "row" => rows.read(&mut xml, &element, sheet)?,
            "col" if element.is_true("hidden")? => {
                let first = index_from_1(&element, "min")?.unwrap_or(0);
                let last = index_from_1(&element, "max")?.unwrap_or(first);
                sheet.hidden.columns.push(first..=last);
            }
            "mergeCell" => sheet.merged.push(area(&element.string("ref")?)?),
            // The shapes in these have rows and columns of their own.
            "AlternateContent" | "controls" | "oleObjects" | "extLst" => xml.skip(&element)?,
            _ => {}
        }
    }
    Ok(())
}

struct RowReader<'w> {
    shared: &'w SharedTables,
    next_row: u32,
    /// The areas that one formula fills, of which only the first cell names it.
    array_formulas: Vec<Area>,
}

impl RowReader<'_> {
    fn read(
        &mut self,
        xml: &mut Xml,
        element: &Element,
        sheet: &mut SheetBuilder,
    ) -> Result<(), ReadError> {
        let mut row = index_from_1(element, "r")?.unwrap_or(self.next_row);
        if element.is_true("hidden")? {
            sheet.hidden.rows.push(row..=row);
        }
        self.array_formulas.retain(|area| *area.rows.end() >= row);
        let mut column = 0;
        while let Some(cell) = xml.child(element)? {
            if let Some(reference) = cell.attribute("r")? {
                (row, column) = position(&reference)?;
            }
            let text = self.cell_text(xml, &cell, row, column)?;
            sheet.push(row, column, &text)?;
            column = column.saturating_add(1);
        }
        self.next_row = row.saturating_add(1);
        Ok(())
    }

    fn cell_text(
        &mut self,
        xml: &mut Xml,
        cell: &Element,
        row: u32,
        column: u32,
    ) -> Result<String, ReadError> {
        let style = cell.number("s")?.unwrap_or(0);
        let mut formula = None;
        let mut value = None;
        while let Some(child) = xml.child(cell)? {
            match child.name() {
                "is" => return Ok(self.shared.text(rich_text(xml, &child)?, style)),
                "v" => value = Some(xml.text(&child)?),
                "f" => {
                    if child.string("t")? == "array"
                        && let Some(reference) = child.attribute("ref")?
                    {
                        self.array_formulas.push(area(&reference)?);
                    }
                    formula = Some(xml.text(&child)?);
                }
                _ => {}
            }
        }
        let kind = cell.string("t")?;
        let is_saved = match value.as_deref().map(str::trim) {
            None => false,
            Some("") => kind == "str" && !self.shared.wants_recalculation,
            Some(value) => {
                !self.shared.wants_recalculation || kind == "s" || value.parse() != Ok(0.0)
            }
        };
        let covers = |area: &Area| area.rows.contains(&row) && area.columns.contains(&column);
        if !is_saved && (formula.is_some() || self.array_formulas.iter().any(covers)) {
            return Ok(format!("{UNCALCULATED}{}", formula.unwrap_or_default()));
        }
        let value = value.unwrap_or_default();
        match (kind.as_str(), value.trim().parse()) {
            _ if value.is_empty() => Ok(value),
            ("s", _) => self.shared.string(parse(&value)?, style),
            ("b", _) => Ok(matches!(value.trim(), "1" | "true").to_string()),
            ("d", _) => Ok(iso_date_text(&value)),
            ("" | "n", Ok(number)) => self.shared.number(number, style),
            ("str", _) => Ok(self.shared.text(decode_escapes(&value), style)),
            _ => Ok(decode_escapes(&value)),
        }
    }
}

fn read_styles(part: Part, shared: &mut SharedTables) -> Result<(), ReadError> {
    let mut xml = Xml::new(part);
    while let Some(list) = xml.next_element()? {
        if list.name() == "numFmts" {
            for format in list_items(&mut xml, &list)? {
                if let Some(id) = format.number("numFmtId")? {
                    let code = decode_escapes(&format.string("formatCode")?);
                    shared.formats.insert(id, NumberFormat::parse(&code));
                }
            }
        } else if list.name() == "cellXfs" {
            shared.styles.clear();
            for style in list_items(&mut xml, &list)? {
                shared.styles.push(style.number("numFmtId")?.unwrap_or(0));
            }
        }
    }
    Ok(())
}

/// Where a list offers alternatives, the last is taken. That is the one meant for any program.
fn list_items(xml: &mut Xml, list: &Element) -> Result<Vec<Element>, ReadError> {
    let mut items = Vec::new();
    while let Some(item) = xml.child(list)? {
        if item.name() != "AlternateContent" {
            items.push(item);
            continue;
        }
        let count_before = items.len();
        while let Some(alternative) = xml.child(&item)? {
            items.truncate(count_before);
            while let Some(item) = xml.child(&alternative)? {
                items.push(item);
            }
        }
    }
    Ok(items)
}

fn read_strings(part: Part) -> Result<Vec<String>, ReadError> {
    let mut xml = Xml::new(part);
    let mut strings = Vec::new();
    while let Some(element) = xml.next_element()? {
        if element.name() == "si" {
            strings.push(rich_text(&mut xml, &element)?);
        }
    }
    Ok(strings)
}

/// The text of all the runs of a string, without any guide to its pronunciation.
fn rich_text(xml: &mut Xml, string: &Element) -> Result<String, ReadError> {
    let mut text = String::new();
    while let Some(element) = xml.descendant(string)? {
        match element.name() {
            "t" => text += &xml.text(&element)?,
            "rPh" => xml.skip(&element)?,
            _ => {}
        }
    }
    Ok(decode_escapes(&text))
}

/// A character that XML cannot hold is written as in `_x000D_`.
fn decode_escapes(text: &str) -> String {
    let escaped_character = |after: &str| {
        let digits = after.get(..5)?.strip_suffix('_')?;
        char::from_u32(u32::from_str_radix(digits, 16).ok()?)
    };
    let mut decoded = String::new();
    let mut rest = text;
    while let Some((before, after)) = rest.split_once("_x") {
        decoded += before;
        rest = after;
        match escaped_character(after) {
            Some(character) => {
                decoded.push(character);
                rest = &after[5..];
            }
            None => decoded += "_x",
        }
    }
    decoded + rest
}

/// An attribute that counts from 1, as an index from 0.
fn index_from_1(element: &Element, name: &str) -> Result<Option<u32>, ReadError> {
    let number: Option<u32> = element.number(name)?;
    Ok(number.map(|number| number.saturating_sub(1)))
}

/// The row and column of a reference such as `B3`.
fn position(reference: &str) -> Result<(u32, u32), ReadError> {
    let malformed = || damaged("the address of a cell is malformed");
    let address = CellAddress::parse(reference).ok_or_else(malformed)?;
    let row = u32::try_from(address.row - 1).map_err(|_| malformed())?;
    Ok((row, address.column as u32))
}

/// The cells of a reference such as `B3:C9`.
fn area(reference: &str) -> Result<Area, ReadError> {
    let (first, last) = reference.split_once(':').unwrap_or((reference, reference));
    let (top, left) = position(first)?;
    let (bottom, right) = position(last)?;
    Ok(Area {
        rows: top..=bottom,
        columns: left..=right,
    })
}
