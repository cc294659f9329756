//! Runs samples whose results are known, and finds the rules that none of them reaches.

use serde::Serialize;

use super::JobError;
use super::case_table::{self, Case};
use super::causes::{Cause, CauseFinder};
use super::expected::Expected;
use super::inputs::require_declared_columns;
use crate::analysis::Coverage;
use crate::engine::{AssessOptions, Assessor, Classification};
use crate::render::text::{BAD, DIM, GOOD, PLAIN, Text, plain};
use crate::render::{Options, cited, count, thousands};
use crate::rules::RuleSet;
use crate::table::SampleTable;

/// How many of a cause's cases the text names.
const IDS_SHOWN: usize = 6;

/// The results of running cases. It serializes with each failure, their causes, and each rule not reached.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct CaseResults {
    /// The number of cases that gave the expected result.
    pub passed: usize,
    /// The number of rows that expect nothing.
    pub skipped: usize,
    pub(super) failures: Vec<Failure>,
    causes: Vec<Cause>,
    /// Whether the cases are another program's answers.
    #[serde(skip)]
    are_answers: bool,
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
pub(super) struct Failure {
    pub case: String,
    id: String,
    pub expected: String,
    pub got: String,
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
        let place = rules.locate(&example.place);
        let expected = Expected {
            symbol: example.symbol.clone(),
            name: example.name.clone().unwrap_or_default(),
            designation: example.designation.clone().unwrap_or_default(),
            ratings: example.ratings.clone(),
            ..Expected::default()
        };
        runner.run(Case {
            label: format!("{place}{cite}"),
            id: place,
            sample: Ok(example.sample.clone()),
            expected,
        });
    }
    let mut results = runner.finish().ok_or(JobError::NothingToTest)?;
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
    let name_note = case_table::read(rules, &mut table, |case| runner.run(case))?;
    let mut results = runner.finish().ok_or(JobError::NothingToTest)?;
    results.text = results.to_text(rules.id(), options, |_| true);
    results.notes = table.notes_on_what_is_read(options.spelling);
    results.notes.extend(name_note);
    Ok(results)
}

/// Checks another program's symbols, in the column `header` of a table of samples, against the rules.
/// Each is read as a logged label is, and an empty cell is skipped.
///
/// # Errors
/// When the table cannot be read, or that column is missing or empty.
pub fn check_answers(
    rules: &RuleSet,
    mut table: SampleTable,
    header: &str,
    options: &Options,
) -> Result<CaseResults, JobError> {
    require_declared_columns(rules, &table.columns)?;
    let mut runner = Runner::new(rules, options);
    case_table::read_answers(rules, &mut table, header, |case| runner.run(case))?;
    let results = runner.finish();
    let mut results = results.ok_or_else(|| JobError::NoAnswers(header.to_owned()))?;
    results.are_answers = true;
    // Footnotes and ratings change no symbol.
    results.text = results.to_text(rules.id(), options, |rule| rule.kind == RuleKind::Node);
    results.notes = table.notes_on_what_is_read(options.spelling);
    Ok(results)
}

struct Runner<'r> {
    rules: &'r RuleSet,
    assessor: Assessor<'r>,
    coverage: Coverage<'r>,
    causes: CauseFinder<'r>,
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
            causes: CauseFinder::new(rules),
            results: CaseResults::default(),
        }
    }

    fn run(&mut self, case: Case) {
        let Case {
            label,
            id,
            mut sample,
            expected,
        } = case;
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
            self.causes.add_pass(sample.ok(), expected);
            return;
        }
        let got = match &assessment.result {
            Ok(result) => expected.describe(result),
            Err(error) => format!("error: {error}"),
        };
        self.causes.add_failure(id.clone(), sample.ok(), &expected);
        self.results.failures.push(Failure {
            case: label,
            id,
            expected: expected_parts.join(", "),
            got,
        });
    }

    /// `None` if no case expected anything.
    fn finish(mut self) -> Option<CaseResults> {
        if self.results.passed + self.results.failed() == 0 {
            return None;
        }
        self.count_branches();
        self.count_footnote_cases();
        self.count_rating_branches();
        self.results.causes = self.causes.finish();
        Some(self.results)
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
        let (given, found) = match self.are_answers {
            true => ("its answer", "the rules"),
            false => ("expected", "got"),
        };
        for failure in &self.failures {
            text.styled(BAD, format!("failed: {}", failure.case));
            let expected = plain([given.into(), failure.expected.clone()]);
            let got = plain([found.into(), failure.got.clone()]);
            text.columns(2, &[expected, got]);
        }
        self.write_causes(&mut text);
        let style = if self.failures.is_empty() { GOOD } else { BAD };
        text.styled(style, format!("{id}: {}", self.summary()));
        text.finish()
    }

    fn write_causes(&self, text: &mut Text) {
        if self.causes.iter().all(|cause| cause.comparison.is_none()) {
            return;
        }
        text.heading("Causes");
        for cause in &self.causes {
            let cases = count(cause.cases.len(), "case");
            let cite = cited(cause.cite.as_deref());
            text.wrapped(PLAIN, 2, 4, &format!("{cases}: {}{cite}", cause.message));
            let (shown, rest) = cause.cases.split_at(cause.cases.len().min(IDS_SHOWN));
            let mut ids = shown.join(", ");
            if !rest.is_empty() {
                ids += &format!(" and {} more", thousands(rest.len()));
            }
            text.wrapped(DIM, 4, 4, &ids);
        }
        text.line("");
    }

    fn summary(&self) -> String {
        let passed = thousands(self.passed);
        let mut line = format!("{passed} passed, {} failed", thousands(self.failed()));
        if self.skipped > 0 {
            let lack = if self.are_answers {
                "no answer"
            } else {
                "nothing expected"
            };
            line += &format!(", {} with {lack}", thousands(self.skipped));
        }
        let branches = self.reached(RuleKind::Node, self.branches, "branch");
        if self.are_answers {
            return format!("{line}; they reach {branches}");
        }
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
