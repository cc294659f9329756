//! Runs samples whose results are known, and finds the rules that none of them reaches.

use serde::Serialize;

use super::inputs::require_declared_columns;
use super::{JobError, case_table};
use crate::analysis::Coverage;
use crate::engine::{AssessOptions, Assessment, Assessor, Classification};
use crate::render::text::incomplete;
use crate::render::text::{BAD, GOOD, Text, plain};
use crate::render::{Options, cited, count, thousands};
use crate::rules::RuleSet;
use crate::sample::{RowError, Sample};
use crate::table::SampleTable;

/// The results of running cases. It serializes with each failure and each rule not reached.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct CaseResults {
    /// The number of cases that gave the expected result.
    pub passed: usize,
    /// The number of rows that expect nothing.
    pub skipped: usize,
    failures: Vec<Failure>,
    branches: usize,
    footnote_cases: usize,
    rating_branches: usize,
    unreached: Vec<Unreached>,
    /// The results for people.
    #[serde(skip)]
    pub text: String,
    /// How the table of cases was read.
    #[serde(skip)]
    pub notes: Vec<String>,
}

#[derive(Clone, Debug, Serialize)]
struct Failure {
    case: String,
    expected: String,
    got: String,
}

/// A branch or a footnote case that no sample reached.
#[derive(Clone, Debug, Serialize)]
struct Unreached {
    kind: RuleKind,
    /// The name of the node or the rating, or the footnote's letter.
    owner: String,
    when: String,
    location: String,
    inherited: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
enum RuleKind {
    Node,
    Footnote,
    Rating,
}

/// Runs the `[[examples]]` of the rule file.
///
/// # Errors
/// When it has none.
pub fn run_examples(rules: &RuleSet, options: &Options) -> Result<CaseResults, JobError> {
    let mut runner = Runner::new(rules, options);
    for example in &rules.examples {
        let cite = cited(example.cite.as_deref());
        let case = format!("{}{cite}", rules.locate(&example.place));
        let expected = Expected {
            symbol: &example.symbol,
            name: example.name.as_deref().unwrap_or_default(),
            designation: example.designation.as_deref().unwrap_or_default(),
            status: "",
            ratings: &example.ratings,
        };
        runner.run(case, Ok(example.sample.clone()), &expected);
    }
    let mut results = runner.finish()?;
    // A variant's examples are not meant to reach what it inherits.
    results.text = results.to_text(rules.id(), options, |rule| !rule.inherited);
    Ok(results)
}

/// Runs a table of samples that has an `expect_symbol`, `expect_name`, `expect_designation` or
/// `expect_status` column, or `expect_` and the name of a rating.
///
/// # Errors
/// When the table cannot be read, or expects nothing.
pub fn run_cases(
    rules: &RuleSet,
    mut table: SampleTable,
    options: &Options,
) -> Result<CaseResults, JobError> {
    require_declared_columns(rules, &table.columns)?;
    let mut runner = Runner::new(rules, options);
    let name_note = case_table::read(rules, &mut table, |case| {
        let expected = Expected {
            symbol: &case.symbol,
            name: &case.name,
            designation: &case.designation,
            status: &case.status,
            ratings: &case.ratings,
        };
        runner.run(case.label, case.sample, &expected);
    })?;
    let mut results = runner.finish()?;
    results.text = results.to_text(rules.id(), options, |_| true);
    results.notes = table.notes_on_what_is_read(options.spelling);
    results.notes.extend(name_note);
    Ok(results)
}

/// The result that a case expects. An empty part is not checked.
struct Expected<'a> {
    symbol: &'a str,
    name: &'a str,
    designation: &'a str,
    status: &'a str,
    /// The names of some ratings, each with its value.
    ratings: &'a [(String, String)],
}

impl Expected<'_> {
    fn given_parts(&self) -> Vec<String> {
        let parts = [self.symbol, self.name, self.designation, self.status].into_iter();
        let parts = parts.filter(|part| !part.is_empty()).map(str::to_owned);
        let ratings = self
            .given_ratings()
            .map(|(name, value)| format!("{name}: {value}"));
        parts.chain(ratings).collect()
    }

    fn given_ratings(&self) -> impl Iterator<Item = &(String, String)> {
        self.ratings.iter().filter(|(_, value)| !value.is_empty())
    }

    /// A result in the terms of what was expected, with any tests that it needs.
    fn describe(&self, result: &Classification) -> String {
        let mut text = result.summary();
        if !self.designation.is_empty()
            && let Some(designation) = result.designation()
        {
            text += &format!(", {designation}");
        }
        for (name, _) in self.given_ratings() {
            text += &format!(", {name}: {}", result.rating(name).unwrap_or("not rated"));
        }
        if !result.is_complete() || !result.needs().is_empty() {
            text += &format!(" ({})", incomplete::needs(result));
        }
        text
    }

    fn is_met_by(&self, assessment: &Assessment) -> bool {
        let result = assessment.result.as_ref().ok();
        let symbol = result.and_then(|result| result.symbol());
        let name = result.and_then(|result| result.name()).unwrap_or_default();
        let symbol_fits = self.symbol.is_empty() || symbol == Some(self.symbol);
        let name_fits = self.name.is_empty() || name.to_lowercase() == self.name.to_lowercase();
        let status_fits = self.status.is_empty() || assessment.status().word() == self.status;
        let designation = result.and_then(|result| result.designation());
        let designation_fits = self.designation.is_empty() || designation == Some(self.designation);
        let ratings_fit = self
            .given_ratings()
            .all(|(name, value)| result.and_then(|it| it.rating(name)) == Some(value));
        symbol_fits && name_fits && designation_fits && status_fits && ratings_fit
    }
}

