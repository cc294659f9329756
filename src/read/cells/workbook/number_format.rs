//! What an Excel number format, such as `0.0%` or `d-mmm`, makes of a number.

use std::cmp::Ordering;

use super::added_text::{self, with_text};
use crate::exact::Num;

/// The most digits that a spreadsheet shows. Any others are only the noise of its arithmetic.
const DIGITS: usize = 15;

pub fn plain_text(number: f64) -> String {
    if number.fract() == 0.0 {
        return number.to_string();
    }
    match Num::from_f64(number, DIGITS) {
        Some(rounded) => rounded.exact(),
        None => number.to_string(),
    }
}

/// The names of the format that shows a number as it is.
const GENERAL: [&str; 6] = [
    "General",
    "GENERAL",
    "general",
    "G/標準",
    "G/通用格式",
    "G/표준",
];

/// What a number is shown as.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Shown {
    #[default]
    Plain,
    /// It is multiplied by 100.
    Percent,
    /// A date or a time.
    Date,
}

impl Shown {
    /// The formats that a workbook need not define, in all languages.
    pub fn built_in(id: u32) -> Shown {
        match id {
            9 | 10 | 67 | 68 => Shown::Percent,
            14..=22 | 27..=36 | 45..=47 | 50..=58 | 71..=81 => Shown::Date,
            _ => Shown::Plain,
        }
    }
}

/// The sections of a format, which `;` separates.
pub struct NumberFormat {
    for_numbers: Vec<Section>,
    /// The one with `@`.
    for_text: Option<Section>,
}

#[derive(Clone, Default)]
struct Section {
    shown: Shown,
    condition: Option<Condition>,
    /// The text before the first place for a digit.
    before: String,
    /// From the first place for a digit to the last: each as `0`, `#` or `?`, and what is among them.
    places: String,
    after: String,
    takes_text: bool,
}

/// Such as `[<=1]`.
#[derive(Clone)]
struct Condition {
    signs: String,
    limit: f64,
}

impl NumberFormat {
    pub fn parse(code: &str) -> NumberFormat {
        let code = GENERAL
            .iter()
            .fold(code.to_owned(), |code, name| code.replace(name, "G"));
        let mut characters = code.chars();
        let mut sections = Vec::new();
        let mut section = Section::default();
        while let Some(character) = characters.next() {
            let mut take_until =
                |end| -> String { characters.by_ref().take_while(|c| *c != end).collect() };
            match character {
                ';' => sections.push(std::mem::take(&mut section)),
                '[' => section.read_brackets(&take_until(']').to_lowercase()),
                '"' => section.after += &take_until('"'),
                '\\' => section.after.extend(characters.next()),
                // These only make room, as wide as the next character.
                '_' | '*' => drop(characters.next()),
                _ => section.read_sign(character),
            }
        }
        sections.push(section);
        let for_text = sections.last().filter(|last| last.takes_text).cloned();
        if for_text.is_some() && sections.len() > 1 {
            sections.pop();
        }
        NumberFormat {
            for_numbers: sections,
            for_text,
        }
    }

    /// With no conditions the first section is for positive numbers, and it stands for them all.
    pub fn shows(&self, number: f64) -> Shown {
        let applies = |section: &&Section| section.meets(number).unwrap_or(true);
        let section = self.for_numbers.iter().find(applies);
        section.map_or(Shown::Plain, |section| section.shown)
    }

    /// The number with the text that the format adds, if that counts.
    pub fn number_with_text(&self, number: f64) -> Option<String> {
        let count = self.for_numbers.len();
        for (index, section) in self.for_numbers.iter().enumerate() {
            let applies_by_position = match (index, count) {
                _ if index + 1 == count => true,
                (0, 2) => number >= 0.0,
                (0, _) => number > 0.0,
                (1, _) => number < 0.0,
                _ => true,
            };
            if section.meets(number).unwrap_or(applies_by_position) {
                // A section that is only for negative numbers writes any sign itself.
                let is_for_negatives = match &section.condition {
                    Some(condition) => condition.signs == "<" && condition.limit <= 0.0,
                    None => index == 1 && (count > 2 || self.for_numbers[0].condition.is_none()),
                };
                return section.write(if is_for_negatives {
                    number.abs()
                } else {
                    number
                });
            }
        }
        None
    }

    /// A cell's own text with the text that the format adds, if that counts.
    pub fn text_with_text(&self, text: &str) -> Option<String> {
        let section = self.for_text.as_ref().filter(|_| !text.trim().is_empty())?;
        with_text(&section.before, text, &section.after)
    }
}

