//! OpenDocument spreadsheets, `.ods` (OASIS OpenDocument 1.3, part 3).

use std::collections::HashSet;
use std::ops::RangeInclusive;

use super::added_text::{self, with_text};
use super::archive::encrypted;
use super::book::{Tab, Workbook};
use super::cell::{UNCALCULATED, iso_date_text};
use super::number_format::plain_text;
use super::package::Package;
use super::sheet::{Area, SheetBuilder};
use super::xml::{Element, Node, Xml};
use crate::read::error::ReadError;

pub const CONTENT: &str = "content.xml";
pub const MANIFEST: &str = "META-INF/manifest.xml";

/// A few bytes can repeat a filled cell over a whole sheet, so the copies have limits of their own.
const MAX_COPIES: u64 = 5_000_000;
const MAX_COPIED_BYTES: u64 = 100_000_000;

pub struct Ods<'b> {
    package: Package<'b>,
    tabs: Vec<Tab>,
}

impl<'b> Ods<'b> {
    pub fn open(mut package: Package<'b>) -> Result<Ods<'b>, ReadError> {
        if package.has(MANIFEST) {
            let mut manifest = package.xml(MANIFEST)?;
            while let Some(element) = manifest.next_element()? {
                if element.name() == "encryption-data" {
                    return Err(encrypted());
                }
            }
        }
        let tabs = read_tabs(package.xml(CONTENT)?)?;
        Ok(Ods { package, tabs })
    }
}

fn read_tabs(mut xml: Xml) -> Result<Vec<Tab>, ReadError> {
    let mut tabs = Vec::new();
    let mut style = String::new();
    let mut hidden_styles = HashSet::new();
    while let Some(element) = xml.next_element()? {
        match element.name() {
            "style" => style = element.string("name")?,
            "table-properties" if element.string("display")? == "false" => {
                hidden_styles.insert(style.clone());
            }
            "dde-links" => xml.skip(&element)?,
            "table" => {
                tabs.push(Tab {
                    name: element.string("name")?,
                    is_hidden: hidden_styles.contains(&element.string("style-name")?),
                    has_cells: true,
                });
                xml.skip(&element)?;
            }
            _ => {}
        }
    }
    Ok(tabs)
}

impl Workbook for Ods<'_> {
    fn tabs(&self) -> &[Tab] {
        &self.tabs
    }

    fn read_sheet(&mut self, index: usize, sheet: &mut SheetBuilder) -> Result<(), ReadError> {
        let mut xml = self.package.xml(CONTENT)?;
        let mut tables_seen = 0;
        while let Some(element) = xml.next_element()? {
            if element.name() != "table" {
                continue;
            }
            if tables_seen == index {
                return TableReader::default().read(&mut xml, &element, sheet);
            }
            tables_seen += 1;
            xml.skip(&element)?;
        }
        Ok(())
    }
}

#[derive(Default)]
struct TableReader {
    copies: u64,
    copied_bytes: u64,
}

impl TableReader {
    fn read(
        &mut self,
        xml: &mut Xml,
        table: &Element,
        sheet: &mut SheetBuilder,
    ) -> Result<(), ReadError> {
        let mut next_row = 0;
        let mut next_column = 0;
        while !sheet.has_enough()
            && let Some(element) = xml.descendant(table)?
        {
            match element.name() {
                "table-column" => {
                    let columns = run(&element, "number-columns-repeated", next_column)?;
                    next_column = columns.end().saturating_add(1);
                    if is_hidden(&element)? {
                        sheet.hidden.columns.push(columns);
                    }
                }
                "table-row" => {
                    let rows = run(&element, "number-rows-repeated", next_row)?;
                    next_row = rows.end().saturating_add(1);
                    if is_hidden(&element)? {
                        sheet.hidden.rows.push(rows.clone());
                    }
                    self.read_row(xml, &element, rows, sheet)?;
                }
                "shapes" => xml.skip(&element)?,
                _ => {}
            }
        }
        Ok(())
    }

    /// Reads a row that stands for each of `rows`.
    fn read_row(
        &mut self,
        xml: &mut Xml,
        element: &Element,
        rows: RangeInclusive<u32>,
        sheet: &mut SheetBuilder,
    ) -> Result<(), ReadError> {
        let mut next_column = 0;
        while let Some(cell) = xml.child(element)? {
            let columns = run(&cell, "number-columns-repeated", next_column)?;
            next_column = columns.end().saturating_add(1);
            // The other kind of cell is one that a merged cell covers.
            if cell.name() != "table-cell" {
                continue;
            }
            let text = cell_text(xml, &cell)?;
            if text.trim().is_empty() {
                continue;
            }
            self.count_copies(&rows, &columns, &text)
                .map_err(|error| error.on_line(u64::from(*rows.start()) + 1))?;
            let height = count(&cell, "number-rows-spanned")?;
            let width = count(&cell, "number-columns-spanned")?;
            for row in rows.clone() {
                for column in columns.clone() {
                    sheet.push(row, column, &text)?;
                    if height > 1 || width > 1 {
                        sheet.merged.push(Area {
                            rows: row..=row.saturating_add(height - 1),
                            columns: column..=column.saturating_add(width - 1),
                        });
                    }
                }
            }
        }
        Ok(())
    }

