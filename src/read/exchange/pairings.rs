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
    pub name: String,
    /// Its hole and depth, which other samples may share.
    pub level: Option<Level>,
    pub line: u64,
    /// What to show under the table's headers.
    pub cells: Vec<&'g str>,
    pub tests: SampleTests<'g>,
}

/// The tests of one sample.
pub struct SampleTests<'g> {
    pub gradings: Vec<SpecimenTest<'g>>,
    limits: Vec<SpecimenTest<'g>>,
}

impl<'g> SampleTests<'g> {
    /// Joins the parts of each curve, and gives each oven-dried test to its natural one.
    pub fn new(
        curves: Vec<SpecimenTest<'g>>,
        limits: Vec<LimitsTest<'g>>,
        lone: LoneOvenDried,
    ) -> SampleTests<'g> {
        if curves.len().max(limits.len()) > MAX_PAIRINGS {
            return SampleTests {
                gradings: curves,
                limits: limits.into_iter().map(|limits| limits.test).collect(),
            };
        }
        SampleTests {
            gradings: curve_parts::join_parts(curves),
            limits: limit_sets::sets(limits, lone),
        }
    }

    /// Whether there are so many that they should not even be compared with one another.
    fn are_too_many(&self) -> bool {
        self.gradings.len().max(self.limits.len()) > MAX_PAIRINGS
    }
}

/// One row for each sample, and more for a sample with several curves or sets of limits.
pub fn rows<Level: Eq + Hash + Clone>(
    samples: Vec<TestedSample<Level>>,
    mark: DecimalMark,
    context: &Context,
) -> Vec<BuiltSample> {
    let mut limits_by_level: HashMap<Level, Vec<SpecimenTest>> = HashMap::new();
    for sample in &samples {
        if let Some(level) = &sample.level {
            let lent = sample
                .tests
                .limits
                .iter()
                .map(|limits| lend(limits, &sample.name));
            limits_by_level
                .entry(level.clone())
                .or_default()
                .extend(lent);
        }
    }
    let mut built = Vec::new();
    for sample in samples {
        let mut pairings = Pairings {
            name: sample.name,
            line: sample.line,
            cells: sample.cells,
            tests: sample.tests,
            has_borrowed_limits: false,
            warning: None,
            mark,
        };
        if let Some(level) = &sample.level {
            pairings.offer_limits(&limits_by_level[level], context.options.pair_limits);
        }
        built.extend(pairings.build(&context.scheme));
    }
    built
}

/// A sample's limits, as another sample would use them.
fn lend<'g>(limits: &SpecimenTest<'g>, owner: &str) -> SpecimenTest<'g> {
    let mut lent = limits.clone();
    lent.warnings.push(format!(
        "the limits are from another sample at this hole and depth, {owner}"
    ));
    lent
}

/// The curves and limits that are paired for one sample.
struct Pairings<'g> {
    name: String,
    line: u64,
    cells: Vec<&'g str>,
    tests: SampleTests<'g>,
    has_borrowed_limits: bool,
    /// A warning that every pairing has.
    warning: Option<Message>,
    mark: DecimalMark,
}

impl<'g> Pairings<'g> {
    /// A sample with a curve and no limits takes those at its hole and depth, or says that it could.
    fn offer_limits(&mut self, at_level: &[SpecimenTest<'g>], may_take: bool) {
        if self.tests.gradings.is_empty() || !self.tests.limits.is_empty() || at_level.is_empty() {
            return;
        }
        if may_take {
            self.tests.limits = at_level.iter().take(MAX_PAIRINGS + 1).cloned().collect();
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
        if self.tests.are_too_many() {
            return None;
        }
        let mut pairs = pair_by_depth(&self.tests.gradings, &self.tests.limits);
        if self.has_borrowed_limits {
            // Limits that suit no curve here already have a row under their own sample.
            pairs.retain(|(grading, _)| grading.is_some());
        }
        if pairs.is_empty() {
            pairs.push((None, None));
        }
        (pairs.len() <= MAX_PAIRINGS).then_some(pairs)
    }

    fn build(&self, scheme: &Scheme) -> Vec<BuiltSample> {
        let name = self.name.clone();
        let Some(pairs) = self.pairs() else {
            let reason = format!(
                "the sample has {} curves and {} sets of limits; give each sample its own keys",
                self.tests.gradings.len(),
                self.tests.limits.len()
            );
            return vec![self.row(name, Err(line_error(self.line, reason)))];
        };
        let mut rows = Vec::new();
        for (index, pair) in pairs.iter().enumerate() {
            let id = match pairs.len() {
                1 => name.clone(),
                count => format!("{name} ({} of {count})", index + 1),
            };
            rows.push(self.row(id, self.join(*pair, scheme)));
        }
        rows
    }

    fn row(&self, id: String, sample: Result<Sample, RowError>) -> BuiltSample {
        BuiltSample {
            id,
            hole: String::new(),
            depth: String::new(),
            line: Some(self.line),
            cells: self.cells.iter().collect(),
            json: None,
            sample,
        }
    }

    fn join(&self, pair: Pair, scheme: &Scheme) -> Result<Sample, RowError> {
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
        let style = NumberStyle {
            mark: self.mark,
            ..NumberStyle::default()
        };
        assemble(builder, entries.iter().copied(), style, scheme)
    }

    /// Says which of several curves or sets of limits a row has, and whether their depths differ.
    fn describe_pairing(&self, (grading, limits): Pair) -> Vec<String> {
        let kinds = [
            (self.tests.gradings.len(), "curve", "curves", grading),
            (
                self.tests.limits.len(),
                "set of limits",
                "sets of limits",
                limits,
            ),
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
