//! Excel's XML workbooks, `.xlsx` and `.xlsm` (ECMA-376, part 1).

use super::archive::damaged;
use super::cell::{Shared, UNCALCULATED, iso_date_text};
use super::number_format::NumberFormat;
use super::package::Package;
use super::sheet::{Area, SheetBuilder};
use super::xml::{Element, Xml, parse};
use super::{Tab, Workbook};
use crate::read::error::ReadError;

pub struct Xlsx<'b> {
    package: Package<'b>,
    tabs: Vec<Tab>,
    sheet_paths: Vec<String>,
    shared: Shared,
    /// A library that cannot calculate saves a zero for each formula, and asks for this.
    wants_recalculation: bool,
}

impl<'b> Xlsx<'b> {
    pub fn open(mut package: Package<'b>, path: &str) -> Result<Xlsx<'b>, ReadError> {
        let links = package.links(path)?;
        let mut shared = Shared::default();
        if let Some(path) = package.find(&links, "/styles", "xl/styles.xml") {
            read_styles(package.xml(&path)?, &mut shared)?;
        }
        if let Some(path) = package.find(&links, "/sharedStrings", "xl/sharedStrings.xml") {
            shared.strings = read_strings(package.xml(&path)?)?;
        }
        let mut tabs = Vec::new();
        let mut sheet_paths = Vec::new();
        let mut wants_recalculation = false;
        let mut xml = package.xml(path)?;
        while let Some(element) = xml.next_element()? {
            match element.name() {
                "sheet" => {
                    sheet_paths.push(links.path(&element.string("id")?));
                    tabs.push(Tab {
                        name: element.string("name")?,
                        is_hidden: matches!(&*element.string("state")?, "hidden" | "veryHidden"),
                    });
                }
                "workbookPr" => shared.dates_from_1904 |= element.is_true("date1904")?,
                "calcPr" => wants_recalculation = element.is_true("fullCalcOnLoad")?,
                _ => {}
            }
        }
        drop(xml);
        Ok(Xlsx {
            package,
            tabs,
            sheet_paths,
            shared,
            wants_recalculation,
        })
    }
}

impl Workbook for Xlsx<'_> {
    fn tabs(&self) -> &[Tab] {
        &self.tabs
    }

    fn read_sheet(&mut self, index: usize, sheet: &mut SheetBuilder) -> Result<(), ReadError> {
        let mut xml = self.package.xml(&self.sheet_paths[index])?;
        let mut rows = RowReader {
            shared: &self.shared,
            wants_recalculation: self.wants_recalculation,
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
}

struct RowReader<'w> {
    shared: &'w Shared,
    wants_recalculation: bool,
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
        let mut formula = None;
        let mut value = None;
        while let Some(child) = xml.child(cell)? {
            match child.name() {
                "is" => return rich_text(xml, &child),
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
            Some("") => kind == "str" && !self.wants_recalculation,
            Some(value) => !self.wants_recalculation || kind == "s" || value.parse() != Ok(0.0),
        };
        let covers = |area: &Area| area.rows.contains(&row) && area.columns.contains(&column);
        if !is_saved && (formula.is_some() || self.array_formulas.iter().any(covers)) {
            return Ok(format!("{UNCALCULATED}{}", formula.unwrap_or_default()));
        }
        let value = value.unwrap_or_default();
        match (kind.as_str(), value.trim().parse()) {
            _ if value.is_empty() => Ok(value),
            ("s", _) => self.shared.string(parse(&value)?),
            ("b", _) => Ok(matches!(value.trim(), "1" | "true").to_string()),
            ("d", _) => Ok(iso_date_text(&value)),
            ("" | "n", Ok(number)) => self.shared.number(number, cell.number("s")?.unwrap_or(0)),
            _ => Ok(decode_escapes(&value)),
        }
    }
}

fn read_styles(mut xml: Xml, shared: &mut Shared) -> Result<(), ReadError> {
    while let Some(list) = xml.next_element()? {
        if list.name() == "numFmts" {
            while let Some(format) = xml.child(&list)? {
                if let Some(id) = format.number("numFmtId")? {
                    let code = format.string("formatCode")?;
                    shared.formats.insert(id, NumberFormat::parse(&code));
                }
            }
        } else if list.name() == "cellXfs" {
            while let Some(style) = xml.child(&list)? {
                shared.styles.push(style.number("numFmtId")?.unwrap_or(0));
            }
        }
    }
    Ok(())
}

fn read_strings(mut xml: Xml) -> Result<Vec<String>, ReadError> {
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
    let reference = reference.replace('$', "");
    let digits = reference.trim_start_matches(|c: char| c.is_ascii_alphabetic());
    let letters = &reference[..reference.len() - digits.len()];
    let row: u32 = parse(digits)?;
    if row == 0 || !(1..=3).contains(&letters.len()) {
        return Err(damaged("the address of a cell is malformed"));
    }
    let mut column = 0;
    for letter in letters.bytes() {
        column = column * 26 + u32::from(letter.to_ascii_uppercase() - b'A') + 1;
    }
    Ok((row - 1, column - 1))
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
