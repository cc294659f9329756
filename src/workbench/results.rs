//! Classifies a laboratory file by the rules being edited, and marks the samples that change.

use std::collections::{BTreeMap, HashMap};
use std::io::Cursor;

use indexmap::{IndexMap, IndexSet};
use serde::{Deserialize, Serialize};

use super::binary_file::BinaryFile;
use super::draft::Draft;
use super::error::{Refusal, label, spell};
use super::sample::{self, Cells, options};
use crate::analysis::Pair;
use crate::engine::Assessment;
use crate::jobs::{self, JobError, outcome, outcome_without_ratings};
use crate::message::Message;
use crate::render::text::incomplete::what_is_missing;
use crate::rules::RuleSet;
use crate::sample::{Row, Scheme};
use crate::table::listing::{self, ListedColumn};
use crate::table::{NamedSource, ReadOptions, SampleTable};

/// The page shows this many rows. An export has them all.
const MAX_ROWS: usize = 1000;

/// How to read a laboratory file: the values of each setting, by its name.
pub(super) type ReadSettings = IndexMap<String, Vec<String>>;

/// A laboratory file, and how to read it.
#[derive(Deserialize, schemars::JsonSchema)]
pub(super) struct Data {
    pub file: BinaryFile,
    /// Other files to join to it.
    #[serde(default)]
    joined: Vec<BinaryFile>,
    settings: ReadSettings,
}

impl Data {
    pub fn options(&self, scheme: &Scheme) -> Result<ReadOptions, Refusal> {
        let mut options = ReadOptions::default();
        for (name, values) in &self.settings {
            for value in values.iter().filter(|value| !value.trim().is_empty()) {
                options.set_under(name, value.trim(), scheme)?;
            }
        }
        Ok(options)
    }

    pub fn open(&self, scheme: &Scheme) -> Result<SampleTable, Refusal> {
        let options = self.options(scheme)?;
        let mut files: Vec<NamedSource> = Vec::new();
        for file in std::iter::once(&self.file).chain(&self.joined) {
            files.push((file.name.clone(), Box::new(Cursor::new(file.bytes()?))));
        }
        Ok(SampleTable::from_sources(files, scheme, &options)?)
    }

    /// The file with every test that either rule set declares.
    pub fn open_for_both(&self, old: &RuleSet, new: &RuleSet) -> Result<SampleTable, Refusal> {
        let pair = Pair::new(old, new).map_err(JobError::from)?;
        self.open(&pair.reading_scheme())
    }
}

/// The order of the rows, so that those that matter are not the ones left out.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum RowGroup {
    Changed,
    InError,
    Tested,
    Untested,
}

/// `before` is the result under the base, if that differs.
#[derive(Serialize, schemars::JsonSchema)]
struct ResultRow {
    id: String,
    location: String,
    status: &'static str,
    result: String,
    before: Option<String>,
    /// In the order of [`Results::ratings`]. `None` for one that is not known.
    ratings: Vec<Option<String>>,
    remarks: Vec<String>,
    sample: Option<Cells>,
}

/// A setting that the user can give. One with no `choices` is typed.
#[derive(Serialize, schemars::JsonSchema)]
struct SettingControl {
    name: &'static str,
    label: String,
    choices: Vec<SettingChoice>,
    suggested: IndexSet<String>,
    is_asked: bool,
}

#[derive(Serialize, schemars::JsonSchema)]
struct SettingChoice {
    value: &'static str,
    label: &'static str,
}

/// If the file cannot be read without an answer from the user, there is a `question` and no rows.
#[derive(Default, Serialize, schemars::JsonSchema)]
pub(super) struct Results {
    question: Option<String>,
    settings: Vec<SettingControl>,
    columns: Vec<ListedColumn>,
    notes: Vec<String>,
    summary: String,
    changed: Option<String>,
    /// The label of each rating.
    ratings: Vec<String>,
    rows: Vec<ResultRow>,
    left_out: usize,
}

pub(super) fn results(draft: &Draft, data: &Data) -> Result<Results, Refusal> {
    let rules = draft.rules.load()?;
    let (question, columns) = match classify(draft, &rules, data) {
        Err(Refusal::Read(error) | Refusal::Job(JobError::Read(error))) => {
            (error.message(), listing::of_refused(&error, &rules.scheme))
        }
        Err(Refusal::Setting(error)) => (error.to_string().into(), Vec::new()),
        other => return other,
    };
    Ok(Results {
        question: Some(question.spelled(spell)),
        settings: controls(&[question]),
        columns,
        ..Results::default()
    })
}

/// The settings in a columns file, as [`Data`] has them.
pub(super) fn saved_settings(rules: &RuleSet, file: &BinaryFile) -> Result<ReadSettings, Refusal> {
    let options = ReadOptions::default().with_columns_file(&file.bytes()?, rules)?;
    let settings = ReadOptions::SETTINGS.map(|it| (it.name(), options.values(it)));
    let given = settings
        .into_iter()
        .filter(|(_, values)| !values.is_empty());
    Ok(given.map(|(name, values)| (name.into(), values)).collect())
}

