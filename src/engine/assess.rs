//! Everything that is reported about one row of a table.

use std::collections::HashMap;
use std::sync::Arc;

use super::ratings::{self, RatingResult};
use super::{Audit, Classification, ClassifyError, NO_CLASS, PossibleResults, audit, nearby};
use crate::exact::Num;
use crate::message::{Setting, Spelling};
use crate::rules::RuleSet;
use crate::sample::{Declaration, Field, Fingerprint, Origin, RowError, Sample};

/// The most candidates remembered, which keeps memory flat however long the table is.
const MEMO_SIZE: usize = 40_000;

/// The memory that an entry takes apart from its candidates, counted in candidates.
const ENTRY_SIZE: usize = 4;

/// For a table shorter than this, recording the shortcut would take more time than it saves.
const SHORTCUT_FROM: u64 = 2000;

/// The options of an assessment.
#[derive(Clone, Copy)]
pub(crate) struct AssessOptions {
    /// Classify on whole percentages and limits.
    pub round: bool,
    /// Work out the borderline symbol.
    pub borderline: bool,
    /// How warnings and errors name a setting.
    pub spelling: Spelling,
}

impl Default for AssessOptions {
    fn default() -> AssessOptions {
        AssessOptions {
            round: false,
            borderline: false,
            spelling: Setting::spell_plainly,
        }
    }
}

/// How far a row could be classified.
#[derive(Clone, Copy, PartialEq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Status {
    Ok,
    Incomplete,
    Error,
}

impl Status {
    pub fn word(self) -> &'static str {
        match self {
            Status::Ok => "ok",
            Status::Incomplete => "incomplete",
            Status::Error => "error",
        }
    }
}

/// The result for one row.
pub(crate) struct Assessment<'r> {
    pub result: Result<Classification<'r>, RowError>,
    /// Whether the row is incomplete because it has no tests at all.
    pub is_untested: bool,
    /// Whether the result relies on an estimate across a gap in the curve.
    pub is_estimated: bool,
    /// A remark that such an estimate would complete the result, if it would.
    pub estimate_hint: Option<String>,
    pub borderline: Option<String>,
    /// What the result was before rounding, if rounding changed it.
    pub unrounded: Option<String>,
    /// What the tests say of the row's label, if it has one.
    pub audit: Option<Audit>,
    /// The declared inputs whose defaults were assumed.
    pub defaults: Vec<&'r Declaration>,
}

impl Assessment<'_> {
    fn in_error(error: RowError) -> Self {
        Assessment {
            result: Err(error),
            is_untested: false,
            is_estimated: false,
            estimate_hint: None,
            borderline: None,
            unrounded: None,
            audit: None,
            defaults: Vec::new(),
        }
    }

    /// What would help with an incomplete result, in a few words.
    pub fn advice(&self) -> Option<&str> {
        let result = self.result.as_ref().ok().filter(|_| !self.is_untested)?;
        self.estimate_hint.as_deref().or(result.advice())
    }

    pub fn status(&self) -> Status {
        match &self.result {
            Ok(result) if result.is_complete() => Status::Ok,
            Ok(_) => Status::Incomplete,
            Err(_) => Status::Error,
        }
    }
}

impl Classification<'_> {
    /// The symbol as it is written on a log, or the bare symbol while that is all that is known.
    pub(crate) fn written_symbol(&self) -> Option<&str> {
        self.designation().or(self.symbol())
    }

    /// The result in a few words, with the designation in place of the symbol.
    pub(crate) fn headline(&self) -> String {
        match (self.written_symbol(), self.name()) {
            (Some(symbol), Some(name)) => format!("{symbol}, {name}"),
            (Some(symbol), None) => symbol.to_owned(),
            (None, _) => self.summary(),
        }
    }

    /// Warns of what rounding has changed. If that is the class, gives it as it was `before`.
    fn warn_of_rounding(&mut self, before: Option<Classification>) -> Option<String> {
        let headline = before.as_ref().map_or(NO_CLASS.into(), |it| it.headline());
        let unrounded = (headline != self.headline()).then_some(headline);
        if let Some(was) = &unrounded {
            self.warn(format!("rounding changed the result, which was {was}"));
        }
        for (name, value) in before.iter().flat_map(Classification::ratings) {
            if value != self.rating(name) {
                let was = value.map_or("had no value".into(), |it| format!("was {it}"));
                self.warn(format!("rounding changed rating `{name}`, which {was}"));
            }
        }
        unrounded
    }

    /// The value of the output with this name, if it has one.
    pub(crate) fn output(&self, name: &str) -> Option<&Num> {
        let (_, value) = self
            .exact_outputs()
            .iter()
            .find(|(other, _)| other == name)?;
        value.as_ref()
    }
}

/// Assesses the rows of one table. Incomplete rows repeat a great deal, so it remembers them.
pub(crate) struct Assessor<'r> {
    rules: &'r RuleSet,
    extras: AssessOptions,
    memo: HashMap<Fingerprint, Arc<PossibleResults>>,
    /// The ratings of some of the samples in `memo`.
    ratings_memo: HashMap<Fingerprint, Arc<[RatingResult]>>,
    /// The size of `memo`, counted in candidates.
    remembered: usize,
    seen: u64,
}

