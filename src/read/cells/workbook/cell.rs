//! The value of a cell, as the text that a spreadsheet shows.

use std::collections::HashMap;

use super::archive::damaged;
use super::number_format::{NumberFormat, Shown, plain_text};
use crate::read::error::ReadError;

/// What a formula with no saved value starts with. Its own text follows, where that is known.
pub const UNCALCULATED: &str = "=";

/// What the sheets of an Excel workbook share, and their cells refer to by number.
#[derive(Default)]
pub struct SharedTables {
    pub strings: Vec<String>,
    /// The number formats that the workbook defines, by their ids.
    pub formats: HashMap<u32, NumberFormat>,
    /// The id of each cell style's number format.
    pub styles: Vec<u32>,
    pub dates_from_1904: bool,
    /// A library that cannot calculate saves a zero for each formula, and asks for this.
    pub wants_recalculation: bool,
}

impl SharedTables {
    pub fn string(&self, index: u32, style: u32) -> Result<String, ReadError> {
        let string = self.strings.get(index as usize).cloned();
        let string = string.ok_or_else(|| damaged("the text of a cell is missing"))?;
        Ok(self.text(string, style))
    }

    /// A text as a cell with this style shows it.
    pub fn text(&self, text: String, style: u32) -> String {
        let format = self
            .styles
            .get(style as usize)
            .and_then(|id| self.formats.get(id));
        format
            .and_then(|format| format.text_with_text(&text))
            .unwrap_or(text)
    }

    /// A number as a cell with this style shows it, but not rounded.
    pub fn number(&self, number: f64, style: u32) -> Result<String, ReadError> {
        let id = match self.styles.get(style as usize) {
            Some(id) => *id,
            None if style == 0 => 0,
            None => return Err(damaged("the number format of a cell is missing")),
        };
        let format = self.formats.get(&id);
        if let Some(text) = format.and_then(|format| format.number_with_text(number)) {
            return Ok(text);
        }
        Ok(
            match format.map_or(Shown::built_in(id), |format| format.shows(number)) {
                Shown::Plain => plain_text(number),
                Shown::Percent => plain_text(number * 100.0) + "%",
                Shown::Date => serial_date_text(number, self.dates_from_1904),
            },
        )
    }
}

/// A date such as `2024-03-04T09:30:00`, to the minute, and without its time if that is midnight.
pub fn iso_date_text(moment: &str) -> String {
    let Some((date, time)) = moment.split_once('T') else {
        return moment.to_owned();
    };
    match time.get(..5) {
        None | Some("00:00") => date.to_owned(),
        Some(minute) => format!("{date} {minute}"),
    }
}

/// Excel keeps a date as a count of days.
fn serial_date_text(serial: f64, from_1904: bool) -> String {
    const SECONDS_IN_DAY: i64 = 86_400;
    const YEAR_10000: f64 = 2_958_466.0;
    if !(0.0..YEAR_10000).contains(&serial) {
        return "#VALUE!".to_owned();
    }
    let seconds = (serial * SECONDS_IN_DAY as f64).round() as i64;
    let days = seconds / SECONDS_IN_DAY;
    let days_after_1899_12_30 = match days {
        _ if from_1904 => days + 1462,
        // Excel counts a 29 February 1900, which never was.
        ..60 => days + 1,
        _ => days,
    };
    let (year, month, day) = calendar_date(days_after_1899_12_30);
    let hour = seconds % SECONDS_IN_DAY / 3600;
    let minute = seconds % 3600 / 60;
    iso_date_text(&format!("{year}-{month:02}-{day:02}T{hour:02}:{minute:02}"))
}

/// The year, month and day. Years are counted from March, so that a leap day comes last.
fn calendar_date(days_after_1899_12_30: i64) -> (i64, i64, i64) {
    const DAYS_IN_400_YEARS: i64 = 146_097;
    let days_after_year_0 = days_after_1899_12_30 + 693_899;
    let century = (4 * days_after_year_0 + 3) / DAYS_IN_400_YEARS;
    let day_of_century = days_after_year_0 - century * DAYS_IN_400_YEARS / 4;
    let year_of_century = (4 * day_of_century + 3) / 1461;
    let day_of_year = day_of_century - year_of_century * 1461 / 4;
    let months_after_march = (5 * day_of_year + 2) / 153;
    let day = day_of_year - (153 * months_after_march + 2) / 5 + 1;
    let year = century * 100 + year_of_century + months_after_march / 10;
    (year, (months_after_march + 2) % 12 + 1, day)
}

/// The error that the binary kinds of workbook keep as this code.
pub fn error_text(code: u8) -> String {
    let text = match code {
        0x00 => "#NULL!",
        0x07 => "#DIV/0!",
        0x17 => "#REF!",
        0x1d => "#NAME?",
        0x24 => "#NUM!",
        0x2a => "#N/A",
        _ => "#VALUE!",
    };
    text.to_owned()
}