/// A control for each setting, with what `messages` suggest for it.
fn controls(messages: &[Message]) -> Vec<SettingControl> {
    let control = |setting| {
        let mentions = messages.iter().flat_map(Message::settings);
        let mentions: Vec<_> = mentions.filter(|(other, _)| *other == setting).collect();
        let suggested = mentions.iter().filter_map(|(_, value)| *value);
        let choices = ReadOptions::choices(setting).iter();
        let choices = choices.map(|it| SettingChoice {
            value: it.value,
            label: it.meaning,
        });
        SettingControl {
            name: setting.name(),
            label: label(setting),
            choices: choices.collect(),
            suggested: suggested.map(str::to_owned).collect(),
            is_asked: !mentions.is_empty(),
        }
    };
    ReadOptions::SETTINGS.map(control).into()
}

fn classify(draft: &Draft, rules: &RuleSet, data: &Data) -> Result<Results, Refusal> {
    let mut table = data.open(&rules.scheme)?;
    let (changed, mut before) = changed_samples(draft, rules, data);

    let extras = options().extras();
    let mut groups: BTreeMap<RowGroup, Vec<ResultRow>> = BTreeMap::new();
    // The first error that asks for a setting, as rows that need one all say the same.
    let mut asking = None;
    let tally = jobs::classify_each(rules, &mut table, extras, |row, assessment| {
        if let Err(error) = &row.sample
            && error.message().settings().next().is_some()
        {
            asking.get_or_insert_with(|| error.message().clone());
        }
        let before = before.remove(&row.number);
        let group = match &row.sample {
            _ if before.is_some() => RowGroup::Changed,
            _ if assessment.result.is_err() => RowGroup::InError,
            Ok(sample) if sample.is_untested() => RowGroup::Untested,
            _ => RowGroup::Tested,
        };
        let rows = groups.entry(group).or_default();
        if rows.len() < MAX_ROWS {
            rows.push(result_row(rules, row, assessment, before));
        }
        Ok(())
    })?;
    let rows: Vec<ResultRow> = groups.into_values().flatten().take(MAX_ROWS).collect();
    let columns = listing::of_table(&table.columns);
    let suggestions = columns.iter().filter_map(ListedColumn::suggestion);
    let suggestions = suggestions.chain(tally.estimate_note());
    let mut notes = table.notes(spell);
    notes.extend(jobs::defaults::notes(rules, &table.columns, &tally, spell));
    Ok(Results {
        question: None,
        settings: controls(&Vec::from_iter(asking.into_iter().chain(suggestions))),
        columns,
        notes,
        summary: tally.summary(),
        changed: Some(changed),
        ratings: rules.ratings.iter().map(|it| it.title().into()).collect(),
        left_out: tally.samples() - rows.len(),
        rows,
    })
}

/// A sentence on how many samples would change, and the old result of each by its position.
fn changed_samples(draft: &Draft, rules: &RuleSet, data: &Data) -> (String, HashMap<u64, String>) {
    let compare = || -> Result<_, Refusal> {
        let base = draft.base(rules).1?;
        let table = data.open_for_both(&base, rules)?;
        let rules = [&base, rules];
        let effect = jobs::compare_samples(rules, table, None, &options(), &mut Vec::new(), |_| {});
        Ok(effect?)
    };
    match compare() {
        Ok(effect) => {
            let summary = effect.summary();
            let before = effect.changed.into_iter().map(|it| (it.number, it.from));
            (summary, before.collect())
        }
        Err(refusal) => (
            format!("not compared with the base: {refusal}"),
            HashMap::new(),
        ),
    }
}

fn result_row(
    rules: &RuleSet,
    row: &Row,
    assessment: &Assessment,
    before: Option<String>,
) -> ResultRow {
    let is_untested = row.sample.as_ref().is_ok_and(|it| it.is_untested());
    let remarks = match &assessment.result {
        Ok(result) => {
            let missing = what_is_missing(assessment).filter(|_| !is_untested);
            [missing.as_slice(), result.warnings()].concat()
        }
        Err(error) => vec![error.to_string()],
    };
    // The form cannot hold everything that a file can say, so the cells must give the same result.
    let gives_same_result = |cells: &Cells| {
        let is_same = |typed: &Row, again: &Assessment| {
            typed.sample.is_ok() && outcome(again) == outcome(assessment)
        };
        sample::classify(cells, rules, is_same).unwrap_or(false)
    };
    let cells = row
        .sample
        .as_ref()
        .ok()
        .map(|sample| sample.given_cells().collect());
    let result = assessment.result.as_ref().ok();
    let ratings = rules.ratings.iter().map(|it| result?.rating(&it.name));
    ResultRow {
        id: row.id().into(),
        location: row.full_location(),
        status: assessment.status().word(),
        result: match &assessment.result {
            Ok(_) if is_untested && before.is_none() => "no tests".to_owned(),
            Ok(result) => outcome_without_ratings(result),
            Err(_) => "in error".to_owned(),
        },
        before,
        ratings: ratings.map(|value| value.map(str::to_owned)).collect(),
        remarks,
        sample: cells.filter(|cells| !is_untested && gives_same_result(cells)),
    }
}
