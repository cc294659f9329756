//! Sieves such as `3/4` that a spreadsheet turned into dates.

use super::words::tokens;

/// The fractions of an inch that name sieves.
const FRACTIONS: [(u32, u32); 8] = [
    (1, 2),
    (1, 4),
    (3, 4),
    (1, 8),
    (3, 8),
    (5, 8),
    (7, 8),
    (5, 16),
];
/// How the months of those dates start, in English, Spanish, French, German and Italian.
const MONTHS: [&str; 8] = [
    "jan ene gen",
    "feb fev",
    "mar mrz",
    "apr abr avr",
    "may mai mag",
    "jun juin giu",
    "jul juil lug",
    "aug ago aou",
];
/// A spreadsheet's number for 1 January 2000. It shows such numbers once a date's format is lost.
const SERIAL_2000: u32 = 36_526;
const SERIAL_2050: u32 = 54_789;

/// The fraction of an inch, such as `3/4`, that a spreadsheet would turn into this text.
pub fn fraction_behind_date(text: &str) -> Option<String> {
    let (first, second) = day_and_month(text.trim())?;
    let fraction = (first.min(second), first.max(second));
    if fraction == (1, 1) && (text.contains("2002") || text.ends_with("02")) {
        return Some("1 1/2".to_owned());
    }
    FRACTIONS
        .contains(&fraction)
        .then(|| format!("{}/{}", fraction.0, fraction.1))
}

/// Says what happened to a sieve, and how to put it right.
pub fn date_advice(fraction: &str) -> String {
    format!(
        "the sieve {fraction} in, which a spreadsheet turned into a date; \
         write it as `{fraction} in`"
    )
}

/// The day and the month of a date, in either order.
fn day_and_month(text: &str) -> Option<(u32, u32)> {
    if let Ok(serial) = text.parse() {
        return day_and_month_of_serial(serial);
    }
    let words = tokens(&text.replace(['.', '/'], "-"));
    let number = |index: usize| words.get(index)?.parse::<u32>().ok();
    let month = |index: usize| month_named(words.get(index)?);
    if let Some(named) = month(0) {
        return Some((named, number(1)?));
    }
    if let Some(named) = month(1) {
        return Some((number(0)?, named));
    }
    // In `1 1/2` and `1-1/2` the two separators differ.
    let separator = text.chars().find(|c| !c.is_ascii_digit())?;
    if !"-./".contains(separator) || text.matches(separator).count() != 2 {
        return None;
    }
    let [first, second, third] = [number(0)?, number(1)?, number(2)?];
    Some(if first > 31 {
        (second, third)
    } else {
        (first, second)
    })
}

fn month_named(word: &str) -> Option<u32> {
    let is_month = |starts: &&str| starts.split(' ').any(|start| word.starts_with(start));
    MONTHS
        .iter()
        .position(is_month)
        .map(|index| index as u32 + 1)
}

fn day_and_month_of_serial(serial: u32) -> Option<(u32, u32)> {
    const FOUR_YEARS: u32 = 4 * 365 + 1;
    if !(SERIAL_2000..SERIAL_2050).contains(&serial) {
        return None;
    }
    let mut day = (serial - SERIAL_2000) % FOUR_YEARS;
    let is_leap_year = day < 366;
    if !is_leap_year {
        day = (day - 366) % 365;
    }
    let february = 28 + u32::from(is_leap_year);
    for (month, length) in (1..).zip([31, february, 31, 30, 31, 30, 31, 31]) {
        if day < length {
            return Some((day + 1, month));
        }
        day -= length;
    }
    None
}
