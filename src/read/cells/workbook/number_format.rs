//! What an Excel number format, such as `0.0%` or `d-mmm`, makes of a number.

use std::cmp::Ordering;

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
pub struct NumberFormat(Vec<Section>);

#[derive(Default)]
struct Section {
    shown: Shown,
    condition: Option<Condition>,
    has_digits: bool,
}

/// Such as `[<=1]`.
struct Condition {
    signs: String,
    limit: f64,
}

impl NumberFormat {
    pub fn parse(code: &str) -> NumberFormat {
        let code = code.to_lowercase();
        let mut characters = code.chars();
        let mut sections = Vec::new();
        let mut section = Section::default();
        while let Some(character) = characters.next() {
            let mut take_until =
                |end| -> String { characters.by_ref().take_while(|c| *c != end).collect() };
            match character {
                ';' => sections.push(std::mem::take(&mut section)),
                '[' => section.read_brackets(&take_until(']')),
                // Text in quotes, and a character after one of these signs, is only displayed.
                '"' => drop(take_until('"')),
                '\\' | '_' | '*' => drop(characters.next()),
                '%' => section.shown = Shown::Percent,
                // The `g` is that of `General`.
                '0' | '#' | '?' | 'g' => section.has_digits = true,
                'd' | 'm' | 'y' | 'h' | 's' if !section.has_digits => section.shown = Shown::Date,
                _ => {}
            }
        }
        sections.push(section);
        NumberFormat(sections)
    }

    /// With no conditions the first section is for positive numbers, and it stands for them all.
    pub fn shows(&self, number: f64) -> Shown {
        let applies = |section: &&Section| match &section.condition {
            Some(condition) => condition.holds(number),
            None => true,
        };
        let section = self.0.iter().find(applies);
        section.map_or(Shown::Plain, |section| section.shown)
    }
}

impl Section {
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_signs_that_are_not_text_count() {
        for (code, number, shown) in [
            ("General", 1.0, Shown::Plain),
            ("0.0 %", 1.0, Shown::Percent),
            (r#"0"%""#, 1.0, Shown::Plain),
            (r"0\%_%", 1.0, Shown::Plain),
            (r#"[Red]0.0" mm""#, 1.0, Shown::Plain),
            ("[<=1]0%;0", 1.0, Shown::Percent),
            ("[<=1]0%;0", 65.0, Shown::Plain),
            ("[$-409]d-mmm;@", 1.0, Shown::Date),
            ("[h]:mm:ss.0", 1.0, Shown::Date),
        ] {
            assert_eq!(NumberFormat::parse(code).shows(number), shown, "{code}");
        }
    }
}
