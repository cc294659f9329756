//! The result for one sample.

use std::sync::Arc;

use super::ratings::RatingResult;
use super::{Details, PossibleResults};
use crate::exact::Num;
use crate::rules::{Class, Group, Rating};

/// What stands for the symbol where a soil has no class.
pub(crate) const NO_CLASS: &str = "no class";

/// What a rule set makes of one sample.
#[derive(Clone, Debug)]
pub struct Classification<'r> {
    pub(super) verdict: Verdict<'r>,
    /// `None` under rules that have no outputs and no template for a designation.
    pub(super) details: Option<Box<Details>>,
    /// `None` under rules that have no ratings.
    pub(super) ratings: Option<Box<Ratings<'r>>>,
    pub(super) warnings: Vec<String>,
}

#[derive(Clone, Debug)]
pub(super) struct Ratings<'r> {
    questions: &'r [Rating],
    /// One for each question.
    results: Arc<[RatingResult]>,
    /// The columns that the class and its outputs need, and then those that only a rating needs.
    all_needs: Vec<String>,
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

impl<'r> Classification<'r> {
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

    /// The value of each rating of the rules, by name. One is `None` if a missing test could change
    /// it, or if the soil falls into a gap or an overlap of its branches, which gives a warning.
    pub fn ratings(&self) -> impl Iterator<Item = (&str, Option<&str>)> {
        self.rating_results()
            .map(|(rating, result)| (rating.name.as_str(), result.value.as_deref()))
    }

    /// The value of the rating with this name, if it has one.
    pub fn rating(&self, name: &str) -> Option<&str> {
        let (_, value) = self.ratings().find(|(other, _)| *other == name)?;
        value
    }

    pub(crate) fn rating_results(&self) -> impl Iterator<Item = (&Rating, &RatingResult)> {
        let ratings = self.ratings.iter();
        ratings.flat_map(|it| it.questions.iter().zip(it.results.iter()))
    }

    /// Adds the result of each rating, with its needs and warnings.
    pub(super) fn set_ratings(&mut self, questions: &'r [Rating], results: Arc<[RatingResult]>) {
        let mut all_needs = self.class_needs().to_vec();
        for result in results.iter() {
            add_new(&mut all_needs, &result.needs);
            add_new(&mut self.warnings, &result.warnings);
        }
        self.ratings = Some(Box::new(Ratings {
            questions,
            results,
            all_needs,
        }));
    }

    /// Every group that the missing tests could give, sorted; empty when the result is complete.
    pub fn candidates(&self) -> &[Group] {
        self.undecided()
            .map_or(&[], |possible| &possible.candidates)
    }

    /// The columns that would decide among the candidates, such as `"ll"`, and those that an
    /// output, the designation or a rating lacks.
    pub fn needs(&self) -> &[String] {
        match &self.ratings {
            Some(ratings) => &ratings.all_needs,
            None => self.class_needs(),
        }
    }

    /// [`Classification::needs`], without the columns that only a rating needs.
    pub(crate) fn class_needs(&self) -> &[String] {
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

fn add_new(list: &mut Vec<String>, more: &[String]) {
    for item in more {
        if !list.contains(item) {
            list.push(item.clone());
        }
    }
}
