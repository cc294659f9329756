//! The result for one sample.

use std::sync::Arc;

use super::{Details, PossibleResults};
use crate::exact::Num;
use crate::rules::{Class, Group};

/// What stands for the symbol where a soil has no class.
pub(crate) const NO_CLASS: &str = "no class";

/// What a rule set makes of one sample.
#[derive(Clone, Debug)]
pub struct Classification<'r> {
    pub(super) verdict: Verdict<'r>,
    /// `None` under rules that have no outputs and no template for a designation.
    pub(super) details: Option<Box<Details>>,
    pub(super) warnings: Vec<String>,
}

#[derive(Clone, Debug)]
pub(super) enum Verdict<'r> {
    /// By the shortcut.
    Decided(&'r Class),
    /// By the interpreter.
    Followed(Box<Class>),
    /// By a walk of every soil that fits.
    Explored(Arc<PossibleResults>),
}

impl Classification<'_> {
    /// Whether both the symbol and the name are known.
    pub fn is_complete(&self) -> bool {
        self.undecided().is_none()
    }

    /// The group symbol, if every remaining candidate agrees on it.
    pub fn symbol(&self) -> Option<&str> {
        match &self.verdict {
            Verdict::Decided(class) => Some(&class.group.symbol),
            Verdict::Followed(class) => Some(&class.group.symbol),
            Verdict::Explored(possible) => possible.agreed(|group| &group.symbol),
        }
    }

    /// The group name, if every remaining candidate agrees on it.
    pub fn name(&self) -> Option<&str> {
        match &self.verdict {
            Verdict::Decided(class) => Some(&class.group.name),
            Verdict::Followed(class) => Some(&class.group.name),
            Verdict::Explored(possible) => possible.agreed(|group| &group.name),
        }
    }

    /// The symbol as it is written on a log, such as `A-6(10)`, if every remaining candidate agrees
    /// on it. Under rules with no template for it, it is the symbol.
    pub fn designation(&self) -> Option<&str> {
        match &self.details {
            Some(details) => details.designation.as_deref(),
            None => self.symbol(),
        }
    }

    /// The numbers that the rules report with the class, by name. One that needs a missing test is `None`.
    pub fn outputs(&self) -> impl Iterator<Item = (&str, Option<f64>)> {
        let outputs = self.exact_outputs().iter();
        outputs.map(|(name, value)| (name.as_str(), value.as_ref().map(Num::to_f64)))
    }

    pub(crate) fn exact_outputs(&self) -> &[(String, Option<Num>)] {
        self.details
            .as_ref()
            .map_or(&[], |details| &details.outputs)
    }

    /// Every group that the missing tests could give, sorted; empty when the result is complete.
    pub fn candidates(&self) -> &[Group] {
        self.undecided()
            .map_or(&[], |possible| &possible.candidates)
    }

    /// The columns that would decide among the candidates, such as `"ll"`, and those that an
    /// output or the designation lacks.
    pub fn needs(&self) -> &[String] {
        if let Some(details) = &self.details {
            return &details.needs;
        }
        self.undecided().map_or(&[], |possible| &possible.needs)
    }

    /// When many symbols are possible, a few words for people on what is known and which test would
    /// help most.
    pub fn advice(&self) -> Option<&str> {
        self.undecided()?.advice.as_deref()
    }

    /// Remarks on the tests. They never change the result.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    pub(crate) fn warn(&mut self, warning: String) {
        self.warnings.push(warning);
    }

    /// The result in a few words: the symbol and name, or else the possible symbols.
    pub(crate) fn summary(&self) -> String {
        match (self.symbol(), self.name()) {
            (Some(symbol), Some(name)) => format!("{symbol}, {name}"),
            _ => self.symbols().join(" or "),
        }
    }

    /// Each symbol that is possible.
    pub(crate) fn symbols(&self) -> Vec<&str> {
        let mut symbols: Vec<&str> = self
            .candidates()
            .iter()
            .map(|group| group.symbol.as_str())
            .chain(self.symbol())
            .collect();
        symbols.dedup();
        symbols
    }

    fn undecided(&self) -> Option<&PossibleResults> {
        match &self.verdict {
            Verdict::Explored(possible) if possible.candidates.len() > 1 || possible.may_fail => {
                Some(possible)
            }
            _ => None,
        }
    }
}