struct Runner<'r> {
    rules: &'r RuleSet,
    assessor: Assessor<'r>,
    coverage: Coverage<'r>,
    results: CaseResults,
}

impl<'r> Runner<'r> {
    fn new(rules: &'r RuleSet, options: &Options) -> Runner<'r> {
        let extras = AssessOptions {
            spelling: options.spelling,
            ..AssessOptions::default()
        };
        Runner {
            rules,
            assessor: Assessor::new(rules, extras),
            coverage: Coverage::new(rules),
            results: CaseResults::default(),
        }
    }

    fn run(&mut self, case: String, mut sample: Result<Sample, RowError>, expected: &Expected) {
        let expected_parts = expected.given_parts();
        if expected_parts.is_empty() {
            self.results.skipped += 1;
            return;
        }
        let assessment = self.assessor.assess(&mut sample, None, "");
        if let Ok(sample) = &sample {
            self.coverage.record(sample);
            let result = assessment.result.as_ref().ok();
            if let Some(symbol) = result.and_then(Classification::symbol) {
                self.coverage.record_ratings(symbol, sample);
            }
        }
        if expected.is_met_by(&assessment) {
            self.results.passed += 1;
            return;
        }
        let got = match &assessment.result {
            Ok(result) => expected.describe(result),
            Err(error) => format!("error: {error}"),
        };
        self.results.failures.push(Failure {
            case,
            expected: expected_parts.join(", "),
            got,
        });
    }

    fn finish(mut self) -> Result<CaseResults, JobError> {
        if self.results.passed + self.results.failed() == 0 {
            return Err(JobError::NothingToTest);
        }
        self.count_branches();
        self.count_footnote_cases();
        self.count_rating_branches();
        Ok(self.results)
    }

    fn count_branches(&mut self) {
        for (step, is_reached) in self.coverage.branches() {
            self.results.branches += 1;
            if is_reached {
                continue;
            }
            let node = &self.rules.nodes[step.node];
            let branch = &node.branches[step.branch];
            self.results.unreached.push(Unreached {
                kind: RuleKind::Node,
                owner: node.name.clone(),
                when: branch.condition().into(),
                location: self.rules.locate(&branch.place),
                inherited: branch.place.is_inherited(),
            });
        }
    }

    fn count_rating_branches(&mut self) {
        for (rating, branch, is_reached) in self.coverage.rating_branches() {
            self.results.rating_branches += 1;
            if !is_reached {
                self.results.unreached.push(Unreached {
                    kind: RuleKind::Rating,
                    owner: rating.name.clone(),
                    when: branch.condition(),
                    location: self.rules.locate(&branch.place),
                    inherited: branch.place.is_inherited(),
                });
            }
        }
    }

    fn count_footnote_cases(&mut self) {
        for (case, is_reached) in self.coverage.cases() {
            self.results.footnote_cases += 1;
            if is_reached {
                continue;
            }
            self.results.unreached.push(Unreached {
                kind: RuleKind::Footnote,
                owner: self.rules.footnotes[case.footnote].letter.clone(),
                when: case.when.text.clone(),
                location: self.rules.locate(&case.place),
                inherited: case.place.is_inherited(),
            });
        }
    }
}

impl CaseResults {
    /// The number of cases that did not give the expected result.
    pub fn failed(&self) -> usize {
        self.failures.len()
    }

    /// `is_listed` chooses which of the rules that were not reached are named.
    fn to_text(&self, id: &str, options: &Options, is_listed: fn(&Unreached) -> bool) -> String {
        let mut text = Text::new(options.colour);
        let listed = self.unreached.iter().filter(|rule| is_listed(rule));
        let rows: Vec<_> = listed.map(|rule| plain(rule.cells())).collect();
        if !rows.is_empty() {
            text.line("No case reaches:");
            text.columns(2, &rows);
            text.line("");
        }
        for failure in &self.failures {
            text.styled(BAD, format!("failed: {}", failure.case));
            let expected = plain(["expected".into(), failure.expected.clone()]);
            let got = plain(["got".into(), failure.got.clone()]);
            text.columns(2, &[expected, got]);
        }
        let style = if self.failures.is_empty() { GOOD } else { BAD };
        text.styled(style, format!("{id}: {}", self.summary()));
        text.finish()
    }

    fn summary(&self) -> String {
        let passed = thousands(self.passed);
        let mut line = format!("{passed} passed, {} failed", thousands(self.failed()));
        if self.skipped > 0 {
            line += &format!(", {} with nothing expected", thousands(self.skipped));
        }
        let branches = self.reached(RuleKind::Node, self.branches, "branch");
        let cases = self.reached(RuleKind::Footnote, self.footnote_cases, "footnote case");
        if self.rating_branches == 0 {
            return format!("{line}; they reach {branches} and {cases}");
        }
        let ratings = self.reached(RuleKind::Rating, self.rating_branches, "rating branch");
        format!("{line}; they reach {branches}, {cases} and {ratings}")
    }

    /// `12 of 40 branches`.
    fn reached(&self, kind: RuleKind, total: usize, noun: &str) -> String {
        let unreached = self.unreached.iter().filter(|rule| rule.kind == kind);
        let reached = total - unreached.count();
        format!("{} of {}", thousands(reached), count(total, noun))
    }
}

impl Unreached {
    fn cells(&self) -> [String; 3] {
        let owner = match self.kind {
            RuleKind::Node => format!("node {}", self.owner),
            RuleKind::Rating => format!("rating {}", self.owner),
            RuleKind::Footnote => format!("footnote {}", self.owner),
        };
        [self.location.clone(), owner, self.when.clone()]
    }
}
