//! The one sample that the user tries: its form, its explanation, and keeping it as an example.

use indexmap::{IndexMap, IndexSet};
use serde::Serialize;
use toml_edit::{ArrayOfTables, DocumentMut, InlineTable, Item, Table, Value};

use super::error::{Refusal, spell};
use super::layout::{Line, number_or_text, place_last, put, rearrange};
use crate::analysis::Witness;
use crate::engine::{Assessment, Status};
use crate::jobs::{self, outcome};
use crate::render::Options;
use crate::rules::RuleSet;
use crate::sample::{Field, FinesType, Input, Row, Size};
use crate::table::SampleTable;

/// Test results as typed, by column.
pub(super) type Cells = IndexMap<String, String>;

/// The results of a witness, without those of tests that `rules` do not declare.
pub(super) fn cells_of(witness: &Witness, rules: &RuleSet) -> Cells {
    let scheme = witness.sample().scheme();
    let cells = witness
        .cells()
        .map(|(field, cell)| (scheme.column(field), cell));
    cells
        .filter(|(column, _)| rules.scheme.field_named(column).is_some())
        .collect()
}

/// How the page's results are written.
pub(super) fn options() -> Options {
    Options {
        spelling: spell,
        witness_prefix: String::new(),
        ..Options::default()
    }
}

/// A table of the one sample. Empty cells are left out.
fn table_of(cells: &Cells, rules: &RuleSet) -> SampleTable {
    let filled = cells.iter().filter(|(_, cell)| !cell.trim().is_empty());
    let filled = filled.map(|(column, cell)| (column.clone(), cell.clone()));
    SampleTable::of_one("", filled.collect(), rules)
}

/// Classifies the sample, and gives what `take` makes of its row and its result.
pub(super) fn classify<T>(
    cells: &Cells,
    rules: &RuleSet,
    take: impl Fn(&Row, &Assessment) -> T,
) -> Result<T, Refusal> {
    let mut table = table_of(cells, rules);
    let mut taken = None;
    jobs::classify_each(rules, &mut table, options().extras(), |row, assessment| {
        taken = Some(take(row, assessment));
        Ok(())
    })?;
    Ok(taken.ok_or(jobs::JobError::NoSamples)?)
}

#[derive(Serialize, schemars::JsonSchema)]
#[serde(rename_all = "snake_case")]
enum ControlKind {
    Number,
    Flag,
    Levels,
}

/// One control of the sample's form.
#[derive(Serialize, schemars::JsonSchema)]
pub(super) struct InputControl {
    column: String,
    label: String,
    unit: String,
    kind: ControlKind,
    levels: Vec<String>,
    is_extra: bool,
}

/// A control for each test that the rules use, and then for those that can stand in for one.
pub(super) fn controls(rules: &RuleSet) -> Vec<InputControl> {
    let scheme = &rules.scheme;
    let used = scheme.inputs().chain(
        rules
            .passing_sizes
            .iter()
            .copied()
            .rev()
            .map(Input::Passing),
    );
    let mut usual = IndexSet::new();
    let mut extra = IndexSet::new();
    for input in used.filter(|input| rules.uses(*input)) {
        if input.family() == Input::Gravel {
            usual.extend(
                Field::FRACTIONS
                    .into_iter()
                    .filter(|it| *it != Field::Gravel || scheme.sizes.has_gravel()),
            );
        }
        match input {
            Input::Gravel | Input::Sand | Input::Fines => {}
            Input::Pi => usual.extend([Field::Ll, Field::Pl, Field::Pi]),
            Input::Cu | Input::Cc => {
                usual.insert(input.field());
                extra.extend([Field::D10, Field::D30, Field::D60]);
            }
            Input::LlOven | Input::Peat | Input::Cobbles | Input::Boulders => {
                extra.extend([input.field()])
            }
            Input::Passing(size) => {
                if size == Size::CLAY {
                    usual.extend([Field::Silt, Field::Clay]);
                    extra.insert(input.field());
                } else {
                    usual.insert(input.field());
                }
                extra.extend([scheme.sizes.gravel, scheme.sizes.fines].map(Field::Passing));
            }
            Input::Ll | Input::Declared(_) => usual.extend([input.field()]),
        }
    }
    if !rules.fines_types.is_empty() {
        extra.insert(Field::FinesType);
    }
    let fields = usual.iter().chain(extra.difference(&usual));
    fields
        .map(|field| control(rules, *field, !usual.contains(field)))
        .collect()
}

