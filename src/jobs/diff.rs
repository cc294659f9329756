//! Compares two rule sets, for every soil and for a laboratory's own samples.

use super::changed_samples::{causes, compare_samples};
use super::inputs::find_symbol;
use super::new_faults::new_faults;
use super::{Document, JobError};
use crate::analysis::{Comparison, Matrix, Pair, Scope};
use crate::region::{Budget, NotProved};
use crate::render::data::{json, matrix};
use crate::render::html::Illustrations;
use crate::render::svg::changes::ChangeChart;
use crate::render::text::Text;
use crate::render::text::diff::{EffectOnSamples, MatrixReport, Report, Verdict};
use crate::render::{Options, html};
use crate::rules::RuleSet;
use crate::sample::Sample;
use crate::table::SampleTable;

/// The formats of a comparison.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DiffFormat {
    /// Text for people.
    Text,
    /// A JSON object, which also has every pair of outcomes.
    Json,
    /// A self-contained page, with charts.
    Html,
    /// The matrix, which is the only form that CSV has.
    Csv,
}

/// What a comparison shows.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DiffOptions {
    /// The format.
    pub format: DiffFormat,
    /// Whether text gives each pair of symbols with its region and witness, as the other formats do.
    pub full: bool,
    /// Shows only the changes from or to this symbol, in any letter case.
    pub symbol: Option<String>,
    /// Whether to give the new symbols that each old symbol can become, in place of the findings.
    /// Unless `full` is set, text and HTML also do so for two systems with different symbols and
    /// mostly different names for their nodes, or several tests each that the other does not use.
    pub matrix: bool,
}

impl DiffOptions {
    /// Every change, in this format.
    pub fn new(format: DiffFormat) -> DiffOptions {
        DiffOptions {
            format,
            full: false,
            symbol: None,
            matrix: false,
        }
    }
}

/// Proves two rule sets equivalent, or says what each edit changes. With `data`, it also lists the
/// samples whose result would change. A difference, a changed sample or a row in error is a finding.
///
/// # Errors
/// When `data` cannot be read, neither rule set has the symbol, the two cannot be compared, the
/// analysis does not finish within `budget`, or `data` is given for CSV.
pub fn diff(
    old: &RuleSet,
    new: &RuleSet,
    data: Option<SampleTable>,
    how: &DiffOptions,
    options: &Options,
    budget: &Budget,
) -> Result<Document, JobError> {
    if how.format == DiffFormat::Csv && data.is_some() {
        return Err(JobError::SamplesInMatrixCsv);
    }
    let pair = Pair::new(old, new)?;
    let symbol = match &how.symbol {
        Some(symbol) => {
            Some(find_symbol(new, symbol).or_else(|it| find_symbol(old, symbol).or(Err(it)))?)
        }
        None => None,
    };
    let mut notes = Vec::new();
    let mut changed_samples = Vec::new();
    let keep = |sample: &Sample| {
        if how.format == DiffFormat::Html {
            changed_samples.push(sample.clone());
        }
    };
    let data =
        data.map(|table| compare_samples([old, new], table, symbol, options, &mut notes, keep));
    let data = data.transpose()?;
    let data_has_findings = data
        .as_ref()
        .is_some_and(|data| !data.changed.is_empty() || data.errors > 0);

    let job = Job {
        old,
        new,
        pair: &pair,
        symbol,
        how,
        options,
        budget,
    };
    let mut document = match job.matrix_to_show()? {
        Some(matrix) => job.correlation(matrix, data)?,
        None => job.findings(data, &changed_samples)?,
    };
    document.notes.splice(0..0, notes);
    document.has_findings |= data_has_findings;
    Ok(document)
}

/// What each edit changes, for [`diff`] or the workbench to show. `with_differences` adds every
/// pair of outcomes.
pub(crate) fn compare<'r>(
    old: &'r RuleSet,
    new: &'r RuleSet,
    scope: Scope<'r>,
    with_differences: bool,
    budget: &Budget,
) -> Result<Report<'r>, JobError> {
    let pair = Pair::new(old, new)?;
    let comparison = Comparison::new(&pair, budget)?;
    let mut report = Report::new(old, new, &pair, &comparison, scope)?;
    if with_differences {
        report.differences = comparison.differences(scope.symbol)?;
    }
    // These come last, so that the verdict stands even if they use up the budget.
    for change in &mut report.findings {
        if let Some([edited, _]) = &change.trial
            && !change.interacts_with.is_empty()
        {
            change.alone = Some(comparison.alone(edited)?);
        }
    }
    report.note_sums(&pair, &comparison)?;
    Ok(report)
}

/// One comparison.
struct Job<'a> {
    old: &'a RuleSet,
    new: &'a RuleSet,
    pair: &'a Pair<'a>,
    /// As the rules write it.
    symbol: Option<&'a str>,
    how: &'a DiffOptions,
    options: &'a Options,
    budget: &'a Budget,
}

impl<'a> Job<'a> {
    fn asks_for_matrix(&self) -> bool {
        self.how.matrix || self.how.format == DiffFormat::Csv
    }

