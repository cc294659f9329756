//! Pairs each grading of a sample with the sets of limits that may be of the same soil.

use std::collections::HashMap;
use std::hash::Hash;

use super::limit_sets::{LimitsTest, LoneOvenDried};
use super::specimen::{Pair, SpecimenTest, pair_by_depth};
use super::{curve_parts, limit_sets};
use crate::message::{Message, Setting, message};
use crate::read::error::line_error;
use crate::read::grid::{BuiltSample, assemble};
use crate::read::headers::Context;
use crate::read::plan::NumberStyle;
use crate::sample::{DecimalMark, RowError, Sample, Scheme};

/// More rows than this for one sample must be a fault in the file.
const MAX_PAIRINGS: usize = 100;

/// A sample of an exchange file, with its tests.
pub struct TestedSample<'g, Level> {
    /// Those that are not empty make its id.
    pub name_parts: Vec<&'g str>,
    /// Its hole and depth, which other samples may share.
    pub level: Option<Level>,
    pub line: u64,
    /// What to show under the table's headers.
    pub cells: Vec<&'g str>,
    pub tests: SampleTests<'g>,
}

/// The tests of one sample.
#[derive(Default)]
pub struct SampleTests<'g> {
    pub gradings: Vec<SpecimenTest<'g>>,
    limits: Vec<SpecimenTest<'g>>,
    has_borrowed_limits: bool,
    /// A warning that every pairing has.
    warning: Option<Message>,
}

/// One row for each sample, and more for a sample with several curves or sets of limits.
pub fn sample_rows<Level: Eq + Hash + Clone>(
    samples: Vec<TestedSample<Level>>,
    mark: DecimalMark,
    context: &Context,
) -> Vec<BuiltSample> {
    let mut limits_by_level: HashMap<Level, Vec<SpecimenTest>> = HashMap::new();
    for sample in &samples {
        if let Some(level) = &sample.level {
            let lent = limits_by_level.entry(level.clone()).or_default();
            for limits in &sample.tests.limits {
                lent.push(lend(limits, &sample.name()));
            }
        }
    }
    let style = NumberStyle {
        mark,
        zero_limits: context.options.zero_limits,
        ..NumberStyle::default()
    };
    let mut rows = Vec::new();
    for mut sample in samples {
        if let Some(level) = &sample.level {
            let may_take = context.options.pair_limits;
            sample.tests.offer_limits(&limits_by_level[level], may_take);
        }
        rows.extend(sample.rows(style, &context.scheme));
    }
    rows
}

impl<Level> TestedSample<'_, Level> {
    fn name(&self) -> String {
        let mut parts = self.name_parts.clone();
        parts.retain(|part| !part.is_empty());
        parts.join(" ")
    }

    fn rows(&self, style: NumberStyle, scheme: &Scheme) -> Vec<BuiltSample> {
        let row = |id, sample| BuiltSample {
            id,
            hole: String::new(),
            depth: String::new(),
            line: Some(self.line),
            cells: self.cells.iter().collect(),
            json: None,
            sample,
        };
        let Some(pairs) = self.tests.pairs() else {
            let reason = format!(
                "the sample has {} curves and {} sets of limits; give each sample its own keys",
                self.tests.gradings.len(),
                self.tests.limits.len()
            );
            return vec![row(self.name(), Err(line_error(self.line, reason)))];
        };
        let mut rows = Vec::new();
        for (index, pair) in pairs.iter().enumerate() {
            let id = match pairs.len() {
                1 => self.name(),
                count => format!("{} ({} of {count})", self.name(), index + 1),
            };
            rows.push(row(id, self.tests.join(*pair, style, scheme)));
        }
        rows
    }
}

/// A sample's limits, as another sample would use them.
fn lend<'g>(limits: &SpecimenTest<'g>, owner: &str) -> SpecimenTest<'g> {
    let mut lent = limits.clone();
    lent.warnings.push(format!(
        "the limits are from another sample at this hole and depth, {owner}"
    ));
    lent
}

impl<'g> SampleTests<'g> {
    /// Joins the parts of each curve, and gives each oven-dried test to its natural one.
    pub fn new(
        curves: Vec<SpecimenTest<'g>>,
        limits: Vec<LimitsTest<'g>>,
        lone: LoneOvenDried,
    ) -> SampleTests<'g> {
        let (gradings, limits) = if curves.len().max(limits.len()) > MAX_PAIRINGS {
            (curves, limits.into_iter().map(|set| set.test).collect())
        } else {
            (
                curve_parts::join_parts(curves),
                limit_sets::sets(limits, lone),
            )
        };
        SampleTests {
            gradings,
            limits,
            ..SampleTests::default()
        }
    }

    /// A sample with a curve and no limits takes those at its hole and depth, or says that it could.
    fn offer_limits(&mut self, at_level: &[SpecimenTest<'g>], may_take: bool) {
        if self.gradings.is_empty() || !self.limits.is_empty() || at_level.is_empty() {
            return;
        }
        if may_take {
            self.limits = at_level.iter().take(MAX_PAIRINGS + 1).cloned().collect();
            self.has_borrowed_limits = true;
        } else {
            self.warning = Some(message![
                "another sample at this hole and depth has limits; ",
                Setting::PairLimits,
                " would use them"
            ]);
        }
    }

    /// At least one pair, or `None` if there are too many.
    fn pairs(&self) -> Option<Vec<Pair<'_, 'g>>> {
        if self.gradings.len().max(self.limits.len()) > MAX_PAIRINGS {
            return None;
        }
        let mut pairs = pair_by_depth(&self.gradings, &self.limits);
        if self.has_borrowed_limits {
            // Limits that suit no curve here already have a row under their own sample.
            pairs.retain(|(grading, _)| grading.is_some());
        }
        if pairs.is_empty() {
            pairs.push((None, None));
        }
        (pairs.len() <= MAX_PAIRINGS).then_some(pairs)
    }

    fn join(&self, pair: Pair, style: NumberStyle, scheme: &Scheme) -> Result<Sample, RowError> {
        let (grading, limits) = pair;
        let mut builder = Sample::builder();
        let mut entries = Vec::new();
        for test in [grading, limits].into_iter().flatten() {
            entries.extend(test.entries()?);
            for warning in &test.warnings {
                builder.warn(warning.as_str());
            }
        }
        if let Some(warning) = &self.warning {
            builder.warn(warning.clone());
        }
        for warning in self.describe_pairing(pair) {
            builder.warn(warning);
        }
        assemble(builder, entries.iter().copied(), style, scheme)
    }

    /// Says which of several curves or sets of limits a row has, and whether their depths differ.
    fn describe_pairing(&self, (grading, limits): Pair) -> Vec<String> {
        let kinds = [
            (self.gradings.len(), "curve", "curves", grading),
            (self.limits.len(), "set of limits", "sets of limits", limits),
        ];
        let mut warnings = Vec::new();
        for (count, singular, plural, test) in kinds {
            match test {
                Some(test) if count > 1 => warnings.push(format!(
                    "the sample has {count} {plural}, and this row has that of {}",
                    test.describe()
                )),
                None if count > 0 => warnings.push(format!(
                    "the sample has no {singular} at the depth of this specimen"
                )),
                _ => {}
            }
        }
        if let (Some(grading), Some(limits)) = (grading, limits) {
            warnings.extend(grading.depth_warning(limits, "the grading and the limits"));
        }
        warnings
    }
}