fn control(rules: &RuleSet, field: Field, is_extra: bool) -> InputControl {
    let scheme = &rules.scheme;
    let (unit, levels) = match (scheme.declaration(field), field) {
        (Some(it), _) => (it.unit.as_deref().unwrap_or_default(), it.levels.clone()),
        (None, Field::FinesType) => ("", FinesType::ALL.map(|it| it.to_string()).to_vec()),
        (None, Field::D10 | Field::D30 | Field::D60) => ("mm", Vec::new()),
        (None, _) if field.is_percent() => ("%", Vec::new()),
        (None, _) => ("", Vec::new()),
    };
    InputControl {
        column: scheme.column(field),
        label: scheme.label(field),
        unit: unit.to_owned(),
        kind: match levels[..] {
            [] if field.is_flag() => ControlKind::Flag,
            [] => ControlKind::Number,
            _ => ControlKind::Levels,
        },
        levels,
        is_extra,
    }
}

/// A sample's result, with its explanation.
#[derive(Serialize, schemars::JsonSchema)]
pub(super) struct Trial {
    headline: String,
    /// The JSON of `uscs explain`.
    explanation: serde_json::Value,
    text: String,
    why_not: Option<Vec<String>>,
}

pub(super) fn try_sample(
    rules: &RuleSet,
    cells: Cells,
    why_not: Option<String>,
) -> Result<Trial, Refusal> {
    let table = table_of(&cells, rules);
    let explained = match why_not {
        Some(symbol) => jobs::why_not(rules, table, &symbol, &options())?,
        None => jobs::explain(rules, table, &options())?,
    };
    Ok(Trial {
        headline: explained.text.lines().next().unwrap_or_default().to_owned(),
        explanation: serde_json::from_str(&explained.json)?,
        text: explained.text,
        why_not: explained
            .why_not
            .map(|text| text.lines().map(str::to_owned).collect()),
    })
}

/// Adds the sample to the file's examples, with the result that `rules` now give it.
pub(super) fn keep_as_example(
    file: &mut DocumentMut,
    rules: &RuleSet,
    cells: &Cells,
) -> Result<(), Refusal> {
    let mut example = classify(cells, rules, |_, assessment| example(cells, assessment))??;
    if let Some(list) = file.get_mut("examples").and_then(Item::as_array_mut) {
        let example = Value::from(example.into_inline_table());
        rearrange(list, |lines| lines.push(Line::new(example)));
        return Ok(());
    }
    place_last(file, &mut example);
    let examples = file
        .entry("examples")
        .or_insert(ArrayOfTables::new().into());
    let examples = examples.as_array_of_tables_mut();
    examples
        .ok_or_else(|| Refusal::NoSuchEntry("examples".into()))?
        .push(example);
    Ok(())
}

fn example(cells: &Cells, assessment: &Assessment) -> Result<Table, Refusal> {
    let result = match &assessment.result {
        Ok(result) if assessment.status() == Status::Ok => result,
        Ok(_) => return Err(Refusal::NotAnExample(outcome(assessment))),
        Err(error) => return Err(Refusal::NotAnExample(error.to_string())),
    };
    let filled = cells.iter().filter(|(_, cell)| !cell.trim().is_empty());
    let sample: InlineTable = filled
        .map(|(column, cell)| (column, number_or_text(cell.trim())))
        .collect();
    let mut example = Table::new();
    put(&mut example, "sample", sample.into());
    let designation = result
        .designation()
        .filter(|it| Some(*it) != result.symbol());
    for (key, text) in [
        ("symbol", result.symbol()),
        ("name", result.name()),
        ("designation", designation),
    ] {
        if let Some(text) = text {
            put(&mut example, key, text.into());
        }
    }
    let known = result
        .ratings()
        .filter_map(|(name, value)| Some((name, value?)));
    let ratings: InlineTable = known.collect();
    if !ratings.is_empty() {
        put(&mut example, "ratings", ratings.into());
    }
    Ok(example)
}