impl Section {
    /// Takes in a character that is not in quotes.
    fn read_sign(&mut self, sign: char) {
        let is_first = self.places.is_empty();
        match sign.to_ascii_lowercase() {
            '0' | '#' | '?' => self.add_place(sign),
            // The `g` stands for `General`.
            '@' | 'g' if is_first => {
                self.takes_text = sign == '@';
                self.add_place('0');
            }
            '.' | ',' | '/' if self.after.is_empty() && !is_first => self.places.push(sign),
            '.' if is_first && !self.after.ends_with(char::is_alphabetic) => self.add_place('.'),
            // The denominator of a fraction such as `?/8`.
            '1'..='9' if self.places.contains('/') && self.after.is_empty() => {}
            'd' | 'm' | 'y' | 'h' | 's' if is_first => self.shown = Shown::Date,
            '%' => {
                self.shown = Shown::Percent;
                self.after.push(sign);
            }
            _ => self.after.push(sign),
        }
    }

    fn add_place(&mut self, place: char) {
        let text = std::mem::take(&mut self.after);
        if self.places.is_empty() {
            self.before = text;
        } else if matches!(&*text, "E+" | "E-" | "e+" | "e-") {
            // The places of an exponent are ignored, as those of decimals are.
            self.places.push('.');
        } else {
            self.places += &text;
        }
        self.places.push(place);
    }

    /// Whether the number meets the condition, if there is one.
    fn meets(&self, number: f64) -> Option<bool> {
        self.condition.as_ref().map(|it| it.holds(number))
    }

    fn write(&self, number: f64) -> Option<String> {
        let number = match self.shown {
            Shown::Date => return None,
            _ if self.places.is_empty() => return added_text::alone(&self.after),
            Shown::Percent => number * 100.0,
            Shown::Plain => number,
        };
        // Each comma at the end counts in thousands.
        let places = self.places.trim_end_matches(',');
        let thousands = (self.places.len() - places.len()) as i32;
        let number = number / 1000_f64.powi(thousands);
        let is_fraction = places.contains("?/") || places.contains("#/");
        let digits = if is_fraction {
            fraction_text(number)
        } else {
            fill_places(places, number)
        };
        let is_code = added_text::splits_digits(places);
        with_text(&self.before, &digits, &self.after).or(is_code.then_some(digits))
    }

    /// Brackets hold a condition, a unit of elapsed time, a colour or a language.
    fn read_brackets(&mut self, text: &str) {
        let limit = text.trim_start_matches(['<', '=', '>']);
        let signs = text[..text.len() - limit.len()].to_owned();
        if matches!(text, "h" | "hh" | "m" | "mm" | "s" | "ss") {
            self.shown = Shown::Date;
        } else if !signs.is_empty()
            && let Ok(limit) = limit.trim().parse()
        {
            self.condition = Some(Condition { signs, limit });
        }
    }
}

impl Condition {
    fn holds(&self, number: f64) -> bool {
        match number.partial_cmp(&self.limit) {
            Some(Ordering::Less) => self.signs.contains('<'),
            Some(Ordering::Equal) => self.signs.contains('='),
            Some(Ordering::Greater) => self.signs.contains('>'),
            None => false,
        }
    }
}

/// The number with its leading zeros and any text among its whole digits, and with all its decimals.
fn fill_places(places: &str, number: f64) -> String {
    let text = plain_text(number.abs());
    let (whole, decimals) = text.split_at(text.find('.').unwrap_or(text.len()));
    let (whole_places, _) = places.split_once('.').unwrap_or((places, ""));
    let mut digits: Vec<char> = whole.chars().collect();
    let mut filled = String::new();
    for place in whole_places.chars().rev() {
        match place {
            '0' => filled.push(digits.pop().unwrap_or('0')),
            '#' | '?' => filled.extend(digits.pop()),
            ',' | ' ' => {}
            text => filled.push(text),
        }
    }
    digits.extend(filled.chars().rev());
    let sign = if number < 0.0 { "-" } else { "" };
    format!("{sign}{}{decimals}", String::from_iter(digits))
}

/// Such as `1 1/2`, if the number is exactly some sixty-fourths.
fn fraction_text(number: f64) -> String {
    let part = number.fract();
    let mut denominators = [2.0, 4.0, 8.0, 16.0, 32.0, 64.0].into_iter();
    match denominators.find(|denominator| part > 0.0 && (part * denominator).fract() == 0.0) {
        Some(denominator) if number < 1.0 => format!("{}/{denominator}", part * denominator),
        Some(denominator) => format!("{} {}/{denominator}", number.trunc(), part * denominator),
        None => plain_text(number),
    }
}
