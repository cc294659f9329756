//! Tests that a rule set declares, beyond the built-in ones.

use super::{CellError, InputKind, Reading, fold};
use crate::exact::{Interval, Num};

/// An entry of `[inputs]`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Declaration {
    pub name: String,
    pub kind: InputKind,
    /// Its name in a sentence.
    pub label: String,
    pub unit: Option<String>,
    /// Other headers that its column may have.
    pub headers: Vec<String>,
    pub range: Interval,
    /// Empty unless it is of the kind [`InputKind::Levels`].
    pub levels: Vec<String>,
    /// The value to assume when it was not tested.
    pub default: Option<Num>,
}

impl Declaration {
    /// The position of a level, in any letter case.
    pub fn position(&self, word: &str) -> Option<Num> {
        let word = word.trim().to_lowercase();
        let mut levels = self.levels.iter();
        let position = levels.position(|level| level.to_lowercase() == word)?;
        Some(Num::int(position as i64))
    }

    /// The level at a position.
    pub fn level(&self, position: &Num) -> Option<&str> {
        let level = self.levels.get(position.to_f64() as usize)?;
        Some(level)
    }

    /// Its default for people: a level, or a number with its unit.
    pub fn default_text(&self) -> Option<String> {
        let default = self.default.as_ref()?;
        Some(match (self.level(default), &self.unit) {
            (Some(level), _) => level.to_owned(),
            (None, Some(unit)) => format!("{} {unit}", default.exact()),
            (None, None) => default.exact(),
        })
    }

    /// Reads a cell that should hold a level. A level wins over the spellings of "missing".
    pub(super) fn read_level(&self, text: &str) -> Result<Reading, CellError> {
        if let Some(position) = self.position(text) {
            return Ok(Reading::Value(position));
        }
        let without_accents = fold(text.trim());
        let mut alike = (0..)
            .zip(&self.levels)
            .filter(|(_, level)| fold(level) == without_accents);
        if let (Some((position, _)), None) = (alike.next(), alike.next()) {
            return Ok(Reading::Value(Num::int(position)));
        }
        Reading::absent(text.trim()).unwrap_or_else(|| {
            let levels = format!("`{}`", self.levels.join("`, `"));
            Err(CellError::NotALevel(Box::new(levels)))
        })
    }

    /// Whether the two could not be one test. Their labels, headers and defaults do not matter.
    pub fn conflicts_with(&self, other: &Declaration) -> bool {
        let levels = |it: &Declaration| -> Vec<String> {
            it.levels.iter().map(|level| level.to_lowercase()).collect()
        };
        let units = self.unit.as_ref().zip(other.unit.as_ref());
        self.kind != other.kind
            || self.range != other.range
            || levels(self) != levels(other)
            || units.is_some_and(|(ours, theirs)| ours != theirs)
    }
}