    fn count_copies(
        &mut self,
        rows: &RangeInclusive<u32>,
        columns: &RangeInclusive<u32>,
        text: &str,
    ) -> Result<(), ReadError> {
        let length = |run: &RangeInclusive<u32>| u64::from(run.end() - run.start()) + 1;
        let copies = length(rows).saturating_mul(length(columns)) - 1;
        let bytes = copies.saturating_mul(text.len() as u64);
        self.copies = self.copies.saturating_add(copies);
        self.copied_bytes = self.copied_bytes.saturating_add(bytes);
        if self.copies > MAX_COPIES || self.copied_bytes > MAX_COPIED_BYTES {
            return Err(ReadError::too_large(
                "filled cells are repeated over too much of the sheet; \
                 clear the cells outside the table, or save the sheet as CSV",
            ));
        }
        Ok(())
    }
}

fn count(element: &Element, attribute: &str) -> Result<u32, ReadError> {
    Ok(element.number::<u32>(attribute)?.unwrap_or(1).max(1))
}

/// The rows or columns from `first` that an element stands for.
fn run(element: &Element, attribute: &str, first: u32) -> Result<RangeInclusive<u32>, ReadError> {
    Ok(first..=first.saturating_add(count(element, attribute)? - 1))
}

fn is_hidden(element: &Element) -> Result<bool, ReadError> {
    Ok(matches!(
        &*element.string("visibility")?,
        "collapse" | "filter"
    ))
}

fn cell_text(xml: &mut Xml, cell: &Element) -> Result<String, ReadError> {
    let mut paragraphs = Vec::new();
    while let Some(child) = xml.child(cell)? {
        if matches!(child.name(), "p" | "h") {
            paragraphs.push(paragraph_text(xml, &child)?);
        }
    }
    let shown = paragraphs.join("\n");
    let formula = cell.attribute("formula")?;
    // A formula that fails may be saved with the value 0 beside its error.
    if formula.is_some() && shown.starts_with('#') && !shown.starts_with("##") {
        return Ok(shown);
    }
    if formula.is_some() && shown.starts_with("Err:") {
        return Ok("#VALUE!".to_owned());
    }
    if let Some(value) = saved_value(cell, &shown)? {
        return Ok(value);
    }
    match formula {
        Some(formula) if paragraphs.is_empty() => {
            let (_, expression) = formula.split_once('=').unwrap_or_default();
            Ok(format!("{UNCALCULATED}{expression}"))
        }
        _ => Ok(shown),
    }
}

/// The value in a cell's attributes, which is not rounded as the text that is `shown` may be.
fn saved_value(cell: &Element, shown: &str) -> Result<Option<String>, ReadError> {
    let kind = cell.string("value-type")?;
    if kind != "string"
        && let Some(number) = cell.number("value")?
    {
        let is_percent = kind == "percentage" || shows_percent_of(shown, number);
        let (number, sign) = if is_percent {
            (number * 100.0, "%")
        } else {
            (number, "")
        };
        let text = with_shown_text(shown, number);
        return Ok(Some(text.unwrap_or_else(|| plain_text(number) + sign)));
    }
    let value = match kind.as_str() {
        "date" => cell.attribute("date-value")?.as_deref().map(iso_date_text),
        "time" => cell.attribute("time-value")?.map(String::from),
        "boolean" => cell.attribute("boolean-value")?.map(String::from),
        _ => cell.attribute("string-value")?.map(String::from),
    };
    Ok(value.filter(|value| !value.is_empty() || shown.is_empty()))
}

/// What a cell shows, if its format adds text that counts, with the number in it not rounded.
fn with_shown_text(shown: &str, number: f64) -> Option<String> {
    let is_digit = |c: char| c.is_ascii_digit();
    let shown = added_text::without_label(shown);
    let (Some(start), Some(last)) = (shown.find(is_digit), shown.rfind(is_digit)) else {
        return added_text::alone(shown);
    };
    let (before, digits, after) = (&shown[..start], &shown[start..=last], &shown[last + 1..]);
    let Ok(rounded) = digits.replace(',', ".").parse::<f64>() else {
        let is_code = added_text::splits_digits(digits);
        return with_text(before, digits, after).or(is_code.then(|| shown.to_owned()));
    };
    let exact = match (rounded - number.abs()).abs() {
        0.0 => digits.replace(',', "."),
        ..=0.5 => plain_text(number.abs()),
        // The digits belong to the text, as in a format that shows every small number as `<5`.
        _ => digits.to_owned(),
    };
    with_text(before, &exact, after)
}

/// Whether `shown` is a hundred times `number`, and not just `number` with a percent sign as text.
fn shows_percent_of(shown: &str, number: f64) -> bool {
    let Some(digits) = shown.trim().strip_suffix('%') else {
        return false;
    };
    let percent = digits.trim().replace(',', ".").parse::<f64>();
    percent.is_ok_and(|percent| (percent - number * 100.0).abs() <= (percent - number).abs())
}

fn paragraph_text(xml: &mut Xml, paragraph: &Element) -> Result<String, ReadError> {
    const MAX_SPACES: u32 = 100;
    let mut text = String::new();
    while let Some(node) = xml.node(paragraph)? {
        match node {
            Node::Text(piece) => text += &piece,
            Node::Element(element) => match element.name() {
                "s" => text += &" ".repeat(count(&element, "c")?.min(MAX_SPACES) as usize),
                "tab" => text.push('\t'),
                "line-break" => text.push('\n'),
                "annotation" | "ruby-text" => xml.skip(&element)?,
                _ => {}
            },
        }
    }
    Ok(text)
}
