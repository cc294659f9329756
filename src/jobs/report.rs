//! One page with a table's results, its charts and every decision path.

use std::path::Path;

use super::table_job::classify_each;
use super::{Document, JobError};
use crate::engine::AssessOptions;
use crate::render::html::{self, Cover};
use crate::render::text::explanation::Explanation;
use crate::render::{GradationChart, Options, PlasticityChart, TextureChart};
use crate::rules::RuleSet;
use crate::sample::Input;
use crate::table::SampleTable;

/// A page is held in memory, and no browser would open a much longer one.
const MAX_SAMPLES: usize = 20_000;

/// A self-contained HTML page about the samples of `table`. It always shows borderline symbols.
/// A row in error is a finding.
///
/// # Errors
/// When the table cannot be read, or has more than 20,000 samples.
pub fn report(
    rules: &RuleSet,
    mut table: SampleTable,
    options: &Options,
) -> Result<Document, JobError> {
    let extras = AssessOptions {
        borderline: true,
        ..options.extras()
    };
    let columns = html::columns(rules);
    let mut samples = Vec::new();
    let mut plasticity = PlasticityChart::default();
    let mut gradation = GradationChart::new(rules);
    let mut texture = TextureChart::new(rules);
    let tally = classify_each(rules, &mut table, extras, |row, assessment| {
        if samples.len() == MAX_SAMPLES {
            return Err(JobError::ReportTooLong(MAX_SAMPLES));
        }
        let mut explanation = None;
        let sample = row.sample.iter().find(|it| *it.scheme() == rules.scheme);
        if let Some(sample) = sample
            && !assessment.is_untested
        {
            // A sample that runs out of budget already has that as its error.
            explanation = Explanation::new(rules, row, assessment).ok();
            plasticity.add(&row.id(), sample);
            gradation.add(&row.id(), sample);
            texture.add(&row.id(), sample);
        }
        samples.push(html::sample(
            &columns,
            row,
            sample,
            assessment,
            explanation.as_ref(),
        ));
        Ok(())
    })?;

    let mut notes = table.notes(options.spelling);
    if options.round {
        notes.push("note: percentages and limits were rounded to whole numbers first".to_owned());
    }
    let path = Path::new(table.name().unwrap_or_default());
    let cover = Cover {
        file: &path.file_name().unwrap_or_default().to_string_lossy(),
        rules: rules.stamp(),
        has_designations: !rules.naming.designation.is_empty(),
        summary: tally.summary(),
        notes: notes.clone(),
    };
    // Most rules have no texture triangle, so no reason is given for its absence.
    let mut charts = Vec::from_iter(texture.svg().ok().map(Ok));
    if rules.uses(Input::Ll) || rules.uses(Input::Pi) {
        charts.push(plasticity.svg(rules));
    }
    // That there are no curves is worth saying only under rules that ask about their shape.
    let curves = gradation.svg();
    if curves.is_ok() || rules.uses(Input::Cu) || rules.uses(Input::Cc) {
        charts.push(curves);
    }
    let content = html::report(&cover, charts, &columns, samples).map_err(JobError::page)?;
    notes.extend(super::defaults::notes(
        rules,
        &table.columns,
        &tally,
        extras.spelling,
    ));
    notes.push(tally.summary());
    Ok(Document {
        content,
        notes,
        has_findings: tally.has_findings(),
    })
}
