//! Sentences that name a setting, which each front end spells in its own way.

use std::fmt;
use std::ops::Range;

/// Something that the user can set, and that a message may ask for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Setting {
    /// Which column is read as which input.
    Map,
    /// The sheet of a workbook.
    Sheet,
    /// The decimal mark.
    Decimal,
    /// The encoding of a text file.
    Encoding,
    /// Whether percentages run to 100 or to 1.
    Scale,
    /// The unit of sieves that are named by a bare number.
    SieveUnit,
    /// What is written against each sieve.
    SieveValues,
    /// Whether a sample without limits takes those of another at the same hole and depth.
    PairLimits,
    /// Whether a curve is read across a gap of any width.
    Estimate,
    /// The id of the one sample to take.
    Id,
    /// The position of the one sample to take.
    Row,
    /// The column of labels to check against the tests.
    Against,
    /// Whether borderline symbols are given.
    Borderline,
    /// The most steps that an analysis may take.
    Budget,
    /// Whether a comparison gives every finding in full.
    Full,
    /// The shape of a table.
    Layout,
    /// The cells that hold the table.
    Range,
    /// How many rows at the top of a table are headers.
    HeaderRows,
    /// One cell that gives an input to every sample of its sheet.
    Cell,
    /// Whether every visible sheet is read.
    AllSheets,
    /// Whether the samples of several tables follow one another.
    Stack,
    /// Whether tables are joined even across projects.
    Join,
    /// What a plastic limit of 0 means.
    ZeroLimits,
    /// The column of another program's symbols.
    Answers,
    /// Whether samples are classified on whole percentages and limits.
    Round,
    /// Whether a comparison gives the matrix of symbols.
    Matrix,
}

/// How a front end writes a setting, with the value to give it if the message suggests one.
pub type Spelling = fn(Setting, Option<&str>) -> String;

impl Setting {
    /// The setting's name in lower case, such as `sieve_unit`.
    pub fn name(self) -> &'static str {
        match self {
            Setting::Map => "map",
            Setting::Sheet => "sheet",
            Setting::Decimal => "decimal",
            Setting::Encoding => "encoding",
            Setting::Scale => "scale",
            Setting::SieveUnit => "sieve_unit",
            Setting::SieveValues => "sieve_values",
            Setting::PairLimits => "pair_limits",
            Setting::Estimate => "estimate",
            Setting::Id => "id",
            Setting::Row => "row",
            Setting::Against => "against",
            Setting::Borderline => "borderline",
            Setting::Budget => "budget",
            Setting::Full => "full",
            Setting::Matrix => "matrix",
            Setting::Layout => "layout",
            Setting::Range => "range",
            Setting::HeaderRows => "header_rows",
            Setting::Cell => "cell",
            Setting::AllSheets => "all_sheets",
            Setting::Stack => "stack",
            Setting::Join => "join",
            Setting::ZeroLimits => "zero_limits",
            Setting::Answers => "answers",
            Setting::Round => "round",
        }
    }

    /// The setting with a suggested value, as a part of a message.
    pub fn with_value(self, value: impl Into<String>) -> Message {
        Message::of_setting(self, Some(value.into()))
    }

    /// The [`Spelling`] that belongs to no front end: `` `scale: fraction` ``.
    pub fn spell_plainly(self, value: Option<&str>) -> String {
        match value {
            Some(value) => format!("`{}: {value}`", self.name()),
            None => format!("`{}`", self.name()),
        }
    }
}

/// A sentence for people. It displays any setting in it plainly; [`Message::spelled`] writes
/// those as one front end does.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Message {
    text: String,
    mentions: Vec<Mention>,
}

/// A setting, and the bytes of the text that name it.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Mention {
    span: Range<usize>,
    setting: Setting,
    value: Option<String>,
}

impl Message {
    fn of_setting(setting: Setting, value: Option<String>) -> Message {
        let text = setting.spell_plainly(value.as_deref());
        let mention = Mention {
            span: 0..text.len(),
            setting,
            value,
        };
        Message {
            text,
            mentions: vec![mention],
        }
    }

    /// The sentence, with its settings spelled plainly.
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// Each setting that the sentence names, with the value that it suggests.
    pub fn settings(&self) -> impl Iterator<Item = (Setting, Option<&str>)> {
        self.mentions
            .iter()
            .map(|mention| (mention.setting, mention.value.as_deref()))
    }

    /// The sentence, with its settings written by `spelling`.
    pub fn spelled(&self, spelling: Spelling) -> String {
        let mut spelled = String::new();
        let mut copied = 0;
        for mention in &self.mentions {
            let between = &self.text[copied..mention.span.start];
            let setting = spelling(mention.setting, mention.value.as_deref());
            // Settings in a row share one pair of backticks, so that they can be copied together.
            match setting.strip_prefix('`') {
                Some(rest) if copied > 0 && between == " " && spelled.ends_with('`') => {
                    spelled.pop();
                    spelled.extend([between, rest]);
                }
                Some(_) if copied > 0 && between == " " => spelled.extend([" and ", &setting]),
                _ => spelled.extend([between, &setting]),
            }
            copied = mention.span.end;
        }
        spelled + &self.text[copied..]
    }

    /// The message, followed by more text, a setting or another message.
    #[must_use]
    pub fn then(mut self, more: impl Into<Message>) -> Message {
        let more = more.into();
        let offset = self.text.len();
        self.text += &more.text;
        for mut mention in more.mentions {
            mention.span = mention.span.start + offset..mention.span.end + offset;
            self.mentions.push(mention);
        }
        self
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl From<String> for Message {
    fn from(text: String) -> Message {
        Message {
            text,
            mentions: Vec::new(),
        }
    }
}

impl From<&str> for Message {
    fn from(text: &str) -> Message {
        text.to_owned().into()
    }
}

impl From<Setting> for Message {
    fn from(setting: Setting) -> Message {
        Message::of_setting(setting, None)
    }
}

/// Joins text, settings and messages: `message!["give ", Setting::Scale.with_value("percent")]`.
macro_rules! message {
    ($($part:expr),* $(,)?) => {
        $crate::message::Message::default()$(.then($part))*
    };
}
pub(crate) use message;

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_front_end_spells_the_settings_and_leaves_other_text_alone() {
        let message = message![
            "`scale` is odd; give ",
            Setting::Scale.with_value("percent"),
            " or ",
            Setting::Map
        ];
        assert_eq!(
            message.as_str(),
            "`scale` is odd; give `scale: percent` or `map`"
        );
        let shout: Spelling =
            |setting, value| format!("{}={}", setting.name().to_uppercase(), value.unwrap_or("?"));
        assert_eq!(
            message.spelled(shout),
            "`scale` is odd; give SCALE=percent or MAP=?"
        );
    }
}
