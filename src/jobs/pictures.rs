//! Charts of the samples of a table.

use super::inputs::for_each_row;
use super::{Document, JobError};
use crate::render::{
    DrawError, GradationChart, Options, PlasticityChart, TextureChart, count, thousands,
};
use crate::rules::RuleSet;
use crate::sample::Sample;
use crate::table::SampleTable;

/// The plasticity chart of `rules` as SVG, with each sample of `table` that has both limits.
/// A row in error is left out, and is a finding.
///
/// # Errors
/// When the table cannot be read or has no samples, or the rules have no such chart.
pub fn plasticity_chart(
    rules: &RuleSet,
    table: SampleTable,
    options: &Options,
) -> Result<Document, JobError> {
    let mut chart = PlasticityChart::default();
    let notes = plot_each(table, "both limits", options, |id, sample| {
        chart.add(id, sample)
    })?;
    notes.finish(chart.svg(rules))
}

/// The texture triangle of `rules` as SVG, with each sample of `table` whose sand, silt and clay
/// are known. A row in error is left out, and is a finding.
///
/// # Errors
/// When the table cannot be read or has no samples, or the rules have no such chart.
pub fn texture_chart(
    rules: &RuleSet,
    table: SampleTable,
    options: &Options,
) -> Result<Document, JobError> {
    let mut chart = TextureChart::new(rules);
    let notes = plot_each(table, "sand, silt and clay", options, |id, sample| {
        chart.add(id, sample)
    })?;
    notes.finish(chart.svg())
}

/// The particle-size curves of the samples of `table`, as SVG. A row in error is left out, and is
/// a finding.
///
/// # Errors
/// When the table cannot be read, or no sample has a curve.
pub fn gradation_chart(table: SampleTable, options: &Options) -> Result<Document, JobError> {
    let mut chart = GradationChart::default();
    let notes = plot_each(table, "a curve", options, |id, sample| {
        chart.add(id, sample)
    })?;
    notes.finish(chart.svg())
}

/// What there is to say about the samples that went onto a chart.
struct PlotNotes {
    notes: Vec<String>,
    has_errors: bool,
}

/// Offers each sample to `plot`, which takes those that have what is `needed`.
fn plot_each(
    mut table: SampleTable,
    needed: &str,
    options: &Options,
    mut plot: impl FnMut(&str, &Sample) -> bool,
) -> Result<PlotNotes, JobError> {
    let mut notes = Vec::new();
    let mut total = 0;
    let mut plotted = 0;
    for_each_row(&mut table, |_, row| {
        total += 1;
        match &row.sample {
            Ok(sample) => plotted += usize::from(plot(&row.id(), sample)),
            Err(error) => notes.push(format!("left out: {}", error.spelled(options.spelling))),
        }
        Ok(())
    })?;
    if total == 0 {
        return Err(JobError::none_selected(&table.selection));
    }
    let has_errors = !notes.is_empty();
    notes.extend(table.notes(options.spelling));
    let samples = count(total, "sample");
    notes.push(format!("{samples}, {} with {needed}", thousands(plotted)));
    Ok(PlotNotes { notes, has_errors })
}

impl PlotNotes {
    fn finish(self, picture: Result<String, DrawError>) -> Result<Document, JobError> {
        let notes = self.notes;
        match picture {
            Ok(content) => Ok(Document {
                content,
                notes,
                has_findings: self.has_errors,
            }),
            Err(source) => Err(JobError::Draw { source, notes }),
        }
    }
}