impl<'r> Assessor<'r> {
    pub fn new(rules: &'r RuleSet, extras: AssessOptions) -> Assessor<'r> {
        Assessor {
            rules,
            extras,
            memo: HashMap::new(),
            ratings_memo: HashMap::new(),
            remembered: 0,
            seen: 0,
        }
    }

    /// Leaves `sample` as it was used: derived for these rules, rounded if that was asked for, and with
    /// any error in the front end's spelling. `line` is `None` for a sample that is not from a file, and `label`
    /// is empty if there is no logged label to check.
    #[inline]
    pub fn assess(
        &mut self,
        sample: &mut Result<Sample, RowError>,
        line: Option<u64>,
        label: &str,
    ) -> Assessment<'r> {
        let sample = match sample {
            Ok(sample) => sample,
            Err(error) => {
                *error = error.spelled(self.extras.spelling);
                return Assessment::in_error(error.clone());
            }
        };
        self.try_assess(sample, label).unwrap_or_else(|error| {
            let message = match line {
                Some(line) => format!("line {line}: {error}"),
                None => error.to_string(),
            };
            Assessment::in_error(RowError::new(message, line, None))
        })
    }

    #[inline(always)]
    fn try_assess(
        &mut self,
        sample: &mut Sample,
        label: &str,
    ) -> Result<Assessment<'r>, ClassifyError> {
        if *sample.scheme() != self.rules.scheme {
            *sample = sample.under(&self.rules.scheme)?.into_owned();
        }
        let mut is_estimated = false;
        if sample.allows_estimates()
            && let Some(estimated) = self.rules.with_estimates(sample)
        {
            *sample = estimated;
            is_estimated = true;
        }
        let mut before_rounding = None;
        if self.extras.round {
            before_rounding = Some(self.classify(sample));
            *sample = sample.rounded();
        }
        let mut result = self.classify(sample)?;
        let unrounded = before_rounding.and_then(|before| result.warn_of_rounding(before.ok()));
        let mut borderline = None;
        if self.extras.borderline
            && let Some(symbol) = result.symbol()
        {
            borderline = nearby::borderline(self.rules, sample, symbol)?;
        }
        let mut audit = None;
        if !label.is_empty() {
            audit = Some(audit::audit(self.rules, sample, label)?);
        }
        let mut estimate_hint = None;
        if !result.is_complete() && self.rules.estimates_would_settle(sample, &result) {
            let setting = (self.extras.spelling)(Setting::Estimate, None);
            estimate_hint = Some(format!("{setting} would settle it"));
        }
        Ok(Assessment {
            is_estimated,
            estimate_hint,
            is_untested: !result.is_complete() && sample.is_untested(),
            result: Ok(result),
            borderline,
            unrounded,
            audit,
            defaults: self.assumed_defaults(sample),
        })
    }

    fn assumed_defaults(&self, sample: &Sample) -> Vec<&'r Declaration> {
        let mut assumed = Vec::new();
        for (input, declaration) in self.rules.scheme.declared() {
            let origin = sample.origin(Field::Declared(input));
            if declaration.default.is_some() && origin == Origin::Assumed {
                assumed.push(declaration);
            }
        }
        assumed
    }

    fn classify(&mut self, sample: &Sample) -> Result<Classification<'r>, ClassifyError> {
        let rules = self.rules;
        self.seen += 1;
        let decided = if self.seen > SHORTCUT_FROM {
            rules.decide_class(sample)
        } else {
            None
        };
        let spelling = self.extras.spelling;
        if rules.ratings.is_empty() {
            return rules.classify_with(sample, decided, spelling, || self.explore(sample));
        }
        let mut result = rules.classify_with(sample, decided, spelling, || self.explore(sample))?;
        let ratings = self.rate(sample, result.symbol());
        result.set_ratings(&rules.ratings, ratings);
        Ok(result)
    }

    /// The ratings of a sample. With no symbol they take a walk of the tree, so those are remembered.
    fn rate(&mut self, sample: &Sample, symbol: Option<&str>) -> Arc<[RatingResult]> {
        let rules = self.rules;
        let rate = || ratings::rate(rules, sample, symbol).into();
        if symbol.is_none()
            && let Some(key) = sample.fingerprint()
        {
            return self.ratings_memo.entry(key).or_insert_with(rate).clone();
        }
        rate()
    }

    /// What is still possible for an incomplete sample, from memory if it has been seen before.
    fn explore(&mut self, sample: &Sample) -> Result<Arc<PossibleResults>, ClassifyError> {
        let Some(key) = sample.fingerprint() else {
            return Ok(Arc::new(self.rules.explore(sample)?));
        };
        if let Some(known) = self.memo.get(&key) {
            return Ok(known.clone());
        }
        let possible = Arc::new(self.rules.explore(sample)?);
        if self.remembered > MEMO_SIZE {
            self.memo = HashMap::new();
            self.ratings_memo = HashMap::new();
            self.remembered = 0;
        }
        self.remembered += ENTRY_SIZE + possible.candidates.len();
        self.memo.insert(key, possible.clone());
        Ok(possible)
    }
}
