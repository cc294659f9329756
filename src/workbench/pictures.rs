//! The flowchart and the chart of the rules being edited, with what changed and the sample on them.

use serde::Serialize;

use super::draft::Draft;
use super::error::Refusal;
use super::sample::{self, Cells};
use crate::analysis::{self, Change, Scope};
use crate::jobs::{self, JobError};
use crate::region::Budget;
use crate::render::svg::plasticity::{self, PlasticityPoint};
use crate::render::{Flowchart, TextureChart};
use crate::rules::RuleSet;
use crate::sample::Field;

/// What the pictures call the sample.
const SAMPLE: &str = "the sample";

/// SVG, in which users' text is escaped. Where there is no `chart`, `chart_note` says why.
#[derive(Serialize, schemars::JsonSchema)]
pub(super) struct Pictures {
    flowchart: String,
    chart: Option<String>,
    chart_note: Option<String>,
    /// The fractions of the soil that the chart's zones are drawn for.
    chart_soil: Cells,
}

pub(super) fn pictures(
    draft: &Draft,
    cells: Option<Cells>,
    budget: &Budget,
) -> Result<Pictures, Refusal> {
    let rules = draft.rules.load()?;
    let sample = match cells {
        Some(cells) => sample::classify(&cells, &rules, |row, _| row.sample.clone().ok())?,
        None => None,
    };
    let sample = sample.filter(|it| !it.is_untested());
    let changes = changes(draft, &rules, budget);

    let mut flowchart = Flowchart::new(&rules);
    flowchart.mark_edits(changes.iter().map(|change| &change.edit));
    if let Some(sample) = &sample {
        flowchart
            .highlight(SAMPLE, sample)
            .map_err(JobError::from)?;
    }

    let mut chart_soil = Cells::new();
    if rules.scheme.sizes.has_gravel() {
        chart_soil.insert(rules.scheme.column(Field::Gravel), "0".into());
    }
    let chart = match analysis::chart(&rules, budget) {
        Ok(chart) => {
            chart_soil.insert(rules.scheme.column(Field::Sand), "0".into());
            chart_soil.insert(rules.scheme.column(Field::Fines), "100".into());
            let points = Vec::from_iter(
                sample
                    .as_ref()
                    .and_then(|it| PlasticityPoint::new(SAMPLE, it)),
            );
            let areas = changes.into_iter().flat_map(|change| change.impact.areas);
            let areas = Vec::from_iter(areas);
            Ok(plasticity::draw(&chart, &rules, &points, &areas))
        }
        Err(no_chart) => {
            let mut triangle = TextureChart::new(&rules);
            if let Some(sample) = &sample {
                triangle.add(SAMPLE, sample);
            }
            triangle.svg().or(Err(no_chart.to_string()))
        }
    };
    Ok(Pictures {
        flowchart: flowchart.svg(),
        chart_note: chart.as_ref().err().cloned(),
        chart: chart.ok(),
        chart_soil,
    })
}

/// Where the comparison fails, the verdict says why, and the pictures are drawn without marks.
fn changes(draft: &Draft, rules: &RuleSet, budget: &Budget) -> Vec<Change> {
    let Ok(base) = draft.base(rules).1 else {
        return Vec::new();
    };
    let report = jobs::compare(&base, rules, Scope::default(), false, budget);
    report.map(|it| it.findings).unwrap_or_default()
}
