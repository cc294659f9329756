//! What a group of edits would do if it were the only one made.

use std::borrow::Cow;

use serde::Serialize;

use super::Pair;
use super::diff::Comparison;
use super::impact::{Impact, Scope};
use super::sides::Sides;
use crate::region::NotProved;
use crate::rules::RuleSet;

/// The effect of one group of edits on the old rules.
#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
pub(crate) enum Alone {
    Proved(Box<Impact>),
    Unfinished { not_proved: String },
}

impl Comparison<'_, '_> {
    /// `edited` is the old rules with only one group made. It fails only if it is cancelled.
    pub fn alone(&self, edited: &RuleSet) -> Result<Alone, NotProved> {
        Ok(match self.impact_of(edited) {
            Ok(impact) => Alone::Proved(Box::new(impact)),
            Err(reason) => Alone::Unfinished {
                not_proved: reason.unless_cancelled()?,
            },
        })
    }

    fn impact_of(&self, edited: &RuleSet) -> Result<Impact, NotProved> {
        let pair = Pair {
            originals: Sides {
                old: self.pair.originals.old,
                new: edited,
            },
            aligned: Sides {
                old: Cow::Borrowed(self.walkers.old.rules),
                new: Cow::Borrowed(edited),
            },
        };
        let comparison = Comparison::over(self.every_soil.clone(), &pair, self.budget)?;
        let parts = comparison.blamed_on(None)?;
        comparison.impact(None, &parts, |_| true, Scope::default())
    }
}