    fn are_two_systems(&self) -> bool {
        !self.pair.shares_most_nodes() || self.pair.asks_about_other_tests()
    }

    /// The matrix, if it was asked for or says more to a person than the findings would.
    fn matrix_to_show(&self) -> Result<Option<Matrix<'a>>, JobError> {
        let may_choose = self.how.format != DiffFormat::Json && !self.how.full;
        let is_candidate = may_choose && self.are_two_systems();
        if !(self.asks_for_matrix() || is_candidate) {
            return Ok(None);
        }
        let all_witnesses =
            self.how.full || matches!(self.how.format, DiffFormat::Json | DiffFormat::Html);
        let matrix = Matrix::new(self.pair, all_witnesses, self.budget)?;
        Ok((self.asks_for_matrix() || matrix.shows_a_change()).then_some(matrix))
    }

    /// A matrix can show that two rule sets differ, but only a full comparison that they do not.
    fn verdict(&self, matrix: &Matrix) -> Result<Verdict, JobError> {
        if matrix.shows_a_change() {
            return Ok(Verdict::SymbolsDiffer);
        }
        let comparison = Comparison::new(self.pair, self.budget)?;
        Ok(if comparison.is_equivalent() {
            Verdict::Equivalent
        } else if comparison.found_a_change_of_class() {
            Verdict::DetailsDiffer
        } else if comparison.found_a_difference() {
            Verdict::RatingsDiffer
        } else {
            Verdict::NotProved
        })
    }

    fn correlation(
        &self,
        mut matrix: Matrix<'a>,
        data: Option<EffectOnSamples>,
    ) -> Result<Document, JobError> {
        let verdict = self.verdict(&matrix)?;
        if let Some(symbol) = self.symbol {
            matrix.keep_only(symbol);
        }
        let report = MatrixReport {
            old: self.old,
            new: self.new,
            matrix,
            verdict,
            new_faults: new_faults(self.new, self.options, self.budget)?,
            limits: self.pair.limits(),
            compares_curves: self.pair.compares_curves(),
            symbol: self.symbol,
            data,
            shares_most_nodes: self.pair.shares_most_nodes(),
            replaces_findings: !self.asks_for_matrix(),
            command: &self.options.witness_prefix,
            spelling: self.options.spelling,
        };
        let mut notes = Vec::new();
        let content = match self.how.format {
            DiffFormat::Text => {
                let mut text = Text::new(self.options.colour);
                report.write(&mut text, self.how.full);
                text.finish()
            }
            DiffFormat::Json => matrix::as_json(&report),
            DiffFormat::Html => html::correlation(&report).map_err(JobError::page)?,
            DiffFormat::Csv => {
                notes = report.caveats();
                if verdict == Verdict::RatingsDiffer {
                    notes.insert(0, report.conclusion());
                }
                notes.extend(report.new_faults.summary());
                notes.extend(report.new_faults.sentences());
                matrix::as_csv(&report)
            }
        };
        Ok(Document {
            content,
            notes,
            has_findings: verdict != Verdict::Equivalent,
        })
    }

    /// `samples` has the changed samples of `data`, which only the page needs.
    fn findings(
        &self,
        data: Option<EffectOnSamples>,
        samples: &[Sample],
    ) -> Result<Document, JobError> {
        let report = self.report(data)?;
        let content = match self.how.format {
            DiffFormat::Json => json::pretty(&report),
            DiffFormat::Html => self.page(&report, samples)?,
            DiffFormat::Text | DiffFormat::Csv => {
                let mut text = Text::new(self.options.colour);
                report.write(&mut text);
                text.finish()
            }
        };
        Ok(Document {
            content,
            notes: Vec::new(),
            has_findings: !report.equivalent,
        })
    }

    fn report(&self, data: Option<EffectOnSamples>) -> Result<Report<'a>, JobError> {
        let scope = Scope {
            symbol: self.symbol,
            with_effects: self.how.full || self.how.format != DiffFormat::Text,
        };
        let with_differences = self.how.format == DiffFormat::Json;
        let compared = compare(self.old, self.new, scope, with_differences, self.budget);
        let mut report = compared.map_err(|error| match error {
            JobError::NotProved(
                reason @ (NotProved::OutOfSteps(_) | NotProved::TooManyRegions),
            ) if self.are_two_systems() => JobError::TooManyDifferences(reason),
            other => other,
        })?;
        report.new_faults = new_faults(self.new, self.options, self.budget)?;
        report.data = data;
        report.command.clone_from(&self.options.witness_prefix);
        Ok(report)
    }

    fn page(&self, report: &Report, samples: &[Sample]) -> Result<String, JobError> {
        // Where the comparison has limits, a sample may change for a reason that no finding has.
        let causes = if report.limits.is_empty() {
            causes([self.old, self.new], &report.findings, samples)
        } else {
            vec![Vec::new(); samples.len()]
        };
        let illustrations = Illustrations {
            new: self.new,
            chart: ChangeChart::new(self.old, self.new, self.budget),
            samples,
            causes,
        };
        html::comparison(report, &illustrations).map_err(JobError::page)
    }
}
